"""DEA period by period, and the Malmquist index of the change between periods."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Label, Panel
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.labels import label_text, listed, pick_columns, require_unique, sorted_labels
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.results import table, with_row
from quantsheet.functions.efficiency.programme import Orientation, ReturnsToScale
from quantsheet.functions.efficiency.scale import scale_of
from quantsheet.functions.efficiency.units import Envelopment, Units, envelopment_work, rank_scores, shown
from quantsheet.functions.periods import sorted_periods

MALMQUIST = ["Catch-up", "Frontier shift", "Malmquist index"]


@dataclass(frozen=True)
class PanelEfficiency:
    labels: pd.Index
    periods: dict[Any, Envelopment]
    orientation: Orientation

    @classmethod
    def of(
        cls,
        inputs: pd.DataFrame,
        outputs: pd.DataFrame,
        returns_to_scale: ReturnsToScale,
        orientation: Orientation,
        name: str,
    ) -> "PanelEfficiency":
        """From tables that are indexed by unit and period. Errors name the argument `name`."""
        require_unique([*inputs.columns, *outputs.columns], "input_names and output_names", "variable")
        present = inputs.notna().any(axis=1) | outputs.notna().any(axis=1)
        require_size(int(present.sum()), 1, name, "filled row")
        pooled = Units.checked(inputs[present], outputs[present], (name, name))
        times = pooled.labels.get_level_values(1)
        periods = {}
        for period in _in_time_order(pooled.labels, name):
            units = Units(pooled.inputs[times == period].droplevel(1), pooled.outputs[times == period].droplevel(1))
            periods[period] = units.envelop(returns_to_scale, orientation)
        min((found.units for found in periods.values()), key=lambda units: len(units.labels)).note_if_few()
        sizes = {"units": len(times) // len(periods), "variables": len(pooled.variables)}
        # The Malmquist index and the scale take up to three frontiers a period.
        envelopment_work.naming(units=f"{name}, units").require(**sizes, frontiers=3 * len(periods))
        return cls(inputs.index.get_level_values(0).unique(), periods, orientation)

    @view
    def summary(self) -> pd.DataFrame:
        """Scores, units by periods; then each period's mean and its number of units with score 1."""
        scores = {period: found.scores for period, found in self.periods.items()}
        result = with_row(self._by_period(scores.values()), "Mean", {at: each.mean() for at, each in scores.items()})
        return with_row(result, "Number efficient", {at: int((each == 1).sum()) for at, each in scores.items()})

    @view
    def super(self) -> pd.DataFrame:
        """Super-efficiency scores, units by periods."""
        return self._by_period(shown(found.super_scores) for found in self.periods.values())

    @view
    def scale(self) -> pd.DataFrame:
        """Scale efficiency, crs/vrs, units by periods."""
        return self._by_period(each["Scale efficiency"].to_numpy() for each in self._scales)

    @view
    def returns_to_scale(self) -> pd.DataFrame:
        """Whether returns are constant, increasing or decreasing, units by periods."""
        return self._by_period(each["Returns to scale"].to_numpy() for each in self._scales)

    @view
    def ranking(self) -> pd.DataFrame:
        """Per position: the unit that holds it in each period, and its super-efficiency."""
        length = max(len(found.units.labels) for found in self.periods.values())
        columns = {}
        for period, found in self.periods.items():
            order = np.argsort(rank_scores(found.super_scores), kind="stable")
            for heading, values in (("Unit", found.units.labels), ("Score", shown(found.super_scores))):
                cells = [*values[order], *[None] * (length - len(order))]
                columns[f"{heading} {label_text(period)}"] = pd.array(cells, dtype=object)
        return table("Position", range(1, length + 1), columns)

    @view
    def malmquist(self) -> pd.DataFrame:
        """Per unit and pair of consecutive periods: catch-up, frontier shift and their product, all under crs."""
        require_size(len(self.periods), 2, "panel", "period")
        if self.changes.empty:
            raise InputError("panel: no unit occurs in two consecutive periods; the Malmquist index needs one.")
        return self.changes.iloc[np.argsort(self.labels.get_indexer(self.changes.index), kind="stable")]

    @cached_property
    def changes(self) -> pd.DataFrame:
        """The rows of the view malmquist, if there are any."""
        constant = {period: found.units.envelop("crs", "input") for period, found in self.periods.items()}
        steps = [_change(start, end, constant[start], constant[end]) for start, end in pairwise(constant)]
        return pd.concat(steps) if steps else table("Unit", [], {name: [] for name in ("From", "To", *MALMQUIST)})

    @cached_property
    def _scales(self) -> list[pd.DataFrame]:
        return [scale_of(found.units, self.orientation) for found in self.periods.values()]

    def _by_period(self, columns: Iterable[np.ndarray]) -> pd.DataFrame:
        check_result_size(len(self.labels), len(self.periods))
        cells = np.full((len(self.labels), len(self.periods)), None)
        for place, (found, values) in enumerate(zip(self.periods.values(), columns, strict=True)):
            cells[self.labels.get_indexer(found.units.labels), place] = values
        return pd.DataFrame(cells, index=self.labels.rename("Unit"), columns=list(self.periods), dtype=object)


@worksheet_function("DEA_PANEL", costly=True, in_time=("panel",))
def dea_panel(
    panel: Panel,
    input_names: list[Label],
    output_names: list[Label],
    returns_to_scale: ReturnsToScale = "crs",
    orientation: Orientation = "input",
) -> PanelEfficiency:
    """DEA scores of units over several periods, each period against its own frontier.

    A unit that is missing in a period, or whose row is empty, stays blank there. Since the frontier moves, a higher
    score does not prove progress; the Malmquist index measures that, and above 1 it is a gain in productivity.
    Periods that are named, not numbered or dated, follow the order in which the units list them.

    Source: William Cooper, Lawrence Seiford and Kaoru Tone, "Data Envelopment Analysis"; Szczepan Figiel, Jacek
    Michalak and Anna Rutkowska, "Efektywność funkcjonowania wybranych urzędów miast w Polsce w ujęciu
    nieparametrycznym".

    Args:
        panel: A long table: unit, period, then variables.
        input_names: The headings of the inputs.
        output_names: The headings of the outputs.

    Example:
        =DEA_PANEL({"Office","Year","Staff","Cases"; "A",1,2,2; "B",1,4,8; "A",2,2,6; "B",2,4,9}, "Staff", "Cases")
        Unit (only 2 units, 6 advised for 2 variables) | 1 | 2
        A | 0.5 | 1
        B | 1 | 0.75
        Mean | 0.75 | 0.875
        Number efficient | 1 | 1
    """
    inputs, outputs = pick_columns(panel, input_names, "input_names"), pick_columns(panel, output_names, "output_names")
    return PanelEfficiency.of(inputs, outputs, returns_to_scale, orientation, "panel")


def _in_time_order(rows: pd.Index, name: str) -> list[Any]:
    """Periods rise. Names go as each unit's rows do, since the alphabet puts "after" before "before"."""
    times = rows.get_level_values(1)
    if (dated := sorted_periods(times.unique(), name)) is not None:
        return dated.tolist()
    earlier: dict[Any, list[Any]] = {period: [] for period in times}
    latest: dict[Any, Any] = {}
    for unit, period in rows:
        if unit in latest:
            earlier[period].append(latest[unit])
        latest[unit] = period
    try:
        order = list(TopologicalSorter(earlier).static_order())
    except CycleError as cycle:
        raise InputError(
            f"{name}: the units list the periods {listed(cycle.args[1][1:])} in different orders; "
            "sort the rows by time, or number the periods."
        ) from None
    if order != sorted_labels(times):
        note("periods in the order listed")
    return order


def _change(start: Any, end: Any, before: Envelopment, after: Envelopment) -> pd.DataFrame:
    labels = before.units.labels.intersection(after.units.labels, sort=False)
    old, new = before.units.labels.get_indexer(labels), after.units.labels.get_indexer(labels)
    new_on_old = before.frontier.score(after.units.points[new])
    old_on_new = after.frontier.score(before.units.points[old])
    catch_up = after.scores[new] / before.scores[old]
    comparable = np.isfinite(new_on_old) & np.isfinite(old_on_new)
    shift = np.sqrt(np.divide(new_on_old, old_on_new * catch_up, out=np.full(len(labels), np.inf), where=comparable))
    columns = dict(zip(MALMQUIST, (catch_up, shown(shift), shown(catch_up * shift)), strict=True))
    return table("Unit", labels, {"From": start, "To": end, **columns})
