"""Where old age begins, and how many people are past it."""

from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, UndefinedError, note, worksheet_function
from quantsheet.functions.core.arguments import Labels, NonNegative, Positive, Values
from quantsheet.functions.core.checks import refuse, used_rows
from quantsheet.functions.core.labels import is_total
from quantsheet.functions.life.life_table import sums_from
from quantsheet.functions.life.records import lower_bounds


def age_groups(labels: list[Any], counts: pd.DataFrame, name: str) -> tuple[np.ndarray, np.ndarray]:
    """The ages of one whole population, and which rows hold them: all but any that is their total."""
    people = counts.to_numpy()
    refuse(counts, ~(people >= 0), name, "a count of 0 or more")
    of_age = np.array([not is_total(label) for label in labels])
    if not of_age.all():
        # Counts published in thousands add up only to within their rounding.
        if not np.allclose(people[~of_age], people[of_age].sum(axis=0), rtol=2e-3):
            raise InputError(f"{name}: the row Total is not the sum of the ages; every age group is needed.")
        note("row Total left out")
    ages = lower_bounds(compress(labels, of_age), name)
    if not len(ages) or ages[0] != 0:
        raise InputError(f"{name}: the ages do not start at 0; the whole population is needed for a share.")
    return ages, of_age


def people_above(ages: np.ndarray, counts: np.ndarray, age: float, name: str) -> float:
    """The people older than an age, with those of its own group spread evenly over that group."""
    if age > ages[-1]:
        raise InputError(
            f"{name}: {age:g} lies within the open last group, from {ages[-1]:g}; finer groups are needed."
        )
    return float(np.interp(age, ages, sums_from(counts)))


def age_with_years_left(ages: np.ndarray, expectancy: np.ndarray, remaining: float, name: str) -> float:
    # The last crossing, since life expectancy can rise in infancy.
    enough = np.flatnonzero(expectancy >= remaining)
    if len(enough) and expectancy[enough[-1]] == remaining:
        return float(ages[enough[-1]])
    if not len(enough) or enough[-1] == len(ages) - 1:
        raise InputError(
            f"{name}: life expectancy runs from {expectancy[0]:.4g} to {expectancy[-1]:.4g}; "
            f"ages over which it falls through {remaining:g} are needed."
        )
    around = [enough[-1] + 1, enough[-1]]
    return float(np.interp(remaining, expectancy[around], ages[around]))


@worksheet_function("OLD_AGE_THRESHOLD", paired=("ages", "life_expectancy"))
def old_age_threshold(ages: Labels, life_expectancy: Values, remaining: Positive = 15) -> float:
    """The prospective old-age threshold of Sanderson and Scherbov: the age with a given remaining life expectancy.

    It is interpolated linearly between the last age at which at least that many remain and the next.

    Source: Warren Sanderson and Sergei Scherbov, "Rethinking age and aging".

    Args:
        life_expectancy: The remaining life expectancy at each age, such as the column ex of LIFE_TABLE.
        remaining: The years of life that remain at the threshold.

    Example:
        =OLD_AGE_THRESHOLD({60; 65; 70; 75}, {21; 17; 13; 10})
        67.5
    """
    # A life table has no expectancy at the ages that nobody reaches.
    reached = life_expectancy.bfill().notna()
    ages, life_expectancy = ages[reached], life_expectancy[reached]
    if not reached.any():
        raise InputError("life_expectancy is empty; a number per age is needed.")
    used = used_rows(ages=ages, life_expectancy=life_expectancy)
    refuse(life_expectancy, life_expectancy < 0, "life_expectancy", "a number of years, 0 or more,")
    expectancy = life_expectancy.to_numpy()[used]
    return age_with_years_left(lower_bounds(ages[used], "ages"), expectancy, remaining, "life_expectancy")


@worksheet_function("SHARE_ABOVE_AGE", paired=("ages", "counts"))
def share_above_age(ages: Labels, counts: Values, age: NonNegative) -> float:
    """The share of a population that is older than an age, which need not be whole.

    People are spread evenly within their age group. The ages must start at 0, and the last group is open.

    Source: "Płeć a zaawansowanie procesu starzenia się ludności państw europejskich".

    Args:
        counts: The number of people in each group.
        age: The threshold; at most the lower bound of the last group.

    Example:
        =SHARE_ABOVE_AGE({0; 60; 70}, {70; 20; 10}, 65)
        0.2
    """
    used = used_rows(ages=ages, counts=counts)
    if not used.any():
        raise InputError("counts is empty; a number per age group is needed.")
    bounds, of_age = age_groups(ages[used].tolist(), counts[used].to_frame(counts.name or "counts"), "ages and counts")
    heads = counts.to_numpy()[used][of_age]
    if not heads.any():
        raise UndefinedError("counts: every count is 0, so there is no share.")
    return people_above(bounds, heads, age, "age") / heads.sum()
