"""What the columns of a table hold, as far as it bears on the choice of a method."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from quantsheet.functions.periods import Timeline
from quantsheet.functions.reading.evidence import heading_words, heads_identifiers, heads_things, word_set
from quantsheet.functions.reading.units import are_prices
from quantsheet.functions.tables.roles import is_of_kind

_MOST_RETURN = 1.0
_MOST_USUAL_RETURN = 0.15  # of a quarter or less; larger ones are in per cent
_MOST_PER_CENT = 60
_MOST_PERSISTENCE = 0.5  # returns hardly follow their own past, as rates of growth or inflation do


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
        varying = [heading for heading in self.of_kind("number") if self.table[heading].nunique() > 1]
        return [heading for heading in varying if heading not in self._numbered_objects]

    @cached_property
    def names(self) -> list[Any]:
        """Names come before codes."""
        return [*sorted(self.of_kind("name"), key=heads_identifiers), *self._numbered_objects]

    @cached_property
    def _numbered_objects(self) -> list[Any]:
        """Whole numbers under a heading such as Firm, which make a panel with the period."""
        if self.period is None or self.table[self.period].is_unique:
            return []
        whole = [each for each in self.of_kind("number") if heads_things(each) and not (self.table[each] % 1).any()]
        return [heading for heading in whole if self.name_each_row(heading, self.period)]

    @cached_property
    def is_series(self) -> bool:
        return self.period is not None and self.table[self.period].is_unique and bool(self.numbers)

    @cached_property
    def frequency(self) -> str:
        periods = self.table[self.period].dropna().drop_duplicates()
        return Timeline.of(pd.Index(periods.astype(int) if periods.dtype == float else periods.tolist())).frequency

    @cached_property
    def kind_of_returns(self) -> str | None:
        """The option kind of the fund workbenches, if the numbers may be returns: fractions or per cent."""
        values = self.table[self.numbers]
        largest = values.abs().max().max()
        if not values.min().min() < 0 < values.max().max():
            return None
        is_small = self.frequency == "yearly" or values.abs().median().max() <= _MOST_USUAL_RETURN
        if largest < _MOST_RETURN and is_small:
            return "returns"
        is_erratic = values.corrwith(values.shift()).median() < _MOST_PERSISTENCE
        return "per_cent" if largest < _MOST_PER_CENT and is_erratic and self.frequency != "yearly" else None

    def move_like_prices(self, heading: Any) -> bool:
        return are_prices(self.table[heading].dropna().to_numpy(dtype=float), str(heading))

    def name_each_row(self, *headings: Any) -> bool:
        return not self.table.duplicated(list(headings)).any()

    def are_same_labels(self, first: Any, second: Any) -> bool:
        labels, others = set(self.table[first]), set(self.table[second])
        return 2 * len(labels & others) > len(labels | others)
