"""A triangle in constant prices or in another currency."""

from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, worksheet_function
from quantsheet.functions.core.arguments import KeyedValues, Triangle
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.labels import one_each
from quantsheet.functions.periods import Timeline
from quantsheet.functions.reading.diagonal import lags_per_year, require_even_lags
from quantsheet.functions.reserving.triangles import TriangleKind, read_claims

_LEAST_INDEX = 50  # anything lower is a rate of inflation given for an index


@worksheet_function("TRIANGLE_RESTATE", in_time=("triangle",))
def triangle_restate(
    triangle: Triangle, series: KeyedValues, method: Literal["cpi", "fx"], kind: TriangleKind | None = None
) -> pd.DataFrame:
    """The incremental triangle in the prices of its latest year, or in another currency.

    Origins must be years and lags a year long; a payment's year is its origin plus its lag.

    Source: Agnieszka Pobłocka, "Tworzenie rezerwy IBNR metodami deterministycznymi na potrzeby wypłacalności w
    zakładach ubezpieczeń majątkowych".

    Args:
        series: Two columns, year and value: the price index (previous year = 100) or the exchange rate.
        method: cpi carries each payment forward by the later years' inflation; fx divides it by its year's rate.

    Example:
        =TRIANGLE_RESTATE({"Year",0,1; 2023,100,50; 2024,120,""}, {2023,103; 2024,110}, "cpi", "incremental")
        Origin (incremental, 2024 prices) | 0 | 1
        2023 | 110 | 50
        2024 | 120 |
    """
    claims = read_claims(triangle, kind)
    claims.require_no_gaps("a triangle without gaps")
    origins, dated = Timeline.of(claims.origins), Timeline.of(series.index)
    if origins.code != "Y" or origins.periods is None:
        raise InputError("triangle: the origins must be years; include them as the first column.")
    if dated.calendar is None:
        raise InputError("series: found no years; two columns are needed, year and value.")
    require_even_lags(claims.lags)
    if lags_per_year(claims.origins, claims.lags, claims.last, 1, strict=False) != 1:
        raise InputError("triangle: the latest diagonal shows several lags a year; lags a year long are needed.")
    series = series.set_axis(dated.calendar.year)
    paid_in = origins.periods.year.to_numpy()[:, None] + np.arange(len(claims.lags))
    first, valuation = paid_in.min(), paid_in[~claims.future].max()
    if method == "fx":
        years = np.unique(paid_in[~claims.future])
        factors = 1 / _values(series, years, 0, "a positive rate")
        note("incremental")
    else:
        years = np.arange(first, valuation + 1)
        inflation = _values(series, years[1:], _LEAST_INDEX, "an index with the previous year = 100") / 100
        factors = np.append(np.cumprod(inflation[::-1])[::-1], 1.0)
        note(f"incremental, {valuation} prices")
    return claims.as_table(claims.incremental * np.interp(paid_in, years, factors))


def _values(series: pd.Series, years: np.ndarray, least: float, needed: str) -> np.ndarray:
    values = one_each(series, pd.Index(years), "series", "payment year")
    refuse(values, ~((values > 0) & (values >= least)), "series", needed)
    return values.to_numpy()
