"""Removes a workbook's macros, buttons and links to other files."""

import re

from quantsheet.addin.workbook.model import Book
from quantsheet.addin.workbook.package import MAIN, RELATION_ID, Package, remove
from quantsheet.addin.workbook.reader import workbook_part

_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
_ALTERNATE = "{http://schemas.openxmlformats.org/markup-compatibility/2006}AlternateContent"
# Excel's VML is not always well-formed XML, so its shapes are found as text.
_SHAPE = re.compile(rb"<(\w+):shape\b.*?</\1:shape>", re.DOTALL)
_COMMENT = re.compile(rb"ObjectType=.Note")


def strip_macros(package: Package, book: Book) -> None:
    main = workbook_part(package)
    package.unlink(main, "vbaProject", "externalLink", "calcChain")
    package.unlink("", "extensibility")
    package.set_content_type(main, _WORKBOOK)
    for links in package.edit(main).findall(f"{MAIN}externalReferences"):
        remove(links)
    for part in (sheet.part for sheet in book.sheets if sheet.part):
        _strip_controls(package, part)
        _strip_legacy_shapes(package, part)


def _strip_controls(package: Package, part: str) -> None:
    for child in list(package.xml(part)):
        if child.tag == f"{MAIN}controls" or (child.tag == _ALTERNATE and child.find(f".//{MAIN}controls") is not None):
            package.edit(part).remove(child)
    package.unlink(part, "ctrlProp", "control")
    for drawing in package.linked(part, "drawing"):
        for anchor in package.xml(drawing).findall(_ALTERNATE):
            if anchor.find(".//{*}compatExt") is not None:
                package.edit(drawing).remove(anchor)
        for shape in package.xml(drawing).xpath("//*[@macro!='']"):
            shape.set("macro", "")
            package.edit(drawing)


def _strip_legacy_shapes(package: Package, part: str) -> None:
    """Buttons share their part with cell comments, which stay."""
    holder = package.xml(part).find(f"{MAIN}legacyDrawing")
    if holder is None:
        return
    link = next(link for link in package.relationships(part) if link.id == holder.get(RELATION_ID))
    kept = _SHAPE.sub(lambda shape: shape[0] if _COMMENT.search(shape[0]) else b"", package.parts[link.target])
    package.parts[link.target] = kept
    if not _COMMENT.search(kept):
        package.edit(part).remove(holder)
        package.cut(part, {link.id})
