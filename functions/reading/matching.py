"""Gives arguments whose rows belong together the same rows, and keeps them in step when they are sorted."""

from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, warn
from quantsheet.functions.core.labels import Data, has_labels, label_text, listed, positions
from quantsheet.functions.periods import Timeline
from quantsheet.functions.periods.matching import places_in_time
from quantsheet.functions.periods.order import time_order
from quantsheet.functions.periods.spelling import looks_like_periods

_MOST_LOST = 0.25  # of the leading argument's rows; a result on fewer describes another sample


def match_rows(ranges: dict[str, Any], same_rows: bool = False) -> dict[str, Any]:
    """Give paired series and tables the first one's rows: by label where both have labels, else by position.

    A label that only one side has is noted, or with `same_rows` refused.
    """
    (lead_name, lead), *others = ranges.items()
    matched = {lead_name: lead}
    labels = lead.index if has_labels(lead) else None
    for name, data in others:
        if labels is not None and has_labels(data):
            data = _in_order_of(data, labels, name, lead_name, same_rows)
        elif len(data) != len(lead):
            raise InputError(
                f"{name} has {counted(len(data), 'row')} and {lead_name} has {len(lead):,}; "
                "select equally many, or include the labels of both."
            )
        elif has_labels(data):
            labels = data.index
        matched[name] = data
    index = lead.index if labels is None else labels
    return {name: data if data.index is index else data.set_axis(index) for name, data in matched.items()}


def object_to_lost_rows(ranges: dict[str, Any]) -> None:
    """Object where a matched range is blank in a large part of the rows that the first one fills."""
    (lead_name, lead), *others = ranges.items()
    for name, data in others:
        if (blank := _blank_rows(data)).any():
            filled = ~_blank_rows(lead)
            if (lost := int((filled & blank).sum())) > _MOST_LOST * filled.sum():
                warn(
                    f"{name} has no value in {lost:,} of the {counted(int(filled.sum()), 'row')} of {lead_name}, "
                    f"first in row {label_text(lead.index[np.argmax(filled & blank)])}; select the rows that both have",
                    grave=True,
                )


def sorted_together(ranges: dict[str, Any], paired: tuple[str, ...] = ()) -> dict[str, Any]:
    """Each range oldest first. One that is `paired`, or has no labels and as many rows, follows the first."""
    (lead_name, lead), *others = ranges.items()
    order = time_order(lead.index, lead_name) if has_labels(lead) else None
    found = {lead_name: _reordered(lead, order)}
    for name, data in others:
        if {lead_name, name} <= set(paired) or not has_labels(data):
            found[name] = _reordered(data, order if len(data) == len(lead) else None)
        else:
            found[name] = _reordered(data, time_order(data.index, name))
    return found


def periods_down(table: pd.DataFrame) -> pd.DataFrame:
    """The table turned, if it has periods across and the names of series down, as statistical offices print it."""
    named = table.index.inferred_type == "string" and has_labels(table)
    if table.shape[1] < 2 or not named or Timeline.of(table.columns).calendar is None:
        return table
    if Timeline.of(table.index).calendar is not None or looks_like_periods(table.index):
        return table
    note("periods read across")
    return table.T.rename_axis(index="Period", columns=None)


def _reordered(data: Data, order: np.ndarray | None) -> Data:
    if order is None:
        return data
    return data.iloc[order] if has_labels(data) else data.iloc[order].set_axis(data.index)


def _blank_rows(data: Data) -> np.ndarray:
    return pd.isna(data.to_numpy()).reshape(len(data), -1).all(axis=1)


def _in_order_of(data: Data, labels: pd.Index, name: str, lead_name: str, same_rows: bool) -> Data:
    if data.index.equals(labels):
        return data
    places = places_in_time(data.index, labels, name, lead_name)
    if places is None:
        places = positions(data.index, labels, name)
    if (places < 0).all():
        raise InputError(
            f"{name} and {lead_name} share no row label ({label_text(data.index[0])} against "
            f"{label_text(labels[0])}); use the same labels, or leave them out of one range."
        )
    extra = data.index.delete(places[places >= 0])
    for lacking, owner, rows in ((name, lead_name, labels[places < 0]), (lead_name, name, extra)):
        if len(rows) and same_rows:
            raise InputError(f"{lacking} lacks {listed(rows)}, which {owner} has; both need the same rows.")
        remark = f"{lacking} lacks {counted(len(rows), 'row')} of {owner}"
        if lacking == name and len(rows) > _MOST_LOST * len(labels):
            warn(f"{remark} ({listed(rows, 2)}); select the rows that both have", "unmatched", grave=True)
        elif len(rows):
            note(remark, "unmatched")
    return data.reset_index(drop=True).reindex(places)
