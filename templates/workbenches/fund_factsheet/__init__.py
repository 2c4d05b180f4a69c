from dataclasses import replace

from quantsheet.templates.kit import (
    DECIMAL_2,
    P_VALUE,
    PERCENT,
    WHOLE,
    Cells,
    Chart,
    Columns,
    Highlight,
    Input,
    Option,
    Options,
    Result,
    Role,
    Roles,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.workbenches.fund_factsheet.summary import FACTS, GROWTH, INDEX_AS_PEER, SUMMARY
from quantsheet.templates.workbenches.return_blocks import (
    KIND_IS_KNOWN,
    PER_YEAR,
    PERIOD,
    RF_HEADINGS,
    basis,
    histories,
    no_rf,
    plausible,
    reading_options,
    years,
)

ROLES = Roles(
    [
        PERIOD,
        Role("fund", "Fund", "Example Fund", usual_headings=("fund", "fundusz", "nav")),
        Role(
            "benchmark", "Benchmark", "Share index", count="optional", usual_headings=("benchmark", "index", "market")
        ),
        Role("peers", "Peers", None, count="rest"),
        Role("rf", "Risk-free return", "Treasury bills", count="optional", usual_headings=RF_HEADINGS),
    ]
)

HAS_BENCHMARK = ROLES.is_given("benchmark")
WITH_BENCHMARK = When(HAS_BENCHMARK, "Off: no benchmark is named.")
WITH_PEERS = When(f'AND(in_compare="yes",{ROLES.is_given("peers")})', "Off: there are no peers to compare.")
WITH_MONTHS = When(f"{PER_YEAR}>=12", "Off: the periods are longer than a month.")
WITH_FALLS = When("N(INDEX(out_ratios[Maximum drawdown],1))>0", "Off: the fund has never fallen.")

FUND = "INDEX(out_history,1,1):INDEX(out_history,ROWS(out_history),2)"
FUND_NAME, BENCHMARK_NAME = "=INDEX(out_history,1,2)", f'=IF({HAS_BENCHMARK},INDEX(out_history,1,3),"")'
FUND_RETURNS, BENCHMARK_RETURNS = (f"INDEX(out_history,0,{column})" for column in (2, 3))
MOST_YEARS = 12
MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()
IS_MONTHLY_OR_LONGER = f"{PER_YEAR}<=12"
SPANS = "1 month;3 months;6 months;Year to date;1 year;3 years p.a.;5 years p.a.;10 years p.a.;Since start"
ONE_DECIMAL, MOMENT = "0.0%", "[>=10000]yyyy-mm-dd;General"


def latest(column: str) -> str:
    """As many years as leave the report on two pages."""
    return f"(INDEX({column},MAX(1,ROWS({column})-{MOST_YEARS - 1})):INDEX({column},ROWS({column})))"


YEARS = f'{latest("out_calendar[Year]")}&IF({latest("out_calendar[Part year]")}="","","*")'
BENCHMARK_BY_YEAR = f'IF({HAS_BENCHMARK},{latest("out_calendar[3]")},"")'


def returns_table(view: str, returns: str = "out_history", prefix: str = "") -> str:
    return f'RETURN_TABLE({returns},{basis("Periods a calendar year", prefix)},,"{view}")'


def ratios(returns: str, benchmark: str = "", prefix: str = "") -> str:
    return f'FUND_RATIOS({returns},{benchmark},out_{prefix}safe,0,{basis("Periods a year", prefix)},"basis=excess")'


def side_by_side(label: str, fund: str, benchmark: str, meaning: str) -> list[str]:
    shown = f'=IFERROR({fund},"undefined")', f'=IF({HAS_BENCHMARK},IFERROR({benchmark},"undefined"),"")'
    return [label, *shown, "=" + basis("n"), meaning]


def ratio_row(label: str, heading: str, meaning: str) -> list[str]:
    fund, benchmark = (f"INDEX(out_ratios[{heading}],{row})" for row in (1, 2))
    return side_by_side(label, fund, benchmark, meaning)


def tail_row(label: str, function: str, meaning: str) -> list[str]:
    fund, benchmark = (f"{function}({returns},in_level)" for returns in (FUND_RETURNS, BENCHMARK_RETURNS))
    return side_by_side(label, fund, benchmark, f'="{meaning} in a "&{basis("Period")}&", historical"')


def relative_row(label: str, result: str, heading: str, meaning: str, count: str = "n") -> list[str]:
    return [label, f'=IFERROR(INDEX({result}[{heading}],1),"undefined")', f"=INDEX({result}[{count}],1)", meaning]


def capture_row(side: str, verb: str) -> list[str]:
    meaning = f'=IF({IS_MONTHLY_OR_LONGER},"compound","mean")&" return over the benchmark\'s, when that {verb}"'
    return relative_row(f"{side} capture", "out_capture", f"{side} capture", meaning, f"{side} periods")


def rolling_sheet(measure: str, name: str, code: str, reported: bool) -> Sheet:
    call = f'ROLLING_RATIO(out_history,in_window_length,"{measure}",,out_safe,0,{PER_YEAR})'
    title = f"{name} over rolling windows of {{window_length}} {{step}}s"
    return Sheet(
        f"Rolling {measure}",
        f"Rolling {measure.replace('sharpe', name)}",
        [
            Chart(title, "line", f"out_{measure}", "End of the window", f"{name}, annualised", reported=reported),
            Result(measure, title, call, "both", formats={"*": code}, reported=False),
        ],
        when=When(f"{basis('n')}>=in_window_length+2", "Off: the history is too short for the option window_length."),
    )


DATA = Sheet(
    "Data",
    "Prices or returns",
    [
        ROLES.options,
        Options(
            "Options",
            [
                *reading_options(ROLES),
                Option(
                    "window_length",
                    "Periods in a rolling window",
                    note="Blank: 3 years, or 1 for a history under 5",
                    blank_means=f"MAX(4,ROUND({PER_YEAR}*IF({years()}>=5,3,1),0))",
                ),
                Option("compare", "Compare with peers", "yes", choices=("yes", "no"), applies=ROLES.is_given("peers")),
            ],
        ),
        Input("data", "Prices or returns", "simulated-funds.csv", "both"),
    ],
    note="Dates, then a column per series, in any order; blank where one did not exist. Prices should have their "
    "distributions reinvested, as PRICE_RETURNS can do.",
)

RETURNS = [
    Sheet(
        "Returns",
        "Returns",
        [
            Result(
                "trailing",
                "Returns to {end:period}",
                f'TABLE_COLUMNS({returns_table("trailing")},"{SPANS}")',
                "rows",
                headings={"Fund": "Series"},
                formats={"*": ONE_DECIMAL},
                note="Compounded, and per year (p.a.) beyond one year. Blank where the history is shorter.",
            )
        ],
    ),
    Sheet(
        "Calendar",
        "Calendar years and months",
        [
            Columns(
                "months",
                "{fund_name:label} by month",
                {
                    "Year": YEARS,
                    **{heading: latest(f"out_by_month[{heading}]") for heading in (*MONTHS, "Whole year")},
                    f'=IF({HAS_BENCHMARK},"Benchmark","")': BENCHMARK_BY_YEAR,
                },
                formats={"*": ONE_DECIMAL},
                shades=[Highlight("N(@)<0", "bad")],
                when=WITH_MONTHS,
                note="{part_years:* Part of the year. |}{earlier_years:Earlier years are in the workbook.|}",
            ),
            Chart(
                "Return by calendar year",
                "column",
                ["out_years[#2]", "out_years[#3]"],
                "Year{part_years: (* part of it)|}",
                "Return",
            ),
            Columns(
                "years",
                "Calendar years",
                {
                    "Year": YEARS,
                    FUND_NAME: latest("out_calendar[2]"),
                    BENCHMARK_NAME: BENCHMARK_BY_YEAR,
                },
                formats={"*": ONE_DECIMAL},
                reported=False,
            ),
        ],
    ),
    Sheet(
        "Growth",
        "Growth of 1",
        [
            GROWTH,
            Result("growth", "Growth of 1", returns_table("growth"), "both", formats={"*": "0.000"}, reported=False),
        ],
    ),
]

RISK = [
    Sheet(
        "Risk",
        "Risk, and return for it",
        [
            Cells(
                "risk",
                "Risk, from the return of each {step}",
                [
                    ["Measure", FUND_NAME, BENCHMARK_NAME, "n", "Basis"],
                    ratio_row("Volatility", "Standard deviation", "a year"),
                    ratio_row("Sharpe ratio", "Sharpe", "a year, on returns above the risk-free one"),
                    ratio_row("Sortino ratio", "Sortino", "a year, on shortfalls below 0"),
                    ratio_row("Maximum drawdown", "Maximum drawdown", "from peak to trough"),
                    tail_row("Value at risk", "VALUE_AT_RISK", "loss"),
                    tail_row("Expected shortfall", "EXPECTED_SHORTFALL", "mean loss beyond it"),
                ],
                formats={"n": "#,##0", "* ratio": DECIMAL_2, "*": ONE_DECIMAL},
                note="The value at risk and the expected shortfall are at the {level:%} level.",
            ),
            Cells(
                "relative",
                "Against {benchmark_name:label}",
                [
                    ["Measure", "Value", "n", "Basis"],
                    relative_row("Beta", "out_against", "Beta", "on returns above the risk-free one"),
                    relative_row("Alpha", "out_against", "Jensen", "Jensen's, a year"),
                    relative_row("Tracking error", "out_against", "Tracking error", "a year"),
                    relative_row("Information ratio", "out_against", "Information ratio", "a year"),
                    capture_row("Up", "rose"),
                    capture_row("Down", "fell"),
                ],
                formats={"n": "#,##0", "Beta": DECIMAL_2, "* ratio": DECIMAL_2, "* capture": "0%", "*": ONE_DECIMAL},
                when=WITH_BENCHMARK,
            ),
        ],
    ),
    Sheet(
        "Drawdowns",
        "Falls from a peak",
        [
            Chart("Drawdown of {fund_name:label}", "area", ["out_underwater[Drawdown]"], "Date", "Below the peak"),
            Columns(
                "falls",
                "The deepest drawdowns",
                {
                    **{f"{heading} date": f"out_episodes[{heading}]" for heading in ("Peak", "Trough")},
                    "Recovery date": 'IF(out_episodes[Recovery]="","not yet",out_episodes[Recovery])',
                    **{
                        heading: f"out_episodes[{heading}]"
                        for heading in ("Depth", "Periods down", "Periods to recover")
                    },
                },
                formats={"Depth": ONE_DECIMAL, "Periods*": WHOLE, "*": MOMENT},
                when=WITH_FALLS,
            ),
            Columns(
                "underwater",
                "Drawdown",
                {"Date": "out_depths[1]", "Drawdown": "-out_depths[2]"},
                formats={"Drawdown": ONE_DECIMAL},
                reported=False,
            ),
        ],
    ),
    rolling_sheet("sharpe", "Sharpe ratio", DECIMAL_2, reported=True),
    rolling_sheet("volatility", "Volatility", ONE_DECIMAL, reported=False),
]

PEERS = Sheet(
    "Peers",
    "Peers on a common period",
    [
        Columns(
            "peers",
            "Peers on their common period, {peer_start:period} to {peer_end:period}",
            {
                "Series": "out_peer_ratios[Fund]",
                "Return": "out_peer_returns[Since start]",
                "Volatility": "out_peer_ratios[Standard deviation]",
                "Sharpe ratio": "out_peer_ratios[Sharpe]",
                "Sortino ratio": "out_peer_ratios[Sortino]",
                "Maximum drawdown": "out_peer_ratios[Maximum drawdown]",
                "n": "out_peer_ratios[n]",
            },
            formats={"n": "#,##0", "* ratio": DECIMAL_2, "*": ONE_DECIMAL},
            note="On the same bases as above. The return is {peer_annualised:per year|that of the whole period}.",
        )
    ],
)

WORKINGS = [
    Sheet("Returns used", "The fund and its benchmark", histories(ROLES, "benchmark"), workings=True),
    Sheet(
        "Workings",
        "The results behind the tables",
        [
            Result(name, title, formula, "rows", when=when, formats={"*p-value": P_VALUE}, reported=False)
            for name, title, formula, when in (
                ("ratios", "Ratios", ratios("out_history"), None),
                ("against", "Ratios against the benchmark", ratios(FUND, BENCHMARK_RETURNS), WITH_BENCHMARK),
                ("capm", "Test of alpha", f'MARKET_TIMING({FUND},{BENCHMARK_RETURNS},out_safe,"capm")', WITH_BENCHMARK),
                (
                    "capture",
                    "Capture",
                    f'CAPTURE_RATIOS({FUND},{BENCHMARK_RETURNS},IF({IS_MONTHLY_OR_LONGER},"geometric","arithmetic"),'
                    f"{PER_YEAR})",
                    WITH_BENCHMARK,
                ),
                ("by_month", "Months", returns_table("months", FUND), WITH_MONTHS),
                ("episodes", "Drawdowns", f"DRAWDOWNS({FUND},3)", WITH_FALLS),
                ("depths", "Drawdown by period", f'DRAWDOWNS({FUND},1,"series")', None),
                ("peer_ratios", "The peers' ratios", ratios("out_peer_history", prefix="peer_"), None),
                ("peer_returns", "The peers' returns", returns_table("trailing", "out_peer_history", "peer_"), None),
            )
        ]
        + [
            Result(
                "calendar", "Calendar years", returns_table("calendar"), "both", formats={"*": PERCENT}, reported=False
            )
        ],
    ),
    Sheet(
        "Peers used",
        "The fund and its peers",
        [replace(each, quiet=True) for each in histories(ROLES, "peers", "peer_")],
        when=WITH_PEERS,
        workings=True,
    ),
    ROLES.sheet,
]

STUDY = Study(
    title="Fund factsheet",
    field="performance",
    question="What has a fund earned, at what risk, and how does that compare with its benchmark and its peers?",
    citation='Carl Bacon, "Practical Portfolio Performance Measurement and Attribution".',
    data="Simulated monthly returns of a fund, a share index, four peers and Treasury bills.",
    sheets=[DATA, *RETURNS, *RISK, PEERS, *WORKINGS],
    checks=[
        KIND_IS_KNOWN,
        plausible("out_ratios"),
        replace(plausible("out_trailing"), text="The returns can be compounded."),
    ],
    summary=replace(SUMMARY, assumed=[INDEX_AS_PEER, no_rf(ROLES)]),
    facts=ROLES.facts | FACTS,
    brief=True,
    method="Returns are compounded. Volatility is the sample standard deviation of the returns per {step}; it and the "
    "ratios are annualised at {per_year} periods a year. Alpha is tested by Student's t in the regression of "
    "the fund's "
    "excess return on the benchmark's. Past returns do not predict future ones.",
    synonyms=[
        *("tear sheet", "fund performance", "CAGR", "annualised return", "drawdown", "Sharpe", "Sortino", "alpha"),
        *("capture ratio", "NAV", "karta funduszu", "stopa zwrotu"),
    ],
)
