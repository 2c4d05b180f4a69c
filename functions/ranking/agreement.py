"""How far several rankings of the same objects agree."""

from dataclasses import dataclass
from itertools import combinations
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Directions, Scores
from quantsheet.functions.core.checks import is_constant, refuse, require_complete, require_size
from quantsheet.functions.core.labels import listed, require_unique
from quantsheet.functions.core.limits import at_most
from quantsheet.functions.core.ranks import rank_largest_first, significant
from quantsheet.functions.core.results import grid, ratio, statistics, table, with_row
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.estimation.significance import chi_square_p
from quantsheet.functions.reading.identifiers import refuse_identifiers
from quantsheet.functions.statistics.association import Correlation, correlate
from quantsheet.functions.statistics.directions import more_is_better

Measure = Literal["spearman", "kendall", "pearson", "kukula", "armax", "mu"]

_DISTANCES = ("armax", "mu")
_MOST_COLUMNS = at_most(200, "rankings", "RANK_AGREEMENT")


@workload("RANK_AGREEMENT", rankings="scores, columns")
def _work(rankings: int, objects: int) -> Work:
    """Every pair of rankings is sorted and compared."""
    return Work(rankings**2 / 2 * (4e-4 + 3e-7 * objects))


@dataclass(frozen=True)
class RankAgreement:
    scores: pd.DataFrame
    oriented: np.ndarray
    method: Measure

    @view
    def summary(self) -> pd.DataFrame:
        """Per column, its mean agreement with the others and whether it is the most central; last, the mean of all."""
        means = self.mean_agreement()
        defined, central = ~np.isnan(means), np.zeros(len(means), dtype=bool)
        if defined.any():
            central[np.nanargmax(significant(-means if self.method in _DISTANCES else means))] = True
        per_column = table("Ranking", self.scores.columns, {"Mean agreement": means, "Most central": central})
        return with_row(per_column, "All pairs", {"Mean agreement": ratio(means[defined].sum(), defined.sum())})

    @view
    def matrix(self) -> pd.DataFrame:
        """The measure for every pair of columns."""
        return grid("Ranking", self.scores.columns, self.scores.columns, self._all_pairs()[0])

    @view
    def p_values(self) -> pd.DataFrame:
        """Two-sided p-values of a correlation."""
        if self.method not in ("spearman", "kendall", "pearson"):
            raise InputError(f"show: {self.method} has no test; p_values needs spearman, kendall or pearson.")
        p_values = self._all_pairs()[1].astype(object)
        np.fill_diagonal(p_values, None)
        return grid("Ranking", self.scores.columns, self.scores.columns, p_values)

    @view
    def pairs(self) -> pd.DataFrame:
        """A row per pair of columns with all six measures, whatever the method."""
        names, rows = self.scores.columns, []
        for pair in combinations(range(len(names)), 2):
            row = {"First": names[pair[0]], "Second": names[pair[1]], "n": len(self.scores)}
            for method in ("spearman", "kendall", "pearson"):
                r, p = self._between(*pair, method)
                row |= {method.title(): r, f"{method.title()} p-value": p}
            negative = (self.scores.to_numpy()[:, pair] < 0).any()
            row["Kukuła"] = self._between(*pair, "kukula").r
            row["ar_max"] = None if negative else self._between(*pair, "armax").r
            rows.append(row | {"mu": self._between(*pair, "mu").r})
        return pd.DataFrame(rows, dtype=object).set_index("First")

    @view
    def shifts(self) -> pd.DataFrame:
        """Per object: its rank in each column, its best, worst and mean rank and their spread."""
        ranks = rank_largest_first(self.oriented)
        extremes = {
            "Best": ranks.min(axis=1),
            "Worst": ranks.max(axis=1),
            "Spread": np.ptp(ranks, axis=1),
            "Mean rank": ranks.mean(axis=1),
        }
        if ranks.shape[1] == 2:
            extremes["First minus second"] = ranks[:, 0] - ranks[:, 1]
        values = np.column_stack([ranks, *extremes.values()])
        return grid("Object", self.scores.index, [*self.scores.columns, *extremes], values)

    @view
    def concordance(self) -> pd.DataFrame:
        """Kendall's W, corrected for ties, with its chi-square test."""
        objects, columns = self.oriented.shape
        centred = rank_largest_first(self.oriented, "average") - (objects + 1) / 2
        w = float(ratio((centred.sum(axis=1) ** 2).sum(), columns * (centred**2).sum()))
        chi_square = columns * (objects - 1) * w
        return statistics(
            {
                "Kendall's W": w,
                "Chi-square": chi_square,
                "df": objects - 1,
                "p-value": chi_square_p(chi_square, objects - 1),
            }
        )

    def mean_agreement(self) -> np.ndarray:
        """Per column, the mean of the measure against the other columns, as far as it is defined."""
        measures = self._all_pairs()[0]
        counted = ~np.isnan(measures) & ~np.eye(len(measures), dtype=bool)
        return ratio(measures.sum(axis=1, where=counted), counted.sum(axis=1))

    def _all_pairs(self) -> np.ndarray:
        """Two matrices: the measure and its p-value."""
        size = self.oriented.shape[1]
        both = np.full((2, size, size), 0.0 if self.method in _DISTANCES else 1.0)
        if self.method not in ("kukula", "armax"):
            both[:, is_constant(self.oriented)] = np.nan
        for first, second in combinations(range(size), 2):
            both[:, first, second] = both[:, second, first] = self._between(first, second, self.method)
        return both

    def _between(self, first: int, second: int, method: Measure) -> Correlation:
        given, oriented = (values[:, [first, second]].T for values in (self.scores.to_numpy(), self.oriented))
        match method:
            case "spearman" | "kendall":
                return correlate(oriented[0], oriented[1], method)
            case "pearson":
                return correlate(given[0], given[1])
            case "mu":
                return Correlation((1 - correlate(given[0], given[1]).r) / 2, np.nan)
            case "armax":
                return Correlation(_ar_max(given[0], given[1]), np.nan)
        ranks = rank_largest_first(oriented.T)
        return Correlation(1 - np.abs(ranks[:, 0] - ranks[:, 1]).sum() / (len(ranks) ** 2 // 2), np.nan)


@worksheet_function("RANK_AGREEMENT", costly=True)
def rank_agreement(scores: Scores, method: Measure = "spearman", directions: Directions | None = None) -> RankAgreement:
    """How far two or more columns of scores or ranks agree.

    Kendall's is tau-b, with the p-value of the normal approximation. Kukuła's similarity is 1 - Σ|rank difference| /
    (the largest such sum that is possible without ties); tied objects share the lowest rank. ar_max and mu = (1 -
    Pearson's r) / 2 are distances, 0 for full agreement. Pearson's r, ar_max and mu take the values as given, whatever
    the directions. A constant column has no correlation, and does not enter the others' mean correlations.

    Source: Karol Kukuła and Lidia Luty on rankings of EU countries by indicators of organic farming, for the
    similarity and the choice of the most central ranking.

    Keywords: concordance, Kendall's W, rank correlation.

    Args:
        scores: Objects in rows, and a column per ranking.
        method: The measure of agreement.
        directions: Per column, or one for all: max if larger is better, min for columns of ranks.

    Example:
        =RANK_AGREEMENT({"Old","New"; 1,1; 2,3; 3,2; 4,4}, "spearman", "min", "matrix")
        Ranking | Old | New
        Old | 1 | 0.8
        New | 0.8 | 1
    """
    require_size(scores.shape[1], 2, "scores", "column")
    require_size(len(scores), 2, "scores", "object")
    if scores.shape[1] > _MOST_COLUMNS:
        raise InputError(
            f"scores: found {scores.shape[1]:,} rankings; the limit is {_MOST_COLUMNS}. Objects go in rows."
        )
    _work.require(rankings=scores.shape[1], objects=len(scores))
    require_complete(scores, "scores")
    require_unique(scores.index, "scores")
    refuse_identifiers(scores, "scores")
    if (constant := is_constant(scores.to_numpy())).any():
        note(f"constant, so without a correlation: {listed(scores.columns[constant])}", "constant")
    if method == "armax":
        refuse(scores, scores < 0, "scores", "for armax, 0 or more")
    places = np.arange(1, len(scores) + 1)[:, None]
    if directions is None and (np.sort(scores, axis=0) == places).all(axis=0).any():
        note('larger read as better; give directions "min" for ranks')
    return RankAgreement(scores, more_is_better(scores, directions), method)


def _ar_max(first: np.ndarray, second: np.ndarray) -> float:
    """Twice the area between the diagonal and the Lorenz curve of one index against the other."""
    x, y = ratio(first, first.sum()), ratio(second, second.sum())
    order = np.argsort(np.arctan2(y, x))
    return float(abs(1 - x[order] @ (2 * np.cumsum(y[order]) - y[order])))
