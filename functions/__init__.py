"""The mathematics, a package per field. Every worksheet function can be imported from here by its Python name."""

from collections.abc import Callable
from typing import Any


def __getattr__(name: str) -> Callable[..., Any]:
    from quantsheet.functions.core.registry import python_function

    return python_function(name)
