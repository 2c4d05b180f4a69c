from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from support import cells, column, corner, frame, grid, reason, rows, study_grid
from support.references import checked

NAMES = ["gamma", "delta", "delta1", "rho", "rho1", "nu"]
TRUE = [2, 0.6, 0.4, -0.4, 1.5, 1.1]
RANDOM = np.random.default_rng(0)
X = pd.DataFrame(RANDOM.lognormal([1, 0, 2], 0.6, (60, 3)), columns=[*"LZK"])
NOISE = RANDOM.normal(size=60)


def nested(inputs, gamma, delta, delta1, rho, rho1, nu):
    a, b, c = np.asarray(inputs).T
    pair = (delta1 * a**-rho1 + (1 - delta1) * b**-rho1) ** (rho / rho1)
    return gamma * (delta * pair + (1 - delta) * c**-rho) ** (-nu / rho)


def plain(inputs, gamma, first, second, rho, nu):
    return gamma * (np.asarray(inputs) ** -rho @ [first, second, 1 - first - second]) ** (-nu / rho)


Y = nested(X[[*"ZKL"]], *TRUE) + 0.1 * NOISE


@cache
def fit(*options):
    return rows("CES_FIT", column(Y, "Y"), cells(X), *options)


def fitted(*options):
    return pd.DataFrame(fit(*options)[1:], columns=["Name", *fit(*options)[0][1:]]).set_index("Name")


def named(values, names=NAMES):
    return [list(pair) for pair in zip(names, values, strict=True)]


def output(x, parameters):
    return frame("CES_VALUE", cells(x), parameters)["Output"].to_numpy()


@checked("CES_FIT", against="scipy")
@pytest.mark.parametrize("method", ["levels", "logs"])
def test_estimates_and_errors_against_curve_fit(method):
    ours, shape = fitted("Z,K,L", method), np.log if method == "logs" else np.asarray
    scaled = (X / stats.gmean(X))[[*"ZKL"]]
    estimates, covariance = optimize.curve_fit(
        lambda x, *parameters: shape(nested(x, *parameters)), scaled, shape(Y / Y.mean()), [1, *TRUE[1:]]
    )
    assert ours.loc[NAMES, "Estimate"].tolist() == pytest.approx(estimates, rel=1e-4)
    assert ours.loc[NAMES, "Standard error"].tolist() == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-3)
    error = np.sqrt(covariance[3, 3] + covariance[4, 4] - 2 * covariance[3, 4])
    assert ours.loc["rho - rho1", "t"] == pytest.approx((estimates[3] - estimates[4]) / error, rel=1e-3)
    t = (estimates[5] - 1) / np.sqrt(covariance[5, 5])
    assert np.log(ours.loc["nu - 1", "p-value"]) == pytest.approx(np.log(2 * stats.t.sf(t, 54)), rel=1e-3)
    assert ours.loc["elasticity1", "Estimate"] == pytest.approx(1 / (1 + estimates[4]), rel=1e-4)
    residuals = shape(Y) - shape(Y.mean() * nested(scaled, *estimates))
    assert fitted("Z,K,L", method, "show=residuals")["Residual"].tolist() == pytest.approx(residuals, abs=1e-4)
    assert ours.loc["R²", "Estimate"] == pytest.approx(1 - np.mean(residuals**2) / shape(Y).var())


def test_a_plain_function_against_curve_fit():
    ours, names = fitted("none"), ["gamma", "delta_L", "delta_Z", "rho", "nu"]
    estimates, covariance = optimize.curve_fit(plain, X / stats.gmean(X), Y / Y.mean(), [1, 0.3, 0.3, 0.5, 1])
    assert ours.loc[names, "Estimate"].tolist() == pytest.approx(estimates, rel=1e-3)
    assert ours.loc[names, "Standard error"].tolist() == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-3)
    assert ours.loc["delta_K", "Standard error"] == pytest.approx(np.sqrt(covariance[1:3, 1:3].sum()), rel=1e-3)
    assert plain(X, *ours.loc[names, "In the data's units"]) == pytest.approx(output(X, fit("none")))


def test_the_true_nesting_wins_and_both_sets_of_parameters_give_its_fit():
    assert fitted("show=compare")["Chosen"].to_dict() == {"L,Z,K": "no", "Z,K,L": "yes", "K,L,Z": "no"}
    expected = fitted("show=residuals")["Fitted"].tolist()
    assert nested(X[[*"ZKL"]], *fitted().loc[NAMES, "In the data's units"]) == pytest.approx(expected)
    assert output(X, fit()) == pytest.approx(expected)


def test_units_change_only_gamma_and_the_deltas():
    ours = frame("CES_FIT", column(Y * 1e9, "Y"), cells(X * [1e6, 1e-6, 1]), "Z,K,L", "seed=1")
    assert ours.loc[NAMES, "Estimate"].tolist() == pytest.approx(fitted().loc[NAMES, "Estimate"].tolist(), rel=1e-5)


def test_cobb_douglas_data_give_rho_0():
    ours = frame("CES_FIT", column(3 * X.L**0.3 * X.K**0.6), cells(X[["L", "K"]]), "method=logs")
    assert ours["In the data's units"].tolist()[:5] == pytest.approx([3, 1 / 3, 2 / 3, 0, 0.9], abs=1e-7)


def test_a_useless_pair_is_flagged_and_held_fixed():
    y = X.K**0.8 * (X.L * X.Z) ** -0.2 * np.exp(0.01 * NOISE)
    x = X.assign(L=X.L * X.K**0.01)
    ours = frame("CES_FIT", column(y), cells(x), "L,Z,K", "logs")
    assert ours.loc[NAMES[1:5], "Flag"].tolist() == ["on a bound", *["not identified"] * 3]
    assert ours.loc[NAMES[1:5], "Standard error"].isna().all()
    line = stats.linregress(np.log(x.K), np.log(y))
    assert ours.loc["nu"].tolist()[:2] == pytest.approx([line.slope, line.stderr * np.sqrt(58 / 54)], rel=1e-4)


def test_perfect_substitutes_have_no_elasticity():
    ours = frame("CES_FIT", column(np.hypot(X.L, X.Z)), cells(X[["L", "Z"]]))
    assert (ours.loc["rho", "Flag"], ours.loc["elasticity", "Estimate"].code) == ("on a bound", "#DIV/0!")


def test_a_tiny_delta_that_matters_is_not_on_its_bound():
    x = X[["L", "Z"]] ** 2
    x /= stats.gmean(x)
    ours = frame("CES_FIT", column((2e-7 * x.L**-9 + x.Z**-9) ** (-1 / 9)), cells(x))
    assert ours.loc[["delta_L", "rho"], "Estimate"].tolist() == pytest.approx([2e-7, 9], rel=1e-3)
    assert set(ours["Flag"].dropna()) == {"none"}


def test_a_group_that_fails_marks_its_row_alone():
    y, x = column([*Y, 1, 2, 3], "Y"), [*cells(X), [1, 2, 3], [0, 1, 1], [1, None, 1]]
    by = [["Type", "Year"], *[["dairy", 2004]] * 60, *[["mixed", 2004]] * 3]
    header, good, bad = rows("CES_FIT", y, x, "Z,K,L", None, by)
    assert "1 incomplete row left out; 1 row with a value of 0 or less left out; no result for mixed" in header[0]
    assert good[:10] == pytest.approx(["dairy", 2004, 60, "Z,K,L", *fitted().loc[NAMES, "Estimate"]])
    assert bad[2].code == "#VALUE!" and "at least 7" in bad[-1]
    assert len(rows("CES_FIT", y, x, "Z,K,L", None, by, "show=residuals")) == 61


def test_a_close_call_is_noted():
    assert "R² leads by under 0.001" in corner("CES_FIT", column(X.prod(axis=1) ** 0.3 + 0.02 * NOISE), cells(X))


def test_a_search_that_runs_out_of_steps_gives_no_result(monkeypatch):
    solver = optimize.least_squares
    monkeypatch.setattr(optimize, "least_squares", lambda *given, **named: solver(*given, **named | {"max_nfev": 1}))
    assert "did not converge" in reason("CES_FIT", column(Y + 1), cells(X), "L,Z,K", code="#NUM!")


def test_what_cannot_be_fitted():
    assert "K is collinear with L" in reason("CES_FIT", column(Y), cells(X.assign(K=3 * X.L)))
    assert "two or three" in reason("CES_FIT", column(Y), cells(X.assign(M=NOISE)))
    assert "each of L, Z, K once" in reason("CES_FIT", column(Y), cells(X), "L,L,K")


@checked("CES_VALUE", against="a closed form")
def test_values_are_homogeneous_and_marginal_products_are_derivatives():
    assert output(3 * X, named(TRUE)) == pytest.approx(3**1.1 * nested(X, *TRUE))
    marginal = frame("CES_VALUE", cells(X), fit(), "marginal")
    for name in X:
        up, down = (output(X.assign(**{name: X[name] + step}), fit()) for step in (1e-6, -1e-6))
        assert marginal[name].tolist() == pytest.approx((up - down) / 2e-6, rel=1e-5, abs=1e-8)


def test_the_limits_of_rho():
    assert output(X, named([2, 0.6, 0.5, 0, 1e-9, 1])) == pytest.approx(2 * (X.L * X.Z) ** 0.3 * X.K**0.4)
    assert output(X, named([1, 0.6, 0.5, 1e6, 1e6, 1])) == pytest.approx(X.min(axis=1), rel=1e-5)


def test_parameters_and_inputs_are_checked():
    assert rows("CES_VALUE", grid("L, Z, K / 1, _, 1"), named(TRUE))[1] == [1, ""]
    assert "positive input" in reason("CES_VALUE", grid("1, 0, 1"), named(TRUE))
    assert "0 rows for nu" in reason("CES_VALUE", cells(X), named(TRUE)[:-1])
    assert "parameters are for 3" in reason("CES_VALUE", grid("1, 2"), named(TRUE))
    assert "no column" in reason("CES_VALUE", cells(X.to_numpy()), fit())
    uneven = named([1, 0.5, 0.6, 1, 1], ["gamma", "delta_L", "delta_K", "rho", "nu"])
    assert "add up to 1.1" in reason("CES_VALUE", cells(X), uneven)


def test_the_simulated_farms_give_back_their_nesting_and_scale():
    header, *farms = study_grid("nested-ces", "standin-farms.csv")
    last = [header, *(row for row in farms if row[2] == 2006)]
    y, x, by = ([row[part] for row in last] for part in (slice(3, 4), slice(4, 7), slice(1, 2)))
    groups = frame("CES_FIT", y, x, None, None, by)
    assert groups["Nesting"].to_dict() == {"North": "Z,K,L", "South": "K,L,Z"}
    assert groups["nu"].tolist() == pytest.approx([0.9, 0.95], abs=0.02)
