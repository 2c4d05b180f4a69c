import sys
from pathlib import Path

import pytest

from quantsheet.addin.excel.addin_file import build_addin
from support.excel import Excel
from support.studies import on_example

collect_ignore_glob = ["test_in_*.py"] if sys.platform == "win32" else []  # they replace pywin32


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("XLSTART") / "quantsheet.xlam"
    path.write_bytes(build_addin(Path(r"C:\Łukasz\env\Scripts\python.exe")))
    return path


@pytest.fixture
def start(monkeypatch, tmp_path, addin):
    """Starts Excel on a template, given by its slug, or on the bytes of an .xlsx."""

    def started(workbook, with_addin=True):
        path = tmp_path / ("book.xlsm" if isinstance(workbook, str) else "book.xlsx")
        path.write_bytes(on_example(workbook).content if isinstance(workbook, str) else workbook)
        return Excel(monkeypatch, path, addin if with_addin else None)

    return started
