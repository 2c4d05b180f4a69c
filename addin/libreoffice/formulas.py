"""Rewrites a template's formula so that Calc calculates what Excel would.

Three things differ around an add-in's call. A lone blank cell arrives as 0. An error among the arguments stops the
call. And text in a returned array equals no other text, until INDEX or & has made it anew.
"""

from dataclasses import dataclass

from quantsheet.addin.libreoffice import ERROR_MARK, STORED_PREFIX
from quantsheet.addin.workbook.addresses import Area
from quantsheet.addin.workbook.model import Book, Sheet
from quantsheet.addin.workbook.references import Cells, resolve
from quantsheet.addin.workbook.syntax import Call, Expression, Token, parse, written
from quantsheet.functions.core.registry import find_function
from quantsheet.templates.kit import portable

_COMPARISONS, _CONSUMERS = {"=", "<>"}, set("+-*/^&<>") | {"<=", ">="}
_LOOKUPS = {"MATCH", "VLOOKUP", "HLOOKUP", "COUNTIF", "COUNTIFS", "SUMIF", "SUMIFS"}


@dataclass(frozen=True)
class CalcFormulas:
    book: Book
    sheet: Sheet

    def of(self, formula: str, area: Area | None) -> str:
        expression = parse(formula)
        if area is None or not formula.startswith("TABLE_FIT("):
            return self._rewritten(expression, compared=True)
        # Counted along the sheet's margins, so that inserting a row or a column shifts nothing.
        down, across = area._replace(left=1, right=1), area._replace(top=1, bottom=1)
        rows = f"ROW({down.text('$')})-ROW({Area.at(down[:2]).text('$')})+1"
        columns = f"COLUMN({across.text('$')})-COLUMN({Area.at(across[:2]).text('$')})+1"
        return f"INDEX({self._rewritten(expression, compared=False)},{rows},{columns})"

    def _rewritten(self, expression: Expression, compared: bool) -> str:
        """`compared` says that text which the expression gives may be compared, here or by another cell."""
        signs = {node.text for node in expression if isinstance(node, Token)}
        compared = bool(signs & _COMPARISONS) or (compared and not signs & _CONSUMERS)
        return "".join(self._call(node, compared) if isinstance(node, Call) else node.text for node in expression)

    def _call(self, call: Call, compared: bool) -> str:
        function = find_function(call.name)
        if function is None:
            name = f"_xlfn.{call.name}" if call.name in portable.NEWER else call.name
            return f"{name}({','.join(self._rewritten(each, compared or name in _LOOKUPS) for each in call.arguments)})"
        arguments = [self._argument(each) for each in call.arguments]
        if call.name.startswith("TABLE_"):
            arguments[0] = f'IFERROR({arguments[0]},"{ERROR_MARK}")'
        text = f"{STORED_PREFIX}{call.name}({','.join(arguments)})"
        if _gives_one_cell(call):
            return f"INDEX({text},1,1)"
        return f'IF(ISTEXT({text}),{text}&"",{text})' if compared and not function.always_scalar else text

    def _argument(self, argument: Expression) -> str:
        match argument:
            case (Call("IF" | "CHOOSE" as name, (choice, *branches)),):
                return f"{name}({','.join([self._rewritten(choice, False), *map(self._argument, branches)])})"
        text = self._rewritten(argument, compared=False)
        return f'IF(ISBLANK({text}),"",{text})' if self._is_one_cell(argument) else text

    def _is_one_cell(self, argument: Expression) -> bool:
        match argument:
            case (Token("reference", text),):
                target = resolve(self.book, text, self.sheet, (1, 1))
                if isinstance(target, str):
                    return self._is_one_cell(parse(target))
                return isinstance(target, Cells) and target.area.size == 1
            case (Call("INDEX", ((Token("reference"),), row, column)),):
                return not {"", "0"} & {written(row), written(column)}
        return False


def _gives_one_cell(call: Call) -> bool:
    match call:
        case Call("TABLE_VALUES", (_, (Token("other", column),), (Token("other", row),))):
            return '""' not in (column, row)
    return False
