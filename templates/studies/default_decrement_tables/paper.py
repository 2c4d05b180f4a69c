"""The printed months of Tables 1 to 7, against exits whose months 7 to 20 are filled in."""

from collections.abc import Mapping, Sequence

from quantsheet.templates.kit import Comparison, Figure, Figures, Paper, Printed, Result

_MONTHS = ("1", "2", "3", "4", "5", "6", "21", "22", "23", "24")
_CAUSES = ("default", "prepayment", "scheduled")
_ROUNDED = "The inputs are themselves rounded figures from Table 6."


def _compared(
    number: int, part: str, headings: Sequence[str] | Mapping[str, int], tolerance: float | None = None, note: str = ""
) -> Comparison:
    """Columns by heading, or by position where l and L would be confused."""
    places = headings if isinstance(headings, Mapping) else {heading: heading for heading in headings}
    computed = {heading: f"out_table_{number}[{place}]" for heading, place in places.items()}
    return Comparison(f"Table {number}. {part}", f"table-{number}.csv", computed, tolerance=tolerance, note=note)


def _by_cause(*measures: str, causes: Sequence[str] = _CAUSES) -> list[str]:
    return [f"{measure} {cause}" for cause in causes for measure in measures]


def _compounded(basis: str, months: int) -> str:
    return "1-" + "*".join(f"(1-INDEX(paper_table_1[MMR by {basis}],{month}))" for month in range(1, months + 1))


PAPER = Paper(
    [
        Figures(
            "Table 1",
            [
                Figure("CMR by count, month 6, from MMR", "0.0327", _compounded("count", 6), tolerance=0.0001),
                Figure("CMR by value, month 6, from MMR", "0.0284", _compounded("value", 6), tolerance=0.0001),
                Figure(
                    "CMR by count, month 5, from exits",
                    "0.0243",
                    'TABLE_VALUES(ALTMAN_MORTALITY(paper_count,1),"CMR",5)',
                ),
                Figure(
                    "MMR by value, month 24",
                    "0.0077",
                    'TABLE_VALUES(ALTMAN_MORTALITY(paper_value,1),"MMR",24)',
                    "differs",
                ),
            ],
            note="The cohorts are not printed. The paper does not say why its late MMR by value lie far below Table 6.",
        ),
        Figures(
            "Size of the cohort",
            [Figure("Loans", "8070", "SUM(TABLE_VALUES(paper_count))", "differs")],
            note="Only 8,050 makes every d in Table 3 a whole number of loans.",
        ),
        _compared(2, "All causes, by count", {"l": 2, "q": 3, "d": 4, "L": 5, "T": 6, "e": 7}),
        _compared(3, "By cause, by count", _by_cause("l", "q", "d", "psi", causes=_CAUSES[:2])),
        _compared(4, "Without prepayment: rates", ("q", "e", "Gain", "Gain of those affected")),
        _compared(4, "Without prepayment: amounts", {"l": 2, "L": 6, "T": 7}, 1.5),
        _compared(5, "All causes, by value: rates", ("q", "e")),
        _compared(5, "All causes, by value: amounts", {"l": 2, "d": 4, "L": 5, "T": 6}, 7, _ROUNDED),
        _compared(6, "By cause, by value: rates", _by_cause("q", "psi"), 0.001, _ROUNDED),
        _compared(6, "By cause, by value: amounts", _by_cause("l"), 4, _ROUNDED),
        Comparison(
            "Table 7. Without prepayment: q, but for month 4",
            "table-7.csv",
            {"q": "out_table_7[q]", "q default": "out_table_7[q default]"},
            rows=[month for month in _MONTHS if month != "4"],
            tolerance=0.001,
            note=_ROUNDED,
        ),
        Figures(
            "Table 7. Month 4",
            [Figure("q", "0.063", "out_table_7[4, q]", "differs")],
            note="The table's own l gives 0.053; the digit may be misread in the copy that was used.",
        ),
        _compared(7, "Without prepayment: months", ("e", "Gain", "Gain of those affected"), 0.01, _ROUNDED),
        _compared(7, "Without prepayment: amounts", {"l": 2, "L": 6, "T": 7}, 7, _ROUNDED),
    ],
    workings=[
        Printed("count", "Exits by count; months 7-20 are filled in", "standin-exits-count.csv"),
        Printed("value", "Exits by value; months 7-20 are filled in", "standin-exits-value.csv"),
        Printed("table_1", "Table 1 as printed", "table-1.csv"),
        *(
            Result(f"table_{first + place}", f"Table {first + place}", f"DECREMENT_TABLE(paper_{basis}{arguments})")
            for basis, first in (("count", 2), ("value", 5))
            for place, arguments in enumerate(("", ',"show=causes"', ',"prepayment","show=eliminated"'))
        ),
    ],
    note="The paper prints months 1-6 and 21-24 only. The others are filled in to agree with its totals, so T, e and "
    "the gains agree partly by construction. Your data do not change these figures.",
)
