"""What the survival studies share to draw their curves.

A curve is blank once its group's observations end, and Excel draws a blank result as 0. So charts reach only as far as
every curve is known.
"""

from collections.abc import Callable

from quantsheet.templates.kit import Cells, Chart, Columns, Result

NOTE = "The charts read the curves at evenly spaced times, as far as every one of them is known."

_INTERVALS = 120  # a multiple of 12, 24 and 60, so that whole months fall on points

AXIS = Columns(
    "axis",
    "Points of the time axis",
    {"Share": f"{{{';'.join(map(str, range(_INTERVALS + 1)))}}}/{_INTERVALS}"},
    formats={"Share": "0.0%"},
)


def known_times(grid: str) -> str:
    """The times in a grid of curves, with 0 in place of those from its first blank on."""
    times = f"TABLE_VALUES({grid},1)"
    return f'IF({times}<MIN(IF(TABLE_VALUES({grid})="",{times},1E+99)),{times},0)'


def reach(name: str, curves: Callable[[str], str], times: str) -> Cells:
    """How far all the curves are known. `curves` gives their formula at some times."""
    last = f"=MAX({known_times(curves(f'MAX({times})*out_axis[Share]'))})"
    return Cells(name, "Reach of the curves", [["Measure", "Value"], ["Last time", last]])


def even_times(reach_name: str) -> str:
    return f"out_{reach_name}[Last time, Value]*out_axis[Share]"


def steps(name: str, title: str, formula: str) -> Result:
    """The points of a chart. Their number is fixed, so several such blocks can share a sheet."""
    return Result(name, title, formula, "columns", formats={"Time": "0.0", "*": "0.0%"})


def step_chart(title: str, name: str, y_title: str, top: float | None = 1) -> Chart:
    return Chart(title, "scatter", f"out_{name}", "Time since the start", y_title, look="line", y_range=(0, top))
