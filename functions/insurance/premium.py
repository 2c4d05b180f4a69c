"""An own-damage premium built up from perils."""

from typing import Annotated

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, warn, worksheet_function
from quantsheet.functions.core.arguments import NonNegative, Positive, Share
from quantsheet.functions.core.checks import refuse, require_complete
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.ranges import TableOf
from quantsheet.functions.core.results import table, with_row, with_total

Perils = Annotated[pd.DataFrame, TableOf(labels="always")]
Loading = Annotated[float, Number(least=0, below=1)]

_PURE = "Pure premium"


@worksheet_function("PERIL_PREMIUM")
def peril_premium(
    perils: Perils,
    sum_insured: Positive,
    deductible: NonNegative = 0,
    total_loss: Share = 1,
    loading: Loading = 0,
    discount: Share = 0,
) -> pd.DataFrame:
    """The pure premium of each peril, and the gross premium, with a deductible and a threshold for total loss.

    An event's damage is lognormal. Above the threshold the whole sum insured is due, and the deductible comes off
    every claim. Gross premium = pure premium × (1 - discount) / (1 - loading).

    Source: Stuart Klugman, Harry Panjer and Gordon Willmot, "Loss Models: From Data to Decisions".

    Keywords: risk premium, składka.

    Args:
        perils: Rows of a name, events a year (those under the deductible too), mean damage as a share of the sum
            insured, its coefficient of variation, and optionally a multiplier of the damage.
        sum_insured: The car's insured value.
        deductible: The amount that the policyholder bears in each claim.
        total_loss: The share of the sum insured above which the car is written off.
        loading: Costs and profit, as a share of the gross premium.
        discount: A share taken off the premium.

    Example:
        =PERIL_PREMIUM({"Glass",0.1,0.05,0; "Theft",0.01,1,0}, 10000, 100, 0.7, 0.2)
        Peril | Frequency | Chance of total loss | Expected payment | Pure premium
        Glass | 0.1 | 0 | 400 | 40
        Theft | 0.01 | 1 | 9900 | 99
        Total | | | | 139
        Gross premium | | | | 173.75
        Premium rate | | | | 0.017375
    """
    if perils.shape[1] not in (3, 4) or any(isinstance(name, float) and 0 < name < 1 for name in perils.index):
        raise InputError("perils: each row needs a name, a frequency, a damage share, a cv and at most a multiplier.")
    require_complete(perils.iloc[:, :3], "perils")
    refuse(perils, perils < 0, "perils", "a number of at least 0")
    if deductible >= total_loss * sum_insured:
        raise InputError(
            f"deductible: found {deductible:,.10g}; less than the threshold for a total loss, "
            f"{total_loss * sum_insured:,.10g}, is needed."
        )
    frequency, share, cv, *multiplier = perils.fillna(1).to_numpy().T
    if (share > 1).any():
        warn("a damage share is above 1; shares are fractions, not per cent", "units")
    damage = share * multiplier[0] if multiplier else share
    written_off, paid = np.array(
        [_claim(*each, deductible / sum_insured, total_loss) for each in zip(damage, cv, strict=True)]
    ).T
    columns = {
        "Frequency": frequency,
        "Chance of total loss": written_off,
        "Expected payment": paid * sum_insured,
        _PURE: frequency * paid * sum_insured,
    }
    gross = columns[_PURE].sum() * (1 - discount) / (1 - loading)
    result = with_row(with_total(table("Peril", perils.index, columns), [_PURE]), "Gross premium", {_PURE: gross})
    return with_row(result, "Premium rate", {_PURE: gross / sum_insured})


def _claim(mean: float, cv: float, deductible: float, threshold: float) -> tuple[float, float]:
    """An event's chance of being a total loss, and its expected payment. Amounts are shares of the sum insured."""
    from scipy.special import ndtr

    sigma = np.sqrt(np.log1p(cv**2))
    if not sigma or not mean:
        mean = round(mean, 12)  # a product that equals the threshold must not exceed it by rounding
        return (1.0, 1 - deductible) if mean > threshold or mean >= 1 else (0.0, max(mean - deductible, 0.0))
    low, high = (np.log(limit / mean) / sigma + sigma / 2 if limit else -np.inf for limit in (deductible, threshold))
    repairs = mean * (ndtr(high - sigma) - ndtr(low - sigma)) - deductible * (ndtr(high) - ndtr(low))
    return ndtr(-high), max(repairs, 0.0) + (1 - deductible) * ndtr(-high)
