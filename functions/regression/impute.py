"""Fills a variable's gaps from other variables."""

from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import counted, note, worksheet_function
from quantsheet.functions.core.arguments import PositiveCount, Values, Variables
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.results import blank_gaps
from quantsheet.functions.estimation.design import Design
from quantsheet.functions.estimation.tree_units import TreeUnits


@worksheet_function("IMPUTE_TREE", paired=("y", "x"), costly=True)
def impute_tree(
    y: Values,
    x: Variables,
    fill: Literal["blank", "zero"] = "blank",
    max_depth: PositiveCount = 5,
    min_leaf: PositiveCount = 30,
) -> pd.DataFrame:
    """A variable with its blanks, or its zeros, filled in by a regression tree on other variables.

    The tree grows on the complete rows that need no filling, and a filled cell gets the mean of its leaf. A row whose x
    is incomplete stays as it is and is counted. Filled values vary less than real ones would.

    Source: Leo Breiman, Jerome Friedman, Richard Olshen and Charles Stone, "Classification and Regression Trees".

    Keywords: imputation, missing values.

    Args:
        y: The variable to fill.
        fill: Which cells count as missing.
        max_depth: The most splits between the root and a leaf.
        min_leaf: The fewest rows in a leaf.

    Example:
        =IMPUTE_TREE({"Rent"; 4; 6; 0; 20; 30}, {"Rooms"; 1; 1; 1; 3; 3}, "zero", 1, 2)
        Rent (1 cell filled)
        4
        6
        5
        20
        30
    """
    from sklearn.tree import DecisionTreeRegressor

    values = y.to_numpy(copy=True)
    gaps = np.isnan(values) if fill == "blank" else values == 0
    complete = x.notna().all(axis=1).to_numpy()
    known, filled = complete & ~gaps & ~np.isnan(values), complete & gaps
    require_size(int(known.sum()), 1, "y and x", "complete row")
    if filled.any():
        matrix = Design.of(x[known | filled]).matrix(x)[:, 1:]
        units = TreeUnits.of(matrix[known])
        tree = DecisionTreeRegressor(max_depth=max_depth, min_samples_leaf=min_leaf, random_state=0)
        tree.fit(units.applied(matrix[known]), _unit_free(values[known]))
        leaf_means = pd.Series(values[known]).groupby(tree.apply(units.applied(matrix[known]))).mean()
        values[filled] = leaf_means.loc[tree.apply(units.applied(matrix[filled]))]
        if tree.get_n_leaves() == 1:
            note("the tree has no split, so the mean is used")
    note(f"{counted(int(filled.sum()), 'cell')} filled")
    if left := int((gaps & ~complete).sum()):
        note(f"{left:,} left unfilled for lack of x")
    return blank_gaps(pd.DataFrame({"Value" if y.name is None else y.name: values}, y.index))


def _unit_free(values: np.ndarray) -> np.ndarray:
    """Whole numbers from 0, so that neither the unit nor rounding noise chooses between equally good splits."""
    return np.round((values - values.min()) / (np.ptp(values) or 1) * 2**36)
