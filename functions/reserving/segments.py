"""Chain ladder reserves and Mack's errors for every segment of a long table."""

from dataclasses import replace

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, QuantsheetError, counted, note, warn, worksheet_function
from quantsheet.functions.core.arguments import Label, PositiveCount, Records
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.labels import find_column, label_key, label_text
from quantsheet.functions.core.notes import collect_notes
from quantsheet.functions.core.results import blank_where, ratio, table, with_row
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.reserving.links import Links
from quantsheet.functions.reserving.long_table import LongTable
from quantsheet.functions.reserving.mack import with_tail
from quantsheet.functions.reserving.mack_model import MackModel
from quantsheet.functions.reserving.projection import Projection, pattern_of
from quantsheet.functions.reserving.tail import Tail, tail_value
from quantsheet.functions.reserving.triangles import Claims, TriangleKind, kind_of


@workload("RESERVE_SEGMENTS", segments="data, segments")
def _tails_work(segments: int) -> Work:
    """With a tail, each segment is developed alone."""
    return Work(segments * 8e-4)


class _Results:
    """Per segment; NaN until it is calculated, and where it fails."""

    def __init__(self, count: int) -> None:
        self.latest, self.ultimate, self.error = np.full((3, count), np.nan)
        self.failures: dict[int, QuantsheetError] = {}

    def add_stack(self, segments: np.ndarray, links: Links) -> None:
        """All the triangles of one shape at once, without a tail. Those that need a closer look keep their NaN."""
        model = MackModel(links, links.averages())
        sound = ((model.factors > 0) & (model.volumes > 0)).all(axis=1) & (links.claims.latest >= 0).all(axis=1)
        with np.errstate(all="ignore"):
            self.ultimate[segments] = np.where(sound, model.projection.ultimate.sum(axis=1), np.nan)
            self.error[segments] = np.where(sound, np.sqrt(np.add(*model.squared_errors())[:, -1]), np.nan)

    def add_one(self, segment: int, links: Links, tail: Tail) -> None:
        try:
            factors = links.factors()
            last = tail_value(factors, tail)
            self.ultimate[segment] = Projection(links.claims, pattern_of(factors, last)).ultimate.sum()
            self.error[segment] = np.sqrt(np.add(*with_tail(MackModel.of(links), last).squared_errors())[-1])
        except QuantsheetError as failure:
            self.failures[segment] = failure

    def as_table(self, corner: str, labels: pd.Index) -> pd.DataFrame:
        reserve, sound = self.ultimate - self.latest, ~np.isnan(self.ultimate)
        if not sound.any():
            raise type(self.failures[0])(f"Every segment fails; {label_text(labels[0])}: {self.failures[0]}")
        closed = (reserve == 0) & (self.error == 0)
        amounts = {"Latest": self.latest, "Ultimate": self.ultimate, "Reserve": reserve}
        columns = {heading: values.astype(object) for heading, values in amounts.items()}
        columns["Standard error"] = self.error.astype(object)
        columns["CV"] = blank_where(closed, np.where(reserve > 0, ratio(self.error, reserve), np.nan))
        reasons = np.full(len(labels), None)
        for segment, failure in self.failures.items():
            reasons[segment] = str(failure)
            for values in columns.values():
                values[segment] = failure.as_value() if np.isnan(values[segment]) else values[segment]
        total: dict[str, object] = {heading: values[sound].sum() for heading, values in amounts.items()}
        if not sound.all():
            total["Reason"] = f"{counted(int((~sound).sum()), 'failed segment')} left out of the total"
            warn(str(total["Reason"]), "left_out")
        return with_row(table(corner, labels, columns | {"Reason": pd.Series(reasons, dtype=object)}), "Total", total)


@worksheet_function("RESERVE_SEGMENTS", costly=True)
def reserve_segments(
    data: Records,
    segment: Label,
    origin: Label,
    development: Label,
    values: Label,
    kind: TriangleKind | None = None,
    diagonals: PositiveCount | None = None,
    tail: Tail = 1,
) -> pd.DataFrame:
    """The chain ladder reserve and Mack's standard error of every segment (line of business, company) of a long table.

    Each segment is a triangle as TRIANGLE_FROM_TABLE makes it, with its own factors, at the table's latest valuation.
    In incremental data, a past cell without a row is 0. A segment that fails shows an error and the reason in its own
    row only; if only Mack's model fails, it keeps its reserve. The total adds up the segments that have a reserve, and
    has no standard error, since their correlations are unknown. The risk of a tail is extrapolated as in
    MACK_CHAINLADDER.

    Source: Thomas Mack, "Distribution-free calculation of the standard error of chain ladder reserve estimates".

    Args:
        data: A table with its header.
        segment: The column that names the segments.
        values: The column of amounts.
        kind: incremental or cumulative. If omitted it is inferred from the sum of all segments, and stated.

    Example:
        =RESERVE_SEGMENTS({"Line","Year","Lag","Paid"; "Motor",2022,0,100; "Motor",2022,1,210; "Motor",2023,0,100;
            "Motor",2023,1,190; "Motor",2024,0,100}, "Line", "Year", "Lag", "Paid", "cumulative")
        Line | Latest | Ultimate | Reserve | Standard error | CV | Reason
        Motor | 500 | 600 | 100 | 17.3205 | 0.1732 |
        Total | 500 | 600 | 100 | | |
    """
    long = LongTable.of(data, origin, development, values)
    names = data.iloc[:, find_column(data.columns, segment, "segment")]
    codes, labels = _segments(names)
    if tail != 1:
        _tails_work.require(segments=len(labels))
    amounts = long.triangles(codes, len(labels))
    given = ~np.isnan(amounts)
    if kind is None:
        kind = kind_of(np.where(given.any(axis=0), np.nansum(amounts, axis=0), np.nan)[given.any(axis=(0, 2))])
    if kind == "incremental":
        absent = given.any(axis=2, keepdims=True) & long.past & ~given
        if absent.any():
            note(f"{counted(int(absent.sum()), 'past cell')} without a row taken as 0")
        amounts = np.where(absent, 0.0, amounts).cumsum(axis=2)

    results = _Results(len(labels))
    with collect_notes():
        for members, last in _by_shape(amounts):
            try:
                claims = _stack(long, amounts[members], last)
                results.latest[members] = claims.latest.sum(axis=1)
                links = Links.of(claims, diagonals)
            except QuantsheetError as failure:
                results.failures |= dict.fromkeys(members.tolist(), failure)
                continue
            if tail == 1:
                results.add_stack(members, links)
            for place in np.flatnonzero(np.isnan(results.error[members])):
                one = replace(claims, cumulative=claims.cumulative[place], incremental=claims.incremental[place])
                results.add_one(members[place], Links(one, links.known[place], links.used[place]), tail)
    if short := int(np.isnan(amounts[..., -1]).all(axis=1).sum()):
        note(f"{counted(short, 'segment')} with fewer lags, developed only to their own last lag")
    if tail != 1:
        note(f"{'tails fitted and their' if tail == 'fit' else 'tail'} risk extrapolated per segment")
    return results.as_table(label_text(names.name), labels)


def _segments(names: pd.Series) -> tuple[np.ndarray, pd.Index]:
    """Each row's segment, in order of first appearance. Spellings that differ in case alone are one segment."""
    codes, spellings = pd.factorize(names)
    refuse(names, codes < 0, "segment", "a label")
    merged, _ = pd.factorize(np.array([label_key(each) for each in spellings.tolist()], dtype=object))
    return merged[codes], spellings[np.unique(merged, return_index=True)[1]]


def _by_shape(amounts: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
    """The segments that share a shape, with each origin's last known lag in it, or -1."""
    lasts = np.where(np.isnan(amounts), -1, np.arange(amounts.shape[2])).max(axis=2)
    shapes: dict[bytes, list[int]] = {}
    for segment, last in enumerate(lasts):
        shapes.setdefault(last.tobytes(), []).append(segment)
    return [(np.array(members), lasts[members[0]]) for members in shapes.values()]


def _stack(long: LongTable, cumulative: np.ndarray, last: np.ndarray) -> Claims:
    """Triangles of one shape, without the origins and lags that they lack."""
    rows, width = last >= 0, last.max() + 1
    if not width:
        raise InputError("values: found only blanks; amounts are needed.")
    due = long.past[:, :width].sum(axis=1) - 1
    for row in np.flatnonzero(rows & (last < due)):
        raise InputError(
            f"data: origin {label_text(long.origins[row])} has no amount at lag {label_text(long.lags[due[row]])}; "
            "the latest diagonal is needed."
        )
    cumulative = cumulative[:, rows, :width]
    return Claims(long.origins[rows], long.lags[:width], cumulative, np.diff(cumulative, prepend=0.0), last[rows])
