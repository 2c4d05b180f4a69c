"""Writes operators and calls of built-in functions so that the engine answers as Excel does.

tests/addin/workbook/test_workarounds.py shows each fault on the bare engine, and fails once the engine has fixed it.
"""

import re
from collections.abc import Callable

from quantsheet.addin.workbook import amendments, builtins
from quantsheet.addin.workbook.rendering import (
    Large,
    Piece,
    Rendered,
    Trimmed,
    as_operand,
    at_full_size,
    bracketed,
    called,
    for_python,
    is_wide,
    pieces_of,
)

ELEMENTWISE = "QS_EACH"
GIVE_DATES = ("DATE", "EDATE", "EOMONTH")

_PLAIN_CONSTANT = re.compile(r'\d{1,15}|"[ -~]*"')
_COMPARISONS = ("=", "<>", "<", ">", "<=", ">=")
_OPERATORS = frozenset({*"+-*/^&@", *_COMPARISONS})
_TERMS_IN_A_GROUP = 100  # the engine gives up on a sum of some 250 terms


def operation(parts: list[Rendered], signs: list[str]) -> Rendered:
    """Operands and operators in their order. `signs` has the text of each part that is a single token."""
    array = any(part.array and sign != "@" for sign, part in zip(["", *signs], parts, strict=False))
    operands = parts if "@" in signs else [as_operand(_as_values(part)) for part in parts]
    numeric = bool({*"+-*/^"}.intersection(signs)) and not {"&", *_COMPARISONS}.intersection(signs)
    if numeric and len(parts) > 4 * _TERMS_IN_A_GROUP:
        return Rendered(_in_groups(operands, signs), array, numeric=True)
    return Rendered(pieces_of(operands) if array else _to_fifteen_digits(operands, signs), array, numeric=numeric)


def built_in(name: str, arguments: list[Rendered]) -> Rendered:
    if not name and len(arguments) == 1:
        return bracketed(arguments[0])
    if name not in builtins.NEED_REFERENCES:
        arguments = list(map(_as_values, arguments))
    if name in AMENDED_ARGUMENTS:
        arguments = AMENDED_ARGUMENTS[name](arguments)
    if (measure := _measured(name, arguments)) is not None:
        return Rendered([str(measure)], numeric=True)
    call = _call(name, arguments)
    if name in GIVE_DATES:
        call = amended(amendments.ON_CALENDAR, call)
    if call.array and name not in builtins.SELECTIONS:
        return call
    if any(isinstance(piece, Large) for each in arguments if not each.cells for piece in each.pieces):
        return call._replace(pieces=[Trimmed(tuple(call.pieces))])
    return call._replace(pieces=at_full_size(call.pieces))


def amended(amendment: str, argument: Rendered) -> Rendered:
    return Rendered(called(amendment, [as_operand(argument).pieces]), argument.array)


def _measured(name: str, arguments: list[Rendered]) -> int | None:
    """The place or size of a plain range. The engine calls ROWS(A$1:A9) circular if it stands in A9."""
    if not arguments or not arguments[0].cells:
        return None
    area = arguments[0].cells.area
    place = {"ROW": area.top, "COLUMN": area.left} if area.size == 1 else {}
    return {"ROWS": area.height, "COLUMNS": area.width, **place}.get(name)


def _call(name: str, arguments: list[Rendered]) -> Rendered:
    if name in builtins.ELEMENTWISE_ALREADY:
        return Rendered(called(name, [as_operand(each).pieces for each in arguments]), any(a.array for a in arguments))
    plain = [each.pieces for each in arguments]
    if name in ("ROW", "COLUMN") and arguments[0].array:
        one: list[Piece] = ["1"]
        count = [called("ROWS", plain), one] if name == "ROW" else [one, called("COLUMNS", plain)]
        return Rendered(called("SEQUENCE", [*count, called(name, plain)]), array=True)
    ranged = [builtins.takes_range(name, place) for place in range(len(arguments))]
    deciding = arguments[:1] if name == "CHOOSE" else arguments
    if any(each.array and not whole for each, whole in zip(deciding, ranged, strict=False)):
        return Rendered(_elementwise(name, arguments, ranged), array=True)
    if name == "COUNTIFS" and all(plain) and len(plain) % 2 == 0:
        return Rendered(_narrowed(_count_with_blanks(arguments), arguments), numeric=True)
    if (place := builtins.totalled_place(name, len(arguments))) is not None and all(plain):
        has_errors = called("ISERROR", [called("SUM", [plain[place]])])
        carefully = called("SUM", [_elementwise(name, arguments, ranged)])
        return Rendered(called("IF", [has_errors, carefully, _narrowed(called(name, plain), arguments)]))
    if name == "MATCH" and len(plain) > 1 and plain[2:] in ([], [["1"]], [["TRUE"]]):
        # The engine's search gives up on a range of mixed types.
        carefully = called(amendments.APPROXIMATE_MATCH, [plain[0], for_python(arguments[1])])
        return Rendered(called("IFNA", [called(name, plain), carefully]))
    if name in ("VLOOKUP", "HLOOKUP") and plain[0] and plain[3:] not in ([["0"]], [["FALSE"]]):
        # Its approximate search answers #N/A to a key that is an error.
        return Rendered(called("IF", [called("ISERROR", plain[:1]), plain[0], called(name, plain)]))
    if name in amendments.SUPPLIED and all(each.cells or not each.array for each in arguments):
        plain = list(map(for_python, arguments))
    slices = name == "INDEX" and (_is_slice(plain) or _may_be_a_row(arguments))
    chooses = name == "CHOOSE" and any(each.array for each in arguments)
    return Rendered(called(name, plain), name in builtins.RETURN_ARRAYS or slices or chooses)


def _narrowed(total: list[Piece], arguments: list[Rendered]) -> list[Piece]:
    """SUMIFS and its kin take minutes over whole rows."""
    return [Trimmed(tuple(total))] if any(each.cells and is_wide(each.cells.area) for each in arguments) else total


def _count_with_blanks(arguments: list[Rendered]) -> list[Piece]:
    """The engine's COUNTIFS never looks at the blank cells beyond the used part of a sheet."""
    ranges, criteria = arguments[::2], [each.pieces for each in arguments[1::2]]
    anything = ['"<>\ue000"']  # a character for private use
    seen = called("COUNTIFS", [part for each in ranges for part in (each.pieces, anything)])
    first = [at_full_size(ranges[0].pieces)]
    unseen = [*called("ROWS", first), "*", *called("COLUMNS", first), "-", *seen]
    beyond = called("IF", [called(amendments.MATCH_BLANKS, criteria), unseen, ["0"]])
    return ["(", *called("COUNTIFS", [each.pieces for each in arguments]), "+", *beyond, ")"]


def _elementwise(name: str, arguments: list[Rendered], ranged: list[bool]) -> list[Piece]:
    pairs = list(zip(arguments, ranged, strict=True))
    layout = "".join("-" if not each.pieces else "r" if whole else "v" for each, whole in pairs)
    passed = [for_python(each) if whole else as_operand(each).pieces for each, whole in pairs]
    return called(ELEMENTWISE, [[f'"{name}"'], [f'"{layout}"'], *filter(None, passed)])


def _to_fifteen_digits(parts: list[Rendered], signs: list[str]) -> list[Piece]:
    """Excel compares single numbers, and joins them to text, at 15 digits; the engine would use all 17."""
    if signs[1:] in (["=", '""'], ["<>", '""']):
        return pieces_of(parts)
    for operators, amendment in ((_COMPARISONS, amendments.COMPARABLE), (("&",), amendments.AS_TEXT)):
        if cuts := [at for at, sign in enumerate(signs) if sign in operators]:
            pieces: list[Piece] = []
            for start, end in zip([0, *(cut + 1 for cut in cuts)], [*cuts, len(signs)], strict=True):
                operand = _to_fifteen_digits(parts[start:end], signs[start:end])
                is_plain = end == start + 1 and _PLAIN_CONSTANT.fullmatch(signs[start])
                pieces += [*(operand if is_plain else called(amendment, [operand])), *signs[end : end + 1]]
            return pieces
    return pieces_of(parts)


def _in_groups(parts: list[Rendered], signs: list[str]) -> list[Piece]:
    """A long sum with brackets around each hundred terms. A term takes its sign into its group."""
    terms = [at for at in range(1, len(signs)) if signs[at] in ("+", "-") and signs[at - 1] not in _OPERATORS]
    cuts = terms[_TERMS_IN_A_GROUP::_TERMS_IN_A_GROUP]
    pieces = ["(", *pieces_of(parts[: cuts[0] if cuts else None]), ")"]
    for start, end in zip(cuts, [*cuts[1:], len(parts)], strict=False):
        pieces += ["+(0", *pieces_of(parts[start:end]), ")"]
    return pieces


def _as_values(operand: Rendered) -> Rendered:
    """The engine's operators, and many of its functions, answer #REF! to a joined range but take its values."""
    return Rendered(called("HSTACK", [operand.pieces]), array=True) if operand.joined else operand


def _is_slice(arguments: list[list[Piece]]) -> bool:
    return any(pieces in ([], ["0"]) for pieces in arguments[1:])


def _may_be_a_row(arguments: list[Rendered]) -> bool:
    cells = arguments[0].cells
    return len(arguments) == 2 and not (cells and 1 in (cells.area.height, cells.area.width))


_Amendment = Callable[[list[Rendered]], list[Rendered]]


def _at(places: range | tuple[int, ...], change: Callable[[Rendered], Rendered]) -> _Amendment:
    return lambda arguments: [change(each) if place in places else each for place, each in enumerate(arguments)]


def _only_numbers(argument: Rendered) -> Rendered:
    """SUMPRODUCT counts text and logical values as 0, where the engine would convert them."""
    return argument if argument.numeric else amended(amendments.ONLY_NUMBERS, argument)


def _as_text(argument: Rendered) -> Rendered:
    is_plain = not argument.pieces or argument.array or _PLAIN_CONSTANT.fullmatch(argument.literal or "")
    return argument if is_plain else amended(amendments.AS_TEXT, argument)


def _as_number(argument: Rendered) -> Rendered:
    """The engine's operators read text such as "2024-01-10" and TRUE as numbers, where some functions do not."""
    if not argument.pieces or argument.numeric or (argument.literal or "").isdigit():
        return argument
    return Rendered(["(", *as_operand(argument).pieces, ")*1"], argument.array, numeric=True)


def _as_flag(argument: Rendered) -> Rendered:
    return argument if argument.literal in ("", "TRUE", "FALSE", "0", "1") else amended(amendments.FLAG, argument)


def _criterion(argument: Rendered) -> Rendered:
    text = argument.literal or ""
    is_plain = not argument.pieces or (_PLAIN_CONSTANT.fullmatch(text) and "%" not in text)
    return argument if is_plain else amended(amendments.CRITERION, argument)


def _true_if_omitted(argument: Rendered) -> Rendered:
    return argument if argument.pieces else Rendered(["TRUE"])


def _numbers_alone(argument: Rendered) -> Rendered:
    return Rendered(called(amendments.NUMBERS_ALONE, [for_python(argument)]), array=True)


def _nearest_key(arguments: list[Rendered]) -> list[Rendered]:
    """The engine finds the next smaller or larger key only in a sorted list, so it gets that key to match exactly."""
    if len(arguments) < 5 or arguments[4].literal not in ("1", "-1"):
        return arguments
    wanted, keys, mode = arguments[0], arguments[1], arguments[4]
    nearest = called(amendments.NEAREST_KEY, [wanted.pieces or ['""'], for_python(keys), mode.pieces])
    return [Rendered(nearest, wanted.array), *arguments[1:4], Rendered(["0"]), *arguments[5:]]


_ALL = range(255)
AMENDED_ARGUMENTS: dict[str, _Amendment] = {
    name: amendment
    for names, amendment in (
        ("SUMPRODUCT", _at(_ALL, _only_numbers)),
        ("CONCAT CONCATENATE", _at(_ALL, _as_text)),
        ("TEXTJOIN", _at(_ALL[2:], _as_text)),
        ("LEFT RIGHT MID LEN REPT TRIM SUBSTITUTE", _at((0,), _as_text)),
        ("INT CHOOSE", _at((0,), _as_number)),
        ("TRUNC FLOOR CEILING FLOOR.MATH CEILING.MATH", _at(_ALL, _as_number)),
        ("NORM.DIST", _at((3,), _as_flag)),
        ("NORM.S.DIST", _at((1,), _as_flag)),
        ("T.DIST POISSON.DIST", _at((2,), _as_flag)),
        ("SEARCH", _at((0, 1), lambda each: amended(amendments.COMPARABLE, each))),  # the case of any alphabet
        ("COUNTIF SUMIF AVERAGEIF COUNTIFS", _at(_ALL[1::2], _criterion)),
        ("SUMIFS AVERAGEIFS MAXIFS MINIFS", _at(_ALL[2::2], _criterion)),
        ("LINEST LOGEST", _at((2,), _true_if_omitted)),
        ("TREND GROWTH", _at((3,), _true_if_omitted)),
        ("IRR MIRR", _at((0,), _numbers_alone)),
        ("XLOOKUP", _nearest_key),
    )
    for name in names.split()
}
