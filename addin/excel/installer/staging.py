"""Lays out the installed folder: Windows Python with the libraries, the command, the manual and the licences."""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from quantsheet.addin.reference import html_page
from quantsheet.addin.studies import new_workbook, require_study
from quantsheet.addin.workbook.package import zipped

# Byte code is compiled here, so both sides need the same Python.
_PYTHON = f"{sys.version_info.major}.{sys.version_info.minor}"
_LIBRARIES = "Lib/site-packages"
_UNUSED = (
    "conda-meta include libs Tools Scripts bin lib etc share Library/include Library/lib Library/share "
    "Library/bin/tcl* Library/bin/tk* Library/bin/*.exe DLLs/_tkinter* DLLs/_test* Lib/tkinter Lib/idlelib "
    "Lib/turtledemo Lib/ensurepip Lib/test **/*.pdb **/__pycache__"
).split()
# xlwings/pro is not free for commercial use, and must not be passed on.
_UNUSED_IN_LIBRARIES = "xlwings/pro xlwings/xlwingslib* pythonwin adodbapi bin pip pip-* **/tests PyWin32.chm".split()
_MAIN = b"import sys\nfrom quantsheet.addin.cli.main import main\nif __name__ == '__main__':\n    sys.exit(main())\n"


def stage(project: Path, program: Path) -> None:
    python = program / "python"
    with tempfile.TemporaryDirectory() as scratch:
        fetched = Path(scratch, "python")
        _run(
            "micromamba",
            "create",
            "-qy",
            "--platform",
            "win-64",
            "-p",
            fetched,
            "-c",
            "conda-forge",
            f"python={_PYTHON}",
        )
        shutil.copytree(fetched, python)
    _collect_licences(python, program / "licences")
    _install_libraries(project, python)
    _write_command(program / "bin" / "quantsheet.exe")
    _remove(python, _UNUSED)
    _remove(python / _LIBRARIES, _UNUSED_IN_LIBRARIES)
    # Unchecked, since installing changes the sources' times. A few files in the libraries are no valid Python.
    compiling = ["-m", "compileall", "-qq", "-j0", "--invalidation-mode", "unchecked-hash", "-s", str(program)]
    subprocess.run([sys.executable, "-E", *compiling, str(python / "Lib")], check=False)
    _write_manual(project, program / "manual")
    (program / "self-check.xlsm").write_bytes(new_workbook(require_study("self-check")).content)


def _install_libraries(project: Path, python: Path) -> None:
    target = python / _LIBRARIES
    platform = ["--python-platform", "windows", "--python-version", _PYTHON, "--link-mode", "copy"]
    _run(sys.executable, "-m", "uv", "pip", "install", "-q", *platform, "--target", target, project)
    for library in target.glob("xlwings*.dll"):
        library.rename(python / library.name)
    for record in target.glob("quantsheet-*.dist-info/direct_url.json"):  # it holds the builder's path
        record.unlink()


def _collect_licences(python: Path, folder: Path) -> None:
    """Those of Python and its DLLs. Each library keeps its own in its .dist-info folder."""
    folder.mkdir()
    lines = [f"Each Python library has its licence in its .dist-info folder under python/{_LIBRARIES}.\n"]
    for record in sorted((python / "conda-meta").glob("*.json")):
        package = json.loads(record.read_text(encoding="utf-8"))
        lines.append(f"{package['name']} {package['version']}: {package.get('license', 'see its folder')}")
        texts = Path(package["link"]["source"], "info", "licenses")
        if texts.is_dir():
            shutil.copytree(texts, folder / package["name"])
    (folder / "README.txt").write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\r\n")


def _write_command(target: Path) -> None:
    """The launcher that pip gives every script. A .cmd file would let cmd read a formula's % and & a second time."""
    import distlib

    target.parent.mkdir()
    launcher = Path(distlib.__file__).with_name("t64.exe").read_bytes()
    target.write_bytes(launcher + b"#!<launcher_dir>\\..\\python\\python.exe -I -B\n" + zipped({"__main__.py": _MAIN}))


def _write_manual(project: Path, folder: Path) -> None:
    for source in (project / "README.md", *(project / "docs").rglob("*.*")):
        target = folder / source.relative_to(project)
        target.parent.mkdir(parents=True, exist_ok=True)
        if source.suffix == ".md":
            target.with_suffix(".html").write_text(html_page(source.read_text(encoding="utf-8")), encoding="utf-8")
        else:
            shutil.copy(source, target)


def _remove(folder: Path, patterns: list[str]) -> None:
    for path in (path for pattern in patterns for path in list(folder.glob(pattern))):
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def _run(*command: str | Path) -> None:
    subprocess.run(list(map(str, command)), check=True)
