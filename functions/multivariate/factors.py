"""Exploratory factor analysis, of one table or of each group of its rows."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, UndefinedError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Labels, Table
from quantsheet.functions.core.checks import complete_rows, is_constant, require_size
from quantsheet.functions.core.labels import label_text, listed
from quantsheet.functions.core.results import blank_gaps, grid, ratio, statistics, table
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.estimation.significance import chi_square_p
from quantsheet.functions.multivariate import extraction
from quantsheet.functions.multivariate.components import Dimensions, dimensions_kept
from quantsheet.functions.multivariate.extraction import Diagonal
from quantsheet.functions.reading.grouping import rows_by_label
from quantsheet.functions.statistics.spectrum import (
    Spectrum,
    numbered,
    partial_correlations,
    require_independent,
    signed,
    standardised,
)

Method = Literal["principal_axis", "centroid", "pca"]
Rotation = Literal["none", "varimax"]

_EXTRACTORS = {
    "principal_axis": extraction.principal_axes,
    "centroid": extraction.centroids,
    "pca": extraction.principal_components,
}
_DIAGONALS: dict[Method, Diagonal] = {"principal_axis": "smc", "centroid": "max", "pca": "one"}


@workload("FACTOR_FIT", columns="data, columns", groups="by, groups")
def _extraction_work(columns: int, groups: int, method: Method) -> Work:
    """Principal axes find the eigenvalues of each group's correlations up to a hundred times."""
    passes = 100 if method == "principal_axis" else 5
    return Work(groups * passes * (1e-4 + 6e-8 * columns**2 + 1.7e-10 * columns**3))


@workload("FACTOR_FIT", factors="dimensions")
def _varimax_work(factors: int, columns: int, groups: int) -> Work:
    """Varimax turns each pair of factors in each sweep, and more factors need more sweeps."""
    return Work(groups * factors**2 / 2 * (100 + 4 * factors) * (2e-5 + 2e-8 * columns))


@dataclass(frozen=True)
class Solution:
    """The factors of one set of rows."""

    rows: np.ndarray
    correlations: np.ndarray
    spectrum: Spectrum
    loadings: np.ndarray
    warnings: list[str]

    def adequacy(self) -> dict[str, float]:
        n, size = len(self.rows), len(self.correlations)
        pairs = np.triu_indices(size, 1)
        plain, partial = ((r[pairs] ** 2).sum() for r in (self.correlations, partial_correlations(self.correlations)))
        bartlett = -(n - 1 - (2 * size + 5) / 6) * np.linalg.slogdet(self.correlations).logabsdet
        return {
            "n": n,
            "KMO": float(ratio(plain, plain + partial)),
            "Bartlett's statistic": bartlett,
            "df": len(pairs[0]),
            "p-value": float(chi_square_p(bartlett, len(pairs[0]))),
        }


@dataclass(frozen=True)
class Factors:
    data: pd.DataFrame
    by: pd.Series | None
    solutions: dict[Any, Solution]

    @view
    def loadings(self) -> pd.DataFrame:
        """Per factor: the eigenvalue and cumulative share of the correlations, the sum of squares, the loadings."""

        def of(solution: Solution) -> pd.DataFrame:
            sizes = solution.spectrum.shares()[["Eigenvalue", "Cumulative share"]].iloc[: solution.loadings.shape[1]]
            values = np.column_stack([sizes, (solution.loadings**2).sum(axis=0), solution.loadings.T])
            return grid("Factor", sizes.index, [*sizes, "Sum of squares", *self.data.columns], values)

        return self._stacked(of)

    @view
    def eigenvalues(self) -> pd.DataFrame:
        """All eigenvalues of the correlation matrix, with their shares."""
        return self._stacked(lambda solution: solution.spectrum.shares())

    @view
    def communalities(self) -> pd.DataFrame:
        """The share of each variable's variance that the factors explain, and the rest."""

        def of(solution: Solution) -> pd.DataFrame:
            shared = (solution.loadings**2).sum(axis=1)
            return table("Variable", self.data.columns, {"Communality": shared, "Uniqueness": 1 - shared})

        return self._stacked(of)

    @view
    def residuals(self) -> pd.DataFrame:
        """The correlations minus those that the factors imply."""
        names = self.data.columns
        return self._stacked(
            lambda each: grid("Variable", names, names, each.correlations - each.loadings @ each.loadings.T)
        )

    @view
    def scores(self) -> pd.DataFrame:
        """Regression scores for each row of the data, in its order; blank where the row took no part."""
        width = max(solution.loadings.shape[1] for solution in self.solutions.values())
        scores = np.full((len(self.data), width), np.nan)
        for each in self.solutions.values():
            weights = np.linalg.solve(each.correlations, each.loadings)
            scores[each.rows, : weights.shape[1]] = standardised(self.data.to_numpy()[each.rows]) @ weights
        result = blank_gaps(grid("Object", self.data.index, numbered("Factor", width), scores))
        if self.by is None:
            return result
        return result.set_axis(pd.MultiIndex.from_arrays([self.by, result.index], names=[self._corner, "Object"]))

    @view
    def adequacy(self) -> pd.DataFrame:
        """Whether the data suit factoring: Kaiser-Meyer-Olkin and Bartlett's test of sphericity."""
        measures = [solution.adequacy() for solution in self.solutions.values()]
        if self.by is None:
            return statistics(measures[0])
        return pd.DataFrame(measures, index=pd.Index(list(self.solutions), name=self._corner))

    @property
    def _corner(self) -> Any:
        return getattr(self.by, "name", None) or "Group"

    def _stacked(self, of: Callable[[Solution], pd.DataFrame]) -> pd.DataFrame:
        parts = {group: of(solution) for group, solution in self.solutions.items()}
        return parts[None] if self.by is None else pd.concat(parts, names=[self._corner])


@worksheet_function("FACTOR_FIT", paired=("data", "by"), costly=True)
def factor_fit(
    data: Table,
    method: Method = "principal_axis",
    dimensions: Dimensions = "kaiser",
    by: Labels | None = None,
    rotation: Rotation = "none",
    diagonal: Diagonal | None = None,
) -> Factors:
    """Factor loadings from the correlation matrix: principal axes, Thurstone's centroids or principal components.

    Each factor is signed so that its largest absolute loading is positive. Principal axes are iterated until no
    communality moves by 0.000001; the top-left cell warns if that takes over 100 iterations or a communality exceeds 1
    (a Heywood case), both common with few variables. Incomplete rows are left out, and so is a group with too few rows
    or a constant column. A collinear column is an error.

    Source: Harry Harman, "Modern Factor Analysis".

    Keywords: factor analysis, varimax rotation, communality, analiza czynnikowa.

    Args:
        method: principal_axis, centroid or pca.
        dimensions: The number of factors, or kaiser for that of the eigenvalues above 1.
        rotation: none, or varimax with Kaiser's normalisation.
        diagonal: Initial communalities: smc (squared multiple correlation; for principal_axis if omitted), max (largest
            absolute correlation; for centroid) or one (for pca).

    Example:
        =FACTOR_FIT({"Price","Sales"; 2,8; 4,9; 6,5; 8,2}, "centroid")
        Factor | Eigenvalue | Cumulative share | Sum of squares | Price | Sales
        1 | 1.8981 | 0.9491 | 1.7963 | 0.9477 | -0.9477
    """
    require_size(data.shape[1], 2, "data", "column")
    if method == "pca" and diagonal not in (None, "one"):
        raise InputError(f'diagonal: found "{diagonal}"; principal components need "one", or choose another method.')
    solutions, warned = {}, defaultdict(list)
    members = _usable_groups(data, by)
    _extraction_work.require(columns=data.shape[1], groups=len(members), method=method)
    for group, rows in members.items():
        name = "data" if by is None else f"data, group {label_text(group)}"
        require_independent(data.iloc[rows], name)
        solution = solutions[group] = _solve(
            data, rows, method, dimensions, rotation, diagonal or _DIAGONALS[method], len(members)
        )
        if not solution.loadings.size:
            raise UndefinedError(f"{name}: the columns are uncorrelated, so they have no common factor.")
        for warning in solution.warnings:
            warned[warning].append(group)
    for warning, groups in warned.items():
        note(warning if by is None else f"{warning} in {listed(groups)}")
    return Factors(data, by, solutions)


def _usable_groups(data: pd.DataFrame, by: pd.Series | None) -> dict[Any, np.ndarray]:
    """The positions of each group's complete rows."""
    complete = complete_rows(data)
    if by is None:
        return {None: np.flatnonzero(complete)}
    values = data.to_numpy()
    members = {group: rows[complete[rows]] for group, rows in rows_by_label(by, "by", sort=True).items()}
    small = [group for group, rows in members.items() if len(rows) <= data.shape[1]]
    flat = [group for group, rows in members.items() if len(rows) > data.shape[1] and is_constant(values[rows]).any()]
    for groups, fault in ((small, "too few rows"), (flat, "a constant column")):
        if groups:
            note(f"{listed(groups)} left out for {fault}")
    unusable = {*small, *flat}
    if len(unusable) == len(members):
        raise InputError(f"by: no group has over {data.shape[1]} complete rows in which every column varies.")
    return {group: rows for group, rows in members.items() if group not in unusable}


def _solve(
    data: pd.DataFrame,
    rows: np.ndarray,
    method: Method,
    dimensions: Dimensions,
    rotation: Rotation,
    diagonal: Diagonal,
    groups: int,
) -> Solution:
    correlations = np.corrcoef(data.to_numpy()[rows].T)
    spectrum = Spectrum.of(correlations)
    wanted = dimensions_kept(dimensions, spectrum.values)
    if rotation == "varimax":
        _varimax_work.require(factors=wanted, columns=len(correlations), groups=groups)
    loadings, warning = _EXTRACTORS[method](extraction.reduced(correlations, diagonal), wanted)
    warnings = [warning] if warning else []
    if loadings.shape[1] < wanted:
        warnings.append("no variance left for further factors")
    if (loadings**2).sum(axis=1).max() > extraction.HEYWOOD:
        warnings.append("a communality above 1")
    rotated = extraction.varimax(loadings) if rotation == "varimax" else loadings
    return Solution(rows, correlations, spectrum, signed(rotated), warnings)
