"""Expected values: cases worked by hand, and the identities of each decomposition."""

import numpy as np
import pandas as pd
import pytest

from quantsheet.addin.cells import ErrorValue
from support import corner, frame, grid, reason, rows, study_grid
from support.references import checked

EXPORTS = study_grid("export-shift-share", "standin-exports.csv")
EFFECTS = ["Competitive", "Structural", "Allocation"]
METHODS = ["classic", "esteban", "artige"]


def panel(*lines):
    return grid(" / ".join(["Region, Year, Food, Cars", *lines]))


SOUTH = ("S, 2020, 50, 50", "S, 2021, 50, 60")
SMALL = panel("N, 2020, 80, 20", "N, 2021, 88, 30", *SOUTH)


@pytest.mark.parametrize(
    ("method", "expected"),
    [("classic", [0.07363, -0.03363, 0]), ("esteban", [0.1, -0.03363, -0.02637]), ("artige", [0.12637, -0.08637, 0])],
)
def test_by_hand(method, expected):
    north = frame("SHIFT_SHARE", SMALL, method).loc["N"]
    assert north[["Total effect", *EFFECTS]].tolist() == pytest.approx([0.04, *expected], abs=5e-6)
    assert north.tolist()[-4:] == [1, 1, 2, "competitive +, structural -"]


@pytest.mark.parametrize("span", ["static", "static_annual", "mean", "sum"])
@pytest.mark.parametrize("method", METHODS)
def test_effects_add_up_whatever_the_order_of_the_rows(method, span):
    summary = frame("SHIFT_SHARE", EXPORTS, method, span)
    assert summary[EFFECTS].sum(axis=1).tolist() == pytest.approx(summary["Total effect"].tolist())
    sectors = frame("SHIFT_SHARE", [EXPORTS[0], *EXPORTS[:0:-1]], method, span, "show=sectors")
    assert sectors.groupby(level=0)[EFFECTS].sum().to_numpy() == pytest.approx(summary[EFFECTS].to_numpy())


def test_spans():
    amounts = pd.DataFrame(EXPORTS[1:], columns=EXPORTS[0]).set_index(["Country", "Year"])
    totals = amounts.sum(axis=1).unstack("Country")
    yearly = totals.pct_change().sub(totals.sum(axis=1).pct_change(), axis=0).iloc[1:]
    whole = totals.iloc[-1] / totals.iloc[0] - totals.iloc[-1].sum() / totals.iloc[0].sum()
    for span, expected in {
        "static": whole,
        "static_annual": whole / 13,
        "mean": yearly.mean(),
        "sum": yearly.sum(),
    }.items():
        assert frame("SHIFT_SHARE", EXPORTS, "artige", span)["Total effect"].tolist() == pytest.approx(
            expected.tolist()
        )
    periods = frame("SHIFT_SHARE", EXPORTS, "show=periods").loc["Country E"].set_index("Period")
    assert periods["Total effect"].to_dict() == pytest.approx(yearly["Country E"].to_dict())
    decade = panel("N, 2010, 80, 20", "N, 2020, 88, 30", "S, 2010, 50, 50", "S, 2020, 50, 60")
    assert frame("SHIFT_SHARE", decade, "span=static_annual").loc["N", "Total effect"] == pytest.approx(0.004)


def test_the_reference_area():
    expected = [[0.65, 8 / 130, 8 / 130 - 0.14], [0.35, 2 / 7, 2 / 7 - 0.14], [1, 0.14, 0]]
    assert frame("SHIFT_SHARE", SMALL, "show=base").to_numpy() == pytest.approx(np.array(expected))


@pytest.mark.parametrize("method", METHODS)
def test_a_region_that_grows_like_the_base_has_no_competitive_effect(method):
    result = frame("SHIFT_SHARE", panel("N, 2020, 70, 30", "N, 2021, 70, 36", *SOUTH), method, "base=s")
    assert result.loc["N", EFFECTS].tolist() == pytest.approx([0, -0.04, 0])
    assert result["Quadrant"].tolist() == ["competitive 0, structural -", "competitive 0, structural 0"]


def test_a_sector_that_starts_from_zero():
    entrant = panel("N, 2020, 100, 0", "N, 2021, 100, 10", *SOUTH)
    assert frame("SHIFT_SHARE", entrant).loc["N", EFFECTS].tolist() == pytest.approx([0.1, -0.1, 0])
    header, north, south = rows("SHIFT_SHARE", entrant, "artige")
    assert "N has no Cars in 2020" in header[0]
    assert north[3] == 0 and isinstance(north[4], ErrorValue) and south[4] == pytest.approx(-0.1)
    assert "Cars is 0 in the reference area" in reason("SHIFT_SHARE", entrant, "base=N")
    with_idle = [[*row, cell] for row, cell in zip(SMALL, ["Ships", 0, 0, 0, 0], strict=True)]
    assert rows("SHIFT_SHARE", with_idle, "artige")[1:] == rows("SHIFT_SHARE", SMALL, "artige")[1:]


def test_refusals():
    gapped = EXPORTS[:5] + EXPORTS[6:]
    assert rows("SHIFT_SHARE", gapped) == rows("SHIFT_SHARE", EXPORTS)
    assert "Country A has no row for 2006" in reason("SHIFT_SHARE", gapped, "span=mean")
    assert "column Cars: found a blank" in reason("SHIFT_SHARE", panel("N, 2020, 1, _", "N, 2021, 1, 1", *SOUTH))
    assert "found -1" in reason("SHIFT_SHARE", panel("N, 2020, 1, -1", "N, 2021, 1, 1", *SOUTH))
    assert "N totals 0" in reason("SHIFT_SHARE", panel("N, 2020, 0, 0", "N, 2021, 1, 1", *SOUTH))
    assert "repeated" in reason("SHIFT_SHARE", panel(*SOUTH, SOUTH[0]))


def test_a_column_of_totals_is_no_sector():
    totalled = [[*row, cell] for row, cell in zip(SMALL, ["Total", 100, 118, 100, 110], strict=True)]
    assert frame("SHIFT_SHARE", totalled, "artige").loc["N", "Competitive"] == pytest.approx(0.12637, abs=5e-6)
    assert "column Total left out" in corner("SHIFT_SHARE", totalled)


def test_year_end_dates_count_as_years():
    decade = panel("N, 2010-12-31, 80, 20", "N, 2020-12-31, 88, 30", "S, 2010-12-31, 50, 50", "S, 2020-12-31, 50, 60")
    assert frame("SHIFT_SHARE", decade, "span=static_annual").loc["N", "Total effect"] == pytest.approx(0.004)


def test_a_sector_that_is_absent_for_years_is_noted_once():
    absent = panel("N, 2020, 80, 0", "N, 2021, 88, 0", "N, 2022, 90, 0", *SOUTH, "S, 2022, 50, 70")
    assert corner("SHIFT_SHARE", absent, "artige", "mean") == "Region (N has no Cars in 2020; try classic)"


@checked("SHIFT_SHARE", against="a direct calculation")
@pytest.mark.parametrize("method", METHODS)
def test_each_split_by_its_definition(method):
    before, after = amounts = np.random.default_rng(0).uniform(10, 90, (2, 4, 2))
    data = [
        SMALL[0],
        *([name, 2020 + year, *amounts[year, place]] for year in (0, 1) for place, name in enumerate("NSEW")),
    ]
    growth, overall = after / before - 1, after.sum(axis=0) / before.sum(axis=0) - 1
    mix, usual = before / before.sum(axis=1, keepdims=True), before.sum(axis=0) / before.sum()
    lead = growth - overall
    expected = {
        "classic": [mix * lead, (mix - usual) * overall, 0 * lead],
        "esteban": [usual * lead, (mix - usual) * overall, (mix - usual) * lead],
        "artige": [lead / 2, (mix - 0.5) * growth - (usual - 0.5) * overall, 0 * lead],
    }[method]
    np.testing.assert_allclose(
        frame("SHIFT_SHARE", data, method).loc[list("NSEW"), EFFECTS].T, np.sum(expected, axis=2), atol=1e-12
    )
