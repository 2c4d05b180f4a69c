"""The scoring methods by name, and the choice among them of the one that agrees best with the others."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, get_args

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, QuantsheetError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Directions, Table, Weights
from quantsheet.functions.core.kinds import Word
from quantsheet.functions.core.labels import require_unique
from quantsheet.functions.core.ranks import rank_largest_first, significant
from quantsheet.functions.core.results import grid, table
from quantsheet.functions.ranking.agreement import RankAgreement
from quantsheet.functions.ranking.hellwig import score_hellwig, score_positional
from quantsheet.functions.ranking.scoring import Scoring, best_first, scored
from quantsheet.functions.ranking.synthetic_index import score_mean
from quantsheet.functions.ranking.topsis import score_topsis
from quantsheet.functions.ranking.weights import Weighted, Weighting
from quantsheet.functions.statistics.scaling import Criteria, Norm

_SCORERS: dict[str, Callable[..., Scoring]] = {
    "hellwig": score_hellwig,
    "topsis": score_topsis,
    "positional": score_positional,
    "mean": score_mean,
}
_USUAL = ("hellwig", "topsis", "positional", "mean_zscore", "mean_minmax", "mean_max")
_NAMES = {"hellwig": "Hellwig's measure", "topsis": "TOPSIS", "positional": "Positional measure", "mean": "Mean"}
_SCALED = {
    "zscore": "z-scores",
    "minmax": "min-max scores",
    "vector": "vector-scaled values",
    "max": "shares of the best",
    "median": "median-scaled values",
    "weber": "Weber-scaled values",
    "none": "raw values",
}

METHODS = (*_SCORERS, *(f"{name}_{norm}" for name in _SCORERS for norm in get_args(Norm)))
Method = Annotated[str, Word(METHODS)]


@dataclass(frozen=True)
class MethodComparison:
    by_method: pd.DataFrame

    @view
    def ranks(self) -> pd.DataFrame:
        """Each object's rank under each method."""
        scores = self.by_method
        return grid("Object", scores.index, scores.columns, rank_largest_first(scores.to_numpy()))

    @view
    def scores(self) -> pd.DataFrame:
        """Each object's score under each method."""
        return self.by_method

    @view
    def similarity(self) -> pd.DataFrame:
        """Kukuła's similarity of every two rankings: 1 if they are the same, 0 if one reverses the other."""
        return self._agreement().matrix().rename_axis("Method")

    @view
    def choice(self) -> pd.DataFrame:
        """Per method, its mean similarity to the others and whether it is chosen: the largest, the first on a tie."""
        methods = self.by_method.columns
        if len(methods) == 1:
            return table("Method", methods, {"Mean similarity": [None], "Chosen": [True]})
        means = self._agreement().mean_agreement()
        chosen = np.arange(len(means)) == significant(means).argmax()
        return table("Method", methods, {"Mean similarity": means, "Chosen": chosen})

    @view
    def ranking(self) -> pd.DataFrame:
        """Scores and ranks under the chosen method, best first."""
        method = self.choice()["Chosen"].idxmax()
        note(f"ranked by {method}")
        return best_first(scored(self.by_method.index, self.by_method[method].to_numpy()))

    def _agreement(self) -> RankAgreement:
        return RankAgreement(self.by_method, self.by_method.to_numpy(), "kukula")


@worksheet_function("RANK_METHODS")
def rank_methods(
    data: Table,
    methods: list[Method] = _USUAL,  # type: ignore[assignment]
    directions: Directions | None = None,
    weights: Weighting | Weights | None = None,
) -> MethodComparison:
    """Ranks under several methods side by side, and the method whose ranking is closest to all the others.

    A method that the data do not allow is left out and noted. Methods that are much alike, as the means are, favour
    one another in the choice.

    Source: Karol Kukuła and Lidia Luty on rankings of EU countries by indicators of organic farming.

    Args:
        methods: Any of hellwig, topsis, positional and mean, each with its usual norm or one appended: topsis_zscore.

    Example:
        =RANK_METHODS({"Land","Farms","Area"; "A",1,30; "B",10,20; "C",2,29}, "mean_minmax,mean_max")
        Object | mean_minmax | mean_max
        A | 2 | 3
        B | 2 | 1
        C | 1 | 2
    """
    require_unique(methods, "methods", "method")
    weighted = Weighted.of(Criteria.of(data, directions), weights)
    scores, failures = {}, {}
    for method in methods:
        try:
            scores[method] = score_by(method, weighted)
        except QuantsheetError as failure:
            failures[method] = failure
    if not scores:
        raise InputError(f"methods: none can be computed; for {methods[0]}, {failures[methods[0]]}")
    for method, cause in failures.items():
        note(f"{method} left out, {_cause(cause)}", "left_out")
    return MethodComparison(table("Object", data.index, scores))


def score_by(method: str, weighted: Weighted) -> np.ndarray:
    """The scores under a method such as `hellwig` or `topsis_zscore`."""
    name, *norm = method.split("_")
    return _SCORERS[name](weighted, *norm).scores


def method_name(method: str) -> str:
    """A method such as `topsis_zscore` in words."""
    name, _, norm = method.partition("_")
    return f"{_NAMES[name]} {'of' if name == 'mean' else 'on'} {_SCALED[norm]}" if norm else _NAMES[name]


def _cause(failure: QuantsheetError) -> str:
    """What a message found, without its advice."""
    return str(failure).partition(";")[0].removeprefix("norm: ").removeprefix("data: ").removeprefix("data, ")
