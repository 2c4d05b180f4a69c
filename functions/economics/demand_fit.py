"""The Almost Ideal Demand System, estimated."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, QuantsheetError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import Labels, Table, Values
from quantsheet.functions.core.checks import complete_rows, refuse, require_size
from quantsheet.functions.core.labels import label_text, match_columns
from quantsheet.functions.core.limits import at_most
from quantsheet.functions.core.parts import each_part, failed_part
from quantsheet.functions.core.results import grid, table
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.economics.demand_elasticities import classes, hicks_table
from quantsheet.functions.economics.demand_estimation import Households, System, estimate
from quantsheet.functions.economics.demand_model import DemandModel, Elasticities, Point
from quantsheet.functions.estimation.estimates import Estimates
from quantsheet.functions.estimation.significance import chi_square_critical, chi_square_p, normal_critical
from quantsheet.functions.periods import Timeline
from quantsheet.functions.reading.grouping import rows_by_label

_MOST_GOODS = at_most(20, "goods", "Demand systems")
_MOST_DEMOGRAPHICS = at_most(20, "demographic variables", "Demand systems")


@workload("DEMAND_FIT", rows="spending, rows", groups="by, groups")
def _work(rows: int, groups: int, goods: int, demographics: int) -> Work:
    """Each step weighs every pair of parameters in every row, and the parameters grow with the square of the goods."""
    parameters = (goods - 1) * (goods / 2 + demographics + 3)
    slopes = rows * goods * parameters
    return Work(groups * 0.05 + slopes * (1e-6 + 8e-9 * parameters), 20 * slopes / groups)


@dataclass(frozen=True)
class Demand:
    """One fitted system, and its tables."""

    system: System
    goods: pd.Index

    @cached_property
    def elasticities(self) -> Elasticities:
        return self._elasticities_at(self.system.free)

    @cached_property
    def std_errors(self) -> Elasticities:
        """By the delta method. Elasticities are quadratic in the parameters, so central differences are exact."""
        free, covariance = self.system.free, self.system.covariance
        units = np.sqrt(covariance.diagonal())
        ends = [[self._elasticities_at(free + sign * shift) for sign in (1, -1)] for shift in np.diag(units)]
        slopes = (np.array([(above[part] - below[part]) / 2 for above, below in ends]) for part in range(3))
        correlation = covariance / np.outer(units, units)
        return Elasticities(*(np.sqrt((each * np.tensordot(correlation, each, axes=1)).sum(axis=0)) for each in slopes))

    def summary(self) -> pd.DataFrame:
        model, free = self.system.model, self.system.free
        recovery = np.array([model.completed(unit) - model.completed(0 * unit) for unit in np.eye(len(free))]).T
        names = [parameter.name for parameter in model.parameters]
        estimates = Estimates(names, model.completed(free), recovery @ self.system.covariance @ recovery.T)
        recovered = ["yes" if model.is_recovered(parameter) else "no" for parameter in model.parameters]
        return estimates.table().rename_axis("Parameter").assign(Recovered=recovered)

    def tests(self) -> pd.DataFrame:
        system, hypotheses, rows = self.system, [], []
        estimates = Estimates(system.model.free, system.free, system.covariance)
        for hypothesis, model, data in self._restrictions():
            kept = {parameter.name for parameter in model.free}
            places = [place for place, parameter in enumerate(system.model.free) if parameter.name not in kept]
            likelihood_ratio = max(estimate(model, data, system.alpha0).deviance - system.deviance, 0.0)
            for test, statistic in (("Wald", estimates.wald(places).chi_square), ("LR", likelihood_ratio)):
                df = len(places)
                hypotheses.append(hypothesis)
                rows.append([test, statistic, df, float(chi_square_critical(0.05, df)), chi_square_p(statistic, df)])
        if not rows:
            raise InputError("show: the tests are of demographics and periods, and neither is given.")
        return grid("Hypothesis", hypotheses, ["Test", "Statistic", "df", "Critical value", "p-value"], rows)

    def expenditure(self) -> pd.DataFrame:
        values, errors = self.elasticities.expenditure, self.std_errors.expenditure
        margin = normal_critical(0.05) * errors
        columns = {"Elasticity": values, "Standard error": errors, "Lower": values - margin, "Upper": values + margin}
        return table("Good", self.goods, columns | {"Class": classes(values)})

    def fit(self) -> pd.DataFrame:
        shares = self.system.data.shares
        columns = {
            "Mean share": shares.mean(axis=0),
            "Share of zeros": (shares == 0).mean(axis=0),
            "R²": 1 - (self.system.residuals**2).mean(axis=0) / shares.var(axis=0),
        }
        return table("Good", self.goods, columns)

    def square(self, values: np.ndarray) -> pd.DataFrame:
        return grid("Good", self.goods, self.goods, values)

    def _elasticities_at(self, free: np.ndarray) -> Elasticities:
        model = self.system.model
        return model.elasticities(model.coefficients(free), self._mean)

    @cached_property
    def _mean(self) -> Point:
        return self.system.data.mean

    def _restrictions(self) -> list[tuple[str, DemandModel, Households]]:
        model, data, restrictions = self.system.model, self.system.data, []
        nothing = data.trend[:, :0]
        if model.demographics:
            restrictions.append(
                ("No demographics", replace(model, demographics=()), data._replace(demographics=nothing))
            )
        if model.trend:
            restrictions.append(("No trend", replace(model, trend=False), data._replace(trend=nothing)))
        return restrictions


@dataclass(frozen=True)
class DemandFit:
    fits: dict[Any, Demand | QuantsheetError]
    by: str | None  # the heading of the labels

    @view
    def summary(self) -> pd.DataFrame:
        """Each parameter with its standard error, z and p, and whether it follows from the restrictions."""
        return self._stacked(Demand.summary)

    @view
    def tests(self) -> pd.DataFrame:
        """Wald and likelihood-ratio tests of all demographic terms and of the trend, with 5% critical values."""
        return self._stacked(Demand.tests)

    @view
    def expenditure(self) -> pd.DataFrame:
        """Expenditure elasticities with 95% limits."""
        return self._stacked(Demand.expenditure)

    @view
    def marshall(self) -> pd.DataFrame:
        """Uncompensated price elasticities: quantities in rows, prices in columns."""
        return self._stacked(lambda fit: fit.square(fit.elasticities.marshall))

    @view
    def hicks(self) -> pd.DataFrame:
        """Compensated price elasticities: quantities in rows, prices in columns."""
        return self._stacked(lambda fit: hicks_table(fit.goods, fit.elasticities.hicks))

    @view
    def marshall_std_errors(self) -> pd.DataFrame:
        """The standard errors of the uncompensated elasticities."""
        return self._stacked(lambda fit: fit.square(fit.std_errors.marshall))

    @view
    def hicks_std_errors(self) -> pd.DataFrame:
        """The standard errors of the compensated elasticities."""
        return self._stacked(lambda fit: fit.square(fit.std_errors.hicks))

    @view
    def fit(self) -> pd.DataFrame:
        """Per good: its mean share, how often it is not bought, and its equation's R²."""
        return self._stacked(Demand.fit)

    def _stacked(self, table_of: Callable[[Demand], pd.DataFrame]) -> pd.DataFrame:
        parts = each_part(self.fits, table_of)
        like = next(part for part in parts.values() if isinstance(part, pd.DataFrame))
        if self.by is None:
            return like
        for label, part in parts.items():
            if isinstance(part, QuantsheetError):
                parts[label] = pd.DataFrame(np.full(like.shape, failed_part(label, part)), like.index, like.columns)
        return pd.concat(parts, names=[self.by])


@worksheet_function("DEMAND_FIT", paired=("spending", "prices", "demographics", "periods", "by"), costly=True)
def demand_fit(
    spending: Table,
    prices: Table,
    demographics: Table | None = None,
    periods: Values | None = None,
    method: Literal["translog", "stone"] = "translog",
    by: Labels | None = None,
    alpha0: float = 0,
) -> DemandFit:
    """The Almost Ideal Demand System, with its expenditure and price elasticities.

    It is estimated by iterated seemingly unrelated regression (SUR), which is maximum likelihood, under adding up,
    homogeneity and symmetry. Goods are numbered by column in the parameters' names. Elasticities are at the means of
    the shares, log prices and demographics, and their standard errors hold that point fixed. Zeros are taken as they
    are, not as censored.

    Source: Angus Deaton and John Muellbauer, "An Almost Ideal Demand System".

    Keywords: AIDS, price elasticity, income elasticity, Engel curve.

    Args:
        spending: Amounts spent: a row per household or period, and a column per good.
        prices: The prices or price indices for the same rows and goods.
        demographics: Numbers such as household size; each shifts the intercepts, the slopes and the price index.
        periods: A number per row for a linear trend, which counts from the smallest; 202401 is read as a month.
        method: The price index: translog, or stone from each row's own shares, which makes the model linear.
        alpha0: The constant of the translog index, which is held fixed.

    Example:
        =DEMAND_FIT({"Food","Other"; 6,4; 11,9; 20,20; 36,44; 7,3; 19,21}, {1,1; 1,1; 1,1; 1,1; 2,1; 1,2}, "show=fit")
        Good | Mean share | Share of zeros | ...
        Food | 0.5458 | 0 | ...
        Other | 0.4542 | 0 | ...
    """
    require_size(spending.shape[1], 2, "spending", "good")
    extras = spending.iloc[:, :0] if demographics is None else demographics
    for name, columns, most in (("spending", spending, _MOST_GOODS), ("demographics", extras, _MOST_DEMOGRAPHICS)):
        if columns.shape[1] > most:
            raise InputError(f"{name}: found {columns.shape[1]} columns; at most {most} are allowed.")
    prices = match_columns(prices, spending.columns, "prices")
    refuse(spending, spending < 0, "spending", "an amount of at least 0")
    refuse(prices, prices <= 0, "prices", "a positive price")
    totals = spending.to_numpy().sum(axis=1)
    used = complete_rows(spending, prices, demographics, periods, by)
    if idle := int((used & (totals == 0)).sum()):
        note(f"{counted(idle, 'row')} without spending left out")
    used &= totals > 0
    require_size(int(used.sum()), 1, "spending", "usable row")
    trend = spending.iloc[:, :0] if periods is None else _elapsed(periods).to_frame()
    amounts, log_prices = spending.to_numpy()[used], np.log(prices.to_numpy()[used])
    data = Households(
        amounts / totals[used, None], np.log(totals[used]), log_prices, extras.to_numpy()[used], trend.to_numpy()[used]
    )
    model = DemandModel(
        spending.shape[1], tuple(map(label_text, extras.columns)), periods is not None, method == "translog"
    )

    def fitted(rows: np.ndarray | slice) -> Demand:
        return Demand(estimate(model, data.only(rows), alpha0), spending.columns)

    groups = {} if by is None else rows_by_label(by[used], "by")
    _work.require(rows=len(amounts), groups=len(groups) or 1, goods=spending.shape[1], demographics=extras.shape[1])
    if by is None:
        return DemandFit({None: fitted(slice(None))}, None)
    return DemandFit(each_part(groups, fitted), by.name or "Group")


def _elapsed(periods: pd.Series) -> pd.Series:
    """Steps since the first period. Months written as 202312 and 202401 are one step apart, not 89."""
    codes = periods.dropna().unique()
    timeline = Timeline.of(pd.Index(codes.astype(int)))
    if timeline.code == "M" and timeline.periods is not None and not (codes % 1).any():
        periods = periods.map(dict(zip(codes, timeline.periods.asi8, strict=True)))
    return periods - periods.min()
