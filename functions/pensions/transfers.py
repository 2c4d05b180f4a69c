"""A matrix of transfers between funds: reading one, and building one from single moves."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, warn, worksheet_function
from quantsheet.functions.core.arguments import Labels, Values
from quantsheet.functions.core.checks import refuse, require_size, used_rows
from quantsheet.functions.core.labels import merged_labels, sorted_labels
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.results import grid
from quantsheet.functions.reading.orientation import has_unread_corner, stated_rows

Direction = Literal["to", "from"]
Rows = Literal["to", "from", "auto"]

CORNERS: dict[Direction, str] = {"to": "To \\ From", "from": "From \\ To"}


@dataclass(frozen=True)
class Transfers:
    """`moves[i, j]` went to fund i from fund j, whichever way the user's matrix runs; the diagonal is 0."""

    funds: pd.Index
    moves: np.ndarray
    rows: Direction

    @classmethod
    def of(cls, matrix: pd.DataFrame, rows: Rows) -> "Transfers":
        require_size(len(matrix), 3, "matrix", "fund")
        refuse(matrix, matrix < 0, "matrix", "0 or more")
        stated = stated_rows(matrix)
        if rows == "auto":
            rows = "from" if stated == "from" else "to"
        if stated not in (None, rows):
            warn(f'the matrix\'s corner says that its rows are "{stated}" but rows is "{rows}"')
        elif has_unread_corner(matrix):
            warn(f'the matrix\'s corner does not tell which way it runs; check that its rows are "{rows}"')
        moves = matrix.to_numpy(copy=True)
        if moves.diagonal().any():
            note("stayers on the diagonal left out")
            np.fill_diagonal(moves, 0.0)
        if not moves.any():
            raise InputError("matrix: nobody moved; at least one transfer off the diagonal is needed.")
        return cls(matrix.index, moves if rows == "to" else moves.T, rows)

    @property
    def inflow(self) -> np.ndarray:
        return self.moves.sum(axis=1)

    @property
    def outflow(self) -> np.ndarray:
        return self.moves.sum(axis=0)

    @property
    def total(self) -> float:
        return float(self.moves.sum())

    def state_reading(self) -> None:
        """For results whose own corner does not show which way the matrix was read."""
        note(f"read as {CORNERS[self.rows]}")

    def as_table(
        self,
        values: np.ndarray,
        per_receiver: dict[str, np.ndarray] | None = None,
        per_giver: dict[str, np.ndarray] | None = None,
        corner: float | None = None,
    ) -> pd.DataFrame:
        """A matrix with its margins, running the way the user's does."""
        right, below, size = per_receiver or {}, per_giver or {}, len(self.funds)
        cells = np.full((size + len(below), size + len(right)), corner, dtype=object if corner is None else float)
        cells[:size] = np.column_stack([values, *right.values()])
        cells[size:, :size] = np.reshape(list(below.values()), (-1, size))
        receivers, givers = [*self.funds, *below], [*self.funds, *right]
        if self.rows == "from":
            receivers, givers, cells = givers, receivers, cells.T
        return grid(CORNERS[self.rows], receivers, givers, cells if right and below else cells.astype(float))


@worksheet_function("TRANSFER_MATRIX", paired=("origins", "destinations", "counts"))
def transfer_matrix(origins: Labels, destinations: Labels, counts: Values | None = None) -> pd.DataFrame:
    """A transfer matrix, receivers in rows, from a list of moves.

    It covers every label in either list, sorted. Repeated pairs are added, and stayers go on the diagonal.

    Source: Filip Chybalski, "Analiza struktury transferów na rynku OFE".

    Args:
        origins: Per move, the fund that was left.
        destinations: Per move, the fund that was joined.

    Example:
        =TRANSFER_MATRIX({"A"; "A"; "B"; "C"}, {"B"; "B"; "C"; "A"})
        To \\ From | A | B | C
        A | 0 | 0 | 1
        B | 2 | 0 | 0
        C | 0 | 1 | 0
    """
    rows = used_rows(origins=origins, destinations=destinations, counts=counts)
    if counts is not None:
        refuse(counts, counts < 0, "counts", "0 or more")
    funds, places = merged_labels(sorted_labels([*origins[rows], *destinations[rows]]))
    check_result_size(len(funds), len(funds), "The matrix")
    moves = np.zeros((len(funds), len(funds)))
    routes = tuple(ends[rows].map(places).to_numpy(dtype=int) for ends in (destinations, origins))
    np.add.at(moves, routes, 1.0 if counts is None else counts[rows])
    return grid(CORNERS["to"], funds, funds, moves)
