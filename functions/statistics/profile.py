"""A first look at a table: what each column holds, its gaps and its outliers."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, warn, worksheet_function
from quantsheet.functions.core.arguments import Positive, Records
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.results import blank_gaps, grid, statistics
from quantsheet.functions.reading.records import ColumnKind, column_kind, variable_in

_MOST_LEVELS = 12


@dataclass(frozen=True)
class Profile:
    data: pd.DataFrame
    kinds: dict[Any, ColumnKind]
    k: float

    @view
    def summary(self) -> pd.DataFrame:
        """Per column: what it holds, its filled, blank and distinct cells, and its number of outliers."""
        rows = [
            [self.kinds[name], cells.count(), cells.isna().sum(), cells.isna().mean(), cells.nunique(), self._far(name)]
            for name, cells in self.data.items()
        ]
        headings = ["Holds", "Filled", "Blanks", "Share blank", "Distinct", "Outliers"]
        return grid("Column", self.data.columns, headings, np.array(rows, dtype=object))

    @view
    def totals(self) -> pd.DataFrame:
        """The numbers of rows, of complete and repeated rows, of columns by kind, of blanks and of outliers."""
        kinds = list(self.kinds.values())
        return statistics(
            {
                "Rows": len(self.data),
                "Complete rows": int(self.data.notna().all(axis=1).sum()),
                "Repeated rows": int(self.data.duplicated().sum()),
                "Columns": len(kinds),
                "Columns of numbers": kinds.count("numbers"),
                "Columns of text": kinds.count("text"),
                "Columns of categories": len(self._categories),
                "Blanks": int(self.data.isna().to_numpy().sum()),
                "Outliers": len(self._outliers),
            }
        )

    @view
    def outliers(self) -> pd.DataFrame:
        """Each value beyond its column's fences, the farthest first. Rows go by a column of names if there is one."""
        if self._outliers.empty:
            raise InputError("show: no value lies beyond the fences, so there are no outliers to list.")
        return self._outliers.sort_values("Distance", ascending=False, kind="stable")

    @view
    def levels(self) -> pd.DataFrame:
        """Per column of text that repeats: its commonest values, their counts and their shares of the filled cells."""
        if not self._categories:
            raise InputError("show: no column holds text that repeats, so there are no levels to list.")
        rows = []
        for name in self._categories:
            counts = self.data[name].value_counts(sort=False).sort_values(ascending=False, kind="stable")
            shown = [(label_text(level), count) for level, count in counts.items()]
            if len(counts) > _MOST_LEVELS + 1:
                shown[_MOST_LEVELS:] = [(f"{len(counts) - _MOST_LEVELS:,} others", counts.iloc[_MOST_LEVELS:].sum())]
            rows += [[name, level, count, count / counts.sum()] for level, count in shown]
        return pd.DataFrame(rows, columns=["Column", "Level", "Count", "Share"]).set_index("Column")

    @view
    def numbers(self) -> pd.DataFrame:
        """The columns of numbers alone, without years and codes, after the rows' labels."""
        names = [name for name, kind in self.kinds.items() if kind == "numbers"]
        if not names:
            raise InputError("data: no column holds only numbers; one is needed.")
        rows = pd.Index([f"row {label_text(row)}" for row in self.data.index], name="Row")
        return blank_gaps(self.data[names].astype(float)).set_axis(rows)

    @cached_property
    def _categories(self) -> list[Any]:
        texts = (name for name, kind in self.kinds.items() if kind == "text")
        return [name for name in texts if 2 * self.data[name].nunique() <= self.data[name].count()]

    @cached_property
    def _fences(self) -> dict[Any, tuple[float, float]]:
        """The quartiles of the columns in which they differ."""
        numeric = (name for name, kind in self.kinds.items() if kind == "numbers")
        quartiles = {name: np.nanquantile(self.data[name].to_numpy(dtype=float), [0.25, 0.75]) for name in numeric}
        return {name: (lower, upper) for name, (lower, upper) in quartiles.items() if upper > lower}

    @cached_property
    def _outliers(self) -> pd.DataFrame:
        named = (self.data[name] for name, kind in self.kinds.items() if kind in ("text", "codes", "periods"))
        labels = next((cells for cells in named if cells.is_unique and not cells.hasnans), None)
        rows = []
        for name, (lower, upper) in self._fences.items():
            values, spread = self.data[name].to_numpy(dtype=float), upper - lower
            distances = np.maximum(lower - values, values - upper) / spread
            for place in np.flatnonzero(distances > self.k * (1 + 1e-9)):
                row = f"row {label_text(self.data.index[place])}" if labels is None else label_text(labels.iloc[place])
                rows.append(
                    [name, row, values[place], lower - self.k * spread, upper + self.k * spread, distances[place]]
                )
        headings = ["Column", "Row", "Value", "Lower fence", "Upper fence", "Distance"]
        return pd.DataFrame(rows, columns=headings).set_index("Column")

    def _far(self, name: Any) -> int | None:
        return int((self._outliers.index == name).sum()) if name in self._fences else None


@worksheet_function("TABLE_PROFILE")
def table_profile(data: Records, k: Positive = 1.5) -> Profile:
    """What each column of a table holds, with its missing values, its outliers and its most frequent values.

    A column holds numbers, text, periods or codes, or is empty or mixed. Numbers are periods or codes only under a
    heading such as Year or Id, and a word among numbers is a warning. An outlier lies more than k times the
    interquartile range beyond a quartile, as in Tukey, Exploratory Data Analysis; its distance is in those ranges. A
    column whose quartiles are equal has no fences.

    Source: John Tukey, "Exploratory Data Analysis".

    Args:
        data: Any table with its header.
        k: The distance of the fences from the quartiles; 3 finds extreme outliers only.

    Example:
        =TABLE_PROFILE({"Shop","Sales"; "A",10; "B",12; "C",11; "D",""; "E",13; "F",40})
        Column | Holds | Filled | Blanks | Share blank | Distinct | Outliers
        Shop | text | 6 | 0 | 0 | 6 |
        Sales | numbers | 5 | 1 | 0.1667 | 5 | 1
    """
    kinds = {name: column_kind(cells) for name, cells in data.items()}
    data = data.copy()
    for name, cells in data.items():
        if kinds[name] == "text":
            data[name] = variable_in(data, name, "data", as_text=True)
        elif kinds[name] == "mixed":
            words = cells[cells.map(type).eq(str)]
            report = warn if 2 * len(words) < cells.count() else note
            first = f'"{words.iloc[0][:40]}" in row {label_text(words.index[0])}'
            report(
                f"{label_text(name)} has {counted(len(words), 'text')} among its numbers ({first}), so it is left out"
            )
    return Profile(data, kinds, k)
