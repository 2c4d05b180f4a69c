"""Excel's own behaviour, where the engine lacks it or quietly gives another answer."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from quantsheet.functions.core.cells import Cell, Grid, as_grid
from quantsheet.functions.core.errors import ErrorValue

COMPARABLE, AS_TEXT, ONLY_NUMBERS, APPROXIMATE_MATCH = "QS_COMPARABLE", "QS_TEXT", "QS_NUMBERS", "QS_MATCH"

_VALUE, _NUM, _NA, _DIV = map(ErrorValue, ("#VALUE!", "#NUM!", "#N/A", "#DIV/0!"))
_NUMBERS = (int, float)


def _per_cell(change: Callable[[Cell], Cell]) -> Callable[[Any], Cell | Grid]:
    return lambda value: [list(map(change, row)) for row in value] if isinstance(value, list) else change(value)


def _comparable(cell: Cell) -> Cell:
    """Excel compares numbers to 15 digits, and letters of any alphabet without their case."""
    return float(f"{cell:.15g}") if isinstance(cell, float) else cell.lower() if isinstance(cell, str) else cell


def _as_text(cell: Cell) -> Cell:
    if not isinstance(cell, float):
        return cell
    if 1e-9 <= abs(cell) < 1e20:
        return np.format_float_positional(cell, 15, fractional=False, trim="-")
    return f"{cell + 0.0:.15G}"


def _number_or_zero(cell: Cell) -> Cell:
    return cell if type(cell) in (*_NUMBERS, ErrorValue) else 0.0


def _recased(change: Callable[[str], str]) -> Callable[[Any], Cell]:
    def function(argument: Any) -> Cell:
        cell = _as_text(as_grid(argument)[0][0])
        return cell if isinstance(cell, ErrorValue) else change("" if cell is None else str(cell))

    return function


def _flat(argument: Any) -> list[Cell]:
    return [cell for row in as_grid(argument) for cell in row]


def _approximate_match(wanted: Any, among: Any) -> int | ErrorValue:
    """A binary search that passes over blanks, errors and cells of another type."""
    key: Any = _flat(wanted)[0]
    if isinstance(key, ErrorValue):
        return key
    kinds = _NUMBERS if key is None or type(key) in _NUMBERS else (type(key),)
    cells: list[Any] = _flat(among)
    found, low, high = 0, 0, len(cells) - 1
    while low <= high:
        middle = (low + high) // 2
        place = next((at for at in range(middle, high + 1) if type(cells[at]) in kinds), None)
        if place is None or (cells[place].lower() > key.lower() if str in kinds else cells[place] > (key or 0)):
            high = middle - 1
        else:
            found = low = place + 1
    return found or _NA


def _lookup(wanted: Any, among: Any, results: Any = None) -> Cell:
    table = as_grid(among)
    lines = table if len(table[0]) > len(table) else [list(column) for column in zip(*table, strict=True)]
    place = _approximate_match(wanted, lines[0])
    answers = lines[-1] if results is None else _flat(results)
    return place if isinstance(place, ErrorValue) else answers[place - 1] if place <= len(answers) else _NA


def _on_numbers(operation: Callable[..., float]) -> Callable[..., Cell]:
    def function(*arguments: Any) -> Cell:
        cells: list[Any] = [_flat(argument)[0] for argument in arguments]
        try:
            return next((cell for cell in cells if isinstance(cell, ErrorValue)), None) or operation(
                *(float(cell or 0) for cell in cells)
            )
        except ZeroDivisionError:
            return _DIV
        except ArithmeticError:
            return _NUM
        except (ValueError, TypeError):
            return _VALUE

    return function


def _to_multiple(number: float, step: float, upwards: bool) -> float:
    """Rounds the quotient first, since 0.3 / 0.1 falls just short of 3."""
    if number > 0 > step:
        raise ArithmeticError
    steps = float(f"{number / step:.15g}") if number else 0.0
    return float(f"{(math.ceil(steps) if upwards else math.floor(steps)) * step:.15g}")


def _with_mode(upwards: bool) -> Callable[..., float]:
    return lambda number, step=1, mode=0: _to_multiple(number, abs(step) or 1, upwards != bool(mode and number < 0))


def _instalment(
    rate: float, period: float, periods: float, present: float, future: float = 0, in_advance: float = 0
) -> tuple[float, float]:
    """The interest and the principal in one payment of an annuity."""
    if not 1 <= period <= periods:
        raise ArithmeticError
    if not rate:
        return 0.0, -(present + future) / periods
    growth, so_far = math.pow(1 + rate, periods), math.pow(1 + rate, period - 1)
    payment = -rate * (present * growth + future) / (growth - 1)
    interest = -(rate * present * so_far + payment * (so_far - 1))
    if in_advance:
        payment, interest = payment / (1 + rate), 0.0 if period == 1 else interest / (1 + rate)
    return interest, payment - interest


def _t_test(first: Any, second: Any, tails: Any, kind: Any) -> Cell:
    """The engine drops the blanks of paired samples from each alone, which shifts the pairs."""
    from scipy import stats

    x, y, (tails, kind) = _flat(first), _flat(second), _flat(tails) + _flat(kind)
    if error := next((cell for cell in (*x, *y, tails, kind) if isinstance(cell, ErrorValue)), None):
        return error
    if tails not in (1, 2) or kind not in (1, 2, 3):
        return _NUM
    if kind == 1 and len(x) != len(y):
        return _NA
    samples = [[cell if type(cell) in _NUMBERS else np.nan for cell in cells] for cells in (x, y)]
    if kind == 1:
        test = stats.ttest_rel(*samples, nan_policy="omit")
    else:
        test = stats.ttest_ind(*samples, equal_var=kind == 2, nan_policy="omit")
    return float(test.pvalue) * tails / 2 if np.isfinite(test.statistic) else _DIV


def _on_matrices(operation: Callable[..., np.ndarray]) -> Callable[..., Grid | ErrorValue]:
    def function(*arguments: Any) -> Grid | ErrorValue:
        grids = [as_grid(argument) for argument in arguments]
        for cell in (cell for rows in grids for row in rows for cell in row):
            if type(cell) not in _NUMBERS:
                return cell if isinstance(cell, ErrorValue) else _VALUE
        try:
            return operation(*(np.array(rows, dtype=float) for rows in grids)).tolist()
        except np.linalg.LinAlgError:
            return _NUM
        except (ValueError, TypeError):
            return _VALUE

    return function


def _inverse(matrix: np.ndarray) -> np.ndarray:
    if matrix.shape[0] != matrix.shape[1]:
        raise ValueError("not square")
    return np.linalg.inv(matrix)


SUPPLIED: dict[str, Callable[..., Any]] = {
    COMPARABLE: _per_cell(_comparable),
    AS_TEXT: _per_cell(_as_text),
    ONLY_NUMBERS: _per_cell(_number_or_zero),
    APPROXIMATE_MATCH: _approximate_match,
    "LOOKUP": _lookup,
    "UPPER": _recased(str.upper),
    "LOWER": _recased(str.lower),
    "FLOOR": _on_numbers(lambda number, step: _to_multiple(number, step, upwards=False)),
    "CEILING": _on_numbers(lambda number, step: step and _to_multiple(number, step, upwards=True)),
    "FLOOR.MATH": _on_numbers(_with_mode(upwards=False)),
    "CEILING.MATH": _on_numbers(_with_mode(upwards=True)),
    "IPMT": _on_numbers(lambda *terms: _instalment(*terms)[0]),
    "PPMT": _on_numbers(lambda *terms: _instalment(*terms)[1]),
    "TTEST": _t_test,
    "T.TEST": _t_test,
    "MMULT": _on_matrices(lambda left, right: left @ right),
    "MINVERSE": _on_matrices(_inverse),
    "MDETERM": _on_matrices(lambda matrix: np.array([[np.linalg.det(matrix)]])),
}
