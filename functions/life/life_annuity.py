"""Annuities that are paid only while the recipient lives, and claims made up of several."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, view, worksheet_function
from quantsheet.functions.core.arguments import Count, NonNegative, Positive, Rate, Records, Timing
from quantsheet.functions.core.checks import refuse, require_complete
from quantsheet.functions.core.labels import find_column, label_text
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.results import blank_gaps, table, with_row, with_total
from quantsheet.functions.life.annuity_certain import Terms
from quantsheet.functions.life.mortality import Mortality
from quantsheet.functions.life.records import ByAge, as_columns, by_age, filled_part, numbers_in


@dataclass(frozen=True)
class LifeAnnuity:
    """`survival` has an entry for each payment that the recipient may live to receive."""

    payment: float
    age: float
    terms: Terms
    survival: np.ndarray

    @classmethod
    def of(cls, mortality: Mortality, age: float, payment: float, n: float | None, terms: Terms) -> "LifeAnnuity":
        to_the_end = max((mortality.end - age) * terms.periods_per_year - terms.deferral, 0) + 2
        count = int(to_the_end if n is None else min(n, to_the_end))
        check_result_size(count, 7, "With so many periods_per_year the schedule")
        survival = mortality.survival(age, age + terms.years(np.arange(count)))
        return cls(payment, age, terms, survival[survival > 0])

    @view
    def value(self) -> float:
        """The expected present value."""
        return float(self.payment * self.terms.factors(np.arange(len(self.survival))) @ self.survival)

    @view
    def schedule(self) -> pd.DataFrame:
        """Per payment, numbered from 0: as for ANNUITY_CERTAIN, then the age and the survival that its PV includes."""
        rows = self.terms.schedule(np.full(len(self.survival), self.payment), self.survival)
        return rows.assign(Age=self.age + rows["Years"], Survival=self.survival)


@worksheet_function("LIFE_ANNUITY")
def life_annuity(
    life_table: ByAge,
    age: NonNegative,
    rate: Rate,
    payment: float = 1,
    n: Count | None = None,
    growth: Rate = 0,
    periods_per_year: Positive = 1,
    timing: Timing = "end",
    deferral: NonNegative = 0,
    index_from: Count = 0,
) -> LifeAnnuity:
    """The expected present value of a whole-life, temporary or deferred life annuity.

    Each payment is discounted as in ANNUITY_CERTAIN and weighted by the probability of surviving to it. Survivors fall
    linearly between the table's ages (uniform distribution of deaths), and to 0 a year after the last. In the open age
    group of a LIFE_TABLE made from mx the force of mortality is constant, up to age 130. A table that stops before 95
    with a last qx below 1 is treated as incomplete, and a payment beyond it is an error.

    Source: David Dickson, Mary Hardy and Howard Waters, "Actuarial Mathematics for Life Contingent Risks".

    Keywords: actuarial present value, pension, renta dożywotnia.

    Args:
        life_table: Two columns, age and qx, or the result of LIFE_TABLE.
        age: The recipient's age now; it need not be whole.
        n: The largest number of payments. If omitted they last for life.
        deferral: The deferral period, as a number of payment periods. There is no indexation during it.

    Example:
        =LIFE_ANNUITY({60,0.2; 61,0.5; 62,1}, 60, 0.25, 100)
        89.6
    """
    mortality = Mortality.of_table(life_table, "life_table")
    mortality.require_covers(age, "age")
    return LifeAnnuity.of(
        mortality, age, payment, n, Terms(rate, growth, periods_per_year, timing, deferral, index_from)
    )


@worksheet_function("ANNUITY_CLAIM")
def annuity_claim(
    claimants: Records,
    life_tables: ByAge,
    rate: Rate,
    growth: Rate = 0,
    limit: NonNegative | None = None,
    timing: Timing = "end",
    index_from: Count = 0,
) -> pd.DataFrame:
    """The lump sum for several claimants' yearly life annuities, and how much of it a policy limit covers.

    Each annuity is valued as in LIFE_ANNUITY. Factor is the value of 1 a year. Cover is the share of the total that
    the limit pays, at most 1.

    Source: Anna Jędrzychowska, "Świadczenia rentowe wypłacane z tytułu ubezpieczeń odpowiedzialności cywilnej".

    Args:
        claimants: A row each: name, age, life table, yearly payment and, optionally, the number of payments.
        life_tables: Age, then a column of qx per sex or country, which claimants name by heading or number.
        growth: Indexation per year.
        limit: The policy's limit.

    Example:
        =ANNUITY_CLAIM({"Ann",60,"F",100; "Bob",61,"M",50}, {"Age","F","M"; 60,0.2,0.3; 61,0.5,0.6; 62,1,1}, 0.25, , 66)
        Claimant | Age | Payment | n | Factor | PV
        Ann | 60 | 100 | | 0.896 | 89.6
        Bob | 61 | 50 | | 0.32 | 16
        Total | | 150 | | | 105.6
        Cover | | | | | 0.625
        Uncovered | | | | | 39.6
    """
    people, tables = _read_claimants(as_columns(claimants)), by_age(life_tables, "life_tables")
    terms = Terms(rate, growth, 1, timing, index_from=index_from)
    mortalities = {choice: _mortality(tables, choice) for choice in people["Table"].unique()}
    factors = []
    for name, choice, age, n in zip(people.index, people["Table"], people["Age"], people["n"], strict=True):
        mortalities[choice].require_covers(age, f"claimants, {label_text(name)}")
        factors.append(LifeAnnuity.of(mortalities[choice], age, 1.0, None if np.isnan(n) else n, terms).value())
    values = people["Payment"].to_numpy() * factors
    columns = {"Age": people["Age"], "Payment": people["Payment"], "n": blank_gaps(people["n"]), "Factor": factors}
    result = with_total(table("Claimant", people.index, {**columns, "PV": values}), ["Payment", "PV"])
    if limit is None:
        return result
    total = values.sum()
    covered = with_row(result, "Cover", {"PV": 1.0 if total <= limit else limit / total})
    return with_row(covered, "Uncovered", {"PV": np.maximum(total - limit, 0.0)})


def _read_claimants(claimants: pd.DataFrame) -> pd.DataFrame:
    if claimants.shape[1] not in (4, 5):
        raise InputError("claimants: four or five columns are needed: name, age, life table, payment and perhaps n.")
    require_complete(claimants.iloc[:, :4], "claimants")
    numbers = numbers_in(claimants.drop(columns=claimants.columns[[0, 2]]), "claimants")
    refuse(numbers, numbers < 0, "claimants", "a number of 0 or more")
    terms = numbers.iloc[:, 2:]
    refuse(terms, terms % 1 > 0, "claimants", "a whole number of payments")
    columns = {
        "Table": claimants.iloc[:, 2],
        "Age": numbers.iloc[:, 0],
        "Payment": numbers.iloc[:, 1],
        "n": terms.iloc[:, 0] if terms.size else np.nan,
    }
    return table("Claimant", claimants.iloc[:, 0].tolist(), columns)


def _mortality(tables: pd.DataFrame, choice: object) -> Mortality:
    column = tables.iloc[:, find_column(tables.columns, choice, "life_tables")]
    name = f"life table {label_text(column.name)}"
    return Mortality.of_probabilities(filled_part(column, name), name)
