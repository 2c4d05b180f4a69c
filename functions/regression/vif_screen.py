"""Drops variables that the others explain too well."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, view, worksheet_function
from quantsheet.functions.core.arguments import Table
from quantsheet.functions.core.checks import complete_rows, is_constant, require_size
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.results import blank_gaps, table
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.statistics.spectrum import UNEXPLAINED, correlation_root

_TIE = 1e-9


@workload("SCREEN_VIF", columns="data, columns")
def _dropping_work(columns: int) -> Work:
    """If any column must go, the factors are found anew after each, and half of the columns may follow."""
    return Work(2.5e-8 * columns**3 + 1.2e-10 * columns**4)


@dataclass(frozen=True)
class VifScreen:
    given: pd.DataFrame
    first: dict[Any, float]
    final: dict[Any, float]
    dropped: list[Any]

    @view
    def summary(self) -> pd.DataFrame:
        """Per variable: its VIF at the start and at the end, and whether or when it was dropped."""
        variables = self.given.columns
        status = {name: f"dropped at step {step}" for step, name in enumerate(self.dropped, 1)}
        status |= dict.fromkeys(self.final, "kept")
        columns = {
            "First VIF": _shown(self.first, variables),
            "Final VIF": _shown(self.final, variables),
            "Status": [status.get(name, "constant") for name in variables],
        }
        return table("Variable", variables, columns)

    @view
    def data(self) -> pd.DataFrame:
        """The table with only the variables that were kept."""
        return blank_gaps(self.given[list(self.final)])


@worksheet_function("SCREEN_VIF", costly=True)
def screen_vif(data: Table, max_vif: Annotated[float, Number(least=1)] = 10) -> VifScreen:
    """Drops collinear variables, one at a time, until no variance inflation factor exceeds a limit.

    A variable's VIF is 1 / (1 - R²) of its regression on the others and a constant, over the complete rows. Constant
    columns are dropped first, then the one with the largest VIF; of equal ones, the later column.

    Source: David Belsley, Edwin Kuh and Roy Welsch, "Regression Diagnostics".

    Keywords: multicollinearity, VIF.

    Args:
        max_vif: The largest VIF allowed.

    Example:
        =SCREEN_VIF({"Wages","Rent","Cost"; 2,8,10; 4,9,13; 6,5,11; 8,2,10})
        Variable | First VIF | Final VIF | Status
        Wages | infinite | 5.1724 | kept
        Rent | infinite | 5.1724 | kept
        Cost | infinite | | dropped at step 1
    """
    complete = data[complete_rows(data)]
    require_size(len(complete), 2, "data", "complete row")
    varying = complete.loc[:, ~is_constant(complete.to_numpy())]
    if varying.empty:
        raise InputError("data: every column is constant; a variable that varies is needed.")
    require_size(len(varying), varying.shape[1] + 1, "data", "complete row")
    kept = pd.DataFrame(correlation_root(varying.to_numpy()), columns=varying.columns)
    first = factors = _inflation(kept)
    if max(first.values()) > max_vif * (1 + _TIE):
        _dropping_work.require(columns=kept.shape[1])
    dropped = []
    while (largest := max(factors.values())) > max_vif * (1 + _TIE):
        dropped.append([name for name, factor in factors.items() if factor >= largest * (1 - _TIE)][-1])
        kept = kept.drop(columns=dropped[-1])
        factors = _inflation(kept)
    return VifScreen(data, first, factors, dropped)


def _inflation(root: pd.DataFrame) -> dict[Any, float]:
    """The diagonal of the inverse correlation matrix; infinite for just the columns that make it singular."""
    _, singular, directions = np.linalg.svd(root.to_numpy(), full_matrices=False)
    # Flooring keeps the rounding noise in a null direction from inflating columns that have no part in it.
    factors = ((directions / np.maximum(singular, 1e-10)[:, None]) ** 2).sum(axis=0)
    return dict(zip(root.columns, np.where(factors > 1 / UNEXPLAINED, np.inf, factors), strict=True))


def _shown(factors: dict[Any, float], variables: pd.Index) -> np.ndarray:
    return np.array(["infinite" if factors.get(name) == np.inf else factors.get(name) for name in variables], object)
