"""What can go wrong in a function, and the error value that a cell shows for it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ErrorValue:
    """An error in a cell, such as #N/A. Text that merely reads "#N/A" is a `str` and never one of these."""

    code: str
    reason: str = ""

    def __str__(self) -> str:
        return self.code


class QuantsheetError(Exception):
    """A failure explained in one sentence: which argument, where in it, what was found and what is needed."""

    code = "#VALUE!"

    def as_value(self) -> ErrorValue:
        return ErrorValue(self.code, str(self))


class InputError(QuantsheetError, ValueError):
    """The arguments cannot be used as they are."""


class ConvergenceError(QuantsheetError):
    """A fit or a solver reached no answer."""

    code = "#NUM!"


class UndefinedError(QuantsheetError):
    """The measure does not exist for these data."""

    code = "#DIV/0!"
