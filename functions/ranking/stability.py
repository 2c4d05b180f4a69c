"""Whether a ranking survives other weights, the capping of outliers and the removal of a dominant object."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, view, worksheet_function
from quantsheet.functions.core.arguments import Directions, Label, NonNegative, Table
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.labels import find_label, require_unique
from quantsheet.functions.core.ranks import rank_largest_first
from quantsheet.functions.core.results import grid, table
from quantsheet.functions.ranking.agreement import Measure, RankAgreement
from quantsheet.functions.ranking.outliers import Quartiles, Steps, cap_outliers
from quantsheet.functions.ranking.synthetic_index import score_mean
from quantsheet.functions.ranking.weights import Weighted, Weighting
from quantsheet.functions.statistics.association import correlate
from quantsheet.functions.statistics.scaling import Criteria

_STABLE_BELOW = 0.1


@dataclass(frozen=True)
class _Variants:
    """The index of one table under each weighting."""

    scores: pd.DataFrame
    weights: pd.DataFrame

    @classmethod
    def of(cls, data: pd.DataFrame, directions: pd.Series | None, weightings: list[Weighting]) -> Self:
        criteria = Criteria.of(data, directions)
        scores, weights = {}, {}
        for word in weightings:
            weighted = Weighted.of(criteria, word)
            scores[word] = score_mean(weighted).scores
            weights[word] = np.zeros(data.shape[1])
            weights[word][data.columns.isin(weighted.criteria.data.columns)] = weighted.weights
        return cls(table("Object", data.index, scores), table("Variable", data.columns, weights))

    def verdicts(self) -> dict[str, Any]:
        tau, by_ar_max = self._agreement("armax")
        pearson, by_scores = self._agreement("pearson")
        return {
            "Tau": tau,
            "Mean mu": (1 - pearson) / 2,
            "Stable": bool(tau < _STABLE_BELOW),
            "Most central by ar_max": by_ar_max,
            "Most central by scores": by_scores,
            "Most central by ranks": self._agreement("spearman")[1],
        }

    def _agreement(self, measure: Measure) -> tuple[float, Any]:
        """The mean of the measure over all pairs of weightings, and the most central weighting."""
        summary = RankAgreement(self.scores, self.scores.to_numpy(), measure).summary()
        central = [word for word in self.scores.columns if summary.at[word, "Most central"]]
        return summary["Mean agreement"].iloc[-1], central[0] if central else np.nan


@dataclass(frozen=True)
class Stability:
    data: pd.DataFrame
    directions: pd.Series | None
    excluded: np.ndarray
    raw: _Variants
    capped: _Variants

    @view
    def summary(self) -> pd.DataFrame:
        """For raw and capped data: how far the weightings disagree, and which is the most central."""
        raw, capped = self.raw.verdicts(), self.capped.verdicts()
        cells = np.array([list(raw.values()), list(capped.values())], dtype=object).T
        return grid("Statistic", list(raw), ["Raw", "Capped"], cells)

    @view
    def scores(self) -> pd.DataFrame:
        """Per object, its score under each weighting: on raw data, then on capped data."""
        return _side_by_side(self.raw.scores, self.capped.scores)

    @view
    def ranks(self) -> pd.DataFrame:
        """The ranks of those scores."""
        scores = self.scores()
        return grid("Object", scores.index, scores.columns, rank_largest_first(scores.to_numpy()))

    @view
    def weights(self) -> pd.DataFrame:
        """Per variable, its weight under each weighting: on raw data, then on capped data."""
        return _side_by_side(self.raw.weights, self.capped.weights)

    @view
    def exclusion(self) -> pd.DataFrame:
        """Per weighting, the rank correlation of the ranking made without the excluded objects with both others."""
        if not self.excluded.any():
            raise InputError("exclude is empty; the view exclusion needs the objects to leave out.")
        require_size(int((~self.excluded).sum()), 2, "exclude", "remaining object")
        weightings = list(self.raw.scores.columns)
        rest = _Variants.of(self.data[~self.excluded], self.directions, weightings).scores
        rows = []
        for word in weightings:
            raw, capped = (variants.scores[word].to_numpy() for variants in (self.raw, self.capped))
            ranks = _put_back(rank_largest_first(raw), self.excluded, rank_largest_first(rest[word].to_numpy()))
            rows.append([correlate(-ranks, scores, "spearman").r for scores in (raw, capped)])
        return grid("Weighting", weightings, ["Raw", "Capped"], rows)


@worksheet_function("RANK_STABILITY")
def rank_stability(
    data: Table,
    directions: Directions | None = None,
    weights: list[Weighting] = ("equal", "cv", "corr", "cv_corr"),  # type: ignore[assignment]
    step: NonNegative | Steps = 0,
    quartiles: Quartiles = "inclusive",
    exclude: list[Label] | None = None,
) -> Stability:
    """How far a ranking depends on the weights and on outliers, and which weighting to publish.

    The min-max index is worked out under each weighting, on the raw data and again after CAP_OUTLIERS. Tau is the mean
    ar_max (see RANK_AGREEMENT) over all pairs of weightings, and below 0.1 counts as stable. The weighting to publish
    is the most central by ar_max on capped data.

    For the view exclusion the other objects are ranked anew, uncapped. The excluded keep their places in the raw
    ranking, and the others fill the free places in their new order.

    Source: Grzegorz Koszela and Wiesław Szczesny on comparing regions by pollution.

    Args:
        weights: Two or more methods of VARIABLE_WEIGHTS.
        exclude: Objects to leave out in the view exclusion, usually one that dominates.

    Example:
        =RANK_STABILITY({"Area","Dust","Gas"; "A",1,6; "B",3,6; "C",1,4; "D",3,4}, "max", "equal,cv_raw", "show=scores")
        Object | equal raw | cv_raw raw | equal capped | cv_raw capped
        A | 0.5 | 0.2857 | 0.5 | 0.2857
        B | 1 | 1 | 1 | 1
        C | 0 | 0 | 0 | 0
        D | 0.5 | 0.7143 | 0.5 | 0.7143
    """
    require_size(len(weights), 2, "weights", "weighting")
    require_unique(weights, "weights", "weighting")
    excluded = data.index.isin([find_label(data.index, name, "exclude") for name in exclude or ()])
    raw = _Variants.of(data, directions, weights)
    capped = _Variants.of(cap_outliers(data, step=step, quartiles=quartiles).data(), directions, weights)
    return Stability(data, directions, excluded, raw, capped)


def _side_by_side(raw: pd.DataFrame, capped: pd.DataFrame) -> pd.DataFrame:
    headings = [f"{word} {kind}" for kind in ("raw", "capped") for word in raw.columns]
    return grid(raw.index.name, raw.index, headings, np.hstack([raw, capped]))


def _put_back(ranks: np.ndarray, excluded: np.ndarray, new_ranks: np.ndarray) -> np.ndarray:
    """The excluded objects at their old ranks, and the others in the free places by their new ones."""
    # Among tied objects the excluded take the first places, so that the order of the rows does not matter.
    free = np.flatnonzero(~excluded[np.lexsort((~excluded, ranks))]) + 1
    merged = ranks.copy()
    merged[~excluded] = free[new_ranks.astype(int) - 1]
    return merged
