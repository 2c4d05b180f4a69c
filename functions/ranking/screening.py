"""Thins out candidate criteria: those that hardly vary, and those that repeat another."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import Label, NonNegative, Probability, Share, Table
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.labels import find_column, label_text
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.ranks import significant
from quantsheet.functions.core.results import blank_where, grid, ratio, table
from quantsheet.functions.estimation.significance import t_critical
from quantsheet.functions.ranking.weights import correlation_matrix, variation
from quantsheet.functions.statistics.moments import deviation, skewness
from quantsheet.functions.statistics.scaling import Criteria


@dataclass(frozen=True)
class Screening:
    candidates: pd.DataFrame
    tests: dict[str, np.ndarray]
    matrix: np.ndarray
    kept: np.ndarray
    reasons: list[str | None]

    @view
    def summary(self) -> pd.DataFrame:
        """Per variable: its statistics, the two tests of variation, whether it is kept, and why not."""
        values = self.candidates.to_numpy()
        columns = {
            "n": len(values),
            "Mean": values.mean(axis=0),
            "Median": np.median(values, axis=0),
            "Minimum": values.min(axis=0),
            "Maximum": values.max(axis=0),
            "Standard deviation": [deviation(column, 0) for column in values.T],
            "CV": variation(values),
            "Max/min": blank_where(values.min(axis=0) <= 0, _extremes_ratio(values)),
            "Skewness": [skewness(column) for column in values.T],
            "CV test": self.tests["CV"],
            "Ratio test": self.tests["max/min"],
            "Kept": self.kept,
            "Reason": self.reasons,
        }
        return table("Variable", self.candidates.columns, columns)

    @view
    def correlations(self) -> pd.DataFrame:
        """Pearson's correlations of all the candidates."""
        return grid("Variable", self.candidates.columns, self.candidates.columns, self.matrix)

    @view
    def data(self) -> pd.DataFrame:
        """The kept columns, in their order."""
        if not self.kept.any():
            raise InputError("data: no variable passes the screen; lower min_cv or min_ratio, or name some in keep.")
        return self.candidates.loc[:, self.kept].rename_axis("Object")


@worksheet_function("SCREEN_VARIABLES")
def screen_variables(
    data: Table,
    min_cv: NonNegative = 0.1,
    min_ratio: NonNegative | None = None,
    max_corr: Share | Literal["test"] | None = None,
    keep: list[Label] | None = None,
    require: Literal["both", "either"] = "both",
    alpha: Probability = 0.05,
    *,
    action: Literal["drop", "advise"] = "drop",
) -> Screening:
    """Which candidate criteria vary enough and are not redundant, and why the rest are dropped.

    CV is the population standard deviation divided by the absolute mean. A test that does not apply (CV at a mean of 0,
    max/min unless all values are positive) is skipped. A constant variable is always dropped.

    Correlated variables are then thinned by Hellwig's parametric rule: the one with the largest sum of absolute
    correlations stays, those correlated with it are dropped, and so on. The critical correlation falls as objects are
    added, so for hundreds of objects give max_corr a number.

    Source: Lida Luty and Monika Zioło, "Zróżnicowanie infrastruktury drogowej w Polsce w ujęciu przestrzennym w 2013
    roku".

    Args:
        min_cv: CV must exceed it; 0 switches the test off.
        min_ratio: max/min must exceed it. No test if omitted.
        max_corr: The largest absolute correlation allowed, or test for the critical value at alpha. None if omitted.
        keep: Variables that stay whatever the tests say.
        require: Whether a variable must pass both tests of variation, or either.
        alpha: Two-sided significance level for max_corr test.
        action: With advise only constant variables are dropped, and the others keep their reasons as advice.

    Example:
        =SCREEN_VARIABLES({"Town","Wage","Cars","Fuel"; "A",99,1,2; "B",100,2,4; "C",101,6,13}, 0.1, "max_corr=0.9",
            "show=data")
        Object (correlation limit 0.9; 2 variables dropped) | Cars
        A | 1
        B | 2
        C | 6
    """
    require_size(len(data), 3 if max_corr == "test" else 2, "data", "object")
    check_result_size(data.shape[1], data.shape[1], "data: the matrix of correlations")
    values, varying = data.to_numpy(), ~Criteria.of(data).constant
    forced = np.isin(np.arange(len(varying)), [find_column(data.columns, name, "keep") for name in keep or ()])
    tests = {"CV": _exceeds(variation(values), min_cv or None), "max/min": _exceeds(_extremes_ratio(values), min_ratio)}
    faults = [
        _too_even({name: passed[place] for name, passed in tests.items()}, require) if varies else "constant"
        for place, varies in enumerate(varying)
    ]
    kept = varying & (forced | np.array([fault is None for fault in faults]))
    reasons = [
        f"kept on request; {fault}" if fault and stays else fault for fault, stays in zip(faults, kept, strict=True)
    ]
    matrix = np.full((len(varying), len(varying)), np.nan)
    if varying.any():
        matrix[np.ix_(varying, varying)] = correlation_matrix(values[:, varying])
    if max_corr is not None:
        limit = _critical_correlation(len(data), alpha) if max_corr == "test" else max_corr
        note(f"correlation limit {limit:.4g}")
        for place, rival in _redundant(matrix, kept, forced, limit).items():
            kept[place] = False
            reasons[place] = f"correlated with {label_text(data.columns[rival])} (r = {matrix[place, rival]:.3f})"
    if action == "advise":
        kept = varying
    if (action == "drop" and (min_cv or min_ratio is not None or max_corr is not None)) or not kept.all():
        note(f"{counted(int((~kept).sum()), 'variable')} dropped")
    return Screening(data, tests, matrix, kept, reasons)


def _extremes_ratio(values: np.ndarray) -> np.ndarray:
    return ratio(values.max(axis=0), np.maximum(values.min(axis=0), 0))


def _exceeds(measures: np.ndarray, least: float | None) -> np.ndarray:
    """Per variable TRUE or FALSE; None if the test is off or does not apply."""
    if least is None:
        return np.full(len(measures), None)
    return blank_where(np.isnan(measures), significant(measures) > significant(np.array(least)))


def _too_even(outcomes: dict[str, Any], require: str) -> str | None:
    """Why a variable fails the tests of variation; None if it passes."""
    failed = [name for name, passed in outcomes.items() if passed is False]
    if not failed or (require == "either" and any(outcomes.values())):
        return None
    return f"{' and '.join(failed)} too low"


def _critical_correlation(objects: int, alpha: float) -> float:
    t = t_critical(alpha, objects - 2)
    return float(t / np.hypot(t, np.sqrt(objects - 2)))


def _redundant(matrix: np.ndarray, kept: np.ndarray, forced: np.ndarray, limit: float) -> dict[int, int]:
    """For each variable that goes, the one that stands for it."""
    strength = np.abs(np.nan_to_num(matrix))
    too_close = significant(strength) > significant(np.array(limit))
    rivals: dict[int, int] = {}
    undecided, staying = kept & ~forced, np.flatnonzero(kept & forced)
    while undecided.any():
        for place in np.flatnonzero(undecided & too_close[:, staying].any(axis=1)):
            rivals[int(place)] = int(staying[strength[place, staying].argmax()])
            undecided[place] = False
        sums = np.where(undecided, significant(strength @ undecided), -1)
        staying = np.array([sums.argmax()])
        undecided[staying] = False
    return rivals
