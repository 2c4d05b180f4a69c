"""Writes native charts whose series follow the size of their data through defined names."""

from typing import Any

from quantsheet.functions.tables.texts import PLACEHOLDER
from quantsheet.templates.kit import names
from quantsheet.templates.kit.canvas import Canvas
from quantsheet.templates.kit.chart_blocks import Chart, Look, Series
from quantsheet.templates.kit.formats import AMOUNT, SIGNED, is_number
from quantsheet.templates.kit.formulas import references
from quantsheet.templates.kit.pieces import Piece
from quantsheet.templates.kit.study import StudyError
from quantsheet.templates.kit.styles import INK, MUTED, RULE, SERIES_COLOURS

_ROWS, _ROOM = 18, 84
_WIDTH = 590
_MOST_LABELS, _MOST_BARS = 50, 52
_MANY_CATEGORIES = 36
_FONT = {"size": 9, "color": INK}


def chart_piece(block: Chart, tables: dict[str, Piece]) -> Piece:
    """A bar chart grows with its bars, as long as each can have its label."""
    height = _ROWS
    if block.kind.endswith("bar"):
        first = block.series if isinstance(block.series, str) else block.series[0]
        [(name, _)] = references(first if isinstance(first, str) else first.y)
        bars = len(tables[name].rows)
        height = max(_ROWS + 4, 6 + round(0.8 * bars) if bars <= _MOST_BARS else 0)
    return Piece(block, block.title, [], height, 1, room=_ROOM)


def write_chart(canvas: Canvas, piece: Piece, block: Chart, pixels_high: float) -> None:
    chart_name = f"{names.CHART}{piece.top}_{piece.left}"
    kind = block.kind.removeprefix("stacked_")
    # A series that a button adds takes its look from the subtype.
    subtype = "stacked" if kind != block.kind else "straight" if (kind, block.look) == ("scatter", "line") else None
    chart = canvas.workbook.add_chart({"type": kind, "name": chart_name, "subtype": subtype})
    drawn = _columns(canvas, piece, block, chart_name)
    for number, series in enumerate(drawn, 1):
        canvas.live(series.band or "")  # for reports
        source, column = _locate(canvas, series.y)
        chart.add_series(
            {
                "name": canvas.live(series.name or "") or f"={source.cell(0, column)}",
                "categories": _range(canvas, piece, f"{chart_name}_x{number}", series.x or f"{source.name}[#1]"),
                "values": _range(canvas, piece, f"{chart_name}_y{number}", series.y, block.ragged),
                **_look(
                    kind,
                    series.look or block.look,
                    SERIES_COLOURS[((series.colour or number) - 1) % len(SERIES_COLOURS)],
                    len(source.rows),
                ),
            }
        )
    labels = [label for series in drawn for label in _point_labels(canvas, series)]
    for label in labels:
        chart.add_series(label)
    y_source, y_column = _locate(canvas, drawn[0].y)
    x_source, x_column = _locate(canvas, drawn[0].x or f"{y_source.name}[#1]")
    categories = _axis(canvas.live(block.x_title), x_source, x_column) | {
        "reverse": kind == "bar",
        "text_axis": kind != "scatter",
    }
    values = _axis(canvas.live(block.y_title), y_source, y_column) | {"min": block.y_range[0], "max": block.y_range[1]}
    values |= {
        "major_gridlines": {"visible": True, "line": {"color": "#E4E7EB"}},
        "log_base": 10 if block.log_y else None,
    }
    if kind == "bar":
        values["label_position"] = "high"  # the categories run downwards, so this is the bottom
        categories["interval_unit"] = 1 if len(x_source.rows) <= _MOST_BARS else None
    if kind in ("line", "area", "column") and len(x_source.rows) > _MANY_CATEGORIES:
        categories |= {"num_font": _FONT | {"rotation": -45}, "major_tick_mark": "none"}
    if any(series.labels and series.labels_at == "below" for series in drawn):
        chart.set_plotarea({"layout": {"x": 0.1, "y": 0.04, "width": 0.87, "height": 0.66}})
        categories["name_layout"] = {"x": 0.48, "y": 0.93}
    if block.y_downwards:
        values |= {"reverse": True, "crossing": "max"}
        categories["label_position"] = "next_to"
    if not block.x_numbers:
        categories |= {"label_position": "none", "major_tick_mark": "none"}
    if kind == "scatter":
        categories |= _tight_years(x_source.body(x_column)) | {"min": block.x_range[0], "max": block.x_range[1]}
    # XlsxWriter names the axes of a bar chart by their direction.
    chart.set_x_axis(values if kind == "bar" else categories)
    chart.set_y_axis(categories if kind == "bar" else values)
    chart.set_title({"none": True})
    unnamed = [
        place for place in range(len(drawn) + len(labels)) if place >= len(drawn) or drawn[place].look == "hidden"
    ]
    legend = {"position": "bottom", "font": _FONT, "delete_series": unnamed}
    chart.set_legend(legend if len(drawn) + len(labels) - len(unnamed) > 1 and block.x_numbers else {"none": True})
    chart.set_chartarea({"border": {"color": RULE}})
    chart.set_size({"width": _WIDTH, "height": pixels_high - 4})
    canvas.sheet.insert_chart(
        piece.top, piece.left, chart, {"description": PLACEHOLDER.sub(r"\1", block.title), "x_offset": 4, "y_offset": 2}
    )


def _columns(canvas: Canvas, piece: Piece, block: Chart, chart_name: str) -> list[Series]:
    if not isinstance(block.series, str):
        return [Series(each) if isinstance(each, str) else each for each in block.series]
    source = canvas.formulas.piece(block.series)
    count = max(1, min(names.MOST_SERIES, len(source.rows[0]) - 1))
    if source.grows_across and source.spills:
        # The buttons add and remove series as the data change, from names that wait for them.
        local = f"'{piece.sheet}'!"
        canvas.define(f"{local}{names.SERIES}{chart_name}", source.span(0, 1, 0, names.MOST_SERIES))
        for number in range(count + 1, names.MOST_SERIES + 1):
            canvas.define(f"{local}{chart_name}_x{number}", canvas.formulas.part(f"{source.name}[#1]"))
            values = canvas.formulas.part(f"{source.name}[#{number + 1}]", block.ragged)
            canvas.define(f"{local}{chart_name}_y{number}", values)
    return [Series(f"{source.name}[#{column + 2}]", f"{source.name}[#1]") for column in range(count)]


def _point_labels(canvas: Canvas, series: Series) -> list[dict[str, Any]]:
    """An unseen series per point, named by its cell: the one kind of live label that Excel and Calc both draw."""
    source, y = _locate(canvas, series.y)
    points = len(source.rows) - 1 - source.has_total
    if series.labels is None or points > _MOST_LABELS:
        return []
    x, label = (_locate(canvas, column)[1] for column in (series.x or f"{source.name}[#1]", series.labels))
    font = _FONT | {"size": 8, "rotation": -90 if series.labels_at == "below" else 0}
    ahead = source.grows_down and source.spills and not source.has_total
    return [
        {
            "name": f"={source.cell(row, label)}",
            "categories": f"={source.cell(row, x)}",
            "values": f"={source.cell(row, y)}",
            "marker": {"type": "none"},
            "data_labels": {"series_name": True, "position": series.labels_at, "font": font},
        }
        for row in range(1, 1 + (_MOST_LABELS if ahead else points))
    ]


def _locate(canvas: Canvas, reference: str) -> tuple[Piece, int]:
    found = list(references(reference))
    if len(found) != 1 or not found[0][1]:
        raise StudyError(f"a chart draws one column, such as out_x[Heading], not {reference}")
    source = canvas.formulas.piece(found[0][0])
    return source, source.column_of(found[0][1])


def _range(canvas: Canvas, piece: Piece, name: str, reference: str, ragged: bool = False) -> str:
    source, _ = _locate(canvas, reference)
    if source.grows == "fixed" or not source.spills:
        return f"={canvas.formulas.part(reference)}"
    canvas.define(f"'{piece.sheet}'!{name}", canvas.formulas.part(reference, ragged))
    return f"='{piece.sheet}'!{name}"


def _look(kind: str, look: Look | None, colour: str, points: int) -> dict[str, Any]:
    if look == "hidden":
        return {"fill": {"none": True}, "border": {"none": True}, "gap": 60}
    if kind in ("column", "bar", "area"):
        return {"fill": {"color": colour, "transparency": 30 * (kind == "area")}, "border": {"none": True}, "gap": 60}
    look = look or ("points" if kind == "scatter" else "line")
    line = {"color": colour, "width": 1.75 if points < 300 else 1, "dash_type": "dash" if look == "dashed" else "solid"}
    marker = {
        "type": "circle",
        "size": 6 if points < 100 else 3,
        "fill": {"color": colour},
        "border": {"color": colour},
    }
    return {
        "line": {"none": True} if look == "points" else line,
        "marker": marker if look in ("points", "both") else {"type": "none"},
    }


def _axis(title: str, source: Piece, column: int) -> dict[str, Any]:
    code = source.codes[column] if column < len(source.codes) else "General"
    code = AMOUNT if code == SIGNED else code
    shown = "0%" if "%" in code and max(map(abs, filter(is_number, source.body(column))), default=0) > 0.1 else code
    return {
        "name": title,
        "name_font": {"size": 9, "bold": False, "color": MUTED},
        "num_font": _FONT,
        "num_format": shown if "%" in code or "yyyy" in code or code == AMOUNT else "General",
        "label_position": "low",
        "line": {"color": RULE},
        "major_gridlines": {"visible": False},
    }


def _tight_years(values: list[Any]) -> dict[str, Any]:
    """Years on a scatter's axis read as years, without a thousands separator."""
    numbers = list(filter(is_number, values))
    return {"num_format": "0"} if numbers and min(numbers) >= 1800 and max(numbers) <= 2200 else {}
