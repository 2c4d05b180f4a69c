"""Pooled and fixed-effects regression on a panel, window by window."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, worksheet_function
from quantsheet.functions.core.arguments import Count, Label, Labels, MomentCells, Tails
from quantsheet.functions.core.checks import is_constant, require_size
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.core.kinds import Flag
from quantsheet.functions.core.labels import find_column, require_unique
from quantsheet.functions.estimation.by_group import filled_with, fit_parts
from quantsheet.functions.estimation.design import Design, first_collinear, is_text
from quantsheet.functions.estimation.estimates import Estimates
from quantsheet.functions.estimation.least_squares import Errors, LeastSquares, hc3_meat, least_squares, newey_west_lags
from quantsheet.functions.reading.panels import Window, numbers_in, read_windows
from quantsheet.functions.regression.panel_lags import Differences, MixedPanel, PanelPlaces, per_row

Effects = Literal["none", "object", "period", "both"]

_MOST_DUMMY_CELLS = 30_000_000


@worksheet_function("PANEL_OLS", paired=("panel", "include"))
def panel_ols(
    panel: MixedPanel,
    y: Label,
    x: list[Label],
    lags: Count = 0,
    diff: Differences = 0,
    windows: MomentCells | None = None,
    include: Label | Labels | None = None,
    effects: Effects = "none",
    errors: Errors = "classical",
    tails: Tails = 2,
) -> pd.DataFrame:
    """Regression of one column of a panel on others, pooled or with fixed effects, in each window of time.

    Windows and `include` refer to the row of y, so a lag may reach outside them. Effects act as dummies: they count
    among the terms and in R², but are not shown, and nor then is the constant. A window that cannot be fitted marks
    its own rows alone. Periods step as in PANEL_TRANSFORM.

    Args:
        y: The heading of the outcome.
        x: The headings of the explanatory columns.
        lags: Periods by which every x precedes y.
        diff: Times to difference y and x first.
        windows: A row each: name (optional), first period, last period. All periods if omitted.
        include: TRUE or FALSE per row, or the heading of a column that holds them. A blank is FALSE.
        effects: Fixed effects for none, each object, each period or both.
        errors: classical; hc3; hac, Newey and West's within each object; cluster, by object. See OLS_FIT.

    Example:
        =PANEL_OLS({"Firm","Year","Sales","Adverts"; "A",2021,2,10; "A",2022,4,20; "A",2023,5,30; "B",2021,4,40;
            "B",2022,5,50}, "Sales", "Adverts")
        Window | Term | Estimate | Standard error | t | p-value | R² | n
        All | Constant | 2.2 | 0.9381 | 2.3452 | 0.1007 | 0.6 | 5
        All | Adverts | 0.06 | 0.02828 | 2.1213 | 0.124 | 0.6 | 5
    """
    places, periods = PanelPlaces.of(panel), panel.index.get_level_values(1)
    outcome = places.differenced(numbers_in(panel, y, "y"), diff).to_numpy()
    regressors = pd.concat([_regressor(panel, wanted, places, lags, diff) for wanted in x], axis="columns")
    require_unique(regressors.columns, "x", "column")
    wanted = np.ones(len(panel), dtype=bool) if include is None else _flags(per_row(panel, include, "include"))
    used = wanted & ~np.isnan(outcome) & regressors.notna().all(axis=1).to_numpy()
    if lost := int((wanted & ~used & (places.steps >= lags + diff)).sum()):
        note(f"{counted(lost, 'incomplete row')} left out")

    def fit(window: Window) -> pd.DataFrame:
        rows = used & window.covers(periods)
        require_size(int(rows.sum()), 3, "panel", "usable row")
        sample = _Sample(outcome[rows], regressors[rows], PanelPlaces(places.objects[rows], places.steps[rows]))
        return sample.results(effects, errors, tails)

    spans = [Window("All")] if windows is None else read_windows(windows, periods)
    fits = fit_parts({window.name: window for window in spans}, fit)
    model = next(each for each in fits.values() if not isinstance(each, ErrorValue))
    tables = {name: filled_with(each, model) if isinstance(each, ErrorValue) else each for name, each in fits.items()}
    return pd.concat(tables, names=["Window"])


@dataclass(frozen=True)
class _Sample:
    y: np.ndarray
    x: pd.DataFrame
    places: PanelPlaces

    def results(self, effects: Effects, errors: Errors, tails: int) -> pd.DataFrame:
        design = Design.of(self.x)
        matrix, terms = design.matrix(self.x), design.terms
        if effects == "none":
            fit, swept_leverage = least_squares(self.y, matrix, terms), np.zeros(len(self.y))
        else:
            terms = terms[1:]
            fit, swept_leverage = self._within(matrix[:, 1:], terms, effects)
        r_squared = np.nan if is_constant(self.y) else 1 - fit.rss / ((self.y - self.y.mean()) ** 2).sum()
        shown = self._estimates(fit, errors, swept_leverage).table(tails=tails).iloc[-len(terms) :]
        return shown.assign(**{"R²": r_squared, "n": fit.n})

    def _within(self, matrix: np.ndarray, terms: list[str], effects: Effects) -> tuple[LeastSquares, np.ndarray]:
        """The fit, and the leverage that it lacks: the effect with more levels is swept out, not given dummies."""
        both = {"object": self.places.objects, "period": self.places.steps}
        codes = [pd.factorize(labels)[0] for name, labels in both.items() if effects in (name, "both")]
        swept, *kept = sorted(codes, key=np.max, reverse=True)
        dummies = np.empty((len(swept), 0))
        if kept:
            if len(swept) * kept[0].max() > _MOST_DUMMY_CELLS:
                raise InputError("effects: the panel is too large for both; use object or period, or shorter windows.")
            dummies = _demeaned(np.eye(kept[0].max() + 1)[kept[0]], swept)
        # One dummy is redundant, and one more for each part of the panel that shares no row with the rest.
        while dummies.shape[1] and (redundant := first_collinear(dummies)) is not None:
            dummies = np.delete(dummies, redundant, axis=1)
        columns = np.hstack([dummies, _demeaned(matrix, swept)])
        names, sizes = ["Effect"] * dummies.shape[1] + terms, np.bincount(swept)
        if len(swept) > len(names) + len(sizes) and (absorbed := first_collinear(columns)) is not None:
            raise InputError(f"x: {names[absorbed]} is absorbed by the effects and the terms before it; leave it out.")
        fit = least_squares(_demeaned(self.y[:, None], swept)[:, 0], columns, names, absorbed=len(sizes))
        return fit, 1 / sizes[swept]

    def _estimates(self, fit: LeastSquares, errors: Errors, swept_leverage: np.ndarray) -> Estimates:
        if errors == "hc3":
            return fit.sandwich(hc3_meat(fit.scores, fit.leverage + swept_leverage), fit.df)
        if errors != "hac":
            return fit.estimates(errors, self.places.objects)
        scores, lags = fit.scores, newey_west_lags(fit.n)
        meat = scores.T @ scores
        for lag in range(1, lags + 1):
            sources = self.places.earlier(lag)
            products = scores[sources >= 0].T @ scores[sources[sources >= 0]]
            meat += (1 - lag / (lags + 1)) * (products + products.T)
        return fit.sandwich(meat, fit.df)


def _regressor(panel: pd.DataFrame, wanted: Label, places: PanelPlaces, lag: int, diff: int) -> pd.Series:
    column = panel.iloc[:, find_column(panel.columns, wanted, "x")]
    if diff or not is_text(column):
        column = places.differenced(numbers_in(panel, wanted, "x"), diff)
    return places.lagged(column, lag).reset_index(drop=True)


def _flags(cells: pd.Series) -> np.ndarray:
    meanings = {cell: Flag().accept(cell, "include") for cell in cells.dropna().unique()}
    return np.array([meanings.get(cell, False) for cell in cells], dtype=bool)


def _demeaned(matrix: np.ndarray, codes: np.ndarray) -> np.ndarray:
    """Each column less its groups' means; exactly 0 for one that is constant within them."""
    gaps = matrix - pd.DataFrame(matrix).groupby(codes).transform("mean").to_numpy()
    return gaps * (np.linalg.norm(gaps, axis=0) > 1e-13 * np.linalg.norm(matrix, axis=0))
