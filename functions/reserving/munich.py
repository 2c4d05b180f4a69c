"""The Munich chain ladder, which projects paid and incurred claims together."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, UndefinedError, view, warn, worksheet_function
from quantsheet.functions.core.arguments import Triangle
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.labels import label_key, label_text, listed
from quantsheet.functions.core.results import blank_where, ratio, table
from quantsheet.functions.reserving.links import Links
from quantsheet.functions.reserving.mack_model import MackModel
from quantsheet.functions.reserving.triangles import Claims, TriangleKind, called, read_claims

_ROUND_OFF = 1e-13
_STABLE = 2  # corrections that close more than twice a gap leave a wider one of the other sign


@dataclass(frozen=True)
class _Side:
    """One triangle's chain ladder, and how its link ratios depend on the quotient of the other triangle over it."""

    model: MackModel
    other: np.ndarray

    @property
    def own(self) -> np.ndarray:
        return self.model.links.claims.cumulative

    @cached_property
    def quotients(self) -> np.ndarray:
        """Per lag, the volume-weighted mean."""
        return np.nansum(self.other, axis=0) / np.nansum(self.own, axis=0)

    @cached_property
    def _deviations(self) -> np.ndarray:
        differences = self.other / self.own - self.quotients
        return np.where(np.abs(differences) < _ROUND_OFF * self.quotients, 0.0, differences * np.sqrt(self.own))

    @cached_property
    def rhos(self) -> np.ndarray:
        """Per lag, the spread of the quotients; NaN for a lag that one origin has reached."""
        return np.sqrt(ratio(np.nansum(self._deviations**2, axis=0), (~np.isnan(self.own)).sum(axis=0) - 1))

    @cached_property
    def residuals(self) -> tuple[np.ndarray, np.ndarray]:
        """Of the quotients and of the link ratios that follow them, origins by steps; NaN unless both exist."""
        quotient, link = ratio(self._deviations, self.rhos)[:, :-1], self.model.residuals
        paired = ~np.isnan(quotient + link) & (self.model.variances > 0)
        return np.where(paired, quotient, np.nan), np.where(paired, link, np.nan)

    @cached_property
    def slope(self) -> float:
        """Quarg and Mack's lambda."""
        quotient, link = self.residuals
        return float(ratio(np.nansum(quotient * link), np.nansum(quotient**2)))

    @cached_property
    def weights(self) -> np.ndarray:
        """Per step, the correction for each unit by which the other triangle is unusually high."""
        return np.nan_to_num(ratio(self.slope * np.sqrt(self.model.variances), self.rhos[:-1]))

    def developed(self, step: int, own: np.ndarray, other: np.ndarray) -> np.ndarray:
        return self.model.factors[step] * own + self.weights[step] * (other - self.quotients[step] * own)


@dataclass(frozen=True)
class Munich:
    claims: Claims
    paid: _Side
    incurred: _Side

    @view
    def summary(self) -> pd.DataFrame:
        """Per origin: the latest amounts, both ultimates and their ratio, the same by chain ladder, the reserves."""
        separate = self.paid.model.projection, self.incurred.model.projection
        amounts = [*(each.claims.latest for each in separate), *self._ultimates(), *(e.ultimate for e in separate)]
        latest_paid, latest_incurred, paid, incurred, paid_alone, incurred_alone = (
            np.append(each, each.sum()) for each in amounts
        )
        # The share of an unusual gap between paid and incurred that a step's two corrections close.
        closed = self.paid.weights * self.paid.quotients[1:] + self.incurred.weights * self.incurred.quotients[:-1]
        overshoots = self.claims.future[:, 1:].any(axis=0) & (closed > _STABLE)
        if overshoots.any():
            warn(
                f"the Munich correction overshoots from lag {listed(self.claims.lags[:-1][overshoots])}, where the "
                "ratio of paid to incurred hardly varies"
            )
        elif min(paid.min(), incurred.min()) <= 0:
            warn("a Munich ultimate is not positive")
        columns = {
            "Latest paid": latest_paid,
            "Latest incurred": latest_incurred,
            "Ultimate paid": paid,
            "Ultimate incurred": incurred,
            "Paid to incurred": ratio(paid, incurred),
            "Chain ladder paid": paid_alone,
            "Chain ladder incurred": incurred_alone,
            "Chain ladder paid to incurred": paid_alone / incurred_alone,
            "Reserve on paid": paid - latest_paid,
            "Reserve on incurred": incurred - latest_paid,
        }
        return table("Origin", [*self.claims.origins, "Total"], columns)

    @view
    def parameters(self) -> pd.DataFrame:
        """Per development step: the mean of paid over incurred, and each triangle's factor, sigma, rho and lambda."""
        columns = {"Paid to incurred": self.incurred.quotients[:-1]}
        for name, side in self._sides.items():
            columns[f"{name} factor"] = side.model.factors
            columns[f"{name} sigma"] = np.sqrt(side.model.variances)
            columns[f"{name} rho"] = blank_where(np.isnan(side.rhos), side.rhos)[:-1]
            columns[f"{name} lambda"] = np.full_like(side.model.factors, side.slope)
        return table("Lag", self.claims.lags[:-1], columns)

    @view
    def residuals(self) -> pd.DataFrame:
        """Per origin and lag, the pairs of standardised residuals whose slopes through the origin are the lambdas."""
        headings = ("Incurred to paid", "Paid link", "Paid to incurred", "Incurred link")
        residuals = np.array([*self.paid.residuals, *self.incurred.residuals])
        rows, steps = np.nonzero(~np.isnan(residuals).all(axis=0))
        pairs = residuals[:, rows, steps]
        columns = dict(zip(headings, blank_where(np.isnan(pairs), pairs), strict=True))
        return table("Origin", self.claims.origins[rows], {"Lag": self.claims.lags[steps], **columns})

    @property
    def _sides(self) -> dict[str, _Side]:
        return {"Paid": self.paid, "Incurred": self.incurred}

    def _ultimates(self) -> tuple[np.ndarray, np.ndarray]:
        paid, incurred = (side.model.links.claims.latest for side in (self.paid, self.incurred))
        for step, is_open in enumerate(self.claims.future.T[1:]):
            paid, incurred = (
                np.where(is_open, self.paid.developed(step, paid, incurred), paid),
                np.where(is_open, self.incurred.developed(step, incurred, paid), incurred),
            )
        return paid, incurred


@worksheet_function("MUNICH_CHAINLADDER", in_time=("paid", "incurred"))
def munich_chain_ladder(paid: Triangle, incurred: Triangle, kind: TriangleKind | None = None) -> Munich:
    """Ultimates from paid and incurred claims together, which narrows the gap between their separate chain ladders.

    An origin that has paid little of its incurred gets a higher paid factor and a lower incurred one. The paid factor
    is f + lambda (sigma / rho) (I/P - its mean), and the incurred factor likewise with P/I; lambda is the slope of the
    link ratios' residuals on those of the I/P or P/I ratios. The last sigma follows Mack's rule, as in
    MACK_CHAINLADDER. A lag at which the P/I ratios do not vary keeps its chain ladder factor; where they hardly vary,
    the correction can overshoot, which gives a warning. Both reserves are an ultimate minus the latest paid.

    Source: Gerhard Quarg and Thomas Mack, "Munich chain ladder".

    Args:
        paid: The triangle of paid claims; every cumulative amount must be positive.
        incurred: The triangle of incurred (reported) claims, paid plus case reserves, with the same cells filled.

    Example:
        =MUNICH_CHAINLADDER({50,110,140,150; 60,115,150,""; 40,95,"",""; 55,"","",""},
            {120,145,152,153; 125,150,160,""; 115,135,"",""; 130,"","",""}, "cumulative")
        Origin | Latest paid | Latest incurred | Ultimate paid | Ultimate incurred | Paid to incurred | ...
        1 | 150 | 153 | 150 | 153 | 0.9804 | ...
        ...
    """
    payments, reports = _model(paid, kind, "paid"), _model(incurred, kind, "incurred")
    claims = payments.links.claims
    _require_same_cells(claims, reports.links.claims)
    munich = Munich(claims, _Side(payments, reports.links.claims.cumulative), _Side(reports, claims.cumulative))
    if np.isnan(munich.paid.slope) and np.isnan(munich.incurred.slope):
        raise UndefinedError("paid and incurred: their ratio, or the link ratios, never vary; use CHAINLADDER.")
    if claims.latest.sum() > reports.links.claims.latest.sum():
        warn("paid exceeds incurred; paid comes first")
    return munich


def _model(triangle: pd.DataFrame, kind: TriangleKind | None, name: str) -> MackModel:
    with called(name):
        claims = read_claims(triangle, kind)
        amounts = pd.DataFrame(claims.cumulative, claims.origins, claims.lags)
        refuse(amounts, claims.cumulative <= 0, name, "a positive cumulative amount")
        return MackModel.of(Links.of(claims))


def _require_same_cells(paid: Claims, incurred: Claims) -> None:
    if paid.cumulative.shape != incurred.cumulative.shape:
        sizes = ["{} origins by {} lags".format(*each.cumulative.shape) for each in (paid, incurred)]
        raise InputError(f"paid has {sizes[0]} and incurred {sizes[1]}; both need the same shape.")
    if not any(isinstance(each.origins, pd.RangeIndex) and each.origins.name is None for each in (paid, incurred)):
        for own, other in zip(paid.origins, incurred.origins, strict=True):
            if label_key(own) != label_key(other):
                raise InputError(
                    f"paid has origin {label_text(own)} where incurred has {label_text(other)}; both need the same."
                )
    for row, lag in np.argwhere(np.isnan(paid.cumulative) != np.isnan(incurred.cumulative)):
        raise InputError(
            f"paid and incurred, row {label_text(paid.origins[row])}, column {label_text(paid.lags[lag])}: "
            "only one of them has an amount; both need the same shape."
        )
