"""An input-output table and Leontief's model of it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import Values
from quantsheet.functions.core.checks import refuse, require_complete
from quantsheet.functions.core.labels import (
    Data,
    has_header,
    has_labels,
    label_key,
    label_text,
    listed,
    one_each,
    require_unique,
)
from quantsheet.functions.core.ranges import MatrixOf, TableOf
from quantsheet.functions.core.results import grid, table, with_row


class FlowsOf(MatrixOf):
    """Read as a matrix, but left as it stands: tables may be stacked, and often head their columns with codes."""

    def accept(self, value: Any, name: str) -> pd.DataFrame:
        return TableOf().accept(value, name)


Flows = Annotated[pd.DataFrame, FlowsOf()]


@dataclass(frozen=True)
class Economy:
    industries: pd.Index
    flows: np.ndarray
    output: np.ndarray

    @classmethod
    def read(cls, flows: pd.DataFrame, output: pd.Series) -> "Economy":
        if flows.shape[0] != flows.shape[1]:
            raise InputError(
                f"flows: found {counted(len(flows), 'row')} by {counted(flows.shape[1], 'column')}; a square table of "
                "industries is needed, without final demand, imports or value added."
            )
        require_complete(flows, "flows")
        industries = _industries(flows, output)
        flows = _columns_in_order(flows, industries)
        output = per_industry(output, industries, "output")
        refuse(output, output < 0, "output", "an amount of 0 or more")
        economy = cls(industries, flows.to_numpy(), output.to_numpy())
        if (economy.flows < 0).any():
            note("some flows are negative")
        if (losing := economy.coefficients.sum(axis=0) > 1 + 1e-12).any():
            note(f"inputs exceed output in {listed(industries[losing], 3)}")
        return economy

    @cached_property
    def coefficients(self) -> np.ndarray:
        return self.per_unit(self.flows, "inputs")

    @cached_property
    def spectral_radius(self) -> float:
        return float(np.abs(np.linalg.eigvals(self.coefficients)).max())

    def per_unit(self, amounts: np.ndarray, what: str) -> np.ndarray:
        """Amounts with a column per industry, over its output. An idle industry has zeros."""
        idle = self.output == 0
        if (faulty := idle & amounts.any(axis=0)).any():
            industry = label_text(self.industries[faulty.argmax()])
            raise InputError(f"output: {industry} has {what} but no output; give its output, or merge it with another.")
        return amounts / np.where(idle, 1, self.output)

    def leontief_matrix(self) -> np.ndarray:
        """I - A, of an economy that can deliver more than it uses up."""
        # A norm bounds the spectral radius, which spares most large tables their eigenvalues.
        if np.abs(self.coefficients).sum(axis=0).max() >= 1 - 1e-12 and self.spectral_radius >= 1 - 1e-12:
            raise InputError(
                f"flows: the industries use up all that they make (spectral radius {self.spectral_radius:.4g}); "
                "check that flows and output are in the same unit."
            )
        return np.eye(len(self.output)) - self.coefficients


@dataclass(frozen=True)
class Leontief:
    economy: Economy

    @view
    def inverse(self) -> pd.DataFrame:
        """The output needed from each row's industry per unit of final demand for each column's."""
        return self._square(self._inverse)

    @view
    def coefficients(self) -> pd.DataFrame:
        """The input from each row's industry per unit of output of each column's."""
        return self._square(self.economy.coefficients)

    @view
    def linkages(self) -> pd.DataFrame:
        """The inverse's column sums (backward: the output multipliers) and row sums, and each over its mean."""
        sums = {"Backward": self._inverse.sum(axis=0), "Forward": self._inverse.sum(axis=1)}
        relative = {f"{name} index": values / values.mean() for name, values in sums.items()}
        return table("Industry", self.economy.industries, sums | relative)

    @view
    def check(self) -> pd.DataFrame:
        """Inputs per unit of output, the final demand that the table implies, and the spectral radius."""
        economy = self.economy
        columns = {
            "Inputs per unit": economy.coefficients.sum(axis=0),
            "Implied final demand": economy.output - economy.flows.sum(axis=1),
        }
        radius = {"Inputs per unit": economy.spectral_radius}
        return with_row(table("Industry", economy.industries, columns), "Spectral radius", radius)

    @cached_property
    def _inverse(self) -> np.ndarray:
        return np.linalg.inv(self.economy.leontief_matrix())

    def _square(self, values: np.ndarray) -> pd.DataFrame:
        return grid("Industry", self.economy.industries, self.economy.industries, values)


@worksheet_function("IO_LEONTIEF")
def io_leontief(flows: Flows, output: Values) -> Leontief:
    """Leontief's inverse of an input-output table, with its coefficients and linkages.

    The coefficients A are each column of flows divided by that industry's output, and the inverse is that of I - A. It
    needs a spectral radius of A below 1; the view check shows it.

    Source: Ronald Miller and Peter Blair, "Input-Output Analysis: Foundations and Extensions".

    Keywords: input-output analysis, przepływy międzygałęziowe.

    Example:
        =IO_LEONTIEF({150,500; 200,100}, {1000; 2000})
        Industry | 1 | 2
        1 | 1.2541 | 0.3300
        2 | 0.2640 | 1.1221
    """
    return Leontief(Economy.read(flows, output))


def per_industry(data: Data, industries: pd.Index, name: str) -> Data:
    """A complete row for each industry, matched by label where both have labels."""
    if len(data) != len(industries):
        raise InputError(
            f"{name}: found {counted(len(data), 'row')}; the {len(industries):,} industries need one each."
        )
    places = one_each(pd.Series(range(len(data)), index=data.index), industries, name, "industry")
    matched = data.iloc[places.to_numpy()].set_axis(industries)
    require_complete(matched, name)
    return matched


def _columns_in_order(flows: pd.DataFrame, industries: pd.Index) -> pd.DataFrame:
    """By heading if the headings are the industries; by position if they are codes or short forms."""
    headings, wanted = list(map(label_key, flows.columns)), list(map(label_key, industries))
    if sorted(headings) == sorted(wanted):
        return flows.iloc[:, [headings.index(industry) for industry in wanted]]
    for place, heading in enumerate(headings):
        if heading in wanted and heading != wanted[place]:
            raise InputError(
                f"flows: {label_text(flows.columns[place])} is column {place + 1} but row {wanted.index(heading) + 1}; "
                "put the columns in the order of the rows, or spell all their labels alike."
            )
    return flows


def _industries(flows: pd.DataFrame, output: pd.Series) -> pd.Index:
    if has_labels(flows):
        require_unique(flows.index, "flows", "industry")
        return flows.index
    if has_header(flows):
        return flows.columns
    return output.index if len(output) == len(flows) else flows.index
