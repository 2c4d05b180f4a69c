"""Book and discounted reserves by three deterministic methods."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, view, warn, worksheet_function
from quantsheet.functions.core.arguments import Cells, KeyedValues, Positive, Rate, Triangle
from quantsheet.functions.core.cells import Grid
from quantsheet.functions.core.checks import refuse, require_complete
from quantsheet.functions.core.labels import label_text, one_each, require_unique
from quantsheet.functions.core.results import ratio, table, with_total
from quantsheet.functions.reading.diagonal import lags_per_year, require_even_lags
from quantsheet.functions.reserving.links import Links
from quantsheet.functions.reserving.projection import BookedProjection, Projection, pattern_of
from quantsheet.functions.reserving.tail import Tail, tail_value
from quantsheet.functions.reserving.triangles import Claims, TriangleKind, read_claims

Method = Literal["chainladder", "gross_up", "mean_share", "all"]
PaymentTiming = Literal["start", "middle", "end", "one_year"]

_TAGS = {"chainladder": "CL", "gross_up": "GU", "mean_share": "SW"}
_PERIODS_EARLY = {"start": 1.0, "middle": 0.5, "end": 0.0}


@dataclass(frozen=True)
class ClaimsReserve:
    """`projections` is keyed by what a method adds to its headings: nothing when it stands alone."""

    claims: Claims
    projections: dict[str, Projection]
    discount: np.ndarray

    @view
    def summary(self) -> pd.DataFrame:
        """Per origin: the latest amount, the ultimate, the reserve and the discounted reserve."""
        columns = {
            "Latest": self.claims.latest,
            **self._per_method("Ultimate", lambda each: each.ultimate),
            **self._per_method("Reserve", lambda each: each.reserve),
            **self._per_method("Discounted reserve", lambda each: each.payments() @ self.discount),
        }
        return with_total(table("Origin", self.claims.origins, columns))

    @view
    def pattern(self) -> pd.DataFrame:
        """The payment pattern: the cumulative share of the ultimate that is paid by each lag."""
        return table("Lag", self.claims.lags, self._per_method("Share paid", lambda each: each.pattern))

    @view
    def full(self) -> pd.DataFrame:
        """The completed cumulative square of one method."""
        if len(self.projections) > 1:
            raise InputError('show: "full" is one method\'s square; choose a method other than "all".')
        return self.projections[""].square()

    @view
    def cashflows(self) -> pd.DataFrame:
        """Per future period: the payment, the discount factor and the present value."""
        require_even_lags(self.claims.lags)
        payments = self._per_method("Payment", lambda each: each.payments().sum(axis=0))
        values = self._per_method("Present value", lambda each: each.payments().sum(axis=0) * self.discount)
        columns = {**payments, "Discount factor": self.discount, **values}
        return with_total(table("Period", range(1, len(self.discount) + 1), columns), [*payments, *values])

    def _per_method(self, heading: str, column: Callable[[Projection], np.ndarray]) -> dict[str, np.ndarray]:
        return {f"{heading} {tag}".strip(): column(projection) for tag, projection in self.projections.items()}


@worksheet_function("CLAIMS_RESERVE", in_time=("triangle", "reserves"))
def claims_reserve(
    triangle: Triangle,
    kind: TriangleKind | None = None,
    method: Method = "chainladder",
    rate: Rate | KeyedValues = 0,
    periods_per_year: Positive | Literal["auto"] = 1,
    timing: PaymentTiming = "end",
    *,
    factors: Cells | None = None,
    tail: Tail = 1,
    reserves: KeyedValues | None = None,
) -> ClaimsReserve:
    """Claims reserve, undiscounted and discounted, by chain ladder, grossing up or mean shares.

    Grossing up (GU) treats the oldest origin as fully developed and applies its payment pattern to all origins. Mean
    shares (SW) averages each origin's paid share of its latest amount; it treats immature origins as fully developed,
    so it is biased low by design. With "all", the columns that depend on the method repeat for CL, GU and SW. There is
    no risk margin.

    Source: Agnieszka Pobłocka, "Tworzenie rezerwy IBNR metodami deterministycznymi na potrzeby wypłacalności w
    zakładach ubezpieczeń majątkowych".

    Keywords: discounted reserve, best estimate, claims cash flows.

    Args:
        method: chainladder, gross_up, mean_share (biased low by design) or all.
        rate: Effective annual interest, or a spot curve of maturity in years and rate: linear between maturities and
            flat beyond. One column means maturities 1, 2, ...
        periods_per_year: Lags in a year, or auto to read them from the origins and the latest diagonal. In discounting,
            a number that contradicts those is refused.
        timing: Payments fall at the start, middle or end of their period; one_year discounts every payment once.
        tail: The chain ladder's tail, a factor or "fit". It is paid one period after the last lag.
        reserves: Your own reserve per origin, as from RESERVE_SELECT, to be paid out in the method's pattern and
            discounted. Where the pattern has ended, it is paid in the first period.

    Example:
        =CLAIMS_RESERVE({100,150,180; 200,300,""; 120,"",""}, "cumulative", "chainladder", 0.1)
        Origin (payments timed by yearly lags) | Latest | Ultimate | Reserve | Discounted reserve
        1 | 180 | 180 | 0 | 0
        2 | 300 | 360 | 60 | 54.5455
        3 | 120 | 216 | 96 | 84.2975
        Total | 600 | 756 | 156 | 138.843
    """
    claims = read_claims(triangle, kind)
    chain_ladder = partial(_chain_ladder, given=factors, tail=tail)
    methods: dict[str, Callable[[Claims], np.ndarray]] = {"CL": chain_ladder, "GU": _gross_up, "SW": _mean_share}
    chosen = methods if method == "all" else {"": methods[_TAGS[method]]}
    if factors is not None and method not in ("chainladder", "all"):
        raise InputError(f"factors: {method} does not use development factors; leave them out, or use chainladder.")
    if tail != 1 and method != "chainladder":
        raise InputError(f"tail: {method} has no tail; leave it out, or use chainladder.")
    projections = {tag: _projection(claims, pattern(claims)) for tag, pattern in chosen.items()}
    if reserves is not None:
        booked = one_each(reserves, claims.origins, "reserves", "origin")
        require_complete(booked, "reserves")
        projections = {tag: BookedProjection(claims, p.pattern, booked.to_numpy()) for tag, p in projections.items()}
    is_discounted = bool(np.any(rate))
    if is_discounted and timing != "one_year":
        require_even_lags(claims.lags)
    periods_per_year = lags_per_year(claims.origins, claims.lags, claims.last, periods_per_year, is_discounted)
    note("payments timed by " + ("yearly lags" if periods_per_year == 1 else f"{periods_per_year:g} lags a year"))
    if method in ("mean_share", "all"):
        note("reserves by mean shares are biased low")
    if np.max(rate) >= 1:
        warn("a rate of 100% or more; rates are fractions", "units")
    due = np.arange(1, next(iter(projections.values())).payments().shape[1] + 1) / periods_per_year
    years = 1.0 if timing == "one_year" else due - _PERIODS_EARLY[timing] / periods_per_year
    return ClaimsReserve(claims, projections, (1 + _spot_rates(rate, due)) ** -years)


def _chain_ladder(claims: Claims, given: Grid | None, tail: Tail) -> np.ndarray:
    factors = Links.of(claims).factors(given=given)
    return pattern_of(factors, tail_value(factors, tail))


def _gross_up(claims: Claims) -> np.ndarray:
    oldest = claims.cumulative[0]
    if np.isnan(oldest).any():
        raise InputError(f"triangle, row {label_text(claims.origins[0])}: found a blank; gross_up needs the whole row.")
    return ratio(oldest, oldest[-1])


def _mean_share(claims: Claims) -> np.ndarray:
    shares = ratio(claims.cumulative, claims.latest[:, None])
    return ratio(np.nansum(shares, axis=0), (~np.isnan(shares)).sum(axis=0))


def _projection(claims: Claims, pattern: np.ndarray) -> Projection:
    diagonal = np.isin(np.arange(len(pattern)), claims.last)
    unusable = (diagonal & (pattern <= 0)) | (np.isnan(pattern) & (np.arange(len(pattern)) >= claims.last.min()))
    for lag in claims.lags[unusable]:
        raise InputError(f"triangle, lag {label_text(lag)}: the method finds no positive share paid by then.")
    return Projection(claims, pattern)


def _spot_rates(rate: float | pd.Series, maturities: np.ndarray) -> np.ndarray:
    if not isinstance(rate, pd.Series):
        return np.full(len(maturities), rate)
    if not pd.api.types.is_numeric_dtype(rate.index):
        raise InputError("rate: the first column must hold the maturities as numbers of years.")
    require_unique(rate.index, "rate", "maturity")
    refuse(rate, ~(rate > -1), "rate", "a rate above -1")
    curve = rate.sort_index()
    return np.interp(maturities, curve.index, curve)
