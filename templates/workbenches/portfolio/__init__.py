from dataclasses import replace

from quantsheet.templates.kit import (
    DECIMAL_2,
    PERCENT,
    Cells,
    Chart,
    Check,
    Columns,
    Input,
    KeyFigure,
    Option,
    Options,
    Result,
    Role,
    Roles,
    Sentence,
    Series,
    Sheet,
    Study,
    Summary,
    When,
)
from quantsheet.templates.kit.phrases import at_largest, first, is_total, largest, smallest
from quantsheet.templates.workbenches import return_blocks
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
)

HAS_WEIGHTS = "ROWS(in_weights)>1"
NAMES = "INDEX(in_weights,2,1):INDEX(in_weights,ROWS(in_weights),1)"
NAMED_IN_WEIGHTS = f'IF({HAS_WEIGHTS},TEXTJOIN(";",TRUE,IF(ISTEXT({NAMES})*(1-{is_total(NAMES)}),{NAMES},"")),"")'

ROLES = Roles(
    [
        PERIOD,
        Role(
            "assets",
            "Assets",
            None,
            count="several",
            note="Blank: those that have a weight, or else all",
            blank_means=NAMED_IN_WEIGHTS,
        ),
        Role("rf", "Risk-free return", "Treasury bills", count="optional", usual_headings=RF_HEADINGS),
    ]
)

ONE_DECIMAL = "0.0%"
HELD = "out_held"
RIVALS = {"min_variance": "Least variance", "max_sharpe": "Highest Sharpe ratio", "risk_parity": "Risk parity"}

CAN_CHOOSE = When(
    f"AND(COLUMNS(out_history)>2,{basis('n')}>=COLUMNS(out_history),{smallest('out_assets[Standard deviation]')}>0)",
    "Off: weights are chosen only for two or more assets that all have risk, and over more periods than assets.",
)
BEATS_RF = When(
    f"{largest('out_frontier[Sharpe]')}>0", "Off: no portfolio within the bounds beats the risk-free return."
)


def ratios(returns: str) -> str:
    return f'FUND_RATIOS({returns},,out_safe,0,{PER_YEAR},"basis=excess")'


def earned(weights: str, view: str = "returns") -> str:
    return f'PORTFOLIO_RETURNS(out_history,{weights},in_rebalance,"{view}")'


def chosen(method: str, view: str = "weights") -> str:
    bounds = "0,1" if method == "risk_parity" else "in_lower,in_upper"
    return f'PORTFOLIO_WEIGHTS(out_history,"{method}",out_safe,{bounds},"{view}")'


def rival(method: str, title: str) -> list[Result]:
    when = BEATS_RF if method == "max_sharpe" else CAN_CHOOSE
    return [
        Result(method, title, chosen(method), "rows", formats={"*": PERCENT}, when=when, reported=False),
        at_constant_weights(method, title),
    ]


def at_constant_weights(name: str, title: str) -> Result:
    figures = ratios(f"PORTFOLIO_RETURNS(out_history,out_{name})")
    return Result(f"{name}_ratios", f"{title}: its ratios", figures, reported=False, quiet=True)


def compared(name: str, label: str) -> list[str]:
    headings = ("Mean", "Standard deviation", "Sharpe", "Maximum drawdown")
    return [label, *(f'=IFERROR({first(f"out_{name}_ratios[{heading}]")},"undefined")' for heading in headings)]


CONTRIBUTIONS = Chart(
    "Weight and share of risk",
    "bar",
    ["out_risk[Weight]", "out_risk[Share of risk]"],
    "Asset",
    "Share of the portfolio",
)

DATA = [
    Sheet(
        "Data",
        "Prices or returns",
        [
            ROLES.options,
            Options("Options", reading_options(ROLES)),
            Input("data", "Prices or returns", "simulated-assets.csv", "both"),
        ],
        note="Dates, then a column per asset, in any order. Only the periods that all the assets share are used.",
    ),
    Sheet(
        "Weights",
        "The portfolio",
        [
            Options(
                "Options",
                [
                    Option("rebalance", "Rebalancing", "each", choices=("each", "month", "quarter", "year", "never")),
                    Option("lower", "Least weight of an asset", 0, format="0%", note="Below 0 allows short sales"),
                    Option("upper", "Largest weight of an asset", 1, format="0%"),
                ],
            ),
            Input("weights", "Weights", "weights.csv", goes_with="data"),
        ],
        note="Under a header, a row per asset: its heading in the data, and its weight or amount. Left empty, the "
        "weights are equal. The bounds apply to the portfolios of least variance and of the highest Sharpe ratio.",
    ),
]

RESULTS = [
    Sheet(
        "Risk",
        "Where the risk and the return come from",
        [
            CONTRIBUTIONS,
            Result(
                "risk",
                "Contributions to risk and return",
                f"PORTFOLIO_RISK(out_history,{HELD},{PER_YEAR},in_level)",
                "rows",
                headings={"Contribution": "Contribution to volatility", "Mean": "Mean return"},
                formats={"Weight": ONE_DECIMAL, "Share*": ONE_DECIMAL, "*": PERCENT},
                note="Per year and at constant weights, from the returns of {n} {step}s. The component VaR is "
                "the normal "
                "one for a {step}, at {level:%}. Marginal risk is the volatility that a further unit of weight adds.",
            ),
        ],
    ),
    Sheet(
        "Frontier",
        "Other portfolios of the same assets",
        [
            Cells(
                "portfolios",
                "Four portfolios",
                [
                    ["Portfolio", "Mean return", "Volatility", "Sharpe ratio", "Maximum drawdown"],
                    compared("held", "As held"),
                    *(compared(method, title) for method, title in RIVALS.items()),
                ],
                formats={"Sharpe ratio": DECIMAL_2, "*": ONE_DECIMAL},
                note="Per year and at constant weights; n = {n}. The last three are chosen with hindsight.",
            ),
            Chart(
                "The efficient frontier",
                "scatter",
                [
                    Series("out_curve[Mean return]", "out_curve[Volatility]", name="Efficient frontier", look="line"),
                    Series(
                        "out_portfolios[Mean return]",
                        "out_portfolios[Volatility]",
                        name="Portfolios",
                        labels="out_portfolios[Portfolio]",
                    ),
                    Series(
                        "out_assets[Mean]", "out_assets[Standard deviation]", name="Assets", labels="out_assets[Fund]"
                    ),
                ],
                "Volatility a year",
                "Mean return a year",
            ),
            Columns(
                "choices",
                "Their weights",
                {
                    "Asset": "out_held[Asset]",
                    "As held": "out_held[Weight]",
                    **{title: f"out_{method}[Weight]" for method, title in RIVALS.items()},
                },
                formats={"*": ONE_DECIMAL},
                note="Risk parity gives every asset the same share of risk, whatever the bounds.",
            ),
            Columns(
                "curve",
                "The efficient frontier",
                {
                    "Volatility": f"out_frontier[Volatility]*SQRT({PER_YEAR})",
                    "Mean return": f"out_frontier[Mean]*{PER_YEAR}",
                },
                formats={"*": ONE_DECIMAL},
                reported=False,
            ),
        ],
        when=CAN_CHOOSE,
    ),
    Sheet(
        "Growth",
        "What the portfolio earned",
        [
            Chart("Growth of 1", "line", ["out_growth[Portfolio]"], "Date", "Value of 1 invested"),
            Result(
                "trailing",
                "Returns to {end:period}",
                f"TABLE_COLUMNS(RETURN_TABLE({earned(HELD)},{basis('Periods a calendar year')}),"
                '"Year to date;1 year;3 years p.a.;5 years p.a.;10 years p.a.;Since start")',
                headings={"Fund": "Series"},
                formats={"*": ONE_DECIMAL},
                note="Compounded, and per year (p.a.) beyond one year. Rebalancing: {rebalancing}, at no cost.",
            ),
            Result("growth", "Growth of 1", earned(HELD, "growth"), "rows", formats={"*": "0.000"}, reported=False),
        ],
    ),
]

WORKINGS = [
    Sheet("Returns used", "The assets' returns", histories(ROLES, "assets"), workings=True),
    Sheet(
        "Workings",
        "The results behind the tables",
        [
            Result(
                "assets",
                "The assets' ratios",
                ratios("out_history"),
                "rows",
                formats={"Mean": ONE_DECIMAL},
                reported=False,
            ),
            Result(
                "given",
                "The weights as given",
                f'PORTFOLIO_RISK(out_history,IF({HAS_WEIGHTS},in_weights,""))',
                "rows",
                reported=False,
            ),
            Columns(
                "held",
                "The weights of all the assets",
                {
                    "Asset": "out_assets[Fund]",
                    "Weight": "MMULT(1*(out_assets[Fund]=TRANSPOSE(out_given[Asset])),out_given[Weight])",
                },
                formats={"*": PERCENT},
                reported=False,
            ),
            at_constant_weights("held", "As held"),
            *(block for method, title in RIVALS.items() for block in rival(method, title)),
            Result(
                "frontier",
                "The frontier, per period",
                chosen("min_variance", "frontier"),
                "both",
                when=CAN_CHOOSE,
                reported=False,
            ),
        ],
    ),
    ROLES.sheet,
]

FACTS = {
    "annualised": f"{return_blocks.years()}>=1",
    "rebalancing": f'IF(in_rebalance="never","none","each "&IF(in_rebalance="each",{basis("Period")},in_rebalance))',
    "earned": first("out_trailing[Since start]"),
    "volatility": "out_risk[Total, Volatility]",
    "undiversified": "SUMPRODUCT(ABS(out_risk[Weight]),out_risk[Volatility])",
    "sharpe": first("out_held_ratios[Sharpe]"),
    "depth": first("out_held_ratios[Maximum drawdown]"),
    "value_at_risk": "out_risk[Total, Component VaR]",
    "riskiest": at_largest("out_risk[Asset]", "out_risk[Share of risk]"),
    "risk_share": largest("out_risk[Share of risk]"),
    "its_weight": at_largest("out_risk[Weight]", "out_risk[Share of risk]"),
    "least_volatility": first("out_min_variance_ratios[Standard deviation]"),
    "best_sharpe": first("out_max_sharpe_ratios[Sharpe]"),
    "best_asset": at_largest("out_max_sharpe[Asset]", "out_max_sharpe[Weight]"),
    "best_weight": largest("out_max_sharpe[Weight]"),
    "frontier_sharpe": largest("out_frontier[Sharpe]"),
}

SUMMARY = Summary(
    answer=[
        "The portfolio returned {earned:.1%} {annualised:a year|in all} over the {years:.1f} years to {end:period}.",
        "At constant weights its volatility was {volatility:.1%} a year, against {undiversified:.1%} if its assets had "
        "all moved together.",
        "The largest share of that risk, {risk_share:.0%}, comes from {riskiest:label}, at {its_weight:.0%} of "
        "the weight.",
        Sentence(
            "With hindsight and within the bounds, the least volatility was {least_volatility:.1%} and the highest "
            "Sharpe ratio {best_sharpe:.2f} (the portfolio's is {sharpe:.2f}), with {best_weight:.0%} in "
            "{best_asset:label}. Such weights fit the past and need not do as well again.",
            "fact_frontier_sharpe>0",
            "With hindsight and within the bounds, the least volatility was {least_volatility:.1%}, and no portfolio "
            "earned more than the risk-free return.",
        ),
    ],
    figures=[
        KeyFigure("Return", "earned", ONE_DECIMAL, "{annualised:a year|in all}, {years:.1f} years"),
        KeyFigure("Volatility", "volatility", ONE_DECIMAL, "a year, n = {n}"),
        KeyFigure("Sharpe ratio", "sharpe", DECIMAL_2, "a year, n = {n}"),
        KeyFigure("Maximum drawdown", "depth", ONE_DECIMAL, "at constant weights"),
        KeyFigure("Value at risk", "value_at_risk", ONE_DECIMAL, "normal, in a {step}, at {level:%}"),
        KeyFigure("Largest share of risk", "risk_share", "0%", "{riskiest:label}"),
    ],
    chart=CONTRIBUTIONS,
    assumed=[
        no_rf(ROLES),
        Sentence(CAN_CHOOSE.otherwise.replace("Off: weights", "Other weights"), f"NOT({CAN_CHOOSE.condition})"),
    ],
)

STUDY = Study(
    title="Portfolio risk and weights",
    field="performance",
    question="Which assets does a portfolio's risk come from, and what would other weights have earned and risked?",
    citation='Harry Markowitz, "Portfolio selection"; Maillard, Roncalli and Teïletche, "The properties of equally '
    'weighted risk contribution portfolios".',
    data="Simulated monthly returns of six classes of asset and of Treasury bills.",
    sheets=[*DATA, *RESULTS, *WORKINGS],
    checks=[
        KIND_IS_KNOWN,
        plausible("out_assets"),
        replace(plausible("out_trailing"), text="The returns can be compounded."),
        Check(
            "There are at least ten periods for each asset.",
            f"{basis('n')}>=10*(COLUMNS(out_history)-1)",
            "With under ten periods for each asset, the chosen weights mostly fit noise. Use a longer history, or name "
            "fewer in the option assets.",
        ),
    ],
    summary=SUMMARY,
    facts=ROLES.facts | return_blocks.FACTS | FACTS,
    method="Means and covariances are the sample's, over the periods that all the assets share, and are annualised at "
    "{per_year} periods a year. An asset's contribution to volatility is its weight times its covariance with the "
    "portfolio, over the portfolio's volatility, so the contributions add up. The efficient frontier holds the fully "
    "invested portfolios of least variance for each mean return, within the bounds. Sharpe ratios are those of the "
    "returns above the risk-free one.",
    synonyms=[
        *("asset allocation", "Markowitz", "mean-variance", "efficient frontier", "risk parity", "risk budget"),
        *("minimum variance", "tangency portfolio", "optimisation", "portfel"),
    ],
)
