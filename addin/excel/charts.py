"""Gives each chart that draws a series per column as many series as its block has columns now."""

from quantsheet.addin.cells.values import is_blank
from quantsheet.addin.excel.session import Session
from quantsheet.addin.workbook.addresses import quoted, split_sheet
from quantsheet.templates.kit import names


def match_series(session: Session) -> None:
    for name in session.book.names:
        sheet_name, local = split_sheet(name.name)
        if sheet_name is None or not local.startswith(names.SERIES) or "#REF!" in name.refers_to:
            continue
        chart_name, headings = local.removeprefix(names.SERIES), name.refers_to_range
        charts = [chart for chart in session.book.sheets[sheet_name].api.ChartObjects() if chart.Name == chart_name]
        wanted = max(1, sum(not is_blank(cell) for cell in session.read(headings)[0]))
        for series in (chart.Chart.SeriesCollection for chart in charts):
            for number in range(series().Count, wanted, -1):
                series(number).Delete()
            for number in range(series().Count + 1, wanted + 1):
                heading = f"{quoted(headings.sheet.name)}!{headings[0, number - 1].address}"
                prefix = f"{quoted(sheet_name)}!{chart_name}"
                series().NewSeries().Formula = f"=SERIES({heading},{prefix}_x{number},{prefix}_y{number},{number})"
