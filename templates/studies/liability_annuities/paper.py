"""The four examples, on the Polish life table."""

from quantsheet.templates.kit import AMOUNT, Cells, Comparison, Figure, Figures, Paper, Printed, Result
from quantsheet.templates.kit.paper_blocks import Verdict

_CHILDREN = ("son", "daughter")
_BASES = ((0.03, 0), (0.03, 0.018), (0.03, 0.028), (0.028, 0), (0.028, 0.033))  # interest and indexation


def _basis(rate: float, growth: float) -> str:
    return f"paper_at_{1000 * rate:.0f}_{1000 * growth:.0f}"


def _annuities(rate: float, growth: float) -> Result:
    formula = f'ANNUITY_CLAIM(paper_annuitants,paper_life_table,{rate},{growth},"","start",1)'
    return Result(_basis(rate, growth), f"At {rate:.1%} interest and {growth:.1%} indexation", formula)


def _injury(label: str, printed: str, growth: float, rate: float = 0.03, verdict: Verdict = "matches") -> Figure:
    child = "Girl" if label.startswith("Girl") else "Boy"
    return Figure(label, printed, f"out_{_basis(rate, growth)}[{child}, PV]", verdict, tolerance=20)


def _family(first: str, second: str, growth: float, terms: str = "") -> str:
    people = ("Widow", f"{first.capitalize()} 1", f"{second.capitalize()} 2")
    return "+".join(f"out_{_basis(0.03, growth)}[{person}{terms}, PV]" for person in people)


def _polish_row(number: int, growth: float) -> Cells:
    families = [(first, second) for first in _CHILDREN for second in _CHILDREN]
    header = ["Country", *(f"{first.capitalize()} and {second}" for first, second in families)]
    row = ["PL", *(f"={_family(first, second, growth)}" for first, second in families)]
    return Cells(f"paper_table_{number}", f"Table {number}, Poland", [header, row], formats={"*": AMOUNT})


def _shortfall(name: str, payment: int, months: int, growth: float) -> Result:
    formula = f'ANNUITY_SHORTFALL({payment},0.025,{months},{growth},12,"start")'
    return Result(name, f"{payment} a month for {months} months, growth {growth:.5%}", formula)


PAPER = Paper(
    [
        Figures(
            "Examples 1 and 2, level",
            [
                Figure("Example 1", "369417", "out_paper_1[PV level, Value]"),
                Figure("Example 2", "532413", "out_paper_2[PV level, Value]"),
                Figure("Example 2, last payment", "223", "out_paper_2[PV of last level payment, Value]"),
            ],
        ),
        Figures(
            "Examples 1 and 2, indexed",
            [
                Figure("Example 1, at 0.373%", "989458", "out_paper_1[PV indexed, Value]", "differs"),
                Figure("Example 2, at 0.373%", "2538119", "out_paper_2[PV indexed, Value]", "differs"),
                Figure("Example 1, at 0.37278%", "989458", "out_finer_1[PV indexed, Value]", tolerance=7),
                Figure("Example 2, at 0.37278%", "2538119", "out_finer_2[PV indexed, Value]", tolerance=7),
                Figure("Example 2, last payment", "5533", "out_finer_2[PV of last indexed payment, Value]"),
            ],
            note="The monthly growth is printed rounded, as 0.373%; 0.37278% gives the printed values to within 7 PLN.",
        ),
        Figures(
            "Example 3, at the stated 2.8% and 3.3%",
            [
                _injury("Boy, level", "243068", 0, 0.028, "erratum"),
                _injury("Boy, indexed", "390513", 0.033, 0.028, "erratum"),
            ],
        ),
        Figures(
            "Example 3, at 3.0% and 1.8%",
            [
                _injury("Boy, level", "243068", 0),
                _injury("Boy, indexed", "390513", 0.018),
                _injury("Girl, level", "251765", 0),
                _injury("Girl, indexed", "419088", 0.018),
            ],
            note="To within 20 EUR, since the paper does not print its life table.",
        ),
        Figures(
            "Tables 1 and 2",
            [
                _injury("Boy in DE, indexed", "109809", 0.018, verdict="differs"),
                Figure("Boy in UA, level", "244789", "paper_table_2[UA, Girl]", "erratum"),
            ],
            note="The national life tables are not printed. The German boy's value, set here against the Polish one, "
            "is below his level annuity and is probably 409,809. The Ukrainian boy's is set against the girl's.",
        ),
        *(
            Comparison(
                f"Table {number}. Poland, {terms}",
                f"table-{number}.csv",
                f"out_paper_table_{number}",
                rows=["PL"],
                tolerance=1.5,
                note="At 3.0% interest with 15, 22 and 19 payments, to within 1.50 EUR.",
            )
            for number, terms in ((3, "indexed by 1.8%"), (4, "level"))
        ),
        Figures(
            "Tables 3 and 4 as the text describes them: Poland, two sons",
            [
                Figure("Indexed by 2.8%", "83918.07", _family("son", "son", 0.028), "erratum", tolerance=1.5),
                Figure(
                    "Level, 13, 20 and 18 years",
                    "74086.17",
                    _family("son", "son", 0, " as stated"),
                    "differs",
                    tolerance=1.5,
                ),
            ],
            note="The paper's sums give a term of n years n + 1 payments.",
        ),
    ],
    workings=[
        _shortfall("paper_1", 1132, 540, 0.00373),
        _shortfall("paper_2", 1317, 864, 0.00373),
        _shortfall("finer_1", 1132, 540, 0.0037278),
        _shortfall("finer_2", 1317, 864, 0.0037278),
        _polish_row(3, 0.018),
        _polish_row(4, 0),
        *(_annuities(*basis) for basis in _BASES),
        Printed("annuitants", "The annuitants of Examples 3 and 4, in Poland", "paper-annuitants.csv"),
        Printed("table_2", "Table 2 as printed", "table-2.csv"),
        Printed("life_table", "Life table for 2012, from Statistics Poland", "standin-life-table-poland-2012.csv"),
    ],
)
