"""What the templates on transfers between funds share: the table of flows, and the forecast with its verdict."""

from quantsheet.templates.kit import AMOUNT, DECIMAL_2, DECIMAL_4, PERCENT, ColourScale, Option, Result, Sentence, When
from quantsheet.templates.kit.phrases import at_largest, at_smallest, largest, smallest

_IN_WORDS = {
    "K_in": "Concentration of inflow",
    "K_out": "Concentration of outflow",
    "Mean share L": "Mean share in others' outflow",
    "Mean share M": "Mean share in others' inflow",
    "R_in": "Preference in inflow",
    "R_out": "Preference in outflow",
}


def flows_table(name: str, title: str, formula: str, when: When | None = None) -> Result:
    """The summary of TRANSFER_SHARES."""
    return Result(
        name,
        title,
        formula,
        "rows",
        headings=_IN_WORDS,
        formats={"Concentration*": DECIMAL_2, "Preference*": DECIMAL_2, "*hare*": PERCENT, "*": AMOUNT},
        shades=[ColourScale(0, ["Net"]), ColourScale(1, ["Preference*"])],
        note="Concentration (K) is 1 for a fund with a single partner. Preference (R) is above 1 if the fund deals "
        "mostly with funds whose flows are small.",
        when=when,
    )


def net_flow_facts(table: str, prefix: str = "") -> dict[str, str]:
    fund, net = f"{table}[Fund]", f"{table}[Net]"
    facts = {
        "winner": at_largest(fund, net),
        "gain": largest(net),
        "loser": at_smallest(fund, net),
        "loss": smallest(net),
    }
    return {prefix + name: formula for name, formula in facts.items()}


def tuning_options(periods: str) -> list[Option]:
    """Blank, they leave room for as many periods again on which to test the weights."""
    holdout = f"MAX(1,MIN(4,INT(({periods}-2)/3)))"
    lags = f"MAX(1,MIN(4,{periods}-1-2*in_holdout))"
    return [
        Option("lags", "Past changes used in the forecast", note="Blank: up to 4", blank_means=lags),
        Option("holdout", "Periods on which its weights are tuned", note="Blank: up to 4", blank_means=holdout),
    ]


def errors_table(formula: str) -> Result:
    """The view fit of TRANSFER_FORECAST."""
    return Result(
        "fit",
        "How well the method forecast the last periods",
        formula,
        headings={
            "Series": "Routes",
            "Mean APE": "Mean error where tuned",
            "Mean APE, naive": "Mean error of repeating the last period",
            "Mean APE, out of sample": "Mean error out of sample",
            "Share of hits, naive": "Share of hits of repeating the last period",
        },
        formats={"Mean error*": PERCENT, "Share*": PERCENT, "Sum*": DECIMAL_4},
        note="Errors are absolute, in per cent of the outcome. The weights are tuned on the held-out periods; out of "
        "sample, they are tuned on the periods before those.",
    )


# They need the results `outlook` and `fit`.
FORECAST_FACTS = {
    "next_period": "out_outlook[Period forecast, Value]",
    "last_period": "out_outlook[Last period, Value]",
    "forecast": "out_outlook[Transfers forecast, Value]",
    "change": "fact_forecast/out_outlook[Transfers in the last period, Value]-1",
    "changing_routes": "out_outlook[Routes forecast to change, Value]",
    "naive_error": "out_fit[Mean error of repeating the last period, Value]",
    "error": "1*out_fit[Mean error out of sample, Value]",
    "is_ahead": "ROUND(fact_error,3)<ROUND(fact_naive_error,3)",
    "is_tested": "ISNUMBER(out_fit[Mean error out of sample, Value])",
}
FORECAST_VERDICTS = [
    Sentence(
        "The forecast for {next_period:period} is only {last_period:period} repeated ({forecast:,.0f} transfers): "
        "past changes do not help to predict the next one.",
        "fact_changing_routes=0",
        Sentence(
            "The forecast for {next_period:period} is {forecast:,.0f} transfers ({change:+.1%}); the history is too "
            "short to test it against repeating the last period.",
            "NOT(fact_is_tested)",
        ),
    ),
    Sentence(
        "",
        "fact_changing_routes=0",
        Sentence(
            "The forecast for {next_period:period} is {forecast:,.0f} transfers ({change:+.1%}). Out of sample, the "
            "method missed by {error:.1%} on average, against {naive_error:.1%} for repeating the last period.",
            "fact_error<0.95*fact_naive_error",
            "The forecast for {next_period:period} is {forecast:,.0f} transfers ({change:+.1%}), but it is "
            "{is_ahead:hardly|no} better than repeating the last period: out of sample it missed by {error:.1%}, "
            "against {naive_error:.1%}.",
        ),
    ),
]
