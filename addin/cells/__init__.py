"""Grids of cells to typed arguments and results back to grids. `call` is the one way in for every host."""

from quantsheet.addin.cells.calls import Outcome, call, evaluate
from quantsheet.functions.core.cells import Cell, Grid, Serial
from quantsheet.functions.core.errors import ErrorValue

__all__ = ["Cell", "ErrorValue", "Grid", "Outcome", "Serial", "call", "evaluate"]
