"""Everything that a study declares. The kit alone turns declarations into cells; docs/architecture.md shows how."""

from quantsheet.templates.kit.blocks import (
    Cells,
    ColourScale,
    Columns,
    Grows,
    Highlight,
    Input,
    MatrixShades,
    Option,
    Options,
    Printed,
    Result,
    Text,
    When,
)
from quantsheet.templates.kit.chart_blocks import Chart, Series
from quantsheet.templates.kit.formats import AMOUNT, DATE, DECIMAL_2, DECIMAL_4, P_VALUE, PERCENT, SIGNED, TEXT, WHOLE
from quantsheet.templates.kit.paper_blocks import Comparison, Figure, Figures, Paper
from quantsheet.templates.kit.roles import Role, Roles
from quantsheet.templates.kit.study import Button, Check, Sheet, Study
from quantsheet.templates.kit.summary_blocks import KeyFigure, Sentence, Summary

__all__ = [
    "AMOUNT",
    "DATE",
    "DECIMAL_2",
    "DECIMAL_4",
    "PERCENT",
    "P_VALUE",
    "SIGNED",
    "TEXT",
    "WHOLE",
    "Button",
    "Cells",
    "Chart",
    "Check",
    "ColourScale",
    "Columns",
    "Comparison",
    "Figure",
    "Figures",
    "Grows",
    "Highlight",
    "Input",
    "KeyFigure",
    "MatrixShades",
    "Option",
    "Options",
    "Paper",
    "Printed",
    "Result",
    "Role",
    "Roles",
    "Sentence",
    "Series",
    "Sheet",
    "Study",
    "Summary",
    "Text",
    "When",
]
