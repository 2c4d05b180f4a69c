"""Tables of fuzzy ratings and their weights, and the merging of several respondents' ratings."""

from collections import Counter
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, warn, worksheet_function
from quantsheet.functions.core.arguments import Cells
from quantsheet.functions.core.labels import (
    default_columns,
    default_rows,
    is_total,
    label_key,
    label_text,
    one_each,
    require_unique,
)
from quantsheet.functions.core.results import grid
from quantsheet.functions.decisions.scales import TRIANGLE, Scale, ScaleArgument, Vertices, written
from quantsheet.functions.reading.selection import (
    CellError,
    Selection,
    fits,
    heads_labels,
    is_counting,
    mostly_not,
    number_in,
)

_WEIGHT_HEADINGS = ("weight", "weights", "priority")


@dataclass(frozen=True)
class Ratings:
    """`values` is alternatives by criteria by vertices. `on_scale` says that no value leaves the scale's range."""

    alternatives: pd.Index
    criteria: pd.Index
    values: np.ndarray
    on_scale: bool

    @classmethod
    def read(cls, ratings: list[list[Any]], scale: Scale) -> "Ratings":
        cells = Selection.of(ratings, "ratings").trimmed()
        top = cells.cells[0]
        header = top if cells.height > 1 and (heads_labels(top[0]) or mostly_not(scale.value, top)) else None
        body = cells.part(rows=slice(int(header is not None), None))
        if totals := [cell for cell in body.cells[:, 0] if is_total(cell)]:
            note(f"row {totals[0]} left out")
            body = body.part(rows=[not is_total(cell) for cell in body.cells[:, 0]])
        headed = header is not None and heads_labels(header[0])
        labelled = body.width > 1 and (headed or mostly_not(scale.value, body.cells[:, 0]))
        alternatives = pd.Index(body.labels(0), dtype=object) if labelled else default_rows(body.height)
        require_unique(alternatives, "ratings", "alternative")
        body = body.part(columns=slice(int(labelled), None))
        values = np.array([body.read(row, column, scale.value) for row, column in np.ndindex(body.cells.shape)])
        values = values.reshape(body.height, body.width, -1)
        margin = 1e-12 * np.abs(scale.vertices).max()
        outside = (values[..., 0] < scale.vertices.min() - margin) | (values[..., -1] > scale.vertices.max() + margin)
        if outside.any() and any(map(scale.coded, body.cells.flat)):
            needed = f"beside codes, a value from {scale.vertices.min():g} to {scale.vertices.max():g}"
            row, column = np.argwhere(outside)[0]
            raise body.fault(row, column, needed, "ratings are not rescaled; use NORMALIZE on that column")
        criteria = _criteria(header, body.width)
        if not labelled and is_counting(body.cells[:, 0]):
            warn(f"{label_text(criteria[0])} counts as a criterion but may number the alternatives")
        elif labelled and header is None and is_counting(top[1:]):
            warn(f"{label_text(top[0])} counts as an alternative but may number the criteria")
        return cls(alternatives, criteria, values, not outside.any())


@worksheet_function("FUZZY_AGGREGATE")
def fuzzy_aggregate(
    ratings: Cells, method: Literal["mean", "mode"] = "mean", scale: ScaleArgument = "chen7"
) -> pd.DataFrame:
    """Merges several respondents' fuzzy ratings into one table of a;b;c cells, ready for FUZZY_SAW.

    Blanks are skipped, but somebody must have rated each alternative on each criterion.

    Source: Dariusz Kacprzak and Katarzyna Rudnik, "Podejmowanie decyzji z wykorzystaniem rozmytej metody SAW i
    transformaty Mellina".

    Args:
        ratings: Rows of respondent and alternative, then a code, a number or a;b;c for each criterion.
        method: mean averages each vertex; mode takes the most frequent rating, and the mean of any that tie.

    Example:
        =FUZZY_AGGREGATE({"Guest","Hotel","Room","Food"; 1,"A","G","F"; 2,"A","MG","F"})
        Alternative | Room | Food
        A | 0.6;0.8;0.95 | 0.3;0.5;0.7
    """
    terms, cells = Scale.of(scale), Selection.of(ratings, "ratings").trimmed()
    if cells.width < 3:
        raise InputError(
            f"ratings: found {counted(cells.width, 'column')}; respondent, alternative and a rating are needed."
        )
    header = cells.cells[0] if mostly_not(terms.value, cells.cells[0, 2:][cells.filled[0, 2:]]) else None
    body = cells.part(rows=slice(int(header is not None), None))
    criteria = _criteria(header, body.width - 2)
    require_unique(zip(body.labels(0), body.labels(1), strict=True), "ratings", "respondent and alternative")
    rows_of: dict[str, list[int]] = {}
    for row, alternative in enumerate(body.labels(1)):
        rows_of.setdefault(label_key(alternative), []).append(row)

    def merged(rows: list[int], column: int) -> str:
        given = [body.read(row, column, terms.value) for row in rows if body.cells[row, column] is not None]
        if not given:
            alternative, criterion = label_text(body.cells[rows[0], 1]), label_text(criteria[column - 2])
            raise InputError(f"ratings: nobody rated {alternative} on {criterion}; one rating at least is needed.")
        vertices = np.mean(given if method == "mean" else _most_frequent(given), axis=0)
        return ";".join(f"{vertex:.15g}" for vertex in (vertices[TRIANGLE] if vertices[1] == vertices[2] else vertices))

    texts = [[merged(rows, column) for column in range(2, body.width)] for rows in rows_of.values()]
    return grid("Alternative", [body.cells[rows[0], 1] for rows in rows_of.values()], criteria, texts)


def read_weights(weights: Any, criteria: pd.Index, scale: Scale) -> np.ndarray:
    """Criteria by vertices. Plain weights are rescaled to sum to 1; fuzzy ones stay as they are."""

    def weight(cell: Any) -> Vertices:
        vertices = scale.value(cell) if number_in(cell) is None else written(cell)
        if vertices[0] < 0:
            raise CellError("a weight that is not negative")
        return vertices

    cells = _weights_downwards(Selection.of(1 if weights is None else weights, "weights").trimmed(), scale)
    # A lone column's first cell is a heading only if it is one too many, so that a mistyped code is refused.
    if not fits(scale.value, cells.cells[0, -1]) and (cells.width == 2 or cells.height > len(criteria)):
        cells = cells.part(rows=slice(1, None))
    cells = cells.part(rows=[not is_total(cell) for cell in cells.cells[:, 0]])
    names = pd.Index(cells.labels(0), dtype=object) if cells.width == 2 else default_rows(cells.height)
    rows = one_each(pd.Series(range(cells.height), index=names), criteria, "weights")
    values = np.array([cells.read(row, cells.width - 1, weight) for row in rows])
    if not values.any():
        raise InputError("weights: all are 0; at least one must be positive.")
    if is_plain(values):
        return values / values[:, 0].sum()
    note("fuzzy weights are not rescaled", "fuzzy_weights")
    return values


def is_plain(vertices: np.ndarray) -> bool:
    return bool((vertices[:, 0] == vertices[:, -1]).all())


def _weights_downwards(cells: Selection, scale: Scale) -> Selection:
    """One column of weights, or two of criterion and weight, however they were laid out."""
    headed = [place for place, cell in enumerate(cells.cells[0]) if place and label_key(cell) in _WEIGHT_HEADINGS]
    if headed:
        return cells.part(columns=[0, headed[0]])
    if _are_described(cells, scale):
        return cells.part(columns=[0, 2])
    names_on_top = cells.cells.shape == (2, 2) and not fits(scale.value, cells.cells[0, 1])
    if cells.width > cells.height or (names_on_top and fits(scale.value, cells.cells[1, 0])):
        cells = cells.turned()
    if cells.width > 2:
        raise InputError("weights: found a table; a list, or criterion and weight, is needed.")
    return cells


def _are_described(cells: Selection, scale: Scale) -> bool:
    """Whether the columns are criterion, description and weight."""
    if cells.width != 3 or cells.height == 1:
        return False
    return not any(fits(scale.value, cell) for cell in cells.cells[:, 1]) and fits(scale.value, cells.cells[-1, 2])


def _criteria(header: np.ndarray | None, count: int) -> pd.Index:
    defaults = default_columns(count)
    given = defaults if header is None else header[-count:]
    names = [default if heading is None else heading for heading, default in zip(given, defaults, strict=True)]
    require_unique(names, "ratings", "criterion")
    return pd.Index(names, dtype=object)


def _most_frequent(given: list[Vertices]) -> list[Vertices]:
    counts = Counter(given)
    return [vertices for vertices, count in counts.items() if count == max(counts.values())]
