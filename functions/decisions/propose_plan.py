"""A dialogue with the planner: levels that would satisfy go in, and a plan that meets them comes out."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import Cells, Label, Records
from quantsheet.functions.core.labels import label_key, label_text, listed
from quantsheet.functions.core.results import blank_where, grid
from quantsheet.functions.decisions.best_plans import plan_table
from quantsheet.functions.decisions.network import Network
from quantsheet.functions.decisions.plan_search import Plans, Search, reaches
from quantsheet.functions.reading.selection import Selection, as_number, is_text


@dataclass(frozen=True)
class Round:
    """Levels are gains, with -inf for no requirement."""

    levels: np.ndarray
    pool: Plans

    @property
    def meets(self) -> np.ndarray:
        return reaches(self.pool.values, self.levels).all(axis=1)

    @property
    def proposal(self) -> Plans:
        """One plan or none."""
        return self.pool[self.meets][:1]

    @property
    def proposed_values(self) -> np.ndarray:
        return self.proposal.values.max(axis=0, initial=-np.inf)


@dataclass(frozen=True)
class Dialogue:
    network: Network
    search: Search
    aspirations: np.ndarray

    @view
    def summary(self) -> pd.DataFrame:
        """After the last round: the proposal, the ideal, the best and worst in the pool, and the levels asked."""
        last = self._last_round()
        vectors = {
            "proposal": last.proposed_values,
            "ideal": self.search.ideal.values.diagonal(),
            "optimistic": last.pool.values.max(axis=0),
            "pessimistic": last.pool.values.min(axis=0),
            "satisfactory": last.levels,
        }
        return grid("Vector", list(vectors), self.network.names, list(map(self._shown, vectors.values())))

    @view
    def plan(self) -> pd.DataFrame:
        """The moves of the proposal."""
        return self.network.moves.iloc[self._last_round().proposal.paths.ravel()].reset_index(drop=True)

    @view
    def pool(self) -> pd.DataFrame:
        """The efficient plans found so far, and whether each meets the latest levels."""
        last = self._last_round()
        return plan_table(self.network, last.pool).assign(**{"Meets the levels": last.meets})

    @view
    def history(self) -> pd.DataFrame:
        """Per round, from 0 for the start: the levels, the size of the pool, and the proposal."""
        names = list(map(label_text, self.network.names))
        rows = [
            [
                *self._shown(each.levels),
                len(each.pool),
                *self._shown(each.proposed_values),
                next(map(self.network.states, each.proposal.paths), None),
            ]
            for each in self._rounds
        ]
        headings = [*(f"Level of {name}" for name in names), "Plans in pool", *names, "States"]
        return grid("Round", range(len(rows)), headings, np.array(rows, dtype=object))

    @cached_property
    def _rounds(self) -> list[Round]:
        floors = np.minimum.accumulate([self.search.optimum, *self.aspirations[:, 0]])
        widest = self.search.efficient(None, floors[-1])
        pools = [widest[reaches(widest.values[:, 0], floor)] for floor in floors]
        levels = [pools[0].values.min(axis=0), *self.aspirations]
        return list(map(Round, levels, pools))

    def _last_round(self) -> Round:
        if not self._rounds[-1].meets.any():
            note("no plan meets the aspiration levels")
        return self._rounds[-1]

    def _shown(self, gains: np.ndarray) -> np.ndarray:
        return blank_where(np.isinf(gains), gains * self.network.signs)


@worksheet_function("PROPOSE_PLAN", costly=True)
def propose_plan(moves: Records, criteria: Label | Cells, aspirations: Label | Cells | None = None) -> Dialogue:
    """Proposes the staged plan that meets your aspiration levels, or says that none does.

    The pool holds the efficient plans whose first criterion reaches the lowest level asked in any round; before the
    first round, those that are optimal on it. The proposal is the plan in the pool that meets all levels of the last
    round and is best in the order of the criteria. A level is a minimum, or a maximum for a minimised criterion.

    Source: "Zarządzanie zdolnością produkcyjną z wykorzystaniem interaktywnego programowania dynamicznego".

    Args:
        aspirations: A row per round and a column per criterion, by heading or in their order. A blank sets no level.

    Example:
        =PROPOSE_PLAN({1,"a","big","b",9,0.5; 1,"a","small","c",7,0.9}, {5; 6}, {6,0.8})
        Vector | X5 | X6
        proposal | 7 | 0.9
        ideal | 9 | 0.9
        optimistic | 9 | 0.9
        pessimistic | 7 | 0.5
        satisfactory | 6 | 0.8
    """
    network = Network.of(moves, criteria)
    levels = _read_levels(aspirations, network.names)
    return Dialogue(network, Search(network), np.where(np.isnan(levels), -np.inf, levels * network.signs))


def _read_levels(aspirations: Any, names: list[Any]) -> np.ndarray:
    """Rounds by criteria, with NaN for blanks. Blank columns at the left count, since position may matter."""
    cells = Selection.of([] if aspirations is None else aspirations, "aspirations")
    if not cells.filled.any():
        return np.empty((0, len(names)))
    cells = cells.part(rows=cells.filled.any(axis=1)) if isinstance(aspirations, list) else cells.turned()
    headed = all(map(is_text, cells.cells[0, cells.filled[0]]))
    headings = [label_key(cell) for cell in cells.cells[0]] if headed else []
    columns = {place: headings.index(key) for place, key in enumerate(map(label_key, names)) if key in headings}
    if not columns:
        places = [place for place in range(cells.width) if not headed or headings[place] != "round"]
        if len(places) > len(names) or (headed and len(places) < len(names)):
            raise InputError(
                f"aspirations: found {counted(len(places), 'column')} of levels; "
                f"one each is needed for {listed(names)}, under those headings or in that order."
            )
        if headed:
            note("aspirations read by position")
        columns = dict(enumerate(places))
    elif absent := [name for place, name in enumerate(names) if place not in columns]:
        note(f"aspirations has no column {listed(absent)}")
    levels = np.full((cells.height, len(names)), np.nan)
    for place, column in columns.items():
        for row in range(int(headed), cells.height):
            if cells.cells[row, column] is not None:
                levels[row, place] = cells.read(row, column, as_number)
    return levels[~np.isnan(levels).all(axis=1)]
