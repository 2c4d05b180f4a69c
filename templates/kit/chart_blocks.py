"""How a study declares a chart."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from quantsheet.templates.kit.blocks import Block

ChartKind = Literal["column", "bar", "stacked_column", "stacked_bar", "line", "area", "radar", "scatter"]
Look = Literal["points", "line", "dashed", "both", "hidden"]


@dataclass(frozen=True)
class Series:
    """A column to draw, such as "out_x[Reserve]", against `x`: by default the first column of the same block.

    `look` matters in a scatter or line chart; a `hidden` stacked column lifts those above it, as in a waterfall.
    `name` replaces the column's heading in the legend. Series with the same `colour`, a number, share it. In a scatter,
    `labels` is a column of the same block that names the points, as long as there are few enough to read.
    A report shades the room between two lines of the same `band`, and gives it that name.
    """

    y: str
    x: str | None = None
    _: KW_ONLY
    name: str | None = None
    look: Look | None = None
    colour: int | None = None
    labels: str | None = None
    labels_at: Literal["right", "below"] = "right"
    band: str | None = None


@dataclass(frozen=True, eq=False)
class Chart(Block):
    """A native chart that follows the size of its data.

    `series` is a list of columns, or the name of a block to draw every column of but the first. `x_title` belongs
    to the categories, also in a bar chart. Excel draws "" as 0, so a line must come from a column with no blanks;
    a `ragged` chart's columns may end in some.
    `look` serves the series that have none of their own. Without `x_numbers`, that axis shows only its title.
    """

    title: str
    kind: ChartKind
    series: Sequence[Series | str] | str
    x_title: str
    y_title: str
    _: KW_ONLY
    look: Look | None = None
    x_numbers: bool = True
    ragged: bool = False
    log_y: bool = False
    y_downwards: bool = False  # as for ranks, so that the first is at the top
    x_range: tuple[float | None, float | None] = (None, None)
    y_range: tuple[float | None, float | None] = (None, None)
