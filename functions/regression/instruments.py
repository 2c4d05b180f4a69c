"""Regression with instruments for the variables that are correlated with the error."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, view, warn, worksheet_function
from quantsheet.functions.core.arguments import Labels, Probability, Values, Variables
from quantsheet.functions.core.checks import complete_rows, is_constant, require_size
from quantsheet.functions.core.labels import has_header
from quantsheet.functions.core.results import ratio, statistics
from quantsheet.functions.estimation.design import CONSTANT, Design, independent_columns, require_full_rank
from quantsheet.functions.estimation.estimates import Estimates
from quantsheet.functions.estimation.least_squares import Errors, LeastSquares, least_squares
from quantsheet.functions.regression.diagnostics import Diagnostic, diagnostics_table
from quantsheet.functions.regression.sample import clusters_for

_WEAK_F = 10  # Staiger and Stock's rule of thumb


@dataclass(frozen=True)
class Terms:
    """Some columns of a model, by name."""

    names: list[str]
    matrix: np.ndarray

    @classmethod
    def of(cls, table: pd.DataFrame, name: str, stem: str) -> "Terms":
        """Columns without headings are numbered after `stem`, so that those of two ranges stay apart."""
        if not has_header(table):
            table = table.set_axis([f"{stem}{place + 1}" for place in range(table.shape[1])], axis="columns")
        design = Design.of(table, name=name)
        return cls(design.terms[1:], design.matrix(table, name)[:, 1:])

    def __add__(self, other: "Terms") -> "Terms":
        return Terms(self.names + other.names, np.hstack([self.matrix, other.matrix]))


@dataclass(frozen=True)
class TwoStages:
    y: np.ndarray
    exogenous: Terms
    endogenous: Terms
    first: list[LeastSquares]
    second: LeastSquares

    @classmethod
    def of(cls, y: np.ndarray, exogenous: Terms, endogenous: Terms, instruments: Terms) -> "TwoStages":
        if len(instruments.names) < len(endogenous.names):
            raise InputError(
                f"instruments: found {len(instruments.names)} for {counted(len(endogenous.names), 'endogenous term')}; "
                "at least as many are needed."
            )
        known, model = exogenous + instruments, exogenous + endogenous
        require_size(len(y), len(known.names) + 1, "y and x", "complete row")
        require_full_rank(exogenous.matrix, exogenous.names)
        require_full_rank(model.matrix, model.names, "endogenous")
        reduced_form = least_squares(y, known.matrix, known.names, "instruments")
        first = [reduced_form.of_outcome(column) for column in endogenous.matrix.T]
        for name, stage in zip(endogenous.names, first, strict=True):
            if not stage.rss:
                raise InputError(f"endogenous: the instruments reproduce {name} exactly; move it to x, or drop them.")
        unexplained = np.column_stack([stage.residuals for stage in first])
        projected = np.hstack([exogenous.matrix, endogenous.matrix - unexplained])
        _require_identified(projected, model)
        slopes = least_squares(y, projected, model.names, "instruments")
        # The first stages' residuals are orthogonal to the projected terms. Taking their part out of y leaves the
        # estimates as they are and makes the residuals the structural ones, on which all errors are built.
        structural = slopes.of_outcome(y - unexplained @ slopes.coefficients[-len(first) :])
        return cls(y, exogenous, endogenous, first, structural)

    def strengths(self, errors: Errors, clusters: np.ndarray | None) -> dict[str, Diagnostic]:
        """Per endogenous term, the F of the instruments in its first stage."""
        count = len(self.first[0].terms) - len(self.exogenous.names)
        tests = (Diagnostic.of_terms(stage.estimates(errors, clusters), count) for stage in self.first)
        return dict(zip(self.endogenous.names, tests, strict=True))

    def wu_hausman(self, errors: Errors, clusters: np.ndarray | None) -> Diagnostic:
        """The F of the first stages' residuals, added to the model as it is fitted by least squares."""
        model = self.exogenous + self.endogenous
        columns = np.column_stack([model.matrix, *(stage.residuals for stage in self.first)])
        columns = columns[:, independent_columns(columns)]
        added = columns.shape[1] - len(model.names)
        if not added or len(columns) <= columns.shape[1]:
            return Diagnostic()
        return Diagnostic.of_terms(least_squares(self.y, columns).estimates(errors, clusters), added)

    def sargan(self) -> Diagnostic | None:
        spare = len(self.first[0].terms) - len(self.second.terms)
        if not spare:
            return None
        return Diagnostic(self.second.n * self.first[0].of_outcome(self.second.residuals).r_squared(), spare)


@dataclass(frozen=True)
class IvFit:
    stages: TwoStages
    estimates: Estimates
    errors: Errors
    clusters: np.ndarray | None
    confidence: float

    @view
    def summary(self) -> pd.DataFrame:
        """Per term, the endogenous ones first: the estimate, its standard error, t, p and confidence limits."""
        places, exogenous = range(len(self.estimates.terms)), len(self.stages.exogenous.names)
        return self.estimates.table(self.confidence).iloc[[0, *places[exogenous:], *places[1:exogenous]]]

    @view
    def tests(self) -> pd.DataFrame:
        """First-stage F and Wu-Hausman tests, with the chosen errors; the Sargan test, assuming equal variances."""
        strengths = self.stages.strengths(self.errors, self.clusters)
        tests = {
            **{(f"First-stage F: {name}", "irrelevant instruments"): test for name, test in strengths.items()},
            ("Wu-Hausman", "least squares is consistent"): self.stages.wu_hausman(self.errors, self.clusters),
            ("Sargan", "valid instruments"): self.stages.sargan(),
        }
        return diagnostics_table(tests)

    @view
    def fit(self) -> pd.DataFrame:
        """n, R², which may be negative, the residual standard deviation and the Wald F for the slopes."""
        y, fit = self.stages.y, self.stages.second
        slopes = Diagnostic.of_terms(self.estimates, len(fit.terms) - 1)
        return statistics(
            {
                "n": fit.n,
                "R²": np.nan if is_constant(y) else float(1 - ratio(fit.rss, fit.n * y.var())),
                "Residual standard deviation": np.sqrt(fit.variance),
                "F": slopes.statistic,
                "df": slopes.df,
                "Second df": slopes.second_df,
                "p-value": slopes.p_value,
            }
        )


@worksheet_function("IV_FIT", paired=("y", "endogenous", "instruments", "x", "cluster_by"), costly=True)
def iv_fit(
    y: Values,
    endogenous: Variables,
    instruments: Variables,
    x: Variables | None = None,
    errors: Errors = "classical",
    cluster_by: Labels | None = None,
    confidence: Probability = 0.95,
) -> IvFit:
    """Two-stage least squares, for variables that are correlated with the error, with tests of the instruments.

    b = (X'PX)⁻¹X'Py, where X holds a constant, `endogenous` and x, and P projects on the constant, x and the
    instruments; see Wooldridge, Econometric Analysis of Cross Section and Panel Data. Tests are Student's t on n - p
    degrees of freedom, as in R's ivreg. A first-stage F below 10 is a warning. With several endogenous terms, each F is
    that of its own first stage, and large ones do not prove that the terms are separately identified. Incomplete rows
    are left out and counted.

    Source: Jeffrey Wooldridge, "Econometric Analysis of Cross Section and Panel Data".

    Keywords: instrumental variables, 2SLS, endogeneity, weak instruments, Sargan.

    Args:
        endogenous: The explanatory variables that need instruments, a column each.
        instruments: The excluded instruments: variables that affect y only through the endogenous ones, and at least as
            many as those. Leave x out of them.
        x: The exogenous explanatory variables, which are their own instruments.
        errors: classical; hc3, with the second stage's leverages; hac; cluster. See OLS_FIT.

    Example:
        =IV_FIT({"Wage"; 10; 13; 13; 17; 18; 22}, {"School"; 8; 9; 10; 12; 13; 14}, {"Near"; 0; 0; 0; 1; 1; 1})
        Term | Estimate | ...
        Constant | -3.75 | ...
        School | 1.75 | ...
    """
    cluster_by = clusters_for(errors, cluster_by)
    used = complete_rows(y, endogenous, instruments, x, cluster_by)
    require_size(int(used.sum()), 3, "y and x", "complete row")
    outcome = y.to_numpy()[used]
    exogenous = Terms([CONSTANT], np.ones((len(outcome), 1)))
    if x is not None:
        exogenous += Terms.of(x[used], "x", "X")
    explained = Terms.of(endogenous[used], "endogenous", "Endogenous ")
    stages = TwoStages.of(outcome, exogenous, explained, Terms.of(instruments[used], "instruments", "Instrument "))
    clusters = None if cluster_by is None else cluster_by.to_numpy()[used]
    for name, test in stages.strengths(errors, clusters).items():
        if test.statistic < _WEAK_F:
            warn(f"weak instruments for {name} (F = {test.statistic:.2f}), so estimates and tests are unreliable")
    return IvFit(stages, stages.second.estimates(errors, clusters), errors, clusters, confidence)


def _require_identified(projected: np.ndarray, model: Terms) -> None:
    """Each term must keep something of its own when it is projected, measured against the term itself."""
    kept, whole = (np.abs(np.diagonal(np.linalg.qr(each, mode="r"))) for each in (projected, model.matrix))
    if (lost := kept < 1e-9 * whole).any():
        raise InputError(
            f"instruments: they carry no information on {model.names[lost.argmax()]} beyond the other terms, "
            "so its effect cannot be estimated; another instrument is needed."
        )
