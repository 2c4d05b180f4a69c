"""Turns a study's chart and the calculated results into a plot, leaving out what could not be read."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from quantsheet.addin.report.document import Axis, Figure, Plot, Trace
from quantsheet.addin.report.fitting import ELLIPSIS
from quantsheet.addin.report.tables import column_code
from quantsheet.addin.report.values import is_date, shown
from quantsheet.functions.core.cells import is_blank
from quantsheet.functions.periods import serials
from quantsheet.functions.periods.spelling import looks_like_periods
from quantsheet.templates.kit import Chart, Series
from quantsheet.templates.kit.formats import is_number
from quantsheet.templates.kit.formulas import references
from quantsheet.templates.kit.pieces import Piece

_MOST_BARS, _AT_EACH_END = 36, 12
_MOST_SERIES, _NAMED_AT_EACH_END = 12, 3
_MOST_STACKED = 18
_FEW_COLUMNS = 12


@dataclass(frozen=True)
class _Column:
    heading: str
    cells: list[Any]
    code: str

    @property
    def numbers(self) -> list[float]:
        return [float(cell) if is_number(cell) else math.nan for cell in self.cells]

    @property
    def texts(self) -> list[str]:
        return [shown(cell, self.code) for cell in self.cells]


def figure_of(
    chart: Chart, notes: list[str], piece_named: Callable[[str], Piece | None], filled: Callable[[str], str]
) -> Figure | None:
    """None if there is nothing to draw. `piece_named` gives None for a result that is switched off."""
    drawn = []
    for place, series in enumerate(_declared(chart, piece_named), 1):
        [(source, _)] = references(series.y)
        y, x = _column(series.y, piece_named), _column(series.x or f"{source}[#1]", piece_named)
        if x and y and np.isfinite(y.numbers).any():
            drawn.append((replace(series, colour=series.colour or place), x, y))
    if not drawn:
        return None
    x_axis = _x_axis(chart, filled(chart.x_title), [x for _, x, _ in drawn])
    traces: list[Trace] = []
    bands: dict[str, int] = {}  # the place of each one's first line among the traces
    for series, x, y in drawn:
        labels = _column(series.labels, piece_named) if series.labels else None
        places = _places(x, x_axis)
        values = [math.nan if chart.log_y and value <= 0 else value for value in _sized(y.numbers, len(places))]
        if series.band in bands:
            first = bands[series.band]
            traces[first] = replace(traces[first], name=shown(filled(series.band)), far_edge=values)
            continue
        if series.band:
            bands[series.band] = len(traces)
        name = shown(filled(series.name)) if series.name else y.heading
        texts = _sized(labels.texts, len(places), "") if labels else ()
        traces.append(
            Trace(name, places, values, series.look or chart.look, texts, series.labels_at, (series.colour or 1) - 1)
        )
    in_per_cent = all("%" in y.code for _, _, y in drawn)
    y_axis = Axis(shown(filled(chart.y_title)), "percent" if in_per_cent else "numbers", (), chart.y_range, chart.log_y)
    y_axis = replace(y_axis, downwards=chart.y_downwards)
    plot, on_series = _with_few_series(Plot(chart.kind, _without_idle(traces, chart), x_axis, y_axis))
    plot, on_bars = _with_few_bars(plot)
    return Figure(filled(chart.title), plot, [*notes, *filter(None, (on_series, on_bars))])


def _declared(chart: Chart, piece_named: Callable[[str], Piece | None]) -> list[Series]:
    if not isinstance(chart.series, str):
        return [Series(each) if isinstance(each, str) else each for each in chart.series]
    source = piece_named(chart.series)
    return [Series(f"{chart.series}[#{column}]") for column in range(2, source.width + 1)] if source else []


def _column(reference: str, piece_named: Callable[[str], Piece | None]) -> _Column | None:
    [(name, selector)] = references(reference)
    piece = piece_named(name)
    place = piece.column_of(selector or "#1") if piece else 0
    if piece is None or place >= piece.width:
        return None
    rows = piece.rows[1 : len(piece.rows) - piece.has_total]
    while rows and all(map(is_blank, rows[-1])):
        rows.pop()
    return _Column(shown(piece.rows[0][place]), [row[place] for row in rows], column_code(piece, place))


def _sized(cells: Sequence[Any], count: int, filler: Any = math.nan) -> list[Any]:
    return [*cells[:count], *[filler] * (count - len(cells))]


def _x_axis(chart: Chart, title: str, columns: list[_Column]) -> Axis:
    """Numbers and dates keep their true distances, but for bars and a few columns, which are only named by them."""
    title, longest = shown(title), max(columns, key=lambda column: len(column.cells))
    if not chart.x_numbers and not chart.kind.endswith("bar"):
        return Axis(title, "unmarked", () if chart.kind == "scatter" else longest.texts, chart.x_range)
    cells = [cell for column in columns for cell in column.cells if not is_blank(cell)]
    numbers = list(filter(is_number, cells))
    if chart.kind == "scatter":
        is_scale = bool(numbers)
    elif chart.kind.endswith(("bar", "radar")) or len(numbers) < len(cells):
        is_scale = False
    else:
        steps = np.diff(longest.numbers)
        is_scale = bool((steps > 0).all() or (steps < 0).all()) and len(steps) > 0
        if chart.kind.endswith("column"):
            is_scale &= len(steps) >= _FEW_COLUMNS and abs(steps).max() < 6 * abs(steps).min()
    if not is_scale:
        is_time = looks_like_periods(longest.texts) or (len(numbers) == len(cells) and numbers == sorted(numbers))
        return Axis(title, "periods" if is_time and not chart.kind.endswith("bar") else "categories", longest.texts)
    if all(is_date(number, longest.code) for number in numbers):
        return Axis(title, "dates")
    if min(numbers) >= 1800 and max(numbers) <= 2200:
        return Axis(title, "years", limits=chart.x_range)
    return Axis(title, "percent" if "%" in longest.code else "numbers", limits=chart.x_range)


def _places(column: _Column, axis: Axis) -> list[float]:
    if axis.labels:
        return list(map(float, range(len(axis.labels))))
    if axis.scale == "dates":
        day_zero = serials.from_serials(np.array([100.0]))[0].timestamp() / 86_400 - 100
        return [serial + day_zero for serial in column.numbers]
    return column.numbers


def _without_idle(traces: list[Trace], chart: Chart) -> list[Trace]:
    """Bars that are all 0 would be in the legend and nowhere else."""
    if not chart.kind.endswith(("bar", "column")):
        return traces
    return [trace for trace in traces if trace.look == "hidden" or np.nan_to_num(trace.y).any()] or traces


def _with_few_series(plot: Plot) -> tuple[Plot, str]:
    count = len(plot.traces)
    if plot.kind.startswith("stacked") and count > _MOST_STACKED:
        ranked = sorted(plot.traces, key=lambda trace: -np.nansum(np.abs(trace.y)))
        kept, rest = ranked[: _MOST_SERIES - 1], ranked[_MOST_SERIES - 1 :]
        others = replace(rest[0], name="Others", y=list(np.nansum([trace.y for trace in rest], axis=0)))
        return replace(
            plot, traces=_recoloured([*kept, others])
        ), f"Others is the sum of the {len(rest)} smallest series."
    if plot.kind.startswith("stacked") or count <= _MOST_SERIES:
        return plot, ""
    if plot.kind not in ("line", "scatter"):
        return replace(
            plot, traces=plot.traces[:_MOST_SERIES]
        ), f"The first {_MOST_SERIES} of {count} series are drawn."
    ranked = sorted(plot.traces, key=lambda trace: -next(filter(math.isfinite, reversed(trace.y)), 0))
    ends, middle = _NAMED_AT_EACH_END, ranked[_NAMED_AT_EACH_END:-_NAMED_AT_EACH_END]
    traces = [*_recoloured([*ranked[:ends], *ranked[-ends:]]), *(replace(trace, faint=True) for trace in middle)]
    note = (
        f"Of {count} series, the {ends} that end highest and the {ends} that end lowest are named; the rest are grey."
    )
    return replace(plot, traces=traces), note


def _recoloured(traces: list[Trace]) -> list[Trace]:
    return [replace(trace, colour=place) for place, trace in enumerate(traces)]


def _with_few_bars(plot: Plot) -> tuple[Plot, str]:
    count = len(plot.x.labels)
    if not plot.kind.endswith(("bar", "column")) or plot.x.scale != "categories" or count <= _MOST_BARS:
        return plot, ""
    is_stacked = plot.kind.startswith("stacked")
    visible = [trace for trace in plot.traces if trace.look != "hidden"]
    sizes = np.nansum([trace.y for trace in visible], axis=0) if is_stacked else np.array(visible[0].y)
    order = [int(place) for place in np.argsort(-sizes, kind="stable") if np.isfinite(sizes[place])]
    is_cut = len(order) > _MOST_BARS
    places = [*order[:_AT_EACH_END], None, *order[-_AT_EACH_END:]] if is_cut else order
    traces = [
        replace(trace, x=range(len(places)), y=[math.nan if place is None else trace.y[place] for place in places])
        for trace in plot.traces
    ]
    labels = [ELLIPSIS if place is None else plot.x.labels[place] for place in places]
    basis = "" if len(visible) == 1 else " in total" if is_stacked else f" by {visible[0].name}"
    note = f"The {_AT_EACH_END} highest and the {_AT_EACH_END} lowest of {len(order):,}{basis} are drawn."
    plot = Plot("stacked_bar" if is_stacked else "bar", traces, replace(plot.x, labels=labels), plot.y)
    return plot, note if is_cut else f"{count - len(order):,} without a value are not drawn."
