"""Each row's structure: the shares of its total."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import Label, Table
from quantsheet.functions.core.kinds import ListOf, Name
from quantsheet.functions.core.labels import find_column, label_key
from quantsheet.functions.core.results import blank_where, grid, ratio


@dataclass(frozen=True)
class RowShares:
    """The amounts to show, and each row's total over all columns."""

    amounts: pd.DataFrame
    totals: np.ndarray

    @view
    def shares(self) -> pd.DataFrame:
        """Each amount divided by its row's total."""
        return self._table(self.amounts.isna(), self._shares)

    @view
    def odds(self) -> pd.DataFrame:
        """f / (1 - f) for each share f; blank unless f is at least 0 and below 1, so that charts skip it."""
        shares = self._shares
        return self._table(~((shares >= 0) & (shares < 1)), ratio(shares, 1 - shares))

    @view
    def logit(self) -> pd.DataFrame:
        """The logarithm of the odds; blank unless the share lies between 0 and 1."""
        inside = (self._shares > 0) & (self._shares < 1)
        shares = np.where(inside, self._shares, np.nan)
        return self._table(~inside, np.log(shares / (1 - shares)))

    @property
    def _shares(self) -> np.ndarray:
        return ratio(self.amounts.to_numpy(), self.totals[:, None])

    def _table(self, blank: np.ndarray | pd.DataFrame, values: np.ndarray) -> pd.DataFrame:
        labels = self.amounts.index
        return grid(labels.name or "Row", labels, self.amounts.columns, blank_where(blank, values))


@worksheet_function("ROW_SHARES")
def row_shares(data: Table, columns: Label | list[Label] | None = None) -> RowShares:
    """Each amount as a share of its row's total.

    The total covers all columns, whichever are shown. A blank adds nothing to it and stays blank; a negative amount
    lowers it, and is noted. A row that sums to 0 has no shares.

    Source: John Aitchison, "The Statistical Analysis of Compositional Data".

    Args:
        data: Amounts, with the parts of a whole in columns.
        columns: The headings or numbers of the columns to show. All if omitted.

    Example:
        =ROW_SHARES({"Country","Wine","Milk","Beef"; "A",10,30,60; "B",5,0,15}, "Wine, Beef")
        Country | Wine | Beef
        A | 0.1 | 0.6
        B | 0.25 | 0.75
    """
    amounts = data.to_numpy()
    if negatives := int((amounts < 0).sum()):
        note(f"{counted(negatives, 'negative amount')} counted in the totals")
    totals = np.nansum(amounts, axis=1)
    totals[np.abs(totals) <= 1e-14 * np.nansum(np.abs(amounts), axis=1)] = 0  # 0.1 + 0.2 - 0.3 is no total
    if columns is None:
        return RowShares(data, totals)
    one_heading = label_key(columns) in map(label_key, data.columns)
    wanted = [columns] if one_heading else ListOf(Name()).accept(columns, "columns")
    return RowShares(data.iloc[:, [find_column(data.columns, each, "columns") for each in wanted]], totals)
