"""The list of worksheet functions. Declaring one with `@worksheet_function` is all it takes to join."""

import functools
import importlib
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, ParamSpec, TypeVar

from quantsheet.functions.core.declaration import WorksheetFunction
from quantsheet.functions.core.docstrings import Docstring, parse_docstring

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_DECLARATION = re.compile(r'^@worksheet_function\(\s*"(\w+)".*?^def (\w+).*?"""(.*?)"""', re.MULTILINE | re.DOTALL)

_declared: dict[str, WorksheetFunction] = {}


class _Place(NamedTuple):
    module: str
    python_name: str
    docstring: str


def worksheet_function(
    name: str,
    *,
    paired: tuple[str, ...] = (),
    same_rows: bool = False,
    trimmed_together: tuple[str, ...] = (),
    in_time: tuple[str, ...] = (),
    menu: str = "",
    costly: bool = False,
    views: tuple[str, ...] = (),
) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Offer a function in every host. From Python, too, its arguments are then read and checked, and `show=` works.

    Args:
        name: its name in formulas.
        paired: the arguments whose rows belong together; the first one leads.
        same_rows: a label that only one of the paired arguments has is an error, not a note.
        trimmed_together: in place of `paired`, for a function that matches the rows itself.
        in_time: the arguments whose order in time matters. They arrive oldest first, and the first one takes along
            those that are paired with it or have no labels. A panel is left for its function to sort.
        menu: the field under which users find it, if that is not its package.
        costly: its work can run to seconds, so a formula is held to the limits in work.py and takes "limits=off".
        views: the views to offer, where these are not all of the result's in their declared order.
    """

    def declare(python: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        function = _declared[name] = WorksheetFunction(
            name, python, paired, costly, views, same_rows, trimmed_together, in_time, menu
        )

        @functools.wraps(python)
        def checked(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
            from quantsheet.functions.reading.python_calls import call  # that layer stands on this one

            return call(function, args, kwargs)

        return checked

    return declare


def function_names() -> list[str]:
    return sorted(_places())


def find_function(name: str) -> WorksheetFunction | None:
    name = name.upper()
    if name not in _declared and name in _places():
        importlib.import_module(_places()[name].module)
    return _declared.get(name)


def all_functions() -> list[WorksheetFunction]:
    return [function for name in function_names() if (function := find_function(name))]


def docstrings() -> dict[str, Docstring]:
    """Every function's help, without the wait for its module."""
    return {name: parse_docstring(place.docstring) for name, place in _places().items()}


@functools.cache
def python_places() -> dict[str, str]:
    """The module of each function, by its Python name."""
    return {place.python_name: place.module for place in _places().values()}


def python_function(python_name: str) -> Callable[..., Any]:
    if python_name not in python_places():
        raise AttributeError(f"quantsheet.functions has no function {python_name!r}")
    return getattr(importlib.import_module(python_places()[python_name]), python_name)


@functools.cache
def _places() -> dict[str, _Place]:
    # Read from the source text, so that the first formula waits for its own module and not for two hundred.
    root = Path(__file__).parent.parent
    return {
        name: _Place(
            ".".join(("quantsheet.functions", *path.relative_to(root).with_suffix("").parts)), python_name, doc
        )
        for path in root.rglob("*.py")
        for name, python_name, doc in _DECLARATION.findall(path.read_text(encoding="utf-8"))
    }
