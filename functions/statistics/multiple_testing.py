"""p-values adjusted for the number of tests made."""

from typing import Annotated, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, worksheet_function
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.kinds import Aliases, Number
from quantsheet.functions.core.labels import has_header
from quantsheet.functions.core.ranges import TableOf
from quantsheet.functions.core.results import blank_gaps

Adjustment = Literal["holm", "bonferroni", "benjamini_hochberg"]

ADJUSTMENT_ALIASES = Aliases(bh="benjamini_hochberg", fdr="benjamini_hochberg")


def adjusted_p(p_values: np.ndarray, method: Adjustment = "holm", n: int | None = None) -> np.ndarray:
    """Adjusted p-values in the order given. By hand, since statsmodels cannot count tests that are not listed."""
    tests = len(p_values) if n is None else n
    order = np.argsort(p_values)
    rising, smaller = p_values[order], np.arange(len(p_values))
    match method:
        case "bonferroni":
            scaled = tests * rising
        case "holm":
            scaled = np.maximum.accumulate((tests - smaller) * rising)
        case "benjamini_hochberg":
            scaled = np.minimum.accumulate((tests * rising / (smaller + 1))[::-1])[::-1]
    return np.minimum(scaled, 1.0)[np.argsort(order)]


@worksheet_function("P_ADJUST")
def p_adjust(
    p_values: Annotated[pd.DataFrame, TableOf("numbers", gaps=True)],
    method: Annotated[Adjustment, ADJUSTMENT_ALIASES] = "holm",
    n: Annotated[int, Number(least=1, whole=True)] | None = None,
) -> pd.DataFrame:
    """p-values adjusted for multiple testing, each in the place of the one it adjusts.

    Blanks are kept and not counted. A symmetric table, or one triangle with ones on the diagonal, holds one test
    per pair, and its diagonal is left alone.

    Source: Sture Holm, "A simple sequentially rejective multiple test procedure"; Yoav Benjamini and Yosef Hochberg,
    "Controlling the false discovery rate".

    Keywords: multiple comparisons, Bonferroni, Holm, false discovery rate.

    Args:
        p_values: A series or a table of p-values that form one family of tests.
        method: holm and bonferroni control the family-wise error rate; benjamini_hochberg controls the false discovery
            rate.
        n: The number of tests made, if more than are listed; the others count as p = 1.

    Example:
        =P_ADJUST({0.01; 0.04; 0.03})
        Adjusted p-value
        0.03
        0.06
        0.06
    """
    values = p_values.to_numpy(copy=True)
    refuse(p_values, (values < 0) | (values > 1), "p_values", "a p-value from 0 to 1")
    given = ~np.isnan(values)
    pairwise = _is_pairwise(values)
    if pairwise:
        note("symmetric table read as one test per pair")
        values = np.fmax(values, values.T)
    tested = np.triu(given | given.T, 1) if pairwise else given
    count = int(tested.sum())
    if n is not None and n < count:
        raise InputError(f"n: found {n} for {counted(count, 'p-value')}; at least {count:,} is needed.")
    values[tested] = adjusted_p(values[tested], method, n)
    if pairwise:
        values = np.where(tested.T, values.T, values)
    lone_series = p_values.shape[1] == 1 and not has_header(p_values)
    headings = ["Adjusted p-value"] if lone_series else p_values.columns
    return blank_gaps(pd.DataFrame(np.where(given, values, np.nan), index=p_values.index, columns=headings))


def _is_pairwise(values: np.ndarray) -> bool:
    if not values.shape[0] == values.shape[1] > 1:
        return False
    above = np.triu_indices(len(values), 1)
    upper, lower = values[above], values.T[above]
    if np.isnan(upper).all() != np.isnan(lower).all():
        return bool((values.diagonal() == 1).all())
    return not np.isnan(upper).all() and np.allclose(upper, lower, rtol=1e-9, atol=0, equal_nan=True)
