"""Value at risk and expected shortfall of one series of returns."""

import math
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, UndefinedError, worksheet_function
from quantsheet.functions.core.arguments import Probability, Values
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.estimation.significance import normal_critical
from quantsheet.functions.statistics.moments import deviation, excess_kurtosis, skewness, without_round_off


@worksheet_function("VALUE_AT_RISK")
def value_at_risk(
    returns: Values,
    level: Probability = 0.95,
    method: Literal["historical", "normal", "cornish_fisher"] = "historical",
) -> float:
    """Value at risk (VaR): the loss over one period that is exceeded with probability 1 - level.

    A loss is positive, so the result is negative if even that return is a gain.

    Source: Alexander McNeil, Rüdiger Frey and Paul Embrechts, "Quantitative Risk Management".

    Keywords: VaR, historical simulation, Cornish-Fisher, wartość zagrożona.

    Args:
        method: historical is minus PERCENTILE.INC of the returns; normal uses their mean and sample standard
            deviation; cornish_fisher corrects the normal quantile by SKEW and KURT.

    Example:
        =VALUE_AT_RISK({-0.05; -0.01; 0; 0.02; 0.03}, 0.9)
        0.034
    """
    losses = _losses(returns, level, 4 if method == "cornish_fisher" else 2)
    if method == "historical":
        return float(np.quantile(losses, level))
    z, spread = normal_critical(1 - level, tails=1), deviation(losses)
    if method == "cornish_fisher" and spread:
        z = _cornish_fisher(z, skewness(losses), excess_kurtosis(losses))
    return float(losses.mean() + spread * z)


@worksheet_function("EXPECTED_SHORTFALL")
def expected_shortfall(
    returns: Values, level: Probability = 0.95, method: Literal["historical", "normal"] = "historical"
) -> float:
    """Expected shortfall: the mean loss over one period, given that it exceeds the value at risk.

    A loss is positive. The measure is also called conditional value at risk.

    Source: Alexander McNeil, Rüdiger Frey and Paul Embrechts, "Quantitative Risk Management".

    Keywords: CVaR, conditional value at risk, tail VaR, TVaR, ES.

    Args:
        method: historical is the mean of the worst k losses, where k is (n - 1)(1 - level) rounded up; without ties
            these are the losses beyond the historical VaR. normal uses the mean and sample standard deviation.

    Example:
        =EXPECTED_SHORTFALL({-0.05; -0.01; 0; 0.02; 0.03}, 0.7)
        0.03
    """
    losses = _losses(returns, level, 2)
    if method == "historical":
        return float(tail_losses(losses, level).mean())
    z = normal_critical(1 - level, tails=1)
    return float(losses.mean() + deviation(losses) * np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi) / (1 - level))


def exceedances(losses: np.ndarray, level: float) -> tuple[float, np.ndarray]:
    """The historical VaR, and the losses strictly beyond it."""
    ordered = np.sort(losses)
    # Where the quantile is one of the losses, rounding must not put it just under that loss and so into the tail.
    place = round((len(ordered) - 1) * level, 9)
    return float(np.interp(place, np.arange(len(ordered)), ordered)), ordered[ordered > ordered[int(place)]]


def tail_losses(losses: np.ndarray, level: float) -> np.ndarray:
    """The worst (n - 1)(1 - level) losses, rounded up. They go by count, so ties at the VaR do not thin the tail."""
    return np.sort(losses)[-max(1, math.ceil(round((len(losses) - 1) * (1 - level), 9))) :]


def require_tail_level(level: float) -> None:
    """Some tools take 0.05 for the worst 5%. Here it would quietly measure the other tail."""
    if level < 0.5:
        raise InputError(f"level: found {level:g}; at least 0.5 is needed, and 0.95 means the worst 5%.")


def _losses(returns: pd.Series, level: float, least: int) -> np.ndarray:
    require_tail_level(level)
    losses = -returns.dropna().to_numpy()
    require_size(len(losses), least, "returns", "value")
    return without_round_off(losses)


def _cornish_fisher(z: float, skew: float, kurtosis: float) -> float:
    corrected = z + (z**2 - 1) * skew / 6 + (z**3 - 3 * z) * kurtosis / 24 - (2 * z**3 - 5 * z) * skew**2 / 36
    slope = 1 + z * skew / 3 + (z**2 - 1) * kurtosis / 8 - (6 * z**2 - 5) * skew**2 / 36
    if slope <= 0:
        raise UndefinedError(
            f"returns: with skewness {-skew:.3g} and excess kurtosis {kurtosis:.3g} the Cornish-Fisher VaR falls as "
            "the level rises, so it is not a valid quantile; use the historical method."
        )
    return corrected
