"""One call of a worksheet function from Python."""

from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core.context import Setting
from quantsheet.functions.core.declaration import WorksheetFunction
from quantsheet.functions.core.display import make_printable
from quantsheet.functions.core.labels import has_labels
from quantsheet.functions.core.notes import collect_notes, objection_in, pass_on
from quantsheet.functions.reading.binding import bind, is_running, run
from quantsheet.functions.reading.frames import counted_from_zero, read_frames
from quantsheet.functions.reading.marks import warn_of_codes


def call(function: WorksheetFunction, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
    """The result, or with `show=` that view of it. Notes become warnings that point at the caller's line."""
    show = kwargs.pop("show", None) if function.views else None
    if show is not None:
        show = function.parameters["show"].kind.accept(show, "show")
    given = dict(function.python_signature.bind(*args, **kwargs).arguments)
    if is_running.get():  # one function calls another, with arguments that have been read
        result = run(function, given)
        return result if show is None else getattr(result, show)()
    with collect_notes() as notes, Setting(is_running, True):
        try:
            result = function.python(**_arguments(function, given))
            if show is not None:
                result = getattr(result, show)()
            elif function.views:
                make_printable(result, tuple(function.views))
        finally:  # an objection also explains a failure better than the failure does
            is_number = function.is_scalar(show) and (show is not None or not function.views)
            if is_number and (objection := objection_in(notes)):
                raise objection
    pass_on(notes, stacklevel=4)
    return result


def _arguments(function: WorksheetFunction, given: dict[str, Any]) -> dict[str, Any]:
    read = read_frames(function, given)
    bound = bind(function, read)
    for name, data in bound.items():
        if read.get(name) is given.get(name):  # plain numbers, which passed no reader
            _warn_of_codes(data)
    has_rows = any(isinstance(data, pd.Series | pd.DataFrame) for data in bound.values())
    for name in counted_from_zero(function, read) if has_rows else ():
        if isinstance(data := bound.get(name), pd.Series | pd.DataFrame) and not has_labels(data):
            bound[name] = data.set_axis(pd.RangeIndex(len(data)))
    return bound


def _warn_of_codes(data: Any) -> None:
    columns = data.items() if isinstance(data, pd.DataFrame) else [(getattr(data, "name", None), data)]
    for heading, values in columns:
        if isinstance(values, np.ndarray | pd.Series) and values.dtype == float:
            warn_of_codes(np.asarray(values), heading)
