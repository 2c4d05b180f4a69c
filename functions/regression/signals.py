"""Forward selection of the outside signals that help to explain a series."""

from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import Probability, SeriesTable, Values
from quantsheet.functions.core.checks import is_constant, require_size
from quantsheet.functions.core.kinds import Kind, Number, Word
from quantsheet.functions.core.labels import find_column, label_text, require_unique
from quantsheet.functions.core.periods import oldest_first
from quantsheet.functions.core.ranges import TableOf
from quantsheet.functions.core.ranks import significant
from quantsheet.functions.core.results import blank_gaps, grid, with_row
from quantsheet.functions.regression.design import CONSTANT, first_collinear
from quantsheet.functions.regression.least_squares import LeastSquares, least_squares, with_constant
from quantsheet.functions.statistics.association import correlate

Rules = Annotated[pd.DataFrame, TableOf("records", labels="never", headings=("signal", "lag", "mode"))]

FEWEST_ROWS = 5
_FEWEST_DF = 3
_RULE_KINDS: dict[str, Kind] = {
    "lag": Number(least=0, whole=True),
    "least_share": Number(least=0, most=1),
    "mode": Word(("auto", "always", "never")),
}


class Rule(NamedTuple):
    lag: int = 0
    least_share: float = 0.8
    mode: str = "auto"


@dataclass(frozen=True)
class Selection:
    """One run of the filter, on the rows that it used. Signals go by the position of their column."""

    y: np.ndarray
    x: np.ndarray
    names: pd.Index
    alpha: float
    rejected: dict[int, str]
    forced: list[int]

    @classmethod
    def of(cls, y: np.ndarray, x: np.ndarray, names: pd.Index, rules: list[Rule], alpha: float) -> "Selection":
        """From rows that all have a `y`."""
        verdicts = {place: _rejection(x[:, place], rule) for place, rule in enumerate(rules)}
        rejected = {place: verdict for place, verdict in verdicts.items() if verdict}
        rest = [place for place in verdicts if place not in rejected]
        complete = ~np.isnan(x[:, rest]).any(axis=1)
        require_size(int(complete.sum()), FEWEST_ROWS, "y and x", "complete row")
        rejected |= {place: "constant" for place in rest if is_constant(x[complete, place])}
        forced = [place for place in rest if place not in rejected and rules[place].mode == "always"]
        return cls(y[complete], x[complete], names, alpha, rejected, forced)

    def fit(self, signals: list[int]) -> LeastSquares:
        return least_squares(self.y, with_constant(self.x[:, signals]), [CONSTANT, *self.names[signals]])

    def chosen(self) -> list[int]:
        """The forced signals, then the admitted ones in order of entry."""
        chosen = list(self.forced)
        while (model := self.fit(chosen)).rss and model.df > _FEWEST_DF:
            candidates = [place for place in range(len(self.names)) if place not in (*self.rejected, *chosen)]
            tests = {place: test for place in candidates if (test := self.test(place, chosen)) is not None}
            # All candidates have the same degrees of freedom, and t still tells them apart where p has underflowed.
            best = max(tests, key=lambda place: tests[place][0], default=None)
            if best is None or tests[best][1] > self.alpha:
                break
            chosen.append(best)
        return chosen

    def test(self, signal: int, given: list[int]) -> tuple[float, float] | None:
        """The size of a signal's t, and its p, beside others; None if they leave nothing for it to add."""
        matrix = with_constant(self.x[:, [*given, signal]])
        if len(matrix) <= matrix.shape[1] or first_collinear(matrix) is not None or not self.fit(given).rss:
            return None
        fit = least_squares(self.y, matrix)
        estimates = fit.estimates()
        return (
            (float(significant(np.abs(estimates.statistics))[-1]), estimates.p_values()[-1])
            if fit.rss
            else (np.inf, 0.0)
        )


@dataclass(frozen=True)
class Screening:
    selection: Selection
    chosen: list[int]
    signals: pd.DataFrame
    completeness: np.ndarray

    @view
    def summary(self) -> pd.DataFrame:
        """Per signal: its completeness, its correlation with y, its p-value, its order of entry and the verdict."""
        rows = [[share, *self._judged(place)] for place, share in enumerate(self.completeness)]
        headings = ["Completeness", "Correlation", "p-value", "Order", "Verdict"]
        return grid("Signal", self.signals.columns, headings, np.array(rows, dtype=object))

    @view
    def model(self) -> pd.DataFrame:
        """The regression on the signals that got in, with R² and n as its last rows."""
        fit = self.selection.fit(self.chosen)
        return with_row(
            with_row(fit.estimates().table(), "R²", {"Estimate": fit.r_squared()}), "n", {"Estimate": fit.n}
        )

    @view
    def data(self) -> pd.DataFrame:
        """The columns that got in, lagged, on all rows."""
        if not self.chosen:
            raise InputError("x: no signal was admitted, so there are no data to show; see the summary.")
        return blank_gaps(self.signals.iloc[:, sorted(self.chosen)])

    def _judged(self, place: int) -> list[Any]:
        run = self.selection
        if place in run.rejected:
            return [None, None, None, run.rejected[place]]
        order = None
        if place in run.forced:
            given, verdict = [other for other in run.forced if other != place], "always"
        elif place in self.chosen:
            given, verdict = self.chosen[: self.chosen.index(place)], "admitted"
            order = len(given) - len(run.forced) + 1
        else:
            alone = run.test(place, [])
            given, verdict = self.chosen, "redundant" if alone and alone[1] <= run.alpha else "irrelevant"
        test = run.test(place, given)
        return [correlate(run.y, run.x[:, place]).r, test and test[1], order, verdict]


@worksheet_function("SCREEN_SIGNALS", paired=("y", "x"))
def screen_signals(y: Values, x: SeriesTable, rules: Rules | None = None, alpha: Probability = 0.05) -> Screening:
    """Picks the signals that help to explain a series, by forward selection, and says why the others are left out.

    The candidate with the smallest p-value enters while that is at most alpha and three degrees of freedom remain.
    One left out is redundant if it passes on its own, and otherwise irrelevant. These p-values screen; after selection
    they are no valid tests, since one of ten useless signals gets in about 40% of the time.

    Args:
        y: The series to explain, oldest first.
        x: The signals, a column each.
        rules: A row per signal: its name, lag (0), least share of filled values (0.8) and mode (auto, always or
            never). A blank, or a signal that is not listed, takes these defaults.

    Example:
        =SCREEN_SIGNALS({"Sales"; 2; 5; 5; 9; 9; 12}, {"Heat","Staff"; 10,4; 20,4; 30,4; 40,4; 50,4; 60,4})
        Signal | Completeness | Correlation | p-value | Order | Verdict
        Heat | 1 | 0.971 | 0.00125 | 1 | admitted
        Staff | 1 | | | | constant
    """
    y, signals, own_rules = lagged_signals(y, x, rules)
    known = y.notna().to_numpy()
    require_size(int(known.sum()), FEWEST_ROWS, "y", "value")
    values = signals.to_numpy()[known]
    selection = Selection.of(y.to_numpy()[known], values, x.columns, own_rules, alpha)
    if lost := len(y) - len(selection.y):
        note(f"{counted(lost, 'incomplete row')} left out")
    return Screening(selection, selection.chosen(), signals, (~np.isnan(values)).mean(axis=0))


def lagged_signals(
    y: pd.Series, x: pd.DataFrame, rules: pd.DataFrame | None
) -> tuple[pd.Series, pd.DataFrame, list[Rule]]:
    """The series and the signals oldest first, each signal lagged by its rule, and the rules in the signals' order."""
    y, x = oldest_first(y, "y"), oldest_first(x, "x")
    listed = {} if rules is None else _read_rules(rules, x.columns)
    own_rules = [listed.get(place, Rule()) for place in range(x.shape[1])]
    lagged = [x.iloc[:, place].shift(min(rule.lag, len(x))) for place, rule in enumerate(own_rules)]
    return y, pd.concat(lagged, axis="columns"), own_rules


def _read_rules(rules: pd.DataFrame, signals: pd.Index) -> dict[int, Rule]:
    if rules.shape[1] > 1 + len(_RULE_KINDS):
        raise InputError(f"rules: found {rules.shape[1]} columns; signal, lag, least share and mode are needed.")
    require_unique(rules.iloc[:, 0], "rules", "signal")
    read = {}
    for signal, *cells in rules.to_numpy(dtype=object):
        given = zip(_RULE_KINDS.items(), cells, strict=False)
        where = f"rules, {label_text(signal)}"
        settings = {key: kind.accept(cell, where) for (key, kind), cell in given if not pd.isna(cell)}
        read[find_column(signals, signal, "rules")] = Rule(**settings)
    return read


def _rejection(values: np.ndarray, rule: Rule) -> str | None:
    known = values[~np.isnan(values)]
    if rule.mode == "never":
        return "never"
    if not len(known) or len(known) / len(values) < rule.least_share - 1e-12:
        return "incomplete"
    return "constant" if is_constant(known) else None
