"""Series at a lower frequency, and against another base period."""

from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, worksheet_function
from quantsheet.functions.core.arguments import Moment, Positive, PositiveCount, SeriesTable
from quantsheet.functions.core.labels import label_text, listed
from quantsheet.functions.core.results import blank_gaps, blank_where, grid, ratio
from quantsheet.functions.periods import PERIOD_CODES, Frequency, period_labels
from quantsheet.functions.timeseries.coverage import AnnotatedSeries, DatedSeries


@worksheet_function("SERIES_AGGREGATE")
def series_aggregate(
    data: AnnotatedSeries,
    frequency: Frequency,
    statistic: Literal["mean", "sum", "last"] = "mean",
    min_count: PositiveCount | None = None,
) -> pd.DataFrame:
    """Series at a lower frequency, such as years from quarters. A period that a series does not cover is blank.

    A period is covered if all its months or quarters have values; with daily or weekly rows, if it has a value in its
    first seven days and in its last seven (four for a week). A week is labelled by its Monday. Columns of text are left
    out.

    Source: "20+ years of Polish residential real estate prices – a house price index proxy".

    Keywords: resample, temporal aggregation.

    Args:
        data: Series in columns, labelled by date, month, quarter or year. Blanks are allowed.
        frequency: The longer period: week, month, quarter or year.
        statistic: The mean, the sum or the last of a period's values.
        min_count: A period that is not covered is still used if it has this many values.

    Example:
        =SERIES_AGGREGATE({"Quarter","Index"; "2023Q1",98; "2023Q2",99; "2023Q3",101; "2023Q4",106; "2024Q1",108},
            "year")
        Year (1 incomplete value left blank) | Index
        2023 | 101
        2024 |
    """
    numbers = data.select_dtypes("number")
    if numbers.empty:
        raise InputError("data: no column holds numbers; at least one series is needed.")
    if numbers.shape[1] < data.shape[1]:
        note(f"text column {listed(data.columns.difference(numbers.columns, sort=False))} left out")
    dated, code = DatedSeries.read(numbers, "data"), PERIOD_CODES[frequency]
    if dated.periods is None:
        raise InputError(
            "data: the rows have no periods; a first column of distinct dates, months or quarters is needed."
        )
    if dated.is_longer_than(code):
        raise InputError(f"frequency: the data are {dated.frequency}, and cannot be split into {frequency}s.")
    groups = dated.table.groupby(dated.within(code))
    counts, usable = groups.count(), dated.covered(code)
    if min_count is not None:
        usable |= counts >= min_count
    if partial := int(((counts > 0) & ~usable).sum(axis=None)):
        note(f"{counted(partial, 'incomplete value')} left blank", "incomplete")
    values = groups.agg(statistic).where(usable)
    return blank_gaps(grid(frequency.capitalize(), period_labels(values.index), values.columns, values.to_numpy()))


@worksheet_function("INDEX_REBASE", in_time=("data",))
def index_rebase(data: SeriesTable, base: Moment, base_value: Positive = 100) -> pd.DataFrame:
    """Each series as an index of its value in a base period, or of its mean over a longer one.

    A series that lacks any part of the base period, or is 0 there, is undefined.

    Source: R. G. D. Allen, "Index Numbers in Theory and Practice".

    Keywords: index numbers, base year.

    Args:
        data: Series in columns, labelled by period. Blanks are allowed.
        base: A label, such as 2015Q1, or a longer period, such as 2015 for quarterly data.
        base_value: The value of the index in the base period.

    Example:
        =INDEX_REBASE({"Year","Price"; 2021,40; 2022,50; 2023,60}, 2022)
        Year (2022 = 100) | Price
        2021 | 80
        2022 | 100
        2023 | 120
    """
    dated = DatedSeries.read(data, "data")
    series = dated.table
    factors = ratio(base_value, dated.level_at(base))
    note(f"{label_text(base)} = {base_value:.10g}")
    if np.isnan(factors).any():
        note(f"no usable base for {listed(series.columns[np.isnan(factors)])}")
    if (factors < 0).any():
        note(f"a negative base reverses the sign of {listed(series.columns[factors < 0])}")
    values = series.to_numpy()
    return grid(series.index.name, series.index, series.columns, blank_where(np.isnan(values), values * factors))
