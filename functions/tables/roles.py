"""Finds the columns of a user's table that play the roles which an analysis needs."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Cells, Records
from quantsheet.functions.core.cells import is_blank
from quantsheet.functions.core.kinds import Word
from quantsheet.functions.core.labels import find_column, label_key, label_text, listed
from quantsheet.functions.core.results import table
from quantsheet.functions.periods import Timeline
from quantsheet.functions.reading.evidence import heads_identifiers, heads_things
from quantsheet.functions.tables.picking import entries
from quantsheet.functions.tables.split_periods import SplitPeriods, split_periods

KINDS = ("number", "group", "name", "period", "binary", "any")
COUNTS = ("one", "optional", "several", "any", "rest")

_MOST_GROUPS = 20


@dataclass
class _Role:
    name: str
    kind: str
    count: str
    usual_headings: list[str]
    places: list[int]

    @property
    def is_open(self) -> bool:
        return not self.places and self.count in ("one", "several")


@dataclass(frozen=True)
class RoleColumns:
    data: pd.DataFrame
    roles: list[_Role]

    @view
    def summary(self) -> pd.DataFrame:
        """Each role's headings, and where its columns start in the view table and how many they are."""
        counts = [len(role.places) for role in self.roles]
        columns = {
            "Columns": [", ".join(map(label_text, self.data.columns[role.places])) for role in self.roles],
            "First": [1 + sum(counts[:place]) for place in range(len(counts))],
            "Count": counts,
        }
        return table("Role", [role.name for role in self.roles], columns)

    @view
    def table(self) -> pd.DataFrame:
        """The columns that have a role, in the order of the roles."""
        columns = self.data.iloc[:, [place for role in self.roles for place in role.places]]
        return columns.astype(object).where(columns.notna(), None)


@worksheet_function("TABLE_ROLES")
def table_roles(data: Records, roles: Cells) -> RoleColumns:
    """The columns of a table that play the roles which an analysis needs, named or inferred.

    A role without a named column takes the one with a usual heading. If the role is needed, it then takes the only
    free column of its kind, or all of them if it is for several. What was inferred is noted. A period that is
    split into a year and a quarter or month is joined, unless the years alone tell an object's rows apart.

    Args:
        data: A table with its header, with spare columns in any order.
        roles: A header, then a row per role: its name; its headings, or blank; its kind (number, group, name, period,
            binary, any); how many columns it takes (one, optional, several, any, or rest for all that are left of its
            kind); usual headings, split by semicolons.

    Example:
        =TABLE_ROLES({"Sales","Shop"; 5,"A"; 7,"B"}, {"Role","Column","Kind","Count"; "y","","number","one"})
        Role (y taken to be Sales) | Columns | First | Count
        y | Sales | 1 | 1
    """
    if len(roles) < 2 or len(roles[0]) < 4:
        raise InputError("roles: a header and a row per role are needed, with its name, headings, kind and count.")
    wanted = [_role(data, *row[:5]) for row in roles[1:]]
    data, spent = _join_periods(data, wanted)
    asked, wanted = wanted, [*wanted, _Role("part of the period", "any", "any", [], spent)]
    blank = [role for role in asked if not role.places]
    for role in blank:
        usual = [place for place in _free(data, wanted) if label_key(data.columns[place]) in role.usual_headings]
        role.places = usual if len(usual) == 1 else []
    _infer_by_kind(data, wanted)
    for role in (role for role in blank if role.count == "rest"):
        role.places = _fitting(data, wanted, role.kind)
    for role in (role for role in blank if role.places):
        if label_key(taken := listed(data.columns[role.places])) != label_key(role.name):
            note(f"{role.name} taken to be {taken}")
        if role.count == "several":
            _note_years_passed_over(data, wanted, role)
    return RoleColumns(data, asked)


def _note_years_passed_over(data: pd.DataFrame, roles: list[_Role], role: _Role) -> None:
    """A year of birth or of building is a variable, though it looks like a period."""
    years = [place for place in _fitting(data, roles, "period") if pd.api.types.is_numeric_dtype(data.iloc[:, place])]
    if years:
        note(f"{listed(data.columns[years])} taken for periods and left out of {role.name}")


def _role(data: pd.DataFrame, name: Any, given: Any, kind: Any, count: Any, usual: Any = None) -> _Role:
    name, count = label_text(name), Word(COUNTS).accept(count, "roles")
    headings = [] if is_blank(given) else entries(given, data.columns) if count not in ("one", "optional") else [given]
    places = list(dict.fromkeys(find_column(data.columns, heading, name) for heading in headings))
    usual_headings = [] if is_blank(usual) else [label_key(each) for each in label_text(usual).split(";")]
    return _Role(name, Word(KINDS).accept(kind, "roles"), count, usual_headings, places)


def _join_periods(data: pd.DataFrame, roles: list[_Role]) -> tuple[pd.DataFrame, list[int]]:
    """The table with whole periods, and the place of the quarters or months, which no role may then infer."""
    role = next((role for role in roles if role.kind == "period"), None)
    split = role and periods_to_join(data)
    if not role or not split or role.places not in ([], [split.year], [split.part]):
        return data, []
    if any(split.year in other.places for other in roles if other is not role):
        return data, []
    role.places = [split.year]
    note(f"{role.name} made of {listed(data.columns[[split.year, split.part]])}")
    return split.joined, [split.part]


def periods_to_join(data: pd.DataFrame) -> SplitPeriods | None:
    """None beside a column of whole periods, and for a yearly panel, whose month is only a fact about the row."""
    split = split_periods(data)
    if split is None:
        return None
    for place, (heading, column) in enumerate(data.items()):
        if place in (split.year, split.part):
            continue
        is_object = not column.is_unique and (heads_things(heading) or is_of_kind(column, "name"))
        if is_of_kind(column, "period") or (is_object and not data.iloc[:, [place, split.year]].duplicated().any()):
            return None
    return split


def _free(data: pd.DataFrame, roles: list[_Role]) -> list[int]:
    taken = {place for role in roles for place in role.places}
    return [place for place in range(data.shape[1]) if place not in taken]


def _fitting(data: pd.DataFrame, roles: list[_Role], kind: str) -> list[int]:
    """The free columns of a kind. Codes give way to the names that they stand for."""
    places = [place for place in _free(data, roles) if is_of_kind(data.iloc[:, place], kind)]
    if kind != "name":
        return places
    names = [place for place in places if not heads_identifiers(data.columns[place])]
    return [place for place in places if place in names or not any(_match(data, place, name) for name in names)]


def _match(data: pd.DataFrame, first: int, second: int) -> bool:
    pairs = data.iloc[:, [first, second]].drop_duplicates()
    return bool((pairs.nunique() == len(pairs)).all())


def _infer_by_kind(data: pd.DataFrame, roles: list[_Role]) -> None:
    """Each role that is settled frees the choice for the others, so the order of the roles does not matter."""
    while still_open := [role for role in roles if role.is_open]:
        fitting = [_fitting(data, roles, role.kind) for role in still_open]
        for role, places in zip(still_open, fitting, strict=True):
            rivals = sum(places == other for other in fitting) - 1
            if not rivals and (len(places) == 1 or (places and role.count == "several" and len(still_open) == 1)):
                role.places = places
                break
        else:
            found = f"{listed(data.columns[fitting[0]])} could" if fitting[0] else "no free column could"
            raise InputError(
                f"{still_open[0].name}: no column is named, and {found} take this role; "
                f"set the option {still_open[0].name}. The headings are {listed(data.columns, 40)}."
            )


def is_of_kind(column: pd.Series, kind: str) -> bool:
    values = column.dropna()
    distinct = pd.Index(values.unique().tolist())
    is_number, is_code = pd.api.types.is_numeric_dtype(values), heads_identifiers(column.name)
    if is_number and len(distinct) and not (distinct % 1).any():
        distinct = distinct.astype(int)
    is_period = not is_code and Timeline.of(distinct).calendar is not None
    repeats = len(distinct) < len(values)
    return {
        "number": is_number and not is_code and not is_period,
        "group": not is_number and not is_period and repeats and 1 < len(distinct) <= _MOST_GROUPS,
        "name": not is_period and (is_code or not is_number) and len(values) == len(column),
        "period": is_period,
        "binary": len(distinct) == 2,
        "any": not is_code and not is_period and len(distinct) > 1 and (is_number or repeats),
    }[kind]
