"""The triangle in other currencies, and the discounted reserves behind Tables 4 and 7."""

from quantsheet.templates.kit import (
    Columns,
    Option,
    Options,
    Result,
    Sheet,
    When,
)
from quantsheet.templates.studies.ibnr_reserves.paper import METHODS
from quantsheet.templates.studies.ibnr_reserves.parts import AMOUNTS, NOMINAL, keyed_column

CURRENCIES = {"eur": 1, "usd": 2}  # their order after the home currency


def reserves(triangle: str, timing: str, curve: int = 1) -> str:
    return f'CLAIMS_RESERVE({triangle},"all",{keyed_column("in_curves", curve)},1,{timing})'


def converted(currency: str, method: str) -> str:
    """A reserve in another currency, at the rate of the valuation year."""
    youngest = f"INDEX(out_{currency},ROWS(out_{currency}),0)"  # its origin, then a number for each known lag
    valuation_year = f"INDEX({youngest},1,1)+COUNT({youngest})-2"
    rate = f"TABLE_VALUES(in_fx,{CURRENCIES[currency] + 1},{valuation_year})"
    return f"out_{currency}_reserves[Discounted reserve {method}]*{rate}"


CURRENCY_SHEETS = [
    *(
        Sheet(
            f"Table {number}",
            f"The triangle in the {ordinal} other currency",
            [
                Result(
                    currency,
                    f"Table {number}. Claims paid, in {currency.upper()} in the example",
                    f'TRIANGLE_RESTATE(in_triangle,{keyed_column("in_fx", CURRENCIES[currency])},"fx",in_kind)',
                    "both",
                    formats=AMOUNTS,
                )
            ],
            needs=["fx"],
            when=When(f"COLUMNS(in_fx)>{CURRENCIES[currency]}", f"Off: there is no {ordinal} exchange rate."),
        )
        for number, ordinal, currency in ((5, "first", "eur"), (6, "second", "usd"))
    ),
    Sheet(
        "Currencies",
        "Reserves discounted in three currencies",
        [
            Options(
                "Options",
                [Option("timing", "Payments fall at the", "end", choices=("start", "middle", "end", "one_year"))],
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
                            f"{method} via home": f"out_home_reserves[Discounted reserve {method}]",
                            f"{method} via first": converted("eur", method),
                            f"{method} via second": converted("usd", method),
                            f"{method} book": f"out_book[Reserve {method}]",
                            f"{method} book, real": f"out_real_book[Reserve {method}]",
                        }.items()
                    },
                },
                lookup=True,
                formats=AMOUNTS,
                needs=["fx"],
            ),
        ],
        note="Each triangle is projected in its currency, discounted on that currency's curve and converted back at "
        "the rate of the valuation year.",
    ),
]

REAL = 'TRIANGLE_RESTATE(in_triangle,in_cpi,"cpi",in_kind),"incremental"'
WORKINGS = Sheet(
    "Workings",
    "The reserves behind Tables 4 and 7",
    [
        Result(name, title, formula, "rows", formats=AMOUNTS, needs=needs)
        for name, title, formula, needs in (
            ("book", "Nominal", f'CLAIMS_RESERVE({NOMINAL},"all")', []),
            ("real_book", "In constant prices", f'CLAIMS_RESERVE({REAL},"all")', ["cpi"]),
            ("nominal", "Nominal, discounted", reserves(NOMINAL, '"end"'), ["curves"]),
            ("real", "In constant prices, discounted", reserves(REAL, '"end"'), ["curves", "cpi"]),
            ("once", "Nominal, discounted once", reserves(NOMINAL, '"one_year"'), ["curves"]),
            ("home_reserves", "In the home currency", reserves(NOMINAL, "in_timing"), ["curves"]),
            (
                "eur_reserves",
                "In the first other currency",
                reserves('out_eur,"incremental"', "in_timing", 2),
                ["curves"],
            ),
            (
                "usd_reserves",
                "In the second other currency",
                reserves('out_usd,"incremental"', "in_timing", 3),
                ["curves"],
            ),
        )
    ],
)
