"""The mathematics, a package per field. Every worksheet function can be imported from here by its Python name.

A name is imported when it is first used, so that one function does not wait for two hundred.
"""

import importlib
from typing import Any

SHARED_NAMES = {
    "ConvergenceError": "quantsheet.functions.core.errors",
    "InputError": "quantsheet.functions.core.errors",
    "Note": "quantsheet.functions.core.notes",
    "QuantsheetError": "quantsheet.functions.core.errors",
    "UndefinedError": "quantsheet.functions.core.errors",
}


def __getattr__(name: str) -> Any:
    from quantsheet.functions.core.registry import python_function

    if name == "__all__":
        return __dir__()
    return getattr(importlib.import_module(SHARED_NAMES[name]), name) if name in SHARED_NAMES else python_function(name)


def __dir__() -> list[str]:
    from quantsheet.functions.core.registry import python_places

    return sorted([*SHARED_NAMES, *python_places()])
