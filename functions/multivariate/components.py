"""Principal component analysis."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import PositiveCount, Table
from quantsheet.functions.core.checks import complete_rows, is_constant, require_size
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.results import blank_gaps, grid
from quantsheet.functions.statistics.spectrum import Spectrum, numbered, require_varying, standardised

Dimensions = PositiveCount | Literal["kaiser"]


@dataclass(frozen=True)
class Components:
    centred: pd.DataFrame  # every row of the data; an incomplete one is blank
    spectrum: Spectrum
    kept: int

    @view
    def summary(self) -> pd.DataFrame:
        """Per component: the eigenvalue, its share of all the variance and the cumulative share."""
        return self.spectrum.shares().iloc[: self.kept]

    @view
    def loadings(self) -> pd.DataFrame:
        """Each eigenvector times √eigenvalue; with zscore, the variables' correlations with it."""
        return self._by_component("Variable", self.centred.columns, self.spectrum.loadings)

    @view
    def eigenvectors(self) -> pd.DataFrame:
        """The weights of the variables in each component, of length 1."""
        return self._by_component("Variable", self.centred.columns, self.spectrum.vectors)

    @view
    def scores(self) -> pd.DataFrame:
        """Each row's coordinates; their sample variance is the eigenvalue."""
        scores = self.centred.to_numpy() @ self.spectrum.vectors
        return blank_gaps(self._by_component("Object", self.centred.index, scores))

    def _by_component(self, corner: str, labels: pd.Index, values: np.ndarray) -> pd.DataFrame:
        return grid(corner, labels, numbered("Component", self.kept), values[:, : self.kept])


@worksheet_function("PCA")
def pca(data: Table, dimensions: Dimensions | None = None, norm: Literal["zscore", "none"] = "zscore") -> Components:
    """Principal components of the correlation or covariance matrix.

    Each component is signed so that its largest absolute weight is positive. Incomplete rows are left out and
    counted, and their scores are blank. Collinear columns give components without variance, which are noted.

    Source: Ian Jolliffe, "Principal Component Analysis".

    Keywords: principal component analysis, eigenvalues, scree, dimension reduction, składowe główne.

    Args:
        dimensions: How many components to show, or kaiser for those whose eigenvalue is above the mean. All if omitted.
        norm: zscore takes the correlation matrix, none the sample covariance matrix.

    Example:
        =PCA({"Price","Sales"; 2,8; 4,9; 6,5; 8,2})
        Component | Eigenvalue | Share | Cumulative share
        1 | 1.8981 | 0.9491 | 0.9491
        2 | 0.1019 | 0.0509 | 1
    """
    used = complete_rows(data)
    require_size(int(used.sum()), 2, "data", "complete row")
    check_result_size(data.shape[1], data.shape[1], "The covariance matrix")
    values = data.to_numpy()[used]
    if norm == "zscore" or is_constant(values).all():
        require_varying(data[used])
    values = standardised(values) if norm == "zscore" else values - values.mean(axis=0)
    spectrum = Spectrum.of_rows(values)
    if empty := int((spectrum.values == 0).sum()):
        note(f"{counted(empty, 'component')} without variance")
    centred = np.full(data.shape, np.nan)
    centred[used] = values
    kept = data.shape[1] if dimensions is None else dimensions_kept(dimensions, spectrum.values)
    return Components(pd.DataFrame(centred, index=data.index, columns=data.columns), spectrum, kept)


def dimensions_kept(dimensions: int | str, eigenvalues: np.ndarray) -> int:
    """The number asked for; by Kaiser's rule, that of the eigenvalues above their mean, and at least one."""
    if isinstance(dimensions, str):
        return max(1, int((eigenvalues > eigenvalues.mean() * (1 + 1e-12)).sum()))
    if dimensions > len(eigenvalues):
        raise InputError(f"dimensions: found {dimensions:,}; at most the {len(eigenvalues)} variables are allowed.")
    return dimensions
