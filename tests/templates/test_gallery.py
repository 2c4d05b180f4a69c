"""The workbooks in templates/workbooks are what the studies build today."""

from quantsheet.addin.workbook.package import Package
from support.generated import STALE, WORKBOOKS
from support.studies import for_every_study, on_example
from support.workbooks import assert_same_cells


def looks(content):
    return {name: part for name, part in Package(content).parts.items() if "charts/" in name or "styles" in name}


@for_every_study
def test_the_built_workbook_is_current(slug):
    built, kept = on_example(slug).content, (WORKBOOKS / f"{slug}.xlsm").read_bytes()
    assert looks(built) == looks(kept), STALE
    assert_same_cells(built, kept)
