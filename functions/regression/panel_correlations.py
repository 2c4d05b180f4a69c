"""Correlations across the objects of a panel, period by period and pooled."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, view, worksheet_function
from quantsheet.functions.core.arguments import Count, Label, Labels, Tails
from quantsheet.functions.core.labels import label_key, require_unique
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.estimation.significance import t_p
from quantsheet.functions.reading.grouping import rows_by_label
from quantsheet.functions.reading.panels import numbers_in
from quantsheet.functions.regression.panel_lags import Differences, MixedPanel, PanelPlaces, per_row
from quantsheet.functions.statistics.association import correlate, t_of_correlation


class Pairs(NamedTuple):
    n: int
    r: float

    @classmethod
    def of(cls, values: np.ndarray) -> "Pairs":
        values = values[~np.isnan(values).any(axis=1)]
        return cls(len(values), correlate(values[:, 0], values[:, 1]).r if len(values) > 2 else np.nan)

    @property
    def t(self) -> float:
        return t_of_correlation(self.r, self.n - 2)


@dataclass(frozen=True)
class PanelCorrelations:
    headings: list[Any]
    rows: dict[tuple[int, Any], list[Pairs | None]]
    tails: int

    @view
    def correlations(self) -> pd.DataFrame:
        """Per lag and group: Pearson's r in each period, and pooled over them."""
        return self._table(lambda pairs: pairs.r)

    @view
    def t(self) -> pd.DataFrame:
        """Student's t of each correlation."""
        return self._table(lambda pairs: pairs.t)

    @view
    def p_values(self) -> pd.DataFrame:
        """The p-value of each, on n - 2 degrees of freedom."""
        return self._table(lambda pairs: float(t_p(pairs.t, pairs.n - 2, self.tails)))

    @view
    def counts(self) -> pd.DataFrame:
        """The number of pairs behind each."""
        return self._table(lambda pairs: pairs.n)

    def _table(self, measure: Callable[[Pairs], float]) -> pd.DataFrame:
        cells = [[None if pairs is None else measure(pairs) for pairs in row] for row in self.rows.values()]
        labels = pd.MultiIndex.from_tuples(list(self.rows), names=["Lag", "Group"])
        return pd.DataFrame(cells, labels, self.headings, dtype=object)


@worksheet_function("PANEL_CORRELATIONS", paired=("panel", "by"))
def panel_correlations(
    panel: MixedPanel,
    y: Label,
    x: Label,
    lags: list[Count] = (0,),  # type: ignore[assignment]
    diff: Differences = 0,
    by: Label | Labels | None = None,
    tails: Tails = 2,
) -> PanelCorrelations:
    """Pearson's correlation of y with the same or an earlier period's x, across a panel's objects.

    There is a column for each period of y, and one that pools them. A period that the lag rules out is blank; one with
    fewer than three pairs, or a constant variable, is undefined. The pooled test treats an object's periods as
    independent, so it overstates the evidence. Periods step as in PANEL_TRANSFORM.

    Source: Krzysztof Kompa and Dorota Witkowska, "Czy obecność kobiet w kierownictwie wpływa na rentowność kapitału
    własnego spółek notowanych na GPW?".

    Args:
        y: The heading of the outcome.
        x: The heading of the variable that may lead it.
        lags: Periods by which x precedes y: one number or a list.
        diff: Times to difference both variables first.
        by: A label per row, or the heading of a column that holds them; each label gets a row beside All.

    Example:
        =PANEL_CORRELATIONS({"Firm","Year","ROE","Women"; "A",2021,1,1; "B",2021,3,2; "C",2021,2,3; "A",2022,3,1;
            "B",2022,1,2; "C",2022,2,3}, "ROE", "Women", "0; 1")
        Lag | Group | 2021 | 2022 | Pooled
        0 | All | 0.5 | -0.5 | 0
        1 | All | | -0.5 | -0.5
    """
    require_unique(lags, "lags", "lag")
    places = PanelPlaces.of(panel)
    outcome, leader = (places.differenced(numbers_in(panel, *each), diff) for each in ((y, "y"), (x, "x")))
    groups = {} if by is None else rows_by_label(per_row(panel, by, "by"), "by")
    if "all" in map(label_key, groups):
        raise InputError("by: found the label All, which is kept for the row of all objects; rename it.")
    groups["All"] = np.arange(len(panel))
    steps, firsts = np.unique(places.steps, return_index=True)
    check_result_size(len(lags) * len(groups), len(steps))
    rows: dict[tuple[int, Any], list[Pairs | None]] = {}
    for lag in lags:
        values = np.column_stack([outcome, places.lagged(leader, lag)])
        reached = places.lagged(places.differenced(pd.Series(np.ones(len(panel))), diff), lag).notna()
        possible = set(places.steps[reached])
        for label, members in groups.items():
            own, own_steps = values[members], places.steps[members]
            rows[lag, label] = [Pairs.of(own[own_steps == step]) if step in possible else None for step in steps]
            rows[lag, label].append(Pairs.of(own))
    return PanelCorrelations([*panel.index.get_level_values(1)[firsts], "Pooled"], rows, tails)
