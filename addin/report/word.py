"""Writes a report as a Word document, with real styles, tables and caption numbers, so that it can be edited."""

import datetime
import io
from collections.abc import Sequence
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor

from quantsheet.addin.report import drawing
from quantsheet.addin.report.document import (
    CELL_PADDING,
    GUTTER,
    MARGIN,
    PAGE_HEIGHT,
    PAGE_WIDTH,
    TEXT_WIDTH,
    Bullets,
    Document,
    Entry,
    Figure,
    Figures,
    Heading,
    KeyFigures,
    Panel,
    Paragraph,
    Part,
    Table,
    clean,
)
from quantsheet.templates.kit.styles import ACCENT, INK, MUTED, RULE

_FONT = "Calibri"
_TWIPS = 20  # in a point
_PARAGRAPH_STYLES = {"body": "Normal", "opening": "Opening", "lead": "Lead", "small": "Note", "warning": "Warning"}


def word_of(document: Document) -> bytes:
    writer = _Writer(document)
    for part in document.parts:
        writer.write(part)
    return writer.finish()


class _Writer:
    def __init__(self, document: Document) -> None:
        self._file: Any = docx.Document()
        self._compact = document.compact
        self._styles = _define_styles(self._file, 9 if document.compact else 10.5, 8 if document.compact else 14)
        self._set_up_page(document)
        self._paragraph(document.title, "Title")
        if document.subtitle:
            self._paragraph(document.subtitle, "Subtitle")
        self._paragraph("  ·  ".join(filter(None, (document.author, document.date))), "Byline")

    def write(self, part: Part) -> None:
        match part:
            case Heading():
                self._paragraph(part.text, f"Heading {part.level}")
            case Paragraph():
                self._paragraph(part.text, _PARAGRAPH_STYLES[part.style])
            case Bullets():
                for line in part.lines:
                    self._paragraph(line, "List Bullet")
            case KeyFigures():
                self._key_figures(part)
            case Table():
                self._table(part)
            case Figures():
                self._figures(part)

    def finish(self) -> bytes:
        stream = io.BytesIO()
        self._file.save(stream)
        return stream.getvalue()

    def _set_up_page(self, document: Document) -> None:
        properties = self._file.core_properties
        properties.title, properties.author = clean(document.title)[:255], clean(document.author)[:255]
        properties.comments = properties.last_modified_by = ""
        properties.created = properties.modified = datetime.datetime.now(datetime.UTC)
        # The library's blank document is Word 2010's, which later versions open in compatibility mode.
        for setting in self._file.settings.element.iter(qn("w:compatSetting")):
            if setting.get(qn("w:name")) == "compatibilityMode":
                setting.set(qn("w:val"), "15")
        section = self._file.sections[0]
        section.page_width, section.page_height = Pt(PAGE_WIDTH), Pt(PAGE_HEIGHT)
        section.left_margin = section.right_margin = Pt(MARGIN)
        section.top_margin = section.bottom_margin = Pt(46 if document.compact else 60)
        section.footer_distance = Pt(26)
        footer = section.footer.paragraphs[0]
        footer.add_run(f"{clean(document.footer)}\tPage ")
        _field(footer, "PAGE", "1")
        footer.add_run(" of ")
        _field(footer, "NUMPAGES", "1")

    def _paragraph(self, text: str, style: str, cell: Any = None) -> Any:
        """At the end of the document or of a cell, whose first paragraph exists from the start."""
        is_fresh = cell is not None and cell.paragraphs[0]._p.pPr is None
        paragraph = cell.paragraphs[0] if is_fresh else (self._file if cell is None else cell).add_paragraph()
        paragraph._p.style = self._styles[style]  # by its id: the library's look-up by name is slow
        if text:
            paragraph.add_run(clean(text))
        return paragraph

    def _caption(self, word: str, item: Table | Figure, cell: Any = None) -> None:
        paragraph = self._paragraph(f"{word} ", "Caption", cell)
        _field(paragraph, f"SEQ {word} \\* ARABIC", str(item.number))
        paragraph.add_run(". ")
        paragraph.add_run(clean(item.title)).font.color.rgb = _colour(INK)

    def _notes(self, notes: Sequence[str], cell: Any = None) -> None:
        """Even with no notes a paragraph follows, since Word joins tables that touch."""
        self._paragraph(" ".join(notes), "Note" if notes else "Gap", cell)

    def _grid(self, rows: int, widths: Sequence[float], padding: float) -> Any:
        table = self._file.add_table(rows, len(widths))
        table.autofit = False
        for column, width in zip(table.columns, widths, strict=True):
            column.width = Pt(width)
        properties = table._tbl.tblPr
        properties.find(qn("w:tblW")).attrib.update({qn("w:type"): "dxa", qn("w:w"): _twips(sum(widths))})
        margins = _element("tblCellMar", *(_element(side, w=_twips(padding), type="dxa") for side in ("left", "right")))
        properties.find(qn("w:tblLayout")).addnext(margins)
        for row in table._tbl.tr_lst:
            row.get_or_add_trPr().append(_element("cantSplit"))
            for cell, width in zip(row.tc_lst, widths, strict=True):
                cell.width = Pt(width)
        return table

    def _key_figures(self, part: KeyFigures) -> None:
        across = len(part.rows[0])
        table = self._grid(len(part.rows), [TEXT_WIDTH / across] * across, CELL_PADDING)
        for row, figures in zip(table.rows, part.rows, strict=True):
            for cell, figure in zip(row.cells, figures, strict=False):
                cell._tc.get_or_add_tcPr().append(_element("tcBorders", _rule("top", 0.5, RULE)))
                self._paragraph(figure.value, "Key Figure" if len(figure.value) <= 18 else "Key Words", cell)
                self._paragraph(figure.label, "Key Label", cell)
                self._paragraph(figure.basis, "Note" if figure.basis else "Gap", cell)
        self._notes(())

    def _figures(self, part: Figures) -> None:
        cells: list[list[Any]] = [[None] * 3]
        if len(part.figures) > 1:
            table = self._grid(3, [part.width + GUTTER, part.width], 0)
            cells = [list(column.cells) for column in table.columns]
        pictures = drawing.pictures(part, "png", self._compact)
        for (above, within, below), figure, picture in zip(cells, part.figures, pictures, strict=True):
            self._caption("Figure", figure, above)
            paragraph = self._paragraph("", "Picture", within)
            paragraph.paragraph_format.keep_with_next = bool(figure.notes)
            shape = paragraph.add_run().add_picture(io.BytesIO(picture), Pt(part.width))
            shape._inline.attrib.update({f"dist{side}": "0" for side in "TBLR"})
            shape._inline.docPr.set("descr", clean(figure.title))
            self._notes(figure.notes, below)
        if len(part.figures) > 1:
            for cell in cells[0][::2]:  # the left figure's caption and notes keep out of the gutter
                cell.paragraphs[0].paragraph_format.right_indent = Pt(GUTTER)
            self._notes(())

    def _table(self, table: Table) -> None:
        for place, panel in enumerate(table.panels):
            if table.number is not None and place == 0:
                self._caption("Table", table)
            elif place:
                self._paragraph(f"Table {table.number}, continued", "Continuation")
            self._panel(panel, table.font_size, has_notes=bool(table.notes) and place == len(table.panels) - 1)
        self._notes(table.notes)

    def _panel(self, panel: Panel, size: float, has_notes: bool) -> None:
        rows = [[Entry(column.heading, bold=True) for column in panel.columns], *panel.rows]
        last = len(rows) - 1
        table = self._grid(len(rows), [column.width for column in panel.columns], CELL_PADDING)
        table.rows[0]._tr.get_or_add_trPr().append(_element("tblHeader"))
        for place, (row, entries) in enumerate(zip(table.rows, rows, strict=True)):
            above = 0.75 if place == 0 else 0.5 if place == last + 1 - (panel.foot or panel.total) else 0
            below = 0.75 if place == last else 0.5 if place == 0 else 0
            stays = has_notes if place == last else not panel.may_break or place < 4 or place > last - 3
            for cell, column, entry in zip(row.cells, panel.columns, entries, strict=True):
                _decorate(cell, above, below, entry.fill, is_heading=place == 0)
                paragraph = self._paragraph("", f"Table Text {size:g}", cell)
                look = paragraph.paragraph_format
                look.keep_with_next = stays or None
                look.alignment = WD_ALIGN_PARAGRAPH.RIGHT if column.align == "right" else None
                if column.gap:
                    look.left_indent = Pt(column.gap)
                if entry.indent:
                    look.right_indent = Pt(entry.indent * 1.04)
                run = paragraph.add_run(clean(entry.text))
                if entry.bold:
                    run.bold = True
                if entry.struck:
                    run.font.strike = True
                if entry.muted:
                    run.font.color.rgb = _colour(MUTED)


def _define_styles(file: Any, base: float, space: float) -> dict[str, str]:
    """The id of each style, by its name."""
    ids = {}

    def define(name: str, size: float, before: float, after: float, colour: str = INK, traits: str = "") -> Any:
        style = file.styles[name] if name in file.styles else file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        if name != "Normal":
            style.base_style = file.styles["Normal"]
        # The blank document's fonts and borders come from its theme, and would win over ours.
        for themed in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:tabs | w:pPr/w:contextualSpacing"):
            themed.getparent().remove(themed)
        font, look = style.font, style.paragraph_format
        font.name, font.size, font.color.rgb = _FONT, Pt(round(2 * size) / 2), _colour(colour)
        font.bold, font.italic = "bold" in traits, "italic" in traits
        look.space_before, look.space_after, look.keep_with_next = Pt(before), Pt(after), "stays" in traits
        look.line_spacing = 1.08 if size >= base else 1.0
        ids[name] = style.style_id
        return style

    define("Normal", base, 0, 6).element.rPr.append(_element("lang", val="en-GB"))
    define("Title", 2.1 * base, 0, 3, ACCENT, "bold")
    define("Subtitle", 1.05 * base, 0, 5, MUTED, "italic")
    _frame(define("Byline", 0.92 * base, 0, space), _element("pBdr", _rule("bottom", 1, ACCENT, 6)))
    define("Heading 1", 1.33 * base, 1.2 * space, 4, ACCENT, "bold stays")
    define("Heading 2", 1.1 * base, space, 3, ACCENT, "bold stays")
    define("Opening", base, 0, 2, traits="stays")
    define("Lead", 1.1 * base, 0, 8)
    warning = define("Warning", base, 0, 8)
    _frame(warning, _element("pBdr", _rule("left", 2, "#B8404A", 5)), _element("shd", val="clear", fill="FBECEA"))
    define("List Bullet", 0.92 * base, 0, 3)
    define("Caption", max(8.5, 0.92 * base), 0.7 * space, 4, ACCENT, "bold stays")
    define("Continuation", 8, 7, 3, MUTED, "italic stays")
    define("Picture", base, 0, 0).paragraph_format.line_spacing = 1.0
    define("Note", 8, 3, 6, MUTED)
    define("Gap", 8, 0, 0).paragraph_format.line_spacing = Pt(5)
    define("Key Figure", 1.6 * base, 4, 0, ACCENT, "bold")
    define("Key Words", 1.1 * base, 4, 0, ACCENT, "bold")
    define("Key Label", 0.9 * base, 0, 0)
    for size in (9, 8.5, 8):
        define(f"Table Text {size:g}", size, 0.8, 0.8).paragraph_format.line_spacing = 1.0
    define("Footer", 8, 0, 0, MUTED).paragraph_format.tab_stops.add_tab_stop(Pt(TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT)
    return ids


def _frame(style: Any, *elements: Any) -> None:
    """Word insists on the order of a paragraph's properties: borders and shading come before spacing."""
    for element in elements:
        style.element.pPr.find(qn("w:spacing")).addprevious(element)


def _decorate(cell: Any, above: float, below: float, fill: str | None, is_heading: bool) -> None:
    properties = cell._tc.get_or_add_tcPr()
    if rules := [_rule(side, weight, INK) for side, weight in (("top", above), ("bottom", below)) if weight]:
        properties.append(_element("tcBorders", *rules))
    if fill:
        properties.append(_element("shd", val="clear", color="auto", fill=fill.removeprefix("#")))
    if is_heading:
        properties.append(_element("vAlign", val="bottom"))


def _field(paragraph: Any, instruction: str, text: str) -> None:
    """A number that Word keeps up to date, and its present value."""
    code = _element("instrText")
    code.text = instruction
    for mark in (_element("fldChar", fldCharType="begin"), code, _element("fldChar", fldCharType="separate")):
        paragraph.add_run()._r.append(mark)
    paragraph.add_run(text)
    paragraph.add_run()._r.append(_element("fldChar", fldCharType="end"))


def _rule(side: str, weight: float, colour: str, distance: int = 0) -> Any:
    return _element(side, val="single", sz=str(round(8 * weight)), space=str(distance), color=colour.removeprefix("#"))


def _element(tag: str, *children: Any, **attributes: str) -> Any:
    element = OxmlElement(f"w:{tag}", {qn(f"w:{name}"): value for name, value in attributes.items()})
    element.extend(children)
    return element


def _colour(code: str) -> RGBColor:
    return RGBColor.from_string(code.removeprefix("#"))


def _twips(points: float) -> str:
    return str(round(points * _TWIPS))
