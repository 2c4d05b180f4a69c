"""Gives each chart that draws a series per column as many series as its block has columns now."""

from typing import Any

from quantsheet.addin.excel.session import Session
from quantsheet.addin.workbook.addresses import quoted, split_sheet
from quantsheet.functions.core.cells import is_blank
from quantsheet.templates.kit import names


def match_series(session: Session) -> None:
    for name in list(session.book.names):
        sheet_name, local = split_sheet(name.name)
        if sheet_name is None or not local.startswith(names.SERIES) or "#REF!" in name.refers_to:
            continue
        chart_name, headings = local.removeprefix(names.SERIES), name.refers_to_range
        sheet = session.book.sheets[sheet_name]
        charts = [chart for chart in sheet.api.ChartObjects() if chart.Name == chart_name]
        wanted = max(1, sum(not is_blank(cell) for cell in session.read(headings)[0]))
        for series in (chart.Chart.SeriesCollection for chart in charts):
            for number in range(series().Count, wanted, -1):
                series(number).Delete()
            for number in range(series().Count + 1, wanted + 1):
                heading = f"{quoted(headings.sheet.name)}!{headings[0, number - 1].address}"
                x, y = (_fit_for_series(sheet, f"{chart_name}_{axis}{number}") for axis in "xy")
                _add_series(series(), f"=SERIES({heading},{x},{y},{number})")


def _fit_for_series(sheet: Any, name: str) -> str:
    """A SERIES formula refuses names that begin with C, as those of format 1 do, so these get a second name."""
    if name.startswith(names.FORMAT_1_CHART):
        old, name = name, names.CHART + name.removeprefix(names.FORMAT_1_CHART)
        sheet.api.Names.Add(name, f"={quoted(sheet.name)}!{old}")
    return f"{quoted(sheet.name)}!{name}"


def _add_series(collection: Any, formula: str) -> None:
    added = collection.NewSeries()
    try:
        added.Formula = formula
    except Exception:
        added.Delete()  # an empty one would count as present next time
        raise
