"""What the writers of blocks share: the workbook, one of its sheets, the styles and the formulas."""

import datetime
from dataclasses import dataclass
from typing import Any

import xlsxwriter

from quantsheet.functions.core.errors import ErrorValue
from quantsheet.templates.kit.formulas import Formulas
from quantsheet.templates.kit.study import Study
from quantsheet.templates.kit.styles import Styles
from quantsheet.templates.kit.texts import Texts, is_live

_BUTTON_GAP = 6


@dataclass
class Canvas:
    study: Study
    workbook: xlsxwriter.Workbook
    styles: Styles
    formulas: Formulas
    texts: Texts
    sheet: Any
    has_macros: bool
    spills: bool = True

    def value(self, row: int, column: int, value: Any, style: Any) -> None:
        """Write a constant. Text stays text, whatever it looks like."""
        if isinstance(value, str):
            self.sheet.write_string(row, column, value[:32_767], style)
        elif isinstance(value, ErrorValue):
            self.sheet.write_formula(row, column, f"={value.code}", style, value.code)
        elif isinstance(value, datetime.datetime):
            self.sheet.write_datetime(row, column, value, style)
        else:
            self.sheet.write(row, column, value, style)

    def text(self, row: int, column: int, text: str, style: Any) -> None:
        """Write a study's own text, whose placeholders follow the data."""
        if is_live(text):
            self.sheet.write_formula(row, column, self.live(text), style)
        else:
            self.value(row, column, text, style)

    def live(self, text: str) -> str:
        """The text, or the formula of the cell in which its placeholders are filled."""
        return f"={self.texts.cell(text)}" if is_live(text) else text

    def formula(self, row: int, column: int, formula: str, style: Any, rows: str | None = None) -> None:
        """Write a formula that may spill; without the mark, Excel would add "@" and show one value."""
        write = self.sheet.write_dynamic_array_formula if self.spills else self.sheet.write_array_formula
        write(row, column, row, column, self.formulas.stored(formula, rows), style)

    def block_formula(self, row: int, column: int, shape: tuple[int, int], formula: str, style: Any) -> None:
        """Write a formula whose result always has this shape."""
        if self.spills:
            self.formula(row, column, formula, style)
        else:
            self.sheet.write_array_formula(
                row, column, row + shape[0] - 1, column + shape[1] - 1, self.formulas.stored(formula), style
            )

    def fitted_formula(
        self, row: int, column: int, shape: tuple[int, int], formula: str, style: Any, rows: str | None = None
    ) -> None:
        """Write an array formula of a fixed size, which fails rather than show a part of a larger result."""
        height, width = shape
        cells = [(row + down, column + across) for down in range(height) for across in range(width)][1:]
        stored = self.formulas.stored(f"TABLE_FIT({formula},{height},{width})", rows)
        # XlsxWriter would give the whole range the style of its first cell.
        styles = {cell: getattr(self.sheet.table[cell[0]].get(cell[1]), "format", None) for cell in cells}
        self.sheet.write_array_formula(row, column, row + height - 1, column + width - 1, stored, style)
        for cell, own in styles.items():
            self.sheet.write_number(*cell, 0, own)

    def paragraph(self, top: int, left: int, bottom: int, right: int, text: str, look: str = "note") -> None:
        self._merge(top, left, bottom, right, look)
        self.text(top, left, text, self.styles.cell(look))

    def merged_formula(self, top: int, left: int, bottom: int, right: int, formula: str, look: str = "note") -> None:
        """Excel allows no array formula in merged cells, so this one must be of single values throughout."""
        self._merge(top, left, bottom, right, look)
        self.sheet.write_formula(top, left, self.formulas.stored(formula), self.styles.cell(look))

    def mark(self, area: tuple[int, int, int, int], condition: str, mark: str, code: str = "") -> None:
        self.sheet.conditional_format(
            *area, {"type": "formula", "criteria": f"={condition}", "format": self.styles.mark(mark, code)}
        )

    def define(self, name: str, formula: str) -> None:
        self.workbook.define_name(name, f"={formula}")

    def buttons(self, row: int, column: int, macros: dict[str, str]) -> None:
        """A row of buttons, by caption. A workbook without macros gets none."""
        offset = 0
        for caption, macro in macros.items() if self.has_macros else ():
            width = max(84, 24 + 7 * len(caption))
            size = {"width": width, "height": 26, "x_offset": offset, "y_offset": 4}
            self.sheet.insert_button(row, column, {"macro": macro, "caption": caption, **size})
            offset += width + _BUTTON_GAP

    def _merge(self, top: int, left: int, bottom: int, right: int, look: str) -> None:
        if (top, left) != (bottom, right):
            self.sheet.merge_range(top, left, bottom, right, "", self.styles.cell(look))
