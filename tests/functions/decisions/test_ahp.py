from itertools import combinations

import numpy as np
import pytest
from pymcdm.weights.subjective import AHP

from support import as_frame, cells, corner, frame, grid, reason, rows, stats, study_grid
from support.references import checked

LIST = grid("A, B, 3 / A, C, 5 / B, C, 2")
CHANG = [0.624490, 0.333865, 0.041645]
TREE = grid("Item, Parent / Cost, Car / Comfort, Car / Fuel, Cost / Old, * / New, *")
ANSWERS = grid("Car, Cost, Comfort, 3 / Fuel, Old, New, -4 / Comfort, Old, New, 1")


def study(view="summary", depth=None):
    tree, judgements = (study_grid("fuzzy-ahp", name) for name in ("hierarchy.csv", "standin-judgements.csv"))
    return frame("AHP_HIERARCHY", tree, judgements, "chang", "saaty9", "alonso_lamata", depth, view)


def random_matrix(size):
    grades = np.random.default_rng(size).choice([1 / 7, 1 / 3, 1, 2, 5, 9], (size, size))
    return np.triu(grades, 1) + np.tril(1 / grades.T, -1) + np.eye(size)


@checked("AHP", against="pymcdm")
@pytest.mark.parametrize("size", [3, 5, 8])
def test_priorities_match_pymcdm_and_numpy(size):
    matrix = random_matrix(size)
    assert frame("AHP", cells(matrix))["Priority"].tolist() == pytest.approx(AHP(matrix=matrix)())
    means = matrix.prod(axis=1) ** (1 / size)
    assert frame("AHP", cells(matrix), "geometric")["Priority"].tolist() == pytest.approx(means / means.sum())
    index = (np.linalg.eigvals(matrix).real.max() - size) / (size - 1)
    assert stats("AHP", cells(matrix), "show=consistency")["CR"] == pytest.approx(
        index / {3: 0.58, 5: 1.12, 8: 1.41}[size]
    )


def test_a_consistent_matrix_returns_its_weights_however_far_apart():
    weights = np.logspace(0, -15, 16)
    matrix = cells(weights[:, None] / weights)
    assert frame("AHP", matrix)["Priority"].to_numpy() == pytest.approx(weights / weights.sum(), rel=1e-9, abs=0)
    result = stats("AHP", matrix, "show=consistency")
    assert result["CR"] == 0 and result["RI"] == pytest.approx((1.7699 * 16 - 4.3513) / 15)


def test_inconsistency_is_flagged_and_its_source_named():
    matrix = grid("_, A, B, C, D / A, 1, 2, 4, 0.125 / B, _, 1, 2, 4 / C, _, _, 1, 2 / D, _, _, _, 1")
    assert "inconsistent" in corner("AHP", matrix) and "inconsistent" in corner("FUZZY_AHP", matrix)
    assert stats("AHP", matrix, "show=consistency")["Least consistent pair"] == "A : D"


@pytest.mark.parametrize(
    "matrix",
    [
        "1, 3, 5 / 0.33, 1, 2 / 0.2, 0.5, 1",
        "1, 3, 5 / _, 1, 2 / _, _, 1",
        "_, 3, 5 / _, _, 2 / _, _, _",
        "_, _, _ / 1/3, _, _ / 1/5, 1/2, _",
        "_, _, _, _ / _, 1, 3, 5 / _, _, 1, 2 / _, _, _, 1",
        "_, C, A, B / A, 5, x, 3 / B, 2, _, x / C, x, _, _",
        "A, B, C / 1, 3, 5 / _, 1, 2 / _, _, 1",
        "A, 1, 3, 5 / B, _, 1, 2 / C, _, _, 1",
        "_, 1, 2, 3 / 1, 1, 3, 5 / 2, _, 1, 2 / 3, _, _, 1",
    ],
)
def test_a_matrix_may_be_written_in_any_ordinary_way(matrix):
    completed = frame("AHP", grid(matrix), "show=matrix").to_numpy()
    assert completed == pytest.approx(np.array([[1, 3, 5], [1 / 3, 1, 2], [0.2, 0.5, 1]]))
    assert frame("FUZZY_AHP", grid(matrix))["Priority"].tolist() == pytest.approx(CHANG, abs=1e-6)


def test_the_fuzzy_methods_match_a_calculation_by_hand():
    assert rows("FUZZY_AHP", LIST, "show=extents")[1][1:] == pytest.approx([0.234375, 0.641330, 1.512884], abs=1e-6)
    assert frame("FUZZY_AHP", LIST, "show=possibility")["Minimum"].tolist() == pytest.approx(
        np.divide(CHANG, CHANG[0]), abs=1e-5
    )
    assert frame("FUZZY_AHP", LIST, "buckley")["Priority"].tolist() == pytest.approx(
        [0.607399, 0.266802, 0.125799], abs=1e-6
    )
    result = stats("FUZZY_AHP", LIST, "random_index=alonso_lamata", "show=consistency")
    assert (result["Lambda max"], result["CR"]) == pytest.approx((3.003695, 0.003522), abs=1e-6)
    assert result["Least consistent pair"] == "A : B"


@pytest.mark.parametrize("grade", [-3, "1/3", 0.33, 1 / 3, "0,33", "0.2;0.333333333;1"])
def test_a_grade_may_favour_the_second_item(grade):
    assert rows("FUZZY_AHP", [["A", "B", grade]], "show=matrix")[3] == pytest.approx(["B", "A", 1, 3, 5])


def test_answers_are_turned_one_way_and_pooled_by_the_geometric_mean():
    pooled = rows("FUZZY_AHP", grid("A, B, 5 / B, A, 3 / A, B, _"), "show=matrix")[2][2:]
    assert pooled == pytest.approx(np.sqrt([3 / 5, 5 / 3, 7]))


def test_zeros_and_numbers_off_the_scale_are_noted():
    assert corner("FUZZY_AHP", grid("A, B, 9")) == "Item (Chang's method gives 1 zero among the priorities)"
    assert "taken as exact" in corner("FUZZY_AHP", grid("A, B, 2.5"), "eigen")


@pytest.mark.parametrize(
    ("name", "comparisons", "message"),
    [
        ("AHP", "1, 3 / 0.5, 1", "row 2, column 1: found 0.5; 0.3333"),
        ("AHP", "1, -3 / _, 1", "positive ratio"),
        ("AHP", "2, 3 / _, 1", "diagonal"),
        ("AHP", "1, 3, 5 / _, 1, 2", "square"),
        ("AHP", "_, 1, 5 / _, _, 1", "may be the diagonal"),
        ("AHP", "A, B, 3 / A, C, 5 / B, C, 2", "found a list"),
        ("FUZZY_AHP", "A, B, 45660", "into a date"),
        ("FUZZY_AHP", "A, B, 0", "other than 0"),
        ("FUZZY_AHP", "A, B, three / A, C, 5 / B, C, 2", 'found "three"'),
        ("FUZZY_AHP", "A, B, 3 / A, C, 5", "B and C are not compared"),
        ("FUZZY_AHP", "P, A, B, 3 / Q, A, B, 5", "parents P, Q"),
        ("FUZZY_AHP", "Ann, P, A, B, 3 / Ann, P, B, A, 5", "Ann has already compared"),
    ],
)
def test_bad_comparisons_are_refused(name, comparisons, message):
    assert message in reason(name, grid(comparisons))


def test_priorities_flow_down_an_uneven_hierarchy():
    result = frame("AHP_HIERARCHY", TREE, ANSWERS)
    assert result["Depth"].tolist() == [1, 1, 2, 3, 3]
    assert result["all"].tolist() == pytest.approx([0.75, 0.25, 0.75, 0.275, 0.725])
    assert rows("AHP_HIERARCHY", TREE, ANSWERS, "show=local")[3] == ["Cost", "Fuel", 1]
    assert rows("AHP_HIERARCHY", TREE, ANSWERS, "show=partial")[2] == pytest.approx(["all", "Fuel", 0.15, 0.6])


def test_a_lone_extra_column_is_the_expert_unless_headed_group():
    body = [[name, *row] for name in ("Ann", "Bob") for row in ANSWERS]
    assert rows("AHP_HIERARCHY", TREE, body, "depth=1")[0] == ["Item", "all"]
    headed = [["Group", "Parent", "First", "Second", "Grade"], *body]
    assert rows("AHP_HIERARCHY", TREE, headed, "depth=1")[0] == ["Item", "Ann", "Bob"]


def test_opposite_inconsistencies_cancel_in_the_group_but_show_per_expert():
    tree = grid("A, P / B, P / C, P")
    answers = [[name, "P", *pair, grade] for name, grade in (("Ann", 2), ("Bob", -2)) for pair in ("AB", "BC", "CA")]
    assert rows("AHP_HIERARCHY", tree, answers, "show=consistency")[1] == ["P", 0]
    assert rows("AHP_HIERARCHY", tree, answers, "show=experts")[1] == pytest.approx(["all", "Ann", 0.25 / 0.58, "P", 1])


def test_the_simulated_survey():
    goals, scenarios = study(depth=1), study(depth=3)
    assert goals.iloc[:, 0].tolist() == pytest.approx([0.2822, 0.3073, 0.2575, 0.1531], abs=5e-5)
    assert goals.iloc[:, 3].tolist() == pytest.approx([0.4090, 0.1820, 0, 0.4090], abs=5e-5)
    assert scenarios.iloc[:, 1].tolist() == pytest.approx([0.2676, 0.5116, 0.2208], abs=5e-5)
    assert study("consistency").iloc[0, 0] == pytest.approx(0.0086, abs=5e-5)
    assert len(frame("AHP_QUESTIONS", study_grid("fuzzy-ahp", "hierarchy.csv"))) == 60


@pytest.mark.parametrize(
    ("tree", "message"),
    [("A, R / A, R", "A is repeated"), ("A, R / B, S", "roots R, S"), ("A, R / B, C / C, B", "cycle")],
)
def test_a_bad_hierarchy_is_refused(tree, message):
    assert message in reason("AHP_QUESTIONS", [["Item", "Parent"], *grid(tree)])


def test_comparisons_must_fit_the_hierarchy():
    assert "row 4: Fuel is not a child of Car" in reason("AHP_HIERARCHY", TREE, [*ANSWERS, ["Car", "Cost", "Fuel", 2]])
    assert "not compared under Comfort" in reason("AHP_HIERARCHY", TREE, ANSWERS[:2])
    assert "3 levels" in reason("AHP_HIERARCHY", TREE, ANSWERS, "depth=4")


@checked("PRIORITY_CLASSES", against="Łuczak's Table 6")
def test_the_papers_classes():
    result = frame("PRIORITY_CLASSES", study_grid("fuzzy-ahp", "table-3-tasks.csv"))
    printed = as_frame(study_grid("fuzzy-ahp", "table-6.csv"))
    assert result["Label"].tolist() == printed.iloc[:, -1].tolist()
    assert result["Count"].tolist()[:10] == printed.iloc[:10, 2].tolist()
    assert result.loc["Finance for growing farms"].tolist() == [4, "++*", 2, 2, "medium"]


def test_a_break_belongs_to_the_class_above():
    priorities = grid("a, b, c / 0.049, 0.05, 0.3")
    assert rows("PRIORITY_CLASSES", priorities, "show=symbols")[1][1:] == ["0", "+", "+++"]
    assert rows("PRIORITY_CLASSES", priorities, "0.5;0.6")[1][1:] == [0, "0", 0, 3, "low"]
    assert "above the one before" in reason("PRIORITY_CLASSES", priorities, "0.2;0.1")


def test_the_leading_columns_of_a_list_go_by_their_headings():
    answers = grid("Expert, Group, Parent, First, Second, Grade / Ann, Board, G, A, B, 2 / Bob, Board, G, A, B, 8")
    assert frame("AHP_HIERARCHY", grid("A, G / B, G"), answers)["Board"].tolist() == pytest.approx([0.8, 0.2])
    answers = grid("Parent, Expert, First, Second, Grade / P, Ann, A, B, 3 / Q, Bob, A, B, 5")
    assert "the parents P, Q" in reason("FUZZY_AHP", answers)


def test_a_hierarchy_may_have_any_headings():
    assert rows("AHP_QUESTIONS", grid("Element, Rodzic / A, G / B, G"))[1:] == [["G", "A", "B", ""]]


@checked("AHP_HIERARCHY", against="pymcdm")
@checked("AHP_QUESTIONS", against="a list of all pairs")
def test_a_hierarchy_multiplies_the_priorities_of_its_matrices():
    children = {"Goal": ["Cost", "Speed", "Risk"]} | dict.fromkeys(["Cost", "Speed", "Risk"], "WXYZ")
    tree = [["Item", "Parent"], *([item, "Goal"] for item in children["Goal"]), *([item, "*"] for item in "WXYZ")]
    pairs = [[parent, *pair] for parent, items in children.items() for pair in combinations(items, 2)]
    assert [row[:3] for row in rows("AHP_QUESTIONS", tree)[1:]] == pairs
    random, local, answers = np.random.default_rng(0), {}, []
    for parent, items in children.items():
        matrix = np.eye(len(items))
        for first, second in combinations(range(len(items)), 2):
            grade = float(random.integers(1, 10))
            matrix[first, second], matrix[second, first] = grade, 1 / grade
            answers.append([parent, items[first], items[second], grade])
        local[parent] = AHP(matrix=matrix)()
    expected = local["Goal"] @ np.array([local[parent] for parent in children["Goal"]])
    assert frame("AHP_HIERARCHY", tree, answers)["all"].tolist() == pytest.approx([*local["Goal"], *expected])


@checked("FUZZY_AHP", against="a direct calculation")
def test_the_fuzzy_methods_by_their_definitions():
    grades = {(0, 1): 2, (0, 2): 3, (0, 3): 4, (1, 2): 2, (1, 3): 3, (2, 3): 2}
    matrix = np.ones((4, 4, 3))
    for (first, second), grade in grades.items():
        matrix[first, second] = max(1, grade - 2), grade, grade + 2
        matrix[second, first] = 1 / matrix[first, second, ::-1]
    sums, means = matrix.sum(axis=1), matrix.prod(axis=1) ** 0.25
    extents = sums / sums.sum(axis=0)[::-1]
    # The possibility of being at least another triangle is the height at which their sides cross.
    chang = np.array(
        [min(1 if m >= n else max(0, (u - low) / (u - m + n - low)) for low, n, _ in extents) for _, m, u in extents]
    )
    buckley = (means / means.sum(axis=0)[::-1]).mean(axis=1)
    answers = [["ABCD"[first], "ABCD"[second], grade] for (first, second), grade in grades.items()]
    for method, expected in (("chang", chang), ("buckley", buckley)):
        assert frame("FUZZY_AHP", answers, method)["Priority"].tolist() == pytest.approx(expected / expected.sum())
