from quantsheet.templates.kit import (
    AMOUNT,
    P_VALUE,
    PERCENT,
    Cells,
    Chart,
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
from quantsheet.templates.kit.phrases import largest, smallest
from quantsheet.templates.studies.fund_blocks import (
    COMMON_PERIOD,
    FRACTIONS,
    GROWTH_CHARTS,
    GROWTH_WORKINGS,
    MISSING,
    covered,
    fund_option,
    history_sheet,
)
from quantsheet.templates.studies.unit_linked_funds.paper import PAPER
from quantsheet.templates.studies.unit_linked_funds.summary import FACTS, LEADER, SUMMARY, against_mean

COMPONENTS = ["Equities", "Small caps", "Bonds", "Deposits"]
FUNDS = "TRANSPOSE(out_history[#headings])"
HAS_GROUPS = "COUNTA(in_funds)>0"
HAS_BENCHMARKS = f"AND({HAS_GROUPS},COUNTA(in_market)>0,COUNTA(in_weights)>0)"
WITH_BENCHMARKS = When(HAS_BENCHMARKS, "Off: this needs the market, the groups and the weights.")
FUND = {"Fund": "out_members[Fund]", "Group": f'IF({HAS_GROUPS},out_members[Group],"")'}
# The looked-up weights come without a header, so they are first put in the order of the market's columns.
OWN_BENCHMARKS = (
    "BLEND_BENCHMARK(in_market,TABLE_VALUES(TABLE_COLUMNS(in_weights,in_market[#headings]),,out_members[Group]))"
)
COMPARED = 'IF(in_common_period="yes",out_history,in_returns)'
FINE_PERCENT = "0.000%"


def if_benchmarks(formula: str) -> str:
    return f'IF({HAS_BENCHMARKS},{formula},"")'


def ratios(view: str, returns: str, benchmark: str = "", missing: str = '"each"') -> str:
    options = f'in_rf,in_target,in_periods_per_year,,,in_ddof,"{view}","returns",{missing}'
    return f"FUND_RATIOS({returns},{benchmark},{options})"


def taken(*headings: str) -> dict[str, str]:
    return {heading: f"out_all[{heading}]" for heading in headings}


def p_range(result: str) -> list[str]:
    return [f"={extreme(f'{result}[p-value]')}" for extreme in (smallest, largest)]


def scores(criteria: str, directions: str) -> str:
    return f'HELLWIG(TABLE_COLUMNS(out_all,"{criteria}"),"{directions}",,"zscore","anti")'


def composite(family: str) -> dict[str, str]:
    scored, groups = f"out_{family.lower()}_scores", "out_members[Group]"
    rivals_ahead = f"({groups}=TRANSPOSE({groups}))*({scored}[Rank]>TRANSPOSE({scored}[Rank]))"
    return {
        f"{family} score": f"{scored}[Score]",
        f"{family} rank": f"{scored}[Rank]",
        f"{family} rank in group": f'IF({HAS_GROUPS},1+MMULT({rivals_ahead},SIGN({scored}[Rank])),"")',
    }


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
                    COMMON_PERIOD,
                ],
            ),
            Input("returns", "Simple returns, as fractions", "standin-returns.csv", "both"),
        ],
        note="Dates, then a column per fund; blank where a fund did not exist.{example_returns: The example is "
        "simulated.|}",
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
        "year.{example_market: The example is simulated.|}",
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
                headings={"Fund": "Group"},
                formats={"*": "0.000"},
                quiet=True,
            ),
            Result(
                "benchmarks",
                "Their returns",
                "BLEND_BENCHMARK(in_market,in_weights)",
                "both",
                formats={"*": PERCENT},
                reported=False,
            ),
        ],
        note="Over all the market's dates. Sortino's ratio is {basis}; UPR is the upside potential ratio.",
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
                    ["Normal", *p_range("out_normal")],
                    ["Log-normal", *p_range("out_log_normal")],
                ],
                formats={"*": P_VALUE},
            ),
            against_mean("Standard deviation"),
            against_mean("Downside deviation"),
            Columns(
                "risk",
                "Table 3. Risk {basis}",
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
                "Table 4. Classical ratios {basis}",
                FUND
                | taken("Sharpe", "Sharpe alpha", "Treynor", "Jensen")
                | {"Jensen p-value": "out_timing[Alpha p-value]"},
                formats={"Sharpe": "0.000", "*p-value": P_VALUE, "*": FINE_PERCENT},
                shades=[ColourScale(0, ["Sharpe alpha", "Jensen"])],
            ),
            Columns(
                "downside",
                "Table 5. Downside ratios",
                FUND
                | taken("Sortino", "UPR", "Omega")
                | {
                    "Benchmark's Sortino": "out_own_ratios[Sortino]",
                    "Beats it": 'IFERROR(IF(out_all[Sortino]>out_own_ratios[Sortino],"yes","no"),"")',
                },
                formats={"*": "0.000"},
                shades=[Highlight('@="yes"')],
            ),
        ],
        note="A fund with a benchmark, that of its group, is measured over the dates that they share.",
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
                    ["Spearman's rho", "=INDEX(out_pairs[Spearman],1)"],
                    ["p-value", "=INDEX(out_pairs[Spearman p-value],1)"],
                ],
                formats={"p-value": P_VALUE, "Spearman*": "0.00"},
                when=WITH_BENCHMARKS,
            ),
            Chart(
                "One rank against the other",
                "scatter",
                [Series("out_both_ranks[Alternative]", "out_both_ranks[Classical]", labels="out_both_ranks[Fund]")],
                "Classical rank",
                "Alternative rank",
            ),
            Columns(
                "ranking",
                "Table 6. Scores and ranks",
                FUND | composite("Classical") | composite("Alternative"),
                formats={"*score": "0.000"},
                shades=[Highlight("@=1", columns=["*rank*"])],
            ),
        ],
        note="The classical score joins the classical ratios and the mean return. The alternative one joins the "
        "downside "
        "ratios, the mean return and, as a cost, the downside deviation.",
    ),
    Sheet("One fund", "One fund against the average", [fund_option(LEADER), *GROWTH_CHARTS]),
    Sheet(
        "All ratios",
        "Every measure of every fund",
        [
            Result(
                "all",
                "The measures behind Tables 3 to 6",
                ratios("summary", "in_returns", if_benchmarks("out_own_benchmarks"), MISSING),
                "rows",
                formats={"* period": "[>=10000]yyyy-mm-dd;General"},
                reported=False,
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
                    Option("fund_value", "Value of the units", 9500, format=AMOUNT, goes_with="returns", assumed=True),
                    Option("guarantee", "Guaranteed sum", 10000, format=AMOUNT, goes_with="returns", assumed=True),
                ],
            ),
            Cells(
                "payout",
                "The larger of the two",
                [["Amount", "Value"], ["Payout", "=MAX(in_fund_value,in_guarantee)"]],
                when=When("COUNT(in_fund_value,in_guarantee)=2", "Off: give the value of the units and the guarantee."),
            ),
        ],
    ),
]

WORKINGS = Sheet(
    "Workings",
    "The results behind the tables",
    [
        Columns(
            "both_ranks",
            "For the chart",
            {
                "Fund": "out_ranking[Fund]",
                **{each: f"out_ranking[{each} rank]" for each in ("Classical", "Alternative")},
            },
            when=WITH_BENCHMARKS,
        ),
        Columns("members", "Groups", {"Fund": FUNDS, "Group": f'IF({HAS_GROUPS},TABLE_VALUES(in_funds,2,{FUNDS}),"")'}),
        *(
            Result(name, title, formula, "rows", when=when, reported=False, quiet=True)
            for name, title, formula, when in (
                ("normal", "Normality", f'NORMALITY_TEST({COMPARED},"shapiro_wilk","none")', None),
                ("log_normal", "Log-normality", f'NORMALITY_TEST({COMPARED},"shapiro_wilk","log_return")', None),
                ("timing", "Alphas", f'MARKET_TIMING({COMPARED},out_own_benchmarks,in_rf,"capm")', WITH_BENCHMARKS),
                # With the funds in the benchmarks' place, each benchmark is measured over its own fund's dates alone.
                (
                    "own_ratios",
                    "The benchmarks' ratios",
                    ratios("downside", "out_own_benchmarks", COMPARED),
                    WITH_BENCHMARKS,
                ),
                (
                    "classical_scores",
                    "Classical scores",
                    scores("Sharpe,Sharpe alpha,Treynor,Jensen,Mean", "max"),
                    WITH_BENCHMARKS,
                ),
                (
                    "alternative_scores",
                    "Alternative scores",
                    scores("Sortino,UPR,Omega,Mean,Downside deviation", "max,max,max,max,min"),
                    None,
                ),
                (
                    "pairs",
                    "Their agreement",
                    'RANK_AGREEMENT(TABLE_COLUMNS(out_ranking,"Classical score,Alternative score"),"show=pairs")',
                    WITH_BENCHMARKS,
                ),
            )
        ),
        Result(
            "own_benchmarks",
            "Each fund's benchmark",
            f'IF({HAS_BENCHMARKS},{OWN_BENCHMARKS},"None")',
            "both",
            formats={"*": PERCENT},
            quiet=True,
        ),
    ],
)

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
    sheets=[*DATA, *RESULTS, WORKINGS, GROWTH_WORKINGS, history_sheet(MISSING)],
    paper=PAPER,
    checks=[FRACTIONS, covered("out_all")],
    summary=SUMMARY,
    facts=FACTS,
    unit="",
    method="Each fund is measured against its group's benchmark, a blend of the market's components in fixed weights. "
    "The classical ratios of Sharpe, Treynor and Jensen take the standard deviation or beta as risk; the downside ones "
    "count only shortfalls below the target. Each family is joined into one score by Hellwig's method on standardised "
    "values, and the two rankings are compared by Spearman's rho. Normality is tested by Shapiro and Wilk's test.",
    synonyms=["UFK", "insurance funds", "Sharpe", "Treynor", "Jensen's alpha", "risk-adjusted return", "fundusze"],
)
