"""The estimators for a panel: pooled least squares, fixed effects and random effects."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note
from quantsheet.functions.core.arguments import Label
from quantsheet.functions.core.checks import is_constant, require_size
from quantsheet.functions.core.labels import find_column, require_unique
from quantsheet.functions.estimation.design import Design, independent_columns, is_text, require_full_rank
from quantsheet.functions.estimation.effects import OneWay, TwoWay
from quantsheet.functions.estimation.estimates import Estimates
from quantsheet.functions.estimation.least_squares import Errors, LeastSquares, hc3_meat, least_squares, newey_west_lags
from quantsheet.functions.reading.panels import numbers_in
from quantsheet.functions.regression.panel_lags import PanelPlaces

Effects = Literal["none", "object", "period", "both", "random"]


@dataclass(frozen=True)
class PanelFit:
    """`nested` counts the swept effects that lie within the objects, less the one that stands for the constant."""

    solution: LeastSquares
    places: PanelPlaces
    r_squared: float
    swept: OneWay | TwoWay | None = None
    nested: int = 0

    def estimates(self, errors: Errors) -> Estimates:
        fit = self.solution
        if errors == "cluster":
            return fit.clustered(self.places.objects, self.nested)
        if errors == "hc3" and self.swept is not None:
            return fit.sandwich(hc3_meat(fit.scores, fit.leverage + self.swept.leverage()), fit.df)
        if errors != "hac":
            return fit.estimates(errors)
        scores, lags = fit.scores, newey_west_lags(fit.n)
        meat = scores.T @ scores
        for lag in range(1, lags + 1):
            sources = self.places.earlier(lag)
            products = scores[sources >= 0].T @ scores[sources[sources >= 0]]
            meat += (1 - lag / (lags + 1)) * (products + products.T)
        return fit.sandwich(meat, fit.df)


class Components(NamedTuple):
    """The variances of the objects' random effects, and of the error that is left."""

    objects: float
    errors: float


@dataclass(frozen=True)
class PanelSample:
    """Rows of a panel. Only complete ones can be fitted."""

    y: np.ndarray
    x: pd.DataFrame
    places: PanelPlaces

    @classmethod
    def of(cls, panel: pd.DataFrame, y: Label, x: list[Label], lags: int = 0, diff: int = 0) -> "PanelSample":
        places = PanelPlaces.of(panel)
        outcome = places.differenced(numbers_in(panel, y, "y"), diff).to_numpy()
        regressors = pd.concat([_regressor(panel, wanted, places, lags, diff) for wanted in x], axis="columns")
        require_unique(regressors.columns, "x", "column")
        return cls(outcome, regressors, places)

    def usable(self, wanted: Any = True, first_step: int = 0) -> np.ndarray:
        """The wanted rows that are complete. The others are counted, from the first step that could be."""
        complete = ~np.isnan(self.y) & ~self.x.isna().to_numpy().any(axis=1)
        if lost := int((wanted & ~complete & (self.places.steps >= first_step)).sum()):
            note(f"{counted(lost, 'incomplete row')} left out", "incomplete")
        return wanted & complete

    def part(self, rows: np.ndarray) -> "PanelSample":
        require_size(int(rows.sum()), 3, "panel", "usable row")
        if rows.all():
            return self
        return PanelSample(self.y[rows], self.x[rows], PanelPlaces(self.places.objects[rows], self.places.steps[rows]))

    @cached_property
    def design(self) -> Design:
        return Design.of(self.x)

    @cached_property
    def matrix(self) -> np.ndarray:
        return self.design.matrix(self.x)

    @cached_property
    def objects(self) -> OneWay:
        return OneWay(pd.factorize(self.places.objects)[0])

    @cached_property
    def periods(self) -> OneWay:
        return OneWay(pd.factorize(self.places.steps)[0])

    def fit(self, effects: Effects, skip_absorbed: bool = False) -> PanelFit:
        """A term that fixed effects absorb is an error, unless it is to be skipped."""
        if effects == "none":
            solution = least_squares(self.y, self.matrix, self.design.terms)
            return PanelFit(solution, self.places, solution.r_squared())
        if effects == "random":
            y, matrix = self.partly_swept(self.y[:, None])[:, 0], self.partly_swept(self.matrix)
            solution = least_squares(y, matrix, self.design.terms)
            return PanelFit(solution, self.places, solution.r_squared())
        swept: OneWay | TwoWay = self.periods if effects == "period" else self.objects
        if effects == "both":
            swept = TwoWay.of(self.objects, self.periods)
        columns, terms = swept.swept(self.matrix[:, 1:]), self.design.terms[1:]
        kept = independent_columns(columns)
        if skip_absorbed:
            columns, terms = columns[:, kept], [terms[place] for place in kept]
        elif len(kept) < len(terms) and len(self.y) > len(terms) + swept.count:
            absorbed = next(term for place, term in enumerate(terms) if place not in kept)
            raise InputError(f"x: {absorbed} is absorbed by the effects and the terms before it; leave it out.")
        solution = least_squares(swept.swept(self.y[:, None])[:, 0], columns, terms, absorbed=swept.count)
        r_squared = np.nan if is_constant(self.y) else 1 - solution.rss / (len(self.y) * self.y.var())
        return PanelFit(solution, self.places, r_squared, swept, 0 if effects == "period" else self.objects.count - 1)

    @cached_property
    def within(self) -> PanelFit:
        """Fixed object effects, with the terms that vary within the objects."""
        return self.fit("object", skip_absorbed=True)

    @cached_property
    def components(self) -> Components:
        """Swamy and Arora's estimates, as Baltagi and Chang extend them to objects with unequally many rows."""
        require_size(len(self.y), self.matrix.shape[1] + 1, "panel", "usable row")
        require_full_rank(self.matrix, self.design.terms)
        sizes, errors = self.objects.sizes, self.within.solution.variance
        if not errors:
            raise InputError(
                "y: the terms and the objects explain it exactly; random effects need some residual variance."
            )
        means = self.objects.means(self.matrix)
        means[:, np.abs(means).max(axis=0) < 1e-13 * np.abs(self.matrix).max(axis=0)] = 0
        means = means[:, independent_columns(means)]
        if len(sizes) <= means.shape[1]:
            raise InputError(
                f"panel: found {counted(len(sizes), 'object')}; random effects need more objects than terms."
            )
        between = least_squares(self.objects.means(self.y[:, None])[:, 0], means, weights=sizes)
        objects = (between.rss - between.df * errors) / (len(self.y) - sizes @ between.leverage)
        return Components(max(float(objects), 0.0), errors)

    def partly_swept(self, matrix: np.ndarray) -> np.ndarray:
        """Each column less the share of its objects' means that makes the errors of random effects independent."""
        variances = self.components
        if not variances.objects:
            note("the objects' variance is at its bound of 0, so random effects are the pooled fit", "at_bound")
        shares = 1 - np.sqrt(variances.errors / (variances.errors + self.objects.sizes * variances.objects))
        return matrix - self.objects.spread(self.objects.means(matrix) * shares[:, None])


def _regressor(panel: pd.DataFrame, wanted: Label, places: PanelPlaces, lag: int, diff: int) -> pd.Series:
    column = panel.iloc[:, find_column(panel.columns, wanted, "x")]
    if diff or not is_text(column):
        column = places.differenced(numbers_in(panel, wanted, "x"), diff)
    return (places.lagged(column, lag) if lag else column).reset_index(drop=True)
