"""What can be checked, without Excel, of whether Excel will open a file without offering to repair it."""

import io
import re

import openpyxl
import pytest
from lxml import etree

from quantsheet.addin.workbook.addresses import Area
from quantsheet.addin.workbook.chart_values import CHART, chart_sources, charted_ranges
from quantsheet.addin.workbook.package import CONTENT_TYPES, MAIN, RELATION_ID, Package
from quantsheet.addin.workbook.reader import positioned_cells, read_book, workbook_part
from quantsheet.templates.kit import portable

# The sequences of CT_Workbook and CT_Worksheet in ECMA-376.
ORDER = {
    "workbook": "fileVersion fileSharing workbookPr workbookProtection bookViews sheets functionGroups "
    "externalReferences definedNames calcPr oleSize customWorkbookViews pivotCaches smartTagPr smartTagTypes "
    "webPublishing fileRecoveryPr webPublishObjects extLst",
    "worksheet": "sheetPr dimension sheetViews sheetFormatPr cols sheetData sheetCalcPr sheetProtection "
    "protectedRanges scenarios autoFilter sortState dataConsolidate customSheetViews mergeCells phoneticPr "
    "conditionalFormatting dataValidations hyperlinks printOptions pageMargins pageSetup headerFooter rowBreaks "
    "colBreaks customProperties cellWatches ignoredErrors smartTags drawing legacyDrawing legacyDrawingHF picture "
    "oleObjects controls webPublishItems tableParts extLst",
}


def assert_valid(content, with_openpyxl=True):
    package = Package(content)
    book, main = read_book(package), workbook_part(package)
    _parts_are_typed_and_linked(package)
    for part in [main, *(sheet.part for sheet in book.sheets)]:
        root = package.xml(part)
        order = ORDER[etree.QName(root).localname].split()
        places = [order.index(etree.QName(child).localname) for child in root if child.tag.startswith(MAIN)]
        assert places == sorted(places), part
    for sheet in book.sheets:
        assert re.fullmatch(r"(?!')[^\\/?*\[\]:]{1,31}(?<!')", sheet.name)
        assert sheet.name.casefold() != "history"  # Excel reserves it
        _cells_are_sound(package, main, sheet)
    for (_, name), definition in book.names.items():
        assert re.fullmatch(r"[A-Z_][\w.]{0,254}", name), name
        assert not Area.parse(name) and not re.fullmatch(r"R\d*C?\d*|C\d*", name), name
        _formula_is_sound(definition)
    if with_openpyxl:
        openpyxl.load_workbook(io.BytesIO(content))


def assert_charts_are_sound(content):
    """No series goes by a name that a SERIES formula refuses, and each stores the numbers of its cells."""
    package = Package(content)
    sources = [source for _, source in chart_sources(package)]
    ranges = charted_ranges(read_book(package), {source[0].text for source in sources})
    for source in sources:
        assert not re.search(r"![RCrc]\w*$", source[0].text)
        if (cells := ranges[source[0].text]) and source.tag == f"{CHART}numRef":
            numbers = [cell for row in cells.sheet.rows(cells.area) for cell in row if type(cell) in (int, float)]
            assert [float(value.text) for value in source.iter(f"{CHART}v")] == pytest.approx(numbers)


def _parts_are_typed_and_linked(package):
    types = package.xml(CONTENT_TYPES)
    overrides = {each.get("PartName")[1:] for each in types if each.get("PartName")}
    endings = {each.get("Extension") for each in types} - {"xml"}
    assert overrides <= set(package.parts)
    linked = set()
    for part in ["", *package.parts]:
        links = package.relationships(part)
        linked |= {link.target for link in links if not link.external}
        assert len({link.id for link in links}) == len(links), part
        if part.endswith(".xml"):
            used = {each.get(RELATION_ID) for each in package.xml(part).iter()} - {None}
            assert used <= {link.id for link in links}, part
    content = {part for part in package.parts if part != CONTENT_TYPES and not part.endswith(".rels")}
    assert linked == content
    for part in content:
        assert part in overrides or part.rpartition(".")[2] in endings or part.startswith("customUI/"), part


def _cells_are_sound(package, main, sheet):
    root = package.xml(sheet.part)
    cells = list(positioned_cells(root))
    positions = [position for position, _ in cells]
    assert positions == sorted(set(positions))
    if any(cell.get("cm") for _, cell in cells):
        assert package.linked(main, "sheetMetadata")
    for position, formula in sheet.formulas.items():
        _formula_is_sound(formula.text)
        assert formula.area is None or formula.area[:2] == position
    for rule in root.iter(f"{MAIN}formula", f"{MAIN}formula1"):
        _formula_is_sound(rule.text)


def _formula_is_sound(text):
    assert len(text) < 8192
    assert all(len(literal) <= 257 for literal in re.findall(r'"(?:[^"]|"")*"', text)), text
    bare = re.sub(r'"(?:[^"]|"")*"', "", text)
    assert not re.search(r"\d#", bare), text
    for name in re.findall(r"([\w.]+)\(", bare):
        plain = name.removeprefix("_xlfn.")
        assert (name != plain) == (plain in portable.NEWER | {"ANCHORARRAY"}), text
