"""Reserves that lean on premium: Bornhuetter-Ferguson, Benktander and Cape Cod."""

import numpy as np
import pandas as pd

from quantsheet.functions.core import UndefinedError, warn, worksheet_function
from quantsheet.functions.core.arguments import Cells, KeyedValues, NonNegative, PositiveCount, Triangle
from quantsheet.functions.core.cells import Grid
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.labels import one_each
from quantsheet.functions.core.results import table, with_total
from quantsheet.functions.reserving.links import Links
from quantsheet.functions.reserving.projection import Projection, pattern_of
from quantsheet.functions.reserving.tail import Tail, tail_value
from quantsheet.functions.reserving.triangles import TriangleKind, read_claims

_SUMMED = ["Latest", "Prior ultimate", "Reserve", "Ultimate"]
_LARGEST_LIKELY_RATIO = 5


@worksheet_function("BORNHUETTER_FERGUSON", in_time=("triangle", "premium", "loss_ratio"))
def bornhuetter_ferguson(
    triangle: Triangle,
    premium: KeyedValues,
    loss_ratio: NonNegative | KeyedValues,
    kind: TriangleKind | None = None,
    tail: Tail = 1,
    factors: Cells | None = None,
) -> pd.DataFrame:
    """Claims reserve from a prior loss ratio: premium x loss ratio x the chain ladder's undeveloped share.

    The undeveloped share is 1 - 1 / factor to ultimate. If no origin has paid anything by the first lag, the share
    developed there is 0, and the reserve is the whole prior ultimate.

    Source: Ronald Bornhuetter and Ronald Ferguson, "The actuary and IBNR".

    Keywords: BF, IBNR, expected loss ratio, a priori loss ratio.

    Example:
        =BORNHUETTER_FERGUSON({100,200; 120,""}, {400; 500}, 0.6, "cumulative")
        Origin | Latest | Prior ultimate | Share undeveloped | Reserve | Ultimate
        1 | 200 | 240 | 0 | 0 | 200
        2 | 120 | 300 | 0.5 | 150 | 270
        Total | 320 | 540 | | 150 | 470
    """
    projection = _projection(triangle, kind, tail, factors)
    return with_total(_reserves(projection, _prior(projection, premium, loss_ratio)), _SUMMED)


@worksheet_function("BENKTANDER", in_time=("triangle", "premium", "loss_ratio"))
def benktander(
    triangle: Triangle,
    premium: KeyedValues,
    loss_ratio: NonNegative | KeyedValues,
    kind: TriangleKind | None = None,
    tail: Tail = 1,
    factors: Cells | None = None,
    iterations: PositiveCount = 2,
) -> pd.DataFrame:
    """Claims reserve between Bornhuetter-Ferguson and the chain ladder, with more credibility for mature origins.

    Each iteration takes the last one's ultimate as its prior: ultimate = latest + share undeveloped x prior. With
    two, the chain ladder's weight is the share developed, and Bornhuetter-Ferguson has the rest.

    Source: Thomas Mack, "Credible claims reserves: the Benktander method".

    Keywords: credibility reserve, IBNR, iterated Bornhuetter-Ferguson.

    Args:
        iterations: 1 is Bornhuetter-Ferguson, and many approach the chain ladder.

    Example:
        =BENKTANDER({100,200; 120,""}, {400; 500}, 0.6, "cumulative")
        Origin | Latest | Prior ultimate | Share undeveloped | Reserve | Ultimate
        1 | 200 | 240 | 0 | 0 | 200
        2 | 120 | 300 | 0.5 | 135 | 255
        Total | 320 | 540 | | 135 | 455
    """
    projection = _projection(triangle, kind, tail, factors)
    return with_total(_reserves(projection, _prior(projection, premium, loss_ratio), iterations), _SUMMED)


@worksheet_function("CAPE_COD", in_time=("triangle", "premium"))
def cape_cod(
    triangle: Triangle,
    premium: KeyedValues,
    kind: TriangleKind | None = None,
    tail: Tail = 1,
    factors: Cells | None = None,
) -> pd.DataFrame:
    """Bornhuetter-Ferguson reserve with the loss ratio estimated: claims to date over used-up premium.

    Used-up premium is premium x the share developed. The method is also known as Stanard-Bühlmann. Premiums should be
    at one rate level, since one loss ratio serves all origins.

    Source: Jacqueline Friedland, "Estimating unpaid claims using basic techniques".

    Keywords: Stanard-Bühlmann, IBNR.

    Example:
        =CAPE_COD({100,200; 120,""}, {400; 800}, "cumulative")
        Origin | Latest | Prior ultimate | Share undeveloped | Reserve | Ultimate | Used-up premium | Loss ratio
        1 | 200 | 160 | 0 | 0 | 200 | 400 | 0.4
        2 | 120 | 320 | 0.5 | 160 | 280 | 400 | 0.4
        Total | 320 | 480 | | 160 | 480 | 800 | 0.4
    """
    projection = _projection(triangle, kind, tail, factors)
    premiums = _per_origin(premium, projection, "premium")
    used_up = premiums * projection.developed
    if not used_up.any():
        raise UndefinedError("premium: every premium is 0, so there is no loss ratio.")
    loss_ratio = projection.claims.latest.sum() / used_up.sum()
    reserves = _reserves(projection, premiums * loss_ratio).assign(
        **{"Used-up premium": used_up, "Loss ratio": loss_ratio}
    )
    return with_total(reserves, [*_SUMMED, "Used-up premium"], {"Loss ratio": loss_ratio})


def _projection(triangle: pd.DataFrame, kind: TriangleKind | None, tail: Tail, factors: Grid | None) -> Projection:
    links = Links.of(read_claims(triangle, kind))
    chosen = links.factors_from_nothing(factors)
    return Projection(links.claims, pattern_of(chosen, tail_value(chosen, tail)))


def _prior(projection: Projection, premium: pd.Series, loss_ratio: float | pd.Series) -> np.ndarray:
    ratios = _per_origin(loss_ratio, projection, "loss_ratio") if isinstance(loss_ratio, pd.Series) else loss_ratio
    if np.max(ratios) > _LARGEST_LIKELY_RATIO:
        warn(f"a loss ratio of {np.max(ratios):g} means {np.max(ratios):,.0%}; ratios are fractions", "units")
    return _per_origin(premium, projection, "premium") * ratios


def _per_origin(values: pd.Series, projection: Projection, name: str) -> np.ndarray:
    matched = one_each(values, projection.claims.origins, name, "origin")
    refuse(matched, ~(matched >= 0), name, "0 or more")
    return matched.to_numpy()


def _reserves(projection: Projection, prior: np.ndarray, iterations: int = 1) -> pd.DataFrame:
    latest, undeveloped = projection.claims.latest, 1 - projection.developed
    reserve = prior * undeveloped
    for _ in range(iterations - 1):
        reserve = (latest + reserve) * undeveloped
    columns = {
        "Latest": latest,
        "Prior ultimate": prior,
        "Share undeveloped": undeveloped,
        "Reserve": reserve,
        "Ultimate": latest + reserve,
    }
    return table("Origin", projection.claims.origins, columns)
