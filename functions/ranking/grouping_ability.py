"""Sokołowski's measure of whether a variable clumps objects or lines them up."""

import numpy as np
import pandas as pd

from quantsheet.functions.core import worksheet_function
from quantsheet.functions.core.arguments import Scores
from quantsheet.functions.core.checks import is_constant, require_complete, require_size
from quantsheet.functions.core.labels import require_unique
from quantsheet.functions.core.ranks import significant
from quantsheet.functions.core.results import ratio, table


@worksheet_function("GROUPING_ABILITY")
def grouping_ability(data: Scores) -> pd.DataFrame:
    """Whether each variable puts the objects into clusters or into an order, by Sokołowski's measure.

    Ordering ability is Σ min(gap, mean gap) / range, over the gaps between neighbouring sorted values. Grouping ability
    is 1 minus that: 0 for evenly spaced values, and 1 - 1 / (n - 1) for two tight clusters. The verdict groups, above
    0.5, is a rule of thumb: uniform random values give about 0.37, and a long tail alone can pass 0.5.

    Source: Marta Jarocka, "Porządkowanie liniowe – błędy przy interpretacji wyników oraz sposób ich eliminacji".

    Example:
        =GROUPING_ABILITY({"Even","Clumped"; 10,1; 20,1; 30,1; 40,9; 50,9})
        Variable | Grouping ability | Ordering ability | Distinct values | Verdict
        Even | 0 | 1 | 5 | orders
        Clumped | 0.75 | 0.25 | 2 | groups
    """
    require_size(len(data), 2, "data", "object")
    require_complete(data, "data")
    require_unique(data.index, "data")
    values = np.sort(data.to_numpy(), axis=0)
    gaps, span = np.diff(values, axis=0), np.where(is_constant(values), 0.0, np.ptp(values, axis=0))
    ordering = np.minimum(ratio(np.minimum(gaps, span / len(gaps)).sum(axis=0), span), 1.0)
    columns = {
        "Grouping ability": 1 - ordering,
        "Ordering ability": ordering,
        "Distinct values": 1 + np.count_nonzero(np.diff(significant(values), axis=0), axis=0),
        "Verdict": np.array([_verdict(share) for share in significant(ordering)], dtype=object),
    }
    return table("Variable", data.columns, columns).astype({"Verdict": object})


def _verdict(ordering: float) -> str | float:
    if np.isnan(ordering):
        return np.nan
    return "groups" if ordering < 0.5 else "orders"
