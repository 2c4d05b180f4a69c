"""A staged decision as a network: states at each stage, and moves between them that earn on several criteria."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted
from quantsheet.functions.core.arguments import DIRECTION
from quantsheet.functions.core.checks import refuse, require_complete
from quantsheet.functions.core.kinds import Word
from quantsheet.functions.core.labels import find_column, label_key, label_text, listed, require_unique, sorted_labels
from quantsheet.functions.reading.selection import Selection, number_in

STAGE, STATE, DECISION, NEXT_STATE = range(4)

_AGGREGATE = Word(("sum", "mean"))


class Criterion(NamedTuple):
    column: int
    sign: float
    averaged: bool


@dataclass(frozen=True)
class Network:
    """Moves go by their row in `moves`. A node is a state at a stage, and nodes are numbered in order of stage.

    Attributes:
        gains: moves by criteria: what each adds to a plan's value, negated where less is better.
        targets: the node that each move leads to.
        leaving: per node before the end, its moves with the smaller next state first.
        node_count: with the end nodes, which follow those of `leaving`.
    """

    moves: pd.DataFrame
    names: list[Any]
    signs: np.ndarray
    gains: np.ndarray
    targets: np.ndarray
    leaving: list[np.ndarray]
    node_count: int

    @classmethod
    def of(cls, moves: pd.DataFrame, criteria: Any) -> "Network":
        if moves.shape[1] <= NEXT_STATE + 1:
            raise InputError(
                f"moves: found {counted(moves.shape[1], 'column')}; "
                "stage, state, decision, next state and a criterion are needed."
            )
        chosen = _read_criteria(criteria, moves.columns)
        earned = moves.iloc[:, [criterion.column for criterion in chosen]]
        values = earned.map(number_in).to_numpy(dtype=float)
        refuse(earned, ~(np.abs(values) <= 1e100), "moves", "a number")
        require_complete(moves.iloc[:, : NEXT_STATE + 1], "moves")
        require_unique(moves.iloc[:, :NEXT_STATE].itertuples(False, None), "moves", "stage, state and decision")
        stages = _stage_numbers(moves.iloc[:, STAGE])
        states, next_states = _in_order([*moves.iloc[:, STATE], *moves.iloc[:, NEXT_STATE]]).reshape(2, -1)
        if len(set(states[stages == 0])) > 1:
            starts = listed(moves.iloc[stages == 0, STATE].unique())
            raise InputError(f"moves: the first stage has the states {starts}; plans must start from one.")
        count, width = stages.max() + 1, max(states.max(), next_states.max()) + 1
        places = np.concatenate([stages * width + states, (stages + 1) * width + next_states])
        nodes, numbers = np.unique(places, return_inverse=True)
        sources, targets = numbers.reshape(2, -1)
        order = np.lexsort((_in_order(list(moves.iloc[:, DECISION])), targets, sources))
        leaving = np.split(order, np.searchsorted(sources[order], np.arange(1, (nodes < count * width).sum())))
        signs = np.array([criterion.sign for criterion in chosen])
        gains = values * signs / [count if criterion.averaged else 1 for criterion in chosen]
        return cls(moves, list(earned.columns), signs, gains, targets, leaving, len(nodes))

    def states(self, path: np.ndarray) -> str:
        return "-".join([self._texts[path[0], STATE], *self._texts[path, NEXT_STATE]])

    def decisions(self, path: np.ndarray) -> str:
        return "-".join(self._texts[path, DECISION])

    @cached_property
    def _texts(self) -> np.ndarray:
        return self.moves.iloc[:, : NEXT_STATE + 1].map(lambda label: label_text(_plain(label))).to_numpy()


def _read_criteria(criteria: Any, headings: pd.Index) -> list[Criterion]:
    cells = Selection.of(criteria, "criteria").trimmed()
    known = set(map(label_key, headings))
    if cells.height == 1 and all(label_key(cell) in known for cell in cells.cells[0]):
        cells = cells.turned()
    if cells.width > 3:
        raise InputError(f"criteria: found {cells.width} columns; a name, max or min, and sum or mean are needed.")
    first, *words = [label_key(cell) for cell in cells.cells[0, :2] if cell is not None] or [""]
    worded = any(word not in (*DIRECTION.words, *dict(DIRECTION.aliases)) for word in words)
    if first not in known and cells.height > 1 and (worded or first in ("criterion", "criteria", "name")):
        cells = cells.part(rows=slice(1, None))
    chosen = []
    for name, row, place in zip(cells.labels(0), cells.cells.tolist(), cells.rows, strict=True):
        direction, aggregate = [*row, None, None][1:3]
        column, where = find_column(headings, name, "criteria"), f"criteria, row {place}"
        if column <= NEXT_STATE:
            raise InputError(f"{where}: {label_text(name)} describes the move; a later column of moves is needed.")
        sign = 1.0 if direction is None or DIRECTION.accept(direction, where) == "max" else -1.0
        chosen.append(Criterion(column, sign, aggregate is not None and _AGGREGATE.accept(aggregate, where) == "mean"))
    require_unique((headings[criterion.column] for criterion in chosen), "criteria", "criterion")
    return chosen


def _stage_numbers(stages: pd.Series) -> np.ndarray:
    """Numbers and dates rise; names keep the order in which they appear, since May sorts after June."""
    if any(isinstance(stage, str) for stage in stages):
        return pd.factorize(stages.map(label_key))[0]
    return _in_order(list(stages))


def _in_order(labels: list[Any]) -> np.ndarray:
    """Each label's place among the distinct ones. Case and rounding noise do not make a new label."""
    keys = {label: _plain(label) if number_in(label) is not None else label_key(label) for label in set(labels)}
    places = {key: place for place, key in enumerate(sorted_labels(keys.values()))}
    return np.array([places[keys[label]] for label in labels])


def _plain(label: Any) -> Any:
    number = number_in(label)
    return label if number is None else float(f"{number:.12g}")
