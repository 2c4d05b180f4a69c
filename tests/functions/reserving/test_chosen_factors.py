"""Expected values: `chainladder` on the RAA triangle, and arithmetic on small ones."""

from collections import ChainMap

import chainladder
import numpy as np
import pandas as pd
import pytest

from quantsheet.functions import chain_ladder, development_factors
from support import as_frame, cells, column, corner, frame, grid, reason, rows, transposed, value
from support.references import checked
from support.triangles import as_cells, per_origin, sample

RAA = as_cells(sample("raa"))
SMALL = grid("Year, 12, 24, 36 / 2022, 100, 150, 180 / 2023, 200, 300 / 2024, 120")
PREMIUMS = column(30_000.0 + 1_000 * np.arange(10))
STRUCK = [("1982", 12), ("1985", 36)]


def peer_factors(**options):
    return chainladder.Development(**options).fit(sample("raa")).ldf_.values.ravel().tolist()


@checked("DEVELOPMENT_FACTORS", against="the chainladder package")
@pytest.mark.filterwarnings("ignore:Some exclusions")
@pytest.mark.parametrize(
    ("options", "peer"),
    [
        (["simple"], {"average": "simple"}),
        ([None, 5], {"n_periods": 5}),
        (["simple", 3], {"average": "simple", "n_periods": 3}),
        ([None, None, STRUCK], {"drop": STRUCK}),
        ([None, 4, STRUCK], {"n_periods": 4, "drop": STRUCK}),
        (["drop=high"], {"drop_high": True}),
        (["drop=low"], {"drop_low": True}),
        (["simple", "drop=high_low"], {"average": "simple", "drop_high": True, "drop_low": True}),
        ([None, 5, "drop=high_low"], {"n_periods": 5, "drop_high": True, "drop_low": True}),
    ],
)
def test_each_choice_against_chainladder(options, peer):
    assert frame("DEVELOPMENT_FACTORS", RAA, None, *options)["Factor"].tolist() == pytest.approx(peer_factors(**peer))


def test_the_averages_side_by_side():
    averages, links = (frame("DEVELOPMENT_FACTORS", RAA, f"show={view}") for view in ("averages", "links"))
    assert averages.loc["Volume, latest 3"].tolist() == pytest.approx(peer_factors(n_periods=3))
    assert averages.loc["Simple, all"].tolist() == pytest.approx(peer_factors(average="simple"))
    assert averages.loc["Simple, without high and low", 12] == pytest.approx(links[12].sort_values().iloc[1:8].mean())
    ratios = sample("raa").link_ratio.values[0, 0]
    expected = [summary(ratios, axis=0) for summary in (np.nanmedian, np.nanmin, np.nanmax)]
    np.testing.assert_allclose(averages.loc[["Median", "Least", "Largest"]], expected)


def test_the_highest_is_dropped_from_what_the_exclusions_leave():
    used = frame("DEVELOPMENT_FACTORS", RAA, None, None, None, [[1982, 12]], "high", "show=used")
    assert used.index[used[12].eq(False)].tolist() == [1982, 1985]
    assert np.isnan(used.loc[1990, 12])


@pytest.mark.parametrize(
    "selected",
    [[[None, 1.1]], [["Selected", None, 1.1]], column([None, 1.1], "Selected"), grid("Lag, Mine / 24, 1.1"), ";1,1"],
)
def test_a_selection_keeps_its_place(selected):
    factors = frame("DEVELOPMENT_FACTORS", SMALL, "cumulative", None, None, None, None, selected)
    assert factors[["Factor", "Source", "Computed"]].to_numpy().tolist() == [
        [1.5, "volume", 1.5],
        [1.1, "selected", 1.2],
    ]


@pytest.mark.parametrize(
    "factors",
    [[[2, 1.1]], column([2, 1.1], "LDF"), grid("24, 1.1 / 12, 2"), grid("Lag, 12, 24 / LDF, 2, 1.1"), "2;1.1"],
)
def test_own_factors_in_any_layout(factors):
    reserves = frame("CHAINLADDER", SMALL, "cumulative", None, None, None, factors)["Reserve"]
    assert reserves.tolist() == pytest.approx([0, 30, 144, 174])


@checked(
    "CHAINLADDER",
    "CLAIMS_RESERVE",
    "BORNHUETTER_FERGUSON",
    "BENKTANDER",
    "CAPE_COD",
    "TAIL_FACTOR",
    against="the chainladder package",
)
def test_chosen_factors_reach_every_method():
    factors = rows("DEVELOPMENT_FACTORS", RAA, None, "simple", 4)
    developed = chainladder.Development(average="simple", n_periods=4).fit_transform(sample("raa"))
    premium = sample("raa").latest_diagonal * 0 + np.array(PREMIUMS)[None, None]
    calls = [
        (chainladder.Chainladder(), "CHAINLADDER", [None] * 4),
        (chainladder.Chainladder(), "CLAIMS_RESERVE", [None] * 6),
        (chainladder.BornhuetterFerguson(apriori=0.7), "BORNHUETTER_FERGUSON", [PREMIUMS, 0.7, None, 1]),
        (chainladder.Benktander(apriori=0.7, n_iters=2), "BENKTANDER", [PREMIUMS, 0.7, None, 1]),
        (chainladder.CapeCod(), "CAPE_COD", [PREMIUMS, None, 1]),
    ]
    for method, name, between in calls:
        expected = per_origin(method.fit(developed, sample_weight=premium).ibnr_)
        assert frame(name, RAA, *between, factors)["Reserve"].tolist()[:-1] == pytest.approx(expected), name
    tail = chainladder.TailCurve().fit(developed).tail_.iloc[0, 0]
    assert value("TAIL_FACTOR", RAA, None, None, None, None, factors) == pytest.approx(tail)
    assert frame("CHAINLADDER", RAA, None, None, "fit", None, factors).iloc[0, 2] == pytest.approx(tail)


def test_factors_pass_between_python_functions():
    triangle = as_frame(RAA)
    factors = development_factors(triangle, "cumulative", exclude=[(1982, 12)]).factors()
    ours = chain_ladder(triangle, "cumulative", factors=factors).factors()["Factor"]
    assert ours.tolist() == pytest.approx(peer_factors(drop=("1982", 12)))


@pytest.mark.parametrize(
    ("origins", "named"),
    [(["2023Q1", "2023Q2", "2023Q3"], "2023-Q2"), (["2022-12-31", "2023-12-31", "2024-12-31"], 45291.0), ("abc", "B")],
)
def test_an_excluded_origin_in_any_spelling(origins, named):
    triangle = transposed([["Origin", *origins], [0, 100, 100, 100], [1, 150, 400, None], [2, 180, None, None]])
    exclude = [["Origin", "Lag", "Reason"], [named, 0, "one large claim"]]
    assert frame("DEVELOPMENT_FACTORS", triangle, "cumulative", None, None, exclude)["Factor"].tolist() == [1.5, 1.2]


@pytest.mark.parametrize(
    ("exclude", "message"),
    [
        ("2024, 12", "origin 2024 has no link ratio from lag 12"),
        ("2022, 36", "origin 2022 has no link ratio from lag 36"),
        ("2019, 12", "found 2019; one of the origins 2022, 2023, 2024"),
        ("2022, 1", "found 1; one of the lags 12, 24"),
        ("2022, 24", "no link ratio from lag 24 is left"),
        ("2022 / 2023", "two are needed"),
    ],
)
def test_exclusions_that_cannot_be(exclude, message):
    assert message in reason("DEVELOPMENT_FACTORS", SMALL, "cumulative", None, None, grid(exclude))


def test_a_selection_stands_in_for_a_step_left_empty():
    factors = frame("DEVELOPMENT_FACTORS", SMALL, "cumulative", None, None, [[2022, 24]], None, [[24, 1.1], [12, None]])
    assert factors["Factor"].tolist() == [1.5, 1.1]


@pytest.mark.parametrize(
    ("factors", "message"),
    [
        ("2", "none for the step from lag 24"),
        ("2, 1.1, 1.05", "a tail factor goes in the tail argument"),
        ("2, 0", "a positive factor"),
        ("Lag, Factor / 0, 2 / 1, 1.1", "one of the lags 12, 24"),
        ("12, 2 / 12, 1.1", "lag 12 is repeated"),
    ],
)
def test_factors_that_do_not_fit(factors, message):
    assert message in reason("CHAINLADDER", SMALL, "cumulative", None, None, None, grid(factors))


def test_a_method_without_factors_refuses_them():
    assert "does not use" in reason("CLAIMS_RESERVE", SMALL, "cumulative", "gross_up", "factors=2;1.1")


def test_benktander_runs_from_bornhuetter_ferguson_to_the_chain_ladder():
    def reserves(name, *arguments):
        return frame(name, RAA, *arguments)["Reserve"].tolist()

    assert reserves("BENKTANDER", PREMIUMS, 0.7, "iterations=1") == reserves("BORNHUETTER_FERGUSON", PREMIUMS, 0.7)
    assert reserves("BENKTANDER", PREMIUMS, 0.7, "iterations=500") == pytest.approx(reserves("CHAINLADDER"))


def test_a_prior_serves_where_nothing_is_paid_at_first():
    triangle, premiums = grid("0, 0, 100, 150 / 0, 0, 120 / 0, 0 / 0"), column([400] * 4)
    for name, between in (("BORNHUETTER_FERGUSON", [0.5]), ("BENKTANDER", [0.5]), ("CAPE_COD", [])):
        shares = frame(name, triangle, premiums, *between, "cumulative")["Share undeveloped"]
        assert shares.tolist()[:-1] == pytest.approx([0, 1 / 3, 1, 1])
    assert "nothing to develop from" in reason("CAPE_COD", grid("0, 0 / 0"), column([400] * 2), "cumulative")


def test_a_fitted_tail_above_2_is_refused_with_its_value():
    slow = grid("100, 140, 168, 184.8 / 100, 140, 168 / 100, 140 / 100")
    factors = "factors=1.4;1.36;1.324"
    expected = np.prod(1 + 0.4 * 0.9 ** np.arange(3, 103))
    assert f"fitted tail is {expected:.4g}" in reason("TAIL_FACTOR", slow, "cumulative", factors)
    assert "choose a tail" in reason("CHAINLADDER", slow, "cumulative", "tail=fit", factors)
    assert corner("TAIL_FACTOR", slow, "cumulative", "show=fit", factors) == "Lag"


@checked("RESERVE_ROLLFORWARD", against="the chainladder package")
def test_actual_against_expected_against_chainladder():
    raa = sample("raa")
    opening = chainladder.Chainladder().fit(raa[raa.valuation.year <= 1988])
    ours = frame("RESERVE_ROLLFORWARD", RAA, "periods=2").iloc[:-1]
    assert ours.index.tolist() == list(range(1983, 1989))
    square = opening.full_triangle_.values[0, 0]
    assert ours["Expected"].tolist() == pytest.approx([square[i, 9 - i] - square[i, 7 - i] for i in range(2, 8)])
    assert ours["Opening ultimate"].tolist() == pytest.approx(per_origin(opening.ultimate_)[2:])
    assert ours["Closing ultimate"].tolist() == pytest.approx(
        per_origin(chainladder.Chainladder().fit(raa).ultimate_)[2:8]
    )
    assert (ours["Opening amount"] + ours["Actual"]).tolist() == per_origin(raa.latest_diagonal)[2:8]


def test_actual_against_expected_on_own_factors():
    assert rows("RESERVE_ROLLFORWARD", SMALL, "cumulative", [[2, 1.1]])[1:3] == [
        pytest.approx([2022, 150, 15, 30, 15, 165, 180, 15]),
        pytest.approx([2023, 200, 200, 100, -100, 440, 330, -110]),
    ]
    assert rows("RESERVE_ROLLFORWARD", SMALL, "cumulative", 2)[1] == pytest.approx(
        [2023, 200, 200, 100, -100, 400, 360, -40]
    )
    assert "factor for no open origin" in reason("RESERVE_ROLLFORWARD", SMALL, "cumulative", None, 2)


def test_a_closed_origin_has_no_payment_on_the_last_diagonal():
    trapezoid = grid("100, 150, 180 / 100, 150, 190 / 200, 300 / 100")
    assert frame("RESERVE_ROLLFORWARD", trapezoid, "cumulative")["Actual"].to_dict() == {2: 40, 3: 100, "Total": 140}


ULTIMATES = grid("Origin, CL, BF, CC / 2022, 180, 190, _ / 2023, 360, 400, 380 / 2024, 216, 300, 280")


def test_the_selection_matches_origins_and_methods_by_name():
    weights = grid("Origin, bf, CL / 2024, 3, 1 / 2023, 50, 50 / 2022, _, 1")
    selection = frame("RESERVE_SELECT", ULTIMATES, weights, SMALL, grid("2024, 200 / 2023, 390 / 2022, 180"))
    assert selection.T.to_numpy().tolist() == [
        [180, 380, 279, 839],
        [180, 300, 120, 600],
        [0, 80, 159, 239],
        [0, 90, 80, 170],
        [0, -10, 79, 69],
    ]
    assert frame("RESERVE_SELECT", ULTIMATES, [[1, 1, 0]], [[180, 300, 120]])["Reserve"].tolist() == [5, 80, 138, 223]


@pytest.mark.parametrize(
    ("weights", "paid", "message"),
    [
        ("CL, CC / 1, 1", SMALL, "row 2022, column CC: found a blank"),
        ("CL, Mack / 1, 1", SMALL, "no column Mack"),
        ("1, 0, 0 / 0, 0, 0 / 1, 0, 0", SMALL, "row 2023: no method has a weight"),
        ("1, -1, 0", SMALL, "0 or more"),
        ("1, 0, 0", column([180, 300]), "the same origins; found 2 and 3"),
        ("1, 0, 0", grid("100, 50, 5 / 200, 10 / 120"), "looks incremental"),
    ],
)
def test_selections_that_cannot_be(weights, paid, message):
    assert message in reason("RESERVE_SELECT", ULTIMATES, grid(weights), paid)


def test_a_table_of_results_is_not_taken_for_the_paid_amounts():
    assert reason("RESERVE_SELECT", ULTIMATES, [[1, 0, 0]], rows("CHAINLADDER", SMALL, "cumulative")).startswith("paid")


def test_a_years_roll_forward_of_quarterly_lags():
    paid = sample("quarterly")["paid"]
    ours = frame("RESERVE_ROLLFORWARD", as_cells(paid), "cumulative", None, 4).iloc[:-1]
    opening = chainladder.Chainladder().fit(paid[paid.valuation < "2005-04"])
    assert ours["Opening ultimate"].tolist() == pytest.approx(per_origin(opening.ultimate_)[1:])


def test_the_record_of_judgements_leads_from_the_default_to_the_chosen_reserve():
    def peer_reserve(**options):
        return (
            chainladder.Chainladder().fit(chainladder.Development(**options).fit_transform(sample("raa"))).ibnr_.sum()
        )

    exclude, selected = [[1987, 12, "a large claim"]], [["Lag", "Factor", "Reason"], [108, 1.02, "the market's"]]
    choices = [RAA, None, "simple", 5, exclude, "high", selected]
    record = frame("DEVELOPMENT_FACTORS", *choices, "judgements", 1.05)
    stages = [{}, {"average": "simple"}, {"n_periods": 5}, {"drop": ("1987", 12)}]
    expected = [peer_reserve(**ChainMap(*stages[:count])) for count in range(1, 5)]
    assert record["Reserve"].cumsum().tolist()[:4] == pytest.approx(expected)
    assert record["Reason"].dropna().to_dict() == {
        "Ratio 7.217 of 1987 from lag 12 left out": "a large claim",
        "Factor 1.0200 selected from lag 108": "the market's",
    }
    chosen = frame("CHAINLADDER", RAA, None, None, 1.05, None, rows("DEVELOPMENT_FACTORS", *choices))
    assert record.loc["Total", "Reserve"] == pytest.approx(chosen.loc["Total", "Reserve"])


def test_weights_need_list_only_the_exceptions():
    arguments = ULTIMATES, grid("Origin, CL, BF, Munich / 2024, 1, 3, _"), SMALL, None, "CL"
    assert rows("RESERVE_SELECT", *arguments, "weights")[1:] == [[2022, 1, 0], [2023, 1, 0], [2024, 0.25, 0.75]]
    assert "2042 is not among" in reason("RESERVE_SELECT", ULTIMATES, grid("Origin, BF / 2042, 1"), *arguments[2:])


def test_a_tail_and_booked_reserves_are_paid_in_the_pattern():
    def paid_out(view, tail, reserves=None):
        return frame("CLAIMS_RESERVE", SMALL, "cumulative", None, 0.1, 1, "end", view, None, tail, reserves)

    assert paid_out("cashflows", 1.1)["Payment"].tolist() == pytest.approx([138, 72, 21.6, 231.6])
    booked = grid("2024, 48 / 2023, 11 / 2022, 22")
    discounted = [20, 10, 30 / 1.1 + 18 / 1.21]
    assert paid_out("summary", 1, booked)["Discounted reserve"].tolist()[:3] == pytest.approx(discounted)
    assert paid_out("full", 1, booked).loc[2024].tolist() == pytest.approx([120, 150, 168])
    assert "has no tail" in reason("CLAIMS_RESERVE", SMALL, "cumulative", "all", "tail=1.1")


@checked("RESERVE_SELECT", against="numpy")
def test_the_selection_is_a_weighted_mean_less_the_paid():
    random, paid = np.random.default_rng(0), np.array(per_origin(sample("raa").latest_diagonal))
    origins = pd.Index(range(1981, 1991), name="Origin")
    ultimates, weights = (
        pd.DataFrame(each, origins, ["CL", "BF", "CC"])
        for each in (paid[:, None] * random.uniform(1, 2, (10, 3)), random.random((10, 3)))
    )
    reserves = frame("RESERVE_SELECT", cells(ultimates, labels=True), cells(weights, labels=True), RAA)["Reserve"]
    expected = np.average(ultimates, axis=1, weights=weights) - paid
    assert reserves.tolist() == pytest.approx([*expected, expected.sum()])


@checked("TRIANGLE_CONVERT", against="the chainladder package")
def test_both_forms_of_a_triangle_against_chainladder():
    increments = as_cells(sample("raa").cum_to_incr())
    np.testing.assert_allclose(frame("TRIANGLE_CONVERT", RAA, "cumulative", "incremental"), as_frame(increments))
    np.testing.assert_allclose(frame("TRIANGLE_CONVERT", increments, "incremental", "cumulative"), as_frame(RAA))
