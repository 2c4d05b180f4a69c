"""Sizes beyond which Quantsheet refuses rather than hangs. docs/limits.md is made from them."""

from typing import NamedTuple

from quantsheet.functions.core.errors import InputError

ARGUMENT_CELLS = 10_000_000
RESULT_CELLS = 5_000_000
REPS = 1_000_000
STEPS = 100_000
MAGNITUDE = 1e100  # cubes of anything larger overflow
UNPACKED_BYTES = 500_000_000
KEPT_BYTES, KEPT_RANGE_BYTES = 256_000_000, 16_000_000  # of recent costly results, and of ranges as they were read
WORK_SECONDS, WORK_BYTES = 60, 2_000_000_000  # as work.py estimates them


class MethodLimit(NamedTuple):
    most: int
    unit: str
    method: str


OF_METHODS: list[MethodLimit] = []


def at_most(most: int, unit: str, method: str) -> int:
    """Declare a method's own limit, which its module enforces and no setting lifts."""
    OF_METHODS.append(MethodLimit(most, unit, method))
    return most


def check_result_size(rows: int, columns: int, cause: str = "The result") -> None:
    """Refuse a table that is too large; call it before building one whose size the arguments decide."""
    if rows * columns > RESULT_CELLS:
        raise InputError(f"{cause} would need {rows:,} x {columns:,} cells; the limit is {RESULT_CELLS:,}.")
