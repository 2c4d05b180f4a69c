"""The models of a panel side by side, and the tests that choose among them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, QuantsheetError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Label, Probability
from quantsheet.functions.core.labels import label_text, listed, require_unique
from quantsheet.functions.core.results import ratio, statistics, table
from quantsheet.functions.estimation.design import independent_columns
from quantsheet.functions.estimation.least_squares import Errors, LeastSquares, least_squares
from quantsheet.functions.reading.panels import numbers_in
from quantsheet.functions.reading.records import rows_without_gaps
from quantsheet.functions.regression.diagnostics import Diagnostic, diagnostics_table
from quantsheet.functions.regression.hausman import hausman, mundlak
from quantsheet.functions.regression.model_checks import enough_clusters
from quantsheet.functions.regression.panel_lags import MixedPanel
from quantsheet.functions.regression.panel_models import Effects, PanelFit, PanelSample
from quantsheet.functions.regression.presentation import (
    Explained,
    Finding,
    Shown,
    findings_table,
    points_by_fit,
    side_by_side,
    written,
)

_NAMES: dict[Effects, str] = {"none": "Pooled", "object": "Fixed", "both": "Two-way fixed", "random": "Random"}


@dataclass(frozen=True)
class Tests:
    """A test is None if one of its models cannot be fitted."""

    objects: Diagnostic
    periods: Diagnostic | None
    hausman: Diagnostic | None
    clustered: Diagnostic | None

    def favoured(self, alpha: float) -> Effects:
        """Fixed effects are right whether or not the others are, so any doubt speaks for them."""
        forms = [test.p_value for test in (self.hausman, self.clustered) if test]
        if not forms or any(p_value < alpha for p_value in forms):
            return "object"
        return "random" if self.objects.p_value < alpha else "none"


@dataclass(frozen=True)
class PanelModels(Explained):
    sample: PanelSample
    outcome: str
    fits: dict[Effects, PanelFit]
    chosen: Effects
    results: Tests
    errors: Errors
    alpha: float

    @view
    def table(self) -> pd.DataFrame:
        """The models side by side as text, standard errors in brackets: * p < 0.05, ** p < 0.01, *** p < 0.001."""
        shown = {
            _NAMES[effects]: Shown(fit.estimates(self.errors), self._foot(effects))
            for effects, fit in self.fits.items()
        }
        return side_by_side(shown)

    @view
    def tests(self) -> pd.DataFrame:
        """F tests of the objects' and the periods' effects, and Hausman's test in its classical and clustered forms."""
        tests = {
            ("Effects of objects", "no object effects"): self.results.objects,
            ("Effects of periods", "no period effects"): self.results.periods,
            ("Hausman", "random effects are consistent"): self.results.hausman,
            ("Clustered Hausman", "random effects are consistent"): self.results.clustered,
        }
        return diagnostics_table(tests)

    @view
    def fit(self) -> pd.DataFrame:
        """The chosen model, the panel's size, the R² within objects and the objects' share of the errors' variance."""
        sample = self.sample
        variances = sample.components if "random" in self.fits else None
        return statistics(
            {
                "Effects": self.chosen,
                "n": len(sample.y),
                "Objects": sample.objects.count,
                "Periods": sample.periods.count,
                "Missing object-periods": sample.objects.count * sample.periods.count - len(sample.y),
                "R² within objects": sample.within.solution.r_squared(),
                "Objects' share of the error variance": variances and variances.objects / sum(variances),
            }
        )

    @view
    def assumptions(self) -> pd.DataFrame:
        """A verdict on each assumption, tested at 5%. A doubtful one is also a warning that says what to do."""
        return findings_table(self._findings())

    @view
    def variation(self) -> pd.DataFrame:
        """Per variable: its mean, its standard deviation, and the share of its variance within the objects."""
        columns = np.column_stack([self.sample.y, self.sample.matrix[:, 1:]])
        within = ratio(self.sample.objects.swept(columns).var(axis=0), columns.var(axis=0))
        measures = {"Mean": columns.mean(axis=0), "Standard deviation": columns.std(axis=0, ddof=1)}
        return table("Variable", [self.outcome, *self.design.terms[1:]], measures | {"Share within objects": within})

    @view
    def points(self) -> pd.DataFrame:
        """For charts, up to 1,000 rows of the fixed-effects fit, minus their objects' means; residuals are scaled."""
        fit = self.sample.within.solution
        return points_by_fit(fit.fitted, fit.y, fit.residuals / np.sqrt(fit.variance))

    def _foot(self, effects: Effects) -> dict[str, str]:
        fit = self.fits[effects].solution
        return {
            "Object effects": {"none": "none", "random": "random"}.get(effects, "fixed"),
            "Period effects": "fixed" if effects == "both" else "none",
            "n": f"{fit.n:,}",
            "R², effects removed": written(fit.r_squared(), ".3f"),
        }

    def _findings(self) -> Iterator[Finding]:
        tests, chosen = self.results, self.chosen
        doubt = "the objects differ in ways that the pooled model ignores; set effects to object or random"
        yield Finding.tested("No object effects", "F", tests.objects, doubt, "" if chosen == "none" else "allowed for")
        forms = [test for test in (tests.hausman, tests.clustered) if test and not np.isnan(test.p_value)]
        doubt = "the objects' effects are related to x, which biases this model; set effects to object"
        excuse = "allowed for" if chosen in ("object", "both") else ""
        sharpest = min(forms, key=lambda test: test.p_value, default=None)
        measure = "Hausman" if sharpest is tests.hausman else "Clustered Hausman"
        yield Finding.tested("Effects unrelated to x", measure, sharpest, doubt, excuse)
        doubt = "all objects move together from period to period; compare the two-way model, or set effects to both"
        yield Finding.tested("No period effects", "F", tests.periods, doubt, "allowed for" if chosen == "both" else "")
        doubt = "an object's errors persist over time, so the p-values are too small; set errors to cluster"
        excuse = "allowed for" if self.errors in ("cluster", "hac") else ""
        yield Finding.tested("Independent errors", "Wooldridge's F", serial_correlation(self.sample), doubt, excuse)
        if self.errors == "cluster":
            yield enough_clusters(self.sample.objects.count)


@worksheet_function(
    "PANEL_MODELS",
    costly=True,
    views=("table", "summary", "effects", "variables", "tests", "fit", "assumptions", "variation", "points"),
)
def panel_models(
    panel: MixedPanel,
    y: Label,
    x: list[Label],
    effects: Literal["auto", "none", "object", "both", "random"] = "auto",
    errors: Errors = "cluster",
    alpha: Probability = 0.05,
) -> PanelModels:
    """Pooled, fixed, two-way and random effects side by side as in an article, with the tests that choose among them.

    Each model is PANEL_OLS's, but a term that fixed effects absorb is left blank and noted. auto takes fixed object
    effects if either form of HAUSMAN_TEST rejects or neither can be computed; else random effects if the objects differ
    by the F test; else the pooled model. Serial correlation is tested on first differences, following Drukker, Testing
    for Serial Correlation in Linear Panel-Data Models. Limits are at 1 - alpha.

    Source: Badi Baltagi, "Econometric Analysis of Panel Data".

    Args:
        y: The heading of the outcome.
        x: The headings of the explanatory columns.
        effects: The model that the views other than the table describe: auto, none, object, both or random.
        errors: cluster, by object; classical; hc3; hac. See PANEL_OLS.

    Example:
        =PANEL_MODELS({"Firm","Year","Sales","Adverts"; "A",2021,2,1; "A",2022,4,2; "A",2023,5,4; "B",2021,9,3;
            "B",2022,12,5; "B",2023,12,6; "C",2021,3,2; "C",2022,7,5; "C",2023,9,8; "D",2021,8,1; "D",2022,8,2;
            "D",2023,11,4}, "Sales", "Adverts", "show=variation")
        Variable | Mean | Standard deviation | Share within objects
        Sales | 7.5 | 3.3979 | 0.2782
        ...
    """
    outcome, sample = numbers_in(panel, y, "y"), PanelSample.of(panel, y, x)
    require_unique([outcome.name, *sample.x.columns], "y and x", "column")
    cells = pd.concat([outcome.reset_index(drop=True), sample.x], axis="columns")
    sample = sample.part(rows_without_gaps(cells.set_axis(range(1, len(cells) + 1))))
    fits: dict[Effects, PanelFit] = {"none": sample.fit("none"), "object": sample.within}
    if not len(sample.within.solution.terms):
        raise InputError("x: no column varies within the objects; fixed effects need one that does.")
    if not sample.within.solution.rss:
        raise InputError(f"x: these columns and the objects give {label_text(outcome.name)} exactly, with no residual.")
    for further in ("both", "random"):
        try:
            fits[further] = sample.fit(further, skip_absorbed=True)
        except QuantsheetError as error:
            if effects == further:
                raise
            note(f"no {_NAMES[further].lower()} effects: {str(error).partition(': ')[2].rstrip('.')}")
    for kind in ("object", "both"):
        known = sample.design.terms[1:] if kind == "object" else sample.within.solution.terms
        if kind in fits and (absorbed := [term for term in known if term not in fits[kind].solution.terms]):
            note(f"{_NAMES[kind].lower()} effects absorb {listed(absorbed)}")
    tests = _tests(sample, fits)
    chosen = tests.favoured(alpha) if effects == "auto" else effects
    if not len(fits[chosen].solution.terms):
        raise InputError("effects: the objects and periods absorb every column of x; choose another model.")
    explained = sample.design, fits[chosen].estimates(errors), False, 1 - alpha
    return PanelModels(*explained, sample, label_text(outcome.name), fits, chosen, tests, errors, alpha)


def serial_correlation(sample: PanelSample) -> Diagnostic | None:
    """Without persistent errors, the residuals of first differences follow their own lag with a slope of -1/2."""
    before = sample.places.earlier(1)
    rows = np.flatnonzero(before >= 0)
    chained = rows[before[before[rows]] >= 0]
    if len(np.unique(sample.places.objects[chained])) < 2 or len(rows) <= sample.matrix.shape[1]:
        return None
    changes = sample.matrix[rows] - sample.matrix[before[rows]]
    residuals = np.zeros(len(before))
    residuals[rows] = least_squares(
        sample.y[rows] - sample.y[before[rows]], changes[:, independent_columns(changes)]
    ).residuals
    if not residuals[before[chained]].any():
        return None
    slope = least_squares(residuals[chained], residuals[before[chained], None]).clustered(
        sample.places.objects[chained]
    )
    return Diagnostic(slope.wald([0], -0.5).f, 1, slope.df)


def _tests(sample: PanelSample, fits: dict[Effects, PanelFit]) -> Tests:
    pooled, within = fits["none"].solution, sample.within.solution
    periods = _nested_f(within, fits["both"].solution) if "both" in fits else None
    try:
        forms = (hausman(sample), mundlak(sample, "cluster")) if "random" in fits else (None, None)
    except InputError:
        forms = None, None
    return Tests(_nested_f(pooled, within), periods, *forms)


def _nested_f(smaller: LeastSquares, larger: LeastSquares) -> Diagnostic:
    added = smaller.df - larger.df
    return Diagnostic(float(ratio(smaller.rss - larger.rss, added * larger.variance)), added, larger.df)
