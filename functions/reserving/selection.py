"""The selected ultimate: a weighted mean of the methods, origin by origin."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, view, worksheet_function
from quantsheet.functions.core.arguments import Label, Table, Triangle
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.labels import (
    default_rows,
    find_column,
    find_label,
    has_header,
    has_labels,
    label_text,
    match_columns,
    one_each,
    require_unique,
)
from quantsheet.functions.core.results import grid, table, with_total
from quantsheet.functions.reserving.triangles import called, looks_incremental, read_claims


@dataclass(frozen=True)
class ReserveSelection:
    ultimates: pd.DataFrame
    shares: np.ndarray
    paid: np.ndarray
    incurred: np.ndarray | None

    @view
    def summary(self) -> pd.DataFrame:
        """Per origin: the selected ultimate, paid, the reserve and, with incurred, the case reserve and IBNR."""
        selected = np.nansum(self.shares * self.ultimates.to_numpy(), axis=1)
        columns = {"Selected ultimate": selected, "Paid": self.paid, "Reserve": selected - self.paid}
        if self.incurred is not None:
            columns |= {"Case reserve": self.incurred - self.paid, "IBNR": selected - self.incurred}
        return with_total(table("Origin", self.ultimates.index, columns))

    @view
    def weights(self) -> pd.DataFrame:
        """Per origin, the share of each method that has a weight anywhere."""
        used = self.shares.any(axis=0)
        return grid("Origin", self.ultimates.index, self.ultimates.columns[used], self.shares[:, used])


@worksheet_function("RESERVE_SELECT")
def reserve_select(
    ultimates: Table, weights: Table, paid: Triangle, incurred: Triangle | None = None, method: Label | None = None
) -> ReserveSelection:
    """The selected ultimate of each origin, as a weighted mean of several methods, and the reserve, case and IBNR.

    Reserve = selected ultimate - paid; case reserve = incurred - paid; IBNR = selected ultimate - incurred, so it
    includes the development of reported claims (IBNER) and may be negative. Rows are matched by origin and columns by
    heading, where both tables have them, else by position.

    Source: Jacqueline Friedland, "Estimating unpaid claims using basic techniques".

    Args:
        ultimates: Origins by methods. A method may be blank where it has no weight.
        weights: Origins by methods, or one row for all. Only a row's proportions matter, and a blank is 0.
        paid: Paid claims to date per origin, or the cumulative triangle.
        incurred: Incurred (reported) claims to date per origin, or the cumulative triangle.
        method: The method for the origins that have no weight; `weights` then needs only the exceptions.

    Example:
        =RESERVE_SELECT({"Origin","CL","BF"; 2023,200,180; 2024,300,240}, {"Origin","CL","BF"; 2023,1,0; 2024,1,3},
            {150; 60}, {190; 140})
        Origin | Selected ultimate | Paid | Reserve | Case reserve | IBNR
        2023 | 200 | 150 | 50 | 40 | 10
        2024 | 255 | 60 | 195 | 80 | 115
        Total | 455 | 210 | 245 | 120 | 125
    """
    require_unique(ultimates.index, "ultimates", "origin")
    shares = _shares(weights, ultimates, method)
    refuse(ultimates, ultimates.isna() & (shares > 0), "ultimates", "an ultimate, or a weight of 0,")
    reported = None if incurred is None else _to_date(incurred, ultimates.index, "incurred")
    return ReserveSelection(ultimates, shares, _to_date(paid, ultimates.index, "paid"), reported)


def _shares(weights: pd.DataFrame, ultimates: pd.DataFrame, method: Any) -> np.ndarray:
    refuse(weights, weights < 0, "weights", "0 or more")
    if has_header(weights) and has_header(ultimates):
        weights = weights.loc[:, (weights > 0).any()]
        methods = ultimates.columns[[find_column(ultimates.columns, each, "weights") for each in weights.columns]]
        require_unique(methods, "weights", "method")
        weights = weights.set_axis(methods, axis="columns").reindex(columns=ultimates.columns)
    else:
        weights = match_columns(weights, ultimates.columns, "weights")
    if method is not None and has_labels(weights):
        require_unique(weights.index, "weights", "origin")
        origins = [find_label(ultimates.index, each, "weights") for each in weights.index]
        weights = weights.set_axis(origins).reindex(ultimates.index)
    rows = one_each(pd.Series(range(len(weights)), weights.index), ultimates.index, "weights", "origin")
    values = np.nan_to_num(weights.to_numpy(dtype=float)[rows.to_numpy()])
    if method is not None and not values.any(axis=1).all():
        values[~values.any(axis=1), find_column(ultimates.columns, method, "method")] = 1.0
    for origin in ultimates.index[~values.any(axis=1)]:
        raise InputError(f"weights, row {label_text(origin)}: no method has a weight; at least one is needed.")
    return values / values.sum(axis=1, keepdims=True)


def _to_date(amounts: pd.DataFrame, origins: pd.Index, name: str) -> np.ndarray:
    if amounts.shape[1] == 1:
        latest = amounts.iloc[:, 0]
    elif len(amounts) == 1 < len(origins) and not has_labels(amounts):
        latest = pd.Series(amounts.to_numpy()[0], default_rows(amounts.shape[1]))
    else:
        with called(name):
            claims = read_claims(amounts, "cumulative")
        if len(amounts) > 1 and not claims.future.any():
            raise InputError(f"{name}: found a full table; one column of amounts to date, or a triangle, is needed.")
        if looks_incremental(claims):
            raise InputError(f"{name}: the triangle looks incremental; TRIANGLE_CONVERT gives the cumulative one.")
        latest = pd.Series(claims.latest, claims.origins)
    if len(latest) != len(origins):
        raise InputError(f"{name} and ultimates need the same origins; found {len(latest)} and {len(origins)}.")
    matched = one_each(latest, origins, name, "origin")
    refuse(matched, matched.isna(), name, "an amount")
    return matched.to_numpy()
