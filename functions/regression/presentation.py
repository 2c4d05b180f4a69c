"""Fitted models as their readers want them: side by side, in words, and with a verdict on each assumption."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from quantsheet.functions.core import view, warn
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.results import grid, table
from quantsheet.functions.estimation.design import CONSTANT, Design
from quantsheet.functions.estimation.estimates import Estimates, exponentiated
from quantsheet.functions.regression.diagnostics import Diagnostic

ASSUMPTION_LEVEL = 0.05

_STARS = (0.05, 0.01, 0.001)
_MOST_DECIMALS, _MOST_POINTS = 8, 1_000


class Shown(NamedTuple):
    """A model's column in an article's table. `foot` holds the texts below its estimates."""

    estimates: Estimates
    foot: Mapping[str, str]


def side_by_side(models: Mapping[str, Shown]) -> pd.DataFrame:
    """Text: each estimate with its stars, and its standard error in brackets below. The constant comes last."""
    results = [model.estimates.table() for model in models.values()]
    terms = dict.fromkeys(term for result in results for term in result.index)
    labels, rows = [], []
    for term in sorted(terms, key=lambda term: term == CONSTANT):
        found = [result.loc[[term]].iloc[0] if term in result.index else None for result in results]
        code = _number_format([each for each in found if each is not None])
        labels += [term, ""]
        rows.append([None if each is None else f"{each['Estimate']:{code}}{_stars(each['p-value'])}" for each in found])
        rows.append([None if each is None else f"({each['Standard error']:{code}})" for each in found])
    for name in dict.fromkeys(name for model in models.values() for name in model.foot):
        labels.append(name)
        rows.append([model.foot.get(name) for model in models.values()])
    return grid("Term", labels, list(models), np.array(rows, dtype=object))


def written(value: float | None, code: str) -> str:
    return "" if value is None or np.isnan(value) else format(value, code)


def _stars(p_value: float) -> str:
    return "*" * sum(p_value < level for level in _STARS)


def _number_format(rows: list[pd.Series]) -> str:
    """Three decimals, or as many as give each standard error two significant digits; none for large amounts."""
    least = min(row["Standard error"] or abs(row["Estimate"]) or 1 for row in rows)
    decimals = 0 if least >= 100 else max(3, 1 - int(np.floor(np.log10(least))))
    return f"z,.{decimals}f" if decimals <= _MOST_DECIMALS and least < 1e12 else ".2e"


@dataclass(frozen=True)
class Explained:
    """The views of the one model that is described in full. With `as_ratios` its effects multiply."""

    design: Design
    estimates: Estimates
    as_ratios: bool
    confidence: float

    @view
    def summary(self) -> pd.DataFrame:
        """Per term of the chosen model: the estimate, its standard error, t or z, p and confidence limits."""
        return self.estimates.table(self.confidence)

    @view
    def effects(self) -> pd.DataFrame:
        """Per term: the change that it stands for, in words, and the difference or ratio in y that goes with it."""
        changes = {term: change for heading in self.design.columns for term, change in self._changes(heading).items()}
        places = [place for place, term in enumerate(self.estimates.terms) if term in changes]
        terms = [self.estimates.terms[place] for place in places]
        sizes = np.array([self.estimates.values, *self.estimates.limits(self.confidence)])[:, places]
        columns = dict(
            zip(("Effect", "Lower", "Upper"), exponentiated(sizes) if self.as_ratios else sizes, strict=True)
        )
        tests = {"Statistic": self.estimates.statistics[places], "p-value": self.estimates.p_values()[places]}
        return table("Term", terms, {"Change": [changes[term] for term in terms], **columns, **tests})

    @view
    def variables(self) -> pd.DataFrame:
        """Per column of x, the Wald test of all its terms together: F, or chi-square where the dispersion is known."""
        rows = {}
        for heading in self.design.columns:
            own = self._changes(heading)
            if places := [place for place, term in enumerate(self.estimates.terms) if term in own]:
                test = self.estimates.wald(places)
                rows[heading] = [test.restrictions, test.f if self.estimates.df else test.chi_square, test.p_value]
        return grid("Variable", list(rows), ["df", "Statistic", "p-value"], list(rows.values()))

    def _changes(self, heading: Any) -> dict[str, str]:
        name, terms = label_text(heading), [self.design.terms[place] for place in self.design.places[heading]]
        if heading not in self.design.levels:
            return {terms[0]: f"one unit more of {name}"}
        base, *levels = map(label_text, self.design.levels[heading])
        return {term: f"{name} being {level} rather than {base}" for term, level in zip(terms, levels, strict=True)}


def points_by_fit(fitted: np.ndarray, actual: np.ndarray, residuals: np.ndarray) -> pd.DataFrame:
    """Rows for charts, in the order of the fitted values. Many are thinned evenly, but the largest residuals stay."""
    order = np.argsort(fitted, kind="stable")
    if len(order) > _MOST_POINTS:
        kept = np.zeros(len(order), dtype=bool)
        kept[np.linspace(0, len(order) - 1, _MOST_POINTS - 10).astype(int)] = True
        kept[np.argsort(np.abs(residuals[order]))[-10:]] = True
        order = order[kept]
    return pd.DataFrame({"Fitted": fitted[order], "Actual": actual[order], "Residual": residuals[order]})


class Finding(NamedTuple):
    """One assumption. `doubt` says what is wrong and what to do; `excuse` is the verdict if that does no harm."""

    assumption: str
    measure: str
    value: float
    p_value: float | None
    fails: bool
    doubt: str
    excuse: str = ""

    @classmethod
    def tested(cls, assumption: str, name: str, test: Diagnostic | None, doubt: str, excuse: str = "") -> "Finding":
        test = test or Diagnostic()
        return cls(assumption, name, test.statistic, test.p_value, test.p_value < ASSUMPTION_LEVEL, doubt, excuse)

    @property
    def verdict(self) -> str:
        return "not tested" if np.isnan(self.value) else (self.excuse or "doubtful") if self.fails else "no objection"


def findings_table(findings: Iterable[Finding]) -> pd.DataFrame:
    """Each doubtful assumption is also a warning, with its remedy."""
    rows = {}
    for each in findings:
        rows[each.assumption] = [each.measure, each.value, each.p_value, each.verdict]
        if each.verdict == "doubtful":
            warn(each.doubt)
    result = grid("Assumption", list(rows), ["Measure", "Value", "p-value", "Verdict"], list(rows.values()))
    return result.astype({"Value": "Float64", "p-value": "Float64"})
