"""Categories of spending, or their prices, joined into groups."""

from typing import Annotated, Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, worksheet_function
from quantsheet.functions.core.arguments import Table
from quantsheet.functions.core.checks import refuse, require_complete
from quantsheet.functions.core.labels import find_column, label_key, label_text, listed, match_columns, require_unique
from quantsheet.functions.core.ranges import TableOf
from quantsheet.functions.core.results import blank_gaps

Grouping = Annotated[pd.DataFrame, TableOf("records", labels="never", headings=("item", "category", "column", "group"))]


@worksheet_function("COMBINE_COLUMNS")
def combine_columns(data: Table, mapping: Grouping, spending: Table | None = None) -> pd.DataFrame:
    """Columns summed by group; or, with spending, prices combined into a price per group.

    A group's price is the geometric mean of its members' prices, weighted by their shares in all that is spent on the
    group. Groups come in the order of the mapping. A blank in any member leaves the group's cell blank.

    Source: Michał Gostkowski, "Analiza popytu konsumpcyjnego z wykorzystaniem modelu AIDS".

    Args:
        data: Amounts or prices, a column per item.
        mapping: Two columns: an item's heading and its group. Every item needs a row.
        spending: Amounts under the same headings, in any number of rows; only their totals count.

    Example:
        =COMBINE_COLUMNS({"Tea","Milk","Bus"; 1,2,5; 3,4,6}, {"Tea","Food"; "Milk","Food"; "Bus","Travel"})
        Food | Travel
        3 | 5
        7 | 6
    """
    members = _members(data.columns, mapping)
    values = data.to_numpy()
    if spending is None:
        combined = {group: values[:, places].sum(axis=1) for group, places in members.items()}
    else:
        refuse(data, data <= 0, "data", "a positive price")
        refuse(spending, spending < 0, "spending", "an amount of at least 0")
        totals, combined = match_columns(spending, data.columns, "spending").sum().to_numpy(), {}
        for group, places in members.items():
            if not totals[places].any():
                raise InputError(f"spending: nothing is spent on {label_text(group)}, so its prices have no weights.")
            combined[group] = np.exp(np.average(np.log(values[:, places]), axis=1, weights=totals[places]))
    return blank_gaps(pd.DataFrame(combined, index=data.index))


def _members(headings: pd.Index, mapping: pd.DataFrame) -> dict[Any, list[int]]:
    if mapping.shape[1] != 2:
        raise InputError("mapping: two columns are needed, an item and its group.")
    require_complete(mapping, "mapping")
    spellings: dict[str, Any] = {}
    members: dict[Any, list[int]] = {}
    for item, group in mapping.to_numpy(dtype=object):
        members.setdefault(spellings.setdefault(label_key(group), group), []).append(
            find_column(headings, item, "mapping")
        )
    mapped = [place for places in members.values() for place in places]
    require_unique(headings[mapped], "mapping", "item")
    if len(omitted := headings.delete(mapped)):
        raise InputError(f"mapping: there is no group for {listed(omitted)}; each column of data needs one.")
    return members
