"""The function reference, from the registry: as Markdown for the docs and as a page for the ribbon's Help."""

import re
from collections.abc import Mapping, Sequence
from itertools import groupby

from markdown_it import MarkdownIt

from quantsheet.functions import SHARED_NAMES
from quantsheet.functions.core.declaration import WorksheetFunction
from quantsheet.functions.core.docstrings import Example
from quantsheet.functions.core.registry import all_functions, python_places

_STYLE = (
    "body{font:15px/1.5 sans-serif;max-width:60em;margin:2em auto;padding:0 1em;color:#1f2933}h1,h2{color:#1f4e79}"
    "table{border-collapse:collapse}td,th{border:1px solid #cbd2d9;padding:.2em .6em;text-align:left}"
    "img{max-width:100%}pre{background:#f0f4f8;padding:.6em;white-space:pre-wrap}"
)
_CHECKS = (
    "Each entry names the source of its method, and what the tests check it against. A direct calculation is the "
    "method's definition, programmed separately in a test. A check need not cover every view and option. "
    "`pytest -m checked` runs them all."
)


def field_pages(checks: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """`checks` says what the tests compare each function with; an installed copy has no tests to ask."""
    by_field = groupby(sorted(all_functions(), key=lambda function: function.field), lambda function: function.field)
    return {
        field: "\n".join(
            [f"# {field.capitalize()}\n", *(_entry(each, checks.get(each.name, ())) for each in functions)]
        )
        for field, functions in by_field
    }


def index_page() -> str:
    rows = [
        [f"[{each.name}](functions/{each.field}.md#{each.name.lower()})", each.field, each.doc.summary]
        for each in sorted(all_functions(), key=lambda function: function.field)
    ]
    return f"# Functions\n\n{_CHECKS}\n\n{markdown_table([['Function', 'Field', 'What it gives'], *rows])}"


def python_stub() -> str:
    """functions/__init__.pyi, which shows editors the names that the package imports only on demand."""
    places = sorted((module, name) for name, module in (python_places() | SHARED_NAMES).items())
    imports = "".join(f"from {module} import {name} as {name}\n" for module, name in places)
    return f"# Written by tests/rebuild.py.\n{imports}\nSHARED_NAMES: dict[str, str]\n"


def reference_page() -> str:
    return html_page("\n".join(field_pages({}).values()))


def html_page(markdown: str) -> str:
    """Links to other pages of the manual lead to their HTML."""
    body = MarkdownIt("commonmark", {"html": False}).enable("table").render(markdown)
    body = re.sub(r'(href="[^":]*)\.md\b', r"\1.html", body)
    body = re.sub(r"<h2>(\w+)</h2>", lambda heading: f'<a id="{heading[1].lower()}"></a>{heading[0]}', body)
    return f'<!doctype html><meta charset="utf-8"><title>Quantsheet</title><style>{_STYLE}</style>{body}'


def markdown_table(rows: list[list[str]]) -> str:
    width = max(map(len, rows))
    cells = [list(map(_in_cell, row)) + [""] * (width - len(row)) for row in rows]
    return "".join(f"| {' | '.join(row)} |\n" for row in [cells[0], ["---"] * width, *cells[1:]])


def _entry(function: WorksheetFunction, checks: Sequence[str]) -> str:
    doc = function.doc
    parts = [f"## {function.name}\n", f"```\n={function.signature}\n```\n"]
    parts.append(f"In Python: `{function.python.__name__}`.\n")
    parts += [f"{escaped(paragraph)}\n" for paragraph in (doc.summary, *doc.details)]
    if checks:
        parts.append(f"Checked against: {escaped('; '.join(checks))}.\n")
    arguments = [[name, each.help] for name, each in function.parameters.items() if name != "show"]
    parts.append(markdown_table([["Argument", "Meaning"], *arguments]))
    if function.views:
        parts.append(
            markdown_table([["show", "Result"], *([name, view.description] for name, view in function.views.items())])
        )
    return "\n".join(parts + [_example(example) for example in doc.examples])


def _example(example: Example) -> str:
    result = example.result
    shown = markdown_table(result) if len(result[0]) > 1 else f"gives {', '.join(row[0] for row in result)}.\n"
    return f"```\n{example.formula}\n```\n\n{shown}"


def _in_cell(text: str) -> str:
    return escaped(text).replace("|", "\\|")


def escaped(text: str) -> str:
    return text.replace("\\", "\\\\").replace("*", "\\*").replace("<", "\\<")
