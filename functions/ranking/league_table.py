"""A ranking from one table as its user keeps it: over time, under several methods, with advice on the criteria."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, warn, worksheet_function
from quantsheet.functions.core.arguments import Directions, Label, Moment, Records, Weights
from quantsheet.functions.core.checks import refuse, require_size
from quantsheet.functions.core.labels import find_column, label_key, label_text, listed, require_unique
from quantsheet.functions.core.notes import collect_notes
from quantsheet.functions.core.ranks import rank_largest_first
from quantsheet.functions.core.results import blank_gaps, blank_where, grid, ratio, statistics, table
from quantsheet.functions.periods import in_window, sorted_periods
from quantsheet.functions.ranking.methods import Method, method_name, score_by
from quantsheet.functions.ranking.panel_index import panel_index
from quantsheet.functions.ranking.scoring import best_first, scored
from quantsheet.functions.ranking.screening import screen_variables
from quantsheet.functions.ranking.weights import Weighted, Weighting, variation
from quantsheet.functions.reading.panels import numbers_in
from quantsheet.functions.statistics.association import correlate
from quantsheet.functions.statistics.scaling import Criteria

_RIVALS = ("mean_minmax", "mean_zscore", "hellwig", "topsis_zscore")
_ONLY_PERIOD = "All"
_LEADERS = 5
_LEAST_CV, _MOST_CORRELATED, _CONTRARY = 0.1, 0.9, -0.3


@dataclass(frozen=True)
class LeagueTable:
    """`by_period` holds the scores. The scale of the period `at` comes from the rows of `basis`."""

    by_period: pd.DataFrame
    at: Any
    since: Any
    method: str
    basis: Criteria
    weighted: Weighted

    @view
    def ranking(self) -> pd.DataFrame:
        """Best first: score, rank, the best and worst rank by any method, and the strongest and weakest criterion."""
        ranks, criteria = self._ranks_by_method, self.weighted.criteria
        standing = criteria.scaled("zscore")[self._is_ranked]
        standing -= standing.mean(axis=0)
        details = {
            "Best rank": ranks.min(axis=1),
            "Worst rank": ranks.max(axis=1),
            "Strongest": criteria.data.columns[standing.argmax(axis=1)],
            "Weakest": criteria.data.columns[standing.argmin(axis=1)],
        }
        return best_first(scored(ranks.index, self.by_period[self.at][ranks.index].to_numpy(), details))

    @view
    def ranks(self) -> pd.DataFrame:
        """Objects by periods, in the order of the ranking; blank where an object is absent."""
        return blank_gaps(self._ranks)

    @view
    def scores(self) -> pd.DataFrame:
        """The scores behind those ranks."""
        return blank_gaps(self.by_period.loc[self._ranks.index])

    @view
    def moves(self) -> pd.DataFrame:
        """The places that each object gained from the period `since` to the period `at`, the most first."""
        if self.since is None:
            raise InputError("data: found no earlier period; the view moves needs two.")
        earlier, later = self._ranks[self.since], self._ranks[self.at]
        columns = {"Earlier rank": earlier, "Later rank": later, "Places gained": earlier - later}
        moves = table("Object", later.index, columns).dropna()
        if strays := int((earlier.isna() != later.isna()).sum()):
            note(
                f"{counted(strays, 'object')} ranked in only one of {label_text(self.since)} and "
                f"{label_text(self.at)}, which alone may shift the ranks of the others"
            )
        return moves.sort_values("Places gained", ascending=False, kind="stable")

    @view
    def periods(self) -> pd.DataFrame:
        """Per period: its objects, the first and the last, and Spearman's correlation with the period before."""
        ranks = self._ranks
        columns = {
            "Objects": ranks.count(),
            "First": [_holders(column, column.min()) for _, column in ranks.items()],
            "Last": [_holders(column, column.max()) for _, column in ranks.items()],
            "Mean score": self.by_period.mean(),
            "Correlation with the period before": np.array([None, *map(self._likeness, ranks, ranks.columns[1:])]),
        }
        return table("Period", ranks.columns, columns)

    @view
    def leaders(self) -> pd.DataFrame:
        """Periods by the five best objects that are ranked in all of them: their ranks, for a chart."""
        absences = self._ranks.isna().sum(axis="columns")
        leaders = self._ranks[absences == absences.min()].head(_LEADERS)
        return blank_gaps(grid("Period", leaders.columns, leaders.index, leaders.to_numpy().T))

    @view
    def methods(self) -> pd.DataFrame:
        """Per method, the chosen one first: its best object, and how far its ranks are from the chosen ones."""
        ranks = self._ranks_by_method
        shifts = ranks.sub(ranks[self.method], axis="index").abs()
        columns = {
            "First": [_holders(column, 1) for _, column in ranks.items()],
            "Rank correlation": [_spearman(ranks[self.method], column) for _, column in ranks.items()],
            "Median shift": shifts.median(),
            "Largest shift": shifts.max(),
        }
        return table("Method", [method_name(method) for method in ranks], columns)

    @view
    def criteria(self) -> pd.DataFrame:
        """Per criterion: its direction, weight and values, its correlation with the others, and advice."""
        basis, ranked = self.basis, self._is_ranked
        criteria = Criteria(basis.data[ranked].droplevel(1), basis.directions, basis.oriented[ranked])
        values, cohesion = criteria.data.to_numpy(), _with_the_others(criteria)
        weights = pd.Series(self.weighted.weights, self.weighted.criteria.data.columns)
        with collect_notes():
            reasons = screen_variables(criteria.data, _LEAST_CV, max_corr=_MOST_CORRELATED).reasons
        variations = variation(values)
        columns = {
            "Direction": criteria.directions,
            "Weight": weights.reindex(criteria.data.columns, fill_value=0),
            "Minimum": values.min(axis=0),
            "Median": np.median(values, axis=0),
            "Maximum": values.max(axis=0),
            "CV": blank_where(np.isnan(variations), variations),
            "Correlation with the others": blank_where(np.isnan(cohesion), cohesion),
            "Advice": list(map(_advice, reasons, cohesion)),
        }
        return table("Criterion", criteria.data.columns, columns)

    @view
    def statistics(self) -> pd.DataFrame:
        """The periods that are compared, the counts, and Spearman's correlation of the two rankings."""
        return statistics(
            {
                "Period ranked": self.at,
                "Compared with": self.since,
                "Periods": self.by_period.shape[1],
                "Objects": len(self._ranks_by_method),
                "Criteria": len(self.weighted.weights),
                "Rank correlation": None if self.since is None else self._likeness(self.since, self.at),
            }
        )

    @cached_property
    def _ranks(self) -> pd.DataFrame:
        scores = self.by_period
        ranks = grid("Object", scores.index, scores.columns, rank_largest_first(scores.to_numpy()))
        return ranks.iloc[np.argsort(ranks[self.at].to_numpy(), kind="stable")]

    @cached_property
    def _is_ranked(self) -> np.ndarray:
        return np.asarray(self.basis.data.index.get_level_values(1) == self.at)

    @cached_property
    def _ranks_by_method(self) -> pd.DataFrame:
        methods = list(dict.fromkeys((self.method, *_RIVALS)))
        scores = np.column_stack([score_by(method, self.weighted)[self._is_ranked] for method in methods])
        objects = self.basis.data.index.get_level_values(0)[self._is_ranked]
        return grid("Object", objects, methods, rank_largest_first(scores))

    def _likeness(self, earlier: Any, later: Any) -> float | None:
        return _spearman(self._ranks[earlier], self._ranks[later])


@worksheet_function("LEAGUE_TABLE")
def league_table(
    data: Records,
    period: Label | None = None,
    method: Method = "mean_minmax",
    directions: Directions | None = None,
    weights: Weighting | Weights | None = None,
    pooled: bool = True,
    at: Moment | None = None,
    since: Moment | None = None,
) -> LeagueTable:
    """A ranking in one period or several: ranks over time, risers and fallers, and how much the method matters.

    The scores are those of PANEL_INDEX. They are checked against the means of min-max scaled values and of z-scores,
    Hellwig's measure and TOPSIS on z-scores. An object is strongest in the criterion in which its z-score is furthest
    above the period's mean. A row with a blank criterion is left out and noted.

    The advice is only a flag, and no criterion is dropped. It marks a criterion whose CV is at most 0.1, one correlated
    above 0.9 with another, and one whose correlation with the sum of the others' z-scores is below -0.3, as a wrong
    direction would make it.

    Source: OECD and Joint Research Centre, Handbook on Constructing Composite Indicators.

    Args:
        data: A table with its header: the objects in its first column, then the period, if any, and the criteria.
        period: The heading of the column of periods. Without it each object has one row.
        method: hellwig, topsis, positional or mean, with its usual norm or one appended: topsis_zscore.
        pooled: TRUE scales all periods together, FALSE each on its own.
        at: The period to rank; the last if omitted.
        since: The earlier period to compare it with; the first if omitted.

    Example:
        =LEAGUE_TABLE({"Town","Year","Wage"; "A",2023,10; "B",2023,20; "A",2024,35; "B",2024,30}, "Year", "show=moves")
        Object | Earlier rank | Later rank | Places gained
        A | 2 | 1 | 1
        B | 1 | 2 | -1
    """
    panel = _complete_rows(_as_panel(data, period))
    pooled = pooled or period is None
    periods = _in_order(panel.index.unique(1))
    ranked = len(periods) - 1 if at is None else _place_of(at, periods, "at")
    earlier = 0 if since is None else _place_of(since, periods, "since")
    if since is not None and earlier >= ranked:
        raise InputError(f"since: found {label_text(since)}; a period before {label_text(periods[ranked])} is needed.")
    is_ranked = panel.index.get_level_values(1) == periods[ranked]
    require_size(int(is_ranked.sum()), 2, "data", "complete object")
    basis = Criteria.of(panel if pooled else panel[is_ranked], directions)
    by_period = panel_index(panel, method, directions, weights, pooled).by_period.loc[:, periods]
    with collect_notes():
        weighted = Weighted.of(basis, weights)
    return LeagueTable(by_period, periods[ranked], periods[earlier] if ranked else None, method, basis, weighted)


def _as_panel(data: pd.DataFrame, period: Any) -> pd.DataFrame:
    """The criteria by object and period. An object keeps its first spelling."""
    places = [0] if period is None else [0, find_column(data.columns, period, "period")]
    if places == [0, 0]:
        raise InputError(f"period: {label_text(period)} is the column of the objects; another is needed.")
    require_size(data.shape[1] - len(places), 1, "data", "criterion column")
    data = data.dropna(how="all")
    keys = data.iloc[:, places]
    refuse(keys, keys.isna(), "data", "a label")
    spellings: dict[str, Any] = {}
    objects = [spellings.setdefault(label_key(name), name) for name in keys.iloc[:, 0]]
    periods = [_ONLY_PERIOD] * len(data) if period is None else keys.iloc[:, 1]
    index = pd.MultiIndex.from_arrays([objects, periods], names=["Object", "Period"])
    if index.has_duplicates:
        name, when = index[index.duplicated()][0]
        where, remedy = (
            ("", "name the column of periods, or of") if period is None else (f" in {label_text(when)}", "use")
        )
        raise InputError(f"data: {label_text(name)} has several rows{where}; {remedy} codes that tell objects apart.")
    criteria = data.iloc[:, [place for place in range(data.shape[1]) if place not in places]]
    require_unique(criteria.columns, "data", "heading")
    return pd.DataFrame({heading: numbers_in(criteria, heading, "data").to_numpy() for heading in criteria}, index)


def _complete_rows(panel: pd.DataFrame) -> pd.DataFrame:
    blank = panel.isna()
    lacking = blank.any(axis="columns").to_numpy()
    columns = listed(panel.columns[blank.any()], 4)
    if lacking.all():
        raise InputError(f"data: every row has a blank in {columns}; leave out the criteria that have few values.")
    if lacking.any():
        rows = [
            name if when == _ONLY_PERIOD else f"{label_text(name)} in {label_text(when)}"
            for name, when in panel.index[lacking]
        ]
        note(f"{counted(len(rows), 'row')} left out for a blank in {columns}: {listed(rows, 4)}", "left_out")
    return panel[~lacking]


def _in_order(periods: pd.Index) -> pd.Index:
    """A long table's rows may come in any order, so only periods that cannot be sorted deserve a note."""
    known = sorted_periods(periods, "data")
    if known is None and len(periods) > 1:
        warn(f"the periods are taken in their order of appearance: {listed(periods, 6)}")
    return periods if known is None else known


def _place_of(wanted: Any, periods: pd.Index, name: str) -> int:
    places = [place for place, period in enumerate(periods) if label_key(period) == label_key(wanted)]
    try:
        return places[0] if places else int(np.arange(len(periods))[in_window(periods, wanted, wanted)][-1])
    except (InputError, IndexError):
        raise InputError(f"{name}: {label_text(wanted)} is not among {listed(periods)}.") from None


def _holders(ranks: pd.Series, rank: float) -> str:
    return listed(ranks.index[ranks == rank], 3)


def _spearman(first: pd.Series, second: pd.Series) -> float | None:
    """Over the objects that have both ranks; None where it is undefined."""
    both = first.notna() & second.notna()
    r = correlate(first[both].to_numpy(), second[both].to_numpy(), "spearman").r if both.sum() > 1 else np.nan
    return None if np.isnan(r) else r


def _with_the_others(criteria: Criteria) -> np.ndarray:
    """Each criterion's correlation with the sum of the others' z-scores, all turned so that more is better."""
    z_scores, varying = np.zeros(criteria.oriented.shape), ~criteria.constant
    z_scores[:, varying] = criteria.only(varying).scaled("zscore")
    others = z_scores.sum(axis=1, keepdims=True) - z_scores
    spreads = z_scores.std(axis=0) * others.std(axis=0)
    return ratio((z_scores * others).mean(axis=0), np.where(spreads > 1e-9, spreads, 0))


def _advice(reason: str | None, cohesion: float) -> str:
    contrary = "runs against the others: check its direction" if cohesion < _CONTRARY else None
    return "; ".join(filter(None, (contrary, reason)))
