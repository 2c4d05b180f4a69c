"""The deepest fall of wealth from an earlier peak."""

import numpy as np

from quantsheet.functions.core import worksheet_function
from quantsheet.functions.core.arguments import CompoundedReturns
from quantsheet.functions.core.checks import refuse, unbroken
from quantsheet.functions.periods import oldest_first


@worksheet_function("MAX_DRAWDOWN", in_time=("returns",))
def max_drawdown(returns: CompoundedReturns) -> float:
    """The largest fall of compounded wealth from an earlier peak, as a positive fraction.

    The starting wealth counts as a peak. Order matters, so a blank between returns is an error.

    Example:
        =MAX_DRAWDOWN({-0.2; 0.1; -0.1})
        0.208
    """
    returns = unbroken(oldest_first(returns, "returns"), "returns")
    refuse(returns, returns < -1, "returns", "a return of -1 or more")
    return deepest_fall(returns.to_numpy())


def deepest_fall(returns: np.ndarray) -> float:
    """NaN if a return is blank or below -1."""
    with np.errstate(divide="ignore", invalid="ignore"):
        log_wealth = np.append(0.0, np.cumsum(np.log1p(returns)))
    return float(-np.expm1((log_wealth - np.maximum.accumulate(log_wealth)).min()))
