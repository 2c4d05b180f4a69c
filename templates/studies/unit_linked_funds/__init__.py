from quantsheet.templates.kit import (
    AMOUNT,
    P_VALUE,
    PERCENT,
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
from quantsheet.templates.studies.unit_linked_funds.paper import PAPER

COMPONENTS = ["Equities", "Small caps", "Bonds", "Deposits"]
FUNDS = "TRANSPOSE(in_returns[#headings])"
GROUPS = f"TABLE_VALUES(in_funds,2,{FUNDS})"
HAS_GROUPS = "COUNTA(in_funds)>0"
HAS_BENCHMARKS = f"AND({HAS_GROUPS},COUNTA(in_market)>0,COUNTA(in_weights)>0)"
FUND = {"Fund": FUNDS, "Group": f'IF({HAS_GROUPS},{GROUPS},"")'}
# The looked-up weights come without a header, so they are first put in the order of the market's columns.
OWN_BENCHMARKS = f"BLEND_BENCHMARK(in_market,TABLE_VALUES(TABLE_COLUMNS(in_weights,in_market[#headings]),,{GROUPS}))"
FINE_PERCENT = "0.000%"


def if_benchmarks(formula: str) -> str:
    return f'IF({HAS_BENCHMARKS},{formula},"")'


def ratios(view: str, returns: str, benchmark: str = "") -> str:
    return f'FUND_RATIOS({returns},{benchmark},in_rf,in_target,in_periods_per_year,,,in_ddof,"{view}")'


def taken(*headings: str) -> dict[str, str]:
    return {heading: f"out_all[{heading}]" for heading in headings}


def p_range(transform: str) -> list[str]:
    p_values = f'TABLE_VALUES(NORMALITY_TEST(in_returns,"shapiro_wilk","{transform}"),"p-value")'
    return [f"=MIN({p_values})", f"=MAX({p_values})"]


def composite(family: str, criteria: str, directions: str) -> dict[str, str]:
    scored = f'HELLWIG(TABLE_COLUMNS(out_all,"{criteria}"),"{directions}",,"zscore","anti")'
    ranks, groups = f"out_ranking[{family} rank]", "out_ranking[Group]"
    rivals_ahead = f"({groups}=TRANSPOSE({groups}))*({ranks}>TRANSPOSE({ranks}))"
    return {
        f"{family} score": f'TABLE_VALUES({scored},"Score")',
        f"{family} rank": f'TABLE_VALUES({scored},"Rank")',
        f"{family} rank in group": f'IF({HAS_GROUPS},1+MMULT({rivals_ahead},SIGN({ranks})),"")',
    }


def benchmark_sortino() -> str:
    """With the funds in the benchmarks' place, each benchmark is measured over its own fund's dates alone."""
    return f'TABLE_VALUES({ratios("downside", OWN_BENCHMARKS, "in_returns")},"Sortino")'


def against_mean(risk: str) -> Chart:
    points = Series("out_risk[Mean]", f"out_risk[{risk}]", labels="out_risk[Group]")
    return Chart(f"Figure 1. Return against {risk.lower()}", "scatter", [points], risk, "Mean return")


CLASSICAL = composite("Classical", "Sharpe,Sharpe alpha,Treynor,Jensen,Mean", "max")
ALTERNATIVE = composite("Alternative", "Sortino,UPR,Omega,Mean,Downside deviation", "max,max,max,max,min")

DATA = [
    Sheet(
        "Returns",
        "The funds' returns",
        [
            Options(
                "Options",
                [
                    Option("target", "Target return per period", 0),
                    Option("ddof", "Subtracted from the periods", 1, choices=(0, 1)),
                    Option("periods_per_year", "Periods to annualise by", 1),
                ],
            ),
            Input("returns", "Simple returns, as fractions", "standin-returns.csv", "both"),
        ],
        note="Dates, then a column per fund; blank where a fund did not exist. The example is simulated.",
    ),
    Sheet(
        "Market",
        "What the benchmarks are made of",
        [
            Input("rf", "Risk-free return", "standin-market.csv", columns=["Date", "Risk-free"], goes_with="returns"),
            Input(
                "market",
                "Returns of the components",
                "standin-market.csv",
                "both",
                columns=["Date", *COMPONENTS],
                goes_with="returns",
            ),
        ],
        note="Returns per period, matched to the funds' by date. Enter an annual rate divided by the periods in a "
        "year. The example is simulated.",
    ),
    Sheet(
        "Groups",
        "Risk classes and their benchmarks",
        [
            Input("funds", "Each fund's group", "standin-funds.csv", goes_with="returns"),
            Input(
                "weights",
                "Weights of each group's benchmark",
                "standin-benchmark-weights.csv",
                "both",
                goes_with="returns",
            ),
        ],
        note="The weights need a column for each component on the Market sheet, under the same heading. Without "
        "groups, weights and market, only the measures that need no benchmark are given.",
    ),
]

RESULTS = [
    Sheet(
        "Benchmarks",
        "The groups' benchmarks",
        [
            Result(
                "benchmark_ratios",
                "Table 5. Their downside ratios",
                f'TABLE_COLUMNS({ratios("downside", "out_benchmarks")},"Sortino,UPR,Omega")',
                "rows",
                formats={"*": "0.000"},
            ),
            Result(
                "benchmarks",
                "Their returns",
                "BLEND_BENCHMARK(in_market,in_weights)",
                "both",
                formats={"*": PERCENT},
            ),
        ],
        note="Over all the dates on the Market sheet.",
        needs=["market", "weights"],
    ),
    Sheet(
        "Risk",
        "Return and risk",
        [
            Cells(
                "normality",
                "Table 2. Shapiro-Wilk p-values over the funds",
                [
                    ["Distribution", "Least", "Greatest"],
                    ["Normal", *p_range("none")],
                    ["Log-normal", *p_range("log_return")],
                ],
                formats={"*": "0.00E+00"},
            ),
            against_mean("Standard deviation"),
            against_mean("Downside deviation"),
            Columns(
                "risk",
                "Table 3. Risk",
                FUND | taken("n", "Mean", "Standard deviation", "Beta", "Downside deviation"),
                formats={"Mean": FINE_PERCENT, "*deviation": PERCENT},
            ),
        ],
    ),
    Sheet(
        "Ratios",
        "Classical and downside ratios",
        [
            Columns(
                "classical",
                "Table 4. Classical ratios",
                FUND
                | taken("Sharpe", "Sharpe alpha", "Treynor", "Jensen")
                | {
                    "Jensen p-value": if_benchmarks(
                        f'TABLE_VALUES(MARKET_TIMING(in_returns,{OWN_BENCHMARKS},in_rf,"capm"),"Alpha p-value")'
                    )
                },
                formats={"Sharpe": "0.000", "*p-value": P_VALUE, "*": FINE_PERCENT},
                shades=[ColourScale(0, ["Sharpe alpha", "Jensen"])],
            ),
            Columns(
                "downside",
                "Table 5. Downside ratios",
                FUND
                | taken("Sortino", "UPR", "Omega")
                | {
                    "Benchmark's Sortino": if_benchmarks(benchmark_sortino()),
                    "Beats it": if_benchmarks('IF(out_all[Sortino]>out_downside[Benchmark\'s Sortino],"yes","no")'),
                },
                formats={"*": "0.000"},
                shades=[Highlight('@="yes"')],
            ),
        ],
        note="Each fund is measured against its own group's benchmark, over the dates that they share.",
    ),
    Sheet(
        "Ranking",
        "Two composite rankings",
        [
            Cells(
                "agreement",
                "How far they agree",
                [
                    ["Statistic", "Value"],
                    [
                        "Spearman's rho",
                        '=INDEX(RANK_AGREEMENT(TABLE_COLUMNS(out_ranking,"Classical score,Alternative score"),'
                        '"show=matrix"),2,3)',
                    ],
                ],
                when=When(HAS_BENCHMARKS, "Off: the classical score needs the market, the groups and the weights."),
            ),
            Chart(
                "One rank against the other",
                "scatter",
                [Series("out_ranking[Alternative rank]", "out_ranking[Classical rank]", labels="out_ranking[Fund]")],
                "Classical rank",
                "Alternative rank",
            ),
            Columns(
                "ranking",
                "Table 6. Scores and ranks",
                FUND | {heading: if_benchmarks(formula) for heading, formula in CLASSICAL.items()} | ALTERNATIVE,
                formats={"*score": "0.000"},
                shades=[Highlight("@=1", columns=["*rank*"])],
            ),
        ],
        note="Each score joins its family's ratios and the mean return. Downside deviation counts as a cost.",
    ),
    Sheet(
        "All ratios",
        "Every measure of every fund",
        [
            Result(
                "all",
                "The measures behind Tables 3 to 6",
                ratios("summary", "in_returns", if_benchmarks(OWN_BENCHMARKS)),
                "rows",
            )
        ],
    ),
    Sheet(
        "Payout",
        "What a policy with a guarantee pays",
        [
            Options(
                "The policy",
                [
                    Option("fund_value", "Value of the units", 9500, format=AMOUNT),
                    Option("guarantee", "Guaranteed sum", 10000, format=AMOUNT),
                ],
            ),
            Cells("payout", "Formula 1", [["Amount", "Value"], ["Payout", "=MAX(in_fund_value,in_guarantee)"]]),
        ],
    ),
]

STUDY = Study(
    title="Performance and risk of unit-linked funds",
    field="performance",
    question="Which funds of a unit-linked policy pay for their risk, and do classical and downside ratios pick the "
    "same ones?",
    citation='Magdalena Homa, "Efektywność a ryzyko finansowe ubezpieczeniowych funduszy kapitałowych".',
    data="The paper does not print its returns. The funds and the market are simulated here: 290 weeks of 18 funds in "
    "the paper's six groups. The Paper sheet uses the paper's own tables.",
    errata=[
        "Table 3: in nine funds the downside deviation is about a seventh of the mean shortfall, which it cannot be "
        "below. That of Quercus lev exceeds its standard deviation, which a positive mean rules out.",
        "Table 5: the Sortino ratios of the two funds with a negative mean return have lost their sign.",
    ],
    sheets=[*DATA, *RESULTS],
    paper=PAPER,
    checks=[
        Check("The returns look like fractions: none is below -1.", "MIN(in_returns)>=-1"),
        Check(
            "The market covers every date of the funds.",
            'ISERROR(SEARCH("benchmark lacks",IF(ROWS(out_all),notes_all)))',
        ),
        Check("So does the risk-free return.", 'ISERROR(SEARCH("rf lacks",IF(ROWS(out_all),notes_all)))'),
    ],
)
