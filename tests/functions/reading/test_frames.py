"""Tables as pandas leaves them. Expected values are worked by hand, or come from numpy."""

import io

import numpy as np
import pandas as pd
import pytest

import quantsheet.functions as qs

TRIANGLE = "Origin,1,2,3\n2021,100,150,180\n2022,200,300,\n2023,120,,\n"
PAYMENTS = pd.DataFrame(
    {"Year": [2021] * 3 + [2022] * 2 + [2023], "Lag": [1, 2, 3, 1, 2, 1], "Paid": [100, 150, 180, 200, 300, 120]}
)
PRICES = "Date,Fund\n2024-03-28,121\n2024-02-29,110\n2024-01-31,100\n"


def csv(text, **options):
    return pd.read_csv(io.StringIO(text), **options)


@pytest.fixture
def cases():
    random = np.random.default_rng(1)
    x = random.normal(size=30)
    return pd.DataFrame({"x": x, "y": 2 * x + random.normal(size=30)})


def slope(fit):
    return fit.summary().loc["x"].iloc[0]


@pytest.mark.parametrize(
    "triangle",
    [
        csv(TRIANGLE),
        csv(TRIANGLE, index_col=0),
        csv(TRIANGLE, dtype=str),
        csv(TRIANGLE, header=None),
        csv(TRIANGLE.removeprefix("Origin"), header=None),
        csv(TRIANGLE.partition("\n")[2], header=None),
        pd.DataFrame(csv(TRIANGLE).to_numpy()),
        csv(TRIANGLE, dtype_backend="numpy_nullable"),
        csv(TRIANGLE).iloc[::-1],
        csv(TRIANGLE).drop(columns="Origin"),
        csv(TRIANGLE + "Total,420,450,180\n"),
        csv("Paid claims,,,\n" + TRIANGLE),
        csv(TRIANGLE, index_col=0).set_axis(pd.period_range("2021", periods=3, freq="Y")),
        PAYMENTS.pivot(index="Year", columns="Lag", values="Paid"),
        PAYMENTS.pivot(index="Year", columns="Lag"),
        PAYMENTS.pivot(index="Year", columns="Lag", values="Paid").reset_index(),
    ],
)
def test_a_triangle(triangle):
    assert qs.chain_ladder(triangle, "cumulative").summary().loc["Total", "Reserve"] == pytest.approx(156)


@pytest.mark.parametrize(
    "prices",
    [
        csv(PRICES),
        csv(PRICES, index_col=0),
        csv(PRICES, parse_dates=["Date"]),
        csv(PRICES, index_col=0, parse_dates=True).tz_localize("Europe/Warsaw"),
        csv(PRICES, index_col=0, parse_dates=True).to_period("M"),
        csv(PRICES, index_col=0)["Fund"],
        csv(PRICES).sample(frac=1, random_state=1),
        csv('Date,Fund\nMar-24,"121,0"\nFeb-24,"110,0"\nJan-24,"100,0"\n'),
        csv("Fund,2022,2023,2024\nA,100,110,121\n"),
    ],
)
def test_prices_newest_first(prices):
    assert qs.price_returns(prices).iloc[:, 0].tolist() == pytest.approx([0.1, 0.1])


def test_names_label_the_rows_and_a_total_is_no_object():
    table = csv("Firm,Sales,Staff\nA,1,1\nB,3,3\nNA,2,2\nTotal,6,6\n", keep_default_na=False)
    for data in (table, table.set_index("Firm"), table.astype({"Firm": "category"})):
        assert qs.topsis(data, show="ranking")["Rank"].to_dict() == {"A": 3, "B": 1, "NA": 2}


def test_a_panel_may_be_long_or_indexed():
    panel = csv("Firm,Year,Sales\nA,2021,10\nA,2022,12\nB,2021,8\nB,2022,6\n")
    for data in (panel, panel.set_index("Firm"), panel.set_index(["Firm", "Year"])):
        assert qs.panel_transform(data, "Sales", "mean").iloc[:, 0].tolist() == [11, 11, 7, 7]


def test_rows_pair_by_index_not_by_position(cases):
    expected, shuffled = np.polyfit(cases["x"], cases["y"], 1)[0], cases.sample(frac=1, random_state=0)
    named = cases.assign(id=[f"c{row}" for row in cases.index])[["id", "x"]]
    assert slope(qs.ols_fit(shuffled["y"], cases[["x"]])) == pytest.approx(expected)
    assert slope(qs.ols_fit(cases["y"], shuffled[["x"]])) == pytest.approx(expected)
    assert slope(qs.ols_fit(shuffled["y"], named)) == pytest.approx(expected)
    later = cases.iloc[1:]
    assert slope(qs.ols_fit(later["y"], cases[["x"]])) == pytest.approx(np.polyfit(later["x"], later["y"], 1)[0])


def test_separate_tables_of_different_lengths_are_refused(cases):
    with pytest.raises(qs.InputError, match="x has 29 rows and y has 30"):
        qs.ols_fit(cases["y"], cases[["x"]].iloc[1:].reset_index(drop=True))


@pytest.mark.parametrize(
    "arranged",
    [
        lambda cases: cases,
        lambda cases: cases.sample(frac=1, random_state=0),
        lambda cases: cases[cases["x"] > -1],
        lambda cases: cases.mask(cases.index.to_series().isin([0, 7])).astype(float),
        lambda cases: cases.set_axis(pd.date_range("2024-01-01", periods=30, freq="h", tz="UTC")),
        lambda cases: cases.set_axis(pd.period_range("2024-01-01", periods=30, freq="W")),
        lambda cases: cases.set_axis(pd.MultiIndex.from_product([list("abc"), range(10)])),
        lambda cases: pd.concat([cases] * 80, ignore_index=True).sample(frac=1, random_state=0),
    ],
)
def test_a_result_can_be_assigned_back(cases, arranged):
    cases = arranged(cases)
    line = np.polyfit(*cases.dropna().to_numpy().T, 1)
    residuals = qs.ols_fit(cases["y"], cases[["x"]]).residuals()["Residual"]
    assigned = cases.assign(residual=residuals)["residual"].to_numpy(dtype=float, na_value=np.nan)
    assert assigned == pytest.approx((cases["y"] - np.polyval(line, cases["x"])).to_numpy(), nan_ok=True)


def test_the_years_of_a_long_table_are_still_labels():
    table = pd.DataFrame({"Date": pd.date_range("2000-01-01", periods=1500), "Fund": np.arange(1500.0) + 100})
    assert list(qs.price_returns(table).columns) == ["Fund"]
    assert list(qs.price_returns(table.assign(Date=range(1500)).rename(columns={"Date": "id"})).columns) == ["Fund"]


def test_weights_may_be_a_table_of_names():
    table = pd.DataFrame({"Sales": [1.0, 3.0], "Staff": [3.0, 1.0]}, index=["A", "B"])
    assert qs.topsis(table, weights=csv("Name,Weight\nStaff,9\nSales,1\n"), show="ranking").loc["A", "Rank"] == 1


def test_a_given_table_is_left_as_it_was():
    prices = csv(PRICES)
    qs.price_returns(prices)
    pd.testing.assert_frame_equal(prices, csv(PRICES))


def test_row_numbers_that_look_like_years_still_pair(cases):
    many = pd.concat([cases] * 70, ignore_index=True)
    picked = many.iloc[1990:2010].sample(frac=1, random_state=0)
    assert slope(qs.ols_fit(picked["y"], many[["x"]])) == pytest.approx(np.polyfit(picked["x"], picked["y"], 1)[0])


def test_bare_values_in_a_dataframe_are_all_data():
    values = np.array([[1, 5], [2, 4], [3, 9], [4, 1], [5, 2]])
    assert qs.describe(pd.DataFrame(values))["Mean"].tolist() == pytest.approx([3, 4.2])


@pytest.mark.filterwarnings("error")
def test_dates_with_a_zone_meet_dates_without(cases):
    returns = cases.set_axis(pd.bdate_range("2024-01-01", periods=30)) / 100
    alpha = qs.jensen_alpha(returns["y"].tz_localize("America/New_York"), returns["x"])
    assert alpha == pytest.approx(np.polyfit(returns["x"], returns["y"], 1)[1])
