"""The life table, from probabilities of death, survivors or death rates."""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, worksheet_function
from quantsheet.functions.core.arguments import Positive
from quantsheet.functions.core.checks import refuse, require_complete
from quantsheet.functions.core.labels import label_key, label_text
from quantsheet.functions.core.results import blank_gaps, ratio, table
from quantsheet.functions.life.records import ByAge, by_age, filled_part

Kind = Literal["qx", "lx", "mx"]

# Mean years lived in the group by those who die in it, by age and width, where deaths crowd towards its start.
_EARLY_DEATHS = {(0, 1): 0.1, (1, 4): 1.5}
_OLD_AGE = 80  # below it, a death rate above 1 can only be one per 1,000


@dataclass(frozen=True)
class Cohort:
    """A cohort followed through rows: who enters each, the share that leaves, and the time lived there per entrant."""

    radix: float
    probabilities: np.ndarray
    stays: np.ndarray

    @classmethod
    def evenly(cls, radix: float, probabilities: np.ndarray, widths: np.ndarray | float = 1.0) -> "Cohort":
        """With the exits spread evenly over each row."""
        return cls(radix, probabilities, widths * (1 - probabilities / 2))

    @property
    def survivors(self) -> np.ndarray:
        return self.radix * np.cumprod(np.append(1.0, 1 - self.probabilities[:-1]))

    @property
    def exits(self) -> np.ndarray:
        return self.survivors * self.probabilities

    @property
    def time_lived(self) -> np.ndarray:
        return self.survivors * self.stays

    @property
    def time_left(self) -> np.ndarray:
        return sums_from(self.time_lived)

    @property
    def expectancy(self) -> np.ndarray:
        return ratio(self.time_left, self.survivors)


def sums_from(values: np.ndarray) -> np.ndarray:
    """Per row, the sum of that row and all later ones."""
    return np.cumsum(values[::-1], axis=0)[::-1]


def death_probabilities(column: pd.Series, name: str) -> np.ndarray:
    _require_kind(column, "qx", name)
    require_complete(column, name)
    refuse(column, (column < 0) | (column > 1), name, "a probability from 0 to 1 (divide per mille by 1,000)")
    return column.to_numpy()


@worksheet_function("LIFE_TABLE")
def life_table(data: ByAge, kind: Kind = "qx", radix: Positive = 100_000) -> pd.DataFrame:
    """The full life table, with life expectancy at every age, from one of its columns.

    A row is an age or an age group and extends to the next row's age; deaths are uniformly distributed over it. With qx
    and lx the last age closes the table: all who reach it die within a year. The top-left cell says how many those are,
    since an early close shortens every expectancy. With mx the last group is open and has expectancy 1/mx; infants who
    die live 0.1 years, children who die at 1-4 live 1.5; and where width times mx exceeds 1 the rate is taken as
    constant.

    Source: Samuel Preston, Patrick Heuveline and Michel Guillot, "Demography: Measuring and Modeling Population
    Processes".

    Keywords: mortality table, life expectancy, tablice trwania życia.

    Args:
        data: Two columns: the age, or a group such as 5-9 or 85+, and the value that kind names.
        kind: qx, the probability of dying within the row; lx, the survivors; or mx, the central death rate, in deaths
            per person-year.

    Example:
        =LIFE_TABLE({0,0.2; 1,0.5; 2,1}, "qx", 100)
        Age (closed at 2 with 40% alive) | Width | qx | px | lx | dx | Lx | Tx | ex
        0 | 1 | 0.2 | 0.8 | 100 | 20 | 90 | 170 | 1.7
        1 | 1 | 0.5 | 0.5 | 80 | 40 | 60 | 80 | 1
        2 | 1 | 1 | 0 | 40 | 40 | 20 | 20 | 0.5
    """
    data = by_age(data, "data")
    if data.shape[1] != 1:
        raise InputError(f"data: found {data.shape[1] + 1} columns; two are needed, the age and {kind}.")
    # Beside longer columns, one may end early. A missing last rate would make a closed group the open one.
    column = data.iloc[:, 0] if kind == "mx" else filled_part(data.iloc[:, 0], "data")
    ages = column.index.to_numpy()
    widths = np.append(np.diff(ages), np.nan if kind == "mx" else 1.0)
    if kind == "mx":
        cohort = _from_rates(column, widths, radix)
    else:
        probabilities = death_probabilities(column, "data") if kind == "qx" else _from_survivors(column)
        cohort = Cohort.evenly(radix, np.append(probabilities[:-1], 1.0), widths)
    ending = "open from" if kind == "mx" else "closed at"
    note(f"{ending} {ages[-1]:g} with {100 * cohort.survivors[-1] / radix:.3g}% alive")
    columns = {
        "Width": widths,
        "qx": cohort.probabilities,
        "px": 1 - cohort.probabilities,
        "lx": cohort.survivors,
        "dx": cohort.exits,
        "Lx": cohort.time_lived,
        "Tx": cohort.time_left,
        "ex": cohort.expectancy,
    }
    return blank_gaps(table("Age", column.index, columns))


def _require_kind(column: pd.Series, kind: Kind, name: str) -> None:
    """Death rates pass for probabilities in every other check, so a heading that names another kind is believed."""
    named = re.findall(r"\b[qlm]x\b", label_key(column.name))
    if named and kind not in named:
        raise InputError(
            f"{name}: found a column headed {label_text(column.name)} where {kind} is needed; "
            f'LIFE_TABLE reads it with the kind "{named[0]}".'
        )


def _from_survivors(column: pd.Series) -> np.ndarray:
    _require_kind(column, "lx", "data")
    refuse(column, ~(column >= 0), "data", "a number of survivors, 0 or more,")
    refuse(column.iloc[:1], column.iloc[:1] == 0, "data", "a cohort above 0")
    refuse(column, column.diff() > 0, "data", "a number no larger than that at the age before")
    survivors = column.to_numpy()
    return np.nan_to_num(ratio(-np.diff(survivors, append=0.0), survivors), nan=1.0)


def _from_rates(column: pd.Series, widths: np.ndarray, radix: float) -> Cohort:
    _require_kind(column, "mx", "data")
    ages, rates = column.index.to_numpy(), column.to_numpy()
    refuse(column, ~(rates >= 0), "data", "a death rate of 0 or more")
    refuse(column, (rates > 1) & (ages < _OLD_AGE), "data", "a rate per person (divide one per 1,000 by 1,000)")
    refuse(column.iloc[-1:], rates[-1:] == 0, "data", "a death rate above 0 in the open last group")
    lived = np.array([_EARLY_DEATHS.get((age, width), width / 2) for age, width in zip(ages, widths, strict=True)])
    force = widths * rates
    probabilities = np.where(force > 1, -np.expm1(-force), force / (1 + (widths - lived) * rates))
    probabilities[-1] = 1.0
    # A rate is deaths over time lived under each of the rules, so one quotient gives the time for all.
    return Cohort(radix, probabilities, np.where(rates > 0, ratio(probabilities, rates), widths))
