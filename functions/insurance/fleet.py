"""A fleet of cars, built up from yearly registrations."""

from dataclasses import dataclass
from itertools import accumulate
from typing import Annotated

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, view, worksheet_function
from quantsheet.functions.core.arguments import Positive, Rate, Share
from quantsheet.functions.core.checks import refuse, require_complete
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.labels import has_labels, label_text
from quantsheet.functions.core.ranges import TableOf
from quantsheet.functions.core.results import statistics, table
from quantsheet.functions.periods import in_years, oldest_first

Registrations = Annotated[pd.DataFrame, TableOf("variables", labels="always")]
Years = Annotated[int, Number(least=1, most=100, whole=True)]

_PROJECTION_HEADINGS = ["Registrations", "Fleet", "Status"]


@dataclass(frozen=True)
class FleetProjection:
    past: pd.Series
    horizon: int
    rate: float
    retirement: float

    @property
    def registrations(self) -> np.ndarray:
        return np.append(self.past, self.past.iloc[-1] * (1 + self.rate) ** np.arange(1, self.horizon + 1))

    @property
    def fleet(self) -> np.ndarray:
        return fleet_sizes(self.registrations, self.retirement)

    @view
    def summary(self) -> pd.DataFrame:
        """Per year: the registrations, the fleet, and whether they are actual or projected."""
        status = ["actual"] * len(self.past) + ["projected"] * self.horizon
        columns = dict(zip(_PROJECTION_HEADINGS, (self.registrations, self.fleet, status), strict=True))
        return table("Year", self.past.index[0] + np.arange(len(status)), columns)

    @view
    def growth(self) -> pd.DataFrame:
        """The yearly growth of registrations that was used, and the final fleet."""
        return statistics({"Growth": self.rate, "Final fleet": self.fleet[-1]})


@worksheet_function("FLEET_PROJECTION", in_time=("registrations",))
def fleet_projection(
    registrations: Registrations,
    horizon: Years,
    growth: Rate | None = None,
    target_fleet: Positive | None = None,
    retirement: Share = 0,
) -> FleetProjection:
    """A fleet some years on, if registrations grow at a steady rate; or the rate that reaches a target.

    The fleet is empty before the first year. Without growth or a target, the rate is the compound growth since the
    first year with registrations. A few years of data make a scenario, not a forecast.

    Source: "Identyfikacja pola ubezpieczeniowego i ocena ryzyka eksploatacji samochodowych pojazdów elektrycznych w
    ubezpieczeniu autocasco".

    Args:
        horizon: Years to project, at most 100; not a calendar year.
        growth: Yearly growth of registrations.
        target_fleet: The fleet to reach in the last year; give this or growth, not both.

    Example:
        =FLEET_PROJECTION({2022,100; 2023,200}, 2, , , 0.1)
        Year | Registrations | Fleet | Status
        2022 | 100 | 100 | actual
        2023 | 200 | 290 | actual
        2024 | 400 | 661 | projected
        2025 | 800 | 1394.9 | projected
    """
    past = yearly_registrations(registrations)
    if growth is not None and target_fleet is not None:
        raise InputError("growth and target_fleet are both given; each determines the other, so leave one out.")
    if growth is None:
        growth = _past_growth(past) if target_fleet is None else _needed_growth(past, horizon, target_fleet, retirement)
    return FleetProjection(past, horizon, growth, retirement)


def yearly_registrations(given: pd.DataFrame) -> pd.Series:
    given = given.set_axis(in_years(given.index))
    if not has_labels(given) or not pd.api.types.is_integer_dtype(given.index):
        raise InputError("registrations: the first column must hold years, and the second the numbers registered.")
    if given.shape[1] > 1 and list(given.columns) != _PROJECTION_HEADINGS[: given.shape[1]]:
        raise InputError(f"registrations: found {counted(given.shape[1], 'column')} beside the years; one is needed.")
    numbers = oldest_first(given.iloc[:, 0], "registrations")
    require_complete(numbers, "registrations")
    refuse(numbers, [isinstance(cell, str | bool) for cell in numbers], "registrations", "a number")
    refuse(numbers, numbers < 0, "registrations", "a number of at least 0")
    for place in np.flatnonzero(np.diff(numbers.index) != 1):
        before, after = map(label_text, numbers.index[place : place + 2])
        raise InputError(f"registrations: {after} follows {before}; consecutive years are needed.")
    return numbers.astype(float)


def fleet_sizes(registrations: np.ndarray, retirement: float) -> np.ndarray:
    return np.array(list(accumulate(registrations, lambda fleet, new: fleet * (1 - retirement) + new)))


def _past_growth(past: pd.Series) -> float:
    since = np.trim_zeros(past.to_numpy(), "f")
    if len(since) < 2:
        raise InputError("registrations: past growth needs registrations before the last year; give growth instead.")
    return float((since[-1] / since[0]) ** (1 / (len(since) - 1)) - 1)


def _needed_growth(past: pd.Series, horizon: int, target: float, retirement: float) -> float:
    from scipy.optimize import brentq

    latest, survivors = past.iloc[-1], FleetProjection(past, horizon, -1.0, retirement).fleet[-1]
    if not latest:
        raise InputError("registrations: the last year has none, so no growth reaches target_fleet.")
    if survivors > target:
        raise InputError(f"target_fleet: the fleet would be {survivors:,.0f} even with no more registrations.")

    def excess(factor: float) -> float:
        return FleetProjection(past, horizon, factor - 1, retirement).fleet[-1] / target - 1

    # At this factor the last year's registrations alone would be twice the target.
    return brentq(excess, 0, max((2 * target / latest) ** (1 / horizon), 1), xtol=1e-14, maxiter=1000) - 1
