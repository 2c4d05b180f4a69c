"""Kinds of argument that hold one value or a short list. Each checks and normalises what Python hands it."""

import datetime
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import limits
from quantsheet.functions.core.errors import InputError
from quantsheet.functions.core.labels import default_rows, has_labels, label_text, word_key

_NUMBERS = (float, int, np.integer, np.floating)


class Kind:
    """What an argument may hold. `addin.cells` has a reader for each kind."""

    @property
    def needed(self) -> str:
        """The kind in words, to end a message with."""
        raise AssertionError(f"{type(self).__name__} does not describe itself")

    def accept(self, value: Any, name: str) -> Any:
        """The value as the function expects it, or an InputError."""
        return value

    def mismatch(self, value: Any, name: str) -> InputError:
        found = f'"{value[:60]}"' if isinstance(value, str) else label_text(value)[:60]
        return InputError(f"{name}: found {found}; {self.needed} is needed.")


@dataclass(frozen=True)
class Number(Kind):
    """A number; `least` and `most` are allowed, `above` and `below` are not."""

    least: float | None = None
    most: float | None = None
    above: float | None = None
    below: float | None = None
    whole: bool = False

    @property
    def needed(self) -> str:
        bounds = {"at least": self.least, "above": self.above, "at most": self.most, "below": self.below}
        stated = " and ".join(f"{word} {bound:,.10g}" for word, bound in bounds.items() if bound is not None)
        return f"a {'whole ' if self.whole else ''}number{f' ({stated})' if stated else ''}"

    def accept(self, value: Any, name: str) -> float | int:
        if isinstance(value, bool) or not isinstance(value, _NUMBERS):
            raise self.mismatch(value, name)
        number = float(value)
        if (
            not abs(number) <= (2**53 if self.whole else limits.MAGNITUDE)
            or (self.whole and not math.isclose(number, round(number), rel_tol=1e-14, abs_tol=1e-12))
            or (self.least is not None and number < self.least)
            or (self.most is not None and number > self.most)
            or (self.above is not None and number <= self.above)
            or (self.below is not None and number >= self.below)
        ):
            raise self.mismatch(value, name)
        return round(number) if self.whole else number


@dataclass(frozen=True)
class Flag(Kind):
    needed = "TRUE or FALSE"

    def accept(self, value: Any, name: str) -> bool:
        word = word_key(value)
        if word in ("true", "yes", "1", "prawda", "tak"):
            return True
        if word in ("false", "no", "0", "fałsz", "nie"):
            return False
        raise self.mismatch(value, name)


@dataclass(frozen=True)
class Word(Kind):
    """One of the option words, or another name for one."""

    words: tuple[str, ...]
    aliases: tuple[tuple[str, str], ...] = ()

    @property
    def needed(self) -> str:
        return f"one of {', '.join(self.words)}" if len(self.words) > 1 else f'the word "{self.words[0]}"'

    def accept(self, value: Any, name: str) -> str:
        if isinstance(value, str) and value in self.words:
            return value
        word = word_key(value) if isinstance(value, str | int | float) else ""
        word = dict(self.aliases).get(word, word)
        if word not in self.words:
            raise self.mismatch(value, name)
        return word


class Aliases:
    """Other names for option words: `Annotated[Literal["max", "min"], Aliases(benefit="max")]`."""

    def __init__(self, **words: str) -> None:
        self.words = tuple(words.items())


@dataclass(frozen=True)
class Name(Kind):
    """A label or heading: text, a number or TRUE/FALSE. With `dated`, also a date, a month or a quarter."""

    dated: bool = False
    needed = "a label"

    def accept(self, value: Any, name: str) -> Any:
        if isinstance(value, np.generic):
            value = value.item()
        if isinstance(value, datetime.date):
            return pd.Timestamp(value)
        if isinstance(value, float) and value.is_integer():
            return int(value)
        if not isinstance(value, str | int | float | pd.Period):
            raise self.mismatch(value, name)
        return value.strip() if isinstance(value, str) else value


@dataclass(frozen=True)
class ListOf(Kind):
    """A list. A `labelled` one may name its entries, and arrives as a Series for `one_each` to match.

    With `blanks`, an entry may be None, and the blank cells of a selection keep their places.
    """

    item: Kind
    labelled: bool = False
    blanks: bool = False

    @property
    def needed(self) -> str:
        return f"a list in which each entry is {self.item.needed}"

    def accept(self, value: Any, name: str) -> list[Any] | pd.Series:
        if isinstance(value, Mapping):
            value = pd.Series(value)
        if isinstance(value, str):
            entries = [entry.strip() for entry in value.split(";" if ";" in value else ",")]
        else:
            entries = list(value) if isinstance(value, Iterable) else [value]
        if not entries:
            raise InputError(f"{name} is empty; {self.needed} is needed.")
        items = [
            None if self.blanks and (pd.isna(entry) or entry == "") else self.item.accept(entry, name)
            for entry in entries
        ]
        if not self.labelled:
            return items
        named = isinstance(value, pd.Series) and has_labels(value)
        return pd.Series(items, index=value.index if named else default_rows(len(items)))


@dataclass(frozen=True)
class Settings(Kind):
    """Rarer options by key, each of its own kind. They arrive as a dict of those that were given."""

    keys: tuple[tuple[str, Kind], ...]
    needed = '"key=value; key=value" or two columns'

    @classmethod
    def of(cls, **keys: Kind) -> "Settings":
        return cls(tuple(keys.items()))

    def kind_of(self, key: Any, name: str) -> tuple[str, Kind]:
        kinds = dict(self.keys)
        known = Word(tuple(kinds)).accept(key, name)
        return known, kinds[known]

    def accept(self, value: Any, name: str) -> dict[str, Any]:
        if not isinstance(value, Mapping):
            raise self.mismatch(value, name)
        settings = {}
        for given, setting in value.items():
            key, kind = self.kind_of(given, name)
            settings[key] = kind.accept(setting, f"{name}, {key}")
        return settings


@dataclass(frozen=True)
class Either(Kind):
    """The first of several kinds that fits."""

    kinds: tuple[Kind, ...]

    @property
    def needed(self) -> str:
        return " or ".join(kind.needed for kind in self.kinds)

    @cached_property
    def singles(self) -> "Either":
        return Either(tuple(filter(is_single, self.kinds)))

    @cached_property
    def wider(self) -> Kind | None:
        """The first of its kinds that holds more than one cell."""
        return next((kind for kind in self.kinds if not is_single(kind)), None)

    def accept(self, value: Any, name: str) -> Any:
        if self.wider and not isinstance(value, str | float | int) and isinstance(value, Iterable):
            return self.wider.accept(value, name)
        for kind in self.kinds:
            if not is_single(kind) and not isinstance(kind, ListOf):
                continue
            try:
                return kind.accept(value, name)
            except InputError:
                continue
        raise self.mismatch(value, name)


def is_single(kind: Kind) -> bool:
    """Whether the kind is held by one cell."""
    if isinstance(kind, Either):
        return all(map(is_single, kind.kinds))
    return isinstance(kind, Number | Flag | Word | Name)
