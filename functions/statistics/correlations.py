"""The correlation matrix of a table, with its p-values and eigenvalues."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import UndefinedError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Scores
from quantsheet.functions.core.checks import complete_rows, is_constant, require_size
from quantsheet.functions.core.labels import listed
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.ranks import rank_largest_first
from quantsheet.functions.core.results import blank_where, grid
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.estimation.significance import t_p
from quantsheet.functions.statistics.association import Coefficient
from quantsheet.functions.statistics.pairwise import kendall_seconds, kendall_tests, pairwise_products
from quantsheet.functions.statistics.spectrum import Spectrum, numbered, partial_correlations, require_independent


@workload("CORRELATIONS", columns="data, columns")
def _pairs_work(columns: int, rows: int, method: Coefficient) -> Work:
    """Kendall's tau, and any method where there are blanks, takes every pair of columns on its own rows."""
    if method == "kendall":
        return Work(kendall_seconds(rows, columns))
    return Work(columns**2 * rows * (2e-7 if method == "spearman" else 2e-8))


@dataclass(frozen=True)
class Correlations:
    variables: pd.Index
    r: np.ndarray
    p: np.ndarray
    n: np.ndarray

    @view
    def matrix(self) -> pd.DataFrame:
        """The coefficient of each pair of variables."""
        return grid("Variable", self.variables, self.variables, self.r)

    @view
    def p_values(self) -> pd.DataFrame:
        """The two-sided p-value of each coefficient."""
        return grid("Variable", self.variables, self.variables, blank_where(np.eye(len(self.p)), self.p))

    @view
    def pairs(self) -> pd.DataFrame:
        """A row per pair: the coefficient, the rows used and the p-value."""
        first, second = upper = np.triu_indices(len(self.r), 1)
        names = {"First": self.variables[first], "Second": self.variables[second]}
        return pd.DataFrame(names | {"r": self.r[upper], "n": self.n[upper], "p-value": self.p[upper]})

    @view
    def eigenvalues(self) -> pd.DataFrame:
        """The matrix's eigenvalues and their shares. Partial or pairwise coefficients can give negative ones."""
        return self._spectrum().shares()

    @view
    def loadings(self) -> pd.DataFrame:
        """Each eigenvector times the square root of its eigenvalue; blank where that is negative."""
        spectrum = self._spectrum()
        headings = numbered("Component", len(self.r))
        return grid("Variable", self.variables, headings, blank_where(spectrum.values < 0, spectrum.loadings))

    def _spectrum(self) -> Spectrum:
        undefined = np.argwhere(np.isnan(np.triu(self.r, 1)))
        if len(undefined):
            raise UndefinedError(
                f"data: columns {listed(self.variables[undefined[0]])} have no correlation, since one is constant or "
                "they share under 2 rows; eigenvalues need every pair."
            )
        return Spectrum.of(self.r)


@worksheet_function("CORRELATIONS", costly=True)
def correlations(
    data: Scores, method: Literal["pearson", "spearman", "kendall", "partial"] = "pearson"
) -> Correlations:
    """Correlations between all columns of a table, with p-values and eigenvalues.

    Each pair uses the rows in which both have a value; partial correlations use only complete rows. The p-values are
    two-sided, from t on n - 2 degrees of freedom (partial: n minus the columns; kendall: the tie-corrected normal
    approximation). A constant column has no correlation.

    Source: T. W. Anderson, "An Introduction to Multivariate Statistical Analysis"; Maurice Kendall, "Rank Correlation
    Methods".

    Keywords: correlation matrix, Pearson, Spearman, Kendall, korelacja.

    Args:
        method: pearson; spearman, on average ranks; kendall, tau-b; partial, given all other columns.

    Example:
        =CORRELATIONS({"Price","Sales"; 2,8; 4,9; 6,5; 8,2})
        Variable | Price | Sales
        Price | 1 | -0.8981
        Sales | -0.8981 | 1
    """
    width = data.shape[1]
    require_size(width, 2, "data", "column")
    require_size(len(data), 2, "data")
    check_result_size(width, width)
    if method == "partial":
        complete = data[complete_rows(data)]
        require_independent(complete)
        r = partial_correlations(np.corrcoef(complete.to_numpy().T))
        return _tested(data.columns, r, len(complete), len(complete) - width)
    values = data.to_numpy()
    if np.isnan(values).any():
        note("blanks skipped pair by pair (pairwise deletion)")
    elif method != "kendall" and not is_constant(values).any():
        r = np.corrcoef((rank_largest_first(values, "average") if method == "spearman" else values).T)
        return _tested(data.columns, r, len(data), len(data) - 2)
    return _pair_by_pair(data, method)


def _tested(variables: pd.Index, r: np.ndarray, n: int, df: int) -> Correlations:
    r = np.clip((r + r.T) / 2, -1, 1)
    np.fill_diagonal(r, 1.0)
    return Correlations(variables, r, _p_values(r, df), np.full(r.shape, n))


def _pair_by_pair(data: pd.DataFrame, method: Coefficient) -> Correlations:
    _pairs_work.require(columns=data.shape[1], rows=len(data), method=method)
    values, known = data.to_numpy(), data.notna().to_numpy(dtype=float)
    n = (known.T @ known).astype(int)
    if method == "kendall":
        return Correlations(data.columns, *kendall_tests(values), n)
    r = np.clip(pairwise_products(values, ranked=method == "spearman"), -1, 1)
    np.fill_diagonal(r, r.diagonal().round())
    return Correlations(data.columns, r, _p_values(r, n - 2), n)


def _p_values(r: np.ndarray, df: int | np.ndarray) -> np.ndarray:
    with np.errstate(divide="ignore", invalid="ignore"):
        return t_p(r * np.sqrt(df / (1 - r**2)), df)
