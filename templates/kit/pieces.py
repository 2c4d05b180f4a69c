"""A block with its size, its look and, once laid out, its place. Rows and columns count from 0 here."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from quantsheet.functions.core.labels import is_total, label_key, label_text
from quantsheet.functions.core.notes import NOTE_CELLS
from quantsheet.templates.kit import names
from quantsheet.templates.kit.blocks import Block, Grows, Input, Printed, Result, TableBlock
from quantsheet.templates.kit.examples import Rows
from quantsheet.templates.kit.formats import TEXT, chosen_format, declared_format, heading_of, is_number, shown_length
from quantsheet.templates.kit.noting import with_notes
from quantsheet.templates.kit.study import StudyError

LAST_ROW, LAST_COLUMN = 1_048_575, 16_383

_SAMPLE_ROWS = 2_000
_WIDEST, _REMARK_WIDTH = 60, 26
_SPARE_ROWS, _SPARE_COLUMNS = 500, 20


@dataclass(eq=False)
class Piece:
    """`rows` is what it shows, header first. `top` is the header's row, and `title_row` that of its title."""

    block: Block
    title: str
    rows: Rows
    height: int
    width: int
    grows: Grows = "fixed"
    room: float = 0  # the least width of its band, in characters; for options, of the part beside their cells
    codes: list[str] = field(default_factory=list)
    headers: tuple[int, ...] = (0,)  # the rows that show its headings, counted from `top`
    spills: bool = True  # without spills, a result has a range of the size of its `rows`
    notes: str = ""  # those that the function gave
    note_lines: int = 0  # the rows kept for them
    sheet: str = ""
    title_row: int = 0
    top: int = 0
    left: int = 0
    right_edge: int = 0  # the last column of its band

    def __post_init__(self) -> None:
        if not self.codes and self.rows:
            self.codes = self._column_formats()

    @property
    def name(self) -> str:
        """Its defined name."""
        assert isinstance(self.block, TableBlock)
        return self.block.defined_name

    @cached_property
    def has_notes(self) -> bool:
        """Whether its spill starts one column to the left of it, with its notes."""
        return isinstance(self.block, Result) and with_notes(self.block.formula) is not None

    @property
    def notes_name(self) -> str:
        return names.NOTES + self.name.removeprefix(names.RESULT)

    @property
    def notes_text(self) -> str:
        """The formula of its notes, codes first. The next block's start further down than they can reach."""
        return f"TRIM(CONCAT({self.span(0, -1, NOTE_CELLS - 1, -1)}))"

    @property
    def grows_down(self) -> bool:
        return self.grows in ("rows", "both")

    @property
    def grows_across(self) -> bool:
        return self.grows in ("columns", "both")

    @property
    def has_total(self) -> bool:
        return len(self.rows) > 1 and is_total(self.rows[-1][0])

    def cell(self, row: int = 0, column: int = 0) -> str:
        """An absolute reference, counted from the top-left cell."""
        return f"'{self.sheet}'!{xl_rowcol_to_cell(self.top + row, self.left + column, True, True)}"

    def span(self, top: int, left: int, bottom: int, right: int) -> str:
        last = min(self.top + bottom, LAST_ROW), min(self.left + right, LAST_COLUMN)
        return f"'{self.sheet}'!{xl_range_abs(self.top + top, self.left + left, *last)}"

    @property
    def area(self) -> str:
        """All the room that it may fill."""
        # Calc hands a function every cell of a range, however many are blank.
        far = (LAST_ROW, LAST_COLUMN) if self.spills else (self.height + _SPARE_ROWS, self.width + _SPARE_COLUMNS)
        bottom, right = far[0] if self.grows_down else self.height - 1, far[1] if self.grows_across else self.width - 1
        return self.span(0, 0, bottom, right)

    @property
    def shape(self) -> tuple[int, int]:
        """The rows and columns that it shows, but enough for a failure and its reason."""
        return max(1, len(self.rows)), max([2, *map(len, self.rows[:1])])

    @property
    def beyond(self) -> list[str]:
        """The cells next to its area, where a paste that is too large would show."""
        bottom = LAST_ROW if self.spills else self.height + _SPARE_ROWS
        right = self.width + (_SPARE_COLUMNS + 1) * self.grows_across
        beside = [] if self.spills and self.grows_across else [self.span(0, right, bottom, right)]
        return beside if self.spills else [*beside, self.span(bottom + 1, 0, bottom + 1, right)]

    def column_of(self, heading: str) -> int:
        """A column's place by its heading, else by its number; "#2" is always the second."""
        if label_key(heading) in self._columns:
            return self._columns[label_key(heading)]
        if heading.removeprefix("#").isdecimal():
            return int(heading.removeprefix("#")) - 1
        raise StudyError(f"{self.name} has no column {heading}; its header is {self.rows[:1]}")

    def body(self, column: int) -> list[Any]:
        return [row[column] for row in self.rows[1:_SAMPLE_ROWS] if column < len(row)]

    def is_text(self, column: int) -> bool:
        return column in self._text_columns or self.codes[column : column + 1] == [TEXT]

    def align(self, column: int) -> str:
        if column == 0 and (self.width > 1 or self.is_text(0)):
            return "left"
        return "indented" if self.is_text(column) else "right"

    def stays_on_one_line(self, column: int) -> bool:
        """A result's corner also says why it is off. Wrapped there, that line would be cut, or run over the title."""
        return column == 0 and isinstance(self.block, Result)

    def code_at(self, row: int, column: int) -> str:
        """A fixed block's format for one cell, since its rows may be different statistics."""
        if not isinstance(self.block, TableBlock) or row >= len(self.rows) or column >= len(self.rows[row]):
            return self.codes[min(column, len(self.codes) - 1)]
        heading, label, value = self.rows[0][column], self.rows[row][0], self.rows[row][column]
        declared = column and self.block.formats and declared_format(self.block.formats, heading, label)
        mixed = (
            column and heading_of(self.rows[0][0]) in ("Statistic", "Measure") and not isinstance(self.block, Printed)
        )
        return declared or (chosen_format(label, [value]) if mixed else self.codes[column])

    def column_widths(self, wrap_header: bool) -> list[float]:
        widths = []
        for column, heading in enumerate(self.rows[0] if self.rows else ()):
            code = self.codes[column]
            cells = enumerate(self.body(column), 1)
            lengths = [
                shown_length(cell, code if self.grows_down else self.code_at(row, column)) for row, cell in cells
            ]
            text = "" if heading is None else label_text(heading)
            longest_word = max(map(len, text.split()), default=0)
            needed = (
                max(longest_word, len(text) / (3 if len(text) > 30 else 2) + 2)
                if wrap_header and len(text) > 11 and not self.stays_on_one_line(column)
                else len(text)
            )
            spare = 3 if self.grows_down and any(map(is_number, self.body(column))) else 2  # for larger numbers
            width = max(9, needed + 2.5, max(lengths, default=0) + spare + self.is_text(column))
            if 0.75 * len(text) < width:
                # A host would squeeze this heading onto one line, where it touches its neighbour.
                width = max(width, len(text) + 1.5)
            widths.append(min(_WIDEST, max(width, _REMARK_WIDTH * (code == TEXT))))
        return widths

    @cached_property
    def _text_columns(self) -> set[int]:
        def mostly_text(cells: list[Any]) -> bool:
            filled = [cell for cell in cells if cell not in (None, "")]
            return 2 * sum(isinstance(cell, str) for cell in filled) > len(filled)

        return {column for column in range(max(map(len, self.rows), default=0)) if mostly_text(self.body(column))}

    @cached_property
    def _columns(self) -> dict[str, int]:
        """The first column with each heading; failing that, with that heading before a note."""
        header = list(enumerate(self.rows[0] if self.rows else ()))[::-1]
        return {label_key(read(cell)): place for read in (heading_of, label_text) for place, cell in header}

    def _column_formats(self) -> list[str]:
        formats = self.block.formats if isinstance(self.block, TableBlock) else {}
        as_entered = isinstance(self.block, Input | Printed)
        codes = []
        for column, heading in enumerate(self.rows[0]):
            is_label = column == 0 and self.width > 1 and not _has_fractions(self.body(0))
            named = {pattern: code for pattern, code in formats.items() if not (is_label and pattern == "*")}
            codes.append(
                declared_format(named, heading) or chosen_format(heading, self.body(column), is_label, as_entered)
            )
        chosen = [column for column in range(1, len(codes)) if not declared_format(formats, self.rows[0][column])]
        if self.grows_across and not as_entered:
            # The columns are of one kind, and which is which depends on the data.
            shared = chosen_format("", [cell for column in chosen for cell in self.body(column)])
            codes = [shared if column in chosen else code for column, code in enumerate(codes)]
        return codes


def _has_fractions(cells: list[Any]) -> bool:
    return any(is_number(cell) and cell % 1 for cell in cells)
