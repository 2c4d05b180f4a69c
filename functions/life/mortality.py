"""The chance of being alive at any age, whole or not, according to a life table."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.life.life_table import death_probabilities
from quantsheet.functions.life.records import by_age, filled_part

_LONGEST_LIFE = 130.0
_COMPLETE_FROM = 95  # a table that stops earlier, with survivors left, is an extract
_FULL_TABLE_COLUMNS = 8


@dataclass(frozen=True)
class Mortality:
    """Survivors, linear between the ages. Past the last they decay with mean `open_expectancy`, if there is one."""

    name: str
    ages: np.ndarray
    survivors: np.ndarray
    open_expectancy: float | None = None

    @classmethod
    def of_table(cls, data: pd.DataFrame, name: str) -> "Mortality":
        """From age and qx, or from a LIFE_TABLE result."""
        data = by_age(data, name)
        if data.shape[1] == 1:
            return cls.of_probabilities(filled_part(data.iloc[:, 0], name), name)
        if data.shape[1] != _FULL_TABLE_COLUMNS:
            raise InputError(
                f"{name}: found {data.shape[1] + 1} columns; two (age and qx) or the nine of LIFE_TABLE are needed."
            )
        closed, last = cls.of_probabilities(data.iloc[:, 1], name), data.iloc[-1:, -1]
        if data.iloc[-1, 1] < 1 or last.isna().all() or np.isclose(last.iloc[0], 0.5):
            return closed
        refuse(last, last <= 0, name, "a life expectancy above 0")
        return cls(name, closed.ages[:-1], closed.survivors[:-1], float(last.iloc[0]))

    @classmethod
    def of_probabilities(cls, column: pd.Series, name: str) -> "Mortality":
        ages = column.index.to_numpy()
        survivors = np.cumprod(np.append(1.0, 1 - death_probabilities(column, name)))
        if ages[-1] >= _COMPLETE_FROM:
            survivors[-1] = 0.0
        return cls(name, np.append(ages, ages[-1] + 1), survivors)

    @property
    def end(self) -> float:
        """The age past which nobody is alive, or past which an extract says nothing."""
        return float(self.ages[-1] if self.open_expectancy is None else max(self.ages[-1], _LONGEST_LIFE))

    def require_covers(self, age: float, name: str) -> None:
        if not self.ages[0] <= age < self.end:
            raise InputError(
                f"{name}: found age {age:g}; {self.name} runs from {self.ages[0]:g} to below {self.end:g}."
            )
        if not self._alive(np.array(age)):
            raise InputError(f"{name}: nobody in {self.name} lives to {age:g}; a lower age is needed.")

    def survival(self, age: float, later: np.ndarray) -> np.ndarray:
        """The chance that someone of an age is alive at each of some later ages."""
        is_extract = self.open_expectancy is None and self.survivors[-1] > 0
        if is_extract and (later >= self.end - 1e-9).any():
            raise InputError(
                f"{self.name} stops at age {self.end - 1:g} with people still alive, and payments go on after that "
                "year; extend the table, or set its last qx to 1."
            )
        return self._alive(later) / self._alive(np.array(age))

    def _alive(self, ages: np.ndarray) -> np.ndarray:
        alive = np.interp(ages, self.ages, self.survivors)
        if self.open_expectancy is None:
            return alive
        return alive * np.exp(-np.maximum(ages - self.ages[-1], 0) / self.open_expectancy) * (ages <= self.end)
