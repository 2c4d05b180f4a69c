"""Wold's PLS path model with reflective blocks, and its test by blindfolding.

Written by hand: the one Python package for it, plspm, does not run on pandas 3.
"""

import math
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import ConvergenceError, InputError
from quantsheet.functions.core.checks import is_constant, require_complete
from quantsheet.functions.core.labels import label_key, label_text, listed
from quantsheet.functions.statistics.blocks import Blocks, without_false_header

Scheme = Literal["centroid", "factor", "path"]

_ROUNDS = 300
_SETTLED = 1e-10


@dataclass(frozen=True)
class PathModel:
    """What is assumed.

    Attributes:
        signs: Variables by latents: an indicator's expected sign, and 0 for a variable that is none.
        arrows: `arrows[i, j]` holds if latent i points to latent j.
        indicators: Per latent, the positions of its indicators, in the structure's order.
        dependent: The first latent in the paths that points to no other.
    """

    latents: pd.Index
    signs: np.ndarray
    arrows: np.ndarray
    indicators: list[list[int]]
    dependent: int

    @classmethod
    def of(cls, blocks: Blocks, paths: pd.DataFrame) -> "PathModel":
        ends = _ends(without_false_header(paths, blocks.names, ("from", "to")))
        spellings = {label_key(name): name for name in reversed([*blocks.names, *ends.ravel()])}
        keys = list(dict.fromkeys(label_key(name) for name in [*blocks.names, *ends.ravel()]))
        latents = pd.Index([spellings[key] for key in keys], dtype=object)
        places = np.array([[keys.index(label_key(name)) for name in path] for path in ends])
        arrows = np.zeros((len(keys), len(keys)), dtype=bool)
        arrows[places[:, 0], places[:, 1]] = True
        if (apart := ~(arrows | arrows.T).any(axis=0)).any():
            raise InputError(f"paths: {listed(latents[apart])} is on no path; each block needs one.")

        expected: list[dict[int, int]] = [{} for _ in keys]
        for entry in blocks.entries.itertuples():
            expected[entry.block][entry.variable] = entry.sign
        for latent in _causes_first(arrows, latents):
            if latent >= len(blocks.names):
                causes = np.flatnonzero(arrows[:, latent])
                expected[latent] = dict(sorted(pair for cause in causes for pair in expected[cause].items()))
            if not expected[latent]:
                lacks = "only constant indicators" if latent < len(blocks.names) else "no indicators or predecessors"
                raise InputError(f"paths: {label_text(latents[latent])} has {lacks}; list some for it in structure.")
        signs = np.array([[own.get(variable, 0) for own in expected] for variable in range(blocks.data.shape[1])])
        dependent = next(int(latent) for latent in places.ravel() if not arrows[latent].any())
        return cls(latents, signs, arrows, [list(own) for own in expected], dependent)


@dataclass(frozen=True)
class PathFit:
    """Weights and loadings are variables by latents, and `paths[i, j]` is the coefficient from latent i to j."""

    means: np.ndarray
    deviations: np.ndarray
    weights: np.ndarray
    loadings: np.ndarray
    paths: np.ndarray
    r_squared: np.ndarray

    @classmethod
    def of(cls, values: np.ndarray, model: PathModel, scheme: Scheme) -> "PathFit":
        means, deviations = values.mean(axis=0), values.std(axis=0)
        standard = (values - means) / deviations
        correlations = standard.T @ standard / len(values)
        weights = _settled_weights(correlations, model, scheme)
        weights *= np.where((model.signs * (correlations @ weights)).sum(axis=0) < 0, -1, 1)
        between = weights.T @ correlations @ weights
        paths = _regressions(between, model)
        return cls(means, deviations, weights, correlations @ weights, paths, (paths * between).sum(axis=0))

    @property
    def constants(self) -> np.ndarray:
        """Of each latent's equation, where latents keep the means of their indicators."""
        levels = (self.means / self.deviations) @ self.weights
        return levels - levels @ self.paths

    def standardised(self, values: np.ndarray) -> np.ndarray:
        return (values - self.means) / self.deviations

    def scores(self, values: np.ndarray) -> np.ndarray:
        return self.standardised(values) @ self.weights


@dataclass(frozen=True)
class Blindfolding:
    """Refits with part of the dependent latent's data hidden, and per indicator how well they predict that part."""

    fits: list[PathFit]
    squared_errors: np.ndarray
    squared_values: np.ndarray

    @classmethod
    def of(cls, values: np.ndarray, model: PathModel, scheme: Scheme, folds: int) -> "Blindfolding":
        columns, dependent = model.indicators[model.dependent], model.dependent
        while math.gcd(folds, len(columns)) > 1:  # or some columns would be hidden whole
            folds += 1
        own = values[:, columns]
        rounds = np.arange(own.size).reshape(own.shape) % folds
        fits, squared_errors, squared_values = [], np.zeros(len(columns)), np.zeros(len(columns))
        for hidden in (rounds == number for number in range(min(folds, own.size))):
            filled = values.copy()
            filled[:, columns] = np.where(hidden, own.mean(axis=0, where=~hidden), own)
            if is_constant(filled).any():
                raise InputError("data: an indicator differs in so few rows that hiding them leaves it constant.")
            fit = PathFit.of(filled, model, scheme)
            truth = fit.standardised(values)[:, columns]
            predicted = np.outer(fit.scores(filled) @ fit.paths[:, dependent], fit.loadings[columns, dependent])
            squared_errors += ((truth - predicted) ** 2).sum(axis=0, where=hidden)
            squared_values += (truth**2).sum(axis=0, where=hidden)
            fits.append(fit)
        return cls(fits, squared_errors, squared_values)

    @property
    def stone_geisser(self) -> float:
        return float(1 - self.squared_errors.sum() / self.squared_values.sum())


def _ends(paths: pd.DataFrame) -> np.ndarray:
    if paths.shape[1] != 2:
        raise InputError(f"paths: found {paths.shape[1]} columns; two are needed, from and to.")
    require_complete(paths, "paths")
    reversed_order = list(map(label_key, paths.columns)) == ["to", "from"]
    return paths.to_numpy(dtype=object)[:, :: -1 if reversed_order else 1]


def _causes_first(arrows: np.ndarray, latents: pd.Index) -> list[int]:
    causes = {latent: np.flatnonzero(arrows[:, latent]).tolist() for latent in range(len(latents))}
    try:
        return list(TopologicalSorter(causes).static_order())
    except CycleError as cycle:
        raise InputError(f"paths: {listed(latents[cycle.args[1]])} form a cycle; paths must run one way.") from cycle


def _settled_weights(correlations: np.ndarray, model: PathModel, scheme: Scheme) -> np.ndarray:
    """Wold's iteration, on the indicators' correlations so that its cost does not grow with the objects."""

    def scaled(weights: np.ndarray) -> np.ndarray:
        variances = (weights * (correlations @ weights)).sum(axis=0)
        if (empty := ~(variances > 1e-12 * (weights**2).sum(axis=0))).any():
            raise InputError(
                f"data: the indicators of {listed(model.latents[empty])} cancel out, or are unrelated to its "
                "neighbours; check their directions and the paths."
            )
        return weights / np.sqrt(variances)

    weights, adjacent = scaled(model.signs.astype(float)), model.arrows | model.arrows.T
    for _ in range(_ROUNDS):
        between = weights.T @ correlations @ weights
        if scheme == "path":
            inner = _regressions(between, model) + model.arrows.T * between
        else:
            inner = adjacent * (np.sign(between) if scheme == "centroid" else between)
        previous, weights = weights, scaled((model.signs != 0) * (correlations @ weights @ inner))
        if np.abs(weights - previous).max() < _SETTLED:
            return weights
    raise ConvergenceError(
        f"method: the weights did not converge in {_ROUNDS} rounds; try another, or fewer indicators."
    )


def _regressions(between: np.ndarray, model: PathModel) -> np.ndarray:
    paths = np.zeros_like(between)
    for latent in np.flatnonzero(model.arrows.any(axis=0)):
        causes = np.flatnonzero(model.arrows[:, latent])
        among = between[np.ix_(causes, causes)]
        if np.linalg.eigvalsh(among)[0] < 1e-10:
            raise InputError(
                f"paths: the predecessors of {label_text(model.latents[latent])} are collinear; "
                "merge or drop one, or add objects."
            )
        paths[causes, latent] = np.linalg.solve(among, between[causes, latent])
    return paths
