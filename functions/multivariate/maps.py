"""Multidimensional scaling: a map on which similar objects lie close together."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import PositiveCount, Table
from quantsheet.functions.core.checks import complete_rows
from quantsheet.functions.core.limits import at_most
from quantsheet.functions.core.ranks import significant
from quantsheet.functions.core.results import grid, ratio, statistics
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.multivariate.geometry import pair_distances, scaled, square, varying_columns
from quantsheet.functions.statistics.scaling import Norm
from quantsheet.functions.statistics.spectrum import Spectrum, numbered, signed

_ROUNDS = 1000
_MOST_NONMETRIC = at_most(1000, "objects", "Nonmetric scaling")  # every round visits all their pairs


@workload("MDS_MAP", objects="data, rows")
def _nonmetric_work(objects: int, tied_share: float) -> Work:
    """Nonmetric scaling passes over all pairs some hundred times, and sorts those whose distances are tied."""
    return Work(objects**2 * (1e-5 + 4e-5 * tied_share))


@dataclass(frozen=True)
class Map:
    objects: pd.Index
    values: np.ndarray
    coordinates: np.ndarray
    shares: np.ndarray
    nonmetric: bool

    @view
    def summary(self) -> pd.DataFrame:
        """Each object's place on each axis."""
        return grid("Object", self.objects, numbered("Axis", len(self.shares)), self.coordinates)

    @view
    def fit(self) -> pd.DataFrame:
        """Kruskal's stress-1, and each axis's share of the sum of the classical eigenvalues."""
        given, mapped = pair_distances(self.values), pair_distances(self.coordinates)
        stress = _stress(mapped, _Ranking(given).disparities(mapped) if self.nonmetric else given)
        shares = zip(numbered("Share of axis", len(self.shares)), self.shares, strict=True)
        return statistics({"Stress-1": stress, **dict(shares)})


@worksheet_function("MDS_MAP", costly=True)
def mds_map(
    data: Table,
    method: Literal["classical", "nonmetric"] = "classical",
    dimensions: PositiveCount = 2,
    norm: Norm = "zscore",
) -> Map:
    """Coordinates in a few dimensions that keep the Euclidean distances between rows as well as possible.

    The axes are principal axes, each signed so that its largest absolute coordinate is positive. Incomplete rows and
    constant columns are left out.

    Source: Ingwer Borg and Patrick Groenen, "Modern Multidimensional Scaling".

    Keywords: multidimensional scaling, perceptual map.

    Args:
        method: classical keeps the distances; nonmetric starts from that map and keeps only their order.
        dimensions: The number of axes.

    Example:
        =MDS_MAP({"Town","East","North"; "A",0,0; "B",3,4; "C",12,16}, "classical", 1, "none")
        Object | Axis 1
        A | -8.3333
        B | -3.3333
        C | 11.6667
    """
    points = varying_columns(data[complete_rows(data)])
    values = scaled(points, norm)
    coordinates, variances = principal_coordinates(values)
    if dimensions > (spanned := int((variances > 0).sum())):
        raise InputError(f"dimensions: found {dimensions:,}, but the data span only {counted(spanned, 'dimension')}.")
    coordinates = coordinates[:, :dimensions]
    if method == "nonmetric":
        coordinates = principal_coordinates(_nonmetric(values, coordinates))[0]
    return Map(points.index, values, coordinates, variances[:dimensions] / variances.sum(), method == "nonmetric")


def principal_coordinates(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The rows on their principal axes, and the axes' variances: classical scaling, without the n by n matrix."""
    centred = values - values.mean(axis=0)
    spectrum = Spectrum.of_rows(centred)
    return signed(centred @ spectrum.vectors), spectrum.values


def _nonmetric(values: np.ndarray, coordinates: np.ndarray) -> np.ndarray:
    """SMACOF. That of scikit-learn forces tied distances to stay tied, and takes a distance of 0 for a missing one."""
    if len(values) > _MOST_NONMETRIC:
        raise InputError(f"data: found {len(values):,} rows; nonmetric scaling takes at most {_MOST_NONMETRIC:,}.")
    given, before = significant(pair_distances(values)), np.inf
    ranking = _Ranking(given)
    _nonmetric_work.require(objects=len(values), tied_share=len(ranking.tied) / len(given))
    for _ in range(_ROUNDS):
        mapped = pair_distances(coordinates)
        disparities = ranking.disparities(mapped)
        stress = _stress(mapped, disparities)
        if before - stress < 1e-9:
            return coordinates
        disparities *= np.linalg.norm(given) / np.linalg.norm(disparities)
        pulls = square(np.nan_to_num(ratio(disparities, mapped)))
        coordinates = (pulls.sum(axis=1)[:, None] * coordinates - pulls @ coordinates) / len(values)
        before = stress
    note(f"stress still falling after {_ROUNDS:,} iterations")
    return coordinates


class _Ranking:
    """The order of the given distances. Only the order within a tie can change from round to round."""

    def __init__(self, given: np.ndarray) -> None:
        rounded = significant(given)
        self._order = np.argsort(rounded, kind="stable")
        rising = rounded[self._order]
        repeats = rising[1:] == rising[:-1]
        self.tied = np.flatnonzero(np.append(repeats, False) | np.append(False, repeats))
        self._ties = rising[self.tied]

    def disparities(self, mapped: np.ndarray) -> np.ndarray:
        """The nearest values to the map's distances that keep this order; tied distances may differ."""
        from scipy.optimize import isotonic_regression

        order, pairs = self._order.copy(), self._order[self.tied]
        order[self.tied] = pairs[np.lexsort((mapped[pairs], self._ties))]
        disparities = np.empty_like(mapped)
        disparities[order] = isotonic_regression(mapped[order]).x
        return disparities


def _stress(mapped: np.ndarray, disparities: np.ndarray) -> float:
    return float(np.linalg.norm(mapped - disparities) / np.linalg.norm(mapped))
