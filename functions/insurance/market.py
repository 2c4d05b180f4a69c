"""What a fleet is worth, and so what there is to insure."""

from typing import Annotated

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, warn, worksheet_function
from quantsheet.functions.core.arguments import KeyedValues, NonNegative, Share, Weights
from quantsheet.functions.core.checks import refuse, require_complete
from quantsheet.functions.core.kinds import ListOf, Number
from quantsheet.functions.core.labels import has_labels, listed, one_each
from quantsheet.functions.core.results import ratio, table
from quantsheet.functions.insurance.fleet import Registrations, fleet_sizes, yearly_registrations

Depreciation = Annotated[pd.Series, ListOf(Number(least=0, most=1), labelled=True)]


@worksheet_function("RESIDUAL_VALUE")
def residual_value(
    price: NonNegative, ages: list[NonNegative], depreciation: Depreciation, weights: Weights | None = None
) -> pd.DataFrame:
    """A car's value by age, where each part, such as body and battery, loses value at its own rate.

    Source: "Identyfikacja pola ubezpieczeniowego i ocena ryzyka eksploatacji samochodowych pojazdów elektrycznych w
    ubezpieczeniu autocasco".

    Args:
        price: The price when new.
        ages: Ages in years, as a list; 0 is the year of registration.
        depreciation: Per part, the share of its remaining value that it loses each year.
        weights: Each part's share of the price; only proportions matter. Equal if omitted.

    Example:
        =RESIDUAL_VALUE(1000, {0; 2}, {0.2, 0.1}, {3, 1})
        Age | Value
        0 | 1000
        2 | 682.5
    """
    shares = None if weights is None else one_each(weights, depreciation.index, "weights", "part").to_numpy()
    if shares is not None and not shares.any():
        raise InputError("weights: all are 0; at least one must be positive.")
    remaining = (1 - depreciation.to_numpy()) ** np.array(ages)[:, None]
    return table("Age", ages, {"Value": price * np.average(remaining, axis=1, weights=shares)})


@worksheet_function("INSURANCE_MARKET", in_time=("registrations",))
def insurance_market(
    registrations: Registrations,
    residual_values: KeyedValues,
    retirement: Share = 0,
    take_up: Share = 1,
    premium_rate: NonNegative | None = None,
) -> pd.DataFrame:
    """The policies, sum insured and premium that a fleet offers each year, with every car at its value for its age.

    With a result of FLEET_PROJECTION, give the same retirement here: only its registrations are used.

    Source: "Identyfikacja pola ubezpieczeniowego i ocena ryzyka eksploatacji samochodowych pojazdów elektrycznych w
    ubezpieczeniu autocasco".

    Args:
        residual_values: A car's value at ages 0, 1, 2 and so on, or a result of RESIDUAL_VALUE; the last is carried on.
        take_up: The share of cars that are insured.
        premium_rate: The premium as a share of the sum insured.

    Example:
        =INSURANCE_MARKET({2022,100; 2023,200}, {50; 40}, 0.1, 0.5, 0.02)
        Year | Fleet | Policies | Sum insured | Mean sum insured | Premium
        2022 | 100 | 50 | 2500 | 50 | 50
        2023 | 290 | 145 | 6800 | 46.8966 | 136
    """
    new = yearly_registrations(registrations)
    if has_labels(residual_values) and list(residual_values.index) != list(range(len(residual_values))):
        raise InputError(f"residual_values: found ages {listed(residual_values.index)}; 0, 1, 2 and so on are needed.")
    require_complete(residual_values, "residual_values")
    refuse(residual_values, residual_values < 0, "residual_values", "a value of at least 0")
    ages = np.arange(len(new))
    values = residual_values.to_numpy()[np.minimum(ages, len(residual_values) - 1)]
    fleet = fleet_sizes(new.to_numpy(), retirement)
    if "Fleet" in registrations.columns[1:] and not np.allclose(registrations["Fleet"].sort_index(), fleet):
        warn("the projection used a different retirement rate")
    insured = take_up * np.convolve(new, values * (1 - retirement) ** ages)[: len(new)]
    columns = {
        "Fleet": fleet,
        "Policies": take_up * fleet,
        "Sum insured": insured,
        "Mean sum insured": ratio(insured, take_up * fleet),
    }
    return table("Year", new.index, columns if premium_rate is None else columns | {"Premium": premium_rate * insured})
