"""The chain ladder."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import view, worksheet_function
from quantsheet.functions.core.arguments import Cells, Triangle
from quantsheet.functions.core.results import table, with_total
from quantsheet.functions.reserving.links import Average, Links
from quantsheet.functions.reserving.projection import Projection, pattern_of
from quantsheet.functions.reserving.tail import Tail, tail_value
from quantsheet.functions.reserving.triangles import TriangleKind, read_claims


@dataclass(frozen=True)
class ChainLadder:
    steps: Links
    step_factors: np.ndarray
    rows_used: np.ndarray | None
    projection: Projection

    @view
    def summary(self) -> pd.DataFrame:
        """Per origin: the latest amount, the share developed, the factor to ultimate, the ultimate and the reserve."""
        projection = self.projection
        columns = {
            "Latest": projection.claims.latest,
            "Share developed": projection.developed,
            "Factor to ultimate": 1 / projection.developed,
            "Ultimate": projection.ultimate,
            "Reserve": projection.reserve,
        }
        return with_total(table("Origin", projection.claims.origins, columns), ["Latest", "Ultimate", "Reserve"])

    @view
    def factors(self) -> pd.DataFrame:
        """Per development step: the age-to-age factor, the factor to ultimate, share developed and rows used."""
        developed = self.projection.pattern[:-1]
        columns = {
            "Factor": self.step_factors,
            "Factor to ultimate": 1 / developed,
            "Share developed": developed,
            "Rows used": self.rows_used,
        }
        return table("Lag", self.steps.claims.lags[:-1], columns)

    @view
    def links(self) -> pd.DataFrame:
        """The individual link ratios, by origin and by the lag that they start from."""
        return self.steps.as_table()

    @view
    def full(self) -> pd.DataFrame:
        """The completed cumulative square, with an Ultimate column if there is a tail."""
        return self.projection.square()

    @view
    def cashflows(self) -> pd.DataFrame:
        """The expected payments in each future calendar period."""
        payments = self.projection.payments().sum(axis=0)
        return with_total(table("Period", range(1, len(payments) + 1), {"Payment": payments}))


@worksheet_function("CHAINLADDER", in_time=("triangle",))
def chain_ladder(
    triangle: Triangle,
    kind: TriangleKind | None = None,
    average: Average = "volume",
    tail: Tail = 1,
    *,
    factors: Cells | None = None,
) -> ChainLadder:
    """Outstanding claims reserve by the chain ladder.

    Each step's age-to-age factor is f(j) = sum of C(i, j+1) / sum of C(i, j), over the origins (accident years) that
    have both; the ultimate is the latest amount times the remaining factors. On paid claims the result is the whole
    outstanding reserve, case reserves included; on incurred claims it is the IBNR. A blank is unknown and 0 is zero;
    negative increments, and so negative reserves, are allowed. To leave out link ratios or select factors, pass
    DEVELOPMENT_FACTORS as `factors`.

    Source: Jacqueline Friedland, "Estimating unpaid claims using basic techniques".

    Keywords: chain ladder, chain ladder method, IBNR, link ratio, loss development, run-off triangle, ultimate loss,
    rezerwa szkodowa.

    Example:
        =CHAINLADDER({100,150,180; 200,300,""; 120,"",""}, "cumulative")
        Origin | Latest | Share developed | Factor to ultimate | Ultimate | Reserve
        1 | 180 | 1 | 1 | 180 | 0
        2 | 300 | 0.8333 | 1.2 | 360 | 60
        3 | 120 | 0.5556 | 1.8 | 216 | 96
        Total | 600 | | | 756 | 156
    """
    links = Links.of(read_claims(triangle, kind))
    chosen = links.factors(average, factors)
    projection = Projection(links.claims, pattern_of(chosen, tail_value(chosen, tail)))
    return ChainLadder(links, chosen, links.rows_used(average) if factors is None else None, projection)
