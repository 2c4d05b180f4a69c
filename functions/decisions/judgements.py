"""Reads pairwise comparisons, from a square matrix or a list, and pools them into fuzzy matrices."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from quantsheet.functions.core import InputError, counted
from quantsheet.functions.core.labels import default_rows, label_key, label_text, require_unique
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.notes import collect_notes
from quantsheet.functions.decisions.grades import Grade, are_reciprocal, looks_like_grade
from quantsheet.functions.reading.selection import Selection, fits

GradeReader = Callable[[Any], Grade]

EVERYONE = "all"

_ROLES = ("group", "expert", "parent")
_DIAGONAL_MARKS = ("x", "×", "-", "–", "—")


class Judgement(NamedTuple):
    """`row` is its row in the selection, and `grade` is None if the question was not answered."""

    row: int
    first: Any
    second: Any
    grade: Grade | None
    parent: Any = None
    group: Any = EVERYONE
    expert: Any = None


@dataclass(frozen=True)
class Comparisons:
    items: list[Any]
    judgements: list[Judgement]


def read_comparisons(comparisons: list[list[Any]], read_grade: GradeReader, lists: bool = True) -> Comparisons:
    whole = Selection.of(comparisons, "comparisons")
    cells = whole.trimmed()
    grade_of = cache(read_grade)

    def is_name(cell: Any) -> bool:
        with collect_notes():
            return cell is not None and not (
                looks_like_grade(cell) or cell in _DIAGONAL_MARKS or fits(read_grade, cell)
            )

    def are_names(line: np.ndarray) -> bool:
        return 2 * sum(map(is_name, line)) > sum(cell is not None for cell in line)

    if cells.width >= 3 and (_has_list_header(cells) or are_names(cells.cells[cells.height > 1 :, -2])):
        if not lists:
            raise InputError("comparisons: found a list; a square matrix is needed, or FUZZY_AHP with method eigen.")
        return _read_list(cells, grade_of, is_name(cells.cells[0, -1]))
    across, down = cells.cells[0, 1:], cells.cells[1:, 0]
    numbered = (cells.cells[0, 0] is None or is_name(cells.cells[0, 0])) and _are_same_ids(across, down)
    header, labels = numbered or are_names(across), numbered or are_names(down)
    items, body = _labelled_square(cells, header, labels) if header or labels else _bare_square(whole)
    return _read_matrix(items, body, grade_of)


def pool(items: Sequence[Any], judgements: Iterable[Judgement]) -> np.ndarray:
    """Items by items by (l, m, u): each vertex's geometric mean over the answers, and NaN where there is none."""
    places, count = {label_key(item): place for place, item in enumerate(items)}, len(items)
    check_result_size(count, count, "The matrix of comparisons")
    answered = [each for each in judgements if each.grade is not None]
    pairs = [places[label_key(each.first)] for each in answered], [places[label_key(each.second)] for each in answered]
    logs, answers = np.zeros((count, count, 3)), np.eye(count)
    if answered:
        np.add.at(logs, pairs, np.log(np.array([each.grade for each in answered])))
        np.add.at(answers, pairs, 1)
    logs, answers = logs - logs.transpose(1, 0, 2)[..., ::-1], answers + answers.T
    return np.exp(logs / np.where(answers, answers, np.nan)[..., None])


def complete_matrix(items: Sequence[Any], judgements: Iterable[Judgement], where: str = "") -> np.ndarray:
    matrix = pool(items, judgements)
    if np.isnan(matrix).any():
        first, second = (label_text(items[place]) for place in np.argwhere(np.isnan(matrix))[0, :2])
        raise InputError(f"comparisons: {first} and {second} are not compared{where}; every pair needs a grade.")
    return matrix


def _has_list_header(cells: Selection) -> bool:
    return [label_key(cell) for cell in cells.cells[0, -3:-1]] == ["first", "second"]


def _are_same_ids(across: np.ndarray, down: np.ndarray) -> bool:
    """Distinct whole numbers on both edges, which no row of grades and its reciprocals can be."""
    ids = {cell for cell in across if isinstance(cell, int) and cell > 0}
    return len(ids) == len(across) == len(down) > 1 and ids == set(down)


def _read_list(cells: Selection, read_grade: GradeReader, worded: bool) -> Comparisons:
    # Items recur further down, which keeps a first row with a mistyped grade from passing for a header.
    below = set(map(label_key, cells.cells[1:, -3:-1].flat))
    headed = _has_list_header(cells) or (worded and below.isdisjoint(map(label_key, cells.cells[0, -3:-1])))
    if cells.width > 6:
        raise InputError(
            f"comparisons: found {cells.width} columns; a list has at most group, expert, parent, first, second, grade."
        )
    roles = [*_leading_roles(cells.cells[0, :-3], headed), "first", "second"]
    body = cells.part(rows=slice(int(headed), None))
    columns = [body.labels(column) for column in range(len(roles))]
    spellings: dict[str, Any] = {}
    first_spelling = lru_cache(None, typed=True)(lambda name: spellings.setdefault(label_key(name), name))
    judgements, asked = [], set()
    for row, cells_of_row in enumerate(zip(*columns, strict=True)):
        names = dict(zip(roles, map(first_spelling, cells_of_row), strict=True))
        grade = None if body.cells[row, -1] is None else body.read(row, body.width - 1, read_grade)
        each = Judgement(int(body.rows[row]), grade=grade, **names)
        if each.first == each.second:
            raise body.fault(row, body.width - 2, "an item other than the first")
        question = each.group, each.expert, each.parent, frozenset((each.first, each.second))
        if grade and each.expert is not None and question in asked:
            raise InputError(
                f"comparisons, row {each.row}: {label_text(each.expert)} has already compared "
                f"{label_text(each.first)} and {label_text(each.second)}; each pair needs one answer a person."
            )
        asked.update([question] if grade else [])
        judgements.append(each)
    return Comparisons(
        list(dict.fromkeys(item for each in judgements for item in (each.first, each.second))), judgements
    )


def _leading_roles(top: np.ndarray, headed: bool) -> list[str]:
    """The columns before the pair: those headed by a role have it, and the rest take the last roles that are free."""
    headings = [label_key(cell) if headed else "" for cell in top]
    require_unique((heading for heading in headings if heading in _ROLES), "comparisons", "heading")
    free = [role for role in _ROLES if role not in headings]
    from_the_right = [heading if heading in _ROLES else free.pop() for heading in reversed(headings)]
    return from_the_right[::-1]


def _labelled_square(cells: Selection, header: bool, labels: bool) -> tuple[list[Any], Selection]:
    body = cells.part(slice(int(header), None), slice(int(labels), None))
    across = cells.part(columns=slice(int(labels), None)).turned().labels(0) if header else []
    down = cells.part(rows=slice(int(header), None)).labels(0) if labels else []
    for names in (across, down):
        require_unique(names, "comparisons", "item")
    if header and labels:
        keys = list(map(label_key, across))
        for name in (*down, *across):
            if label_key(name) not in keys or label_key(name) not in map(label_key, down):
                raise InputError(f"comparisons: {label_text(name)} labels one side only; both need the same items.")
        body = body.part(columns=[keys.index(label_key(name)) for name in down])
    return down or across, body


def _bare_square(whole: Selection) -> tuple[list[Any], Selection]:
    """A matrix without names. One with a blank diagonal has a blank edge, which must not be trimmed away."""
    rows, columns = (np.flatnonzero(whole.filled.any(axis=axis)) for axis in (1, 0))
    core = whole.part(slice(rows[0], None), slice(columns[0], None))
    corner = rows[0], columns[0]
    if corner not in ((0, 1), (1, 0)):
        return list(default_rows(core.height)), core
    beyond = np.tril(core.filled, -1) if corner == (0, 1) else np.triu(core.filled, 1)
    if beyond.any():
        return list(default_rows(core.height)), core
    if all(cell == 1 for cell in core.cells.diagonal()):
        raise InputError("comparisons: the ones may be the diagonal or grades; add the items' names to the matrix.")
    return list(default_rows(core.height + 1)), whole


def _read_matrix(items: list[Any], body: Selection, read_grade: GradeReader) -> Comparisons:
    count = len(items)
    # The last row of an upper triangle, or the last column of a lower one, may be blank and so trimmed.
    if sorted((body.height, body.width)) not in ([count, count], [count - 1, count]) or (
        body.height != body.width and body.cells[0, 0] is not None
    ):
        raise InputError(
            f"comparisons: found {counted(body.height, 'row')} by {counted(body.width, 'column')}; it must be square."
        )
    grades: dict[tuple[int, int], Grade] = {}
    for row, column in np.argwhere(body.filled).tolist():
        if row != column or body.cells[row, column] not in _DIAGONAL_MARKS:
            grades[row, column] = body.read(row, column, read_grade)
    judgements = []
    for (row, column), grade in grades.items():
        opposite = grades.get((column, row))
        if row == column and grade[1] != 1:
            raise body.fault(row, column, "on the diagonal, 1 or a blank")
        if row > column and opposite and not are_reciprocal(grade[1], opposite[1]):
            raise body.fault(row, column, f"{1 / opposite[1]:.4g}, the reciprocal of the entry opposite,")
        if row != column and (opposite is None or (grade[1], column) > (opposite[1], row)):
            judgements.append(Judgement(int(body.rows[row]), items[row], items[column], grade))
    return Comparisons(items, judgements)
