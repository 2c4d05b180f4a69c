"""From a formula's arguments to a function's: names each, then reads it as its kind demands."""

import re
from collections.abc import Sequence
from typing import Any, cast, get_args

from quantsheet.addin.cells.kept_tables import kept_tables
from quantsheet.addin.cells.options import read_list, read_settings, read_single
from quantsheet.functions.core import InputError, work
from quantsheet.functions.core.cells import Grid, as_grid, is_blank, is_blank_row, is_empty
from quantsheet.functions.core.declaration import Parameter, WorksheetFunction
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.core.kinds import Either, Kind, ListOf, Name, Number, Settings, Word
from quantsheet.functions.core.labels import word_key
from quantsheet.functions.core.ranges import DatedCells, MatrixOf, RawCells, TriangleOf
from quantsheet.functions.reading.block import Block
from quantsheet.functions.reading.crosstabs import read_matrix, read_triangle
from quantsheet.functions.reading.tables import Tabular

_NAMED = re.compile(r"\s*([A-Za-z][\w -]*?)\s*=(.*)", re.DOTALL)
_SWITCH = Word(get_args(work.Switch))


def name_arguments(function: WorksheetFunction, args: Sequence[Any]) -> dict[str, Any]:
    """The arguments that were given, by parameter. Omitted, blank and "" are all left out.

    "name=" with nothing after its sign names the argument that follows, which may so be a range.
    """
    parameters = list(function.parameters.values())
    given: dict[str, Any] = {}
    named_before, awaits_value = "", False
    for place, argument in enumerate(args):
        positional = parameters[place] if place < len(parameters) else None
        if positional is not None and positional.required:
            given[positional.name] = argument
        elif named := _named(function, argument, positional):
            name, value = named
            if name in given:
                raise InputError(f"{name} is given twice.")
            named_before, awaits_value = name, is_blank(value)
            if not awaits_value:
                given[name] = value
        elif awaits_value:
            awaits_value = False
            if not is_empty(argument):
                given[named_before] = argument
        elif not is_empty(argument):
            if named_before:
                raise InputError(f'Argument {place + 1} follows "{named_before}=", so it needs its name too.')
            if positional is None:
                raise InputError(f"Found {len(args)} arguments; {function.name} takes at most {len(parameters)}.")
            given[positional.name] = argument
    return given


def read_arguments(function: WorksheetFunction, given: dict[str, Any]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    together = function.paired or function.trimmed_together
    paired: dict[str, tuple[Grid, Tabular]] = {}
    for name, parameter in function.parameters.items():
        if name not in given and not parameter.required:
            continue
        argument = given.get(name)
        if type(argument) in (float, int) and parameter.takes_one_number:
            values[name] = argument
            continue
        if parameter.required and not isinstance(parameter.kind, RawCells) and is_empty(argument):
            raise InputError(f"{name} is empty; {parameter.kind.needed} is needed.")
        grid = as_grid(argument)
        kind = _kind_for(name, grid, parameter.kind)
        if isinstance(kind, RawCells) and kind.untouched:
            values[name] = grid
            continue
        _pass_on_failure(name, grid)
        if name in together and isinstance(kind, Tabular):
            paired[name] = grid, kind
        else:
            values[name] = _read(name, grid, kind)
    if paired:
        values |= kept_tables({name: paired[name] for name in together if name in paired})
    return values


def read_switch(argument: Any) -> work.Switch:
    """The value of "limits=", which any costly function takes."""
    return cast(work.Switch, _SWITCH.accept(as_grid(argument)[0][0], work.ARGUMENT))


def _pass_on_failure(name: str, grid: Grid) -> None:
    """Where the argument is a formula of ours that failed, repeat its reason rather than bury it."""
    if len(grid) == 1 and len(grid[0]) == 2 and isinstance(grid[0][0], ErrorValue) and isinstance(grid[0][1], str):
        raise InputError(grid[0][1] if " failed: " in grid[0][1] else f"The formula for {name} failed: {grid[0][1]}")


def _named(function: WorksheetFunction, argument: Any, positional: Parameter | None) -> tuple[str, str] | None:
    if isinstance(argument, list | tuple) and len(argument) == 1 and len(as_grid(argument)[0]) == 1:
        argument = as_grid(argument)[0][0]
    match = _NAMED.fullmatch(argument) if isinstance(argument, str) else None
    if match is None:
        return None
    optional = [name for name, parameter in function.parameters.items() if not parameter.required]
    if word_key(match[1]) in optional or (function.costly and word_key(match[1]) == work.ARGUMENT):
        return word_key(match[1]), match[2].strip()
    if positional is not None and isinstance(positional.kind, Settings | Name):
        return None
    raise InputError(f'{function.name} has no optional argument "{match[1]}"; it has {", ".join(optional) or "none"}.')


def _kind_for(name: str, grid: Grid, kind: Kind) -> Kind:
    """Of several kinds, the one that the size of the selection points to."""
    if not isinstance(kind, Either) or kind.wider is None:
        return kind
    singles, wider = kind.singles, kind.wider
    if len(grid) > 1 or len(grid[0]) > 1 or not singles.kinds:
        return wider
    if isinstance(wider, ListOf):
        try:
            singles.accept(read_single("", grid[0][0], singles), "")
        except InputError:
            cell = grid[0][0]
            if isinstance(wider.item, Number) and isinstance(cell, str) and not any(map(str.isdecimal, cell)):
                raise kind.mismatch(cell, name) from None
            return wider
    return singles


def _read(name: str, grid: Grid, kind: Kind) -> Any:
    match kind:
        case TriangleOf():
            return read_triangle(name, grid)
        case MatrixOf():
            return read_matrix(name, grid, kind)
        case ListOf():
            return read_list(name, grid, kind)
        case Settings():
            return read_settings(name, grid, kind)
        case DatedCells():
            moment = Name(dated=True)
            return [
                [None if is_blank(c) else read_single(name, c, moment) for c in row] for row in _filled_corner(grid)
            ]
        case RawCells():
            return _filled_corner(grid)
    if isinstance(kind, Tabular):
        return kept_tables({name: (grid, kind)})[name]
    if len(grid) == 1 and len(grid[0]) == 1:
        return read_single(name, grid[0][0], kind)
    cells = [cell for column in Block.of(name, grid).columns for cell in column.filled]
    if len(cells) > 1:
        raise InputError(f"{name}: found {len(cells):,} cells; {kind.needed} is needed.")
    return read_single(name, cells[0], kind)


def _filled_corner(grid: Grid) -> Grid:
    """The grid without its blank rows at the bottom and blank columns at the right."""
    height = next((end for end in range(len(grid), 0, -1) if not is_blank_row(grid[end - 1])), 0)
    rows = grid[:height]
    width = max(map(len, rows), default=0)
    while width and all(len(row) < width or is_blank(row[width - 1]) for row in rows):
        width -= 1
    if set(map(len, rows)) == {width}:
        return rows
    return [[*row[:width], *[None] * (width - len(row))] for row in rows]
