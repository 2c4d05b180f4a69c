"""Rewrites the generated docs, the pinned interface and the built workbooks: python tests/rebuild.py [SLUG...]

With --docs in place of slugs, the workbooks are left as they are.
"""

import sys
from concurrent.futures import ProcessPoolExecutor

from quantsheet.addin.studies import new_workbook
from quantsheet.templates.studies import find_study, study_slugs
from support.generated import INTERFACE, WORKBOOKS, as_json, broken_promises, pages, public_interface


def rebuild(slug):
    workbook = new_workbook(find_study(slug))
    if workbook.problems or workbook.notices:
        sys.exit(f"{slug}: {[*workbook.problems, *workbook.notices][0]}")
    (WORKBOOKS / f"{slug}.xlsm").write_bytes(workbook.content)


if __name__ == "__main__":
    interface = public_interface()
    if broken := broken_promises(interface):
        sys.exit("\n".join(["Released workbooks and scripts would break:", *broken]))
    for path, text in (pages() | {INTERFACE: as_json(interface)}).items():
        path.write_text(text, encoding="utf-8")
    if sys.argv[1:] != ["--docs"]:
        with ProcessPoolExecutor() as pool:
            list(pool.map(rebuild, sys.argv[1:] or study_slugs()))
