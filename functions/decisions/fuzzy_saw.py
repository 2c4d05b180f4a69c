"""Simple additive weighting of fuzzy ratings."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Cells, Directions, Label
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.results import blank_where, grid, table
from quantsheet.functions.decisions.fuzzy_numbers import fuzzy_ranks, moments
from quantsheet.functions.decisions.ratings import Ratings, is_plain, read_weights
from quantsheet.functions.decisions.scales import Scale, ScaleArgument, vertex_columns
from quantsheet.functions.statistics.directions import per_column

_STEPS = 512  # of a weight, within which the search for a new leader looks
_BISECTIONS = 45


@dataclass(frozen=True)
class FuzzySaw:
    """`values` is alternatives by criteria by vertices, with the min criteria mirrored."""

    alternatives: pd.Index
    criteria: pd.Index
    values: np.ndarray
    weights: np.ndarray

    @view
    def summary(self) -> pd.DataFrame:
        """Per alternative: the vertices of its score, their mean and variance, and its rank."""
        scores = self._scores(self.weights)
        mean, variance = moments(scores)
        columns = {**vertex_columns(scores), "Mean": mean, "Variance": variance, "Rank": fuzzy_ranks(scores)}
        return table("Alternative", self.alternatives, columns)

    @view
    def matrix(self) -> pd.DataFrame:
        """Each rating as vertices, after the min criteria have been mirrored."""
        return self._listed(self.values)

    @view
    def weighted(self) -> pd.DataFrame:
        """Each rating times its criterion's weight."""
        return self._listed(self.values * self.weights)

    @view
    def reversal(self) -> pd.DataFrame:
        """The ranks of the alternatives (rows) when each one in turn (columns) is left out."""
        count = len(self.alternatives)
        require_size(count, 2, "ratings", "alternative")
        check_result_size(count, count)
        scores = self._scores(self.weights)
        ranks = [np.insert(fuzzy_ranks(np.delete(scores, out, axis=0)), out, 0) for out in range(count)]
        return grid(
            "Alternative", self.alternatives, self.alternatives, blank_where(np.eye(count), np.transpose(ranks))
        )

    @view
    def sensitivity(self) -> pd.DataFrame:
        """Per criterion: between which weights the winner stays first, and who leads beyond them."""
        if not is_plain(self.weights):
            raise InputError("weights: found fuzzy weights; the sensitivity view needs plain numbers.")
        places = range(len(self.criteria))
        lowest, below = zip(*(self._limit(criterion, 0.0) for criterion in places), strict=True)
        highest, above = zip(*(self._limit(criterion, 1.0) for criterion in places), strict=True)
        columns = {
            "Weight": self.weights[:, 0],
            "Lowest weight": lowest,
            "Leader below": pd.array(below, dtype=object),
            "Highest weight": highest,
            "Leader above": pd.array(above, dtype=object),
        }
        return table("Criterion", self.criteria, columns)

    def _scores(self, weights: np.ndarray) -> np.ndarray:
        return (self.values * weights).sum(axis=1)

    def _listed(self, values: np.ndarray) -> pd.DataFrame:
        columns = {"Criterion": list(self.criteria) * len(values), **vertex_columns(values.reshape(-1, 4))}
        return table("Alternative", self.alternatives.repeat(len(self.criteria)), columns)

    def _limit(self, criterion: int, end: float) -> tuple[float, Any]:
        """Where the winner is first overtaken as one weight moves towards `end`, the others keeping their proportions.

        The mean of a triangle is linear in the weight but that of a trapezoid is not, so the crossing is bisected.
        """
        others = self.weights.copy()
        others[criterion] = 0
        if not others.any():
            return end, None
        alone, rest = self.values[:, criterion], self._scores(others / others[:, 0].sum())
        winner = fuzzy_ranks(self._scores(self.weights)).argmin()

        def leads(weight: float) -> np.ndarray:
            means = moments(weight * alone + (1 - weight) * rest)[0]
            return means - means[winner]

        noise = 1e-12 * np.abs(self.values).max()
        curved = (self.values[..., 1] != self.values[..., 2]).any()
        safe = self.weights[criterion, 0]
        for lost in np.linspace(safe, end, _STEPS if curved else 2)[1:]:
            if leads(lost).max() > noise:
                break
            safe = lost
        else:
            return end, None
        for _ in range(_BISECTIONS):
            middle = (safe + lost) / 2
            safe, lost = (safe, middle) if leads(middle).max() > noise else (middle, lost)
        return round(safe, 10), self.alternatives[leads(lost).argmax()]


@worksheet_function("FUZZY_SAW")
def fuzzy_saw(
    ratings: Cells,
    directions: Directions | None = None,
    weights: Label | Cells | None = None,
    scale: ScaleArgument = "chen7",
) -> FuzzySaw:
    """Ranks alternatives that are rated in words, by the weighted sum of their fuzzy ratings.

    The score is summed vertex by vertex. The highest mean wins, and among equal means the smallest variance. Ratings
    are not rescaled, so adding or removing an alternative never reorders the others; for the same reason numbers
    beside codes must lie within the scale. A min criterion is mirrored about the middle of the scale.

    Source: Dariusz Kacprzak and Katarzyna Rudnik, "Podejmowanie decyzji z wykorzystaniem rozmytej metody SAW i
    transformaty Mellina".

    Args:
        ratings: Alternatives by criteria. Each cell is a code of the scale, a number, a;b;c or a;b;c;d.
        weights: A list, or criterion and weight; equal if omitted. A range may hold codes or a;b;c as fuzzy weights.

    Example:
        =FUZZY_SAW({"Hotel","Room","Food"; "North","G","F"; "South","MG","VG"}, "max", {3,1})
        Alternative | a | b | c | Mean | Variance | Rank
        North | 0.6 | 0.8 | 0.925 | 0.775 | 0.004479 | 1
        South | 0.6 | 0.775 | 0.925 | 0.7667 | 0.004410 | 2
    """
    terms = Scale.of(scale)
    rated = Ratings.read(ratings, terms)
    better = per_column(directions, rated.criteria)
    if not better.isin(["max", "min"]).all():
        raise InputError("directions: found a best value; fuzzy ratings need max or min.")
    if not rated.on_scale:
        note("the criteria's columns are added unscaled", "unscaled")
    span = terms.vertices if rated.on_scale else rated.values
    mirrored = span.min() + span.max() - rated.values[..., ::-1]
    values = np.where((better == "min").to_numpy()[:, None], mirrored, rated.values)
    importance = read_weights(weights, rated.criteria, terms)
    if not is_plain(importance) and values.min() < 0:
        raise InputError("ratings: found a negative vertex; fuzzy weights need ratings that are not negative.")
    return FuzzySaw(rated.alternatives, rated.criteria, values, importance)
