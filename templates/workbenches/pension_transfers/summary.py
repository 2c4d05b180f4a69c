from quantsheet.templates.kit import AMOUNT, SIGNED, Chart, KeyFigure, Sentence, Summary
from quantsheet.templates.kit.phrases import count_where, first, last
from quantsheet.templates.studies.transfer_blocks import FORECAST_FACTS, FORECAST_VERDICTS, net_flow_facts

CUMULATIVE = Chart("Net flow since {first_period:period}", "line", "out_cumulative", "Period", "Members gained or lost")

FACTS = {
    "periods": "ROWS(out_trend)-1",
    "first_period": first("out_trend[Period]"),
    "final_period": last("out_trend[Period]"),
    "transfers": "out_funds[Total, Inflow]",
    **net_flow_facts("out_funds"),
    "shown": first("out_chosen[Period]"),
    "shown_transfers": first("out_chosen[Transfers]"),
    "shown_winner": first("out_chosen[Gained most]"),
    "shown_gain": first("out_chosen[Largest net gain]"),
    "shown_loser": first("out_chosen[Lost most]"),
    "shown_loss": first("out_chosen[Largest net loss]"),
    "first_concentration": first("out_trend[Herfindahl index of inflow]"),
    "concentration": last("out_trend[Herfindahl index of inflow]"),
    "concentrating": "ROUND(fact_concentration,3)-ROUND(fact_first_concentration,3)",
    "rejections": count_where("out_favoured[p-value]<in_alpha"),
    # One test of each period, so the least p-value is held against the level divided by their number.
    "has_favourites": count_where("out_favoured[p-value]<in_alpha/(ROWS(out_favoured)-1)") + ">0",
    **{f"route_{name.lower()}": first(f"out_routes[{name}]") for name in ("From", "To", "Ratio", "Periods")},
    "favoured_ratio": "IF(fact_has_favourites,fact_route_ratio,NA())",
    "route_ahead": first("out_routes[Periods above expected]"),
    **FORECAST_FACTS,
}

SUMMARY = Summary(
    answer=[
        Sentence(
            "In {shown:period}, {shown_transfers:,.0f} members changed funds: {shown_winner:label} gained most "
            "({shown_gain:+,.0f}) and {shown_loser:label} lost most ({shown_loss:+,.0f}).",
            "fact_shown_gain>0",
            "In {shown:period}, {shown_transfers:,.0f} members changed funds, and each fund gained as many as it lost.",
        ),
        Sentence(
            "From {first_period:period} to {final_period:period}, {winner:label} gained most ({gain:+,.0f}) and "
            "{loser:label} lost most ({loss:+,.0f}).",
            "AND(fact_periods>1,fact_gain>0)",
        ),
        Sentence(
            "Inflow is {concentrating:more concentrated than|less concentrated than|as concentrated as} at the start: "
            "its Herfindahl index was {first_concentration:.3f} and is now {concentration:.3f}.",
            "fact_periods>1",
        ),
        Sentence(
            "The funds' sizes do not explain the flows at the {alpha:%} level in {rejections} of {periods:# period}. "
            "The most favoured route is {route_from:label} to {route_to:label}, at {route_ratio:.2f} times the "
            "expected number, and above it in {route_ahead} of {route_periods:# period}.",
            "fact_has_favourites",
            "No route is shown to be favoured: allowing for a test of each period, the funds' sizes explain the flows "
            "at the {alpha:%} level.",
        ),
        *FORECAST_VERDICTS,
    ],
    figures=[
        KeyFigure("Transfers in {shown:period}", "shown_transfers", AMOUNT, "{transfers:,.0f} in {periods:# period}"),
        KeyFigure("Largest net gain, all periods", "gain", SIGNED, "{winner:label}"),
        KeyFigure("Largest net loss, all periods", "loss", SIGNED, "{loser:label}"),
        KeyFigure("Concentration of inflow", "concentration", "0.000", "Herfindahl index, {final_period:period}"),
        KeyFigure("Most favoured route", "favoured_ratio", '0.00" ×"', "{route_from:label} to {route_to:label}"),
        KeyFigure("Forecast for {next_period:period}", "forecast", AMOUNT, "{change:+.1%} on {last_period:period}"),
    ],
    chart=CUMULATIVE,
)
