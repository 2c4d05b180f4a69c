"""The lines in which calc and export say what a calculation did."""

from itertools import groupby

from quantsheet.addin.workbook.addresses import Area
from quantsheet.addin.workbook.results import Remark, Results

_IN_DETAIL = 20  # remarks of one kind; the cells of the others are only named


def report_lines(results: Results) -> list[str]:
    """All remarks, with the failures last, where the eye falls."""
    unverified = sorted(results.unverified, key=lambda remark: remark.text)
    return [
        *_abridged(results.unexplained, "Also changed, though no input is seen to have"),
        *_abridged(results.overruled, "Also kept, though the engine's unverified result differs"),
        *(f"{_named(list(group))}: {text}" for text, group in groupby(unverified, lambda remark: remark.text)),
        *map(str, results.notices),
        *map(str, results.problems),
    ]


def count_line(changed: int) -> str:
    """It has no thousands separator, so that a script can read it."""
    return f"{changed} cell{'s' * (changed != 1)} changed"


def _abridged(remarks: list[Remark], others: str) -> list[str]:
    lines = list(map(str, remarks[:_IN_DETAIL]))
    return [*lines, f"{others}: {_named(remarks[_IN_DETAIL:])}."] if remarks[_IN_DETAIL:] else lines


def _named(remarks: list[Remark]) -> str:
    """The remarks' cells, with each run down a column as one range."""
    cells = [(sheet, Area.parse(cell)) for sheet, _, cell in (remark.cell.rpartition("!") for remark in remarks)]
    runs: list[tuple[str, Area]] = []
    for sheet, column, row in sorted((sheet, area.left, area.top) for sheet, area in cells if area):
        if runs and runs[-1][0] == sheet and runs[-1][1][2:] == (row - 1, column):
            runs[-1] = sheet, runs[-1][1]._replace(bottom=row)
        else:
            runs.append((sheet, Area.at((row, column))))
    return ", ".join(f"{sheet}!{area.text()}" for sheet, area in runs)
