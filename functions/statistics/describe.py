"""Descriptive statistics of each variable."""

from typing import Annotated, Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, worksheet_function
from quantsheet.functions.core.arguments import Labels
from quantsheet.functions.core.labels import listed
from quantsheet.functions.core.ranges import TableOf
from quantsheet.functions.core.results import ratio
from quantsheet.functions.reading.grouping import rows_by_label
from quantsheet.functions.statistics.moments import deviation, excess_kurtosis, skewness

_HEADINGS = (
    "n",
    "Blanks",
    "Mean",
    "Standard deviation",
    "CV",
    "Minimum",
    "Lower quartile",
    "Median",
    "Upper quartile",
    "Maximum",
    "Skewness",
    "Excess kurtosis",
)


@worksheet_function("DESCRIBE", paired=("data", "by"))
def describe(
    data: Annotated[pd.DataFrame, TableOf("variables", series=True)], by: Labels | None = None
) -> pd.DataFrame:
    """Count, mean, spread, quartiles and shape of each numeric column.

    The statistics are Excel's STDEV.S, QUARTILE.INC, SKEW and KURT. CV is the coefficient of variation, standard
    deviation / |mean|. Blanks are skipped separately in each column, and columns of text are left out.

    Source: D. N. Joanes and C. A. Gill, "Comparing measures of sample skewness and kurtosis"; Rob Hyndman and Yanan
    Fan, "Sample quantiles in statistical packages".

    Keywords: descriptive statistics, summary statistics, mean, median, standard deviation, skewness, kurtosis.

    Example:
        =DESCRIBE({"Sales"; 2; 4; 4; 10})
        Variable | n | Blanks | Mean | Standard deviation | CV | Minimum | Lower quartile | Median | ...
        Sales | 4 | 0 | 5 | 3.4641 | 0.6928 | 2 | 3.5 | 4 | ...
    """
    numbers = numeric_columns(data)
    values = numbers.to_numpy(dtype=float)
    if by is None:
        labels = pd.Index(numbers.columns, name="Variable")
        return pd.DataFrame(map(_statistics, values.T), index=labels, columns=_HEADINGS)
    members = rows_by_label(by, "by")
    labels = pd.MultiIndex.from_product([list(members), numbers.columns], names=[by.name or "Group", "Variable"])
    rows = [_statistics(column) for places in members.values() for column in values[places].T]
    return pd.DataFrame(rows, index=labels, columns=_HEADINGS)


def numeric_columns(data: pd.DataFrame, name: str = "data") -> pd.DataFrame:
    """The columns that hold numbers. The others are noted."""
    numeric = np.array([pd.api.types.is_numeric_dtype(dtype) for dtype in data.dtypes])
    if not numeric.any():
        raise InputError(f"{name}: found only text; a column of numbers is needed.")
    if not numeric.all():
        note(f"text in {listed(data.columns[~numeric])} left out")
    return TableOf().accept(data.loc[:, numeric], name)


def mean_without_noise(values: np.ndarray) -> float:
    """Exactly 0 where the values cancel, so that rounding noise is never divided by."""
    mean = float(values.mean())
    return mean if abs(mean) > 1e-14 * np.abs(values).max() else 0.0


def _statistics(column: np.ndarray) -> list[Any]:
    values = column[~np.isnan(column)]
    counts = [len(values), len(column) - len(values)]
    if not len(values):
        return [*counts, *[np.nan] * (len(_HEADINGS) - len(counts))]
    mean, spread = mean_without_noise(values), deviation(values)
    quartiles = np.quantile(values, [0, 0.25, 0.5, 0.75, 1])
    return [
        *counts,
        mean,
        spread,
        float(ratio(spread, abs(mean))),
        *quartiles,
        skewness(values),
        excess_kurtosis(values),
    ]
