"""One analysis of cointegration and causality for several systems that share a series."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import permutations
from typing import Any

import pandas as pd

from quantsheet.functions.core import InputError, counted, view, warn, worksheet_function
from quantsheet.functions.core.arguments import Cells, Moment, PositiveCount, Probability, Seed, SeriesTable
from quantsheet.functions.core.cells import is_blank, is_blank_row
from quantsheet.functions.core.errors import QuantsheetError
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.labels import label_key, label_text
from quantsheet.functions.core.notes import CODES, WARNING, collect_notes
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.periods import consecutive
from quantsheet.functions.timeseries.granger import granger_test
from quantsheet.functions.timeseries.johansen import Johansen, johansen_test
from quantsheet.functions.timeseries.systems import default_max_lags, system_work
from quantsheet.functions.timeseries.var_lags import var_lags
from quantsheet.functions.timeseries.vecm_fit import VecmFit, vecm_fit

_TEST = ["F", "df1", "df2", "p-value of F"]


@workload("VECM_COMPARE", systems="data, systems")
def _work(systems: int, lags: int, series: int, rows: int) -> Work:
    """A search for the order, and then several fits, for each system."""
    return Work(systems * (0.02 + 3 * system_work.estimate(lags, series, rows).seconds))


@dataclass(frozen=True)
class Analysis:
    """`tests` has the rank test without the break and, if there is one, with it. Rank 0 or full rank has no `model`."""

    name: Any
    orders: pd.Series
    lags: int
    tests: list[Johansen]
    rank: int
    model: VecmFit | None
    causality: pd.DataFrame


@dataclass(frozen=True)
class VecmComparison:
    analyses: list[Analysis]

    @view
    def summary(self) -> pd.DataFrame:
        """Per system: the orders that the criteria choose, the ranks that the trace test does, and those used."""

        def row(each: Analysis) -> pd.DataFrame:
            ranks = {"Rank without break": _chosen_rank(each.tests[0]), "Rank chosen": _chosen_rank(each.tests[-1])}
            return pd.DataFrame([{**each.orders.astype(int), "Lags": each.lags, **ranks, "Rank": each.rank}])

        return self._stacked(row)

    @view
    def trace(self) -> pd.DataFrame:
        """Per system and rank under the null: the trace test without the break and, if there is one, with it."""

        def rows(each: Analysis) -> pd.DataFrame:
            columns: dict[str, Any] = {}
            for test, suffix in zip(each.tests, ("", " with break"), strict=False):
                columns |= {f"Trace{suffix}": test.trace.values, f"p-value{suffix}": test.trace.p_values()}
            return pd.DataFrame(columns).reset_index(names="Rank")

        return self._stacked(rows)

    @view
    def relations(self) -> pd.DataFrame:
        """The long-run relations and their loadings, as the summary of VECM_FIT."""
        return self._of_models(VecmFit.summary)

    @view
    def break_tests(self) -> pd.DataFrame:
        """Wald tests that the relations do not shift at the break."""
        return self._of_models(VecmFit.break_tests)

    @view
    def diagnostics(self) -> pd.DataFrame:
        """The Ljung-Box test of each equation, on 12 lags."""
        return self._of_models(VecmFit.diagnostics)

    @view
    def causality(self) -> pd.DataFrame:
        """Per system: the block Granger tests from the common series to its own, and from those to the common one."""

        def row(each: Analysis) -> pd.DataFrame:
            (outward, df1, df2, outward_p), (inward, _, _, inward_p) = each.causality[_TEST].to_numpy()
            tests = {"F from": outward, "p-value from": outward_p, "F to": inward, "p-value to": inward_p}
            return pd.DataFrame([{**tests, "df1": df1, "df2": df2}])

        return self._stacked(row)

    def _of_models(self, shown: Callable[[VecmFit], pd.DataFrame]) -> pd.DataFrame:
        if not any(each.model for each in self.analyses):
            raise InputError("data: no system has a rank between 0 and full, so there is no error-correction model.")
        return self._stacked(lambda each: None if each.model is None else shown(each.model).reset_index())

    def _stacked(self, rows: Callable[[Analysis], pd.DataFrame | None]) -> pd.DataFrame:
        parts = ((each.name, rows(each)) for each in self.analyses)
        return pd.concat(
            part.set_axis(pd.Index([name] * len(part), name="System")) for name, part in parts if part is not None
        )


@worksheet_function("VECM_COMPARE", costly=True, in_time=("data",))
def vecm_compare(
    data: SeriesTable,
    series: PositiveCount = 2,
    systems: Cells | None = None,
    max_lags: PositiveCount | None = None,
    break_at: Moment | None = None,
    alpha: Probability = 0.05,
    seed: Seed = 0,
) -> VecmComparison:
    """Tests how one common series, such as the price of oil, is tied to each of several economies or markets.

    A system is its own series followed by the common one. Its order is AIC's in VAR_LAGS with a trend, its rank that
    of JOHANSEN_TEST with restricted_trend, and its model VECM_FIT with restricted_both. Causality is GRANGER_TEST with
    a trend and one extra lag, which holds whatever the rank. All systems use the rows that are complete in every one.

    Source: Andrzej Geise, "Wpływ cen ropy naftowej na produkcję i inflację w wybranych państwach Unii Europejskiej".

    Args:
        data: The common series, and then the series of each system in turn; oldest row first.
        series: How many series each system has of its own.
        systems: A row per system, usually under a header: its name, lags and rank. A blank is left to the data.
        max_lags: The highest order to try, as in VAR_LAGS.

    Example:
        =VECM_COMPARE({"Oil","CPI"; 10,20; 12,21; 11,23; 14,22; 13,25; 16,24; 18,26; 17,29; 15,28;
            19,27; 21,30; 20,33; 23,31; 22,34}, 1)
        System | AIC | BIC | HQC | Lags | Rank without break | Rank chosen | Rank
        CPI | 1 | 1 | 1 | 1 | 1 | 1 | 1
    """
    count, left_over = divmod(data.shape[1] - 1, series)
    if left_over or not count:
        raise InputError(
            f"data: found {counted(data.shape[1], 'column')} of numbers; the common series and then {series} for each "
            "system are needed."
        )
    data, analyses = consecutive(data), []
    longest = min(max_lags or default_max_lags(len(data), 0, series + 1, 2), len(data) // (series + 1))
    _work.require(systems=count, lags=longest, series=series + 1, rows=len(data))
    for place, (name, lags, rank) in enumerate(_settings(systems, count)):
        own = data.iloc[:, [*range(1 + place * series, 1 + (place + 1) * series), 0]]
        name = own.columns[0] if name is None else name
        try:
            with collect_notes() as remarks:
                analyses.append(_analysis(name, own, lags, rank, max_lags, break_at, alpha, seed))
        except QuantsheetError as error:
            raise type(error)(f"{str(error).rstrip('.')} (in {label_text(name)}).") from error
        for remark in remarks:
            if remark.startswith(CODES[WARNING]):
                warn(f"in {label_text(name)} {remark.removeprefix(CODES[WARNING])}")
    return VecmComparison(analyses)


def _analysis(
    name: Any,
    data: pd.DataFrame,
    lags: int | None,
    rank: int | None,
    max_lags: int | None,
    break_at: Any,
    alpha: float,
    seed: int,
) -> Analysis:
    orders, size = var_lags(data, "trend", max_lags, break_at).loc["Chosen"], data.shape[1]
    lags = lags or int(orders["AIC"])
    breaks = [None] if break_at is None else [None, break_at]
    tests = [johansen_test(data, lags, "restricted_trend", at, None, alpha, seed) for at in breaks]
    rank = _chosen_rank(tests[-1]) if rank is None else rank
    if rank > size:
        raise InputError(f"systems: found the rank {rank}; at most {size} is possible.")
    model = vecm_fit(data, lags, rank, "restricted_both", break_at) if 0 < rank < size else None
    sides = permutations(([data.columns[-1]], list(data.columns[:-1])))
    causality = pd.concat(granger_test(data, lags, cause, effect, "trend", 1, break_at) for cause, effect in sides)
    return Analysis(name, orders, lags, tests, rank, model, causality)


def _chosen_rank(test: Johansen) -> int:
    return int(test.choice().loc["Rank", "Value"])


def _settings(systems: list[list[Any]] | None, count: int) -> list[tuple[Any, int | None, int | None]]:
    rows = [[None if is_blank(cell) else cell for cell in [*row, None, None]] for row in systems or []]
    if rows and not any(isinstance(cell, int | float) for cell in rows[0][1:3]):
        header, *rows = rows
        if label_key(header[1]) == "rank":
            raise InputError(
                "systems: found the rank in the second column; name, lags and rank are needed, in that order."
            )
    if all(map(is_blank_row, rows)):
        return [(None, None, None)] * count
    if len(rows) != count:
        raise InputError(
            f"systems: found {counted(len(rows), 'row')} of settings; data has {counted(count, 'system')}, and "
            "each needs one."
        )

    def whole(cell: Any, least: int) -> int | None:
        return None if cell is None else int(Number(least=least, most=1000, whole=True).accept(cell, "systems"))

    return [(name, whole(lags, 1), whole(rank, 0)) for name, lags, rank, *_ in rows]
