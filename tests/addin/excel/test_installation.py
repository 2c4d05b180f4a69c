"""Installing for Excel, and what doctor finds short of starting Python; tests/windows has that."""

from dataclasses import replace
from pathlib import Path

import pytest

from quantsheet.addin.errors import CommandError
from quantsheet.addin.excel import examination, installation
from quantsheet.addin.excel.addin_file import read_addin
from quantsheet.addin.excel.installer.own_addin import remove_if_ours
from quantsheet.addin.excel.installer.user_path import changed
from quantsheet.addin.excel.launch import WIDTHS, Launch


@pytest.fixture
def machine(tmp_path, monkeypatch):
    monkeypatch.setattr(examination, "_trial", lambda _: [])
    home = tmp_path / "Łukasz Żak"
    interpreter = home / "my env" / "Scripts" / "python.exe"
    interpreter.parent.mkdir(parents=True)
    for file in (interpreter, *(home / "my env" / Launch(interpreter).library_name(width) for width in WIDTHS)):
        file.touch()
    return installation.Machine(home / "AppData" / "Roaming", home, interpreter, "cp1250")


def faults(machine):
    return [finding.text for finding in examination.examine(machine) if finding.is_fault]


def test_installing_twice_is_harmless_and_uninstalling_removes_only_ours(machine):
    for _ in range(2):
        installation.install(machine)
    assert faults(machine) == [] and [path.name for path in machine.addin.parent.iterdir()] == ["quantsheet.xlam"]
    (machine.addin.parent / "PERSONAL.XLSB").touch()
    assert installation.uninstall(machine) == [machine.addin]
    assert [path.name for path in machine.addin.parent.iterdir()] == ["PERSONAL.XLSB"]
    assert installation.uninstall(machine) == []


@pytest.mark.parametrize("own_lines", [b"", b'"SHOW CONSOLE","True"\r\n'])
def test_the_settings_of_an_earlier_release_go_unless_the_user_added_some(machine, own_lines):
    machine.old_settings.parent.mkdir()
    machine.old_settings.write_bytes(own_lines + b'"INTERPRETER_WIN","python.exe"\r\n')
    installation.uninstall(machine)
    assert machine.old_settings.exists() == bool(own_lines)


def test_letters_outside_the_code_page_need_the_short_path(machine):
    western = replace(machine, code_page="cp1252")
    with pytest.raises(CommandError, match="code page"):
        installation.install(western)
    installation.install(replace(western, short_path=lambda _: Path("UKASZ~1")))
    assert read_addin(machine.addin)[1].interpreter == Path("UKASZ~1")


def test_a_locked_addin_asks_to_close_excel(machine, monkeypatch):
    installation.install(machine)
    opened = Path.open

    def locked(path, mode="r", *rest, **named):
        if path == machine.addin and "+" in mode:
            raise PermissionError
        return opened(path, mode, *rest, **named)

    monkeypatch.setattr(Path, "open", locked)
    for step in (installation.install, installation.uninstall):
        with pytest.raises(CommandError, match="close Excel"):
            step(machine)


def test_doctor_finds_each_fault(machine, monkeypatch):
    assert faults(machine) == [f"The add-in is not at {machine.addin}."]
    installation.install(machine)
    monkeypatch.setattr(examination, "installed_xlwings", lambda: "1.0")
    (machine.home / "AppData/Local/Packages/Microsoft.Office.Desktop_8wekyb3d8bbwe").mkdir(parents=True)
    Launch(machine.interpreter).library(32).unlink()
    expected = ("Microsoft Store", "1.0 is installed", "for 32-bit Excel, is not beside")
    assert all(part in fault for part, fault in zip(expected, faults(machine), strict=True))
    machine.interpreter.unlink()
    assert "which is gone" in faults(machine)[-1]
    monkeypatch.setattr(examination, "__version__", "99")
    assert "the package (99)" in faults(machine)[-1]
    machine.addin.write_bytes(b"nonsense")
    assert "cannot be read" in faults(machine)[-1]


def test_the_uninstaller_leaves_the_addin_of_another_copy(machine):
    installation.install(machine)
    other = machine.interpreter.with_name("other.exe")
    other.touch()
    remove_if_ours(replace(machine, interpreter=other))
    assert machine.addin.exists()
    remove_if_ours(machine)
    assert not machine.addin.exists()


def test_the_path_gains_and_loses_only_our_folder():
    assert changed("%A%;c:\\q\\BIN\\;;B", "C:\\Q\\bin", present=True) == "%A%;;B;C:\\Q\\bin"
    assert changed("%A%;;B;C:\\Q\\bin", "C:\\Q\\bin", present=False) == "%A%;;B"
    assert changed("", "C:\\Q", present=True) == "C:\\Q"
