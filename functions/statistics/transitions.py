"""Counts the moves between states from one period to the next."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Cells
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.core.labels import default_rows, label_key, without_note
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.results import grid, ratio, table, with_total

_CORNER_WORDS = ("", "id", "no", "lp", "name", "object", "year", "rok", "date", "data", "period")


@dataclass(frozen=True)
class Transitions:
    objects: pd.Index
    states: list[Any]
    codes: np.ndarray  # objects by periods: the place of the state in `states`, -1 for a blank

    @view
    def matrix(self) -> pd.DataFrame:
        """The number of moves from each state (rows) to each state (columns)."""
        size = len(self.states)
        check_result_size(size, size)
        counts = np.zeros((size, size), dtype=int)
        np.add.at(counts, (self.codes[:, :-1][self._moves], self.codes[:, 1:][self._moves]), 1)
        return grid("From \\ to", self.states, self.states, counts)

    @view
    def counts(self) -> pd.DataFrame:
        """How many cells hold each state, and their share."""
        counts = np.bincount(self.codes[self.codes >= 0])
        return table("State", self.states, {"Count": counts, "Share": counts / counts.sum()})

    @view
    def changes(self) -> pd.DataFrame:
        """Per object and in total: the moves, those that changed the state, and their share."""
        moves = self._moves.sum(axis=1)
        changes = (self._moves & (np.diff(self.codes) != 0)).sum(axis=1)
        result = table("Object", self.objects, {"Moves": moves, "Changes": changes, "Share": ratio(changes, moves)})
        return with_total(result, ["Moves", "Changes"], {"Share": ratio(changes.sum(), moves.sum())})

    @property
    def _moves(self) -> np.ndarray:
        return (self.codes[:, :-1] >= 0) & (self.codes[:, 1:] >= 0)


@worksheet_function("TRANSITION_COUNTS")
def transition_counts(states: Cells) -> Transitions:
    """How often objects move from each state to each other between successive periods.

    States are listed as they first appear, row by row, and a move to or from a blank is skipped. The first row is a
    header, and the first column names the objects, if the corner is blank, "id" or the like, or if their
    entries all differ and most occur nowhere else. The top-left cell says what was read.

    Source: T. W. Anderson and Leo Goodman, "Statistical inference about Markov chains".

    Keywords: transition matrix, Markov chain, migration matrix.

    Args:
        states: Objects in rows and periods in columns, each cell a label such as a rating.

    Example:
        =TRANSITION_COUNTS({"Firm",2022,2023,2024; "Ash","A","A","B"; "Elm","B","A","A"}, "changes")
        Object (first row read as periods; first column read as objects) | Moves | Changes | Share
        Ash | 2 | 1 | 0.5
        Elm | 2 | 1 | 0.5
        Total | 4 | 2 | 0.5
    """
    cells = _filled_part(states)
    keys = np.vectorize(lambda cell: "" if cell is None else label_key(cell), otypes=[object])(cells)
    top, left = _margins(keys)
    objects = pd.Index(cells[top:, 0], dtype=object) if left else default_rows(len(cells) - top)
    cells, keys = cells[top:, left:], keys[top:, left:]
    require_size(cells.shape[1], 2, "states", "period")
    codes = pd.factorize(np.where(keys == "", np.array(None), keys).ravel())[0]
    found, first_places = np.unique(codes, return_index=True)
    require_size(int((found >= 0).sum()), 1, "states", "state")
    return Transitions(objects, list(cells.ravel()[first_places[found >= 0]]), codes.reshape(cells.shape))


def _filled_part(states: list[list[Any]]) -> np.ndarray:
    """The cells without blank rows and outer blank columns. A lone column is one object's path."""
    cells = pd.DataFrame(states, dtype=object).map(
        lambda cell: (cell.strip() or None) if isinstance(cell, str) else cell
    )
    for (row, column), cell in np.ndenumerate(cells.to_numpy()):
        if isinstance(cell, ErrorValue):
            raise InputError(f"states, row {row + 1}, column {column + 1}: found {cell}; a label is needed.")
    filled = cells.notna().to_numpy(dtype=bool)
    if not filled.any():
        raise InputError("states is empty; objects by periods are needed.")
    columns = np.flatnonzero(filled.any(axis=0))
    part = np.where(filled, cells.to_numpy(), np.array(None))[filled.any(axis=1), columns[0] : columns[-1] + 1]
    return part.T if part.shape[1] == 1 else part


def _margins(keys: np.ndarray) -> tuple[int, int]:
    """The number of header rows and of label columns. States are often text, so a cell's type cannot tell."""
    inner, tall = set(keys[1:, 1:].ravel()), len(keys) > 1
    corner = without_note(keys[0, 0])
    distinct_sides = _all_differ(keys[0, 1:]) and _all_differ(keys[1:, 0])
    announced = corner in _CORNER_WORDS or corner.endswith(" id")
    marked = tall and announced and (corner not in inner if corner else distinct_sides)
    header = marked or (tall and _names(keys[0], set(keys[1:].ravel())))
    labelled = marked or _names(keys[int(header) :, 0], set(keys[int(header) :, 1:].ravel()))
    counting = list(keys[0, 1:]) == [str(period) for period in range(1, keys.shape[1])]
    if labelled and tall and counting and not header:
        raise InputError(
            'states: the first row counts 1, 2, 3 and may be periods or states; write "id" in its first cell if it '
            "is a header, or add a header above it."
        )
    note("first row read as periods" if header else "no header")
    note("first column read as objects" if labelled else "no names of objects")
    return int(header), int(labelled)


def _all_differ(entries: np.ndarray) -> bool:
    return "" not in entries and len(set(entries)) == len(entries)


def _names(entries: np.ndarray, elsewhere: set[str]) -> bool:
    return _all_differ(entries) and 2 * sum(entry in elsewhere for entry in entries) < len(entries)
