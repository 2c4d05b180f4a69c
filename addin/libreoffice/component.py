"""The add-in inside Calc. It runs in LibreOffice's own Python, which may be old and lacks Quantsheet, so it only
hands each call to a child process of the interpreter that built the extension."""

import json
import os
import pickle
import struct
import subprocess
import threading
from typing import Any

import uno
import unohelper

IMPLEMENTATION = "org.quantsheet.impl"

_SET_BY_LIBREOFFICE = ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH")
_VALUE_ERROR = struct.unpack("<d", struct.pack("<Q", 0x7FF8 << 48 | 519))[0]
_PROTOCOL = 4


class Child:
    """One long-lived process, started again if it dies."""

    def __init__(self, interpreter: str) -> None:
        self._command = [interpreter, "-P", "-m", "quantsheet.addin.libreoffice.server"]
        self._process: Any = None
        self._turn = threading.Lock()

    def ask(self, request: tuple) -> Any:
        with self._turn:
            for _ in range(2):
                try:
                    self._process = self._process or self._start()
                    pickle.dump(request, self._process.stdin, _PROTOCOL)
                    self._process.stdin.flush()
                    return pickle.load(self._process.stdout)
                except (OSError, EOFError, pickle.UnpicklingError):
                    self._stop()
        return ((_VALUE_ERROR, f"Quantsheet does not answer from {self._command[0]}; run quantsheet doctor."),)

    def _start(self) -> Any:
        return subprocess.Popen(
            self._command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={name: value for name, value in os.environ.items() if name not in _SET_BY_LIBREOFFICE},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )

    def _stop(self) -> None:
        if self._process:
            self._process.kill()
            self._process.wait()
        self._process = None


def create_add_in(context: Any) -> Any:
    # The interface is known only once the extension is registered, so it cannot be imported at the top.
    interface = uno.getClass("org.quantsheet.XFunctions")
    packages = context.getValueByName("/singletons/com.sun.star.deployment.PackageInformationProvider")
    folder = uno.fileUrlToSystemPath(packages.getPackageLocation("org.quantsheet"))
    with open(os.path.join(folder, "settings.json"), encoding="utf-8") as file:  # noqa: PTH118, PTH123
        settings = json.load(file)
    child = Child(settings["interpreter"])

    def method(name: str, is_scalar: bool) -> Any:
        def call(_: Any, document: Any, *arguments: Any) -> Any:
            zero = document.getPropertyValue("NullDate")
            rows = child.ask((settings["version"], name, (zero.Year, zero.Month, zero.Day), arguments))
            return rows[0][0] if is_scalar else rows

        return call

    methods = {f"F{name}": method(name, is_scalar) for name, is_scalar in settings["is_scalar"].items()}
    return type("Functions", (unohelper.Base, interface), methods)()


g_ImplementationHelper = unohelper.ImplementationHelper()  # noqa: N816 - the name that LibreOffice looks for
g_ImplementationHelper.addImplementation(create_add_in, IMPLEMENTATION, ("com.sun.star.sheet.AddIn",))
