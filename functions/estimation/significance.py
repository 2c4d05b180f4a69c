"""Tail probabilities and critical values. They use scipy.special, which loads far quicker than scipy.stats.

Each takes numbers or arrays, and gives NaN where there are no degrees of freedom.
"""

from typing import Any

import numpy as np


def normal_p(z: Any, tails: int = 2) -> Any:
    from scipy import special

    return tails * special.ndtr(-np.abs(z))


def normal_critical(alpha: float, tails: int = 2) -> float:
    from scipy import special

    return -special.ndtri(alpha / tails)


def t_p(t: Any, df: Any, tails: int = 2) -> Any:
    from scipy import special

    return tails * special.stdtr(_usable(df), -np.abs(t))


def t_critical(alpha: float, df: Any, tails: int = 2) -> Any:
    from scipy import special

    return -special.stdtrit(_usable(df), alpha / tails)


def chi_square_p(statistic: Any, df: Any) -> Any:
    from scipy import special

    return special.chdtrc(_usable(df), np.maximum(statistic, 0))


def chi_square_critical(alpha: float, df: Any) -> Any:
    from scipy import special

    return special.chdtri(_usable(df), alpha)


def f_p(statistic: Any, df_above: Any, df_below: Any) -> Any:
    from scipy import special

    return special.fdtrc(_usable(df_above), _usable(df_below), np.maximum(statistic, 0))


def f_critical(alpha: float, df_above: Any, df_below: Any) -> Any:
    from scipy import special

    return special.fdtri(_usable(df_above), _usable(df_below), 1 - alpha)


def _usable(df: Any) -> np.ndarray:
    return np.where(np.greater(df, 0), df, np.nan)
