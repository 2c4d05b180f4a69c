"""Indicators arranged in themed blocks, as a `structure` table lists them."""

from dataclasses import dataclass, replace
from typing import Annotated, Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note
from quantsheet.functions.core.arguments import DIRECTION
from quantsheet.functions.core.checks import is_constant, require_complete
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.labels import (
    default_columns,
    default_rows,
    find_column,
    has_header,
    has_labels,
    label_key,
    label_text,
    listed,
    require_unique,
)
from quantsheet.functions.core.ranges import TableOf

ROLES = ("variable", "block", "direction", "multiplier")

Structure = Annotated[pd.DataFrame, TableOf("records", labels="never", headings=ROLES)]


@dataclass(frozen=True)
class Blocks:
    """Objects by the listed variables, and an entry for each row of the structure.

    Attributes:
        structure: As it was given.
        entries: Under the structure's row: `variable`, a position among the columns of `data`; `block`, one among
            `names`; `sign`, 1 or -1; and `multiplier`.
    """

    data: pd.DataFrame
    names: pd.Index
    structure: pd.DataFrame
    entries: pd.DataFrame

    @classmethod
    def of(cls, data: pd.DataFrame, structure: pd.DataFrame) -> "Blocks":
        structure = without_false_header(structure, data.columns, ROLES)
        roles = _roles(structure)
        require_complete(roles[["variable", "block"]], "structure")
        columns = [find_column(data.columns, variable, "data") for variable in roles["variable"]]
        keys = roles["block"].map(label_key)
        require_unique(zip(data.columns[columns], roles["block"], strict=True), "structure", "variable and block")
        variables, listed_columns = pd.factorize(np.array(columns))
        if not has_labels(data) and 0 not in listed_columns and not pd.api.types.is_numeric_dtype(data.iloc[:, 0]):
            data = data.set_axis(pd.Index(data.iloc[:, 0]))
        if not data.index.is_unique:
            require_unique(data.index, "data")
        entries = {
            "variable": variables,
            "block": pd.factorize(keys)[0],
            "sign": [_sign(word, row) for row, word in roles["direction"].items()],
            "multiplier": [_multiplier(number, row) for row, number in roles["multiplier"].items()],
        }
        names = pd.Index(roles["block"][~keys.duplicated()].tolist(), dtype=object)
        numbers = TableOf().accept(data.iloc[:, listed_columns], "data")
        return cls(numbers, names, structure, pd.DataFrame(entries, roles.index))

    def varying(self) -> "Blocks":
        """Without the constant variables, which tell no object from another. The data must have no blanks."""
        constant = is_constant(self.data.to_numpy())
        if constant.all():
            raise InputError("data: every listed variable is constant; at least one must vary.")
        if constant.any():
            note(f"constant, so left out: {listed(self.data.columns[constant], 3)}", "constant")
        entries = self.entries[~constant[self.entries["variable"]]]
        places = np.cumsum(~constant) - 1
        entries = entries.assign(variable=places[entries["variable"]])
        return replace(self, data=self.data.loc[:, ~constant], entries=entries)


def without_false_header(rows: pd.DataFrame, known: pd.Index, headings: tuple[str, ...]) -> pd.DataFrame:
    """In a table of text the first row can pass for a header. It is data if it begins with a `known` name."""
    first = label_key(rows.columns[0])
    if not has_header(rows) or first in headings or first not in map(label_key, known):
        return rows
    note(f"{label_text(rows.columns[0])} begins a row, not a header")
    cells = np.vstack([rows.columns.to_numpy(dtype=object), rows.to_numpy(dtype=object)])
    return pd.DataFrame(cells, default_rows(len(cells)), default_columns(rows.shape[1]), dtype=object)


def _roles(structure: pd.DataFrame) -> pd.DataFrame:
    """The structure's columns under the names of their roles, blank for a role that it lacks."""
    if structure.shape[1] < 2:
        raise InputError("structure: found 1 column; a variable and its block are needed in each row.")
    keys = [label_key(heading).removesuffix("s") for heading in structure.columns]
    places = {role: keys.index(role) for role in ROLES if role in keys}
    in_order = all(ROLES.index(role) == place for role, place in places.items()) and len(places) < 2
    spare = [place for place in range(len(keys)) if place not in places.values()]
    for role in ROLES if in_order else ROLES[:2]:
        if role not in places and spare:
            places[role] = spare.pop(0)
    if spare and "direction" not in places:
        note("no column is headed Direction, so more is better throughout")
    numeric = [place for place in spare if all(isinstance(cell, int | float) for cell in structure.iloc[:, place])]
    if numeric and "multiplier" not in places:
        note(f"{listed(structure.columns[numeric])} ignored; multipliers need the heading Multiplier")
    columns = {role: structure.iloc[:, place].astype(object) for role, place in places.items()}
    return pd.DataFrame(columns).reindex(columns=list(ROLES))


def _sign(direction: Any, row: Any) -> int:
    if pd.isna(direction) or direction in (1, -1):
        return -1 if direction == -1 else 1
    return 1 if DIRECTION.accept(direction, f"structure, row {row}, direction") == "max" else -1


def _multiplier(number: Any, row: Any) -> float:
    return 1.0 if pd.isna(number) else Number(least=0).accept(number, f"structure, row {row}, multiplier")
