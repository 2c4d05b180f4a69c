"""A function gives one answer, however its data come. A new one joins these tests by its declaration.

Expected values are those of the docstring's example in cells, which test_every_function.py holds to what it shows.
"""

import pandas as pd
import pytest

import quantsheet.functions
from quantsheet.addin.cells import evaluate
from quantsheet.addin.cells.arguments import name_arguments, read_arguments
from quantsheet.addin.cells.results import to_grid
from quantsheet.functions.core.kinds import Name
from quantsheet.functions.core.labels import has_labels
from quantsheet.functions.core.notes import collect_notes
from quantsheet.functions.core.ranges import DatedCells, MatrixOf, PanelOf, SeriesOf, TableOf, TriangleOf
from quantsheet.functions.core.registry import all_functions, find_function, function_names
from quantsheet.functions.periods import Timeline
from quantsheet.functions.periods.serials import to_serial
from support.examples import example_arguments

TABULAR = SeriesOf | TableOf | PanelOf | TriangleOf | MatrixOf
POLISH_MONTHS = "styczeń luty marzec kwiecień maj czerwiec lipiec sierpień wrzesień październik listopad grudzień"


def formatted(pattern):
    return lambda period: period.end_time.strftime(pattern)


def as_serial(period):
    return to_serial(period.end_time.normalize().to_pydatetime())


DATES = [as_serial, *map(formatted, ["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%y", "%d-%b-%y", "%b %d, %Y"])]
# Per frequency; the first spelling gives the answer that the others must give.
SPELLINGS = {
    "D": [*DATES, lambda period: float(period.strftime("%Y%m%d")), formatted("%Y-%m-%dT00:00:00Z")],
    "M": [
        *map(formatted, ["%Y-%m", "%b-%y", "%m/%Y", "%YM%m", "%B %Y"]),
        lambda period: float(period.strftime("%Y%m")),
        lambda period: f"{POLISH_MONTHS.split()[period.month - 1]} {period.year}",
        *DATES[:3],
    ],
    "Q": [
        str,
        lambda period: f"Q{period.quarter} {period.year}",
        lambda period: f"{period.quarter}Q{period.year % 100:02}",
        lambda period: f"{['I', 'II', 'III', 'IV'][period.quarter - 1]} kw. {period.year}",
        as_serial,
    ],
    "Y": [lambda period: float(period.year), *map(formatted, ["%Y", "FY%Y", "%Y [YR%Y]"]), as_serial],
}
COUNT_DATES = {"SUBSTITUTION_FIT"}  # as its help says, years are its time, while dates count steps from 1


def example_of(function):
    """The example's cells and the arguments read from them, by parameter."""
    given = name_arguments(function, example_arguments(function))
    given.pop("show", None)
    with collect_notes():
        return given, read_arguments(function, given)


def from_cells(function, given, show=None):
    return evaluate(function.name, [(given | {"show": show}).get(name) for name in function.parameters])


def as_read_csv_leaves_it(cells, read):
    """Labels in a column and the default index. Of a range that runs across, or has no header, what was read."""
    if not isinstance(cells, list):
        return read
    table = read.to_frame() if read.ndim == 1 else read
    width = table.shape[1] + has_labels(table) * table.index.nlevels
    if len(cells) <= len(table) or len(cells[0]) != width:
        return read if has_labels(read) else read.reset_index(drop=True)
    header, *rows = [[None if cell == "" else cell for cell in row] for row in cells]
    frame = pd.DataFrame(rows, columns=[f"Unnamed: {n}" if cell is None else cell for n, cell in enumerate(header)])
    return frame.iloc[:, 0] if read.ndim == 1 and width == 1 else frame


def assert_same(rows, expected, context):
    near = [[pytest.approx(cell, 1e-7, 1e-10) if type(cell) is float else cell for cell in row] for row in expected]
    assert rows == near, context


def from_one(data):
    is_default = hasattr(data, "axes") and not has_labels(data)
    return data.set_axis(pd.RangeIndex(1, len(data) + 1)) if is_default else data


def measures(rows):
    return [[cell for cell in row if type(cell) is float] for row in rows]


@pytest.mark.parametrize("name", function_names())
def test_a_dataframe_gives_what_cells_give(name):
    function = find_function(name)
    given, read = example_of(function)
    kinds = {key: getattr(each.kind, "wider", None) or each.kind for key, each in function.parameters.items()}
    ranges = {key: data for key, data in read.items() if isinstance(kinds[key], TABULAR) and hasattr(data, "axes")}
    saved = {key: as_read_csv_leaves_it(given[key], data) for key, data in ranges.items()}
    python = getattr(quantsheet.functions, function.python.__name__)
    # Rows are named by their index, so only where that counts from 1 can every cell be compared.
    routes = [(ranges, list), ({key: from_one(data) for key, data in saved.items()}, list), (saved, measures)]
    outcomes = {show: from_cells(function, given, show) for show in function.views or [None]}
    for frames, compared in routes if ranges else routes[:1]:
        result = python(**read | frames)
        for show, expected in outcomes.items():
            if expected.failure is None:
                shown = getattr(result, show)() if show else result
                rows = to_grid(shown)
                if isinstance(shown, pd.DataFrame):
                    rows[0][0] = expected.rows[0][0]  # in cells, the corner holds the notes too
                assert_same(compared(rows), compared(expected.rows), show)
    if function.views:
        assert repr(result).endswith(f"{list(function.views)[-1]}()")


def periods_of(data):
    """The example's own periods, if it has any."""
    labels = data.index.get_level_values(-1)
    timeline = Timeline.of(labels)
    if timeline.code in SPELLINGS:
        return timeline.periods
    if timeline.code == "W":
        return timeline.dates.to_period("D")
    return None


def names_periods(parameter):
    return not parameter.required and parameter.kind in (DatedCells(), Name(dated=True))


def spelled(data, periods, spelling, newest_first):
    table = data.to_frame("Value" if data.name is None else data.name) if data.ndim == 1 else data
    objects = [data.index.get_level_values(0)] if data.index.nlevels > 1 else []
    header = [*(level.name for level in objects), "Period", *table.columns]
    body = table.astype(object).where(table.notna(), None).to_numpy().tolist()
    rows = [[*labels, *row] for *labels, row in zip(*objects, map(spelling, periods), body, strict=True)]
    return [header, *(rows[::-1] if newest_first else rows)]


def numbers_of(outcome, labels):
    """The numbers of a result, less those that are dates or the labels of periods."""
    top, left = int(len(outcome.rows) > 1), int(len(outcome.rows[0]) > 1)
    return [
        cell for row in outcome.rows[top:] for cell in row[left:] if type(cell) in (float, int) and cell not in labels
    ]


@pytest.mark.parametrize("name", [function.name for function in all_functions() if function.in_time])
def test_periods_may_be_spelled_in_any_way_and_run_either_way(name):
    function = find_function(name)
    given, read = example_of(function)
    # Options that name a period would have to be respelled with the data.
    given = {key: cells for key, cells in given.items() if not names_periods(function.parameters[key])}
    lead = function.in_time[0]
    assert set(function.in_time) <= set(function.parameters)
    assert hasattr(read.get(lead), "axes"), f"the first example must give a range for {lead}"
    in_step = {*function.in_time, *(function.paired if lead in function.paired else ())}
    ranges = {key: data for key, data in read.items() if key in in_step and hasattr(data, "axes")}
    periods = {key: periods_of(data) for key, data in ranges.items()}
    if periods[lead] is None:
        steps = Timeline.of(read[lead].index.get_level_values(-1)).steps
        yearly = isinstance(function.parameters[lead].kind, TriangleOf | PanelOf)
        periods[lead] = pd.period_range(end="2024-12", periods=steps.max() + 1, freq="Y" if yearly else "M")[steps]
    periods = {
        key: periods[lead] if own is None else own
        for key, own in periods.items()
        if own is not None or len(ranges[key]) == len(ranges[lead])
    }

    def answer(spelling, newest_first):
        grids = {}
        for key, own in periods.items():
            fitting = spelling if own.freq == periods[lead].freq else SPELLINGS[own.freqstr[0]][0]
            grids[key] = spelled(ranges[key], own, fitting, newest_first)
        outcome = from_cells(function, given | grids)
        assert outcome.failure is None, (outcome.failure.reason, grids[lead][1])
        return outcome

    spellings = SPELLINGS[periods[lead].freqstr[0]]
    plain, *others = spellings = [each for each in spellings if each is not as_serial or name not in COUNT_DATES]
    labels = {spelling(period) for spelling in spellings for period in periods[lead]}
    expected = numbers_of(answer(plain, False), labels)
    assert expected
    # Every spelling newest first, which only passes if it is read; a few of them oldest first too.
    for spelling, newest_first in [*((each, True) for each in spellings), *((each, False) for each in others[::3])]:
        found = numbers_of(answer(spelling, newest_first), labels)
        if read[lead].index.nlevels > 1:  # a panel's result may keep the order of its rows
            found, expected = sorted(found), sorted(expected)
        assert found == pytest.approx(expected, rel=1e-6, abs=1e-9), (spelling(periods[lead][0]), newest_first)
