from quantsheet.templates.kit import (
    DECIMAL_2,
    DECIMAL_4,
    PERCENT,
    Chart,
    Check,
    ColourScale,
    Columns,
    Highlight,
    Input,
    Option,
    Options,
    Result,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.kit.phrases import labelled
from quantsheet.templates.studies.dea_city_offices.paper import PAPER

SCORES = {"*": "[<=1]0.0000;0"}  # the last row counts the efficient offices
ONE_DECIMAL = "#,##0.0"
EFFICIENT = [Highlight("ROUND(N(@),6)=1")]
PICKED = "TABLE_COLUMNS(out_picked,in_inputs),TABLE_COLUMNS(out_picked,in_outputs)"


def panel(returns_to_scale: str, view: str = "summary") -> str:
    return f'DEA_PANEL(in_offices,in_inputs,in_outputs,"{returns_to_scale}","input","{view}")'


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
    values = "TABLE_VALUES(in_offices)"
    gaps = f"MMULT(1-ISNUMBER({values}),out_roles[{role}]+out_roles[Output])"
    used, cases = (f"MMULT(IF(ISNUMBER({values}),{values},0),out_roles[{each}])" for each in (role, "Output"))
    return f'IF({gaps}=0,{factor}*{used}/{cases},"")'


def score_sheet(name: str, title: str, result: str, heading: str, formula: str, note: str) -> Sheet:
    scores = Result(result, heading, formula, "both", formats=SCORES, shades=EFFICIENT)
    return Sheet(name, title, [scores], note=note, when=MODELLED)


MODELLED = When(
    f"AND({all_found('Input', 'in_inputs')},{all_found('Output', 'in_outputs')})",
    "Off: name the inputs and outputs by their headings on the Data sheet.",
)
NAMED = When(
    f"AND({all_found('Staff', 'in_staff')},{all_found('Cost', 'in_costs')},{all_found('Output', 'in_outputs')})",
    "Off: name the staff, costs and outputs by their headings on the Data sheet.",
)

DATA = Sheet(
    "Data",
    "The offices, year by year",
    [
        Options(
            "Options",
            [
                Option("inputs", "Inputs", "Staff, Wages, Materials"),
                Option("outputs", "Outputs", "Identity cards, Driving licences, Decisions"),
                Option("staff", "Staff", "Staff"),
                Option("costs", "Costs", "Wages, Materials"),
                Option(
                    "money_unit", "Costs are in units of", 1000, blank_means="1", goes_with="offices", note="Blank: 1"
                ),
                Option(
                    "year",
                    "Year to look into",
                    2012,
                    choices="out_crs[#headings]",
                    blank_means="INDEX(out_crs,1,COLUMNS(out_crs))",
                    goes_with="offices",
                    note="Blank: the last",
                ),
            ],
        ),
        Input("offices", "Inputs and outputs (invented)", "standin-offices.csv", "both"),
    ],
    note="A row per unit and year, then any variables. The options name the variables by their headings. The example "
    "is invented; its costs are in thousand PLN.",
)

SCORE_SHEETS = [
    Sheet(
        "CRS",
        "Efficiency under constant returns to scale",
        [
            Chart("Efficiency by year", "line", "out_trend", "Year", "CRS score", y_range=(None, 1)),
            Result("crs", "Table 2, left. CRS scores", panel("crs"), "both", formats=SCORES, shades=EFFICIENT),
        ],
        note="The share of its inputs with which the best offices of the same year could match an office's outputs.",
        when=MODELLED,
    ),
    score_sheet(
        "VRS",
        "Efficiency under variable returns to scale",
        "vrs",
        "Table 2, right. VRS scores",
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
        when=MODELLED,
    ),
    Sheet(
        "Ranking",
        "A complete ranking",
        [
            Result(
                "ranking", "Table 4. Super-efficiency", panel("crs", "ranking"), "both", formats={"Score*": DECIMAL_4}
            )
        ],
        note="Each office is scored against the others alone, so the efficient ones can pass 1.",
        when=MODELLED,
    ),
    Sheet(
        "Progress",
        "Productivity from year to year",
        [
            Result(
                "malmquist",
                "Malmquist index",
                panel("crs", "malmquist"),
                "rows",
                formats={"From": "General", "To": "General", "*": DECIMAL_4},
                shades=[ColourScale(1, ["Malmquist index"])],
            )
        ],
        note="Not in the paper. Yearly scores cannot show progress, because the frontier moves; an index above 1 does.",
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
            ),
        ],
        note="All outputs are added up as cases, as in the paper.",
        when=NAMED,
    )
    for name, title, result, heading, axis, code in (
        ("Unit cost", "What a case costs", "unit_cost", "Unit cost", "Cost per case", ONE_DECIMAL),
        ("Staffing", "How many staff the cases take", "staffing", "Staffing", "Staff per 1,000 cases", DECIMAL_2),
    )
]

YEAR_SHEETS = [
    Sheet(
        "Staff",
        "The posts that could be saved in the chosen year",
        [
            Chart("Actual and optimal staff", "column", ["out_staff[Actual]", "out_staff[Optimal]"], "Unit", "Staff"),
            Columns(
                "staff",
                "Figure 2. Actual and optimal staff",
                {
                    "Unit": "out_classes[#labels]",
                    "CRS": "out_classes[CRS]",
                    "Actual": "TABLE_VALUES(out_picked,in_staff)",
                    "Optimal": "out_staff[CRS]*out_staff[Actual]",
                    "Excess": "out_staff[Actual]-out_staff[Optimal]",
                },
                formats={"CRS": DECIMAL_4, "*": ONE_DECIMAL},
                when=When("SUM(out_roles[Staff])=1", "Off: name one staff column on the Data sheet."),
            ),
        ],
        note="Optimal staff is the CRS score times the actual staff. Slack, on the Targets sheet, may allow more.",
    ),
    Sheet(
        "Classes",
        "Efficiency and size in the chosen year",
        [Result("classes", "Table 1. The six classes", f"DEA_SCALE({PICKED})", "rows", formats=SCORES)],
    ),
    Sheet(
        "Targets",
        "The way to the frontier in the chosen year",
        [
            Result(
                "targets",
                "Targets under constant returns",
                f'DEA({PICKED},"show=targets")',
                "rows",
                formats={"Relative change": PERCENT, "*": ONE_DECIMAL},
            )
        ],
        note="Changes are cuts in inputs and rises in outputs.",
    ),
    Sheet(
        "Peers",
        "Whom each office could learn from in the chosen year",
        [
            Result(
                "peers",
                "Weights of the peers",
                f'DEA({PICKED},"show=peers")',
                "both",
                formats={"*": DECIMAL_4},
                shades=[ColourScale()],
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
            Columns(
                "roles",
                "Columns that the options name",
                {
                    "Variable": "TRANSPOSE(in_offices[#headings])",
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
                    "Unit": "in_offices[1]",
                    "Year": "in_offices[2]",
                    "Unit cost": per_output("Cost", "in_money_unit"),
                    "Staffing": per_output("Staff", "1000"),
                },
                formats={"Year": "General", "*": DECIMAL_2},
                when=NAMED,
            ),
            Result("trend", "CRS scores, years in rows", f"TRANSPOSE({units_only('out_crs')})", "both", formats=SCORES),
        ],
    ),
    Sheet(
        "Chosen year",
        "The data of the chosen year",
        [
            Result(
                "picked",
                "Its rows",
                f"TABLE_ROWS({labelled('in_offices', 'Unit')},INDEX(in_offices,1,2),in_year)",
                "both",
                formats={"*": "General"},
                when=MODELLED,
            )
        ],
    ),
]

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
        Check("The inputs and outputs named on the Data sheet are all headings of the data.", MODELLED.condition),
        Check("The staff and costs named on the Data sheet are all headings of the data.", NAMED.condition),
    ],
)
