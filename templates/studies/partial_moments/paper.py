"""The paper's tests, recomputed from its printed ranks."""

from itertools import combinations

from quantsheet.templates.kit import Cells, Comparison, Figure, Figures, Paper, Printed, Result

DISTINCT = "Omega,Sortino,Ziemba,M2-Sortino,UPR,d"

_PERIODS = {f"{year}-{year + 1}": year for year in range(2004, 2016, 2)}
_FUNDS = 16  # in each period
# Omega-Sharpe and gain-loss rank as Omega does, and the paper's test counts all three: this repeats the first column.
_TO_EIGHT = ";".join(",".join(str(int(row == max(0, column - 2))) for column in range(8)) for row in range(6))


def _tests(place: int, period: str, year: int) -> list[Result]:
    top, bottom = 2 + _FUNDS * place, 1 + _FUNDS * (place + 1)
    ranks = f"INDEX(paper_ranks,{top},3):INDEX(paper_ranks,{bottom},8)"
    return [
        Result(f"friedman_{year}", f"Friedman's test, {period}", f"FRIEDMAN_TEST(MMULT({ranks},{{{_TO_EIGHT}}}))"),
        Result(
            f"tau_{year}",
            f"Kendall's tau, {period}",
            f'RANK_AGREEMENT({ranks},"kendall","min","matrix")',
            headings={f"X{number}": name for number, name in enumerate(DISTINCT.split(","), 1)},
        ),
    ]


PAPER = Paper(
    [
        Comparison(
            "Table 2. Friedman's test",
            "table-2.csv",
            {"Friedman chi-square": "out_printed_q[Q]"},
            rows=list(_PERIODS),
            note="The ranks behind the table's other nine rows are not printed.",
        ),
        Figures(
            "In the text",
            [Figure("Degrees of freedom", "15", "out_friedman_2004[df, Value]", "erratum")],
        ),
        Comparison("Table 3. Kendall's tau", "table-3.csv", {"Kendall tau": "out_printed_tau[Tau]"}, labels=3),
    ],
    workings=[
        Cells(
            "printed_q",
            "Friedman's test by period",
            [
                ["Period", "Q", "p-value"],
                *(
                    [period, f"=out_friedman_{year}[Q, Value]", f"=out_friedman_{year}[p-value, Value]"]
                    for period, year in _PERIODS.items()
                ),
            ],
        ),
        *(block for place, (period, year) in enumerate(_PERIODS.items()) for block in _tests(place, period, year)),
        Cells(
            "printed_tau",
            "Kendall's tau in the order of Table 3",
            [
                ["Period", "First", "Second", "Tau"],
                *(
                    [period, first, second, f"=INDEX(out_tau_{year},{row},{column})"]
                    for period, year in _PERIODS.items()
                    for (row, first), (column, second) in combinations(enumerate(DISTINCT.split(","), start=2), 2)
                ),
            ],
        ),
        Printed("ranks", "Table 1 as printed", "fund-ranks.csv"),
    ],
)
