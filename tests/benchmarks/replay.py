"""One side of a comparison with the release. It uses only what both versions have.

Each request on standard input is a pickled name of a function below, with its arguments; each reply is pickled too.
"""

import gc
import pickle
import sys
import warnings
from collections import Counter
from functools import partial
from unittest import mock

import pandas as pd
from timing import fastest, timed

from quantsheet import functions
from quantsheet.addin.cells import call, evaluate
from quantsheet.addin.cells.calls import forget_results


def formulas_of(workbook):
    """The distinct calls that a workbook makes. Only the release is asked, so both sides replay the same ones."""
    from quantsheet.addin.workbook import calculation
    from quantsheet.addin.workbook.package import Package
    from quantsheet.addin.workbook.recalculate import recalculate

    with mock.patch.object(calculation, "evaluate", wraps=evaluate) as watched:
        recalculate(Package.open(workbook))
    calls = {repr(each.args[:2]): each.args[:2] for each in watched.call_args_list}
    return [(name, _plain(arguments)) for name, arguments in calls.values()]


def replayed(formulas):
    """The CPU seconds by function, and the answers. As after an edit, no result is kept from before."""
    forget_results()
    seconds, answers = Counter(), []
    calls = [(name, _live(arguments)) for name, arguments in formulas]
    gc.collect()  # or the garbage of unpickling is charged to whichever formula meets it
    for name, arguments in calls:
        seconds[name] += timed(lambda: answers.append(call(name, arguments)))  # noqa: B023
    return seconds, _plain(answers)


def from_cells(name, arguments):
    return fastest(partial(call, name, arguments), forget_results, budget=0.1)


def from_python(name, arguments):
    series = pd.DataFrame(arguments[0][1:], columns=arguments[0][0]).iloc[:, -1]
    return fastest(partial(getattr(functions, name.lower()), series, *arguments[1:]), budget=0.1)


def _plain(cells):
    """The classes of dates and errors have moved since the release, so they travel as tuples."""
    if isinstance(cells, list | tuple):
        return [_plain(each) for each in cells]
    kind = type(cells).__name__
    return (kind, cells.code) if kind == "ErrorValue" else (kind, float(cells)) if kind == "Serial" else cells


def _live(cells):
    from quantsheet.addin import cells as module

    if isinstance(cells, list):
        return [_live(each) for each in cells]
    return getattr(module, cells[0])(cells[1]) if isinstance(cells, tuple) else cells


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    while sys.stdin.buffer.peek():
        routine, *given = pickle.load(sys.stdin.buffer)
        pickle.dump(globals()[routine](*given), sys.stdout.buffer)
        sys.stdout.flush()
