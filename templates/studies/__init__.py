"""A folder per paper: `__init__.py` declares its STUDY, and its CSV files lie beside it."""

import dataclasses
import functools
import importlib
from pathlib import Path

from quantsheet.templates.kit import Study

SELF_CHECK = "self-check"


def study_slugs() -> list[str]:
    """The papers' studies. The self-check is built like one but not listed."""
    slugs = (path.parent.name.replace("_", "-") for path in Path(__file__).parent.glob("*/__init__.py"))
    return sorted(slug for slug in slugs if slug != SELF_CHECK)


@functools.cache
def find_study(slug: str) -> Study | None:
    # The slug may come from a workbook, so it must never choose a module that is not one of these.
    if slug not in (*study_slugs(), SELF_CHECK):
        return None
    folder = slug.replace("-", "_")
    study = importlib.import_module(f"{__name__}.{folder}").STUDY
    return dataclasses.replace(study, folder=Path(__file__).parent / folder)


def all_studies() -> list[Study]:
    return [study for slug in study_slugs() if (study := find_study(slug))]
