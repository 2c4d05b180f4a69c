"""Actual against expected: what the latest diagonals did to the earlier estimate."""

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, worksheet_function
from quantsheet.functions.core.arguments import Cells, PositiveCount, Triangle
from quantsheet.functions.core.cells import Grid
from quantsheet.functions.core.labels import listed
from quantsheet.functions.core.results import table, with_total
from quantsheet.functions.reserving.judgements import some_factors
from quantsheet.functions.reserving.links import Links
from quantsheet.functions.reserving.projection import Projection, pattern_of
from quantsheet.functions.reserving.triangles import TriangleKind, read_claims


@worksheet_function("RESERVE_ROLLFORWARD", in_time=("triangle",))
def reserve_rollforward(
    triangle: Triangle, kind: TriangleKind | None = None, factors: Cells | None = None, periods: PositiveCount = 1
) -> pd.DataFrame:
    """Actual against expected claims on the latest diagonals, and the change in each origin's ultimate.

    The opening estimate is the chain ladder of the triangle without those diagonals, and the closing one that of the
    whole triangle, both without a tail. Expected = opening amount x (product of the factors since then - 1). A positive
    difference or change is adverse; the change is the claims development result (CDR) with the opposite sign. An origin
    that is new, or that the opening triangle has no factor for, is left out and named.

    Source: Jacqueline Friedland, "Estimating unpaid claims using basic techniques".

    Keywords: actual versus expected, AvE.

    Args:
        factors: Age-to-age factors for both estimates, as from DEVELOPMENT_FACTORS. Last year's may lack the last
            step, which the closing estimate then takes from the triangle.
        periods: The number of diagonals since the opening estimate.

    Example:
        =RESERVE_ROLLFORWARD({100,150,180; 200,320,""; 120,"",""}, "cumulative")
        Origin (origins 1, 3 left out of the comparison) | Opening amount | Expected | Actual | ...
        2 | 200 | 100 | 120 | ...
        Total | 200 | 100 | 120 | ...
    """
    claims = read_claims(triangle, kind)
    diagonals = claims.diagonals()
    earlier = ~np.isnan(claims.cumulative) & (diagonals <= diagonals[~claims.future].max() - periods)
    opening_factors, closing_factors = _factors(Links.of(claims), earlier, factors)
    start = np.where(earlier, np.arange(len(claims.lags)), -1).max(axis=1)
    rows = (start >= 0) & (start < claims.last) & (claims.last <= len(opening_factors))
    if not rows.any():
        raise InputError(
            f"periods: without its last {counted(periods, 'diagonal')} the triangle has a factor for no open origin."
        )
    if not rows.all():
        origins = f"origin{'s' * int((~rows).sum() > 1)} {listed(claims.origins[~rows])}"
        note(f"{origins} left out of the comparison", "left_out")
    pattern = pattern_of(opening_factors)
    opening_amount = claims.cumulative[rows, start[rows]]
    opening = opening_amount / pattern[start[rows]]
    expected, actual = opening * pattern[claims.last[rows]] - opening_amount, claims.latest[rows] - opening_amount
    closing = Projection(claims, pattern_of(closing_factors)).ultimate[rows]
    columns = {
        "Opening amount": opening_amount,
        "Expected": expected,
        "Actual": actual,
        "Actual less expected": actual - expected,
        "Opening ultimate": opening,
        "Closing ultimate": closing,
        "Change": closing - opening,
    }
    return with_total(table("Origin", claims.origins[rows], columns))


def _factors(links: Links, earlier: np.ndarray, given: Grid | None) -> tuple[np.ndarray, np.ndarray]:
    """The opening factors, as far as they reach, and the closing ones."""
    claims = links.claims
    seen = links.known & earlier[:, 1:]
    reached = max(np.flatnonzero(seen.any(axis=0)), default=-1) + 1
    if given is None:
        return links.checked(Links(claims, seen, seen).averages()[:reached]), links.factors()
    own = some_factors(given, claims.lags, "factors")
    count = int(np.logical_and.accumulate(~np.isnan(own)).sum())
    if count < reached or not np.isnan(own[count:]).all():
        raise InputError(f"factors: found none for step {count + 1}; one for each step is needed.")
    return own[:count], links.checked(np.append(own[:count], links.averages()[count:]))
