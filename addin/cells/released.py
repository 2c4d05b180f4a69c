"""Calls that workbooks of format 1 make with no room beside them for the columns that the result has since gained."""

from collections.abc import Sequence
from typing import Any

from quantsheet.functions.core.cells import as_grid, is_empty


def released_width(name: str, args: Sequence[Any]) -> int | None:
    """The columns to keep if this is such a call: that of the lifetimes in firm-duration-cohorts."""
    if name != "KAPLAN_MEIER" or len(args) < 4 or not all(map(is_empty, args[4:])):
        return None
    groups, counts = args[2:4]
    ends_at_counts = isinstance(counts, list) or (isinstance(counts, str) and not counts)
    return 8 if ends_at_counts and not is_empty(groups) and as_grid(groups)[0][0] == "Group" else None
