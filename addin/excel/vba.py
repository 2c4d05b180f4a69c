"""Writes VBA text and packs it into a project, without Excel."""

import re
import tempfile
import unicodedata
from collections.abc import Mapping
from pathlib import Path

from pyopenvba import ExcelFile

from quantsheet.addin.workbook.package import Package

ADDIN_FILE = "quantsheet.xlam"

_LONGEST_HELP = 255
_SPELLED = str.maketrans(
    {"ł": "l", "Ł": "L", "√": "sqrt ", "–": "-", "−": "-", "×": "x", "≤": "<=", "≥": ">=", "²": "^2"}
)


def literal(text: str) -> str:
    """A string in ASCII, which reads the same under every Windows code page."""
    spelled = "".join(map(_greek_name, text.translate(_SPELLED)))
    plain = unicodedata.normalize("NFKD", spelled).encode("ascii", "ignore").decode()
    return '"' + short_help(plain).replace('"', '""') + '"'


def exact_text(text: str) -> str:
    """An expression in ASCII that gives exactly this text."""
    parts = re.findall(r"[ -~]+|.", text, re.DOTALL)
    return " & ".join('"' + part.replace('"', '""') + '"' if " " <= part[0] <= "~" else _letter(part) for part in parts)


def text_of(expression: str) -> str:
    """The reverse of exact_text."""
    parts = re.findall(r'"((?:[^"]|"")*)"|ChrW\((\d+)\)', expression)
    units = "".join(chr(int(code)) if code else plain.replace('""', '"') for plain, code in parts)
    return units.encode("utf-16", "surrogatepass").decode("utf-16")


def short_help(text: str) -> str:
    return text if len(text) <= _LONGEST_HELP else text[: _LONGEST_HELP - 3].rpartition(" ")[0] + "..."


def macro_file(ending: str, modules: Mapping[str, str]) -> Package:
    """An empty .xlam or .xlsm with these modules."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"new{ending}"
        with ExcelFile.create_new(path) as file:
            project = file.vba_project()
            for name, source in modules.items():
                project.add_module(name, "\r\n".join(source.splitlines()) + "\r\n")
            project.delete_module("Module1")
            file.save()
        return Package(path.read_bytes())


def _letter(letter: str) -> str:
    return " & ".join(f"ChrW({unit})" for unit in memoryview(letter.encode("utf-16-le")).cast("H"))


def _greek_name(letter: str) -> str:
    name = unicodedata.name(letter, "")
    return name.rpartition(" ")[2].lower().replace("lamda", "lambda") if name.startswith("GREEK") else letter
