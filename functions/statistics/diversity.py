"""How evenly a whole is spread over categories."""

from typing import Annotated, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, UndefinedError, worksheet_function
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.core.ranges import TableOf

Diversity = Literal["blau", "blau_normalized", "shannon"]

_HEADINGS = {"blau": "Blau index", "blau_normalized": "Normalised Blau index", "shannon": "Shannon index"}


@worksheet_function("DIVERSITY_INDEX")
def diversity_index(
    counts: Annotated[pd.DataFrame, TableOf("numbers", series=True, ranks=True, gaps=True)], method: Diversity = "blau"
) -> pd.DataFrame:
    """The diversity of each row's composition, such as that of a board's seats among women and men.

    Each row is divided by its sum. A row with a negative entry, a blank or a sum of 0 is an error in that row alone.

    Source: Peter Blau, "Inequality and Heterogeneity"; Claude Shannon, "A mathematical theory of communication".

    Keywords: Blau, Shannon entropy, Herfindahl.

    Args:
        counts: Counts or shares, a column per category. A single row or column is one composition.
        method: blau is 1 - Σ share²; blau_normalized scales its maximum to 1; shannon is the entropy, in natural
            logarithms.

    Example:
        =DIVERSITY_INDEX({"Women","Men"; 2,8; 5,5; 0,7})
        Blau index
        0.32
        0.5
        0
    """
    if counts.shape[1] == 1:
        counts = counts.dropna().T.reset_index(drop=True)
    require_size(counts.shape[1], 2, "counts", "column")
    return pd.DataFrame(
        {_HEADINGS[method]: [_index(row, method) for row in counts.to_numpy()]}, counts.index, dtype=object
    )


def entropy(counts: np.ndarray) -> float:
    """Shannon's entropy of the shares, in natural logarithms."""
    shares = counts[counts > 0] / counts.sum()
    return -(shares * np.log(shares)).sum()


def _index(row: np.ndarray, method: Diversity) -> float | ErrorValue | None:
    if np.isnan(row).all():
        return None
    if not (row >= 0).all():
        return InputError("counts: this row has a blank or a negative entry; 0 or more is needed.").as_value()
    if not row.any():
        return UndefinedError("counts: this row sums to 0, so it has no shares.").as_value()
    if method == "shannon":
        return entropy(row)
    blau = 1 - ((row / row.sum()) ** 2).sum()
    return blau if method == "blau" else blau * len(row) / (len(row) - 1)
