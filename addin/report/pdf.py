"""Writes a report as a PDF, with Typst. report.typ holds the typography."""

import dataclasses
import json
import re
import tempfile
from pathlib import Path
from typing import Any

import typst

from quantsheet.addin.report import drawing
from quantsheet.addin.report.document import (
    CELL_PADDING,
    GUTTER,
    MARGIN,
    Document,
    Figures,
    Panel,
    clean,
)
from quantsheet.addin.report.lettering import FONT_FOLDER
from quantsheet.templates.kit.styles import ACCENT, INK, MUTED, RULE

_SOURCE = Path(__file__).with_name("report.typ")
_BEYOND_OUR_FONTS = re.compile("[\u0590-\u1cff\u2e80-\U0010ffff]")
_FIGURE_FONT = re.compile(rf"(style=\"[^\"<>]*)'{drawing.FONT}'")


def pdf_of(document: Document) -> bytes:
    page = {"margin": MARGIN, "gutter": GUTTER, "cell_padding": CELL_PADDING, "colours": [INK, MUTED, ACCENT, RULE]}
    data = json.dumps(_as_data(document, document.compact) | page, ensure_ascii=False)
    with tempfile.TemporaryDirectory() as nothing_to_read:
        compile_pdf: Any = typst.compile  # its stub wants the source and the folder to be of one type
        return compile_pdf(
            _SOURCE.read_bytes(),
            root=nothing_to_read,
            sys_inputs={"report": data},
            font_paths=[str(FONT_FOLDER)],
            pdf_tags=False,  # they would describe the empty columns that hold a table's rows together
            # Listing a machine's fonts is slow, and makes the result depend on the machine.
            ignore_system_fonts=_BEYOND_OUR_FONTS.search(data) is None,
        )


def _as_data(item: Any, compact: bool) -> Any:
    if isinstance(item, str):
        return clean(item)
    if isinstance(item, list | tuple):
        return [_as_data(each, compact) for each in item]
    if not dataclasses.is_dataclass(item):
        return item
    data = {name: _as_data(value, compact) for name, value in vars(item).items() if name != "plot"}
    if isinstance(item, Figures):
        for figure, svg in zip(data["figures"], drawing.pictures(item, "svg", compact), strict=True):
            figure["svg"] = _FIGURE_FONT.sub(r"\1'Libertinus Serif'", svg.decode())
    if isinstance(item, Panel):
        data["may_break"] = item.may_break
    return data | {"part": type(item).__name__}
