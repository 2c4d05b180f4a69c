"""How work is timed. As a script it times one side of one case: timing.py ours|peer NAME CELLS_FILE prints JSON."""

import json
import os
import pickle
import subprocess
import sys
import time
import tracemalloc
import warnings
from pathlib import Path

COMMAND = [sys.executable, "-m", "quantsheet.addin.cli"]
LEAST_RUNS, ROUNDS = 3, 5


def timed(work):
    """CPU seconds, which other programs on the machine disturb less than they do the clock."""
    started = time.process_time()
    work()
    return time.process_time() - started


def fastest(work, prepare=lambda: None, budget=0.5):
    """The least time of several runs, since noise only ever adds."""
    times = []
    while len(times) < LEAST_RUNS or sum(times) < budget:
        prepare()
        times.append(timed(work))
    return min(times)


def in_turn(*timers):
    """The least time of each. They take turns, so that a slow spell of the machine hits all alike."""
    return [min(times) for times in zip(*([timer() for timer in timers] for _ in range(ROUNDS)), strict=True)]


def usage(command, folder, environment=None):
    """A command's CPU seconds, and the most memory that it held, in MB."""
    quiet = subprocess.DEVNULL
    process = subprocess.Popen(command, cwd=folder, env=environment, stdout=quiet, stderr=quiet)
    _, status, used = os.wait4(process.pid, 0)
    assert status == 0, command
    return used.ru_utime + used.ru_stime, used.ru_maxrss / 1e3


def shown(seconds):
    return f"{seconds:.2f} s" if seconds >= 0.9995 else f"{1000 * seconds:.3g} ms"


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
