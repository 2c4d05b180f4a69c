"""A folder per paper: `__init__.py` declares its STUDY, and its CSV files lie beside it.

The functions here also find the workbenches, which are declared in the same way.
"""

import dataclasses
import functools
import importlib
from pathlib import Path

from quantsheet.templates.kit import Study

SELF_CHECK = "self-check"


def study_slugs() -> list[str]:
    """The papers' studies and the workbenches. The self-check is built like one but not listed."""
    return sorted(slug for slug in _folders() if slug != SELF_CHECK)


@functools.cache
def find_study(slug: str) -> Study | None:
    # The slug may come from a workbook, so it must never choose a module that is not one of these.
    folder = _folders().get(slug)
    if folder is None:
        return None
    study = importlib.import_module(f"quantsheet.templates.{folder.parent.name}.{folder.name}").STUDY
    return dataclasses.replace(study, folder=folder)


def all_studies() -> list[Study]:
    return [study for slug in study_slugs() if (study := find_study(slug))]


@functools.cache
def _folders() -> dict[str, Path]:
    root = Path(__file__).parent.parent
    declarations = [path for kind in ("studies", "workbenches") for path in (root / kind).glob("*/__init__.py")]
    return {path.parent.name.replace("_", "-"): path.parent for path in declarations}
