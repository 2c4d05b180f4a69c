"""Scale efficiency, and whether a unit is too small or too large."""

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, worksheet_function
from quantsheet.functions.core.arguments import Share, Table, Variables
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.labels import has_header, has_labels, pick_columns
from quantsheet.functions.core.results import table
from quantsheet.functions.efficiency.programme import Orientation, ReturnsToScale
from quantsheet.functions.efficiency.units import PRECISION, Units, envelopment_work, snapped

_MODELS: tuple[ReturnsToScale, ...] = ("crs", "vrs", "nirs")


@worksheet_function("DEA_SCALE", paired=("inputs", "outputs"), same_rows=True, costly=True)
def dea_scale(inputs: Table, outputs: Table, orientation: Orientation = "input") -> pd.DataFrame:
    """Scale efficiency and returns to scale of each unit, from its crs, vrs and nirs scores.

    Scale efficiency is crs/vrs. Returns are constant if crs = vrs; otherwise increasing (the unit is too small) if
    nirs = crs, and decreasing (too large) if not. The class adds whether the unit is efficient under vrs.

    Source: Abraham Charnes, William Cooper and Edwardo Rhodes, "Measuring the efficiency of decision making units";
    Rajiv Banker, Abraham Charnes and William Cooper, "Some models for estimating technical and scale inefficiencies in
    data envelopment analysis".

    Example:
        =DEA_SCALE({2; 4; 5}, {2; 6; 5})
        Unit (only 3 units, 6 advised for 2 variables) | CRS | VRS | NIRS | Scale efficiency | CRS/NIRS | ...
        1 | 0.6667 | 1 | 0.6667 | 0.6667 | 1 | ...
        2 | 1 | 1 | 1 | 1 | 1 | ...
        3 | 0.6667 | 0.7 | 0.6667 | 0.9524 | 1 | ...
    """
    units = Units.checked(inputs, outputs)
    units.note_if_few()
    envelopment_work.require(units=len(inputs), variables=len(units.variables), frontiers=len(_MODELS))
    return scale_of(units, orientation)


@worksheet_function("DEA_CLASSIFY")
def dea_classify(scores: Variables, precision: Share = PRECISION) -> pd.DataFrame:
    """Scale efficiency and returns to scale from existing DEA scores, such as those of a report.

    The table is that of DEA_SCALE. Scores are inconsistent if they break crs ≤ nirs ≤ vrs ≤ 1, or if nirs equals
    neither of its neighbours; no data could give them.

    Source: Abraham Charnes, William Cooper and Edwardo Rhodes, "Measuring the efficiency of decision making units";
    Rajiv Banker, Abraham Charnes and William Cooper, "Some models for estimating technical and scale inefficiencies in
    data envelopment analysis".

    Args:
        scores: Columns headed crs, vrs and nirs, among any others; without a header, those three in that order.
        precision: Scores this close count as equal. For rounded scores give half a unit of the last decimal.

    Example:
        =DEA_CLASSIFY({"Office","crs","vrs","nirs"; "A",0.8,1,1; "B",0.6,0.6,0.9})
        Unit | CRS | VRS | NIRS | Scale efficiency | CRS/NIRS | Returns to scale | Class | 1 - CRS
        A | 0.8 | 1 | 1 | 0.8 | 0.8 | decreasing | efficient, decreasing | 0.2
        B | 0.6 | 0.6 | 0.9 | 1 | 0.6667 | inconsistent | inconsistent | 0.4
    """
    headed = has_header(scores)
    if not has_labels(scores) and scores.shape[1] > len(_MODELS) and scores.dtypes.iloc[0] != np.float64:
        scores = scores.set_index(scores.columns[0])
    if headed:
        scores = pick_columns(scores, _MODELS, "scores")
    elif scores.shape[1] != len(_MODELS):
        raise InputError(f"scores: found {counted(scores.shape[1], 'column')}; crs, vrs and nirs are needed.")
    values = scores.apply(pd.to_numeric, errors="coerce").to_numpy(dtype=float)
    refuse(scores, ~(values > 0), "scores", "a positive score")
    return _classified(scores.index, values, precision)


def scale_of(units: Units, orientation: Orientation) -> pd.DataFrame:
    scores = np.column_stack([units.envelop(model, orientation).scores for model in _MODELS])
    return _classified(units.labels, scores, PRECISION)


def _classified(labels: pd.Index, scores: np.ndarray, precision: float) -> pd.DataFrame:
    crs, vrs, nirs = scores.T
    margin = precision + 1e-12  # 0.79 - 0.78 is a little over 0.01

    def equal(first: np.ndarray, second: np.ndarray | float) -> np.ndarray:
        return np.abs(first - second) <= margin

    ordered = (crs <= nirs + margin) & (nirs <= vrs + margin) & (vrs <= 1 + margin)
    consistent = ordered & (equal(nirs, crs) | equal(nirs, vrs))
    returns = np.select([equal(crs, vrs), equal(nirs, crs)], ["constant", "increasing"], "decreasing")
    classes = np.char.add(np.where(equal(vrs, 1), "efficient, ", "inefficient, "), returns)
    columns = {
        "CRS": crs,
        "VRS": vrs,
        "NIRS": nirs,
        "Scale efficiency": snapped(crs / vrs),
        "CRS/NIRS": snapped(crs / nirs),
        "Returns to scale": np.where(consistent, returns, "inconsistent"),
        "Class": np.where(consistent, classes, "inconsistent"),
        "1 - CRS": 1 - crs,
    }
    return table("Unit", labels, columns)
