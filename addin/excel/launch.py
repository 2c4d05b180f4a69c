"""How the add-in starts Python: the command line, and the DLL of xlwings that runs it."""

import importlib.metadata
from dataclasses import dataclass, field
from pathlib import Path

# -I keeps the current folder and the PYTHON variables from choosing what runs. The DLL fills in $(CLSID).
SERVER_ARGUMENTS = "-I -B -c \"import xlwings; xlwings.serve('$(CLSID)')\""
WIDTHS = (64, 32)  # of Excel; Python's own does not matter, since it is another process


def installed_xlwings() -> str:
    return importlib.metadata.version("xlwings")


@dataclass(frozen=True)
class Launch:
    interpreter: Path
    xlwings_version: str = field(default_factory=installed_xlwings)

    @property
    def command(self) -> str:
        return f'"{self.interpreter}" {SERVER_ARGUMENTS}'

    def library_name(self, width: int) -> str:
        return f"xlwings{width}-{self.xlwings_version}.dll"

    def library(self, width: int) -> Path | None:
        places = (folder / self.library_name(width) for folder in self.interpreter.parents[:2])
        return next((place for place in places if place.exists()), None)
