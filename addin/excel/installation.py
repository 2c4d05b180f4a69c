"""Puts the add-in where Excel loads it, and takes it away again."""

import contextlib
import ctypes
import os
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from quantsheet.addin.errors import CommandError
from quantsheet.addin.excel.addin_file import build_addin
from quantsheet.addin.excel.vba import ADDIN_FILE
from quantsheet.addin.files.writing import make_folder, write_file


@dataclass(frozen=True)
class Machine:
    """The facts about a Windows computer that an installation depends on."""

    app_data: Path
    home: Path
    interpreter: Path
    code_page: str = "mbcs"
    short_path: Callable[[Path], Path] = lambda path: path

    @classmethod
    def this(cls) -> "Machine":
        return cls(Path(os.environ["APPDATA"]), Path.home(), Path(sys.executable), short_path=_short_path)

    @property
    def addin(self) -> Path:
        return self.app_data / "Microsoft" / "Excel" / "XLSTART" / ADDIN_FILE

    @property
    def old_settings(self) -> Path:
        """Where release 0.1.0 kept the interpreter's path."""
        return self.home / ".quantsheet" / "quantsheet.conf"


def install(machine: Machine) -> Path:
    content = build_addin(_ansi_interpreter(machine))
    make_folder(machine.addin.parent)
    _require_closed(machine.addin)
    write_file(machine.addin, content)
    _forget_old_interpreter(machine.old_settings)
    return machine.addin


def uninstall(machine: Machine) -> list[Path]:
    _require_closed(machine.addin)
    removed = [machine.addin] if machine.addin.exists() else []
    machine.addin.unlink(missing_ok=True)
    _forget_old_interpreter(machine.old_settings)
    return removed


def _require_closed(addin: Path) -> None:
    try:
        addin.open("r+b").close()
    except FileNotFoundError:
        return
    except PermissionError as error:
        raise CommandError(f"{addin} is in use; close Excel and try again.") from error


def _ansi_interpreter(machine: Machine) -> Path:
    """The DLL takes its command as ANSI text, so a path with other letters goes by its short form."""
    for path in (machine.interpreter, machine.short_path(machine.interpreter)):
        if str(path).encode(machine.code_page, "replace").decode(machine.code_page) == str(path):
            return path
    raise CommandError(
        f"Excel cannot start {machine.interpreter}: this Windows' code page lacks some of its letters. "
        "Install Quantsheet in a folder such as C:\\quantsheet."
    )


def _forget_old_interpreter(settings: Path) -> None:
    """A file with lines that the user added stays."""
    with contextlib.suppress(OSError):
        if all(line.startswith(b'"INTERPRETER_WIN"') for line in settings.read_bytes().splitlines()):
            settings.unlink()
            settings.parent.rmdir()


def _short_path(path: Path) -> Path:
    buffer = ctypes.create_unicode_buffer(32_768)
    found = ctypes.windll.kernel32.GetShortPathNameW(str(path), buffer, len(buffer))  # type: ignore[attr-defined]
    return Path(buffer.value) if found else path
