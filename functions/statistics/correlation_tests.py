"""Tests on correlations that have already been calculated."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import Probability, SeriesTable, Tails
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.labels import has_header, has_labels, label_text, match_columns, without_note
from quantsheet.functions.core.results import ratio, statistics, table, verdict
from quantsheet.functions.estimation.significance import normal_critical, normal_p, t_critical, t_p

SampleSize = Annotated[int, Number(least=4, whole=True)]


@worksheet_function("CORRELATION_TEST", paired=("r", "n"))
def correlation_test(
    r: float | SeriesTable, n: float | SeriesTable, alpha: Probability = 0.05, tails: Tails = 2
) -> pd.DataFrame:
    """Tests whether Pearson correlations differ from 0, with confidence limits and the critical correlation.

    The test is Student's t on n - 2 degrees of freedom. The limits come from Fisher's z and are two-sided, at the
    level 1 - alpha. A table is read row by row, and blanks are skipped.

    Source: Ronald Fisher, "Statistical Methods for Research Workers".

    Args:
        r: One correlation, or a row, column or table of them.
        n: The number of pairs: one for all, or one per correlation.

    Example:
        =CORRELATION_TEST(0.6, 18)
        r | n | t | p-value | Fisher's z | Lower | Upper | Critical r | Significant
        0.6 | 18 | 3 | 0.00848 | 0.6931 | 0.1849 | 0.8334 | 0.4683 | TRUE
    """
    correlations = _correlations(r, "r")
    given = correlations.notna().to_numpy()
    values, sizes = correlations.to_numpy()[given], _sample_sizes(n, correlations)[given]
    perfect = np.abs(values) == 1
    t = values * np.sqrt(ratio(sizes - 2, 1 - values**2))
    p_values = np.where(perfect, 0, t_p(t, sizes - 2, tails))
    z = np.arctanh(np.where(perfect, np.nan, values))
    margin = ratio(normal_critical(alpha), np.sqrt(sizes - 3))
    critical = t_critical(alpha, sizes - 2, tails)
    columns = {
        "r": values,
        "n": sizes,
        "t": t,
        "p-value": p_values,
        "Fisher's z": z,
        "Lower": np.tanh(z - margin),
        "Upper": np.tanh(z + margin),
        "Critical r": critical / np.sqrt(sizes - 2 + critical**2),
        "Significant": p_values < alpha,
    }
    return pd.DataFrame(columns, index=_cell_labels(correlations, given))


@dataclass(frozen=True)
class CorrelationEquality:
    labels: list[str]
    first: np.ndarray
    second: np.ndarray
    gaps: np.ndarray
    alpha: float

    @view
    def summary(self) -> pd.DataFrame:
        """The largest standardised gap T, the number of correlations, the critical value, p and the verdict."""
        count, widest = len(self.gaps), int(np.abs(self.gaps).argmax())
        statistic = abs(self.gaps[widest])
        # Šidák's correction, in a form that keeps the digits of a very small p.
        p_value = -np.expm1(count * np.log1p(-normal_p(statistic))) if statistic else 1.0
        return statistics(
            {
                "T": statistic,
                "Correlations": count,
                "Critical value": normal_critical(-np.expm1(np.log1p(-self.alpha) / count)),
                "p-value": p_value,
                "Verdict": verdict(p_value, self.alpha, "the correlations differ", "no difference shown"),
                "Largest gap": self.labels[widest],
            }
        )

    @view
    def cells(self) -> pd.DataFrame:
        """Each pair of correlations, and the standardised gap between their Fisher's z."""
        return table("Cell", self.labels, {"r1": self.first, "r2": self.second, "Standardised gap": self.gaps})


@worksheet_function("CORRELATION_EQUALITY_TEST", paired=("r1", "r2"))
def correlation_equality_test(
    r1: float | SeriesTable,
    r2: float | SeriesTable,
    n1: SampleSize,
    n2: SampleSize | None = None,
    alpha: Probability = 0.05,
) -> CorrelationEquality:
    """Larntz and Perlman's test that two independent samples have the same correlations.

    T is the largest gap between the two samples' Fisher's z, in standard errors. Of two correlation matrices only the
    upper triangle counts. A pair with a blank is left out.

    Source: Kinley Larntz and Michael Perlman, "A simple test for the equality of correlation matrices".

    Args:
        r1: The first sample's correlations, not their z.
        r2: The second sample's, in the same shape.
        n1: Observations in the first sample.
        n2: Observations in the second; as many as in the first if omitted.

    Example:
        =CORRELATION_EQUALITY_TEST({0.6; 0.2}, {0; 0.1}, 21)
        Statistic | Value
        T | 2.0794
        Correlations | 2
        Critical value | 2.2365
        p-value | 0.0737
        ...
    """
    first, second = _correlations(r1, "r1"), _correlations(r2, "r2")
    second = _shaped_like(second, first, "r2", "r1")
    wanted = np.ones(first.shape, dtype=bool)
    if _is_matrix(first) and _is_matrix(second):
        first, second = (matrix.where(matrix.notna(), matrix.to_numpy().T) for matrix in (first, second))
        wanted = np.triu(wanted, 1)
        note("upper triangles compared")
    used = wanted & first.notna().to_numpy() & second.notna().to_numpy()
    if not used.any():
        raise InputError("r1 and r2 have no cell that is filled in both; a pair of correlations is needed.")
    if lone := int((wanted & (first.notna().to_numpy() != second.notna().to_numpy())).sum()):
        note(f"{counted(lone, 'incomplete pair')} left out", "incomplete")
    for name, correlations in (("r1", first), ("r2", second)):
        refuse(correlations, used & (np.abs(correlations.to_numpy()) == 1), name, "a correlation short of 1 and -1")
    values, others = first.to_numpy()[used], second.to_numpy()[used]
    gaps = (np.arctanh(values) - np.arctanh(others)) / np.sqrt(1 / (n1 - 3) + 1 / ((n2 or n1) - 3))
    labels = _cell_labels(first, used)
    names = [label_text(label) for label in (np.flatnonzero(used) + 1 if labels is None else labels)]
    return CorrelationEquality(names, values, others, gaps, alpha)


def _correlations(given: float | pd.DataFrame, name: str) -> pd.DataFrame:
    correlations = _as_table(given)
    sizes = np.abs(correlations.to_numpy())
    refuse(correlations, sizes > 1 + 1e-14, name, "a correlation from -1 to 1")
    return correlations.mask(sizes > 1 - 1e-14, np.sign(correlations))


def _as_table(given: float | pd.DataFrame) -> pd.DataFrame:
    return given if isinstance(given, pd.DataFrame) else pd.DataFrame({"X1": [given]}, index=pd.RangeIndex(1, 2))


def _sample_sizes(n: float | pd.DataFrame, correlations: pd.DataFrame) -> np.ndarray:
    if not isinstance(n, pd.DataFrame):
        return np.full(correlations.shape, Number(least=3, whole=True).accept(n, "n"), dtype=float)
    sizes = _shaped_like(n, correlations, "n", "r")
    usable = (sizes.to_numpy() >= 3) & (sizes.to_numpy() % 1 == 0)
    refuse(sizes, correlations.notna().to_numpy() & ~usable, "n", "a whole number of at least 3")
    return sizes.to_numpy()


def _shaped_like(given: pd.DataFrame, model: pd.DataFrame, name: str, model_name: str) -> pd.DataFrame:
    if given.shape != model.shape:
        shapes = [f"{rows} by {columns}" for rows, columns in (given.shape, model.shape)]
        raise InputError(f"{name} is {shapes[0]} and {model_name} is {shapes[1]}; the same shape is needed.")
    return match_columns(given, model.columns, name)


def _is_matrix(correlations: pd.DataFrame) -> bool:
    """Whether it has a unit diagonal and is symmetric where both triangles are filled."""
    values = correlations.to_numpy()
    square = values.shape[0] == values.shape[1] > 1
    return square and bool((np.diagonal(values) == 1).all()) and not (np.abs(values - values.T) > 1e-9).any()


def _cell_labels(correlations: pd.DataFrame, chosen: np.ndarray) -> pd.Index | None:
    """The row and column labels of some cells, as far as they tell the cells apart; None for a bare list."""
    rows, columns = np.nonzero(chosen)
    height, width = chosen.shape
    levels = {}
    if has_labels(correlations) or (height > 1 and width > 1):
        levels[without_note(label_text(correlations.index.name or "Row"))] = correlations.index[rows]
    if width > 1 and (has_header(correlations) or height > 1):
        levels["Column"] = correlations.columns[columns]
    return pd.MultiIndex.from_arrays(list(levels.values()), names=list(levels)) if levels else None
