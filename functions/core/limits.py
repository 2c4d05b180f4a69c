"""Sizes beyond which Quantsheet refuses rather than hangs. docs/limits.md states them for users."""

from quantsheet.functions.core.errors import InputError

ARGUMENT_CELLS = 10_000_000
RESULT_CELLS = 5_000_000
REPS = 1_000_000
STEPS = 100_000
MAGNITUDE = 1e100  # cubes of anything larger overflow
UNPACKED_BYTES = 500_000_000


def check_result_size(rows: int, columns: int, cause: str = "The result") -> None:
    """Refuse a table that is too large; call it before building one whose size the arguments decide."""
    if rows * columns > RESULT_CELLS:
        raise InputError(f"{cause} would need {rows:,} x {columns:,} cells; the limit is {RESULT_CELLS:,}.")
