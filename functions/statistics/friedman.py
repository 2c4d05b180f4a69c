"""Friedman's test of several treatments measured on the same blocks."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import view, worksheet_function
from quantsheet.functions.core.arguments import Probability, Scores
from quantsheet.functions.core.checks import complete_rows, require_size
from quantsheet.functions.core.ranks import rank_largest_first
from quantsheet.functions.core.results import statistics, table, verdict
from quantsheet.functions.estimation.significance import chi_square_critical, chi_square_p


@dataclass(frozen=True)
class Friedman:
    columns: pd.Index
    row_ranks: np.ndarray
    alpha: float

    @view
    def summary(self) -> pd.DataFrame:
        """The statistic with and without the correction for ties, its p-value and the verdict."""
        rows, columns = self.row_ranks.shape
        centred = self.row_ranks - (columns + 1) / 2
        between, within = (centred.sum(axis=0) ** 2).sum(), (centred**2).sum()
        # Dividing by the ranks' own spread is the usual tie correction in another form.
        statistic = (columns - 1) * between / within if within else 0.0
        p_value = chi_square_p(statistic, columns - 1)
        return statistics(
            {
                "n": rows,
                "Columns": columns,
                "Q": statistic,
                "Q without tie correction": 12 * between / (rows * columns * (columns + 1)),
                "df": columns - 1,
                "p-value": p_value,
                "Critical value": chi_square_critical(self.alpha, columns - 1),
                "Verdict": verdict(p_value, self.alpha, "the columns differ", "no difference shown"),
            }
        )

    @view
    def ranks(self) -> pd.DataFrame:
        """Per column, the sum and the mean of its ranks within the rows."""
        sums = self.row_ranks.sum(axis=0)
        return table("Variable", self.columns, {"Rank sum": sums, "Mean rank": sums / len(self.row_ranks)})


@worksheet_function("FRIEDMAN_TEST")
def friedman_test(data: Scores, alpha: Probability = 0.05) -> Friedman:
    """Friedman's test of whether some columns are systematically higher than others, with rows as blocks.

    Rank 1 is a row's smallest value and ties share their average rank. Q is corrected for ties and compared with
    chi-square on one degree of freedom fewer than the columns. Rows with a blank are left out and counted.

    Source: Milton Friedman, "The use of ranks to avoid the assumption of normality implicit in the analysis of
    variance".

    Keywords: repeated measures, related samples.

    Args:
        data: Blocks in rows, treatments in columns.

    Example:
        =FRIEDMAN_TEST({10,20,30; 5,6,9; 7,8,9})
        Statistic | Value
        n | 3
        Columns | 3
        Q | 6
        Q without tie correction | 6
        df | 2
        p-value | 0.0498
        ...
    """
    values = data.to_numpy()[complete_rows(data)]
    require_size(len(values), 2, "data", "complete row")
    require_size(values.shape[1], 2, "data", "column")
    return Friedman(data.columns, rank_largest_first(-values.T, "average").T, alpha)
