"""The calculation engine, formualizer, behind the few operations that we need of it."""

import functools
import math
from collections.abc import Callable
from contextlib import AbstractContextManager, closing
from itertools import groupby
from typing import Any

import formualizer

from quantsheet.addin.workbook.addresses import Area, Position, address
from quantsheet.addin.workbook.amendments import SUPPLIED
from quantsheet.addin.workbook.builtins import totalled_place
from quantsheet.addin.workbook.interrupts import cancelling_on_interrupt
from quantsheet.addin.workbook.syntax import UnsupportedError
from quantsheet.functions.core.cells import Cell, Grid, as_grid
from quantsheet.functions.core.errors import ErrorValue

CIRCULAR = ErrorValue("#CIRCULAR")
BEYOND_ENGINE = ErrorValue("#UNSUPPORTED")

_KINDS = {
    "#NULL!": "Null",
    "#DIV/0!": "Div",
    "#VALUE!": "Value",
    "#REF!": "Ref",
    "#NAME?": "Name",
    "#NUM!": "Num",
    "#N/A": "Na",
    "#SPILL!": "Spill",
    "#CALC!": "Calc",
    CIRCULAR.code: "Circ",
    BEYOND_ENGINE.code: "NImpl",
}
_ERRORS = {kind: ErrorValue(code) for code, kind in _KINDS.items()} | {"NImpl": BEYOND_ENGINE}


class Engine:
    def __init__(self, date1904: bool = False) -> None:
        config = formualizer.EvaluationConfig()
        config.enable_parallel = False  # the callbacks hold the interpreter's lock anyway
        config.date_system = "1904" if date1904 else "1900"
        self._date1904 = date1904
        self._cancelled = False
        self._book = formualizer.Workbook(config=formualizer.WorkbookConfig(eval_config=config, enable_changelog=False))
        self._book.set_temporal_egress("serial")
        for name, function in SUPPLIED.items():
            self.offer(name, function)

    def add_sheet(self, name: str, values: dict[Position, Cell] | None = None) -> None:
        self._book.add_sheet(name)
        positions = sorted(values or {})
        for _, band in groupby(positions, key=lambda position: position[0] // 512):
            assert values is not None
            cells = list(band)
            columns = [column for _, column in cells]
            area = Area(cells[0][0], min(columns), cells[-1][0], max(columns))
            if area.size > 8 * len(cells) + 4096:
                for position in cells:
                    self.put(name, position, [[values[position]]])
            else:
                rows, across = range(area.top, area.bottom + 1), range(area.left, area.right + 1)
                self.put(name, area[:2], [[values.get((row, column)) for column in across] for row in rows])

    def put(self, sheet: str, corner: Position, rows: Grid) -> None:
        if rows and rows[0]:
            self._book.set_values_batch(sheet, *corner, _outgoing(rows))

    def put_formula(self, sheet: str, position: Position, text: str) -> None:
        try:
            self._book.set_formula(sheet, *position, f"={text}")
        except (formualizer.ExcelEvaluationError, formualizer.FormualizerHostError, RuntimeError) as error:
            raise UnsupportedError(f"the engine cannot take it ({error})") from error

    def offer(self, name: str, function: Callable[..., Any]) -> None:
        """Let formulas call a Python function that takes cells or grids and returns a cell or a grid."""

        def callback(*arguments: Any) -> Any:
            try:
                result = None if self._cancelled else function(*map(_incoming, arguments))
            except KeyboardInterrupt:
                self._cancelled, result = True, None
            except Exception:
                result = BEYOND_ENGINE  # the engine would make it a #VALUE!, which reads as the user's fault
            return _outgoing(result) if isinstance(result, list) else _outgoing([[result]])[0][0]

        self._book.register_function(name, callback, allow_override_builtin=True)

    def calculate(self) -> None:
        try:
            self._book.evaluate_all()
        finally:
            self._stop_if_cancelled()

    def _stop_if_cancelled(self) -> None:
        """Entering a function also makes Python act on a signal that came while the engine ran."""
        if self._cancelled:
            raise KeyboardInterrupt

    def close(self) -> None:
        """The callbacks refer back to this object through the engine, a cycle that Python cannot see or collect."""
        del self._book

    def interruptible(self) -> AbstractContextManager[None]:
        def cancel() -> None:
            self._cancelled = True
            self._book.cancel()

        return cancelling_on_interrupt(cancel)

    def value(self, sheet: str, position: Position) -> Cell:
        return _incoming(self._book.get_value(sheet, *position))

    def elementwise(self, name: str, layout: str, *arguments: Any) -> Grid:
        """Repeat a built-in function over arrays. `layout` has a letter per argument: range, value or omitted (-)."""
        rows = self._repeated(name, layout, *arguments)
        place = totalled_place(name, len(arguments))
        totalled = [] if place is None else as_grid(arguments[place])
        # The engine's SUMIF and its kin pass over an error in a matching row; Excel's give that error.
        for error in dict.fromkeys(cell for row in totalled for cell in row if isinstance(cell, ErrorValue)):
            flags = [[float(cell == error) for cell in row] for row in totalled]
            flagged = [flags if at == place else argument for at, argument in enumerate(arguments)]
            hits = self._repeated("SUMIFS" if name.endswith("S") else "SUMIF", layout, *flagged)
            rows = [
                [error if hit else cell for cell, hit in zip(*pair, strict=True)]
                for pair in zip(rows, hits, strict=True)
            ]
        return rows

    def _repeated(self, name: str, layout: str, *arguments: Any) -> Grid:
        with closing(Engine(self._date1904)) as scratch:
            return scratch._repeat(name, layout, *arguments)

    def _repeat(self, name: str, layout: str, *arguments: Any) -> Grid:
        """Lays the cases out on this engine's sheets, so it must be a fresh one."""
        given = iter(map(as_grid, arguments))
        slots: list[str | int] = []
        varying: list[Grid] = []
        for place, letter in enumerate(layout):
            if letter == "r":
                rows = next(given)
                self.add_sheet(f"range{place}")
                self.put(f"range{place}", (1, 1), rows)
                slots.append(Area.at((1, 1), len(rows), len(rows[0])).on(f"range{place}"))
            elif letter == "v":
                varying.append(next(given))
            if letter != "r":
                slots.append(len(varying) if letter == "v" else "")
        height, width = max(map(len, varying)), max(len(rows[0]) for rows in varying)
        cases = list(
            zip(*([cell for row in fitted(rows, height, width) for cell in row] for rows in varying), strict=True)
        )
        keys = [tuple((type(cell), cell) for cell in case) for case in cases]  # TRUE is not 1
        row_of = {key: row for row, key in enumerate(dict.fromkeys(keys), 1)}
        self.add_sheet("cases")
        self.put("cases", (1, 1), [[cell for _, cell in key] for key in row_of])
        texts = [
            [f"={name}({','.join(slot if isinstance(slot, str) else address((row, slot)) for slot in slots)})"]
            for row in row_of.values()
        ]
        self._book.set_formulas_batch("cases", 1, len(varying) + 1, texts)
        self.calculate()
        answers = {key: self.value("cases", (row, len(varying) + 1)) for key, row in row_of.items()}
        return [[answers[key] for key in keys[start : start + width]] for start in range(0, len(keys), width)]


@functools.cache
def is_built_in(name: str) -> bool:
    """Whether the engine has a function of this name. It has no list, so we ask."""
    if name in SUPPLIED:
        return True
    engine = Engine()
    engine.add_sheet("probe")
    try:
        engine.put_formula("probe", (1, 1), f"{name}()")
        engine.calculate()
    except (UnsupportedError, formualizer.ExcelEvaluationError):
        return False
    return engine.value("probe", (1, 1)) not in (_ERRORS["Name"], BEYOND_ENGINE)


def is_beyond_engine(rows: Grid) -> bool:
    """Whether the engine failed in some cell, or gave NaN or infinity, which no workbook can hold."""
    return any(
        not math.isfinite(cell) if type(cell) is float else cell is BEYOND_ENGINE for row in rows for cell in row
    )


def fitted(rows: Grid, height: int, width: int) -> Grid:
    """An array stretched as Excel does it: a lone row or column repeats, and what else is missing is #N/A."""
    missing = _ERRORS["Na"]
    rows = [row * width if len(row) == 1 else (row + [missing] * width)[:width] for row in rows[:height]]
    return rows * height if len(rows) == 1 else rows + [[missing] * width] * (height - len(rows))


def _incoming(value: Any) -> Any:
    if isinstance(value, dict):
        return _ERRORS.get(value.get("kind", ""), BEYOND_ENGINE)
    if isinstance(value, list):
        return [[_incoming(cell) for cell in row] if dict in map(type, row) else row for row in value]
    return value


def _outgoing(rows: Grid) -> list[list[Any]]:
    def plain(cell: Cell) -> Any:
        return {"type": "Error", "kind": _KINDS.get(cell.code, "Value")} if isinstance(cell, ErrorValue) else cell

    return [list(map(plain, row)) if ErrorValue in map(type, row) else row for row in rows]
