"""Output and marginal products of a CES function whose parameters are given."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, view, worksheet_function
from quantsheet.functions.core.arguments import Cells, Table
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.labels import find_column, has_header, label_key, require_unique
from quantsheet.functions.core.results import blank_gaps, grid, table
from quantsheet.functions.economics.ces import Technology

_POSITIVE, _DELTA, _RHO = Number(above=0), Number(least=0, most=1), Number(least=-1)


@dataclass(frozen=True)
class CesValues:
    x: pd.DataFrame
    order: list[int]  # the columns of x, as the function takes them
    technology: Technology
    output_scale: float
    input_scales: np.ndarray

    @view
    def output(self) -> pd.DataFrame:
        """The output for each row."""
        return blank_gaps(table("Row", self.x.index, {"Output": self._output}))

    @view
    def marginal(self) -> pd.DataFrame:
        """The derivative of output by each input."""
        elasticities = self.technology.elasticities(self._inputs).T[:, np.argsort(self.order)]
        used = self.x.iloc[:, sorted(self.order)]
        return blank_gaps(grid("Row", used.index, used.columns, elasticities * self._output[:, None] / used.to_numpy()))

    @property
    def _inputs(self) -> np.ndarray:
        return np.log(self.x.to_numpy()[:, self.order] / self.input_scales).T

    @property
    def _output(self) -> np.ndarray:
        return self.output_scale * np.exp(self.technology.log_output(self._inputs))


@dataclass(frozen=True)
class Named:
    """Names, in lower case, and the cells beside them."""

    entries: list[tuple[str, Any]]

    def number(self, name: str, kind: Number) -> float:
        found = [cell for key, cell in self.entries if key == name]
        if len(found) != 1:
            raise InputError(f"parameters: found {counted(len(found), 'row')} for {name}; one is needed.")
        return kind.accept("" if found[0] is None else found[0], f"parameters, {name}")

    def suffixes(self, prefix: str) -> list[str]:
        return [key.removeprefix(prefix) for key, _ in self.entries if key.startswith(prefix)]

    def __contains__(self, name: str) -> bool:
        return any(key == name for key, _ in self.entries)


@worksheet_function("CES_VALUE")
def ces_value(x: Table, parameters: Cells) -> CesValues:
    """The output of a CES production function, and its marginal products.

    The function is that of CES_FIT. It is nested if there is a delta1 and a rho1; otherwise it is plain, with a
    delta_HEADING per input or, for two inputs, one delta. With scale_ rows, inputs are matched by heading and scaled,
    and the output is scaled back. Without them the columns are the pair and then the outer input. A row with a blank
    gives a blank.

    Source: Kazuo Sato, "A two-level constant-elasticity-of-substitution production function"; Tomasz Kuszewski and
    Agata Sielska, "Efekty skali produkcji rolniczej w regionach FADN dla Polski w latach 2004-2011".

    Args:
        x: The inputs, a column each.
        parameters: Names and values in two columns, such as the summary of CES_FIT. Other rows are ignored.

    Example:
        =CES_VALUE({"L","K"; 1,9; 16,4}, {"gamma",2; "delta",0.5; "rho",-0.5; "nu",1})
        Row | Output
        1 | 8
        2 | 18
    """
    named, output_scale = _without_output_scale(_read(parameters))
    scaled, weighted = named.suffixes("scale_"), named.suffixes("delta_")
    technology = _technology(named, scaled or weighted)
    headings = scaled or (weighted if has_header(x) else [])
    order = [find_column(x.columns, heading, "x") for heading in headings] or list(range(x.shape[1]))
    require_unique(order, "parameters", "input")
    if len(order) != len(technology.deltas) + 1:
        raise InputError(
            f"x: found {counted(len(order), 'input')}; the parameters are for {len(technology.deltas) + 1}."
        )
    refuse(x.iloc[:, order], x.iloc[:, order] <= 0, "x", "a positive input")
    scales = [named.number(f"scale_{heading}", _POSITIVE) for heading in scaled] or [1.0]
    return CesValues(x, order, technology, output_scale, np.array(scales))


def _read(parameters: list[list[Any]]) -> Named:
    starts = [
        (row, next((at for at, cell in enumerate(row) if cell not in (None, "")), len(row))) for row in parameters
    ]
    return Named([(label_key(row[at]), row[at + 1]) for row, at in starts if at + 1 < len(row)])


def _without_output_scale(named: Named) -> tuple[Named, float]:
    """The first scale_y is the output's; a second belongs to an input that is headed y."""
    if not named.suffixes("scale_"):
        return named, 1.0
    place = next((at for at, (key, _) in enumerate(named.entries) if key == "scale_y"), len(named.entries))
    scale = Named(named.entries[place : place + 1]).number("scale_y", _POSITIVE)
    return Named(named.entries[:place] + named.entries[place + 1 :]), scale


def _technology(named: Named, inputs: list[str]) -> Technology:
    gamma, nu, rho = named.number("gamma", _POSITIVE), named.number("nu", _POSITIVE), named.number("rho", _RHO)
    if named.suffixes("delta_"):
        weights = np.array([named.number(f"delta_{heading}", _DELTA) for heading in inputs])
        if len(weights) < 2 or abs(weights.sum() - 1) > 1e-6:
            raise InputError(f"parameters: the deltas add up to {weights.sum():.10g}; two or more must add up to 1.")
        return Technology.plain(gamma, nu, weights, rho)
    deltas, rhos = [named.number("delta", _DELTA)], [rho]
    if "delta1" in named or "rho1" in named:
        deltas, rhos = [named.number("delta1", _DELTA), *deltas], [named.number("rho1", _RHO), *rhos]
    return Technology(gamma, nu, np.array(deltas), np.array(rhos))
