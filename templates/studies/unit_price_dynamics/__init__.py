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
    KeyFigure,
    Option,
    Options,
    Result,
    Sentence,
    Series,
    Sheet,
    Study,
    Summary,
    When,
)
from quantsheet.templates.kit.phrases import at_largest, at_smallest, bound_of, count_where, largest, smallest
from quantsheet.templates.studies.unit_price_dynamics.paper import PAPER

WINDOWS = range(1, 5)
FACTOR, PACE, MOMENT = "0.00000", "0.0000%", "[>=10000]yyyy-mm-dd;General"
FIRST, LAST = (f'IF(in_window="","",{bound_of("out_spans", "in_window", column)})' for column in (2, 3))
INDICES = {
    "Białek": "Białek's index, per step",
    "Two-point": "Two-point index, whole window",
    "Statutory": "Statutory index, whole window",
    "Chain": "Chain index, whole window",
}
STEPS_A_YEAR = "out_indices[Steps a year, Value]"


def dynamics(view: str, first: str = FIRST, last: str = LAST) -> str:
    return f'UNIT_PRICE_DYNAMICS(in_prices,in_holdings,in_kind,{first},{last},"{view}")'


def window(number: int, column: int) -> str:
    return f"INDEX(out_spans,{number + 1},{column})"


def exists(number: int) -> When:
    return When(f"ROWS(out_spans)>{number}", f"Off: there is no window {number}.")


def if_exists(number: int, formula: str) -> str:
    return f'=IF({exists(number).condition},{formula},"")'


def in_window(number: int) -> Result:
    summary = dynamics("summary", window(number, 2), window(number, 3))
    return Result(f"window_{number}", f"Window {number}", summary, "rows", when=exists(number), quiet=True)


def of_funds(result: str, heading: str) -> str:
    """A column of a summary, without the group's row."""
    cells = f"(INDEX({result}[{heading}],1):INDEX({result}[{heading}],ROWS({result})-2))"
    return f'IF({cells}="","",{cells})'


def by_window(name: str, title: str, heading: str, code: str, centre: float) -> Columns:
    columns = {if_exists(number, window(number, 1)): of_funds(f"out_window_{number}", heading) for number in WINDOWS}
    funds = {"Fund": of_funds("out_window_1", "Fund")}
    return Columns(name, title, funds | columns, formats={"*": code}, shades=[ColourScale(centre)])


GROWTH = Chart("Growth of the unit price", "bar", ["out_league[Growth]"], "Fund", "Growth {basis}")

DATA = [
    Sheet(
        "Prices",
        "Unit prices",
        [Input("prices", "Price of a unit", "standin-prices.csv", "both", formats={"Fund*": DECIMAL_2})],
        note="Dates, then a column per fund; blank where a fund did not exist.{example_prices: The example is "
        "simulated.|}",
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
        note="Matched to the prices by date and fund. Beside month-end figures, daily prices are taken at those dates."
        "{example_holdings: The example is simulated.|}",
    ),
    Sheet(
        "Windows",
        "The periods to compare",
        [Input("windows", "Windows", "windows.csv", goes_with="prices")],
        note="Name, first and last date or year. Tables 1 and 2 take the first four. Left empty, they are the "
        "latest calendar years.",
    ),
]

RESULTS = [
    Sheet(
        "Tables 1 and 2",
        "Each fund against the group, by window",
        [
            Cells(
                "group_index",
                "Białek's index of the group, per step",
                [
                    ["Window", "Index"],
                    *(
                        [if_exists(number, window(number, 1)), f"=out_window_{number}[Group, Mean relative]"]
                        for number in WINDOWS
                    ),
                ],
                formats={"Index": FACTOR},
            ),
            by_window("paces", "Table 1. Growth factor per step", "Pace", FACTOR, 1),
            by_window("relative_paces", "Table 2. Pace against the group", "Relative pace", PACE, 0),
            by_window("like_for_like", "Like-for-like pace", "Like-for-like pace", PACE, 0),
        ],
        note="The paper's pace against the group sets a geometric mean against an arithmetic one, so most funds "
        "can fall "
        "on one side. The like-for-like pace averages both alike. A fund is blank in a window that it does not span.",
        needs=["holdings"],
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
                        choices="out_spans[1]",
                        note="Blank: all dates",
                        goes_with="prices",
                    ),
                    Option(
                        "periods_per_year",
                        "Steps in a year",
                        note="Blank: read from the dates",
                        blank_means=f"IF(ISNUMBER({STEPS_A_YEAR}),{STEPS_A_YEAR},1)",
                    ),
                ],
            ),
            Result(
                "indices",
                "Growth factor of the group",
                dynamics("indices"),
                headings=INDICES,
                formats={"*index*": FACTOR, "First": MOMENT, "Last": MOMENT, "Steps": AMOUNT, "Steps a year": "0.0"},
                quiet=True,
            ),
            GROWTH,
            Result(
                "summary",
                "Pace and weight of each fund",
                dynamics("summary"),
                "rows",
                formats={"Weight": PERCENT, "Rank": WHOLE, "* pace": PACE, "*": FACTOR},
                shades=[Highlight("AND(ISNUMBER(@),@<=3)", columns=["Rank"])],
                note="Per step. The pace is the geometric mean of the price relatives, and the weight a share "
                "of units.",
            ),
            Columns(
                "yearly",
                "Growth {basis}",
                {
                    "Fund": of_funds("out_summary", "Fund"),
                    "Growth": f'IFERROR({of_funds("out_summary", "Pace")}^in_periods_per_year-1,"")',
                    "Relative pace": of_funds("out_summary", "Relative pace"),
                },
                formats={"Growth": PERCENT, "Relative pace": "0.000%"},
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
                reported=False,
                quiet=True,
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
            Chart(
                "The group's index, compounded",
                "line",
                ["out_series[Cumulative index]"],
                "Date",
                "Growth factor since the start",
            ),
            Result(
                "series",
                "The index",
                dynamics("series"),
                "rows",
                formats={"*ndex": DECIMAL_4},
                reported=False,
                quiet=True,
            ),
            Columns(
                "figure",
                "For the chart",
                {"Date": "out_series[1]", "Index": "out_series[Index]", "No change": "SIGN(out_series[Index])"},
                reported=False,
            ),
        ],
        note="From {start:period} to {end:period}.",
        needs=["holdings"],
    ),
]

WORKINGS = Sheet(
    "Workings",
    "The results behind the tables",
    [
        Result(
            "spans",
            "The windows",
            f'IF(ROWS(in_windows)>1,IF(in_windows="","",in_windows),{dynamics("years", "", "")})',
            "rows",
            formats={"First": MOMENT, "Last": MOMENT},
        ),
        Result("league", "For the chart", 'TABLE_SORT(out_yearly,"Growth","max",10)', "rows", formats={"*": PERCENT}),
        *map(in_window, WINDOWS),
    ],
    needs=["holdings"],
)

FACTS = {
    "start": "out_indices[First, Value]",
    "end": "out_indices[Last, Value]",
    "steps": "out_indices[Steps, Value]",
    "basis": f'IF(OR(ISNUMBER({STEPS_A_YEAR}),in_periods_per_year<>1),"a year","per step")',
    "funds": "COUNT(out_yearly[Growth])",
    "bialek": "INDEX(out_indices,2,2)",
    "group": "INDEX(out_indices,5,2)^(in_periods_per_year/out_indices[Steps, Value])-1",
    "fastest": at_largest("out_yearly[Fund]", "out_yearly[Growth]"),
    "highest": largest("out_yearly[Growth]"),
    "slowest": at_smallest("out_yearly[Fund]", "out_yearly[Growth]"),
    "lowest": smallest("out_yearly[Growth]"),
    "ahead": count_where("ISNUMBER(out_summary[Like-for-like pace])*(out_summary[Like-for-like pace]>1E-12)"),
}

SUMMARY = Summary(
    answer=[
        "From {start:period} to {end:period}, the unit prices of {funds:# fund} {group:rose|fell|moved} by "
        "{group:abs .1%} {basis}, weighted by assets.",
        Sentence(
            "{fastest:label} did best ({highest:+.1%} {basis}) and {slowest:label} worst ({lowest:+.1%}).",
            "fact_highest-fact_lowest>1E-9",
        ),
        "Białek's index, which weighs by units, is {bialek:.5f} per step; like for like, {ahead} of the {funds} ran "
        "ahead of it.",
    ],
    figures=[
        KeyFigure("Growth of the group", "group", "0.0%", "{basis}, weighted by assets"),
        KeyFigure("Highest growth", "highest", "0.0%", "{fastest:label}, {basis}"),
        KeyFigure("Lowest growth", "lowest", "0.0%", "{slowest:label}, {basis}"),
        KeyFigure("Białek's index", "bialek", FACTOR, "per step, {steps:# step}"),
        KeyFigure("Ahead of the group", "ahead", WHOLE, "of {funds:# fund}"),
    ],
    chart=GROWTH,
    assumed=[
        "Białek's index weighs by numbers of units, not by money, so splitting a fund's units would change it.",
        Sentence("Nothing is calculated without the input holdings: units or net assets.", "COUNTA(in_holdings)=0"),
        Sentence(
            "The rows have no dates, so growth is per step; set the option periods_per_year.", 'fact_basis="per step"'
        ),
    ],
    title="Unit prices of a group of funds",
)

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
    sheets=[*DATA, *RESULTS, WORKINGS],
    paper=PAPER,
    checks=[
        Check(
            "The tables by window have room for every window.",
            f"ROWS(in_windows)-1<={len(WINDOWS)}",
            f"The tables by window show only the first {len(WINDOWS)}. The option window shows any other.",
        ),
        Check(
            "The dates in the chosen window are evenly spaced.",
            "NOT(out_summary[#has gap])",
            "A long gap between two dates counts as one step. Add the missing rows, or set the option window.",
        ),
        Check(
            "Every fund is complete in the chosen window.",
            "NOT(out_summary[#has incomplete])",
            "A fund that starts, ends or has a blank in the window is left out. Set the option window to a "
            "shorter one.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="A fund's pace is the geometric mean of its price relatives from step to step. Białek's index of the group "
    "averages the relatives over steps and funds, weighted by harmonic means of the numbers of units. The group's "
    "growth by assets is that of the chain index, which weighs each step by its opening assets. Growth per year "
    "follows "
    "the time between the first and the last date.",
    synonyms=["unit value", "NAV growth", "average rate of return", "price index", "OFE", "jednostka rozrachunkowa"],
)
