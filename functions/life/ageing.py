"""How old populations are, by sex, under a fixed, a prospective or a given threshold of old age."""

import re
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, worksheet_function
from quantsheet.functions.core.arguments import Positive, Records
from quantsheet.functions.core.checks import refuse, require_complete
from quantsheet.functions.core.labels import label_key, label_text, listed, require_unique
from quantsheet.functions.core.results import grid, ratio
from quantsheet.functions.life.old_age import age_groups, age_with_years_left, people_above
from quantsheet.functions.life.records import as_columns, numbers_in

Method = Literal["age", "remaining", "given"]

_USUAL = {"age": 65.0, "remaining": 15.0}
_MEN = re.compile(r"\b(men|males?|mężczyźni)\b")
_MEASURES = (
    "Women's threshold",
    "Men's threshold",
    "Share of women",
    "Share of men",
    "Share of both sexes",
    "Women among the old",
    "Gap",
)


@dataclass(frozen=True)
class Population:
    """`counts` and `expectancy` have a row per age and the columns women and men."""

    label: Any
    ages: np.ndarray
    counts: np.ndarray
    expectancy: pd.DataFrame

    def prospective_ages(self, remaining: float) -> np.ndarray:
        name = label_text(self.label)
        refuse(self.expectancy, ~(self.expectancy.to_numpy() >= 0), name, "a life expectancy")
        return np.array([age_with_years_left(self.ages, own, remaining, name) for own in self.expectancy.to_numpy().T])

    def measures(self, thresholds: np.ndarray) -> list[float]:
        sexes = zip(self.counts.T, thresholds, strict=True)
        old = np.array([people_above(self.ages, counts, age, label_text(self.label)) for counts, age in sexes])
        women, men = ratio(old, self.counts.sum(axis=0))
        return [*thresholds, women, men, ratio(old.sum(), self.counts.sum()), ratio(old[0], old.sum()), women - men]


@worksheet_function("AGEING_MEASURES")
def ageing_measures(data: Records, method: Method = "age", old_age: Positive | Records | None = None) -> pd.DataFrame:
    """The share of the old among women, men and both sexes, and of women among the old, for each population.

    Thresholds and shares are interpolated as in OLD_AGE_THRESHOLD and SHARE_ABOVE_AGE. Gap is the women's share minus
    the men's. A threshold that cannot be found or applied gives an error in that population's row only.

    Source: "Płeć a zaawansowanie procesu starzenia się ludności państw europejskich".

    Args:
        data: Population (optional), age, women, men and, for remaining, the life expectancy of women and of men.
        method: Old age starts at one age for all, where a given life expectancy remains, or at ages given per sex.
        old_age: The age (65), the years remaining (15), or a table of population, women's age and men's age.

    Example:
        =AGEING_MEASURES({"Age","Women","Men"; 0,60,80; 60,20,16; 70,20,4})
        Population | Women's threshold | Men's threshold | Share of women | Share of men | Share of both sexes | ...
        all | 65 | 65 | 0.3 | 0.12 | 0.21 | 0.7143 | 0.18
    """
    populations = _populations(as_columns(data), method)
    settings = _settings(populations, method, old_age)
    rows: list[list[Any]] = []
    failures = []
    for population, setting in zip(populations, settings, strict=True):
        try:
            thresholds = population.prospective_ages(setting[0]) if method == "remaining" else setting
            rows.append(population.measures(thresholds))
        except InputError as failure:
            rows.append([failure.as_value()] * len(_MEASURES))
            failures.append(str(failure))
    if failures:
        note(failures[0].removesuffix("."))
    return grid("Population", [population.label for population in populations], _MEASURES, rows)


def _populations(data: pd.DataFrame, method: Method) -> list[Population]:
    width = data.shape[1]
    if not (5 if method == "remaining" else 3) <= width <= 6:
        expectancies = " and the life expectancy of each sex" if method == "remaining" else ""
        raise InputError(
            f"data: found {width} columns; population (optional), age, women, men{expectancies} are needed."
        )
    named = width % 2 == 0
    if named:
        require_complete(data.iloc[:, :1], "data")
    labels = data.iloc[:, 0] if named else pd.Series("all", index=data.index)
    ages, numbers = data.iloc[:, int(named)].to_numpy(), numbers_in(data.iloc[:, named + 1 :], "data")
    _require_women_first(numbers, "data")
    populations, counts, expectancy = [], numbers.iloc[:, :2], numbers.iloc[:, 2:]
    for rows in labels.groupby(labels.map(label_key), sort=False).indices.values():
        label, own = labels.iloc[rows[0]], counts.take(rows)
        bounds, of_age = age_groups(ages[rows].tolist(), own, f"data, {label_text(label)}" if named else "data")
        populations.append(Population(label, bounds, own.to_numpy()[of_age], expectancy.take(rows[of_age])))
    return populations


def _require_women_first(pairs: pd.DataFrame, name: str) -> None:
    """Columns are read by position, and most statistical offices put the men first."""
    for heading in pairs.columns[::2]:
        if _MEN.search(label_key(heading).replace("_", " ")):
            raise InputError(f"{name}: found {label_text(heading)} where the women belong; their column comes first.")


def _settings(populations: list[Population], method: Method, old_age: float | pd.DataFrame | None) -> np.ndarray:
    """`old_age` with a row per population and a column per sex."""
    if method != "given":
        if isinstance(old_age, pd.DataFrame):
            raise InputError(f'old_age: found a table; one number is needed with "{method}", or the method "given".')
        return np.full((len(populations), 2), old_age or _USUAL[method])
    given = as_columns(old_age) if isinstance(old_age, pd.DataFrame) else pd.DataFrame()
    unnamed = given.size == 2 and len(populations) == 1
    if not unnamed and given.shape[1] != 3:
        raise InputError("old_age: with given, a table of population, women's age and men's age is needed.")
    ages = numbers_in(given if unnamed else given.iloc[:, 1:], "old_age")
    _require_women_first(ages, "old_age")
    refuse(ages, ~(ages >= 0), "old_age", "an age")
    if unnamed or (len(given) == 1 and [population.label for population in populations] == ["all"]):
        return ages.to_numpy().reshape(1, 2)
    require_unique(given.iloc[:, 0], "old_age", "population")
    by_key = dict(zip(map(label_key, given.iloc[:, 0]), ages.to_numpy(), strict=True))
    if missing := [population.label for population in populations if label_key(population.label) not in by_key]:
        raise InputError(f"old_age: there is no row for {listed(missing)}; each population needs one.")
    return np.array([by_key[label_key(population.label)] for population in populations])
