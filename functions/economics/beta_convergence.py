"""Whether objects that start low grow faster."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, warn, worksheet_function
from quantsheet.functions.core.arguments import Labels, Probability, Table
from quantsheet.functions.core.labels import listed
from quantsheet.functions.core.results import grid, ratio, table, verdict
from quantsheet.functions.economics.score_panel import ScorePanel
from quantsheet.functions.estimation.least_squares import LeastSquares, least_squares, with_constant

Form = Literal["log", "linear"]
ConvergenceErrors = Literal["classical", "hc3", "cluster"]

_TERMS = ("Constant", "Slope")
_PARTS = ("", " standard error", " t", " p-value")
_ROWS = (
    *(term + part for term in _TERMS for part in _PARTS),
    *("Durbin-Watson", "R²", "Adjusted R²", "n", "Rows left out", "Verdict"),
)
_DERIVED = {"log": ("Speed", "Half-life"), "linear": ("Steady state",)}


@dataclass(frozen=True)
class BetaConvergence:
    """`starts` and `growth` are objects by spells; growth is NaN where a spell cannot be used."""

    panel: ScorePanel
    starts: np.ndarray
    growth: np.ndarray
    method: Form
    errors: ConvergenceErrors
    alpha: float

    @view
    def summary(self) -> pd.DataFrame:
        """The regression and its verdict: a column for all objects, and one per group."""
        (everyone, all_objects), *groups = self.panel.members()
        columns, unfitted = [self._counts(all_objects) | self._results(all_objects)], []
        for group, members in groups:
            try:
                columns.append(self._counts(members) | self._results(members))
            except InputError:
                columns.append(self._counts(members))
                unfitted.append(group)
        if unfitted:
            note(f"too few different rows to fit {listed(unfitted, 3)}")
        names = (*_ROWS, *_DERIVED[self.method])
        cells = np.array([[column.get(name, np.nan) for column in columns] for name in names], dtype=object)
        return grid("Statistic", names, [everyone, *(group for group, _ in groups)], cells)

    @view
    def data(self) -> pd.DataFrame:
        """The rows of the fit on all objects, each under the period in which its growth ends."""
        panel, used = self.panel, ~np.isnan(self.growth)
        objects, spells = np.nonzero(used)
        fit = self._fit(used)
        columns = {
            "Period": panel.periods[-used.shape[1] :][spells],
            "Group": None if panel.groups is None else panel.groups[objects],
            "Start level": self.starts[used],
            "Growth": fit.y,
            "Fitted": fit.fitted,
            "Residual": fit.residuals,
        }
        return table("Object", panel.objects[objects], columns)

    def _fit(self, used: np.ndarray) -> LeastSquares:
        levels = np.log(self.starts[used]) if self.method == "log" else self.starts[used]
        return least_squares(self.growth[used], with_constant(levels), ["Constant", "the starting level"], "scores")

    def _counts(self, members: np.ndarray) -> dict[str, Any]:
        unusable = np.isnan(self.growth[members])
        return {"n": int((~unusable).sum()), "Rows left out": int(unusable.sum())}

    def _results(self, members: np.ndarray) -> dict[str, Any]:
        used = ~np.isnan(self.growth) & members[:, None]
        fit = self._fit(used)
        estimates = fit.estimates(self.errors, clusters=np.nonzero(used)[0])
        (constant, slope), p_value = estimates.values, estimates.p_values()[1]
        results: dict[str, Any] = dict(zip(_ROWS, estimates.table().to_numpy().ravel(), strict=False))
        results |= {
            "Durbin-Watson": fit.durbin_watson,
            "R²": fit.r_squared(),
            "Adjusted R²": fit.adjusted_r_squared(),
            "Verdict": verdict(p_value, self.alpha, "convergence" if slope < 0 else "divergence", "none"),
        }
        if self.method == "linear":
            return results | {"Steady state": ratio(-constant, slope)}
        speed = -math.log1p(slope) / np.ptp(self.panel.times) if slope > -1 else None
        return results | {"Speed": speed, "Half-life": math.log(2) / speed if speed and speed > 0 else None}


@worksheet_function("BETA_CONVERGENCE", paired=("scores", "groups"))
def beta_convergence(
    scores: Table,
    groups: Labels | None = None,
    method: Form = "log",
    errors: ConvergenceErrors = "classical",
    alpha: Probability = 0.05,
) -> BetaConvergence:
    """Beta convergence: a regression of growth on the starting level, overall and by group.

    A significant negative slope is convergence, whichever end of the scale is the good one. Noise in the scores alone
    also makes the slope negative. The speed of convergence is -ln(1 + slope) divided by the years (or steps) spanned,
    and the steady state is the level of zero growth. Rows with a blank, or with a start (for log, also an end) of 0 or
    less, are left out.

    Source: Marek Kiczek, "Convergence in the development of the communes of Podkarpackie province".

    Keywords: catching up, konwergencja.

    Args:
        scores: Objects in rows and periods in columns, oldest first.
        groups: A label per row of scores, or two columns of object and label.
        method: log regresses ln(last / first) on ln(first); linear pools every period's growth rate and regresses it
            on the level before.
        errors: classical, hc3 (robust to heteroskedasticity) or cluster (by object).

    Example:
        =BETA_CONVERGENCE({"Region",2020,2021; "A",1,1.5; "B",2,2.4; "C",3,3.6}, "method=linear")
        Statistic | All
        Constant | 0.6
        Constant standard error | 0.1871
        Constant t | 3.2071
        Constant p-value | 0.1924
        Slope | -0.15
        ...
    """
    panel = ScorePanel.of(scores, groups)
    values = panel.values[:, [0, -1]] if method == "log" else panel.values
    starts, ends = values[:, :-1], values[:, 1:]
    factors = ends / np.where(starts > 0, starts, np.nan)
    growth = np.log(np.where(factors > 0, factors, np.nan)) if method == "log" else factors - 1
    used = ~np.isnan(growth)
    if not used.all():
        note(f"{counted(int((~used).sum()), 'row')} with a blank or a level of 0 or less left out")
    if method == "linear" and used.any():
        if tiny := int((starts[used] < np.median(starts[used]) / 10).sum()):
            warn(f"{counted(tiny, 'row')} starting near 0 may distort the slope")
        if np.ptp(np.diff(panel.times)):
            warn("the periods are unevenly spaced, and growth is per gap between them, not per year")
    return BetaConvergence(panel, starts, growth, method, errors, alpha)
