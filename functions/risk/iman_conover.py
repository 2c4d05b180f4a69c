"""Samples with chosen marginal distributions and chosen correlations."""

import itertools
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, view, warn, worksheet_function
from quantsheet.functions.core.arguments import Matrix, Records, Reps, Seed, Table
from quantsheet.functions.core.checks import complete_rows, is_constant, require_size
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.results import grid
from quantsheet.functions.distributions.evaluation import named_distributions
from quantsheet.functions.risk.matrices import cholesky, correlation_matrix, is_definite
from quantsheet.functions.statistics.association import correlate

Method = Literal["rank", "linear"]


@dataclass(frozen=True)
class CorrelatedSample:
    sample: pd.DataFrame
    target: np.ndarray

    @view
    def data(self) -> pd.DataFrame:
        """The correlated columns."""
        return self.sample

    @view
    def check(self) -> pd.DataFrame:
        """Per pair of columns: the target correlation, those achieved, and Pearson's minus the target."""
        names, columns = self.sample.columns, self.sample.to_numpy().T
        pairs, rows = [], []
        for first, second in itertools.combinations(range(len(names)), 2):
            pair, target = (columns[first], columns[second]), self.target[first, second]
            pearson = correlate(*pair).r
            pairs.append(f"{label_text(names[first])} and {label_text(names[second])}")
            rows.append([target, pearson, correlate(*pair, "spearman").r, pearson - target])
        return grid("Pair", pairs, ["Target", "Pearson", "Spearman", "Difference"], rows)


@worksheet_function("IMAN_CONOVER")
def iman_conover(data: Table, correlations: Matrix, method: Method = "rank", seed: Seed = 0) -> CorrelatedSample:
    """The columns of a sample, rearranged so that they have chosen correlations.

    Rows lose their identity, so their labels are dropped. The check view shows how near the target the result is.

    Source: Ronald Iman and W. J. Conover, "A distribution-free approach to inducing rank correlation among input
    variables".

    Keywords: rank correlation, copula.

    Args:
        data: A column per variable, with more rows than columns.

    Example:
        =IMAN_CONOVER({"A","B"; 1,10; 2,40; 3,20; 4,30}, {1,0.5; 0.5,1}, "linear", , "check")
        Pair | Target | Pearson | ...
        A and B | 0.5 | 0.5 | ...
    """
    require_size(data.shape[1], 2, "data", "column")
    data = data[complete_rows(data)]
    require_size(len(data), data.shape[1] + 1, "data", "complete row")
    target = correlation_matrix(correlations, data.columns)
    return CorrelatedSample(impose(data, target, method, np.random.default_rng(seed)), target)


@worksheet_function("SIMULATE_CORRELATED", costly=True)
def simulate_correlated(
    marginals: Records,
    correlations: Matrix,
    method: Method = "rank",
    sampling: Literal["random", "latin_hypercube"] = "random",
    reps: Reps = 1000,
    seed: Seed = 0,
) -> CorrelatedSample:
    """Random draws of several variables, each with its own distribution, correlated as by IMAN_CONOVER.

    The check view shows how far chance and the marginals leave the correlations from their target.

    Source: Ronald Iman and W. J. Conover, "A distribution-free approach to inducing rank correlation among input
    variables".

    Keywords: Monte Carlo simulation.

    Args:
        marginals: Rows of a name, a family and its parameters, as in DIST_VALUE.
        sampling: random, or latin_hypercube for one draw in each of reps equally likely strata.
        reps: Number of rows to draw.

    Example:
        =SIMULATE_CORRELATED({"Cost","normal",9,1; "Time","normal",5,2}, {1,0.6; 0.6,1}, "linear", , 20, , "check")
        Pair | Target | Pearson | ...
        Cost and Time | 0.6 | 0.6 | ...
    """
    distributions = named_distributions(marginals, "marginals")
    require_size(len(distributions), 2, "marginals")
    require_size(reps, len(distributions) + 1, "reps", "run")
    check_result_size(reps, len(distributions), "reps: the sample")
    target, random = correlation_matrix(correlations, pd.Index(list(distributions))), np.random.default_rng(seed)
    if sampling == "random":
        draws = {name: distribution.draw((reps,), random) for name, distribution in distributions.items()}
    else:
        draws = {
            name: distribution.quantile((random.permutation(reps) + random.random(reps)) / reps)
            for name, distribution in distributions.items()
        }
    for name, values in draws.items():
        if not np.isfinite(values @ values):
            raise InputError(
                f"marginals, {label_text(name)}: its draws are too large to compute; check the parameters."
            )
    if method == "linear" and any(label_text(family).casefold() != "normal" for family in marginals.iloc[:, 1]):
        warn("the method linear keeps only normal marginals")
    return CorrelatedSample(impose(pd.DataFrame(draws), target, method, random), target)


def impose(sample: pd.DataFrame, target: np.ndarray, method: Method, random: np.random.Generator) -> pd.DataFrame:
    factor, values = cholesky(target, "correlations"), sample.to_numpy()
    if method == "linear":
        for name in sample.columns[is_constant(values)]:
            raise InputError(f"Column {label_text(name)} is constant, so it cannot be given a correlation.")
        values = values.mean(axis=0) + values.std(axis=0) * _recorrelated(values, factor)
    else:
        ranks = (
            _recorrelated(_shuffled_scores(len(values), len(factor), random), factor).argsort(axis=0).argsort(axis=0)
        )
        values = np.take_along_axis(np.sort(values, axis=0), ranks, axis=0)
    return pd.DataFrame(values, columns=sample.columns)


def _recorrelated(values: np.ndarray, factor: np.ndarray) -> np.ndarray:
    """Standardised columns whose own correlations are taken out before the target's are put in."""
    z = (values - values.mean(axis=0)) / values.std(axis=0)
    return np.linalg.solve(cholesky(z.T @ z / len(z), "data"), z.T).T @ factor.T


def _shuffled_scores(rows: int, columns: int, random: np.random.Generator) -> np.ndarray:
    from scipy.special import ndtri

    scores = np.tile(ndtri(np.arange(1, rows + 1) / (rows + 1))[:, None], columns)
    while True:  # with few rows, shuffles are often collinear by chance
        shuffled = random.permuted(scores, axis=0)
        if is_definite(np.atleast_2d(np.corrcoef(shuffled, rowvar=False))):
            return shuffled
