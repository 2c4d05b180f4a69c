"""What quantsheet doctor finds."""

import sys
from typing import NamedTuple

from quantsheet.addin import __version__
from quantsheet.addin.workbook.formula import evaluate_formula


class Finding(NamedTuple):
    text: str
    remedy: str = ""  # empty if all is well
    is_caution: bool = False  # it spoils only some ways of working

    @property
    def is_fault(self) -> bool:
        return bool(self.remedy) and not self.is_caution

    def __str__(self) -> str:
        if not self.remedy:
            return f"ok     {self.text}"
        return f"{'FAULT' if self.is_fault else 'WARN ':7}{self.text}\n       {self.remedy}"


def python_findings() -> list[Finding]:
    answer = evaluate_formula("=OMEGA_RATIO({3;-1;-1})")
    works = answer.rows == [[1.5]]
    return [
        Finding(f"Quantsheet {__version__} runs on Python {sys.version.split()[0]} at {sys.executable}."),
        Finding(
            "A test formula gives the right answer."
            if works
            else f"A test formula gives {answer.rows[0][0]}, not 1.5.",
            "" if works else "Install Quantsheet again, in a new virtual environment.",
        ),
    ]
