"""Reads a history of transfers: rows of period, to, from and count."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note
from quantsheet.functions.core.checks import refuse, require_complete, require_size
from quantsheet.functions.core.labels import has_header, is_total, label_key, label_text, listed, merged_labels
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.periods import Timeline, as_period, require_no_gap, serials, sorted_periods
from quantsheet.functions.reading.orientation import stated_end


@dataclass(frozen=True)
class TransferHistory:
    """`moves[t, i, j]` went to fund i from fund j in period t. `listed[t, i]`: the period has a row for fund i."""

    periods: pd.Index
    funds: pd.Index
    moves: np.ndarray
    listed: np.ndarray

    @classmethod
    def of(cls, transfers: pd.DataFrame) -> "TransferHistory":
        transfers = _without_totals(_in_standard_order(transfers))
        require_complete(transfers, "transfers")
        periods, when = _periods(transfers.iloc[:, 0])
        funds, (joined, left) = _funds(transfers.iloc[:, 1:3])
        check_result_size(len(periods), len(funds) ** 2, "The history")
        moves = np.zeros((len(periods), len(funds), len(funds)))
        np.add.at(moves, (when, joined, left), _counts(transfers.iloc[:, 3:]))
        if moves.diagonal(axis1=1, axis2=2).any():
            note("members who stayed in their fund left out")
            moves *= 1 - np.eye(len(funds))
        has_row = np.zeros((len(periods), len(funds)), dtype=bool)
        has_row[when, joined] = has_row[when, left] = True
        return cls(periods, funds, moves, has_row)

    def of_current_funds(self) -> "TransferHistory":
        """Only the funds listed in the last period, with NaN for a route until both of its funds had arrived."""
        current, moves = self.listed[-1], self.moves
        require_size(int(current.sum()), 2, "transfers, last period", "fund")
        if not current.all():
            note(f"funds gone by the last period and left out: {listed(self.funds[~current], 3)}")
        arrived = np.logical_or.accumulate(moves.any(axis=1) | moves.any(axis=2))[:, current]
        arrived |= ~arrived[-1]  # a fund that never had a transfer is forecast to have none
        if not arrived[0].all():
            note(f"funds that arrived late: {listed(self.funds[current][~arrived[0]], 3)}")
        open_routes = arrived[:, :, None] & arrived[:, None, :]
        kept = np.where(open_routes, moves[:, current][:, :, current], np.nan)
        return TransferHistory(self.periods, self.funds[current], kept, self.listed[:, current])

    def place_of(self, period: Any, name: str) -> int:
        """A period may be given in any spelling, or by a date within it."""
        keys = list(map(label_key, self.periods))
        if label_key(period) in keys:
            return keys.index(label_key(period))
        calendar = Timeline.of(self.periods).periods
        if calendar is not None:
            wanted = as_period(period, name)
            within = (calendar.start_time <= wanted.start_time) & (calendar.end_time >= wanted.end_time)
            if within.any():
                return int(within.argmax())
        first, last = map(label_text, self.periods[[0, -1]])
        raise InputError(f"{name}: found {label_text(period)}; one of the periods from {first} to {last} is needed.")


def _in_standard_order(transfers: pd.DataFrame) -> pd.DataFrame:
    """Headings that say From, then To, are believed: ignoring them would turn every flow round."""
    if transfers.shape[1] != 4:
        raise InputError(f"transfers: found {transfers.shape[1]} columns; period, to, from and count are needed.")
    headings = transfers.columns[1:3]
    second, third = map(stated_end, headings)
    is_turned = second != third and (second == "from" or third == "to")
    giver, receiver = headings if is_turned else headings[::-1]
    if has_header(transfers) and (second, third) != ("to", "from"):
        note(f"{label_text(giver)} read as the fund left, {label_text(receiver)} as the fund joined")
    return transfers.iloc[:, [0, 2, 1, 3]] if is_turned else transfers


def _without_totals(transfers: pd.DataFrame) -> pd.DataFrame:
    """A matrix that was unfolded with its margins would otherwise have a fund called Total."""
    totals = transfers.iloc[:, 1:3].map(is_total).any(axis="columns")
    if totals.any():
        note(f"{counted(int(totals.sum()), 'row')} of totals left out")
    require_size(int((~totals).sum()), 1, "transfers", "route")
    return transfers[~totals]


def _periods(column: pd.Series) -> tuple[pd.Index, np.ndarray]:
    """The periods in order, and each row's place among them."""
    column = column.infer_objects()
    keys = column.map(label_key) if pd.api.types.is_string_dtype(column.dtype) else column
    places, listed_periods = pd.factorize(keys)[0], pd.Index(column[~keys.duplicated()]).rename(None)
    if pd.api.types.is_float_dtype(listed_periods) and not (listed_periods % 1).any() and listed_periods.max() < 2**53:
        listed_periods = listed_periods.astype(int)
    periods = sorted_periods(listed_periods, "transfers")
    if periods is None:
        # Text has no order of its own: "Spring 2001" sorts before "Winter 2000".
        note("periods taken in order of appearance")
        return listed_periods.astype(object), places
    # Dates that repeat under no heading arrive as bare serial numbers, and months differ in length.
    are_serials = pd.api.types.is_integer_dtype(periods) and serials.in_serial_range(periods.to_numpy())
    shown = serials.from_serials(periods.to_numpy()) if are_serials else periods
    require_no_gap(shown, "transfers")
    return shown, periods.get_indexer(listed_periods)[places]


def _funds(ends: pd.DataFrame) -> tuple[pd.Index, np.ndarray]:
    """The funds in sorted order, and the places among them of each row's two ends."""
    codes, spellings = pd.factorize(ends.to_numpy(dtype=object).T.ravel())
    funds, places = merged_labels(spellings)
    return pd.Index(funds, dtype=object), np.array([places[each] for each in spellings])[codes].reshape(2, -1)


def _counts(column: pd.DataFrame) -> np.ndarray:
    cells = column.iloc[:, 0].astype(object)
    counts = pd.to_numeric(cells.where(cells.map(np.isscalar)), errors="coerce").to_numpy(dtype=float)
    refuse(column, ~(counts >= 0)[:, None] | np.isinf(counts)[:, None], "transfers", "a count of 0 or more")
    return counts
