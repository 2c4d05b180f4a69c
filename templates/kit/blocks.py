"""The blocks that a sheet is made of.

Formulas are written as in Excel, without the "=". They reach an input as `in_NAME`, a result as `out_NAME` and a
printed table as `paper_NAME`, and parts of any of these as:

    out_x[Reserve]          a column's values, without header or total; out_x[2] counts from the left edge
    out_x[Total, Reserve]   one cell, by row label and heading
    out_x[#labels]          the first column below the header, a total included
    out_x[#headings]        the header without its first cell; out_x[#header] is all of it
    out_x[#has gap]         whether the result has a note of this code

Titles and notes may hold placeholders, such as {winner} or {alpha:%}, for the study's facts and options.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal

from quantsheet.templates.kit import names

# How a block changes with the user's data and options. The kit keeps that way clear.
Grows = Literal["fixed", "rows", "columns", "both"]

_PAPER_NUMBER = re.compile(r"^(Table|Figure)s? \d[^.]*\. ")


def without_number(title: str) -> str:
    """A title less the number that its table or figure has in the paper."""
    return _PAPER_NUMBER.sub("", title)


@dataclass(frozen=True)
class When:
    """A condition for calculating a block, and the line that stands in its place otherwise."""

    condition: str
    otherwise: str


@dataclass(frozen=True)
class ColourScale:
    """Shades from white upwards, or in two colours on either side of `centre`. `columns` are heading patterns."""

    centre: float | None = None
    columns: Sequence[str] = ()


@dataclass(frozen=True)
class MatrixShades:
    """A colour scale that spares the diagonal, and the rows and columns named in `margins`."""

    centre: float | None = None
    margins: Sequence[str] = ("Total",)


@dataclass(frozen=True)
class Highlight:
    """Marks the cells for which a condition holds: `@` is the cell, and `out_x[@]` its like in another block."""

    condition: str
    style: Literal["good", "bad", "muted", "struck", "bold"] = "good"
    columns: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class Block:
    """One that is not `reported`, such as the columns behind a chart, stays out of reports."""

    _: KW_ONLY
    note: str = ""
    reported: bool = True


@dataclass(frozen=True, eq=False)
class TableBlock(Block):
    """`formats` maps patterns of headings (or of row labels, in a fixed block) to number formats; the rest are chosen
    from the values. The key "#header" formats the headings themselves, as for periods that may be dates."""

    name: str
    title: str
    _: KW_ONLY
    formats: Mapping[str, str] = field(default_factory=dict)
    shades: Sequence[ColourScale | MatrixShades | Highlight] = ()

    @property
    def defined_name(self) -> str:
        prefix = {Input: names.INPUT, Printed: names.PRINTED}.get(type(self), names.RESULT)
        return prefix + self.name


@dataclass(frozen=True, eq=False)
class Input(TableBlock):
    """A table that the user replaces. Its example is `file`, or the listed `columns` of it; None leaves it empty.

    One that `grows` in rows alone has as many columns as its example. `goes_with` names the input whose example this
    one's belongs to: when the user brings their own for that one, this one is emptied rather than mixed with it.
    `choices`, a part of a table, gives a drop-down to the cells beside the labels. One that is `by_period` also loads
    from a folder or a workbook with a table of transfers per period. A `headed` one without a file is a list to type
    into: it starts with its `columns` as a header, so `needs` does not see that it is empty.
    A file with fewer than `least_columns` is refused. One that goes with another is taken for a judgement, which does
    not make the example the user's own, unless it `is_data`.
    """

    file: str | None
    grows: Literal["rows", "both"] = "rows"
    _: KW_ONLY
    columns: Sequence[str] = ()
    goes_with: str | None = None
    choices: str | None = None
    by_period: bool = False
    headed: bool = False
    least_columns: int = 0
    is_data: bool = False


@dataclass(frozen=True, eq=False)
class Printed(TableBlock):
    """A table that stays as it is: from the paper, or for reference."""

    file: str
    _: KW_ONLY
    columns: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class Calculated(TableBlock):
    """It is switched off while an input that it `needs` is empty, `when` fails, or a block that it uses is off."""

    _: KW_ONLY
    needs: Sequence[str] = ()
    when: When | None = None


@dataclass(frozen=True, eq=False)
class Result(Calculated):
    """One formula that spills a table with its header. Its notes are shown apart from it, and on Summary.

    `headings` gives the function's headings and row labels other names, by which the whole study then knows them.
    The notes of a `quiet` one only describe it, or repeat another's; they reach Summary and reports only beside
    a warning.
    """

    formula: str
    grows: Grows = "fixed"
    _: KW_ONLY
    headings: Mapping[str, str] = field(default_factory=dict)
    quiet: bool = False


@dataclass(frozen=True, eq=False)
class Columns(Calculated):
    """A formula per heading, each spilling down. With `lookup`, `out_x[Heading]` in the later ones is matched by
    label to the first column. A heading that begins with "=" is a formula of one value."""

    formulas: Mapping[str, str]
    grows: Literal["fixed", "rows"] = "rows"
    _: KW_ONLY
    lookup: bool = False


@dataclass(frozen=True, eq=False)
class Cells(Calculated):
    """A small table written cell by cell, its header first. Text that begins with "=" is a formula of one value.

    It may use the block's other cells; `out_x[@, Heading]` is the one in its own row.
    """

    rows: Sequence[Sequence[Any]]


@dataclass(frozen=True)
class Option:
    """One labelled cell, `in_NAME`.

    Attributes:
        choices: the words of its drop-down, or a part of a table to take them from, such as "in_data[#headings]".
        blank_means: a formula that stands in for it while it is blank.
        goes_with: as for an Input.
        assumed: its value suits the example alone, so Summary lists it while it stands beside other data.
        applies: a condition without which it has no effect, so that reports do not list it.
    """

    name: str
    label: str
    value: Any = None
    _: KW_ONLY
    choices: Sequence[Any] | str = ()
    note: str = ""
    format: str = "General"
    blank_means: str | None = None
    goes_with: str | None = None
    assumed: bool = False
    applies: str | None = None


@dataclass(frozen=True, eq=False)
class Options(Block):
    title: str
    options: Sequence[Option]


@dataclass(frozen=True, eq=False)
class Text(Block):
    title: str
    paragraphs: Sequence[str]
