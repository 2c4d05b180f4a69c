"""Reads a range once, however many formulas refer to it and however often they are calculated."""

from typing import Any

from quantsheet.addin.cells.cache import BoundedCache, content_key
from quantsheet.functions.core import limits
from quantsheet.functions.core.cells import Grid
from quantsheet.functions.core.notes import collect_notes, pass_on
from quantsheet.functions.periods.serials import counts_from_1904
from quantsheet.functions.reading.clean import read_clean
from quantsheet.functions.reading.tables import Tabular, read_mixed

_MOST_CELLS = 20_000  # a larger range is usually read as quickly as it is recognised
_BYTES_A_CELL, _BYTES_A_TABLE = 32, 5_000

_kept: BoundedCache[tuple[dict[str, Any], list[str]]] = BoundedCache(most_bytes=limits.KEPT_RANGE_BYTES)


def kept_tables(selections: dict[str, tuple[Grid, Tabular]]) -> dict[str, Any]:
    """What `read_tables` gives, with its notes."""
    return read_clean(selections) or _recalled(selections)


def forget_tables() -> None:
    _kept.clear()


def _recalled(selections: dict[str, tuple[Grid, Tabular]]) -> dict[str, Any]:
    cells = sum(len(grid) * len(grid[0]) for grid, _ in selections.values())
    if cells > _MOST_CELLS:
        return read_mixed(selections)
    key = content_key(selections, counts_from_1904.get())
    kept = _kept.get(key)
    if kept is None:
        with collect_notes() as notes:
            kept = read_mixed(selections), notes
        _kept.put(key, kept, _BYTES_A_CELL * cells + _BYTES_A_TABLE)
    tables, notes = kept
    pass_on(notes, stacklevel=1)
    return {name: table.copy(deep=False) for name, table in tables.items()}  # pandas copies on writing
