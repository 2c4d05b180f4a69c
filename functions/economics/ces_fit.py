"""Fits a CES production function, choosing among its nestings, to one sample or to each group."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, QuantsheetError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import Label, Seed, Table, Values
from quantsheet.functions.core.checks import complete_rows, is_constant, require_size
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.core.labels import find_column, has_header, listed
from quantsheet.functions.core.parts import failed_part
from quantsheet.functions.core.ranges import TableOf
from quantsheet.functions.core.results import table
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.economics.ces_estimates import CesModel, nesting_name
from quantsheet.functions.economics.ces_search import Problem
from quantsheet.functions.statistics.spectrum import require_independent

Nesting = Literal["best", "none"] | list[Label]

_CLOSE = 0.001
_CLOSE_CALL = f"R² leads by under {_CLOSE}"


@workload("CES_FIT", rows="x, rows", groups="by, groups")
def _work(rows: int, groups: int, nestings: int) -> Work:
    """A search from many starts, for each nesting in each group."""
    return Work(nestings * (0.07 * groups + 1e-4 * rows))


@dataclass(frozen=True)
class Contest:
    """The nestings that were fitted to one sample."""

    output: pd.Series
    models: list[CesModel]

    @property
    def best(self) -> CesModel:
        return max(self.models, key=lambda model: round(model.solution.r_squared, 9))

    @property
    def is_close(self) -> bool:
        scores = sorted(model.solution.r_squared for model in self.models)
        return len(scores) > 1 and bool(scores[-1] - scores[-2] < _CLOSE)

    def line(self) -> dict[str, Any]:
        best, found = self.best, self.best.parameters()
        flags = [f"{name} {each.flag}" for name, each in found.items() if each.flag] + [_CLOSE_CALL] * self.is_close
        return {
            "n": len(self.output),
            "Nesting": best.nesting,
            **{name: estimate.value for name, estimate in found.items()},
            "Standard error of nu": best.standard_error(found["nu"]),
            "R²": best.solution.r_squared,
            "Flags": "; ".join(flags) or "none",
        }

    def comparison(self) -> pd.DataFrame:
        columns = {
            "R²": [model.solution.r_squared for model in self.models],
            "nu": [model.solution.technology.nu for model in self.models],
            "Chosen": ["yes" if model is self.best else "no" for model in self.models],
        }
        return table("Nesting", [model.nesting for model in self.models], columns)

    def residuals(self) -> pd.DataFrame:
        actual, fitted = self.output.to_numpy(), self.best.fitted
        residuals = np.log(actual / fitted) if self.best.solution.problem.logs else actual - fitted
        return table("Row", self.output.index, {"Actual": actual, "Fitted": fitted, "Residual": residuals})


@dataclass(frozen=True)
class CesFit:
    headings: list[Any]  # of the labels in `by`
    contests: dict[tuple[Any, ...], Contest]
    failures: dict[tuple[Any, ...], ErrorValue]
    order: list[tuple[Any, ...]]

    @view
    def summary(self) -> pd.DataFrame:
        """The chosen function's parameters, tests, elasticities and scales; with by, a row per group."""
        if not self.headings:
            return self.contests[()].best.table()
        lines = {group: contest.line() for group, contest in self.contests.items()}
        columns = list(next(iter(lines.values())))
        lines |= {
            group: dict.fromkeys(columns, error) | {"Flags": error.reason} for group, error in self.failures.items()
        }
        labels = pd.MultiIndex.from_tuples(self.order, names=self.headings)
        return pd.DataFrame([lines[group] for group in self.order], labels, dtype=object)

    @view
    def compare(self) -> pd.DataFrame:
        """Each nesting's R² and returns to scale, and which was chosen."""
        return self._stacked(Contest.comparison)

    @view
    def residuals(self) -> pd.DataFrame:
        """Actual and fitted output, and their difference; under logs, that of their logarithms."""
        return self._stacked(Contest.residuals)

    def _stacked(self, of: Callable[[Contest], pd.DataFrame]) -> pd.DataFrame:
        parts = {group: of(contest) for group, contest in self.contests.items()}
        return pd.concat(parts, names=self.headings) if self.headings else parts[()]


@worksheet_function("CES_FIT", paired=("y", "x", "by"), costly=True)
def ces_fit(
    y: Values,
    x: Table,
    nesting: Nesting = "best",
    method: Literal["levels", "logs"] = "levels",
    by: Annotated[pd.DataFrame, TableOf("variables", labels="never")] | None = None,
    seed: Seed = 0,
) -> CesFit:
    """Returns to scale and elasticities of substitution, from a CES production function of two or three inputs.

    For the nesting A,B,C: y = gamma [delta Q^-rho + (1 - delta) C^-rho]^(-nu/rho), where the pair's aggregate is
    Q = [delta1 A^-rho1 + (1 - delta1) B^-rho1]^(-1/rho1). nu is the returns to scale, and 1 / (1 + rho) an elasticity.

    Inputs are divided by their geometric means and y by its mean, and the estimates refer to that scale. The search
    starts from differential evolution and from a grid, with rho in -1 to 10 and nu in 0.01 to 5. A parameter that ends
    on a bound, or has no effect there, is flagged and held fixed for the others' standard errors. Rows with a blank,
    or with an input of 0 or less, are left out.

    Source: Kazuo Sato, "A two-level constant-elasticity-of-substitution production function"; Tomasz Kuszewski and
    Agata Sielska, "Efekty skali produkcji rolniczej w regionach FADN dla Polski w latach 2004-2011".

    Keywords: Cobb-Douglas, production function, funkcja produkcji.

    Args:
        y: Output, a value per row.
        x: Two or three inputs, a column each.
        nesting: best for the highest R² of the three; none for a plain CES; or the pair and the outer input: "L,Z,K".
        method: Least squares in levels of y or in its logs.
        by: One or more columns of labels; each combination is fitted separately.

    Example:
        =CES_FIT({4; 9; 16; 25; 36; 49}, {"L","K"; 1,9; 16,4; 9,25; 64,4; 25,49; 49,49}, "show=compare")
        Nesting | R² | nu | Chosen
        none | 1.0000 | 1.0000 | yes
    """
    if x.shape[1] not in (2, 3):
        raise InputError(f"x: found {counted(x.shape[1], 'column')}; two or three inputs are needed.")
    orders, nested = _orders(x, nesting), nesting != "none" and x.shape[1] == 3
    usable = _usable_rows(y, x, by, method == "logs")

    def contest(rows: np.ndarray) -> Contest:
        rows = rows[usable[rows]]
        _require_information(y.iloc[rows], x.iloc[rows], nested)
        models = [_model(y.iloc[rows], x.iloc[rows, order], nested, method == "logs", seed) for order in orders]
        return Contest(y.iloc[rows], models)

    groups = {} if by is None else _groups(by)
    _work.require(rows=int(usable.sum()), groups=len(groups) or 1, nestings=len(orders))
    if by is None:
        whole = contest(np.arange(len(y)))
        if whole.is_close:
            note(f"the best nesting's {_CLOSE_CALL}")
        return CesFit([], {(): whole}, {}, [()])
    contests, errors = {}, {}
    for group, rows in groups.items():
        try:
            contests[group] = contest(rows)
        except QuantsheetError as error:
            errors[group] = error
    if not contests:
        group, first = next(iter(errors.items()))
        raise type(first)(f"by: no group can be fitted; for {listed([group])}, {first}")
    headings = list(by.columns) if has_header(by) else ["Group", *map("Group {}".format, range(2, by.shape[1] + 1))]
    return CesFit(headings, contests, {group: failed_part(group, each) for group, each in errors.items()}, list(groups))


def _orders(x: pd.DataFrame, nesting: Nesting) -> list[list[int]]:
    """The positions of the inputs in each form to be fitted."""
    places = list(range(x.shape[1]))
    if isinstance(nesting, str):
        return [places[turn:] + places[:turn] for turn in places] if (nesting, len(places)) == ("best", 3) else [places]
    order = [find_column(x.columns, heading, "nesting") for heading in nesting]
    if sorted(order) != places:
        raise InputError(f"nesting: found {listed(nesting)}; best, none or each of {listed(x.columns)} once is needed.")
    return [order]


def _usable_rows(y: pd.Series, x: pd.DataFrame, by: pd.DataFrame | None, logs: bool) -> np.ndarray:
    complete = complete_rows(y, x, by)
    positive = (x.to_numpy() > 0).all(axis=1) & ((y.to_numpy() > 0) | (not logs))
    if dropped := int((complete & ~positive).sum()):
        note(f"{counted(dropped, 'row')} with a value of 0 or less left out")
    return complete & positive


def _groups(by: pd.DataFrame) -> dict[tuple[Any, ...], np.ndarray]:
    """The positions of each combination of labels, as they first appear."""
    groups: dict[tuple[Any, ...], list[int]] = {}
    labels = by.to_numpy(dtype=object)
    for place in np.flatnonzero(by.notna().all(axis=1)):
        groups.setdefault(tuple(labels[place]), []).append(int(place))
    require_size(len(groups), 1, "by", "group")
    return {group: np.array(places) for group, places in groups.items()}


def _require_information(y: pd.Series, x: pd.DataFrame, nested: bool) -> None:
    parameters = 2 + x.shape[1] + nested
    require_size(len(y), parameters + 1, "y and x", "usable row")
    if is_constant(y.to_numpy()) or y.mean() <= 0:
        raise InputError("y: output must vary, and have a positive mean.")
    require_independent(np.log(x), "x, in logarithms")


def _model(y: pd.Series, x: pd.DataFrame, nested: bool, logs: bool, seed: int) -> CesModel:
    inputs = np.log(x)
    problem = Problem((y / y.mean()).to_numpy(), np.ascontiguousarray((inputs - inputs.mean()).T), nested, logs)
    solution = problem.solve(seed, f"nesting {nesting_name(list(x.columns), nested)}")
    return CesModel(solution, np.exp(inputs.mean()), y.mean())
