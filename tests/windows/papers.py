"""The papers' data through the installed add-in's DLL, with no test library: python papers.py EXPECTED"""

import math
import pickle
import sys
from pathlib import Path

from quantsheet.addin.excel.addin_file import read_addin
from quantsheet.addin.excel.connection import OWN_WIDTH, connected
from quantsheet.addin.excel.installation import Machine


def agree(found, wanted, tolerance=1e-9):
    if isinstance(wanted, tuple):
        return len(found) == len(wanted) and all(agree(*pair, tolerance) for pair in zip(found, wanted, strict=True))
    if isinstance(wanted, float) and isinstance(found, float):
        return math.isclose(found, wanted, rel_tol=tolerance, abs_tol=tolerance)
    return found == wanted


if __name__ == "__main__":
    version, launch = read_addin(Machine.this().addin)
    with connected(launch.library(OWN_WIDTH), launch.command) as python:
        for name, arguments, wanted in pickle.loads(Path(sys.argv[1]).read_bytes())["papers"]:
            found = python.call("dispatch", (version, name, False, *arguments))
            assert agree(found, wanted), (name, found, wanted)
            print(f"{name} gives the same numbers as on Linux.")
