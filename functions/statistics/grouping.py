"""Rows split by a label each, and how one part's failure is shown without failing the others."""

from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, QuantsheetError, counted, note
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.core.labels import label_text, sorted_labels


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


def failed_part(label: Any, error: QuantsheetError) -> ErrorValue:
    """The value that marks a part's entries. The reason also goes to the top-left cell, where it can be read."""
    note(f"no result for {label_text(label)}: {str(error).rstrip('.')}")
    return error.as_value()
