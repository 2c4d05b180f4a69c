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

SHARE = "0.0%"
PRICE = 'IF(in_model="",in_price,TABLE_VALUES(in_models,5,in_model))'
PREMIUMS = {"Frequency": DECIMAL_4, "Chance*": PERCENT, "Pure*": "[<0.5]0.0000;#,##0.00", "*": DECIMAL_2}
GROSS, RATE = (f"out_premium[{row}, Pure premium]" for row in ("Gross premium", "Premium rate"))
# Per scenario: the column of the registrations, and the target if there is one.
SCENARIOS = {
    "Battery at past growth": ("Battery", ""),
    "Battery to target": ("Battery", "in_target"),
    "All at past growth": ("All electric", ""),
    "All to target": ("All electric", "in_target"),
}


def projection(scenario: str, view: str = "summary") -> str:
    cars, target = SCENARIOS[scenario]
    horizon = "in_target_year-MAX(in_registrations[1])"
    return f'FLEET_PROJECTION(TABLE_COLUMNS(out_cars,"{cars}"),{horizon},,{target},in_retirement,"{view}")'


def premium(perils: str) -> str:
    return f"PERIL_PREMIUM({perils},{PRICE},in_deductible,in_total_loss,in_loading,in_discount)"


# Not taken from the Premium sheet, so that the market is still sized while that is off.
RATE_IF_KNOWN = f'IF(COUNTA(in_perils)>0,TABLE_VALUES({premium("in_perils")},"Pure premium","Premium rate"),"")'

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
                        blank_means="10*(SUM(in_registrations[2])+SUM(in_registrations[3]))",
                        goes_with="registrations",
                    ),
                    Option(
                        "target_year",
                        "Target year",
                        2025,
                        note="Blank: ten years on",
                        blank_means="MAX(in_registrations[1])+10",
                        goes_with="registrations",
                    ),
                    Option("retirement", "Cars retired each year", 0, format=SHARE),
                    Option("take_up", "Cars insured", 0.6, format=SHARE),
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
        note="Apart from Poland's target and the price, these numbers are invented. Replace them before you quote.",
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
                note="Ranges and rough prices are from the paper's text.",
            ),
        ],
    ),
]

MARKET = Sheet(
    "Market",
    "How registrations have grown",
    [
        Result("growth", "Growth", "GROWTH_TABLE(out_cars)", formats={"*growth": SHARE}),
        Chart("New electric cars", "stacked_column", ["out_cars[Battery]", "out_cars[Plug-in hybrid]"], "Year", "Cars"),
        Columns(
            "cars",
            "Registrations",
            {
                "Year": "in_registrations[1]",
                "Battery": "in_registrations[2]",
                "Plug-in hybrid": "in_registrations[3]",
                "All electric": "in_registrations[2]+in_registrations[3]",
            },
        ),
        Result("chain", "Over the year before", 'GROWTH_TABLE(out_cars,"chain")', "rows", formats={"*": DECIMAL_2}),
    ],
    note="Poland's Act of 2018 counts only battery cars as electric; the paper adds plug-in hybrids.",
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
                    [
                        name,
                        *(
                            f'=TABLE_VALUES({projection(name, "growth")},2,"{row}")'
                            for row in ("Growth", "Final fleet")
                        ),
                    ]
                    for name in SCENARIOS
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
                "Year": f"TABLE_VALUES({projection('All at past growth')},1)",
                **{name: f'TABLE_VALUES({projection(name)},"Fleet")' for name in SCENARIOS},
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
            Result("premium", "With the cost multipliers", premium("in_perils"), "rows", formats=PREMIUMS),
            Result("ordinary", "Without them", premium("TABLE_COLUMNS(in_perils,{1,2,3})"), "rows", formats=PREMIUMS),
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
                f"INSURANCE_MARKET({projection(scenario)},out_value,in_retirement,in_take_up,{RATE_IF_KNOWN})",
                "rows",
                formats={"*": AMOUNT},
            )
            for name, title, scenario in (
                ("past_market", "All electric cars, at past growth", "All at past growth"),
                ("target_market", "All electric cars, if the target is reached", "All to target"),
            )
        ],
        note="Each car is insured at its value for its age, or for age 10 if older, and at a new car's premium rate.",
    ),
    Sheet("Cover", "A checklist for the wording", [Printed("cover", "The perils that the paper names", "cover.csv")]),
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
    sheets=[*DATA, MARKET, FLEET, *PRICING],
    paper=PAPER,
    checks=[
        Check("The target year lies after the last year of data.", "in_target_year>MAX(in_registrations[1])"),
        Check(
            "The multipliers do not make an electric car cheaper to insure.",
            "out_quote[Extra for dearer repairs, Value]>=0",
        ),
    ],
)
