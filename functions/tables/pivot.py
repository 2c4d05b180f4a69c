"""Lays a long table out as a grid."""

import math
from typing import Any, Literal

import pandas as pd

from quantsheet.functions.core import InputError, worksheet_function
from quantsheet.functions.core.arguments import Cells, Label
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.core.labels import find_column, label_key, label_text, listed, without_note
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.reading.selection import number_in

Statistic = Literal["sum", "mean", "count"]


@worksheet_function("TABLE_PIVOT")
def table_pivot(
    data: Cells, rows: Label, columns: Label, values: Label, statistic: Statistic | None = None
) -> pd.DataFrame:
    """A long table as a grid, with the labels of one column down its side and those of another across its top.

    Without a `statistic` a pair of labels may occur once. One that is absent gives a blank. Text labels keep their
    order of first appearance, and numbers ascend. Columns are given by heading, or by number from the table's left
    edge.

    Keywords: pivot table, long to wide, reshape.

    Args:
        data: A table with its header.
        rows: The column whose labels name the rows.
        columns: The column whose labels name the columns.
        values: The column that fills the grid.
        statistic: The sum, mean or count of the values of a pair that repeats; blank values are skipped.

    Example:
        =TABLE_PIVOT({"Fund","Year","Return"; "A",2024,6; "A",2023,5; "B",2024,7}, "Fund", "Year", "Return")
        Fund | 2023 | 2024
        A | 5 | 6
        B | | 7
    """
    require_size(len(data), 2, "data")
    header, *body = data
    named = {"rows": rows, "columns": columns, "values": values}
    places = [find_column(header, wanted, name) for name, wanted in named.items()]
    records = [(number, [row[place] for place in places]) for number, row in enumerate(body, 2)]
    cells: dict[tuple[str, str], list[Any]] = {}
    sides, tops = [], []
    for number, (side, top, value) in records:
        if all(cell in (None, "") for cell in (side, top, value)):
            continue
        if any(label in (None, "") or isinstance(label, ErrorValue) for label in (side, top)):
            raise InputError(f"data, row {number}: a label is blank or an error; both labels are needed.")
        if (key := (label_key(side), label_key(top))) in cells and statistic is None:
            raise InputError(
                f"data, row {number}: {listed([side, top])} is repeated; each pair must occur once, "
                "unless a statistic is given."
            )
        cells.setdefault(key, []).append(_as_number(value, number) if statistic in ("sum", "mean") else value)
        sides.append(side)
        tops.append(top)
    down, across = _distinct(sides), _distinct(tops)
    check_result_size(len(down), len(across))
    labels = pd.Index(list(down.values()), name=without_note(label_text(header[places[0]] or "")), dtype=object)
    entries = {key: _summarised(found, statistic) for key, found in cells.items()}
    grid = [[entries.get((side, top)) for top in across] for side in down]
    return pd.DataFrame(grid, labels, list(across.values()), dtype=object)


def _as_number(value: Any, row: int) -> Any:
    if value in (None, "") or isinstance(value, ErrorValue):
        return value
    if (number := number_in(value)) is None:
        raise InputError(f'data, row {row}: found "{label_text(value)[:60]}"; a number is needed.')
    return number


def _summarised(values: list[Any], statistic: Statistic | None) -> Any:
    if statistic is None:
        return values[0]
    given = [value for value in values if value not in (None, "") and value == value]
    if errors := [value for value in given if isinstance(value, ErrorValue)]:
        return errors[0]
    if statistic == "count":
        return len(given)
    return math.fsum(given) / (len(given) if statistic == "mean" else 1) if given else None


def _distinct(labels: list[Any]) -> dict[str, Any]:
    """Each label as it was first spelt, by its key."""
    found: dict[str, Any] = {}
    for label in sorted(labels) if all(isinstance(label, int | float) for label in labels) else labels:
        found.setdefault(label_key(label), label)
    return found
