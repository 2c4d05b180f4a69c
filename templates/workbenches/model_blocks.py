"""What the workbenches that fit regressions share. `call` gives the formula of a view of their function."""

from collections.abc import Callable

from quantsheet.templates.kit import (
    AMOUNT,
    ANY_SIZE,
    DECIMAL_2,
    P_VALUE,
    Chart,
    Highlight,
    KeyFigure,
    Result,
    Sentence,
    Series,
    Sheet,
    When,
)
from quantsheet.templates.kit.phrases import at_largest, count_where, names_where

Call = Callable[[str], str]

ERRORS = ("classical", "hc3", "hac", "cluster")
SIGNIFICANT = Highlight("AND(ISNUMBER(@),@<in_alpha)", "bold", ["p-value"])
DOUBTFUL = Highlight('@="doubtful"', "bad", ["Verdict"])

_SHOWN = "ISNUMBER(out_variables[p-value])*(out_variables[p-value]<in_alpha)"
_DOUBTFUL = 'out_assumptions[Verdict]="doubtful"'

MODEL_FACTS = {
    "n": "out_fit[n, Value]",
    "confidence": "1-in_alpha",
    "error_kind": 'IF(in_errors="classical","classical",IF(in_errors="hc3","robust (HC3)",'
    'IF(in_errors="hac","Newey-West","clustered")))',
    "shown": names_where("out_variables[Variable]", _SHOWN),
    "shown_count": count_where(_SHOWN),
    "not_shown": names_where("out_variables[Variable]", f"1-{_SHOWN}"),
    "variable_count": "ROWS(out_variables)-1",
    **{
        fact: at_largest(f"out_effects[{heading}]", "ABS(out_effects[Statistic])")
        for fact, heading in {
            "change": "Change",
            "effect": "Effect",
            "lower": "Lower",
            "upper": "Upper",
            "lead_p": "p-value",
        }.items()
    },
    "doubts": names_where("LOWER(out_assumptions[Assumption])", _DOUBTFUL),
    "doubt_count": count_where(_DOUBTFUL),
}


def clearest(consequence: str, ends: str = "{lower} to {upper}") -> str:
    """The sentence on the term with the largest test statistic."""
    limits = "({confidence:%} limits " + ends + ", {lead_p:p})"
    return f"The clearest estimate is that, other things equal, {{change}} goes with {consequence} {limits}."


DIFFERENCE = clearest("a difference of {effect} in {y_name}")

WHAT_MATTERS = Sentence(
    "At the {alpha:%} level, no column is shown to be related to {y_name} on its own account.",
    "fact_shown_count=0",
    Sentence(
        "At the {alpha:%} level, {y_name} is related to {shown:list}.",
        "fact_shown_count=fact_variable_count",
        "At the {alpha:%} level, {y_name} is related to {shown:list}; no relation is shown for {not_shown:list}.",
    ),
)

DOUBTS = Sentence(
    "The checks of the model cast doubt on {doubt_count:# assumption} ({doubts:list}); the warnings say what to do.",
    "fact_doubt_count>0",
    "The checks of the model found no fault that it does not allow for.",
)

VERDICTS = (
    KeyFigure("Columns that matter", "shown_count", AMOUNT, "of {variable_count}, at {alpha:%}"),
    KeyFigure("Doubtful assumptions", "doubt_count", AMOUNT, "{doubt_count:see the warnings|none found}"),
)

NO_CAUSE = "The estimates describe associations in these rows; they do not show what causes what."


def model_sheets(call: Call, model: str, scale: str = "") -> list[Sheet]:
    """The article's table, then the chosen model in full; `model` names it and `scale` explains its estimates."""
    table = Result(
        "table",
        "Models of {y_name}",
        call("table"),
        "both",
        note="In brackets are {error_kind} standard errors. * p < 0.05, ** p < 0.01, *** p < 0.001, two-sided.",
    )
    estimates = Result(
        "summary",
        f"Estimates of {model}",
        call("summary"),
        "rows",
        formats={"t": DECIMAL_2, "z": DECIMAL_2, "p-value": P_VALUE, "*": ANY_SIZE},
        shades=[SIGNIFICANT],
        note="The limits are at {confidence:%}. A level of a text column is compared with the one not listed." + scale,
    )
    variables = Result(
        "variables",
        "Test of each column as a whole",
        call("variables"),
        "rows",
        formats={"Statistic": DECIMAL_2, "p-value": P_VALUE},
        shades=[SIGNIFICANT],
        note="Wald's test, given the other columns.",
    )
    return [
        Sheet("Models", "The models side by side", [table]),
        Sheet("Estimates", "The chosen model in full", [estimates, variables]),
    ]


def _assumptions(call: Call) -> Result:
    return Result(
        "assumptions",
        "Checks of the assumptions",
        call("assumptions"),
        "rows",
        formats={"Value": DECIMAL_2, "p-value": P_VALUE},
        shades=[DOUBTFUL],
        note="Tests are at the 5% level. No objection is not proof, least of all with few rows.",
    )


def fit_chart(title: str, x_title: str, y_title: str) -> Chart:
    series = [
        Series("out_points[Actual]", name="Observed"),
        Series("out_points[Fitted]", name="Perfect fit", look="line"),
    ]
    return Chart(title, "scatter", series, x_title, y_title)


def diagnostics(call: Call, fitted: str, *more: Chart, note: str) -> Sheet:
    """`fitted` is the title of the axis of fitted values."""
    band = "A sound model leaves an even band about 0, with no curve and no funnel."
    residuals, scaled = ["out_points[Residual]"], "Scaled residual"
    charts = [
        Chart("Residuals against fitted values", "scatter", residuals, fitted, scaled, note=band),
        qq_chart("Residuals against the normal distribution", scaled),
    ]
    return Sheet("Diagnostics", "Whether the model can be trusted", [_assumptions(call), *charts, *more], note=note)


def qq_chart(title: str, y_title: str) -> Chart:
    series = [Series("out_qq[Value]", name="Observed"), Series("out_qq[Line]", name="Normal", look="line")]
    return Chart(title, "scatter", series, "Normal quantile", y_title, note="Normal values lie along the line.")


def qq_points(values: str, when: When | None = None) -> Result:
    return Result("qq", "Normal quantiles", f"QQ_POINTS({values})", "rows", when=when)


def model_workings(call: Call) -> Sheet:
    effects = Result("effects", "Each term in words", call("effects"), "rows", formats={"p-value": P_VALUE})
    points = Result("points", "Points of the charts", call("points"), "rows")
    quantiles = qq_points("out_points[Residual]")
    return Sheet("Workings", "What the Summary and the charts are made from", [effects, points, quantiles])
