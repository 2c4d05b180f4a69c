"""Pulls outliers in to Tukey's fences, so that one giant does not squeeze all other objects together."""

from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import note, view, worksheet_function
from quantsheet.functions.core.arguments import NonNegative, Table
from quantsheet.functions.core.checks import is_constant, require_complete, require_size
from quantsheet.functions.core.kinds import ListOf, Number
from quantsheet.functions.core.labels import listed, one_each, require_unique
from quantsheet.functions.core.results import grid, table

Quartiles = Literal["inclusive", "exclusive"]
Steps = Annotated[pd.Series, ListOf(Number(least=0), labelled=True)]


@dataclass(frozen=True)
class Capping:
    given: pd.DataFrame
    capped: np.ndarray
    quartiles: np.ndarray
    limits: np.ndarray

    @view
    def data(self) -> pd.DataFrame:
        """The table with its outliers capped."""
        return grid("Object", self.given.index, self.given.columns, self.capped)

    @view
    def fences(self) -> pd.DataFrame:
        """Per variable: its quartiles, its fences and the number of values capped."""
        columns = {
            "Lower quartile": self.quartiles[0],
            "Upper quartile": self.quartiles[1],
            "Interquartile range": self.quartiles[1] - self.quartiles[0],
            "Lower fence": self.limits[0],
            "Upper fence": self.limits[1],
            "Capped": (self.capped != self.given.to_numpy()).sum(axis=0),
        }
        return table("Variable", self.given.columns, columns)

    @view
    def outliers(self) -> pd.DataFrame:
        """A row per value capped."""
        values = self.given.to_numpy()
        rows, places = np.nonzero(self.capped != values)
        columns = {
            "Variable": self.given.columns[places],
            "Old value": values[rows, places],
            "New value": self.capped[rows, places],
        }
        return table("Object", self.given.index[rows], columns)


@worksheet_function("CAP_OUTLIERS")
def cap_outliers(
    data: Table, k: NonNegative = 1.5, step: NonNegative | Steps = 0, quartiles: Quartiles = "inclusive"
) -> Capping:
    """The table with its outliers capped (winsorised) at Tukey's fences.

    The farthest outlier lands on the fence, the next one step inside it, and so on, which keeps their order. A step
    that would reach the values inside the fence is shortened and noted. A variable whose quartiles are equal is left
    as it is, since capping would make it constant.

    Source: Grzegorz Koszela and Wiesław Szczesny on comparing regions by pollution.

    Keywords: winsorise, trimming, outliers.

    Args:
        k: The fences lie k interquartile ranges beyond the quartiles.

    Example:
        =CAP_OUTLIERS({"Region","Dust"; "A",10; "B",20; "C",30; "D",40; "E",500})
        Object | Dust
        A | 10
        B | 20
        C | 30
        D | 40
        E | 70
    """
    require_size(len(data), 3 if quartiles == "exclusive" else 1, "data", "object")
    require_complete(data, "data")
    require_unique(data.index, "data")
    steps = one_each(pd.Series(step), data.columns, "step").to_numpy(dtype=float)
    values = data.to_numpy(copy=True)
    box = np.quantile(values, [0.25, 0.75], axis=0, method="linear" if quartiles == "inclusive" else "weibull")
    fences = box + np.outer([-k, k], box[1] - box[0])
    flat, shortened = is_constant(box), np.zeros(len(steps), dtype=bool)
    for place in np.flatnonzero(~flat):
        noise = 1e-13 * np.abs(fences[:, place]).max()
        for sign, fence in zip((-1, 1), fences[:, place], strict=True):
            capped, used = _cap_above(sign * values[:, place], sign * fence, steps[place], noise)
            values[:, place] = sign * capped
            shortened[place] |= used < steps[place]
    if (spared := flat & ~is_constant(values)).any():
        note(f"equal quartiles, so not capped: {listed(data.columns[spared])}")
    if shortened.any():
        note(f"capping step shortened for {listed(data.columns[shortened])}")
    return Capping(data, values, box, fences)


def _cap_above(values: np.ndarray, fence: float, step: float, noise: float) -> tuple[np.ndarray, float]:
    """The values with those above the fence brought down to it, and the step that was used."""
    outside = values > fence + noise
    distinct, places = np.unique(-values[outside], return_inverse=True)
    room = max(fence - values[~outside].max(), 0.0)
    if len(distinct) > 1 and (len(distinct) - 1) * step >= room - noise:
        step = min(step, room / len(distinct))
    capped = values.copy()
    capped[outside] = fence - places * step
    return capped, step
