"""Forward selection of the outside signals that deserve a place in a plan."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import Count, Probability, SeriesTable, Share, Values, kind_of
from quantsheet.functions.core.checks import is_constant, require_size
from quantsheet.functions.core.kinds import Word
from quantsheet.functions.core.labels import find_column, has_labels, label_text, listed, require_unique, word_key
from quantsheet.functions.core.ranges import TableOf
from quantsheet.functions.core.results import blank_gaps, blank_where, table, with_row
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.estimation.design import CONSTANT
from quantsheet.functions.estimation.least_squares import LeastSquares, least_squares, with_constant
from quantsheet.functions.estimation.significance import t_p
from quantsheet.functions.periods import oldest_first
from quantsheet.functions.statistics.association import correlate

RulesTable = Annotated[pd.DataFrame, TableOf("records", labels="never", headings=("signal", "lag", "mode"))]

LEAST_ROWS = 5

_LEAST_DF = 3
_COLLINEAR = 1e-9
_SETTINGS = {"lag": kind_of(Count), "least_share": kind_of(Share), "mode": Word(("auto", "always", "never"))}
_ALIASES = {"min_complete": "least_share"}


@workload("SCREEN_SIGNALS", signals="x, columns")
def _work(signals: int, rows: int) -> Work:
    """The rows times the square of the signals."""
    return Work(rows * signals * (5e-7 + 1.2e-9 * signals))


@dataclass(frozen=True)
class Rule:
    lag: int = 0
    least_share: float = 0.8
    mode: str = "auto"


@dataclass(frozen=True)
class Signals:
    """The outcome and the lagged signals, oldest first, with a rule per signal."""

    y: pd.Series
    x: pd.DataFrame
    rules: list[Rule]

    @classmethod
    def of(cls, y: pd.Series, x: pd.DataFrame, rules: pd.DataFrame | None) -> "Signals":
        y, x = oldest_first(y, "y"), oldest_first(x, "x")
        own = _read_rules(rules, x.columns)
        lagged = [column.shift(rule.lag) for (_, column), rule in zip(x.items(), own, strict=True)]
        return cls(y, pd.concat(lagged, axis="columns"), own)


class Screening:
    """Runs the filter on some rows. Signals go by their position, and those in `barred` are no candidates."""

    def __init__(self, signals: Signals, rows: np.ndarray, alpha: float, barred: np.ndarray | None = None) -> None:
        self._names, self._alpha = signals.x.columns, alpha
        y, x = signals.y.to_numpy()[rows], signals.x.to_numpy()[rows]
        self.completeness = (~np.isnan(x)).mean(axis=0)
        self.verdicts = {
            place: verdict
            for place, rule in enumerate(signals.rules)
            if (verdict := "never" if barred is not None and barred[place] else _rejection(x[:, place], rule))
        }
        left = [place for place in range(x.shape[1]) if place not in self.verdicts]
        complete = ~np.isnan(x[:, left]).any(axis=1)
        self.y, self.x = y[complete], x[complete]
        require_size(len(self.y), LEAST_ROWS, "y and x", "complete row")
        self.verdicts |= {place: "constant" for place in left if is_constant(self.x[:, place])}
        left = [place for place in left if place not in self.verdicts]
        self.chosen = [place for place in left if signals.rules[place].mode == "always"]
        self.verdicts |= dict.fromkeys(self.chosen, "always")
        self.p_values = dict(zip(self.chosen, self.fit().estimates().p_values()[1:], strict=True))
        self._select([place for place in left if place not in self.chosen])

    def fit(self) -> LeastSquares:
        return least_squares(self.y, with_constant(self.x[:, self.chosen]), [CONSTANT, *self._names[self.chosen]])

    def _select(self, candidates: list[int]) -> None:
        while candidates:
            fit = self.fit()
            sizes = _t_if_added(fit, self.x[:, candidates])
            p_values = t_p(sizes, fit.df - 1)
            self.p_values |= dict(zip(candidates, p_values, strict=True))
            if fit.df <= _LEAST_DF or not (p_values <= self._alpha).any():
                break
            best = candidates.pop(int((sizes >= np.nanmax(sizes) * (1 - 1e-9)).argmax()))
            self.chosen.append(best)
            self.verdicts[best] = "admitted"
        for place in candidates:
            alone = correlate(self.x[:, place], self.y).p
            self.verdicts[place] = "redundant" if alone <= self._alpha else "irrelevant"


@dataclass(frozen=True)
class SignalScreen:
    signals: Signals
    found: Screening

    @view
    def summary(self) -> pd.DataFrame:
        """Per signal: completeness, correlation with y, p-value, order of entry and verdict."""
        found, places = self.found, range(len(self.signals.rules))
        admitted = [place for place in found.chosen if found.verdicts[place] == "admitted"]
        correlations = [correlate(found.x[:, at], found.y).r if at in found.p_values else np.nan for at in places]
        p_values = [found.p_values.get(place, np.nan) for place in places]
        columns = {
            "Completeness": found.completeness,
            "Correlation": blank_where(np.isnan(correlations), correlations),
            "p-value": blank_where(np.isnan(p_values), p_values),
            "Order of entry": pd.array([admitted.index(at) + 1 if at in admitted else None for at in places]),
            "Verdict": [found.verdicts[place] for place in places],
        }
        return table("Signal", self.signals.x.columns, columns)

    @view
    def model(self) -> pd.DataFrame:
        """The regression on the signals that were selected, with R² and n as its last rows."""
        fit = self.found.fit()
        explained = fit.r_squared() if self.found.chosen else 0.0
        return with_row(with_row(fit.estimates().table(), "R²", {"Estimate": explained}), "n", {"Estimate": fit.n})

    @view
    def data(self) -> pd.DataFrame:
        """The signals that were selected, lagged, on all rows."""
        if not self.found.chosen:
            raise InputError("x: no signal was admitted, so there are no data to show.")
        admitted = blank_gaps(self.signals.x.iloc[:, sorted(self.found.chosen)])
        return admitted.rename_axis(admitted.index.name or "Period") if has_labels(admitted) else admitted


@worksheet_function("SCREEN_SIGNALS", paired=("x", "y"), in_time=("y",), costly=True)
def screen_signals(
    y: Values, x: SeriesTable, rules: RulesTable | None = None, alpha: Probability = 0.05
) -> SignalScreen:
    """Picks the signals that help to explain an outcome, by forward selection with least squares.

    From a constant and the always signals, it adds the candidate with the smallest two-sided p-value while that is at
    most alpha and 3 degrees of freedom remain. One left out is redundant if it is significant alone, else irrelevant.
    The p-value is that at entry, or for a signal left out, that if it were added last. These p-values only screen:
    among ten useless signals, one gets in about 40% of the time.

    Source: "Modelowanie systemu informacyjnego rachunkowości zarządczej na przykładzie przedsiębiorstwa branży
    spożywczej".

    Keywords: stepwise regression, variable selection.

    Args:
        x: Signals, a column each, with the oldest period first.
        rules: Rows of signal, lag (0), least share of filled rows (0.8) and mode: auto, always or never.

    Example:
        =SCREEN_SIGNALS({"Sales"; 2; 4; 5; 9; 10; 12}, {"Heat","Noise"; 10,1; 20,0; 30,0; 40,0; 50,0; 60,1})
        Signal | Completeness | Correlation | p-value | Order of entry | Verdict
        Heat | 1 | 0.9871 | 0.0002 | 1 | admitted
        Noise | 1 | 0 | 1 | | irrelevant
    """
    _work.require(signals=x.shape[1], rows=len(x))
    signals = Signals.of(y, x, rules)
    rows = np.flatnonzero(signals.y.notna())
    require_size(len(rows), LEAST_ROWS, "y", "value")
    found = Screening(signals, rows, alpha)
    if len(found.y) < len(y):
        note(f"{counted(len(y) - len(found.y), 'incomplete row')} left out", "incomplete")
    return SignalScreen(signals, found)


def _rejection(values: np.ndarray, rule: Rule) -> str | None:
    filled = values[~np.isnan(values)]
    if rule.mode == "never":
        return "never"
    if not len(filled) or len(filled) / len(values) < rule.least_share - 1e-12:
        return "incomplete"
    return "constant" if is_constant(filled) else None


def _t_if_added(fit: LeastSquares, candidates: np.ndarray) -> np.ndarray:
    """The size of each candidate's t, all from the one fit; NaN if it is collinear or the fit is already exact."""
    fresh = candidates - fit.basis @ (fit.basis.T @ candidates)
    lengths = np.linalg.norm(fresh, axis=0)
    usable = (lengths > _COLLINEAR * np.linalg.norm(candidates, axis=0)) & (fit.rss > 0)
    directions = fresh / np.where(usable, lengths, np.nan)
    explained = fit.residuals @ directions
    unexplained = np.linalg.norm(fit.residuals[:, None] - directions * explained, axis=0)
    return np.abs(explained) * np.sqrt(fit.df - 1) / np.maximum(unexplained, 1e-15 * np.abs(explained))


def _read_rules(rules: pd.DataFrame | None, signals: pd.Index) -> list[Rule]:
    found = [Rule()] * len(signals)
    if rules is None:
        return found
    settings = [_ALIASES.get(key, key) for key in map(word_key, rules.columns[1:])]
    if not set(settings) <= set(_SETTINGS):
        if len(settings) > len(_SETTINGS):
            raise InputError(f"rules: found {rules.shape[1]} columns; signal, lag, least share and mode are needed.")
        if any(given in _SETTINGS and given != usual for given, usual in zip(settings, _SETTINGS, strict=False)):
            raise InputError(
                f"rules: found the columns {listed(rules.columns)}; "
                "signal, lag, least share and mode are needed, under those headings or in that order."
            )
        settings = list(_SETTINGS)[: len(settings)]
    places = [find_column(signals, name, "rules") for name in rules.iloc[:, 0]]
    require_unique(signals[places], "rules", "signal")
    for place, (name, *cells) in zip(places, rules.itertuples(False, None), strict=True):
        given: dict[str, Any] = {
            setting: _SETTINGS[setting].accept(cell, f"rules, {setting.replace('_', ' ')} of {label_text(name)}")
            for setting, cell in zip(settings, cells, strict=True)
            if pd.notna(cell)
        }
        found[place] = Rule(**given)
    return found
