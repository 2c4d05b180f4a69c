"""A sample of durations as counts per distinct time, and the product-limit estimate that follows from them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from quantsheet.functions.core.results import ratio

# Times this close, relative to their size, differ only by the rounding of the formula that made them.
SAME_TIME = 1e-12


@dataclass(frozen=True)
class Entries:
    """The rising times at which units come under observation, and how many do at each."""

    times: np.ndarray
    counts: np.ndarray

    @classmethod
    def of(cls, times: np.ndarray, counts: np.ndarray) -> "Entries":
        order = np.argsort(times)
        return cls(times[order], counts[order])

    def awaited_at(self, at: np.ndarray) -> np.ndarray:
        """The units not yet at risk. One is at risk only after its entry, but for those present from time 0."""
        later = np.append(np.cumsum(self.counts[::-1])[::-1], 0.0)
        return later[np.searchsorted(self.times, np.maximum(at * (1 - SAME_TIME), np.finfo(float).tiny))]


@dataclass(frozen=True)
class Tally:
    """The events and censorings at each of some rising times. Units censored at a time are still at risk at it."""

    times: np.ndarray
    events: np.ndarray
    censored: np.ndarray
    entries: Entries | None = None

    @classmethod
    def of(cls, times: np.ndarray, events: np.ndarray, censored: np.ndarray, entries: Entries | None = None) -> "Tally":
        """From rows in any order, each with its numbers of events and censorings."""
        distinct, places = np.unique(times, return_inverse=True)
        return cls(distinct, np.bincount(places, events), np.bincount(places, censored), entries)

    @classmethod
    def pooled(cls, tallies: Sequence["Tally"]) -> "Tally":
        if len(tallies) == 1:
            return tallies[0]
        late = [(each.entries.times, each.entries.counts) for each in tallies if each.entries]
        times, events, censored = np.hstack([(each.times, each.events, each.censored) for each in tallies])
        return cls.of(times, events, censored, Entries.of(*np.hstack(late)) if late else None)

    @cached_property
    def at_risk(self) -> np.ndarray:
        return self._remaining - self._awaited_at(self.times)

    @property
    def size(self) -> float:
        return float(self._remaining[0])

    @cached_property
    def survival(self) -> np.ndarray:
        """Kaplan and Meier's estimate just after each time."""
        return np.cumprod((self.at_risk - self.events) / self.at_risk)

    @property
    def survival_before(self) -> np.ndarray:
        return np.append(1.0, self.survival[:-1])

    @property
    def greenwood_terms(self) -> np.ndarray:
        """Each time's part of the variance of ln S; 0 where nobody survives."""
        return np.nan_to_num(ratio(self.events, self.at_risk * (self.at_risk - self.events)))

    @property
    def horizon(self) -> float:
        """How far the curve is known: to the last time, or for ever once it has reached 0."""
        return float(self.times[-1]) if self.survival[-1] else np.inf

    def step(self, values: np.ndarray, at: np.ndarray, start: float = 0.0) -> np.ndarray:
        """A step function with these values from each time on, and `start` before the first, read at other times."""
        return np.append(start, values)[np.searchsorted(self.times, at * (1 + SAME_TIME), side="right")]

    def curve(self, values: np.ndarray, at: np.ndarray, start: float = 0.0) -> np.ndarray:
        """As `step`, but NaN beyond the horizon."""
        return np.where(at * (1 - SAME_TIME) > self.horizon, np.nan, self.step(values, at, start))

    def since_previous(self, counts: np.ndarray, at: np.ndarray) -> np.ndarray:
        """The counts that fall after one of the times in `at` and up to the next."""
        return np.diff(self.step(np.cumsum(counts), at), prepend=0.0)

    def at_risk_at(self, at: np.ndarray) -> np.ndarray:
        return np.append(self._remaining, 0.0)[np.searchsorted(self.times, at * (1 - SAME_TIME))] - self._awaited_at(at)

    def quantile(self, level: float) -> float | None:
        """The first time by which this share has had the event; None if that is never reached."""
        return self.first_at_or_below(self.survival, 1 - level)

    def first_at_or_below(self, curve: np.ndarray, level: float) -> float | None:
        reached = curve <= level + 1e-12
        return float(self.times[reached.argmax()]) if reached.any() else None

    def restricted_mean(self, limit: float) -> float:
        """The area under the survival curve up to a time."""
        edges = np.minimum(np.concatenate([[0.0], self.times, [limit]]), limit)
        return float(np.diff(edges) @ np.append(1.0, self.survival))

    @cached_property
    def _remaining(self) -> np.ndarray:
        return np.cumsum((self.events + self.censored)[::-1])[::-1]

    def _awaited_at(self, at: np.ndarray) -> np.ndarray | float:
        return 0.0 if self.entries is None else self.entries.awaited_at(at)


def common_horizon(tallies: Sequence[Tally]) -> float:
    """The latest time, within the data, up to which every curve is known."""
    return min(min(each.horizon for each in tallies), max(float(each.times[-1]) for each in tallies))


def log_log_limits(estimate: np.ndarray, error: np.ndarray, critical: float) -> tuple[Any, Any]:
    """Confidence limits of a probability that stay within 0 and 1; at 0 and 1 they equal the estimate."""
    inside = (estimate > 0) & (estimate < 1)
    usable = np.where(inside, estimate, 0.5)
    power = np.exp(critical * error / (usable * -np.log(usable)))
    return np.where(inside, usable**power, estimate), np.where(inside, usable ** (1 / power), estimate)
