"""Finds the formulas that read some cells, directly or through other formulas."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import Generic, TypeVar

import numpy as np

from quantsheet.addin.workbook.addresses import Area
from quantsheet.addin.workbook.model import Sheet
from quantsheet.addin.workbook.references import Cells

Reader = TypeVar("Reader")


def direct_readers(reads: Mapping[Reader, list[Cells]], cells: Iterable[Cells]) -> set[Reader]:
    index = _Index(reads)
    return {reader for each in cells for reader in index.take(each)}


def all_readers(
    reads: Mapping[Reader, list[Cells]], cells: Iterable[Cells], fills: Callable[[Reader], Iterable[Cells]]
) -> set[Reader]:
    """`fills` gives the cells that hold a reader's own result."""
    index, waiting = _Index(reads), list(cells)
    found: set[Reader] = set()
    while waiting:
        for reader in index.take(waiting.pop()):
            if reader not in found:
                found.add(reader)
                waiting += fills(reader)
    return found


class _Index(Generic[Reader]):
    """The readers of each range. A range is handed out once, so a search is over when nothing new is met."""

    def __init__(self, reads: Mapping[Reader, list[Cells]]) -> None:
        self._readers: dict[Sheet, dict[Area, list[Reader]]] = defaultdict(lambda: defaultdict(list))
        for reader, ranges in reads.items():
            for sheet, area in ranges:
                self._readers[sheet][area].append(reader)
        self._edges: dict[tuple[Sheet, bool], np.ndarray] = {}

    def take(self, cells: Cells) -> list[Reader]:
        sheet, area = cells
        met = self._meeting(sheet, area, single=False)
        met += [area] if area.size == 1 else self._meeting(sheet, area, single=True)
        return [reader for each in met for reader in self._readers[sheet].pop(each, ())]

    def _meeting(self, sheet: Sheet, area: Area, single: bool) -> list[Area]:
        if (sheet, single) not in self._edges:
            areas = [each for each in self._readers[sheet] if (each.size == 1) == single]
            self._edges[sheet, single] = np.array(areas, dtype=np.int32).reshape(-1, 4).T.copy()
        top, left, bottom, right = edges = self._edges[sheet, single]
        meets = np.flatnonzero(
            (top <= area.bottom) & (bottom >= area.top) & (left <= area.right) & (right >= area.left)
        )
        met = [Area(*each) for each in edges[:, meets].T.tolist()]
        bottom[meets] = 0
        return met
