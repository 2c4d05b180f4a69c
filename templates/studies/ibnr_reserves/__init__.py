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
from quantsheet.templates.studies.ibnr_reserves.paper import PAPER
from quantsheet.templates.studies.ibnr_reserves.parts import AMOUNTS, METHODS, NOMINAL, with_total
from quantsheet.templates.studies.ibnr_reserves.summary import FACTS, SUMMARY

DATA = [
    Sheet(
        "Data",
        "The run-off triangle",
        [
            Options(
                "Options",
                [
                    Option("kind", "The triangle is", "incremental", choices=("incremental", "cumulative")),
                    Option(
                        "periods_per_year",
                        "Lags in a year",
                        note="Blank: read from the triangle",
                        blank_means='IF(INDEX(out_cumulative,2,1)>1000,"auto",1)',
                    ),
                ],
            ),
            Input("triangle", "Table 2. Claims paid, by accident year and lag", "paid-incremental.csv", "both"),
        ],
        note="Origins in rows and lags in columns. Leave the future blank: 0 means nothing paid. Results keep the "
        "triangle's unit.",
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
        note="An input left empty switches off the results that need it. "
        "{example_curves:The example's curves are of December 2016.|}",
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
                "Development factors",
                f'CHAINLADDER({NOMINAL},"show=factors")',
                "rows",
                formats={"Rows used": "0", **AMOUNTS},
            ),
            Result(
                "simple",
                "Chain ladder with plain means of the link ratios",
                f'CHAINLADDER({NOMINAL},"simple")',
                "rows",
                formats=AMOUNTS,
                reported=False,
            ),
            Result(
                "patterns",
                "Share of the ultimate paid",
                f'CLAIMS_RESERVE({NOMINAL},"all","show=pattern")',
                "rows",
                headings={f"Share paid {method}": name for method, name in METHODS.items()},
                formats={"*": PERCENT},
                quiet=True,
            ),
            Chart("Payment patterns", "line", "out_patterns", "Lag", "Share of the ultimate paid"),
        ],
        note="Grossing up takes the oldest origin's pattern for all. Mean shares average what has been paid so far, "
        "and give too low a reserve by design.",
    ),
    Sheet(
        "Cumulative",
        "The cumulative triangle",
        [Result("cumulative", "Claims paid to date", "TRIANGLE_CONVERT(in_triangle,in_kind)", "both", formats=AMOUNTS)],
    ),
    Sheet(
        "Table 4",
        "Reserves by three methods",
        [
            Cells(
                "totals",
                "Total reserve by method",
                [
                    ["Method", "Book", "Discounted", "Book, real", "Discounted, real"],
                    *(
                        [
                            name,
                            f"=out_book[Total, Reserve {method}]",
                            f"=out_nominal[Total, Discounted reserve {method}]",
                            f"=out_real_book[Total, Reserve {method}]",
                            f"=out_real[Total, Discounted reserve {method}]",
                        ]
                        for method, name in METHODS.items()
                    ),
                ],
                formats=AMOUNTS,
                note="{has_prices:Real amounts are in the prices of the valuation year.|}",
            ),
            Columns(
                "table_4",
                "Table 4. Reserves by origin and method",
                {
                    "Origin": "out_book[#labels]",
                    **{
                        f"{basis} {method}": with_total(table, f"{heading} {method}")
                        for basis, table, heading in (
                            ("Book", "out_book", "Reserve"),
                            ("Book, real", "out_real_book", "Reserve"),
                            ("Discounted", "out_nominal", "Discounted reserve"),
                            ("Discounted, real", "out_real", "Discounted reserve"),
                        )
                        for method in METHODS
                    },
                },
                formats=AMOUNTS,
                note="SW is mean shares, CL the chain ladder and GU grossing up.",
            ),
            Columns(
                "once_only",
                "Discounted for one year only, as in the paper",
                {
                    "Origin": "out_once[#labels]",
                    **{method: with_total("out_once", f"Discounted reserve {method}") for method in METHODS},
                    **{
                        f"Excess {method}": f"out_once_only[{method}]-"
                        + with_total("out_nominal", f"Discounted reserve {method}")
                        for method in METHODS
                    },
                },
                formats=AMOUNTS,
                reported=False,
            ),
        ],
        note="{has_curve:Payments are discounted from the end of their period on the home curve. |}There is no risk "
        "margin.",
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
            "An interest rate is 100% or more. Give the input curves as fractions: 0.03 for 3%.",
        ),
        Check(
            "The triangle does not look like the other kind than the one chosen on the Data sheet.",
            "NOT(out_cumulative[#has warning])",
            "The triangle may be misread. Set the option kind to say whether it is incremental or cumulative.",
        ),
        Check(
            "The bootstrap's mean lies within one standard deviation of the chain ladder reserve.",
            "ABS(out_bootstrap[Total, Mean]-out_chain_ladder[Total, Reserve])"
            "<=out_bootstrap[Total, Standard deviation]+0.000001",
            "The bootstrap's mean is far from the chain ladder reserve, so the triangle is too erratic for its "
            "quantiles. Rely on Mack's standard error.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    unit="thousand PLN",
    method="The chain ladder develops each origin's paid claims by volume-weighted factors, with no tail. Grossing up "
    "applies the oldest origin's pattern, and mean shares the average share paid of each origin's latest amount. "
    "Future payments are discounted on the spot curve. For constant prices or another currency, each payment is "
    "restated at its own year's index or rate before it is projected. The standard error is Mack's, and the quantiles "
    "come also from an over-dispersed Poisson bootstrap. Bornhuetter-Ferguson and Cape Cod combine the chain ladder's "
    "pattern with premium.",
    synonyms=["IBNR", "chain ladder", "run-off triangle", "outstanding claims", "discounted reserve", "rezerwa IBNR"],
)
