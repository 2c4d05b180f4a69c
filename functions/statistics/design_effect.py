"""What weighting and clustering cost a survey in precision."""

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, UndefinedError, worksheet_function
from quantsheet.functions.core.arguments import Labels, Values
from quantsheet.functions.core.checks import complete_rows, is_constant, refuse, require_size
from quantsheet.functions.core.results import statistics


@worksheet_function("DESIGN_EFFECT", paired=("weights", "cluster_by", "values"))
def design_effect(weights: Values, cluster_by: Labels | None = None, values: Values | None = None) -> pd.DataFrame:
    """Kish's design effects of unequal weights and of clustering, and the effective sample size.

    The clustering effect is 1 + (mean cluster size - 1) × the intraclass correlation, which comes from the unweighted
    one-way analysis of variance; a negative one is shown and counts as 0. Divide a chi-square by the design effect, and
    a z or t by its square root.

    Source: Leslie Kish, "Survey Sampling".

    Args:
        weights: A positive sampling weight per row.
        cluster_by: Each row's cluster; needs values.
        values: The variable whose mean is estimated.

    Example:
        =DESIGN_EFFECT({1; 1; 3; 3}, {"A"; "A"; "B"; "B"}, {1; 3; 5; 7})
        Statistic | Value
        n | 4
        Weighting effect | 1.25
        Clusters | 2
        Intraclass correlation | 0.7778
        Clustering effect | 1.7778
        Design effect | 2.2222
        Effective n | 1.8
    """
    if cluster_by is not None and values is None:
        raise InputError("cluster_by needs values, since the effect of clustering differs by variable.")
    refuse(weights, weights <= 0, "weights", "a positive weight")
    used = complete_rows(weights, cluster_by, values)
    n = int(used.sum())
    require_size(n, 1, "weights", "complete row")
    shares = weights[used].to_numpy() / weights[used].sum()
    weighting, clusters, correlation, clustering = n * float(shares @ shares), None, None, 1.0
    if cluster_by is not None and values is not None:
        codes, names = pd.factorize(cluster_by[used])
        clusters, correlation = len(names), _intraclass_correlation(codes, values[used].to_numpy())
        clustering += (n / clusters - 1) * max(correlation, 0)
    return statistics(
        {
            "n": n,
            "Weighting effect": weighting,
            "Clusters": clusters,
            "Intraclass correlation": correlation,
            "Clustering effect": clustering,
            "Design effect": weighting * clustering,
            "Effective n": n / (weighting * clustering),
        }
    )


def _intraclass_correlation(codes: np.ndarray, values: np.ndarray) -> float:
    sizes, n = np.bincount(codes), len(values)
    require_size(len(sizes), 2, "cluster_by", "cluster")
    if len(sizes) == n:
        raise InputError("cluster_by: every row is a cluster of its own; leave it out if there are no clusters.")
    if is_constant(values):
        raise UndefinedError("values: all are equal, so they have no intraclass correlation.")
    means = np.bincount(codes, values) / sizes
    between = sizes @ (means - values.mean()) ** 2 / (len(sizes) - 1)
    within = ((values - means[codes]) ** 2).sum() / (n - len(sizes))
    typical_size = (n - sizes @ sizes / n) / (len(sizes) - 1)
    return float((between - within) / (between + (typical_size - 1) * within))
