"""Predictions for rows that a model was not fitted on."""

from collections.abc import Callable
from typing import Annotated

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note
from quantsheet.functions.core.ranges import TableOf
from quantsheet.functions.core.results import grid
from quantsheet.functions.estimation.design import Design, matched_cases

NewCases = Annotated[pd.DataFrame, TableOf("variables", gaps=True)]

UNSEEN_LEVEL = InputError("x: this case has a level that the fitted rows lack, so it has no prediction.").as_value()


def predict_cases(
    design: Design, new_cases: pd.DataFrame, predict: Callable[[np.ndarray], pd.DataFrame]
) -> pd.DataFrame:
    """What `predict` makes of the cases' matrix. An incomplete case is blank, and one with an unseen level an error."""
    cases = matched_cases(new_cases, design.columns)
    matrix = design.matrix(cases, "new_cases")
    usable, incomplete = ~np.isnan(matrix).any(axis=1), cases.isna().any(axis=1).to_numpy()
    if incomplete.any():
        note(f"{counted(int(incomplete.sum()), 'incomplete case')} left blank", "incomplete")
    if unseen := int((~usable & ~incomplete).sum()):
        note(f"{counted(unseen, 'case')} with an unseen level")
    predictions = predict(matrix[usable])
    cells = np.full((len(cases), predictions.shape[1]), None)
    cells[usable], cells[~usable & ~incomplete] = predictions.to_numpy(dtype=object), UNSEEN_LEVEL
    return grid("Case", cases.index, predictions.columns, cells)
