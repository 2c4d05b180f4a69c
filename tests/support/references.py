"""Which test compares which function with something from outside the project."""

import ast
from collections import defaultdict
from pathlib import Path

import pytest

FIELD_TESTS = Path(__file__).parents[1] / "functions"


def checked(*functions, against):
    """Marks a test that holds these functions to another library, a printed table, a closed form or a calculation
    that shares no code with them. The reference shows `against` after "Checked against", so it is literal text.
    """
    return pytest.mark.checked(*functions, against=against)


def references(folder=FIELD_TESTS):
    """What each function is checked against. Read from the source text, so the docs need no peer library."""
    found = defaultdict(set)
    for path in folder.rglob("test_*.py"):
        text = path.read_text(encoding="utf-8")
        for test in ast.parse(text).body if "@checked(" in text else ():
            for mark in _marks(test):
                for function in mark.args:
                    found[ast.literal_eval(function)].add(ast.literal_eval(mark.keywords[0].value))
    return {function: sorted(sources, key=str.casefold) for function, sources in found.items()}


def _marks(node):
    if not (isinstance(node, ast.FunctionDef) and node.name.startswith("test_")):
        return []
    return [each for each in node.decorator_list if isinstance(each, ast.Call) and ast.unparse(each.func) == "checked"]
