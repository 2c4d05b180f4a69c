"""Numerical functions of Excel that the engine lacks or gets wrong, calculated in Python in their place."""

import math
from bisect import bisect_left
from collections.abc import Callable
from typing import Any

import numpy as np

from quantsheet.functions.core.cells import Cell, Grid, as_grid
from quantsheet.functions.core.errors import ErrorValue

VALUE, NUM, NA, DIV = map(ErrorValue, ("#VALUE!", "#NUM!", "#N/A", "#DIV/0!"))
NUMBERS = (int, float)

_LARGEST_WHOLE = 2**53


def flat(argument: Any) -> list[Cell]:
    return [cell for row in as_grid(argument) for cell in row]


def first_error(cells: list[Cell]) -> ErrorValue | None:
    return next((cell for cell in cells if isinstance(cell, ErrorValue)), None)


def _number(cell: Any) -> float:
    if isinstance(cell, str) and cell.rstrip().endswith("%"):
        return float(cell.rstrip()[:-1]) / 100
    return 0.0 if cell is None else float(cell)


def _on_numbers(operation: Callable[..., float]) -> Callable[..., Cell]:
    """The operation raises ArithmeticError for #NUM!."""

    def function(*arguments: Any) -> Cell:
        cells = [flat(argument)[0] for argument in arguments]
        try:
            if error := first_error(cells):
                return error
            result = operation(*map(_number, cells))
            return float(result) if not isinstance(result, complex) and math.isfinite(result) else NUM
        except ZeroDivisionError:
            return DIV
        except ArithmeticError:
            return NUM
        except (ValueError, TypeError):
            return VALUE

    return function


def _require(condition: bool) -> None:
    if not condition:
        raise ArithmeticError


def _to_multiple(number: float, step: float, upwards: bool) -> float:
    """Rounds the quotient first, since 0.3 / 0.1 falls just short of 3."""
    _require(not number > 0 > step)
    steps = float(f"{number / step:.15g}") if number else 0.0
    return float(f"{(math.ceil(steps) if upwards else math.floor(steps)) * step:.15g}")


def _with_mode(upwards: bool) -> Callable[..., float]:
    return lambda number, step=1, mode=0: step and _to_multiple(number, abs(step), upwards != bool(mode and number < 0))


def _of_whole_numbers(operation: Callable[..., int]) -> Callable[..., Cell]:
    def function(*arguments: Any) -> Cell:
        cells = [cell for argument in arguments for cell in flat(argument) if flat(argument) != [None]]
        if error := first_error(cells):
            return error
        if not cells or any(isinstance(cell, bool) for cell in cells):
            return VALUE
        return _on_numbers(on_numbers)(*cells)

    def on_numbers(*numbers: float) -> float:
        _require(all(0 <= number <= _LARGEST_WHOLE for number in numbers))
        result = operation(*map(int, numbers))
        _require(result <= _LARGEST_WHOLE)
        return result

    return function


def _annuity(rate: float, periods: float, in_advance: float) -> tuple[float, float]:
    """What 1 grows to over the periods, and what a payment of 1 in each of them does."""
    growth = (1 + rate) ** periods
    return growth, (1 + rate * bool(in_advance)) * (growth - 1) / rate if rate else periods


def _future_value(rate: float, periods: float, payment: float, present: float = 0, in_advance: float = 0) -> float:
    growth, payments = _annuity(rate, periods, in_advance)
    return -(present * growth + payment * payments)


def _present_value(rate: float, periods: float, payment: float, future: float = 0, in_advance: float = 0) -> float:
    growth, payments = _annuity(rate, periods, in_advance)
    return -(future + payment * payments) / growth


def _instalment(
    rate: float, period: float, periods: float, present: float, future: float = 0, in_advance: float = 0
) -> tuple[float, float]:
    """The interest and the principal in one payment of an annuity."""
    _require(1 <= period < periods + 1)
    if not rate:
        return 0.0, -(present + future) / periods
    growth, so_far = (1 + rate) ** periods, (1 + rate) ** (period - 1)
    payment = -rate * (present * growth + future) / (growth - 1)
    interest = -(rate * present * so_far + payment * (so_far - 1))
    if in_advance:
        payment, interest = payment / (1 + rate), 0.0 if period == 1 else interest / (1 + rate)
    return interest, payment - interest


def _special() -> Any:
    from scipy import special

    return special


def _freedom(degrees: float) -> int:
    """Excel truncates degrees of freedom."""
    _require(1 <= degrees <= 1e10)
    return int(degrees)


def _at_least_zero(x: float) -> float:
    _require(x >= 0)
    return x


def _probability(p: float) -> float:
    _require(0 < p <= 1)
    return p


def _t_distribution(x: float, degrees: float, cumulative: float) -> float:
    n = _freedom(degrees)
    if cumulative:
        return _special().stdtr(n, x)
    return math.exp(-(n + 1) / 2 * math.log1p(x * x / n) - _special().betaln(n / 2, 0.5)) / math.sqrt(n)


def _f_from_right(p: float, first: float, second: float) -> float:
    m, n = _freedom(first), _freedom(second)
    share = float(_special().betaincinv(n / 2, m / 2, _probability(p)))
    return n * (1 - share) / (m * share)


def _poisson(events: float, mean: float, cumulative: float) -> float:
    _require(events >= 0 and mean >= 0)
    count = int(events)
    if cumulative:
        return _special().pdtr(float(count), mean)
    return math.exp(_special().xlogy(float(count), mean) - mean - math.lgamma(count + 1))


def _t_test(first: Any, second: Any, tails: Any, kind: Any) -> Cell:
    """The engine drops the blanks of paired samples from each alone, which shifts the pairs."""
    from scipy import stats

    x, y, (tails, kind) = flat(first), flat(second), flat(tails) + flat(kind)
    if error := first_error([*x, *y, tails, kind]):
        return error
    if tails not in (1, 2) or kind not in (1, 2, 3):
        return NUM
    if kind == 1 and len(x) != len(y):
        return NA
    samples = [[cell if type(cell) in NUMBERS else np.nan for cell in cells] for cells in (x, y)]
    if kind == 1:
        test = stats.ttest_rel(*samples, nan_policy="omit")
    else:
        test = stats.ttest_ind(*samples, equal_var=kind == 2, nan_policy="omit")
    return float(test.pvalue) * tails / 2 if np.isfinite(test.statistic) else DIV


def _frequency(data: Any, bins: Any) -> Grid | ErrorValue:
    """Each count stands in the place of its bin, in whatever order the bins are given."""
    if error := first_error(flat(data) + flat(bins)):
        return error
    values, edges = ([_number(cell) for cell in flat(each) if type(cell) in NUMBERS] for each in (data, bins))
    order = sorted(range(len(edges)), key=edges.__getitem__)
    rising, counts = sorted(edges), [0.0] * (len(edges) + 1)
    order.append(len(edges))
    for value in values:
        counts[order[bisect_left(rising, value)]] += 1
    return [[count] for count in counts]


def _on_matrices(operation: Callable[..., np.ndarray]) -> Callable[..., Grid | ErrorValue]:
    def function(*arguments: Any) -> Grid | ErrorValue:
        grids = [as_grid(argument) for argument in arguments]
        for cell in (cell for rows in grids for row in rows for cell in row):
            if type(cell) not in NUMBERS:
                return cell if isinstance(cell, ErrorValue) else VALUE
        try:
            with np.errstate(all="ignore"):
                result = operation(*(np.array(rows, dtype=float) for rows in grids))
        except np.linalg.LinAlgError:
            return NUM
        except (ValueError, TypeError):
            return VALUE
        return result.tolist() if np.isfinite(result).all() else NUM

    return function


def _square(matrix: np.ndarray) -> np.ndarray:
    if matrix.shape[0] != matrix.shape[1]:
        raise ValueError("not square")
    return matrix


_ON_NUMBERS: dict[str, Callable[..., float]] = {
    "FLOOR": lambda number, step: _to_multiple(number, step, upwards=False),
    "CEILING": lambda number, step: step and _to_multiple(number, step, upwards=True),
    "FLOOR.MATH": _with_mode(upwards=False),
    "CEILING.MATH": _with_mode(upwards=True),
    "FV": _future_value,
    "PV": _present_value,
    "IPMT": lambda *terms: _instalment(*terms)[0],
    "PPMT": lambda *terms: _instalment(*terms)[1],
    "T.DIST": _t_distribution,
    "T.DIST.RT": lambda x, degrees: _special().stdtr(_freedom(degrees), -x),
    "T.DIST.2T": lambda x, degrees: 2 * _special().stdtr(_freedom(degrees), -_at_least_zero(x)),
    "T.INV": lambda p, degrees: _special().stdtrit(_freedom(degrees), _probability(p)),
    "T.INV.2T": lambda p, degrees: abs(_special().stdtrit(_freedom(degrees), _probability(p) / 2)),
    "CHISQ.DIST.RT": lambda x, degrees: _special().chdtrc(_freedom(degrees), _at_least_zero(x)),
    "CHISQ.INV.RT": lambda p, degrees: _special().chdtri(_freedom(degrees), _probability(p)),
    "F.DIST.RT": lambda x, first, second: _special().fdtrc(_freedom(first), _freedom(second), _at_least_zero(x)),
    "F.INV.RT": _f_from_right,
    "POISSON.DIST": _poisson,
}
NUMERICAL: dict[str, Callable[..., Any]] = {
    **{name: _on_numbers(operation) for name, operation in _ON_NUMBERS.items()},
    "GCD": _of_whole_numbers(math.gcd),
    "LCM": _of_whole_numbers(math.lcm),
    "TTEST": _t_test,
    "T.TEST": _t_test,
    "FREQUENCY": _frequency,
    "MMULT": _on_matrices(lambda left, right: left @ right),
    "MINVERSE": _on_matrices(lambda matrix: np.linalg.inv(_square(matrix))),
    "MDETERM": _on_matrices(lambda matrix: np.array([[np.linalg.det(_square(matrix))]])),
}
