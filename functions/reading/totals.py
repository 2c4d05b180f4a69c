"""Finds the rows and columns that sum up the others: totals, subtotals, margins and summaries under dates."""

from collections.abc import Collection
from types import NoneType

import numpy as np
import pandas as pd

from quantsheet.functions.core import note, warn
from quantsheet.functions.core.cells import Cell
from quantsheet.functions.core.kinds import Kind
from quantsheet.functions.core.labels import TOTAL_WORDS, is_total, label_key, label_text, listed
from quantsheet.functions.core.ranges import TableOf
from quantsheet.functions.reading.block import Block, Column
from quantsheet.functions.reading.evidence import heading_words, is_period, may_be_time, number_in, sample_of, word_set

_SUBTOTAL_ENDINGS = word_set("total subtotal sum suma razem ogółem ergebnis summe result wynik")
_MEAN_WORDS = word_set("average avg mean średnia średnio mittelwert")
_SUMMARY_WORDS = (
    _MEAN_WORDS
    | _SUBTOTAL_ENDINGS
    | word_set(
        "all ytd qtd mtd itd ltm ttm inception cumulative annualised annualized cagr median mediana min minimum max "
        "maximum std stdev sd deviation odchylenie variance volatility sharpe count 1y 3y 5y 10y"
    )
)
_MARGIN = "all"  # as pandas labels its margins
_HINTS = (*_SUBTOTAL_ENDINGS, *_MEAN_WORDS, *TOTAL_WORDS, _MARGIN)
_LEAST_PARTS = 3  # with fewer, a row that has no telling label adds up by chance too often


def drop_totals(block: Block, every_total_column: bool = False) -> None:
    """Drop what is labelled just Total, and what has a label that hints at a total and also adds up the rest."""
    if len(block.columns) < 2:
        return
    first, last = block.columns[0], block.columns[-1]
    # Margins on both sides may be means or counts, which add up to nothing.
    has_margins = label_key(first.cells[-1]) == label_key(last.heading) == _MARGIN != label_key(first.cells[0])
    if str in first.types:
        summaries = _summaries_beside_periods(first.cells) + [len(block) - 1] * has_margins
        drop_rows(block, first, sorted({*summaries, *_total_rows(block, summaries)}))
    if NoneType in first.types and len(block.columns) > 2:  # a total has no id, but stands among the names
        names = block.columns[1]
        if totals := {text for text in names.texts() if is_total(text)}:
            rows = [row for row, cell in enumerate(names.cells) if cell in totals and first.cells[row] is None]
            drop_rows(block, names, rows)
    for column in [column for column in block.columns[1:] if hints_at_total(column.heading)]:
        is_margin = (has_margins and column is last) or _is_grand_total(column.heading)
        if is_margin or (every_total_column and is_total(column.heading)) or _column_adds_up(block, column):
            block.drop_column(column)


def drop_total_periods(block: Block) -> None:
    """Drop the rows of a long table that have Total for their period."""
    periods = block.columns[1]
    if totals := {text for text in periods.texts() if is_total(text)}:
        drop_rows(block, periods, [row for row, cell in enumerate(periods.cells) if cell in totals])


def drop_rows(block: Block, labels: Column, rows: list[int]) -> None:
    """Leave rows out as totals are left out: in the ranges that are paired with the block too."""
    if not rows:
        return
    names = list(dict.fromkeys(label_text(labels.cells[row]).strip() for row in rows))
    note(f"{'row' if len(names) == 1 else 'rows'} {listed(names, 3)} left out")
    block.totals = block.totals + block.rows[rows].tolist()
    block.keep(~np.isin(np.arange(len(block)), rows))
    block.trim()


def warn_of_summed_row(data: pd.Series | pd.DataFrame, kind: Kind) -> None:
    """For a range as it was read. Among parts of a whole, a row that equals the others is a half."""
    measures = data if data.ndim == 1 else data.select_dtypes(float)
    if measures.size and not (isinstance(kind, TableOf) and kind.parts):
        warn_of_sum(data.index, measures.to_numpy().reshape(len(data), -1))


def warn_of_sum(labels: pd.Index, values: np.ndarray) -> bool:
    """Warn of a first or last row that adds up the others under an ordinary name, and tell whether there is one."""
    found, totals = False, np.nansum(values, axis=0)
    for row, others in ((0, values[1:]), (-1, values[:-1])):
        if len(others) < _LEAST_PARTS or is_period(labels[row]):
            continue
        near = np.flatnonzero(np.abs(totals - 2 * values[row]) <= 0.02 * values[row])
        near = near[np.count_nonzero(others[:, near] > 0, axis=0) >= _LEAST_PARTS]
        summed = sum(_adds_up(values[row, [column]], others[:, [column]].T, exact=len(near) < 2) for column in near)
        if summed > 2 or 2 * summed >= values.shape[1]:
            name = "without a label" if pd.isna(labels[row]) else label_text(labels[row])
            warn(f"row {name} is the sum of the others but counts as data")
            found = True
    return found


def _summaries_beside_periods(labels: list[Cell]) -> list[int]:
    """Rows such as YTD or Average among dated ones."""
    sample = [cell for cell in sample_of(labels) if not _is_summary(cell)]
    if len(sample) < 2 or not any(map(may_be_time, sample[:3])) or 2 * sum(map(may_be_time, sample)) <= len(sample):
        return []
    words = {cell for cell in set(labels) if _is_summary(cell)}
    return [row for row, cell in enumerate(labels) if cell in words] if words else []


def _is_summary(cell: Cell) -> bool:
    return isinstance(cell, str) and _has_letters(cell) and not _SUMMARY_WORDS.isdisjoint(heading_words(cell))


def _has_letters(text: str) -> bool:
    return text.lower() != text.upper()


def _total_rows(block: Block, summaries: list[int]) -> list[int]:
    labels = block.columns[0].cells
    hints = hinting_at_totals(block.columns[0].texts())
    if not hints:
        return []
    suspects = [row for row, cell in enumerate(labels) if cell in hints]
    values = np.array([_numbers(column.cells) for column in block.columns[1:]])
    plain = np.ones(len(block), dtype=bool)
    plain[summaries] = False
    totals, start = [], 0
    for row in suspects:
        if is_total(labels[row]) or _is_subtotal(labels, values, start, row, len(suspects) > 1):
            totals.append(row)
            start = row + 1
    plain[totals] = False
    for row in (row for row in suspects if plain[row]):
        others = plain & (np.arange(len(block)) != row)
        unsuspected = others & ~np.isin(np.arange(len(block)), suspects)
        if any(_sums_up(labels[row], values[:, row], values[:, rest]) for rest in (unsuspected, others)):
            totals.append(row)
    plain[totals] = False
    if totals and _adds_up(2 * values[:, max(totals)], values[:, plain]):
        totals += _group_heads(values, np.flatnonzero(plain))
    return totals


def _is_subtotal(labels: list[Cell], values: np.ndarray, start: int, row: int, is_one_of_many: bool) -> bool:
    """Whether "South Total" closes the rows from `start`: it adds them up, or the first of them is labelled South."""
    *group, ending = heading_words(labels[row])
    if not group or ending not in _SUBTOTAL_ENDINGS or row == start:
        return False
    if heading_words(label_text(labels[start])) == group:
        return True
    return _adds_up(values[:, row], values[:, start:row], least=1 if is_one_of_many else 2, exact=True)


def _sums_up(label: Cell, totals: np.ndarray, parts: np.ndarray) -> bool:
    if _MEAN_WORDS.isdisjoint(heading_words(label)):
        return _adds_up(totals, parts)
    return _adds_up(totals * np.isfinite(parts).sum(axis=1), parts)


def _group_heads(values: np.ndarray, rows: np.ndarray) -> list[int]:
    """A compact pivot table puts each group's subtotal above its members, under the group's bare name."""
    amounts = np.nan_to_num(values[:, rows])
    running = amounts.cumsum(axis=1)
    heads, head = [], 0
    while head < len(rows):
        closing = np.isclose(running[:, head + 1 :], (running + amounts)[:, [head]], rtol=1e-9).all(axis=0)
        if not closing.any():
            return []
        heads.append(int(rows[head]))
        head += int(np.flatnonzero(closing)[-1]) + 2
    return heads


def hinting_at_totals(texts: Collection[str]) -> set[str]:
    joined = "\n".join(texts).lower()
    present = [hint for hint in _HINTS if hint in joined]  # spares most labels a closer look
    return {text for hint in present for text in texts if hint in text.lower() and hints_at_total(text)}


def hints_at_total(cell: Cell) -> bool:
    if not isinstance(cell, str) or not (words := heading_words(cell)):
        return False
    alone = len(words) == 1 and (words[0] in _MEAN_WORDS or words[0] == _MARGIN)
    return is_total(cell) or alone or words[0] in TOTAL_WORDS or words[-1] in _SUBTOTAL_ENDINGS


def _is_grand_total(heading: Cell) -> bool:
    return is_total(heading) and label_key(heading).strip(" :") not in TOTAL_WORDS


def _numbers(cells: list[Cell]) -> list[float]:
    return [np.nan if (number := number_in(cell)) is None else number for cell in cells]


def _column_adds_up(block: Block, total: Column) -> bool:
    words = heading_words(total.heading)
    if words[0] not in TOTAL_WORDS and words != [_MARGIN]:
        return False
    parts = [column for column in block.columns if not set(heading_words(column.heading)[:1]) & {*TOTAL_WORDS, _MARGIN}]
    values = np.array([_numbers(column.cells) for column in parts]).reshape(len(parts), len(block)).T
    sums = np.array(_numbers(total.cells))
    # The first column may be numeric labels, which are no part of the sum.
    return _adds_up(sums, values) or _adds_up(sums, values[:, 1:])


def _adds_up(totals: np.ndarray, parts: np.ndarray, least: int = 2, exact: bool = False) -> bool:
    """Whether each total is the sum of its row of parts, up to the rounding of the digits given unless `exact`."""
    known = np.isfinite(totals)
    totals, parts = totals[known], parts[known][:, np.isfinite(parts).any(axis=0)]
    if not len(totals) or parts.shape[1] < least:
        return False
    parts = np.nan_to_num(parts)
    unit = next((10.0**-digits for digits in range(7) if np.allclose(parts, parts.round(digits), 0, 1e-9)), 0.0)
    rounding = min(unit * (parts.shape[1] + 1) / 2, (0.001 if exact else 0.02) * np.abs(totals).max())
    return bool(np.allclose(parts.sum(axis=1), totals, rtol=1e-9, atol=rounding))
