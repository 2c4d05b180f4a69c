"""The whole comparison of some groups: the test that suits them, its assumptions, effect sizes and pairs."""

from dataclasses import dataclass
from itertools import combinations
from typing import Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, warn, worksheet_function
from quantsheet.functions.core.arguments import Labels, Probability, Values
from quantsheet.functions.core.checks import is_constant
from quantsheet.functions.core.labels import label_text, listed
from quantsheet.functions.core.limits import at_most
from quantsheet.functions.core.results import blank_gaps, grid, ratio, statistics, verdict
from quantsheet.functions.estimation.significance import t_critical, t_p
from quantsheet.functions.reading.grouping import rows_by_label
from quantsheet.functions.reading.records import rows_without_gaps
from quantsheet.functions.statistics import effect_sizes
from quantsheet.functions.statistics.group_tests import TESTS, GroupTest, Outcome
from quantsheet.functions.statistics.moments import deviation, skewness
from quantsheet.functions.statistics.multiple_testing import adjusted_p
from quantsheet.functions.statistics.normality import tested_for_normality

Method = Literal["welch", "anova", "ranks"]

_MOST_GROUPS = at_most(50, "groups", "GROUP_COMPARE")
_MOST_POINTS = 1_000
_ASSUMPTION_LEVEL = 0.05
_LEAST_LARGE_SAMPLE, _COCHRANS_FACTOR = 30, 25
_TEST_NAMES = {  # for two groups, and for more
    "welch": ("Welch's t test", "Welch's analysis of variance"),
    "anova": ("Student's t test", "the analysis of variance"),
    "ranks": ("the Mann-Whitney test", "the Kruskal-Wallis test"),
}


@dataclass(frozen=True)
class GroupComparison:
    samples: dict[Any, np.ndarray]
    method: Method
    alpha: float

    @view
    def summary(self) -> pd.DataFrame:
        """The test with its verdict, and the effect sizes: eta², omega² and the ranks' epsilon²."""
        samples = list(self.samples.values())
        outcome = self._pair_test(*samples) if len(samples) == 2 else self._overall_test()
        return statistics(
            {
                "Test": _TEST_NAMES[self.method][len(samples) > 2],
                "Compares": "ranks" if self.method == "ranks" else "means",
                "Groups": len(samples),
                "n": sum(map(len, samples)),
                "Statistic": outcome.statistic,
                "df": outcome.df,
                "Second df": outcome.second_df,
                "p-value": outcome.p_value,
                "Verdict": verdict(outcome.p_value, self.alpha, "the groups differ", "no difference shown"),
                "Eta²": effect_sizes.eta_squared(samples),
                "Omega²": effect_sizes.omega_squared(samples),
                "Epsilon² of the ranks": effect_sizes.epsilon_squared(samples),
            }
        )

    @view
    def groups(self) -> pd.DataFrame:
        """Per group: n, the mean with its limits, the standard deviation, the quartiles and the mean rank."""
        rows, ranks = [], effect_sizes.joint_ranks(list(self.samples.values()))
        for sample, own_ranks in zip(self.samples.values(), ranks, strict=True):
            count, mean, spread = len(sample), sample.mean(), deviation(sample)
            margin = t_critical(self.alpha, count - 1) * spread / np.sqrt(count)
            quartiles = np.quantile(sample, [0.25, 0.5, 0.75])
            rows.append([count, mean, mean - margin, mean + margin, spread, *quartiles, own_ranks.mean()])
        headings = ["n", "Mean", "Lower", "Upper", "Standard deviation", "Lower quartile", "Median", "Upper quartile"]
        return grid("Group", list(self.samples), [*headings, "Mean rank"], rows)

    @view
    def pairs(self) -> pd.DataFrame:
        """Per pair, the higher group first: the difference of means (medians for ranks), effect size, Holm's p."""
        rows = []
        for pair in combinations(self.samples, 2):
            first, second = (self.samples[label] for label in pair)
            lead = (
                effect_sizes.superiority(first, second) - 0.5
                if self.method == "ranks"
                else first.mean() - second.mean()
            )
            if lead < 0:
                pair, first, second = pair[::-1], second, first
            test = self._pair_test(first, second)
            sizes = effect_sizes.hedges_g(first, second), effect_sizes.superiority(first, second)
            rows.append([*pair, *self._difference(first, second, test), *sizes, test.p_value])
        headings = [
            "Higher group",
            "Lower group",
            "Difference",
            "Lower",
            "Upper",
            "Hedges' g",
            "Chance of being higher",
        ]
        pairs = pd.DataFrame(rows, columns=[*headings, "p-value"])
        tested = pairs["p-value"].notna()
        pairs.loc[tested, "Adjusted p-value"] = adjusted_p(pairs["p-value"][tested].to_numpy())
        pairs[["Lower", "Upper"]] = blank_gaps(pairs[["Lower", "Upper"]])
        return pairs.sort_values("p-value", kind="stable").set_index("Higher group")

    @view
    def assumptions(self) -> pd.DataFrame:
        """Shapiro-Wilk tests per group, with Holm-adjusted p-values, and the Brown-Forsythe test of equal variances."""
        shapes, spreads = _shapes(self.samples), _equal_spreads(list(self.samples.values()))
        rows = {f"Normal values: {label_text(label)}": shape for label, shape in shapes.items()}
        unequal = "allowed for" if self.method == "welch" else "doubtful"
        finding = (
            "not tested"
            if np.isnan(spreads.p_value)
            else unequal
            if spreads.p_value < _ASSUMPTION_LEVEL
            else "no objection"
        )
        rows["Equal variances"] = spreads.statistic, spreads.p_value, finding
        findings = grid("Assumption", list(rows), ["Statistic", "p-value", "Verdict"], list(rows.values()))
        return findings.astype({"Statistic": "Float64", "p-value": "Float64"})

    @view
    def points(self) -> pd.DataFrame:
        """For a chart: each value, its distance from its group's mean, and a position near its group's number."""
        parts, most = [], _MOST_POINTS // len(self.samples)
        for number, (label, sample) in enumerate(self.samples.items(), 1):
            ordered = np.sort(sample)[np.linspace(0, len(sample) - 1, min(len(sample), most)).round().astype(int)]
            # Multiples of the golden ratio spread neighbouring values evenly, and alike on every calculation.
            position = number + 0.36 * ((0.5 + np.arange(len(ordered)) * 0.6180339887) % 1 - 0.5)
            columns = {"Position": position, "Value": ordered, "Residual": ordered - sample.mean()}
            parts.append(pd.DataFrame(columns, index=pd.Index([label] * len(ordered), name="Group", dtype=object)))
        if max(map(len, self.samples.values())) > most:
            note(f"the charts have at most {most:,} evenly ranked values of each group")
        return pd.concat(parts)

    def _overall_test(self) -> Outcome:
        test: GroupTest = "kruskal_wallis" if self.method == "ranks" else self.method
        return TESTS[test](list(self.samples.values()), self.alpha, 2)

    def _pair_test(self, first: np.ndarray, second: np.ndarray) -> Outcome:
        if self.method != "anova":
            return TESTS["welch" if self.method == "welch" else "mann_whitney"]([first, second], self.alpha, 2)
        t, df = ratio(first.mean() - second.mean(), self._std_error(first, second)), self._pooled_df
        return Outcome(t, df, None, float(t_p(t, df)), t_critical(self.alpha, df))

    def _difference(self, first: np.ndarray, second: np.ndarray, test: Outcome) -> tuple[float, float, float]:
        if self.method == "ranks":
            return float(np.median(first) - np.median(second)), np.nan, np.nan
        gap, margin = first.mean() - second.mean(), test.critical * self._std_error(first, second)
        return gap, gap - margin, gap + margin

    def _std_error(self, *pair: np.ndarray) -> float:
        if self.method == "welch":
            return np.sqrt(sum(deviation(sample) ** 2 / len(sample) for sample in pair))
        pooled = effect_sizes.within_squares(list(self.samples.values())) / self._pooled_df
        return np.sqrt(sum(pooled / len(sample) for sample in pair))

    @property
    def _pooled_df(self) -> int:
        return sum(len(sample) - 1 for sample in self.samples.values())


@worksheet_function("GROUP_COMPARE", paired=("values", "groups"), costly=True)
def group_compare(
    values: Values, groups: Labels, method: Literal["auto", Method] = "auto", alpha: Probability = 0.05
) -> GroupComparison:
    """Compares groups by the test that suits them, with its assumptions, effect sizes and adjusted pairs.

    auto compares means by Welch's test, which needs no equal variances. It uses a rank test if a group does not vary,
    or fails the Shapiro-Wilk test and is too small for its mean to be approximately normal: under 30 values, or under
    25 times its squared skewness (Cochran, Sampling Techniques). Pairs are tested as by R's pairwise.t.test and
    pairwise.wilcox.test without exact p-values; their limits, at 1 - alpha, are not adjusted. Incomplete rows and
    groups of one value are left out.

    Source: Bernard Welch, "On the comparison of several mean values: an alternative approach"; William Kruskal and W.
    Allen Wallis, "Use of ranks in one-criterion variance analysis".

    Args:
        method: auto; welch; anova, which pools the variances; ranks, the Mann-Whitney or Kruskal-Wallis test.

    Example:
        =GROUP_COMPARE({"Fee"; 1; 2; 3; 5; 6; 7}, {"Kind"; "a"; "a"; "a"; "b"; "b"; "b"}, "show=pairs")
        Higher group | Lower group | Difference | Lower | Upper | Hedges' g | Chance of being higher | p-value | ...
        b | a | 4 | 1.733 | 6.267 | 3.2 | 1 | 0.00805 | ...
    """
    samples = _samples(values, groups)
    flat = [label for label, sample in samples.items() if is_constant(sample)]
    skewed = [label for label, (_, _, finding) in _shapes(samples).items() if finding == "doubtful"]
    which = f"{'group' if len(flat or skewed) == 1 else 'groups'} {listed(flat or skewed, 5)}"
    doubt = f"the values of {which} {'do not vary' if flat else 'are far from normal'}"
    if method == "auto":
        method = "ranks" if flat or skewed else "welch"
        if method == "ranks":
            note(f"ranks are compared, since {doubt}; the method welch compares means")
    elif (method == "welch" and flat) or (method == "anova" and len(flat) == len(samples)):
        raise InputError(f"values: {doubt}, so {method} has no variance to use; use the method ranks.")
    elif method != "ranks" and skewed:
        warn(f"{doubt}, so the p-values are unreliable; use the method ranks")
    if method != "welch" and _equal_spreads(list(samples.values())).p_value < _ASSUMPTION_LEVEL:
        remedy = "use the method welch" if method == "anova" else "the ranks may differ in spread rather than in level"
        warn(f"the groups' variances differ; {remedy}")
    return GroupComparison(samples, method, alpha)


def _samples(values: pd.Series, groups: pd.Series) -> dict[Any, np.ndarray]:
    cells = pd.DataFrame({0: values.array, 1: groups.array}, index=values.index)
    used = rows_without_gaps(cells.set_axis([values.name or "values", groups.name or "groups"], axis="columns"))
    known = values.to_numpy()[used]
    members = rows_by_label(groups[used], "groups")
    samples = {label: known[rows] for label, rows in members.items() if len(rows) > 1}
    if not 2 <= len(samples) <= _MOST_GROUPS:
        found = counted(len(samples), "group")
        raise InputError(f"groups: found {found} of two values or more; from 2 to {_MOST_GROUPS} are needed.")
    if lone := [label for label in members if label not in samples]:
        note(f"{listed(lone, 5)} left out, with one value only", "left_out")
    if is_constant(np.concatenate(list(samples.values()))):
        raise InputError("values: all are equal, so the groups cannot differ.")
    return samples


def _shapes(samples: dict[Any, np.ndarray]) -> dict[Any, tuple[float, float, str]]:
    """Per group: Shapiro and Wilk's W, Holm's p-value, and what that means for a test of its mean."""
    ws, p_values = np.array([tested_for_normality(sample, "shapiro_wilk") for sample in samples.values()]).T
    tested = ~np.isnan(p_values)
    p_values[tested] = adjusted_p(p_values[tested])

    def finding(sample: np.ndarray, p_value: float) -> str:
        if not p_value < _ASSUMPTION_LEVEL:
            return "not tested" if np.isnan(p_value) else "no objection"
        is_large = len(sample) >= max(_LEAST_LARGE_SAMPLE, _COCHRANS_FACTOR * skewness(sample) ** 2)
        return "harmless at this size" if is_large else "doubtful"

    return {label: (w, p, finding(samples[label], p)) for label, w, p in zip(samples, ws, p_values, strict=True)}


def _equal_spreads(samples: list[np.ndarray]) -> Outcome:
    distances = [np.abs(sample - np.median(sample)) for sample in samples]
    # Two values are equally far from their median, but for rounding noise.
    if all(np.ptp(each) <= 1e-8 * each.max() for each in distances):
        return Outcome()
    return TESTS["anova"](distances, _ASSUMPTION_LEVEL, 2)
