"""Writes calls with this system's answers, for Windows to meet: python tests/windows/expected.py FILE"""

import pickle
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from quantsheet.addin.cells import evaluate
from quantsheet.addin.excel.marshalling import to_excel
from quantsheet.functions.core.registry import all_functions
from support import study_grid
from support.examples import example_arguments


def as_com(value):
    """Excel sends arrays, and every number as a double."""
    if isinstance(value, list):
        return tuple(map(as_com, value))
    return float(value) if isinstance(value, int | float) and not isinstance(value, bool) else value


def case(name, *arguments):
    """One cell comes back as a scalar, and one row as a flat array."""
    answer = tuple(map(tuple, to_excel(evaluate(name, arguments).rows)))
    for _ in range(2):
        answer = answer[0] if len(answer) == 1 else answer
        if not isinstance(answer, tuple):
            break
    return name, as_com(list(arguments)), answer


if __name__ == "__main__":
    returns = study_grid("partial-moments", "standin-returns.csv")
    papers = [
        case("TRANSFER_SHARES", study_grid("transfer-structure", "transfers-2002q4.csv")),
        case("CHAINLADDER", study_grid("ibnr-reserves", "paid-incremental.csv")),
        case("SORTINO", [row[:2] for row in returns]),
    ]
    examples = [case(function.name, *example_arguments(function)) for function in all_functions()]
    Path(sys.argv[1]).write_bytes(pickle.dumps({"papers": papers, "examples": examples}))
