import numpy as np
import pytest
from scipy import integrate, stats

from support import corner, frame, grid, reason, rows, study_grid, transposed, value
from support.references import checked

RATINGS = grid("Hotel, Room, Food / North, G, F / South, MG, VG")
SHAPES = [(1, 4, 4, 6), (1, 4, 4, 4), (4, 4, 4, 6), (0, 0, 0, 0.1), (0, 1, 3, 7), (2, 2, 5, 5), (1, 1 + 1e-11, 2, 3)]


def hotels(view="summary", more=()):
    ratings, weights, scale = (
        study_grid("fuzzy-saw-mellin", f"{name}.csv") for name in ("ratings", "weights", "scale")
    )
    return frame("FUZZY_SAW", [*ratings, *more], "max", weights, scale, view)


def density(a, b, c, d):
    return stats.trapezoid((b - a) / (d - a), (c - a) / (d - a), a, d - a)


@checked("FUZZY_SAW", against="Kacprzak and Rudnik's example")
def test_the_papers_hotels():
    result = hotels()
    assert result["Rank"].tolist() == [3, 2, 5, 1, 4]
    assert result.loc["H4 Spain"].tolist() == pytest.approx([0.54, 0.74, 0.905, 0.728333, 0.005568, 1], abs=1e-6)
    assert hotels("weighted").loc["H4 Spain", "c"].sum() == pytest.approx(0.905)
    assert hotels(more=[["H6", "SD", "DT", "SS", "SS", "DT", "SS"]])["Rank"].tolist() == [3, 2, 5, 1, 4, 6]
    assert hotels("reversal")["H4 Spain"].tolist() == pytest.approx([2, 1, 4, np.nan, 3], nan_ok=True)


def test_the_weights_at_which_the_winner_changes():
    result = hotels("sensitivity")
    assert result["Highest weight"].tolist() == pytest.approx([0.37, 0.42, 1, 0.38, 1, 0.25], abs=0.006)
    assert result["Leader above"].dropna().tolist() == ["H1 Cyprus", *["H2 Egypt"] * 3]
    assert result["Lowest weight"].tolist() == pytest.approx([0, 0, 0, 0, 0.18, 0], abs=0.006)


def test_among_trapezoids_the_means_are_equal_at_the_limit():
    ratings = [["0;0;0;0.9", "0.5;0.8;0.9;1"], ["0.3;0.6;0.7;0.7", "0.5"]]
    limit = frame("FUZZY_SAW", ratings, "max", "1;9", "show=sensitivity")["Highest weight"].iloc[0]
    first = density(*(limit * np.array([0, 0, 0, 0.9]) + (1 - limit) * np.array([0.5, 0.8, 0.9, 1])))
    second = density(*(limit * np.array([0.3, 0.6, 0.7, 0.7]) + (1 - limit) * 0.5))
    assert first.mean() == pytest.approx(second.mean(), abs=1e-9)


@pytest.mark.parametrize(
    "weights",
    [
        "3;1",
        "3, 1",
        "Food, 1 / Room, 3",
        "Food, Room / 1, 3",
        "Weight / 0.75 / 0.25",
        "i, Priority, Rank / Room, 3, 1 / Food, 1, 2",
    ],
)
def test_weights_may_be_laid_out_in_any_ordinary_way(weights):
    given = weights if ";" in weights else grid(weights)
    assert frame("FUZZY_SAW", RATINGS, "max", given)["a"].tolist() == pytest.approx([0.6, 0.6])


def test_fuzzy_weights_multiply_vertex_by_vertex():
    result = frame("FUZZY_SAW", RATINGS, "max", grid("VG / 0;0.1;0.3"))
    assert result.loc["North", ["a", "b", "c"]].tolist() == pytest.approx([0.63, 0.95, 1.21])
    assert "plain numbers" in reason("FUZZY_SAW", RATINGS, "max", grid("VG / G"), "show=sensitivity")


def test_a_min_criterion_is_mirrored():
    assert rows("FUZZY_SAW", RATINGS, "min, max", "show=matrix")[1] == pytest.approx(["North", "Room", 0, 0.1, 0.3])
    assert frame("FUZZY_SAW", grid("10, 20 / 30, 15"), "min, max")["Mean"].tolist() == [25, 12.5]
    assert "added unscaled" in corner("FUZZY_SAW", grid("10, 20 / 30, 15"))


def test_labels_may_be_codes_and_a_number_may_be_one_too():
    ratings = [[name, "G", "P"] for name in "ABCDEFG"]
    assert frame("FUZZY_SAW", ratings).index.tolist() == list("ABCDEFG")
    assert rows("FUZZY_SAW", [[3.0]], "scale=saaty9")[1][1:4] == [1, 3, 5]
    assert rows("FUZZY_SCALE", "saaty9")[-1] == [9, "absolute", 7, 9, 9]


@pytest.mark.parametrize(
    ("ratings", "weights", "message"),
    [
        ("G, F, G / GG, F, P / G, G, G", None, 'row 2, column 1: found "GG"'),
        ("G, F / G, _", None, "row 2, column 2: found a blank"),
        ("G, 250 / F, 300", None, "NORMALIZE"),
        ("G, 0.5;0.2;0.9 / F, F", None, "rising order"),
        ("G, #N/A / F, F", None, "#N/A"),
        ("G, F / F, F", "VGG / G", "VGG"),
        ("G, F / F, F", "-1 / 2", "not negative"),
        ("G, F / F, F", "0 / 0", "all are 0"),
    ],
)
def test_bad_ratings_and_weights_are_refused(ratings, weights, message):
    assert message in reason("FUZZY_SAW", grid(ratings), "max", weights and grid(weights))


def test_respondents_are_merged_by_mean_or_mode():
    survey = grid("1, A, G, P / 2, A, G, _ / 3, A, P, F")
    assert rows("FUZZY_AGGREGATE", survey, "mode")[1] == ["A", "0.7;0.9;1", "0.15;0.3;0.5"]
    merged = rows("FUZZY_AGGREGATE", survey)
    assert frame("FUZZY_SAW", merged)["b"].tolist() == pytest.approx([(1.9 / 3 + 0.3) / 2])
    assert "nobody rated B on X2" in reason("FUZZY_AGGREGATE", [*survey, [1, "B", "G", None]])
    assert "repeated" in reason("FUZZY_AGGREGATE", [*survey, survey[0]])


@checked("FUZZY_RANK", "FUZZY_MELLIN", against="scipy")
@pytest.mark.parametrize("shape", SHAPES)
def test_moments_and_transform_match_scipy(shape):
    expected = density(*shape)
    [[mean, variance]] = frame("FUZZY_RANK", [list(shape)])[["Mean", "Variance"]].to_numpy()
    assert (mean, variance) == pytest.approx((expected.mean(), expected.var()), rel=1e-4 if shape[1] % 1 else 1e-9)
    for s in (1, 1.5, 3, 12):
        area = integrate.quad(lambda x, s=s: x ** (s - 1) * expected.pdf(x), shape[0], shape[3], points=shape[1:3])[0]
        assert value("FUZZY_MELLIN", [list(shape)], s) == pytest.approx(area, rel=1e-6)


def test_a_narrow_number_far_from_zero_keeps_its_variance():
    assert frame("FUZZY_RANK", [[1e9, 1e9 + 3, 1e9 + 6]])["Variance"].tolist() == pytest.approx([1.5])


@pytest.mark.parametrize("number", ["1;4;6", grid("1 / 4 / 6"), grid("x, mu / 0, 0 / 1, 0 / 2.5, 1 / 4, 2 / 6, 0")])
def test_the_transform_takes_a_number_in_any_form(number):
    assert value("FUZZY_MELLIN", number, 2.5) == pytest.approx(7.232528, abs=1e-6)


def test_the_transform_at_its_edges():
    assert value("FUZZY_MELLIN", 4, 1.5) == 2
    assert value("FUZZY_MELLIN", "0;0;1", 0.5) == pytest.approx(8 / 3)
    assert "not negative" in reason("FUZZY_MELLIN", "-1;0;1", 2)


def test_equal_means_go_by_the_smaller_variance():
    numbers = [["A", "1;3;5"], ["B", "2;3;4"], ["C", "2,0;3,0;4,0"], ["D", 3.0]]
    assert frame("FUZZY_RANK", numbers)["Rank"].tolist() == [4, 2, 2, 1]


@checked("FUZZY_CURVE", against="scipy")
def test_curves_pass_through_every_vertex():
    numbers = grid("A, 1, 4, 6 / B, 1, 4, 4")
    assert transposed(rows("FUZZY_CURVE", numbers, 2)) == [["x", 1, 4, 6], ["A", 0, 1, 0], ["B", 0, 1, 0]]
    curve = frame("FUZZY_CURVE", numbers, "show=density")
    assert curve["A"].tolist() == pytest.approx(stats.triang(0.6, 1, 5).pdf(curve.index))


@pytest.mark.parametrize("top", ["Hotel, Room, Food", "Alternative, 1, 2", "_, 2023, 2024"])
def test_neither_a_total_nor_a_numbered_header_is_an_alternative(top):
    result = frame("FUZZY_SAW", grid(f"{top} / A, 0.2, 0.4 / B, 0.3, 0.1 / Total, 0.5, 0.5"))
    assert result["Mean"].to_dict() == pytest.approx({"A": 0.3, "B": 0.2})


def test_numbers_that_may_only_count_rows_or_columns_draw_a_warning():
    assert "Supplier counts" in rows("FUZZY_SAW", grid("Supplier, q / 1, 7 / 2, 6 / 3, 5 / 4, 9 / 5, 2"))[0][0]
    assert "Hotel counts" in rows("FUZZY_SAW", grid("Hotel, 1, 2 / A, 0.5, 0.7 / B, 0.2, 0.9"))[0][0]
    assert "may number the rows" in rows("FUZZY_RANK", grid("1, 2, 3, 4 / 2, 3, 4, 5"))[0][0]


def test_numbered_items_of_fuzzy_ahp_are_labels():
    assert frame("FUZZY_RANK", grid("Item, l, m, u / 1, 2, 3, 4 / 2, 3, 4, 5"))["Mean"].tolist() == [3, 4]


def test_described_weights_may_have_any_headings():
    weights = grid("Kryterium, Opis, Waga / Food, taste, 1 / Room, size, 3")
    assert frame("FUZZY_SAW", grid("Hotel, Room, Food / A, 1, 0 / B, 0, 1"), "max", weights)["Mean"]["A"] == 0.75


@checked("FUZZY_SCALE", against="the scales printed by Kacprzak and Rudnik and by Łuczak")
@pytest.mark.parametrize(("scale", "paper"), [("chen7", "fuzzy-saw-mellin"), ("saaty9", "fuzzy-ahp")])
def test_the_scales_are_the_printed_ones(scale, paper):
    assert [row[2:] for row in rows("FUZZY_SCALE", scale)[1:]] == [
        row[2:] for row in study_grid(paper, "scale.csv")[1:]
    ]


@checked("FUZZY_AGGREGATE", against="numpy")
def test_merged_ratings_are_the_means_of_the_vertices():
    vertices = np.sort(np.random.default_rng(0).random((5, 2, 3, 3)).round(2))
    survey = [
        [guest + 1, hotel, *(";".join(map(str, rating)) for rating in vertices[guest, place])]
        for guest in range(5)
        for place, hotel in enumerate("AB")
    ]
    merged = rows("FUZZY_AGGREGATE", [["Guest", "Hotel", "Room", "Food", "Price"], *survey])[1:]
    np.testing.assert_allclose(
        np.array([[cell.split(";") for cell in row[1:]] for row in merged], float), vertices.mean(axis=0)
    )
