"""A study: one paper's template, declared without a row or column number."""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from quantsheet.templates.kit.blocks import Block, Input, Option, Options, When
from quantsheet.templates.kit.paper_blocks import Paper

PAPER_SHEET, WORKINGS_SHEET = "Paper", "Paper workings"


class StudyError(Exception):
    """A mistake in a study's declaration."""


@dataclass(frozen=True)
class Sheet:
    """Blocks in reading order. At most one may grow both ways, since it takes the rest of the sheet.

    `needs` and `when` switch off every calculated block on it.
    """

    name: str
    title: str
    blocks: Sequence[Block]
    _: KW_ONLY
    note: str = ""
    needs: Sequence[str] = ()
    when: When | None = None


@dataclass(frozen=True)
class Check:
    """A statement that the About sheet tests with a formula giving TRUE or FALSE."""

    text: str
    formula: str


@dataclass(frozen=True)
class Button:
    """A study's own button, which changes the input `target`.

    Actions: `set` it to `value`; `add` `value` to it; `replace` it by the result that `value` names; `append` that
    result's rows to it. `new_sheet` copies that result's values to a new sheet named `target`.
    """

    caption: str
    action: Literal["set", "add", "replace", "append", "new_sheet"]
    target: str
    value: Any


@dataclass(frozen=True)
class Study:
    """`data` says which data are the paper's and which stand in for them. The CSV files lie beside the declaration."""

    title: str
    field: str
    question: str
    citation: str
    data: str
    sheets: Sequence[Sheet]
    paper: Paper | None = None
    errata: Sequence[str] = ()
    checks: Sequence[Check] = ()
    buttons: Sequence[Button] = ()
    _: KW_ONLY
    folder: Path = Path()

    @property
    def slug(self) -> str:
        return self.folder.name.replace("_", "-")

    @cached_property
    def all_sheets(self) -> list[Sheet]:
        if self.paper is None:
            return list(self.sheets)
        note = self.paper.note or "These figures rest on the paper's own inputs, so your data do not change them."
        sheets = [*self.sheets, Sheet(PAPER_SHEET, "The paper, recomputed", self.paper.blocks, note=note)]
        if self.paper.workings:
            sheets.append(Sheet(WORKINGS_SHEET, "Workings for the Paper sheet", self.paper.workings))
        return sheets

    def blocks(self) -> Iterator[Block]:
        return (block for sheet in self.all_sheets for block in sheet.blocks)

    @cached_property
    def inputs(self) -> dict[str, Input]:
        return {block.name: block for block in self.blocks() if isinstance(block, Input)}

    @cached_property
    def options(self) -> dict[str, Option]:
        return {
            option.name: option for block in self.blocks() if isinstance(block, Options) for option in block.options
        }

    def companions(self, name: str) -> list[str]:
        """The inputs and options whose example makes sense only beside the example of this input."""
        settable: dict[str, Input | Option] = {**self.inputs, **self.options}
        return [other for other, each in settable.items() if each.goes_with == name]
