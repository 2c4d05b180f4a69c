"""Whether the objects' effects in a panel may be taken as random."""

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, worksheet_function
from quantsheet.functions.core.arguments import Label, Probability
from quantsheet.functions.core.results import statistics, verdict
from quantsheet.functions.estimation.design import independent_columns
from quantsheet.functions.estimation.least_squares import Errors, least_squares
from quantsheet.functions.regression.diagnostics import Diagnostic
from quantsheet.functions.regression.panel_lags import MixedPanel
from quantsheet.functions.regression.panel_models import PanelSample


@worksheet_function("HAUSMAN_TEST", costly=True)
def hausman_test(panel: MixedPanel, y: Label, x: list[Label], alpha: Probability = 0.05) -> pd.DataFrame:
    """Tests random against fixed object effects in a panel; a small p-value favours fixed effects.

    Chi-square is d'(V_fixed - V_random)⁻¹d for the difference d of the slopes that both models estimate, as in Hausman,
    Specification Tests in Econometrics, and R's phtest. Where that is negative, or some terms such as a trend cannot
    differ, the test is made by regression instead, and says so. It assumes independent errors of equal variance. The
    cluster-robust F test does not: following Mundlak, it tests the objects' means as additional terms of the
    random-effects model.

    Source: Jerry Hausman, "Specification tests in econometrics".

    Keywords: fixed or random effects, specification test.

    Args:
        y: The heading of the outcome.
        x: The headings of the explanatory columns.

    Example:
        =HAUSMAN_TEST({"Firm","Year","Sales","Adverts"; "A",2021,2,1; "A",2022,4,2; "A",2023,5,4; "B",2021,9,3;
            "B",2022,12,5; "B",2023,12,6; "C",2021,3,2; "C",2022,7,5; "C",2023,9,8; "D",2021,8,1; "D",2022,8,2;
            "D",2023,11,4}, "Sales", "Adverts")
        Statistic | Value
        Chi-square | 0.001125
        df | 1
        ...
    """
    sample = PanelSample.of(panel, y, x)
    sample = sample.part(sample.usable())
    test, clustered = hausman(sample), mundlak(sample, "cluster")
    return statistics(
        {
            "Chi-square": test.statistic,
            "df": test.df,
            "p-value": test.p_value,
            "Verdict": verdict(test.p_value, alpha, "use fixed effects", "random effects are not rejected"),
            "Clustered F": clustered.statistic,
            "Clustered p-value": clustered.p_value,
            "Objects": sample.objects.count,
            "n": len(sample.y),
        }
    )


def hausman(sample: PanelSample) -> Diagnostic:
    by_regression = mundlak(sample, "classical")
    fixed, random = sample.within.estimates("classical"), sample.fit("random").estimates("classical")
    shared = [random.terms.index(term) for term in fixed.terms]
    gaps = (fixed.values - random.values[shared]) / fixed.std_errors
    excess = (fixed.covariance - random.covariance[np.ix_(shared, shared)]) / np.outer(*[fixed.std_errors] * 2)
    variances, directions = np.linalg.eigh(excess)
    if by_regression.df == len(shared) and np.abs(variances).min() > 1e-10:
        statistic = float(((directions.T @ gaps) ** 2 / variances).sum())
        if statistic >= 0:
            if variances[0] < 0:
                note("the covariances' difference is not positive definite, so compare the clustered p-value")
            return Diagnostic(statistic, len(shared))
    note("random effects tested by regression, since the covariances' difference is not positive definite")
    return Diagnostic(by_regression.statistic * by_regression.df, by_regression.df)


def mundlak(sample: PanelSample, errors: Errors) -> Diagnostic:
    """The F of the terms' deviations from their objects' means, added to the model of random effects."""
    terms = sample.matrix.shape[1]
    columns = np.hstack([sample.partly_swept(sample.matrix), sample.objects.swept(sample.matrix)])
    columns = columns[:, independent_columns(columns)]
    if columns.shape[1] == terms:
        raise InputError("x: no column varies both within and between the objects, so the two models cannot differ.")
    fit = least_squares(sample.partly_swept(sample.y[:, None])[:, 0], columns, name="panel")
    return Diagnostic.of_terms(fit.estimates(errors, sample.places.objects), columns.shape[1] - terms)
