from quantsheet.templates.kit import P_VALUE, Chart, KeyFigure, Sentence, Series, Summary
from quantsheet.templates.kit.phrases import at_first, at_largest, column_headed, last, names_where
from quantsheet.templates.studies.monetary_transmission.roles import EXCHANGE, INFLATION, RATE

FIGURE_2 = {"a": ("rate", "inflation"), "b": ("exchange", "inflation"), "c": ("inflation", "exchange")}
SERIES = {"rate": RATE, "exchange": EXCHANGE, "inflation": INFLATION}


def pair(shock: str, response: str) -> str:
    return f'{SERIES[shock]}&" -> "&{SERIES[response]}'


def response_chart(letter: str) -> Chart:
    shock, response = FIGURE_2[letter]
    limits = (
        Series(f"out_figure_2{letter}[{side}]", name=f"{{reps:{side} limit|No limit drawn}}", look="dashed", colour=2)
        for side in ("Lower", "Upper")
    )
    return Chart(
        f"Figure 2{letter}. {{{response}_name:label}} after a shock to {{{shock}_name:label}}",
        "scatter",
        [*limits, Series(f"out_figure_2{letter}[Response]", look="line", colour=1)],
        "Periods after the shock",
        f"Change in {{{response}_name:label}}",
    )


def _granger(cause: str) -> str:
    return at_first("out_granger[p-value]", f"(out_granger[Cause]={cause})*(out_granger[Effect]={INFLATION})")


PATH = "out_figure_2a[Response]"
PEAK = {"peak": "Response", "peak_step": "Step", "peak_lower": "Lower", "peak_upper": "Upper"}

FACTS = {
    **{f"{role}_name": series for role, series in SERIES.items()},
    "level": "1-in_alpha",
    "has_third": f"AND({EXCHANGE}<>{RATE},{EXCHANGE}<>{INFLATION})",
    "rate_p": _granger(RATE),
    "exchange_p": f"IF(fact_has_third,{_granger(EXCHANGE)},NA())",
    "fed_back": names_where("out_granger[Effect]", f"(out_granger[Cause]={INFLATION})*(out_granger[p-value]<in_alpha)"),
    "size": 'IF(in_shock="cholesky","one standard deviation","one unit")',
    **{name: at_largest(f"out_figure_2a[{column}]", f"ABS({PATH})") for name, column in PEAK.items()},
    "first_move": at_first(PATH, f"{PATH}<>0"),
    "variance": last(column_headed("out_variance", pair("rate", "inflation"))),
    "rows": "out_portmanteau[n, Value]",
    "order": 'TEXTJOIN(", ",TRUE,in_data[#headings])',
    "aic": "out_orders[Chosen, AIC]",
    "portmanteau_p": "out_portmanteau[p-value, Value]",
    "unit_roots": names_where("out_adf_levels[Series]", "out_adf_levels[p-value]>=in_alpha"),
    "wandering": names_where("out_adf_changes[Series]", "out_adf_changes[p-value]>=in_alpha"),
    "model": "out_choice[Model, Value]",
    "broken": names_where("out_qlr[Equation]", "ISNUMBER(out_qlr[p-value])*(out_qlr[p-value]<in_alpha)"),
}


def _predicts(role: str) -> Sentence:
    return Sentence(
        f"The past of {{{role}_name:label}} helps to predict {{inflation_name:label}} at the {{alpha:%}} level "
        f"(Granger test, {{{role}_p:p}}).",
        f"fact_{role}_p<in_alpha",
        f"The past of {{{role}_name:label}} is not shown to help predict {{inflation_name:label}} at the {{alpha:%}} "
        f"level (Granger test, {{{role}_p:p}}).",
    )


RESPONSE = (
    "After {rate_name:label} rises unexpectedly by {size}, {inflation_name:label} moves most at step {peak_step}, when "
    "it is {peak:higher|lower|changed} by {peak:abs .3f}"
)
SUMMARY = Summary(
    title="How the series move each other",
    answer=[
        _predicts("rate"),
        Sentence(RESPONSE + " ({level:%} limits {peak_lower:+.3f} to {peak_upper:+.3f}).", "in_reps>0", RESPONSE + "."),
        _predicts("exchange"),
        Sentence(
            "In turn, {inflation_name:label} helps to predict {fed_back:list}.",
            'fact_fed_back<>""',
            "{inflation_name:label} itself is not shown to help predict any other series.",
        ),
    ],
    figures=[
        KeyFigure("Largest response", "peak", "+0.000;-0.000", "{inflation_name:label}, to {size}"),
        KeyFigure("Reached after", "peak_step", "0", "periods"),
        KeyFigure("Variance due to {rate_name:label}", "variance", "0.0%", "of the {horizon}-step forecast error"),
        KeyFigure("Granger test of {rate_name:label}", "rate_p", P_VALUE, "p-value, {lags:# lag}"),
        KeyFigure("Periods fitted", "rows", "#,##0", "after the lags"),
    ],
    chart=response_chart("a"),
    assumed=[
        "{rate_name:label} is taken as the policy rate and {inflation_name:label} as inflation; see the options rate, "
        "inflation and exchange.",
        Sentence(
            "Within one period a shock moves only its own series and those after it in this order: {order}.",
            'in_shock<>"plain"',
        ),
        Sentence(
            "{inflation_name:label} first rises after the rate does. This price puzzle usually means that the VAR "
            "lacks something that the central bank watches.",
            "fact_first_move>0",
        ),
        Sentence("The VAR has {lags:# lag} (the option lags), and AIC would choose {aic}.", "fact_aic<>in_lags"),
        Sentence(
            "The residuals are autocorrelated ({portmanteau_p:p}), so the tests are doubtful; try more lags.",
            "fact_portmanteau_p<in_alpha",
        ),
        Sentence(
            "A unit root is not rejected for {unit_roots:list}; extra_lags = 1 makes Granger's test allow for it.",
            'AND(fact_unit_roots<>"",in_extra_lags=0)',
        ),
        Sentence(
            "Johansen's test calls for a {model}, but the VAR is fitted in levels, as in the paper.",
            'fact_model<>"VAR in levels"',
        ),
        Sentence("The QLR test finds a break in the equation of {broken:list}.", 'fact_broken<>""'),
    ],
)
