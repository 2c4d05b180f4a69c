import numpy as np
import pandas as pd
import pytest
from scipy.stats import kruskal
from statsmodels.duration.survfunc import survdiff
from statsmodels.stats.multitest import multipletests

from support import column, corner, frame, grid, reason, rows, stats, study_file, study_grid
from support.references import checked

WEIGHTS = {
    "logrank": {},
    "breslow": {"weight_type": "gb"},
    "tarone_ware": {"weight_type": "tw"},
    "peto": {"weight_type": "fh", "fh_p": 1},
}


def sample(groups=3, size=240):
    random = np.random.default_rng(0)
    labels = random.integers(0, groups, size)
    return np.ceil(random.exponential(6 + 2 * labels)), (random.random(size) < 0.7) * 1, labels


def firms(slug):
    data = pd.read_csv(study_file(slug, "standin-firms.csv"))
    sections, times, events, *counts = (column(data[heading]) for heading in data)
    return times, events, sections, *counts


@checked("SURVIVAL_TEST", against="statsmodels")
@pytest.mark.parametrize("test", WEIGHTS)
@pytest.mark.parametrize("groups", [2, 4])
def test_the_log_rank_family_against_statsmodels(test, groups):
    data = sample(groups)
    ours = stats("SURVIVAL_TEST", *map(column, data), test)
    assert [ours["Chi-square"], ours["p-value"]] == pytest.approx(survdiff(*data, **WEIGHTS[test]))
    assert ours["df"] == groups - 1
    assert ours["z"] == pytest.approx(-np.sqrt(ours["Chi-square"])) if groups == 2 else "z" not in ours


def test_gehan_against_a_count_of_all_pairs():
    times, events, labels = sample(2)
    shorter = (events == 1) & ((times < times[:, None]) | ((times == times[:, None]) & (events[:, None] == 0)))
    scores, first, size = shorter.sum(axis=1) - shorter.sum(axis=0), labels == 0, len(times)
    variance = first.sum() * (~first).sum() * (scores**2).sum() / (size * (size - 1))
    ours = stats("SURVIVAL_TEST", column(times), column(events), column(labels), "gehan")
    assert ours["z"] == pytest.approx(scores[first].sum() / np.sqrt(variance))


def test_gehan_without_censoring_is_kruskal_wallis():
    times, _, labels = sample()
    ours = stats("SURVIVAL_TEST", column(times), column(np.ones(len(times))), column(labels), "gehan")
    assert [ours["Chi-square"], ours["p-value"]] == pytest.approx(
        kruskal(*(times[labels == each] for each in range(3)))
    )


def test_many_distinct_times_against_statsmodels():
    random = np.random.default_rng(0)
    data = random.exponential(size=25_000), np.ones(25_000), random.integers(0, 2, 25_000)
    assert stats("SURVIVAL_TEST", *map(column, data))["Chi-square"] == pytest.approx(survdiff(*data)[0])


@pytest.mark.parametrize("test", [*WEIGHTS, "gehan"])
def test_counts_equal_repeated_rows(test):
    data, counts = sample(size=50), np.random.default_rng(1).integers(0, 5, 50)
    repeated = (column(each.repeat(counts)[::-1]) for each in data)
    assert stats("SURVIVAL_TEST", *map(column, data), test, column(counts)) == stats("SURVIVAL_TEST", *repeated, test)


def test_pairs_use_their_own_rows_and_are_adjusted():
    times, events, labels = data = sample()
    ours = frame("SURVIVAL_TEST", *map(column, data), "adjust=holm", "show=pairs")
    raw = [survdiff(times[own], events[own], labels[own])[1] for own in (labels != 2, labels != 1, labels != 0)]
    holm = multipletests(raw, method="holm")[1]
    assert ours["p-value"].tolist() == pytest.approx(raw) and ours["Adjusted p-value"].tolist() == pytest.approx(holm)
    matrix = frame("SURVIVAL_TEST", *map(column, data), "adjust=holm", "show=matrix")
    assert matrix.loc[2].tolist() == pytest.approx([holm[1], holm[2], 1])


def test_groups_with_nothing_to_compare():
    data = column([1, 1, 5, 6, 7, 8]), column([0, 0, 1, 1, 1, 0]), column("abccdd")
    assert rows("SURVIVAL_TEST", *data, "show=pairs")[1] == ["a", "b", 0, 1, 1]
    assert stats("SURVIVAL_TEST", *data)["df"] == 1


@checked("GROUP_BY_PVALUES", against="the paper's groups")
def test_the_printed_p_values_give_the_papers_groups():
    ours = frame("GROUP_BY_PVALUES", study_grid("firm-duration-cohorts", "table-2-pairs.csv"), "L, M, J, K, C")
    assert list(dict.fromkeys(ours["Members"])) == ["C+H+S", "F+G+N", "I", "J", "K", "L", "M", "P+Q"]
    assert ours.loc[["S", "Q"], "Group"].tolist() == [1, 8]


@pytest.mark.parametrize("show", ["pairs", "matrix"])
@pytest.mark.parametrize("labels", [[1, 2, 3], ["a", "b", "c"]])
def test_both_views_of_the_test_can_be_grouped(show, labels):
    data = column([1, 2, 1, 2, 8, 9]), column([1] * 6), column(np.repeat(labels, 2)), None, column([5] * 6)
    assert frame("GROUP_BY_PVALUES", rows("SURVIVAL_TEST", *data, f"show={show}"))["Group"].tolist() == [1, 1, 2]


def test_tied_p_values_go_to_the_first_pair():
    assert frame("GROUP_BY_PVALUES", grid("c, b, 0.3 / b, a, 0.3"))["Members"].tolist() == ["a+b", "a+b", "c"]


def test_all_pairs_finds_the_papers_eight_groups():
    times, events, sections, counts = firms("firm-duration-cohorts")
    arguments = times, events, sections, "all_pairs", "gehan", counts
    ours = frame("SURVIVAL_GROUPS", *arguments)
    assert ours["Members"].tolist() == ["L", "M", "J", "P+Q", "C+H+S", "F+G+N", "I", "K"]
    assert (ours["n"].sum(), ours["Events"].sum()) == (57_209, 21_531)
    assert ours["df"].fillna(0).tolist() == [0, 0, 0, 1, 2, 2, 0, 0]
    assert rows("SURVIVAL_GROUPS", *arguments, "show=overlaps")[1] == ["none", "", "", ""]
    steps = frame("SURVIVAL_GROUPS", *arguments, "show=steps")
    assert len(steps) == 5 and steps["Pair p-value"].is_monotonic_decreasing and steps["Holm p-value"].isna().all()


def test_stepwise_goes_through_all_three_stages():
    times, events, sections = firms("firm-survival-grouping")
    arguments = (
        times,
        events,
        column("N" if cell == "O" else cell for [cell] in sections),
        "stepwise",
        "gehan",
        None,
        50,
    )
    steps = frame("SURVIVAL_GROUPS", *arguments, "show=steps")
    assert list(steps["First"] + "|" + steps["Second"]) == [
        *("N|S", "P|R", "H|J", "L|Q", "C|F", "G|I"),
        *("C+F|N+S", "C+F+N+S|P+R", "L+Q|M"),
    ]
    assert "".join(steps["Stage"]) == "aaaaaabbc"
    assert steps["Pair p-value"].iloc[-1] < 0.05 < steps["Holm p-value"].iloc[-1]
    assert steps["IV"].is_monotonic_decreasing and steps["IV"].iloc[0] == pytest.approx(0.2357, abs=2e-4)
    candidates = frame("SURVIVAL_GROUPS", *arguments, "show=candidates")
    assert candidates[candidates["Chosen"]]["First"].tolist() == steps["First"].tolist()
    matrix = frame("SURVIVAL_GROUPS", *arguments, "show=matrix")
    assert list(matrix.index) == ["L+M+Q", "H+J", "C+F+N+P+R+S", "G+I", "K"]
    assert (matrix.to_numpy() < 0.05).sum() == 20


def test_small_categories_join_the_nearest_in_weight_of_evidence():
    arguments = *firms("firm-survival-grouping"), "min_size=50"
    assert (
        corner("SURVIVAL_GROUPS", *arguments)
        == "Group (small categories pooled: A with J, B with Q, E with L, O with K)"
    )
    mapping = frame("SURVIVAL_GROUPS", *arguments, "show=mapping")
    assert len(mapping) == 18 and mapping.loc["O"].tolist() == mapping.loc["K"].tolist()


def test_without_censoring_small_categories_go_by_mean_time():
    data = column([1, 2, 8, 9, 7]), column([1] * 5), column("aabbc"), "min_size=1"
    assert corner("SURVIVAL_GROUPS", *data) == "Group (small categories pooled: c with b)"


@checked("SURVIVAL_GROUPS", against="simulated categories whose true groups are known")
@pytest.mark.parametrize("method", ["all_pairs", "stepwise"])
def test_no_group_mixes_true_rates(method):
    labels = np.arange(9).repeat(500)
    times = np.random.default_rng(0).exponential(1 / 2 ** (labels // 3))
    ours = frame("SURVIVAL_GROUPS", column(times), column(times < 2), column(labels), method, "show=mapping")
    assert ours.groupby("Group").apply(lambda group: (group.index // 3).nunique()).eq(1).all()
    assert ours["Group"].max() <= 5


@checked("SURVIVAL_GROUPS", against="statsmodels, for the test of a merge")
def test_a_merge_reports_crossing_curves_and_the_other_tests():
    data = np.array([1, 6, 3, 4]), np.ones(4), np.array([0, 0, 1, 1])
    step = frame("SURVIVAL_GROUPS", *map(column, data), "test=gehan", "show=steps").iloc[0]
    assert step["Crossing"] and np.isnan(step["IV"])
    assert [step["Log-rank p-value"], step["Peto p-value"]] == pytest.approx([survdiff(*data)[1], 1])


def test_errors():
    times = column([1, 2, 3, 4])
    assert "1 group" in reason("SURVIVAL_TEST", times, column([1] * 4), column("aaaa"))
    assert "at least one event" in reason("SURVIVAL_TEST", times, column([0] * 4), column("aabb"))
    assert "min_size" in reason("SURVIVAL_GROUPS", times, column([1] * 4), column("aabb"), "min_size=2")
    assert "two p-values" in reason("GROUP_BY_PVALUES", grid("a, b, 0.3 / b, a, 0.2"))
    assert "from 0 to 1" in reason("GROUP_BY_PVALUES", grid("a, b, 0.3 / b, c, 2"))
