"""The actuary's choice of development factors."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import view, worksheet_function
from quantsheet.functions.core.arguments import Cells, MomentCells, PositiveCount, Triangle
from quantsheet.functions.core.results import blank_gaps, blank_where, grid, table
from quantsheet.functions.reserving.judgements import some_factors
from quantsheet.functions.reserving.links import Average, Drop, Links
from quantsheet.functions.reserving.projection import pattern_of
from quantsheet.functions.reserving.triangles import TriangleKind, read_claims

_WINDOWS = {"all": None, "latest 5": 5, "latest 3": 3}


@dataclass(frozen=True)
class DevelopmentFactors:
    """`kept` holds the ratios that are not excluded, and `counted` those that `diagonals` and `drop` leave of them."""

    kept: Links
    counted: Links
    average: Average
    selected: np.ndarray

    @view
    def factors(self) -> pd.DataFrame:
        """Per step from a lag: the factor, its source, the computed average, the rows used and the pattern."""
        computed, own = self.counted.averages(self.average), ~np.isnan(self.selected)
        factors = self.counted.checked(np.where(own, self.selected, computed))
        developed = pattern_of(factors)[:-1]
        columns = {
            "Factor": factors,
            "Source": np.where(own, "selected", self.average).tolist(),
            "Computed": blank_where(np.isnan(computed), computed),
            "Rows used": self.counted.rows_used(self.average),
            "Factor to ultimate": 1 / developed,
            "Share developed": developed,
        }
        return table("Lag", self.kept.claims.lags[:-1], columns)

    @view
    def averages(self) -> pd.DataFrame:
        """The usual averages of each step's link ratios; of the options, only `exclude` bears on them."""
        choices = {name: self.kept.latest(diagonals) for name, diagonals in _WINDOWS.items()}
        choices["without high and low"] = self.kept.without("high_low")
        kinds: tuple[Average, ...] = ("volume", "simple")
        rows = {f"{kind.title()}, {name}": links.averages(kind) for kind in kinds for name, links in choices.items()}
        ratios = pd.DataFrame(self.kept.ratios)
        rows |= {"Median": ratios.median(), "Least": ratios.min(), "Largest": ratios.max()}
        return blank_gaps(grid("Average", list(rows), self.kept.claims.lags[:-1], np.array(list(rows.values()))))

    @view
    def links(self) -> pd.DataFrame:
        """Each origin's link ratio for the step from each lag, whether or not it counts."""
        return self.kept.as_table()

    @view
    def used(self) -> pd.DataFrame:
        """Per link ratio, whether it counts in the computed average."""
        links = self.counted
        counts = links.used if self.average == "volume" else links.before != 0
        return grid("Origin", links.claims.origins, links.claims.lags[:-1], blank_where(~links.known, counts))


@worksheet_function("DEVELOPMENT_FACTORS", in_time=("triangle",))
def development_factors(
    triangle: Triangle,
    kind: TriangleKind | None = None,
    average: Average = "volume",
    diagonals: PositiveCount | None = None,
    exclude: MomentCells | None = None,
    drop: Drop = "none",
    selected: Cells | None = None,
) -> DevelopmentFactors:
    """Age-to-age (loss development) factors by judgement: leave out link ratios, average the latest, or select them.

    A link ratio is C(i, j+1) / C(i, j), and goes by its origin (accident year) i and the lag j that it starts from.
    `diagonals` applies first, so an excluded ratio is not replaced by an older one; `drop` applies last. Of equal
    ratios, that of the larger amount counts as the higher. Pass the result as `factors` to CHAINLADDER,
    BORNHUETTER_FERGUSON, CAPE_COD, BENKTANDER, CLAIMS_RESERVE, TAIL_FACTOR or RESERVE_ROLLFORWARD.

    Source: Jacqueline Friedland, "Estimating unpaid claims using basic techniques".

    Args:
        drop: Leave out each step's highest ratio (high), its lowest (low), both (high_low) or none, where a ratio
            remains.
        selected: Your own factors: a cell per step, where a blank keeps the computed one, or two columns, lag and
            factor.

    Example:
        =DEVELOPMENT_FACTORS({"Year",12,24,36; 2022,100,150,180; 2023,100,400,""; 2024,120,"",""}, "cumulative",
            "volume", 5, {2023,12}, "none", {"",1.25})
        Lag | Factor | Source | Computed | Rows used | Factor to ultimate | Share developed
        12 | 1.5 | volume | 1.5 | 1 | 1.875 | 0.5333
        24 | 1.25 | selected | 1.2 | 1 | 1.25 | 0.8
    """
    kept = Links.of(read_claims(triangle, kind), exclude=exclude)
    own = some_factors(selected or [], kept.claims.lags, "selected")
    return DevelopmentFactors(kept, kept.latest(diagonals).without(drop), average, own)
