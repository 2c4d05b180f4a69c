"""Bounds on the work of one call, since Excel cannot cancel a formula.

A costly method estimates its time and memory from the sizes of its arguments, so that a call is refused on every
machine or on none. tests/benchmarks/bounds.py compares the estimates with the clock.
"""

import inspect
import os
import warnings
from bisect import bisect_right
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from quantsheet.functions.core import limits
from quantsheet.functions.core.context import Setting
from quantsheet.functions.core.errors import InputError
from quantsheet.functions.core.notes import CODES, WARNING, Note

ARGUMENT, VARIABLE = "limits", "QUANTSHEET_LIMITS"
Switch = Literal["on", "off"]

# As a formula set it. It is None for a caller from Python, who can interrupt and so is only warned.
_switch: ContextVar[Switch | None] = ContextVar("limits", default=None)


class Work(NamedTuple):
    """On the machine of docs/performance.md."""

    seconds: float
    memory: float = 0  # bytes

    @property
    def share(self) -> float:
        """Of the limit that it comes nearer to."""
        return max(self.seconds / limits.WORK_SECONDS, self.memory / limits.WORK_BYTES)

    def __str__(self) -> str:
        if self.memory / limits.WORK_BYTES > self.seconds / limits.WORK_SECONDS:
            return f"{self.memory / 1e9:,.1f} GB of memory"
        units = (("days", 86_400), ("hours", 3_600), ("minutes", 60))
        unit, length = next((each for each in units if self.seconds >= 2 * each[1]), ("seconds", 1))
        return f"{self.seconds / length:,.0f} {unit}"


@dataclass(frozen=True)
class Workload:
    """`levers` are the sizes that a user can lower, the most harmless first, each with its name in a refusal."""

    functions: tuple[str, ...]
    levers: dict[str, str]
    estimate: Callable[..., Work]

    def require(self, **sizes: Any) -> None:
        """Refuse work beyond the limits, or warn of it. Call it before the work, and outside `each_part`."""
        work = self.estimate(**sizes)
        if work.share <= 1 or is_lifted():
            return
        if _switch.get() is None:
            text = f"{CODES[WARNING]}this may take about {work}"
            warnings.warn(Note(text, WARNING), stacklevel=_callers_level())  # now, since notes come with the result
            return
        lifting = f'add the argument "{ARGUMENT}=off" (or set {VARIABLE}=off) to go ahead'
        for lever, name in self.levers.items():
            if most := _rounded_down(self._most(lever, sizes)):
                raise InputError(
                    f"{name}: found {sizes[lever]:,}, which would take about {work}; "
                    f"use at most {most:,}, or {lifting}."
                )
        names = " and ".join(self.levers.values())
        raise InputError(f"{names}: these would take about {work}; use fewer or less data, or {lifting}.")

    def naming(self, **levers: str) -> "Workload":
        """For a function that has other names for the same sizes."""
        return replace(self, levers=self.levers | levers)

    def _most(self, lever: str, sizes: dict[str, Any]) -> int:
        """The largest value of one size that is within the limits; 0 if there is none."""
        return bisect_right(
            range(1, sizes[lever]), 1.0, key=lambda value: self.estimate(**sizes | {lever: value}).share
        )


WORKLOADS: list[Workload] = []


def workload(*functions: str, **levers: str) -> Callable[[Callable[..., Work]], Workload]:
    """Declare an estimate of these functions' work. Its docstring says in docs/limits.md what the work grows with."""

    def declare(estimate: Callable[..., Work]) -> Workload:
        WORKLOADS.append(Workload(functions, levers, estimate))
        return WORKLOADS[-1]

    return declare


def limits_switched(switch: Switch | None) -> Setting[Switch | None]:
    return Setting(_switch, switch)


def is_lifted() -> bool:
    return _switch.get() == "off" or os.environ.get(VARIABLE, "").strip().lower() == "off"


def _rounded_down(count: int) -> int:
    """To two digits, which is all that an estimate is worth. A 1 is no advice: few methods take it."""
    return count - count % 10 ** max(len(str(count)) - 2, 0) if count > 1 else 0


def _callers_level() -> int:
    frame, level = inspect.currentframe(), 0
    while frame is not None and frame.f_globals.get("__name__", "").startswith("quantsheet."):
        frame, level = frame.f_back, level + 1
    return level
