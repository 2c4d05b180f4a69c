"""Elasticities from the published parameters of an Almost Ideal Demand System."""

import re
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, warn, worksheet_function
from quantsheet.functions.core.checks import refuse, require_size
from quantsheet.functions.core.kinds import ListOf, Number
from quantsheet.functions.core.labels import has_labels, label_key, label_text, listed, one_each, require_unique
from quantsheet.functions.core.ranges import TableOf
from quantsheet.functions.core.results import grid, table
from quantsheet.functions.economics.demand_model import DemandModel, Elasticities, Point

NamedValues = Annotated[pd.DataFrame, TableOf("variables", labels="always")]
Shares = Annotated[pd.Series, ListOf(Number(above=0, below=1), labelled=True)]
Prices = Annotated[pd.Series, ListOf(Number(above=0), labelled=True)]
Demographics = Annotated[pd.Series, ListOf(Number(), labelled=True)]

_DEMOGRAPHIC = re.compile(r"(?:alpha|beta)_\d+_(.+)", re.IGNORECASE)
_GAMMA = re.compile(r"gamma_(\d+)_(\d+)")
_SHARE_SLACK, _RESTRICTION_SLACK = 0.001, 0.01


@dataclass(frozen=True)
class DemandElasticities:
    goods: pd.Index
    values: dict[str, float]
    elasticities: Elasticities

    @view
    def expenditure(self) -> pd.DataFrame:
        """Each good's expenditure elasticity and class."""
        values = self.elasticities.expenditure
        return table("Good", self.goods, {"Elasticity": values, "Class": classes(values)})

    @view
    def marshall(self) -> pd.DataFrame:
        """Uncompensated price elasticities: quantities in rows, prices in columns."""
        return grid("Good", self.goods, self.goods, self.elasticities.marshall)

    @view
    def hicks(self) -> pd.DataFrame:
        """Compensated price elasticities: quantities in rows, prices in columns."""
        return hicks_table(self.goods, self.elasticities.hicks)

    @view
    def parameters(self) -> pd.DataFrame:
        """The parameters, with those that follow from the restrictions filled in."""
        return table("Parameter", list(self.values), {"Value": list(self.values.values())})


@worksheet_function("DEMAND_ELASTICITIES")
def demand_elasticities(
    parameters: NamedValues,
    shares: Shares,
    prices: Prices = (1,),
    demographics: Demographics | None = None,
) -> DemandElasticities:
    """The elasticities of an Almost Ideal Demand System with the translog index, at a chosen household.

    The last good's parameters follow from the restrictions if they are absent. The trend and the index's own terms
    play no part. Shares are used as they are given.

    Source: Angus Deaton and John Muellbauer, "An Almost Ideal Demand System".

    Args:
        parameters: Names and values, as DEMAND_FIT gives them: alpha_1, beta_1, gamma_1_2 (one triangle will do), and
            alpha_1_NAME and beta_1_NAME for a demographic.
        shares: The budget share of each good.
        prices: The price of each good, in the units of the estimation.
        demographics: A value for each demographic, in their order among the parameters.

    Example:
        =DEMAND_ELASTICITIES({"alpha_1",0.4; "beta_1",-0.1; "gamma_1_1",0.08}, {"Food",0.4; "Other",0.6})
        Good | Elasticity | Class
        Food | 0.75 | necessity
        Other | 1.1667 | luxury
    """
    require_size(len(shares), 2, "shares", "good")
    given = _by_name(parameters)
    found = (_DEMOGRAPHIC.fullmatch(label_text(name)) for name in parameters.index)
    names = list({label_key(match[1]): match[1] for match in found if match}.values())
    require_size(
        len(given), (len(shares) - 1) * (len(shares) + 4) // 2, f"parameters for {len(shares)} shares", "value"
    )
    model = DemandModel(len(shares), names, any(name.startswith("lambda_") for name in given))
    values = _completed(model, given)
    coefficients = np.zeros((model.goods, model.width))
    for name, good, column in model.parameters:
        if good is not None:
            coefficients[good, column] = values[name]
    gammas = coefficients[:, model.gammas]
    gammas += np.triu(gammas, 1).T
    if abs(shares.sum() - 1) > _SHARE_SLACK:
        note(f"shares sum to {shares.sum():.4g}")
    log_prices = np.log(one_each(prices, shares.index, "prices", "good").to_numpy())
    at = Point(shares.to_numpy(), log_prices, _household(demographics, names))
    return DemandElasticities(shares.index, values, model.elasticities(coefficients, at))


def classes(elasticities: np.ndarray) -> list[str]:
    return ["luxury" if each > 1 else "unit elastic" if each == 1 else "necessity" for each in elasticities]


def hicks_table(goods: pd.Index, hicks: np.ndarray) -> pd.DataFrame:
    if len(rising := goods[hicks.diagonal() > 0]):
        note(f"positive own-price elasticity: {listed(rising)}", "positive")
    return grid("Good", goods, goods, hicks)


def _by_name(parameters: pd.DataFrame) -> dict[str, float]:
    """The values under their names in lower case, each gamma in the upper triangle."""
    if not has_labels(parameters):
        raise InputError("parameters: two columns are needed, the names and the values.")
    require_unique(parameters.index, "parameters", "name")
    column = parameters.iloc[:, 0]
    refuse(column, [isinstance(cell, str) or pd.isna(cell) for cell in column], "parameters", "a number")
    given: dict[str, float] = {}
    for label, value in column.items():
        name = label_key(label)
        if pair := _GAMMA.fullmatch(name):
            name = "gamma_{}_{}".format(*sorted(map(int, pair.groups())))
        if abs(given.setdefault(name, float(value)) - value) > 1e-9:
            raise InputError(f"parameters: {label_text(label)} differs from its mirror image; gamma must be symmetric.")
    return given


def _completed(model: DemandModel, given: dict[str, float]) -> dict[str, float]:
    known = {label_key(parameter.name) for parameter in model.parameters}
    if strays := [name for name in given if name not in known and name != "alpha0"]:
        raise InputError(f"parameters: a system of {model.goods} goods, one per share, has no {listed(strays, 3)}.")
    if absent := [name for name, good, _ in model.free if good is not None and label_key(name) not in given]:
        raise InputError(f"parameters: there is no value for {listed(absent, 3)}.")
    implied = model.completed(np.array([given.get(label_key(parameter.name), 0.0) for parameter in model.free]))
    values = {}
    for (name, good, _), value in zip(model.parameters, implied, strict=True):
        if good is not None or label_key(name) in given:
            values[name] = given.get(label_key(name), value)
            if abs(values[name] - value) > _RESTRICTION_SLACK:
                warn("the parameters break the restrictions; is a share missing?")
    return values


def _household(demographics: pd.Series | None, names: list[str]) -> np.ndarray:
    count = 0 if demographics is None else len(demographics)
    if count != len(names):
        raise InputError(
            f"demographics: found {counted(count, 'value')}; the parameters have terms for {listed(names) or 'none'}."
        )
    return np.empty(0) if demographics is None else one_each(demographics, pd.Index(names), "demographics").to_numpy()
