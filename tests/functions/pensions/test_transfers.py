"""Expected values: Chybalski's tables, and a Poisson GLM in statsmodels."""

import numpy as np
import pandas as pd
import pytest

from quantsheet.addin.cells import ErrorValue
from support import as_frame, cells, column, corner, frame, grid, reason, rows, stats, study_grid, transposed
from support.references import checked

MATRIX = study_grid("transfer-structure", "transfers-2002q4.csv")
DOMINATED = [[0, 90_000, 70_000, 50_000], [80_000, 0, 1, 0], [60_000, 0, 0, 1], [40_000, 1, 0, 0]]


def printed(number):
    return as_frame(study_grid("transfer-structure", f"table-{number}.csv"))


@checked("TRANSFER_SHARES", against="Chybalski's Tables 4 to 6")
@pytest.mark.parametrize(("number", "view"), [(4, "inflow"), (5, "outflow"), (6, "total")])
def test_every_cell_of_tables_4_to_6(number, view):
    ours = frame("TRANSFER_SHARES", MATRIX, "to", view)
    is_ratio = np.add.outer(*(labels.str.match("[KR]_") for labels in ours.axes))
    np.testing.assert_allclose(ours * np.where(is_ratio, 1, 100), printed(number), atol=0.00501)


def test_the_summary_holds_the_tables_margins():
    summary = frame("TRANSFER_SHARES", MATRIX)
    np.testing.assert_array_equal(summary[["Inflow", "Outflow"]], printed("3-totals"))
    for heading, margin in {
        "K_in": printed(4)["K_in"],
        "R_out": printed(4).loc["R_out"],
        "R_in": printed(5)["R_in"],
    }.items():
        np.testing.assert_allclose(summary[heading][:17], margin[:17], atol=0.005)


def test_the_papers_test_corrected():
    fit = stats("TRANSFER_FIT", MATRIX)
    assert (fit["Chi-square"], fit["df"]) == (pytest.approx(18_290.9, abs=0.05), 239)
    assert [fit[name] for name in ("S", "Cramér's T", "Dissimilarity")] == pytest.approx(
        [1.07074, 0.1144, 0.1409], abs=5e-5
    )
    assert fit["Critical value"] == pytest.approx(276.06, abs=0.005)
    assert frame("TRANSFER_FIT", MATRIX, "show=parameters").loc["Ergo Hestia"].tolist() == pytest.approx(
        [0.3567, 0.0436], abs=5e-5
    )


@checked("TRANSFER_FIT", against="statsmodels")
@pytest.mark.parametrize("moves", [as_frame(MATRIX).to_numpy(), np.array(DOMINATED)], ids=["paper", "needs Newton"])
def test_the_fit_is_a_poisson_glm(moves):
    import statsmodels.api as sm

    routes = ~np.eye(len(moves), dtype=bool)
    dummies = pd.get_dummies(pd.DataFrame(np.argwhere(routes)).astype(str), drop_first=True, dtype=float)
    glm = sm.GLM(moves[routes], sm.add_constant(dummies), sm.families.Poisson()).fit(tol=1e-12)
    fit = stats("TRANSFER_FIT", cells(moves))
    assert [fit["Chi-square"], fit["G-square"], fit["df"]] == pytest.approx(
        [glm.pearson_chi2, glm.deviance, glm.df_resid], rel=1e-4
    )
    for view, expected in {
        "expected": glm.mu,
        "shares": glm.mu / moves.sum(),
        "ratios": moves[routes] / glm.mu,
        "residuals": glm.resid_pearson,
    }.items():
        ours = frame("TRANSFER_FIT", cells(moves), f"show={view}").to_numpy()[: len(moves), : len(moves)]
        np.testing.assert_allclose(ours[routes], expected, rtol=1e-4, atol=1e-6)


def test_one_step_explains_the_printed_table_8():
    ours = frame("TRANSFER_FIT", MATRIX, "one_step", "show=expected")
    np.testing.assert_allclose(ours.iloc[:17, :17], printed(8).iloc[:17, :17], atol=10)
    assert stats("TRANSFER_FIT", MATRIX, "one_step")["df"] == 256


def test_routes_lead_with_the_largest_residual():
    routes = frame("TRANSFER_FIT", MATRIX, "show=routes")
    assert (routes.index[0], routes.iloc[0]["To"], routes.iloc[0]["Ratio"]) == (
        "{ego}",
        "Polsat",
        pytest.approx(13.503, abs=5e-4),
    )
    assert len(routes) == 272 and routes["Residual"].abs().is_monotonic_decreasing


@pytest.mark.parametrize(("name", "view"), [("TRANSFER_SHARES", "inflow"), ("TRANSFER_FIT", "expected")])
def test_transposition_and_order_change_nothing(name, view):
    pd.testing.assert_frame_equal(
        frame(name, transposed(MATRIX), "rows=from"), frame(name, MATRIX), check_names=False, atol=1e-5
    )
    turned, straight = frame(name, transposed(MATRIX), "rows=from", f"show={view}"), frame(name, MATRIX, f"show={view}")
    assert turned.index.name.startswith('From \\ To (warning: the matrix\'s corner says that its rows are "to"')
    np.testing.assert_allclose(turned.T, straight)
    shuffled = [MATRIX[0], *(MATRIX[place] for place in np.random.default_rng(0).permutation(17) + 1)]
    np.testing.assert_allclose(frame(name, shuffled, f"show={view}").loc[straight.index, straight.columns], straight)


def test_stayers_are_left_out_and_a_fund_without_inflow_is_undefined():
    matrix = grid("900, 5, 3 / 2, 0, 4 / 0, 0, 0")
    assert "stayers" in corner("TRANSFER_SHARES", matrix)
    summary = frame("TRANSFER_SHARES", matrix)
    assert summary.loc["Total", "Inflow"] == 14 and isinstance(summary.loc[3, "K_in"], ErrorValue)


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ("_, A, B, Cc / A, 0, 1, 1 / B, 1, 0, 1 / C, 1, 1, 0", "C labels a row only"),
        ("_, A, B, a / A, 0, 1, 1 / B, 1, 0, 1 / a, 1, 1, 0", "repeated"),
        ("0, 1, -1 / 1, 0, 1 / 1, 1, 0", "row 1, column 3: found -1"),
        ("0, 1, x / 1, 0, 1 / 1, 1, 0", "row 1, column 3: found the text"),
        ("5, 0, 0 / 0, 5, 0 / 0, 0, 5", "nobody moved"),
    ],
)
def test_unusable_matrices(matrix, message):
    assert message in reason("TRANSFER_SHARES", grid(matrix))


def test_no_fit_exists_when_one_fund_is_party_to_every_move():
    assert "A is party" in reason("TRANSFER_FIT", grid("A, 0, 5, 3 / B, 2, 0, 0 / C, 1, 0, 0"), code="#NUM!")


def test_a_matrix_from_moves():
    origins, destinations = column("BAAC", "From"), column("ABBC", "To")
    assert rows("TRANSFER_MATRIX", origins, destinations, column([1, 2, 3, 4]))[1:] == [
        ["A", 0, 1, 0],
        ["B", 5, 0, 0],
        ["C", 0, 0, 4],
    ]
    assert "destinations, row 2" in reason("TRANSFER_MATRIX", grid("A / B / A"), grid("B / _ / C"))


@checked("TRANSFER_MATRIX", against="pandas")
def test_a_matrix_from_moves_is_a_crosstab():
    origins, destinations = np.random.default_rng(0).choice(list("ABCD"), (2, 200))
    ours = frame("TRANSFER_MATRIX", column(origins, "From"), column(destinations, "To"))
    np.testing.assert_array_equal(ours.loc[list("ABCD"), list("ABCD")], pd.crosstab(destinations, origins))
