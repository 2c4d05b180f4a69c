"""Trims ranges that are matched row by row together, so that a blank at the edge of one never shifts it."""

import numpy as np

from quantsheet.functions.core import InputError, counted
from quantsheet.functions.reading.block import Block
from quantsheet.functions.reading.headers import first_cell_recurs, settle_header


def settle_headers_together(blocks: list[Block]) -> None:
    """Decide the headers of text columns from the ranges beside them."""
    undecided = [block for block in blocks if block.undecided]
    guide = next((block for block in blocks if not block.undecided), None)
    for block in undecided if guide else ():
        assert guide is not None
        beside_header = block.height == guide.height and block.rows[0] == guide.header_row
        if not first_cell_recurs(block) and (beside_header or len(block) == len(guide) + 1):
            block.take_header()
        elif len(block) == len(guide):
            block.undecided = False
    if undecided := [block for block in undecided if block.undecided]:
        settle_header(undecided)


def matched_by_position(blocks: list[Block]) -> list[Block]:
    lead, *others = blocks
    return [lead, *(block for block in others if block.labels is None or lead.labels is None)]


def trim_together(blocks: list[Block]) -> None:
    """Give every block the same rows, from the first to the last that any of them fills."""
    if len(blocks) < 2:
        return
    starts = _starts(blocks)
    totals = {row - start for block, start in zip(blocks, starts, strict=True) for row in block.totals}
    offsets = [block.rows - start for block, start in zip(blocks, starts, strict=True)]
    offsets = [own[~np.isin(own, list(totals))] for own in offsets] if totals else offsets
    if len({block.height - start for block, start in zip(blocks, starts, strict=True)}) > 1:
        # Selections of different sizes say nothing about blanks at their ends: the filled parts must agree.
        for place, block in enumerate(blocks):
            if not block.header_row and not totals:
                starts[place] += int(offsets[place][0])
                offsets[place] = offsets[place] - offsets[place][0]
        _require_equal_lengths(blocks, [int(own[-1]) + 1 if len(own) else 0 for own in offsets])
    filled = [own for own in offsets if len(own)]
    shared = np.arange(min(own[0] for own in filled), max(own[-1] for own in filled) + 1) if filled else offsets[0]
    shared = shared[~np.isin(shared, list(totals))] if totals else shared
    for block, start in zip(blocks, starts, strict=True):
        block.spread_over(shared + start)


def drop_blank_rows(blocks: list[Block]) -> None:
    """Drop the rows that are blank in every block."""
    blank = np.logical_and.reduce([block.blank_rows() for block in blocks])
    for block in blocks if blank.any() else ():
        block.keep(~blank)


def _starts(blocks: list[Block]) -> list[int]:
    """Per block, the row of the selection at which its data would begin if none were blank."""
    below_headers = max(block.header_row for block in blocks) + 1
    side_by_side = len({block.height for block in blocks}) == 1
    return [
        below_headers
        if side_by_side and not block.header_row and block.rows[0] >= below_headers
        else block.header_row + 1
        for block in blocks
    ]


def _require_equal_lengths(blocks: list[Block], lengths: list[int]) -> None:
    for block, length in zip(blocks[1:], lengths[1:], strict=True):
        if length != lengths[0]:
            raise InputError(
                f"{block.name} has {counted(length, 'row')} and {blocks[0].name} has {lengths[0]:,}; "
                "select equally many, or include the labels of both."
            )
