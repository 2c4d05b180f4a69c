"""Cox's test of separate families, for many samples at once."""

from dataclasses import dataclass

import numpy as np

from quantsheet.functions.distributions.costs import evaluating_seconds, fitting_seconds
from quantsheet.functions.distributions.families import Family
from quantsheet.functions.distributions.newton import STEP

# Expectations are sums over the quantiles at these normal scores, weighted by the normal density.
_SCORES = np.linspace(-8, 8, 401)
_WEIGHTS = np.exp(-(_SCORES**2) / 2) / np.exp(-(_SCORES**2) / 2).sum()
_LEAST_VARIANCE = 1e-10

NODE_COUNT = len(_SCORES)


@dataclass(frozen=True)
class CoxTest:
    """An entry per sample. Where the test is undefined, `expected` and `deviation` are NaN and `faults` says why."""

    null_likelihood: np.ndarray
    rival_likelihood: np.ndarray
    expected: np.ndarray
    deviation: np.ndarray
    at_bound: np.ndarray
    faults: np.ndarray

    @property
    def statistic(self) -> np.ndarray:
        return self.null_likelihood - self.rival_likelihood - self.expected

    @property
    def z(self) -> np.ndarray:
        return self.statistic / self.deviation


def cox_test(null: Family, rival: Family, samples: np.ndarray) -> CoxTest:
    own, other = null.estimate(samples), rival.estimate(samples)
    nodes, nearest, faults = nearest_member(rival, null, own.parameters)
    difference = null.distribution(own.parameters).log_pdf(nodes) - rival.distribution(nearest).log_pdf(nodes)
    variance = _unexplained_variance(difference, _scores(null, own.parameters, nodes))
    failed = np.isnan(own.parameters[:, 0] + other.parameters[:, 0])
    faults = np.select(
        [failed, faults != "", np.isnan(variance) | (null.name == "uniform"), variance < _LEAST_VARIANCE],
        [
            "a fit did not converge",
            faults,
            f"the {null.name} likelihood is not smooth at its fit",
            "the two families are not separate here",
        ],
        "",
    )
    n = np.where(faults == "", samples.shape[1], np.nan)
    return CoxTest(
        null.distribution(own.parameters).log_pdf(samples).sum(axis=1),
        rival.distribution(other.parameters).log_pdf(samples).sum(axis=1),
        n * (difference @ _WEIGHTS),
        np.sqrt(n * variance),
        own.at_bound | other.at_bound,
        faults,
    )


def cox_test_seconds(null: str, rival: str, size: int) -> float:
    """Per sample. The null is evaluated at the nodes twice for each score, and the rival is fitted to them."""
    fits = fitting_seconds(null, size) + fitting_seconds(rival, size) + fitting_seconds(rival, NODE_COUNT)
    return fits + evaluating_seconds(null, size + 4 * NODE_COUNT) + evaluating_seconds(rival, size + NODE_COUNT)


def nearest_member(family: Family, truth: Family, parameters: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Per row of the truth's parameters: its nodes, the member of `family` that fits it best, and any fault as text."""
    from scipy.special import ndtr

    distribution, ends = truth.distribution(parameters), np.array([0.0, 1.0])
    nodes = np.hstack(
        [distribution.quantile(ndtr(_SCORES[_SCORES <= 0])), distribution.upper_quantile(ndtr(-_SCORES[_SCORES > 0]))]
    )
    nearest = family.estimate(nodes, _WEIGHTS).parameters
    (low, high), (near_low, near_high) = distribution.quantile(ends).T, family.distribution(nearest).quantile(ends).T
    moments = np.minimum(*truth.tails(*parameters.T))
    faults = np.select(
        [
            (near_low > low) | (near_high < high) | ((low < 0) & (family.support != "real")),
            np.broadcast_to(moments <= 2 * family.decay(*nearest.T), len(nodes)),
            np.isnan(nearest[:, 0]),
        ],
        [
            f"the {family.name} distribution does not cover all values of the {truth.name} distribution",
            f"the {truth.name} distribution's tail is too heavy for the {family.name} likelihood to have a variance",
            f"no {family.name} distribution was found that is nearest the {truth.name} distribution",
        ],
        "",
    )
    return nodes, nearest, faults


def _scores(family: Family, parameters: np.ndarray, nodes: np.ndarray) -> np.ndarray:
    """The log-density's derivatives at the nodes, up to a factor each: samples by nodes by parameters."""
    shifts = STEP * np.eye(parameters.shape[1])[: family.free, None] * family.units(parameters)
    changes = [
        family.distribution(parameters + by).log_pdf(nodes) - family.distribution(parameters - by).log_pdf(nodes)
        for by in shifts
    ]
    return np.stack(changes, axis=-1)


def _unexplained_variance(values: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """Var D - c'I⁻¹c, as the residual of a regression on the scores, which cannot come out negative."""
    usable = np.isfinite(values).all(axis=1) & np.isfinite(scores).all(axis=(1, 2))
    root = np.sqrt(_WEIGHTS)[:, None]
    design = np.dstack([np.full(values.shape, STEP), scores])[usable] * root
    target = values[usable, :, None] * root
    variance = np.full(len(values), np.nan)
    variance[usable] = ((target - design @ (np.linalg.pinv(design, rcond=1e-9) @ target)) ** 2).sum(axis=(1, 2))
    return variance
