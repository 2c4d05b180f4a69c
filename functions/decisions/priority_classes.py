"""Turns several groups' priorities into one list by urgency."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, view, worksheet_function
from quantsheet.functions.core.arguments import Positive, Table
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.labels import listed
from quantsheet.functions.core.results import grid, table


@dataclass(frozen=True)
class PriorityClasses:
    """`classes` is items by groups: how many of the breaks, `top` in all, each priority reaches."""

    classes: pd.DataFrame
    top: int

    @view
    def summary(self) -> pd.DataFrame:
        """Per item: its points, its urgency and how many groups give that, the number of zeros, and a label."""
        classes = self.classes.to_numpy()
        urgency, marks, counts = zip(*map(_urgency, classes), strict=True)
        points, zeros, groups = classes.sum(axis=1), (classes == 0).sum(axis=1), classes.shape[1]
        thirds = 3 * points // (self.top * groups)
        pressing = (thirds >= 1) & (3 * np.array(urgency) >= 2 * self.top) & (2 * zeros < groups)
        columns = {
            "Points": points,
            "Urgency": [_symbol(each) + mark for each, mark in zip(urgency, marks, strict=True)],
            "Count": counts,
            "Zeros": zeros,
            "Label": np.select([thirds >= 2, pressing, thirds >= 1], ["very high", "high", "medium"], "low"),
        }
        return table("Item", self.classes.index, columns)

    @view
    def symbols(self) -> pd.DataFrame:
        """Each item's class for each group: 0, or a plus for every break reached."""
        return grid("Item", self.classes.index, self.classes.columns, self.classes.map(_symbol).to_numpy())


@worksheet_function("PRIORITY_CLASSES")
def priority_classes(priorities: Table, breaks: list[Positive] = (0.05, 0.1, 0.15)) -> PriorityClasses:  # type: ignore[assignment]
    """Classes items by urgency, from the priorities that several groups give them.

    Each group's priority for an item gets a class: the number of breaks that it reaches. Points are the sum of the
    item's classes. Urgency is its most frequent class above 0, the higher on a tie; if there are several and none
    repeats, it is their mean rounded down and marked *.

    With B breaks and G groups, the label is very high if points ≥ 2BG/3, and low if points < BG/3. In between it is
    high if urgency ≥ 2B/3 and fewer than G/2 groups give class 0, and medium otherwise.

    Source: Aleksandra Łuczak, "Modelowanie rozwoju lokalnego z wykorzystaniem opinii wybranych grup ekspertów".

    Args:
        priorities: Items in rows and groups in columns, as AHP_HIERARCHY gives them for one depth.
        breaks: The lower limits of the classes, in ascending order. The defaults suit about 13 items; lower them for
            many more.

    Example:
        =PRIORITY_CLASSES({"Task","Council","Mayor"; "Roads",0.2,0.16; "Parks",0.05,0.01})
        Item | Points | Urgency | Count | Zeros | Label
        Roads | 6 | +++ | 2 | 0 | very high
        Parks | 1 | + | 1 | 1 | low
    """
    refuse(priorities, ~(priorities.to_numpy() >= 0), "priorities", "a priority that is not negative")
    if (np.diff(breaks) <= 0).any():
        raise InputError(f"breaks: found {listed(breaks)}; each must be above the one before.")
    if "Depth" in priorities.columns:
        raise InputError("priorities: found the column Depth; give AHP_HIERARCHY a depth, so that it shows one level.")
    reached = np.searchsorted(breaks, priorities.to_numpy() + 1e-12, side="right")
    return PriorityClasses(pd.DataFrame(reached, index=priorities.index, columns=priorities.columns), len(breaks))


def _urgency(classes: np.ndarray) -> tuple[int, str, int]:
    """The class, its mark, and the number of groups behind it."""
    positive = classes[classes > 0]
    counts = np.bincount(positive, minlength=1)
    if len(positive) > 1 and counts.max() == 1:
        return int(positive.sum() // len(positive)), "*", len(positive)
    return int(np.flatnonzero(counts == counts.max())[-1]), "", int(counts.max())


def _symbol(reached: int) -> str:
    return "+" * reached or "0"
