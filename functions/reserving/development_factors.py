"""The actuary's choice of development factors."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import counted, view, worksheet_function
from quantsheet.functions.core.arguments import Cells, MomentCells, PositiveCount, Triangle
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.results import blank_gaps, blank_where, grid, table, with_total
from quantsheet.functions.reserving.judgements import excluded_ratios, reasons_for_factors, some_factors
from quantsheet.functions.reserving.links import Average, Drop, Links
from quantsheet.functions.reserving.projection import Projection, pattern_of
from quantsheet.functions.reserving.tail import Tail, tail_value
from quantsheet.functions.reserving.triangles import TriangleKind, read_claims

_WINDOWS = {"all": None, "latest 5": 5, "latest 3": 3}
_DROPPED = {"high": "Highest", "low": "Lowest", "high_low": "Highest and lowest"}


@dataclass(frozen=True)
class DevelopmentFactors:
    """`excluded` and `reasons` hold the user's reasons for the ratios left out and for the `selected` factors."""

    every: Links
    average: Average
    diagonals: int | None
    excluded: dict[tuple[int, int], Any]
    drop: Drop
    selected: np.ndarray
    reasons: dict[int, Any]
    tail: Tail

    @cached_property
    def kept(self) -> Links:
        return self.every.excluding(self.excluded)

    @cached_property
    def counted(self) -> Links:
        return self.kept.latest(self.diagonals).without(self.drop)

    @cached_property
    def chosen(self) -> np.ndarray:
        computed = self.counted.averages(self.average)
        return self.counted.checked(np.where(np.isnan(self.selected), computed, self.selected))

    @view
    def factors(self) -> pd.DataFrame:
        """Per development step: the factor, its source, the computed average, the rows used and the pattern."""
        computed = self.counted.averages(self.average)
        developed = pattern_of(self.chosen, tail_value(self.chosen, self.tail))[:-1]
        columns = {
            "Factor": self.chosen,
            "Source": np.where(np.isnan(self.selected), self.average, "selected").tolist(),
            "Computed": blank_where(np.isnan(computed), computed),
            "Rows used": self.counted.rows_used(self.average),
            "Factor to ultimate": 1 / developed,
            "Share developed": developed,
        }
        return table("Lag", self.kept.claims.lags[:-1], columns)

    @view
    def averages(self) -> pd.DataFrame:
        """The usual averages of each step's link ratios; of the options, only `exclude` affects them."""
        choices = {name: self.kept.latest(diagonals) for name, diagonals in _WINDOWS.items()}
        choices["without high and low"] = self.kept.without("high_low")
        kinds: tuple[Average, ...] = ("volume", "simple")
        rows = {f"{kind.title()}, {name}": links.averages(kind) for kind in kinds for name, links in choices.items()}
        ratios = pd.DataFrame(self.kept.ratios)
        rows |= {"Median": ratios.median(), "Least": ratios.min(), "Largest": ratios.max()}
        return blank_gaps(grid("Average", list(rows), self.kept.claims.lags[:-1], np.array(list(rows.values()))))

    @view
    def links(self) -> pd.DataFrame:
        """Each origin's link ratio for the step from each lag, whether or not it is excluded."""
        return self.kept.as_table()

    @view
    def used(self) -> pd.DataFrame:
        """Per link ratio, whether it counts in the computed average."""
        links = self.counted
        counts = links.used if self.average == "volume" else links.before != 0
        return grid("Origin", links.claims.origins, links.claims.lags[:-1], blank_where(~links.known, counts))

    @view
    def judgements(self) -> pd.DataFrame:
        """The chain ladder reserve on all ratios, then each judgement in turn with its effect and its reason."""
        factors, rows = self.chosen, []
        for judgement, own, reason in self._stages():
            # A step without a usable average at this stage keeps the factor that it had.
            factors = np.where(own > 0, own, factors)
            rows.append((judgement, self._reserve(factors), reason))
        if (tail := tail_value(factors, self.tail)) != 1:
            rows.append((f"Tail of {tail:.4f}", self._reserve(factors, tail), "fitted" if self.tail == "fit" else None))
        judgements, reserves, reasons = zip(*rows, strict=True)
        columns = {"Reserve": np.diff(reserves, prepend=0.0), "Reason": pd.Series(reasons, dtype=object)}
        return with_total(table("Judgement", judgements, columns), ["Reserve"])

    def _stages(self) -> Iterator[tuple[str, np.ndarray, Any]]:
        """Each judgement in words, the factors once it is made, and its reason."""
        links, claims = self.every.latest(self.diagonals), self.every.claims
        yield "Volume-weighted average of all link ratios", self.every.averages(), None
        if self.average == "simple":
            yield "Simple average", self.every.averages("simple"), None
        if self.diagonals:
            yield f"Latest {counted(self.diagonals, 'diagonal')} only", links.averages(self.average), None
        for (row, step), reason in self.excluded.items():
            links = links.excluding([(row, step)])
            ratio, origin, lag = self.every.ratios[row, step], claims.origins[row], claims.lags[step]
            named = f"Ratio{'' if np.isnan(ratio) else f' {ratio:.3f}'} of {label_text(origin)}"
            yield f"{named} from lag {label_text(lag)} left out", links.averages(self.average), reason
        factors = self.counted.averages(self.average)
        if self.drop != "none":
            yield f"{_DROPPED[self.drop]} ratio of each step left out", factors, None
        for step in np.flatnonzero(~np.isnan(self.selected)).tolist():
            factors = np.where(np.arange(len(factors)) == step, self.selected, factors)
            named = f"Factor {factors[step]:.4f} selected from lag {label_text(claims.lags[step])}"
            yield named, factors, self.reasons.get(step)

    def _reserve(self, factors: np.ndarray, tail: float = 1.0) -> float:
        return Projection(self.every.claims, pattern_of(factors, tail)).reserve.sum()


@worksheet_function("DEVELOPMENT_FACTORS", in_time=("triangle",))
def development_factors(
    triangle: Triangle,
    kind: TriangleKind | None = None,
    average: Average = "volume",
    diagonals: PositiveCount | None = None,
    exclude: MomentCells | None = None,
    drop: Drop = "none",
    selected: Cells | None = None,
    *,
    tail: Tail = 1,
) -> DevelopmentFactors:
    """Age-to-age (loss development) factors by judgement: leave out link ratios, average the latest, or select them.

    A link ratio is C(i, j+1) / C(i, j), and is identified by its origin (accident year) i and the lag j that it starts
    from. `diagonals` applies first, so an excluded ratio is not replaced by an older one; `drop` applies last. Of equal
    ratios, that of the larger amount counts as the higher. Pass the result as `factors` to CHAINLADDER,
    BORNHUETTER_FERGUSON, CAPE_COD, BENKTANDER, CLAIMS_RESERVE, TAIL_FACTOR or RESERVE_ROLLFORWARD.

    Source: Jacqueline Friedland, "Estimating unpaid claims using basic techniques".

    Keywords: link ratio, age-to-age factor, LDF.

    Args:
        drop: Leave out each step's highest ratio (high), its lowest (low), both (high_low) or none, where a ratio
            remains.
        selected: Your own factors: a cell per step, where a blank keeps the computed one, or a table headed Lag,
            Factor and, if you wish, Reason.
        tail: A factor or "fit", for the factors to ultimate and the judgements. Give it to the method as well.

    Example:
        =DEVELOPMENT_FACTORS({"Year",12,24,36; 2022,100,150,180; 2023,100,400,""; 2024,120,"",""}, "cumulative",
            "volume", 5, {2023,12}, "none", {"",1.25})
        Lag | Factor | Source | Computed | Rows used | Factor to ultimate | Share developed
        12 | 1.5 | volume | 1.5 | 1 | 1.875 | 0.5333
        24 | 1.25 | selected | 1.2 | 1 | 1.25 | 0.8
    """
    claims = read_claims(triangle, kind)
    links = Links.of(claims)
    excluded = excluded_ratios(exclude, claims, links.known) if exclude else {}
    own = some_factors(selected or [], claims.lags, "selected")
    reasons = reasons_for_factors(selected or [], claims.lags)
    return DevelopmentFactors(links, average, diagonals, excluded, drop, own, reasons, tail)
