"""Draws a plot with matplotlib, as SVG for a PDF or as PNG for Word."""

import io
import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal

import matplotlib.figure
import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.font_manager import fontManager

from quantsheet.addin.report import marking
from quantsheet.addin.report.document import TEXT_WIDTH, Figures, Plot, Trace
from quantsheet.addin.report.lettering import shortened, text_width, wrapped
from quantsheet.addin.report.marking import SIZE
from quantsheet.templates.kit.styles import INK, MUTED, RULE, SERIES_COLOURS

FONT = "STIXGeneral"

_STYLE = {
    "font.size": SIZE,
    "text.parse_math": False,  # or a label with two dollar signs would be set as a formula
    "text.color": INK,
    "svg.fonttype": "none",
    "svg.hashsalt": "quantsheet",
    "axes.edgecolor": MUTED,
    "axes.labelcolor": MUTED,
    "axes.linewidth": 0.5,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": "#E4E7EB",
    "grid.linewidth": 0.5,
    "legend.frameon": False,
    "legend.handlelength": 1.6,
    "legend.handletextpad": 0.5,
    "legend.columnspacing": 1.4,
    "legend.labelspacing": 0.3,
    "legend.borderaxespad": 0.1,
} | {
    f"{axis}tick.{setting}": value
    for axis in "xy"
    for setting, value in {"color": MUTED, "labelcolor": INK, "major.width": 0.5, "major.size": 2.5}.items()
}
_HEIGHT, _COMPACT_HEIGHT = 180.0, 130.0
_PNG_DPI = 220
_LEGEND_KEY = 3.6 * SIZE


def pictures(row: Figures, form: Literal["svg", "png"], compact: bool = False) -> list[bytes]:
    """The figures of a row, all of one height."""
    plots = [_upright_or_turned(figure.plot, row.width) for figure in row.figures]
    height = max(_height(plot, row.width, compact) for plot in plots)
    # A user's own matplotlibrc must not change a report.
    with matplotlib.style.context(["default", _STYLE, {"font.family": _fonts(form)}]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        return [_saved(_draw(plot, row.width, height), form) for plot in plots]


def fits_half_width(plot: Plot) -> bool:
    labels = plot.x.labels if plot.x.scale == "categories" else ()
    return (
        _legend_shape(_legend_names(plot), TEXT_WIDTH / 2)[1] <= 2
        and not any(trace.labels for trace in plot.traces)
        and len(labels) <= (24 if plot.kind.endswith("bar") else 12)
        and all(text_width(label, SIZE) < 90 for label in labels)
    )


def _fonts(form: str) -> list[str]:
    """A picture for Word is in the face of its text, or one of the same widths, if the machine has it."""
    installed = {font.name for font in fontManager.ttflist} if form == "png" else set()
    return [*(name for name in ("Calibri", "Carlito") if name in installed), FONT, "DejaVu Sans"]


def _saved(figure: matplotlib.figure.Figure, form: str) -> bytes:
    stream = io.BytesIO()
    figure.savefig(stream, format=form, dpi=_PNG_DPI, metadata={"Date": None} if form == "svg" else None)
    return stream.getvalue()


def _upright_or_turned(plot: Plot, width: float) -> Plot:
    """Columns whose names would not fit beneath them become bars."""
    if plot.kind.endswith("column") and plot.x.scale == "categories" and not marking.level(plot.x.labels, width):
        return replace(plot, kind="bar" if plot.kind == "column" else "stacked_bar")
    return plot


def _height(plot: Plot, width: float, compact: bool) -> float:
    legend = 1.35 * SIZE * _legend_shape(_legend_names(plot), width)[1]
    usual = _COMPACT_HEIGHT if compact else _HEIGHT
    if plot.kind.endswith("bar"):
        abreast = len(plot.traces) if plot.kind == "bar" else 1
        lines = max(label.count("\n") + 1 for label in marking.beside_bars(plot.x.labels, width))
        each = max(10.5 * lines, 5.0 * abreast + 3, min(20.0, 120 / len(plot.x.labels)))
        return min(520, 36 + each * len(plot.x.labels)) + legend
    if plot.kind == "radar" or any(trace.labels for trace in plot.traces):
        return 1.4 * usual + legend
    slanted = plot.x.scale == "categories" and not marking.level(plot.x.labels, width)
    return usual + legend + 35 * slanted


def _draw(plot: Plot, width: float, height: float) -> matplotlib.figure.Figure:
    figure = matplotlib.figure.Figure((width / 72, height / 72), dpi=72, layout="constrained")
    axes = figure.add_subplot(polar=plot.kind == "radar")
    colours = _colours(plot.traces)
    if plot.kind == "radar":
        handles = _radar(axes, plot, colours)
    else:
        handles = _bars(axes, plot, colours) if plot.kind.endswith(("bar", "column")) else _lines(axes, plot, colours)
        marking.mark_axes(axes, plot, width, height)
    if names := _legend_names(plot):
        keys = [handle for handle, trace in zip(handles, plot.traces, strict=True) if _is_named(trace)]
        labels = [shortened(name, SIZE, width - 2 * _LEGEND_KEY) for name in names]
        figure.legend(keys, labels, loc="outside upper left", ncols=_legend_shape(names, width)[0])
    marking.name_points(axes, plot.traces)
    return figure


def _is_named(trace: Trace) -> bool:
    return trace.look != "hidden" and not trace.faint and not (trace.labels and trace.labels_at == "below")


def _legend_names(plot: Plot) -> list[str]:
    names = [trace.name for trace in plot.traces if _is_named(trace)]
    return names if len(names) > 1 else []


def _legend_shape(names: Sequence[str], width: float) -> tuple[int, int]:
    """Its columns and rows."""
    widths = [text_width(name, SIZE) + _LEGEND_KEY for name in names]
    if sum(widths) <= width:
        return len(names), min(1, len(names))
    rows = -(-len(names) // max(1, int(width // max(widths))))
    return -(-len(names) // rows), rows


def _colours(traces: Sequence[Trace]) -> list[Any]:
    """The colours of the workbook's charts, since notes may name them; then the same, lighter."""
    palette = [*SERIES_COLOURS, *((1 + np.array(to_rgb(colour))) / 2 for colour in SERIES_COLOURS)]
    return [RULE if trace.faint else palette[trace.colour % len(palette)] for trace in traces]


def _bars(axes: Axes, plot: Plot, colours: list[Any]) -> list[Any]:
    places = np.array(plot.traces[0].x)
    stacked, count = plot.kind.startswith("stacked"), len(plot.traces)
    step = np.diff(np.unique(places)).min() if len(set(places)) > 1 else 1
    thickness = step * (0.72 if len(places) < 80 else 1) / (1 if stacked else count)
    draw = axes.barh if plot.kind.endswith("bar") else axes.bar
    above, below, handles = np.zeros(len(places)), np.zeros(len(places)), []
    for number, (trace, colour) in enumerate(zip(plot.traces, colours, strict=True)):
        values = np.nan_to_num(trace.y)
        centres = places + (0 if stacked else (number - (count - 1) / 2) * thickness)
        base, drawn = np.where(values < 0, below, above), values != 0
        drawn[0] = True  # the legend takes its key from the first bar
        face = "none" if trace.look == "hidden" else colour
        handles.append(draw(centres[drawn], values[drawn], thickness, base[drawn], facecolor=face, linewidth=0))
        if stacked:
            above, below = above + values.clip(min=0), below + values.clip(max=0)
    if not plot.y.log:
        (axes.axvline if plot.kind.endswith("bar") else axes.axhline)(0, color=MUTED, linewidth=0.5)
    return handles


def _lines(axes: Axes, plot: Plot, colours: list[Any]) -> list[Any]:
    handles: list[Any] = []
    for trace, colour in zip(plot.traces, colours, strict=True):
        look, points = trace.look or ("points" if plot.kind == "scatter" else "line"), int(np.isfinite(trace.y).sum())
        if plot.kind == "area":
            handles.append(axes.fill_between(trace.x, trace.y, facecolor=colour, alpha=0.7, linewidth=0))
            continue
        if trace.far_edge:
            shade = _shade(plot, trace)
            handles.append(axes.fill_between(trace.x, trace.y, trace.far_edge, facecolor=shade, linewidth=0))
            continue
        handles += axes.plot(
            trace.x,
            trace.y,
            color=colour,
            linestyle={"points": "none", "dashed": "--"}.get(look, "-"),
            linewidth=0.5 if trace.faint else 1.3 if points < 300 else 0.8,
            marker="o" if look in ("points", "both") or points == 1 else "",
            markersize=4.2 if points < 100 else 2.4,
            markeredgewidth=0,
            zorder=1.8 if trace.faint else 2,
            visible=look != "hidden" and not (trace.labels and trace.labels_at == "below"),
            rasterized=look in ("points", "both") and points > 3000,
        )
    return handles


def _shade(plot: Plot, band: Trace) -> Any:
    """Bands are tints of the last one's colour, and deepen inwards."""
    bands = [trace for trace in plot.traces if trace.far_edge]
    strength = 0.5 * (1 + bands.index(band)) / len(bands)
    return 1 - strength * (1 - np.array(to_rgb(_colours(bands)[-1])))


def _radar(axes: Any, plot: Plot, colours: list[Any]) -> list[Any]:
    angles = np.linspace(0, 2 * np.pi, len(plot.x.labels), endpoint=False)
    axes.set(theta_offset=np.pi / 2, theta_direction=-1)
    handles = []
    for trace, colour in zip(plot.traces, colours, strict=True):
        handles += axes.plot([*angles, 2 * np.pi], [*trace.y, trace.y[0]], color=colour, linewidth=1.3)
        axes.fill(angles, trace.y, facecolor=colour, alpha=0.1)
    axes.set_xticks(angles, ["\n".join(wrapped(shortened(label, SIZE, 170), SIZE, 90)) for label in plot.x.labels])
    for label, side in zip(axes.get_xticklabels(), np.sin(angles).round(2), strict=True):
        label.set_horizontalalignment("left" if side > 0 else "right" if side < 0 else "center")
    axes.tick_params(axis="x", pad=0)
    axes.set_ylim(*plot.y.limits)
    axes.set_rlabel_position(180 / len(angles))
    axes.spines["polar"].set_color(RULE)
    marking.mark_numbers(axes.yaxis, plot.y, 4)
    axes.set_xlabel(plot.y.title)
    return handles
