"""Periods that reach a function as plain numbers or text, such as 200612, 2006:4 and Dec-06."""

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError
from quantsheet.functions.core.labels import has_labels, label_text

_YEARS, _MONTHS, _DAYS = (1800, 2200), (180001, 220012), (18000101, 22001231)
_MONTH_FORMATS = ("%Y:%m", "%m/%Y", "%m.%Y", "%m-%Y", "%Y %b", "%Y-%b", "%b-%y", "%b %y")
_LEAST_CLOCK_ROWS, _MOST_CLOCK_STEPS = 8, 4


def decoded(labels: pd.Index) -> pd.Index:
    """The labels as the dates, quarters or years that they spell; others as they are."""
    if pd.api.types.is_integer_dtype(labels):
        for (least, most), pattern in ((_MONTHS, "%Y%m"), (_DAYS, "%Y%m%d")):
            if least <= labels.min() and labels.max() <= most:
                dates = pd.to_datetime(labels.astype(str), format=pattern, errors="coerce")
                return labels if dates.hasnans else dates
    return _decoded_text(labels) if is_text(labels) else labels


def is_text(labels: pd.Index) -> bool:
    return bool(labels.inferred_type == "string")


def refuse_periods_as_series(data: pd.DataFrame, name: str) -> None:
    """A first column such as 2006.25 or 2006.12 has not been taken for labels, and must not be modelled."""
    if has_labels(data) or len(data) < _LEAST_CLOCK_ROWS or data.shape[1] < 2:
        return
    first = data.iloc[:, 0].to_numpy()
    steps = np.diff(first).round(2)
    dated = any(least <= first.min() and first.max() <= most for least, most in (_YEARS, _MONTHS))
    if dated and ((steps > 0).all() or (steps < 0).all()) and len(set(steps)) <= _MOST_CLOCK_STEPS:
        raise InputError(
            f"{name}: column {label_text(data.columns[0])} seems to hold periods; write them as 2006-12 or 2006Q4, "
            "or leave the column out."
        )


def _decoded_text(labels: pd.Index) -> pd.Index:
    if labels.str.fullmatch(r"[12]\d{3}:[1-4]").all():
        return pd.PeriodIndex(labels.str.replace(":", "Q"), freq="Q")
    if labels.str.fullmatch(r"[1-4]Q\d\d").all():
        years = pd.to_datetime(labels.str[2:], format="%y").year
        return pd.PeriodIndex(years.astype(str) + "Q" + labels.str[0], freq="Q")
    if labels.str.fullmatch(r"[12]\d{3}[/-](\d\d|\d{4})").all() and labels.str[:4].is_unique:
        return labels.str[:4].astype(int)  # financial years, such as 2006/07
    if labels.str.fullmatch(r"\d{4}-?W\d\d").all():
        mondays = pd.to_datetime(labels.str.replace("-", "") + "1", format="%GW%V%u", errors="coerce")
        return labels if mondays.hasnans else mondays
    months = (pd.to_datetime(labels, format=pattern, errors="coerce") for pattern in _MONTH_FORMATS)
    return next((dates for dates in months if not dates.hasnans), labels)
