"""Puts criteria on one scale on which more is better: the first step of every ranking."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, warn, worksheet_function
from quantsheet.functions.core.arguments import Count, Directions, Table
from quantsheet.functions.core.checks import refuse, require_complete, require_size
from quantsheet.functions.core.kinds import ListOf, Number
from quantsheet.functions.core.labels import has_labels, label_text, listed, one_each, require_unique
from quantsheet.functions.core.results import grid
from quantsheet.functions.reading.identifiers import refuse_identifiers
from quantsheet.functions.statistics.directions import more_is_better, per_column
from quantsheet.functions.statistics.weber import spatial_median

Norm = Literal["zscore", "minmax", "vector", "max", "median", "weber", "none"]
NormOrCritical = Literal[Norm, "critical"]
Reference = Annotated[pd.Series, ListOf(Number(), labelled=True)]

CENTRED = ("zscore", "median", "weber")

_NOISE = 1e-14
_MAD_TO_SD = 1.4826


@dataclass(frozen=True)
class Criteria:
    """Objects by criteria, with the direction of each criterion and the values turned so that more is better."""

    data: pd.DataFrame
    directions: np.ndarray
    oriented: np.ndarray

    @classmethod
    def of(cls, data: pd.DataFrame, directions: pd.Series | None = None, name: str = "data") -> Self:
        require_complete(data, name)
        if has_labels(data):
            require_unique(data.index, name)
        refuse_identifiers(data, name)
        # Every scaling works down the columns, which is several times quicker when each is contiguous.
        oriented = np.asfortranarray(more_is_better(data, directions))
        criteria = cls(data, per_column(directions, data.columns).to_numpy(), oriented)
        criteria._note_stray_best_values()
        return criteria

    @property
    def constant(self) -> np.ndarray:
        """Which criteria tell no two objects apart, rounding noise aside."""
        best, worst = self.oriented.max(axis=0), self.oriented.min(axis=0)
        targets = [0.0 if isinstance(direction, str) else abs(direction) for direction in self.directions]
        return best - worst <= _NOISE * (np.maximum(best, -worst) + targets)

    def only(self, wanted: np.ndarray) -> "Criteria":
        if wanted.all():
            return self
        return Criteria(self.data.loc[:, wanted], self.directions[wanted], self.oriented[:, wanted])

    def scaled(self, norm: NormOrCritical, ddof: int = 0, reference: pd.Series | None = None) -> np.ndarray:
        """The scaled values. Under any norm but `critical`, constant criteria must have been taken out."""
        check_reference(norm, reference)
        values = self.oriented
        match norm:
            case "minmax":
                worst = values.min(axis=0)
                return (values - worst) / (values.max(axis=0) - worst)
            case "vector":
                return values / np.sqrt(np.einsum("ij,ij->j", values, values))
            case "zscore":
                require_size(len(values), ddof + 1, f"data, with ddof {ddof}", "object")
                return _less(values, values.mean(axis=0)) / values.std(axis=0, ddof=ddof)
            case "median" | "weber":
                return self._about_median(norm)
            case "max":
                return self._share_of_best()
        return values if reference is None else self._against(reference)

    def _note_stray_best_values(self) -> None:
        """Directions coded as numbers, such as 1 and 0, would otherwise pass for best values without a word."""
        strays = [
            heading
            for heading, best, column in zip(self.data.columns, self.directions, self.data.to_numpy().T, strict=True)
            if not isinstance(best, str) and not column.min() < best < column.max()
        ]
        if strays:
            warn(f"a number in directions is a best value, and is not inside the range of {listed(strays)}")

    def _about_median(self, norm: str) -> np.ndarray:
        values = self.oriented
        centred = _less(values, spatial_median(values) if norm == "weber" else np.median(values, axis=0))
        spread = np.median(np.abs(centred), axis=0)
        self._refuse(spread < 1e-6 * values.std(axis=0), "has most of its values at the median", norm)
        return centred / (_MAD_TO_SD * spread)

    def _share_of_best(self) -> np.ndarray:
        best, costs = self.oriented.max(axis=0), self.directions == "min"
        self._refuse(~costs & (self.directions != "max"), "has a best value for its direction", "max")
        self._refuse(~costs & (best <= 0), "has no positive value", "max")
        refuse(self.data, costs & (self.oriented >= 0), "data", "for a cost under norm max, a positive value")
        return np.where(costs, best, self.oriented) / np.where(costs, self.oriented, best)

    def _against(self, reference: pd.Series) -> np.ndarray:
        costs = self.directions == "min"
        self._refuse(~costs & (self.directions != "max"), "has a best value for its direction", "critical")
        critical = one_each(reference, self.data.columns, "reference").to_numpy(dtype=float)
        self._refuse(critical == 0, "has a reference of 0", "critical")
        return _less(self.oriented, np.where(costs, -critical, critical)) / np.abs(critical)

    def _refuse(self, faulty: np.ndarray, found: str, norm: str) -> None:
        if faulty.any():
            column = label_text(self.data.columns[faulty.argmax()])
            raise InputError(f"norm: column {column} {found}, which {norm} cannot scale; another norm is needed.")


@worksheet_function("NORMALIZE")
def normalize(
    data: Table,
    directions: Directions | None = None,
    norm: NormOrCritical = "minmax",
    reference: Reference | None = None,
    ddof: Count = 0,
) -> pd.DataFrame:
    """Each column scaled so that more is better and units no longer matter.

    minmax is (x - min) / (max - min), zscore (x - mean) / sd, vector x / √(Σx²), and max x / max. median is (x -
    median) / (1.4826 × median absolute deviation), and weber the same about WEBER_MEDIAN. critical is (x - c) / |c| for
    the column's reference c; none applies only the directions.

    A cost criterion (min) changes its sign first, except under max, where it becomes min / x. A best value t turns x
    into -|x - t|. A constant column becomes 0, except under critical.

    Source: OECD and Joint Research Centre, "Handbook on Constructing Composite Indicators".

    Keywords: standardise, z-score, min-max scaling, unitaryzacja.

    Args:
        data: Objects in rows and criteria in columns.
        directions: Per column, or one for all: max (also benefit, stymulanta, s), min (cost, destymulanta, d), or a
            number, the best value.
        norm: The scaling.
        reference: For critical only: a critical value per column, in its units.
        ddof: Subtracted from the number of objects in the standard deviation of zscore.

    Example:
        =NORMALIZE({"Region","Wage","Jobless"; "North",30,8; "South",50,12; "West",45,4}, "max,min")
        Object | Wage | Jobless
        North | 0 | 0.5
        South | 1 | 0
        West | 0.75 | 1
    """
    criteria = Criteria.of(data, directions)
    check_reference(norm, reference)
    used = np.full(data.shape[1], True) if norm == "critical" else ~criteria.constant
    scaled = np.zeros(data.shape)
    if used.any():
        scaled[:, used] = criteria.only(used).scaled(norm, ddof, reference)
    if not used.all():
        note(f"constant, so scaled to 0: {listed(data.columns[~used])}", "constant")
    return grid("Object", data.index, data.columns, scaled)


def check_reference(norm: NormOrCritical, reference: pd.Series | None) -> None:
    if norm == "critical" and reference is None:
        raise InputError("reference is empty; norm critical needs a critical value per column.")
    if norm != "critical" and reference is not None:
        raise InputError(f"reference: norm {norm} has no use for it; leave it out, or choose norm critical.")


def _less(values: np.ndarray, centre: np.ndarray) -> np.ndarray:
    """The difference, exactly 0 where it is rounding noise, which would split ties at 0."""
    difference = values - centre
    difference[np.abs(difference) <= _NOISE * np.abs(centre)] = 0.0
    return difference
