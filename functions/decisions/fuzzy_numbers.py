"""Fuzzy numbers read as densities: their moments, Mellin transform, ranks and curves."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, UndefinedError, counted, view, warn, worksheet_function
from quantsheet.functions.core.arguments import Cells, Positive
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.labels import default_rows, label_key
from quantsheet.functions.core.limits import STEPS, check_result_size
from quantsheet.functions.core.ranks import rank_largest_first, significant
from quantsheet.functions.core.results import blank_where, grid, ratio, table
from quantsheet.functions.decisions.scales import vertex_rows, written
from quantsheet.functions.reading.selection import (
    Selection,
    as_number,
    fits,
    heads_labels,
    is_counting,
    is_text,
    mostly_not,
)

_TRAPEZOID = np.array([0.0, 1.0, 1.0, 0.0])
_SAME_VERTEX = 1e-9


@dataclass(frozen=True)
class Curves:
    labels: pd.Index
    vertices: np.ndarray
    x: np.ndarray

    @view
    def membership(self) -> pd.DataFrame:
        """Each number's membership, from 0 to 1, at each x."""
        return grid("x", self.x, self.labels, self._memberships())

    @view
    def density(self) -> pd.DataFrame:
        """The membership scaled to an area of 1; blank for a plain number, which has no density."""
        scaled = self._memberships() * heights(self.vertices)
        return grid("x", self.x, self.labels, blank_where(np.isnan(scaled), scaled))

    def _memberships(self) -> np.ndarray:
        x, (a, b, c, d) = self.x[:, None], self.vertices.T
        return np.select([(x < a) | (x > d), x < b, x > c], [0.0, ratio(x - a, b - a), ratio(d - x, d - c)], 1.0)


@worksheet_function("FUZZY_RANK")
def fuzzy_rank(numbers: Cells) -> pd.DataFrame:
    """Ranks fuzzy numbers by their mean, and those with equal means by the smaller variance.

    The moments are those of the density h × membership, where h makes the area 1.

    Source: Dariusz Kacprzak and Katarzyna Rudnik, "Podejmowanie decyzji z wykorzystaniem rozmytej metody SAW i
    transformaty Mellina".

    Example:
        =FUZZY_RANK({"A",1,3,5; "B",2,3,4})
        Number | h | Mean | Variance | Standard deviation | Rank
        A | 0.5 | 3 | 0.6667 | 0.8165 | 2
        B | 1 | 3 | 0.1667 | 0.4082 | 1
    """
    labels, vertices = _read_numbers(numbers, "numbers")
    mean, variance = moments(vertices)
    height = heights(vertices)
    columns = {
        "h": blank_where(np.isnan(height), height),
        "Mean": mean,
        "Variance": variance,
        "Standard deviation": np.sqrt(variance),
        "Rank": fuzzy_ranks(vertices),
    }
    return table("Number", labels, columns)


@worksheet_function("FUZZY_MELLIN")
def fuzzy_mellin(number: Cells, s: Positive) -> float:
    """The Mellin transform of a fuzzy number: the mean of x^(s - 1) when its membership is scaled to a density.

    M(2) is the mean and M(3) - M(2)² the variance. The number may not reach below 0.

    Source: Dariusz Kacprzak and Katarzyna Rudnik, "Podejmowanie decyzji z wykorzystaniem rozmytej metody SAW i
    transformaty Mellina".

    Args:
        number: One a;b;c cell, three or four vertices, or two columns of rising x and membership joined by lines.
        s: Where to evaluate the transform.

    Example:
        =FUZZY_MELLIN({1,4,6}, 3)
        14.5
    """
    x, membership = _read_shape(number)
    if x[0] < 0:
        raise InputError(f"number: it reaches down to {x[0]:.10g}; the transform needs values that are not negative.")
    if x[-1] == 0 and s < 1:
        raise UndefinedError("number: the transform of 0 does not exist for s below 1.")
    top = np.power(x[-1], s - 1)
    if x[-1] - x[0] <= _SAME_VERTEX * x[-1]:
        return float(top)
    x = x / x[-1]
    pieces = [(x[at], x[at + 1], membership[at], membership[at + 1]) for at in np.flatnonzero(np.diff(x))]
    return float(top * sum(_integral(*piece, s) for piece in pieces) / sum(_integral(*piece, 1) for piece in pieces))


@worksheet_function("FUZZY_CURVE")
def fuzzy_curve(numbers: Cells, points: Annotated[int, Number(least=2, most=STEPS, whole=True)] = 100) -> Curves:
    """Points for a chart of fuzzy numbers: x, then a column per number.

    Source: Lotfi Zadeh, "Fuzzy sets"; Dariusz Kacprzak and Katarzyna Rudnik, "Podejmowanie decyzji z wykorzystaniem
    rozmytej metody SAW i transformaty Mellina".

    Args:
        points: How many evenly spaced x to take from the least to the greatest vertex. Every vertex is added.

    Example:
        =FUZZY_CURVE({"A",0,1,4}, 3)
        x | A
        0 | 0
        1 | 1
        2 | 0.6667
        4 | 0
    """
    labels, vertices = _read_numbers(numbers, "numbers")
    check_result_size(points + vertices.size, len(labels))
    vertices = significant(vertices)
    x = np.union1d(significant(np.linspace(vertices.min(), vertices.max(), points)), vertices)
    return Curves(labels, vertices, x)


def heights(vertices: np.ndarray) -> np.ndarray:
    """What turns each membership into a density; NaN for a plain number."""
    a, b, c, d = vertices.T
    return ratio(2, (d - a) + (c - b))


def moments(vertices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Mean and variance, from those of the two slopes and the top: M(3) - M(2)² would cancel far from 0."""
    a, b, c, d = vertices.T
    widths = np.array([b - a, c - b, d - c])
    areas = np.where(d > a, widths * [[0.5], [1], [0.5]], 1.0)
    centres = np.array([b - widths[0] / 3, (b + c) / 2, c + widths[2] / 3])
    mean = b + np.average(centres - b, axis=0, weights=areas)
    spreads = widths**2 / [[18], [12], [18]] + (centres - mean) ** 2
    return mean, np.average(spreads, axis=0, weights=areas)


def fuzzy_ranks(vertices: np.ndarray) -> np.ndarray:
    mean, variance = moments(vertices)
    by_mean, by_variance = rank_largest_first(mean), rank_largest_first(-variance)
    return rank_largest_first(-(by_mean * (len(mean) + 1) + by_variance)).astype(int)


def _integral(start: float, end: float, left: float, right: float, s: float) -> float:
    """∫ x^(s - 1) μ(x) dx where μ runs straight from `left` to `right`."""
    width = end - start
    if width * max(s, 1) < end / 2:
        # The closed form cancels on a narrow piece, where Gauss's rule is exact to the last digit.
        nodes, weights = np.polynomial.legendre.leggauss(12)
        along = (nodes + 1) / 2
        return float(width / 2 * weights @ ((start + width * along) ** (s - 1) * (left + (right - left) * along)))
    shrink = np.log(start / end) if start else -np.inf
    plain, times_x = (-(end**power) * np.expm1(power * shrink) / power for power in (s, s + 1))
    return (left * (end * plain - times_x) + right * (times_x - start * plain)) / width


def _read_numbers(numbers: list[list[Any]], name: str) -> tuple[pd.Index, np.ndarray]:
    cells = Selection.of(numbers, name).trimmed()
    headings: list[str] = []
    headed = False
    if cells.height > 1 and not any(fits(written, cell) for cell in cells.cells[0, cells.width > 1 :]):
        headings = ["" if cell is None else label_key(cell) for cell in cells.cells[0]]
        headed = heads_labels(cells.cells[0, 0])
        cells = cells.part(rows=slice(1, None))
    named = [headings.index(vertex) for vertex in "abcd" if vertex in headings]
    if len(named) >= 3:
        labelled, body = min(named) > 0, cells.part(columns=named)
    else:
        texts = any(";" in str(cell) for cell in cells.cells[:, -1])
        labelled = cells.width == 5 or (cells.width == 2 and texts)
        labelled |= cells.width > 1 and (headed or mostly_not(written, cells.cells[:, 0]))
        body = cells.part(columns=slice(int(labelled), None))
    if body.width not in (1, 3, 4):
        raise InputError(f"{name}: found {counted(body.width, 'column')} of values; one, three or four are needed.")
    if not labelled and body.width == 4 and is_counting(body.cells[:, 0]):
        warn("the first column counts as a vertex but may number the rows")
    labels = pd.Index(cells.labels(0), dtype=object) if labelled else default_rows(cells.height)
    if body.width > 1:
        return labels, vertex_rows(body)
    return labels, np.array([body.read(row, 0, written) for row in range(body.height)])


def _read_shape(number: list[list[Any]]) -> tuple[np.ndarray, np.ndarray]:
    """The corners of one fuzzy number: x and membership."""
    cells = Selection.of(number, "number").trimmed()
    if cells.width == 2 and cells.height > 1:
        return _read_tabulated(cells.part(rows=slice(int(all(map(is_text, cells.cells[0]))), None)))
    _, vertices = _read_numbers((cells.cells.T if cells.width == 1 else cells.cells).tolist(), "number")
    if len(vertices) > 1:
        raise InputError(f"number: found {len(vertices):,} fuzzy numbers; one is needed.")
    return vertices[0], _TRAPEZOID


def _read_tabulated(cells: Selection) -> tuple[np.ndarray, np.ndarray]:
    x, membership = (np.array([cells.read(row, at, as_number) for row in range(cells.height)]) for at in (0, 1))
    if (np.diff(x) < 0).any():
        raise cells.fault(int((np.diff(x) < 0).argmax()) + 1, 0, "an x no smaller than the one before")
    if (membership < 0).any():
        raise cells.fault(int(membership.argmin()), 1, "a membership that is not negative")
    under = np.flatnonzero(np.diff(x) * (membership[1:] + membership[:-1]))
    if not len(under):
        raise InputError("number: the membership encloses no area; a positive one over a range of x is needed.")
    support = slice(under[0], under[-1] + 2)
    return x[support], membership[support]
