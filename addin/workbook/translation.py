"""Rewrites a stored formula into one that the engine calculates as Excel would.

Names and table references become plain ranges, our functions become callbacks, and functions that are given arrays
are repeated per element. What depends on the size of a spill or of a sheet is left as a hole, to be filled each pass.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from quantsheet.addin.errors import did_you_mean
from quantsheet.addin.workbook import builtins
from quantsheet.addin.workbook.addresses import Position
from quantsheet.addin.workbook.amendments import APPROXIMATE_MATCH, AS_TEXT, COMPARABLE, ONLY_NUMBERS
from quantsheet.addin.workbook.model import Book, Sheet
from quantsheet.addin.workbook.references import Cells, resolve
from quantsheet.addin.workbook.syntax import Call, Expression, Token, UnsupportedError, copied, parse, walk
from quantsheet.functions.core.registry import find_function, function_names

OURS, ELEMENTWISE, ADDRESS = "QS_CALL", "QS_EACH", "QS_ADDRESS"

_GENEROUS_ROWS, _GENEROUS_COLUMNS = 5_000, 200
_DEEPEST_NAMES = 30
_TYPING_SLIP = 0.8  # a name less like one of ours is probably one of Excel's
_PLAIN_CONSTANT = re.compile(r'\d{1,15}|"[ -~]*"')
# How a template names a result without its column of notes. As a plain range it costs the engine far less.
_BESIDE_NOTES = re.compile(r"INDEX\((_xlfn\.ANCHORARRAY\([^()]+\)),1,2\):INDEX\(\1,ROWS\(\1\),COLUMNS\(\1\)\)")
_COMPARISONS = ("=", "<>", "<", ">", "<=", ">=")


class Spill(NamedTuple):
    """A hole for the range that a formula spills over."""

    sheet: Sheet
    anchor: Position
    skipped_columns: int = 0


class Generous(NamedTuple):
    """A hole for a large range, cut at the bottom and the right to the used part of its sheet."""

    cells: Cells


Piece = str | Spill | Generous


class Rendered(NamedTuple):
    pieces: list[Piece]
    array: bool = False  # whether it may be more than one value
    cells: Cells | None = None  # if it is just a reference
    joined: bool = False  # if it is just a range between two formulas, as in INDEX(...):INDEX(...)
    numeric: bool = False  # if it is arithmetic, and so gives nothing but numbers and errors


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
        if any(sign == "," or sign.isspace() for sign in signs):
            raise UnsupportedError("it takes the union or the intersection of ranges")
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
        operands = parts if "@" in signs else list(map(_as_values, parts))
        numeric = bool({*"+-*/^"}.intersection(signs)) and not {"&", *_COMPARISONS}.intersection(signs)
        return Rendered(_pieces(operands) if array else _to_fifteen_digits(operands, signs), array, numeric=numeric)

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
        if beside := _BESIDE_NOTES.fullmatch(definition):
            [spill] = self._name(name, beside[1]).pieces
            assert isinstance(spill, Spill)
            return Rendered([spill._replace(skipped_columns=1)], array=True)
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
            question = did_you_mean(name, function_names(), _TYPING_SLIP)
            aside = f" ({question})" if question else ""
            raise UnsupportedError(f"the function {name}{aside} is not available outside Excel")
        _refuse_what_would_differ(name, arguments)
        if name == "INDIRECT":
            arguments[0] = arguments[0]._replace(pieces=_called(ADDRESS, [[str(self.key)], arguments[0].pieces]))
        if ends_range and name == "INDEX":
            # It must stay a reference, so it is not repeated over a position that might have been an array.
            return Rendered(_called(name, [each.pieces for each in arguments]))
        return self._built_in(name, arguments)

    def _built_in(self, name: str, arguments: list[Rendered]) -> Rendered:
        if not name and len(arguments) == 1:
            return _bracketed(arguments[0])
        if name not in builtins.NEED_REFERENCES:
            arguments = list(map(_as_values, arguments))
        if name == "SUMPRODUCT":
            arguments = list(map(_only_numbers, arguments))
        elif name in ("CONCAT", "CONCATENATE"):
            arguments = [_amended(AS_TEXT, each) if each.pieces and not each.array else each for each in arguments]
        elif name == "SEARCH":  # the engine knows the case of English letters alone
            arguments[:2] = [_amended(COMPARABLE, each) for each in arguments[:2]]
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
            return Rendered(_elementwise(name, arguments, ranged), array=True)
        if (place := builtins.totalled_place(name, len(arguments))) is not None and all(plain):
            has_errors = _called("ISERROR", [_called("SUM", [plain[place]])])
            carefully = _called("SUM", [_elementwise(name, arguments, ranged)])
            return Rendered(_called("IF", [has_errors, carefully, _called(name, plain)]))
        if name == "MATCH" and len(plain) > 1 and plain[2:] in ([], [["1"]], [["TRUE"]]):
            # The engine's search gives up on a range of mixed types.
            return Rendered(
                _called("IFNA", [_called(name, plain), _called(APPROXIMATE_MATCH, [plain[0], _whole(arguments[1])])])
            )
        slices = name == "INDEX" and (_is_slice(plain) or _may_be_a_row(arguments))
        chooses = name == "CHOOSE" and any(each.array for each in arguments)
        return Rendered(_called(name, plain), name in builtins.RETURN_ARRAYS or slices or chooses)


def _refuse_what_would_differ(name: str, arguments: list[Rendered]) -> None:
    if name == "INDIRECT" and [each.pieces for each in arguments[1:]] not in ([], [["TRUE"]], [["1"]]):
        raise UnsupportedError("its INDIRECT may be given an R1C1 address")
    ranges = [each.cells for each in arguments if each.cells] if name in ("SUBTOTAL", "AGGREGATE") else []
    if any(area.top <= row <= area.bottom for sheet, area in ranges for row in sheet.hidden_rows):
        raise UnsupportedError(f"its {name} covers hidden or filtered rows")


def _elementwise(name: str, arguments: list[Rendered], ranged: list[bool]) -> list[Piece]:
    pairs = list(zip(arguments, ranged, strict=True))
    layout = "".join("-" if not each.pieces else "r" if whole else "v" for each, whole in pairs)
    passed = [_whole(each) if whole else each.pieces for each, whole in pairs]
    return _called(ELEMENTWISE, [[f'"{name}"'], [f'"{layout}"'], *filter(None, passed)])


def _to_fifteen_digits(parts: list[Rendered], signs: list[str]) -> list[Piece]:
    """Excel compares single numbers, and joins them to text, at 15 digits; the engine would use all 17."""
    if signs[1:] in (["=", '""'], ["<>", '""']):
        return _pieces(parts)
    for operators, amendment in ((_COMPARISONS, COMPARABLE), (("&",), AS_TEXT)):
        if cuts := [at for at, sign in enumerate(signs) if sign in operators]:
            pieces: list[Piece] = []
            for start, end in zip([0, *(cut + 1 for cut in cuts)], [*cuts, len(signs)], strict=True):
                operand = _to_fifteen_digits(parts[start:end], signs[start:end])
                is_plain = end == start + 1 and _PLAIN_CONSTANT.fullmatch(signs[start])
                pieces += [*(operand if is_plain else _called(amendment, [operand])), *signs[end : end + 1]]
            return pieces
    return _pieces(parts)


def _only_numbers(argument: Rendered) -> Rendered:
    """SUMPRODUCT counts text and logical values as 0, where the engine would convert them."""
    return argument if argument.numeric or _whole(argument) != argument.pieces else _amended(ONLY_NUMBERS, argument)


def _amended(amendment: str, argument: Rendered) -> Rendered:
    return Rendered(_called(amendment, [argument.pieces]), argument.array)


def _called(name: str, arguments: list[list[Piece]]) -> list[Piece]:
    separated = [piece for argument in arguments for piece in (",", *argument)]
    return [f"{name}(", *separated[1:], ")"]


def _pieces(parts: Iterable[Rendered]) -> list[Piece]:
    return [piece for part in parts for piece in part.pieces]


def _bracketed(inner: Rendered) -> Rendered:
    return Rendered(["(", *inner.pieces, ")"], inner.array, joined=inner.joined, numeric=inner.numeric)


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
