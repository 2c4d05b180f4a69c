"""Tells what kind of table a grid is, and which templates and formulas run on it as it stands."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from quantsheet.addin.finder.columns import Columns
from quantsheet.functions.core import QuantsheetError, counted
from quantsheet.functions.core.cells import Grid
from quantsheet.functions.core.labels import has_labels, label_text
from quantsheet.functions.core.notes import collect_notes
from quantsheet.functions.core.ranges import MatrixOf, TableOf
from quantsheet.functions.periods import oldest_first
from quantsheet.functions.reading.crosstabs import read_matrix, read_triangle
from quantsheet.functions.reading.orientation import stated_end, stated_rows
from quantsheet.functions.reading.tables import read_tables
from quantsheet.functions.reading.units import heads_quoted_rate
from quantsheet.functions.tables.roles import periods_to_join
from quantsheet.templates.workbenches.return_blocks import INDEX_NAMES

Read = TypeVar("Read")

MOST_SUGGESTIONS = 3
_ROWS_PER_TERM, _LEAST_PERIODS, _LEAST_CROSSED = 5, 12, 20
_MOST_QUOTED_RATE = 50  # in per cent; a larger number is the value of a deposit
_PLAIN = re.compile(r"[\w ()-]+")  # a heading that needs no escaping inside a formula inside a command
_PRICE_WORDS = "price prices close nav cena ceny kurs zamknięcie wycena"
_EVENT_WORDS = "event status dead death died failed failure lapsed default arrest churn churned zdarzenie zgon"
_TIME_WORDS = "time duration stop months weeks week days years tenure survival czas miesiące"
_FUND_WORDS = "fund fundusz subfundusz ofe fio etf"
_MARKET_WORDS = " ".join(["index market indeks rynek", *INDEX_NAMES])
_SHARE_WORDS = " ".join(["ucits sicav", *INDEX_NAMES])  # Index and Market head other series too
_RATE_WORDS = "rf bills riskfree"
_YES_OR_NO = {"0", "1", "true", "false", "yes", "no", "tak", "nie"}


@dataclass(frozen=True)
class Suggestion:
    """A template with the input that takes the table, and its options; or else a formula on that input."""

    purpose: str
    slug: str = ""
    input: str = "data"
    settings: dict[str, str] = field(default_factory=dict)
    formula: str = ""


@dataclass(frozen=True)
class Finding:
    looks_like: str
    suggestions: list[Suggestion]


DESCRIBE = Suggestion("Summarise each column, with gaps, outliers and correlations", "describe")


def recognise(rows: Grid) -> Finding:
    """Guesses are spelled out as options, so that the user sees and can change which column takes which role."""
    found = _triangle(rows) or _transfer_matrix(rows)
    table = _attempt(lambda: read_tables({"data": (rows, TableOf("records", labels="never"))})["data"])
    if found is None and table is not None and table.columns.is_unique:
        split = periods_to_join(table)
        columns = Columns(split.joined.drop(columns=table.columns[split.part]) if split else table)
        kinds = (_transfer_list, _series, _panel, _durations, _cross_section)
        found = next(filter(None, (kind(columns) for kind in kinds)), None)
    found = found or Finding("a table of no kind that is known here", [])
    fallback = [DESCRIBE] if not found.suggestions or found.suggestions[0].input == "data" else []
    return Finding(found.looks_like, [*found.suggestions[: MOST_SUGGESTIONS - len(fallback)], *fallback])


def _attempt(read: Callable[[], Read]) -> Read | None:
    with collect_notes():
        try:
            return read()
        except QuantsheetError:
            return None


def _triangle(rows: Grid) -> Finding | None:
    triangle = _attempt(lambda: oldest_first(read_triangle("data", rows), "data"))
    if triangle is None or min(triangle.shape) < 3:
        return None
    known = triangle.notna().to_numpy()
    lengths = known.sum(axis=1)
    is_staircase = (known == (np.arange(known.shape[1]) < lengths[:, None])).all() and (np.diff(lengths) <= 0).all()
    steps = np.diff(np.unique(lengths))
    has_finer_lags = len(steps) == len(lengths) - 1 and len(set(steps)) == 1 and lengths[-1] <= steps[0]
    has_every_length = len(set(lengths)) >= known.shape[1] - 1
    if not is_staircase or len(set(lengths)) < 3 or not (has_every_length or has_finer_lags) or lengths[-1] == 0:
        return None
    suggestions = [
        Suggestion("Reserve it by several methods, with your own judgements", "claims-reserving", "paid"),
        Suggestion("See the chain ladder reserve", input="paid", formula="=CHAINLADDER(paid)"),
    ]
    if len(triangle) > 3:
        suggestions.append(Suggestion("See its standard error", input="paid", formula="=MACK_CHAINLADDER(paid)"))
    return Finding(f"a run-off triangle of {len(triangle)} origins", suggestions)


def _transfer_matrix(rows: Grid) -> Finding | None:
    kind = MatrixOf(counts=True)
    matrix = _attempt(lambda: kind.accept(read_matrix("data", rows, kind), "data"))
    if matrix is None or len(matrix) < 3 or not has_labels(matrix) or (matrix < 0).any(axis=None):
        return None
    if (matrix % 1).any(axis=None):
        return None
    way = stated_rows(matrix) or "to"
    suggestions = [
        Suggestion(
            f"Find who wins members from whom (a row is the fund moved {way})",
            "transfer-structure",
            "transfers",
            {"rows": way},
        ),
        Suggestion("See flows and shares", input="transfers", formula=f"=TRANSFER_SHARES(transfers, '{way}')"),
    ]
    return Finding(f"a matrix of transfers between {len(matrix)} funds", suggestions)


def _transfer_list(columns: Columns) -> Finding | None:
    ends = next((pair for pair in combinations(columns.names, 2) if columns.are_same_labels(*pair)), None)
    if ends is None or columns.period is None or not columns.numbers:
        return None
    giver, receiver = ends[::-1] if stated_end(ends[0]) == "to" or stated_end(ends[1]) == "from" else ends
    roles = _roles(period=columns.period, to=receiver, count=columns.numbers[0], **{"from": giver})
    suggestion = Suggestion(
        "Follow net flows and favoured routes, and forecast them", "pension-transfers", "data", roles
    )
    return Finding("a history of transfers between funds", [suggestion])


def _series(columns: Columns) -> Finding | None:
    if not columns.is_series or len(columns.table) < _LEAST_PERIODS:
        return None
    numbers, frequency = columns.numbers, columns.frequency
    quoted = [each for each in filter(heads_quoted_rate, numbers) if columns.table[each].max() < _MOST_QUOTED_RATE]
    held = Columns(columns.table.drop(columns=quoted)) if quoted else columns
    kind = _kind_of_investments(held)
    forecast = Suggestion(
        f"Forecast {label_text(numbers[0])}", "forecast", "data", _roles(period=columns.period, y=numbers[0])
    )
    if kind is None:
        others = [_regression(columns)] if len(numbers) > 1 else []
        return Finding(f"{len(numbers)} {frequency} series", [forecast, *filter(None, others)])
    markets, rates = held.headed(_MARKET_WORDS, held.numbers), held.headed(_RATE_WORDS, held.numbers)
    candidates = held.headed(_PRICE_WORDS, held.numbers) or held.numbers
    funds = [heading for heading in candidates if heading not in (*markets, *rates)] or held.numbers
    roles = _roles(fund=funds[0], benchmark=[each for each in markets[:1] if each != funds[0]])
    reading = {"kind": kind}
    if quoted and columns.table[quoted[0]].max() > 1:
        reading |= _roles(rf=quoted[0], rf_kind="yearly_per_cent")
    suggestions = [Suggestion(f"Make a factsheet of {label_text(funds[0])}", "fund-factsheet", "data", roles | reading)]
    if kind == "per_cent":
        return Finding(f"{len(numbers)} {frequency} series, perhaps of returns in per cent", [*suggestions, forecast])
    if len(funds) > 1:
        assets = _roles(assets=funds) if funds != numbers else {}
        suggestions.append(Suggestion("Weigh them in a portfolio", "portfolio", "data", assets | reading))
    return Finding(f"{frequency} {kind} in {counted(len(numbers), 'column')}", suggestions)


def _kind_of_investments(columns: Columns) -> str | None:
    """The option kind of the fund workbenches; None for other series."""
    numbers = columns.numbers
    if not numbers:
        return None
    has_funds = any(map(columns.move_like_prices, columns.headed(f"{_FUND_WORDS} {_SHARE_WORDS}", numbers)))
    seem_prices = has_funds or columns.headed(_PRICE_WORDS, numbers) or columns.frequency in ("daily", "weekly")
    return "prices" if seem_prices and columns.table[numbers].min().min() > 0 else columns.kind_of_returns


def _panel(columns: Columns) -> Finding | None:
    period, table = columns.period, columns.table
    if period is None or not columns.numbers:
        return None
    repeated = [heading for heading in columns.names if not table[heading].is_unique]
    thing = next((heading for heading in repeated if columns.name_each_row(heading, period)), None)
    if thing is None:
        return None
    y, *x = columns.numbers
    keys, suggestions = _roles(object=thing, period=period), []
    if x:
        purpose = f"Explain {label_text(y)} by the other columns, with fixed and random effects"
        suggestions.append(Suggestion(purpose, "panel-regression", "data", keys | _roles(y=y, x=x)))
        suggestions.append(Suggestion("Rank them period by period", "ranking", "data", keys))
    size = f"{counted(table[thing].nunique(), 'object')} over {counted(table[period].nunique(), 'period')}"
    return Finding(f"a panel of {size}", suggestions)


def _durations(columns: Columns) -> Finding | None:
    events = columns.headed(_EVENT_WORDS, columns.of_kind("binary"))
    times = [each for each in columns.headed(_TIME_WORDS, columns.numbers) if columns.table[each].min() >= 0]
    if not events or not times or times[0] == events[0]:
        return None
    roles = _roles(
        time=times[0],
        event=events[0],
        group=[each for each in columns.of_kind("group") if each != events[0]][:1],
    )
    marks = sorted(map(label_text, columns.table[events[0]].dropna().unique()))
    if not _YES_OR_NO.issuperset(mark.casefold() for mark in marks):
        # R's survival package codes a death as 2 and a censoring as 1.
        roles |= _roles(happened=["2"] if marks == ["1", "2"] else columns.headed(_EVENT_WORDS, marks)[:1])
    return Finding(
        counted(len(columns.table), "duration"),
        [Suggestion("Draw survival curves and compare them", "survival", "data", roles)],
    )


def _cross_section(columns: Columns) -> Finding | None:
    numbers, groups = columns.numbers, columns.of_kind("group")
    if not numbers:
        return _classes(columns)
    suggestions = [_regression(columns)]
    if groups:
        purpose = f"Compare {label_text(numbers[0])} between the groups of {label_text(groups[0])}"
        suggestions.append(Suggestion(purpose, "compare-groups", "data", _roles(y=numbers[0], group=groups[0])))
    if len(numbers) > 1 and (names := [heading for heading in columns.names if columns.table[heading].is_unique]):
        suggestions.append(Suggestion("Rank the rows on all the numbers", "ranking", "data", _roles(object=names[0])))
    return Finding(f"a cross-section of {counted(len(columns.table), 'row')}", list(filter(None, suggestions)))


def _classes(columns: Columns) -> Finding | None:
    groups = [label_text(heading) for heading in columns.of_kind("group")]
    if len(groups) < 2 or len(columns.table) < _LEAST_CROSSED or not all(map(_PLAIN.fullmatch, groups[:2])):
        return None
    first, second = (f"TABLE_COLUMNS(data, '{heading}')" for heading in groups[:2])
    test = Suggestion(f"Test whether {groups[1]} depends on {groups[0]}", formula=f"=CROSSTAB_TEST({second}, {first})")
    return Finding(f"{counted(len(columns.table), 'case')} in classes", [test])


def _regression(columns: Columns) -> Suggestion | None:
    """None if the fit would have too few rows, or columns that repeat each other."""
    y, *x = columns.numbers
    complete: pd.DataFrame = columns.table[columns.numbers].dropna()
    if not x or len(complete) < _ROWS_PER_TERM * len(x):
        return None
    correlations = complete.corr().to_numpy()
    if not np.isfinite(correlations).all() or np.linalg.matrix_rank(correlations, tol=1e-8) <= len(x):
        return None
    return Suggestion(f"Explain {label_text(y)} by the other numbers", "regression", "data", _roles(y=y, x=x))


def _roles(**headings: Any) -> dict[str, str]:
    lists = {role: named if isinstance(named, list) else [named] for role, named in headings.items()}
    return {role: ";".join(map(label_text, named)) for role, named in lists.items() if named}
