"""Adds the extension to LibreOffice, takes it away again, and finds what is wrong with an installation."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from quantsheet.addin import __version__
from quantsheet.addin.errors import CommandError
from quantsheet.addin.findings import Finding
from quantsheet.addin.libreoffice.extension import EXTENSION_FILE, IDENTIFIER, build_extension, interpreter_line
from quantsheet.addin.libreoffice.office import Office, complaint, find_program

SYSTEM_PYTHON = "/usr/bin/python3"

_REINSTALL = "Close LibreOffice and run quantsheet install libreoffice."
# LibreOffice lets root install only for all users.
_SCOPE = ["--shared"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []


def install(office: Office) -> None:
    with tempfile.TemporaryDirectory() as folder:
        extension = Path(folder, EXTENSION_FILE)
        extension.write_bytes(build_extension())
        run = office.run("unopkg", "add", "--force", *_SCOPE, str(extension))
    if run.returncode:
        raise CommandError(
            f"LibreOffice did not install the extension ({complaint(run)}). Close LibreOffice, and see that its Python "
            "support is installed (on Debian and Ubuntu, python3-uno)."
        )


def uninstall(office: Office) -> bool:
    """Returns whether there was anything to remove."""
    if _listing(office) is None:
        return False
    run = office.run("unopkg", "remove", *_SCOPE, IDENTIFIER)
    if run.returncode:
        raise CommandError(f"LibreOffice did not remove the extension ({complaint(run)}); close it and try again.")
    return True


def examine(office: Office) -> list[Finding]:
    """Nothing if the extension is not installed."""
    listing = _listing(office)
    if listing is None:
        return []
    [version] = re.findall(r"Version: (\S+)", listing)
    if "is registered: no" in listing:
        return [Finding("The extension is switched off in LibreOffice.", _REINSTALL)]
    if version != __version__:
        return [Finding(f"The LibreOffice extension is version {version} and the package {__version__}.", _REINSTALL)]
    if interpreter_line() not in listing:
        return [Finding("The LibreOffice extension runs another Python than this one.", _REINSTALL)]
    return [Finding(f"LibreOffice has the extension, version {version}, and it runs this Python."), *_foreign_python()]


def _foreign_python() -> list[Finding]:
    """Debian's LibreOffice takes its libraries from the first python3 on the PATH. With another one there, its loader
    fails to import uno before any code of the extension runs, so only the way of starting Calc can help."""
    first = shutil.which("python3")
    if first is None or not _has_uno(SYSTEM_PYTHON) or _has_uno(first):
        return []
    return [
        Finding(
            f"{first} is the first python3 on the PATH, so a Calc started from this terminal gives Err:504.",
            "Start Calc from the desktop's menu, or with: PATH=/usr/bin:$PATH soffice",
            is_caution=True,
        )
    ]


def _has_uno(python: str) -> bool:
    probe = [python, "-I", "-c", "import uno"]
    return Path(python).exists() and subprocess.run(probe, capture_output=True, check=False).returncode == 0


def _listing(office: Office) -> str | None:
    """What LibreOffice says of our extension."""
    if find_program("unopkg") is None:
        return None
    run = office.run("unopkg", "list", *_SCOPE)
    if run.returncode:
        raise CommandError(f"LibreOffice did not list its extensions ({complaint(run)}); close it and try again.")
    return next((entry for entry in run.stdout.split("Identifier: ") if entry.split()[:1] == [IDENTIFIER]), None)
