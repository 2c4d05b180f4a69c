"""Copies of a calculated workbook that need no add-in. They are made from its stored values."""

import re
from pathlib import Path

from quantsheet.addin.errors import CommandError
from quantsheet.addin.files.csv_output import to_csv
from quantsheet.addin.workbook.addresses import Area
from quantsheet.addin.workbook.chart_values import store_chart_values
from quantsheet.addin.workbook.dependence import needs_of
from quantsheet.addin.workbook.fixed_names import fix_names
from quantsheet.addin.workbook.macro_free import strip_macros
from quantsheet.addin.workbook.model import Book, Sheet
from quantsheet.addin.workbook.package import MAIN, Package, remove
from quantsheet.addin.workbook.reader import read_book, workbook_part
from quantsheet.addin.workbook.recalculate import unshare
from quantsheet.addin.workbook.sheet_editor import SheetEditor
from quantsheet.functions.core import limits
from quantsheet.templates.kit import names

_UNFIT_FOR_FILE_NAMES = re.compile(
    r'[<>:"/\\|?*\x00-\x1f]|^\.|[. ]$|^(?=(con|prn|aux|nul|com\d|lpt\d)$)', re.IGNORECASE
)


def values_copy(package: Package) -> bytes:
    """An .xlsx with values in place of our formulas and of those that use spills or other files."""
    book = read_book(package)
    # A template's own formulas only judge its results, and would have nothing left to follow.
    is_template = book.definition(names.STUDY_NAME) is not None
    for sheet in book.sheets:
        _freeze(package, book, sheet, every_array=is_template)
    fix_names(package, book)
    store_chart_values(package, book)
    strip_macros(package, book)
    main = workbook_part(package)
    for name in package.edit(main).findall(f"{MAIN}definedNames/{MAIN}definedName"):
        if name.get("name") in (names.STUDY_NAME, names.FORMAT_NAME):
            remove(name)
    if not any(package.xml(sheet.part).xpath("//*[@cm or @vm]") for sheet in book.sheets if sheet.part):
        package.unlink(main, "sheetMetadata")
    package.drop_unreachable()
    return package.to_bytes()


def csv_files(package: Package, folder: Path, only: list[str] | None = None) -> dict[Path, bytes]:
    """A file per sheet that has cells. The byte-order mark makes Excel read them as UTF-8."""
    book = read_book(package, dates=True)
    files: dict[Path, bytes] = {}
    for sheet in (sheet for sheet in book.sheets if sheet.values and (only is None or sheet.name in only)):
        rows, columns = zip(*sheet.values, strict=True)
        area = Area(1, 1, max(rows), max(columns))
        if area.size > 10 * limits.ARGUMENT_CELLS:
            raise CommandError(f"The sheet {sheet.name} reaches to {area.text()}, which is too much for a CSV file.")
        stem = _UNFIT_FOR_FILE_NAMES.sub("_", sheet.name)
        while folder / f"{stem}.csv" in files:
            stem += "_"
        files[folder / f"{stem}.csv"] = to_csv(sheet.rows(area), book.date1904).encode("utf-8-sig")
    return files


def _freeze(package: Package, book: Book, sheet: Sheet, every_array: bool) -> None:
    is_laid_out = book.definition(names.ROLE_NAME, sheet) is not None
    frozen = [
        (position, formula)
        for position, formula in sheet.formulas.items()
        if is_laid_out or (every_array and formula.dynamic) or needs_of(book, formula.text, sheet, position)
    ]
    if not frozen:
        return
    editor = SheetEditor(package.edit(sheet.part))
    for _, formula in frozen:
        unshare(editor, sheet, formula.shared)
    for anchor, formula in frozen:
        editor.drop_formula(anchor)
        for position in sheet.filled_in(formula.area or Area.at(anchor)):
            if sheet.values[position] == "":
                editor.clear([position])
            elif isinstance(sheet.values[position], str):
                editor.write(position, sheet.values[position], inline=True)
    editor.finish()
