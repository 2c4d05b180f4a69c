"""Checks the rows of a register, and tallies them by group."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note
from quantsheet.functions.core.checks import complete_rows, refuse
from quantsheet.functions.core.labels import label_key, label_text, listed, sorted_labels
from quantsheet.functions.core.limits import at_most
from quantsheet.functions.survival.tally import SAME_TIME, Entries, Tally

MOST_GROUPS = at_most(1000, "groups", "Survival curves")
MOST_CAUSES = at_most(50, "causes", "Competing risks")

_MOST_UNITS = 1e12  # far enough below 2**53 for sums of counts to stay exact
_CENSORED_WORDS = ("censored", "censor", "cenzurowane")


@dataclass(frozen=True)
class Spells:
    """The rows in use, each with the place of its time among the rising `distinct_times`.

    An outcome is 0 for a censored spell, else the number of its cause, counted from 1. With `entries`, a row is at
    risk only after its own.
    """

    used: np.ndarray
    distinct_times: np.ndarray
    places: np.ndarray
    outcomes: np.ndarray
    counts: np.ndarray
    causes: list[Any]
    entries: np.ndarray | None = None

    @property
    def times(self) -> np.ndarray:
        return self.distinct_times[self.places]

    def tally(self, rows: np.ndarray | slice, outcome: int | None = None) -> Tally:
        """Some rows with one outcome as the event and all else as censoring; by default any exit is an event."""
        counts, outcomes = self.counts[rows], self.outcomes[rows]
        events = counts * (outcomes > 0 if outcome is None else outcomes == outcome)
        entries = None if self.entries is None else Entries.of(self.entries[rows], counts)
        if isinstance(rows, slice):
            exits = np.bincount(self.places, events)
            return Tally(self.distinct_times, exits, np.bincount(self.places, counts) - exits, entries)
        return Tally.of(self.distinct_times[self.places[rows]], events, counts - events, entries)

    def rows_by(self, groups: pd.Series | None, most: int = MOST_GROUPS) -> dict[Any, np.ndarray | slice]:
        """Each group's rows, in the order of the labels."""
        if groups is None:
            return {"all": slice(None)}
        codes, labels = coded(groups[self.used], "groups", most)
        ends = np.cumsum(np.bincount(codes))
        return dict(zip(labels, np.split(np.argsort(codes, kind="stable"), ends[:-1]), strict=True))

    def tallies(self, groups: pd.Series | None, most: int = MOST_GROUPS) -> dict[Any, Tally]:
        return {label: self.tally(rows) for label, rows in self.rows_by(groups, most).items()}


def read_spells(
    times: pd.Series,
    events: pd.Series,
    counts: pd.Series | None,
    *others: pd.Series | pd.DataFrame | None,
    entries: pd.Series | None = None,
) -> Spells:
    """Spells with one kind of event. Rows with a blank, also in `others`, are left out and counted."""
    flags = events.to_numpy()
    refuse(events, (flags != 0) & (flags != 1) & ~np.isnan(flags), "events", "1 (event) or 0 (censored)")
    used, frequencies = _rows_in_use(times, counts, events, entries, *others)
    if entries is not None:
        lasting = _lasting(entries, times, used)
        used, frequencies = used & lasting, frequencies[lasting[used]]
    starts = None if entries is None else entries.to_numpy()[used]
    return Spells(used, *_distinct(times.to_numpy()[used]), flags[used].astype(np.int8), frequencies, ["event"], starts)


def read_competing_spells(
    times: pd.Series,
    causes: pd.Series,
    counts: pd.Series | None,
    censored: Any,
    *others: pd.Series | pd.DataFrame | None,
) -> Spells:
    """Spells that end by one of several causes. A blank cause is an error, since it often means "not yet ended"."""
    refuse(causes, causes.isna() & times.notna(), "causes", f"a cause, or {label_text(censored)} for no exit,")
    used, frequencies = _rows_in_use(times, counts, causes, *others)
    codes, labels = coded(causes[used], "causes", MOST_CAUSES)
    is_exit = np.array([_cause_key(label) != _cause_key(censored) for label in labels])
    exits = [label for label, exited in zip(labels, is_exit, strict=True) if exited]
    if is_exit.all() and (mistaken := [label for label in labels if label_key(label) in _CENSORED_WORDS]):
        raise InputError(f'causes: "{mistaken[0]}" would count as an exit; pass it as the argument censored.')
    if not exits:
        raise InputError("causes: every unit is censored; at least one exit is needed.")
    outcomes = (np.cumsum(is_exit) * is_exit)[codes]
    note(f"{frequencies[outcomes == 0].sum():,.0f} censored")
    return Spells(used, *_distinct(times.to_numpy()[used]), outcomes, frequencies, exits)


def require_events(spells: Spells) -> None:
    if not spells.outcomes.any():
        raise InputError("events: every unit is censored; at least one event is needed.")


def coded(labels: pd.Series, name: str, most: int) -> tuple[np.ndarray, list[Any]]:
    """Each row's place among the sorted distinct labels, and those labels."""
    codes, distinct = pd.factorize(labels.to_numpy())
    if len(distinct) > most:
        raise InputError(
            f"{name}: found {len(distinct):,} different labels ({listed(distinct[:3])}, ...); "
            f"at most {most:,} are allowed."
        )
    found = pd.Series(distinct).tolist()
    places = {label: place for place, label in enumerate(sorted_labels(found))}
    return np.array([places[label] for label in found])[codes], list(places)


def _rows_in_use(
    times: pd.Series, counts: pd.Series | None, *others: pd.Series | pd.DataFrame | None
) -> tuple[np.ndarray, np.ndarray]:
    refuse(times, times.to_numpy() < 0, "times", "a time of 0 or more")
    used = complete_rows(times, counts, *others)
    if counts is not None:
        values = counts.to_numpy()
        refuse(counts, (values < 0) | (np.abs(values - values.round()) > 1e-9), "counts", "a whole number, 0 or more,")
        refuse(counts, values > _MOST_UNITS, "counts", f"a count of at most {_MOST_UNITS:,.0f}")
        used &= values > 0.5
    if not used.any():
        raise InputError("times: no unit is left; complete rows with a count above 0 are needed.")
    return used, np.ones(used.sum()) if counts is None else counts.to_numpy()[used].round()


def _lasting(entries: pd.Series, times: pd.Series, used: np.ndarray) -> np.ndarray:
    """Which rows end after they enter. Those that end as they enter are never at risk."""
    starts, ends = entries.to_numpy(), times.to_numpy()
    refuse(entries, starts < 0, "entries", "a time of 0 or more")
    refuse(entries, starts > ends * (1 + SAME_TIME), "entries", "an entry before the row's time")
    lasting = starts < ends * (1 - SAME_TIME)
    if not (used & lasting).any():
        raise InputError("entries: every row ends as it enters; entries before the times are needed.")
    if instant := int((used & ~lasting).sum()):
        note(f"{counted(instant, 'row')} with no time at risk left out", "left_out")
    return lasting


def _distinct(times: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The rising distinct times and each row's place among them. Times that differ only by rounding are one."""
    places, rising = pd.factorize(times, sort=True)
    apart = np.append(True, np.diff(rising) > SAME_TIME * rising[1:])
    return (rising, places) if apart.all() else (rising[apart], (np.cumsum(apart) - 1)[places])


def _cause_key(label: Any) -> str:
    # FALSE marks no exit as 0 does.
    return label_key(int(label) if isinstance(label, bool) else label)
