"""Altman's mortality rates of loans and bonds."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import view, worksheet_function
from quantsheet.functions.core.arguments import Label, Records
from quantsheet.functions.core.results import blank_gaps, grid, ratio, table, with_row
from quantsheet.functions.life.exits import Exits, read_exits
from quantsheet.functions.life.life_table import sums_from


@dataclass(frozen=True)
class AltmanMortality:
    """`defaults` and `at_risk` have a row per period and a column per cohort."""

    exits: Exits
    defaults: np.ndarray
    at_risk: np.ndarray

    @view
    def summary(self) -> pd.DataFrame:
        """Per period: the marginal mortality rate, the survival rate, the cumulative rate and the actual incidence."""
        sizes = self.at_risk[0]
        rates = np.nan_to_num(ratio(self.defaults, self.at_risk))
        marginal = np.average(rates, axis=1, weights=sizes * (self.at_risk > 0))
        columns = {
            "MMR": marginal,
            "SR": 1 - marginal,
            "CMR": 1 - np.cumprod(1 - marginal),
            "Incidence": np.cumsum(self.defaults.sum(axis=1)) / sizes.sum(),
        }
        return table("Period", self.exits.periods, columns)

    @view
    def cohorts(self) -> pd.DataFrame:
        """Each cohort's marginal mortality rates, and its weight in the last row."""
        cohorts, sizes = self.exits.cohorts, self.at_risk[0]
        rates = blank_gaps(grid("Period", self.exits.periods, cohorts, ratio(self.defaults, self.at_risk)))
        return with_row(rates, "Weight", dict(zip(cohorts, sizes / sizes.sum(), strict=True)))


@worksheet_function("ALTMAN_MORTALITY", menu="risk")
def altman_mortality(exits: Records, cause: Label) -> AltmanMortality:
    """Altman's marginal (MMR) and cumulative (CMR) mortality rates, over one cohort of loans or several.

    A cohort's MMR is its defaults in a period divided by its amount outstanding at the period's start. The cohorts with
    anything outstanding are averaged, weighted by their initial size. CMR takes the other exits as censoring, so it
    exceeds the incidence, which is the share that did default. Exits are read as in DECREMENT_TABLE.

    Source: Edward Altman, "Measuring corporate bond mortality and performance".

    Keywords: default rate, probability of default, vintage analysis.

    Args:
        cause: The heading of the column of defaults, or its number among the causes.

    Example:
        =ALTMAN_MORTALITY({"Month","Default","Repaid"; 1,5,15; 2,10,70}, "Default")
        Period (cohort of 100, the sum of all exits) | MMR | SR | CMR | Incidence
        1 | 0.05 | 0.95 | 0.05 | 0.05
        2 | 0.125 | 0.875 | 0.16875 | 0.15
    """
    read = read_exits(exits)
    return AltmanMortality(read, read.amounts[:, :, read.place_of(cause)], sums_from(read.amounts.sum(axis=2)))
