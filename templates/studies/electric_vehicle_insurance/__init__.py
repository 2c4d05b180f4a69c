from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    DECIMAL_4,
    PERCENT,
    Cells,
    Chart,
    Check,
    Columns,
    Figure,
    Figures,
    Input,
    Option,
    Options,
    Paper,
    Printed,
    Result,
    Series,
    Sheet,
    Study,
    Text,
)
from quantsheet.templates.studies.electric_vehicle_insurance.summary import FACTS, SUMMARY

SHARE = "0.0%"
PRICE = "out_car[Price, Value]"
PREMIUMS = {"Frequency": DECIMAL_4, "Chance*": PERCENT, "Pure*": "[<0.5]0.0000;#,##0.00", "*": DECIMAL_2}
GROSS, RATE = (f"out_premium[{row}, Pure premium]" for row in ("Gross premium", "Premium rate"))
RATE_IF_KNOWN = 'IF(ISNUMBER(out_rate[Rate, Value]),out_rate[Rate, Value],"")'
# Per scenario: the name of its projection, the registrations that it starts from, and the target if there is one.
SCENARIOS = {
    "Battery at past growth": ("battery_past", "battery", ""),
    "Battery to target": ("battery_target", "battery", "in_target"),
    "All at past growth": ("all_past", "all", ""),
    "All to target": ("all_target", "all", "in_target"),
}


def projections(scenario: str) -> list[Result]:
    name, cars, target = SCENARIOS[scenario]
    terms = f"out_{cars}_cars,in_target_year-MAX(out_cars[Year]),,{target},in_retirement"
    return [
        Result(f"{name}_growth", f"{scenario}: growth", f'FLEET_PROJECTION({terms},"growth")', quiet=True),
        Result(name, scenario, f"FLEET_PROJECTION({terms})", "rows", quiet=True),
    ]


def premium(perils: str) -> str:
    return f"PERIL_PREMIUM({perils},{PRICE},in_deductible,in_total_loss,in_loading,in_discount)"


WORKINGS = Sheet(
    "Workings",
    "The car and the projections",
    [
        Cells(
            "car",
            "The car",
            [
                ["Measure", "Value"],
                ["Price", '=IF(in_model="",in_price,TABLE_VALUES(in_models,5,in_model))'],
            ],
        ),
        # A cell of its own, so that the market is still sized while the premium is off.
        Cells("rate", "The premium rate", [["Measure", "Value"], ["Rate", f"={RATE}"]]),
        *(
            Columns(f"{cars}_cars", heading, {"Year": "out_cars[Year]", heading: f"out_cars[{heading}]"})
            for cars, heading in (("battery", "Battery"), ("all", "All electric"))
        ),
        *(block for scenario in SCENARIOS for block in projections(scenario)),
    ],
)

DATA = [
    Sheet(
        "Assumptions",
        "Assumptions",
        [
            Options(
                "The fleet",
                [
                    Option(
                        "target",
                        "Target fleet",
                        1_000_000,
                        format=AMOUNT,
                        note="Blank: ten times the cars so far",
                        blank_means="10*SUM(out_cars[All electric])",
                        goes_with="registrations",
                    ),
                    Option(
                        "target_year",
                        "Target year",
                        2025,
                        note="Blank: ten years on",
                        blank_means="MAX(out_cars[Year])+10",
                        goes_with="registrations",
                    ),
                    Option("retirement", "Cars retired each year", 0, format=SHARE),
                    Option("take_up", "Cars insured", 0.6, format=SHARE, assumed=True),
                ],
            ),
            Options(
                "The car",
                [
                    Option("price", "Price when new", 130_000, format=AMOUNT),
                    Option("model", "Or the price of the model", choices="in_models[#labels]", goes_with="models"),
                    Option("battery_share", "Battery's share of the price", 0.35, format=SHARE),
                    Option("body_depreciation", "Yearly depreciation of the body", 0.15, format=SHARE),
                    Option("battery_depreciation", "Yearly depreciation of the battery", 0.1, format=SHARE),
                ],
            ),
            Options(
                "The policy",
                [
                    Option("deductible", "Deductible", 1000, format=AMOUNT),
                    Option("total_loss", "Total loss above", 0.7, format=SHARE, note="Of the sum insured"),
                    Option("loading", "Costs and profit", 0.3, format=SHARE, note="Of the gross premium"),
                    Option("discount", "Discount", 0, format=SHARE),
                ],
            ),
            Input(
                "perils",
                "Perils",
                "standin-perils.csv",
                note="Name, events a year, mean damage as a share of the price, its coefficient of variation, and a "
                "multiplier for an electric car's dearer repairs.",
                goes_with="registrations",
            ),
        ],
        note="{example:Apart from Poland's target and the price, these numbers are invented. Replace them before you "
        "quote.|}",
    ),
    Sheet(
        "Data",
        "Registrations and models",
        [
            Input("registrations", "Table 1. New cars", "table-1.csv", note="Year, battery cars, plug-in hybrids."),
            Input(
                "models",
                "Table 2. Models on sale",
                "table-2.csv",
                formats={"Price*": AMOUNT},
                note="{example_models:The example's ranges and rough prices are from the paper's text.|}",
            ),
        ],
    ),
]

MARKET = Sheet(
    "Market",
    "How registrations have grown",
    [
        Result(
            "growth",
            "Growth of registrations",
            "GROWTH_TABLE(out_cars)",
            formats={"*growth": SHARE},
            quiet=True,
            headings={"Steps": "Years"},
        ),
        Chart("New electric cars", "stacked_column", ["out_cars[Battery]", "out_cars[Plug-in hybrid]"], "Year", "Cars"),
        Columns(
            "cars",
            "Registrations",
            {
                "Year": "in_registrations[1]",
                "Battery": "in_registrations[2]",
                "Plug-in hybrid": "in_registrations[3]",
                "All electric": "out_cars[Battery]+out_cars[Plug-in hybrid]",
            },
        ),
        Result(
            "chain",
            "Registrations as a multiple of the year before",
            'GROWTH_TABLE(out_cars,"chain")',
            "rows",
            formats={"*": DECIMAL_2},
        ),
    ],
    note="All electric cars are battery cars ({battery_heading}) and plug-in hybrids ({hybrid_heading}). "
    "{example_registrations:The paper counts both, but Poland's Act of 2018 only the first.|}",
)

FLEET = Sheet(
    "Fleet",
    "The fleet at past growth, and the growth that the target takes",
    [
        Cells(
            "scenarios",
            "Scenarios",
            [
                ["Scenario", "Growth", "Final fleet"],
                *(
                    [scenario, *(f"=out_{name}_growth[{row}, 2]" for row in ("Growth", "Final fleet"))]
                    for scenario, (name, _, _) in SCENARIOS.items()
                ),
            ],
            formats={"Growth": SHARE, "Final fleet": AMOUNT},
        ),
        Cells(
            "warning",
            "A test of the extrapolation",
            [
                ["Question", "Answer"],
                [
                    "Do battery cars overtake all electric cars?",
                    "=IF(out_scenarios[Battery at past growth, Final fleet]>"
                    'out_scenarios[All at past growth, Final fleet],"yes","no")',
                ],
            ],
            note="A part cannot exceed the whole: a yes shows that a few years make a scenario, not a forecast.",
            reported=False,
        ),
        Chart(
            "Cars on the road",
            "line",
            [*(f"out_fleet[{name}]" for name in SCENARIOS), Series("out_fleet[Target]", look="dashed")],
            "Year",
            "Cars, on a logarithmic scale",
            log_y=True,
        ),
        Columns(
            "fleet",
            "The fleet by year",
            {
                "Year": "out_all_past[1]",
                **{scenario: f"out_{name}[Fleet]" for scenario, (name, _, _) in SCENARIOS.items()},
                "Target": "0*out_fleet[Year]+in_target",
            },
            formats={"*": AMOUNT},
        ),
    ],
)

PRICING = [
    Sheet(
        "Premium",
        "An own-damage premium for a new car",
        [
            Cells(
                "quote",
                "The quote",
                [
                    ["Measure", "Value"],
                    ["Sum insured", f"={PRICE}"],
                    ["Gross premium", f"={GROSS}"],
                    ["Premium rate", f"={RATE}"],
                    ["Extra for dearer repairs", f"={GROSS}/out_ordinary[Gross premium, Pure premium]-1"],
                ],
                formats={"Sum*": AMOUNT, "Gross*": DECIMAL_2, "*": PERCENT},
            ),
            Result("premium", "Premium by peril", premium("in_perils"), "rows", formats=PREMIUMS),
            Result(
                "ordinary",
                "Without the multipliers for dearer repairs",
                premium("TABLE_COLUMNS(in_perils,{1,2,3})"),
                "rows",
                formats=PREMIUMS,
                reported=False,
            ),
        ],
        note="Damage is lognormal. Above the threshold the whole sum insured is due, less the deductible.",
        needs=["perils"],
    ),
    Sheet(
        "Value",
        "A car's value by age",
        [
            Result(
                "value",
                "Body and battery together",
                f"RESIDUAL_VALUE({PRICE},{{0;1;2;3;4;5;6;7;8;9;10}},IF({{1;0}},in_body_depreciation,in_battery_depreciation),"
                "IF({1;0},1-in_battery_share,in_battery_share))",
                formats={"Value": AMOUNT},
            ),
            Chart("Residual value", "line", "out_value", "Age in years", "Value"),
        ],
    ),
    Sheet(
        "Volume",
        "What there is to insure",
        [
            Result(
                name,
                title,
                f"INSURANCE_MARKET(out_{fleet},out_value,in_retirement,in_take_up,{RATE_IF_KNOWN})",
                "rows",
                formats={"*": AMOUNT},
            )
            for name, title, fleet in (
                ("past_market", "All electric cars, at past growth", "all_past"),
                ("target_market", "All electric cars, if the target is reached", "all_target"),
            )
        ],
        note="Each car is insured at its value for its age, or for age 10 if older, and at a new car's premium rate.",
    ),
    Sheet(
        "Cover",
        "A checklist for the wording",
        [Printed("cover", "The perils that the paper names", "cover.csv", reported=False)],
    ),
]

PAPER = Paper(
    [
        Text(
            "What there is to check",
            ["The paper is descriptive. Its Tables 1 and 2 are quoted data, and stand on the Data sheet."],
        ),
        Figures("Figures in the text", [Figure("Kilometres a day, at 8,500 a year", "23", "8500/365")]),
        Printed("markets", "New cars in 2016", "markets-2016.csv", formats={"New cars": AMOUNT}),
        Columns(
            "electric",
            "The electric cars among them",
            {
                "Country": "paper_markets[#labels]",
                "Electric cars": 'IF(ISNUMBER(paper_markets[2]),paper_markets[2]*paper_markets[3]/100,"")',
            },
            "fixed",
            formats={"*": AMOUNT},
            note="The text lists the countries by their sales of all cars.",
        ),
    ]
)

STUDY = Study(
    title="Insuring electric cars",
    field="insurance",
    question="How many electric cars will there be to insure, and what own-damage premium would reflect their dear "
    "repairs and batteries?",
    citation='"Identyfikacja pola ubezpieczeniowego i ocena ryzyka eksploatacji samochodowych pojazdów elektrycznych w '
    'ubezpieczeniu autocasco". The copy that was used names no author.',
    data="The paper has no formula or estimate: every calculation here is standard practice, added to make its facts "
    "usable. The registrations, models, target and list of perils are the paper's; amounts are in PLN. Frequencies, "
    "damages, depreciation and the policy's terms are invented.",
    sheets=[*DATA, MARKET, FLEET, *PRICING, WORKINGS],
    paper=PAPER,
    checks=[
        Check(
            "The target year lies after the last year of data.",
            "in_target_year>MAX(out_cars[Year])",
            "The target year is not after the last year of data. Set the option target_year to a later one.",
        ),
        Check(
            "The multipliers do not make an electric car cheaper to insure.",
            "out_quote[Extra for dearer repairs, Value]>=-0.000001",
            "The multipliers lower the premium. In the input perils, give 1.25 for repairs that are 25% dearer.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    unit="PLN",
    method="Registrations grow at a steady rate: either that of the past, or the one that brings the fleet to the "
    "target. The fleet is their sum less retirements. Each insured car is valued for its age, with body and battery "
    "depreciating apart. The pure premium of a peril is its frequency times the expected payment on a lognormal "
    "damage, after the deductible and with a total loss above a threshold; the gross premium adds the loading.",
    synonyms=["EV", "motor own damage", "casco", "pure premium", "fleet projection", "market size", "autocasco"],
)
