"""Pearson's chi-square test of independence, for several variables against one."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, QuantsheetError, counted, view, worksheet_function
from quantsheet.functions.core.arguments import Labels, Variables
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.core.labels import sorted_labels
from quantsheet.functions.core.limits import at_most
from quantsheet.functions.core.parts import failed_part
from quantsheet.functions.core.results import grid
from quantsheet.functions.estimation.significance import chi_square_p

_MOST_LEVELS = at_most(50, "levels", "Cross-tabulations")


@dataclass(frozen=True)
class Crosstab:
    """The counts of two variables' pairs of levels. Only levels that occur have a row or column."""

    rows: list[Any]
    columns: list[Any]
    counts: np.ndarray

    @classmethod
    def of(cls, down: np.ndarray, across: np.ndarray) -> "Crosstab":
        """From two series of labels; a pair with a blank is skipped."""
        known = pd.notna(down) & pd.notna(across)
        (rows, row_codes), (columns, column_codes) = coded(down[known]), coded(across[known])
        counts = np.zeros((len(rows), len(columns)))
        np.add.at(counts, (row_codes, column_codes), 1)
        return cls(rows, columns, counts)

    @property
    def expected(self) -> np.ndarray:
        return np.outer(self.counts.sum(axis=1), self.counts.sum(axis=0)) / self.counts.sum()

    @property
    def chi_square(self) -> float:
        return ((self.counts - self.expected) ** 2 / self.expected).sum()

    @property
    def cramers_v(self) -> float:
        return np.sqrt(self.chi_square / (self.counts.sum() * (min(self.counts.shape) - 1)))


def coded(labels: np.ndarray) -> tuple[list[Any], np.ndarray]:
    """The distinct labels in sorted order, and each entry's place among them."""
    levels = sorted_labels(labels.tolist())
    places = {level: place for place, level in enumerate(levels)}
    return levels, np.array([places[label] for label in labels.tolist()], dtype=int)


@dataclass(frozen=True)
class CrosstabTests:
    outcomes: list[Any]
    crosstabs: dict[Any, Crosstab | ErrorValue]

    @view
    def summary(self) -> pd.DataFrame:
        """Per variable: n, chi-square, df, p, Cramér's V and the share of expected counts under 5."""
        headings = ["n", "Chi-square", "df", "p-value", "Cramér's V", "Expected under 5"]
        results = [_test(each) if isinstance(each, Crosstab) else [each] * 6 for each in self.crosstabs.values()]
        return grid("Variable", list(self.crosstabs), headings, results)

    @view
    def counts(self) -> pd.DataFrame:
        """Per variable and level, the cases at each level of y."""
        return self._stacked("counts")

    @view
    def expected(self) -> pd.DataFrame:
        """The counts that independence would give."""
        return self._stacked("expected")

    def _stacked(self, cells: str) -> pd.DataFrame:
        parts = [
            pd.DataFrame(getattr(each, cells), each.rows, each.columns).reindex(columns=self.outcomes, fill_value=0.0)
            if isinstance(each, Crosstab)
            else pd.DataFrame([[each] * len(self.outcomes)], [""], self.outcomes)
            for each in self.crosstabs.values()
        ]
        return pd.concat(parts, keys=list(self.crosstabs), names=["Variable", "Level"])


@worksheet_function("CROSSTAB_TEST", paired=("y", "x"))
def crosstab_test(y: Labels, x: Variables) -> CrosstabTests:
    """Pearson's chi-square test of independence between y and each column of x, with Cramér's V.

    Every distinct value is a level, and there is no continuity correction. Blanks are dropped variable by variable.
    The test is unreliable where more than a fifth of the expected counts are under 5.

    Source: Alan Agresti, "Categorical Data Analysis".

    Keywords: contingency table, chi-squared test, cross-tabulation.

    Args:
        y: A class per row.
        x: The variables to cross it with, each with 2 to 50 levels.

    Example:
        =CROSSTAB_TEST({"Paid"; 1; 1; 1; 0; 0; 0; 0; 1}, {"Owner"; 1; 1; 1; 1; 0; 0; 0; 0})
        Variable | n | Chi-square | df | p-value | Cramér's V | Expected under 5
        Owner | 8 | 2 | 1 | 0.1573 | 0.5 | 1
    """
    outcomes = sorted_labels(y.dropna())
    _require_levels(len(outcomes), "y")
    crosstabs: dict[Any, Crosstab | ErrorValue] = {}
    for heading, column in x.items():
        try:
            _require_levels(column[y.notna().to_numpy()].nunique(), "x")
            crosstab = crosstabs[heading] = Crosstab.of(column.to_numpy(), y.to_numpy())
            _require_levels(len(crosstab.columns), "y")
        except QuantsheetError as error:
            crosstabs[heading] = failed_part(heading, error)
    return CrosstabTests(outcomes, crosstabs)


def _require_levels(count: int, name: str) -> None:
    if not 2 <= count <= _MOST_LEVELS:
        raise InputError(f"{name}: found {counted(count, 'level')}; from 2 to {_MOST_LEVELS} are needed.")


def _test(crosstab: Crosstab) -> list[float]:
    df = (len(crosstab.rows) - 1) * (len(crosstab.columns) - 1)
    statistic, sparse = crosstab.chi_square, (crosstab.expected < 5).mean()
    return [crosstab.counts.sum(), statistic, df, chi_square_p(statistic, df), crosstab.cramers_v, sparse]
