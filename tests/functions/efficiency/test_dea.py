import highspy
import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linprog

from quantsheet.functions.efficiency.programme import Programme
from support import cells, corner, frame, grid, reason, rows
from support.references import checked

MODELS = [(returns, side) for returns in ("crs", "vrs", "nirs", "ndrs") for side in ("input", "output")]
X, Y = grid("2 / 4 / 5"), grid("2 / 6 / 5")


def sample(kind, count=24):
    random = np.random.default_rng(0)
    if kind == "smooth":
        return random.uniform(1, 9, (count, 3)), random.uniform(1, 9, (count, 2))
    x, y = random.integers(0, 4, (count, 3)).astype(float), random.integers(0, 4, (count, 2)).astype(float)
    x[~x.any(axis=1), 0], y[~y.any(axis=1), 0] = 1, 1
    return x, y


def textbook(x, y, unit, returns, side, without_itself=False):
    """The score and the greatest sum of mean-scaled slacks, each from one programme over all units."""
    x, y = x / x.mean(axis=0), y / y.mean(axis=0)
    limits, own = np.vstack([x.T, -y.T]), np.append(x[unit], -y[unit])
    radial = (np.arange(len(own)) < x.shape[1]) == (side == "input")
    signs = {"crs": [], "vrs": [1, -1], "nirs": [1], "ndrs": [-1]}[returns]
    matrix = np.vstack([np.column_stack([-own * radial, limits]), *([0, *[sign] * len(x)] for sign in signs)])
    bounds = [(0, None), *((0, 0 if without_itself and other == unit else None) for other in range(len(x)))]
    right = [*own * ~radial, *signs]
    first = linprog([1 if side == "input" else -1, *[0] * len(x)], matrix, right, bounds=bounds)
    if first.status == 2 or first.x[0] < 1e-9:
        return "infeasible", None
    factor = first.x[0]
    second = linprog([0, *limits.sum(axis=0)], matrix, right, bounds=[(factor, factor), *bounds[1:]])
    return factor if side == "input" else 1 / factor, np.where(radial, factor * own, own).sum() - second.fun


@checked("DEA", against="scipy's linear programming")
@pytest.mark.parametrize("kind", ["smooth", "ties and zeros"])
@pytest.mark.parametrize(("returns", "side"), MODELS)
def test_every_view_agrees_with_the_textbook_programmes(kind, returns, side):
    x, y = sample(kind)
    data, call = np.hstack([x, y]), ("DEA", cells(x), cells(y), returns, side)
    scores, slack_sums = zip(*(textbook(x, y, unit, returns, side) for unit in range(len(x))), strict=True)
    summary, slacks = frame(*call), frame(*call, "slacks").to_numpy()
    assert summary["Score"].tolist() == pytest.approx(scores, abs=1e-8)
    assert (slacks / data.mean(axis=0)).sum(axis=1) == pytest.approx(slack_sums, abs=1e-6)
    best = np.isclose(scores, 1)
    assert (summary["Status"] == "weakly efficient").tolist() == (best & (np.array(slack_sums) > 1e-6)).tolist()

    peers, targets = frame(*call, "peers"), frame(*call, "targets")["Target"].to_numpy().reshape(data.shape)
    assert peers.to_numpy() @ data[np.array(peers.columns) - 1] == pytest.approx(targets, abs=1e-7)
    assert summary["Sum of lambdas"].tolist() == pytest.approx(peers.sum(axis=1).tolist())
    assert set(summary.loc[peers.columns, "Status"]) == {"efficient"}

    v, u, free = np.split(frame(*call, "weights").to_numpy(), [3, 5], axis=1)
    cost, worth = v @ x.T, u @ y.T
    if side == "input":
        assert cost.diagonal() == pytest.approx(1) and (worth + free).diagonal() == pytest.approx(scores)
        assert (worth + free <= cost + 1e-8).all()
    else:
        assert worth.diagonal() == pytest.approx(1) and (cost + free).diagonal() == pytest.approx(summary["Phi"])
        assert (worth <= cost + free + 1e-8).all()

    expected = [textbook(x, y, unit, returns, side, True)[0] if best[unit] else scores[unit] for unit in range(len(x))]
    assert frame(*call, "super")["Score"].sort_index().tolist() == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("factor", [1, 1e9, 1e-9])
def test_one_input_and_one_output_have_a_closed_form(factor):
    x = [[2 * factor], [4 * factor], [5 * factor]]
    assert frame("DEA", x, Y)["Score"].tolist() == pytest.approx([2 / 3, 1, 2 / 3])
    assert frame("DEA", x, Y)["Rank"].tolist() == [2, 1, 2]
    assert frame("DEA", x, Y, "vrs")["Score"].tolist() == pytest.approx([1, 1, 0.7])


@pytest.mark.parametrize(("returns", "side"), MODELS[:4])
def test_units_and_order_change_nothing(returns, side):
    x, y = sample("smooth", 150)
    units = np.array([1e9, 1, 1e-7, 1e12, 1e-3])
    for view, scale in (("summary", 1), ("slacks", units)):
        before = frame("DEA", cells(x), cells(y), returns, side, view).select_dtypes("number")
        after = frame("DEA", cells(x[::-1] * units[:3]), cells(y[::-1] * units[3:]), returns, side, view)
        assert after.select_dtypes("number").to_numpy()[::-1] / scale == pytest.approx(before.to_numpy(), abs=1e-7)


def test_under_constant_returns_the_size_of_a_unit_does_not_matter():
    x, y = sample("smooth", 60)
    sizes = np.logspace(0, 10, len(x))[:, None]
    expected = frame("DEA", cells(x), cells(y))["Score"].tolist()
    assert frame("DEA", cells(x * sizes), cells(y * sizes))["Score"].tolist() == pytest.approx(expected, abs=1e-7)


def test_an_output_far_below_its_columns_mean_still_counts():
    result = frame("DEA", grid("1 / 1 / 1"), grid("1, 0 / 1e-3, 1e-6 / 0, 1e6"))
    assert result["Score"].tolist() == pytest.approx([1, 1e-3 + 1e-12, 1], rel=1e-7)


def test_targets_split_the_change_into_radial_and_slack():
    x, y = grid("Unit, Staff, Rent / A, 1, 2 / B, 1, 5 / C, 4, 4"), grid("Cases / 1 / 1 / 1")
    assert frame("DEA", x, y)["Status"].tolist() == ["efficient", "weakly efficient", "inefficient"]
    assert frame("DEA", x, y)["Times a peer"].tolist() == [2, 0, 0]
    assert rows("DEA", x, y, "show=targets")[7] == pytest.approx(["C", "Staff", 4, 2, 1, 3, 1, 0.75])


def test_an_infeasible_super_score_ranks_first():
    assert rows("DEA", X, Y, "vrs", "show=super")[1] == [2, "infeasible", 1]


def test_the_model_holds_few_of_many_units(monkeypatch):
    admitted, admit = [], Programme.admit
    monkeypatch.setattr(Programme, "admit", lambda self, units: admitted.extend(units) or admit(self, units))
    x, y = sample("smooth", 600)
    scores = frame("DEA", cells(x), cells(y), "vrs")["Score"]
    assert (scores == 1).sum() <= len(admitted) < 150


def test_a_failed_solve_is_an_error(monkeypatch):
    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda _: highspy.HighsModelStatus.kIterationLimit)
    assert "no reliable optimum" in reason("DEA", grid("3 / 7"), grid("1 / 2"), code="#NUM!")


def test_a_wrong_answer_from_the_solver_is_an_error(monkeypatch):
    solve = Programme.solve

    def spoilt(*args, **named):
        solution = solve(*args, **named)
        return solution and solution._replace(factor=0.5)

    monkeypatch.setattr(Programme, "solve", spoilt)
    assert "no reliable optimum" in reason("DEA", grid("3 / 8"), grid("1 / 2"), code="#NUM!")


def test_a_column_of_zeros_and_too_few_units_are_noted():
    x = grid("a, b / 2, 0 / 4, 0 / 5, 0")
    assert corner("DEA", x, Y) == "Unit (input b left out: all zero; only 3 units, 6 advised for 2 variables)"
    assert frame("DEA", x, Y)["Score"].tolist() == pytest.approx([2 / 3, 1, 2 / 3])


@pytest.mark.parametrize(
    ("x", "y", "message"),
    [
        ("2 / -4 / 5", "2 / 6 / 5", "inputs, row 2, column X1: found -4"),
        ("2 / 4 / 5", "2 / _ / 5", "outputs, row 2, column X1: found a blank"),
        ("2 / 0 / 5", "2 / 6 / 5", "row 2: every input is 0"),
        ("A, 2 / B, 4", "A, 2 / B, 6 / Extra, 5", "Extra"),
        ("A, 2 / A, 4", "2 / 6", "A is repeated"),
    ],
)
def test_bad_data_are_refused(x, y, message):
    assert message in reason("DEA", grid(x), grid(y))


@pytest.mark.parametrize(("seed", "side"), [(2, "input"), (3, "output")])
def test_super_scores_of_very_unequal_units_agree_with_the_textbook(seed, side):
    x, y = np.hsplit(10 ** np.random.default_rng(seed).uniform(0, 4, (30, 5)), [3])
    expected = [textbook(x, y, unit, "vrs", side, True)[0] for unit in range(len(x))]
    found = frame("DEA", cells(x), cells(y), "vrs", side, "super")["Score"].sort_index()
    assert found.tolist() == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("seed", range(4))
def test_values_over_ten_orders_of_magnitude_score_alike_in_both_orientations(seed):
    x, y = np.hsplit(10 ** np.random.default_rng(seed).uniform(0, 10, (30, 5)), [3])
    shrunk, grown = (frame("DEA", cells(x), cells(y), "crs", side)["Score"].tolist() for side in ("input", "output"))
    assert grown == pytest.approx(shrunk, rel=1e-6)


@checked("DEA_SCALE", "DEA_CLASSIFY", against="scipy's linear programming")
def test_returns_to_scale_agree_with_the_textbook_programmes():
    x, y = (each[:, :2] for each in sample("smooth", 14))
    crs, vrs, nirs, ndrs = (
        np.array([textbook(x, y, unit, returns, "input")[0] for unit in range(14)])
        for returns in ("crs", "vrs", "nirs", "ndrs")
    )
    # Judged by the ndrs score, which neither function uses.
    returns = np.select([np.isclose(crs, vrs), np.isclose(ndrs, vrs)], ["constant", "increasing"], "decreasing")
    assert len(set(returns)) == 3
    scores = cells(pd.DataFrame({"crs": crs, "vrs": vrs, "nirs": nirs}))
    for result in (frame("DEA_SCALE", cells(x), cells(y)), frame("DEA_CLASSIFY", scores)):
        np.testing.assert_allclose(result[["CRS", "VRS", "NIRS", "Scale efficiency"]].T, [crs, vrs, nirs, crs / vrs])
        assert result["Returns to scale"].tolist() == returns.tolist()


@checked("DEA_BENCHMARK", against="scipy's linear programming")
def test_a_benchmark_of_the_last_period_agrees_with_the_textbook_programmes():
    x, y = sample("smooth")
    body = [[f"Unit {row % 12}", 2023 + row // 12, *x[row], *y[row]] for row in range(24)]
    data = [["Unit", "Year", *"abcde"], *body]
    summary = frame("DEA_BENCHMARK", data, "a, b, c", "d, e").loc[[row[0] for row in body[12:]]]
    for heading, without_itself in (("Score", False), ("Super-efficiency", True)):
        expected = [textbook(x[12:], y[12:], unit, "crs", "input", without_itself)[0] for unit in range(12)]
        assert summary[heading].tolist() == pytest.approx(expected)
