"""The triangle in other currencies, and the discounted reserves behind Tables 4 and 7."""

from quantsheet.templates.kit import DECIMAL_4, Cells, Columns, Option, Options, Result, Sheet, When
from quantsheet.templates.studies.ibnr_reserves.parts import AMOUNTS, METHODS, NOMINAL, keyed_column, with_total

CURRENCIES = {"eur": "first", "usd": "second"}  # in their order after the home currency
REAL = 'out_real_triangle,"incremental"'


def reserves(triangle: str, timing: str, curve: str = "out_home_curve") -> str:
    return f'CLAIMS_RESERVE({triangle},"all",{curve},in_periods_per_year,{timing})'


def closing_rate(currency: str, column: int) -> str:
    youngest = f"INDEX(out_{currency},ROWS(out_{currency}),0)"  # its origin, then a number for each known lag
    return f"=TABLE_VALUES(in_fx,{column},INDEX({youngest},1,1)+COUNT({youngest})-2)"


def in_home_currency(currency: str, amounts: str) -> str:
    return f"{amounts}*out_closing_rates[The {CURRENCIES[currency]}, Rate]"


def discounted(currency: str, method: str) -> str:
    return with_total(f"out_{currency}_reserves", f"Discounted reserve {method}")


CURRENCY_SHEETS = [
    *(
        Sheet(
            f"Table {4 + place}",
            f"The triangle in the {ordinal} other currency",
            [
                Result(
                    currency,
                    f"Table {4 + place}. Claims paid, converted at {{{ordinal}_rate}}",
                    f'TRIANGLE_RESTATE(out_cumulative,{keyed_column("in_fx", place)},"fx","cumulative")',
                    "both",
                    formats=AMOUNTS,
                    quiet=True,
                    reported=False,
                )
            ],
            needs=["fx"],
            when=When(f"COLUMNS(in_fx)>{place}", f"Off: there is no {ordinal} exchange rate."),
        )
        for place, (currency, ordinal) in enumerate(CURRENCIES.items(), 1)
    ),
    Sheet(
        "Currencies",
        "Reserves discounted in three currencies",
        [
            Options(
                "Options",
                [
                    Option(
                        "timing",
                        "In these currencies, payments fall at the",
                        "end",
                        choices=("start", "middle", "end", "one_year"),
                    )
                ],
            ),
            Cells(
                "currency_totals",
                "Total discounted reserve, in the home currency",
                [
                    ["Method", "Projected at home", *(f"In the {each} currency" for each in CURRENCIES.values())],
                    *(
                        [
                            name,
                            f"=out_home_reserves[Total, Discounted reserve {method}]",
                            *(
                                "=" + in_home_currency(each, f"out_{each}_reserves[Total, Discounted reserve {method}]")
                                for each in CURRENCIES
                            ),
                        ]
                        for method, name in METHODS.items()
                    ),
                ],
                formats=AMOUNTS,
                needs=["fx", "curves"],
            ),
            Columns(
                "table_7",
                "Table 7. Reserves in the home currency",
                {
                    "Origin": "out_home_reserves[#labels]",
                    **{
                        heading: formula
                        for method in METHODS
                        for heading, formula in {
                            f"{method} via home": discounted("home", method),
                            f"{method} via first": in_home_currency("eur", discounted("eur", method)),
                            f"{method} via second": in_home_currency("usd", discounted("usd", method)),
                            f"{method} book": with_total("out_book", f"Reserve {method}"),
                            f"{method} book, real": with_total("out_real_book", f"Reserve {method}"),
                        }.items()
                    },
                },
                formats=AMOUNTS,
                needs=["fx"],
                note="SW is mean shares, CL the chain ladder and GU grossing up.",
                reported=False,
            ),
        ],
        note="Each triangle is projected in its currency, discounted on that currency's curve and converted back at "
        "the rate of the valuation year.",
    ),
]

WORKINGS = Sheet(
    "Workings",
    "The reserves behind Tables 4 and 7",
    [
        Cells(
            "closing_rates",
            "Exchange rates of the valuation year",
            [
                ["Currency", "Rate"],
                *([f"The {ordinal}", closing_rate(each, n)] for n, (each, ordinal) in enumerate(CURRENCIES.items(), 2)),
            ],
            formats={"Rate": DECIMAL_4},
        ),
        Result("home_curve", "The home curve", keyed_column("in_curves", 1), "rows", needs=["curves"]),
        *(
            Result(name, title, formula, "rows", formats=AMOUNTS, quiet=True)
            for name, title, formula in (
                ("book", "Nominal", f'CLAIMS_RESERVE({NOMINAL},"all")'),
                ("real_book", "In constant prices", f'CLAIMS_RESERVE({REAL},"all")'),
                ("nominal", "Nominal, discounted", reserves(NOMINAL, '"end"')),
                ("real", "In constant prices, discounted", reserves(REAL, '"end"')),
                ("once", "Nominal, discounted once", reserves(NOMINAL, '"one_year"')),
                ("home_reserves", "In the home currency", reserves(NOMINAL, "in_timing")),
            )
        ),
        *(
            Result(
                f"{currency}_reserves",
                f"In the {ordinal} other currency",
                reserves(f'out_{currency},"incremental"', "in_timing", keyed_column("in_curves", place)),
                "rows",
                formats=AMOUNTS,
                quiet=True,
                when=When(f"COLUMNS(in_curves)>{place}", f"Off: there is no curve for the {ordinal} other currency."),
            )
            for place, (currency, ordinal) in enumerate(CURRENCIES.items(), 2)
        ),
        Result(
            "real_triangle",
            "Claims paid, in constant prices",
            'TRIANGLE_RESTATE(out_cumulative,in_cpi,"cpi","cumulative")',
            "both",
            formats=AMOUNTS,
            needs=["cpi"],
            quiet=True,
        ),
    ],
)
