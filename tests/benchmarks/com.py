"""The time of a small call through the DLL and COM. It runs on Windows or under Wine, with the add-in installed."""

import timeit

from quantsheet.addin.excel.addin_file import read_addin
from quantsheet.addin.excel.connection import OWN_WIDTH, connected
from quantsheet.addin.excel.installation import Machine

CALLS = 100

if __name__ == "__main__":
    version, launch = read_addin(Machine.this().addin)
    arguments = version, "SORTINO", False, ((0.04,), (-0.02,), (0.06,), (-0.02,))
    with connected(launch.library(OWN_WIDTH), launch.command) as python:
        least = min(timeit.repeat(lambda: python.call("dispatch", arguments), number=CALLS, repeat=7))
    print(f"A small call takes {1000 * least / CALLS:.1f} ms.")
