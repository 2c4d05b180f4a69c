"""The workbooks in templates/workbooks are what the studies build today."""

import re

from quantsheet.addin.workbook.package import Package
from support.generated import STALE, WORKBOOKS
from support.studies import for_every_study, on_example
from support.workbooks import assert_same_cells


def looks(content):
    """Without the values that charts store, whose last digits differ between processors."""
    parts = Package(content).parts
    return {
        name: re.sub(rb"<c:v>.*?</c:v>", b"", parts[name]) for name in parts if "charts/" in name or "styles" in name
    }


@for_every_study
def test_the_built_workbook_is_current(slug):
    built, kept = on_example(slug).content, (WORKBOOKS / f"{slug}.xlsm").read_bytes()
    assert looks(built) == looks(kept), STALE
    assert_same_cells(built, kept)
