"""Rewrites a stored formula into one that the engine calculates as Excel would, and notes what it reads and uses.

Names and table references become plain ranges, and our functions become callbacks. What depends on the size of a spill
or of a sheet is left as a hole, to be filled each pass.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from quantsheet.addin.errors import did_you_mean
from quantsheet.addin.workbook import builtins, trust, workarounds
from quantsheet.addin.workbook.addresses import Area, Position
from quantsheet.addin.workbook.intersection import crossing, intersected
from quantsheet.addin.workbook.model import Book, Sheet
from quantsheet.addin.workbook.references import Cells, resolve
from quantsheet.addin.workbook.rendering import (
    OurCall,
    Rendered,
    Spill,
    at_full_size,
    bracketed,
    called,
    for_python,
    pieces_of,
    reference,
)
from quantsheet.addin.workbook.syntax import Call, Expression, Token, UnsupportedError, copied, parse, walk
from quantsheet.functions.core.registry import find_function, function_names

ADDRESS, WATCH = "QS_ADDRESS", "QS_WATCH"

_DEEPEST_NAMES = 30
_TYPING_SLIP = 0.8  # a name less like one of ours is probably one of Excel's
# How a template names a result without its column of notes. As a plain range it costs the engine far less.
_BESIDE_NOTES = re.compile(r"INDEX\((_xlfn\.ANCHORARRAY\([^()]+\)),1,2\):INDEX\(\1,ROWS\(\1\),COLUMNS\(\1\)\)")


@dataclass
class Translation:
    """One formula's rewriting. `key` tells the callbacks which formula calls them."""

    book: Book
    sheet: Sheet
    position: Position
    key: int
    is_known: Callable[[str], bool]
    reads: list[Cells] = field(default_factory=list)
    functions: set[str] = field(default_factory=set)  # the built-in ones
    doubts: list[str] = field(default_factory=list)  # those of them that are not verified
    calls_ours: bool = False
    bare_call: bool = False
    _has_variables: bool = False
    _has_arrays: bool = False
    _own_cell_uses: int = 0
    _depth: int = 0

    @property
    def is_modern(self) -> bool:
        """Whether it uses what only an Excel with dynamic arrays has, and so spills even if it is not marked to."""
        return self.calls_ours or not self.functions.isdisjoint(builtins.MODERN_ARRAYS)

    def of(self, formula: str, is_array_formula: bool) -> Rendered:
        expression = parse(formula)
        self._has_variables = any(
            isinstance(node, Call) and node.name in ("LET", "LAMBDA") for node in walk(expression)
        )
        first = expression[0] if len(expression) == 1 else None
        self.bare_call = isinstance(first, Call) and find_function(first.name) is not None
        try:
            rendered = self._expression(expression)
            if is_array_formula or self.is_modern or not (rendered.array or self._has_arrays):
                return rendered
            self.reads = []
            return self._single(self._expression(intersected(expression)))
        except RecursionError:
            raise UnsupportedError("its brackets and names are nested too deeply") from None

    def _expression(self, expression: Expression) -> Rendered:
        signs = [node.text if isinstance(node, Token) else "" for node in expression]
        if any(sign == "," or sign.isspace() for sign in signs):
            raise UnsupportedError("it takes the union or the intersection of ranges")
        already_read = len(self.reads)
        parts = [
            self._call(node, ":" in signs[max(0, at - 1) : at + 2]) if isinstance(node, Call) else self._token(node)
            for at, node in enumerate(expression)
        ]
        while ":" in signs[1:-1]:
            at = signs.index(":", 1)
            ends = slice(at - 1, at + 2)
            parts[ends], signs[ends] = [Rendered(at_full_size(pieces_of(parts[ends])), array=True, joined=True)], [""]
            self.reads += _spanned(self.reads[already_read:])
        if len(parts) == 1:
            return parts[0]
        self._own_cell_uses += "@" in signs
        rendered = workarounds.operation(parts, signs)
        self._has_arrays |= rendered.array
        return rendered

    def _token(self, token: Token) -> Rendered:
        if token.kind != "reference":
            return Rendered([token.text], token.kind == "array")
        target = resolve(self.book, token.text, self.sheet, self.position)
        if isinstance(target, Cells):
            self.reads.append(target)
            return reference(target)
        if target is not None:
            return self._name(token.text, target)
        first, _, last = token.text.partition(":")
        if first and last:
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
        return inner if len(expression) == 1 else bracketed(inner)

    def _call(self, call: Call, ends_range: bool) -> Rendered:
        name, own_cell_uses, doubts = call.name, self._own_cell_uses, len(self.doubts)
        already_read = len(self.reads)
        arguments = [self._expression(argument) for argument in call.arguments]
        if name == "SINGLE":
            return self._single(arguments[0])
        if name and (function := find_function(name)):
            self.calls_ours = True
            passed = tuple(tuple(for_python(each) or ['""']) for each in arguments)
            owner = self.key if self._own_cell_uses > own_cell_uses else None
            return Rendered([OurCall(name, passed, owner)], array=not function.always_scalar)
        self.functions.add(name)
        if name == "ANCHORARRAY":
            if (anchor := arguments[0].cells) is None:
                raise UnsupportedError("# follows something other than a cell")
            return Rendered([Spill(anchor.sheet, anchor.area[:2])], array=True)
        if name and not self.is_known(name):
            question = did_you_mean(name, function_names(), _TYPING_SLIP)
            aside = f" ({question})" if question else ""
            raise UnsupportedError(f"the function {name}{aside} is not available outside Excel")
        _refuse_what_would_differ(name, arguments, self.reads[already_read:])
        watched = name in builtins.CATCH_ERRORS and len(self.doubts) > doubts
        if name and (doubt := trust.doubt(name, arguments)):
            self.doubts.append(doubt)
        if name == "FORMULATEXT" and (cells := arguments[0].cells):
            return Rendered([_formula_text(cells)])
        if watched and arguments[0].pieces:
            arguments[0] = self._through(WATCH, arguments[0])
        if name == "INDIRECT":
            arguments[0] = self._through(ADDRESS, arguments[0])
        self._own_cell_uses += name in trust.VOLATILE or call.arguments == ((),) or len(self.doubts) > doubts
        if ends_range and name == "INDEX":
            # It must stay a reference, so it is not repeated over a position that might have been an array.
            return Rendered(called(name, [each.pieces for each in arguments]))
        rendered = workarounds.built_in(name, arguments)
        self._has_arrays |= rendered.array
        return rendered

    def _through(self, callback: str, argument: Rendered) -> Rendered:
        return Rendered(called(callback, [[str(self.key)], argument.pieces]), argument.array)

    def _single(self, operand: Rendered) -> Rendered:
        """The value of a range in the formula's own row or column, or the first value of an array."""
        if not operand.array:
            return operand
        if operand.cells:
            cell = crossing(operand.cells.area, self.position)
            return reference(Cells(operand.cells.sheet, cell)) if cell else Rendered(["#VALUE!"])
        self._own_cell_uses += 1
        pieces = called("INDEX", [operand.pieces, ["0"], ["0"]]) if operand.joined else operand.pieces
        return Rendered(["@(", *pieces, ")"])


def _spanned(ends: list[Cells]) -> list[Cells]:
    """For each sheet, the rectangle around some ranges: all that a range between them can cover."""
    spans = []
    for sheet in dict.fromkeys(end.sheet for end in ends):
        tops, lefts, bottoms, rights = zip(*(end.area for end in ends if end.sheet is sheet), strict=True)
        spans.append(Cells(sheet, Area(min(tops), min(lefts), max(bottoms), max(rights))))
    return spans


def _formula_text(cells: Cells) -> str:
    """The engine knows only the rewritten formula."""
    formula = cells.sheet.formulas.get(cells.area[:2])
    return '"=' + formula.text.replace("_xlfn.", "").replace('"', '""') + '"' if formula else "NA()"


def _refuse_what_would_differ(name: str, arguments: list[Rendered], reads: list[Cells]) -> None:
    if name == "INDIRECT" and [each.pieces for each in arguments[1:]] not in ([], [["TRUE"]], [["1"]]):
        raise UnsupportedError("its INDIRECT may be given an R1C1 address")
    if name not in ("SUBTOTAL", "AGGREGATE"):
        return
    # A computed range may lie anywhere on the sheets that it is computed from.
    is_computed = any(each.array and not each.cells for each in arguments)
    if any(is_computed or area.top <= row <= area.bottom for sheet, area in reads for row in sheet.hidden_rows):
        raise UnsupportedError(f"its {name} covers hidden or filtered rows")
