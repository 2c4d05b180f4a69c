"""The methods that need premium or both triangles, all methods side by side, and the selection."""

from quantsheet.templates.kit import (
    AMOUNT,
    PERCENT,
    SIGNED,
    Chart,
    Columns,
    Input,
    Option,
    Options,
    Result,
    Sheet,
    When,
)
from quantsheet.templates.workbenches.claims_reserving.parts import AMOUNTS, SHARE, Attempt

# The column of ultimates behind each method.
METHODS = {
    "Paid chain ladder": "out_paid_chain_ladder[Ultimate]",
    "Incurred chain ladder": "out_incurred_chain_ladder[Ultimate]",
    **{
        f"Munich {side}": f'IF(out_munich[#has warning],"",out_munich[Ultimate {side}])'
        for side in ("paid", "incurred")
    },
    "Bornhuetter-Ferguson": "out_bornhuetter[Ultimate]",
    "Benktander": "out_benktander[Ultimate]",
    "Cape Cod": "out_cape_cod[Ultimate]",
}
MUNICH = Attempt(
    "munich", "the Munich chain ladder", 'MUNICH_CHAINLADDER(out_paid,out_incurred,"cumulative")', "Latest paid"
)
SEVERAL = When("COLUMNS(out_ultimates)>2", "Off: paid claims alone give one method; add incurred claims or premium.")
HAS_PRIOR = When("COUNT(in_loss_ratios,in_loss_ratio)>0", "Off: there is no prior loss ratio.")

_CHOSEN = '"cumulative",in_tail,out_paid_factors'
_PRIOR = "IF(COUNT(in_loss_ratios)>0,in_loss_ratios,in_loss_ratio)"
_ULTIMATES = "INDEX(out_ultimates,2,2):INDEX(out_ultimates,ROWS(out_ultimates),COLUMNS(out_ultimates))"


def _selection(view: str) -> str:
    weights = "IF(COUNT(in_weights)>0,in_weights,IF({1;0},in_method,0))"
    return f'RESERVE_SELECT(out_ultimates,{weights},out_to_date[Paid],out_to_date[Incurred],in_method,"{view}")'


RESERVE_BY_ORIGIN = Chart(
    "Selected ultimate by origin",
    "stacked_column",
    ["out_selection[Paid]", "out_selection[Reserve]"],
    "Origin",
    "Claims",
)

PREMIUM = Sheet(
    "Premium",
    "Earned premium and prior loss ratios",
    [
        Options(
            "Prior",
            [Option("loss_ratio", "Prior loss ratio", 0.72, format=PERCENT, goes_with="paid", assumed=True)],
        ),
        Input("premium", "Earned premium", "simulated-premium.csv", goes_with="paid", formats={"Earned*": AMOUNT}),
        Input(
            "loss_ratios",
            "Or a prior for each origin",
            None,
            columns=["Origin", "Loss ratio"],
            headed=True,
            formats={"Loss ratio": PERCENT},
        ),
    ],
    note="Optional. Premium switches on Cape Cod, and with a prior loss ratio Bornhuetter-Ferguson and Benktander.",
)

OTHER_METHODS = Sheet(
    "Other methods",
    "Methods that use premium, or both triangles",
    [
        *(
            Result(
                name,
                f"{title} on paid claims",
                f"{function}(out_paid,in_premium,{_PRIOR},{_CHOSEN})",
                "rows",
                formats=AMOUNTS,
                needs=["premium"],
                when=HAS_PRIOR,
                reported=name == "bornhuetter",
            )
            for name, title, function in (
                ("bornhuetter", "Bornhuetter-Ferguson", "BORNHUETTER_FERGUSON"),
                ("benktander", "Benktander", "BENKTANDER"),
            )
        ),
        Result(
            "cape_cod",
            "Cape Cod on paid claims",
            f"CAPE_COD(out_paid,in_premium,{_CHOSEN})",
            "rows",
            formats=AMOUNTS,
            needs=["premium"],
        ),
        Result(
            "munich",
            "Munich chain ladder",
            MUNICH.formula,
            "rows",
            formats={"*to incurred": SHARE, "*": AMOUNT},
            note="It estimates its own factors, from all link ratios and without a tail.",
            when=MUNICH.works,
            reported=False,
        ),
    ],
)

SELECTION = Sheet(
    "Selection",
    "The methods side by side",
    [
        Options("Selection", [Option("method", "Selected method", next(iter(METHODS)), choices=tuple(METHODS))]),
        Input(
            "weights",
            "Weights by origin",
            None,
            columns=["Origin", *METHODS],
            headed=True,
            note="Type an origin and its weights; only their proportions matter. The others take the selected method.",
        ),
        Result(
            "ultimates",
            "Ultimate claims by method",
            'TABLE_COLUMNS(out_every_method,IF(ISNUMBER(INDEX(out_every_method,2,0)),out_every_method[#header],""))',
            "both",
            formats={"*": AMOUNT},
        ),
    ],
)

RESERVE = Sheet(
    "Reserve",
    "The selected reserve",
    [
        Result("selection", "Selected ultimate and reserve", _selection("summary"), "rows", formats={"*": AMOUNT}),
        Columns(
            "totals",
            "Total reserve by method",
            {
                "Method": "TRANSPOSE(out_ultimates[#headings])",
                "Ultimate": f"MMULT(TRANSPOSE({_ULTIMATES}),1+0*out_to_date[Paid])",
                "Reserve": "out_totals[Ultimate]-SUM(out_to_date[Paid])",
                "Against the selection": "ROUND(out_totals[Reserve]-out_selection[Total, Reserve],6)",
            },
            formats={"Against*": SIGNED, "*": AMOUNT},
            note="Each reserve is the method's ultimate less the claims paid.",
            when=SEVERAL,
        ),
        Chart("Ultimate claims by method", "line", "out_ultimates", "Origin", "Ultimate claims", look="both"),
        Result(
            "shares",
            "Weight of each method in the selection",
            _selection("weights"),
            "both",
            formats={"*": "0%"},
            when=When("COUNT(in_weights)>0", "Off: one method serves every origin."),
        ),
    ],
)

WORKINGS = [
    Columns(
        "to_date",
        "Claims to date",
        {
            "Origin": "out_paid_chain_ladder[Origin]",
            "Paid": "out_paid_chain_ladder[Latest]",
            "Incurred": "out_incurred_chain_ladder[Latest]",
        },
        formats={"*": AMOUNT},
    ),
    Columns(
        "every_method",
        "Ultimates of every method",
        {"Origin": "out_paid_chain_ladder[Origin]", **METHODS},
        formats={"*": AMOUNT},
    ),
]
