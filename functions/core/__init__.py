"""What every field builds on: the registry, the kinds of argument, errors, notes and result tables."""

from quantsheet.functions.core.declaration import view
from quantsheet.functions.core.errors import ConvergenceError, InputError, QuantsheetError, UndefinedError
from quantsheet.functions.core.notes import counted, note, warn
from quantsheet.functions.core.registry import worksheet_function

__all__ = [
    "ConvergenceError",
    "InputError",
    "QuantsheetError",
    "UndefinedError",
    "counted",
    "note",
    "view",
    "warn",
    "worksheet_function",
]
