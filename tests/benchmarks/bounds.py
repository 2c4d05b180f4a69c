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
from unittest import mock

import numpy as np
from bound_cases import CASES

from quantsheet.addin.cells import evaluate
from quantsheet.addin.cells.calls import forget_results
from quantsheet.addin.reference import markdown_table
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
    """A first, small run loads the libraries and shows which estimate the case's size drives."""
    checks = run(case, case.small)[1]
    if case.lever is None:
        largest = case.most
        size = max(round(largest * share ** (1 / case.power)), case.small)
        growth, estimate = (largest / size) ** case.power, None
    else:
        workload, sizes = next(check for check in reversed(checks) if case.lever in check[1])
        offset = sizes[case.lever] - case.small  # as for the constant among the terms
        largest = workload.most(case.lever, case.most + offset, sizes) - offset

        def work(size):
            return workload.estimate(**sizes | {case.lever: size + offset})

        size = workload.most(case.lever, largest + offset, sizes, share * work(largest).share) - offset
        size = max(size, case.small)
        growth, estimate = work(largest).seconds / work(size).seconds, work(largest).seconds
    seconds = run(case, size)[0]
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    cells = [f"{size:,}", f"{seconds:.2g} s", f"{peak:,.0f} MB", f"{largest:,}"]
    return [
        f"{case.function}, {case.title}",
        *cells,
        f"{estimate:.0f} s" if estimate else "",
        f"{seconds * growth:.0f} s",
    ]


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
