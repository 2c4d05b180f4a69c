from quantsheet.templates.kit import (
    DECIMAL_2,
    DECIMAL_4,
    PERCENT,
    Cells,
    Chart,
    Check,
    ColourScale,
    Columns,
    Highlight,
    Input,
    KeyFigure,
    Option,
    Options,
    Result,
    Sentence,
    Sheet,
    Study,
    Summary,
    When,
)
from quantsheet.templates.kit.phrases import at_largest, inner_cells, largest
from quantsheet.templates.studies import efficiency_blocks as shared
from quantsheet.templates.studies.dea_city_offices.paper import PAPER

SCORES = {"*": "[<=1]0.0000;0"}  # the last row counts the efficient offices
ONE_DECIMAL = "#,##0.0"
EFFICIENT = [Highlight("ROUND(N(@),6)=1")]
PICKED = "out_used,out_made"
YEAR = 'IF(in_year="",INDEX(out_crs,1,COLUMNS(out_crs)),in_year)'
IN_YEAR = "{period: in |}{period:period}"


def panel(returns_to_scale: str, view: str = "summary") -> str:
    return f'DEA_PANEL(out_panel,in_inputs,in_outputs,"{returns_to_scale}","input","{view}")'


def once_named(call: str) -> str:
    """A wrong heading then fails in out_named, under the name of its option instead of the function's argument."""
    return f'IF(ROWS(out_named)>1,{call},"")'


def benchmark(view: str) -> str:
    return once_named(f'DEA_BENCHMARK(in_offices,in_inputs,in_outputs,"crs","input",,,in_year,"{view}")')


def units_only(result: str) -> str:
    """A table of scores without its rows for the mean and the number efficient."""
    return f"(INDEX({result},1,1):INDEX({result},ROWS({result})-2,COLUMNS({result})))"


def crs_over_nirs() -> str:
    """The ratio of the scores, within the edges and gaps of their table."""
    crs, nirs = units_only("out_crs"), units_only("out_nirs")
    return f"IF(ISNUMBER({crs})*(ROW({crs})>MIN(ROW({crs})))*(COLUMN({crs})>MIN(COLUMN({crs}))),{crs}/{nirs},{crs})"


def separator(option: str) -> str:
    return f'IF(ISNUMBER(FIND(";",{option})),";",",")'


def is_listed(option: str) -> str:
    """1 for each heading of the data that a list names, else 0."""
    names = f'";"&SUBSTITUTE(SUBSTITUTE({option},{separator(option)},";")," ","")&";"'
    return f'1*ISNUMBER(FIND(LOWER(";"&SUBSTITUTE(out_roles[Variable]," ","")&";"),LOWER({names})))'


def all_found(role: str, option: str) -> str:
    return f'SUM(out_roles[{role}])=1+LEN({option})-LEN(SUBSTITUTE({option},{separator(option)},""))'


def per_output(role: str, factor: str) -> str:
    """Blank where a figure is missing, which must not count as 0."""
    values = inner_cells("out_panel")
    gaps = f"MMULT(1-ISNUMBER({values}),out_roles[{role}]+out_roles[Output])"
    used, cases = (f"MMULT(IF(ISNUMBER({values}),{values},0),out_roles[{each}])" for each in (role, "Output"))
    return f'IF({gaps}=0,{factor}*{used}/{cases},"")'


def score_sheet(name: str, title: str, result: str, heading: str, formula: str, note: str) -> Sheet:
    scores = Result(result, heading, formula, "both", formats=SCORES, shades=EFFICIENT, reported=result == "vrs")
    return Sheet(name, title, [scores], note=note)


HAS_STAFF = When(all_found("Staff", "in_staff"), "Off: name the staff by its heading on the Data sheet.")
HAS_COSTS = When(all_found("Cost", "in_costs"), "Off: name the costs by their headings on the Data sheet.")

DATA = Sheet(
    "Data",
    "The offices, year by year",
    [
        Options(
            "Options",
            [
                Option("inputs", "Inputs", "Staff, Wages, Materials"),
                Option("outputs", "Outputs", "Identity cards, Driving licences, Decisions"),
                Option("staff", "Staff", "Staff", goes_with="offices", note="Optional"),
                Option("costs", "Costs", "Wages, Materials", goes_with="offices", note="Optional"),
                Option(
                    "money_unit", "Costs are in units of", 1000, blank_means="1", goes_with="offices", note="Blank: 1"
                ),
                Option(
                    "year",
                    "Year to look into",
                    2012,
                    choices="out_crs[#headings]",
                    goes_with="offices",
                    note="Blank: the last",
                ),
            ],
        ),
        Input("offices", "Inputs and outputs{example_offices: (invented)|}", "standin-offices.csv", "both"),
    ],
    note="The unit, the year if there are several, then any variables. The options name the variables by their "
    "headings.{example_offices: The example's costs are in thousand PLN.|}",
)

SCORE_SHEETS = [
    Sheet(
        "Scores",
        "How each office compares with the best",
        [shared.SCORES_CHART, shared.scores_table(benchmark), shared.totals_table(benchmark)],
    ),
    Sheet(
        "CRS",
        "Efficiency under constant returns to scale",
        [
            Result(
                "crs",
                "Table 2, left. Scores under constant returns (CRS)",
                panel("crs"),
                "both",
                formats=SCORES,
                shades=EFFICIENT,
            ),
        ],
        note="The share of its inputs with which the best offices of the same year could match an office's outputs.",
    ),
    score_sheet(
        "VRS",
        "Efficiency under variable returns to scale",
        "vrs",
        "Table 2, right. Scores under variable returns (VRS)",
        panel("vrs"),
        "Each office is compared only with offices of about its own size.",
    ),
    score_sheet(
        "NIRS",
        "Efficiency under non-increasing returns to scale",
        "nirs",
        "Table 3, left. NIRS scores",
        panel("nirs"),
        "Equal to the CRS score for an office that is too small, and to the VRS score for one that is too large.",
    ),
    score_sheet(
        "CRS over NIRS",
        "The loss from being too large",
        "crs_over_nirs",
        "Table 3, right. CRS over NIRS",
        crs_over_nirs(),
        "Below 1 only where returns to scale decrease.",
    ),
    score_sheet(
        "Scale",
        "The loss from being the wrong size",
        "scale",
        "Scale efficiency, CRS over VRS",
        panel("crs", "scale"),
        "Below 1 where an office is too small or too large.",
    ),
    Sheet(
        "Returns",
        "Too small or too large?",
        [
            Result(
                "returns",
                "Table 1. Returns to scale",
                panel("crs", "returns_to_scale"),
                "both",
                shades=[Highlight('@="constant"')],
            )
        ],
        note="With increasing returns an office would gain from growing, and with decreasing returns from shrinking.",
    ),
    Sheet(
        "Ranking",
        "A complete ranking",
        [
            Result(
                "ranking",
                "Table 4. Super-efficiency",
                panel("crs", "ranking"),
                "both",
                formats={"Score*": DECIMAL_4},
                reported=False,
            )
        ],
        note="Each office is scored against the others alone, so the efficient ones can pass 1.",
    ),
    Sheet(
        "Progress",
        "Productivity from year to year",
        [
            shared.periods_table(benchmark),
            Result(
                "malmquist",
                "Malmquist index",
                panel("crs", "malmquist"),
                "rows",
                formats={"From": "General", "To": "General", "*": DECIMAL_4},
                shades=[ColourScale(1, ["Malmquist index"])],
                reported=False,
            ),
        ],
        note="The Malmquist index is not in the paper.",
        when=When("COLUMNS(out_crs)>2", "Off: the index needs two years."),
    ),
]

COST_SHEETS = [
    Sheet(
        name,
        title,
        [
            Chart(heading, "column", f"out_{result}", "Unit", axis),
            Result(
                result,
                f"Figure 1. {heading}",
                f'TABLE_PIVOT(out_costs,"Unit","Year","{heading}")',
                "both",
                formats={"*": code},
                reported=False,
            ),
        ],
        note="All outputs are added up as cases, as in the paper.",
        when=when,
    )
    for name, title, result, heading, axis, code, when in (
        ("Unit cost", "What a case costs", "unit_cost", "Unit cost", "Cost per case", ONE_DECIMAL, HAS_COSTS),
        (
            "Staffing",
            "How many staff the cases take",
            "staffing",
            "Staffing",
            "Staff per 1,000 cases",
            DECIMAL_2,
            HAS_STAFF,
        ),
    )
]

YEAR_SHEETS = [
    Sheet(
        "Staff",
        f"The posts that could be saved{IN_YEAR}",
        [
            Chart("Actual and optimal staff", "column", ["out_staff[Actual]", "out_staff[Optimal]"], "Unit", "Staff"),
            Columns(
                "staff",
                "Figure 2. Excess staff",
                {
                    "Unit": "out_classes[#labels]",
                    "CRS": "out_classes[CRS]",
                    "Actual": "TABLE_VALUES(out_picked,in_staff)",
                    "Optimal": "out_staff[CRS]*out_staff[Actual]",
                    "Excess": "out_staff[Actual]-out_staff[Optimal]",
                },
                formats={"CRS": DECIMAL_4, "*": ONE_DECIMAL},
            ),
        ],
        note="Optimal staff is the CRS score times the actual staff. Slack, on the Targets sheet, may allow more.",
        when=When(
            f"AND({HAS_STAFF.condition},SUM(out_roles[Staff])=1)", "Off: name one staff column on the Data sheet."
        ),
    ),
    Sheet(
        "Classes",
        f"Efficiency and size{IN_YEAR}",
        [
            Result(
                "classes",
                "Table 1. The six classes",
                f"DEA_SCALE({PICKED})",
                "rows",
                formats=SCORES,
                quiet=True,
                note="Scores under constant (CRS), variable (VRS) and non-increasing (NIRS) returns to scale.",
            )
        ],
    ),
    Sheet(
        "Targets",
        f"The way to the frontier{IN_YEAR}",
        [
            Result(
                "targets",
                "Targets under constant returns",
                f'DEA({PICKED},"show=targets")',
                "rows",
                formats={"Relative change": PERCENT, "*": ONE_DECIMAL},
                reported=False,
                quiet=True,
            )
        ],
        note="Changes are cuts in inputs and rises in outputs.",
    ),
    Sheet(
        "Peers",
        f"Whom each office could learn from{IN_YEAR}",
        [
            Result(
                "peers",
                "Weights of the peers",
                f'DEA({PICKED},"show=peers")',
                "both",
                formats={"*": DECIMAL_4},
                shades=[ColourScale()],
                reported=False,
                quiet=True,
            )
        ],
        note="An office's target is this mix of the efficient offices in the columns.",
    ),
]

WORKINGS = [
    Sheet(
        "Workings",
        "The figures behind the costs and the charts",
        [
            Cells(
                "wanted",
                "The options that name variables",
                [
                    ["Role", "Named", "Kind", "Count"],
                    *([name, f'=in_{name}&""', "number", "any"] for name in ("inputs", "outputs")),
                ],
            ),
            Result("named", "Their columns", "TABLE_ROLES(in_offices,out_wanted)", quiet=True),
            shared.overview_table(benchmark),
            shared.ends_table(),
            Columns(
                "roles",
                "Columns that the options name",
                {
                    "Variable": "TRANSPOSE(out_panel[#headings])",
                    "Input": is_listed("in_inputs"),
                    "Staff": is_listed("in_staff"),
                    "Cost": is_listed("in_costs"),
                    "Output": is_listed("in_outputs"),
                },
            ),
            Columns(
                "costs",
                "Cost and staff per case",
                {
                    "Unit": "out_panel[1]",
                    "Year": "out_panel[2]",
                    "Unit cost": per_output("Cost", "in_money_unit"),
                    "Staffing": per_output("Staff", "1000"),
                },
                formats={"Year": "General", "*": DECIMAL_2},
            ),
            Result(
                "panel",
                "The rows that are used",
                once_named('DEA_BENCHMARK(in_offices,in_inputs,in_outputs,"show=data")'),
                "both",
                headings={"Unit": "Unit id"},
                formats={"*": "General"},
            ),
        ],
    ),
    *(
        Sheet(name, title, [Result(result, title, formula, "both", formats={"*": "General"})], workings=True)
        for name, title, result, formula in (
            ("Chosen year", "The rows of the chosen year", "picked", f'TABLE_ROWS(out_panel,"Period",{YEAR})'),
            ("Chosen inputs", "Their inputs", "used", "TABLE_COLUMNS(out_picked,in_inputs)"),
            ("Chosen outputs", "Their outputs", "made", "TABLE_COLUMNS(out_picked,in_outputs)"),
        )
    ),
]

FACTS = {
    **shared.SCORE_FACTS,
    **shared.PERIOD_FACTS,
    **shared.scale_facts("out_classes"),
    "excess": "SUM(out_staff[Excess])",
    "excess_share": "fact_excess/SUM(out_staff[Actual])",
    "most_excess": largest("out_staff[Excess]"),
    "overstaffed": at_largest("out_staff[1]", "out_staff[Excess]"),
}

SUMMARY = Summary(
    answer=[
        shared.LEADERS,
        Sentence(shared.NONE_BEHIND, "fact_efficient=fact_units", shared.LESS_INPUT),
        Sentence(
            "Cutting each unit's staff to its score would save {excess} posts, or {excess_share:.1%} of all; the most "
            "is at {overstaffed:label} ({most_excess}).",
            "fact_efficient<fact_units",
        ),
        shared.SCALE,
        shared.GROWTH,
    ],
    figures=[
        *shared.SCORE_FIGURES,
        KeyFigure("Excess posts", "excess", "#,##0", "{excess_share:.1%} of the staff"),
        shared.GROWTH_FIGURE,
    ],
    chart=shared.SCORES_CHART,
    assumed=[
        "The inputs are {inputs:label}; the outputs are {outputs:label}.",
        "As in the paper, these scores assume constant returns to scale, so being the wrong size counts as "
        "inefficiency. The scores under variable returns leave that part out.",
        shared.RELATIVE,
    ],
    title="Efficiency and staffing of offices",
)

STUDY = Study(
    title="Efficiency of city offices",
    field="efficiency",
    question="Which offices are efficient, which are too small or too large, and how many posts could the others save?",
    citation='Szczepan Figiel, Jacek Michalak and Anna Rutkowska, "Efektywność funkcjonowania wybranych urzędów miast '
    'w Polsce w ujęciu nieparametrycznym".',
    data="Invented: the paper does not print the data of its eleven offices. Offices A to K were built to have its CRS "
    "scores for 2009-2012; their other results are not the paper's. The Paper sheet uses the printed scores.",
    errata=[
        "Table 2: the VRS scores of 2011 repeat the CRS scores, which is impossible for Lublin and Zabrze. The finding "
        "of constant returns in that year rests on this slip.",
    ],
    sheets=[DATA, *SCORE_SHEETS, *COST_SHEETS, *YEAR_SHEETS, *WORKINGS],
    paper=PAPER,
    checks=[
        Check(
            f"The option {option} is blank, or names columns of numbers in the data.",
            f'OR(in_{option}="",{when.condition})',
            f"The option {option} names a column that the data lack, so its results are off. Correct it, or clear it.",
        )
        for option, when in (("staff", HAS_STAFF), ("costs", HAS_COSTS))
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="Input-oriented data envelopment analysis compares each office with every mix of the offices of the same "
    "year. Its score is the least share of its inputs with which a mix matches its outputs. Comparing the scores under "
    "constant, variable and non-increasing returns tells whether it is too small or too large. Optimal staff is the "
    "score under constant returns times the actual staff. The Malmquist index measures the change in productivity "
    "between years.",
    synonyms=["DEA", "public administration", "overstaffing", "super-efficiency", "CCR", "BCC", "urzędy miast"],
)
