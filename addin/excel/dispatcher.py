"""What the add-in's VBA calls through xlwings, which takes an argument's annotation for its converter."""

from typing import Any

import xlwings

from quantsheet.addin import __version__
from quantsheet.addin.cells import ErrorValue, Outcome, evaluate
from quantsheet.addin.excel.marshalling import from_excel, to_excel
from quantsheet.addin.excel.recent import recent_calls


@xlwings.func
@xlwings.arg("*args", "raw")
@xlwings.ret("raw")
def dispatch(version: str, name: str, date1904: bool, *args: Any) -> list[list[Any]]:
    if version == __version__:
        outcome = evaluate(name, [from_excel(argument) for argument in args], date1904)
    else:
        failure = ErrorValue("#VALUE!", _mismatch(version))
        outcome = Outcome([[failure, failure.reason]], failure)
    recent_calls.append((name, outcome))
    return to_excel(outcome.rows)


@xlwings.func
def load(version: str) -> str:
    """Called before a button, so that xlwings imports this module on behalf of the add-in and not of a workbook."""
    return version


@xlwings.func
def press(version: str, action: str, last_failure: str) -> str:
    from quantsheet.addin.excel.actions import perform
    from quantsheet.addin.excel.session import Session

    session = Session(xlwings.Book.caller(), last_failure)
    if version == __version__:
        perform(session, action)
    else:
        session.warn(_mismatch(version))
    return action


def _mismatch(version: str) -> str:
    return (
        f"The add-in is version {version} and the package {__version__}; close Excel and run quantsheet install excel."
    )
