"""Row labels and column headings: how they are compared, picked and found."""

import datetime
import functools
import re
import unicodedata
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from quantsheet.functions.core.errors import InputError
from quantsheet.functions.core.notes import counted

Data = TypeVar("Data", pd.Series, pd.DataFrame)

TOTAL_WORDS = ("total", "totals", "subtotal", "sum", "razem", "suma", "ogółem", "łącznie", "summe", "gesamt")
# As the pivot tables of Excel and Calc label their margins.
_GRAND_TOTALS = ("grand total", "total result", "suma końcowa", "gesamtergebnis", "total général", "total general")
TOTAL_LABELS = frozenset(TOTAL_WORDS + _GRAND_TOTALS)

_STROKED = str.maketrans({"ł": "l\u0338", "ø": "o\u0338", "đ": "d\u0338"})
_FEW = 50  # labels


def label_text(label: Any) -> str:
    """A label as a person would write it: 2024 for 2024.0, a date without midnight."""
    if type(label) is str:
        return label
    if isinstance(label, float) and label.is_integer():
        return str(int(label))
    if isinstance(label, datetime.datetime):
        return str(label).removesuffix(" 00:00:00")
    if isinstance(label, tuple):
        return ", ".join(map(label_text, label))
    return str(label)


def label_key(label: Any) -> str:
    """What two labels share when they name the same thing: case and spacing aside."""
    text = label if type(label) is str else label_text(label)
    return _short_key(text) if len(text) <= 100 else _text_key(text)


def _text_key(text: str) -> str:
    return " ".join(text.split()).casefold()


_short_key = functools.lru_cache(maxsize=4096)(_text_key)


def index_of(labels: Sequence[Any] | pd.Index, name: Any = None) -> pd.Index:
    """As `pd.Index`, which takes longer over a few headings than the rest of a small table's making."""
    if type(labels) is list and len(labels) <= _FEW and set(map(type, labels)) == {str}:
        return _index_of_texts(*labels).rename(name)
    return pd.Index(labels, name=name)


@functools.lru_cache(maxsize=512)
def _index_of_texts(*texts: str) -> pd.Index:
    return pd.Index(list(texts))


def word_key(word: Any) -> str:
    """An option word in its declared spelling: lower case, with underscores."""
    return re.sub(r"[\s_-]+", "_", label_text(word).strip().casefold())


def without_note(heading: str) -> str:
    """The top-left cell of one of our results, less the remarks in brackets."""
    return heading.partition(" (")[0] if heading.endswith(")") else heading


def is_total(label: Any) -> bool:
    return isinstance(label, str) and label.strip(" :").casefold() in TOTAL_LABELS


def listed(labels: Iterable[Any], most: int = 12) -> str:
    """Labels for a message, cut short if there are many."""
    texts = [label_text(label) for label in labels]
    return ", ".join(texts[:most]) + (f" and {len(texts) - most} more" if len(texts) > most else "")


def sorted_labels(labels: Iterable[Any]) -> list[Any]:
    """The distinct labels: numbers and dates by value, then text alphabetically."""
    distinct = set(labels)
    words = sorted((label for label in distinct if isinstance(label, str)), key=_alphabetical)
    return sorted(distinct.difference(words)) + words


def merged_labels(labels: Iterable[Any]) -> tuple[list[Any], dict[Any, int]]:
    """The sorted labels, each as it is first spelt, and the place among them of every spelling."""
    keys = {label: label_key(label) for label in dict.fromkeys(labels)}
    merged = sorted_labels({key: label for label, key in reversed(keys.items())}.values())
    places = {keys[label]: place for place, label in enumerate(merged)}
    return merged, {label: places[key] for label, key in keys.items()}


def _alphabetical(word: str) -> tuple[str, str]:
    """A letter with an accent or a stroke follows its plain form, not Z: Lis, Łoś, Mewa."""
    folded = word.casefold()
    return (folded if folded.isascii() else unicodedata.normalize("NFD", folded).translate(_STROKED)), word


def default_rows(count: int) -> pd.RangeIndex:
    return pd.RangeIndex(1, count + 1)


def default_columns(count: int) -> list[str]:
    return [f"X{number}" for number in range(1, count + 1)]


def has_labels(data: pd.Series | pd.DataFrame) -> bool:
    """Whether the rows were named by the user rather than counted by us."""
    index = data.index
    return not (isinstance(index, pd.RangeIndex) and index.start in (0, 1) and index.step == 1 and index.name is None)


def has_header(table: pd.DataFrame) -> bool:
    return table.columns.tolist() != default_columns(table.shape[1])


def require_unique(labels: Iterable[Any], name: str, what: str = "label") -> None:
    if isinstance(labels, pd.Index):
        if _plainly_unique(labels):
            return
        labels = labels.tolist()
    seen: set[str] = set()
    for label in labels:
        key = label_key(label)
        if key in seen:
            raise InputError(f"{name}: the {what} {label_text(label)} is repeated; each must occur once.")
        seen.add(key)


def find_column(headings: Sequence[Any] | pd.Index, wanted: Any, name: str) -> int:
    """The position of the column called `wanted`, or failing that of the column with that number."""
    key, headings = label_key(wanted), headings.tolist() if isinstance(headings, pd.Index) else headings
    found = [place for place, heading in enumerate(headings) if label_key(heading) == key]
    if not found and len(headings) and label_key(without_note(label_text(headings[0]))) == key:
        found = [0]
    found = [place for place in found if headings[place] == wanted] or found  # life tables have lx and Lx
    if len(found) > 1:
        raise InputError(f"{name}: {len(found)} columns are headed {label_text(wanted)}; give them different headings.")
    if found:
        return found[0]
    if key.isdecimal() and 1 <= int(key) <= len(headings):
        return int(key) - 1
    raise InputError(f"{name}: there is no column {label_text(wanted)}; the columns are {listed(headings)}.")


def pick_columns(table: pd.DataFrame, wanted: Iterable[Any], name: str) -> pd.DataFrame:
    """The columns listed by heading or number, in that order."""
    headings = table.columns.tolist()
    return table.take([find_column(headings, each, name) for each in wanted], axis=1)


def find_label(labels: Iterable[Hashable], wanted: Any, name: str) -> Any:
    """The label that the user means by `wanted`."""
    choices = list(labels)
    for label in choices:
        if label_key(label) == label_key(wanted):
            return label
    raise InputError(f"{name}: {label_text(wanted)} is not among {listed(choices)}.")


def one_each(values: pd.Series, labels: pd.Index, name: str, what: str = "column") -> pd.Series:
    """A value per label: matched by name where both have names, else by position; a lone value serves all."""
    if has_labels(values):
        places = positions(values.index, labels, name)
        if (places >= 0).all():
            return values.iloc[places].set_axis(labels)
        counted_by_us = isinstance(labels, pd.RangeIndex) or list(labels) == default_columns(len(labels))
        if not counted_by_us:
            raise InputError(f"{name}: there is no entry for {listed(labels[places < 0])}; each {what} needs one.")
    if len(values) == 1:
        return values.repeat(len(labels)).set_axis(labels)
    if len(values) != len(labels):
        raise InputError(f"{name}: found {counted(len(values), 'value')} for {counted(len(labels), what)}.")
    return values.set_axis(labels)


def match_columns(table: pd.DataFrame, headings: pd.Index, name: str) -> pd.DataFrame:
    """The table's columns in the order of `headings`: by name where both have names, else by position."""
    by_name = has_header(table) and (positions(table.columns, headings, name) >= 0).any()
    named = table.columns if by_name else default_rows(table.shape[1])
    if not by_name and table.shape[1] != len(headings):
        raise InputError(f"{name}: found {counted(table.shape[1], 'column')}; {len(headings)} are needed.")
    places = one_each(pd.Series(range(table.shape[1]), index=named), headings, name)
    return table.iloc[:, places.to_numpy()].set_axis(headings, axis="columns")


def positions(available: pd.Index, wanted: pd.Index, name: str) -> np.ndarray:
    """Where each wanted label stands among the available ones; -1 if it is absent."""
    if isinstance(available, pd.DatetimeIndex) and isinstance(wanted, pd.PeriodIndex):
        available = available.to_period(wanted.freq)
    elif isinstance(available, pd.PeriodIndex) and isinstance(wanted, pd.DatetimeIndex):
        wanted = wanted.to_period(available.freq)
    require_unique(available, name)
    if available.dtype.kind == wanted.dtype.kind == "i":
        return available.get_indexer(wanted)
    places = {label_key(label): place for place, label in enumerate(available)}
    return np.array([places.get(label_key(label), -1) for label in wanted], dtype=int)


def _plainly_unique(labels: pd.Index) -> bool:
    """The quick test for long columns of numbers or of text."""
    if labels.dtype.kind in "iufM":
        return labels.is_unique
    if labels.inferred_type != "string" or labels.hasnans:
        return False
    # Labels that differ even without their spaces differ with them too.
    squeezed = "".join("\0".join(labels.tolist()).split()).casefold()
    return len(set(squeezed.split("\0"))) == len(labels) == squeezed.count("\0") + 1
