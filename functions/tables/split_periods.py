"""Joins a column of years and one of quarters or months, as statistical offices publish them, into periods."""

from dataclasses import dataclass

import pandas as pd

from quantsheet.functions.core.labels import label_text
from quantsheet.functions.periods import Timeline
from quantsheet.functions.reading.evidence import heading_words

_YEAR_HEADINGS = ("year", "yr", "rok")
_PART_HEADINGS = {"quarter": "Q", "qtr": "Q", "kwartał": "Q", "month": "M", "miesiąc": "M"}
# How a part makes a known spelling with its year: as a number, or as text such as Q1, I, M01 or January.
_WITH_NUMBERS = {"Q": ["{year}Q{part}"], "M": ["{year}-{part:0>2}"]}
_WITH_TEXT = {"Q": ["{part} kw. {year}", "{year}{part}", "{part} {year}"], "M": ["{part} {year}", "{year}{part}"]}


@dataclass(frozen=True)
class SplitPeriods:
    """The places of the two columns, and the table with whole periods in place of the years."""

    year: int
    part: int
    joined: pd.DataFrame


def split_periods(data: pd.DataFrame) -> SplitPeriods | None:
    """None unless the table has both columns, without blanks, and some year has several parts."""
    words = [" ".join(heading_words(heading)) for heading in data.columns]
    years = [place for place, word in enumerate(words) if word in _YEAR_HEADINGS]
    parts = [place for place, word in enumerate(words) if word in _PART_HEADINGS]
    if len(years) != 1 or not parts:
        return None
    part = max(parts, key=lambda place: data.iloc[:, place].nunique())
    both = data.iloc[:, [years[0], part]].set_axis(["year", "part"], axis="columns")
    distinct = both.drop_duplicates()
    if both.isna().any(axis=None) or distinct["year"].is_unique:
        return None
    pairs = list(distinct.itertuples(index=False, name=None))
    code = _PART_HEADINGS[words[part]]
    for spelling in (_WITH_NUMBERS if label_text(pairs[0][1]).isdigit() else _WITH_TEXT)[code]:
        labels = [spelling.format(year=label_text(year), part=label_text(each)) for year, each in pairs]
        if Timeline.of(pd.Index(labels, dtype=object)).code == code:
            label_of, joined = dict(zip(pairs, labels, strict=True)), data.copy()
            periods = [label_of[pair] for pair in both.itertuples(index=False, name=None)]
            joined.isetitem(years[0], pd.Series(periods, data.index, object))
            return SplitPeriods(years[0], part, joined)
    return None
