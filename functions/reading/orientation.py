"""Which way a matrix of flows says that it runs."""

import pandas as pd

from quantsheet.functions.core.labels import word_key


def stated_rows(matrix: pd.DataFrame) -> str | None:
    """The word "to" or "from", if the top-left cell begins with it."""
    word = word_key(str(matrix.index.name).replace("\\", " ").replace("/", " ")).partition("_")[0]
    return word if word in ("to", "from") else None
