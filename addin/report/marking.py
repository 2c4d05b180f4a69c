"""The words and numbers of a plot: ticks that can be read, and labels that keep clear of each other."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import dates, ticker
from matplotlib.axes import Axes

from quantsheet.addin.report.document import Axis, Plot, Trace
from quantsheet.addin.report.lettering import shortened, text_width, wrapped
from quantsheet.addin.report.values import shown
from quantsheet.templates.kit.styles import MUTED

SIZE = 8.5

_POINT_LABEL_SIZE = 8.0
_BESIDE_AXES = 50.0  # about what the value axis takes of a figure's width
_LEAST_COLUMNS = 4  # fewer are drawn no wider than these
_MOST_NAMED, _OUTERMOST = 60, 20
_DIRECTIONS = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1))
_LEADER = {"arrowstyle": "-", "color": MUTED, "linewidth": 0.3, "shrinkA": 0, "shrinkB": 2}
_PERIOD_STEPS = (1, 2, 4, 6, 12, 24, 36, 48, 60, 120)  # whole years of quarters and of months


def level(labels: Sequence[str], width: float) -> list[str]:
    """The labels, wrapped to stand level beneath their categories; none if they do not fit so."""
    room = (width - _BESIDE_AXES) / max(_LEAST_COLUMNS, len(labels)) - 3
    lines = [wrapped(label, SIZE, room) for label in labels]
    fits = all(len(each) <= 3 and all(text_width(line, SIZE) <= room for line in each) for each in lines)
    return ["\n".join(each) for each in lines] if fits else []


def beside_bars(labels: Sequence[str], width: float) -> list[str]:
    room = 0.42 * width
    if len(labels) > 16:
        return [shortened(label, SIZE, room) for label in labels]
    lines = (wrapped(shortened(label, SIZE, 1.7 * room), SIZE, room) for label in labels)
    return ["\n".join(shortened(line, SIZE, room) for line in each) for each in lines]


def mark_axes(axes: Axes, plot: Plot, width: float, height: float) -> None:
    lying = plot.kind.endswith("bar")
    values = axes.xaxis if lying else axes.yaxis
    axes.set(**{"xscale" if lying else "yscale": "log"} if plot.y.log else {})
    mark_numbers(values, plot.y, int(width // 50) if lying else 6)
    values.grid(True)
    values.set_label_text(_title(plot.y.title, 0.6 * width if lying else height - 45))
    if plot.y.limits != (None, None):
        (axes.set_xlim if lying else axes.set_ylim)(*plot.y.limits)
        if plot.kind in ("line", "scatter") and not plot.y.log:
            low, high = axes.get_ylim()
            axes.set_ylim(low - 0.015 * (high - low), high + 0.015 * (high - low))  # or a line on a limit is halved
    if plot.y.downwards:
        axes.invert_yaxis()
    axes.tick_params(axis="y", which="both", length=0)
    axes.spines["left"].set_visible(plot.kind == "scatter" and plot.x.scale != "unmarked")
    if lying:
        axes.set_yticks(range(len(plot.x.labels)), beside_bars(plot.x.labels, width))
        axes.set_ylim(len(plot.x.labels) - 0.4, -0.6)
        return
    axes.set_xlabel(_title(plot.x.title, width - _BESIDE_AXES))
    axes.margins(x=0.04 if plot.kind == "scatter" else 0.015)
    if plot.kind.endswith("column") and 0 < len(plot.x.labels) < _LEAST_COLUMNS:
        middle = (len(plot.x.labels) - 1) / 2
        axes.set_xlim(middle - _LEAST_COLUMNS / 2, middle + _LEAST_COLUMNS / 2)
    _mark_across(axes, plot, width)
    if plot.x.limits != (None, None):
        axes.set_xlim(*plot.x.limits)


def mark_numbers(line: Any, axis: Axis, most: int, whole: bool = False) -> None:
    if axis.log:
        low, high = line.get_view_interval()
        line.set_major_locator(ticker.LogLocator(subs=(1,) if high > 300 * low else (1, 2, 5)))
        line.set_minor_locator(ticker.NullLocator())
    if not axis.log or high < 5 * low:
        line.set_major_locator(ticker.MaxNLocator(most, steps=[1, 2, 5, 10], integer=whole or axis.scale == "years"))
    line.set_major_formatter(_Numbers(axis))


def name_points(axes: Axes, traces: Sequence[Trace]) -> None:
    """Each label takes a free place around its point, if possible no nearer to another; with none it is left out."""
    named = [
        (x, y, shortened(label, _POINT_LABEL_SIZE, 120))
        for trace in traces
        if trace.labels and trace.labels_at == "right"
        for x, y, label in zip(trace.x, trace.y, trace.labels, strict=True)
        if label and math.isfinite(x + y)
    ]
    if not named:
        return
    figure: Any = axes.figure
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    spots = axes.transData.transform([point[:2] for point in named])
    taken = np.hstack([spots - 2, spots + 2])
    remoteness = np.hypot(*((spots - np.median(spots, axis=0)) / axes.bbox.size).T)
    for place in np.argsort(-remoteness, kind="stable")[: _OUTERMOST if len(named) > _MOST_NAMED else None]:
        x, y, label = named[place]
        half = np.array([text_width(label, _POINT_LABEL_SIZE), _POINT_LABEL_SIZE]) / 2
        free = []
        for reach, direction in ((reach, each) for reach in (3, 11, 20) for each in _DIRECTIONS):
            offset = np.array(direction) * (half + reach / np.hypot(*direction))
            low, high = spots[place] + offset - half, spots[place] + offset + half
            inside = (low >= axes.bbox.min).all() and (high <= np.add(axes.bbox.max, 2)).all()
            if inside and not ((low < taken[:, 2:]) & (high > taken[:, :2])).all(axis=1).any():
                gaps = np.hypot(*(spots - spots.clip(low, high)).T)
                misleads = gaps.min() < gaps[place] - 1e-6
                free.append((misleads, reach, offset, [*low, *high]))
                if not misleads:
                    break
        if free:
            misleads, reach, offset, box = min(free, key=lambda each: each[0])
            taken = np.vstack([taken, box])
            leader = _LEADER if reach > 3 or misleads else None
            style: dict[str, Any] = {"ha": "center", "va": "center", "size": _POINT_LABEL_SIZE}
            axes.annotate(label, (x, y), tuple(offset), textcoords="offset points", arrowprops=leader, **style)


def _title(text: str, room: float) -> str:
    return "\n".join(wrapped(shortened(text, SIZE, 2.5 * room), SIZE, room))


def _mark_across(axes: Axes, plot: Plot, width: float) -> None:
    labels, room = plot.x.labels, width - _BESIDE_AXES
    leaves = next((trace for trace in plot.traces if trace.labels and trace.labels_at == "below"), None)
    if leaves and len(leaves.labels) <= room / 7.5:
        axes.set_xticks(leaves.x, [shortened(label, SIZE, 90) for label in leaves.labels], rotation=90, size=8)
        axes.tick_params(axis="x", length=0)
        axes.set_xlabel("")
    elif plot.x.scale == "unmarked":
        axes.set_xticks([])
    elif plot.x.scale == "dates":
        locator = dates.AutoDateLocator(minticks=3, maxticks=max(6, int(room // 40)))  # type: ignore[no-untyped-call]
        axes.xaxis.set_major_locator(locator)
        start, end = axes.get_xlim()
        ticks = [tick for tick in axes.get_xticks() if start <= tick <= end]
        texts = _date_texts(ticks)
        step = 1 + int(sum(text_width(text.partition("\n")[0], SIZE) + 8 for text in texts) / room)
        axes.set_xticks(ticks[::step], texts[::step])
    elif not labels:
        places = np.concatenate([trace.x for trace in plot.traces])
        mark_numbers(axes.xaxis, plot.x, int(room // 42), whole=not np.nansum(places % 1))
    elif fitting := level(labels, width):
        axes.set_xticks(range(len(labels)), fitting)
    elif plot.x.scale == "categories" and len(labels) <= room / 10:
        slanted = [shortened(label, SIZE, 85) for label in labels]
        axes.set_xticks(range(len(labels)), slanted, rotation=50, ha="right", va="center", rotation_mode="anchor")
    else:
        cut = [shortened(label, SIZE, 70) for label in labels]
        needed = len(cut) * (max(text_width(label, SIZE) for label in cut) + 10) / room
        step = next((step for step in _PERIOD_STEPS if step >= needed), math.ceil(needed))
        axes.set_xticks(range(0, len(cut), step), cut[::step])


class _Numbers(ticker.Formatter):
    """All ticks of an axis have the same decimals, and none has an offset or a power of ten kept apart."""

    def __init__(self, axis: Axis) -> None:
        self._scale, self._log = axis.scale, axis.log

    def __call__(self, x: float, pos: int | None = None) -> str:
        return self.format_ticks([x])[0]

    def format_ticks(self, values: list[float]) -> list[str]:
        if self._log and len(values) > 1:
            return [self(value) for value in values]
        numbers = np.array(values) * (100 if self._scale == "percent" else 1)
        error = 1e-6 * (np.ptp(numbers) or abs(numbers[0])) if len(numbers) else 0
        decimals = next((count for count in range(9) if np.allclose(numbers, numbers.round(count), 0, error)), None)
        digits = "0.0E+00" if decimals is None else "0" + ("." + "0" * decimals) * bool(decimals)
        code = {"years": digits, "percent": f"{digits}%"}.get(self._scale, f"#,##{digits}")
        return [shown(float(value), code) for value in values]


def _date_texts(days: list[float]) -> list[str]:
    """Every tick names its year, in digits, so that none depends on the machine's language."""
    moments = (np.array(days) * 1440).round().astype("datetime64[m]")
    unit = next(unit for unit in "YMDm" if (moments == moments.astype(f"datetime64[{unit}]")).all())
    return [str(moment).replace("T", "\n") for moment in moments.astype(f"datetime64[{unit}]")]
