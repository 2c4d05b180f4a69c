"""Stores in each chart the values of its cells, which previews and Protected View draw instead of reading them."""

import re
from collections.abc import Iterator

from lxml import etree

from quantsheet.addin.cells import Cell
from quantsheet.addin.workbook.addresses import Area, split_sheet
from quantsheet.addin.workbook.dependence import present_ranges
from quantsheet.addin.workbook.model import Book
from quantsheet.addin.workbook.package import Element, Package
from quantsheet.addin.workbook.references import Cells
from quantsheet.functions.core.labels import label_text

CHART = "{http://schemas.openxmlformats.org/drawingml/2006/chart}"


def chart_parts(package: Package) -> list[str]:
    return [part for part in package.parts if re.search(r"charts/chart[^/]*\.xml$", part)]


def store_chart_values(package: Package, book: Book) -> None:
    """`book` holds the calculated values. A chart that is current stays as it is, byte for byte."""
    sources = list(chart_sources(package))
    ranges = charted_ranges(book, {source.findtext(f"{CHART}f") for _, source in sources})
    for part, source in sources:
        if cells := ranges.get(source.findtext(f"{CHART}f")):
            before = etree.tostring(source)
            _store(source, [cell for row in cells.sheet.rows(cells.area) for cell in row])
            if etree.tostring(source) != before:
                package.edit(part)


def chart_sources(package: Package) -> Iterator[tuple[str, Element]]:
    for part in chart_parts(package):
        yield from ((part, source) for source in package.xml(part).iter(f"{CHART}numRef", f"{CHART}strRef"))


def charted_ranges(book: Book, references: set[str]) -> dict[str, Cells | None]:
    found: dict[str, Cells | None] = {}
    named = {}
    for reference in references:
        sheet_name, target = split_sheet(reference)
        sheet, area = book.sheet(sheet_name or ""), Area.parse(target)
        if sheet and area:
            found[reference] = Cells(sheet, area)
        elif sheet and (definition := book.definition(target, sheet)):
            named[reference] = definition, sheet
    distinct = list(dict.fromkeys(named.values()))
    present = dict(zip(distinct, present_ranges(book, distinct) if distinct else [], strict=True))
    return found | {reference: present[name] for reference, name in named.items()}


def _store(source: Element, cells: list[Cell]) -> None:
    """Categories that hold text need the other kind of reference; elsewhere text is a gap."""
    role = etree.QName(source.getparent()).localname
    is_text = role == "tx" or (role == "cat" and any(isinstance(cell, str) and cell for cell in cells))
    kind = "str" if is_text else "num"
    source.tag = f"{CHART}{kind}Ref"
    del source[1:]
    cache = etree.SubElement(source, f"{CHART}{kind}Cache")
    if not is_text:
        etree.SubElement(cache, f"{CHART}formatCode").text = "General"
    etree.SubElement(cache, f"{CHART}ptCount", val=str(len(cells)))
    for place, cell in enumerate(cells):
        is_number = isinstance(cell, int | float) and not isinstance(cell, bool)
        if is_number or (is_text and isinstance(cell, str) and cell):
            point = etree.SubElement(cache, f"{CHART}pt", idx=str(place))
            text = re.sub(r"[\x00-\x1f]", " ", label_text(cell)) if is_text else f"{cell:.15g}"
            etree.SubElement(point, f"{CHART}v").text = text
