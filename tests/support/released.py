"""What a workbook that a release saved shows when it is calculated today.

python tests/support/released.py COMMIT tries all the workbooks that the project had at that commit.
"""

import math
import subprocess
import sys
from collections import Counter

from quantsheet.addin.studies import failing_checks
from quantsheet.addin.workbook.export import values_copy
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.addin.workbook.recalculate import recalculate
from quantsheet.functions.core.labels import without_note


def is_same(stored, cell):
    """Fits differ a little between processors, and the notes in a table's corner may be reworded."""
    if isinstance(stored, str) and isinstance(cell, str):
        return without_note(f" {stored}") == without_note(f" {cell}")
    if isinstance(stored, float) and isinstance(cell, int | float):
        return math.isclose(stored, cell, rel_tol=1e-4, abs_tol=1e-6)
    return stored == cell


def reopened(saved):
    """Its failures and failed checks, the number of stored cells that change on each sheet, and its export."""
    before, package = read_book(Package(saved)), Package(saved)
    book = read_book(package)
    faults = [*map(str, recalculate(package, book).problems), *failing_checks(book)]
    changed = Counter(
        old.name
        for old, new in zip(before.sheets, book.sheets, strict=True)
        for position, stored in old.values.items()
        if not is_same(stored, new.values.get(position))
    )
    return faults, dict(changed), values_copy(package)


def git(*arguments):
    return subprocess.check_output(["git", *arguments])


if __name__ == "__main__":
    for path in git("ls-tree", "--name-only", sys.argv[1], "templates/workbooks/").decode().split():
        print(path.rpartition("/")[2], *reopened(git("show", f"{sys.argv[1]}:{path}"))[:2], flush=True)
