"""These templates take a user's own headings and labels, and their tests agree with other libraries'."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from quantsheet.addin.errors import CommandError
from quantsheet.addin.studies import failing_checks, new_workbook
from quantsheet.addin.template_book import TemplateBook
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.templates.studies import find_study
from support import cells, study_file, study_grid
from support.studies import on_example


def built(slug, settings=None, **tables):
    workbook = new_workbook(find_study(slug), tables, settings, macros=False)
    assert not workbook.problems, "\n".join(map(str, workbook.problems))
    return read_book(Package(workbook.content))


def beside(book, sheet, label):
    """The cells to the right of the first one that holds the label."""
    filled = sorted(book.sheet(sheet).values.items())
    start = next(position for position, cell in filled if cell == label)
    return [cell for (row, column), cell in filled if row == start[0] and column > start[1]]


def test_numbered_firms_with_worded_outcomes_and_only_a_test_flag():
    random = np.random.default_rng(0)
    firms = [
        [7000 + row**2, random.normal(row % 3 == 0), random.normal(), "sound" if row % 3 else "failed", int(row >= 45)]
        for row in range(60)
    ]
    book = built("bankruptcy-ensembles", {"trees": 5}, firms=[["Rejestr", "Debt", "Cash", "Fate", "is_test"], *firms])
    assert not failing_checks(book)
    assert beside(book, "Settings", "Event") == ["failed"]
    measures = TemplateBook(book).rows("out_balanced_measures")
    assert {tuple(row[1:3]) for row in measures[1:]} >= {("cv", 45), ("test", 15)}
    assert "Rejestr" not in book.sheet("Screening").values.values()


def test_the_rarer_opinion_stays_the_event_in_a_year_where_it_is_common():
    random = np.random.default_rng(0)
    modified = [row % 4 == 0 if row < 80 else row % 4 > 0 for row in range(100)]
    reports = [
        [f"C{row}", 2022 + (row >= 80), "qualified" if event else "clean", random.normal(2 * event), random.normal()]
        for row, event in enumerate(modified)
    ]
    book = built("audit-opinion-forest", {"trees": 30}, reports=[["Name", "Rok", "Verdict", "Debt", "Cash"], *reports])
    hits, misses = (beside(book, "Comparison", count) for count in ("TP", "FN"))
    assert np.add(hits, misses).tolist() == [20, 15, 20, 15]


def test_a_panel_with_a_blank_first_row_no_exclusions_and_equal_high_shares():
    random = np.random.default_rng(0)
    panel = [
        [
            100 + firm,
            year,
            "ab"[firm % 2],
            1,
            5,
            (firm + year) % 3,
            4 + (firm + year) % 3 // 2,
            random.normal(0.1, 0.05),
        ]
        for firm in range(8)
        for year in range(2019, 2023)
    ]
    panel[0][3:7] = [None] * 4
    header = ["Id", "Rok", "Branch", "MW", "MM", "SW", "SM", "Return"]
    book = built("board-diversity-roe", {"upper": 0.23}, panel=[header, *panel])
    assert "Off: too few rows qualify, or their shares are all equal." in book.sheet("Tables 5 and 6").values.values()
    blau = min(position for position, cell in book.sheet("Workings").values.items() if cell == "Blau")
    indices = [book.sheet("Workings").values[blau[0] + row, blau[1]] for row in range(1, len(panel) + 1)]
    shares = np.array([(row[3] + row[5]) / sum(row[3:7]) for row in panel[1:]])
    assert indices == ["", *map(pytest.approx, 2 * shares * (1 - shares))]


def test_numbered_households_stay_in_step_despite_blanks_at_both_ends():
    random = np.random.default_rng(0)
    survey = pd.DataFrame({"Osoba": range(500, 620), "Glad": random.integers(2, size=120)})
    survey = survey.assign(Pay=random.permutation(120) * 1.0, Kids=random.integers(4, size=120))
    survey.loc[[0, 119], "Pay"] = np.nan
    book = built("quality-of-life-logit", {"bins": 2}, survey=cells(survey))
    poorer = survey[survey.Pay <= survey.Pay.median()]
    assert beside(book, "Table 5", 1)[:3] == [len(poorer), (poorer.Glad == 0).sum(), poorer.Glad.sum()]


def test_three_periods_are_before_in_and_after_the_crisis():
    slug = "market-resiliency"
    header, _, *periods = study_grid(slug, "standin-periods.csv")
    trades = [row for row in study_grid(slug, "standin-trades.csv") if row[0] in ("ticker", "M1")]
    shown = built(slug, trades=trades, periods=[header, *periods]).sheet("Table 2").values.values()
    assert "P3 against P2" in shown and "P3 against P4" in shown


@pytest.mark.xdist_group("market-resiliency")
@pytest.mark.parametrize(("name", "measure"), [("Realised spread", "RealS"), ("Liquidity ratio", "LR")])
def test_the_paired_tests_of_the_crisis_agree_with_scipy(name, measure):
    printed = pd.read_csv(study_file("market-resiliency", "table-1.csv"))
    before, crisis, after = (printed[f"{measure} P{number}"] for number in (2, 3, 4))
    changes = (crisis - before).round(2)
    book = read_book(Package(on_example("market-resiliency").content))
    higher, _, wilcoxon, friedman = beside(book, "Paper", name)
    assert higher == (changes > 0).sum()
    assert wilcoxon == pytest.approx(stats.wilcoxon(changes, method="approx").pvalue, rel=1e-6)
    assert friedman == pytest.approx(stats.friedmanchisquare(before, crisis, after).pvalue, rel=1e-6)


def test_a_panel_of_other_variables_is_refused_with_the_columns_that_are_needed():
    panel = [["Firm", "Year", "Invest", "Value", "Capital"], ["A", 1935, 317.6, 3078.5, 2.8]]
    with pytest.raises(CommandError, match=r"needs 8 columns \(Company, Year, .*ROE\); found 5"):
        new_workbook(find_study("board-diversity-roe"), {"panel": panel})
