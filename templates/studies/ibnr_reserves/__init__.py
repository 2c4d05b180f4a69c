from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_4,
    PERCENT,
    Cells,
    Chart,
    Check,
    ColourScale,
    Columns,
    Input,
    Option,
    Options,
    Printed,
    Result,
    Series,
    Sheet,
    Study,
)
from quantsheet.templates.studies.ibnr_reserves.paper import METHODS, PAPER

AMOUNTS = {"Share*": PERCENT, "Loss ratio": PERCENT, "CV": PERCENT, "Factor*": DECIMAL_4, "*": AMOUNT}
NOMINAL = "in_triangle,in_kind"
CURRENCIES = {"eur": 1, "usd": 2}  # their order after the home currency


def reserves(triangle: str, timing: str, curve: int = 1) -> str:
    return f'CLAIMS_RESERVE({triangle},"all",TABLE_COLUMNS(in_curves,{curve}),1,{timing})'


def converted(currency: str, method: str) -> str:
    """A reserve in another currency, at the rate of the valuation year."""
    rate = f"TABLE_VALUES(in_fx,{CURRENCIES[currency] + 1},MAX(INDEX(out_book,0,1)))"
    return f"out_{currency}_reserves[Discounted reserve {method}]*{rate}"


DATA = [
    Sheet(
        "Data",
        "The run-off triangle",
        [
            Options(
                "Options", [Option("kind", "The triangle is", "incremental", choices=("incremental", "cumulative"))]
            ),
            Input("triangle", "Table 2. Claims paid, by accident year and lag", "paid-incremental.csv", "both"),
        ],
        note="Oldest origin first, a lag a year. Leave the future blank: 0 means nothing paid. Results keep the "
        "triangle's unit, which in the example is thousand PLN.",
    ),
    Sheet(
        "Rates",
        "Interest, exchange rates and prices",
        [
            Input(
                "curves",
                "Table 3. Risk-free spot rates",
                "risk-free-curves.csv",
                formats={"[PEU]*": PERCENT},
                note="Maturity in years, then the home currency and two others.",
            ),
            Input(
                "fx",
                "Year-end exchange rates",
                "fx-year-end.csv",
                goes_with="triangle",
                note="Year, then the price of each of the two other currencies.",
            ),
            Input(
                "cpi",
                "Consumer prices",
                "standin-cpi.csv",
                goes_with="triangle",
                note="Year, then the index with the previous year = 100.",
            ),
        ],
        note="An input left empty switches off the results that need it. The curves are those of the end of 2016.",
    ),
]

METHOD_SHEETS = [
    Sheet(
        "Methods",
        "The chain ladder, and three payment patterns",
        [
            Result("chain_ladder", "Chain ladder", f"CHAINLADDER({NOMINAL})", "rows", formats=AMOUNTS),
            Result(
                "factors",
                "Its factors",
                f'CHAINLADDER({NOMINAL},"show=factors")',
                "rows",
                formats={"Rows used": "0", **AMOUNTS},
            ),
            Result(
                "simple",
                "With plain means of the link ratios",
                f'CHAINLADDER({NOMINAL},"simple")',
                "rows",
                formats=AMOUNTS,
            ),
            Result(
                "patterns",
                "Share of the ultimate paid",
                f'CLAIMS_RESERVE({NOMINAL},"all","show=pattern")',
                "rows",
                formats=AMOUNTS,
            ),
            Chart("Payment patterns", "line", "out_patterns", "Lag", "Share of the ultimate paid"),
        ],
        note="CL is the chain ladder. GU grosses up by the oldest year's pattern. SW takes mean shares of what has "
        "been paid so far, and is too low by design.",
    ),
    Sheet(
        "Cumulative",
        "The cumulative triangle",
        [Result("cumulative", "Claims paid to date", f"TRIANGLE_CONVERT({NOMINAL})", "both", formats=AMOUNTS)],
    ),
    Sheet(
        "Table 4",
        "Reserves by three methods",
        [
            Cells(
                "totals",
                "Totals",
                [
                    ["Method", "Book", "Discounted", "Book, real", "Discounted, real"],
                    *(
                        [
                            method,
                            f"=out_book[Total, Reserve {method}]",
                            f"=out_nominal[Total, Discounted reserve {method}]",
                            f"=out_real_book[Total, Reserve {method}]",
                            f"=out_real[Total, Discounted reserve {method}]",
                        ]
                        for method in METHODS
                    ),
                ],
                formats=AMOUNTS,
            ),
            Chart("Total reserve", "column", "out_totals", "Method", "Reserve"),
            Columns(
                "table_4",
                "Table 4. Book and discounted reserves, nominal and in constant prices",
                {
                    "Origin": "out_book[#labels]",
                    **{f"Book {method}": f"out_book[Reserve {method}]" for method in METHODS},
                    **{f"Book, real {method}": f"out_real_book[Reserve {method}]" for method in METHODS},
                    **{f"Discounted {method}": f"out_nominal[Discounted reserve {method}]" for method in METHODS},
                    **{f"Discounted, real {method}": f"out_real[Discounted reserve {method}]" for method in METHODS},
                },
                lookup=True,
                formats=AMOUNTS,
            ),
            Columns(
                "once_only",
                "Discounted for one year only, as in the paper",
                {
                    "Origin": "out_once[#labels]",
                    **{method: f"out_once[Discounted reserve {method}]" for method in METHODS},
                    **{
                        f"Excess {method}": f"out_once_only[{method}]-out_nominal[Discounted reserve {method}]"
                        for method in METHODS
                    },
                },
                lookup=True,
                formats=AMOUNTS,
            ),
        ],
        note="Payments are discounted from the end of their year on the home curve, with no risk margin.",
    ),
]

CURRENCY_SHEETS = [
    *(
        Sheet(
            f"Table {number}",
            f"The triangle in the {ordinal} other currency",
            [
                Result(
                    currency,
                    f"Table {number}. Claims paid, in {currency.upper()} in the example",
                    f'TRIANGLE_RESTATE(in_triangle,TABLE_COLUMNS(in_fx,{CURRENCIES[currency]}),"fx",in_kind)',
                    "both",
                    formats=AMOUNTS,
                )
            ],
            needs=["fx"],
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

FURTHER_SHEETS = [
    Sheet(
        "Uncertainty",
        "How uncertain the chain ladder reserve is",
        [
            Result(
                "mack",
                "Mack's standard errors",
                f"MACK_CHAINLADDER({NOMINAL})",
                "rows",
                formats=AMOUNTS,
                note="The quantile is at 99.5%.",
            ),
            Result(
                "bootstrap",
                "Over-dispersed Poisson bootstrap",
                f"ODP_BOOTSTRAP({NOMINAL})",
                "rows",
                formats=AMOUNTS,
                note="10,000 runs.",
            ),
            Cells(
                "tail",
                "Beyond the last lag",
                [["Measure", "Value"], ["Fitted tail factor", f'=IFERROR(TAIL_FACTOR({NOMINAL}),"no decay")']],
            ),
            Chart(
                "Simulated total reserve",
                "column",
                [Series("out_histogram[Count]", "out_histogram[From]")],
                "Reserve from",
                "Runs",
            ),
            Result("histogram", "Its classes", f'ODP_BOOTSTRAP({NOMINAL},"show=histogram")', formats=AMOUNTS),
        ],
    ),
    Sheet(
        "Exposure",
        "Reserves that lean on premium",
        [
            Options("Options", [Option("loss_ratio", "Prior loss ratio", 0.65, format=PERCENT)]),
            Input(
                "premiums",
                "Earned premium",
                "standin-premiums.csv",
                goes_with="triangle",
                note="The example's are invented, not the insurer's.",
            ),
            Result(
                "bornhuetter",
                "Bornhuetter-Ferguson",
                "BORNHUETTER_FERGUSON(in_triangle,in_premiums,in_loss_ratio,in_kind)",
                "rows",
                formats=AMOUNTS,
            ),
            Result("cape_cod", "Cape Cod", "CAPE_COD(in_triangle,in_premiums,in_kind)", "rows", formats=AMOUNTS),
        ],
        needs=["premiums"],
    ),
    Sheet(
        "Technical rate",
        "The statutory ceiling on the technical rate",
        [
            Input(
                "yields",
                "Returns and yields",
                "standin-yields.csv",
                note="Three years, the newest first; the oldest return may be blank. The example's are invented.",
            ),
            Cells(
                "technical_rate",
                "Formulas 1 and 2",
                [
                    ["Measure", "Value"],
                    ["Return K", "=SUMPRODUCT(in_yields[2],IF(COUNT(in_yields[2])=2,{0.65;0.35;0},{0.5;0.3;0.2}))"],
                    ["Ceiling J", "=0.6*SUMPRODUCT(in_yields[3],{0.5;0.3;0.2})"],
                    [
                        "Highest rate",
                        "=MIN(0.8*out_technical_rate[Return K, Value],out_technical_rate[Ceiling J, Value])",
                    ],
                ],
                formats={"*": PERCENT},
            ),
            Printed(
                "technical_rates",
                "Table 1. Highest rates announced",
                "max-technical-rate.csv",
                formats={"Rate": PERCENT},
            ),
        ],
        needs=["yields"],
    ),
    Sheet(
        "Claims list",
        "A triangle from single payments",
        [
            Input(
                "claims",
                "Payments",
                "standin-claims.csv",
                note="Loss date, payment date, amount. The example's are simulated.",
            ),
            Result(
                "from_claims",
                "Claims paid, by year of loss and lag",
                "CLAIMS_TRIANGLE(INDEX(in_claims,0,1),INDEX(in_claims,0,2),INDEX(in_claims,0,3))",
                "both",
                formats=AMOUNTS,
                shades=[ColourScale()],
            ),
        ],
        needs=["claims"],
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

STUDY = Study(
    title="Claims reserves by deterministic methods",
    field="reserving",
    question="How large is the outstanding claims reserve, at book value and discounted, and how far does it move with "
    "the method, with inflation and with the currency?",
    citation='Agnieszka Pobłocka, "Tworzenie rezerwy IBNR metodami deterministycznymi na potrzeby wypłacalności w '
    'zakładach ubezpieczeń majątkowych".',
    data="The triangle (PZU, 2007-2016, thousand PLN), the curves and the exchange rates are the paper's. The price "
    "index is Statistics Poland's, which the paper names but does not print. Premiums and yields are invented, and the "
    "list of claims is simulated. On paid claims the result is the whole outstanding reserve, although the paper "
    "calls it IBNR.",
    errata=[
        "Tables 4 and 7: every payment is discounted for one year only, against the paper's own footnote 9. The chain "
        "ladder's discounted reserve is 2,929 million PLN, not 3,028.",
        "Table 7: the book reserve by mean shares in constant prices (1,805) repeats the discounted one; Table 4 has "
        "1,834.",
    ],
    sheets=[*DATA, *METHOD_SHEETS, *CURRENCY_SHEETS, *FURTHER_SHEETS, WORKINGS],
    paper=PAPER,
    checks=[
        Check(
            "The triangle does not look like the other kind than the one chosen on the Data sheet.",
            "ISNUMBER(SEARCH(in_kind,IFERROR(INDEX(TRIANGLE_CONVERT(in_triangle),1,1),in_kind)))",
        ),
        Check(
            "The bootstrap's mean lies within one standard deviation of the chain ladder reserve.",
            "ABS(out_bootstrap[Total, Mean]-out_chain_ladder[Total, Reserve])<=out_bootstrap[Total, Standard "
            "deviation]+0.000001",
        ),
    ],
)
