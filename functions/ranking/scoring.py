"""What the results of the scoring methods share."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import view
from quantsheet.functions.core.ranks import rank_largest_first
from quantsheet.functions.core.results import grid, table
from quantsheet.functions.ranking.weights import Weighted


@dataclass(frozen=True)
class Scoring:
    weighted: Weighted
    scaled: np.ndarray
    scores: np.ndarray
    details: dict[str, np.ndarray]

    @view
    def summary(self) -> pd.DataFrame:
        """Per object, in the order given: its score, its rank and any distances behind them."""
        return scored(self.weighted.criteria.data.index, self.scores, self.details)

    @view
    def ranking(self) -> pd.DataFrame:
        """The summary, best first; tied objects keep their order."""
        return best_first(self.summary())

    @view
    def normalized(self) -> pd.DataFrame:
        """The scaled criteria that enter the score, before weighting."""
        data = self.weighted.criteria.data
        return grid("Object", data.index, data.columns, self.scaled)


@dataclass(frozen=True)
class PatternScoring(Scoring):
    """A score from distances to the pattern, an imagined object that is best in everything."""

    @view
    def pattern(self) -> pd.DataFrame:
        """Per criterion: its weight, and its best and worst value, as given and after scaling and weighting."""
        criteria = self.weighted.criteria
        values, places = criteria.data.to_numpy(), np.arange(self.scaled.shape[1])
        stretched = self.scaled * stretch(self.weighted)
        columns = {
            "Weight": self.weighted.weights,
            "Best": values[criteria.oriented.argmax(axis=0), places],
            "Worst": values[criteria.oriented.argmin(axis=0), places],
            "Ideal": stretched.max(axis=0),
            "Anti-ideal": stretched.min(axis=0),
        }
        return table("Variable", criteria.data.columns, columns)


def stretch(weighted: Weighted) -> np.ndarray:
    """What each scaled column is multiplied by before distances are taken: 1 under equal weights."""
    return len(weighted.weights) * weighted.weights


def distances_to(point: np.ndarray, scaled: np.ndarray, weighted: Weighted) -> np.ndarray:
    """Each object's Euclidean distance to a point of the scaled table, after weighting."""
    offsets = scaled - point
    return np.sqrt(np.square(offsets, out=offsets) @ stretch(weighted) ** 2)


def scored(objects: pd.Index, scores: np.ndarray, details: dict[str, np.ndarray] | None = None) -> pd.DataFrame:
    return table("Object", objects, {"Score": scores, "Rank": rank_largest_first(scores), **(details or {})})


def best_first(summary: pd.DataFrame) -> pd.DataFrame:
    return summary.sort_values("Rank", kind="stable")
