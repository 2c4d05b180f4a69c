"""Radial efficiency of units against their common frontier."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import view, worksheet_function
from quantsheet.functions.core.arguments import Table
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.results import grid, ratio, table
from quantsheet.functions.efficiency.programme import Orientation, ReturnsToScale
from quantsheet.functions.efficiency.units import Envelopment, Units, envelopment_work, rank_scores, shown


@dataclass(frozen=True)
class Efficiency:
    units: Units
    found: Envelopment

    @view
    def summary(self) -> pd.DataFrame:
        """Per unit: score, rank, status, Σλ and how often it is another's peer; in output orientation also φ."""
        scores, mixes = self.found.scores, self.found.mixes
        status = np.select([self.found.efficient, scores == 1], ["efficient", "weakly efficient"], "inefficient")
        columns = {
            "Score": scores,
            "Rank": rank_scores(scores),
            "Status": status,
            "Sum of lambdas": np.bincount(mixes.owners, mixes.lambdas, mixes.count),
            "Times a peer": np.bincount(mixes.peers[mixes.peers != mixes.owners], minlength=mixes.count),
        }
        if self.found.frontier.model.orientation == "output":
            columns["Phi"] = 1 / scores
        return table("Unit", self.units.labels, columns)

    @view
    def slacks(self) -> pd.DataFrame:
        """What could still be cut from each input, or added to each output, after the radial change."""
        return grid("Unit", self.units.labels, self.units.variables, self.found.slacks)

    @view
    def targets(self) -> pd.DataFrame:
        """Per unit and variable: the target on the frontier. Cuts in inputs and rises in outputs are positive."""
        variables = self.units.variables
        actual = np.abs(self.units.points[:, :-1]).ravel()
        radial, slack = self.found.radial_changes.ravel(), self.found.slacks.ravel()
        change = radial + slack
        columns = {
            "Variable": variables * len(self.units.labels),
            "Actual": actual,
            "Radial change": radial,
            "Slack": slack,
            "Total change": change,
            "Target": self.found.targets.ravel(),
            "Relative change": np.where(change == 0, 0.0, ratio(change, actual)),
        }
        return table("Unit", self.units.labels.repeat(len(variables)), columns)

    @view
    def peers(self) -> pd.DataFrame:
        """The weight λ of each peer (columns) in each unit's target."""
        mixes = self.found.mixes
        peers, places = np.unique(mixes.peers, return_inverse=True)
        check_result_size(mixes.count, len(peers))
        lambdas = np.zeros((mixes.count, len(peers)))
        lambdas[mixes.owners, places] = mixes.lambdas
        return grid("Unit", self.units.labels, self.units.labels[peers], lambdas)

    @view
    def weights(self) -> pd.DataFrame:
        """Each unit's most favourable multipliers: v for inputs, u for outputs and the free term u0."""
        headings = [f"v {label_text(name)}" for name in self.units.inputs.columns]
        headings += [f"u {label_text(name)}" for name in self.units.outputs.columns]
        return grid("Unit", self.units.labels, [*headings, "u0"], self.found.weights)

    @view
    def super(self) -> pd.DataFrame:
        """Andersen and Petersen's score against the other units alone, best first; "infeasible" ranks first."""
        scores = self.found.super_scores
        ranked = table("Unit", self.units.labels, {"Score": shown(scores), "Rank": rank_scores(scores)})
        return ranked.sort_values("Rank", kind="stable")


@worksheet_function("DEA", paired=("inputs", "outputs"), same_rows=True, costly=True)
def dea(
    inputs: Table, outputs: Table, returns_to_scale: ReturnsToScale = "crs", orientation: Orientation = "input"
) -> Efficiency:
    """Efficiency of units that turn several inputs into several outputs, by data envelopment analysis.

    The score is the share θ of its inputs with which a mix of the units could match a unit's outputs; in output
    orientation it is 1/φ, where φ is the factor by which the outputs could grow. Either way 1 is efficient and less is
    worse, and a score within 0.000001 of 1 is 1. A unit with score 1 and some slack is weakly efficient.

    Slacks and peers come from a second phase that maximises the sum of the slacks, each divided by its column's mean,
    so no result depends on a column's unit. Scores are unique; peers, weights and the split of slack need not be.

    Source: Abraham Charnes, William Cooper and Edwardo Rhodes, "Measuring the efficiency of decision making units";
    Rajiv Banker, Abraham Charnes and William Cooper, "Some models for estimating technical and scale inefficiencies in
    data envelopment analysis".

    Keywords: data envelopment analysis, technical efficiency, efficiency frontier, CCR, BCC, benchmarking, efektywność.

    Example:
        =DEA({"Office","Staff"; "A",2; "B",4; "C",5}, {"Cases"; 2; 6; 5}, "vrs")
        Unit (only 3 units, 6 advised for 2 variables) | Score | Rank | Status | Sum of lambdas | Times a peer
        A | 1 | 1 | efficient | 1 | 1
        B | 1 | 1 | efficient | 1 | 1
        C | 0.7 | 3 | inefficient | 1 | 0
    """
    units = Units.checked(inputs, outputs)
    units.note_if_few()
    envelopment_work.require(units=len(inputs), variables=len(units.variables))
    return Efficiency(units, units.envelop(returns_to_scale, orientation))
