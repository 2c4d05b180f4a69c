"""Management accounting: costing draft decisions, and explaining why a result missed its plan."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import NonNegative, Share, Table
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.labels import listed, word_key
from quantsheet.functions.core.ranks import rank_largest_first, significant
from quantsheet.functions.core.results import ratio, table, with_row, with_total

_VARIANT_COLUMNS = ("price", "unit_cost", "fixed_cost", "capacity", "demand")
_PLAN_COLUMNS = tuple(f"{side}_{what}" for side in ("plan", "actual") for what in ("quantity", "price", "unit_cost"))
_PLANNED, _ACTUAL, _FIXED = "Planned contribution", "Actual contribution", "Fixed cost"
_EFFECTS = ["Volume", "Mix", "Price", "Unit cost", _FIXED]


@dataclass(frozen=True)
class PlanVariance:
    """`amounts` has a row per product, then one for the fixed cost and a total."""

    amounts: pd.DataFrame

    @view
    def summary(self) -> pd.DataFrame:
        """Per product, for fixed cost and in total: the plan, the result, the five effects and the largest of them."""
        sizes = significant(np.abs(self.amounts[_EFFECTS].to_numpy(dtype=float)))
        largest = [_EFFECTS[row.argmax()] if row.any() else None for row in sizes]
        deviation = self.amounts[_ACTUAL] - self.amounts[_PLANNED]
        return self.amounts.assign(Deviation=deviation, **{"Largest effect": largest})

    @view
    def bridge(self) -> pd.DataFrame:
        """The steps from planned to actual profit, with the level before and after each, for a waterfall chart."""
        total = self.amounts.iloc[-1].astype(float)
        levels = total[[_PLANNED, *_EFFECTS]].cumsum().tolist()
        columns = {
            "Amount": total[[_PLANNED, *_EFFECTS, _ACTUAL]],
            "Level before": [0.0, *levels[:-1], 0.0],
            "Level after": [*levels, total[_ACTUAL]],
        }
        return table("Step", ["Planned profit", *_EFFECTS, "Actual profit"], columns)


@worksheet_function("DECISION_VARIANTS")
def decision_variants(variants: Table, tax_rate: Share = 0) -> pd.DataFrame:
    """Compares decision variants by sales, profit after tax, break-even volume and rank.

    Sales are the lesser of demand and capacity. A loss pays no tax. Break-even is undefined unless the price exceeds
    the unit cost. Rank 1 has the largest net profit.

    Source: Colin Drury, "Management and Cost Accounting".

    Args:
        variants: A row per variant: name, price, unit cost, fixed cost, capacity, demand; by heading or in that order.
        tax_rate: The share of a profit that is paid as tax.

    Example:
        =DECISION_VARIANTS({"Variant","Price","Unit cost","Fixed cost","Capacity","Demand"; "Keep",4,2,50,90,99}, 0.2)
        Variant | Sales | Revenue | Cost | Profit | Tax | Net profit | Break-even | Spare capacity | Unmet demand | Rank
        Keep | 90 | 360 | 230 | 130 | 26 | 104 | 25 | 0 | 9 | 1
    """
    data = _in_order(variants, _VARIANT_COLUMNS, "variants")
    refuse(data, ~(data.to_numpy() >= 0), "variants", "a number that is not negative")
    price, unit_cost, fixed_cost, capacity, demand = data.to_numpy().T
    sales = np.minimum(demand, capacity)
    revenue, cost = price * sales, unit_cost * sales + fixed_cost
    profit = _difference(revenue, cost)
    tax = tax_rate * np.maximum(profit, 0)
    columns = {
        "Sales": sales,
        "Revenue": revenue,
        "Cost": cost,
        "Profit": profit,
        "Tax": tax,
        "Net profit": profit - tax,
        "Break-even": ratio(fixed_cost, np.maximum(_difference(price, unit_cost), 0)),
        "Spare capacity": capacity - sales,
        "Unmet demand": demand - sales,
        "Rank": rank_largest_first(profit - tax).astype(int),
    }
    return table("Variant", data.index, columns)


@worksheet_function("PLAN_VARIANCE")
def plan_variance(data: Table, plan_fixed: NonNegative = 0, actual_fixed: NonNegative = 0) -> PlanVariance:
    """Splits the variance between planned and actual profit into volume, mix, price, unit cost and fixed cost.

    Volume and mix are valued at planned margins, price and unit cost at actual quantities. Positive is favourable, and
    the effects add up to the variance. Volume and mix are only meaningful if all quantities are in one unit. Where a
    quantity is 0, its price and unit cost may be blank and are taken from the actual for the plan, or the reverse.

    Source: Colin Drury, "Management and Cost Accounting".

    Keywords: variance analysis, budget against actual.

    Args:
        data: A row per product: name, plan quantity, plan price, plan unit cost, then the same three as actual.
        plan_fixed: Planned fixed cost.
        actual_fixed: Actual fixed cost.

    Example:
        =PLAN_VARIANCE({"Cones",100,3,2,150,3,2.2; "Tubs",100,8,5,90,9,5}, 50, 60, "bridge")
        Step (columns read by position) | Amount | Level before | Level after
        Planned profit | 350 | 0 | 350
        Volume | 80 | 350 | 430
        Mix | -60 | 430 | 370
        Price | 90 | 370 | 460
        Unit cost | -30 | 460 | 430
        Fixed cost | -10 | 430 | 420
        Actual profit | 420 | 0 | 420
    """
    data = _in_order(data, _PLAN_COLUMNS, "data")
    values = data.to_numpy()
    excused = np.isnan(values) & (values[:, [0, 0, 0, 3, 3, 3]] == 0)
    refuse(data, ~(values >= 0) & ~excused, "data", "a number that is not negative")
    values = np.nan_to_num(np.where(excused, np.roll(values, 3, axis=1), values))
    planned, plan_price, plan_cost, sold, price, cost = values.T
    if not planned.any():
        raise InputError("data: every planned quantity is 0; volume and mix need a plan.")
    margin, at_planned_mix = plan_price - plan_cost, planned * (sold.sum() / planned.sum())
    columns = {
        _PLANNED: planned * margin,
        _ACTUAL: sold * (price - cost),
        "Volume": _difference(at_planned_mix, planned) * margin,
        "Mix": _difference(sold, at_planned_mix) * margin,
        "Price": sold * (price - plan_price),
        "Unit cost": sold * (plan_cost - cost),
        _FIXED: 0.0,
    }
    fixed = {_PLANNED: -plan_fixed, _ACTUAL: -actual_fixed, _FIXED: plan_fixed - actual_fixed}
    fixed_row = {heading: float(fixed.get(heading, 0)) for heading in columns}
    return PlanVariance(with_total(with_row(table("Product", data.index, columns), _FIXED, fixed_row)))


def _difference(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Exactly 0 where the two differ only by rounding noise."""
    return np.where(np.isclose(first, second, rtol=1e-14, atol=0), 0.0, first - second)


def _in_order(data: pd.DataFrame, wanted: tuple[str, ...], name: str) -> pd.DataFrame:
    """The wanted columns by heading if all are there, else by position."""
    headings = [word_key(heading) for heading in data.columns]
    if set(wanted) <= set(headings):
        return data.iloc[:, [headings.index(each) for each in wanted]]
    misplaced = any(heading in wanted and heading != each for heading, each in zip(headings, wanted, strict=False))
    if len(headings) != len(wanted) or misplaced:
        found = f"the columns {listed(data.columns)}" if misplaced else f"{counted(len(headings), 'column')} of numbers"
        needed = listed(each.replace("_", " ") for each in wanted)
        raise InputError(f"{name}: found {found}; {needed} are needed, under those headings or in that order.")
    note("columns read by position")
    return data
