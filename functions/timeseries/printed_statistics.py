"""The p-value of a statistic that was computed elsewhere."""

from typing import Annotated, Literal

from quantsheet.functions.core import InputError, worksheet_function
from quantsheet.functions.core.arguments import Probability, Seed
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.timeseries.johansen import require_restricted
from quantsheet.functions.timeseries.limit_laws import adf_p, broken_trace_law, kpss_p, qlr_p, rank_law
from quantsheet.functions.timeseries.systems import RankTrend

Dimensions = Annotated[int, Number(least=1, most=1000, whole=True)]

_TRENDS = {"adf": ("none", "constant", "trend"), "kpss": ("constant", "trend")}
_QLR_TRIM = 0.15


@worksheet_function("PVALUE_FROM_STATISTIC", costly=True)
def pvalue_from_statistic(
    test: Literal["adf", "kpss", "trace", "max_eigen", "qlr"],
    value: float,
    trend: RankTrend = "constant",
    dimensions: Dimensions = 1,
    break_share: Probability | None = None,
    seed: Seed = 0,
) -> float:
    """The asymptotic p-value of a printed unit-root, cointegration or break statistic.

    The laws are those of ADF_TEST, KPSS_TEST, JOHANSEN_TEST and QLR_TEST, the last with a trim of 15%.

    Args:
        test: adf, kpss, Johansen's trace or max_eigen, or qlr in its F form.
        value: The statistic.
        trend: none (n), constant (c) or trend (ct); for Johansen's tests also restricted_constant (rc) or
            restricted_trend (rt).
        dimensions: For Johansen's tests the number of series less the rank; for qlr the number of regressors.
        break_share: For trace with a known break, the share of the rows that lie before it.

    Example:
        =PVALUE_FROM_STATISTIC("trace", 25.997, "trend", 2)
        0.0029
    """
    if test in _TRENDS and trend not in _TRENDS[test]:
        raise InputError(f"trend: found {trend}; {test} needs one of {', '.join(_TRENDS[test])}.")
    if test in _TRENDS and dimensions > 1:
        raise InputError(f"dimensions: found {dimensions}; {test} tests one series, so leave it out.")
    if test != "adf" and value < 0:
        raise InputError(f"value: found {value:.10g}; a {test} statistic cannot be negative.")
    if break_share is not None:
        if test != "trace":
            raise InputError(f"break_share goes with trace only; leave it out for {test}.")
        require_restricted(trend, "break_share")
        return broken_trace_law(trend, dimensions, break_share, seed).p(value)
    if test == "adf":
        return adf_p(value, trend)
    if test == "kpss":
        return kpss_p(value, trend)
    if test == "qlr":
        return qlr_p(value, dimensions, _QLR_TRIM, seed)
    return rank_law(test, trend, dimensions).p(value)
