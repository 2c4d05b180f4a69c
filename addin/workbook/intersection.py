"""Implicit intersection: in a plain formula, a range where one value belongs means its cell in the formula's line."""

from quantsheet.addin.workbook import builtins
from quantsheet.addin.workbook.addresses import Area, Position
from quantsheet.addin.workbook.syntax import Call, Expression, Token

_MAY_BE_RANGES = frozenset({"INDEX", "OFFSET", "INDIRECT"})
# These hand on what stands after their first argument, be it a range.
_CHOOSERS = frozenset({"IF", "CHOOSE"})


def intersected(expression: Expression, takes_range: bool = False) -> Expression:
    """The expression with SINGLE, which Excel shows as @, wherever Excel reads one value of a range."""
    terms = _terms(expression)
    keeps_range = takes_range and len(terms) == 1
    return tuple(node for term in terms for node in _term(term, keeps_range))


def crossing(area: Area, position: Position) -> Area | None:
    """The cell of a range that lies in the row or the column of a formula."""
    cell = (area.top if area.height == 1 else position[0], area.left if area.width == 1 else position[1])
    return Area.at(cell) if area.holds(cell) else None


def _terms(expression: Expression) -> list[Expression]:
    """Operands and operators one by one, except that the ends of a range stay together."""
    terms: list[Expression] = []
    colon = Token("other", ":")
    for node in expression:
        if terms and colon in (node, terms[-1][-1]):
            terms[-1] += (node,)
        else:
            terms.append((node,))
    return terms


def _term(term: Expression, keeps_range: bool) -> Expression:
    first = term[0]
    if len(term) > 1:
        may_be_range = True
    elif isinstance(first, Token):
        may_be_range = first.kind == "reference"
    else:
        term = (_call(first, keeps_range),)
        if first.name in ("ROW", "COLUMN") and first.arguments[0]:
            corner = Call("INDEX", (first.arguments[0], (Token("other", "1"),), (Token("other", "1"),)))
            return (Call(first.name, ((corner,),)),)
        may_be_range = first.name in _MAY_BE_RANGES
    return (Call("SINGLE", (term,)),) if may_be_range and not keeps_range else term


def _call(call: Call, keeps_range: bool) -> Call:
    def argument(place: int, expression: Expression) -> Expression:
        if builtins.takes_array(call.name, place):
            return expression
        hands_on = not call.name or (call.name in _CHOOSERS and place > 0)
        return intersected(expression, keeps_range if hands_on else builtins.takes_range(call.name, place))

    return Call(call.name, tuple(argument(place, each) for place, each in enumerate(call.arguments)))
