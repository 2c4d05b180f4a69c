"""Reads a table of loadings: which variables dominate which factors."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, view, worksheet_function
from quantsheet.functions.core.arguments import NonNegative, Records
from quantsheet.functions.core.checks import refuse, require_complete, require_size
from quantsheet.functions.core.labels import (
    default_columns,
    has_labels,
    label_text,
    require_unique,
    without_note,
    word_key,
)
from quantsheet.functions.core.results import grid

_NO_VARIABLES = ("eigenvalue", "cumulative", "sum_of_squares")


@dataclass(frozen=True)
class Dominance:
    loadings: pd.DataFrame  # a row per factor, indexed by its group (if any) and its name
    min_loading: float

    @view
    def counts(self) -> pd.DataFrame:
        """How often each variable dominates each factor, over all groups."""
        counts = self._dominant.groupby(level=-1, sort=False).sum()
        headings = [factor if isinstance(factor, str) else f"Factor {label_text(factor)}" for factor in counts.index]
        return grid("Variable", counts.columns, headings, counts.to_numpy().T)

    @view
    def names(self) -> pd.DataFrame:
        """The dominant variables of each factor, or "none"."""
        variables = self.loadings.columns
        names = [", ".join(map(label_text, variables[row])) or "none" for row in self._dominant.to_numpy()]
        return pd.DataFrame({"Dominant variables": names}, index=self.loadings.index)

    @view
    def check(self) -> pd.DataFrame:
        """Per factor: its sum of squares, the group's largest communality, and the sum that is 0 for centroid factors.

        That is the largest absolute sum of its loadings, each with the sign it has in one earlier factor.
        """
        require_complete(self.loadings, "loadings")
        values, index = self.loadings.to_numpy(), self.loadings.index
        groups = index.codes[0] if index.nlevels > 1 else np.zeros(len(index))
        rows = []
        for place, loadings in enumerate(values):
            together = groups == groups[place]
            zero_sums = np.abs(np.sign(values[:place][together[:place]]) @ loadings)
            largest = (values[together] ** 2).sum(axis=0).max()
            rows.append([loadings @ loadings, largest, max(zero_sums, default=None)])
        return pd.DataFrame(rows, index, ["Sum of squares", "Largest communality", "Centroid sum"], dtype=object)

    @property
    def _dominant(self) -> pd.DataFrame:
        return self.loadings.abs() > self.min_loading


@worksheet_function("LOADING_SUMMARY")
def loading_summary(loadings: Records, min_loading: NonNegative = 0.7) -> Dominance:
    """The variables that dominate each factor, and how often they do so across groups such as years.

    Rows are variables and columns factors, unless a column is headed "factor", as in the result of FACTOR_FIT. Then
    rows are factors, a column before it names the group, and the variables follow it; columns of eigenvalues,
    cumulative shares and sums of squares are skipped. A blank loading does not dominate.

    Source: "The influence of selected factors of capital structure of companies listed on the Warsaw Stock Exchange".

    Args:
        loadings: A table of loadings with its header.
        min_loading: A variable dominates a factor if its absolute loading is above this.

    Example:
        =LOADING_SUMMARY({"Year","Factor","Size","Debt"; 2023,1,0.8,0.3; 2024,1,-0.9,0.75; 2024,2,0.1,0.4})
        Variable | Factor 1 | Factor 2
        Size | 2 | 0
        Debt | 1 | 0
    """
    given = loadings.reset_index() if has_labels(loadings) else loadings
    words = [word_key(without_note(label_text(heading))) for heading in given.columns]
    by_factor = _factors_in_rows(given, words) if "factor" in words else _factors_in_columns(given, words)
    return Dominance(by_factor, min_loading)


def _factors_in_rows(given: pd.DataFrame, words: list[str]) -> pd.DataFrame:
    start = words.index("factor") + 1
    if start > 2:
        raise InputError(f"loadings: found {start - 1} columns before the factor's; one, for the group, is allowed.")
    require_complete(given.iloc[:, :start], "loadings")
    labels = [pd.Index(given.iloc[:, place].tolist(), dtype=object) for place in range(start)]
    names = [without_note(label_text(given.columns[0])), "Factor"]
    index = pd.MultiIndex.from_arrays(labels, names=names) if start > 1 else labels[0].rename("Factor")
    require_unique(index, "loadings", "factor")
    variables = [place for place in range(start, len(words)) if not words[place].startswith(_NO_VARIABLES)]
    return _numbers(given.iloc[:, variables]).set_axis(index)


def _factors_in_columns(given: pd.DataFrame, words: list[str]) -> pd.DataFrame:
    first = given.iloc[:, 0]
    labelled = words[0] in ("variable", "id") or all(isinstance(cell, str) for cell in first.dropna())
    numbers = _numbers(given.iloc[:, int(labelled) :]).set_axis(first if labelled else default_columns(len(given)))
    unnamed = list(given.columns) == default_columns(given.shape[1])
    factors = range(1, numbers.shape[1] + 1) if unnamed else numbers.columns
    return numbers.T.set_axis(pd.Index(list(factors), name="Factor"))


def _numbers(cells: pd.DataFrame) -> pd.DataFrame:
    def is_number(cell: Any) -> bool:
        return isinstance(cell, int | float | np.number)

    require_size(cells.shape[1], 1, "loadings", "numeric column")
    refuse(cells, cells.notna() & ~cells.map(is_number), "loadings", "a number")
    return cells.astype(float)
