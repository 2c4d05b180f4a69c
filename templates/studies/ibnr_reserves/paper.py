"""The printed Tables 4 to 7, which are in millions, against the same inputs in thousands."""

from quantsheet.templates.kit import AMOUNT, Cells, Comparison, Figure, Figures, Paper, Printed, Result
from quantsheet.templates.studies.ibnr_reserves.parts import METHODS

_RATES = {currency: f"out_paper_rates[{currency}, Rate]" for currency in ("EUR", "USD")}
_TRIANGLES = {"PLN": "paper_triangle", "real": "out_paper_real", "EUR": "out_paper_eur", "USD": "out_paper_usd"}


def _reserves(basis: str, timing: str) -> Result:
    curve = f"paper_curve_{'pln' if basis == 'real' else basis.lower()}"
    formula = f'CLAIMS_RESERVE({_TRIANGLES[basis]},"incremental","all",{curve},1,"{timing}")'
    return Result(f"{basis.lower()}_{timing}", f"Reserves, {basis}, timing {timing}", formula, formats={"*": AMOUNT})


def _table_4(printed: str, result: str, heading: str) -> dict[str, str]:
    return {f"{printed} {method}": f"{result}[{heading} {method}]/1000" for method in METHODS}


def _table_7(timing: str) -> dict[str, str]:
    return {
        f"{method} discounted {currency}": f"out_{currency.lower()}_{timing}[Discounted reserve {method}]*{rate}/1000"
        for currency, rate in _RATES.items()
        for method in METHODS
    }


PAPER = Paper(
    [
        Comparison(
            "Table 4. Book reserves, nominal", "table-4.csv", _table_4("book nominal", "out_pln_end", "Reserve")
        ),
        Comparison(
            "Table 4. Discounted, as the paper describes it",
            "table-4.csv",
            _table_4("discounted nominal", "out_pln_end", "Discounted reserve"),
            "erratum",
        ),
        Comparison(
            "Table 4. Discounted for one year only",
            "table-4.csv",
            _table_4("discounted nominal", "out_pln_one_year", "Discounted reserve"),
        ),
        Comparison(
            "Table 4. Book reserves in constant prices",
            "table-4.csv",
            _table_4("book real", "out_real_end", "Reserve"),
            "differs",
            note="The paper does not print its price index. The gap opens in 2011, the first year that needs lag 6.",
        ),
        Comparison(
            "Table 4. Discounted once, in constant prices",
            "table-4.csv",
            _table_4("discounted real", "out_real_one_year", "Discounted reserve"),
            "differs",
        ),
        Comparison("Table 5. Claims paid in EUR", "table-5.csv", "out_paper_eur/1000"),
        Comparison("Table 6. Claims paid in USD", "table-6.csv", "out_paper_usd/1000"),
        Comparison("Table 7. Discounted, as the paper describes it", "table-7.csv", _table_7("end"), "erratum"),
        Comparison(
            "Table 7. Discounted for one year only",
            "table-7.csv",
            _table_7("one_year"),
            note="Blank cells are illegible in the copy of the paper that was used.",
        ),
        Figures(
            "Table 7 against Table 4",
            [Figure("SW, book, real", "1805", "paper_table_4[Total, book real SW]", "erratum")],
        ),
    ],
    workings=[
        Printed("triangle", "Table 2 as printed", "paid-incremental.csv"),
        *(
            Printed(f"curve_{each.lower()}", f"Table 3, {each}", "risk-free-curves.csv", columns=["Maturity", each])
            for each in ("PLN", *_RATES)
        ),
        Printed("table_4", "Table 4 as printed", "table-4.csv"),
        *(
            Printed(f"fx_{each.lower()}", f"Price of {each}", "fx-year-end.csv", columns=["Year", f"PLN per {each}"])
            for each in _RATES
        ),
        Cells(
            "paper_rates",
            "Exchange rates of 2016",
            [["Currency", "Rate"], *([each, f"=VLOOKUP(2016,paper_fx_{each.lower()},2,FALSE)"] for each in _RATES)],
        ),
        Printed("cpi", "Consumer prices, from Statistics Poland", "standin-cpi.csv"),
        Result("paper_real", "In 2016 prices", 'TRIANGLE_RESTATE(paper_triangle,paper_cpi,"cpi","incremental")'),
        *(
            Result(
                f"paper_{currency.lower()}",
                f"In {currency}",
                f'TRIANGLE_RESTATE(paper_triangle,paper_fx_{currency.lower()},"fx","incremental")',
            )
            for currency in _RATES
        ),
        *(_reserves(basis, timing) for basis in _TRIANGLES for timing in ("end", "one_year")),
    ],
    note="In million PLN, EUR or USD, on the paper's own inputs, so your data do not change these figures.",
)
