"""Mack's standard errors of the chain ladder reserve."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, view, worksheet_function
from quantsheet.functions.core.arguments import Probability, Triangle
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.results import blank_where, ratio, table
from quantsheet.functions.reserving.projection import Links, Projection, pattern_of
from quantsheet.functions.reserving.triangles import TriangleKind, read_claims


@dataclass(frozen=True)
class Mack:
    links: Links
    factors: np.ndarray
    variances: np.ndarray
    rows_used: np.ndarray
    level: float

    @view
    def summary(self) -> pd.DataFrame:
        """Per origin: the reserve, its process, parameter and total standard error, their ratio and the quantile."""
        projection = Projection(self.links.claims, pattern_of(self.factors))
        relative = self.variances / self.factors**2
        # Each origin's ultimate, in the steps that it has still to take.
        open_ultimate = projection.ultimate[:, None] * projection.claims.future[:, 1:]
        process = open_ultimate @ (relative / projection.pattern[:-1])
        parameter_weight = relative / self.links.before.sum(axis=0)
        # Origins share the estimated factors, so their parameter errors add up before they are squared.
        parameter = np.vstack([open_ultimate, open_ultimate.sum(axis=0)]) ** 2 @ parameter_weight
        reserve, process = (np.append(each, each.sum()) for each in (projection.reserve, process))
        error = np.sqrt(process + parameter)
        variation = np.where(reserve > 0, ratio(error, reserve), np.nan)
        closed = (reserve == 0) & (error == 0)
        columns = {
            "Reserve": reserve,
            "Process error": np.sqrt(process),
            "Parameter error": np.sqrt(parameter),
            "Standard error": error,
            "CV": blank_where(closed, variation),
            "Quantile": blank_where(closed, _lognormal_quantile(reserve, variation, self.level)),
        }
        return table("Origin", [*projection.claims.origins, "Total"], columns)

    @view
    def sigmas(self) -> pd.DataFrame:
        """Per step from a lag: the factor, Mack's sigma and the rows used."""
        columns = {"Factor": self.factors, "Sigma": np.sqrt(self.variances), "Rows used": self.rows_used}
        return table("Lag", self.links.claims.lags[:-1], columns)


@worksheet_function("MACK_CHAINLADDER", in_time=("triangle",))
def mack_chain_ladder(triangle: Triangle, kind: TriangleKind | None = None, level: Probability = 0.995) -> Mack:
    """Mack's standard error of the chain ladder reserve, with a lognormal quantile.

    A step seen in one origin only takes Mack's own rule for its variance: the least of the two before it and of the
    next term in their geometric decline. The CV and the quantile are blank for a closed origin, and undefined for a
    reserve that is not positive.

    Source: Thomas Mack, "Distribution-free calculation of the standard error of chain ladder reserve estimates".

    Args:
        level: Level of the quantile of a lognormal with the reserve's mean and variance.

    Example:
        =MACK_CHAINLADDER({100,210,300,330; 100,190,300,""; 100,200,"",""; 100,"","",""}, "cumulative", "show=sigmas")
        Lag | Factor | Sigma | Rows used
        0 | 2 | 1 | 3
        1 | 1.5 | 1.5019 | 2
        2 | 1.1 | 1 | 1
    """
    links = Links.of(read_claims(triangle, kind))
    claims = links.claims
    for origin in claims.origins[claims.latest < 0]:
        raise InputError(
            f"triangle, row {label_text(origin)}: the latest amount is negative; Mack's model needs 0 or more."
        )
    factors = links.factors()
    usable = links.before > 0
    rows_used = usable.sum(axis=0)
    spread = np.where(usable, links.before * (links.ratios - factors) ** 2, 0.0).sum(axis=0)
    variances = ratio(spread, rows_used - 1)
    for step in np.flatnonzero(rows_used < 2):
        if step < 2:
            lag = label_text(claims.lags[step])
            raise InputError(f"triangle, lag {lag}: one origin gives no variance; Mack's rule needs two earlier steps.")
        earlier, previous = variances[step - 2 : step]
        variances[step] = min(previous**2 / earlier, earlier, previous) if earlier else 0.0
    return Mack(links, factors, variances, rows_used, level)


def _lognormal_quantile(mean: np.ndarray, variation: np.ndarray, level: float) -> np.ndarray:
    sigma = np.sqrt(np.log1p(variation**2))
    return mean * np.exp(NormalDist().inv_cdf(level) * sigma - sigma**2 / 2)
