"""A template that cannot use its data says which option or formula will do."""

import pytest

from support import grid
from support.studies import tried

OFFICES = grid("Office, Staff, Cases / A, 2, 5 / B, 3, 9 / C, 4, 7")
LAPSES = grid("Arm, Lapsed / A, yes / A, no / B, no / B, no")


@pytest.mark.parametrize(
    ("slug", "changes", "advice"),
    [
        ("dea-city-offices", {"offices": OFFICES}, "Not calculated: inputs: there is no column Wages"),
        ("compare-groups", {"data": LAPSES}, "CROSSTAB_TEST"),
        ("compare-groups", {"data": LAPSES, "y": "Lapsed"}, "CROSSTAB_TEST"),
    ],
)
def test_summary_gives_the_remedy(slug, changes, advice):
    workbook, problems = tried(slug, changes)
    assert problems and advice in " ".join(workbook.summary.assumed)
