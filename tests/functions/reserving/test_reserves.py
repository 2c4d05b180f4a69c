"""Expected values: Pobłocka's tables, Mack (1993) on the Taylor-Ashe triangle, a Poisson GLM and `chainladder`."""

from pathlib import Path

import chainladder
import numpy as np
import pandas as pd
import pytest

from quantsheet.addin.files.tables import load_table
from support import as_frame, cells, column, corner, frame, grid, reason, rows, study_grid, value
from support.references import checked

PAID = study_grid("ibnr-reserves", "paid-incremental.csv")
CURVE = [row[:2] for row in study_grid("ibnr-reserves", "risk-free-curves.csv")]
TAYLOR_ASHE = load_table(str(Path(__file__).with_name("taylor-ashe-cumulative.csv"))).rows
PREMIUMS = column([10_000_000 + 400_000 * origin for origin in range(10)])
SMALL = grid("100, 150, 180 / 200, 300 / 120")


def reserves(text, *options):
    return frame("CHAINLADDER", grid(text), "cumulative", *options)["Reserve"].tolist()[:-1]


def test_the_papers_reserve_and_factors():
    assert corner("CHAINLADDER", PAID) == "Origin (read as incremental)"
    assert frame("CHAINLADDER", PAID).loc["Total", "Reserve"] == pytest.approx(3_079_347, abs=0.5)
    factors = [1.27474, 1.03847, 1.02196, 1.01368, 1.01030, 1.00931, 1.00843, 1.00870, 1.00791]
    assert frame("CHAINLADDER", PAID, "show=factors")["Factor"].tolist() == pytest.approx(factors, abs=5e-6)
    assert frame("CHAINLADDER", PAID, None, "simple").loc["Total", "Reserve"] == pytest.approx(3_080_931, abs=0.5)


@checked("CHAINLADDER", against="a Poisson GLM in statsmodels")
def test_the_reserve_is_that_of_a_poisson_glm():
    from statsmodels.formula.api import poisson

    long = as_frame(PAID).rename_axis("origin").reset_index().melt("origin", var_name="lag", value_name="paid")
    fit = poisson("paid ~ C(origin) + C(lag)", long.dropna()).fit(disp=False)
    expected = fit.predict(long[long["paid"].isna()]).sum()
    assert frame("CHAINLADDER", PAID).loc["Total", "Reserve"] == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize(
    ("triangle", "expected"),
    [
        ("0, 50, 60 / 40, 80 / 30", [0, 16, 87]),
        ("100, 150, 180 / 200, 300 / 0", [0, 60, 0]),
        ("_, 150, 180 / 100, 200 / 50", [0, 40, 70]),
        ("100, 150, 135 / 200, 300 / 120", [0, -30, 42]),
        ("100, 150, 180 / 100, 150, 180 / 200, 300 / 100", [0, 0, 60, 80]),
        ("100, 200, 300, 330 / 50, 100, 150 / 80, 160 / 10", [0, 15, 104, 23]),
    ],
)
def test_awkward_triangles(triangle, expected):
    assert reserves(triangle) == pytest.approx(expected)


def test_the_simple_average_skips_a_zero():
    assert reserves("0, 50, 60 / 40, 80 / 30", "simple") == pytest.approx([0, 16, 42])


@pytest.mark.parametrize(
    ("triangle", "kind", "message"),
    [
        ("100, 150, 180 / 200, 300, 0 / 120, 0, 0", "cumulative", "clear them"),
        ("_, 50, 30 / 100, 100 / 50", "incremental", "row 1, column 0: found a blank"),
        ("0, 50, 60 / 0, 80 / 30", "cumulative", "lag 0: found nothing to develop from"),
        ("100, 60, 50 / 100, 70 / 90", None, "could be read either way"),
        ("120 / 200, 300 / 100, 150, 180", "cumulative", "oldest origin first"),
    ],
)
def test_unusable_triangles(triangle, kind, message):
    assert message in reason("CHAINLADDER", grid(triangle), kind)


def test_the_views_with_a_tail():
    def view(name):
        return rows("CHAINLADDER", SMALL, "cumulative", "volume", 1.1, name)[1:]

    assert view("links") == [[1, 1.5, 1.2], [2, 1.5, ""], [3, "", ""]]
    assert view("full")[2] == pytest.approx([3, 120, 180, 216, 237.6])
    assert [row[1] for row in view("cashflows")] == pytest.approx([18 + 60 + 60, 36 + 36, 21.6, 231.6])


def test_an_increment_beside_a_gap_is_unknown():
    assert rows("TRIANGLE_CONVERT", grid("_, 150, 180 / 100, 200 / 50"), "cumulative", "incremental")[1] == [
        1,
        "",
        "",
        30,
    ]


@checked("CLAIMS_RESERVE", against="Pobłocka's Table 4")
@pytest.mark.parametrize(("timing", "printed"), [("one_year", "discounted nominal"), ("end", "book nominal")])
def test_table_4(timing, printed):
    table = as_frame(study_grid("ibnr-reserves", "table-4.csv"))
    ours = frame("CLAIMS_RESERVE", PAID, None, "all", CURVE, 1, timing).iloc[1:] / 1000
    for method in ("SW", "CL", "GU"):
        heading = "Reserve" if printed.startswith("book") else "Discounted reserve"
        assert ours[f"{heading} {method}"].tolist() == pytest.approx(table[f"{printed} {method}"].tolist(), abs=0.5)


@pytest.mark.parametrize(
    ("method", "total"), [("mean_share", 1_927_282), ("chainladder", 2_928_589), ("gross_up", 2_993_986)]
)
def test_discounting_with_the_power_that_the_paper_omits(method, total):
    assert frame("CLAIMS_RESERVE", PAID, None, method, CURVE).iloc[-1, -1] == pytest.approx(total, abs=0.5)


@pytest.mark.parametrize(("timing", "years"), [("start", [0, 0.5]), ("middle", [0.25, 0.75]), ("end", [0.5, 1])])
def test_timing_on_an_interpolated_curve(timing, years):
    flows = frame("CLAIMS_RESERVE", SMALL, "cumulative", None, grid("0.25, 0.02 / 0.75, 0.04"), 2, timing, "cashflows")
    assert flows["Present value"].tolist()[:2] == pytest.approx([120 / 1.03 ** years[0], 36 / 1.04 ** years[1]])


def test_patterns_and_squares():
    patterns = frame("CLAIMS_RESERVE", SMALL, "cumulative", "all", "show=pattern").iloc[0]
    assert patterns.tolist() == pytest.approx([1 / 1.8, 100 / 180, (100 / 180 + 200 / 300 + 1) / 3])
    assert rows("CLAIMS_RESERVE", SMALL, "cumulative", "gross_up", "show=full")[3] == pytest.approx([3, 120, 180, 216])
    assert "one method" in reason("CLAIMS_RESERVE", SMALL, "cumulative", "all", "show=full")


@checked("MACK_CHAINLADDER", against="Mack's example of 1993")
def test_mack_on_taylor_ashe():
    mack = frame("MACK_CHAINLADDER", TAYLOR_ASHE)
    assert mack.loc["Total", "Reserve"] == pytest.approx(18_680_856, abs=0.5)
    assert mack.loc[[2, 10, "Total"], "Standard error"].tolist() == pytest.approx(
        [75_535, 1_363_155, 2_447_095], abs=0.5
    )


def test_macks_quantile_is_the_lognormals():
    from scipy.stats import lognorm

    total = frame("MACK_CHAINLADDER", TAYLOR_ASHE, None, 0.9).loc["Total"]
    spread = 1 + total["CV"] ** 2
    fitted = lognorm(np.sqrt(np.log(spread)), scale=total["Reserve"] / np.sqrt(spread))
    assert (fitted.std(), fitted.ppf(0.9)) == pytest.approx((total["Standard error"], total["Quantile"]))


def test_mack_without_variation_has_no_error():
    triangle = grid("100, 200, 300, 330 / 50, 100, 150 / 80, 160 / 10")
    assert frame("MACK_CHAINLADDER", triangle)["Standard error"].tolist() == [0] * 5


def test_mack_and_exposure_methods_against_chainladder():
    triangle = chainladder.load_sample("genins")
    mack = chainladder.MackChainladder().fit(
        chainladder.Development(sigma_interpolation="mack").fit_transform(triangle)
    )
    ours = frame("MACK_CHAINLADDER", TAYLOR_ASHE)
    assert ours["Standard error"].tolist()[1:-1] == pytest.approx(mack.summary_.values[0, 0, 1:, -1].tolist())
    assert ours.loc["Total", "Process error"] == pytest.approx(mack.total_process_risk_.values[0, 0, 0, -1])
    premium = triangle.latest_diagonal * 0 + np.array(PREMIUMS)[None, None]
    cape_cod = chainladder.CapeCod().fit(triangle, sample_weight=premium)
    assert frame("CAPE_COD", TAYLOR_ASHE, PREMIUMS).loc["Total", "Reserve"] == pytest.approx(cape_cod.ibnr_.sum())
    tail = chainladder.TailCurve().fit(triangle).tail_.iloc[0, 0]
    assert value("TAIL_FACTOR", TAYLOR_ASHE) == pytest.approx(tail)


def test_exposure_methods_on_taylor_ashe():
    assert frame("BORNHUETTER_FERGUSON", TAYLOR_ASHE, PREMIUMS, 0.45).loc["Total", "Reserve"] == pytest.approx(
        19_414_602, abs=0.5
    )
    assert frame("CAPE_COD", TAYLOR_ASHE, PREMIUMS).loc["Total", "Loss ratio"] == pytest.approx(0.458986, abs=5e-7)


def test_premiums_are_matched_by_origin():
    triangle = grid("Year, 0, 1 / 2023, 100, 200 / 2024, 120")
    reserve = frame(
        "BORNHUETTER_FERGUSON", triangle, grid("2024, 500 / 2023, 400"), column([0.1, 0.6]), "cumulative", 2
    )
    assert reserve["Reserve"].tolist() == pytest.approx([20, 225, 245])
    assert "no entry for 2024" in reason("CAPE_COD", triangle, grid("2022, 500 / 2023, 400"), "cumulative")


def test_the_tail():
    assert value("TAIL_FACTOR", TAYLOR_ASHE) == pytest.approx(1.029499, abs=5e-7)
    assert frame("CHAINLADDER", TAYLOR_ASHE, "tail=fit").iloc[0]["Factor to ultimate"] == pytest.approx(
        1.029499, abs=5e-7
    )
    halving = grid("100, 300, 360, 396 / 100, 300, 360 / 100, 300 / 100")
    fit = frame("TAIL_FACTOR", halving, "cumulative", 5, 1, "fit")
    assert (fit["Fitted factor"].tolist(), fit["Used"].tolist()) == (
        pytest.approx([1.4, 1.2, 1.1]),
        [False, True, True],
    )
    assert "do not fall" in reason("TAIL_FACTOR", grid("100, 110, 220 / 100, 110 / 100"), "cumulative")


@checked("ODP_BOOTSTRAP", against="England and Verrall's example")
def test_the_bootstrap_agrees_with_the_analytic_prediction_error():
    # England and Verrall give a scale of 52,601 and a prediction error of 2,945,646 for this triangle.
    total = frame("ODP_BOOTSTRAP", TAYLOR_ASHE).loc["Total"]
    assert (total["Mean"], total["Standard deviation"]) == pytest.approx((18_680_856, 2_945_646), rel=0.04)
    assert (frame("ODP_BOOTSTRAP", TAYLOR_ASHE, "show=residuals") ** 2).sum().sum() / 36 == pytest.approx(
        52_601.36, abs=0.01
    )
    assert frame("ODP_BOOTSTRAP", TAYLOR_ASHE, "show=histogram")["Count"].sum() == 10_000
    assert rows("ODP_BOOTSTRAP", TAYLOR_ASHE, None, 50, 1) != rows("ODP_BOOTSTRAP", TAYLOR_ASHE, None, 50, 2)


def test_the_bootstrap_keeps_negative_increments_or_says_why_not():
    falling = grid("100, 150, 135, 130 / 200, 310, 270 / 120, 175 / 90")
    assert frame("ODP_BOOTSTRAP", falling, "cumulative", 2000).loc[2, "Mean"] == pytest.approx(-10, abs=1)
    assert "too sparse" in reason("ODP_BOOTSTRAP", grid("1, 900, 5 / 1, -1 / 500"), "incremental", 500, code="#NUM!")


@checked("TRIANGLE_RESTATE", against="Pobłocka's Tables 5 and 6")
@pytest.mark.parametrize(("currency", "printed"), [(1, "table-5.csv"), (2, "table-6.csv")])
def test_tables_5_and_6(currency, printed):
    rates = [[row[0], row[currency]] for row in study_grid("ibnr-reserves", "fx-year-end.csv")]
    ours = frame("TRIANGLE_RESTATE", PAID, rates, "fx") / 1000
    np.testing.assert_allclose(ours, as_frame(study_grid("ibnr-reserves", printed)), atol=0.5)


def test_restating_refuses_a_rate_for_an_index_and_a_missing_year():
    triangle = grid("Year, 0, 1 / 2023, 100, 50 / 2024, 120")
    assert "previous year = 100" in reason(
        "TRIANGLE_RESTATE", triangle, grid("2023, 3 / 2024, 4"), "cpi", "incremental"
    )
    assert "no entry for 2023" in reason("TRIANGLE_RESTATE", triangle, grid("2024, 4 / 2025, 4"), "fx", "incremental")


@checked("CLAIMS_TRIANGLE", against="pandas")
@pytest.mark.parametrize(("frequency", "code"), [("year", "Y"), ("quarter", "Q"), ("month", "M"), ("week", "W")])
def test_a_triangle_from_payments_is_pandas_pivot(frequency, code):
    claims = pd.DataFrame(study_grid("ibnr-reserves", "standin-claims.csv")[1:], columns=["loss", "paid", "amount"])
    ours = frame("CLAIMS_TRIANGLE", *(column(claims[each]) for each in claims), frequency).fillna(0).to_numpy()
    loss, paid = (
        pd.to_datetime(claims[each], unit="D", origin="1899-12-30").dt.to_period(code).astype(int)
        for each in ("loss", "paid")
    )
    expected = claims["amount"].groupby([loss - loss.min(), paid - loss]).sum()
    assert {place: ours[place] for place in expected.index} == expected.to_dict()
    assert ours.sum() == claims["amount"].sum()


def test_payments_are_counted_up_to_the_valuation_date():
    losses, payments = (
        column(["2021-05-01", "2021-06-01", "2023-02-01"]),
        column(["2021-07-01", "2024-01-01", "2023-03-01"]),
    )
    header, *body = rows("CLAIMS_TRIANGLE", losses, payments, None, "year", 2023, "cumulative")
    assert (header[0], body) == (
        "Origin (1 later payment left out)",
        [[2021, 1, 1, 1], [2022, 0, 0, ""], [2023, 1, "", ""]],
    )
    assert "incomplete" in corner("CLAIMS_TRIANGLE", losses, payments)
    assert "payment_dates, row 1" in reason("CLAIMS_TRIANGLE", payments, losses)


def test_units_and_form_change_nothing():
    increments = np.random.default_rng(0).gamma(9, 50 * 0.6 ** np.arange(7), (7, 7))
    increments[np.add(*np.indices((7, 7))) > 6] = np.nan
    base = frame("MACK_CHAINLADDER", cells(increments), "incremental").iloc[:, :4]
    scaled = frame("MACK_CHAINLADDER", cells(1e6 * increments.cumsum(axis=1)), "cumulative").iloc[:, :4]
    np.testing.assert_allclose(scaled / 1e6, base, atol=1e-9)


def test_a_rate_typed_in_per_cent_is_pointed_out():
    triangle = grid("100, 150, 180 / 200, 300 / 120")
    for rate, warns in ((3.5, True), (grid("1, 0.5 / 5, 1.2"), True), (0.035, False)):
        assert ("rates are fractions" in corner("CLAIMS_RESERVE", triangle, "cumulative", None, rate)) is warns


def test_a_kind_that_the_amounts_contradict_is_pointed_out():
    assert "looks incremental, but kind says cumulative" in corner("TRIANGLE_CONVERT", PAID, "cumulative")
    assert "looks cumulative" in corner("CHAINLADDER", TAYLOR_ASHE, "incremental")
    assert corner("CHAINLADDER", SMALL, "incremental") == "Origin"


def test_two_origins_upside_down_are_refused():
    assert "oldest origin first" in reason("CHAINLADDER", grid("120 / 200, 300"), "cumulative")


def test_a_rate_of_one_is_probably_one_per_cent():
    arguments = "CLAIMS_RESERVE", grid("100, 150 / 200, _"), "cumulative", "chainladder"
    assert "rates are fractions" in corner(*arguments, 1)
    assert "rates are fractions" not in corner(*arguments, 0.99)
