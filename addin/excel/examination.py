"""Finds what is wrong with an installation for Excel, and ends by starting Python as the add-in would."""

import subprocess
from zipfile import BadZipFile

from pyopenvba import PyOpenVBAError

from quantsheet.addin import __version__
from quantsheet.addin.errors import CommandError, own_command
from quantsheet.addin.excel.addin_file import read_addin
from quantsheet.addin.excel.connection import OWN_WIDTH, connected, last_line
from quantsheet.addin.excel.installation import Machine
from quantsheet.addin.excel.launch import WIDTHS, Launch, installed_xlwings
from quantsheet.addin.findings import Finding

_SET_UP_AGAIN = "Run Quantsheet-Setup.exe again, or install Quantsheet into a new virtual environment."


def examine(machine: Machine) -> list[Finding]:
    return [*_store_office(machine), *_addin_findings(machine)]


def _store_office(machine: Machine) -> list[Finding]:
    packages = machine.app_data.with_name("Local") / "Packages"
    if not any(packages.glob("Microsoft.Office.Desktop*_8wekyb3d8bbwe")):
        return []
    return [
        Finding(
            "Office comes from the Microsoft Store, and that Excel cannot reach Python.",
            "Uninstall it, and install Office with Microsoft's own installer, from your Microsoft account.",
        )
    ]


def _addin_findings(machine: Machine) -> list[Finding]:
    reinstall = f"Close Excel and run {own_command()} install excel."
    if not machine.addin.exists():
        return [Finding(f"The add-in is not at {machine.addin}.", reinstall)]
    try:
        version, launch = read_addin(machine.addin)
    except (PyOpenVBAError, OSError, BadZipFile, KeyError) as error:
        return [Finding(f"The add-in at {machine.addin} cannot be read ({error}).", reinstall)]
    if version != __version__ or launch is None:
        return [Finding(f"The add-in is from another build ({version}) than the package ({__version__}).", reinstall)]
    findings = [Finding(f"The add-in is at {machine.addin}, version {version}.")]
    if not launch.interpreter.exists():
        return [*findings, Finding(f"Excel is set to start {launch.interpreter}, which is gone.", reinstall)]
    is_ours = launch.interpreter.parent.samefile(machine.interpreter.parent)
    findings += [
        Finding(
            f"Excel is set to start {launch.interpreter}.", "" if is_ours else f"That is not this one. {reinstall}"
        ),
        Finding(
            f"The add-in expects xlwings {launch.xlwings_version}, and {installed_xlwings()} is installed.",
            "" if launch.xlwings_version == installed_xlwings() else reinstall,
        ),
        *(_library(launch, width) for width in WIDTHS),
    ]
    return [*findings, *_trial(launch)]


def _library(launch: Launch, width: int) -> Finding:
    subject = f"{launch.library_name(width)}, for {width}-bit Excel,"
    if found := launch.library(width):
        return Finding(f"{subject} is in {found.parent}.")
    return Finding(f"{subject} is not beside the interpreter or in the folder above.", _SET_UP_AGAIN)


def _trial(launch: Launch) -> list[Finding]:
    library = launch.library(OWN_WIDTH)
    if library is None:
        return []
    try:
        with connected(library, launch.command) as python:
            answer = python.call("dispatch", (__version__, "OMEGA_RATIO", False, ((3.0,), (-1.0,), (-1.0,))))
    except (CommandError, OSError, ImportError) as error:
        return [
            Finding(f"Python does not answer as Excel would start it: {_complaint(launch) or error}", _SET_UP_AGAIN)
        ]
    if answer != 1.5:
        return [Finding(f"A test formula gives {answer} through the DLL, not 1.5.", _SET_UP_AGAIN)]
    return [Finding("Python starts through the DLL as Excel would start it, and calculates a formula.")]


def _complaint(launch: Launch) -> str:
    """What the interpreter says when it fails to load the server; the DLL hides that."""
    try:
        command = [str(launch.interpreter), "-I", "-B", "-c", "import xlwings.com_server"]
        run = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace")
    except OSError as error:
        return str(error)
    return last_line(run.stderr) if run.returncode else ""
