"""Mack's (1994) tests of the chain ladder's assumptions."""

from math import comb
from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core.results import grid
from quantsheet.functions.reserving.links import Links

_HEADINGS = ["Statistic", "Mean", "Variance", "Level", "Lower", "Upper", "Verdict"]
_CALENDAR_LEVEL, _CORRELATION_LEVEL = 0.95, 0.5
_DIGITS = 12  # ratios that differ by round-off alone are ties


def assumption_tests(links: Links) -> pd.DataFrame:
    ratios = pd.DataFrame(links.ratios.round(_DIGITS))
    diagonals = links.claims.diagonals()[:, 1:]
    rows = {
        "Calendar effect Z": _judged(*_calendar_effect(ratios, diagonals), _CALENDAR_LEVEL, "calendar effect"),
        "Factor correlation T": _judged(*_correlation(ratios), _CORRELATION_LEVEL, "correlation"),
    }
    return grid("Test", list(rows), _HEADINGS, np.array(list(rows.values()), dtype=object))


def _calendar_effect(ratios: pd.DataFrame, diagonals: np.ndarray) -> tuple[float, float, float]:
    """Z adds up, over the diagonals, the lesser of the counts of ratios above and below their step's median."""
    sides = (ratios - ratios.median()).to_numpy()
    above, below = (np.bincount(diagonals[side], minlength=diagonals.max() + 1) for side in (sides > 0, sides < 0))
    mean = variance = 0.0
    for count in filter(None, (above + below).tolist()):
        central = comb(count - 1, (count - 1) // 2) * count / 2**count
        expected = count / 2 - central
        mean += expected
        variance += count * (count - 1) / 4 - central * (count - 1) + expected - expected**2
    return float(np.minimum(above, below).sum()), mean, variance


def _correlation(ratios: pd.DataFrame) -> tuple[float, float, float]:
    """T averages Spearman's correlations of neighbouring steps, each weighted by its number of pairs less 1."""
    total = weight = 0.0
    for step in range(1, ratios.shape[1]):
        ranks = ratios[[step - 1, step]].dropna().rank().to_numpy()
        if len(ranks) > 1 and np.ptp(ranks, axis=0).all():
            total += (len(ranks) - 1) * np.corrcoef(ranks.T)[0, 1]
            weight += len(ranks) - 1
    return (total / weight, 0.0, 1 / weight) if weight else (0.0, 0.0, 0.0)


def _judged(statistic: float, mean: float, variance: float, level: float, finding: str) -> list[Any]:
    if not variance:
        return [None, None, None, level, None, None, "too few ratios"]
    margin = NormalDist().inv_cdf((1 + level) / 2) * np.sqrt(variance)
    verdict = finding if abs(statistic - mean) > margin else f"no {finding}"
    return [statistic, mean, variance, level, mean - margin, mean + margin, verdict]
