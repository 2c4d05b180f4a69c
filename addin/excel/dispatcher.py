"""What the add-in's VBA calls through xlwings, which takes an argument's annotation for its converter."""

from typing import Any

import xlwings

from quantsheet.addin import __version__
from quantsheet.addin.cells import ErrorValue, Outcome, evaluate
from quantsheet.addin.errors import own_command
from quantsheet.addin.excel.marshalling import from_excel, to_excel
from quantsheet.addin.excel.recent import recent_calls
from quantsheet.functions.periods import serials


@xlwings.func
@xlwings.arg("*args", "raw")
@xlwings.ret("raw")
def dispatch(version: str, name: str, date1904: bool, *args: Any) -> list[list[Any]]:
    if version == __version__:
        with serials.date_system(date1904):
            cells = [from_excel(argument) for argument in args]
        outcome = evaluate(name, cells, date1904)
    else:
        failure = ErrorValue("#VALUE!", _mismatch(version))
        outcome = Outcome([[failure, failure.reason]], failure)
    recent_calls.append((name, outcome))
    return to_excel(outcome.rows)


@xlwings.func
def load(version: str) -> str:
    """Called before a button, since xlwings looks for code in the workbook on whose behalf it imports a module."""
    return version


@xlwings.func
def press(version: str, action: str, last_failure: str) -> list[str | bool]:
    """Returns the closing message, and whether it is a warning."""
    from quantsheet.addin.excel.actions import perform
    from quantsheet.addin.excel.session import Session

    session = Session(xlwings.Book.caller(), last_failure)
    if version == __version__:
        perform(session, action)
    else:
        session.warn(_mismatch(version))
    return [session.closing_message, session.has_warned]


def _mismatch(version: str) -> str:
    advice = f"close Excel and run {own_command()} install excel"
    return f"The add-in is version {version} and the package {__version__}; {advice}."
