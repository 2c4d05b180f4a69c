"""Takes the part of the add-in's VBA: starts Python through the DLL of xlwings, and calls it over COM. Windows only."""

import contextlib
import ctypes
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from quantsheet.addin.errors import CommandError

DISPATCHER = "quantsheet.addin.excel.dispatcher"
OWN_WIDTH = 8 * struct.calcsize("P")

_START, _STOP = 1, -1


class _Variant(ctypes.Structure):
    _fields_ = (("kind", ctypes.c_uint64), ("pointer", ctypes.c_void_p), ("record", ctypes.c_void_p))


class Connection:
    def __init__(self, server: Any) -> None:
        self._server = server

    def call(self, procedure: str, arguments: tuple[Any, ...], *book: Any) -> Any:
        import pythoncom

        member = self._server.GetIDsOfNames("CallUDF")
        try:
            return self._server.Invoke(
                member, 0, pythoncom.DISPATCH_METHOD, True, DISPATCHER, procedure, arguments, *book
            )
        except pythoncom.com_error as error:
            raise CommandError(last_line(error.excepinfo[2] if error.excepinfo else error.strerror)) from error


@contextlib.contextmanager
def connected(library: Path, command: str) -> Iterator[Connection]:
    import pythoncom

    activate = ctypes.WinDLL(str(library)).XLPyDLLActivateAuto  # type: ignore[attr-defined]
    result, ansi = _Variant(), command.encode("mbcs")
    if activate(ctypes.byref(result), ansi, _START):
        raise CommandError(ctypes.wstring_at(result.pointer).splitlines()[0])
    try:
        yield Connection(pythoncom.ObjectFromAddress(result.pointer, pythoncom.IID_IDispatch))
    finally:
        activate(ctypes.byref(_Variant()), ansi, _STOP)


def last_line(text: str | None) -> str:
    """The line of a traceback that names the fault."""
    return next((line.strip() for line in reversed((text or "").splitlines()) if line.strip()), "no reason given")
