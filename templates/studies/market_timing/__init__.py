from quantsheet.templates.kit import (
    DECIMAL_4,
    P_VALUE,
    PERCENT,
    Cells,
    Chart,
    Check,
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
from quantsheet.templates.studies.market_timing.paper import FREQUENCIES, PAPER

FUNDS = "TRANSPOSE(in_prices[#headings])"
FUND = {"Fund": FUNDS, "Kind": f'IFERROR(TABLE_VALUES(in_funds,2,{FUNDS}),"")'}


def regression(frequency: str, method: str, view: str = "summary", fund: str = "") -> str:
    returns = f"TABLE_COLUMNS(out_{frequency}_returns,{fund})" if fund else f"out_{frequency}_returns"
    rf = f'TABLE_COLUMNS(out_{frequency},"Risk-free")'
    return f'MARKET_TIMING({returns},{benchmark(frequency, "returns")},{rf},"{method}",in_errors,in_alpha,"{view}")'


def benchmark(frequency: str, view: str) -> str:
    return f'BLEND_BENCHMARK(out_{frequency},out_blend,100,"{view}")'


def returns_sheet(frequency: str, step: str, per_year: int, rate_column: int, days_into: str) -> Sheet:
    """`days_into` is the formula for how many days of its period a date `{0}` has used."""
    index = f'PRICE_RETURNS(TABLE_COLUMNS(in_market,1),"simple","{step}")'
    dates = f"out_{frequency}[Date]"
    rate = f'VLOOKUP({dates}-{days_into.format(dates)},TABLE_SORT(in_market,1,"min"),{rate_column},TRUE)'
    market = {
        "Date": f"TABLE_VALUES({index},1)",
        "Equities": f"TABLE_VALUES({index},2)",
        "Risk-free": f"{rate}/{per_year}",
    }
    return Sheet(
        frequency.capitalize(),
        f"{frequency.capitalize()} returns",
        [
            Columns(
                frequency, "The market", market, formats={"Equities": PERCENT, "Risk-free": "0.000%"}, needs=["market"]
            ),
            Result(
                f"{frequency}_returns",
                "The funds",
                f'PRICE_RETURNS(in_prices,"simple","{step}")',
                "both",
                formats={"*": PERCENT},
            ),
        ],
        note=f"The risk-free return is the annual rate last quoted in the {step} before, over {per_year}.",
    )


def estimates(name: str, title: str, frequency: str, measure: str, methods: dict[str, str], code: str) -> Columns:
    """A measure by several methods, each followed by its p-values."""
    columns = dict(FUND)
    for heading, method in methods.items():
        fit, p_values = regression(frequency, method), f"out_{name}_{frequency}[{heading} p-value]"
        columns[heading] = f'TABLE_VALUES({fit},"{measure}")'
        columns[f"{heading} p-value"] = f'TABLE_VALUES({fit},"{measure} p-value")'
        if measure == "Timing":
            columns[f"{heading} Holm p-value"] = f"TABLE_VALUES(P_ADJUST({p_values}),1)"
        if measure == "Beta":
            columns["Beta = 1 p-value"] = f'TABLE_VALUES({fit},"Beta = 1 p-value")'
    return Columns(
        f"{name}_{frequency}",
        f"{title}, {frequency}",
        columns,
        formats={"*p-value": P_VALUE, "*": code},
        shades=[Highlight("AND(ISNUMBER(@),@<in_alpha)", "bold", ["*p-value"])],
    )


def significant(frequency: str, heading: str, sign: str) -> str:
    block = f"out_{'timing' if heading in ('Delta', 'Gamma') else 'selectivity'}_{frequency}"
    return f"=SUMPRODUCT(IFERROR(({block}[{heading} p-value]<in_alpha)*({block}[{heading}]{sign}0),0))"


def counts(name: str, headings: tuple[str, str]) -> Cells:
    rows = [
        [f"{heading}, {frequency}", *(significant(frequency, heading, sign) for sign in "><")]
        for frequency in FREQUENCIES
        for heading in headings
    ]
    return Cells(name, "Funds with a significant estimate", [["Measure", "Positive", "Negative"], *rows])


def fitted(method: str, heading: str) -> str:
    return f'TABLE_VALUES(TABLE_SORT({regression("monthly", method, "fitted", "in_fund")},"Market","min"),"{heading}")'


DATA = [
    Sheet(
        "Prices",
        "The funds' unit prices",
        [
            Options(
                "Options",
                [
                    Option("equity_weight", "Equities in the benchmark", 0.8, format="0%"),
                    Option("errors", "Standard errors", "classical", choices=("classical", "hc3", "hac")),
                    Option("alpha", "Significance level", 0.05),
                ],
            ),
            Input("prices", "Daily prices", "standin-prices.csv", "both"),
        ],
        note="Dates, then a column per fund. The example is simulated: Balanced A times the market well, Balanced B "
        "badly, and the rest not at all.",
    ),
    Sheet(
        "Market",
        "The index, the interest rates and the kinds of fund",
        [
            Input("funds", "Each fund's kind", "standin-funds.csv", goes_with="prices", note="It may be left empty."),
            Input(
                "market",
                "Equity index, and annual rates as fractions",
                "standin-market.csv",
                goes_with="prices",
                note="Date, the index, the monthly rate and the weekly one.",
            ),
        ],
        note="The same trading days as the prices. The example is simulated.",
    ),
]

RETURNS = [
    returns_sheet("monthly", "month", 12, 3, "DAY({0})"),
    returns_sheet("weekly", "week", 52, 4, "WEEKDAY({0},2)"),
    Sheet(
        "Benchmark",
        "The passive strategy",
        [
            Cells(
                "blend",
                "Its weights",
                [["Name", "Equities", "Risk-free"], ["Benchmark", "=in_equity_weight", "=1-in_equity_weight"]],
                formats={"*": "0%"},
            ),
            Chart("Figure 1. The benchmark", "line", ["out_levels[Benchmark]"], "Date", "Level, from 100"),
            Result("levels", "Its weekly level", benchmark("weekly", "levels"), "rows"),
        ],
    ),
]

RESULTS = [
    Sheet(
        "Timing",
        "Do the managers time the market?",
        [
            counts("timing_counts", ("Delta", "Gamma")),
            *(
                estimates("timing", "Tables 2 and 3. Timing", each, "Timing", {"Delta": "tm", "Gamma": "hm"}, DECIMAL_4)
                for each in FREQUENCIES
            ),
        ],
        note="Delta is Treynor and Mazuy's coefficient, gamma Henriksson and Merton's; positive is skill. Significant "
        "p-values are bold, and Holm's allow for the number of funds tested.",
        needs=["market"],
    ),
    Sheet(
        "Selectivity",
        "Do they pick securities well?",
        [
            counts("selectivity_counts", ("TM", "HM")),
            *(
                estimates(
                    "selectivity",
                    "Tables 4 and 5. Selectivity",
                    each,
                    "Selectivity",
                    {"TM": "tm", "HM": "hm"},
                    "0.000%",
                )
                for each in FREQUENCIES
            ),
        ],
        note="The return per period that market exposure and timing do not explain. Significant p-values are bold.",
        needs=["market"],
    ),
    Sheet(
        "Beta",
        "How closely do they follow the benchmark?",
        [
            Chart(
                "Beta",
                "bar",
                [Series(f"out_beta_{each}[Beta]", name=each.capitalize()) for each in FREQUENCIES],
                "Fund",
                "Beta against the benchmark",
            ),
            *(
                estimates("beta", "Tables 6 and 7. Beta", each, "Beta", {"Beta": "index"}, DECIMAL_4)
                for each in FREQUENCIES
            ),
        ],
        note="On raw returns. A passive fund has a beta of 1. Significant p-values are bold.",
        needs=["market"],
    ),
    Sheet(
        "One fund",
        "One fund against the benchmark",
        [
            Options(
                "Options",
                [
                    Option(
                        "fund",
                        "Fund",
                        "Balanced A",
                        choices="in_prices[#headings]",
                        note="Blank: the first",
                        blank_means="1",
                        goes_with="prices",
                    )
                ],
            ),
            Chart(
                "Monthly returns above the risk-free one",
                "scatter",
                [
                    "out_curves[Fund]",
                    Series("out_curves[Treynor-Mazuy]", look="line"),
                    Series("out_curves[Henriksson-Merton]", look="dashed"),
                ],
                "Benchmark",
                "Fund",
            ),
            Columns(
                "curves",
                "The points and both fits",
                {
                    "Benchmark": fitted("tm", "Market"),
                    "Fund": fitted("tm", "Actual"),
                    "Treynor-Mazuy": fitted("tm", "Fitted"),
                    "Henriksson-Merton": fitted("hm", "Fitted"),
                },
                formats={"*": PERCENT},
            ),
        ],
        note="A curve that bends upwards shows timing skill.",
    ),
]

STUDY = Study(
    title="Market timing and selectivity of funds",
    field="performance",
    question="Do fund managers earn their fee by timing the market or by picking securities, or do they just follow a "
    "benchmark?",
    citation='"Comparison analysis of the active and passive investment strategies of open-end pension funds and '
    'open-end balanced mutual funds in the years 2014-2017", SGGW Warsaw.',
    data="The paper does not print its prices. The funds, the index and the rates are simulated here for the paper's "
    "three years. The Paper sheet uses the paper's own tables.",
    errata=[
        "Table 3: the monthly gamma of Nationale repeats its weekly one, and its monthly HM in Table 5 does not fit "
        "the other funds' pattern. The right values cannot be recovered.",
        "The text gives KBC positive timing at both frequencies; in Table 3 its monthly estimates are negative.",
    ],
    sheets=[*DATA, *RETURNS, *RESULTS],
    paper=PAPER,
    checks=[
        Check(
            "The rates look like fractions: none is above 1.",
            "MAX(52*out_weekly[Risk-free],12*out_monthly[Risk-free])<=1",
        ),
        Check(
            "The funds have a price in every week, so each weekly return spans one.",
            "NOT(out_weekly_returns[#has gap])",
        ),
        *(
            Check(
                f"The market has a return for each of the funds' {frequency} dates.",
                f'ISERROR(SEARCH("benchmark lacks",INDEX({regression(frequency, "index")},1,1)))',
            )
            for frequency in FREQUENCIES
        ),
    ],
)
