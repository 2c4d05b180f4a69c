"""What follows the selection: discounting, uncertainty, the risk adjustment, and checks against experience."""

from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    PERCENT,
    SIGNED,
    Cells,
    Chart,
    Columns,
    Input,
    Option,
    Options,
    Result,
    Series,
    Sheet,
    When,
)
from quantsheet.templates.workbenches.claims_reserving.parts import AMOUNTS, PAID, SHARE, Attempt

IS_DISCOUNTED = "OR(COUNT(in_curve)>0,N(in_rate)<>0)"
RESERVE, DISCOUNTED = "out_selection[Total, Reserve]", "out_discounted[Total, Discounted reserve]"
CV = "out_mack[Total, CV]"

_TAIL = "INDEX(out_paid_chain_ladder[Factor to ultimate],1)"
_SIGMA = f"SQRT(LN(1+{CV}^2))"
_LEVELS = (50, 75, 90, 95, 99, 99.5)
_SCORES = "{" + ";".join(f"{tenth / 10:g}" for tenth in range(-34, 35, 2)) + "}"
_HAS_SPREAD = When(
    f"IFERROR(AND(MIN({RESERVE},{DISCOUNTED})>0,N({CV})>0),FALSE)",
    "Off: a lognormal needs a positive reserve and standard error.",
)


def _mack(view: str, tail: str = "1,,") -> str:
    return f'MACK_CHAINLADDER({PAID},0.995,"{view}",{tail},in_diagonals,in_exclude)'


def _paid_out(view: str) -> str:
    terms = "IF(COUNT(in_curve)>0,in_curve,N(in_rate)),in_periods_per_year,in_timing"
    return f'CLAIMS_RESERVE({PAID},"chainladder",{terms},"{view}",out_paid_factors,in_tail,out_selection[Reserve])'


def _quantile(score: str) -> str:
    return f"{RESERVE}*EXP({_SIGMA}*({score}-{_SIGMA}/2))"


MACK = Attempt("mack", "Mack's model", _mack("summary", f"{_TAIL},in_tail_se,in_tail_sigma"), "Reserve")
BOOTSTRAP = Attempt("bootstrap", "the bootstrap", f'ODP_BOOTSTRAP({PAID},10000,0,"quantiles")', "VaR 50%")
EXPERIENCE = Attempt(
    "experience", "actual against expected", f"RESERVE_ROLLFORWARD({PAID},,in_periods)", "Opening amount"
)

BASIS = Sheet(
    "Basis",
    "Discounting and risk",
    [
        Options(
            "Discounting",
            [
                Option(
                    "rate",
                    "Discount rate a year",
                    0.025,
                    format=PERCENT,
                    note="Blank: none",
                    goes_with="paid",
                    assumed=True,
                ),
                Option(
                    "timing",
                    "Payments fall at a period's",
                    "middle",
                    choices=("start", "middle", "end"),
                    applies=IS_DISCOUNTED,
                ),
                Option(
                    "periods_per_year",
                    "Lags in a year",
                    note="Blank: read from the triangle",
                    blank_means=f'IF(AND({IS_DISCOUNTED},INDEX(out_paid,2,1)>1000),"auto",1)',
                    applies=IS_DISCOUNTED,
                ),
            ],
        ),
        Options(
            "Risk and experience",
            [
                Option("level", "Confidence level of the risk adjustment", 0.75, format=SHARE),
                Option("tail_se", "Standard error of the paid tail", note="Blank: extrapolated"),
                Option("tail_sigma", "Mack's sigma of the paid tail", note="Blank: extrapolated"),
                Option("periods", "Diagonals since the last valuation", 1),
            ],
        ),
        Input(
            "curve",
            "Spot rates, in place of one rate",
            None,
            columns=["Years", "Rate"],
            headed=True,
            formats={"Rate": PERCENT},
        ),
    ],
)

LIABILITY = Sheet(
    "Liability",
    "Discounting and the risk adjustment",
    [
        Cells(
            "liability",
            "From the reserve to the liability for incurred claims",
            [
                ["Item", "Amount"],
                ["Selected reserve", f"={RESERVE}"],
                ["Effect of discounting", f"={DISCOUNTED}-{RESERVE}"],
                ["Risk adjustment", f"=RISK_ADJUSTMENT({DISCOUNTED},{CV}*{DISCOUNTED},in_level)"],
                ["Total", f"={DISCOUNTED}+out_liability[Risk adjustment, Amount]"],
            ],
            formats={"*": AMOUNT},
            note="The risk adjustment is the {level:%} quantile less the mean of a lognormal with Mack's CV.",
            when=_HAS_SPREAD,
        ),
        Result(
            "cashflows",
            "Expected payments of the selected reserve",
            _paid_out("cashflows"),
            "rows",
            formats={"Discount factor": "0.0000", "*": AMOUNT},
            note="They follow the paid pattern. A tail is paid one period after the last lag.",
        ),
        Result(
            "discounted", "Discounted reserve by origin", _paid_out("summary"), "rows", formats=AMOUNTS, reported=False
        ),
    ],
)

UNCERTAINTY = Sheet(
    "Uncertainty",
    "How uncertain the reserve is",
    [
        Result(
            "mack",
            "Mack's standard error of the paid chain ladder",
            MACK.formula,
            "rows",
            headings={"Quantile": "Quantile 99.5%"},
            formats=AMOUNTS,
            note="On volume-weighted factors, with your diagonals, excluded ratios and tail.",
            when=MACK.works,
        ),
        Result(
            "one_year",
            "One-year risk of the paid chain ladder",
            f'ONE_YEAR_RISK({PAID},0.995,"summary",in_diagonals,in_exclude)',
            "rows",
            headings={"Quantile": "Quantile 99.5%"},
            formats={"Ratio": SHARE, **AMOUNTS},
            note="The standard error of next year's claims development result, without the tail.",
            when=MACK.works,
            quiet=True,
        ),
        Cells(
            "quantiles",
            "The undiscounted reserve at several confidence levels",
            [
                ["Level", "Selected reserve", "Over its mean", "Bootstrap"],
                *(
                    [
                        f"Up to {level}%",
                        "=" + _quantile(f"NORM.S.INV({level / 100})"),
                        f"=out_quantiles[@, Selected reserve]/{RESERVE}-1",
                        f"=out_bootstrap[Total, VaR {level}%]",
                    ]
                    for level in _LEVELS
                ),
            ],
            formats={"Over*": "+0.0%;-0.0%", "*": AMOUNT},
            note="The selected reserve is taken as lognormal with Mack's CV. The bootstrap (over-dispersed Poisson, "
            "10,000 runs) is of the paid chain ladder without any judgement.",
            when=_HAS_SPREAD,
        ),
        Chart(
            "Distribution of the selected reserve",
            "scatter",
            [Series("out_density[Density]", "out_density[Reserve]")],
            "Outstanding claims, undiscounted",
            "Density, as a share of its peak",
            look="line",
            y_range=(0, 1),
        ),
    ],
)

DIAGNOSTICS = Sheet(
    "Diagnostics",
    "Does the chain ladder fit the paid claims?",
    [
        Result(
            "experience",
            "Actual against expected payments",
            EXPERIENCE.formula,
            "rows",
            headings={"Opening amount": "Paid at the opening"},
            formats={"Actual less*": SIGNED, "Change": SIGNED, "*": AMOUNT},
            note="By the chain ladder on all link ratios, without a tail. A positive difference is adverse.",
            when=EXPERIENCE.works,
        ),
        Result(
            "tests",
            "Mack's tests of the assumptions",
            _mack("tests"),
            formats={"Level": "0%", "*": "0.000"},
            note="A statistic outside its range rejects the assumption. The range of T is narrow by design.",
            when=MACK.works,
        ),
        *(
            Chart(
                f"Residuals by {name.lower()}",
                "scatter",
                [Series("out_residual_plot[Residual]", f"out_residual_plot[{name}]")],
                name,
                "Standardised residual",
            )
            for name in ("Lag", "Calendar period")
        ),
    ],
)

WORKINGS = [
    Result("bootstrap", "Bootstrap", BOOTSTRAP.formula, "rows", formats={"*": AMOUNT}, when=BOOTSTRAP.works),
    Result("residuals", "Residuals", _mack("residuals"), "rows", formats={"Residual": DECIMAL_2}, when=MACK.works),
    Columns(
        "residual_plot",
        "Residuals, with numbers for lags and periods that are text or dates",
        {
            "Residual": "out_residuals[Residual]",
            "Lag": "IF(ISNUMBER(out_residuals[Lag]),out_residuals[Lag],"
            "MATCH(out_residuals[Lag],out_paid[#headings],0))",
            "Calendar period": "IF(out_residuals[Calendar period]<10000,out_residuals[Calendar period],"
            "out_residuals[Diagonal])",
        },
        formats={"Residual": DECIMAL_2, "*": "General"},
    ),
    Columns(
        "density",
        "The lognormal density",
        {"Reserve": _quantile(f"{_SCORES}-{_SIGMA}"), "Density": f"EXP(-({_SCORES}^2)/2)"},
        "fixed",
        formats={"Reserve": AMOUNT, "Density": PERCENT},
        when=_HAS_SPREAD,
    ),
]
