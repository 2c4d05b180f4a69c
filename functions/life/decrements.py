"""Multiple-decrement tables: a cohort that shrinks by several causes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, view, worksheet_function
from quantsheet.functions.core.arguments import Label, Positive, Records
from quantsheet.functions.core.labels import label_text, listed
from quantsheet.functions.core.results import blank_where, ratio, table
from quantsheet.functions.life.exits import read_exits
from quantsheet.functions.life.life_table import Cohort, sums_from


@dataclass(frozen=True)
class DecrementTable:
    """`exits` has a row per period and a column per cause; `chosen` is the place of the cause asked for."""

    periods: pd.Index
    names: list[str]
    exits: np.ndarray
    chosen: int | None
    radix: float

    @view
    def summary(self) -> pd.DataFrame:
        """All causes together: survivors l, probability q, exits d, time lived L, time left T and expectancy e."""
        cohort = self._cohort
        columns = {"l": cohort.survivors, "q": cohort.probabilities, "d": cohort.exits}
        return table("Period", self.periods, columns | _lifetimes(cohort))

    @view
    def causes(self) -> pd.DataFrame:
        """Per cause: those yet to leave by it, its exits, its crude and eventual probability, and its incidence."""
        size = self._at_risk[0]
        columns: dict[str, np.ndarray] = {}
        for place in self._shown:
            exits, name = self.exits[:, place], self.names[place]
            columns |= {
                f"l {name}": self.radix * sums_from(exits) / size,
                f"d {name}": self.radix * exits / size,
                f"q {name}": exits / self._at_risk,
                f"psi {name}": sums_from(exits) / self._at_risk,
                f"Incidence {name}": np.cumsum(exits) / size,
            }
        return table("Period", self.periods, columns)

    @view
    def eliminated(self) -> pd.DataFrame:
        """The table without the cause, and the gain in expectancy for all and for those who would have left by it."""
        if self.chosen is None:
            raise InputError(f"cause: the one to eliminate is needed; the causes are {listed(self.names)}.")
        others = [place for place in range(len(self.names)) if place != self.chosen]
        other_exits = self.exits[:, others].sum(axis=1)
        net = self._acting_alone(other_exits)
        cohort = Cohort.evenly(self.radix, np.append(net[:-1], 1.0))
        partial = {f"q {self.names[place]}": net * _share(self.exits[:, place], other_exits) for place in others}
        eventual = sums_from(self.exits[:, self.chosen]) / self._at_risk
        gain = cohort.expectancy - self._cohort.expectancy
        gains = {"Gain": gain, "Gain of those affected": blank_where(eventual == 0, ratio(gain, eventual))}
        columns = {"l": cohort.survivors, "q": cohort.probabilities}
        return table("Period", self.periods, columns | partial | _lifetimes(cohort) | gains)

    @view
    def single(self) -> pd.DataFrame:
        """The associated single-decrement rates: the probability of leaving by each cause if it were the only one."""
        columns = {f"q {self.names[place]}": self._acting_alone(self.exits[:, place]) for place in self._shown}
        return table("Period", self.periods, columns)

    @property
    def _shown(self) -> range | list[int]:
        return range(len(self.names)) if self.chosen is None else [self.chosen]

    @property
    def _at_risk(self) -> np.ndarray:
        return sums_from(self.exits.sum(axis=1))

    @property
    def _cohort(self) -> Cohort:
        return Cohort.evenly(self.radix, self.exits.sum(axis=1) / self._at_risk)

    def _acting_alone(self, exits: np.ndarray) -> np.ndarray:
        return 1 - (1 - self._cohort.probabilities) ** _share(exits, self.exits.sum(axis=1))


@worksheet_function("DECREMENT_TABLE")
def decrement_table(exits: Records, cause: Label | None = None, radix: Positive = 100_000) -> DecrementTable:
    """The multiple-decrement table of a cohort, such as loans that default, are prepaid or run their term.

    The cohort is the sum of all exits, so units that ran their term or are still running need a column of their own, at
    the last period observed; without it every rate is too high. Exits may be counts or money. Cohorts are pooled. A
    blank or a missing period is no exit. Eliminating a cause assumes that the causes are independent and that their
    forces of decrement stay in constant proportion within a period (Chiang); the last period closes every table.

    Source: Newton Bowers and others, "Actuarial Mathematics"; Ewa Wycinka, "Tablice wieloprzyczynowe w ocenie ryzyka
    niewypłacalności. Podejście kohortowe".

    Args:
        cause: The heading of a cause, or its number among the causes: the one to show, or to eliminate.

    Example:
        =DECREMENT_TABLE({"Month","Default","Repaid"; 1,5,15; 2,10,30; 3,0,40}, , 1000)
        Period (cohort of 100, the sum of all exits) | l | q | d | L | T | e
        1 | 1000 | 0.2 | 200 | 900 | 1700 | 1.7
        2 | 800 | 0.5 | 400 | 600 | 800 | 1
        3 | 400 | 1 | 400 | 200 | 200 | 0.5
    """
    read = read_exits(exits)
    chosen = None if cause is None else read.place_of(cause)
    return DecrementTable(read.periods, list(map(label_text, read.causes)), read.amounts.sum(axis=1), chosen, radix)


def _lifetimes(cohort: Cohort) -> dict[str, np.ndarray]:
    return {"L": cohort.time_lived, "T": cohort.time_left, "e": cohort.expectancy}


def _share(part: np.ndarray, whole: np.ndarray) -> np.ndarray:
    return np.nan_to_num(ratio(part, whole))
