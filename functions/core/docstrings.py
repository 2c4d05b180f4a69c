"""Reads a worksheet function's docstring: a summary, details, `Args:` and `Example:`."""

import inspect
import re
import textwrap
from dataclasses import dataclass

_KEYWORDS = "Keywords: "


@dataclass(frozen=True)
class Example:
    """A formula and the start of its result: cells split by "|", with "..." for rows or columns left out."""

    formula: str
    result: list[list[str]]


@dataclass(frozen=True)
class Docstring:
    summary: str
    details: list[str]
    arguments: dict[str, str]
    examples: list[Example]

    @property
    def synonyms(self) -> tuple[str, ...]:
        """The trade's other words for it, from the paragraph "Keywords: t-test, ANOVA."."""
        listed = next((text for text in self.details if text.startswith(_KEYWORDS)), "")
        return tuple(filter(None, listed.removeprefix(_KEYWORDS).rstrip(".").split(", ")))


def parse_docstring(text: str | None) -> Docstring:
    prose, *rest = re.split(r"^(Args|Example):\n", inspect.cleandoc(text or ""), flags=re.MULTILINE)
    sections = {title: textwrap.dedent(body).strip() for title, body in zip(rest[::2], rest[1::2], strict=True)}
    summary, *details = (one_line(paragraph) for paragraph in prose.strip().split("\n\n"))
    entries = re.split(r"^(\w+): ", sections.get("Args", ""), flags=re.MULTILINE)[1:]
    arguments = dict(zip(entries[::2], map(one_line, entries[1::2]), strict=True))
    examples = [_example(block) for block in sections.get("Example", "").split("\n\n") if block]
    return Docstring(summary, details, arguments, examples)


def one_line(text: str) -> str:
    return " ".join(text.split())


def _example(block: str) -> Example:
    formula, *lines = block.splitlines()
    while formula.count("(") > formula.count(")"):
        formula += " " + lines.pop(0).strip()
    return Example(formula, [[cell.strip() for cell in line.split("|")] for line in lines])
