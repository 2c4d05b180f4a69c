"""A study: the template of one paper or of one method, declared without a row or column number."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from dataclasses import field as defaulted
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from quantsheet.templates.kit.blocks import Block, Calculated, Input, Option, Options, Text, When
from quantsheet.templates.kit.chart_blocks import Chart
from quantsheet.templates.kit.paper_blocks import Paper
from quantsheet.templates.kit.summary_blocks import Summary

PAPER_SHEET, WORKINGS_SHEET = "Paper", "Paper workings"

SheetRole = Literal["summary", "about", "input", "result", "workings", "paper"]


class StudyError(Exception):
    """A mistake in a study's declaration."""


@dataclass(frozen=True)
class Sheet:
    """Blocks in reading order. At most one may grow both ways, since it takes the rest of the sheet.

    `needs` and `when` switch off every calculated block on it. Its `role` decides whether reports and exports take it.
    """

    name: str
    title: str
    blocks: Sequence[Block]
    _: KW_ONLY
    note: str = ""
    needs: Sequence[str] = ()
    when: When | None = None
    workings: bool = False

    @property
    def role(self) -> SheetRole:
        if self.name in (PAPER_SHEET, WORKINGS_SHEET):
            return "paper"
        if self.workings or self.name == "Workings":
            return "workings"
        has_input = any(isinstance(block, Input | Options) for block in self.blocks)
        has_result = any(isinstance(block, Calculated | Chart) and block.reported for block in self.blocks)
        return "input" if has_input and not has_result else "result"


@dataclass(frozen=True)
class Check:
    """A statement that the About sheet tests with a formula giving TRUE or FALSE.

    `failure` takes its place if it is false, there and on Summary: what is wrong, and which option mends it.
    """

    text: str
    formula: str
    failure: str = ""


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
    """The CSV files lie beside the declaration.

    Attributes:
        data: where the example comes from.
        method: a paragraph for the report's readers.
        facts: by name, the formulas of single values for sentences, titles and checks.
        unit: the unit of the example's amounts, or "" if it is not known; None if the study shows no amounts.
        brief: its report is a factsheet of two pages.
        synonyms: the trade's other words for what it does, by which it is found.
    """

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
    summary: Summary = defaulted(default_factory=Summary)
    method: str = ""
    facts: Mapping[str, str] = defaulted(default_factory=dict)
    unit: str | None = None
    brief: bool = False
    synonyms: Sequence[str] = ()
    folder: Path = Path()

    @property
    def slug(self) -> str:
        return self.folder.name.replace("_", "-")

    @cached_property
    def all_sheets(self) -> list[Sheet]:
        if self.paper is None:
            return list(self.sheets)
        note = self.paper.note or "These figures rest on the paper's own inputs, so your data do not change them."
        errata = [Text("Errata in the paper", self.errata)] if self.errata else []
        sheets = [*self.sheets, Sheet(PAPER_SHEET, "The paper, recomputed", [*self.paper.blocks, *errata], note=note)]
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
        own = [option for block in self.blocks() if isinstance(block, Options) for option in block.options]
        return {option.name: option for option in (*own, *self.report_options)}

    @cached_property
    def report_options(self) -> list[Option]:
        """The options that every template has, on About."""
        title = Option("report_title", "Title", note="Blank: the template's own")
        return [title] if self.unit is None else [title, Option("unit", "Unit of amounts", note="Such as thousand PLN")]

    def companions(self, name: str) -> list[str]:
        """The inputs and options whose example makes sense only beside the example of this input."""
        settable: dict[str, Input | Option] = {**self.inputs, **self.options}
        found = [name]
        for each in found:  # two inputs may go with each other
            found += [other for other, block in settable.items() if block.goes_with == each and other not in found]
        return found[1:]

    def is_missed_when_empty(self, name: str) -> bool:
        """Not if it has no example, nor if it is a role, which is then inferred and named on Summary."""
        if name in self.inputs:
            return self.inputs[name].file is not None
        option = self.options[name]
        return option.value is not None and not str(option.choices).endswith("[#header]")
