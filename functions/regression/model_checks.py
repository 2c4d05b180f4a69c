"""What a statistician checks after fitting a linear or generalised linear model, and the remedy for each fault."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from quantsheet.functions.core import warn
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.results import ratio
from quantsheet.functions.estimation.collinearity import inflation_factors
from quantsheet.functions.estimation.least_squares import Errors
from quantsheet.functions.regression import diagnostics
from quantsheet.functions.regression.diagnostics import Diagnostic
from quantsheet.functions.regression.glm_likelihood import Glm
from quantsheet.functions.regression.presentation import ASSUMPTION_LEVEL, Finding
from quantsheet.functions.statistics.normality import jarque_bera

# The usual rules of thumb.
_MOST_VIF, _MOST_COOK, _OVERDISPERSED = 10, 1, 1.25
_LEAST_EVENTS, _LEAST_CLUSTERS, _LARGE_SAMPLE = 10, 30, 200


def findings(model: Glm, cases: pd.Index, errors: Errors, clusters: int) -> Iterator[Finding]:
    robust = "" if errors == "classical" else "allowed for"
    if model.likelihood.family.name == "normal":
        yield from _of_linear_model(model, errors, robust)
    else:
        yield from _of_other_families(model, robust)
    factors = inflation_factors(model.design, model.matrix).VIF
    doubt = f"{factors.idxmax()} is nearly explained by the other terms, so their separate effects are uncertain"
    yield Finding("Distinct terms", "largest VIF", factors.max(), None, factors.max() > _MOST_VIF, doubt)
    distances = np.nan_to_num(cooks_distances(model))
    doubt = f"row {label_text(cases[distances.argmax()])} sways the estimates on its own; check it, and try without it"
    yield Finding(
        "No dominant row", "largest Cook's distance", distances.max(), None, distances.max() > _MOST_COOK, doubt
    )
    if errors == "cluster":
        yield enough_clusters(clusters)


def warn_of_wrong_variance(model: Glm) -> None:
    """Classical errors at a dispersion of 1 hold only for true counts that vary as the family says."""
    y, family = model.likelihood.y, model.likelihood.family.name
    totals = y * model.likelihood.weights
    if (y != y.round()).any() and np.abs(totals - totals.round()).max() > 0.05:
        warn(f"y does not hold counts, so the standard errors are not valid; {_variance_remedy(model)}")
    elif family in ("poisson", "binomial") and not is_binary(model) and (finding := _dispersion(model)).fails:
        warn(finding.doubt)


def enough_clusters(count: int) -> Finding:
    doubt = f"with only {count} clusters the clustered errors tend to be too small; distrust p-values near the level"
    return Finding("Enough clusters", "clusters", count, None, count < _LEAST_CLUSTERS, doubt)


def standardised(model: Glm, residuals: np.ndarray) -> np.ndarray:
    """Each residual over its own standard error; undefined for a row that has a term to itself."""
    left = 1 - model.working_fit.leverage
    return ratio(residuals, np.sqrt(model.dispersion * np.where(left > 1e-10, left, 0)))


def cooks_distances(model: Glm) -> np.ndarray:
    fit = model.working_fit
    return standardised(model, fit.residuals) ** 2 * ratio(fit.leverage, len(fit.terms) * (1 - fit.leverage))


def is_binary(model: Glm) -> bool:
    return model.likelihood.family.name == "binomial" and bool(np.isin(model.likelihood.y, (0, 1)).all())


def _of_linear_model(model: Glm, errors: Errors, robust: str) -> Iterator[Finding]:
    fit = model.working_fit
    doubt = "the relation is not a straight line; try logarithms or squares of the columns, or another family"
    yield Finding.tested("Linear form", "RESET F", diagnostics.reset(fit), doubt)
    doubt = "the errors' variance is not constant, so the p-values are unreliable; set errors to hc3"
    yield Finding.tested(
        "Equal variances", "Breusch-Pagan", diagnostics.breusch_pagan(fit, model.matrix), doubt, robust
    )
    doubt = "neighbouring rows have related errors; set errors to hac if they are in order of time, or to cluster"
    excuse = robust if errors in ("hac", "cluster") else ""
    yield Finding.tested("Independent rows", "Breusch-Godfrey", diagnostics.breusch_godfrey(fit), doubt, excuse)
    doubt = "the errors are not normal, so the p-values are approximate; look for outliers, or try the logarithm of y"
    excuse = "harmless at this size" if fit.n >= _LARGE_SAMPLE else ""
    yield Finding.tested("Normal errors", "Jarque-Bera", Diagnostic(jarque_bera(fit.residuals), 2), doubt, excuse)


def _of_other_families(model: Glm, robust: str) -> Iterator[Finding]:
    fit, likelihood = model.working_fit, model.likelihood
    # An understated dispersion would make any form look wrong.
    test = diagnostics.link_test(fit, 1.0 if is_binary(model) else max(model.dispersion, fit.variance))
    doubt = "the mean does not follow the model's curve; try logarithms or squares of the columns"
    yield Finding.tested("Right form", "link test", test, doubt)
    if is_binary(model):
        rarer = min(likelihood.weights @ likelihood.y, likelihood.weights @ (1 - likelihood.y)) / (len(fit.terms) - 1)
        doubt = "the rarer outcome has under 10 cases per term, so the effects may be overstated; use fewer columns"
        yield Finding("Enough events", "events per term", rarer, None, rarer < _LEAST_EVENTS, doubt)
    elif likelihood.family.name in ("poisson", "binomial"):
        yield _dispersion(model, robust)


def _dispersion(model: Glm, excuse: str = "") -> Finding:
    fit, family = model.working_fit, model.likelihood.family.name
    p_value = Diagnostic(fit.rss, fit.df).p_value
    fails = fit.variance > _OVERDISPERSED and p_value < ASSUMPTION_LEVEL
    doubt = f"y varies {fit.variance:,.1f} times as much as {family} allows; {_variance_remedy(model)}"
    return Finding("No overdispersion", "chi-square per df", fit.variance, p_value, fails, doubt, excuse)


def _variance_remedy(model: Glm) -> str:
    other_family = "family to quasi_poisson, or " if model.likelihood.family.name == "poisson" else ""
    return f"set {other_family}errors to hc3"
