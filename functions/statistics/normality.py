"""Tests of normality."""

from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import note, worksheet_function
from quantsheet.functions.core.arguments import SeriesTable
from quantsheet.functions.core.checks import is_constant, refuse
from quantsheet.functions.core.results import grid
from quantsheet.functions.estimation.significance import chi_square_p

NormalityTest = Literal["shapiro_wilk", "jarque_bera"]

_ROYSTON_LIMIT = 5000  # the largest sample for which his approximation of p was calibrated


@worksheet_function("NORMALITY_TEST")
def normality_test(
    data: SeriesTable, test: NormalityTest = "shapiro_wilk", transform: Literal["none", "log_return"] = "none"
) -> pd.DataFrame:
    """A test of normality for each column; a small p-value is evidence against it.

    Blanks are skipped. A constant column, or one with fewer than 3 values, leaves its own row undefined.

    Source: Samuel Shapiro and Martin Wilk, "An analysis of variance test for normality (complete samples)"; Carlos
    Jarque and Anil Bera, "A test for normality of observations and regression residuals".

    Keywords: Shapiro-Wilk, Jarque-Bera.

    Args:
        test: shapiro_wilk is Royston's version; jarque_bera is n (S² / 6 + K² / 24) on 2 degrees of freedom, with
            skewness and excess kurtosis from moments with divisor n, and suits large samples only.
        transform: none, or log_return to test ln(1 + x), that is, whether simple returns are log-normal.

    Example:
        =NORMALITY_TEST({"Return"; 1; 2; 4})
        Variable | n | Statistic | p-value
        Return | 3 | 0.9643 | 0.6369
    """
    if transform == "log_return":
        refuse(data, data <= -1, "data", "a return above -1")
        data = np.log1p(data)
    samples = [values[~np.isnan(values)] for values in data.to_numpy().T]
    if test == "shapiro_wilk" and max(map(len, samples)) > _ROYSTON_LIMIT:
        note(f"p-values are approximate above {_ROYSTON_LIMIT:,} values")
    rows = [(len(sample), *tested_for_normality(sample, test)) for sample in samples]
    return grid("Variable", data.columns, ["n", "Statistic", "p-value"], rows)


def jarque_bera(sample: np.ndarray) -> float:
    if is_constant(sample):
        return np.nan
    scores = (sample - sample.mean()) / sample.std()
    return float(len(scores) * (np.mean(scores**3) ** 2 / 6 + (np.mean(scores**4) - 3) ** 2 / 24))


def tested_for_normality(sample: np.ndarray, test: NormalityTest) -> tuple[float, float]:
    if len(sample) < 3 or is_constant(sample):
        return np.nan, np.nan
    if test == "jarque_bera":
        statistic = jarque_bera(sample)
        return statistic, float(chi_square_p(statistic, 2))
    from scipy import stats

    result = stats.shapiro((sample - sample.mean()) / sample.std())
    return float(result.statistic), float(result.pvalue)
