"""What the shape of a run-off triangle says about time: its lags, and the diagonal on which the known cells end."""

import re
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.periods import Timeline

_NUMBER = re.compile(r"\d+(?:\.\d+)?")
# Lags from one origin to the next: 4 for yearly origins developed by quarters, 1/4 for the reverse.
FINER_LAGS = (1, 2, 3, 4, 6, 12)
_COARSER_LAGS = tuple(1 / count for count in FINER_LAGS[1:])
_ROUNDING = 1e-9


def lag_number(heading: Any) -> float | None:
    """The number in a heading such as 12, "Dev 3" or "24m"."""
    if type(heading) in (int, float):
        return float(heading)
    found = None if heading is None else _NUMBER.search(label_text(heading))
    return float(found[0]) if found else None


def last_known(values: np.ndarray) -> np.ndarray:
    """Per origin, the position of its last known lag."""
    return values.shape[1] - 1 - np.argmax(~np.isnan(values[:, ::-1]), axis=1)


def without_carried_amounts(triangle: pd.DataFrame) -> pd.DataFrame:
    """A running sum that was filled to the right repeats each latest amount in the future cells; clear those."""
    values = triangle.to_numpy()
    height, width = values.shape
    if np.isnan(values).any() or (values == values[:, :1]).all():
        return triangle
    age = np.arange(height)[::-1]
    diagonals = [age + max(0, width - height)] + [(age + 1) * (width // height) - 1] * (width % height == 0)
    for last in diagonals:
        future = np.arange(width) > last[:, None]
        carried = values[future] == np.roll(values, 1, axis=1)[future]
        if len(carried) > 1 and carried.all() and values[future].any():
            note("amounts carried past the latest diagonal left out")
            return triangle.mask(future)
    return triangle


def require_one_diagonal(triangle: pd.DataFrame) -> None:
    """Refuse origins, oldest first, that do not all end at one valuation date."""
    values = triangle.to_numpy()
    last = last_known(values)
    if (np.diff(last) == -1).all() and (np.diff(_lag_places(triangle.columns)) == 1).all():
        return
    if len(last) > 1 and last[-1] == triangle.shape[1] - 1 and np.isnan(values[-1, -2:-1]).any():
        raise InputError(
            f"triangle, column {label_text(triangle.columns[-1])}: found an amount beyond the latest diagonal; "
            "select the lags alone, without a column of latest amounts or premiums."
        )
    spans = list(_valuation_spans(triangle.index, triangle.columns, last).values())
    if any(start.max() < end.min() for start, end in spans):
        return
    # The valuation that suits most origins, and of those the latest, shows which origin is out of step.
    agreeing = [(start <= at) & (at < end) for start, end in spans for at in np.unique(start)[::-1]]
    times = [(start, at) for start, _ in spans for at in np.unique(start)[::-1]]
    best = int(np.argmax(np.sum(agreeing, axis=1)))
    row, (start, valuation) = int(np.argmin(agreeing[best])), times[best]
    is_short = start[row] < valuation
    where = f"row {label_text(triangle.index[row])}, column {label_text(triangle.columns[last[row] + is_short])}"
    if is_short:
        raise InputError(
            f"triangle, {where}: found a blank, though the latest diagonal has reached it; "
            "if nothing was paid, enter 0 as an increment or repeat the cumulative amount."
        )
    raise InputError(f"triangle, {where}: found an amount beyond the latest diagonal; clear it, or leave the row out.")


def require_even_lags(lags: pd.Index) -> None:
    """Payments can be placed in time only if the columns are equally far apart."""
    steps = np.diff(_lag_places(lags))
    if len(jumps := np.flatnonzero(steps > 1 + _ROUNDING)):
        raise InputError(
            f"triangle: the lags jump from {label_text(lags[jumps[0]])} to {label_text(lags[jumps[0] + 1])}; "
            "payments can be dated only with a column for every lag."
        )


def lags_per_year(origins: pd.Index, lags: pd.Index, last: np.ndarray, given: float | str, strict: bool) -> float:
    """The number of lags in a year: that given if the origins and the diagonal allow it, or for "auto" theirs.

    A number that they contradict is refused if `strict`, and otherwise replaced.
    """
    timeline = Timeline.of(origins)
    spans = _valuation_spans(origins, lags, last).items() if timeline.per_year else ()
    fitting = [(timeline.per_year or 0) * slope for (slope, _), (start, end) in spans if start.max() < end.min()]
    if isinstance(given, str):
        if not fitting:
            raise InputError(
                "periods_per_year: the origins are not years, quarters or months, so it cannot be inferred; give it."
            )
        return fitting[0]
    if not fitting or np.isclose(fitting, given).any():
        return given
    if strict:
        raise InputError(
            f"periods_per_year: found {given:g}, but the {timeline.frequency} origins and the latest diagonal show "
            f'{counted(fitting[0], "lag")} a year; give {fitting[0]:g} or "auto".'
        )
    return fitting[0]


def periods_ago(origins: pd.Index, lags: pd.Index, last: np.ndarray) -> np.ndarray:
    """Per cell of a triangle with even lags, how many diagonals before the latest it lies; negative in the future."""
    start = next(start for start, end in _valuation_spans(origins, lags, last).values() if start.max() < end.min())
    return np.floor(start.max() - start + last + _ROUNDING).astype(int)[:, None] - np.arange(len(lags))


def _lag_places(lags: pd.Index) -> np.ndarray:
    """Each lag's distance from the first, in units of the shortest step."""
    numbers = np.array([lag_number(lag) for lag in lags.tolist()], dtype=float)
    steps = np.diff(numbers)
    return (numbers - numbers[0]) / steps.min() if len(steps) and (steps > 0).all() else np.arange(len(lags)) * 1.0


def _valuation_spans(
    origins: pd.Index, lags: pd.Index, last: np.ndarray
) -> dict[tuple[float, bool], tuple[np.ndarray, np.ndarray]]:
    """Per way of timing origins against lags: from when until when each origin's known cells end as they do."""
    timeline = Timeline.of(origins)
    places = np.append(_lag_places(lags), np.inf)
    slopes = FINER_LAGS + (_COARSER_LAGS if (timeline.per_year or 1) > 1 else ())
    clocks = {True: timeline.steps, False: np.arange(len(origins))}  # an origin without business may have no row
    return {
        (slope, dated): (places[last] + slope * times, places[last + 1] + slope * times - _ROUNDING)
        for slope in slopes
        for dated, times in clocks.items()
    }
