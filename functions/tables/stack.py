"""Puts one table under another, in a way that every host can calculate."""

from typing import Any

import pandas as pd

from quantsheet.functions.core import InputError, worksheet_function
from quantsheet.functions.core.arguments import Cells
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.labels import label_key, listed, require_unique


@worksheet_function("TABLE_STACK")
def table_stack(data: Cells, more: Cells) -> pd.DataFrame:
    """A table with the rows of another below its own. The columns after the first are matched by heading.

    Args:
        data: A table with its header.
        more: A table with the same headings, in any order.

    Example:
        =TABLE_STACK({"Fund","Fee","Return"; "A",1,5}, {"Fund","Return","Fee"; "B",6,2})
        Fund | Fee | Return
        A | 1 | 5
        B | 2 | 6
    """
    data, more = _filled(data), _filled(more)
    for name, rows in (("data", data), ("more", more)):
        require_size(len(rows), 1, name)
        require_unique(rows[0][1:], name, "heading")
    wanted, found = ([label_key(heading) for heading in rows[0][1:]] for rows in (data, more))
    if set(wanted) != set(found):
        raise InputError(f"more: found the headings {listed(more[0])}; those of data, {listed(data[0])}, are needed.")
    places = [0, *(found.index(heading) + 1 for heading in wanted)]
    below = [[row[place] for place in places] for row in more[1:]]
    return pd.DataFrame(data[1:] + below, columns=pd.Index(data[0], dtype=object), dtype=object)


def _filled(cells: list[list[Any]]) -> list[list[Any]]:
    """Without the rows and columns that are wholly blank."""
    rows = [row for row in cells if any(cell not in (None, "") for cell in row)]
    columns = [column for column in zip(*rows, strict=True) if any(cell not in (None, "") for cell in column)]
    return [list(row) for row in zip(*columns, strict=True)]
