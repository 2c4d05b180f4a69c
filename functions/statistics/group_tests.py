"""Tests of whether groups differ in level."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, worksheet_function
from quantsheet.functions.core.arguments import Labels, Probability, Table, Tails
from quantsheet.functions.core.checks import is_constant
from quantsheet.functions.core.labels import listed
from quantsheet.functions.core.ranks import significant
from quantsheet.functions.core.results import grid, ratio
from quantsheet.functions.estimation import significance
from quantsheet.functions.reading.grouping import rows_by_label
from quantsheet.functions.statistics.moments import deviation

GroupTest = Literal["welch", "cochran_cox", "anova", "kruskal_wallis", "mann_whitney"]
Samples = list[np.ndarray]


class Outcome(NamedTuple):
    statistic: float = np.nan
    df: float | None = None
    second_df: float | None = None
    p_value: float = np.nan
    critical: float = np.nan


@worksheet_function("GROUP_TEST", paired=("data", "groups"))
def group_test(
    data: Table, groups: Labels, test: GroupTest = "welch", alpha: Probability = 0.05, tails: Tails = 2
) -> pd.DataFrame:
    """Tests, column by column, whether groups differ in level.

    Groups keep their order of first appearance, and numeric labels ascend; a two-sample statistic is positive where the
    first group is higher. Blanks are skipped, and a row with a blank label is left out. The rank tests are corrected
    for ties, and the Mann-Whitney z also for continuity.

    Source: Bernard Welch, "On the comparison of several mean values: an alternative approach"; William Kruskal and W.
    Allen Wallis, "Use of ranks in one-criterion variance analysis".

    Keywords: t-test, ANOVA, analysis of variance, Welch, Mann-Whitney, Wilcoxon rank-sum, Kruskal-Wallis, compare
    means, test t.

    Args:
        test: cochran_cox and mann_whitney compare two groups; anova and kruskal_wallis any number; welch gives t for
            two groups and F for more.
        tails: 1 (the observed direction) or 2 tails; tests by F or chi-square ignore it.

    Example:
        =GROUP_TEST({"Fee"; 1; 2; 3; 5; 6; 7}, {"Kind"; "a"; "a"; "a"; "b"; "b"; "b"})
        Variable | Groups | Statistic | df | Second df | p-value | Critical value
        Fee | a, b | -4.899 | 4 | | 0.00805 | 2.7764
    """
    members = rows_by_label(groups, "groups")
    many = test in ("welch", "anova", "kruskal_wallis")
    if len(members) < 2 or (len(members) > 2 and not many):
        raise InputError(
            f"groups: found {counted(len(members), 'group')} ({listed(members)}); "
            f"{test} needs {'at least' if many else 'exactly'} 2."
        )
    results = []
    for column in data.to_numpy().T:
        samples = {label: column[rows][~np.isnan(column[rows])] for label, rows in members.items()}
        samples = {label: sample for label, sample in samples.items() if len(sample)}
        testable = len(samples) > 1 and not is_constant(np.concatenate(list(samples.values())))
        outcome = TESTS[test](list(samples.values()), alpha, tails) if testable else Outcome()
        results.append([listed(samples), *outcome])
    headings = ["Groups", "Statistic", "df", "Second df", "p-value", "Critical value"]
    return grid("Variable", data.columns, headings, np.array(results, dtype=object))


def _unpooled(samples: Samples) -> tuple[float, np.ndarray, np.ndarray]:
    """The standardised difference of two means, each mean's share of its variance, and each one's df."""
    sizes = np.array([len(sample) for sample in samples])
    variances = np.array([deviation(sample) ** 2 for sample in samples]) / sizes
    statistic = ratio(samples[0].mean() - samples[1].mean(), np.sqrt(variances.sum()))
    return statistic, ratio(variances, variances.sum()), sizes - 1


def _welch(samples: Samples, alpha: float, tails: int) -> Outcome:
    if len(samples) > 2:
        return _welch_anova(samples, alpha)
    t, shares, dfs = _unpooled(samples)
    df = 1 / ratio(shares**2, dfs).sum()
    return Outcome(t, df, None, float(significance.t_p(t, df, tails)), significance.t_critical(alpha, df, tails))


def _welch_anova(samples: Samples, alpha: float) -> Outcome:
    sizes, means, count = np.array(list(map(len, samples))), np.array(list(map(np.mean, samples))), len(samples)
    weights = ratio(sizes, np.array(list(map(deviation, samples))) ** 2)
    shares = weights / weights.sum()
    unevenness = ratio((1 - shares) ** 2, sizes - 1).sum() / (count**2 - 1)
    f = weights @ (means - shares @ means) ** 2 / (count - 1) / (1 + 2 * (count - 2) * unevenness)
    dfs = count - 1, 1 / (3 * unevenness)
    return Outcome(f, *dfs, float(significance.f_p(f, *dfs)), significance.f_critical(alpha, *dfs))


def _cochran_cox(samples: Samples, alpha: float, tails: int) -> Outcome:
    from scipy import optimize

    statistic, shares, dfs = _unpooled(samples)
    if np.isnan(statistic):
        return Outcome()

    def excess(log_p: float) -> float:
        return shares @ significance.t_critical(np.exp(log_p), dfs, tails) - abs(statistic)

    # The p-value is the level whose critical value the statistic just reaches, so it lies between the groups' own.
    low, high = np.log(np.maximum(np.sort(significance.t_p(statistic, dfs, tails)), 1e-100))
    log_p = low if excess(low) <= 0 else high if excess(high) >= 0 else optimize.brentq(excess, low, high)
    return Outcome(statistic, None, None, np.exp(log_p), shares @ significance.t_critical(alpha, dfs, tails))


def _anova(samples: Samples, alpha: float, tails: int) -> Outcome:
    from scipy import stats

    dfs = len(samples) - 1, sum(map(len, samples)) - len(samples)
    f = np.nan if all(map(is_constant, samples)) else stats.f_oneway(*samples).statistic
    return Outcome(f, *dfs, significance.f_p(f, *dfs), significance.f_critical(alpha, *dfs))


def _kruskal_wallis(samples: Samples, alpha: float, tails: int) -> Outcome:
    from scipy import stats

    h, p_value = stats.kruskal(*map(significant, samples))
    return Outcome(h, len(samples) - 1, None, p_value, significance.chi_square_critical(alpha, len(samples) - 1))


def _mann_whitney(samples: Samples, alpha: float, tails: int) -> Outcome:
    from scipy import stats

    # scipy's own test reports U and p, but not z.
    first, second = map(len, samples)
    ranks = stats.rankdata(significant(np.concatenate(samples)))
    gap = ranks[:first].sum() - first * (first + second + 1) / 2
    spread = np.sqrt(stats.tiecorrect(ranks) * first * second * (first + second + 1) / 12)
    z = ratio(np.sign(gap) * max(abs(gap) - 0.5, 0), spread)
    return Outcome(z, None, None, significance.normal_p(z, tails), significance.normal_critical(alpha, tails))


TESTS: dict[GroupTest, Callable[[Samples, float, int], Outcome]] = {
    "welch": _welch,
    "cochran_cox": _cochran_cox,
    "anova": _anova,
    "kruskal_wallis": _kruskal_wallis,
    "mann_whitney": _mann_whitney,
}
