"""Marks of significance."""

from typing import Any

import numpy as np

LEVELS = (0.10, 0.05, 0.01)


def stars(p_values: Any) -> list[str]:
    """One, two or three for 10, 5 and 1%."""
    return ["*" * sum(bool(p < level) for level in LEVELS) for p in np.ravel(p_values)]
