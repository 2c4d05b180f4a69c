"""A PDF of a workbook, made by Excel."""

import sys
import tempfile
from pathlib import Path
from typing import Any

_PDF = 0


def has_excel() -> bool:
    if sys.platform == "win32":
        import winreg

        try:
            return bool(winreg.QueryValue(winreg.HKEY_CLASSES_ROOT, r"Excel.Application\CLSID"))
        except OSError:
            pass
    return False


def with_excel(app: Any, workbook: bytes) -> bytes:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        source, target = Path(folder) / "Quantsheet export.xlsx", Path(folder) / "export.pdf"
        source.write_bytes(workbook)
        opened = app.api.Workbooks.Open(str(source))
        try:
            opened.ExportAsFixedFormat(_PDF, str(target))
        finally:
            opened.Close(False)
        return target.read_bytes()


def with_new_excel(workbook: bytes) -> bytes:
    import xlwings

    with xlwings.App(visible=False, add_book=False) as app:
        return with_excel(app, workbook)
