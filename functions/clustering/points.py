"""What every clustering starts from and ends with: the usable rows as points, and a numbered cluster for each."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted
from quantsheet.functions.core.checks import complete_rows
from quantsheet.functions.core.results import table
from quantsheet.functions.multivariate.geometry import scaled, varying_columns
from quantsheet.functions.statistics.group_agreement import INCOMPLETE
from quantsheet.functions.statistics.scaling import Norm

UNDEFINED = "undefined"


@dataclass(frozen=True)
class Points:
    """The rows that are `used`, as scaled `values` of the `variables` that vary."""

    all_objects: pd.Index
    used: np.ndarray
    variables: list[Any]
    values: np.ndarray

    @classmethod
    def of(cls, data: pd.DataFrame, norm: Norm, groups: pd.Series | None = None) -> Self:
        used = complete_rows(data, groups)
        varying = varying_columns(data[used])
        values = scaled(varying, norm)
        if not np.isfinite(values).all():
            raise InputError("data: the values are too small or too large to be scaled; give them in other units.")
        return cls(data.index, used, list(varying.columns), values)

    def __len__(self) -> int:
        return len(self.values)

    @property
    def objects(self) -> pd.Index:
        return self.all_objects[self.used]

    @cached_property
    def distinct(self) -> int:
        return len(np.unique(self.values, axis=0))

    def require_room_for(self, clusters: int, name: str = "clusters") -> None:
        if clusters > len(np.unique(self.values[:, 0])) and clusters > self.distinct:  # the first is quicker
            raise InputError(f"{name}: found {clusters:,}, but data has only {counted(self.distinct, 'distinct row')}.")

    def per_object(self, columns: Mapping[str, Any]) -> pd.DataFrame:
        """A row for every object. One that took no part is incomplete in the first column, and blank in the rest."""
        if self.used.all():
            return table("Object", self.all_objects, dict(columns))
        cells = np.full((len(columns), len(self.used)), None)
        cells[0] = INCOMPLETE
        for row, values in zip(cells, columns.values(), strict=True):
            row[self.used] = values
        return table("Object", self.all_objects, dict(zip(columns, cells, strict=True)))


def by_appearance(labels: np.ndarray) -> np.ndarray:
    """The clusters numbered from 0 as they first appear."""
    return pd.factorize(labels)[0]


def by_rising_key(codes: np.ndarray, keys: np.ndarray) -> np.ndarray:
    """The clusters numbered from 0 by a key for each; ties keep their order."""
    return np.argsort(np.argsort(keys, kind="stable"))[codes]


def centroids_of(values: np.ndarray, codes: np.ndarray) -> np.ndarray:
    return np.column_stack([np.bincount(codes, column) for column in values.T]) / np.bincount(codes)[:, None]


def quotient(numerator: float, denominator: float) -> float | str:
    return numerator / denominator if denominator and np.isfinite(numerator / denominator) else UNDEFINED
