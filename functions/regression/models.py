"""Several regressions on one table, with their columns named by heading."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, QuantsheetError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Label, Probability, Records
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.kinds import Aliases, Number
from quantsheet.functions.core.labels import find_column, label_text, require_unique
from quantsheet.functions.core.results import blank_gaps, statistics, table
from quantsheet.functions.estimation.design import is_text
from quantsheet.functions.estimation.events import Classes
from quantsheet.functions.estimation.least_squares import Errors
from quantsheet.functions.reading.records import rows_without_gaps, variable_in
from quantsheet.functions.regression import model_checks
from quantsheet.functions.regression.glm import FAMILY_ALIASES, GlmFit, glm_fit
from quantsheet.functions.regression.glm_families import FamilyName
from quantsheet.functions.regression.presentation import (
    Explained,
    Shown,
    findings_table,
    points_by_fit,
    side_by_side,
    written,
)

_ALIASES = Aliases(**dict(FAMILY_ALIASES.words), linear="normal", ols="normal", logit="binomial", logistic="binomial")
_LEAST_BIN, _MOST_BINS = 10, 20


@dataclass(frozen=True)
class RegressionModels(Explained):
    fits: dict[str, GlmFit]
    chosen: GlmFit
    event: Any
    errors: Errors
    clusters: int

    @view
    def table(self) -> pd.DataFrame:
        """The models side by side as text, standard errors in brackets: * p < 0.05, ** p < 0.01, *** p < 0.001."""
        return side_by_side({name: Shown(fit.estimates, _foot(fit)) for name, fit in self.fits.items()})

    @view
    def fit(self) -> pd.DataFrame:
        """The chosen model's statistics as in GLM_FIT, the Wald test of all its slopes, and the event of a logit."""
        slopes = self.estimates.wald(range(1, len(self.estimates.terms)))
        test = {"Statistic of all slopes": slopes.f if self.estimates.df else slopes.chi_square}
        own = {**test, "df": slopes.restrictions, "p-value": slopes.p_value, "Event": self.event}
        return statistics(self.chosen.fit()["Value"].to_dict() | own)

    @view
    def assumptions(self) -> pd.DataFrame:
        """A verdict on each assumption, tested at 5%. A doubtful one is also a warning that says what to do."""
        return findings_table(model_checks.findings(self.chosen.model, self._cases, self.errors, self.clusters))

    @view
    def residuals(self) -> pd.DataFrame:
        """Per fitted row: actual and fitted values, the standardised (deviance) residual, leverage, Cook's distance."""
        model = self.chosen.model
        columns = {
            "Actual": model.likelihood.y,
            "Fitted": model.means,
            "Standardised residual": self._residuals,
            "Leverage": model.working_fit.leverage,
            "Cook's distance": model_checks.cooks_distances(model),
        }
        return blank_gaps(table("Row", self._cases, columns))

    @view
    def points(self) -> pd.DataFrame:
        """For charts, up to 1,000 rows by fitted value. Outcomes of 0 and 1 are averaged in classes of equal size."""
        model = self.chosen.model
        y, means, weights = model.likelihood.y, model.means, model.likelihood.weights
        if not model_checks.is_binary(model):
            return points_by_fit(means, y, np.nan_to_num(self._residuals))
        bins = np.clip(len(y) // _LEAST_BIN, 2, _MOST_BINS)
        codes = np.unique(np.searchsorted(np.quantile(means, np.arange(1, bins) / bins), means), return_inverse=True)[1]
        size, expected, events, variance = (
            np.bincount(codes, weights * each) for each in (1, means, y, means * (1 - means))
        )
        return points_by_fit(expected / size, events / size, (events - expected) / np.sqrt(variance))

    @property
    def _residuals(self) -> np.ndarray:
        return model_checks.standardised(self.chosen.model, self.chosen.model.deviance_residuals)

    @property
    def _cases(self) -> pd.Index:
        return self.chosen.cases.cases[self.chosen.cases.rows[None]]


@worksheet_function(
    "REGRESSION_MODELS",
    costly=True,
    views=("table", "summary", "effects", "variables", "fit", "assumptions", "residuals", "points"),
)
def regression_models(
    data: Records,
    y: Label,
    x: list[Label],
    x2: list[Label] | None = None,
    x3: list[Label] | None = None,
    family: Annotated[Literal["auto", FamilyName], _ALIASES] = "auto",
    errors: Errors = "classical",
    cluster_by: Label | None = None,
    exposure: Label | None = None,
    weights: Label | None = None,
    categories: list[Label] | None = None,
    positive: Label | None = None,
    model: Annotated[int, Number(least=1, most=3, whole=True)] = 1,
    confidence: Probability = 0.95,
) -> RegressionModels:
    """Up to three linear, logit or generalised linear models of one table, side by side as in an article.

    Each is fitted as by GLM_FIT with its usual link, on the rows that are complete in its own columns; other columns
    may hold anything. All views but the table describe one model. The assumptions include the largest VIF (doubtful
    above 10), the largest Cook's distance (above 1) and, except for a linear model, the score form of Pregibon's link
    test.

    Source: Peter McCullagh and John Nelder, "Generalized Linear Models".

    Args:
        data: A table with its header.
        y: The heading of the outcome.
        x: The headings of the first model's explanatory columns. Text becomes dummies against its first level.
        x2: All the headings of a second model.
        x3: All the headings of a third model.
        family: auto is binomial, a logit, if y has two values, and else normal, a linear model. See GLM_FIT.
        errors: classical, hc3, hac or cluster; see OLS_FIT.
        cluster_by: The heading of the clusters, for errors="cluster".
        exposure: The heading of the exposure; see GLM_FIT.
        weights: The heading of the weights; see GLM_FIT.
        categories: The headings of columns whose numbers are codes of groups, to be taken as text.
        positive: The value of y that is a logit's event. If omitted: 1, TRUE or yes, and else the rarer.
        model: The number of the model that the other views describe.

    Example:
        =REGRESSION_MODELS({"Sales","Adverts"; 2,10; 4,20; 5,30; 4,40; 5,50}, "Sales", "Adverts")
        Term | Model 1
        Adverts | 0.060
        | (0.028)
        Constant | 2.200
        | (0.938)
        n | 5
        R² | 0.600
        ...
    """
    wanted = {number: headings for number, headings in enumerate((x, x2, x3), 1) if headings}
    if model not in wanted:
        raise InputError(f"model: found {model}, but x{model} names no columns.")
    outcome, family, event = _outcome(variable_in(data, y, "y"), family, positive)
    coded = {find_column(data.columns, heading, "categories") for heading in categories or ()}
    if errors != "cluster" and cluster_by is not None:
        note("cluster_by is unused, since errors is not cluster")
        cluster_by = None
    named = {"exposure": exposure, "weights": weights, "cluster_by": cluster_by}
    others = {
        name: variable_in(data, each, name, name == "cluster_by") for name, each in named.items() if each is not None
    }
    fits = {}
    for number, headings in wanted.items():
        name = "x" if number == 1 else f"x{number}"
        columns = [variable_in(data, each, name, find_column(data.columns, each, name) in coded) for each in headings]
        require_unique([outcome.name, *(column.name for column in columns)], f"y and {name}", "column")
        subject = f" of model {number}" if len(wanted) > 1 else ""
        used = rows_without_gaps(pd.concat([outcome, *columns, *others.values()], axis="columns"), subject)
        require_size(int(used.sum()), 2, f"y and {name}", "complete row")
        rest = {role: cells[used] for role, cells in others.items()}
        fits[number] = _fit(name, outcome[used], pd.concat(columns, axis="columns")[used], family, errors, rest)
    if len({tuple(fit.cases.cases) for fit in fits.values()}) > 1:
        note("the models are fitted to different rows, so their R² and AIC cannot be compared")
    chosen = fits[model]
    clusters = others["cluster_by"].loc[chosen.cases.cases].nunique() if "cluster_by" in others else 0
    explained = chosen.model.design, chosen.estimates, family != "normal", confidence
    return RegressionModels(
        *explained, {f"Model {number}": fit for number, fit in fits.items()}, chosen, event, errors, clusters
    )


def _outcome(y: pd.Series, family: Any, positive: Any) -> tuple[pd.Series, FamilyName, Any]:
    """y as numbers, its family, and the event if it has two classes."""
    distinct = y.nunique()
    if distinct < 2:
        raise InputError(f"y: {label_text(y.name)} does not vary; there is nothing to explain.")
    if family == "auto":
        family = "binomial" if distinct == 2 else "normal"
    are_shares = not is_text(y) and y.between(0, 1, inclusive="neither").any()
    if distinct == 2 and (is_text(y) or (family == "binomial" and not are_shares)):
        classes = Classes.of(y, positive, "y")
        return pd.Series(classes.happened(y), y.index, float, y.name).where(y.notna()), family, classes.event
    if is_text(y):
        raise InputError(
            f"y: {label_text(y.name)} has {distinct:,} different texts; numbers or two classes are needed."
        )
    return y, family, None


def _fit(name: str, y: pd.Series, x: pd.DataFrame, family: FamilyName, errors: Errors, rest: dict[str, Any]) -> GlmFit:
    try:
        fit = glm_fit(y, x, family, errors=errors, **rest)
    except QuantsheetError as error:
        raise type(error)(name + str(error)[1:] if str(error).startswith("x:") else str(error)) from None
    if not fit.model.dispersion:
        raise InputError(
            f"{name}: these columns give {label_text(y.name)} exactly; leave out any that it is made from."
        )
    return fit


def _foot(fit: GlmFit) -> dict[str, str]:
    values = fit.fit()["Value"]
    count, explained = values["n"], values["Deviance explained"]
    adjusted = 1 - (1 - explained) * (count - 1) / values["Residual df"]
    linear = {"R²": written(explained, ".3f"), "Adjusted R²": written(adjusted, "z.3f")}
    quality = linear if values["Family"] == "normal" else {"Deviance explained": written(explained, ".3f")}
    return {"n": f"{count:,}", **quality, **({} if values["AIC"] is None else {"AIC": written(values["AIC"], ",.1f")})}
