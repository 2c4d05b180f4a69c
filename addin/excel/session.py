"""The workbook whose button was pressed, and the dialogs that its actions need."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import xlwings

from quantsheet.addin.cells import Grid, Serial
from quantsheet.addin.errors import CommandError
from quantsheet.addin.excel.marshalling import for_entry, from_excel
from quantsheet.functions.core.cells import as_grid
from quantsheet.functions.periods.serials import DAYS_FROM_1900_TO_1904
from quantsheet.templates.kit import Study, names
from quantsheet.templates.studies import find_study

_TITLE = "Quantsheet"
_TEXT_INPUT = 2
_DATE_LETTERS = slice(18, 24)  # xlYearCode to xlSecondCode, which count from 1


class CancelledError(Exception):
    """The user has closed a dialog, or said no."""


class Session:
    def __init__(self, book: xlwings.Book, last_failure: str | None = None) -> None:
        self.book = book
        self.app = book.app
        self.last_failure = last_failure
        self.closing_message, self.has_warned = "", False

    def inform(self, text: str) -> None:
        """VBA shows the text once the action has ended."""
        self.closing_message = f"{self.closing_message}\n{text}".strip()

    def warn(self, text: str) -> None:
        self.inform(text)
        self.has_warned = True

    def confirm(self, question: str) -> None:
        if self.app.alert(question, _TITLE, buttons="yes_no", mode="critical") != "yes":
            raise CancelledError

    def ask(self, prompt: str, default: str = "") -> str:
        answer = self.app.api.InputBox(prompt[:255], _TITLE, default, Type=_TEXT_INPUT)
        if answer is False:
            raise CancelledError
        return str(answer)

    def choose(self, prompt: str, choices: Sequence[str], always_ask: bool = False) -> int:
        """The place of the choice that the user picks by its number."""
        if len(choices) == 1 and not always_ask:
            return 0
        # Excel's box takes 255 characters.
        room = (250 - len(prompt)) // len(choices) - 5
        lines = [f"{number}  {choice[:room]}" for number, choice in enumerate(choices, 1)]
        answer = self.ask("\n".join([prompt, *lines]), "1")
        if not answer.strip().isdecimal() or not 1 <= int(answer) <= len(choices):
            raise CommandError(f"{answer} is not one of the numbers 1 to {len(choices)}.")
        return int(answer) - 1

    def file_to_open(self, kinds: str) -> Path:
        return _picked(self.app.api.GetOpenFilename(kinds))

    def file_to_save(self, suggestion: str, kind: str) -> Path:
        ending = Path(suggestion).suffix
        target = _picked(self.app.api.GetSaveAsFilename(suggestion, f"{kind} (*{ending}),*{ending}"))
        if target.suffix.lower() != ending:
            target = target.with_name(target.name + ending)
        if target.exists():
            self.confirm(f"{target} exists. Replace it?")
        return target

    @property
    def study(self) -> Study:
        if names.STUDY_NAME not in self.book.names:
            raise CommandError("This workbook is not a Quantsheet template.")
        slug = self.book.names[names.STUDY_NAME].refers_to.strip('="')
        study = find_study(slug)
        if study is None or float(self.book.names[names.FORMAT_NAME].refers_to[1:]) > names.FORMAT_VERSION:
            raise CommandError(f"The template {slug} comes from a newer Quantsheet; install that one.")
        return study

    def range_named(self, name: str) -> xlwings.Range:
        if name not in self.book.names:
            raise CommandError(f"The workbook has lost its defined name {name}; make it again with quantsheet new.")
        return self.book.names[name].refers_to_range

    def read(self, cells: xlwings.Range) -> Grid:
        return as_grid(from_excel(cells.api.Value2))

    def selected_table(self) -> Grid:
        """The selected cells, or the table around a single one. Excel's Value, unlike Value2, tells dates apart."""
        selection = self.app.selection
        if selection is None:
            return [[None]]
        cells = selection.current_region if selection.size == 1 else self.filled_part(selection)
        return as_grid(from_excel(cells.api.Value))

    def filled_part(self, area: xlwings.Range) -> xlwings.Range:
        """An area cut at the bottom and the right to the sheet's used range."""
        last = area.sheet.used_range.last_cell
        height, width = last.row - area.row + 1, last.column - area.column + 1
        return area.resize(max(1, min(height, area.shape[0])), max(1, min(width, area.shape[1])))

    def replace(self, area: xlwings.Range, rows: Grid) -> None:
        """Overwrite the old cells and write the new ones in one step, so that a failure leaves the old ones."""
        old_height, old_width = self.filled_part(area).shape
        height, width = max(old_height, len(rows)), max(old_width, *map(len, rows), 1)
        shift = DAYS_FROM_1900_TO_1904 if self.book.api.Date1904 else 0
        entries = [[for_entry(cell - shift if isinstance(cell, Serial) else cell) for cell in row] for row in rows]
        padded = [[*row, *[None] * (width - len(row))] for row in [*entries, *[[]] * (height - len(rows))]]
        area.resize(height, width).api.Value2 = padded
        for column, cells in enumerate(zip(*rows[1:], strict=False)):
            if moments := [cell for cell in cells if isinstance(cell, Serial)]:
                timed = any(moment % 1 for moment in moments)
                area[1, column].resize(len(cells), 1).api.NumberFormatLocal = self._date_format(timed)

    def _date_format(self, timed: bool) -> str:
        """In the letters of the user's Excel, which spells a year rrrr in Polish."""
        year, month, day, hour, minute, second = self.app.api.International[_DATE_LETTERS]
        return f"{year * 4}-{month * 2}-{day * 2}" + f" {hour * 2}:{minute * 2}:{second * 2}" * timed


def _picked(answer: Any) -> Path:
    if answer is False:
        raise CancelledError
    return Path(answer)
