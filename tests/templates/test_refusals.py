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


@pytest.mark.parametrize(("happened", "cause"), [(None, "other values than 1 and 0"), (3, "No row of Status is 3")])
def test_events_coded_1_and_2_ask_for_the_option_happened(happened, cause):
    data = grid("Days, Status / 5, 1 / 8, 2 / 13, 2")
    workbook, problems = tried("survival", {"data": data, "happened": happened})
    [failure] = (line for line in workbook.summary.assumed if "Set the option happened" in line)
    assert cause in failure and not problems and not workbook.summary.figures
