"""Sample moments as Excel defines them, for one series without blanks. NaN where there are too few values."""

import numpy as np

from quantsheet.functions.core.checks import is_constant


def deviation(values: np.ndarray, ddof: int = 1) -> float:
    """The standard deviation; exactly 0 for a constant series, so that noise is never divided by."""
    if len(values) <= ddof:
        return np.nan
    return 0.0 if is_constant(values) else float(values.std(ddof=ddof))


def skewness(values: np.ndarray) -> float:
    """Excel's SKEW."""
    n = len(values)
    return n / ((n - 1) * (n - 2)) * _standardised_sum(values, 3) if n > 2 else np.nan


def excess_kurtosis(values: np.ndarray) -> float:
    """Excel's KURT."""
    n = len(values)
    if n < 4:
        return np.nan
    return (n * (n + 1) / (n - 1) * _standardised_sum(values, 4) - 3 * (n - 1) ** 2) / ((n - 2) * (n - 3))


def _standardised_sum(values: np.ndarray, power: int) -> float:
    spread = deviation(values)
    return float((((values - values.mean()) / spread) ** power).sum()) if spread else np.nan
