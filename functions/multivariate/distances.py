"""Distances between rows, and the similarity of structures held in columns."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import view, worksheet_function
from quantsheet.functions.core.arguments import Table
from quantsheet.functions.core.checks import complete_rows, refuse, require_size
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.ranks import significant
from quantsheet.functions.core.results import grid, ratio
from quantsheet.functions.multivariate.geometry import pair_distances, scaled, square, varying_columns
from quantsheet.functions.statistics.scaling import Norm
from quantsheet.functions.statistics.spectrum import require_independent, standardised

Metric = Literal["euclidean", "manhattan", "chebyshev", "mahalanobis", "bray_curtis", "clark"]


@dataclass(frozen=True)
class Distances:
    objects: pd.Index
    distances: np.ndarray

    @view
    def matrix(self) -> pd.DataFrame:
        """The distance from each object to each other."""
        return grid("Object", self.objects, self.objects, square(self.distances))

    @view
    def pairs(self) -> pd.DataFrame:
        """A row per pair, the nearest first."""
        order = np.argsort(significant(self.distances), kind="stable")
        first, second = (self.objects[places[order]] for places in np.triu_indices(len(self.objects), 1))
        return pd.DataFrame({"First": first, "Second": second, "Distance": self.distances[order]})


@worksheet_function("DISTANCES")
def distances(data: Table, method: Metric = "euclidean", norm: Norm = "none") -> Distances:
    """The distances between the rows of a table.

    Bray-Curtis is Σ|x - y| / Σ(x + y), and Clark √(mean of ((x - y) / (x + y))²). Both lie between 0 and 1, count 0/0
    as 0 and refuse negative values. Incomplete rows are left out.

    Source: Pierre Legendre and Louis Legendre, "Numerical Ecology".

    Keywords: distance matrix, Euclidean, Manhattan.

    Args:
        method: euclidean, manhattan, chebyshev, mahalanobis (with the sample covariance), bray_curtis or clark.

    Example:
        =DISTANCES({"Town","East","North"; "A",0,0; "B",3,4; "C",6,8})
        Object | A | B | C
        A | 0 | 5 | 10
        B | 5 | 0 | 5
        C | 10 | 5 | 0
    """
    points = data[complete_rows(data)]
    require_size(len(points), 2, "data", "complete row")
    check_result_size(len(points), len(points))
    if norm != "none":
        varying = varying_columns(points)
        values = scaled(varying, norm)
        points = pd.DataFrame(0.0, points.index, points.columns)
        points[varying.columns] = values
    if method in ("bray_curtis", "clark"):
        refuse(points, points < 0, "data" if norm == "none" else f"data after {norm}", f"for {method}, 0 or more")
    return Distances(points.index, _between_rows(points, method))


@worksheet_function("STRUCTURE_SIMILARITY")
def structure_similarity(data: Table) -> pd.DataFrame:
    """The Bray-Curtis similarity of each pair of columns: 1 - Σ|p - q| / Σ(p + q).

    It is 1 for equal structures and 0 for those with no part in common. The columns are not rescaled, so give shares
    if their totals differ. Incomplete rows are left out.

    Source: J. Roger Bray and John Curtis, "An ordination of the upland forest communities of southern Wisconsin".

    Args:
        data: The parts in rows, and a structure in each column.

    Example:
        =STRUCTURE_SIMILARITY({"Goal","Mayor","Council"; "Roads",0.5,0.2; "Schools",0.3,0.3; "Parks",0.2,0.5})
        Variable | Mayor | Council
        Mayor | 1 | 0.7
        Council | 0.7 | 1
    """
    refuse(data, data < 0, "data", "0 or more")
    structures = data.to_numpy()[complete_rows(data)].T
    require_size(structures.shape[1], 1, "data", "complete row")
    check_result_size(len(structures), len(structures))
    totals = structures.sum(axis=1)
    apart = ratio(square(pair_distances(structures, "cityblock")), np.add.outer(totals, totals))
    return grid("Variable", data.columns, data.columns, 1 - apart)


def _between_rows(points: pd.DataFrame, method: Metric) -> np.ndarray:
    values = points.to_numpy()
    match method:
        case "mahalanobis":
            require_independent(points)
            # Whitening by QR avoids inverting a covariance matrix whose columns differ in size.
            return pair_distances(np.linalg.qr(standardised(values)).Q * np.sqrt(len(values) - 1))
        case "bray_curtis":
            return np.nan_to_num(pair_distances(values, "braycurtis"))
        case "clark":
            gaps = (ratio(values[place:] - row, values[place:] + row) for place, row in enumerate(values[:-1], 1))
            return np.sqrt(np.concatenate([np.nansum(each**2, axis=1) for each in gaps]) / values.shape[1])
    return pair_distances(values, "cityblock" if method == "manhattan" else method)
