"""Which of two classes is the event."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note
from quantsheet.functions.core.labels import find_label, label_key, label_text, listed, sorted_labels

# Each word for an event, and its opposite.
_OPPOSITES = {"1": "0", "true": "false", "yes": "no", "tak": "nie", "prawda": "fałsz"}


@dataclass(frozen=True)
class Classes:
    event: Any
    other: Any

    @classmethod
    def of(cls, labels: pd.Series, positive: Any, name: str, both_needed: bool = True) -> "Classes":
        """The event is `positive`, else 1, TRUE or yes, else the rarer label. The top-left cell names it."""
        codes, distinct = pd.factorize(labels)
        sizes = dict(zip(distinct.tolist(), np.bincount(codes + 1)[1:].tolist(), strict=True))
        return cls.of_sizes(sizes, positive, name, both_needed)

    @classmethod
    def of_sizes(cls, sizes: Mapping[Any, float], positive: Any, name: str, both_needed: bool = True) -> "Classes":
        found = sorted_labels(sizes)
        if len(found) == 1 and not both_needed:
            found += _partners(found[0], positive)
        if len(found) != 2:
            raise InputError(
                f"{name}: found {counted(len(found), 'label')} ({listed(found, 5)}); exactly 2 are needed."
            )
        if positive is None:
            event = _affirmative(found)
            event = min(found, key=sizes.__getitem__) if event is None else event
        else:
            event = found[found.index(positive)] if positive in found else find_label(found, positive, "positive")
        note(f"the event is {label_text(event)}")
        return cls(event, found[1 - found.index(event)])

    def happened(self, labels: pd.Series) -> np.ndarray:
        return labels.to_numpy(dtype=object) == np.array([self.event], dtype=object)

    def named(self, happened: np.ndarray) -> np.ndarray:
        return np.array([self.other, self.event], dtype=object)[happened.astype(int)]


def _affirmative(labels: list[Any]) -> Any:
    for label, other in (labels, labels[::-1]):
        key, other_key = label_key(label), label_key(other)
        # "Actual yes" beside "Actual no" counts too.
        if key in _OPPOSITES or _OPPOSITES.get(key.rpartition(" ")[2]) == other_key.rpartition(" ")[2]:
            return label
    return None


def _partners(label: Any, positive: Any) -> list[Any]:
    """The class that does not occur, where it can be told."""
    key = label_key(label)
    if isinstance(label, bool):
        return [not label]
    if key in ("0", "1"):
        return [1 - int(key)]
    words = _OPPOSITES | {no: yes for yes, no in _OPPOSITES.items()}
    if key in words:
        return [words[key]]
    return [] if positive is None else [f"not {label_text(label)}" if label_key(positive) == key else positive]
