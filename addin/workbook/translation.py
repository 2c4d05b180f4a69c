"""Rewrites a stored formula into one that the engine calculates as Excel would.

Names and table references become plain ranges, our functions become callbacks, and functions that are given arrays
are repeated per element. What depends on the size of a spill or of a sheet is left as a hole, to be filled each pass.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from quantsheet.addin.workbook import builtins
from quantsheet.addin.workbook.addresses import Position
from quantsheet.addin.workbook.model import Book, Sheet
from quantsheet.addin.workbook.references import Cells, resolve
from quantsheet.addin.workbook.syntax import Call, Expression, Token, UnsupportedError, copied, parse, walk
from quantsheet.functions.core.registry import find_function

OURS, ELEMENTWISE = "QS_CALL", "QS_EACH"

_GENEROUS_ROWS, _GENEROUS_COLUMNS = 5_000, 200
_DEEPEST_NAMES = 30


class Spill(NamedTuple):
    """A hole for the range that a formula spills over."""

    sheet: Sheet
    anchor: Position


class Generous(NamedTuple):
    """A hole for a large range, cut at the bottom and the right to the used part of its sheet."""

    cells: Cells


Piece = str | Spill | Generous


class Rendered(NamedTuple):
    pieces: list[Piece]
    array: bool = False  # whether it may be more than one value
    cells: Cells | None = None  # if it is just a reference
    joined: bool = False  # if it is just a range between two formulas, as in INDEX(...):INDEX(...)


@dataclass
class Translation:
    """One formula's rewriting. `key` tells the callbacks which formula calls them."""

    book: Book
    sheet: Sheet
    position: Position
    key: int
    is_known: Callable[[str], bool]
    calls: list[str] = field(default_factory=list)
    modern: bool = False  # it uses what only an Excel with dynamic arrays has
    bare_call: bool = False
    _has_variables: bool = False
    _depth: int = 0

    def of(self, formula: str) -> Rendered:
        expression = parse(formula)
        self._has_variables = any(
            isinstance(node, Call) and node.name in ("LET", "LAMBDA") for node in walk(expression)
        )
        first = expression[0] if len(expression) == 1 else None
        self.bare_call = isinstance(first, Call) and find_function(first.name) is not None
        return self._expression(expression)

    def _expression(self, expression: Expression) -> Rendered:
        signs = [node.text if isinstance(node, Token) else "" for node in expression]
        parts = [
            self._call(node, ":" in signs[max(0, at - 1) : at + 2]) if isinstance(node, Call) else self._token(node)
            for at, node in enumerate(expression)
        ]
        while ":" in signs[1:-1]:
            at = signs.index(":", 1)
            ends = slice(at - 1, at + 2)
            parts[ends], signs[ends] = [Rendered(_pieces(parts[ends]), array=True, joined=True)], [""]
        if len(parts) == 1:
            return parts[0]
        array = any(part.array and sign != "@" for sign, part in zip(["", *signs], parts, strict=False))
        return Rendered(_pieces(parts if "@" in signs else map(_as_values, parts)), array)

    def _token(self, token: Token) -> Rendered:
        if token.kind != "reference":
            return Rendered([token.text], token.kind == "array")
        target = resolve(self.book, token.text, self.sheet, self.position)
        if isinstance(target, Cells):
            return Rendered([target.area.on(target.sheet.name)], target.area.size > 1, target)
        if target is not None:
            return self._name(token.text, target)
        if ":" in token.text:
            first, _, last = token.text.partition(":")
            return self._expression((Token("reference", first), Token("other", ":"), Token("reference", last)))
        if self._has_variables:
            return Rendered([token.text], array=True)
        raise UnsupportedError(f"the name {token.text} is not defined")

    def _name(self, name: str, definition: str) -> Rendered:
        if self._depth > _DEEPEST_NAMES:
            raise UnsupportedError(f"the name {name} is defined by itself")
        self._depth += 1
        # Relative references in a name are stored as seen from A1.
        expression = parse(copied(definition, self.position[0] - 1, self.position[1] - 1))
        inner = self._expression(expression)
        self._depth -= 1
        return inner if len(expression) == 1 else _bracketed(inner)

    def _call(self, call: Call, ends_range: bool) -> Rendered:
        name = call.name
        arguments = [self._expression(argument) for argument in call.arguments]
        self.modern |= name in builtins.MODERN_ARRAYS
        if name == "ANCHORARRAY":
            if (anchor := arguments[0].cells) is None:
                raise UnsupportedError("# follows something other than a cell")
            return Rendered([Spill(anchor.sheet, anchor.area[:2])], array=True)
        if name == "SINGLE":
            return Rendered(["@(", *arguments[0].pieces, ")"])
        if name and (function := find_function(name)):
            self.calls.append(name)
            passed = [_whole(each) or ['""'] for each in arguments]
            pieces = _called(OURS, [[str(self.key)], [str(len(self.calls) - 1)], *passed])
            return Rendered(pieces, array=not function.always_scalar)
        if name and not self.is_known(name):
            raise UnsupportedError(f"the function {name} is not available outside Excel")
        if ends_range and name == "INDEX":
            # It must stay a reference, so it is not repeated over a position that might have been an array.
            return Rendered(_called(name, [each.pieces for each in arguments]))
        return self._built_in(name, arguments)

    def _built_in(self, name: str, arguments: list[Rendered]) -> Rendered:
        if not name and len(arguments) == 1:
            return _bracketed(arguments[0])
        if name not in builtins.NEED_REFERENCES:
            arguments = list(map(_as_values, arguments))
        plain = [each.pieces for each in arguments]
        if name in builtins.ELEMENTWISE_ALREADY:
            return Rendered(_called(name, plain), any(each.array for each in arguments))
        if name in ("ROW", "COLUMN") and arguments[0].array:
            count: list[list[Piece]] = (
                [_called("ROWS", plain), ["1"]] if name == "ROW" else [["1"], _called("COLUMNS", plain)]
            )
            return Rendered(_called("SEQUENCE", [*count, _called(name, plain)]), array=True)
        ranged = [builtins.takes_range(name, place) for place in range(len(arguments))]
        deciding = arguments[:1] if name == "CHOOSE" else arguments
        if any(each.array and not whole for each, whole in zip(deciding, ranged, strict=False)):
            layout = "".join(
                "-" if not pieces else "r" if whole else "v" for pieces, whole in zip(plain, ranged, strict=True)
            )
            passed = [_whole(each) if whole else each.pieces for each, whole in zip(arguments, ranged, strict=True)]
            return Rendered(_called(ELEMENTWISE, [[f'"{name}"'], [f'"{layout}"'], *filter(None, passed)]), array=True)
        slices = name == "INDEX" and (_is_slice(plain) or _may_be_a_row(arguments))
        chooses = name == "CHOOSE" and any(each.array for each in arguments)
        return Rendered(_called(name, plain), name in builtins.RETURN_ARRAYS or slices or chooses)


def _called(name: str, arguments: list[list[Piece]]) -> list[Piece]:
    separated = [piece for argument in arguments for piece in (",", *argument)]
    return [f"{name}(", *separated[1:], ")"]


def _pieces(parts: Iterable[Rendered]) -> list[Piece]:
    return [piece for part in parts for piece in part.pieces]


def _bracketed(inner: Rendered) -> Rendered:
    return Rendered(["(", *inner.pieces, ")"], inner.array, joined=inner.joined)


def _as_values(operand: Rendered) -> Rendered:
    """The engine's operators, and many of its functions, answer #REF! to a joined range but take its values."""
    return Rendered(_called("HSTACK", [operand.pieces]), array=True) if operand.joined else operand


def _whole(argument: Rendered) -> list[Piece]:
    """An argument that crosses to Python cell by cell."""
    cells = argument.cells
    if cells and (cells.area.height > _GENEROUS_ROWS or cells.area.width > _GENEROUS_COLUMNS):
        return [Generous(cells)]
    return argument.pieces


def _is_slice(arguments: list[list[Piece]]) -> bool:
    return any(pieces in ([], ["0"]) for pieces in arguments[1:])


def _may_be_a_row(arguments: list[Rendered]) -> bool:
    cells = arguments[0].cells
    return len(arguments) == 2 and not (cells and 1 in (cells.area.height, cells.area.width))
