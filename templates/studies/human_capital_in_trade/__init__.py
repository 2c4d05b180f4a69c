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
from quantsheet.templates.kit.phrases import below_heading
from quantsheet.templates.studies.human_capital_in_trade.paper import PAPER
from quantsheet.templates.studies.human_capital_in_trade.summary import FACTS, METHOD, SUMMARY

# The columns of the input "sectors", by position.
YEAR, INDUSTRY, TRADABLE, OUTPUT, HOME, EXPORTS, IMPORTS, HIGH, MEDIUM, LOW = range(1, 11)
SKILLS = {"High": HIGH, "Medium": MEDIUM, "Low": LOW}
DEMANDS = {"home demand": 3, "exports": 4, "imports": 5}  # the columns of IO_CONTENT's result
HOURS, SHARES = {"*": "#,##0.0"}, {"Leontief*": "0.000", "*": PERCENT}


def flows(table: str = "in_flows") -> str:
    return f"TABLE_COLUMNS({table},in_flows[#headings])"


def sectors(*columns: int, table: str = "in_sectors") -> str:
    return f"TABLE_COLUMNS({table},{{{','.join(map(str, (INDUSTRY, *columns)))}}})"


def column(place: int) -> str:
    return below_heading("in_sectors", place)


def oldest_first(table: str, factor: str) -> str:
    return f'TABLE_SORT(TABLE_ROWS({table},"Factor",{factor}),1,"min")'


def content(view: str, tradables: bool) -> str:
    ranges = "out_deliveries,out_output,out_hours,out_demand,INDEX(in_flows,0,1)" + ",out_tradable" * tradables
    return f'IO_CONTENT({ranges},"show={view}")'


def per_year(place: int, *conditions: str) -> str:
    criteria = ",".join((f"INDEX(in_sectors,0,{YEAR})", "out_economy[Year]", *conditions))
    return f"SUMIFS(INDEX(in_sectors,0,{place}),{criteria})"


def content_sheet(name: str, title: str, figure: int, note: str) -> Sheet:
    key, tradables = name.lower(), name == "Tradables"

    def share(skill: str, demand: str) -> str:
        return f"out_{key}_years[{skill} skill in {demand}]"

    def picked(skill: str, place: int) -> str:
        return f"out_{key}_{skill.lower()}[{place}]"

    def odds(demand: str) -> str:
        return f"({share('High', demand)}/{share('Low', demand)})"

    extremes = ("High", "Low")
    by_year = {
        "Year": picked("High", 1),
        **{
            f"{skill} skill in {demand}": picked(skill, place)
            for skill in extremes
            for demand, place in DEMANDS.items()
        },
        **{f"{skill}-skill gap": f"{share(skill, 'exports')}-{share(skill, 'imports')}" for skill in extremes},
        "Leontief's ratio": f"{odds('imports')}/{odds('exports')}",
    }
    charts = [
        Chart(
            f"Figure {number}. {skill}-skilled labour" + " in tradables" * tradables,
            "line",
            [Series(share(skill, demand), name=demand.capitalize(), look="both") for demand in DEMANDS],
            "Year",
            "Share of the hours embodied",
        )
        for number, skill in enumerate(extremes, figure)
    ]
    tables = [
        Columns(
            f"{key}_years",
            "Shares of the hours embodied" + " in tradables" * tradables,
            by_year,
            formats=SHARES,
            note="A gap is the share in exports less that in imports. Leontief's ratio is above 1 when imports are the "
            "more skill-intensive.",
        ),
        Result(
            f"{key}_hours",
            "Hours embodied",
            content("summary", tradables),
            "rows",
            formats=HOURS,
            reported=not tradables,
        ),
        Result(f"{key}_shares", "Their shares", content("shares", tradables), "rows", formats=SHARES, reported=False),
    ]
    return Sheet(name, title, [*charts, *tables], note=note, needs=["sectors"])


NOT_TRADABLE = f"INDEX(in_sectors,0,{TRADABLE}),0"
CHOSEN_SECTORS = "out_sectors_of_year"
CHOSEN = "out_flows_of_year,out_output_of_year"
DELIVERIES = "(INDEX(in_flows,2,3):INDEX(in_flows,ROWS(in_flows),COLUMNS(in_flows)))"
DELIVERED = f"MMULT(IF(ISNUMBER({DELIVERIES}),{DELIVERIES},0),TRANSPOSE(1+0*ISNUMBER(INDEX({DELIVERIES},1,0))))"

SHEETS = [
    Sheet(
        "Flows",
        "Deliveries between domestic industries",
        [Input("flows", "Intermediate flows{example: (simulated)|}", "standin-flows.csv", "both")],
        note="The year, the supplying industry, then a column per using industry. Stack the years one below another. "
        "Name the industries in text, such as C10. Leave out imported inputs, final demand and totals.",
    ),
    Sheet(
        "Sectors",
        "Output, final demand and hours worked",
        [
            Input(
                "sectors", "Output, demand and hours{example: (simulated)|}", "standin-sectors.csv", goes_with="flows"
            ),
            Columns(
                "balance",
                "Does each row balance?",
                {
                    "Row": f'{column(YEAR)}&" "&{column(INDUSTRY)}',
                    "Output not accounted for": f"({column(OUTPUT)}-{column(HOME)}-{column(EXPORTS)}-{DELIVERED})"
                    f"/IF({column(OUTPUT)}=0,1,{column(OUTPUT)})",
                },
                formats={"*": PERCENT},
                shades=[Highlight("ABS(@)>0.001", "bad")],
                reported=False,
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
                "Hours worked, by skill",
                {
                    "Year": "out_content_years[Year]",
                    "Hours": "+".join(map(per_year, SKILLS.values())),
                    "Hours behind home demand and exports": "+".join(
                        f"out_total_hours[{DEMANDS[demand]}]" for demand in ("home demand", "exports")
                    ),
                    **{f"{skill} skill": f"{per_year(place)}/out_economy[Hours]" for skill, place in SKILLS.items()},
                    "Non-tradables in output": f"{per_year(OUTPUT, NOT_TRADABLE)}/{per_year(OUTPUT)}",
                },
                formats={"Hours*": "#,##0.0", "*": PERCENT},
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
        "order of exports and home demand can reverse{example:, as it does in the paper and in the example|}.",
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
                        blank_means="INDEX(out_content_high,ROWS(out_content_high),1)",
                        note="Blank: the last",
                        goes_with="flows",
                    )
                ],
            ),
            Chart(
                "Hours by skill in {year:period}",
                "stacked_bar",
                [f"out_multipliers[{place}]" for place in (2, 3, 4)],
                "Industry",
                "Hours per unit of final demand",
            ),
            Result(
                "multipliers",
                "Direct and indirect hours in {year:period}",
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
            workings=True,
            needs=["sectors"],
        )
        for view, title, heading in (
            ("coefficients", "Inputs per unit of each column's output", "Technical coefficients"),
            ("inverse", "Output per unit of final demand for each column", "Leontief's inverse"),
        )
    ),
]

WORKINGS = [
    Sheet(
        "Workings",
        "The parts of the inputs, and the results by skill",
        [
            Result("output", "Output", sectors(OUTPUT), "rows"),
            Result("hours", "Hours", sectors(*SKILLS.values()), "rows"),
            Result("demand", "Final demand", sectors(HOME, EXPORTS, IMPORTS), "rows"),
            Result("tradable", "Tradable", sectors(TRADABLE), "rows"),
            *(
                Result(
                    f"{key}_{skill.lower()}",
                    f"{skill} skill: {key}",
                    oldest_first(f"out_{key}_shares", f"INDEX(in_sectors,1,{SKILLS[skill]})"),
                    "rows",
                    formats=SHARES,
                )
                for key in ("content", "tradables")
                for skill in ("High", "Low")
            ),
            Result("total_hours", "All skills", oldest_first("out_content_hours", '"Total"'), "rows", formats=HOURS),
            Result("sectors_of_year", "The chosen year", "TABLE_ROWS(in_sectors,1,in_year)", "rows"),
            Result("output_of_year", "Its output", sectors(OUTPUT, table=CHOSEN_SECTORS), "rows"),
            Result("flows_of_year", "Its flows", flows("TABLE_ROWS(in_flows,1,in_year)"), "both"),
        ],
        needs=["sectors"],
    ),
    Sheet(
        "Deliveries", "The flows without their years", [Result("deliveries", "Flows", flows(), "both")], workings=True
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
    sheets=[*SHEETS, *WORKINGS],
    paper=PAPER,
    checks=[
        Check(
            "Flows and Sectors list the same years and industries in the same order.",
            f'SUMPRODUCT(1*({below_heading("in_flows", 1)}&" "&{below_heading("in_flows", 2)}<>out_balance[Row]))=0',
            "The rows of the inputs flows and sectors differ. Sort both by year and industry in the same way.",
        ),
        Check(
            "Tradable is 1 or 0 in every row.",
            f"SUM(COUNTIF(INDEX(in_sectors,0,{TRADABLE}),{{0,1}}))=ROWS(in_sectors)-1",
            "The third column of sectors needs 1 for a tradable industry and 0 for any other.",
        ),
        Check(
            "Every row balances within 0.1% of its output.",
            "SUMPRODUCT(1*(ABS(out_balance[2])>0.001))=0",
            "Some output is not the deliveries plus home demand and exports. The Sectors sheet marks the rows.",
        ),
        Check(
            "Home demand and exports account for all hours worked, within 0.1%.",
            "SUMPRODUCT(1*(ABS(out_economy[Hours behind home demand and exports]/out_economy[Hours]-1)>0.001))=0",
            "Home demand and exports do not account for the hours worked. See that the columns of sectors are in the "
            "stated order, and that every row balances.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method=METHOD,
    synonyms=[
        "input-output",
        "factor content of trade",
        "Leontief paradox",
        "employment multipliers",
        "przepływy międzygałęziowe",
    ],
)
