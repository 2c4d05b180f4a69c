"""Puts the add-in where Excel loads it, takes it away again, and finds what is wrong with an installation."""

import contextlib
import ctypes
import os
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from zipfile import BadZipFile

from pyopenvba import ExcelFile, PyOpenVBAError

from quantsheet.addin import __version__
from quantsheet.addin.errors import CommandError
from quantsheet.addin.excel.addin_file import bridge_source, build_addin
from quantsheet.addin.excel.vba import ADDIN_FILE
from quantsheet.addin.files.writing import make_folder, write_files
from quantsheet.addin.findings import Finding

_SETTING = "INTERPRETER_WIN"
_REINSTALL = "Close Excel and run quantsheet install excel."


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
    def settings(self) -> Path:
        return self.home / ".quantsheet" / "quantsheet.conf"


def install(machine: Machine) -> Path:
    settings = _other_settings(machine) + _interpreter_line(machine)
    make_folder(machine.addin.parent)
    make_folder(machine.settings.parent)
    _require_closed(machine.addin)
    write_files({machine.addin: build_addin(), machine.settings: settings})
    return machine.addin


def uninstall(machine: Machine) -> list[Path]:
    """Settings that the user added stay."""
    removed = []
    _require_closed(machine.addin)
    if others := _other_settings(machine):
        write_files({machine.settings: others})
    for path in (machine.addin, *([] if others else [machine.settings])):
        if path.exists():
            path.unlink()
            removed.append(path)
    with contextlib.suppress(OSError):  # it stays if it holds anything else
        machine.settings.parent.rmdir()
    return removed


def examine(machine: Machine) -> list[Finding]:
    if not machine.addin.exists():
        return [Finding(f"The add-in is not at {machine.addin}.", _REINSTALL)]
    try:
        with ExcelFile(machine.addin) as file:
            source = "\n".join(file.vba_modules().values())
    except (PyOpenVBAError, OSError, BadZipFile, KeyError) as error:
        return [Finding(f"The add-in at {machine.addin} cannot be read ({error}).", _REINSTALL)]
    built, bridge = _constant(source, "ADDIN_VERSION"), _constant(source, "XLWINGS_VERSION")
    installed_bridge = _constant(bridge_source(), "XLWINGS_VERSION")
    interpreter = _configured_interpreter(machine)
    is_ours = (
        interpreter is not None and interpreter.exists() and interpreter.parent.samefile(machine.interpreter.parent)
    )
    library = f"xlwings64-{bridge}.dll"
    has_library = any((folder / library).exists() for folder in (interpreter or machine.interpreter).parents[:2])
    return [
        Finding(f"The add-in is at {machine.addin}."),
        Finding(
            f"The add-in's version is {built}, and the package's {__version__}.",
            "" if built == __version__ else _REINSTALL,
        ),
        Finding(
            f"Excel is set to start {interpreter or 'no Python'}.",
            "" if is_ours else f"That is not this one. {_REINSTALL}",
        ),
        Finding(
            f"The add-in expects xlwings {bridge}, and {installed_bridge} is installed.",
            "" if bridge == installed_bridge else _REINSTALL,
        ),
        Finding(
            f"{library} is {'' if has_library else 'not '}beside the interpreter or in the folder above.",
            ""
            if has_library
            else "Install Quantsheet into a virtual environment, then run quantsheet install excel from it.",
        ),
    ]


def _constant(source: str, name: str) -> str:
    match = re.search(rf'Const {name} As String = "([^"]*)"', source)
    return match[1] if match else "unknown"


def _require_closed(addin: Path) -> None:
    try:
        addin.open("r+b").close()
    except FileNotFoundError:
        return
    except PermissionError as error:
        raise CommandError(f"{addin} is in use; close Excel and try again.") from error


def _interpreter_line(machine: Machine) -> bytes:
    """VBA reads the file as ANSI text, so a path with other letters goes by its short form."""
    for path in (machine.interpreter, machine.short_path(machine.interpreter)):
        with contextlib.suppress(UnicodeEncodeError):
            line = f'"{_SETTING}","{path}"\r\n'
            if (encoded := line.encode(machine.code_page)).decode(machine.code_page) == line:
                return encoded
    raise CommandError(
        f"Excel cannot start {machine.interpreter}: this Windows' code page lacks some of its letters. "
        "Install Quantsheet in a folder such as C:\\quantsheet."
    )


def _setting_lines(machine: Machine, ours: bool) -> list[bytes]:
    lines = machine.settings.read_bytes().splitlines() if machine.settings.exists() else []
    return [line for line in lines if line.strip() and line.upper().startswith(f'"{_SETTING}"'.encode()) == ours]


def _other_settings(machine: Machine) -> bytes:
    return b"".join(line + b"\r\n" for line in _setting_lines(machine, ours=False))


def _configured_interpreter(machine: Machine) -> Path | None:
    lines = _setting_lines(machine, ours=True)
    return Path(lines[0].decode(machine.code_page, "replace").partition(",")[2].strip('" ')) if lines else None


def _short_path(path: Path) -> Path:
    buffer = ctypes.create_unicode_buffer(32_768)
    found = ctypes.windll.kernel32.GetShortPathNameW(str(path), buffer, len(buffer))  # type: ignore[attr-defined]
    return Path(buffer.value) if found else path
