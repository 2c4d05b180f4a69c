"""Options, lists, named arguments, failures and the cache."""

from dataclasses import dataclass

import numpy as np
import pytest

from quantsheet.addin.cells import ErrorValue, call
from quantsheet.addin.cells.cache import BoundedCache
from quantsheet.addin.cells.calls import INTERNAL
from quantsheet.addin.cells.options import read_list, read_settings
from quantsheet.functions.core import InputError, limits, registry, view
from quantsheet.functions.core.arguments import Directions, Values, Weights, kind_of
from quantsheet.functions.core.declaration import WorksheetFunction
from quantsheet.functions.core.kinds import Flag, ListOf, Number, Settings
from support import column, grid, reason, rows, value

RETURNS = column([0.04, -0.02, 0.06, -0.02])
TRIANGLE = grid("100, 150, 180 / 200, 300 / 120")


def listed(cells, annotation):
    kind = kind_of(annotation)
    return kind.accept(read_list("list", [[cells]] if isinstance(cells, str) else cells, kind), "list")


@pytest.mark.parametrize("word", ["gross_up", "Gross up", " GROSS-UP "])
def test_option_words_in_any_spelling(word):
    assert rows("CLAIMS_RESERVE", TRIANGLE, "cumulative", word)[-1][3] == pytest.approx(156)


def test_a_wrong_word_lists_the_right_ones():
    assert reason("CHAINLADDER", TRIANGLE, None, "mean") == 'average: found "mean"; one of volume, simple is needed.'
    assert "summary, factors, links" in reason("CHAINLADDER", TRIANGLE, "show=all")


@pytest.mark.parametrize("omitted", [None, "", [[None]], [[None], [""]]])
def test_omitted_and_blank_mean_the_default_but_0_is_0(omitted):
    assert value("PARTIAL_MOMENT", RETURNS, 0, omitted) == pytest.approx(0.0002)
    assert value("PARTIAL_MOMENT", RETURNS, 0, 0) == 0.5


def test_whole_numbers():
    assert value("DOWNSIDE_DEVIATION", RETURNS, 0, 1, 2.0) == pytest.approx(0.02)
    assert "whole number" in reason("DOWNSIDE_DEVIATION", RETURNS, 0, 1, 2.5)


@pytest.mark.parametrize("named", ["periods_per_year=4", " Periods per year = 4,0", [["periods_per_year=4"]]])
def test_an_optional_argument_may_be_named(named):
    assert value("SORTINO", RETURNS, named) == pytest.approx(1.5 * 2**0.5)


@pytest.mark.parametrize("before", [[], ["target=", [[None]]], ["target="]])
def test_a_name_alone_takes_the_next_argument(before):
    assert value("SORTINO", RETURNS, *before, "periods_per_year=", [[4]]) == pytest.approx(1.5 * 2**0.5)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["dof=1"], 'no optional argument "dof"'),
        ([0, "target=0"], "given twice"),
        (["ddof=1", 12], "needs its name too"),
        (["ddof=", 1, 12], "needs its name too"),
        ([0, 1, 0, 5], "at most 4"),
        ([ErrorValue("#REF!")], "target: found #REF!"),
        ([0, [[1, 2]]], "found 2 cells"),
    ],
)
def test_misplaced_arguments(arguments, message):
    assert message in reason("SORTINO", RETURNS, *arguments)


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        ("0,05", [0.05]),
        ("0,05; 0,1", [0.05, 0.1]),
        ("0.3,0.7", [0.3, 0.7]),
        ("3,4,8", [3, 4, 8]),
        (grid("n / 1 / _ / 2"), [1, 2]),
    ],
)
def test_lists_of_numbers(cells, numbers):
    assert listed(cells, list[float]) == numbers


@pytest.mark.parametrize("text", ["1,2", "0,05,0,1"])
def test_a_list_that_could_be_decimals_asks_for_semicolons(text):
    with pytest.raises(InputError, match="semicolons"):
        listed(text, list[float])


@pytest.mark.parametrize("selection", ["a, 2 / b, 6", "a, b / 2, 6", "Name, Weight / a, 2 / b, 6 / Total, 8"])
def test_a_list_may_name_its_entries(selection):
    assert listed(grid(selection), Weights).to_dict() == {"a": 2, "b": 6}


def test_a_misspelt_word_is_not_dropped_as_a_heading():
    assert listed(grid("Direction / S / cost / 2"), Directions).tolist() == ["max", "min", 2]
    with pytest.raises(InputError, match="mx"):
        listed(grid("mx / min"), Directions)


def test_settings_as_text_or_two_columns():
    kind = Settings.of(folds=Number(whole=True), tune=Flag(), sizes=ListOf(Number()))
    for cells in (
        [["Folds=3; tune = no; sizes=1,2,3"]],
        [["Option", "Value"], ["folds", 3], ["tune", "no"], ["sizes", "1,2,3"]],
    ):
        assert kind.accept(read_settings("options", cells, kind), "options") == {
            "folds": 3,
            "tune": False,
            "sizes": [1, 2, 3],
        }
    with pytest.raises(InputError, match="folds, tune, sizes"):
        read_settings("options", [["fold=3"]], kind)


def test_a_table_puts_its_reason_beside_the_error_and_a_scalar_does_not():
    [[error, text]] = call("CHAINLADDER", [None])
    assert (error.code, text) == ("#VALUE!", "triangle is empty; a triangle is needed.")
    assert [cell.code for [cell] in call("SORTINO", [column([1, 2])])] == ["#DIV/0!"]
    assert call("NO_SUCH", [])[0][0].code == "#NAME?"


def test_limits(monkeypatch):
    assert "at most 1,000,000" in reason("ODP_BOOTSTRAP", TRIANGLE, "cumulative", 1e7)
    assert "the limit is" in reason("CLAIMS_TRIANGLE", "1950-01-01", "2024-01-01", None, "week")
    monkeypatch.setattr(limits, "ARGUMENT_CELLS", 3)
    assert "the limit is 3" in reason("SORTINO", RETURNS)


@dataclass(frozen=True)
class Fit:
    total: float

    @view
    def once(self) -> float:
        return self.total

    @view
    def broken(self) -> float:
        return [][0]


def test_the_views_of_a_slow_fit_share_it(monkeypatch):
    fits = []

    def slow_fit(values: Values) -> Fit:
        fits.append(values)
        return Fit(values.sum())

    monkeypatch.setattr("quantsheet.addin.cells.calls._clock", lambda: 0.01 * len(fits))
    slow_fit.__module__ = "quantsheet.functions.core.test"
    monkeypatch.setitem(registry._declared, "SLOW_FIT", WorksheetFunction("SLOW_FIT", slow_fit))
    assert value("SLOW_FIT", column([1, 2])) == value("SLOW_FIT", column([1, 2]), "once") == 3
    assert INTERNAL in call("SLOW_FIT", [column([1, 2]), "broken"])[0][0].reason
    assert len(fits) == 1
    assert value("SLOW_FIT", column([1, 3])) == 4


def test_the_cache_drops_the_least_recently_used():
    cache = BoundedCache(most_bytes=20_000)
    for key in (b"a", b"b", b"a", b"c"):
        cache.put(key, np.zeros(1000))
    assert [cache.get(key) is not None for key in (b"a", b"b", b"c")] == [True, False, True]


def test_a_list_with_blanks_keeps_their_places():
    kind = ListOf(Number(), blanks=True)
    for cells in ([[None, 2.0, "", 4.0, None]], [[None], [2.0], [None], [4.0], [None]], [[";2; ;4;"]]):
        assert kind.accept(read_list("bounds", cells, kind), "bounds") == [None, 2, None, 4, None]
