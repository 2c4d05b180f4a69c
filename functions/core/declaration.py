"""A worksheet function as every host sees it, derived from one Python signature and docstring."""

import inspect
import sys
from collections import ChainMap
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar, get_type_hints

import pandas as pd

from quantsheet.functions.core.arguments import kind_of
from quantsheet.functions.core.docstrings import Docstring, one_line, parse_docstring
from quantsheet.functions.core.kinds import Either, Kind, ListOf, Number, Word
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.ranges import SeriesOf, TableOf
from quantsheet.functions.core.vocabulary import VOCABULARY

Method = TypeVar("Method", bound=Callable[..., Any])

REQUIRED = inspect.Parameter.empty


def view(method: Method) -> Method:
    """Offer a method of a result as a word for `show`. The first view is the default; its docstring is its help."""
    method.is_view = True  # type: ignore[attr-defined]
    return method


@dataclass(frozen=True)
class Parameter:
    name: str
    kind: Kind
    default: Any
    description: str

    @cached_property
    def required(self) -> bool:
        return self.default is REQUIRED

    @cached_property
    def takes_one_number(self) -> bool:
        """Whether a lone number is meant as just that, and so needs no reading."""
        first = self.kind.kinds[0] if isinstance(self.kind, Either) else self.kind
        has_list = isinstance(self.kind, Either) and isinstance(self.kind.wider, ListOf)
        return isinstance(first, Number) and not has_list

    @property
    def may_be_turned(self) -> bool:
        """Whether it is a table of numbers, which means the same with its rows as columns."""
        return isinstance(self.kind, TableOf) and self.kind.holds == "numbers"

    @property
    def words(self) -> tuple[str, ...]:
        return _words(self.kind)

    @property
    def default_text(self) -> str:
        """The default as it is typed in a formula; empty if there is none."""
        if self.required or self.default is None or self.name == "show":
            return ""
        if isinstance(self.default, str):
            return f'"{self.default}"'
        if isinstance(self.default, tuple):
            return '"' + ",".join(map(label_text, self.default)) + '"'
        if isinstance(self.default, bool):
            return str(self.default).upper()
        return f"{self.default:.12f}".rstrip("0").rstrip(".")

    @property
    def help(self) -> str:
        unmentioned = any(word not in self.description for word in self.words)
        words = f" One of: {', '.join(self.words)}." if unmentioned else ""
        return self.description + words + (f" Default {self.default_text}." if self.default_text else "")


@dataclass(frozen=True)
class View:
    name: str
    description: str
    scalar: bool


@dataclass(frozen=True)
class WorksheetFunction:
    name: str
    python: Callable[..., Any]
    paired: tuple[str, ...] = ()
    costly: bool = False
    view_names: tuple[str, ...] = ()
    same_rows: bool = False
    trimmed_together: tuple[str, ...] = ()
    in_time: tuple[str, ...] = ()
    menu: str = ""

    @property
    def field(self) -> str:
        """Where users find it: its menu, its category in Excel and its page of the reference."""
        return self.menu or self._package

    @property
    def _package(self) -> str:
        return self.python.__module__.split(".")[2]

    @cached_property
    def doc(self) -> Docstring:
        return parse_docstring(self.python.__doc__)

    @cached_property
    def python_signature(self) -> inspect.Signature:
        return inspect.signature(self.python)

    @cached_property
    def _hints(self) -> dict[str, Any]:
        return get_type_hints(self.python, include_extras=True)

    @cached_property
    def views(self) -> dict[str, View]:
        result = self._hints["return"]
        members = (vars(base) for base in reversed(getattr(result, "__mro__", ())) if result is not pd.DataFrame)
        methods = {name: each for found in members for name, each in found.items() if hasattr(each, "is_view")}
        return {
            name: View(name, one_line(inspect.getdoc(methods[name]) or ""), _is_scalar(methods[name]))
            for name in self.view_names or methods
        }

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        """In the order of the formula. Keyword-only parameters follow `show`, so later releases can add them."""
        declared = self.python_signature.parameters.values()
        early = [self._parameter(each) for each in declared if each.kind is not each.KEYWORD_ONLY]
        late = [self._parameter(each) for each in declared if each.kind is each.KEYWORD_ONLY]
        if self.views:
            words = tuple(self.views)
            early.append(Parameter("show", Word(words), words[0], f"What to show: {', '.join(words)}."))
        return {parameter.name: parameter for parameter in early + late}

    @property
    def signature(self) -> str:
        def shown(each: Parameter) -> str:
            default = f"={each.default_text}" if each.default_text else ""
            return each.name if each.required else f"[{each.name}{default}]"

        return f"{self.name}({', '.join(map(shown, self.parameters.values()))})"

    def is_scalar(self, show: str | None = None) -> bool:
        """Whether the result, in the given or the default view, is one value."""
        if self.views:
            return self.views[show or next(iter(self.views))].scalar
        return self._hints["return"] in (float, int)

    @cached_property
    def always_scalar(self) -> bool:
        return all(map(self.is_scalar, self.views or [None]))

    def is_table(self, show: str | None = None) -> bool:
        """Whether the result has a header, and so room for notes and for the reason of a failure."""
        return not self.is_scalar(show) and (bool(self.views) or self._hints["return"] is pd.DataFrame)

    @cached_property
    def bare(self) -> list[str]:
        return [name for name, each in self.parameters.items() if isinstance(each.kind, SeriesOf) and each.kind.bare]

    @cached_property
    def list_defaults(self) -> dict[str, Any]:
        # A list's default is written as a tuple, and takes the same way in as a list that the user gives.
        return {name: each.default for name, each in self.parameters.items() if isinstance(each.default, tuple)}

    def _parameter(self, declared: inspect.Parameter) -> Parameter:
        field = sys.modules[f"quantsheet.functions.{self._package}"]
        description = ChainMap(self.doc.arguments, getattr(field, "VOCABULARY", {}), VOCABULARY).get(declared.name, "")
        return Parameter(declared.name, kind_of(self._hints[declared.name]), declared.default, description)


def _is_scalar(method: Callable[..., Any]) -> bool:
    return get_type_hints(method)["return"] in (float, int)


def _words(kind: Kind) -> tuple[str, ...]:
    if isinstance(kind, Either):
        return tuple(word for each in kind.kinds for word in _words(each))
    if isinstance(kind, ListOf):
        return _words(kind.item)
    return kind.words if isinstance(kind, Word) else ()
