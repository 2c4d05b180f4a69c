"""Plans each period from the periods before it, choosing the signals afresh every time."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import NonNegative, Probability, SeriesTable, Values
from quantsheet.functions.core.checks import refuse, require_size
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.limits import STEPS
from quantsheet.functions.core.results import blank_where, grid, ratio, table
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.regression.signal_screen import LEAST_ROWS, RulesTable, Screening, Signals


@workload("ROLLING_PLAN", windows="y, periods to plan", signals="x, columns")
def _work(windows: int, signals: int, length: int) -> Work:
    """The signals are screened anew in each window."""
    return Work(windows * (1e-3 + signals * (1.6e-4 + 5.5e-8 * length)))


@dataclass(frozen=True)
class RollingPlan:
    """Arrays over the planned periods. A plan is NaN where its window failed, and an actual where it is not known."""

    used: pd.DataFrame
    plans: np.ndarray
    actuals: np.ndarray
    previous: np.ndarray
    tolerance: float

    @view
    def summary(self) -> pd.DataFrame:
        """Per period: plan, actual, deviation, whether it is beyond the tolerance, and the signals used."""
        deviations, pending, size = self.actuals - self.plans, np.isnan(self.actuals), np.abs(self.plans)
        beyond = np.abs(deviations) > (self.tolerance + 1e-12) * size
        columns = {
            "Plan": self.plans,
            "Actual": blank_where(pending, self.actuals),
            "Deviation": blank_where(pending, deviations),
            "Relative deviation": blank_where(pending, ratio(deviations, size)),
            "Flag": blank_where(np.isnan(deviations), beyond),
            "Signals": [", ".join(map(label_text, self.used.columns[row])) for row in self.used.to_numpy()],
        }
        return table("Period", self.used.index, columns)

    @view
    def signals(self) -> pd.DataFrame:
        """Periods by signals: 1 where the signal was let in, else 0."""
        marks = blank_where(np.isnan(self.plans)[:, None], self.used.to_numpy(dtype=int))
        return grid("Period", self.used.index, self.used.columns, marks)

    @view
    def accuracy(self) -> pd.DataFrame:
        """The errors of the plans, and of the naive rule that repeats the previous actual, over the same periods."""
        judged = ~np.isnan(self.actuals - self.plans)
        require_size(int(judged.sum()), 1, "y", "planned period")
        errors = (self.actuals - np.array([self.plans, self.previous]))[:, judged]
        columns = {
            "n": int(judged.sum()),
            "MAE": np.abs(errors).mean(axis=1),
            "RMSE": np.sqrt((errors**2).mean(axis=1)),
            "Bias": errors.mean(axis=1),
        }
        return table("Rule", ["plan", "naive"], columns)


@worksheet_function("ROLLING_PLAN", paired=("x", "y"), costly=True, in_time=("y",))
def rolling_plan(
    y: Values,
    x: SeriesTable,
    window_length: Annotated[int, Number(least=LEAST_ROWS, most=STEPS, whole=True)],
    rules: RulesTable | None = None,
    tolerance: NonNegative = 0.1,
    alpha: Probability = 0.05,
) -> RollingPlan:
    """Plans each period by a regression on the signals that SCREEN_SIGNALS admits in the periods just before it.

    A plan uses its own period's signals, so lag those that are not known in time. With no signal admitted it is the
    window's mean. Last rows with signals but no actual get a plan only. The deviation is actual minus plan.

    Source: "Modelowanie systemu informacyjnego rachunkowości zarządczej na przykładzie przedsiębiorstwa branży
    spożywczej".

    Args:
        x: Signals, a column each, with the oldest period first.
        window_length: How many of the latest actuals each plan is fitted to.
        rules: Rows of signal, lag (0), least share of filled rows (0.8) and mode: auto, always or never.
        tolerance: A deviation beyond this share of the plan is flagged.

    Example:
        =ROLLING_PLAN({"Sales"; 2; 4; 5; 9; 10; 14}, {"Heat"; 10; 20; 30; 40; 50; 60}, 5)
        Period | Plan | Actual | Deviation | Relative deviation | Flag | Signals
        6 | 12.3 | 14 | 1.7 | 0.1382 | TRUE | Heat
    """
    signals = Signals.of(y, x, rules)
    actuals, values = signals.y.to_numpy(), signals.x.to_numpy()
    known = int(np.flatnonzero(~np.isnan(actuals)).max(initial=-1)) + 1
    refuse(signals.y.iloc[:known], np.isnan(actuals[:known]), "y", "an actual for every period before the last one")
    require_size(known, window_length, "y", "actual")
    require_size(len(actuals), window_length + 1, "y and x", "period")
    periods = range(window_length, len(actuals))
    _work.require(windows=len(periods), signals=x.shape[1], length=window_length)
    plans, used = np.full(len(periods), np.nan), np.zeros((len(periods), x.shape[1]), dtype=bool)
    failures = []
    for place, period in enumerate(periods):
        end = min(period, known)
        try:
            found = Screening(signals, np.arange(end - window_length, end), alpha, barred=np.isnan(values[period]))
        except InputError as failure:
            failures.append(failure)
            continue
        plans[place] = found.fit().coefficients @ np.append(1.0, values[period, found.chosen])
        used[place, found.chosen] = True
    if len(failures) == len(periods):
        raise failures[0]
    if failures:
        note(f"{counted(len(failures), 'window')} could not be fitted")
    marks = pd.DataFrame(used, index=signals.x.index[window_length:], columns=x.columns)
    return RollingPlan(marks, plans, actuals[window_length:], actuals[window_length - 1 : -1], tolerance)
