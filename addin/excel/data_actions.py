"""The buttons that change a template's inputs. Each asks first, since a macro clears Excel's Undo."""

import datetime
from typing import Any

from quantsheet.addin.cells import Cell, ErrorValue, Grid
from quantsheet.addin.errors import CommandError
from quantsheet.addin.excel.charts import match_series
from quantsheet.addin.excel.session import Session
from quantsheet.addin.files.period_tables import load_history
from quantsheet.addin.files.tables import TABLE_ENDINGS, LoadedTable, load_table, sheet_names
from quantsheet.addin.studies import require_fitting
from quantsheet.functions.core.cells import is_blank_row
from quantsheet.functions.periods import serials
from quantsheet.templates.kit import Button, Input, names
from quantsheet.templates.kit.examples import example

_TABLE_FILES = ";".join(f"*{ending}" for ending in TABLE_ENDINGS)
_NO_UNDO = "This cannot be undone."


def load_data(session: Session) -> None:
    study, block = session.study, _chosen_input(session, "Load into which input?")
    table = _chosen_table(session, block)
    require_fitting(study, block.name, table.rows)
    stale = [name for name in study.companions(block.name) if _holds_example(session, name)]
    also = (
        f" These hold examples that belong to the old data, and will be emptied: {', '.join(stale)}." if stale else ""
    )
    size = f"{len(table.rows):,} rows by {len(table.rows[0]):,} columns"
    session.confirm(f'Replace "{block.title}" by {size}?{also} {_NO_UNDO}')
    _write(session, {block.name: table.rows} | {name: [] for name in stale})
    if table.notices:
        session.inform("\n".join(table.notices))


def clear_data(session: Session) -> None:
    block = _chosen_input(session, "Clear which input?")
    session.confirm(f'Empty "{block.title}"? {_NO_UNDO}')
    _write(session, {block.name: []})


def restore_example(session: Session) -> None:
    study = session.study
    session.confirm(f"Replace all inputs and options by the example? {_NO_UNDO}")
    # A workbook from an earlier release may lack inputs that the study has gained since.
    present = [name for name in (*study.inputs, *study.options) if names.INPUT + name in session.book.names]
    _write(session, {name: _example(session, name) for name in present})


def recalculate(session: Session) -> None:
    session.app.api.CalculateFull()
    match_series(session)


def study_button(session: Session, button: Button) -> None:
    if button.action in ("set", "add"):
        [[current]] = _contents(session, button.target) or [[0]]
        if button.action == "add" and not isinstance(current, int | float):
            raise CommandError(f"The option {button.target} must hold a number.")
        _write(session, {button.target: [[current + button.value if button.action == "add" else button.value]]})
        return
    rows = session.read(session.range_named(names.RESULT + button.value.removeprefix(names.RESULT)))
    if isinstance(rows[0][0], ErrorValue) or len(rows) < 2:
        raise CommandError(f"There is nothing to copy: {' '.join(str(cell or '') for cell in rows[0])}")
    if button.action == "new_sheet":
        taken = {sheet.name.casefold() for sheet in session.book.sheets}
        candidates = (f"{button.target} {number}".removesuffix(" 1") for number in range(1, len(taken) + 2))
        sheet = session.book.sheets.add(
            next(name for name in candidates if name.casefold() not in taken), after=session.book.sheets[-1]
        )
        session.replace(sheet.range("A1"), rows)
    elif button.action == "append":
        before = _contents(session, button.target)
        _write(session, {button.target: [*before, *rows[1:]] if before else rows})
    else:
        session.confirm(f'Replace "{session.study.inputs[button.target].title}"? {_NO_UNDO}')
        _write(session, {button.target: rows})


def _chosen_input(session: Session, prompt: str) -> Input:
    """One of the active sheet's inputs if it has any, else one of all."""
    inputs = [block for name, block in session.study.inputs.items() if names.AREA + name in session.book.names]
    if not inputs:
        raise CommandError("This workbook has no table to fill.")
    active = session.book.sheets.active.name
    near = [block for block in inputs if session.range_named(names.AREA + block.name).sheet.name == active] or inputs
    return near[session.choose(prompt, [block.name for block in near])]


def _chosen_table(session: Session, block: Input) -> LoadedTable:
    path = session.file_to_open(f"Tables and workbooks,{_TABLE_FILES},All files (*.*),*.*")
    sheets = sheet_names(path)
    if not sheets:
        return load_table(str(path))
    every = ["All of them, a sheet per period"] if block.by_period and len(sheets) > 1 else []
    chosen = session.choose("Which sheet?", [*sheets, *every])
    return load_table(f"{path}:{sheets[chosen]}") if chosen < len(sheets) else load_history(str(path))


def _area(session: Session, name: str) -> Any:
    return session.range_named((names.AREA if name in session.study.inputs else names.INPUT) + name)


def _contents(session: Session, name: str) -> Grid:
    rows = session.read(session.filled_part(_area(session, name)))
    while rows and is_blank_row(rows[-1]):
        rows.pop()
    return rows


def _example(session: Session, name: str) -> Grid:
    study = session.study
    if name in study.options:
        rows = [[study.options[name].value]]
    else:
        rows = example(study, study.inputs[name]) if study.inputs[name].file else []
    return [[serials.to_serial(cell) if isinstance(cell, datetime.datetime) else cell for cell in row] for row in rows]


def _holds_example(session: Session, name: str) -> bool:
    def filled(rows: Grid) -> list[Cell]:
        return [cell for row in rows for cell in row if cell is not None]

    present = filled(_contents(session, name))
    return bool(present) and present == filled(_example(session, name))


def _write(session: Session, contents: dict[str, Grid]) -> None:
    areas = {name: _area(session, name) for name in contents}
    with session.app.properties(calculation="manual"):
        for name, rows in contents.items():
            session.replace(areas[name], rows)
    session.app.calculate()
    match_series(session)
