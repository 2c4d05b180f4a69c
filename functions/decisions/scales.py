"""Scales that turn words and grades into fuzzy numbers, and the reading of a fuzzy cell."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, worksheet_function
from quantsheet.functions.core.arguments import Cells
from quantsheet.functions.core.labels import label_key, listed, require_unique
from quantsheet.functions.core.results import table
from quantsheet.functions.reading.selection import CellError, Selection, as_number, is_text, number_in

ScaleName = Literal["chen7", "saaty9"]
ScaleArgument = ScaleName | Cells

# Every fuzzy number is held as a trapezoid (a, b, c, d): a triangle has b = c, and a plain number four equal vertices.
Vertices = tuple[float, ...]
TRIANGLE = [0, 1, 3]

_BUILT_IN: dict[str, list[list[Any]]] = {
    "chen7": [
        ["VP", "very poor", 0, 0, 0.1],
        ["P", "poor", 0, 0.1, 0.3],
        ["MP", "medium poor", 0.1, 0.3, 0.5],
        ["F", "fair", 0.3, 0.5, 0.7],
        ["MG", "medium good", 0.5, 0.7, 0.9],
        ["G", "good", 0.7, 0.9, 1],
        ["VG", "very good", 0.9, 1, 1],
    ],
    "saaty9": [
        [1, "equal", 1, 1, 1],
        [2, "equal to weak", 1, 2, 4],
        [3, "weak", 1, 3, 5],
        [4, "weak to strong", 2, 4, 6],
        [5, "strong", 3, 5, 7],
        [6, "strong to very strong", 4, 6, 8],
        [7, "very strong", 5, 7, 9],
        [8, "very strong to absolute", 6, 8, 9],
        [9, "absolute", 7, 9, 9],
    ],
}


@dataclass(frozen=True)
class Scale:
    codes: list[Any]
    terms: list[Any]
    vertices: np.ndarray

    @classmethod
    def of(cls, scale: ScaleArgument) -> "Scale":
        cells = Selection.of(_BUILT_IN[scale] if isinstance(scale, str) else scale, "scale").trimmed()
        if cells.width > 2 and all(map(is_text, cells.cells[0, -3:][cells.filled[0, -3:]])):
            cells = cells.part(rows=slice(1, None))
        described = cells.width > 1 and all(number_in(cell) is None for cell in cells.cells[:, 1])
        first = 2 if described else 1
        if cells.width - first not in (3, 4):
            raise InputError(
                f"scale: found {counted(cells.width, 'column')}; "
                "a code, an optional description and three or four vertices are needed."
            )
        codes = cells.labels(0)
        require_unique(codes, "scale", "code")
        terms = cells.cells[:, 1].tolist() if described else [None] * cells.height
        return cls(codes, terms, vertex_rows(cells.part(columns=slice(first, None))))

    def coded(self, cell: Any) -> Vertices | None:
        """The fuzzy number whose code the cell holds, if it holds one."""
        return None if cell is None else self._by_code.get(label_key(cell))

    def value(self, cell: Any) -> Vertices:
        """A code, a plain number or a;b;c."""
        coded = self.coded(cell)
        if coded is None and number_in(cell) is None and ";" not in str(cell):
            raise CellError(f"a code of the scale ({listed(self.codes)}), a number or a;b;c")
        return coded or written(cell)

    @cached_property
    def _by_code(self) -> dict[str, Vertices]:
        return {label_key(code): tuple(row) for code, row in zip(self.codes, self.vertices.tolist(), strict=True)}


@worksheet_function("FUZZY_SCALE")
def fuzzy_scale(scale: ScaleArgument = "chen7") -> pd.DataFrame:
    """A scale of fuzzy numbers as a table, to read or to copy and adapt.

    chen7 is Chen's seven ratings from very poor to very good. saaty9 widens Saaty's grades 1 to 9 into triangles.

    Source: Chen-Tung Chen, "Extensions of the TOPSIS for group decision-making under fuzzy environment"; Aleksandra
    Łuczak, "Modelowanie rozwoju lokalnego z wykorzystaniem opinii wybranych grup ekspertów".

    Example:
        =FUZZY_SCALE("chen7")
        Code | Term | a | b | c
        VP | very poor | 0 | 0 | 0.1
        P | poor | 0 | 0.1 | 0.3
        ...
    """
    found = Scale.of(scale)
    return table("Code", found.codes, {"Term": found.terms, **vertex_columns(found.vertices)})


def written(cell: Any) -> Vertices:
    """A plain number, a;b;c or a;b;c;d."""
    parts = cell.strip("()").split(";") if isinstance(cell, str) and ";" in cell else [cell]
    numbers = [number for number in map(number_in, parts) if number is not None]
    if len(numbers) < len(parts) or len(numbers) not in (1, 3, 4):
        raise CellError("a number, a;b;c or a;b;c;d")
    if any(low > high for low, high in pairwise(numbers)):
        raise CellError("a fuzzy number with its vertices in rising order")
    return _trapezoid(numbers)


def vertex_rows(cells: Selection) -> np.ndarray:
    """A fuzzy number per row of three or four columns; among four, a triangle leaves the last blank."""
    rows = []
    for row in range(cells.height):
        count = 4 if cells.width == 4 and cells.cells[row, 3] is not None else 3
        numbers = [cells.read(row, column, as_number) for column in range(count)]
        for column, (low, high) in enumerate(pairwise(numbers), 1):
            if low > high:
                raise cells.fault(row, column, "a vertex no smaller than the one before")
        rows.append(_trapezoid(numbers))
    return np.array(rows)


def vertex_columns(vertices: np.ndarray) -> dict[str, np.ndarray]:
    """The columns a, b, c of a result, with d only if some number is no triangle."""
    shown = vertices[:, TRIANGLE] if (vertices[:, 1] == vertices[:, 2]).all() else vertices
    return dict(zip("abcd", shown.T, strict=False))


def _trapezoid(numbers: list[float]) -> Vertices:
    places = {1: (0, 0, 0, 0), 3: (0, 1, 1, 2), 4: (0, 1, 2, 3)}[len(numbers)]
    return tuple(numbers[place] for place in places)
