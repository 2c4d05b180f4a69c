"""The best and the efficient plans of a staged decision."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, view, worksheet_function
from quantsheet.functions.core.arguments import Cells, Label, PositiveCount, Records
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.results import grid, table
from quantsheet.functions.decisions.network import DECISION, STAGE, STATE, Network
from quantsheet.functions.decisions.plan_search import Plans, Search, reaches

_USUAL_TOP = 10


@dataclass(frozen=True)
class BestPlans:
    network: Network
    search: Search
    top: int | None
    floor: float | None

    @view
    def summary(self) -> pd.DataFrame:
        """The plans, best first: their criteria, whether they are efficient, their states and their decisions."""
        top = _USUAL_TOP if self.top is None and self.floor is None else self.top
        return plan_table(self.network, self.search.best(top, self._least_gain()))

    @view
    def efficient(self) -> pd.DataFrame:
        """The plans that no other dominates; all of them unless top or floor is given."""
        return plan_table(self.network, self.search.efficient(self.top, self._least_gain()))

    @view
    def ideal(self) -> pd.DataFrame:
        """Each criterion's best value on its own, and the states of the plan that attains it."""
        network, plans = self.network, self.search.ideal
        columns = {
            "Best value": plans.values.diagonal() * network.signs,
            "States": list(map(network.states, plans.paths)),
        }
        return table("Criterion", network.names, columns)

    @view
    def values(self) -> pd.DataFrame:
        """Per stage and state: the best that the first criterion can earn from there on, and the decision to take."""
        network = self.network
        ways = [each for each in self.search.best_ways if len(each.moves)]
        moves = network.moves.iloc[[each.moves[0] for each in ways]]
        columns = {
            "State": moves.iloc[:, STATE],
            "Value": [each.values[0, 0] * network.signs[0] for each in ways],
            "Decision": moves.iloc[:, DECISION],
        }
        return table("Stage", moves.iloc[:, STAGE].array, columns)

    def _least_gain(self) -> float:
        sign, optimum = self.network.signs[0], self.search.optimum
        if self.floor is not None and not reaches(optimum, sign * self.floor):
            name = label_text(self.network.names[0])
            raise InputError(f"floor: no plan reaches {self.floor:.10g}; the best {name} is {sign * optimum:.10g}.")
        return -np.inf if self.floor is None else sign * self.floor


@worksheet_function("BEST_PLANS", costly=True)
def best_plans(
    moves: Records, criteria: Label | Cells, top: PositiveCount | None = None, floor: float | None = None
) -> BestPlans:
    """The best plans of a decision taken in stages, by dynamic programming over any number of criteria.

    A plan takes one move in every stage, from the first stage's only state to any state after the last. Plans are
    ordered by the first criterion, then by the next ones, then with the smaller states first; values within 1e-9
    are equal. Stages with names keep the order in which they appear. More than 10,000 plans are refused.

    Source: Richard Bellman, "Dynamic Programming"; "Zarządzanie zdolnością produkcyjną z wykorzystaniem interaktywnego
    programowania dynamicznego".

    Keywords: Bellman, multistage decision.

    Args:
        top: How many plans to show at most; 10 if floor is omitted too.
        floor: Show only plans whose first criterion is at least this, or at most this if it is minimised.

    Example:
        =BEST_PLANS({1,"a","stay","a",5; 1,"a","move","b",2; 2,"a","stay","a",1; 2,"b","stay","b",7}, 5)
        Plan | X5 | Efficient | States | Decisions
        1 | 9 | TRUE | a-b-b | move-stay
        2 | 6 | FALSE | a-a-a | stay-stay
    """
    network = Network.of(moves, criteria)
    return BestPlans(network, Search(network), top, floor)


def plan_table(network: Network, plans: Plans) -> pd.DataFrame:
    numbers = range(1, len(plans) + 1)
    details = {
        "Efficient": plans.efficient,
        "States": list(map(network.states, plans.paths)),
        "Decisions": list(map(network.decisions, plans.paths)),
    }
    values = grid("Plan", numbers, network.names, plans.values * network.signs)
    return pd.concat([values, table("Plan", numbers, details)], axis="columns")
