"""The fleet to come, and the premium that it would bring."""

from quantsheet.templates.kit import AMOUNT, PERCENT, Chart, KeyFigure, Sentence, Series, Summary
from quantsheet.templates.kit.phrases import at_first, last

_LATEST = "MAX(out_cars[Year])"

FACTS = {
    "years": "ROWS(out_cars)-1",
    "latest_year": _LATEST,
    "latest_cars": at_first("out_all_past[Registrations]", f"out_all_past[1]={_LATEST}"),
    "fleet_now": at_first("out_all_past[Fleet]", f"out_all_past[1]={_LATEST}"),
    "past_growth": "out_scenarios[All at past growth, Growth]",
    "past_fleet": "out_scenarios[All at past growth, Final fleet]",
    "needed_growth": "out_scenarios[All to target, Growth]",
    "goal": "in_target",
    "goal_year": "in_target_year",
    "policies": last("out_target_market[Policies]"),
    "sum_insured": last("out_target_market[Sum insured]"),
    "new_price": "out_car[Price, Value]",
    "premium": "out_quote[Gross premium, Value]",
    "rate": "out_quote[Premium rate, Value]",
    "extra": "out_quote[Extra for dearer repairs, Value]",
    "overtakes": 'INDEX(out_warning,2,2)="yes"',
    "battery_heading": 'IF(ISTEXT(INDEX(in_registrations,1,2)),INDEX(in_registrations,1,2),"column 2")',
    "hybrid_heading": 'IF(ISTEXT(INDEX(in_registrations,1,3)),INDEX(in_registrations,1,3),"column 3")',
    "default_goal": "fact_goal=10*SUM(out_cars[All electric])",
}

_PACE = "At that pace the fleet would be {past_fleet:,.0f} in {goal_year:label}"
_NEEDED = "the target of {goal:,.0f}, which takes a change in registrations of {needed_growth:+.1%} a year."

SUMMARY = Summary(
    answer=[
        "Registrations of electric cars have changed by {past_growth:+.1%} a year, to {latest_cars:,.0f} in "
        "{latest_year:label}, when the fleet was {fleet_now:,.0f}.",
        Sentence(f"{_PACE}, short of {_NEEDED}", "fact_past_fleet<fact_goal", f"{_PACE}, enough for {_NEEDED}"),
        "At the target, with {take_up:.0%} of cars insured, there would be {policies:,.0f} policies with a sum "
        "insured of {sum_insured:amount}.",
        "{example_perils:On invented claim frequencies, own|Own}-damage cover for a new car worth {new_price:amount} "
        "costs {premium:,.0f} a year, or {rate:.2%} of its price; dearer repairs change it by {extra:+.1%}.",
    ],
    figures=[
        KeyFigure("Fleet", "fleet_now", AMOUNT, "in {latest_year:label}"),
        KeyFigure("Past growth", "past_growth", "0.0%", "of registrations, a year"),
        KeyFigure("Fleet at that pace", "past_fleet", AMOUNT, "in {goal_year:label}"),
        KeyFigure("Growth for the target", "needed_growth", "0.0%", "of registrations, a year"),
        KeyFigure("Gross premium", "premium", AMOUNT, "a year, for a new car"),
        KeyFigure("Premium rate", "rate", PERCENT, "of the price"),
    ],
    chart=Chart(
        "Electric cars on the road",
        "line",
        [
            Series("out_fleet[All at past growth]", name="At past growth"),
            Series("out_fleet[All to target]", name="To the target"),
            Series("out_fleet[Target]", look="dashed"),
        ],
        "Year",
        "Cars, on a logarithmic scale",
        log_y=True,
    ),
    assumed=[
        "The projection carries on the growth of {years:# year} of data, so it is a scenario, not a forecast. No car "
        "is older than the data, and {retirement:.0%} retire each year.",
        "Electric cars are battery cars ({battery_heading}) and plug-in hybrids ({hybrid_heading}).",
        Sentence(
            "At past growth battery cars alone would outnumber all electric cars, so that pace cannot last.",
            "fact_overtakes",
        ),
        Sentence("The target is ten times the cars so far; set your own as the option target.", "fact_default_goal"),
        Sentence(
            "The car's price is the example's, in PLN; set the option price.",
            "AND(NOT(fact_example),fact_new_price=130000)",
        ),
        Sentence(
            "The rates of depreciation are invented; set them on the sheet Assumptions.",
            "AND(in_body_depreciation=0.15,in_battery_depreciation=0.1)",
        ),
        Sentence(
            "The deductible and the loading are invented; set them on the sheet Assumptions.",
            "AND(ISNUMBER(fact_premium),in_deductible=1000,in_loading=0.3)",
        ),
    ],
)
