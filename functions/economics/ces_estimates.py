"""A fitted CES function as named estimates with their tests."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.results import grid, ratio
from quantsheet.functions.economics.ces import Technology
from quantsheet.functions.economics.ces_search import ON_BOUND, Solution
from quantsheet.functions.estimation.significance import t_p

_HEADINGS = ("Estimate", "Standard error", "t", "p-value", "In the data's units", "Flag")
_BOUND, _IDLE = "on a bound", "not identified"


class Estimate(NamedTuple):
    value: float
    gradient: np.ndarray  # by the parameters of the search
    unscaled: float | None = None
    flag: str = ""


@dataclass(frozen=True)
class CesModel:
    """One nesting, fitted. `scales` are the inputs' geometric means, in the nesting's order."""

    solution: Solution
    scales: pd.Series
    output_scale: float

    @property
    def nesting(self) -> str:
        return nesting_name(list(self.scales.index), self.solution.problem.nested)

    @property
    def fitted(self) -> np.ndarray:
        return self.output_scale * np.exp(self.solution.technology.log_output(self.solution.problem.inputs))

    def parameters(self) -> dict[str, Estimate]:
        """Those of the scaled function, from gamma to nu."""
        unscaled = self.solution.technology.unscaled(self.output_scale, self.scales.to_numpy())
        if self.solution.problem.nested:
            shape = {
                "delta": self._searched(3, unscaled.deltas[1]),
                "delta1": self._searched(2, unscaled.deltas[0]),
                "rho": self._searched(5),
                "rho1": self._searched(4),
            }
        else:
            shape = {**self._weights(unscaled), "rho": self._searched(-1)}
        return {"gamma": self._searched(0, unscaled.gamma), **shape, "nu": self._searched(1)}

    def standard_error(self, estimate: Estimate) -> float | None:
        return None if estimate.flag else np.sqrt(estimate.gradient @ self.solution.covariance @ estimate.gradient)

    def table(self) -> pd.DataFrame:
        found = self.parameters()
        tested = {**found, "nu - 1": found["nu"]._replace(value=found["nu"].value - 1, unscaled=None)}
        rhos = {"elasticity": found["rho"]}
        if "rho1" in found:
            outer, inner = found["rho"], found["rho1"]
            difference = outer.value - inner.value, outer.gradient - inner.gradient
            tested["rho - rho1"] = Estimate(*difference, flag=max(outer.flag, inner.flag))
            rhos["elasticity1"] = inner
        rows = {name: self._tested(estimate) for name, estimate in tested.items()}
        rows |= {name: self._elasticity(rho) for name, rho in rhos.items()}
        facts = [
            ("R²", self.solution.r_squared),
            ("n", len(self.fitted)),
            ("scale_y", self.output_scale),
            *((f"scale_{label_text(heading)}", scale) for heading, scale in self.scales.items()),
        ]
        cells = [*rows.values(), *([value, *[None] * 5] for _, value in facts)]
        return grid("Parameter", [*rows, *(name for name, _ in facts)], _HEADINGS, np.array(cells, dtype=object))

    def _searched(self, place: int, unscaled: float | None = None) -> Estimate:
        solution = self.solution
        value, gradient = solution.parameters[place], np.eye(len(solution.parameters))[place]
        flag = _IDLE if solution.idle[place] else _BOUND if solution.on_bound[place] else ""
        return Estimate(value, gradient, value if unscaled is None else unscaled, flag)

    def _weights(self, unscaled: Technology) -> dict[str, Estimate]:
        problem, parameters = self.solution.problem, self.solution.parameters
        weights = self.solution.technology.weights
        # A weight is linear in each delta, so a unit step gives its derivative.
        slopes = np.array([problem.technology(parameters + step).weights - weights for step in np.eye(len(parameters))])
        flags = [_BOUND if weight in (0, 1) else "" for weight in problem.technology(self.solution.snapped).weights]
        names = (f"delta_{label_text(heading)}" for heading in self.scales.index)
        return dict(zip(names, map(Estimate, weights, slopes.T, unscaled.weights, flags), strict=True))

    def _tested(self, estimate: Estimate) -> list[Any]:
        error = self.standard_error(estimate)
        t = None if error is None else float(ratio(estimate.value, error))
        p_value = None if t is None else float(t_p(t, self.solution.df))
        return [estimate.value, error, t, p_value, estimate.unscaled, estimate.flag or "none"]

    def _elasticity(self, rho: Estimate) -> list[Any]:
        """Of substitution. It is not tested, since the hypothesis of interest, that it is 1, is that rho is 0."""
        value = 1 / (1 + rho.value) if 1 + rho.value >= ON_BOUND else np.nan
        error = self.standard_error(rho._replace(gradient=rho.gradient * value**2))
        return [None if rho.flag == _IDLE else value, error, None, None, None, rho.flag or "none"]


def nesting_name(order: list[Any], nested: bool) -> str:
    return ",".join(map(label_text, order)) if nested else "none"
