"""Reserves that lean on premium: Bornhuetter-Ferguson and Cape Cod."""

import numpy as np
import pandas as pd

from quantsheet.functions.core import UndefinedError, worksheet_function
from quantsheet.functions.core.arguments import KeyedValues, NonNegative, Triangle
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.labels import one_each
from quantsheet.functions.core.results import table, with_total
from quantsheet.functions.reserving.projection import Links, Projection, pattern_of
from quantsheet.functions.reserving.tail import Tail, tail_value
from quantsheet.functions.reserving.triangles import TriangleKind, read_claims

_SUMMED = ["Latest", "Prior ultimate", "Reserve", "Ultimate"]


@worksheet_function("BORNHUETTER_FERGUSON", in_time=("triangle", "premium", "loss_ratio"))
def bornhuetter_ferguson(
    triangle: Triangle,
    premium: KeyedValues,
    loss_ratio: NonNegative | KeyedValues,
    kind: TriangleKind | None = None,
    tail: Tail = 1,
) -> pd.DataFrame:
    """Claims reserve from a prior loss ratio: premium x loss ratio x the chain ladder's undeveloped share.

    Args:
        premium: Earned premium per origin, matched by label if both have labels.
        loss_ratio: Expected ultimate claims over premium: one fraction, or one per origin.

    Example:
        =BORNHUETTER_FERGUSON({100,200; 120,""}, {400; 500}, 0.6, "cumulative")
        Origin | Latest | Prior ultimate | Share undeveloped | Reserve | Ultimate
        1 | 200 | 240 | 0 | 0 | 200
        2 | 120 | 300 | 0.5 | 150 | 270
        Total | 320 | 540 | | 150 | 470
    """
    projection = _projection(triangle, kind, tail)
    ratios = _per_origin(loss_ratio, projection, "loss_ratio") if isinstance(loss_ratio, pd.Series) else loss_ratio
    return with_total(_reserves(projection, _per_origin(premium, projection, "premium") * ratios), _SUMMED)


@worksheet_function("CAPE_COD", in_time=("triangle", "premium"))
def cape_cod(
    triangle: Triangle, premium: KeyedValues, kind: TriangleKind | None = None, tail: Tail = 1
) -> pd.DataFrame:
    """Bornhuetter-Ferguson reserve with the loss ratio estimated: claims to date over used-up premium.

    Args:
        premium: Earned premium per origin, matched by label if both have labels.

    Example:
        =CAPE_COD({100,200; 120,""}, {400; 800}, "cumulative")
        Origin | Latest | Prior ultimate | Share undeveloped | Reserve | Ultimate | Used-up premium | Loss ratio
        1 | 200 | 160 | 0 | 0 | 200 | 400 | 0.4
        2 | 120 | 320 | 0.5 | 160 | 280 | 400 | 0.4
        Total | 320 | 480 | | 160 | 480 | 800 | 0.4
    """
    projection = _projection(triangle, kind, tail)
    premiums = _per_origin(premium, projection, "premium")
    used_up = premiums * projection.developed
    if not used_up.any():
        raise UndefinedError("premium: every premium is 0, so there is no loss ratio.")
    loss_ratio = projection.claims.latest.sum() / used_up.sum()
    reserves = _reserves(projection, premiums * loss_ratio).assign(
        **{"Used-up premium": used_up, "Loss ratio": loss_ratio}
    )
    return with_total(reserves, [*_SUMMED, "Used-up premium"], {"Loss ratio": loss_ratio})


def _projection(triangle: pd.DataFrame, kind: TriangleKind | None, tail: Tail) -> Projection:
    links = Links.of(read_claims(triangle, kind))
    return Projection(links.claims, pattern_of(links.factors(), tail_value(links, tail)))


def _per_origin(values: pd.Series, projection: Projection, name: str) -> np.ndarray:
    matched = one_each(values, projection.claims.origins, name, "origin")
    refuse(matched, ~(matched >= 0), name, "0 or more")
    return matched.to_numpy()


def _reserves(projection: Projection, prior: np.ndarray) -> pd.DataFrame:
    latest, undeveloped = projection.claims.latest, 1 - projection.developed
    columns = {
        "Latest": latest,
        "Prior ultimate": prior,
        "Share undeveloped": undeveloped,
        "Reserve": prior * undeveloped,
        "Ultimate": latest + prior * undeveloped,
    }
    return table("Origin", projection.claims.origins, columns)
