"""The chain ladder."""

from dataclasses import dataclass

import pandas as pd

from quantsheet.functions.core import view, worksheet_function
from quantsheet.functions.core.arguments import Triangle
from quantsheet.functions.core.results import blank_where, grid, table, with_total
from quantsheet.functions.reserving.projection import Average, Links, Projection, pattern_of
from quantsheet.functions.reserving.tail import Tail, tail_value
from quantsheet.functions.reserving.triangles import TriangleKind, read_claims


@dataclass(frozen=True)
class ChainLadder:
    steps: Links
    average: Average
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
        """Per step from a lag: its factor, the factor to ultimate, the share developed and the rows used."""
        developed = self.projection.pattern[:-1]
        columns = {
            "Factor": self.steps.factors(self.average),
            "Factor to ultimate": 1 / developed,
            "Share developed": developed,
            "Rows used": self.steps.rows_used(self.average),
        }
        return table("Lag", self.steps.claims.lags[:-1], columns)

    @view
    def links(self) -> pd.DataFrame:
        """Each origin's own ratio for the step from each lag."""
        claims = self.steps.claims
        return grid("Origin", claims.origins, claims.lags[:-1], blank_where(~self.steps.known, self.steps.ratios))

    @view
    def full(self) -> pd.DataFrame:
        """The completed cumulative square, with an Ultimate column if there is a tail."""
        return self.projection.square()

    @view
    def cashflows(self) -> pd.DataFrame:
        """The payments of each future period."""
        payments = self.projection.payments().sum(axis=0)
        return with_total(table("Period", range(1, len(payments) + 1), {"Payment": payments}))


@worksheet_function("CHAINLADDER", in_time=("triangle",))
def chain_ladder(
    triangle: Triangle, kind: TriangleKind | None = None, average: Average = "volume", tail: Tail = 1
) -> ChainLadder:
    """Outstanding claims reserve by the chain ladder.

    Each step's factor is the ratio of the cumulative amounts after and before it, over the origins that have both.
    On paid claims the result is the whole outstanding reserve, reported claims included. A blank is unknown and 0 is
    zero; negative increments, and so negative reserves, are allowed.

    Args:
        average: volume divides the columns' sums; simple is the plain mean of the origins' ratios.

    Example:
        =CHAINLADDER({100,150,180; 200,300,""; 120,"",""}, "cumulative")
        Origin | Latest | Share developed | Factor to ultimate | Ultimate | Reserve
        1 | 180 | 1 | 1 | 180 | 0
        2 | 300 | 0.8333 | 1.2 | 360 | 60
        3 | 120 | 0.5556 | 1.8 | 216 | 96
        Total | 600 | | | 756 | 156
    """
    links = Links.of(read_claims(triangle, kind))
    pattern = pattern_of(links.factors(average), tail_value(links, tail))
    return ChainLadder(links, average, Projection(links.claims, pattern))
