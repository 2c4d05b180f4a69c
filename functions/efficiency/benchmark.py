"""A whole DEA study of one table: who lags, behind whom, by how much, and whether productivity grows."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import Label, Records
from quantsheet.functions.core.labels import find_column, find_label, label_text
from quantsheet.functions.core.results import blank_gaps, grid, ratio, statistics, table
from quantsheet.functions.efficiency.dea import Efficiency
from quantsheet.functions.efficiency.panel import MALMQUIST, PanelEfficiency
from quantsheet.functions.efficiency.programme import Orientation, ReturnsToScale
from quantsheet.functions.efficiency.records import SINGLE_PERIOD, by_unit_and_period
from quantsheet.functions.efficiency.scale import scale_of
from quantsheet.functions.efficiency.units import Envelopment, rank_scores, shown


@dataclass(frozen=True)
class Benchmark:
    rows: pd.DataFrame
    panel: PanelEfficiency
    period: Any

    @view
    def summary(self) -> pd.DataFrame:
        """Per unit, the best first: rank, score, status, super-efficiency and its peers with their weights."""
        found, plain = self._found, Efficiency(self._found.units, self._found).summary()
        columns = {
            **{heading: plain[heading].to_numpy() for heading in ("Rank", "Score", "Status")},
            "Super-efficiency": shown(found.super_scores),
            "Times a peer": plain["Times a peer"].to_numpy(),
            "Peers": self._peers(),
        }
        return table("Unit", found.units.labels, columns).iloc[self._best_first]

    @view
    def scale(self) -> pd.DataFrame:
        """Per unit: its scores under constant and variable returns, their ratio, and its returns to scale."""
        scale = scale_of(self._found.units, self.panel.orientation)
        return scale[["CRS", "VRS", "Scale efficiency", "Returns to scale"]].iloc[self._best_first]

    @view
    def targets(self) -> pd.DataFrame:
        """The inputs and outputs that would put each unit on the frontier, slack included."""
        return self._by_variable(self._found.targets)

    @view
    def changes(self) -> pd.DataFrame:
        """Each target over the actual amount, less 1; blank where an output would rise from 0."""
        return blank_gaps(self._by_variable(_relative_change(self._actual, self._found.targets)))

    @view
    def totals(self) -> pd.DataFrame:
        """Per input and output: the sum over the units, that of their targets, and the relative change."""
        units, actual, target = self._found.units, self._actual.sum(axis=0), self._found.targets.sum(axis=0)
        roles = ["input"] * units.inputs.shape[1] + ["output"] * units.outputs.shape[1]
        columns = {"Role": roles, "Actual": actual, "Target": target, "Change": _relative_change(actual, target)}
        return table("Variable", units.variables, columns)

    @view
    def overview(self) -> pd.DataFrame:
        """The period shown, the number of periods, and the Malmquist index per period over all of them."""
        steps = self._mean_changes("To")["Malmquist index"].dropna()
        return statistics(
            {
                "Period": None if self.period == SINGLE_PERIOD else self.period,
                "Periods": len(self.panel.periods),
                "Malmquist index": np.exp(np.log(steps).mean()) if len(steps) else None,
            }
        )

    @view
    def periods(self) -> pd.DataFrame:
        """Per period: the units, their scores, and the geometric means of their change since the period before."""
        scores = [found.scores for found in self.panel.periods.values()]
        columns = {
            "Units": list(map(len, scores)),
            "Scoring 1": [int((each == 1).sum()) for each in scores],
            "Mean score": [each.mean() for each in scores],
            "Lowest score": [each.min() for each in scores],
        }
        changes = blank_gaps(self._mean_changes("To").reindex(list(self.panel.periods)))
        return table("Period", list(self.panel.periods), columns | {name: changes[name].array for name in MALMQUIST})

    @view
    def history(self) -> pd.DataFrame:
        """Scores, units by periods."""
        return self.panel.summary().iloc[: len(self.panel.labels)]

    @view
    def progress(self) -> pd.DataFrame:
        """Per unit, the fastest first: the geometric means of its catch-up, frontier shift and Malmquist index."""
        return self._mean_changes("Unit").sort_values("Malmquist index", ascending=False, kind="stable")

    @view
    def data(self) -> pd.DataFrame:
        """The rows that are used, as DEA_PANEL takes them: unit, period, then every column of numbers."""
        return blank_gaps(self.rows.select_dtypes("number")).reset_index(allow_duplicates=True)

    @property
    def _found(self) -> Envelopment:
        return self.panel.periods[self.period]

    @property
    def _actual(self) -> np.ndarray:
        return np.abs(self._found.units.points[:, :-1])

    @property
    def _best_first(self) -> np.ndarray:
        return np.argsort(rank_scores(self._found.super_scores), kind="stable")

    def _by_variable(self, values: np.ndarray) -> pd.DataFrame:
        units = self._found.units
        return grid("Unit", units.labels, units.variables, values).iloc[self._best_first]

    def _peers(self) -> list[str | None]:
        mixes, labels = self._found.mixes, self._found.units.labels
        named: list[list[str]] = [[] for _ in labels]
        for entry in np.argsort(-mixes.lambdas, kind="stable"):
            if not self._found.efficient[owner := mixes.owners[entry]]:
                named[owner].append(f"{label_text(labels[mixes.peers[entry]])} ({mixes.lambdas[entry]:.2f})")
        return [", ".join(each) or None for each in named]

    def _mean_changes(self, by: str) -> pd.DataFrame:
        changes = self._changes.dropna()
        if lost := len(self._changes) - len(changes):
            note(f"{counted(lost, 'change')} with no Malmquist index left out of the means", "left_out")
        return changes[MALMQUIST].apply(np.log).groupby(changes[by], sort=False).mean().apply(np.exp)

    @cached_property
    def _changes(self) -> pd.DataFrame:
        """NaN where one period's frontier cannot match the other period's unit."""
        changes = self.panel.changes.reset_index()
        return changes.assign(**{name: pd.to_numeric(changes[name], errors="coerce") for name in MALMQUIST})


@worksheet_function("DEA_BENCHMARK", costly=True)
def dea_benchmark(
    data: Records,
    input_names: list[Label],
    output_names: list[Label],
    returns_to_scale: ReturnsToScale = "crs",
    orientation: Orientation = "input",
    unit: Label | None = None,
    period: Label | None = None,
    at: Label | None = None,
) -> Benchmark:
    """Scores, peers, targets and growth of productivity by DEA, from one table with or without periods.

    Scores and targets are those of DEA, each period against its own frontier. Units that score 1 share rank 1, and are
    listed by their super-efficiency. The Malmquist index is that of DEA_PANEL, under constant returns. A row with a
    blank in an input or output is left out, and so is a row of totals.

    Source: William Cooper, Lawrence Seiford and Kaoru Tone, "Data Envelopment Analysis".

    Keywords: benchmarking, best practice, total factor productivity, peer group.

    Args:
        data: A table with its header: a row per unit, or per unit and period, with spare columns in any order.
        input_names: The headings of the inputs.
        output_names: The headings of the outputs.
        unit: The heading of the units' names. If omitted, the first column of names.
        period: The heading of the periods. If omitted, they are looked for where a unit has several rows.
        at: The period of the views summary, scale, targets, changes and totals. The last if omitted.

    Example:
        =DEA_BENCHMARK({"Office","Staff","Cases"; "A",2,2; "B",4,8}, "Staff", "Cases")
        Unit (only 2 units, 6 advised for 2 variables) | Rank | Score | Status | Super-efficiency | Times a peer | Peers
        B | 1 | 1 | efficient | 2 | 1 |
        A | 2 | 0.5 | inefficient | 0.5 | 0 | B (0.25)
    """
    inputs = [find_column(data.columns, name, "input_names") for name in input_names]
    outputs = [find_column(data.columns, name, "output_names") for name in output_names]
    rows = by_unit_and_period(data, [*inputs, *outputs], unit, period)
    used, made = (rows[data.columns[places]].astype(float) for places in (inputs, outputs))
    panel = PanelEfficiency.of(used, made, returns_to_scale, orientation, "data")
    return Benchmark(rows, panel, list(panel.periods)[-1] if at is None else find_label(panel.periods, at, "at"))


def _relative_change(actual: np.ndarray, target: np.ndarray) -> np.ndarray:
    return np.where(target == actual, 0.0, ratio(target - actual, actual))
