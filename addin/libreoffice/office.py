"""Finds LibreOffice and runs its programs."""

import os
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from quantsheet.addin.errors import CommandError

_USUAL_FOLDERS = ("/Applications/LibreOffice.app/Contents/MacOS", r"C:\Program Files\LibreOffice\program")
_PATIENCE = 600  # seconds


def find_program(name: str = "soffice") -> str | None:
    return shutil.which(name) or shutil.which(name, path=os.pathsep.join(_USUAL_FOLDERS))


@dataclass(frozen=True)
class Office:
    """The user's LibreOffice; or, with a `folder`, one whose profile and extensions lie there, apart from it."""

    folder: Path | None = None

    def command(self, program: str, *arguments: str) -> list[str]:
        path = find_program(program)
        if path is None:
            raise CommandError("This needs LibreOffice, which is not installed.")
        places = {"UserInstallation": "profile", "UNO_SHARED_PACKAGES": "shared", "UNO_SHARED_PACKAGES_CACHE": "cache"}
        apart = [f"-env:{name}={(self.folder / place).as_uri()}" for name, place in places.items() if self.folder]
        return [path, *arguments, *apart]

    def run(self, program: str, *arguments: str) -> subprocess.CompletedProcess[str]:
        try:
            return subprocess.run(
                self.command(program, *arguments),
                env=system_environment(),
                stdin=subprocess.DEVNULL,
                capture_output=True,
                encoding="utf-8",
                errors="replace",
                timeout=_PATIENCE,
                check=False,
            )
        except subprocess.TimeoutExpired as error:
            raise CommandError(f"LibreOffice did not finish within {_PATIENCE // 60} minutes.") from error

    def convert(self, content: bytes, ending: str) -> bytes:
        """An .xlsx as another kind of file."""
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "book.xlsx")
            source.write_bytes(content)
            run = self.run("soffice", "--headless", "--convert-to", ending, "--outdir", f"{folder}/out", str(source))
            target = Path(folder, "out", f"book.{ending}")
            if not target.exists():
                raise CommandError(f"LibreOffice could not convert the workbook: {complaint(run)}.")
            return target.read_bytes()


def convert(content: bytes, ending: str) -> bytes:
    """Convert with a throw-away profile, since a LibreOffice that is open would ignore the request."""
    with tempfile.TemporaryDirectory() as folder:
        return Office(Path(folder)).convert(content, ending)


def system_environment() -> dict[str, str]:
    """Debian's LibreOffice takes the first python3 on the PATH for its own, and crashes if that is another one."""
    return {**os.environ, "PATH": os.pathsep.join(["/usr/bin", os.environ.get("PATH", "")])}


def complaint(run: subprocess.CompletedProcess[str]) -> str:
    return " ".join(run.stderr.split()).rstrip(".") or "no reason given"
