"""Soft modelling: latent variables measured by blocks of indicators, and the paths between them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import note, view, worksheet_function
from quantsheet.functions.core.arguments import Variables
from quantsheet.functions.core.checks import complete_rows, require_size
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.labels import has_header
from quantsheet.functions.core.ranges import TableOf
from quantsheet.functions.core.results import blank_where, grid, ratio, table
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.multivariate.pls_model import Blindfolding, PathFit, PathModel, Scheme
from quantsheet.functions.statistics.blocks import ROLES, Blocks, Structure

Paths = Annotated[pd.DataFrame, TableOf("records", labels="never", headings=("from", "to"))]
Folds = Annotated[int, Number(least=2, most=200, whole=True)]


@workload("PLS_PATH", folds="folds")
def _work(folds: int, cells: int) -> Work:
    """Blindfolding refits the model once per fold."""
    return Work((folds + 1) * cells * 6e-8)


@dataclass(frozen=True)
class PlsPath:
    blocks: Blocks
    model: PathModel
    fit: PathFit
    scheme: Scheme
    folds: int

    @view
    def summary(self) -> pd.DataFrame:
        """Each equation's paths, constant and R², with errors and the 2s rule; last, the Stone-Geisser test."""
        latents, fit = self.model.latents, self.fit
        path_errors, constant_errors = self._errors("paths"), self._errors("constants")
        rows: list[tuple[Any, ...]] = []
        for effect in np.flatnonzero(self.model.arrows.any(axis=0)):
            causes = np.flatnonzero(self.model.arrows[:, effect])
            terms = [(latents[cause], fit.paths[cause, effect], path_errors[cause, effect]) for cause in causes]
            for name, estimate, error in [*terms, ("Constant", fit.constants[effect], constant_errors[effect])]:
                rows.append((name, latents[effect], estimate, error, "pass" if abs(estimate) > 2 * error else "fail"))
            rows.append(("R²", latents[effect], fit.r_squared[effect], None, None))
        rows.append(("Stone-Geisser", latents[self.model.dependent], self._blindfolding.stone_geisser, None, None))
        cells = np.array(rows, dtype=object)
        return grid("From", cells[:, 0], ["To", "Estimate", "Blindfolding error", "2s rule"], cells[:, 1:])

    @view
    def outer(self) -> pd.DataFrame:
        """Per latent and indicator: the weight and the loading with their errors, and both tests."""
        pairs = self._pairs
        columns = {
            "Latent": self.model.latents[pairs[1]],
            "Weight": self.fit.weights[pairs],
            "Weight error": self._errors("weights")[pairs],
            "Loading": self.fit.loadings[pairs],
            "Loading error": self._errors("loadings")[pairs],
            "Sign as expected": np.where(self._right_sign()[pairs], "yes", "no"),
            "2s rule": np.where(self._clear_of_zero()[pairs], "pass", "fail"),
        }
        return table("Variable", self.blocks.data.columns[pairs[0]], columns)

    @view
    def scores(self) -> pd.DataFrame:
        """Objects by latents, each with mean 0 and variance 1."""
        data = self.blocks.data
        return grid(data.index.name or "Object", data.index, self.model.latents, self.fit.scores(data.to_numpy()))

    @view
    def quality(self) -> pd.DataFrame:
        """Each latent's average variance extracted, then Stone-Geisser for each indicator of the dependent one."""
        model, test = self.model, self._stated_blindfolding()
        extracted = (self.fit.loadings**2).mean(axis=0, where=model.signs != 0)
        predicted = 1 - ratio(test.squared_errors, test.squared_values)
        names = [*model.latents, *self.blocks.data.columns[model.indicators[model.dependent]]]
        measures = ["AVE"] * len(extracted) + ["Stone-Geisser"] * len(predicted)
        return table("Name", names, {"Measure": measures, "Value": np.concatenate([extracted, predicted])})

    @view
    def pruned(self) -> pd.DataFrame:
        """The structure without the indicators that fail either test; a block keeps at least its largest loading."""
        entries = self.blocks.entries
        pairs = entries["variable"].to_numpy(), entries["block"].to_numpy()
        failing = pairs[0][~(self._right_sign() & self._clear_of_zero())[pairs]]
        kept = ~np.isin(pairs[0], failing)
        for block in set(pairs[1]) - set(pairs[1][kept]):
            kept[np.argmax(np.where(pairs[1] == block, np.abs(self.fit.loadings[pairs]), -1))] = True
        rows = self.blocks.structure.loc[entries.index[kept]]
        unnamed = [*map(str.capitalize, ROLES), *rows.columns[len(ROLES) :]][: rows.shape[1]]
        cells = blank_where(rows.isna(), rows.to_numpy(dtype=object))
        return pd.DataFrame(cells, columns=rows.columns if has_header(rows) else unnamed, dtype=object)

    @cached_property
    def _blindfolding(self) -> Blindfolding:
        return Blindfolding.of(self.blocks.data.to_numpy(), self.model, self.scheme, self.folds)

    @property
    def _pairs(self) -> tuple[np.ndarray, np.ndarray]:
        """The variable and the latent of every indicator."""
        indicators = self.model.indicators
        return np.concatenate(indicators), np.repeat(range(len(indicators)), [len(own) for own in indicators])

    def _stated_blindfolding(self) -> Blindfolding:
        if (folds := len(self._blindfolding.fits)) != self.folds:
            note(f"{folds} folds used in blindfolding")
        return self._blindfolding

    def _errors(self, parameter: str) -> np.ndarray:
        return np.std([getattr(fit, parameter) for fit in self._stated_blindfolding().fits], axis=0)

    def _right_sign(self) -> np.ndarray:
        return (self.model.signs * self.fit.weights > 0) & (self.model.signs * self.fit.loadings > 0)

    def _clear_of_zero(self) -> np.ndarray:
        weights, loadings = np.abs(self.fit.weights), np.abs(self.fit.loadings)
        return (weights > 2 * self._errors("weights")) & (loadings > 2 * self._errors("loadings"))


@worksheet_function("PLS_PATH", costly=True)
def pls_path(
    data: Variables, structure: Structure, paths: Paths, method: Scheme = "centroid", folds: Folds = 11
) -> PlsPath:
    """Wold's PLS path model: latent variables from blocks of indicators, and regressions between them.

    Blocks are reflective, indicators are standardised (divisor n), and each latent variable is signed to agree with
    their directions. A latent variable with no indicators in the structure takes all its predecessors' indicators.
    Blindfolding hides every `folds`-th cell of the dependent latent's indicators in turn and refits. A parameter's
    error is its standard deviation over those fits, far smaller than a sampling error, and it passes the 2s rule if it
    exceeds two of them. A Stone-Geisser Q² above 0 means that the hidden cells are predicted better than by their
    means.

    Source: "The weight-correlation method and soft modelling in the analysis of investment attractiveness of Polish
    districts".

    Keywords: structural equation model, SEM, partial least squares.

    Args:
        data: Objects in rows and variables in columns; those that the structure does not list are ignored.
        structure: A row per indicator: variable, block and, optionally, direction (max or min), by header or in that
            order.
        paths: Two columns, from and to, with a row per arrow between latents.
        method: The inner weighting scheme: centroid by the sign of their correlation, factor by the correlation, path
            by regression for predecessors and by correlation for successors.
        folds: Rounds of blindfolding; raised until it shares no factor with the dependent latent's indicator count.

    Example:
        =PLS_PATH({"a","b"; 2,1; 1,2; 4,3; 3,4; 5,5}, {"a","Roads"; "b","Trade"}, {"Roads","Trade"}, , 2)
        From | To | Estimate | ...
        Roads | Trade | 0.8 | ...
        Constant | Trade | 0.4243 | ...
        R² | Trade | 0.64 | ...
        ...
    """
    blocks = Blocks.of(data, structure)
    blocks = replace(blocks, data=blocks.data[complete_rows(blocks.data)])
    require_size(len(blocks.data), 3, "data", "complete row")
    blocks = blocks.varying()
    _work.require(folds=folds, cells=blocks.data.size)
    model = PathModel.of(blocks, paths)
    return PlsPath(blocks, model, PathFit.of(blocks.data.to_numpy(), model, method), method, folds)
