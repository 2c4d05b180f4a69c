"""Linear regression on a cross-section or a time series."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import view, worksheet_function
from quantsheet.functions.core.arguments import Labels, Probability, Values, Variables
from quantsheet.functions.core.checks import complete_rows, require_size
from quantsheet.functions.estimation.by_group import ByGroup
from quantsheet.functions.estimation.collinearity import inflation_factors
from quantsheet.functions.estimation.design import Design
from quantsheet.functions.estimation.estimates import Estimates
from quantsheet.functions.estimation.least_squares import Errors, LeastSquares, least_squares
from quantsheet.functions.estimation.new_cases import NewCases, predict_cases
from quantsheet.functions.regression.diagnostics import assumption_tests
from quantsheet.functions.regression.sample import clusters_for, weighted_rows


@dataclass(frozen=True)
class Regression:
    design: Design
    y: np.ndarray
    matrix: np.ndarray
    solution: LeastSquares
    estimates: Estimates

    def statistics(self) -> dict[str, Any]:
        fit, constant = self.solution, self.design.constant
        terms = len(fit.terms)
        slopes = self.estimates.wald(range(constant, terms))
        return {
            "n": fit.n,
            "R²": fit.r_squared(constant),
            "Adjusted R²": fit.adjusted_r_squared(constant),
            "Residual standard deviation": np.sqrt(fit.variance),
            "F": slopes.f,
            "df": slopes.restrictions,
            "p-value": slopes.p_value,
            "Log-likelihood": fit.log_likelihood,
            "AIC": 2 * terms - 2 * fit.log_likelihood,
            "BIC": np.log(fit.n) * terms - 2 * fit.log_likelihood,
            "Durbin-Watson": fit.durbin_watson,
            "Second df": self.estimates.df,
        }

    def residuals(self) -> pd.DataFrame:
        residuals, leverage = self.solution.residuals / self.solution.root_weights, self.solution.leverage
        return pd.DataFrame(
            {"Actual": self.y, "Fitted": self.y - residuals, "Residual": residuals, "Leverage": leverage}
        )

    def predict(self, matrix: np.ndarray, confidence: float, weights: np.ndarray | None = None) -> pd.DataFrame:
        """A case without a weight of its own has the fitted rows' mean weight."""
        values, critical = matrix @ self.estimates.values, self.estimates.critical(confidence)
        variances = self.estimates.variances_at(matrix)
        case_weights = np.mean(self.solution.root_weights**2) if weights is None else weights
        columns = {"Prediction": values}
        for subject, added in (("mean", 0), ("case", self.solution.variance / case_weights)):
            margin = critical * np.sqrt(variances + added)
            columns |= {f"Lower, {subject}": values - margin, f"Upper, {subject}": values + margin}
        return pd.DataFrame(columns)


@dataclass(frozen=True)
class OlsFit:
    models: ByGroup[Regression]
    new_cases: pd.DataFrame | None
    confidence: float

    @view
    def summary(self) -> pd.DataFrame:
        """Per term: the estimate, its standard error, t, p and confidence limits."""
        return self.models.stacked(lambda model: model.estimates.table(self.confidence))

    @view
    def fit(self) -> pd.DataFrame:
        """n, R², the residual standard deviation, Wald F for the slopes, the likelihood, AIC, BIC, Durbin-Watson."""
        return self.models.listed(Regression.statistics)

    @view
    def residuals(self) -> pd.DataFrame:
        """Per row: the actual and fitted values, the residual and the leverage."""
        return self.models.per_case(Regression.residuals)

    @view
    def predictions(self) -> pd.DataFrame:
        """For the new cases, or else the rows of x: the prediction, with its confidence and prediction intervals."""
        cases, confidence = self.new_cases, self.confidence
        if cases is None:
            return self.models.per_case(lambda model: model.predict(model.matrix, confidence, model.solution.weights))
        return self.models.stacked(
            lambda model: predict_cases(model.design, cases, lambda matrix: model.predict(matrix, confidence))
        )

    @view
    def vif(self) -> pd.DataFrame:
        """Per term, its variance inflation factor."""
        return self.models.stacked(lambda model: inflation_factors(model.design, model.matrix, model.solution.weights))

    @view
    def tests(self) -> pd.DataFrame:
        """Studentised Breusch-Pagan, Breusch-Godfrey of order 1, RESET with squares and cubes, and Jarque-Bera."""
        return self.models.stacked(lambda model: assumption_tests(model.solution, model.matrix))


@worksheet_function("OLS_FIT", paired=("y", "x", "by", "cluster_by", "weights"), costly=True)
def ols_fit(
    y: Values,
    x: Variables,
    by: Labels | None = None,
    new_cases: NewCases | None = None,
    errors: Errors = "classical",
    cluster_by: Labels | None = None,
    constant: bool = True,
    confidence: Probability = 0.95,
    *,
    weights: Values | None = None,
) -> OlsFit:
    """Linear regression by least squares, with classical, robust or clustered standard errors.

    Incomplete rows are left out and counted, and a collinear column is an error that names it. Tests are Student's t on
    n - p degrees of freedom for p terms, or on G - 1 for G clusters. AIC and BIC count the p terms alone. Without a
    constant R² is uncentred, and the first text column keeps all its levels. The tests of the assumptions are made on
    the weighted residuals whatever the kind of errors, and that of autocorrelation takes the rows in the order given.

    Source: William Greene, "Econometric Analysis".

    Keywords: heteroscedasticity, OLS, linear regression, multiple regression, R-squared, heteroskedasticity,
    Breusch-Pagan, autocorrelation, Durbin-Watson, weighted least squares, regresja, MNK.

    Args:
        errors: classical; hc3, robust to heteroskedasticity; hac (Newey-West), for rows in time order, with
            floor(4(n/100)^(2/9)) lags; cluster, with the factor G(n - 1)/((G - 1)(n - p)).
        constant: Whether the model has an intercept.
        weights: Per row, in inverse proportion to its variance, as in R's lm: the size behind an average, say. A row
            of weight 0 is left out, and a new case has the mean weight.

    Example:
        =OLS_FIT({"Sales"; 2; 4; 5; 4; 5}, {"Adverts"; 10; 20; 30; 40; 50})
        Term | Estimate | Standard error | t | p-value | Lower | Upper
        Constant | 2.2 | 0.9381 | 2.3452 | 0.1007 | -0.7854 | 5.1854
        Adverts | 0.06 | 0.02828 | 2.1213 | 0.124 | -0.03 | 0.15
    """
    cluster_by = clusters_for(errors, cluster_by)
    used = weighted_rows(complete_rows(y, x, by, cluster_by, weights), weights)
    require_size(int(used.sum()), 2, "y and x", "complete row")

    def fit(rows: np.ndarray) -> Regression:
        outcome, variables = y.to_numpy()[rows], x if len(rows) == len(x) else x.iloc[rows]
        clusters, row_weights = (None if each is None else each.to_numpy()[rows] for each in (cluster_by, weights))
        design = Design.of(variables, constant)
        matrix = design.matrix(variables)
        solution = least_squares(outcome, matrix, design.terms, weights=row_weights)
        return Regression(design, outcome, matrix, solution, solution.estimates(errors, clusters))

    return OlsFit(ByGroup.of(y.index, used, by, fit), new_cases, confidence)
