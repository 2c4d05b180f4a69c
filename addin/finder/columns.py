"""What the columns of a table hold, as far as it bears on the choice of a method."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from quantsheet.functions.periods import Timeline
from quantsheet.functions.reading.evidence import heading_words, word_set
from quantsheet.functions.tables.roles import is_of_kind

_MOST_RETURN = 1.0


@dataclass(frozen=True)
class Columns:
    """Its lists hold headings, from left to right."""

    table: pd.DataFrame

    def of_kind(self, kind: str) -> list[Any]:
        return [heading for heading, column in self.table.items() if is_of_kind(column, kind)]

    def headed(self, words: str, among: list[Any]) -> list[Any]:
        return [heading for heading in among if word_set(words).intersection(heading_words(heading))]

    @cached_property
    def period(self) -> Any:
        return next(iter(self.of_kind("period")), None)

    @cached_property
    def numbers(self) -> list[Any]:
        return [heading for heading in self.of_kind("number") if self.table[heading].nunique() > 1]

    @cached_property
    def names(self) -> list[Any]:
        return self.of_kind("name")

    @cached_property
    def is_series(self) -> bool:
        return self.period is not None and self.table[self.period].is_unique and bool(self.numbers)

    @cached_property
    def frequency(self) -> str:
        periods = self.table[self.period].dropna().drop_duplicates()
        return Timeline.of(pd.Index(periods.astype(int) if periods.dtype == float else periods.tolist())).frequency

    @cached_property
    def are_returns(self) -> bool:
        values = self.table[self.numbers]
        return bool(values.abs().max().max() < _MOST_RETURN and values.min().min() < 0 < values.max().max())

    def name_each_row(self, *headings: Any) -> bool:
        return not self.table.duplicated(list(headings)).any()

    def are_same_labels(self, first: Any, second: Any) -> bool:
        labels, others = set(self.table[first]), set(self.table[second])
        return 2 * len(labels & others) > len(labels | others)
