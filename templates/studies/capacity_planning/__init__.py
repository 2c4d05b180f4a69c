from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_4,
    PERCENT,
    Button,
    Cells,
    Chart,
    Check,
    ColourScale,
    Columns,
    Highlight,
    Input,
    Option,
    Options,
    Result,
    Series,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.kit.phrases import below_heading
from quantsheet.templates.studies.capacity_planning.paper import CRITERIA, PAPER
from quantsheet.templates.studies.capacity_planning.summary import FACTS, PATH_CHART, SUMMARY

PROBLEM = "out_moves,in_criteria"
FITTED = "{example_demand:Fitted to the paper's table|}"
ROWS = {
    "Vector": "Plan",
    "proposal": "Proposal",
    "ideal": "Best on each criterion alone",
    "optimistic": "Best among the plans found",
    "pessimistic": "Worst among the plans found",
    "satisfactory": "Levels asked",
}
STATES = {"States": "Capacity by stage", "Decisions": "Added by stage"}
LEVELS = {"NPV": 17000, "Service": 0.99, "Utilization": 0.85}


def assumption(name: str, label: str, value: float, note: str = "", format: str = "General") -> Option:
    return Option(name, label, value, note=note, format=format, goes_with="demand")


ECONOMICS = [
    assumption("initial", "Initial capacity", 200),
    assumption("final", "Final capacity", 1000),
    assumption("step", "Step of expansion", 200),
    assumption("margin", "Margin per unit sold", 12.7, note=FITTED),
    assumption("capacity_cost", "Upkeep per unit of capacity", 6.35, note=FITTED),
    assumption("fixed_cost", "Fixed cost of an expansion", 1270, note=FITTED),
    assumption("unit_cost", "Cost per unit added", 12.7, note=FITTED),
    assumption("rate", "Discount rate", 0.1, format=PERCENT, note=FITTED),
    assumption("tail_years", "Years after the last stage", 5),
    assumption("tail_demand", "Demand in those years", 1000),
]
ASSUMED = f"COUNT({','.join(f'in_{option.name}' for option in ECONOMICS[:8])})=8"  # the tail is optional
COMPUTED = f"CAPACITY_CASHFLOWS(in_demand,{','.join(f'in_{option.name}' for option in ECONOMICS)})"
FROM_ECONOMICS = 'in_source="computed"'
HAS_FLOWS = When(
    f"IF({FROM_ECONOMICS},{ASSUMED},COUNT(in_cashflows)>0)",
    "Off: enter the cash flows on Data, or the assumptions on Economics.",
)
NAMED = below_heading("in_criteria", 1)
CHARTED = When(f'SUMPRODUCT(({NAMED}="NPV")+({NAMED}="Service"))=2', "Off: NPV and Service are not both criteria.")
SAME_SHAPE = "AND(ROWS(in_cashflows)=ROWS(out_computed),COLUMNS(in_cashflows)=COLUMNS(out_computed))"


def stages(view: str) -> str:
    computed, printed = (f'CAPACITY_STAGES({flows},in_demand,"{view}")' for flows in (COMPUTED, "in_cashflows"))
    return f"IF({FROM_ECONOMICS},{computed},{printed})"


def dialogue(view: str, aspirations: str = "in_aspirations") -> str:
    return f'PROPOSE_PLAN({PROBLEM},{aspirations},"{view}")'


def points(name: str, title: str, plans: str, when: When) -> Columns:
    """Picked by heading, so that the chart survives a new order of the criteria."""
    formulas = {heading: f"{plans}[{heading}]" for heading in ("Service", "NPV")}
    return Columns(name, title, formulas, formats=CRITERIA, when=when)


def in_words(plans: str, title: str, reported: bool = True) -> Result:
    """A list of plans with yes and no for its verdicts, which Calc holds as 1 and 0."""
    table, header = f"out_{plans}", f"out_{plans}[#header]"
    is_verdict = f'(({header}="Efficient")+({header}="Meets the levels"))*(ROW({table})>MIN(ROW({table})))'
    formula = f'IF({is_verdict},IF(({table}=TRUE)+({table}=1),"yes","no"),{table})'
    shades = [Highlight('@="yes"', columns=["Meets the levels"])]
    return Result(f"{plans}_shown", title, formula, "rows", formats=CRITERIA, shades=shades, reported=reported)


DATA = [
    Sheet(
        "Data",
        "Demand, criteria and cash flows",
        [
            Options(
                "Options",
                [
                    Option(
                        "source",
                        "Cash flows to use",
                        "printed",
                        choices=("printed", "computed"),
                        blank_means='IF(COUNT(in_cashflows)>0,"printed","computed")',
                        goes_with="demand",
                    )
                ],
            ),
            Input("demand", "Demand", "demand.csv", goes_with="cashflows", is_data=True),
            Input("criteria", "Criteria, the most important first", "criteria.csv"),
            Input(
                "cashflows",
                "Table 1. Discounted cash flow of each move",
                "cash-flows.csv",
                "both",
                goes_with="demand",
                is_data=True,
                formats={"*": AMOUNT},
            ),
        ],
        note="Capacity added in a stage can be used from the next. A blank cash flow forbids the move. Printed takes "
        "the table on this sheet, computed the one on Economics.",
    ),
    Sheet(
        "Economics",
        "Cash flows from prices and costs",
        [
            Options("Assumptions", ECONOMICS),
            Cells(
                "gap",
                "Against the table on the Data sheet",
                [
                    ["Measure", "Value"],
                    [
                        "Largest difference",
                        f"=IF({SAME_SHAPE},MAX(IF(ISNUMBER(in_cashflows)*ISNUMBER(out_computed),"
                        'ABS(in_cashflows-out_computed),0)),"other layout")',
                    ],
                ],
                formats={"*": AMOUNT},
                reported=False,
            ),
            Result(
                "computed",
                "Computed cash flows",
                COMPUTED,
                "both",
                formats={"*": AMOUNT},
                reported=False,
                needs=["demand"],
                when=When(ASSUMED, "Off: the assumptions down to the discount rate are needed."),
            ),
        ],
        note="{example_demand:The paper does not print its prices, costs and rate; those here were fitted to its "
        "table.|}",
    ),
]

STAGES = [
    *(
        Sheet(
            view.title(),
            title,
            [
                Result(
                    view,
                    f"Table {number}. {view.title()}",
                    stages(view),
                    "both",
                    formats={"Stage*": DECIMAL_4},
                    shades=[ColourScale()],
                    needs=["demand"],
                    when=HAS_FLOWS,
                )
            ],
        )
        for number, view, title in (
            (2, "service", "The share of demand that each capacity meets"),
            (3, "utilization", "The share of each capacity that is used"),
        )
    ),
    Sheet(
        "Moves",
        "Every move that a plan may make",
        [
            Result(
                "moves",
                "Figure 1. The network, as a list",
                stages("moves"),
                "rows",
                reported=False,
                formats=CRITERIA,
                needs=["demand"],
                when=HAS_FLOWS,
            )
        ],
    ),
    Sheet(
        "Plans",
        "The best plans",
        [
            Options(
                "Options",
                [
                    Option(
                        "floor",
                        "Floor of the first criterion",
                        17000,
                        goes_with="demand",
                        note="Blank: the ten best",
                    )
                ],
            ),
            Result(
                "ideal",
                "The ideal: each criterion on its own",
                f'BEST_PLANS({PROBLEM},"show=ideal")',
                headings=STATES,
                formats={"*": "[>=100]#,##0;0.0000"},
            ),
            Chart(
                "Value against service",
                "scatter",
                [
                    Series("out_efficient_points[NPV]", name="Efficient", look="points"),
                    Series("out_dominated_points[NPV]", name="Dominated, but reaches the floor", look="points"),
                ],
                "Service",
                "Net present value",
            ),
            in_words("plans", "Plans that reach the floor", reported=False),
            in_words("efficient", "All efficient plans"),
        ],
        note="A plan is efficient if no other is as good on every criterion and better on one.",
    ),
]

DIALOGUE = [
    Sheet(
        "Dialogue",
        "The levels asked, and the plan that meets them",
        [
            Options(
                "Your levels for the next round",
                [
                    Option(f"level_{name.lower()}", f"{name} at least", level, goes_with="demand")
                    for name, level in LEVELS.items()
                ],
            ),
            Result(
                "proposal",
                "Table 5. The proposal after the last round",
                dialogue("summary"),
                headings=ROWS,
                formats=CRITERIA,
            ),
            Result(
                "start",
                "Table 4. The proposal before the first round",
                dialogue("summary", '""'),
                headings=ROWS,
                formats=CRITERIA,
                reported=False,
            ),
            PATH_CHART,
            Input("aspirations", "The rounds so far", "aspirations.csv", goes_with="demand"),
            Result(
                "history",
                "What each round gave",
                dialogue("history"),
                "rows",
                headings=STATES,
                quiet=True,
                formats=CRITERIA,
            ),
        ],
        note="Enter your levels and press Add round; the next proposal follows. A blank level asks nothing. If no plan "
        "meets them, lower one and add another round. To start afresh, clear the rounds.",
    ),
    Sheet(
        "Proposal",
        "The proposed plan and its rivals",
        [
            Result(
                "plan",
                "The proposed moves",
                dialogue("plan"),
                "rows",
                headings={"State": "Capacity", "Decision": "Added", "Next state": "Capacity after"},
                formats=CRITERIA,
            ),
            in_words("pool", "The efficient plans found so far"),
        ],
    ),
]

WORKINGS = Sheet(
    "Workings",
    "The next round, and the points of the charts",
    [
        Cells(
            "next_round",
            "What Add round adds",
            [
                ["Round", *LEVELS],
                [
                    "=MAX(INDEX(in_aspirations,0,1),0)+1",
                    *(f'=IF(in_level_{name.lower()}="","",in_level_{name.lower()})' for name in LEVELS),
                ],
            ],
            formats=CRITERIA,
        ),
        Columns(
            "path",
            "The proposal",
            {"Stage": "out_plan[1]", "Capacity": "out_plan[Capacity]", "Demand": "in_demand[2]"},
            when=When("ROWS(out_plan)>1", "No plan meets the levels."),
        ),
        *(
            Result(name, title, formula, "rows", headings=STATES, formats=CRITERIA)
            for name, title, formula in (
                ("plans", "Plans that reach the floor", f'BEST_PLANS({PROBLEM},"",in_floor)'),
                ("efficient", "All efficient plans", f'BEST_PLANS({PROBLEM},"show=efficient")'),
                ("pool", "The efficient plans found so far", dialogue("pool")),
            )
        ),
        Result(
            "dominated",
            "Dominated plans that reach the floor",
            'TABLE_ROWS(out_plans_shown,"Efficient","no")',
            "rows",
            formats=CRITERIA,
            when=When('SUMPRODUCT(1*(out_plans_shown[Efficient]="no"))>0', "Off: there are none."),
        ),
        points("dominated_points", "Dominated plans", "out_dominated", CHARTED),
        points("efficient_points", "Efficient plans", "out_efficient", CHARTED),
    ],
)

STUDY = Study(
    title="Planning production capacity",
    field="decisions",
    question="In which years should capacity be added, and how much, to balance net present value, service and "
    "utilization?",
    citation='"Zarządzanie zdolnością produkcyjną z wykorzystaniem interaktywnego programowania dynamicznego".',
    data="Demand, cash flows and the two rounds of levels are the paper's. The prices, costs and discount rate on the "
    "Economics sheet were fitted to its Table 1.",
    errata=[
        "Tables 2 and 3: the rows are the capacities 200 to 1000, not 1000 to 5000.",
        "The plan d1, worth 17,940, adds its last 200 units in year 3, not 5; the printed path is that of d7.",
        "The second round's level of NPV is 17,000; the text repeats 17,700.",
        "Six plans lie between 17,000 and 17,700, not five: four efficient and two dominated.",
    ],
    sheets=[*DATA, *DIALOGUE, *STAGES, WORKINGS],
    paper=PAPER,
    checks=[
        Check(
            "Some plan meets the levels of the last round.",
            "ROWS(out_plan)>1",
            "No plan meets the levels of the last round. Lower one of them in a further row of aspirations.",
        ),
    ],
    buttons=[Button("Add round", "append", "aspirations", "out_next_round")],
    summary=SUMMARY,
    facts=FACTS,
    unit="",
    method="A plan adds capacity in some stages, and can use it from the next. It is judged by its net present value "
    "(NPV), the share of demand that it meets (service) and the share of its capacity in use (utilization). Dynamic "
    "programming finds the efficient plans, which no other matches on every criterion and beats on one. In each round "
    "the planner states the levels that would satisfy them, and the proposal is the efficient plan that meets them all "
    "and is best in the order of the criteria.",
    synonyms=["capacity expansion", "dynamic programming", "investment plan", "Pareto", "zdolność produkcyjna"],
)
