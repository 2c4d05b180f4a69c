"""Takes the inputs and options out of a saved template, for today's version of it."""

import datetime
from dataclasses import dataclass, field

from quantsheet.addin.cells import Cell, ErrorValue, Grid
from quantsheet.addin.errors import CommandError
from quantsheet.addin.template_book import TemplateBook
from quantsheet.addin.workbook.addresses import Area
from quantsheet.addin.workbook.model import Book, Sheet
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.addin.workbook.recalculate import recalculate
from quantsheet.addin.workbook.references import Cells, plain_cells
from quantsheet.functions.core.cells import is_blank, is_empty
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.periods.serials import to_serial
from quantsheet.templates.kit import Study, names
from quantsheet.templates.kit.examples import Rows, example


@dataclass
class Carried:
    """`notices` say what could not be carried, or was carried in another form."""

    study: Study
    tables: dict[str, Grid] = field(default_factory=dict)
    settings: dict[str, Cell] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)


def carried_from(package: Package) -> Carried:
    book = read_book(package, dates=True)
    if book.definition(names.STUDY_NAME) is None:
        raise CommandError(f"{package.name} is not a Quantsheet template; give its tables with --input instead.")
    if TemplateBook(book).version > names.FORMAT_VERSION:
        raise CommandError(f"{package.name} comes from a newer Quantsheet; install that one.")
    carried = Carried(TemplateBook(book).study)
    places = _places(book)
    if computed := [name for name, (sheet, area) in places.items() if any(map(area.holds, sheet.formulas))]:
        recalculate(package)
        book = read_book(package, dates=True)
        places = _places(book)
        carried.notices.append(f"The formulas in {', '.join(computed)} are carried as their values.")
    for name, (sheet, area) in places.items():
        rows = _filled(name, book, sheet, area)
        if book.definition(names.AREA + name):
            _carry_table(carried, name, rows)
        else:
            _carry_option(carried, name, rows[0][0])
    _settle_examples(carried)
    if added := _added_sheets(book, carried.study):
        carried.notices.append(f"Not carried, being no input or option: the sheets {', '.join(added)}.")
    return carried


def _places(book: Book) -> dict[str, Cells]:
    """The cell of each option, and all the room of each input, by its bare name."""
    places = {}
    for scope, defined in book.names:
        if scope is None and defined.startswith(names.INPUT.upper()):
            name = defined.lower().removeprefix(names.INPUT)
            cells = plain_cells(book, book.definition(names.AREA + name) or book.names[None, defined])
            if cells is None:
                raise CommandError(f"The cells of {name} have been deleted, so the workbook cannot be carried over.")
            places[name] = cells
    return places


def _filled(name: str, book: Book, sheet: Sheet, area: Area) -> Grid:
    filled = [position for position in sheet.filled_in(area) if not is_blank(sheet.values[position])]
    if failed := next((position for position in filled if isinstance(sheet.values[position], ErrorValue)), None):
        raise CommandError(f"{name} holds an error in {sheet.cell_name(failed)}; correct or clear that cell first.")
    if not filled:
        return [[None]]
    return book.rows_from_1900(
        sheet, Area(area.top, area.left, max(row for row, _ in filled), max(column for _, column in filled))
    )


def _carry_table(carried: Carried, name: str, rows: Grid) -> None:
    if name in carried.study.inputs:
        carried.tables[name] = rows
    elif not is_empty(rows):
        carried.notices.append(f"Not carried: the input {name}, which today's template does not have.")


def _carry_option(carried: Carried, name: str, value: Cell) -> None:
    option = carried.study.options.get(name)
    if option is not None:
        carried.settings[name] = value
    if value is None:
        return
    if option is None:
        carried.notices.append(f"Not carried: the option {name} ({label_text(value)}), which today's template lacks.")
    elif option.value is None and option.blank_means:
        carried.notices.append(f"{name} stays {label_text(value)}; if you clear it, the template works it out itself.")


def _settle_examples(carried: Carried) -> None:
    """A workbook that still holds its example gets today's. Beside a user's data, a new input keeps none unsaid."""
    study = carried.study
    if all(_is_example(study, name, rows) for name, rows in carried.tables.items()):
        carried.tables.clear()
        carried.settings = {name: cell for name, cell in carried.settings.items() if cell != study.options[name].value}
        return
    emptied = {other for name in carried.tables for other in study.companions(name)}
    for name, block in study.inputs.items():
        if block.file and name not in carried.tables and name not in emptied:
            carried.notices.append(f"The input {name} is new, and holds its example.")


def _is_example(study: Study, name: str, rows: Grid) -> bool:
    block = study.inputs[name]
    if block.file is None:
        return is_empty(rows)
    return _as_stored(rows) == _as_stored(example(study, block))


def _as_stored(rows: Rows) -> Rows:
    """Dates as serial numbers, and numbers to the digits that survive in a file."""
    cells = ([to_serial(cell) if isinstance(cell, datetime.datetime) else cell for cell in row] for row in rows)
    return [[float(f"{cell:.13g}") if isinstance(cell, float) else cell for cell in row] for row in cells]


def _added_sheets(book: Book, study: Study) -> list[str]:
    """A template's own sheets are those that today's has too, or that its names lead to."""
    own = {sheet.name for sheet in study.all_sheets} | {scope.name for scope, _ in book.names if scope}
    definitions = " ".join(book.names.values()).replace("'", "")
    return [
        sheet.name
        for sheet in book.sheets
        if sheet.values and sheet.name not in own and f"{sheet.name}!" not in definitions
    ]
