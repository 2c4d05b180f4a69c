"""Runs each costly function at its limit, and prints the table "At the limits" of docs/performance.md.

python tests/benchmarks/bounds.py [SHARE] [FUNCTION ...]

With a SHARE below 1 the runs take that share of the work, and the times at the limit are predicted from them.
"""

import importlib
import multiprocessing
import os
import resource
import sys
import time
from bisect import bisect_right
from unittest import mock

import numpy as np
from bound_cases import CASES

from quantsheet.addin.cells import evaluate
from quantsheet.addin.cells.calls import forget_results
from quantsheet.addin.reference import markdown_table
from quantsheet.functions.core.limits import REPS
from quantsheet.functions.core.registry import all_functions
from quantsheet.functions.core.work import VARIABLE, Workload

LIBRARIES = ["scipy.stats", "sklearn.ensemble", "statsmodels.tsa.api"]


def run(case, size):
    """CPU seconds, and the workloads that were checked with their sizes."""
    checks, require = [], Workload.require

    def watched(workload, **sizes):
        checks.append((workload, sizes))
        require(workload, **sizes)

    cells = case.cells(np.random.default_rng(0), size)
    forget_results()
    with mock.patch.object(Workload, "require", watched):
        started = time.process_time()
        outcome = evaluate(case.function, cells)
        seconds = time.process_time() - started
    assert outcome.failure is None, (case.function, size, outcome.failure.reason)
    return seconds, checks


def measure(case, share):
    """A first, small run loads what is needed, and shows which estimates the case's size drives."""
    checks = run(case, case.small)[1]
    work = min((_work_by_size(case, *check) for check in checks if case.lever in check[1]), key=_largest, default=None)
    largest = min(_largest(work), case.most) if work else case.most
    effort = (lambda size: work(size).seconds) if work else (lambda size: size**case.power)
    size = max(bisect_right(range(1, largest + 1), share * effort(largest), key=effort), case.small + 1)
    seconds = run(case, size)[0]
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    estimate = f"{effort(largest):.0f} s" if work else ""
    cells = [f"{size:,}", f"{seconds:.3g} s", f"{peak:,.0f} MB", f"{largest:,}", estimate]
    return [f"{case.function}, {case.title}", *cells, f"{seconds * effort(largest) / effort(size):.0f} s"]


def _work_by_size(case, workload, sizes):
    offset = sizes[case.lever] - case.small  # as for the constant among the terms
    return lambda size: workload.estimate(**sizes | {case.lever: size + offset})


def _largest(work):
    return bisect_right(range(1, REPS * 10), 1, key=lambda size: work(size).share)


def main(share=1, *functions):
    os.environ.pop(VARIABLE, None)
    share = float(share)
    for library in LIBRARIES:  # once, not in each process
        importlib.import_module(library)
    all_functions()
    last = "Time at the limit" if share == 1 else "Predicted"
    print(markdown_table([["Work", "n", "Time", "Process", "n at the limit", "Estimate", last]]), end="")
    for place, case in enumerate(CASES):
        if case.function in functions or not functions:
            with multiprocessing.get_context("fork").Pool(1) as process:  # so that its peak of memory is its own
                print(f"| {' | '.join(process.apply(_measure, (place, share)))} |", flush=True)


def _measure(place, share):
    return measure(CASES[place], share)


if __name__ == "__main__":
    main(*sys.argv[1:])
