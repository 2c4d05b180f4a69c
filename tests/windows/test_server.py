"""The installed add-in's way into Python: its VBA's command line, xlwings' DLL and the COM server."""

import datetime
import os
import pickle
import shutil
import sys
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest
from pyopenvba.apps.excel import ExcelApplication
from windows.papers import agree

from quantsheet.addin import __version__
from quantsheet.addin.errors import CommandError
from quantsheet.addin.excel import examination, installation
from quantsheet.addin.excel.addin_file import read_addin
from quantsheet.addin.excel.connection import OWN_WIDTH, connected
from support.excel import runnable_vba


def from_vba(addin, function, *arguments):
    app = ExcelApplication()
    app.add_module(runnable_vba(addin, "QuantsheetBridge"), name="QuantsheetBridge")
    return app.interpreter.run(function, list(arguments))


def started(addin, command=None):
    return connected(read_addin(addin)[1].library(OWN_WIDTH), command or from_vba(addin, "XLPyCommand"))


@pytest.fixture(scope="module")
def call(tmp_path_factory):
    """Python is started in a folder whose files would break it, if it read them."""
    folder, before = tmp_path_factory.mktemp("Documents"), Path.cwd()
    for module in ("random", "numpy", "statsmodels"):
        (folder / f"{module}.py").write_text("raise SystemExit('a file of the user was run')")
    os.chdir(folder)
    with started(installation.Machine.this().addin) as python:
        os.chdir(before)
        yield lambda name, *arguments: python.call("dispatch", (__version__, name, False, *arguments))


@pytest.mark.parametrize(("cases", "tolerance"), [("papers", 1e-9), ("examples", 1e-5)])
def test_the_answers_are_those_of_linux(call, cases, tolerance):
    expected = pickle.loads(Path(os.environ["QUANTSHEET_EXPECTED"]).read_bytes())[cases]
    answers = {name: (call(name, *arguments), wanted) for name, arguments, wanted in expected}
    assert answers and {name: pair for name, pair in answers.items() if not agree(*pair, tolerance)} == {}


def test_dates_and_currency_from_a_macro(call):
    days = [datetime.datetime(2024, month, 1, tzinfo=datetime.UTC) for month in (1, 2, 3)]
    table = call("PRICE_RETURNS", (("Date", "Łódź"), *zip(days, map(Decimal, (100, 110, 99)), strict=True)))
    assert agree(table, (("Date", "Łódź"), (45323.0, 0.1), (45352.0, -0.1)))


def test_doctor_and_the_vba_start_python_alike():
    addin = installation.Machine.this().addin
    assert read_addin(addin)[1].command == from_vba(addin, "XLPyCommand")


def test_a_broken_interpreter_fails_at_its_exit_and_with_its_reason(tmp_path):
    """The DLL says "exited" only if it did not wait out its two minutes."""
    broken = tmp_path / "env" / "Scripts" / "python.exe"
    broken.parent.mkdir(parents=True)
    shutil.copy(sys.executable, broken)
    for library in Path(sys.prefix).glob("xlwings*.dll"):
        shutil.copy(library, tmp_path / "env")
    (tmp_path / "env" / "pyvenv.cfg").write_text("home = C:\\Removed\n")
    machine = replace(installation.Machine.this(), app_data=tmp_path, interpreter=broken)
    installation.install(machine)
    log = tmp_path / "start.log"
    for command in (None, from_vba(machine.addin, "LoggedCommand", os.environ["COMSPEC"], str(log))):
        with pytest.raises(CommandError, match="exited"), started(machine.addin, command):
            pass
    [fault] = [finding.text for finding in examination.examine(machine) if finding.is_fault]
    assert "C:\\Removed" in fault and b"C:\\Removed" in log.read_bytes()
