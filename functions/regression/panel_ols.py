"""Regression on a panel, window by window."""

import numpy as np
import pandas as pd

from quantsheet.functions.core import worksheet_function
from quantsheet.functions.core.arguments import Count, Label, Labels, MomentCells, Tails
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.core.kinds import Flag
from quantsheet.functions.estimation.by_group import filled_with, fit_parts
from quantsheet.functions.estimation.least_squares import Errors
from quantsheet.functions.reading.panels import Window, read_windows
from quantsheet.functions.regression.panel_lags import Differences, MixedPanel, per_row
from quantsheet.functions.regression.panel_models import Effects, PanelSample


@worksheet_function("PANEL_OLS", paired=("panel", "include"), costly=True)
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
    """Regression of one column of a panel on others, pooled or with fixed or random effects, in each window of time.

    Windows and `include` refer to the row of y, so a lag may reach outside them. Fixed effects act as dummies: they
    count among the terms and in R², but neither they nor the constant are shown. In the small-sample correction of
    clustered errors, the objects' effects count as one constant, as in fixest and Stata. Random effects use the
    Swamy-Arora estimator, for unbalanced panels too as in R's plm; their R² is that of the quasi-demeaned data. A
    window that cannot be fitted shows errors in its own rows only. Periods step as in PANEL_TRANSFORM.

    Source: Badi Baltagi, "Econometric Analysis of Panel Data".

    Keywords: panel data, fixed effects, random effects, within estimator, longitudinal data, dane panelowe.

    Args:
        y: The heading of the outcome.
        x: The headings of the explanatory columns.
        lags: Periods by which every x precedes y.
        diff: Times to difference y and x first.
        windows: A row each: name (optional), first period, last period. All periods if omitted.
        include: TRUE or FALSE per row, or the heading of a column that holds them. A blank is FALSE.
        effects: none; fixed ones for each object, each period or both; or random ones for each object.
        errors: classical; hc3; hac, Newey-West within each object; cluster, by object. See OLS_FIT.

    Example:
        =PANEL_OLS({"Firm","Year","Sales","Adverts"; "A",2021,2,10; "A",2022,4,20; "A",2023,5,30; "B",2021,4,40;
            "B",2022,5,50}, "Sales", "Adverts")
        Window | Term | Estimate | Standard error | t | p-value | R² | n
        All | Constant | 2.2 | 0.9381 | 2.3452 | 0.1007 | 0.6 | 5
        All | Adverts | 0.06 | 0.02828 | 2.1213 | 0.124 | 0.6 | 5
    """
    sample, periods = PanelSample.of(panel, y, x, lags, diff), panel.index.get_level_values(1)
    used = sample.usable(True if include is None else _flags(per_row(panel, include, "include")), lags + diff)

    def fit(window: Window) -> pd.DataFrame:
        model = sample.part(used & window.covers(periods)).fit(effects)
        return model.estimates(errors).table(tails=tails).assign(**{"R²": model.r_squared, "n": model.solution.n})

    spans = [Window("All")] if windows is None else read_windows(windows, periods)
    fits = fit_parts({window.name: window for window in spans}, fit)
    model = next(each for each in fits.values() if not isinstance(each, ErrorValue))
    tables = {name: filled_with(each, model) if isinstance(each, ErrorValue) else each for name, each in fits.items()}
    return pd.concat(tables, names=["Window"])


def _flags(cells: pd.Series) -> np.ndarray:
    meanings = {cell: Flag().accept(cell, "include") for cell in cells.dropna().unique()}
    return np.array([meanings.get(cell, False) for cell in cells], dtype=bool)
