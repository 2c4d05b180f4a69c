"""The files that are made from the code. tests/rebuild.py writes them, and the tests see that they are current."""

import json
from pathlib import Path

from quantsheet import functions
from quantsheet.addin.cells import evaluate
from quantsheet.addin.cells.arguments import name_arguments
from quantsheet.addin.cli.main import quantsheet
from quantsheet.addin.gallery import errata_page, templates_page
from quantsheet.addin.limits_page import limits_page
from quantsheet.addin.reference import field_pages, index_page, python_stub
from quantsheet.functions import SHARED_NAMES
from quantsheet.functions.core.labels import label_text, without_note
from quantsheet.functions.core.registry import all_functions
from quantsheet.templates.kit.blocks import Calculated
from quantsheet.templates.kit.buttons import own_buttons
from quantsheet.templates.kit.names import RESULT
from quantsheet.templates.studies import all_studies
from support.examples import example_arguments
from support.references import references

ROOT = Path(__file__).parents[2]
WORKBOOKS = ROOT / "templates" / "workbooks"
INTERFACE = ROOT / "tests" / "public_interface.json"
STALE = "run python tests/rebuild.py"


def pages():
    found = {f"functions/{field}.md": text for field, text in field_pages(references()).items()}
    found |= {"functions.md": index_page(), "templates.md": templates_page(), "errata.md": errata_page()}
    found["limits.md"] = limits_page()
    stub = {ROOT / "functions" / "__init__.pyi": python_stub()}
    return {ROOT / "docs" / name: text for name, text in found.items()} | stub


def public_interface():
    """What workbooks and scripts rely on. Each list may only grow at its end; a list of words, anywhere."""
    entries = {}
    for function in all_functions():
        entries[f"{function.name} in Python"] = [function.python.__name__]
        entries[f"{function.name} arguments"] = function.signature.partition("(")[2][:-1].split(", ")
        entries[f"{function.name} default view"] = list(function.views)[:1]
        entries |= {f"{function.name} {name} words": sorted(each.words) for name, each in function.parameters.items()}
        entries |= {
            f"{function.name} {view or 'result'} columns": _columns(function, view) for view in function.views or [None]
        }
    for study in all_studies():
        entries[f"{study.slug} input words"] = sorted([*study.inputs, *study.options])
        entries[f"{study.slug} button words"] = sorted(own_buttons(study).values())
        results = [block.name for block in study.blocks() if isinstance(block, Calculated)]
        entries[f"{study.slug} result words"] = sorted(RESULT + name for name in results)
    entries["quantsheet.functions words"] = sorted(SHARED_NAMES)
    entries |= {
        f"{name} base words": sorted(base.__name__ for base in getattr(functions, name).__mro__[1:-1])
        for name in SHARED_NAMES
    }
    for name, command in quantsheet.commands.items():
        entries[f"quantsheet {name} words"] = sorted(flag for each in command.params for flag in each.opts) or [name]
    return {key: entry for key, entry in entries.items() if entry}


def broken_promises(present):
    def is_kept(key, pinned):
        now = present.get(key, [])
        return set(pinned) <= set(now) if key.endswith("words") else now[: len(pinned)] == pinned

    released = json.loads(INTERFACE.read_text(encoding="utf-8"))
    return [
        f"{key}: was {pinned}, is {present.get(key)}" for key, pinned in released.items() if not is_kept(key, pinned)
    ]


def as_json(interface):
    lines = (f"{json.dumps(key)}: {json.dumps(entry, ensure_ascii=False)}" for key, entry in interface.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _columns(function, view):
    """The header that a view has on the function's example; for a set of statistics, their names too."""
    given = name_arguments(function, example_arguments(function)) | {"show": view}
    outcome = evaluate(function.name, [given.get(name) for name in function.parameters])
    if outcome.failure or not function.is_table(view):
        return []
    corner, *headings = (f"{cell:.6g}" if isinstance(cell, float) else label_text(cell) for cell in outcome.rows[0])
    names = [label_text(row[0]) for row in outcome.rows[1:]] if headings == ["Value"] else []
    return [without_note(corner), *headings, *names]
