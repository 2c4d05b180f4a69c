"""What marks each group: its typical values and answers."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.clustering.points import UNDEFINED, quotient
from quantsheet.functions.clustering.survey import read_answers
from quantsheet.functions.core import view, worksheet_function
from quantsheet.functions.core.arguments import Labels, NonNegative, Variables
from quantsheet.functions.core.labels import label_text, sorted_labels
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.results import grid, ratio, table
from quantsheet.functions.reading.grouping import rows_by_label
from quantsheet.functions.statistics.describe import mean_without_noise, numeric_columns
from quantsheet.functions.statistics.group_agreement import known_groups
from quantsheet.functions.statistics.moments import deviation

_ROWS = ("Centre", "Measure", "V", "V_Q")


@dataclass(frozen=True)
class Profiles:
    data: pd.DataFrame
    rows: dict[Any, np.ndarray]
    max_cv: float | None

    @view
    def summary(self) -> pd.DataFrame:
        """Per group and variable: the centre, whether it is the mean or the median, and the variation V and V_Q."""
        numbers = numeric_columns(self.data)
        parts = [[self._centre(values) for values in _samples(numbers, rows)] for rows in self.rows.values()]
        labels = pd.MultiIndex.from_product([list(self.rows), _ROWS], names=["Group", "Statistic"])
        return pd.DataFrame(np.vstack([np.array(part, dtype=object).T for part in parts]), labels, numbers.columns)

    @view
    def means(self) -> pd.DataFrame:
        """Each group's mean of each variable."""
        return self._by_group("mean")

    @view
    def medians(self) -> pd.DataFrame:
        """Each group's median of each variable."""
        return self._by_group("median")

    @view
    def index(self) -> pd.DataFrame:
        """Each group's mean divided by that of all groups together."""
        samples = _samples(numeric_columns(self.data), self._everyone)
        return ratio(self.means(), np.array([mean_without_noise(each) if len(each) else np.nan for each in samples]))

    @view
    def members(self) -> pd.DataFrame:
        """Each group's size and the names of its objects."""
        names = [", ".join(map(label_text, self.data.index[rows])) for rows in self.rows.values()]
        return table("Group", list(self.rows), {"Size": list(map(len, self.rows.values())), "Members": names})

    @view
    def modes(self) -> pd.DataFrame:
        """The most frequent answer to each question and its share, per group and for all."""
        rows = []
        for group, question, counts in self._tallies():
            answers, share = modal(counts)
            answer = answers[0] if len(answers) == 1 else "; ".join(map(label_text, answers))
            rows.append([group, question, answer, share])
        return pd.DataFrame(rows, columns=["Group", "Variable", "Answer", "Share"])

    @view
    def frequencies(self) -> pd.DataFrame:
        """The count and share of every answer that anyone gave, per group and for all."""
        check_result_size((len(self.rows) + 1) * int(self.data.nunique().sum()), 5)
        rows = [
            [group, question, *entry]
            for group, question, counts in self._tallies()
            for entry in zip(counts.index, counts, ratio(counts.to_numpy(), counts.sum()), strict=True)
        ]
        return pd.DataFrame(rows, columns=["Group", "Variable", "Answer", "Count", "Share"])

    @property
    def _everyone(self) -> np.ndarray:
        return np.concatenate(list(self.rows.values()))

    def _tallies(self) -> Iterator[tuple[Any, Any, pd.Series]]:
        given = {name: sorted_labels(column.iloc[self._everyone].dropna()) for name, column in self.data.items()}
        for group, rows in [*self.rows.items(), ("all", self._everyone)]:
            for question, column in self.data.items():
                yield group, question, column.iloc[rows].value_counts().reindex(given[question], fill_value=0)

    def _by_group(self, statistic: str) -> pd.DataFrame:
        numbers = numeric_columns(self.data)
        values = [numbers.iloc[rows].agg(statistic).to_numpy() for rows in self.rows.values()]
        return grid("Group", list(self.rows), numbers.columns, values)

    def _centre(self, values: np.ndarray) -> tuple[Any, ...]:
        if not len(values):
            return UNDEFINED, None, UNDEFINED, None
        mean, spread = mean_without_noise(values), deviation(values)
        if self.max_cv is None or not spread > self.max_cv * abs(mean) * (1 + 1e-12):
            return mean, "mean", quotient(spread, mean), None
        lower, median, upper = np.quantile(values, [0.25, 0.5, 0.75], method="averaged_inverted_cdf")
        return median, "median", quotient(spread, mean), quotient(upper - lower, 2 * median)


@worksheet_function("CLUSTER_PROFILE", paired=("data", "groups"))
def cluster_profile(data: Variables, groups: Labels, max_cv: NonNegative | None = None) -> Profiles:
    """Describes each group by its means, or by medians where it varies much, and by its most frequent answers.

    V is the coefficient of variation, sample standard deviation / mean, with its sign. Beside a median, V_Q is (Q3 -
    Q1) / (2 × median); these quartiles are values of the data or midpoints between two, not Excel's. Blanks are skipped
    per variable. Only the views modes and frequencies use columns of text.

    Source: Anna Jankowska, "Zastosowanie analizy skupień dla zobrazowania interwencjonizmu na poszczególnych rynkach
    rolnych w krajach EŚW".

    Args:
        max_cv: Where the absolute V is above this, the centre is the median. Always the mean if omitted.

    Example:
        =CLUSTER_PROFILE({"Sales"; 1; 2; 9; 10; 12; 14}, {"Group"; 1; 1; 1; 2; 2; 2}, 0.5)
        Group | Statistic | Sales
        1 | Centre | 2
        1 | Measure | median
        1 | V | 1.0897
        1 | V_Q | 2
        2 | Centre | 12
        2 | Measure | mean
        ...
    """
    return Profiles(read_answers(data), group_rows(groups), max_cv)


def group_rows(groups: pd.Series) -> dict[Any, np.ndarray]:
    return rows_by_label(known_groups(groups), "groups", sort=True)


def modal(counts: pd.Series) -> tuple[list[Any], float]:
    """The most frequent answers and the share of each; none if nobody answered."""
    if not counts.sum():
        return [], np.nan
    return list(counts.index[counts == counts.max()]), counts.max() / counts.sum()


def _samples(numbers: pd.DataFrame, rows: np.ndarray) -> list[np.ndarray]:
    return [column[~np.isnan(column)] for column in numbers.to_numpy()[rows].T]
