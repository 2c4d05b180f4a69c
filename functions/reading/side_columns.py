"""Sets aside the columns that are neither labels nor data, and brings the labels to the front."""

from quantsheet.functions.core import note
from quantsheet.functions.core.cells import Serial
from quantsheet.functions.periods import are_years
from quantsheet.functions.reading.block import Block, Column
from quantsheet.functions.reading.evidence import (
    all_numbers,
    are_dates,
    are_distinct_whole,
    are_periods,
    heading_words,
    heads_identifiers,
    heads_labels,
    heads_names,
    heads_things,
    heads_time,
    is_counting,
    is_period,
    is_textual,
    is_word,
    sample_of,
    word_set,
)

_REMARK_HEADINGS = word_set(
    "note notes comment comments remark remarks memo footnote footnotes uwaga uwagi komentarz notatki bemerkung"
)


def drop_row_numbers(block: Block, numeric: bool, timed: bool = False) -> None:
    """Drop a first column of row numbers or codes where the second names the rows.

    In a table that is not `numeric`, text may be a variable; in one that is not `timed`, years may.
    """
    if not block.header_row or len(block.columns) < 3:
        return
    first, second = block.columns[:2]
    unheaded = _is_unheaded(first)
    if not unheaded and not heads_identifiers(first.heading):
        return
    if is_textual(second.cells):
        is_named = heads_names(second.heading) or (unheaded and heads_things(second.heading))
        names_rows = (numeric or is_named) and len(set(second.filled)) == len(second.filled)
    else:
        names_rows = (unheaded or timed) and (heads_labels(second.heading) or are_periods(second))
        names_rows = names_rows and (timed or len(set(second.filled)) == len(second.filled))
    if names_rows and (_are_row_numbers(first) if unheaded else len(set(first.filled)) == len(first.filled)):
        _drop_first(block)


def head_row_numbers(block: Block) -> None:
    """Head the index that pandas and R write before a table's records as ids, so that no model takes it for data."""
    first = block.columns[0]
    if block.header_row and len(block.columns) > 1 and _is_unheaded(first) and not are_periods(first):
        values = all_numbers(first.cells)
        if values is not None and are_distinct_whole(values) and not are_years(values):
            first.heading = "Row no"


def bring_labels_forward(block: Block, numeric: bool, timed: bool) -> None:
    """Where the first column holds measurements or one repeated name, look for dates or names further right."""
    if len(block.columns) < 2:
        return
    first, *others = block.columns
    if heads_labels(first.heading) and not is_textual(first.cells):
        return
    if is_textual(first.cells) and (len(block) < 2 or len(set(first.filled)) > 1 or not numeric):
        return
    found = [column for column in others if (numeric or timed) and _are_times(column, timed)]
    if numeric and not found and block.header_row and not is_textual(first.cells) and first.heading is not None:
        found = [column for column in others if heads_things(column.heading) and _are_names(column)]
    if len(found) == 1 and not are_periods(first):
        block.columns = [*found, *(column for column in block.columns if column is not found[0])]
        note(f"{found[0].heading or f'column {found[0].place}'} read as labels")


def drop_remarks(block: Block, numeric: bool, start: int = 0) -> None:
    """Drop columns of remarks from `start` on; among numbers, also of codes and of one repeated word."""
    for column in block.columns[start:] if block.header_row else ():
        if len(block.columns) > start + 1 and _are_remarks(column, numeric):
            block.drop_column(column)


def object_and_period_first(block: Block) -> None:
    """Put a long table's columns in the order object, period, variables, less any row numbers."""
    first = block.columns[0]
    is_counter = _is_unheaded(first) or (heads_identifiers(first.heading) and not _time_evidence(block.columns[1]) > 0)
    if block.header_row and len(block.columns) > 3 and is_counter and _are_row_numbers(first):
        _drop_first(block)
    if len(block.columns) < 3:
        return
    if (second := _time_evidence(block.columns[1])) > 0:
        # Only a heading that names objects can show that the first column does not.
        named = [column for column in block.columns[2:] if heads_things(column.heading) and _recurs(column)]
        if len(named) == 1 and not _names_objects(block.columns[0]) and not _recurs(block.columns[0]):
            _put_object_first(block, named[0])
            block.columns[1:3] = block.columns[2:0:-1]
        return
    evidence = [_time_evidence(column) for column in block.columns]
    later = [place for place, weight in enumerate(evidence) if place > 1 and weight > 2]
    if evidence[0] > 0:
        period = block.columns.pop(0)
    elif len(later) == 1 and (second < 0 or not _counts_periods(block.columns[1])):
        period = block.columns.pop(later[0])
    else:
        return
    note(f"{period.heading or 'first column'} read as the period")
    objects = [column for column in block.columns if _names_objects(column)]
    if objects and objects[0] is not block.columns[0] and (evidence[0] <= 0 or not _are_whole(block.columns[0])):
        _put_object_first(block, objects[0])
    block.columns.insert(1, period)


def _put_object_first(block: Block, objects: Column) -> None:
    note(f"{objects.heading or f'column {objects.place}'} read as the object")
    block.columns.remove(objects)
    block.columns.insert(0, objects)


def _recurs(column: Column) -> bool:
    return len(set(column.filled)) < len(column.filled)


def _names_objects(column: Column) -> bool:
    return heads_things(column.heading) or heads_identifiers(column.heading) or is_textual(column.cells)


def _are_whole(column: Column) -> bool:
    values = all_numbers(sample_of(column.cells))
    return values is not None and not (values % 1).any()


def _drop_first(block: Block) -> None:
    if _is_unheaded(block.columns[0]):
        note("row numbers left out")
        block.columns.pop(0)
    else:
        block.drop_column(block.columns[0])


def _is_unheaded(column: Column) -> bool:
    """A blank heading, or what pandas and R put in its place when they read their own files."""
    return column.heading in (None, "Unnamed: 0", "...1")


def _are_row_numbers(column: Column) -> bool:
    """A count of the rows, which sorting or filtering may have shuffled and thinned."""
    values = all_numbers(column.filled)
    return are_distinct_whole(values) and not are_periods(column) and (is_counting(values) or _is_unheaded(column))  # type: ignore[arg-type]


def _are_times(column: Column, timed: bool) -> bool:
    if heads_time(column.heading):
        return (are_periods(column) if timed else are_dates(column)) and len(set(column.filled)) == len(column.filled)
    return bool(column.types & {str, Serial}) and are_dates(column) and len(set(column.filled)) == len(column.cells)


def _are_names(column: Column) -> bool:
    return is_textual(column.cells) and len(set(column.filled)) == len(column.cells)


def _are_remarks(column: Column, numeric: bool) -> bool:
    if _REMARK_HEADINGS.intersection(heading_words(column.heading)[:1]):
        return not column.filled or is_textual(column.cells)
    if not numeric or not column.types <= {str, type(None)} or not column.filled:
        return False
    texts = column.texts()
    is_described = heads_identifiers(column.heading) or heads_names(column.heading) or column.heading is None
    is_sparse = 2 * len(column.filled) <= len(column.cells)
    return (is_described or is_sparse or len(texts) == 1 < len(column.cells)) and all(map(is_word, texts))


def _time_evidence(column: Column) -> int:
    """Positive for periods: the heading counts twice as much as the cells."""
    names_things = heads_things(column.heading) or heads_identifiers(column.heading)
    sample = sample_of(column.cells)
    spelled = bool(sample) and (all(map(is_period, sample[:5])) or are_dates(column))
    return 2 * heads_time(column.heading) - 2 * names_things + spelled


def _counts_periods(column: Column) -> bool:
    """Whether the cells recur from object to object, as waves or seasons do."""
    return 2 * len(set(column.filled)) <= len(column.filled)
