from itertools import product

import numpy as np
import pytest
from scipy.sparse import csgraph

from support import as_frame, cells, corner, frame, grid, reason, rows, study_grid
from support.references import checked

CRITERIA = grid("npv, max, sum / service, max, mean / utilization, max, mean")
DEMAND = grid("140 / 420 / 820 / 950 / 990")
HEADER = ["stage", "state", "decision", "next", "a", "b", "c", "d"]


@pytest.fixture(scope="module")
def moves():
    return rows("CAPACITY_STAGES", study_grid("capacity-planning", "cash-flows.csv"), DEMAND)


def random_moves(seed, stages=4, states=4):
    """Few distinct values, so many ties; and missing moves, so dead ends."""
    random = np.random.default_rng(seed)
    return [
        [stage, state, f"to {onward}", onward, *(random.integers(0, 3, 4) / 10).tolist()]
        for stage, state, onward in product(range(stages), range(states), range(states))
        if (stage or not state) and (state == onward == 0 or random.random() < 0.6)
    ]


def every_plan(moves, signs):
    """Each plan's gains in tenths and its states, in the promised order."""
    plans = [((0,) * len(signs), (0,))]
    for stage in sorted({move[0] for move in moves}):
        plans = [
            (
                tuple(sum_ + sign * round(10 * gain) for sum_, sign, gain in zip(sums, signs, move[4:], strict=False)),
                (*path, move[3]),
            )
            for sums, path in plans
            for move in moves
            if move[:2] == [stage, path[-1]]
        ]
    plans.sort(key=lambda plan: ([-value for value in plan[0]], plan[1]))
    return np.array([plan[0] for plan in plans]), np.array(["-".join(map(str, plan[1])) for plan in plans])


def is_dominated(values):
    return ((values[:, None] <= values).all(axis=2) & (values[:, None] < values).any(axis=2)).any(axis=1)


@checked("BEST_PLANS", against="a list of all plans")
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("signs", [(1,), (-1, 1), (1, -1, 1), (1, 1, -1, 1)])
def test_the_search_agrees_with_listing_every_plan(seed, signs):
    moves = random_moves(seed)
    values, states = every_plan(moves, signs)
    criteria = [[name, "max" if sign > 0 else "min"] for name, sign in zip("abcd", signs, strict=False)]
    call = "BEST_PLANS", [HEADER, *moves[::-1]], criteria
    best = frame(*call, 25)
    assert best["States"].tolist() == states[:25].tolist()
    assert best["Efficient"].tolist() == (~is_dominated(values))[:25].tolist()
    floor = values[0, 0] - 1
    assert frame(*call, None, signs[0] * floor / 10)["States"].tolist() == states[values[:, 0] >= floor].tolist()
    efficient = states[~is_dominated(values) & np.append(True, np.diff(values, axis=0).any(axis=1))].tolist()
    assert frame(*call, "show=efficient")["States"].tolist() == efficient
    assert frame(*call, 2, "show=efficient")["States"].tolist() == efficient[:2]
    assert frame(*call, "show=ideal")["Best value"].tolist() == pytest.approx(values.max(axis=0) * signs / 10)


@checked("BEST_PLANS", against="scipy")
def test_twenty_stages_of_thirty_states_match_a_shortest_path():
    random, graph, moves = np.random.default_rng(0), np.zeros((630, 630)), []
    for stage, state, onward in product(range(20), range(30), range(30)):
        if stage or not state:
            graph[30 * stage + state, 30 * stage + 30 + onward] = cost = random.uniform(1, 2)
            moves.append([stage, state, onward, onward, cost, random.random(), random.random()])
    shortest = csgraph.dijkstra(graph, indices=0)[600:].min()
    call = "BEST_PLANS", [HEADER[:7], *moves], grid("a, min / b, max / c, max")
    assert frame(*call, None, 1.02 * shortest, "efficient")["a"].iloc[0] == pytest.approx(shortest)
    assert "pass top or a tighter floor" in reason(*call, None, 1.05 * shortest)


def test_the_papers_plans(moves):
    printed = as_frame(study_grid("capacity-planning", "plans-text.csv")).to_numpy()
    efficient = frame("BEST_PLANS", moves, CRITERIA, "show=efficient")
    assert len(efficient) == 10 and efficient.iloc[:7, :3].to_numpy() == pytest.approx(printed, abs=5e-5)
    assert len(frame("BEST_PLANS", moves, CRITERIA, 100)) == 70
    assert frame("BEST_PLANS", moves, CRITERIA, "floor=17000")["Efficient"].tolist() == [True] * 7 + [False] * 2
    assert rows("BEST_PLANS", moves, CRITERIA, "show=values")[1] == [1, 200, 17940, 0]
    assert "the best NPV is 17940" in reason("BEST_PLANS", moves, CRITERIA, "floor=18000")


@checked("PROPOSE_PLAN", against="the paper's Tables 4 and 5")
def test_the_papers_dialogue(moves):
    call, levels = ("PROPOSE_PLAN", moves, CRITERIA), study_grid("capacity-planning", "aspirations.csv")
    for aspirations, name in ((None, "table-4.csv"), (levels[:1], "table-4.csv"), (levels, "table-5.csv")):
        printed = as_frame(study_grid("capacity-planning", name)).to_numpy()
        assert frame(*call, aspirations).to_numpy() == pytest.approx(printed, abs=5e-5)
    assert corner(*call, levels[:2]) == "Vector (no plan meets the aspiration levels)"
    assert rows(*call, levels[:2])[1] == ["proposal", "", "", ""] and len(rows(*call, levels[:2], "plan")) == 1
    assert frame(*call, levels, "plan")["State"].tolist() == [200, 400, 800, 1000, 1000]
    assert frame(*call, levels, "history")["Plans in pool"].tolist() == [1, 3, 7]
    assert frame(*call, levels, "pool")["Meets the levels"].tolist() == [False] * 3 + [True, False, True, False]


def test_the_pool_never_shrinks_and_a_blank_asks_nothing(moves):
    history = frame("PROPOSE_PLAN", moves, CRITERIA, grid("_, 1, _ / _, _, _ / 17900, _, _"), "history")
    assert history["Plans in pool"].tolist() == [1, 10, 10]
    assert history["NPV"].tolist() == [17940, 16620, 17940]


def test_a_level_is_a_ceiling_for_a_minimised_criterion():
    moves = [HEADER[:6], *grid("1, s, big, t, 9, 5 / 1, s, small, t, 7, 2")]
    assert rows("PROPOSE_PLAN", moves, grid("a, max / b, min"), grid("b, a / 3, 0"))[1] == ["proposal", 7, 2]


@pytest.mark.parametrize(
    ("moves", "criteria", "message"),
    [
        ("1, s, x, t, 1 / 1, u, x, t, 1", "a", "start from one"),
        ("1, s, x, t, 1 / 2, u, x, v, 1", "a", "no plan runs"),
        ("1, s, x, t, 1 / 1, s, x, u, 2", "a", "repeated"),
        ("1, s, x, t, 1 / 1, s, y, u, _", "a", "found a blank"),
        ("1, s, x, t, 1", "z", "no column z"),
        ("1, s, x, t, 1", "a, most", "one of max, min"),
    ],
)
def test_bad_moves_are_refused(moves, criteria, message):
    assert message in reason("BEST_PLANS", [HEADER[:5], *grid(moves)], grid(criteria))


def test_the_fitted_economics_come_close_to_the_printed_cash_flows():
    printed = as_frame(study_grid("capacity-planning", "cash-flows.csv")).to_numpy(dtype=float)
    result = frame("CAPACITY_CASHFLOWS", DEMAND, 200, 1000, 200, 12.7, 6.35, 1270, 12.7, 0.1, 5, 1000)
    assert result.to_numpy(dtype=float) == pytest.approx(printed, abs=61.5, nan_ok=True)
    assert "whole number" in reason("CAPACITY_CASHFLOWS", DEMAND, 200, 1000, 300, 1, 1, 1, 1, 0.1)


def test_steps_that_are_no_binary_fractions_still_join_up():
    flows = rows("CAPACITY_CASHFLOWS", grid("1 / 1 / 1"), 0.1, 0.4, 0.1, 5, 1, 0, 1, 0)
    assert len(frame("BEST_PLANS", rows("CAPACITY_STAGES", flows, grid("1 / 1 / 1")), "NPV", 99)) == 10


def test_service_and_utilization_without_demand_or_capacity():
    call = "CAPACITY_STAGES", grid("0, 5, 1, 1 / 5, 0, _, 1"), grid("0 / 4")
    assert rows(*call, "service")[1:] == [[0, 1, 0], [5, "", 1]]
    assert rows(*call, "utilization")[1:] == [[0, 0, 0], [5, "", 0.8]]
    assert "must agree" in reason(*call[:2], DEMAND)


@checked("PARETO_FRONT", against="a comparison of all pairs")
def test_pareto_fronts_are_peeled_off_one_by_one():
    values = np.random.default_rng(0).integers(0, 5, (60, 3)).astype(float)
    result, gains, left = frame("PARETO_FRONT", cells(values), "max, min, max"), values * [1, -1, 1], np.arange(60)
    for front in range(1, result["Front"].max() + 1):
        beaten = is_dominated(gains[left])
        assert np.flatnonzero(result["Front"] == front).tolist() == left[~beaten].tolist()
        left = left[beaten]
    for row, winner in result["Dominated by"].dropna().items():
        assert winner == 1 + np.argmax(result["Efficient"].to_numpy() & (gains >= gains[row - 1]).all(axis=1))
    assert "found a blank" in reason("PARETO_FRONT", grid("1, 2 / _, 3 / 2, 2"))


@checked("CAPACITY_CASHFLOWS", against="a closed form")
def test_demand_listed_newest_first_is_put_in_order():
    flows = rows("CAPACITY_CASHFLOWS", grid("Year, Demand / 2021, 150 / 2020, 80"), 100, 200, 100, 5, 1, 50, 2, 0.25)
    assert flows[2] == pytest.approx([100, 100, (400 - 100 - 250) / 1.25, (500 - 100 - 250) / 1.25**2])


def test_the_number_of_the_round_is_never_a_level():
    call = "PROPOSE_PLAN", grid("1, a, big, b, 9, 0.5 / 1, a, small, c, 7, 0.9"), grid("5 / 6")
    assert rows(*call, grid("Round, Value, Service / 1, 6, 0.8"))[-1] == ["satisfactory", 6, 0.8]
    assert "1 column of levels" in reason(*call, grid("Round, Value / 1, 6"))


@checked("CAPACITY_STAGES", against="the paper's plans")
def test_the_stages_give_the_printed_values_of_the_plans():
    moves = frame("CAPACITY_STAGES", study_grid("capacity-planning", "cash-flows.csv"), DEMAND)
    plans = moves.loc[[1]]
    for stage in range(2, 6):
        joined = plans.merge(moves.loc[[stage]], left_on="Next state", right_on="State", suffixes=(" so far", ""))
        plans = joined[["Next state"]].assign(
            **{name: joined[name] + joined[f"{name} so far"] for name in moves.columns[3:]}
        )
    values = plans.iloc[:, 1:].to_numpy() / [1, 5, 5]
    for printed in as_frame(study_grid("capacity-planning", "plans-text.csv")).to_numpy():
        assert np.abs(values - printed).max(axis=1).min() < 5.1e-5
