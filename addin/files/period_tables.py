"""Reads a history of transfers that is kept as a table per period: on a sheet each, or in a file each."""

import re
from itertools import takewhile
from pathlib import Path

from quantsheet.addin.errors import CommandError
from quantsheet.addin.files.fields import Notation
from quantsheet.addin.files.tables import TABLE_ENDINGS, LoadedTable, load_table, sheet_names
from quantsheet.functions.core import InputError
from quantsheet.functions.core.cells import Grid, is_blank
from quantsheet.functions.core.labels import has_labels, listed
from quantsheet.functions.core.notes import collect_notes
from quantsheet.functions.core.ranges import MatrixOf
from quantsheet.functions.periods.spelling import decoded
from quantsheet.functions.reading.crosstabs import read_matrix
from quantsheet.functions.reading.orientation import stated_rows

# By what a matrix's corner says that its rows are. Where it is silent, the Summary says how they were read.
_HEADINGS = {"to": ["To", "From"], "from": ["From", "To"], None: ["Row fund", "Column fund"]}


def load_history(source: str, notation: Notation | None = None) -> LoadedTable:
    """The tables of a folder, or of sheets named for periods, as one list. Any other source is a list already."""
    parts = _parts(Path(source))
    periods = {place: period for name, place in parts.items() if (period := _period_in(name, list(parts)))}
    if Path(source).is_dir() and not periods:
        raise CommandError(f"{source} has no file that is named for a period, such as 2024Q1.csv.")
    if len(periods) < 2 and not Path(source).is_dir():
        return load_table(source, notation)
    if len(set(periods.values())) < len(periods):
        raise CommandError(f"{source} has two tables for one period.")
    others = [name for name, place in parts.items() if place not in periods]
    notices = [f"{source}: not named for a period, and so left out: {listed(others)}."] if others else []
    lists = {}
    for place in periods:
        table = load_table(place, notation)
        lists[place] = _as_list(table.rows, place)
        notices += table.notices
    [(first_place, [header, *_]), *_] = lists.items()
    rows: Grid = [["Period", *header]]
    for place, (own, *routes) in lists.items():
        if sorted(own, key=str) != sorted(header, key=str):
            raise CommandError(f"{place} has the headings {listed(own)}, but {first_place} has {listed(header)}.")
        rows += [[periods[place], *(route[own.index(heading)] for heading in header)] for route in routes]
    return LoadedTable(rows, list(dict.fromkeys(notices)))


def _parts(path: Path) -> dict[str, str]:
    """Where each table is, by the name that may tell its period."""
    if not path.is_dir():
        return {name: f"{path}:{name}" for name in sheet_names(path)} if path.is_file() else {}
    files = [
        each for each in sorted(path.iterdir()) if each.suffix.lower() in TABLE_ENDINGS and each.name[0] not in "~."
    ]
    if len({each.stem for each in files}) < len(files):
        raise CommandError(f"{path} has two files whose names differ only in their ending.")
    return {each.stem: str(each) for each in files}


def _period_in(name: str, names: list[str]) -> str | None:
    """The name, less any words that it shares with the others that hold a digit, as in transfers_2024Q1."""
    numbered = [each for each in names if re.search(r"\d", each)]
    before, after = _shared_words(numbered), _shared_words([each[::-1] for each in numbered])[::-1]
    bare = name.removeprefix(before).removesuffix(after)
    return next((text for text in (name, bare, bare.replace("_", "-")) if decoded([text]) is not None), None)


def _shared_words(names: list[str]) -> str:
    """The whole words without a digit with which they all begin."""
    shared = takewhile(lambda letters: len(set(letters)) == 1, zip(*names, strict=False))
    return re.sub(r"[^ _-]*$", "", re.split(r"\d", "".join(letters[0] for letters in shared))[0])


def _as_list(rows: Grid, place: str) -> Grid:
    """A header and a row per route. A table with text in its second column is such a list already."""
    if len(rows) > 2 and len(rows[0]) > 2 and sum(isinstance(row[1], str) for row in rows[1:]) > len(rows) // 2:
        if any(map(is_blank, rows[0])) or len(set(rows[0])) < len(rows[0]):
            raise CommandError(f"{place} needs a different heading over each column.")
        return rows
    try:
        with collect_notes():
            kind = MatrixOf(counts=True)
            matrix = kind.accept(read_matrix(place, rows, kind), place)
    except InputError as error:
        raise CommandError(str(error)) from error
    if not has_labels(matrix):
        raise CommandError(f"{place} needs the funds' names in its first row and column.")
    routes = [[row, column, count] for (row, column), count in matrix.stack().items() if row != column]
    return [[*_HEADINGS[stated_rows(matrix)], "Count"], *routes]
