"""The filled part of a selection, held by columns, remembering where each cell stood."""

import contextlib
from dataclasses import dataclass, field
from itertools import compress, islice, zip_longest
from types import NoneType

import numpy as np

from quantsheet.functions.core import InputError, limits, note
from quantsheet.functions.core.cells import Cell, Grid, HeadedGrid, is_blank, is_blank_row
from quantsheet.functions.core.labels import label_text

_NEVER_BLANK = {float, int, bool}
_HEAD = 12  # cells; titles and headings lie within them


@dataclass(eq=False)
class Column:
    """Blanks are None. `place` counts from 1 in the selection; `types` lets clean columns skip the careful paths."""

    cells: list[Cell]
    place: int
    heading: Cell = None
    types: set[type] = field(default_factory=set)
    _tail_types: set[type] | None = None  # of the cells below the head, which a header spares a second pass

    def __post_init__(self) -> None:
        tail = set(map(type, islice(self.cells, _HEAD, None)))
        if str in tail:
            blanks = {cell for cell in set(self.cells) if cell is not None and is_blank(cell)}
            if blanks:
                self.cells = [None if cell in blanks else cell for cell in self.cells]
                tail = set(map(type, islice(self.cells, _HEAD, None)))
        head = [None if isinstance(cell, str) and is_blank(cell) else cell for cell in self.cells[:_HEAD]]
        if head != self.cells[:_HEAD]:
            self.cells = head + self.cells[_HEAD:]
        self.types, self._tail_types = tail.union(map(type, head)), tail

    def refresh(self) -> None:
        self.types, self._tail_types = set(map(type, self.cells)), None

    def drop_first(self, count: int) -> None:
        del self.cells[:count]
        if self._tail_types is None or count > _HEAD:
            self.refresh()
        else:
            self.types = self._tail_types.union(map(type, self.cells[:_HEAD]))

    def texts(self) -> set[str]:
        """The distinct texts."""
        if str not in self.types:
            return set()
        only_head = self._tail_types is not None and str not in self._tail_types
        return {cell for cell in set(self.cells[:_HEAD] if only_head else self.cells) if isinstance(cell, str)}

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell is not None] if NoneType in self.types else self.cells

    @property
    def is_empty(self) -> bool:
        return self.heading is None and self.types <= {NoneType}


@dataclass
class Block:
    """A selection on its way to becoming an argument.

    Attributes:
        rows: per row of the block, its number in the selection.
        height: the number of rows selected, blank ones included.
        across: the selection was a row and has been turned into a column.
        header_row: the number of the row that gave the headings, or 0.
        labels: the column that names the rows, once split from the others.
        totals: the numbers of the rows that were dropped as totals.
        undecided: the first row is text over text, so it may be a header or data.
        headed: the first row is known to be the header.
    """

    name: str
    columns: list[Column]
    rows: np.ndarray
    height: int
    across: bool = False
    header_row: int = 0
    labels: Column | None = None
    totals: list[int] = field(default_factory=list)
    undecided: bool = False
    headed: bool = False

    @classmethod
    def of(cls, name: str, grid: Grid, across: bool = False) -> "Block":
        end = len(grid)
        while end and is_blank_row(grid[end - 1]):
            end -= 1
        rows = grid[:end]
        width = max(map(len, rows), default=0)
        if end * width > limits.ARGUMENT_CELLS:
            raise InputError(f"{name}: found {end:,} x {width:,} cells; the limit is {limits.ARGUMENT_CELLS:,}.")
        columns = [Column(cells, place) for place, cells in enumerate(_columns(rows, width), 1)]
        block = cls(name, columns, np.arange(1, end + 1), len(grid), across, headed=isinstance(grid, HeadedGrid))
        block.trim()
        return block

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def every_column(self) -> list[Column]:
        return self.columns if self.labels is None else [self.labels, *self.columns]

    def row(self, index: int) -> list[Cell]:
        return [column.cells[index] for column in self.columns]

    def blank_rows(self) -> np.ndarray:
        blank = np.ones(len(self), dtype=bool)
        for column in self.every_column:
            if NoneType not in column.types:
                return np.zeros(len(self), dtype=bool)
            blank &= np.array([cell is None for cell in column.cells], dtype=bool)
        return blank

    def trim(self) -> None:
        """Drop the blank rows and columns at the edges."""
        while self.columns and self.columns[-1].is_empty:
            self.columns.pop()
        while self.columns and self.columns[0].is_empty:
            self.columns.pop(0)
        blank = self.blank_rows()
        if len(blank) and (blank[0] or blank[-1]):
            filled = np.flatnonzero(~blank)
            self.keep(slice(filled[0], filled[-1] + 1) if len(filled) else slice(0))

    def keep(self, rows: slice | np.ndarray) -> None:
        """Keep a slice of the rows, or those that a mask marks."""
        self.rows = self.rows[rows]
        for column in self.every_column:
            if isinstance(rows, slice) and rows.stop is None:
                column.drop_first(rows.start)
                continue
            column.cells = column.cells[rows] if isinstance(rows, slice) else list(compress(column.cells, rows))
            if not column.types <= _NEVER_BLANK:
                column.refresh()

    def spread_over(self, rows: np.ndarray) -> None:
        """Hold exactly these rows of the selection, blank where nothing was filled in."""
        if np.array_equal(rows, self.rows):
            return
        for column in self.every_column:
            by_row = dict(zip(self.rows.tolist(), column.cells, strict=True))
            column.cells = [by_row.get(row) for row in rows.tolist()]
            column.refresh()
        self.rows = rows

    def take_header(self) -> None:
        self.header_row = int(self.rows[0])
        self.undecided = False
        for column in self.every_column:
            column.heading = column.cells[0]
        self.keep(slice(1, None))
        self.trim()

    def take_labels(self) -> None:
        self.labels = self.columns.pop(0)

    def drop_column(self, column: Column) -> None:
        note(f"column {column.place if column.heading is None else label_text(column.heading).strip()} left out")
        self.columns.remove(column)

    def where(self, column: Column, index: int) -> str:
        """A cell's place for a message, counted within the selection."""
        row = int(self.rows[index])
        if self.across:
            return f"{self.name}, column {row}"
        if len(self.every_column) == 1:
            return f"{self.name}, row {row}"
        heading = f" ({column.heading})" if isinstance(column.heading, str) else ""
        return f"{self.name}, row {row}, column {column.place}{heading}"


def turned(grid: Grid) -> Grid:
    return _columns(grid, max(map(len, grid), default=0))


def _columns(rows: Grid, width: int) -> Grid:
    # zip makes an iterator per row, which is slow for long ranges; so it serves only wide or ragged ones.
    if width <= len(rows):
        with contextlib.suppress(IndexError):
            return [[row[place] for row in rows] for place in range(width)]
    return [list(cells) for cells in zip_longest(*rows)]
