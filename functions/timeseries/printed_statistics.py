"""The p-value of a statistic that was computed elsewhere."""

from itertools import cycle
from typing import Annotated, Literal

import pandas as pd

from quantsheet.functions.core import InputError, worksheet_function
from quantsheet.functions.core.arguments import Probability, Seed, Values
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.results import blank_gaps
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.timeseries.johansen import require_restricted
from quantsheet.functions.timeseries.null_distributions import (
    adf_p,
    broken_trace_distribution,
    kpss_p,
    qlr_p,
    rank_distribution,
)
from quantsheet.functions.timeseries.systems import RankTrend

Test = Literal["adf", "kpss", "trace", "max_eigen", "qlr"]
Dimensions = Annotated[int, Number(least=1, most=1000, whole=True)]

_TRENDS = {"adf": ("none", "constant", "trend"), "kpss": ("constant", "trend")}
_QLR_TRIM = 0.15


@workload("PVALUE_TABLE", values="values", distributions="dimensions, different entries")
def _table_work(values: int, distributions: int) -> Work:
    """A p-value per statistic. For qlr, a limiting distribution is simulated for each number of regressors."""
    return Work(4e-4 * values + 0.25 * distributions)


@worksheet_function("PVALUE_FROM_STATISTIC", costly=True)
def pvalue_from_statistic(
    test: Test,
    value: float,
    trend: RankTrend = "constant",
    dimensions: Dimensions = 1,
    break_share: Probability | None = None,
    seed: Seed = 0,
) -> float:
    """The asymptotic p-value of a printed unit-root, cointegration or break statistic.

    The null distributions are those of ADF_TEST, KPSS_TEST, JOHANSEN_TEST and QLR_TEST, the last with a trim of 15%.

    Source: James MacKinnon, "Approximate asymptotic distribution functions for unit-root and cointegration tests";
    Jurgen Doornik, "Approximations to the asymptotic distributions of cointegration tests".

    Args:
        test: adf, kpss, Johansen's trace or max_eigen, or qlr in its F form.
        value: The statistic.
        trend: none (n), constant (c) or trend (ct); for Johansen's tests also restricted_constant (rc) or
            restricted_trend (rt).
        dimensions: For Johansen's tests the number of series minus the rank; for qlr the number of regressors.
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
        return broken_trace_distribution(trend, dimensions, break_share, seed).p(value)
    if test == "adf":
        return adf_p(value, trend)
    if test == "kpss":
        return kpss_p(value, trend)
    if test == "qlr":
        return qlr_p(value, dimensions, _QLR_TRIM, seed)
    return rank_distribution(test, trend, dimensions).p(value)


@worksheet_function("PVALUE_TABLE", costly=True)
def pvalue_table(
    test: Test,
    values: Values,
    trend: list[RankTrend] = ("constant",),  # type: ignore[assignment]
    dimensions: list[Dimensions] = (1,),  # type: ignore[assignment]
    break_share: Probability | None = None,
    seed: Seed = 0,
) -> pd.DataFrame:
    """The p-values of a column of printed statistics, each as PVALUE_FROM_STATISTIC gives it.

    Source: James MacKinnon, "Approximate asymptotic distribution functions for unit-root and cointegration tests";
    Jurgen Doornik, "Approximations to the asymptotic distributions of cointegration tests".

    Args:
        test: adf, kpss, Johansen's trace or max_eigen, or qlr in its F form.
        values: The statistics.
        trend: One for all, or one per statistic: none (n), constant (c) or trend (ct); for Johansen's tests also
            restricted_constant (rc) or restricted_trend (rt).
        dimensions: One for all, or one per statistic: the number of series minus the rank, or for qlr of regressors.
        break_share: For trace with a known break, the share of the rows that lie before it.

    Example:
        =PVALUE_TABLE("trace", {25.997; 3.841}, "trend", {2; 1})
        Statistic | p-value
        25.997 | 0.0029
        3.841 | 0.0500
    """
    for name, given in (("trend", trend), ("dimensions", dimensions)):
        if len(given) not in (1, len(values)):
            raise InputError(f"{name}: found {len(given):,} entries; one, or one for each statistic, is needed.")
    _table_work.require(values=len(values), distributions=len(set(dimensions)) if test == "qlr" else 0)
    p_values = [
        None if pd.isna(value) else pvalue_from_statistic(test, value, terms, count, break_share, seed)
        for value, terms, count in zip(values, cycle(trend), cycle(dimensions))
    ]
    return blank_gaps(pd.DataFrame({"Statistic": values, "p-value": p_values}))
