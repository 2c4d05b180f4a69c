"""The one look of every template."""

from typing import Any

import xlsxwriter

INK, MUTED, ACCENT, RULE = "#1F2933", "#616E7C", "#1F4E79", "#CBD2D9"
HEADER_FILL, INPUT_FILL, INPUT_INK = "#DDE7F1", "#FFF9E5", "#0B3FBF"
SERIES_COLOURS = ("#1F4E79", "#D9822B", "#3E9B6B", "#B8404A", "#7B61A8", "#4BA3C7", "#8C6D46", "#C75B9B", "#7D8A96")
SCALE_LOW, SCALE_HIGH = "#F2B880", "#8DB4DC"

_LOOKS: dict[str, dict[str, Any]] = {
    "plain": {},
    "sheet_title": {"font_size": 16, "bold": True, "font_color": ACCENT},
    "title": {"font_size": 12, "bold": True, "font_color": ACCENT},
    "note": {"font_color": MUTED, "font_size": 10, "text_wrap": True, "valign": "top"},
    "remark": {"font_color": MUTED, "font_size": 10, "indent": 1},
    "text": {"text_wrap": True, "valign": "top"},
    "link": {"font_color": ACCENT, "underline": 1, "valign": "top"},
    "bold": {"bold": True},
    "state": {"bold": True, "valign": "top"},
    "unseen": {"font_color": "#FFFFFF", "num_format": ";;;"},
    "answer": {"font_size": 13, "text_wrap": True, "valign": "vcenter"},
    "assumed": {"font_size": 10, "text_wrap": True, "valign": "top", "align": "left", "indent": 1},
    "banner": {"font_size": 10, "bold": True, "valign": "vcenter"},
    "figure": {"font_size": 18, "bold": True, "font_color": ACCENT, "shrink": True, "valign": "vcenter"},
    "figure_label": {"font_size": 10, "bold": True, "text_wrap": True, "valign": "bottom"},
    "open_header": {"bold": True, "text_wrap": True, "valign": "bottom"},
    "header": {"bold": True, "text_wrap": True, "valign": "bottom", "bg_color": HEADER_FILL},
    "input": {"font_color": INPUT_INK, "bg_color": INPUT_FILL},
    "input_header": {"font_color": INPUT_INK, "bg_color": INPUT_FILL, "bold": True, "text_wrap": True},
    "option": {"font_color": INPUT_INK, "bg_color": INPUT_FILL, "border": 1, "border_color": RULE},
}
_MARKS: dict[str, dict[str, Any]] = {
    "header": {"bg_color": HEADER_FILL, "bold": True},
    "total": {"bold": True, "top": 1, "top_color": MUTED},
    "good": {"bg_color": "#D6EFDF"},
    "bad": {"bg_color": "#F9D9D6"},
    "warning": {"bg_color": "#FCE9C8"},
    "muted": {"font_color": "#9AA5B1", "italic": True},
    "struck": {"font_color": "#B8404A", "font_strikeout": True},
    "tile": {"bg_color": "#F1F5F9"},
    "highest": {"bg_color": SCALE_HIGH},
    "high": {"bg_color": "#DCE8F4"},
    "low": {"bg_color": "#FBE9D8"},
    "lowest": {"bg_color": SCALE_LOW},
    "bold": {"bold": True},
}


class Styles:
    def __init__(self, workbook: xlsxwriter.Workbook) -> None:
        self._workbook = workbook
        self._made: dict[tuple[object, ...], Any] = {}

    def cell(self, look: str = "plain", code: str = "General", align: str = "", one_line: bool = False) -> Any:
        properties = {"font_color": INK, "num_format": code, **_LOOKS[look]}
        if align:
            # The indent keeps text clear of the numbers to its left.
            properties |= {"align": "left", "indent": 1} if align == "indented" else {"align": align}
        return self._format((look, code, align, one_line), properties | ({"text_wrap": False} if one_line else {}))

    def mark(self, name: str, code: str = "") -> Any:
        """A conditional format, which may change the number format too."""
        code = "General;-General" if code == "General" else code  # XlsxWriter would leave the plain one out
        return self._format((name, code), _MARKS[name] | ({"num_format": code} if code else {}))

    def _format(self, key: tuple[object, ...], properties: dict[str, Any]) -> Any:
        if key not in self._made:
            self._made[key] = self._workbook.add_format(properties)
        return self._made[key]
