"""Sample moments as Excel defines them, for one series without blanks. NaN where there are too few values."""

import numpy as np

from quantsheet.functions.core.checks import is_constant

# A return is a ratio of prices less 1, so its round-off is that of 1 however small it is. Prices keep 15 digits.
ROUND_OFF = 1e-13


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


def is_steady(returns: np.ndarray) -> np.ndarray:
    """Per column, whether returns differ only by round-off, as those of a deposit do."""
    return is_constant(returns) | (np.ptp(returns, axis=0) <= ROUND_OFF)


def without_round_off(returns: np.ndarray) -> np.ndarray:
    """The returns, with each steady column made exactly constant."""
    return np.where(is_steady(returns), returns[0], returns) if len(returns) else returns


def _standardised_sum(values: np.ndarray, power: int) -> float:
    spread = deviation(values)
    return float((((values - values.mean()) / spread) ** power).sum()) if spread else np.nan
