"""The reserve, its range over the methods, and its uncertainty."""

from quantsheet.templates.kit import AMOUNT, Chart, KeyFigure, Sentence, Series, Summary
from quantsheet.templates.kit.phrases import first, last


def _heading(table: str, column: int, otherwise: str) -> str:
    named = f"ISTEXT(INDEX({table},1,{column}))"
    return f'IF(IFERROR({named},FALSE),INDEX({table},1,{column}),"{otherwise}")'


FACTS = {
    "reserve": "out_chain_ladder[Total, Reserve]",
    "paid": "out_chain_ladder[Total, Latest]",
    "first_origin": first("out_chain_ladder[Origin]"),
    "last_origin": last("out_chain_ladder[Origin]"),
    "last_lag": "INDEX(out_cumulative,1,COLUMNS(out_cumulative))",
    "gross_up": "out_book[Total, Reserve GU]",
    "mean_shares": "out_book[Total, Reserve SW]",
    "discounted": "out_nominal[Total, Discounted reserve CL]",
    "real": "out_real_book[Total, Reserve CL]",
    "has_curve": "COUNT(in_curves)>0",
    "has_prices": "COUNT(in_cpi)>0",
    "error": "out_mack[Total, Standard error]",
    "cv": "1*out_mack[Total, CV]",
    "quantile": "1*out_mack[Total, Quantile]",
    "bornhuetter": "out_bornhuetter[Total, Reserve]",
    "cape_cod": "out_cape_cod[Total, Reserve]",
    "estimated_ratio": "out_cape_cod[Total, Loss ratio]",
    "fitted_tail": "1*out_tail[Fitted tail factor, Value]",
    **{
        f"{name}_curve": _heading("in_curves", column, f"column {column}")
        for column, name in enumerate(("home", "first", "second"), 2)
    },
    **{
        f"{name}_rate": _heading("in_fx", column, f"the {name} rate")
        for column, name in enumerate(("first", "second"), 2)
    },
    **{
        f"via_{name}": f"out_{each}_reserves[Total, Reserve CL]" for name, each in (("first", "eur"), ("second", "usd"))
    },
}

SUMMARY = Summary(
    answer=[
        "The chain ladder puts the outstanding claims of origins {first_origin:period} to {last_origin:period} at "
        "{reserve:amount}, on top of {paid} paid.",
        "Grossing up gives {gross_up}; mean shares, which are too low by design, give {mean_shares}.",
        "Discounted on the curve {home_curve}, the chain ladder reserve is {discounted}.",
        "Mack's standard error is {error}, or {cv:.1%} of the reserve, and the 99.5% quantile of a lognormal is "
        "{quantile}.",
        "With {example_premiums:invented premiums|premium}, Bornhuetter-Ferguson gives {bornhuetter} at a prior loss "
        "ratio of {loss_ratio:.1%}, and Cape Cod {cape_cod} at an estimated {estimated_ratio:.1%}.",
    ],
    figures=[
        KeyFigure("Chain ladder reserve", "reserve", AMOUNT, "undiscounted"),
        KeyFigure("Grossing up", "gross_up", AMOUNT, "undiscounted"),
        KeyFigure("Standard error", "error", AMOUNT, "of the chain ladder, by Mack"),
        KeyFigure("Discounted", "discounted", AMOUNT, "chain ladder"),
        KeyFigure("Bornhuetter-Ferguson", "bornhuetter", AMOUNT, "prior of {loss_ratio:.1%}"),
        KeyFigure("In constant prices", "real", AMOUNT, "chain ladder, undiscounted"),
    ],
    chart=Chart(
        "Claims paid and the chain ladder reserve",
        "stacked_column",
        [Series("out_chain_ladder[Latest]", name="Paid"), "out_chain_ladder[Reserve]"],
        "Origin",
        "Claims",
    ),
    assumed=[
        "The reserve is for all outstanding claims, reported ones included, with no risk margin and no development "
        "beyond lag {last_lag:label}. The template claims-reserving takes a tail and chosen factors.",
        Sentence("A fitted tail would add a further factor of {fitted_tail:.4f}.", "fact_fitted_tail>1.001"),
        Sentence(
            "The prior loss ratio is the example's; set the option loss_ratio to suit your data.",
            "AND(ISNUMBER(fact_bornhuetter),NOT(fact_example),in_loss_ratio=0.65)",
        ),
        *(
            Sentence(
                f"Claims converted at {{{name}_rate}} are discounted on the curve {{{name}_curve}}.",
                f"ISNUMBER(fact_via_{name})",
            )
            for name in ("first", "second")
        ),
    ],
    title="Outstanding claims reserve",
)
