"""Annuities that are paid whatever happens, and what they lose without indexation."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, view, worksheet_function
from quantsheet.functions.core.arguments import Count, Positive, Rate, Timing
from quantsheet.functions.core.results import ratio, statistics, table

_OFFSETS: dict[Timing, float] = {"start": 0.0, "middle": 0.5, "end": 1.0}


@dataclass(frozen=True)
class Terms:
    """When payments fall and how they are indexed and discounted. Payments are numbered from 0."""

    rate: float
    growth: float
    periods_per_year: float
    timing: Timing
    deferral: float = 0.0
    index_from: int = 0

    def years(self, numbers: np.ndarray) -> np.ndarray:
        return (self.deferral + numbers + _OFFSETS[self.timing]) / self.periods_per_year

    def factors(self, numbers: np.ndarray) -> np.ndarray:
        """Indexation and discount together, in logarithms so that neither overflows alone."""
        return np.exp((numbers - self.index_from) * np.log1p(self.growth) - self.years(numbers) * np.log1p(self.rate))

    def schedule(self, amounts: np.ndarray, survival: np.ndarray | float = 1.0) -> pd.DataFrame:
        """A row per payment, from the amounts before indexation."""
        numbers = np.arange(len(amounts))
        values = amounts * self.factors(numbers) * survival
        columns = {
            "Years": self.years(numbers),
            "Payment": amounts * (1 + self.growth) ** (numbers - self.index_from),
            "Discount factor": (1 + self.rate) ** -self.years(numbers),
            "PV": values,
            "Cumulative PV": np.cumsum(values),
        }
        return table("k", pd.Index(numbers), columns)


@dataclass(frozen=True)
class AnnuityCertain:
    payment: float
    step: float
    n: int | None
    terms: Terms

    @view
    def value(self) -> float:
        """The present value."""
        if self.n is None:
            return self._perpetuity()
        numbers = np.arange(self.n)
        return float(((self.payment + self.step * numbers) * self.terms.factors(numbers)).sum())

    @view
    def schedule(self) -> pd.DataFrame:
        """Per payment, numbered from 0: its time, amount, discount factor and present value, and their running sum."""
        if self.n is None:
            raise InputError("n: a perpetuity has no schedule; the number of payments is needed.")
        return self.terms.schedule(self.payment + self.step * np.arange(self.n))

    def _perpetuity(self) -> float:
        terms = self.terms
        interest = np.log1p(terms.rate) / terms.periods_per_year
        # Growth that equals the interest but for rounding would give a huge value in place of an error.
        if np.log1p(terms.growth) > interest - 1e-14:
            raise InputError(
                f"growth: found {terms.growth:.6g} per payment against interest of {np.expm1(interest):.6g}; "
                "a perpetuity needs less growth than interest, or else give n."
            )
        decay = -np.expm1(np.log1p(terms.growth) - interest)
        return float(terms.factors(np.zeros(1))[0] * (self.payment / decay + self.step * (1 - decay) / decay**2))


@worksheet_function("ANNUITY_CERTAIN")
def annuity_certain(
    payment: float,
    rate: Rate,
    n: Count | None = None,
    growth: Rate = 0,
    periods_per_year: Positive = 1,
    timing: Timing = "end",
    step: float = 0,
) -> AnnuityCertain:
    """The present value of a level, growing or stepped annuity, or of a perpetuity.

    Payment k, counted from 0, is (payment + k step)(1 + growth)^k. The rate per period is
    (1 + rate)^(1/periods_per_year) - 1, not rate/periods_per_year. A level annuity equals Excel's PV at that rate per
    period, but has the sign of the payment.

    Source: Stephen Kellison, "The Theory of Interest".

    Keywords: present value, perpetuity, annuity due, renta.

    Args:
        n: The number of payments, not of years. A perpetuity if omitted.
        step: The amount by which each payment exceeds the one before.

    Example:
        =ANNUITY_CERTAIN(100, 0.05, 10)
        772.1735
    """
    return AnnuityCertain(payment, step, n, Terms(rate, growth, periods_per_year, timing))


@dataclass(frozen=True)
class AnnuityShortfall:
    level: pd.DataFrame
    indexed: pd.DataFrame

    @view
    def summary(self) -> pd.DataFrame:
        """The present values without and with indexation, their difference and ratio, and those of the last payment."""
        level, indexed = self.level["PV"].to_numpy(), self.indexed["PV"].to_numpy()
        return statistics(
            {
                "PV level": level.sum(),
                "PV indexed": indexed.sum(),
                "Shortfall": (indexed - level).sum(),
                "Indexed over level": float(ratio(indexed.sum(), level.sum())),
                "PV of last level payment": level[-1] if len(level) else None,
                "PV of last indexed payment": indexed[-1] if len(indexed) else None,
            }
        )

    @view
    def schedule(self) -> pd.DataFrame:
        """Per payment, numbered from 0: both amounts, their present values, the shortfall and its running sum."""
        shortfall = self.indexed["PV"] - self.level["PV"]
        columns = {
            "Years": self.level["Years"],
            "Level payment": self.level["Payment"],
            "Indexed payment": self.indexed["Payment"],
            "PV level": self.level["PV"],
            "PV indexed": self.indexed["PV"],
            "Shortfall": shortfall,
            "Cumulative shortfall": shortfall.cumsum(skipna=False),
        }
        return table("k", self.level.index, columns)


@worksheet_function("ANNUITY_SHORTFALL")
def annuity_shortfall(
    payment: float, rate: Rate, n: Count, growth: Rate, periods_per_year: Positive = 1, timing: Timing = "end"
) -> AnnuityShortfall:
    """What the recipient of a level annuity loses against one that is indexed.

    Both are valued as in ANNUITY_CERTAIN, with no mortality. With inflation as the rate, present values are amounts
    in today's money.

    Source: Anna Jędrzychowska, "Świadczenia rentowe wypłacane z tytułu ubezpieczeń odpowiedzialności cywilnej".

    Args:
        n: The number of payments, not of years.

    Example:
        =ANNUITY_SHORTFALL(100, 0.25, 2, 0.5)
        Statistic | Value
        PV level | 144
        PV indexed | 176
        Shortfall | 32
        Indexed over level | 1.2222
        PV of last level payment | 64
        PV of last indexed payment | 96
    """
    amounts = np.full(n, payment)
    return AnnuityShortfall(*(Terms(rate, each, periods_per_year, timing).schedule(amounts) for each in (0.0, growth)))
