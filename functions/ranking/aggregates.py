"""Warns of a row that stands for all the others, such as a national average, among the objects of a ranking."""

import re

import numpy as np
import pandas as pd

from quantsheet.functions.core import warn
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.reading.totals import warn_of_sum

_WHOLE = re.compile(
    r".*\b(average|avg\.?|mean|średnia|ogółem)( \(.*\))?|(average|avg\.?|mean|średnia) (of|for|dla|w|ue|eu|krajowa)\b.*"
    r"|(eu|ue|ea|oecd)([-_ ]?\d\d.*| \(.*\))?|(european union|unia europejska|euro area|strefa euro)\b.*"
    r"|world|świat|kraj|national|nationwide",
    re.IGNORECASE,
)
_POLAND = re.compile(r"polska|poland", re.IGNORECASE)
_VOIVODESHIP = re.compile(r".*[scz]kie", re.IGNORECASE)

_LEAST_OTHERS = 4
_AT_EACH_END = 150  # a long list has such rows at its head or foot
_LONGEST_ABBREVIATION = 4  # USA and KGHM are in capitals for another reason
_CENTRAL, _AT_THE_MEAN = 0.75, 0.03  # in standard deviations from the others' mean


def warn_of_aggregates(data: pd.DataFrame) -> None:
    """The row stays, since it may be meant as a yardstick. A country among countries draws no warning."""
    if len(data) <= _LEAST_OTHERS or data.index.nlevels > 1 or not isinstance(data.index[0], str):
        return
    values = data.to_numpy()
    if warn_of_sum(data.index, values):
        return
    ends = data.index if len(data) <= 2 * _AT_EACH_END else data.index[np.r_[:_AT_EACH_END, -_AT_EACH_END:0]]
    labels = [label_text(label).strip() for label in ends]
    for label in dict.fromkeys([*_named_as_wholes(labels), *_set_apart(labels, values)]):
        warn(f"row {label} seems to stand for all the others but is ranked among them; if so, delete it")


def _named_as_wholes(labels: list[str]) -> list[str]:
    """None if many are, as in a ranking of blocs of countries."""
    wholes = list(filter(_WHOLE.fullmatch, labels))
    poland = list(filter(_POLAND.fullmatch, labels))
    if poland and 2 * len(list(filter(_VOIVODESHIP.fullmatch, labels))) > len(labels):
        wholes += poland
    return wholes if 3 * len(wholes) <= len(labels) else []


def _set_apart(labels: list[str], values: np.ndarray) -> list[str]:
    """A first or last row that is the others' mean, or that lies near it and is alone in capitals."""
    found = []
    for row, others in ((0, values[1:]), (-1, values[:-1])):
        label, sample = labels[row], others[:: 1 + len(others) // 10_000]
        is_marked = label.isupper() and len(label) > _LONGEST_ABBREVIATION and sum(map(str.isupper, labels)) == 1
        if is_marked or values.shape[1] > 2:  # with fewer criteria, a row is at the mean by chance too often
            allowed, criteria = _CENTRAL if is_marked else _AT_THE_MEAN, zip(values[row], sample.T, strict=True)
            found += [label] * all(abs(own - rest.mean()) <= allowed * rest.std() for own, rest in criteria)
    return found
