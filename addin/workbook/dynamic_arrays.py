"""The record in a workbook's metadata that marks an array formula as one that spills."""

import posixpath

from lxml import etree

from quantsheet.addin.workbook.package import MAIN, RELATION, Element, Package

_NAME = "XLDAPR"
_CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheetMetadata+xml"
_PROPERTIES = "http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray"
_SECTIONS = (
    "metadataTypes",
    "metadataStrings",
    "mdxMetadata",
    "futureMetadata",
    "cellMetadata",
    "valueMetadata",
    "extLst",
)
_BEHAVIOUR = "copy pasteAll pasteValues merge splitFirst rowColShift clearFormats clearComments assign coerce cellMeta"


def spill_mark(package: Package, main: str) -> str:
    """The value of a cell's `cm` attribute that makes it spill. The record is added if the workbook has none."""
    if not package.linked(main, "sheetMetadata"):
        part = posixpath.join(posixpath.dirname(main), "metadata.xml")
        empty = etree.tostring(etree.Element(f"{MAIN}metadata", nsmap={None: MAIN[1:-1]}))
        package.add(main, part, empty, f"{RELATION}/sheetMetadata", _CONTENT_TYPE)
    [part] = package.linked(main, "sheetMetadata")
    root = package.xml(part)
    names = [each.get("name") for each in root.iterfind(f"{MAIN}metadataTypes/*")]
    if _NAME not in names:
        names.append(_NAME)
        _declare(package.edit(part))
    record = {"t": str(names.index(_NAME) + 1), "v": "0"}
    blocks = [dict(block[0].attrib) for block in root.iterfind(f"{MAIN}cellMetadata/*")]
    if record not in blocks:
        blocks.append(record)
        etree.SubElement(_append(package.edit(part), "cellMetadata", "bk"), f"{MAIN}rc", record)
    return str(blocks.index(record) + 1)


def _declare(root: Element) -> None:
    behaviour = dict.fromkeys(_BEHAVIOUR.split(), "1")
    _append(root, "metadataTypes", "metadataType").attrib.update(
        {"name": _NAME, "minSupportedVersion": "120000"} | behaviour
    )
    holder = _add_section(root, "futureMetadata")
    holder.attrib.update({"name": _NAME, "count": "1"})
    for tag in ("bk", "extLst", "ext"):
        holder = etree.SubElement(holder, MAIN + tag)
    holder.set("uri", "{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}")
    tag = f"{{{_PROPERTIES}}}dynamicArrayProperties"
    etree.SubElement(holder, tag, fDynamic="1", fCollapsed="0", nsmap={"xda": _PROPERTIES})


def _append(root: Element, section_tag: str, tag: str) -> Element:
    section = root.find(MAIN + section_tag)
    if section is None:
        section = _add_section(root, section_tag)
    section.set("count", str(len(section) + 1))
    return etree.SubElement(section, MAIN + tag)


def _add_section(root: Element, tag: str) -> Element:
    section = etree.SubElement(root, MAIN + tag)
    root[:] = sorted(root, key=lambda each: _SECTIONS.index(etree.QName(each).localname))
    return section
