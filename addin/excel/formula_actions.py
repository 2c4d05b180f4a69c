"""The ribbon's actions on formulas: insert one, explain one, repair all."""

import re
from typing import Any

from quantsheet.addin.cells import ErrorValue
from quantsheet.addin.errors import CommandError
from quantsheet.addin.excel.recent import recent_calls
from quantsheet.addin.excel.session import Session
from quantsheet.addin.excel.vba import ADDIN_FILE
from quantsheet.functions.core import counted
from quantsheet.functions.core.cells import as_grid
from quantsheet.functions.core.registry import find_function, function_names

_EXCEL_LINKS = 1


def insert_function(session: Session, name: str) -> None:
    cell = _active_cell(session)
    if find_function(name) is None:
        raise CommandError(f"There is no function {name}; run quantsheet install excel again.")
    before = cell.Formula2
    if before:
        session.confirm(f"Replace what {cell.Address.replace('$', '')} holds?")
    cell.Formula2 = f"={name}()"
    if not cell.FunctionWizard():
        cell.Formula2 = before


def explain_error(session: Session) -> None:
    cell = _active_cell(session)
    anchor = cell.SpillParent if cell.HasSpill else cell
    recent_calls.clear()
    anchor.Calculate()
    lines = [
        f"{name}: {outcome.failure.code} {outcome.failure.reason}" for name, outcome in recent_calls if outcome.failure
    ]
    if recent_calls and not lines:
        rows, row, column = recent_calls[-1][1].rows, cell.Row - anchor.Row, cell.Column - anchor.Column
        entry = rows[row][column] if row < len(rows) and column < len(rows[row]) else None
        lines = [f"{entry.code} {entry.reason}" if isinstance(entry, ErrorValue) else "Quantsheet found no fault here."]
    lines += [f"{name}: {note}." for name, outcome in recent_calls for note in outcome.notes]
    if not lines and _uses_ours(anchor.Formula2):
        lines = [session.last_failure or "The formula did not reach Quantsheet; try Repair formulas."]
    session.inform("\n".join(dict.fromkeys(lines)) or "The active cell holds no Quantsheet formula.")


def repair_formulas(session: Session) -> None:
    """Excel ties a call to the path of the add-in that it was typed with, and ties none that another program wrote."""
    book = session.book.api
    here = session.app.api.Workbooks(ADDIN_FILE).FullName
    for link in book.LinkSources(_EXCEL_LINKS) or ():
        if link.casefold().endswith(ADDIN_FILE) and link.casefold() != here.casefold():
            book.ChangeLink(link, here, _EXCEL_LINKS)
    repaired = 0
    with session.app.properties(calculation="manual"):
        for used in (sheet.used_range for sheet in session.book.sheets):
            for row, formulas in enumerate(as_grid(used.api.Formula2)):
                for column, formula in enumerate(formulas):
                    if _uses_ours(formula) and (cell := used[row, column].api).HasFormula:
                        if cell.HasArray and not cell.HasSpill:
                            cell.CurrentArray.FormulaArray = formula
                        else:
                            cell.Formula2 = formula
                        repaired += 1
    session.app.calculate()
    session.inform(f"Entered {counted(repaired, 'formula')} again.")


def _active_cell(session: Session) -> Any:
    cell = session.app.api.ActiveCell
    if cell is None:
        raise CommandError("Select a cell in a workbook first.")
    return cell


def _uses_ours(formula: object) -> bool:
    if not isinstance(formula, str) or not formula.startswith("="):
        return False
    return not set(re.findall(r"(\w+)\(", formula.upper())).isdisjoint(function_names())
