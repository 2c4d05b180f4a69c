"""Everything that a study declares. The kit alone turns declarations into cells; docs/architecture.md shows how."""

from quantsheet.templates.kit.blocks import (
    Cells,
    ColourScale,
    Columns,
    Grows,
    Highlight,
    Input,
    Option,
    Options,
    Printed,
    Result,
    Text,
    When,
)
from quantsheet.templates.kit.chart_blocks import Chart, Series
from quantsheet.templates.kit.formats import AMOUNT, DATE, DECIMAL_2, DECIMAL_4, P_VALUE, PERCENT, WHOLE
from quantsheet.templates.kit.paper_blocks import Comparison, Figure, Figures, Paper
from quantsheet.templates.kit.study import Button, Check, Sheet, Study

__all__ = [
    "AMOUNT",
    "DATE",
    "DECIMAL_2",
    "DECIMAL_4",
    "PERCENT",
    "P_VALUE",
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
    "Option",
    "Options",
    "Paper",
    "Printed",
    "Result",
    "Series",
    "Sheet",
    "Study",
    "Text",
    "When",
]
