"""Tests and intervals from estimates that somebody else has made."""

import numpy as np
import pandas as pd

from quantsheet.functions.core import worksheet_function
from quantsheet.functions.core.arguments import Positive, Probability, Values
from quantsheet.functions.core.checks import refuse, require_size, used_rows
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.estimation.estimates import Estimates


@worksheet_function("COEF_TABLE", paired=("estimates", "std_errors"), same_rows=True)
def coef_table(
    estimates: Values, std_errors: Values, df: Positive | None = None, confidence: Probability = 0.95
) -> pd.DataFrame:
    """Tests and odds ratios from a logit's estimates and standard errors, such as those printed in a paper.

    The limits are those of the odds ratio; their logarithms are the limits of the estimate.

    Source: David Hosmer and Stanley Lemeshow, "Applied Logistic Regression".

    Args:
        estimates: The coefficients, with or without their names.
        std_errors: The standard error of each.
        df: Degrees of freedom for Student's t. If omitted, tests and limits use the normal distribution.

    Example:
        =COEF_TABLE({"Savings",1; "Age",-0.2}, {0.5; 0.2})
        Term | Estimate | Standard error | z | p-value | Wald | Wald p-value | Odds ratio | Lower | Upper
        Savings | 1 | 0.5 | 2 | 0.0455 | 4 | 0.0455 | 2.7183 | 1.0202 | 7.2426
        Age | -0.2 | 0.2 | -1 | 0.3173 | 1 | 0.3173 | 0.8187 | 0.5532 | 1.2117
    """
    used = used_rows(estimates=estimates, std_errors=std_errors)
    require_size(int(used.sum()), 1, "estimates", "value")
    check_result_size(len(used), len(used), "The estimates' covariance")
    refuse(std_errors, std_errors <= 0, "std_errors", "a positive standard error")
    covariance = np.diag(std_errors.to_numpy()[used] ** 2)
    return Estimates(estimates.index[used], estimates.to_numpy()[used], covariance, df).odds_table(confidence)
