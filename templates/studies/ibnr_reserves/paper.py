"""The printed Tables 4 to 7, which are in millions, against the same inputs in thousands."""

from quantsheet.templates.kit import AMOUNT, Comparison, Figure, Figures, Paper, Printed, Result

METHODS = ("SW", "CL", "GU")

_RATES = {"EUR": "paper_fx[2016, PLN per EUR]", "USD": "paper_fx[2016, PLN per USD]"}
_TRIANGLES = {"PLN": "paper_triangle", "real": "out_paper_real", "EUR": "out_paper_eur", "USD": "out_paper_usd"}


def _reserves(basis: str, timing: str) -> Result:
    curve = f'TABLE_COLUMNS(paper_curves,"{"PLN" if basis == "real" else basis}")'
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
        Printed("curves", "Table 3 as printed", "risk-free-curves.csv"),
        Printed("table_4", "Table 4 as printed", "table-4.csv"),
        Printed("fx", "Exchange rates", "fx-year-end.csv"),
        Printed("cpi", "Consumer prices, from Statistics Poland", "standin-cpi.csv"),
        Result("paper_real", "In 2016 prices", 'TRIANGLE_RESTATE(paper_triangle,paper_cpi,"cpi","incremental")'),
        *(
            Result(
                f"paper_{currency.lower()}",
                f"In {currency}",
                f'TRIANGLE_RESTATE(paper_triangle,TABLE_COLUMNS(paper_fx,"PLN per {currency}"),"fx","incremental")',
            )
            for currency in _RATES
        ),
        *(_reserves(basis, timing) for basis in _TRIANGLES for timing in ("end", "one_year")),
    ],
    note="In million PLN, EUR or USD, on the paper's own inputs, so your data do not change these figures.",
)
