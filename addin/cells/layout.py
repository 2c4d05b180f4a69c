"""The last argument "layout=...", with which a template keeps a table's notes out of its corner heading.

"layout=notes; K_in as Concentration of inflow" adds a first column whose top cell holds the notes, and renames a
heading. The cell reads "#gap#warning#: first note · second note", the codes first, and may run on below.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

from quantsheet.addin.cells.results import LONGEST_TEXT
from quantsheet.functions.core import InputError, work
from quantsheet.functions.core.cells import Grid, as_grid, in_pieces
from quantsheet.functions.core.declaration import Parameter, WorksheetFunction
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.core.kinds import Name
from quantsheet.functions.core.notes import NOTE_CELLS, NOTE_SEPARATOR, codes_of, read_notes_cell, read_notes_column

PREFIX = "layout="
_HELP = 'For templates: "layout=notes" puts the notes in a column of their own, not in the corner.'
_LIMITS_HELP = '"limits=off" lets a call go ahead that is refused for its time or memory.'

_RENAMING = re.compile(r"(.+?) as (.+)")


@dataclass
class Layout:
    """`codes` and `notes` are those of the arguments that were laid out so themselves."""

    headings: dict[str, str]
    codes: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, text: str) -> "Layout":
        first, *rest = (part.strip() for part in text.removeprefix(PREFIX).split(";"))
        renamings = [match for part in rest if (match := _RENAMING.fullmatch(part))]
        if first != "notes" or len(renamings) < len(rest):
            raise InputError(f'layout: found "{text}"; "notes" is needed, and then any "; HEADING as OTHER".')
        return cls({match[1]: match[2] for match in renamings})

    def unwrapped(self, argument: Any) -> Any:
        """The argument without its column of notes, which pass on to this result."""
        if not isinstance(argument, list | tuple) or len(top := as_grid(argument)[0]) < 2:
            return argument
        if read_notes_cell(top[0]) and (carried := read_notes_column(as_grid(argument))):
            self.codes += carried[0]
            self.notes += carried[1]
        elif len(argument) > 1 or len(top) > 3 or not all(isinstance(cell, ErrorValue) for cell in top[:2]):
            return argument
        return [row[1:] for row in as_grid(argument)]

    def applied(self, rows: Grid, notes: Sequence[str], failure: ErrorValue | None) -> Grid:
        if failure is not None:
            return [[failure, *rows[0]]]
        codes = "".join(f"{code}#" for code in dict.fromkeys([*self.codes, *codes_of(notes)]))
        cell = f"#{codes}: {NOTE_SEPARATOR.join(dict.fromkeys([*self.notes, *notes]))}"[:LONGEST_TEXT]
        header = [self._renamed(heading) for heading in rows[0]]
        table = [header, *([self._renamed(row[0]), *row[1:]] for row in rows[1:])]
        return [
            [piece, *row]
            for piece, row in zip_longest(in_pieces(cell, min(NOTE_CELLS, len(rows))), table, fillvalue="")
        ]

    def _renamed(self, cell: Any) -> Any:
        return self.headings.get(cell, cell) if isinstance(cell, str) else cell


def layout_place(args: Sequence[Any]) -> int | None:
    """Hosts fill the arguments after it with blanks. The first argument is always the user's data."""
    places = range(len(args) - 1, 0, -1)
    return next((at for at in places if isinstance(args[at], str) and args[at].startswith(f"{PREFIX}notes")), None)


def host_parameters(function: WorksheetFunction) -> list[Parameter]:
    """Those that a host declares: after the function's own, places for a table's layout and a costly one's limits."""
    spare = [] if function.always_scalar else [Parameter("layout", Name(), None, _HELP)]
    if function.costly:
        spare.append(Parameter(work.ARGUMENT, Name(), None, _LIMITS_HELP))
    return [*function.parameters.values(), *spare]
