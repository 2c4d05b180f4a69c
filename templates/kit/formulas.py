"""Turns a study's formulas into those that a file stores, and checks that every host can calculate them."""

import re
from collections.abc import Callable, Iterable, Iterator

from quantsheet.functions.core.notes import CODES
from quantsheet.functions.core.registry import function_names
from quantsheet.templates.kit import names, portable
from quantsheet.templates.kit.blocks import Calculated, Cells, Columns, Result, TableBlock, When
from quantsheet.templates.kit.lookups import looked_up
from quantsheet.templates.kit.noting import STRING, quoted, with_notes
from quantsheet.templates.kit.pieces import LAST_ROW, Piece
from quantsheet.templates.kit.study import Study, StudyError

UNKNOWN = "n/a"  # the value of a fact that is switched off or undefined
NEEDS_A_FAILED_RESULT = "Off: a result that this one needs has failed. Summary gives the reason."

_REFERENCE = re.compile(
    rf"{STRING}|\b((?:{names.INPUT}|{names.RESULT}|{names.PRINTED}|{names.FACT})\w+)(?:\[([^\]]+)\])?"
)
_CALL = re.compile(rf"{STRING}|'[^']*'|([A-Za-z_][\w.]*)?(\(|\{{)|(,)|([)}}])")
_LONGEST = 8_192


def column_spill(piece: Piece, column: int) -> str:
    """The values in one column of a Columns block."""
    return f"_xlfn.ANCHORARRAY({piece.cell(1, column)})" if piece.spills else f"{names.COLUMN}{column + 1}_{piece.name}"


def available(facts: Iterable[str]) -> str:
    return f"AND({','.join(f'{fact}<>{quoted(UNKNOWN)}' for fact in dict.fromkeys(facts))})"


def references(formula: str) -> Iterator[tuple[str, str | None]]:
    """The names that a formula uses, each with its selector if it has one."""
    return ((match[1], match[2]) for match in _REFERENCE.finditer(formula) if match[1])


def replace_references(formula: str, replacement: Callable[[str, str | None], str]) -> str:
    return _REFERENCE.sub(lambda match: replacement(match[1], match[2]) if match[1] else match[0], formula)


def formulas_of(block: Calculated) -> list[str]:
    if isinstance(block, Cells):
        return [cell[1:] for row in block.rows for cell in row if isinstance(cell, str) and cell.startswith("=")]
    if isinstance(block, Columns):
        return list(block.formulas.values())
    return [block.formula] if isinstance(block, Result) else []


class Formulas:
    def __init__(self, study: Study, pieces: list[Piece]) -> None:
        self.study = study
        tables = [piece for piece in pieces if isinstance(piece.block, TableBlock)]
        self._pieces = {piece.name: piece for piece in tables}
        if len(self._pieces) < len(tables) or set(study.inputs) & set(study.options):
            raise StudyError("two blocks or options have the same name")
        self._sheets = {block: sheet for sheet in study.all_sheets for block in sheet.blocks}
        self._conditions: dict[Calculated, list[When]] = {}
        self.functions_used: set[str] = set()

    def piece(self, name: str) -> Piece:
        if name not in self._pieces:
            raise StudyError(f"there is no table {name}")
        return self._pieces[name]

    def stored(self, formula: str, rows: str | None = None) -> str:
        """The formula as the file holds it. With `rows`, its columns are looked up by those labels."""
        text = self._with_prefixes(self._expanded(formula, rows))
        if len(text) >= _LONGEST:
            raise StudyError(f"a formula is longer than Excel allows: {formula[:80]}")
        return f"={text}"

    def guarded(
        self, formula: str, owner: Calculated | None = None, otherwise: str | None = None, has_notes: bool = False
    ) -> str:
        """The formula, calculated only while its block and all that it uses are switched on and have not failed."""
        conditions = [*(self._all(owner) if owner else ()), *self._inherited(formula, owner)]
        if facts := [name for name, _ in references(formula) if name.startswith(names.FACT)]:
            if owner:
                raise StudyError(f"{owner.name} uses {facts[0]}; facts serve only texts, checks and other facts")
            conditions.insert(0, When(available(facts), UNKNOWN))
        if needed := self._results_behind(owner or formula):
            failures = "+".join(f"ISERROR({piece.notes_name})" for piece in needed)
            conditions.insert(0, When(f"0+{failures}=0", NEEDS_A_FAILED_RESULT))
        for when in reversed(dict.fromkeys(conditions)):
            line = quoted(when.otherwise if otherwise is None else otherwise)
            formula = f"IF({when.condition},{formula},{with_notes(line) if has_notes else line})"
        return formula

    def part(self, reference: str, ragged: bool = False) -> str:
        """A column, the labels or the headings of a block as a true range, as charts and drop-downs need it.

        A `ragged` column ends at its last number.
        """
        [(name, selector)] = references(reference)
        piece = self.piece(name)
        if selector == "#header":
            return f"INDEX({name},1,1):INDEX({name},1,COLUMNS({name}))"
        if selector == "#headings":
            return f"INDEX({name},1,2):INDEX({name},1,MAX(2,COLUMNS({name})))"
        column = 0 if selector in (None, "#labels") else piece.column_of(selector or "")
        outside = 1 + (piece.has_total and selector != "#labels")
        if not piece.spills:
            return piece.span(1, column, max(1, len(piece.rows) - outside), column)
        if not piece.grows_down:
            return piece.span(1, column, piece.height - outside, column)
        below = piece.span(1, column, LAST_ROW, column)
        count = f"COUNT({below})" if ragged else f"ROWS({name})-{outside}"
        return f"INDEX({below},1):INDEX({below},MAX(1,{count}))"

    def _expanded(self, formula: str, rows: str | None = None) -> str:
        return replace_references(formula, lambda name, selector: self._reference(name, selector, rows))

    def _reference(self, name: str, selector: str | None, rows: str | None) -> str:
        if name.startswith(names.FACT):
            return name
        option = self.study.options.get(name.removeprefix(names.INPUT))
        if option is not None:
            return f'IF({name}="",{self._expanded(option.blank_means)},{name})' if option.blank_means else name
        piece = self.piece(name)
        if selector is None:
            return name
        if selector == "#labels":
            return f"(INDEX({name},2,1):INDEX({name},ROWS({name}),1))"
        if selector in ("#header", "#headings"):
            return f"({self.part(f'{name}[{selector}]')})"
        if selector.startswith("#has "):
            return _has_note(piece, selector.removeprefix("#has "))
        label, _, heading = selector.rpartition(", ")
        if isinstance(piece.block, Columns) and selector in piece.block.formulas:
            own = column_spill(piece, list(piece.block.formulas).index(selector))
            if rows is None or rows == column_spill(piece, 0):
                return own
            label, heading = "", selector
        if (label or rows is None) and (built_in := looked_up(piece, label, heading)):
            return built_in
        column = heading if heading.isdecimal() else quoted(heading)
        return f"TABLE_VALUES({','.join(filter(None, (name, column, quoted(label) if label else rows)))})"

    def _results_behind(self, start: Calculated | str) -> list[Piece]:
        """The results that a block or a formula needs, itself or through other blocks."""
        found: dict[str, Piece] = {}
        waiting: list[Calculated | str] = [start]
        for each in waiting:
            whens = [] if isinstance(each, str) else [self._sheets[each].when, each.when]
            texts = [each] if isinstance(each, str) else [*formulas_of(each), *(w.condition for w in whens if w)]
            for name in (name for text in texts for name, _ in references(text)):
                option = self.study.options.get(name.removeprefix(names.INPUT))
                if option and option.blank_means and option.blank_means not in waiting:
                    waiting.append(option.blank_means)
                piece = self._pieces.get(name)
                if piece and isinstance(piece.block, Calculated) and piece.block not in waiting:
                    found[name] = piece
                    waiting.append(piece.block)
        return [piece for piece in found.values() if isinstance(piece.block, Result)]

    def _own_conditions(self, block: Calculated) -> list[When]:
        sheet = self._sheets[block]
        needed = [
            When(f"COUNTA({names.INPUT}{name})>0", f'Off: the input "{name}" is empty.')
            for name in (*sheet.needs, *block.needs)
        ]
        declared = [when for when in (sheet.when, block.when) if when]
        inherited = [each for when in declared for each in self._inherited(when.condition, block)]
        return [*needed, *inherited, *declared]

    def _inherited(self, formula: str, owner: Calculated | None) -> list[When]:
        used = (self._pieces[name].block for name, _ in references(formula) if name in self._pieces)
        return [
            when for block in used if isinstance(block, Calculated) and block is not owner for when in self._all(block)
        ]

    def _all(self, block: Calculated) -> list[When]:
        """What switches a whole block off. A table of several formulas stays on while its first one is."""
        if block not in self._conditions:
            self._conditions[block] = []  # ends the search if blocks refer to each other
            leading = [] if isinstance(block, Cells) else formulas_of(block)[:1]
            inherited = [when for formula in leading for when in self._inherited(formula, block)]
            self._conditions[block] = [*self._own_conditions(block), *inherited]
        return self._conditions[block]

    def _with_prefixes(self, formula: str) -> str:
        ours = set(function_names())
        open_calls: list[tuple[str, int]] = []

        def checked(match: re.Match[str]) -> str:
            name, opening, comma, closing = match.groups("")
            if comma and open_calls:
                open_calls.append((open_calls[-1][0], open_calls.pop()[1] + 1))
            if closing and open_calls:
                open_calls.pop()
            if not opening:
                return match[0]
            if name in ours:
                self.functions_used.add(name)
                if open_calls and open_calls[-1][1] in portable.NEED_RANGES.get(open_calls[-1][0], ()):
                    raise StudyError(
                        f"{open_calls[-1][0]} needs a range, not a computed array; use SUMPRODUCT: {formula}"
                    )
            elif name and name not in portable.CLASSIC | portable.NEWER | {"_xlfn.ANCHORARRAY"}:
                raise StudyError(f"{name} is not available in every host: {formula}")
            open_calls.append((name, 0))
            return f"_xlfn.{match[0]}" if name in portable.NEWER else match[0]

        return _CALL.sub(checked, formula)


def _has_note(piece: Piece, code: str) -> str:
    if code not in CODES or not piece.has_notes:
        raise StudyError(f"{piece.name} can have no note of the code {code}")
    return f'ISNUMBER(FIND("#{code}#",{piece.notes_name}))'
