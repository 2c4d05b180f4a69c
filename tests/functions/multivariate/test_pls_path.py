"""Expected values: the plspm package on the simulated districts, and closed forms for small models."""

import numpy as np
import pandas as pd
import pytest

from support import cells, corner, frame, grid, reason, rows, study_grid
from support.references import checked

DISTRICTS = tuple(
    study_grid("investment-attractiveness", f"{name}.csv") for name in ("standin-districts", "pls-structure", "paths")
)
RANDOM = np.random.default_rng(2)
DATA = pd.DataFrame(RANDOM.normal(size=(50, 1)) + RANDOM.normal(5, 1, (50, 6)), columns=list("abcdef"))
TWO_BLOCKS = grid("Variable, Block / a, P / b, P / c, P / d, Q / e, Q")
SCHEMES = ["centroid", "factor", "path"]


@checked("PLS_PATH", against="stored results of plspm")
def test_the_simulated_districts():
    estimates = frame("PLS_PATH", *DISTRICTS)["Estimate"]
    np.testing.assert_allclose(estimates[:5], [0.17341, 0.43457, 0.21710, 0.26950, 0.18333], atol=5e-6)
    assert estimates[["R²", "Stone-Geisser"]].tolist() == [
        pytest.approx(0.99999, abs=1e-5),
        pytest.approx(0.2374, abs=5e-5),
    ]
    assert frame("PLS_PATH", *DISTRICTS, "show=scores").loc["D001", "PAI"] == pytest.approx(0.41310, abs=5e-6)
    assert frame("PLS_PATH", *DISTRICTS, "show=outer").loc["MR04", "Loading"].iloc[0] == pytest.approx(
        -0.8575, abs=5e-5
    )
    failing = ("MZP01", "MIT07", "MIS06", "MIS13")
    assert rows("PLS_PATH", *DISTRICTS, "show=pruned") == [row for row in DISTRICTS[1] if row[0] not in failing]


@checked("PLS_PATH", against="a closed form")
@pytest.mark.parametrize("scheme", SCHEMES)
def test_two_blocks_give_the_leading_singular_vectors_of_their_correlations(scheme):
    left, _, right = np.linalg.svd(DATA.corr().loc[list("abc"), list("de")])
    outer = frame("PLS_PATH", cells(DATA), TWO_BLOCKS, grid("P, Q"), scheme, "show=outer")
    for weights, vector in ((outer["Weight"][:3], left[:, 0]), (outer["Weight"][3:], right[0])):
        np.testing.assert_allclose(weights / np.linalg.norm(weights), np.abs(vector), atol=1e-8)
    quality = frame("PLS_PATH", cells(DATA), TWO_BLOCKS, grid("P, Q"), scheme, "show=quality")["Value"]
    assert quality["P"] == pytest.approx((outer["Loading"][:3] ** 2).mean())


@pytest.mark.parametrize("scheme", SCHEMES)
def test_each_scheme_stops_where_its_own_proxy_gives_the_weights_back(scheme):
    arguments = (
        cells(DATA),
        grid("Variable, Block / a, P / b, Q / c, R / d, R / e, R / f, S"),
        grid("P, R / Q, R / R, S"),
    )
    scores = frame("PLS_PATH", *arguments, scheme, "show=scores")
    inner = scores.corr()["R"].drop("R")
    if scheme == "path":
        inner[["P", "Q"]] = np.linalg.lstsq(scores[["P", "Q"]], scores["R"])[0]
    proxy = scores[inner.index] @ (np.sign(inner) if scheme == "centroid" else inner)
    expected = DATA[list("cde")].corrwith(proxy.reset_index(drop=True))
    weights = frame("PLS_PATH", *arguments, scheme, "show=outer")["Weight"][list("cde")]
    np.testing.assert_allclose(weights / weights.sum(), expected / expected.sum(), atol=1e-8)


def test_with_one_indicator_each_blindfolding_is_a_set_of_plain_regressions():
    slopes, errors, totals = [], 0, 0
    for fold in range(5):
        hidden = np.arange(50) % 5 == fold
        filled = DATA["b"].mask(hidden, DATA["b"][~hidden].mean())
        slopes.append(filled.corr(DATA["a"]))
        truth = (DATA["b"] - filled.mean()) / filled.std(ddof=0)
        errors += ((truth - slopes[-1] * (DATA["a"] - DATA["a"].mean()) / DATA["a"].std(ddof=0))[hidden] ** 2).sum()
        totals += (truth[hidden] ** 2).sum()
    _, path, _, _, test = rows("PLS_PATH", cells(DATA), grid("a, P / b, Q"), grid("P, Q"), None, 5)
    assert path == pytest.approx(["P", "Q", DATA["a"].corr(DATA["b"]), np.std(slopes), "pass"])
    assert test[2] == pytest.approx(1 - errors / totals)


def test_units_directions_constants_and_incomplete_rows_do_not_move_the_scores():
    expected = frame("PLS_PATH", cells(DATA), TWO_BLOCKS, grid("P, Q"), "show=scores")
    changed = [*cells(DATA.assign(a=-1e6 * DATA["a"], f=3)), [None, 1, 2, 3, 4, 3]]
    structure = grid("Variable, Block, Direction / a, P, min / f, P, max / b, P, _ / c, P, _ / d, Q, _ / e, Q, _")
    np.testing.assert_allclose(frame("PLS_PATH", changed, structure, grid("To, From / Q, P"), "show=scores"), expected)


def test_folds_rise_until_no_indicator_is_hidden_whole():
    assert "5 folds used" in corner("PLS_PATH", cells(DATA), TWO_BLOCKS, grid("P, Q"), None, 4)


@pytest.mark.parametrize(
    ("paths", "words"), [("P, Q / Q, P", "cycle"), ("P, Z", "Q is on no path"), ("P, Q / Z, Q", "Z has no indicators")]
)
def test_it_refuses(paths, words):
    assert words in reason("PLS_PATH", cells(DATA), TWO_BLOCKS, grid(paths))
