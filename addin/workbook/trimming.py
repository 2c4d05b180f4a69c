"""Cuts whole columns and other large ranges down to the used part of their sheets, where that changes no result.

`SUMPRODUCT((A:A=1)*B:Y)` gains nothing from a million blank rows, but `SUMPRODUCT(--(A:A=""))` counts them. So such a
call is made twice, with few blank rows and with many, and on the full ranges only if the two answers differ.
"""

from collections.abc import Callable, Iterable

from quantsheet.addin.workbook.addresses import Area
from quantsheet.addin.workbook.references import Cells
from quantsheet.addin.workbook.rendering import Large, Piece, is_tall, is_wide
from quantsheet.addin.workbook.syntax import UnsupportedError
from quantsheet.functions.core import limits

Cuts = dict[Cells, Area]


def trial_cuts(pieces: Iterable[Piece], used_part: Callable[[Cells], Area]) -> list[Cuts]:
    """Two ways to cut the large ranges among the pieces; none if that would spare little."""
    used = {piece.cells: used_part(piece.cells) for piece in pieces if isinstance(piece, Large)}
    # Enough blanks to outnumber the data, so that they would move a median too.
    trials = [_cuts(used, lambda needed: needed + 1), _cuts(used, lambda needed: 2 * needed + 8)]
    work = sum(area.size for cuts in trials for area in cuts.values())
    return trials if work < sum(cells.area.size for cells in used) else []


def require_workable(pieces: Iterable[Piece], cuts: Cuts) -> None:
    """Refuse arrays so large that the engine would answer #NUM!, as if that were the result."""
    areas = [cuts.get(piece.cells, piece.cells.area) for piece in pieces if isinstance(piece, Large) and piece.operand]
    size = max((area.height for area in areas), default=0) * max((area.width for area in areas), default=0)
    if size > limits.ARGUMENT_CELLS:
        raise UnsupportedError(f"it works through {size:,} cells, and the limit is {limits.ARGUMENT_CELLS:,}")


def _cuts(used: dict[Cells, Area], with_blanks: Callable[[int], int]) -> Cuts:
    """Every tall range loses as many rows as the others, and every wide one as many columns, so they still pair up."""
    rows = [cells.area.height - with_blanks(part.height) for cells, part in used.items() if is_tall(cells.area)]
    columns = [cells.area.width - with_blanks(part.width) for cells, part in used.items() if is_wide(cells.area)]
    spare_rows, spare_columns = max(0, min(rows, default=0)), max(0, min(columns, default=0))
    return {
        cells: cells.area._replace(
            bottom=cells.area.bottom - spare_rows * is_tall(cells.area),
            right=cells.area.right - spare_columns * is_wide(cells.area),
        )
        for cells in used
    }
