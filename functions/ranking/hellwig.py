"""Hellwig's measure of development, and its positional form, which puts medians in place of means."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import UndefinedError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import Count, Directions, NonNegative, Table, Weights
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.results import statistics
from quantsheet.functions.ranking.scoring import PatternScoring, distances_to, stretch
from quantsheet.functions.ranking.weights import Weighted, Weighting
from quantsheet.functions.statistics.moments import deviation
from quantsheet.functions.statistics.scaling import Criteria, Norm


@dataclass(frozen=True)
class Development(PatternScoring):
    yardstick: dict[str, float]

    @view
    def parameters(self) -> pd.DataFrame:
        """The centre and spread of the distances, and the distance at which the score is 0."""
        return statistics(self.yardstick)


@worksheet_function("HELLWIG")
def hellwig(
    data: Table,
    directions: Directions | None = None,
    weights: Weighting | Weights | None = None,
    norm: Norm = "zscore",
    k: NonNegative | Literal["anti"] = 2,
    ddof: Count = 0,
) -> Development:
    """Scores and ranks by Hellwig's measure of development: 1 minus the relative distance to the pattern.

    The pattern is the ideal object, with the best value of every criterion. The score is 1 - D / D0, where D is the
    Euclidean distance to it and D0 the mean of D plus k standard deviations. It is at most 1, and negative for an
    object that lags far behind. Each of the m scaled columns is multiplied by m times its share of the weights. A
    constant criterion is left out.

    Source: Zdzisław Hellwig, "Zastosowanie metody taksonomicznej do typologicznego podziału krajów ze względu na poziom
    ich rozwoju oraz zasoby i strukturę wykwalifikowanych kadr".

    Keywords: taxonomy, linear ordering, porządkowanie liniowe, miara rozwoju.

    Args:
        k: Standard deviations in D0; or anti, for D0 from the pattern to the worst values and scores from 0 to 1.
        ddof: Subtracted from the number of objects in the standard deviations of the columns and of D.

    Example:
        =HELLWIG({"Region","Patents","Jobless"; "North",1,9; "South",3,9; "East",1,5; "West",3,5}, "max,min")
        Object | Score | Rank | Distance
        North | 0.2539 | 4 | 2.8284
        South | 0.4725 | 2 | 2
        East | 0.4725 | 2 | 2
        West | 1 | 1 | 0
    """
    return _noting_negatives(score_hellwig(Weighted.of(Criteria.of(data, directions), weights), norm, k, ddof))


@worksheet_function("POSITIONAL_INDEX")
def positional_index(
    data: Table,
    directions: Directions | None = None,
    weights: Weighting | Weights | None = None,
    norm: Norm = "weber",
    k: NonNegative = 2.5,
) -> Development:
    """Scores and ranks by the positional measure of development, which outliers disturb little.

    An object's distance d is the median, over the scaled and weighted criteria, of its gaps to the best values. The
    score is 1 - d / d0, where d0 is the median of d plus k median deviations; it may be negative. The Weber median
    depends on the criteria's units, and norm median does not. A constant criterion is left out.

    Source: Karol Kukuła and Lidia Luty on rankings of EU countries by indicators of organic farming.

    Args:
        k: Median deviations in d0.

    Example:
        =POSITIONAL_INDEX({"Land","Farms","Area","Sales"; "A",0,0,5; "B",5,10,0; "C",10,8,10}, "max", "equal", "minmax")
        Object | Score | Rank | Median distance
        A | 0.4286 | 3 | 1
        B | 0.7143 | 2 | 0.5
        C | 1 | 1 | 0
    """
    return _noting_negatives(score_positional(Weighted.of(Criteria.of(data, directions), weights), norm, k))


def score_hellwig(
    weighted: Weighted, norm: Norm = "zscore", k: float | Literal["anti"] = 2, ddof: int = 0
) -> Development:
    require_size(len(weighted.criteria.data), ddof + 1, f"data, with ddof {ddof}", "object")
    scaled = weighted.criteria.scaled(norm, ddof)
    pattern = scaled.max(axis=0)
    distances = distances_to(pattern, scaled, weighted)
    mean, spread = distances.mean(), deviation(distances, ddof)
    limit = distances_to(pattern, scaled.min(axis=0, keepdims=True), weighted)[0] if k == "anti" else mean + k * spread
    yardstick = {"Mean distance": mean, "Standard deviation": spread, "Distance at score 0": limit}
    return Development(weighted, scaled, _closeness(distances, limit), {"Distance": distances}, yardstick)


def score_positional(weighted: Weighted, norm: Norm = "weber", k: float = 2.5) -> Development:
    scaled = weighted.criteria.scaled(norm)
    distances = np.median((scaled.max(axis=0) - scaled) * stretch(weighted), axis=1)
    median = np.median(distances)
    spread = np.median(np.abs(distances - median))
    limit = median + k * spread
    if limit == 0:
        raise UndefinedError("data: most objects are best in most criteria, so d0 is 0; another method is needed.")
    yardstick = {"Median distance": median, "Median deviation": spread, "Distance at score 0": limit}
    return Development(weighted, scaled, _closeness(distances, limit), {"Median distance": distances}, yardstick)


def _closeness(distances: np.ndarray, limit: float) -> np.ndarray:
    scores = 1 - distances / limit
    # Around 0, rounding noise would be all of a score's significant digits and would split ties.
    return np.where(np.abs(scores) < 1e-13, 0.0, scores)


def _noting_negatives(result: Development) -> Development:
    if negative := int((result.scores < 0).sum()):
        note(counted(negative, "negative score"))
    return result
