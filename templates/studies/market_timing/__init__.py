from quantsheet.templates.kit import (
    DATE,
    DECIMAL_2,
    P_VALUE,
    PERCENT,
    WHOLE,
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
    When,
)
from quantsheet.templates.kit.phrases import count_where
from quantsheet.templates.studies.market_timing.paper import FREQUENCIES, PAPER
from quantsheet.templates.studies.market_timing.summary import FACTS, SUMMARY, TIMING_CHART, significant

METHODS = {"tm": "Treynor and Mazuy's model", "hm": "Henriksson and Merton's model", "index": "The index model"}
ADJUSTED = [(measure, method) for measure in ("Timing", "Selectivity") for method in ("tm", "hm")]
HAS_MARKET = When("COLUMNS(in_market)>=3", "Off: the input market needs dates, an index and a rate.")
HAS_WEEKS = When(
    f"AND({HAS_MARKET.condition},ROWS(out_weekly_returns)>2*ROWS(out_monthly_returns))",
    "Off: weekly returns need daily or weekly prices, and the input market.",
)


def regression(frequency: str, method: str, view: str = "summary", returns: str = "") -> str:
    market = f"out_{frequency}_benchmark,out_{frequency}_rf"
    return f'MARKET_TIMING({returns or f"out_{frequency}_returns"},{market},"{method}",in_errors,in_alpha,"{view}")'


def benchmark(frequency: str, view: str) -> str:
    return f'BLEND_BENCHMARK(out_{frequency},out_blend,100,"{view}")'


def returns_sheet(frequency: str, step: str, per_year: int, rate_column: int, days_into: str, when: When) -> Sheet:
    """`days_into` is the formula for how many days of its period a date `{0}` has used."""
    index = f'PRICE_RETURNS(INDEX(in_market,1,1):INDEX(in_market,ROWS(in_market),2),"simple","{step}")'
    dates = f"out_{frequency}[Date]"
    rate = f"VLOOKUP({dates}-{days_into.format(dates)},out_rates,MIN({rate_column},COLUMNS(in_market)),TRUE)"
    market = {
        "Date": f"out_{frequency}_index[#labels]",
        "Equities": f"out_{frequency}_index[2]",
        "Risk-free": f"{rate}/{per_year}",
    }
    formats = {"Date": DATE, "Risk-free": "0.000%", "*": PERCENT}
    return Sheet(
        frequency.capitalize(),
        f"{frequency.capitalize()} returns, and the fits to them",
        [
            Result(f"{frequency}_index", "The index", index, "rows", formats=formats, when=when, quiet=True),
            Columns(frequency, "The market", market, formats=formats),
            Columns(
                f"{frequency}_rf",
                "The risk-free return",
                {"Date": dates, "Risk-free": f"out_{frequency}[Risk-free]"},
                formats=formats,
            ),
            Result(
                f"{frequency}_benchmark",
                "The benchmark",
                benchmark(frequency, "returns"),
                "rows",
                formats=formats,
                quiet=True,
            ),
            *(
                Result(
                    f"{method}_{frequency}",
                    f"{title}, {frequency}",
                    regression(frequency, method),
                    "rows",
                    quiet=(method, frequency) != ("tm", "monthly"),
                )
                for method, title in METHODS.items()
            ),
            *(
                # A fund that has no fit counts as p = 1, which keeps the rows in step.
                Result(
                    f"holm_{measure.lower()}_{method}_{frequency}",
                    f"{measure} by {method.upper()}",
                    f"P_ADJUST(IFERROR(out_{method}_{frequency}[{measure} p-value],1))",
                    "rows",
                    quiet=True,
                )
                for measure, method in [*ADJUSTED, *[("Alpha", "tm")] * (frequency == "monthly")]
            ),
            Result(
                f"{frequency}_returns",
                f"The funds' {frequency} returns",
                f'PRICE_RETURNS(in_prices,"simple","{step}")',
                "both",
                formats=formats,
                quiet=frequency == "weekly",
            ),
        ],
        note=f"The risk-free return is the annual rate last quoted in the {step} before, over {per_year}.",
        workings=True,
    )


def estimates(name: str, title: str, frequency: str, measure: str, methods: dict[str, str], code: str) -> Columns:
    """A measure by several methods, each followed by its p-values."""
    columns = {"Fund": f"out_tm_{frequency}[#labels]", "Kind": "out_kinds[Kind]"}
    for heading, method in methods.items():
        fit = f"out_{method}_{frequency}"
        columns[heading] = f"{fit}[{measure}]"
        columns[f"{heading} p-value"] = f"{fit}[{measure} p-value]"
        if measure == "Beta":
            columns |= {each: f"{fit}[{each}]" for each in ("Beta = 1 p-value", "R²", "n")}
        else:
            columns[f"{heading} Holm p-value"] = (
                f'IF(ISNUMBER({fit}[{measure} p-value]),out_holm_{measure.lower()}_{method}_{frequency}[1],"")'
            )
    return Columns(
        f"{name}_{frequency}",
        f"{title}, {frequency}",
        columns,
        formats={"*p-value": P_VALUE, "n": WHOLE, "*": code},
        shades=[Highlight("AND(ISNUMBER(@),@<in_alpha)", "bold", ["*p-value"])],
    )


def counts(name: str, headings: tuple[str, str]) -> Cells:
    rows = [
        [
            f"{heading}, {frequency}",
            *(
                "=" + count_where(significant(f"out_{name}_{frequency}", heading, sign, p_value))
                for p_value in ("p-value", "Holm p-value")
                for sign in "><"
            ),
        ]
        for frequency in FREQUENCIES
        for heading in headings
    ]
    header = ["Measure", "Positive", "Negative", "Positive, by Holm", "Negative, by Holm"]
    return Cells(f"{name}_counts", "Funds with an estimate that is significant at {alpha:%}", [header, *rows])


DATA = [
    Sheet(
        "Prices",
        "The funds' unit prices",
        [
            Options(
                "Options",
                [
                    Option("equity_weight", "Equities in the benchmark", 0.8, format="0%", assumed=True),
                    Option("errors", "Standard errors", "classical", choices=("classical", "hc3", "hac")),
                    Option("alpha", "Significance level", 0.05),
                ],
            ),
            Input("prices", "Unit prices", "standin-prices.csv", "both"),
        ],
        note="Dates, then a column per fund: daily, weekly or monthly.{example_prices: The example is simulated; "
        "Balanced A times the market well, Balanced B badly, and the rest not at all.|}",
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
                note="Date, the index, the monthly rate and, if it differs, the weekly one.",
                least_columns=3,
            ),
        ],
        note="The same trading days as the prices.{example_market: The example is simulated.|}",
    ),
]

RETURNS = [
    returns_sheet("monthly", "month", 12, 3, "DAY({0})", HAS_MARKET),
    returns_sheet("weekly", "week", 52, 4, "WEEKDAY({0},2)", HAS_WEEKS),
    Sheet(
        "Benchmark",
        "The passive strategy",
        [
            Cells(
                "blend",
                "Its weights",
                [["Name", "Equities", "Risk-free"], ["Benchmark", "=in_equity_weight", "=1-in_equity_weight"]],
                formats={"*": "0%"},
                reported=False,
            ),
            Chart("Figure 1. The benchmark", "line", ["out_levels[Benchmark]"], "Date", "Level, from 100"),
            Result("levels", "Its monthly level", benchmark("monthly", "levels"), "rows", quiet=True, reported=False),
        ],
    ),
]

RESULTS = [
    Sheet(
        "Timing",
        "Do the managers time the market?",
        [
            counts("timing", ("Delta", "Gamma")),
            TIMING_CHART,
            *(
                estimates("timing", "Tables 2 and 3. Timing", each, "Timing", {"Delta": "tm", "Gamma": "hm"}, "0.000")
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
            counts("selectivity", ("TM", "HM")),
            estimates("alpha", "Alpha in Treynor and Mazuy's model", "monthly", "Alpha", {"Alpha": "tm"}, "0.000%"),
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
        note="Alpha is the return per period that market exposure and timing do not explain. HM is that alpha in "
        "Henriksson and Merton's model; TM, Treynor and Mazuy's measure, adds the gain from timing to theirs. "
        "Significant p-values are bold.",
        needs=["market"],
    ),
    Sheet(
        "Beta",
        "How closely do they follow the benchmark?",
        [
            Chart(
                "Beta of each fund",
                "bar",
                [Series(f"out_beta_{each}[Beta]", name=each.capitalize()) for each in FREQUENCIES],
                "Fund",
                "Beta against the benchmark",
            ),
            *(
                estimates("beta", "Tables 6 and 7. Beta", each, "Beta", {"Beta": "index"}, DECIMAL_2)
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
                        blank_means="INDEX(in_prices,1,2)",
                        goes_with="prices",
                    )
                ],
            ),
            Chart(
                "{fund:label}: monthly returns above the risk-free one",
                "scatter",
                [
                    Series("out_curves[Fund]", name="{fund:label}"),
                    Series("out_curves[Treynor-Mazuy]", look="line"),
                    Series("out_curves[Henriksson-Merton]", look="dashed"),
                ],
                "Benchmark",
                "{fund:label}",
            ),
            Columns(
                "curves",
                "The points and both fits",
                {
                    "Benchmark": "out_fitted_tm[Market]",
                    "Fund": "out_fitted_tm[Actual]",
                    "Treynor-Mazuy": "out_fitted_tm[Fitted]",
                    "Henriksson-Merton": "out_fitted_hm[Fitted]",
                },
                formats={"*": PERCENT},
                reported=False,
            ),
        ],
        note="A curve that bends upwards shows timing skill.",
    ),
]

FUNDS = "TRANSPOSE(out_monthly_returns[#headings])"
ONE_FUND = "TABLE_COLUMNS(out_monthly_returns,in_fund)"
WORKINGS = Sheet(
    "Workings",
    "Rates, kinds and the charts' data",
    [
        Result("rates", "The market by date", 'TABLE_SORT(in_market,1,"min")', "rows", when=HAS_MARKET),
        Columns(
            "kinds", "Kinds", {"Fund": FUNDS, "Kind": f'IFERROR(TABLE_VALUES(in_funds,2,{FUNDS}),"")&LEFT({FUNDS},0)'}
        ),
        Result("ranked", "The funds by timing", 'TABLE_SORT(out_timing_monthly,"Delta","max",10)', "rows"),
        *(
            Result(
                f"fitted_{method}",
                f"One fund by {METHODS[method]}",
                f'TABLE_SORT({regression("monthly", method, "fitted", ONE_FUND)},"Market","min")',
                "rows",
                quiet=True,
            )
            for method in ("tm", "hm")
        ),
    ],
)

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
    sheets=[*DATA, *RESULTS, *RETURNS, WORKINGS],
    paper=PAPER,
    checks=[
        Check(
            "The market's index and rate are given.",
            HAS_MARKET.condition,
            "There is no benchmark; fill the input market with dates, an equity index and a yearly interest rate.",
        ),
        *(
            check
            for each, step, per_year in (("monthly", "month", 12), ("weekly", "week", 52))
            for check in (
                Check(
                    f"The rates for {step}s look like fractions: none is above 1.",
                    f"{per_year}*MAX(out_{each}[Risk-free])<=1",
                    "The rates seem to be in per cent, or start later than the index; give yearly fractions, such as "
                    "0.05, in the input market.",
                ),
                Check(
                    f"The funds and the index have a price in every {step}.",
                    f"NOT(OR(out_{each}_returns[#has gap],out_{each}_index[#has gap]))",
                    f"Some {step}s have no price, so some {each} returns span longer; fill the gaps in the inputs "
                    "prices and market.",
                ),
                Check(
                    f"The market covers the funds' {each} returns.",
                    f"ROWS(out_{each})>=ROWS(out_{each}_returns)",
                    f"The market has fewer {step}s than the funds, and the others are left out; extend the input "
                    "market.",
                ),
            )
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="The benchmark holds {equity_weight:%} in the equity index and the rest at the risk-free rate. Each fund's "
    "return above that rate is regressed on the benchmark's and on a timing term: its square in Treynor and Mazuy's "
    "model, and its positive part in Henriksson and Merton's. A positive coefficient means more exposure when the "
    "market rises. Beta and R² come from a regression of raw returns. The standard errors are {errors}, and Holm's "
    "method adjusts the p-values for the number of funds.",
    synonyms=["manager skill", "alpha", "Treynor-Mazuy", "Henriksson-Merton", "active or passive", "wyczucie rynku"],
)
