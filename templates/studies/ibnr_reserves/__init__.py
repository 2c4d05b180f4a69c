from quantsheet.templates.kit import (
    PERCENT,
    Cells,
    Chart,
    Check,
    Columns,
    Input,
    Option,
    Options,
    Result,
    Sheet,
    Study,
)
from quantsheet.templates.studies.ibnr_reserves.currencies import CURRENCY_SHEETS, WORKINGS
from quantsheet.templates.studies.ibnr_reserves.further import FURTHER_SHEETS
from quantsheet.templates.studies.ibnr_reserves.paper import METHODS, PAPER
from quantsheet.templates.studies.ibnr_reserves.parts import AMOUNTS, NOMINAL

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
                goes_with="triangle",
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
        note="An input left empty switches off the results that need it. The example's curves are of December 2016.",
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
            "The interest rates look like fractions.",
            "NOT(out_nominal[#has units])",
        ),
        Check(
            "The triangle does not look like the other kind than the one chosen on the Data sheet.",
            "ISNUMBER(SEARCH(in_kind,IFERROR(INDEX(TRIANGLE_CONVERT(in_triangle),1,1),in_kind)))",
        ),
        Check(
            "The bootstrap's mean lies within one standard deviation of the chain ladder reserve.",
            "ABS(out_bootstrap[Total, Mean]-out_chain_ladder[Total, Reserve])"
            "<=out_bootstrap[Total, Standard deviation]+0.000001",
        ),
    ],
)
