"""Runs a test for every study."""

import pytest

from quantsheet.templates.studies import study_slugs

# A study's tests stay in one process, whose cache then spares them the same fits.
for_every_study = pytest.mark.parametrize(
    "slug", [pytest.param(slug, marks=pytest.mark.xdist_group(slug)) for slug in study_slugs()]
)
