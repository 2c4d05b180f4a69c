"""Tests of fit that compare the empirical distribution function with a distribution's."""

from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import note, worksheet_function
from quantsheet.functions.core.arguments import Reps, Seed, SeriesTable
from quantsheet.functions.core.checks import refuse, require_size
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.distributions.columns import by_column, row_per_column
from quantsheet.functions.distributions.costs import evaluating_seconds, fitting_seconds
from quantsheet.functions.distributions.densities import Distribution
from quantsheet.functions.distributions.families import FAMILIES, Family, FamilyName, Parameters
from quantsheet.functions.distributions.fitting import fit, require_support
from quantsheet.functions.distributions.simulation import batches, simulated_p

EDF_TESTS = {
    "anderson_darling": "Anderson-Darling",
    "cramer_von_mises": "Cramér-von Mises",
    "kolmogorov_smirnov": "Kolmogorov-Smirnov",
}

_USUAL_REPS = 200


@workload("DIST_TEST", reps="reps", columns="data, columns")
def _work(reps: int, columns: int, size: float, family: str, refitted: bool) -> Work:
    """Each simulated sample of each column is refitted, which is slowest for the t, F and stable families."""
    return Work((reps + 1) * columns * (evaluating_seconds(family, size) + refitted * fitting_seconds(family, size)))


@worksheet_function("DIST_TEST", costly=True)
def dist_test(
    data: SeriesTable,
    family: FamilyName,
    parameters: Parameters | None = None,
    reps: Reps | None = None,
    seed: Seed = 0,
) -> pd.DataFrame:
    """The Anderson-Darling, Cramér-von Mises and Kolmogorov-Smirnov tests of each column against a family.

    A small p-value is evidence against the family. With reps, p comes from a parametric bootstrap: samples are drawn
    from the fit and refitted. Without reps, it is the p-value for known parameters, which is much too high if they were
    estimated.

    The statistics are those of R, but the p-values may differ. R's ks.test and goftest take the parameters as known,
    and nortest uses fitted formulas where this simulates. For known parameters, Kolmogorov-Smirnov is exact here at any
    n (in R only below 100), and Anderson-Darling follows the limiting distribution, which goftest corrects for n.

    Source: Ralph D'Agostino and Michael Stephens, "Goodness-of-Fit Techniques".

    Keywords: goodness of fit, KS test.

    Args:
        parameters: The distribution's parameters if they are known, in the order of DIST_FIT. Estimated if omitted.
        reps: Number of simulated samples. If omitted 200, or 0 for the stable family or known parameters.

    Example:
        =DIST_TEST({"Share"; 0.1; 0.4; 0.7}, "uniform", {0, 1})
        Column | n | Anderson-Darling | ...
        Share | 3 | 0.3660 | ...
    """
    chosen = FAMILIES[family]
    if reps is None:
        reps = _USUAL_REPS if parameters is None and family != "stable" else 0
    known = None if parameters is None else chosen.distribution(chosen.checked(parameters))
    if known is None:
        require_support(data, chosen, "data")
        if not reps:
            note("the p-value is conservative (too high), as the parameters were estimated")
    else:
        low, high = known.quantile(np.array([0.0, 1.0]))
        refuse(
            data, (data < low) | (data > high), "data", f"a value that this distribution can take, {low:g} to {high:g},"
        )
    _work.require(reps=reps, columns=data.shape[1], size=data.count().mean(), family=family, refitted=known is None)

    def tested(values: np.ndarray, where: str) -> list[Any]:
        require_size(len(values), 2, where, "value")
        distribution, random = known or fit(chosen, values, where).distribution, np.random.default_rng(seed)
        observed = edf_statistics(distribution, values)
        if reps:
            samples = (distribution.draw(shape, random) for shape in batches(reps, len(values)))
            runs = [
                edf_statistics(distribution, each) if known else refitted_statistics(chosen, each) for each in samples
            ]
            p = simulated_p(observed, np.vstack(runs))
        else:
            p = _p_for_known_distribution(observed, np.exp(distribution.log_cdf(np.sort(values))))
        return [len(values), *np.column_stack([observed, p]).ravel()]

    headings = ["n", *(heading for test in EDF_TESTS.values() for heading in (test, f"{test} p-value"))]
    return row_per_column(by_column(data, "data", tested), headings, list)


def edf_statistics(distribution: Distribution, samples: np.ndarray) -> np.ndarray:
    """A², W² and D of one sample, or of each row. A² is undefined if a value lies on the edge of the support."""
    ordered, n = np.sort(samples), samples.shape[-1]
    log_cdf, log_sf = distribution.log_cdf(ordered), distribution.log_sf(ordered)
    middles = (np.arange(n) + 0.5) / n
    gaps = np.exp(log_cdf) - middles
    anderson = -n - 2 * (log_cdf + log_sf[..., ::-1]) @ middles
    statistics = np.stack([anderson, 1 / (12 * n) + (gaps**2).sum(axis=-1), np.abs(gaps).max(axis=-1) + 0.5 / n], -1)
    return np.where(np.isfinite(statistics), statistics, np.nan)


def refitted_statistics(family: Family, samples: np.ndarray) -> np.ndarray:
    return edf_statistics(family.distribution(family.estimate(samples).parameters), samples)


def _p_for_known_distribution(statistics: np.ndarray, probabilities: np.ndarray) -> list[float]:
    from scipy import stats

    cramer = stats.cramervonmises(probabilities, "uniform").pvalue
    return [_anderson_darling_p(statistics[0]), min(cramer, 1.0), stats.kstwo.sf(statistics[2], len(probabilities))]


def _anderson_darling_p(statistic: float) -> float:
    """The limiting distribution (not in scipy): Smirnov's series for chi-squares summed with weights 1/(j(j + 1))."""
    if statistic < 0.02:
        return 1.0
    terms = np.arange(1, 41)[:, None]
    angles = np.pi * (np.arange(64) + 0.5) / 64  # the substitution absorbs the singularity at each end
    roots = 4 * terms + np.cos(angles)
    eigenvalues = (roots**2 - 1) / 4
    determinants = np.cos(np.pi * roots / 2) / (np.pi * eigenvalues)
    integrands = np.exp(-statistic * eigenvalues / 2) / (eigenvalues * np.sqrt(determinants)) * roots * np.sin(angles)
    return float(np.clip(-((-1.0) ** terms * integrands).mean(axis=1).sum() / 2, 0, 1))
