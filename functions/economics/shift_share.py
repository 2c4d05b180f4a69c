"""Shift-share analysis: a region's growth against a reference area, split by cause."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import Label, Panel
from quantsheet.functions.core.checks import refuse, require_complete, require_size
from quantsheet.functions.core.labels import find_label, is_total, label_text, listed
from quantsheet.functions.core.ranks import rank_largest_first
from quantsheet.functions.core.results import blank_where, ratio, table, with_row
from quantsheet.functions.periods import Timeline, sorted_periods

Method = Literal["classic", "esteban", "artige"]
Span = Literal["static", "static_annual", "mean", "sum"]

_EFFECTS = ("Competitive", "Structural", "Allocation")
_DIGITS = 13  # beyond them an effect is rounding noise, which must not decide a sign or a rank


class Split(NamedTuple):
    """Growth by region, in the reference area and in its sectors; and the terms by effect, region and sector."""

    growth: np.ndarray
    reference: float
    sector_growth: np.ndarray
    terms: np.ndarray

    def columns(self) -> dict[str, Any]:
        return {
            "Growth": self.growth,
            "Reference growth": self.reference,
            "Total effect": (self.growth - self.reference).round(_DIGITS),
            **dict(zip(_EFFECTS, self.terms.sum(axis=2).round(_DIGITS), strict=True)),
        }


@dataclass(frozen=True)
class ShiftShare:
    panel: pd.DataFrame
    regions: pd.Index
    times: pd.Index
    method: Method
    span: Span
    base_row: int | None

    @view
    def summary(self) -> pd.DataFrame:
        """Per region: its growth, the effects, their ranks (1 is the largest) and the signs of the two main ones."""
        columns = self._whole().columns()
        ranked = {"total": "Total effect", "competitive": "Competitive", "structural": "Structural"}
        ranks = {f"Rank, {name}": rank_largest_first(columns[heading]) for name, heading in ranked.items()}
        quadrants = pd.array(list(map(_quadrant, columns["Competitive"], columns["Structural"])), dtype=object)
        return table(self.regions.name, self.regions, {**columns, **ranks, "Quadrant": quadrants})

    @view
    def periods(self) -> pd.DataFrame:
        """Per region, the effects of each step from one period to the next, labelled by the later one."""
        steps = [step.columns() for step in self._steps()]
        count = len(self.regions)
        columns = {
            heading: np.column_stack([np.broadcast_to(step[heading], count) for step in steps]).ravel()
            for heading in steps[0]
        }
        later = {"Period": self.times[1:].to_list() * count}
        return table(self.regions.name, self.regions.repeat(len(steps)), later | columns)

    @view
    def sectors(self) -> pd.DataFrame:
        """Per region, what each sector contributes to each effect."""
        sectors = self.panel.columns
        terms = dict(zip(_EFFECTS, self._whole().terms.reshape(len(_EFFECTS), -1), strict=True))
        labels = self.regions.repeat(len(sectors))
        return table(self.regions.name, labels, {"Sector": list(sectors) * len(self.regions), **terms})

    @view
    def base(self) -> pd.DataFrame:
        """The reference area by sector: its share in the first period, its growth, and that minus the total's."""
        whole, start = self._whole(), self._reference(self._amounts(0))
        absent = np.isnan(whole.sector_growth)
        columns = {
            "Share": start / start.sum(),
            "Growth": blank_where(absent, whole.sector_growth),
            "Excess growth": blank_where(absent, whole.sector_growth - whole.reference),
        }
        total = {"Share": 1.0, "Growth": whole.reference, "Excess growth": 0.0}
        return with_row(table("Sector", self.panel.columns, columns), "Total", total)

    def _whole(self) -> Split:
        """The effects over the span."""
        parts = self._steps() if self.span in ("mean", "sum") else self._splits([(0, len(self.times) - 1)])
        divisor = len(parts) if self.span == "mean" else 1
        if self.span == "static_annual":
            years = Timeline.of(self.times).years
            divisor = len(self.times) - 1 if years is None else int(years[-1] - years[0])
            note(f"effects divided by {counted(divisor, 'step' if years is None else 'year')}")
        return Split(*(np.sum(values, axis=0) / divisor for values in zip(*parts, strict=True)))

    def _steps(self) -> list[Split]:
        return self._splits(list(pairwise(range(len(self.times)))))

    def _splits(self, pairs: list[tuple[int, int]]) -> list[Split]:
        """A split for each pair of periods. The first term that is undefined is noted."""
        splits = [self._split(start, end) for start, end in pairs]
        if len(undefined := np.argwhere([np.isnan(split.terms[0]) for split in splits])):
            pair, region, sector = undefined[0]
            who, what, when = self.regions[region], self.panel.columns[sector], self.times[pairs[pair][0]]
            note(f"{label_text(who)} has no {label_text(what)} in {label_text(when)}; try classic")
        return splits

    @cached_property
    def _cube(self) -> np.ndarray:
        """Amounts by period, region and sector; NaN where the panel has no row."""
        cube = np.full((len(self.times), len(self.regions), self.panel.shape[1]), np.nan)
        regions, times = map(self.panel.index.get_level_values, (0, 1))
        cube[self.times.get_indexer(times), self.regions.get_indexer(regions)] = self.panel.to_numpy()
        return cube

    def _amounts(self, period: int) -> np.ndarray:
        amounts = self._cube[period]
        if np.isnan(amounts).any():
            require_complete(self.panel[self.panel.index.get_level_values(1) == self.times[period]], "panel")
            raise InputError(
                f"panel: {label_text(self.regions[np.isnan(amounts[:, 0]).argmax()])} has no row for "
                f"{label_text(self.times[period])}; add it, or leave that region out."
            )
        return amounts

    def _reference(self, amounts: np.ndarray) -> np.ndarray:
        return amounts.sum(axis=0) if self.base_row is None else amounts[self.base_row]

    def _split(self, start: int, end: int) -> Split:
        old, new, when = self._amounts(start), self._amounts(end), label_text(self.times[start])
        sectors, used = self.panel.columns, (old + new).any(axis=0)
        if (empty := ~old.any(axis=1)).any():
            raise InputError(
                f"panel: {label_text(self.regions[empty.argmax()])} totals 0 in {when}, so it has no growth rate."
            )
        if (absent := used & (self._reference(old) == 0)).any():
            raise InputError(
                f"panel: {label_text(sectors[absent.argmax()])} is 0 in the reference area in {when}, so it has no "
                "growth rate; merge it with another sector."
            )
        if not used.all():
            note("sectors that are 0 everywhere are left out")
        reference_old, reference_new = self._reference(old), self._reference(new)
        sector_growth = ratio(reference_new, reference_old) - 1
        terms = np.zeros((len(_EFFECTS), *old.shape))
        terms[:, :, used] = _terms(old[:, used], new[:, used], reference_old[used], sector_growth[used], self.method)
        growth = new.sum(axis=1) / old.sum(axis=1) - 1
        return Split(growth, reference_new.sum() / reference_old.sum() - 1, sector_growth, terms)


@worksheet_function("SHIFT_SHARE", in_time=("panel",))
def shift_share(
    panel: Panel, method: Method = "classic", span: Span = "static", base: Label | None = None
) -> ShiftShare:
    """Why a region grew faster than a reference area: its mix of sectors (structural) or its growth within them.

    The effects are fractions, weighted by the earlier period's shares, and add up to the region's growth minus the
    reference area's. Only classic can split the growth of a region in which a sector starts from 0.

    Source: Barbara Batóg and Jacek Batóg, "Analysis of Factors Influencing on the Export of European Union Countries".

    Args:
        panel: A long table: region, period, then an amount per sector. A column of totals is left out.
        method: classic (Dunn); esteban, which takes an allocation effect out of the competitive one; artige (Artige and
            van Neuss), whose competitive effect weighs all sectors equally.
        span: static compares the last period with the first; static_annual divides that by the years or steps between;
            mean and sum combine the effects of each step.
        base: The region to compare with; the sum of all regions if omitted.

    Example:
        =SHIFT_SHARE({"Region","Year","Food","Cars"; "N",2020,80,20; "N",2021,88,30; "S",2020,50,50; "S",2021,50,60})
        Region | Growth | Reference growth | Total effect | Competitive | Structural | Allocation | ...
        N | 0.18 | 0.14 | 0.04 | 0.07363 | -0.03363 | 0 | ...
        S | 0.1 | 0.14 | -0.04 | -0.07363 | 0.03363 | 0 | ...
    """
    if totals := [heading for heading in panel.columns if is_total(heading)]:
        note(f"column {listed(totals)} left out")
        panel = panel.drop(columns=totals)
    require_size(panel.shape[1], 1, "panel", "sector")
    refuse(panel, panel < 0, "panel", "an amount of 0 or more")
    regions, times = (panel.index.get_level_values(level).unique() for level in (0, 1))
    if (dated := sorted_periods(times, "panel")) is not None:
        times = dated
    else:
        note(f"periods as they first appear, {label_text(times[0])} to {label_text(times[-1])}")
    require_size(len(times), 2, "panel", "period")
    base_row = None if base is None else list(regions).index(find_label(regions, base, "base"))
    return ShiftShare(panel, regions, times, method, span, base_row)


def _terms(
    old: np.ndarray, new: np.ndarray, reference: np.ndarray, sector_growth: np.ndarray, method: Method
) -> list[np.ndarray]:
    """The competitive, structural and allocation terms, by region and sector."""
    totals = old.sum(axis=1, keepdims=True)
    shares, reference_shares = old / totals, reference / reference.sum()
    structural, none = (shares - reference_shares) * sector_growth, np.zeros(old.shape)
    if method == "classic":
        return [(new - old * (1 + sector_growth)) / totals, structural, none]
    growth = ratio(new, old) - 1
    lead = growth - sector_growth
    if method == "esteban":
        return [reference_shares * lead, structural, (shares - reference_shares) * lead]
    equal = 1 / len(reference)
    return [equal * lead, (shares - equal) * growth - (reference_shares - equal) * sector_growth, none]


def _quadrant(competitive: float, structural: float) -> str | float:
    if np.isnan(competitive + structural):
        return np.nan
    signs = {1: "+", 0: "0", -1: "-"}
    return f"competitive {signs[np.sign(competitive)]}, structural {signs[np.sign(structural)]}"
