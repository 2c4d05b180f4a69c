"""TOPSIS: closeness to the ideal object, relative to the distance from the worst."""

from quantsheet.functions.core import worksheet_function
from quantsheet.functions.core.arguments import Directions, Table, Weights
from quantsheet.functions.ranking.scoring import PatternScoring, distances_to
from quantsheet.functions.ranking.weights import Weighted, Weighting
from quantsheet.functions.statistics.scaling import Criteria, Norm


@worksheet_function("TOPSIS")
def topsis(
    data: Table, directions: Directions | None = None, weights: Weighting | Weights | None = None, norm: Norm = "vector"
) -> PatternScoring:
    """Scores and ranks by TOPSIS, from 0 for an object that is worst in everything to 1 for one that is best.

    The score is D⁻ / (D⁺ + D⁻), for the Euclidean distances D⁺ to the ideal and D⁻ to the anti-ideal solution. Each of
    the m scaled columns is multiplied by m times its share of the weights, so the distances are m times those of texts
    that multiply by the share alone; the scores are the same. A constant criterion is left out.

    Source: Ching-Lai Hwang and Kwangsun Yoon, "Multiple Attribute Decision Making: Methods and Applications".

    Keywords: MCDA, MCDM, multi-criteria decision analysis, ideal solution, analiza wielokryterialna.

    Example:
        =TOPSIS({"Region","Roads","Crashes"; "North",10,9; "South",40,5; "West",25,1}, "max,min", "1;1", "minmax")
        Object | Score | Rank | Distance to ideal | Distance to anti-ideal
        North | 0 | 3 | 1.4142 | 0
        South | 0.6910 | 1 | 0.5 | 1.1180
        West | 0.6910 | 1 | 0.5 | 1.1180
    """
    return score_topsis(Weighted.of(Criteria.of(data, directions), weights), norm)


def score_topsis(weighted: Weighted, norm: Norm = "vector") -> PatternScoring:
    scaled = weighted.criteria.scaled(norm)
    to_best, to_worst = (distances_to(point, scaled, weighted) for point in (scaled.max(axis=0), scaled.min(axis=0)))
    details = {"Distance to ideal": to_best, "Distance to anti-ideal": to_worst}
    return PatternScoring(weighted, scaled, to_worst / (to_best + to_worst), details)
