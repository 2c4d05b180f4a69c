"""The shape of one variable: its histogram, and its quantiles against the normal ones."""

from itertools import pairwise
from typing import Annotated

import numpy as np
import pandas as pd

from quantsheet.functions.core import counted, note, worksheet_function
from quantsheet.functions.core.arguments import Values
from quantsheet.functions.core.checks import is_constant, require_size
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.results import table

Bins = Annotated[int, Number(least=1, most=1_000, whole=True)]

_ROUND_STEPS = np.array([1, 2, 5, 10])


@worksheet_function("HISTOGRAM")
def histogram(values: Values, bins: Bins | None = None) -> pd.DataFrame:
    """A histogram: the number of values in each bin (class) of equal width.

    A class holds its lower limit, and the last its upper one too. Blanks are skipped. Without `bins`, the width is the
    round number (1, 2 or 5 times a power of ten) nearest to that of Sturges's rule of 1 + log2(n) classes. Whole
    numbers get a class each where that would be 1 or less.

    Source: David Scott, "Multivariate Density Estimation".

    Args:
        bins: Exactly this many classes, from the smallest value to the largest.

    Example:
        =HISTOGRAM({"Age"; 21; 25; 30; 34; 38; 47})
        Age | Lower | Upper | Count | Share
        20 to 25 | 20 | 25 | 1 | 0.1667
        25 to 30 | 25 | 30 | 1 | 0.1667
        30 to 35 | 30 | 35 | 2 | 0.3333
        ...
    """
    known = values.dropna().to_numpy()
    require_size(len(known), 1, "values", "number")
    if is_constant(known):
        return _classes(values, [_limit_text(known[0], 0)], np.full(2, known[0]), np.array([len(known)]))
    least, spread, whole = known.min(), np.ptp(known), not (known % 1).any()
    width = spread / bins if bins else max(_round_width(spread / np.ceil(1 + np.log2(len(known)))), float(whole))
    # A value such as 0.3 must not miss the limit 3 x 0.1 by a rounding error.
    start = least if bins else np.floor(least / width + 1e-9) * width
    places = np.maximum(np.floor((known - start) / width + 1e-9), 0).astype(int)
    one_value_each = whole and width == 1 and not bins
    count = bins or int(np.ceil((known.max() - start) / width - 1e-9)) + one_value_each
    counts = np.bincount(np.minimum(places, count - 1))
    limits = start + width * np.arange(len(counts) + 1)
    texts = [_limit_text(limit, width) for limit in limits]
    labels = [lower if one_value_each else f"{lower} to {upper}" for lower, upper in pairwise(texts)]
    return _classes(values, labels, limits, counts)


@worksheet_function("QQ_POINTS")
def qq_points(values: Values, points: Annotated[int, Number(least=10, whole=True)] = 500) -> pd.DataFrame:
    """The points of a normal Q-Q plot: the sorted values against the quantiles of a normal distribution.

    The i-th of n values is plotted against the quantile of (i - a)/(n + 1 - 2a), where a is 3/8 up to 10 values and 1/2
    above. The line passes through the quartiles. Both are as in R's qqnorm and qqline. Blanks are skipped.

    Source: Martin Wilk and Ram Gnanadesikan, "Probability plotting methods for the analysis of data".

    Args:
        points: The most rows to give. More values are thinned, least of all in the tails.

    Example:
        =QQ_POINTS({"Return"; 4; 1; 2})
        Normal quantile | Value | Line
        -0.8694 | 1 | 1.2832
        0 | 2 | 2.25
        0.8694 | 4 | 3.2168
    """
    from scipy.special import ndtri

    ordered = np.sort(values.dropna().to_numpy())
    require_size(count := len(ordered), 2, "values", "number")
    shift = 3 / 8 if count <= 10 else 1 / 2
    quantiles = ndtri((np.arange(1, count + 1) - shift) / (count + 1 - 2 * shift))
    lower, upper = np.quantile(ordered, [0.25, 0.75])
    line = (lower + upper) / 2 + (upper - lower) / (2 * ndtri(0.75)) * quantiles
    shown = np.arange(count)
    if count > points:
        shown = np.unique(np.searchsorted(quantiles, np.linspace(quantiles[0], quantiles[-1], min(points, count))))
        note(f"the Q-Q plot has {len(shown):,} of {counted(count, 'value')}")
    return pd.DataFrame({"Normal quantile": quantiles[shown], "Value": ordered[shown], "Line": line[shown]})


def _round_width(wanted: float) -> float:
    widths = _ROUND_STEPS * 10 ** np.floor(np.log10(wanted))
    return float(widths[np.abs(np.log(widths / wanted)).argmin()])


def _limit_text(limit: float, width: float) -> str:
    """Enough digits to tell neighbouring limits apart."""
    rounded = round(float(limit), 2 - int(np.floor(np.log10(width)))) if width else limit
    return f"{rounded + 0:,.15g}"


def _classes(values: pd.Series, labels: list[str], limits: np.ndarray, counts: np.ndarray) -> pd.DataFrame:
    columns = {"Lower": limits[:-1], "Upper": limits[1:], "Count": counts, "Share": counts / counts.sum()}
    return table(values.name or "Class", labels, columns)
