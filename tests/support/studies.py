"""Runs a test for every study."""

import functools

import pytest

from quantsheet.addin.studies import new_workbook
from quantsheet.templates.studies import find_study, study_slugs

# A study's tests run together in one process, so that they share its workbook and its fits.
for_every_study = pytest.mark.parametrize(
    "slug", [pytest.param(slug, marks=pytest.mark.xdist_group(slug)) for slug in study_slugs()]
)


@functools.cache
def on_example(slug):
    return new_workbook(find_study(slug))
