from quantsheet.templates.kit import (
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
    Series,
    Sheet,
    Study,
)
from quantsheet.templates.studies.human_capital_in_trade.paper import PAPER

# The columns of the input "sectors", by position.
YEAR, INDUSTRY, TRADABLE, OUTPUT, HOME, EXPORTS, IMPORTS, HIGH, MEDIUM, LOW = range(1, 11)
SKILLS = {"High": HIGH, "Medium": MEDIUM, "Low": LOW}
DEMANDS = {"home demand": 3, "exports": 4, "imports": 5}  # the columns of IO_CONTENT's result
HOURS, SHARES = {"*": "#,##0.0"}, {"Leontief*": "0.000", "*": PERCENT}


def flows(table: str = "in_flows") -> str:
    return f"TABLE_COLUMNS({table},in_flows[#headings])"


def sectors(*columns: int, table: str = "in_sectors") -> str:
    return f"TABLE_COLUMNS({table},{{{','.join(map(str, (INDUSTRY, *columns)))}}})"


def content(view: str, tradables: bool) -> str:
    ranges = [
        flows(),
        sectors(OUTPUT),
        sectors(*SKILLS.values()),
        sectors(HOME, EXPORTS, IMPORTS),
        "INDEX(in_flows,0,1)",
    ]
    include = [sectors(TRADABLE)] if tradables else []
    return f'IO_CONTENT({",".join(ranges + include)},"show={view}")'


def per_year(column: int, *conditions: str) -> str:
    criteria = ",".join((f"INDEX(in_sectors,0,{YEAR})", "out_economy[Year]", *conditions))
    return f"SUMIFS(INDEX(in_sectors,0,{column}),{criteria})"


def content_sheet(name: str, title: str, figure: int, note: str) -> Sheet:
    key = name.lower()

    def share(skill: str, demand: str) -> str:
        return f"out_{key}_years[{skill} skill in {demand}]"

    def picked(skill: str, column: int) -> str:
        return f"TABLE_VALUES(TABLE_ROWS(out_{key}_shares,2,INDEX(in_sectors,1,{SKILLS[skill]})),{column})"

    def odds(demand: str) -> str:
        return f"({share('High', demand)}/{share('Low', demand)})"

    extremes = ("High", "Low")
    by_year = {
        "Year": picked("High", 1),
        **{
            f"{skill} skill in {demand}": picked(skill, column)
            for skill in extremes
            for demand, column in DEMANDS.items()
        },
        **{f"{skill}-skill gap": f"{share(skill, 'exports')}-{share(skill, 'imports')}" for skill in extremes},
        "Leontief's ratio": f"{odds('imports')}/{odds('exports')}",
    }
    charts = [
        Chart(
            f"Figure {number}. {skill}-skilled labour",
            "line",
            [Series(share(skill, demand), name=demand.capitalize(), look="both") for demand in DEMANDS],
            "Year",
            "Share of the hours embodied",
        )
        for number, skill in enumerate(extremes, figure)
    ]
    tradables = name == "Tradables"
    tables = [
        Columns(
            f"{key}_years",
            "By year",
            by_year,
            formats=SHARES,
            note="A gap is the share in exports less that in imports. Leontief's ratio is above 1 when imports are the "
            "more skill-intensive.",
        ),
        Result(f"{key}_hours", "Hours embodied", content("summary", tradables), "rows", formats=HOURS),
        Result(f"{key}_shares", "Their shares", content("shares", tradables), "rows", formats=SHARES),
    ]
    return Sheet(name, title, [*charts, *tables], note=note, needs=["sectors"])


NOT_TRADABLE = f"INDEX(in_sectors,0,{TRADABLE}),0"
CHOSEN_SECTORS = "TABLE_ROWS(in_sectors,1,in_year)"
CHOSEN = f"{flows('TABLE_ROWS(in_flows,1,in_year)')},{sectors(OUTPUT, table=CHOSEN_SECTORS)}"
NUMBERS = "IF(ISNUMBER(TABLE_VALUES(in_flows)),TABLE_VALUES(in_flows),0)"

SHEETS = [
    Sheet(
        "Flows",
        "Deliveries between domestic industries",
        [Input("flows", "Intermediate flows (simulated)", "standin-flows.csv", "both")],
        note="The year, the supplying industry, then a column per using industry. Stack the years one below another. "
        "Name the industries in text, such as C10. Leave out imported inputs, final demand and totals.",
    ),
    Sheet(
        "Sectors",
        "Output, final demand and hours worked",
        [
            Input("sectors", "By year and industry (simulated)", "standin-sectors.csv", goes_with="flows"),
            Columns(
                "balance",
                "Does each row balance?",
                {
                    "Row": f'in_sectors[{YEAR}]&" "&in_sectors[{INDUSTRY}]',
                    "Output not accounted for": f"(in_sectors[{OUTPUT}]-in_sectors[{HOME}]-in_sectors[{EXPORTS}]"
                    f"-MMULT({NUMBERS},TRANSPOSE(1*ISNUMBER(INDEX(TABLE_VALUES(in_flows),1,0)))))"
                    f"/IF(in_sectors[{OUTPUT}]=0,1,in_sectors[{OUTPUT}])",
                },
                formats={"*": PERCENT},
                shades=[Highlight("ABS(@)>0.001", "bad")],
                needs=["sectors"],
            ),
        ],
        note="The same rows as on the Flows sheet, and these ten columns. Tradable is 1 or 0. Imports are by product; "
        "the skills are hours, not shares. Output should equal the row's deliveries plus home demand and exports.",
    ),
    Sheet(
        "Context",
        "Skills in the whole economy",
        [
            Chart(
                "Figures 1 and 2. Shares of all hours",
                "line",
                [Series(f"out_economy[{skill} skill]", look="both") for skill in ("High", "Low")],
                "Year",
                "Share of hours",
            ),
            Columns(
                "economy",
                "By year",
                {
                    "Year": "out_content_years[Year]",
                    "Hours": "+".join(map(per_year, SKILLS.values())),
                    "Hours behind home demand and exports": "+".join(
                        f'TABLE_VALUES(TABLE_ROWS(out_content_hours,2,"Total"),{DEMANDS[demand]})'
                        for demand in ("home demand", "exports")
                    ),
                    **{f"{skill} skill": f"{per_year(column)}/out_economy[Hours]" for skill, column in SKILLS.items()},
                    "Non-tradables in output": f"{per_year(OUTPUT, NOT_TRADABLE)}/{per_year(OUTPUT)}",
                },
                formats={"Hours*": "#,##0.0", "*": PERCENT},
                note="The last column is the measure of the paper's Table 2.",
                needs=["sectors"],
            ),
        ],
    ),
    content_sheet(
        "Content",
        "The labour behind home demand, exports and imports",
        3,
        "Suppliers' hours are included. For imports, these are the hours that making them at home would take.",
    ),
    content_sheet(
        "Tradables",
        "The same, for tradable products alone",
        5,
        "Demand for the other industries is set to 0, but what they supply to the tradable ones still counts. The "
        "order of exports and home demand can reverse, as it does in the paper and in the example.",
    ),
    Sheet(
        "Multipliers",
        "Hours per unit of final demand, in one year",
        [
            Options(
                "Options",
                [
                    Option(
                        "year",
                        "Year",
                        2009,
                        choices="out_economy[#labels]",
                        blank_means="INDEX(in_flows,ROWS(in_flows),1)",
                        note="Blank: the last",
                        goes_with="flows",
                    )
                ],
            ),
            Chart(
                "Hours by skill",
                "stacked_bar",
                [f"out_multipliers[{column}]" for column in (2, 3, 4)],
                "Industry",
                "Hours per unit of final demand",
            ),
            Result(
                "multipliers",
                "Direct and indirect hours",
                f"IO_MULTIPLIERS({CHOSEN},{sectors(*SKILLS.values(), table=CHOSEN_SECTORS)})",
                "rows",
                formats={"*": "0.000"},
                needs=["sectors"],
            ),
        ],
    ),
    *(
        Sheet(
            view.capitalize(),
            title,
            [
                Result(
                    view,
                    heading,
                    f'IO_LEONTIEF({CHOSEN},"{view}")',
                    "both",
                    formats={"*": DECIMAL_4},
                    shades=[ColourScale()],
                )
            ],
            note="For the year chosen on the Multipliers sheet.",
            needs=["sectors"],
        )
        for view, title, heading in (
            ("coefficients", "Inputs per unit of each column's output", "Technical coefficients"),
            ("inverse", "Output per unit of final demand for each column", "Leontief's inverse"),
        )
    ),
]

STUDY = Study(
    title="Skilled labour embodied in trade",
    field="economics",
    question="How much high-, medium- and low-skilled labour stands behind a country's exports, imports and home "
    "demand, once its suppliers are counted?",
    citation='Waldemar Florczak and Michał Przybyliński, "Kapitał ludzki ucieleśniony w polskim handlu zagranicznym na '
    'tle nowych krajów członkowskich UE. Analiza na podstawie WIOD".',
    data="The paper uses the World Input-Output Database and does not print its tables. The stand-in is simulated: six "
    "industries in three years, with high skills concentrated in services that are hardly exported.",
    sheets=SHEETS,
    paper=PAPER,
    checks=[
        Check(
            "Flows and Sectors list the same years and industries in the same order.",
            'SUMPRODUCT(1*(in_flows[1]&" "&in_flows[2]<>out_balance[Row]))=0',
        ),
        Check(
            "Tradable is 1 or 0 in every row.",
            f"SUM(COUNTIF(INDEX(in_sectors,0,{TRADABLE}),{{0,1}}))=ROWS(in_sectors)-1",
        ),
        Check("Every row balances within 0.1% of its output.", "SUMPRODUCT(1*(ABS(out_balance[2])>0.001))=0"),
        Check(
            "Home demand and exports account for all hours worked, within 0.1%.",
            "SUMPRODUCT(1*(ABS(out_economy[Hours behind home demand and exports]/out_economy[Hours]-1)>0.001))=0",
        ),
    ],
)
