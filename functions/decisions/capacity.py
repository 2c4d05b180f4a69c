"""Capacity expansion as a staged decision: the cash flow, service and utilisation of each move."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, view, worksheet_function
from quantsheet.functions.core.arguments import Count, KeyedValues, NonNegative, Positive, Rate
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.labels import label_text, require_unique
from quantsheet.functions.core.limits import STEPS, check_result_size
from quantsheet.functions.core.ranges import TableOf
from quantsheet.functions.core.ranks import significant
from quantsheet.functions.core.results import blank_where, grid, ratio, table
from quantsheet.functions.periods import oldest_first

CashFlows = Annotated[pd.DataFrame, TableOf("numbers", labels="never")]


@dataclass(frozen=True)
class CapacityStages:
    """`flows` is rows by stages, with NaN for a forbidden move."""

    capacity: np.ndarray
    expansion: np.ndarray
    flows: np.ndarray
    demand: pd.Series

    @view
    def moves(self) -> pd.DataFrame:
        """Every allowed move with its three criteria, as BEST_PLANS and PROPOSE_PLAN take them."""
        stages, rows = np.nonzero(~np.isnan(self.flows.T))
        capacity, demand = self.capacity[rows], self.demand.to_numpy()[stages]
        columns = {
            "State": capacity,
            "Decision": self.expansion[rows],
            "Next state": significant(capacity + self.expansion[rows]),
            "NPV": self.flows[rows, stages],
            "Service": _service(capacity, demand),
            "Utilization": _utilization(capacity, demand),
        }
        return table("Stage", stages + 1, columns)

    @view
    def service(self) -> pd.DataFrame:
        """The share of demand that each capacity meets in each stage."""
        return self._by_capacity(_service(np.unique(self.capacity)[:, None], self.demand.to_numpy()))

    @view
    def utilization(self) -> pd.DataFrame:
        """The share of each capacity that is used in each stage."""
        return self._by_capacity(_utilization(np.unique(self.capacity)[:, None], self.demand.to_numpy()))

    def _by_capacity(self, shares: np.ndarray) -> pd.DataFrame:
        moveless = pd.DataFrame(np.isnan(self.flows)).groupby(self.capacity).all()
        return grid("Capacity", moveless.index, _stage_headings(self.demand), blank_where(moveless, shares))


@worksheet_function("CAPACITY_CASHFLOWS", in_time=("demand",))
def capacity_cashflows(
    demand: KeyedValues,
    initial: NonNegative,
    final: NonNegative,
    step: Positive,
    margin: float,
    capacity_cost: NonNegative,
    fixed_cost: NonNegative,
    unit_cost: NonNegative,
    rate: Rate,
    tail_years: Count = 0,
    tail_demand: NonNegative | None = None,
) -> pd.DataFrame:
    """The discounted cash flow of every way to expand capacity in every stage, for CAPACITY_STAGES.

    A stage earns the margin on the lesser of capacity and demand, and pays for its capacity and for any expansion,
    which can be used from the next stage. Stage t is discounted by t periods. A blank is a move that is not allowed:
    the first stage starts from the initial capacity, and the last must reach the final one.

    Source: "Zarządzanie zdolnością produkcyjną z wykorzystaniem interaktywnego programowania dynamicznego".

    Args:
        initial: Capacity in the first stage.
        final: Capacity after the last stage.
        step: The size in which capacity is added.
        margin: Price minus variable cost, per unit sold.
        capacity_cost: Upkeep per unit of capacity and stage.
        fixed_cost: Cost of an expansion of any size.
        unit_cost: Cost per unit of capacity added.
        rate: Discount rate per stage.
        tail_years: Further stages at the final capacity, whose earnings are added to the last stage.
        tail_demand: Demand in those stages; the last demand if omitted.

    Example:
        =CAPACITY_CASHFLOWS({80; 150}, 100, 200, 100, 5, 1, 50, 2, 0.25)
        Capacity | Expansion | Stage 1 | Stage 2
        100 | 0 | 240 |
        100 | 100 | 40 | 96
        200 | 0 | | 352
    """
    wanted = _checked(demand).to_numpy()
    steps = (final - initial) / step
    if not 0 <= steps <= STEPS or abs(steps - round(steps)) > 1e-9:
        raise InputError(f"final: it lies {steps:.10g} steps above initial; a whole number up to {STEPS:,} is needed.")
    count = round(steps) + 1
    check_result_size(count * (count + 1) // 2, len(wanted))
    start, end = np.triu_indices(count)
    capacity, expansion = significant(initial + step * start), significant(step * (end - start))
    discounts = (1 + rate) ** -np.arange(1.0, len(wanted) + tail_years + 1)
    outlay = capacity_cost * capacity + np.where(expansion > 0, fixed_cost + unit_cost * expansion, 0)
    flows = (margin * np.minimum(capacity[:, None], wanted) - outlay[:, None]) * discounts[: len(wanted)]
    sold_later = min(final, wanted[-1] if tail_demand is None else tail_demand)
    flows[:, -1] += (margin * sold_later - capacity_cost * final) * discounts[len(wanted) :].sum()
    forbidden = np.zeros(flows.shape, dtype=bool)
    forbidden[:, 0] |= start > 0
    forbidden[:, -1] |= end < count - 1
    cells = np.column_stack([expansion, blank_where(forbidden, flows)])
    return grid("Capacity", capacity, ["Expansion", *_stage_headings(demand)], cells)


@worksheet_function("CAPACITY_STAGES", in_time=("demand",))
def capacity_stages(cashflows: CashFlows, demand: KeyedValues) -> CapacityStages:
    """Turns a table of cash flows into moves with three criteria: net present value, service and utilization.

    Service is the share of demand that the capacity at the start of a stage meets, and 1 without demand. Utilization
    is the share of that capacity in use, and 0 without capacity. Stages are numbered from 1.

    Source: "Zarządzanie zdolnością produkcyjną z wykorzystaniem interaktywnego programowania dynamicznego".

    Args:
        cashflows: Rows of capacity and expansion, then each stage's discounted cash flow; a blank forbids the move.

    Example:
        =CAPACITY_STAGES({100,0,240,""; 100,100,40,96; 200,0,"",352}, {80; 150})
        Stage | State | Decision | Next state | NPV | Service | Utilization
        1 | 100 | 0 | 100 | 240 | 1 | 0.8
        1 | 100 | 100 | 200 | 40 | 1 | 0.8
        2 | 100 | 100 | 200 | 96 | 0.6667 | 1
        2 | 200 | 0 | 200 | 352 | 1 | 0.75
    """
    sizes, flows = cashflows.iloc[:, :2], cashflows.iloc[:, 2:]
    demand = _checked(demand)
    if flows.shape[1] != len(demand):
        raise InputError(
            f"cashflows has {counted(flows.shape[1], 'stage')} after capacity and expansion, "
            f"and demand has {len(demand):,}; they must agree."
        )
    refuse(sizes, ~(sizes.to_numpy() >= 0), "cashflows", "a size that is not negative")
    require_unique(sizes.itertuples(False, None), "cashflows", "capacity and expansion")
    for heading, column in flows.items():
        if column.isna().all():
            raise InputError(f"cashflows, column {label_text(heading)}: all is blank; each stage needs a move.")
    capacity, expansion = significant(sizes.to_numpy()).T
    return CapacityStages(capacity, expansion, flows.to_numpy(), demand)


def _checked(demand: pd.Series) -> pd.Series:
    refuse(demand, ~(demand.to_numpy() >= 0), "demand", "a demand that is not negative")
    return oldest_first(demand, "demand")


def _stage_headings(demand: pd.Series) -> list[str]:
    return [f"Stage {number}" for number in range(1, len(demand) + 1)]


def _service(capacity: np.ndarray, demand: np.ndarray) -> np.ndarray:
    return np.where(demand > 0, ratio(np.minimum(capacity, demand), demand), 1.0)


def _utilization(capacity: np.ndarray, demand: np.ndarray) -> np.ndarray:
    return np.where(capacity > 0, ratio(np.minimum(capacity, demand), capacity), 0.0)
