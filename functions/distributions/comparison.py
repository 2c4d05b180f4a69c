"""One family tested against its rivals."""

from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import UndefinedError, note, worksheet_function
from quantsheet.functions.core.arguments import Probability, Reps, Seed, Values
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.labels import require_unique
from quantsheet.functions.core.results import grid
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.distributions.cox import NODE_COUNT, cox_test, cox_test_seconds
from quantsheet.functions.distributions.families import FAMILIES, Family, FamilyName
from quantsheet.functions.distributions.fitting import fit, require_support
from quantsheet.functions.distributions.simulation import batches, simulated_p
from quantsheet.functions.estimation.significance import normal_p

_HEADINGS = (
    "Rival",
    "Log-likelihood of null",
    "Log-likelihood of rival",
    "Expected difference",
    "T",
    "Standard error",
    "z",
    "p-value",
    "Bootstrap p-value",
    "Outcome",
    "Verdict",
)
_KEPT = "keep"


@workload("DIST_COMPARE", reps="reps")
def _work(reps: int, size: int, family: str, rivals: list[FamilyName]) -> Work:
    """Each simulated sample is fitted to both families of a pair, with each as the null."""
    pairs = (cox_test_seconds(family, rival, size) + cox_test_seconds(rival, family, size) for rival in rivals)
    return Work((reps + 1) * sum(pairs))


@worksheet_function("DIST_COMPARE", costly=True)
def dist_compare(
    values: Values,
    family: FamilyName,
    rivals: list[FamilyName],
    alpha: Probability = 0.05,
    reps: Reps = 0,
    seed: Seed = 0,
) -> pd.DataFrame:
    """Cox's test of separate families: one family against each rival, and each rival against it.

    T is the difference of the maximised log-likelihoods, minus what it is expected to be under the null hypothesis. A
    significantly negative z rejects the null towards the rival, a positive one away from it. For each pair, the verdict
    names the one family that is not rejected, or says both or neither. Nested families cannot be compared in this way.

    Source: David Cox, "Tests of separate families of hypotheses".

    Args:
        rivals: The families to set against it, as a list.
        reps: Number of samples from the null for a bootstrap p-value, which then decides the outcome.

    Example:
        =DIST_COMPARE({1; 2; 4; 8; 16}, "lognormal", "exponential")
        Null | Rival | Log-likelihood of null | Log-likelihood of rival | Expected difference | T | Standard error | ...
        lognormal | exponential | -13.9265 | -14.1227 | 0.4073 | -0.2110 | 0.9785 | ...
        ...
    """
    require_unique(rivals, "rivals", "family")
    sample = np.sort(values.dropna().to_numpy())
    for name in (family, *rivals):
        require_support(values, FAMILIES[name], "values")
        require_size(len(sample), FAMILIES[name].least_sample, "values", "value")
    _work.require(reps=reps, size=len(sample), family=family, rivals=rivals)
    fit(FAMILIES[family], sample, "values")
    nulls, rows = [], []
    for rival in rivals:
        pair = [(family, rival), (rival, family)]
        tests = [_tested(FAMILIES[null], FAMILIES[other], sample, alpha, reps, seed) for null, other in pair]
        verdict = _verdict(family, rival, *(test[-1] for test in tests))
        nulls += [family, rival]
        rows += [[other, *test, verdict] for (_, other), test in zip(pair, tests, strict=True)]
    return grid("Null", nulls, _HEADINGS, np.array(rows, dtype=object)).infer_objects()


def _tested(null: Family, rival: Family, sample: np.ndarray, alpha: float, reps: int, seed: int) -> list[Any]:
    test = cox_test(null, rival, sample[None])
    [z], [fault], [at_bound] = test.z, test.faults, test.at_bound
    likelihoods = [*test.null_likelihood, *test.rival_likelihood]
    if at_bound:
        note("a fit is at a bound of its parameters", "at_bound")
    if fault:
        note(fault)
        error = UndefinedError(f"{null.name} against {rival.name}: {fault}.").as_value()
        return [*likelihoods, *[error] * 5, error if reps else None, error]
    p = deciding = normal_p(z)
    if reps:
        distribution, random = fit(null, sample, "values").distribution, np.random.default_rng(seed)
        shapes = ((count, len(sample)) for count, _ in batches(reps, len(sample) + NODE_COUNT))
        simulated = np.concatenate([cox_test(null, rival, distribution.draw(shape, random)).z for shape in shapes])
        deciding = float(simulated_p(abs(z), np.abs(simulated)))
    rejection = "reject towards rival" if z < 0 else "reject away from rival"
    outcome = np.nan if np.isnan(deciding) else rejection if deciding < alpha else _KEPT
    return [*likelihoods, *test.expected, *test.statistic, *test.deviation, z, p, deciding if reps else None, outcome]


def _verdict(family: str, rival: str, *outcomes: Any) -> Any:
    for outcome in outcomes:
        if not isinstance(outcome, str):
            return outcome
    kept = [name for name, outcome in zip((family, rival), outcomes, strict=True) if outcome == _KEPT]
    return "both" if len(kept) == 2 else kept[0] if kept else "neither"
