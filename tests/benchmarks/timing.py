"""Times one side of one case in a process of its own: timing.py ours|peer NAME CELLS_FILE prints JSON."""

import json
import pickle
import sys
import time
import tracemalloc
import warnings
from pathlib import Path

BUDGET, LEAST_RUNS = 1.5, 3


def timed(work):
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def fastest(work, prepare=lambda: None):
    """The least time of several runs, since noise only ever adds."""
    times = []
    while len(times) < LEAST_RUNS or sum(times) < BUDGET:
        prepare()
        times.append(timed(work))
    return min(times)


def measure_ours(name, cells):
    from cases import CASES

    from quantsheet.addin.cells.calls import forget_results

    [ours] = [case.ours for case in CASES if case.peer == name]
    answer = ours(*cells)
    seconds = fastest(lambda: ours(*cells), forget_results)
    forget_results()
    tracemalloc.start()
    ours(*cells)
    return {"answer": answer, "seconds": seconds, "peak": tracemalloc.get_traced_memory()[1], "whole": resident_peak()}


def measure_peer(name, cells):
    import peers

    warnings.simplefilter("ignore")
    peer = getattr(peers, name)
    return {"answer": [float(number) for number in peer(*cells)], "seconds": fastest(lambda: peer(*cells))}


def resident_peak():
    """Bytes of the whole process at its largest, the cells included. Linux only."""
    [line] = [line for line in Path("/proc/self/status").read_text().splitlines() if line.startswith("VmHWM")]
    return 1024 * int(line.split()[1])


if __name__ == "__main__":
    side, name, file = sys.argv[1:]
    measure = measure_ours if side == "ours" else measure_peer
    print(json.dumps(measure(name, pickle.loads(Path(file).read_bytes()))))
