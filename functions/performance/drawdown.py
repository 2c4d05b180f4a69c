"""Falls of wealth from an earlier peak."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import note, view, worksheet_function
from quantsheet.functions.core.arguments import CompoundedReturns, CompoundedTable, PositiveCount
from quantsheet.functions.core.checks import unbroken
from quantsheet.functions.core.labels import listed
from quantsheet.functions.performance.histories import Histories, History, log_growth, require_compoundable
from quantsheet.functions.statistics.moments import ROUND_OFF

_EPISODE = ("Depth", "Peak", "Trough", "Recovery", "Periods down", "Periods to recover")


@dataclass(frozen=True)
class Drawdowns:
    histories: Histories
    top: int

    @view
    def episodes(self) -> pd.DataFrame:
        """Each fund's largest drawdowns, with their dates and lengths. The recovery is blank until it occurs."""
        funds = {
            fund: self._deepest(history) if isinstance(history, History) else [[history] * len(_EPISODE)]
            for fund, history in self.histories.marked().items()
        }
        if rising := [fund for fund, episodes in funds.items() if not episodes]:
            note(f"no drawdown for {listed(rising, 3)}")
        rows = [[fund, rank, *each] for fund, episodes in funds.items() for rank, each in enumerate(episodes, 1)]
        return pd.DataFrame(rows, columns=["Fund", "Rank", *_EPISODE], dtype=object).set_index(["Fund", "Rank"])

    @view
    def series(self) -> pd.DataFrame:
        """A column per fund: how far its wealth stands below the highest so far, as a positive fraction."""
        return self.histories.over_time(falls)

    def _deepest(self, history: History) -> list[list[Any]]:
        depths, moments = falls(history.returns), self.histories.moments[history.start : history.stop + 1]
        # The depths start at 0, so the changes are in turn the first moment below a peak and the first back at it.
        starts, stops = np.flatnonzero(np.diff(depths > 0, prepend=False, append=False)).reshape(-1, 2).T
        worst = np.maximum.reduceat(depths, starts) if len(starts) else np.empty(0)
        episodes = []
        for place in np.argsort(-worst, kind="stable")[: self.top]:
            peak, stop = int(starts[place]) - 1, int(stops[place])
            trough = peak + int(depths[peak:stop].argmax())
            recovery, climb = (moments[stop], stop - trough) if stop < len(depths) else (None, None)
            episodes.append([depths[trough], moments[peak], moments[trough], recovery, trough - peak, climb])
        return episodes


@worksheet_function("MAX_DRAWDOWN", in_time=("returns",))
def max_drawdown(returns: CompoundedReturns) -> float:
    """Maximum drawdown: the largest fall of compounded wealth from an earlier peak, as a positive fraction.

    The starting wealth counts as a peak. Order matters, so a blank between returns is an error.

    Source: Carl Bacon, "Practical Portfolio Performance Measurement and Attribution".

    Keywords: maximum drawdown, obsunięcie kapitału.

    Example:
        =MAX_DRAWDOWN({-0.2; 0.1; -0.1})
        0.208
    """
    returns = unbroken(returns, "returns")
    require_compoundable(returns)
    return float(falls(returns.to_numpy()).max())


@worksheet_function("DRAWDOWNS", in_time=("returns",))
def drawdowns(returns: CompoundedTable, top: PositiveCount = 5) -> Drawdowns:
    """Each fund's largest drawdowns: how deep they went, when, and how long the recovery took.

    The drawdown is 1 - W / max(W so far), for compounded wealth W. The starting wealth counts as a peak, and is dated
    by the period before the first return. An episode runs from the last period at a peak to the first that regains it.

    Source: Carl Bacon, "Practical Portfolio Performance Measurement and Attribution".

    Keywords: underwater, peak to trough, recovery.

    Args:
        returns: Simple returns as fractions, a column per fund, with or without dates.
        top: The most episodes to show for a fund.

    Example:
        =DRAWDOWNS({"Fund"; 0.1; -0.2; 0.1; 0.2; -0.05})
        Fund | Rank | Depth | Peak | Trough | Recovery | Periods down | Periods to recover
        Fund | 1 | 0.2 | 1 | 2 | 4 | 1 | 2
        Fund | 2 | 0.05 | 4 | 5 | | 1 |
    """
    return Drawdowns(Histories.of(returns), top)


def falls(returns: np.ndarray) -> np.ndarray:
    """The drawdown at the start and after each period; NaN from a return on that is blank or below -1."""
    log_wealth = np.append(0.0, np.cumsum(log_growth(returns)))
    depths = -np.expm1(log_wealth - np.maximum.accumulate(log_wealth))
    return np.where(depths <= ROUND_OFF, 0.0, depths)  # a price back at its peak has recovered
