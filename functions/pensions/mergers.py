"""Restates a history of transfers for funds that merged."""

from dataclasses import dataclass
from typing import Annotated, Any

import pandas as pd

from quantsheet.functions.core import InputError, counted, note, warn
from quantsheet.functions.core.checks import require_complete
from quantsheet.functions.core.labels import find_label, label_text
from quantsheet.functions.core.ranges import TableOf
from quantsheet.functions.pensions.transfer_history import TransferHistory

Mergers = Annotated[pd.DataFrame, TableOf("records", labels="never", headings=("fund", "into", "period", "fundusz"))]


@dataclass(frozen=True)
class _Merger:
    """Places among the history's funds and periods."""

    fund: int
    into: int
    period: int


def restated(history: TransferHistory, mergers: pd.DataFrame | None, combine: bool = True) -> TransferHistory:
    """With `combine`, a merged fund counts as part of its successor in every period; else only from the merger on.

    Either way, the members whom the merger moved made no choice, and are no transfers.
    """
    if mergers is None:
        return history
    moves, listed = history.moves.copy(), history.listed.copy()
    for merger in _in_order(history, mergers):
        fund, into = (label_text(history.funds[place]) for place in (merger.fund, merger.into))
        if moves[merger.period + 1 :, merger.fund].any():
            warn(f"{fund} still gains members after its merger into {into}; check the merger's period")
        since = slice(0 if combine else merger.period, None)
        moves[since, merger.into, :] += moves[since, merger.fund, :]
        moves[since, :, merger.into] += moves[since, :, merger.fund]
        between = moves[since, merger.into, merger.into].sum()
        moves[since, merger.fund, :] = moves[since, :, merger.fund] = moves[since, merger.into, merger.into] = 0
        listed[since, merger.into] |= listed[since, merger.fund]
        listed[since, merger.fund] = False
        when = "in every period" if combine else f"from {label_text(history.periods[merger.period])} on"
        note(f"{fund} counted as part of {into} {when}, without the {counted(between, 'move')} between them")
    kept = listed.any(axis=0)
    return TransferHistory(history.periods, history.funds[kept], moves[:, kept][:, :, kept], listed[:, kept])


def _in_order(history: TransferHistory, mergers: pd.DataFrame) -> list[_Merger]:
    """Earliest first, so that a successor that merges in turn takes along what it had absorbed."""
    if mergers.shape[1] != 3:
        raise InputError(f"mergers: found {counted(mergers.shape[1], 'column')}; fund, into and period are needed.")
    require_complete(mergers, "mergers")
    funds = list(history.funds)
    found = [
        _Merger(_fund(funds, fund), _fund(funds, into), _period(history, period))
        for fund, into, period in mergers.itertuples(index=False)
    ]
    absorbing = {merger.into for merger in found}
    found.sort(key=lambda merger: (merger.period, merger.fund in absorbing))
    gone: set[int] = set()
    for merger in found:
        if merger.fund == merger.into or gone & {merger.fund, merger.into}:
            fund, into = (label_text(funds[place]) for place in (merger.fund, merger.into))
            raise InputError(f"mergers: {fund} cannot merge into {into}; two funds that still exist are needed.")
        gone.add(merger.fund)
    return found


def _fund(funds: list[Any], wanted: Any) -> int:
    return funds.index(find_label(funds, wanted, "mergers"))


def _period(history: TransferHistory, wanted: Any) -> int:
    is_whole = isinstance(wanted, float) and wanted.is_integer()
    return history.place_of(int(wanted) if is_whole else wanted, "mergers")
