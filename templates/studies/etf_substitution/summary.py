"""What the curves say, for the Summary and the report."""

from quantsheet.templates.kit import Chart, KeyFigure, Sentence, Series, Summary
from quantsheet.templates.kit.phrases import at_largest, at_smallest, heading, largest, smallest

SHARE, FITTED_SHARE, ODDS, FITTED_ODDS = range(7, 11)  # the newcomer's columns in a path


def share_chart(market: int) -> Chart:
    series = [Series(f"out_drawn_{market}[Actual]"), Series(f"out_drawn_{market}[Fitted and projected]", look="dashed")]
    title = f"Share of {{new_{market}:label}}"
    return Chart(title, "line", series, "Period", "Share of the market", ragged=True)


def _chosen(column: str) -> str:
    return f"INDEX(out_chosen[{column}],2,1)"


def _date(column: str) -> str:
    """Years come with a fraction, and a date that no cell can show as a blank."""
    return f'IF(ISNUMBER({_chosen(column)}),ROUND({_chosen(column)},1),{_chosen(column)}&"")'


_OBSERVED_TIMES = f'IF(ISNUMBER(out_path_1[{SHARE}]),out_path_1[2],"")'
_LAST_SHARES = "out_projections[Last actual]"

FACTS = {
    "old": heading("in_assets", 2),
    **{f"new_{market}": f'IFERROR({heading("in_assets", 2 * market + 1)},"the newcomer")' for market in range(1, 5)},
    **{
        f"{end}_{name}": pick(f"out_path_1[{column}]", _OBSERVED_TIMES)
        for end, pick in (("first", at_smallest), ("last", at_largest))
        for name, column in (("period", 1), ("share", SHARE))
    },
    "time_unit": 'IF(AND(INDEX(out_path_1,2,2)>=1700,INDEX(out_path_1,2,2)<=2200),"years","periods")',
    "half": "in_ceiling/2",
    "half_date": _date("Midpoint date"),
    "start_date": _date("Date of 10%"),
    "end_date": _date("Date of 90%"),
    "half_error": _chosen("Midpoint standard error"),
    "span": _chosen("Duration"),
    "span_error": _chosen("Duration standard error"),
    "r_squared": _chosen("R²"),
    "fitted_periods": _chosen("n"),
    "durbin_watson": _chosen("Durbin-Watson"),
    "projected": f"INDEX(out_path_1,ROWS(out_shares)+in_horizon,{FITTED_SHARE})",
    "projected_period": "INDEX(out_path_1,ROWS(out_shares)+in_horizon,1)",
    "markets": f"COUNT({_LAST_SHARES})",
    "leader": at_largest("out_projections[1]", _LAST_SHARES),
    "laggard": at_smallest("out_projections[1]", _LAST_SHARES),
    "highest": largest(_LAST_SHARES),
    "lowest": smallest(_LAST_SHARES),
}

SUMMARY = Summary(
    title="Substitution of an old product by a new one",
    answer=[
        "Against {old:label}, the share of {new_1:label} went from {first_share:.1%} in {first_period:period} to "
        "{last_share:.1%} in {last_period:period}.",
        Sentence(
            "The fitted logistic curve passes {half:.0%} in {half_date:period} (standard error {half_error:.1f} "
            "{time_unit}), and climbs from a tenth to nine tenths of its ceiling between {start_date:period} and "
            "{end_date:period}.",
            'AND(fact_span>2*fact_span_error,fact_start_date<>"",fact_end_date<>"")',
        ),
        Sentence(
            "The fitted logistic curve falls: the newcomer is losing share, not replacing the old product.",
            "-fact_span>2*fact_span_error",
            Sentence(
                "The share changes too slowly or too unevenly for the fitted curve to date a takeover.",
                'OR(fact_span<=2*fact_span_error,fact_start_date="",fact_end_date="")',
            ),
        ),
        Sentence("If the curve holds, the share will be {projected:.1%} in {projected_period:period}.", "in_horizon>0"),
        Sentence(
            "Over the {markets} markets, the newcomer's last share runs from {lowest:.1%} ({laggard:label}) to "
            "{highest:.1%} ({leader:label}).",
            "fact_markets>1",
        ),
    ],
    figures=[
        KeyFigure("Share at first", "first_share", "0.0%", "{first_period:period}"),
        KeyFigure("Share at last", "last_share", "0.0%", "{last_period:period}"),
        KeyFigure("Projected share", "projected", "0.0%", "{projected_period:period}"),
        KeyFigure("Fit of the curve", "r_squared", "0.000", "R², n = {fitted_periods}"),
    ],
    chart=share_chart(1),
    assumed=[
        "Columns go by position: {old:label} is the old product of the whole market, and {new_1:label} the new.",
        "The newcomer's share is assumed to have a ceiling of {ceiling:.0%}; the option ceiling changes that.",
        Sentence(
            "In the charts of shares, the fitted share stands in for a period with a blank.",
            f"COUNT(out_path_1[{SHARE}])<ROWS(out_shares)-1",
        ),
        Sentence(
            "The curve's errors are autocorrelated (Durbin-Watson {durbin_watson:.2f}), so its standard errors are too "
            "small.",
            "fact_durbin_watson<1.5",
        ),
    ],
)

METHOD = (
    "The newcomer's share of the two products together is fitted by Fisher and Pry's logistic curve, under which its "
    "odds grow at a constant rate. The nonlinear method minimises the squared errors of the shares; the logit method "
    "fits a line to the log-odds. The curve is described by its midpoint and by the time that it takes from 10% to "
    "90% of its ceiling. It is called rising or falling if that time is over twice its standard error. Projections "
    "extend the curve, and allow for no change in the market."
)
