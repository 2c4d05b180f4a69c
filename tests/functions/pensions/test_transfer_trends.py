import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf

from support import corner, frame, reason, rows
from support.references import checked

HEADER = ["Quarter", "From", "To", "Members"]
RANDOM = np.random.default_rng(3)
ROUTES = [
    [f"2024Q{quarter}", giver, to, float(RANDOM.integers(20, 200))]
    for quarter in (1, 2, 3)
    for giver in "ABCD"
    for to in "ABCD"
    if giver != to
]
LISTED = pd.DataFrame(ROUTES, columns=HEADER)
HISTORY = [HEADER, *ROUTES]
MERGER = [["Fund", "Into", "Period"], ["D", "A", "2024Q3"]]


def shown(view, *args):
    return frame("TRANSFER_TRENDS", HISTORY, *args, f"show={view}")


def flows(listed, end):
    return listed.pivot_table(index="Quarter", columns=end, values="Members", aggfunc="sum")


@checked("TRANSFER_TRENDS", against="pandas")
def test_flows_and_concentration_against_pandas():
    inflow, net = flows(LISTED, "To"), flows(LISTED, "To") - flows(LISTED, "From")
    assert shown("net").to_numpy() == pytest.approx(net.to_numpy())
    assert shown("cumulative").to_numpy() == pytest.approx(net.cumsum().to_numpy())
    summary, funds = shown("summary"), shown("funds").iloc[:-1]
    assert summary["Gained most"].tolist() == net.idxmax(axis=1).tolist()
    assert summary["Largest net loss"].tolist() == net.min(axis=1).tolist()
    shares = inflow.div(inflow.sum(axis=1), axis=0)
    assert summary["Concentration of inflow"].tolist() == pytest.approx((shares**2).sum(axis=1).tolist())
    assert list(funds["Net"].items()) == list(net.sum().sort_values(ascending=False).items())
    assert funds["Periods with a net gain"].to_dict() == (net > 0).sum().to_dict()


@checked("TRANSFER_TRENDS", against="statsmodels")
def test_expected_routes_against_a_poisson_regression():
    model = smf.poisson("Members ~ Quarter * (From + To)", LISTED).fit(disp=0, maxiter=100)
    listed = LISTED.assign(Expected=model.predict())
    expected, routes = listed.groupby(["From", "To"])["Expected"].sum(), shown("routes").set_index("To", append=True)
    assert routes["Expected"].to_dict() == pytest.approx(expected.to_dict(), rel=1e-6)
    residuals = (listed["Members"] - listed["Expected"]) / listed["Expected"] ** 0.5
    top = listed.loc[residuals.groupby(listed["Quarter"]).idxmax()]
    assert shown("favoured")[["From", "To"]].to_numpy().tolist() == top[["From", "To"]].to_numpy().tolist()


def test_the_order_of_the_rows_changes_nothing():
    assert rows("TRANSFER_TRENDS", [HEADER, *ROUTES[::-1]])[1:] == rows("TRANSFER_TRENDS", HISTORY)[1:]


@pytest.mark.parametrize("period", ["2024Q2", "II kw. 2024", "2024-05-17"])
def test_a_period_is_chosen_in_any_spelling(period):
    second = LISTED[LISTED["Quarter"] == "2024Q2"].pivot_table(index="To", columns="From", values="Members")
    assert shown("matrix", None, period).to_numpy() == pytest.approx(second.fillna(0).to_numpy())
    assert shown("period", None, period).index.tolist() == ["2024Q2"]


@pytest.mark.parametrize("combine", [True, False])
def test_a_merged_fund_counts_as_its_successor(combine):
    merged = LISTED.copy()
    since = combine | (merged["Quarter"] == "2024Q3")
    merged.loc[since, ["From", "To"]] = merged.loc[since, ["From", "To"]].replace("D", "A")
    merged = merged[merged["From"] != merged["To"]]
    net = shown("net", MERGER, None, combine).astype(float).to_numpy()
    assert net == pytest.approx((flows(merged, "To") - flows(merged, "From")).to_numpy(), nan_ok=True)
    assert shown("summary", MERGER, None, combine)["Transfers"].sum() == merged["Members"].sum()


def test_a_chain_of_mergers_in_any_order():
    chain = [["C", "A", "2024Q3"], ["D", "C", "2024Q3"]]
    for mergers in (chain, chain[::-1]):
        assert shown("funds", [MERGER[0], *mergers]).index.sort_values().tolist() == ["A", "B", "Total"]


def test_the_forecast_takes_mergers_and_names_its_period():
    arguments = [HISTORY, "lag_weights=0", "mergers=", MERGER]
    assert frame("TRANSFER_FORECAST", *arguments, "show=matrix").equals(shown("matrix", MERGER))
    assert frame("TRANSFER_FORECAST", *arguments, "show=outlook")["Value"].tolist()[::4] == ["2024Q4", 0]


def test_bad_mergers_and_periods_are_named():
    assert "X" in reason("TRANSFER_TRENDS", HISTORY, [MERGER[0], ["X", "A", "2024Q3"]])
    assert "cannot merge" in reason("TRANSFER_TRENDS", HISTORY, [*MERGER, ["B", "D", "2024Q3"], ["A", "D", "2024Q3"]])
    assert "2024Q1 to 2024Q3" in reason("TRANSFER_TRENDS", HISTORY, None, "2025Q1")
    assert "still gains members" in corner("TRANSFER_TRENDS", HISTORY, [MERGER[0], ["D", "A", "2024Q1"]])


def test_the_shares_without_margins():
    matrix = rows("TRANSFER_TRENDS", HISTORY, "show=matrix")
    matrix[0][0] = "To \\ From"
    counts = frame("TRANSFER_TRENDS", HISTORY, "show=matrix")
    inflow, outflow = (frame("TRANSFER_SHARES", matrix, f"show={end}_shares") for end in ("inflow", "outflow"))
    assert inflow.to_numpy() == pytest.approx(counts.div(counts.sum(axis=1), axis=0).to_numpy())
    assert outflow.to_numpy() == pytest.approx((counts / counts.sum()).to_numpy())


def test_every_measure_of_a_route_against_a_poisson_regression():
    expected = smf.poisson("Members ~ Quarter * (From + To)", LISTED).fit(disp=0, maxiter=100).predict()
    listed = LISTED.assign(Expected=expected, Above=LISTED["Members"] > expected)
    sums = listed.groupby(["From", "To"])[["Members", "Expected", "Above"]].sum()
    routes = shown("routes").set_index("To", append=True).loc[sums.index]
    np.testing.assert_allclose(
        routes[["Observed", "Ratio", "Residual", "Periods above expected"]].T,
        [sums.Members, sums.Members / sums.Expected, (sums.Members - sums.Expected) / sums.Expected**0.5, sums.Above],
        atol=1e-5,
    )


def test_members_who_stay_change_no_flow():
    header, *body = rows("TRANSFER_TRENDS", [*HISTORY, ["2024Q2", "A", "A", 5000]])
    assert "stayed" in header[0] and body == rows("TRANSFER_TRENDS", HISTORY)[1:]


@pytest.mark.parametrize("ends", [["From", "Fund"], ["Fund", "To"]])
def test_one_heading_is_enough_to_tell_the_direction(ends):
    net = frame("TRANSFER_TRENDS", [["Quarter", *ends, "Members"], *ROUTES], "show=net")
    np.testing.assert_allclose(net, flows(LISTED, "To") - flows(LISTED, "From"))
