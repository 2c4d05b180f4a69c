"""One call of a worksheet function, from cells to cells."""

import sys
import time
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from quantsheet.addin.cells.arguments import name_arguments, read_arguments, read_switch
from quantsheet.addin.cells.cache import BoundedCache, content_key
from quantsheet.addin.cells.kept_tables import forget_tables
from quantsheet.addin.cells.layout import Layout, layout_place
from quantsheet.addin.cells.released import released_width
from quantsheet.addin.cells.results import to_grid
from quantsheet.functions.core import QuantsheetError, limits, work
from quantsheet.functions.core.cells import Grid, as_grid
from quantsheet.functions.core.declaration import WorksheetFunction
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.core.latest import Latest
from quantsheet.functions.core.notes import collect_notes, objection_in
from quantsheet.functions.core.registry import find_function
from quantsheet.functions.periods.serials import counts_from_1904, date_system
from quantsheet.functions.reading import binding

INTERNAL = "Quantsheet failed unexpectedly"

# A result is kept if it took longer than this many seconds, plus what it costs to recognise its arguments.
_WORTH_KEEPING, _HASHING_A_CELL = 0.001, 2e-7
# Waiting for a busy processor is no work. But Windows counts a thread's time in ticks of 16 ms, too coarse for this.
_clock = time.perf_counter if sys.platform == "win32" else time.thread_time


@dataclass(frozen=True)
class Outcome:
    """The cells of a result, the failure if the call as a whole failed, and what was inferred or dropped."""

    rows: Grid
    failure: ErrorValue | None = None
    notes: tuple[str, ...] = ()


@dataclass
class _Run:
    """A function's result for some arguments, and the views of it that have been asked for."""

    result: Any
    notes: list[str]
    outcomes: dict[tuple[str | None, bool], Outcome] = field(default_factory=dict)


_runs: BoundedCache[_Run] = BoundedCache(most_bytes=limits.KEPT_BYTES)
# Per function, the cells that the arguments of kept results had. A call of any other size is spared the hashing.
_kept_sizes: dict[str, set[int]] = {}


def call(name: str, args: Sequence[Any], date1904: bool = False) -> Grid:
    """The rows that `=name(args)` shows.

    Each argument is a value or a list of rows of values: numbers, text, booleans, None for a blank and ErrorValue
    for an error. Dates are serial numbers, counted from 1904 if `date1904`. A failure is an ErrorValue in the first
    cell, never an exception.
    """
    rows = evaluate(name, args, date1904).rows
    return [list(row) for row in rows] if name.upper() in _kept_sizes else rows  # only kept results are shared


def evaluate(name: str, args: Sequence[Any], date1904: bool = False) -> Outcome:
    """As `call`, with the failure and the notes beside the rows. The rows may be shared: do not change them."""
    function = find_function(name)
    if function is None:
        return _failed(ErrorValue("#NAME?", f"{name} is no Quantsheet function."), with_reason=False)
    place = layout_place(args)
    if place is None:
        outcome, width = _evaluate(function, args, date1904, notes_in_corner=True), released_width(function.name, args)
        return Outcome([row[:width] for row in outcome.rows], outcome.failure, outcome.notes) if width else outcome
    try:
        layout = Layout.of(args[place])
    except QuantsheetError as error:
        return _failed(error.as_value(), with_reason=True)
    others = [*map(layout.unwrapped, args[:place]), None, *args[place + 1 :]]
    outcome = _evaluate(function, others, date1904, notes_in_corner=False)
    return Outcome(layout.applied(outcome.rows, outcome.notes, outcome.failure), outcome.failure, outcome.notes)


def forget_results() -> None:
    _runs.clear()
    _kept_sizes.clear()
    forget_tables()
    Latest.forget_all()


def _evaluate(function: WorksheetFunction, args: Sequence[Any], date1904: bool, notes_in_corner: bool) -> Outcome:
    show = None
    try:
        given = name_arguments(function, args)
        if function.views:
            word = as_grid(given.pop("show", function.parameters["show"].default))[0][0]
            show = function.parameters["show"].kind.accept(word, "show")
        switch = read_switch(given.pop(work.ARGUMENT, "on")) if function.costly else None
        with (
            date_system(date1904),
            work.limits_switched(switch),
            np.errstate(all="ignore"),
            warnings.catch_warnings(action="ignore"),
        ):
            return _remembered(function, given, show, notes_in_corner)
    except QuantsheetError as error:
        return _failed(error.as_value(), function.is_table(show))


def _remembered(function: WorksheetFunction, given: dict[str, Any], show: str | None, notes_in_corner: bool) -> Outcome:
    def key() -> bytes:
        settings = counts_from_1904.get(), work.is_lifted()
        return content_key(function.name, sorted(given.items(), key=lambda item: item[0]), settings)

    def cells() -> int:
        return sum(map(_cell_count, given.values()))

    known_key = key() if function.name in _kept_sizes and cells() in _kept_sizes[function.name] else None
    kept = _runs.get(known_key) if known_key else None
    if kept is not None and (show, notes_in_corner) in kept.outcomes:
        return kept.outcomes[show, notes_in_corner]
    started = _clock()
    run = kept or _Run(*_guarded(lambda: binding.run(function, read_arguments(function, given))))
    outcome = run.outcomes[show, notes_in_corner] = _view(function, run, show, notes_in_corner)
    spare = _clock() - started - _WORTH_KEEPING
    if kept or (spare > 0 and spare > _HASHING_A_CELL * cells()):
        _kept_sizes.setdefault(function.name, set()).add(cells())
        _runs.put(known_key or key(), run)
    return outcome


def _cell_count(argument: Any) -> int:
    grid = as_grid(argument)
    return len(grid) * len(grid[0])


def _view(function: WorksheetFunction, run: _Run, show: str | None, notes_in_corner: bool) -> Outcome:
    result, notes = run.result, run.notes
    if show is not None and not isinstance(result, ErrorValue):
        result, more = _guarded(getattr(result, show))
        notes = list(dict.fromkeys(notes + more))
    if notes and function.is_scalar(show) and (objection := objection_in(notes)):
        return _failed(objection.as_value(), with_reason=False)
    if isinstance(result, float):
        rows: Any = to_grid(result)
    else:
        in_corner = notes if notes_in_corner else []
        rows = result if isinstance(result, ErrorValue) else _guarded(lambda: to_grid(result, in_corner))[0]
    if isinstance(rows, ErrorValue):
        return _failed(rows, function.is_table(show))
    undefined = function.is_scalar(show) and isinstance(rows[0][0], ErrorValue)
    return Outcome(rows, rows[0][0] if undefined else None, tuple(notes))


def _guarded(step: Callable[[], Any]) -> tuple[Any, list[str]]:
    """The step's result or its failure as an ErrorValue, and its notes. No host can take an exception."""
    with collect_notes() as notes:
        try:
            return step(), notes
        except QuantsheetError as error:
            return error.as_value(), notes
        except np.linalg.LinAlgError:
            return ErrorValue("#NUM!", "The data give a singular matrix; look for constant or repeated columns."), notes
        except (OverflowError, MemoryError):
            return ErrorValue("#NUM!", "The calculation is too large; use smaller numbers or less data."), notes
        except Exception as error:
            return ErrorValue("#VALUE!", f"{INTERNAL} ({type(error).__name__}: {error}); please report it."), notes


def _failed(failure: ErrorValue, with_reason: bool) -> Outcome:
    return Outcome([[failure, failure.reason] if with_reason else [failure]], failure)
