"""From arguments that have been read to those that a function receives: checked, matched and in order of time."""

from contextvars import ContextVar
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core.context import Setting
from quantsheet.functions.core.declaration import WorksheetFunction
from quantsheet.functions.core.ranges import is_plain_array
from quantsheet.functions.reading.matching import match_rows, object_to_lost_rows, periods_down, sorted_together
from quantsheet.functions.reading.units import check_units

_NO_RANGE = (float, int, str, type(None))
_RANGE = (pd.Series, pd.DataFrame)

is_running: ContextVar[bool] = ContextVar("is_running", default=False)


def run(function: WorksheetFunction, arguments: dict[str, Any]) -> Any:
    with Setting(is_running, True):
        return function.python(**bind(function, arguments))


def bind(function: WorksheetFunction, arguments: dict[str, Any]) -> dict[str, Any]:
    bound = _accepted(function, arguments)
    for name in function.in_time:
        if isinstance(bound.get(name), pd.DataFrame) and function.parameters[name].may_be_turned:
            bound[name] = periods_down(bound[name])
    paired = _ranges(bound, function.paired)
    if len(paired) > 1:
        paired = match_rows(paired, function.same_rows)
        if function.always_scalar:
            object_to_lost_rows(paired)
        bound |= paired
    if in_time := {name: data for name, data in _ranges(bound, function.in_time).items() if data.index.nlevels == 1}:
        follow = paired if next(iter(in_time)) in paired else {}
        bound |= sorted_together(in_time | follow, function.paired)
    check_units(function, bound)
    if bound.get("periods_per_year") != "auto":  # which is read from the labels
        for name in function.bare:
            bound[name] = np.asarray(_values(bound[name]))
    return bound


def _accepted(function: WorksheetFunction, arguments: dict[str, Any]) -> dict[str, Any]:
    """Each argument as its kind has it. A bare series that is paired with no other range stays as it is."""
    accepted = {}
    alone = bool(function.bare) and sum(not isinstance(arguments.get(name), _NO_RANGE) for name in function.paired) < 2
    for name, value in (function.list_defaults | arguments).items():
        parameter = function.parameters[name]
        if alone and name in function.bare and is_plain_array(_values(value)):
            accepted[name] = value
        elif value is not None or parameter.required:
            accepted[name] = parameter.kind.accept(value, name)
    return accepted


def _values(data: Any) -> Any:
    return data.values if isinstance(data, pd.Series) else data  # several times quicker than numpy's conversion


def _ranges(arguments: dict[str, Any], names: tuple[str, ...]) -> dict[str, Any]:
    return {name: arguments[name] for name in names if isinstance(arguments.get(name), _RANGE)}
