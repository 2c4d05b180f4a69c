"""Godlewska-Majkowska's weight-correlation index: indicators in themed blocks, and blocks in one score."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Variables, Weights
from quantsheet.functions.core.checks import require_complete, require_size
from quantsheet.functions.core.labels import listed, one_each
from quantsheet.functions.core.ranks import rank_largest_first
from quantsheet.functions.core.results import grid, ratio, table
from quantsheet.functions.ranking.groups import rank_groups
from quantsheet.functions.ranking.weights import correlation_matrix, iterate_weights
from quantsheet.functions.statistics.association import correlate
from quantsheet.functions.statistics.blocks import Blocks, Structure
from quantsheet.functions.statistics.scaling import Criteria

_OVERALL = "Overall"
_CORRELATED = 0.7


@dataclass(frozen=True)
class BlockIndex:
    """`scores` is objects by blocks, and `rounds` holds the blocks' weights in each round, the final ones last."""

    blocks: Blocks
    scores: pd.DataFrame
    rounds: np.ndarray

    @view
    def summary(self) -> pd.DataFrame:
        """Per object: its block scores, and the overall score with its rank and class."""
        overall = self._overall
        further = {_OVERALL: overall, "Rank": rank_largest_first(overall), "Class": _classes(overall)}
        return pd.concat([self.scores, table("Object", self.scores.index, further)], axis="columns")

    @view
    def weights(self) -> pd.DataFrame:
        """Per block: its correlation with the overall score, and its share of the weights."""
        correlations = [correlate(block, self._overall).r for block in self.scores.to_numpy().T]
        return table("Block", self.scores.columns, {"Correlation": correlations, "Weight": self._shares})

    @view
    def iterations(self) -> pd.DataFrame:
        """The blocks' weights after each round; one round if they are not iterated."""
        return grid("Round", range(1, len(self.rounds) + 1), self.scores.columns, self.rounds)

    @view
    def classes(self) -> pd.DataFrame:
        """Each object's class, A to F, in every block and overall."""
        return self._per_score(np.column_stack([_classes(scores) for scores in self._all_scores.T]))

    @view
    def profile(self) -> pd.DataFrame:
        """Each score as a fraction of the best object's."""
        return self._per_score(ratio(self._all_scores, self._all_scores.max(axis=0)))

    @view
    def correlated(self) -> pd.DataFrame:
        """The pairs of variables with |r| of 0.7 or more, for which a lower multiplier is advised."""
        data, entries = self.blocks.data, self.blocks.entries
        matrix = correlation_matrix(data.to_numpy())
        firsts, seconds = np.nonzero(np.triu(np.abs(matrix) >= _CORRELATED - 1e-12, 1))
        if not len(firsts):
            note(f"no pair reaches a correlation of {_CORRELATED}")

        def blocks_of(variables: np.ndarray) -> list[str]:
            return [listed(self.blocks.names[entries["block"][entries["variable"] == each]]) for each in variables]

        columns = {
            "Block": blocks_of(firsts),
            "Other variable": data.columns[seconds],
            "Other block": blocks_of(seconds),
            "r": matrix[firsts, seconds],
        }
        return table("Variable", data.columns[firsts], columns)

    @property
    def _shares(self) -> np.ndarray:
        return self.rounds[-1] / self.rounds[-1].sum()

    @property
    def _overall(self) -> np.ndarray:
        return self.scores.to_numpy() @ self._shares

    @property
    def _all_scores(self) -> np.ndarray:
        return np.column_stack([self.scores, self._overall])

    def _per_score(self, values: np.ndarray) -> pd.DataFrame:
        return grid("Object", self.scores.index, [*self.scores.columns, _OVERALL], values)


@worksheet_function("BLOCK_INDEX")
def block_index(
    data: Variables, structure: Structure, weights: Literal["iterated", "equal"] | Weights = "iterated"
) -> BlockIndex:
    """Scores of 0 to 100 for blocks of indicators and overall, with ranks and classes.

    Each variable is rescaled so that the worst object has 0 and the best 100, and a block's score is the mean of its
    variables, weighted by their multipliers. Constant variables are left out. With mean m and standard deviation s, the
    classes begin at m + s (A), m + s/2 (B), m (C), m - s/2 (D) and m - s (E); F is the rest.

    Source: "The weight-correlation method and soft modelling in the analysis of investment attractiveness of Polish
    districts", after Hanna Godlewska-Majkowska.

    Args:
        data: Objects in rows and variables in columns; those that the structure does not list are ignored.
        structure: A row per variable: variable, block and, optionally, direction (max or min) and multiplier, by header
            or in that order.
        weights: iterated weighs each block by its correlation with the overall score, and by 0 if that is negative;
            or equal, or a number per block.

    Example:
        =BLOCK_INDEX({"Town","Jobs","Rent"; "A",1,9; "B",3,7; "C",2,5}, {"Jobs","Work","max"; "Rent","Home","min"})
        Object | Work | Home | Overall | Rank | Class
        A | 0 | 0 | 0 | 3 | F
        B | 100 | 50 | 75 | 1 | B
        C | 50 | 100 | 75 | 1 | B
    """
    blocks = Blocks.of(data, structure)
    require_complete(blocks.data, "data")
    require_size(len(blocks.data), 2, "data", "object")
    blocks = blocks.varying()
    scores = _block_scores(blocks)
    if isinstance(weights, pd.Series):
        given = one_each(weights, blocks.names, "weights", "block")[scores.columns].to_numpy(dtype=float)
        if not given.any():
            raise InputError("weights: found 0 for every block that varies; a positive weight is needed.")
        return BlockIndex(blocks, scores, given[None])
    return BlockIndex(blocks, scores, np.ones((1, scores.shape[1])) if weights == "equal" else iterate_weights(scores))


def _block_scores(blocks: Blocks) -> pd.DataFrame:
    entries = blocks.entries
    points = 100 * Criteria.of(blocks.data).scaled("minmax")[:, entries["variable"]]
    points = np.where(entries["sign"] > 0, points, 100 - points)
    multipliers = np.eye(len(blocks.names))[entries["block"]] * entries[["multiplier"]].to_numpy()
    used = multipliers.any(axis=0)
    if not used.any():
        raise InputError("structure: every variable that varies has a multiplier of 0; a positive one is needed.")
    if not used.all():
        note(f"nothing to score in {listed(blocks.names[~used])}")
    shares = multipliers[:, used] / multipliers[:, used].sum(axis=0)
    return grid("Object", blocks.data.index, blocks.names[used], points @ shares)


def _classes(scores: np.ndarray) -> np.ndarray:
    return rank_groups(scores, "sd6").summary()["Group name"].to_numpy()
