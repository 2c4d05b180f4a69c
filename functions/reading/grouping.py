"""Rows split by a label each."""

from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note
from quantsheet.functions.core.labels import sorted_labels


def rows_by_label(labels: pd.Series, name: str, sort: bool = False) -> dict[Any, np.ndarray]:
    """The positions of each label's rows. Text keeps its order of first appearance unless `sort`; numbers ascend.

    Rows with a blank label are left out and counted.
    """
    codes, distinct = pd.factorize(labels.to_numpy(dtype=object))
    if not len(distinct):
        raise InputError(f"{name}: every label is blank; a label per row is needed.")
    if blanks := int((codes < 0).sum()):
        note(f"{counted(blanks, 'row')} without a label left out")
    ends = np.cumsum(np.bincount(codes + 1))
    rows = dict(zip(distinct, np.split(np.argsort(codes, kind="stable"), ends[:-1])[1:], strict=True))
    if sort or not any(isinstance(label, str) for label in rows):
        return {label: rows[label] for label in sorted_labels(rows)}
    return rows
