"""Finds LibreOffice, and converts files with it."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from quantsheet.addin.errors import CommandError

_USUAL_FOLDERS = ("/Applications/LibreOffice.app/Contents/MacOS", r"C:\Program Files\LibreOffice\program")
_PATIENCE = 600  # seconds


def find_program(name: str = "soffice") -> str | None:
    return shutil.which(name) or shutil.which(name, path=os.pathsep.join(_USUAL_FOLDERS))


def convert(content: bytes, ending: str, purpose: str) -> bytes:
    """An .xlsx as another kind of file. A profile of its own keeps this apart from a LibreOffice that is open."""
    program = find_program()
    if program is None:
        raise CommandError(f"{purpose} needs LibreOffice, which is not installed.")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "book.xlsx").write_bytes(content)
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = [program, profile, "--headless", "--convert-to", ending, "--outdir", name, str(folder / "book.xlsx")]
        try:
            run = subprocess.run(command, capture_output=True, text=True, timeout=_PATIENCE, check=False)
        except subprocess.TimeoutExpired as error:
            raise CommandError(f"LibreOffice did not finish within {_PATIENCE // 60} minutes.") from error
        if not (folder / f"book.{ending}").exists():
            raise CommandError(
                f"LibreOffice could not convert the workbook: {' '.join(run.stderr.split()) or 'no reason given'}."
            )
        return (folder / f"book.{ending}").read_bytes()
