"""Generalised linear models: counts, rates, claim sizes and shares."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import Labels, Probability, Values, Variables
from quantsheet.functions.core.checks import complete_rows, refuse, require_size
from quantsheet.functions.core.kinds import Aliases, Number
from quantsheet.functions.core.results import ratio, statistics
from quantsheet.functions.estimation.by_group import ByGroup
from quantsheet.functions.estimation.design import CONSTANT, Design
from quantsheet.functions.estimation.estimates import Estimates, exponentiated
from quantsheet.functions.estimation.least_squares import Errors
from quantsheet.functions.estimation.new_cases import NewCases, predict_cases
from quantsheet.functions.regression.glm_families import LINKS, FamilyName, LinkName, NegativeBinomial, family_named
from quantsheet.functions.regression.glm_likelihood import Glm, Likelihood, fit_glm
from quantsheet.functions.regression.model_checks import warn_of_wrong_variance
from quantsheet.functions.regression.sample import clusters_for, weighted_rows

FAMILY_ALIASES = Aliases(gaussian="normal", quasipoisson="quasi_poisson", negbin="negative_binomial")


@dataclass(frozen=True)
class GlmFit:
    model: Glm
    cases: ByGroup[Glm]
    estimates: Estimates
    has_exposure: bool
    new_cases: pd.DataFrame | None
    confidence: float

    @view
    def summary(self) -> pd.DataFrame:
        """Per term, on the scale of the link: the estimate, its standard error, z or t, p and confidence limits."""
        return self.estimates.table(self.confidence)

    @view
    def relativities(self) -> pd.DataFrame:
        """exp of each estimate, with its limits and each base level as 1: rate ratios, or odds ratios for a logit."""
        design, link = self.model.design, self.model.likelihood.link.name
        if link not in ("log", "logit", "cloglog"):
            raise InputError(f"show: the {link} link has no relativities; log, logit or cloglog is needed.")
        factors = exponentiated(np.column_stack([self.estimates.values, *self.estimates.limits(self.confidence)]))
        rows: dict[tuple[Any, Any], Any] = {(CONSTANT, "base"): factors[0].tolist()}
        for heading, places in design.places.items():
            levels = design.levels.get(heading, ["per unit"])
            if heading in design.levels:
                rows[heading, levels[0]] = [1.0, None, None]
            for level, place in zip(levels[-len(places) :], places, strict=True):
                rows[heading, level] = factors[place].tolist()
        labels = pd.MultiIndex.from_tuples(list(rows), names=["Variable", "Level"])
        return pd.DataFrame(list(rows.values()), labels, ["Relativity", "Lower", "Upper"], dtype=object)

    @view
    def fit(self) -> pd.DataFrame:
        """n, the deviance and the null model's, Pearson's chi-square, the dispersion, the likelihood, AIC and BIC."""
        model, family, working = self.model, self.model.likelihood.family, self.model.working_fit
        deviance, null, log_likelihood = float(model.deviances.sum()), model.null_deviance, model.log_likelihood
        parameters = len(working.terms) + family.other_parameters
        return statistics(
            {
                "n": working.n,
                "Deviance": deviance,
                "Residual df": working.df,
                "Null deviance": null,
                "Deviance explained": float(1 - ratio(deviance, null)),
                "Pearson chi-square": working.rss,
                "Dispersion": model.dispersion,
                "Pearson chi-square per df": working.variance,
                "Theta": family.theta if isinstance(family, NegativeBinomial) else None,
                "Log-likelihood": log_likelihood,
                "AIC": None if log_likelihood is None else 2 * parameters - 2 * log_likelihood,
                "BIC": None if log_likelihood is None else np.log(working.n) * parameters - 2 * log_likelihood,
                "Family": family.name,
                "Link": model.likelihood.link.name,
            }
        )

    @view
    def residuals(self) -> pd.DataFrame:
        """Per row: the actual and fitted values, their difference, the Pearson and deviance residuals, the leverage."""
        model, y = self.model, self.model.likelihood.y
        columns = {
            "Actual": y,
            "Fitted": model.means,
            "Residual": y - model.means,
            "Pearson residual": model.pearson_residuals,
            "Deviance residual": model.deviance_residuals,
            "Leverage": model.working_fit.leverage,
        }
        return self.cases.per_case(lambda _: pd.DataFrame(columns))

    @view
    def predictions(self) -> pd.DataFrame:
        """The mean with its limits: for the new cases, per unit of exposure, or else for the rows of x."""
        if self.new_cases is None:
            return self.cases.per_case(lambda model: self._predict(model.matrix, model.likelihood.offset))
        if self.has_exposure:
            note("predictions are per unit of exposure")
        return predict_cases(self.model.design, self.new_cases, self._predict)

    def _predict(self, matrix: np.ndarray, offset: np.ndarray | float = 0.0) -> pd.DataFrame:
        link, (least, most) = self.model.likelihood.link, self.model.likelihood.family.bounds
        predictor = matrix @ self.estimates.values + offset
        margin = self.estimates.critical(self.confidence) * np.sqrt(self.estimates.variances_at(matrix))
        with np.errstate(divide="ignore"):
            means, ends = (
                link.mean(predictor),
                np.sort([link.mean(predictor - margin), link.mean(predictor + margin)], 0),
            )
        # Beyond the fitted rows some links leave the family's range, and the inverse one passes through infinity.
        impossible = (means < least) | (means > most) | (np.abs(means) > 1e300)
        ends[:, impossible | (link.name == "inverse") & (margin >= np.abs(predictor))] = np.nan
        lower, upper = np.clip(ends, least, most)
        return pd.DataFrame({"Prediction": np.where(impossible, np.nan, means), "Lower": lower, "Upper": upper})


@worksheet_function("GLM_FIT", paired=("y", "x", "exposure", "weights", "cluster_by"), costly=True)
def glm_fit(
    y: Values,
    x: Variables,
    family: Annotated[FamilyName, FAMILY_ALIASES] = "poisson",
    link: LinkName | None = None,
    exposure: Values | None = None,
    weights: Values | None = None,
    new_cases: NewCases | None = None,
    errors: Errors = "classical",
    power: Annotated[float, Number(above=1, below=2)] = 1.5,
    confidence: Probability = 0.95,
    *,
    cluster_by: Labels | None = None,
) -> GlmFit:
    """Generalised linear model of counts, rates, claim sizes or shares, with relativities and predictions.

    link(mean) = ln(exposure) + constant + xb, and the variance is dispersion × V(mean) / weight, as in McCullagh and
    Nelder, Generalized Linear Models. The dispersion is 1 for poisson, negative_binomial and binomial, which use z
    tests. For the others it is Pearson's chi-square / (n - p), with t tests. Confidence limits are Wald intervals. The
    negative binomial's theta is fitted by maximum likelihood. AIC is that of R's glm and glm.nb, which counts theta or
    the dispersion; quasi_poisson and tweedie have none. Incomplete rows are left out and counted. A collinear column,
    or one that separates rows in which y is always 0, is an error that names it.

    Source: Peter McCullagh and John Nelder, "Generalized Linear Models".

    Keywords: count data, GLM, Poisson regression, negative binomial, gamma regression, Tweedie, overdispersion, rating
    factors, pricing.

    Args:
        y: The outcome, a value per row. For binomial, 0 or 1, or the share of successes among `weights` trials.
        family: V(mean) is the mean for poisson and quasi_poisson; mean + mean²/theta for negative_binomial; mean² for
            gamma; mean^power for tweedie; mean(1 - mean) for binomial; 1 for normal.
        link: log, identity or inverse; for binomial, logit, probit, cloglog, log or identity. If omitted it is log,
            but logit for binomial and identity for normal.
        exposure: What the mean is proportional to, such as policy years; its logarithm is the offset. It needs the log
            or cloglog link.
        weights: Prior weights: the number of observations behind each value of y, such as the claims behind an average
            size. Their scale matters where the dispersion is 1.
        errors: classical; hc3, hac or cluster, as in OLS_FIT, where the family's variance may be wrong.
        power: The power of the mean in the Tweedie variance function, between 1 and 2.

    Example:
        =GLM_FIT({"Claims"; 4; 6; 18; 12}, {"Area"; "rural"; "rural"; "town"; "town"}, "poisson", ,
            {"Years"; 40; 60; 120; 80}, "show=relativities")
        Variable | Level | Relativity | Lower | Upper
        Constant | base | 0.1 | 0.0538 | 0.1859
        Area | rural | 1 | |
        Area | town | 1.5 | 0.7333 | 3.0684
    """
    distribution = family_named(family, power)
    link = link or distribution.links[0]
    if link not in distribution.links:
        raise InputError(f"link: found {link}; {family} takes {', '.join(distribution.links)}.")
    if exposure is not None and link not in ("log", "cloglog"):
        raise InputError(f"exposure enters as its logarithm, which does not suit the {link} link; use log, or weights.")
    cluster_by = clusters_for(errors, cluster_by)
    distribution.check(y)
    used = weighted_rows(complete_rows(y, x, exposure, weights, cluster_by), weights)
    if exposure is not None:
        used = _exposed_rows(used, exposure, y)
    require_size(int(used.sum()), 2, "y and x", "complete row")
    outcome, variables = y.to_numpy()[used], x if used.all() else x[used]
    prior = np.ones(len(outcome)) if weights is None else weights.to_numpy()[used]
    offset = np.zeros(len(outcome)) if exposure is None else np.log(exposure.to_numpy()[used])
    design = Design.of(variables)
    model = fit_glm(design, design.matrix(variables), Likelihood(outcome, prior, offset, distribution, LINKS[link]))
    if errors == "classical" and not distribution.has_dispersion:
        warn_of_wrong_variance(model)
    estimates = model.estimates(errors, None if cluster_by is None else cluster_by.to_numpy()[used])
    cases = ByGroup.of(y.index, used, None, lambda _: model)
    return GlmFit(model, cases, estimates, exposure is not None, new_cases, confidence)


def _exposed_rows(used: np.ndarray, exposure: pd.Series, y: pd.Series) -> np.ndarray:
    """A row with neither exposure nor outcome says nothing, and is left out."""
    idle = used & (exposure == 0).to_numpy() & (y == 0).to_numpy()
    refuse(exposure, used & ~idle & (exposure <= 0).to_numpy(), "exposure", "a positive exposure")
    if idle.any():
        note(f"{counted(int(idle.sum()), 'row')} without exposure left out", "left_out")
    return used & ~idle
