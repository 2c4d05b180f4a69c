"""Picks, looks up and sorts parts of a table, in ways that every host can calculate."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Annotated, Any

import pandas as pd

from quantsheet.functions.core import InputError, limits, view, worksheet_function
from quantsheet.functions.core.arguments import DIRECTION, AnyTable, Cells, Label, PositiveCount
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.core.kinds import ListOf, Name, Number
from quantsheet.functions.core.labels import (
    find_column,
    has_labels,
    is_total,
    label_key,
    label_text,
    listed,
    pick_columns,
    require_unique,
    without_note,
)
from quantsheet.functions.core.notes import read_notes_cell
from quantsheet.functions.core.ranges import RawCells


@worksheet_function("TABLE_COLUMNS")
def table_columns(data: AnyTable, columns: Label | list[Label]) -> pd.DataFrame:
    """Some columns of a table, in the order given, after its label column if it has one.

    Text and blanks pass through.

    Args:
        data: Any table.
        columns: Their headings, or their numbers with the label column not counted.

    Example:
        =TABLE_COLUMNS({"Fund","Fee","Return","Risk"; "A",1,5,9; "B",2,6,8}, "Risk, Fee")
        Fund | Risk | Fee
        A | 9 | 1
        B | 8 | 2
    """
    wanted = [each for each in entries(columns, data.columns.tolist()) if not _heads_labels(data, each)]
    return pick_columns(data, wanted, "columns")


@worksheet_function("TABLE_ROWS")
def table_rows(data: AnyTable, column: Label, values: Label | list[Label]) -> pd.DataFrame:
    """The header of a table, and the rows in which a column holds one of some values.

    Keywords: filter.

    Args:
        data: Any table.
        column: Its heading, or its number with the label column not counted.
        values: The value to look for, or a list of them; letter case does not matter.

    Example:
        =TABLE_ROWS({"Fund","Year","Return"; "A",2023,5; "A",2024,6; "B",2024,7}, "Year", 2024)
        Fund | Year | Return
        A | 2024 | 6
        B | 2024 | 7
    """
    place = None if _heads_labels(data, column) else find_column(data.columns, column, "column")
    cells = (data.index if place is None else data.iloc[:, place]).tolist()
    keys = {cell: label_key(cell) for cell in dict.fromkeys(cells) if cell is not None}
    wanted = entries(values, keys)
    wanted_keys = set(map(label_key, wanted))
    chosen = [row for row, cell in enumerate(cells) if keys.get(cell) in wanted_keys]
    if not chosen:
        raise InputError(f"values: no row has {listed(wanted)} in column {label_text(column)}; it has {listed(keys)}.")
    return data.take(chosen) if has_labels(data) else data.take(chosen).reset_index(drop=True)


@worksheet_function("TABLE_VALUES")
def table_values(data: Cells, column: Label | None = None, rows: Cells | None = None) -> list[list[Any]]:
    """Bare values from a table, without header, labels or total: a column, one cell, or a lookup for many labels.

    The table's first row must be its header. A label that the table lacks gives #N/A.

    Keywords: lookup.

    Args:
        data: A table with its header.
        column: Its heading, or its number counted from the table's left edge. All but the first if omitted.
        rows: Labels to look up in the first column. Every row but a total if omitted.

    Example:
        =TABLE_VALUES({"Fund","Fee","Return"; "A",1,5; "B",2,6}, "Return", {"B"; "A"; "B"})
        6
        5
        6
    """
    header, body = _header_and_body(data)
    places = range(1, len(header)) if column is None else [find_column(header, column, "column")]
    if not places:
        raise InputError("column: the table has only its first column; name that one.")
    if rows is None:
        return [[row[place] for place in places] for row in body if not is_total(row[0])] or [[None]]
    by_label = {label_key(row[0]): row for row in body}
    if len(by_label) < len(body):
        require_unique((row[0] for row in body if row[0] not in (None, "")), "data")

    def looked_up(label: Any, place: int) -> Any:
        if label in (None, "") or isinstance(label, ErrorValue):
            return label
        row = by_label.get(label_key(label))
        return ErrorValue("#N/A", f"rows: {label_text(label)} is not in the table.") if row is None else row[place]

    return [[looked_up(label, place) for label in labels for place in places] for labels in rows]


@worksheet_function("TABLE_SORT")
def table_sort(
    data: Cells, column: Label, directions: Annotated[str, DIRECTION] = "max", ends: PositiveCount | None = None
) -> pd.DataFrame:
    """A table with its rows sorted by one column.

    Ties keep their order. Text follows numbers; blanks, errors and a total row come last.

    Args:
        data: A table with its header.
        column: Its heading, or its number counted from the table's left edge.
        directions: max puts the largest first, min the smallest.
        ends: Keep only this many rows of numbers at the top and as many at the bottom, as for a chart.

    Example:
        =TABLE_SORT({"Fund","Return"; "A",5; "B",7; "C",6}, "Return")
        Fund | Return
        B | 7
        C | 6
        A | 5
    """
    header, body = _header_and_body(data)
    place = find_column(header, column, "column")
    rows = [row for row in body if not is_total(row[0])]
    numbers = [row for row in rows if isinstance(row[place], int | float)]
    texts = [row for row in rows if isinstance(row[place], str) and row[place]]
    numbers.sort(key=lambda row: row[place], reverse=directions == "max")
    texts.sort(key=lambda row: row[place].casefold(), reverse=directions == "max")
    if ends is not None:
        kept = numbers[:ends] + numbers[max(ends, len(numbers) - ends) :]
        return pd.DataFrame(kept, columns=pd.Index(header, dtype=object), dtype=object)
    placed = set(map(id, numbers + texts))
    rest = sorted((row for row in body if id(row) not in placed), key=lambda row: is_total(row[0]))
    return pd.DataFrame(numbers + texts + rest, columns=pd.Index(header, dtype=object), dtype=object)


@dataclass(frozen=True)
class TableSize:
    cells: list[list[Any]]

    @view
    def rows(self) -> int:
        """The number of the last row that holds anything."""
        return len(self.cells)

    @view
    def columns(self) -> int:
        """The number of the last column that holds anything."""
        return max(map(len, self.cells), default=0)

    @view
    def both(self) -> list[list[Any]]:
        """Both numbers, side by side."""
        return [[self.rows(), self.columns()]]


@worksheet_function("TABLE_SIZE")
def table_size(data: Cells) -> TableSize:
    """How far a range is filled, counted from its top-left cell, whatever blanks lie between.

    Templates size their inputs with it, since COUNTA would lose a row for every blank.

    Args:
        data: Any range; it may reach the edges of the sheet.

    Example:
        =TABLE_SIZE({"","Paid"; 2023,5; "",6; "",""})
        3
    """
    return TableSize(data)


@worksheet_function("TABLE_FIT")
def table_fit(
    data: Annotated[list[list[Any]], RawCells(untouched=True)],
    rows: Annotated[int, Number(least=1, whole=True)],
    columns: PositiveCount = 1,
) -> list[list[Any]]:
    """A result padded with spaces to the size of an array formula's range, or an error if it does not fit.

    A host that cannot spill, such as Calc, would silently show only a part of a larger result.

    Args:
        data: A formula that gives a table.
        rows: The rows of the range.
        columns: Its columns.

    Example:
        =TABLE_FIT({"Fund","Fee"; "A",1}, 2, 2)
        Fund | Fee
        A | 1
    """
    limits.check_result_size(rows, columns)
    height, width = len(data), max(map(len, data), default=0)
    if height > rows or width > columns:
        failed = height == 1 and isinstance(data[0][0], ErrorValue)
        reason = f"data: found {height:,} x {width:,} cells; the range has {rows:,} x {columns:,}."
        errors = [ErrorValue("#REF!", reason)] * (2 if read_notes_cell(data[0][0]) else 1)  # a column of notes too
        data = data if failed else [[*errors, reason]]
    padded = [[*row, *[" "] * columns][:columns] for row in data]
    return padded + [[" "] * columns] * (rows - len(padded))


def entries(given: Any, known: Iterable[Any]) -> list[Any]:
    """A list as it is; one text whole if it is known, since a label may contain a comma, and else split."""
    if label_key(given) in map(label_key, known):
        return [given]
    return list(ListOf(Name()).accept(given, "columns"))


def _heads_labels(data: pd.DataFrame, wanted: Any) -> bool:
    heading = data.index.name
    return heading is not None and label_key(wanted) in (label_key(heading), label_key(without_note(str(heading))))


def _header_and_body(data: list[list[Any]]) -> tuple[list[Any], list[list[Any]]]:
    if not data:
        raise InputError("data is empty; a table with its header is needed.")
    header, *body = data
    if isinstance(header[0], ErrorValue):
        raise InputError(f"data, row 1: found {header[0]}; a header is needed.")
    labelled_numbers = all(isinstance(cell, int | float) for cell in header[1:])
    if isinstance(header[0], int | float) and labelled_numbers:
        raise InputError("data, row 1: found only numbers; the first row must be the header.")
    return header, body
