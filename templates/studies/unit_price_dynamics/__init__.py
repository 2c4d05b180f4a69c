from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    DECIMAL_4,
    PERCENT,
    WHOLE,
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
)
from quantsheet.templates.studies.unit_price_dynamics.paper import PAPER

WINDOWS = range(1, 5)
FUNDS = "TRANSPOSE(in_prices[#headings])"
FACTOR, PACE = "0.00000", "0.0000%"
FIRST, LAST = (f'IF(in_window="","",TABLE_VALUES(in_windows,{column},in_window))' for column in (2, 3))
INDICES = {
    "bialek": "Białek's, per period",
    "two_point": "Two-point, whole window",
    "statutory": "Statutory, whole window",
    "chain": "Chain, whole window",
}


def dynamics(view: str, first: str = FIRST, last: str = LAST) -> str:
    return f'UNIT_PRICE_DYNAMICS(in_prices,in_holdings,in_kind,{first},{last},"{view}")'


def window(number: int, column: int) -> str:
    return f"INDEX(in_windows,{number + 1},{column})"


def if_exists(number: int, formula: str) -> str:
    return f'IF(ROWS(in_windows)>{number},{formula},"")'


def window_name(number: int) -> str:
    return "=" + if_exists(number, window(number, 1))


def in_window(number: int, heading: str, rows: str) -> str:
    summary = dynamics("summary", window(number, 2), window(number, 3))
    return if_exists(number, f'TABLE_VALUES({summary},"{heading}",{rows})')


def by_window(name: str, title: str, heading: str, code: str, centre: float) -> Columns:
    columns = {window_name(number): in_window(number, heading, FUNDS) for number in WINDOWS}
    return Columns(name, title, {"Fund": FUNDS, **columns}, formats={"*": code}, shades=[ColourScale(centre)])


DATA = [
    Sheet(
        "Prices",
        "Unit prices",
        [Input("prices", "Price of a unit", "standin-prices.csv", "both", formats={"Fund*": DECIMAL_2})],
        note="Dates, then a column per fund; blank where a fund did not exist. The example is simulated.",
    ),
    Sheet(
        "Units",
        "The funds' sizes",
        [
            Options("Options", [Option("kind", "The table holds", "units", choices=("units", "assets"))]),
            Input(
                "holdings",
                "Units or net assets",
                "standin-units.csv",
                "both",
                formats={"Fund*": AMOUNT},
                goes_with="prices",
            ),
        ],
        note="Matched to the prices by date and fund. The example is simulated.",
    ),
    Sheet(
        "Windows",
        "The periods to compare",
        [Input("windows", "Windows", "windows.csv", goes_with="prices")],
        note="Name, first and last date or year. Tables 1 and 2 take the first four. It may be left empty.",
    ),
]

RESULTS = [
    Sheet(
        "Tables 1 and 2",
        "Each fund against the group, by window",
        [
            Cells(
                "group_index",
                "The group's index, per period",
                [
                    ["Window", "Index"],
                    *([window_name(number), "=" + in_window(number, "Mean relative", '"Group"')] for number in WINDOWS),
                ],
                formats={"Index": FACTOR},
            ),
            by_window("paces", "Table 1. Growth factor per period", "Pace", FACTOR, 1),
            by_window("relative_paces", "Table 2. Pace against the group", "Relative pace", PACE, 0),
            by_window("like_for_like", "Like-for-like pace", "Like-for-like pace", PACE, 0),
        ],
        note="Table 2 sets a geometric mean against an arithmetic one, so most funds can fall on one side. The "
        "like-for-like pace averages both alike.",
        needs=["holdings", "windows"],
    ),
    Sheet(
        "Dynamics",
        "One window in full",
        [
            Options(
                "Options",
                [
                    Option(
                        "window",
                        "Window",
                        choices="in_windows[1]",
                        note="Blank: all dates",
                        goes_with="prices",
                    ),
                    Option("periods_per_year", "Periods in a year", 12, note="12 for months, 52 for weeks"),
                ],
            ),
            Cells(
                "indices",
                "Growth factor of the group",
                [
                    ["Index", "Value"],
                    *(
                        [label, f'=UNIT_PRICE_INDEX(in_prices,in_holdings,in_kind,"{method}",{FIRST},{LAST})']
                        for method, label in INDICES.items()
                    ),
                ],
                formats={"Value": FACTOR},
            ),
            Chart("Pace against the group", "bar", ["out_yearly[Relative pace]"], "Fund", "Relative pace per period"),
            Result(
                "summary",
                "Pace and weight (beta) of each fund",
                dynamics("summary"),
                "rows",
                formats={"Weight": PERCENT, "Rank": WHOLE, "* pace": PACE, "*": FACTOR},
                shades=[Highlight("AND(ISNUMBER(@),@<=3)", columns=["Rank"])],
            ),
            Columns(
                "yearly",
                "As yearly growth",
                {
                    "Fund": FUNDS,
                    "Yearly growth": 'IFERROR(out_summary[Pace]^in_periods_per_year-1,"")',
                    "Relative pace": "out_summary[Relative pace]",
                },
                formats={"Yearly growth": PERCENT, "Relative pace": "0.000%"},
                lookup=True,
            ),
        ],
        needs=["holdings"],
    ),
    Sheet(
        "Step weights",
        "How much each step counts",
        [
            Result(
                "step_weights",
                "Weight (alpha) of each step within a fund",
                dynamics("step_weights"),
                "both",
                formats={"*": PERCENT},
            )
        ],
        note="For the window chosen on the Dynamics sheet. Each column adds up to 100%.",
        needs=["holdings"],
    ),
    Sheet(
        "Figure 1",
        "The group from step to step",
        [
            Chart(
                "Figure 1. The group's index in each step",
                "line",
                ["out_figure[Index]", Series("out_figure[No change]", look="dashed")],
                "Date",
                "Growth factor",
            ),
            Chart("Compounded", "line", ["out_series[Cumulative index]"], "Date", "Growth factor since the start"),
            Result("series", "The index", dynamics("series"), "rows", formats={"*ndex": DECIMAL_4}),
            Columns(
                "figure",
                "For the chart",
                {"Date": "out_series[1]", "Index": "out_series[Index]", "No change": "SIGN(out_series[Index])"},
            ),
        ],
        note="For the window chosen on the Dynamics sheet.",
        needs=["holdings"],
    ),
]

STUDY = Study(
    title="Unit prices of a group of pension funds",
    field="pensions",
    question="How fast do unit prices grow in the group as a whole, and which funds run ahead of it or behind?",
    citation='Jacek Białek (2013), "Zastosowanie autorskiego indeksu wydajności pracy do analizy dynamiki cen '
    'jednostek rozrachunkowych OFE", Prace Naukowe Uniwersytetu Ekonomicznego we Wrocławiu 323.',
    data="The paper does not print its prices or units. Both are simulated here, for 14 funds and 121 month-ends. The "
    "windows are the paper's, and the Paper sheet uses its own tables.",
    errata=[
        "The text under formula 11 calls the weights a geometric mean of member counts. The formula, which is followed "
        "here, is a harmonic mean of unit counts."
    ],
    sheets=[*DATA, *RESULTS],
    paper=PAPER,
    checks=[
        Check("Tables 1 and 2 have room for every window.", f"ROWS(in_windows)-1<={len(WINDOWS)}"),
        Check(
            "The dates in the chosen window are evenly spaced.",
            "NOT(out_summary[#has gap])",
        ),
        Check(
            "Every fund is complete in the chosen window.",
            "NOT(out_summary[#has incomplete])",
        ),
    ],
)
