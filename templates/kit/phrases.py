"""Formulas that studies need again and again. Columns are written as out_x[Heading]."""

from quantsheet.functions.core.labels import TOTAL_LABELS
from quantsheet.functions.tables.texts import LIST_SEPARATOR

_MOST_JOINED = 200  # a cell holds 32,767 characters


def largest(values: str) -> str:
    """Blanks and undefined entries are passed over; with no number at all it is undefined."""
    return f"LARGE({_numbers(values)},1)"


def smallest(values: str) -> str:
    return f"SMALL({_numbers(values)},1)"


def at_largest(wanted: str, values: str) -> str:
    """The entry of the column `wanted` in the first row where `values` is largest."""
    return f"INDEX({wanted},MATCH({largest(values)},{_numbers(values)},0))"


def at_smallest(wanted: str, values: str) -> str:
    return f"INDEX({wanted},MATCH({smallest(values)},{_numbers(values)},0))"


def at_first(wanted: str, condition: str) -> str:
    """The entry in the first row where a condition on whole columns holds. It takes no wildcards, as MATCH would."""
    return f"INDEX({wanted},MATCH(1,IFERROR(1*({condition}),0),0))"


def first(values: str) -> str:
    return f"INDEX({values},1)"


def last(values: str) -> str:
    return f"INDEX({values},ROWS({values}))"


def count_where(condition: str) -> str:
    """Text is larger than any number in a comparison: multiply by ISNUMBER(column) where a column may have blanks."""
    return f"SUMPRODUCT(IFERROR(1*({condition}),0))"


def names_where(labels: str, condition: str) -> str:
    """The labels of the rows where a condition holds, for the placeholder {name:list}; "" if there are none."""
    joined = f'TEXTJOIN("{LIST_SEPARATOR}",TRUE,IF(IFERROR(1*({condition}),0),{labels},""))'
    return f'IF({count_where(condition)}>{_MOST_JOINED},{count_where(condition)}&" of them",{joined})'


def is_total(labels: str) -> str:
    """Whether each label is one that the functions take for a total's."""
    words = "|".join(sorted(TOTAL_LABELS))
    return f'ISNUMBER(FIND("|"&LOWER(TRIM(SUBSTITUTE({labels},":","")))&"|","|{words}|"))'


def heading(table: str, column: int | str) -> str:
    """The user's own heading of a column."""
    return f"INDEX({table},1,{column})"


def heading_or(table: str, column: int, otherwise: str) -> str:
    """The user's heading of a column, or a word of ours if it has none."""
    return f'IF({heading(table, column)}="","{otherwise}",{heading(table, column)})'


def below_heading(table: str, column: int | str) -> str:
    """A column of an input or a result, by number and without a call. Its blanks become 0 in arithmetic and in IF."""
    return f"(INDEX({table},2,{column}):INDEX({table},ROWS({table}),{column}))"


def column_headed(table: str, text: str) -> str:
    """The values under the heading that a formula gives."""
    return below_heading(table, _place_of(text, f"INDEX({table},1,0)"))


def with_heading(table: str, text: str) -> str:
    """The same with its heading. As an argument of a function, it keeps blanks at its ends in step with the table."""
    return f"INDEX({table},0,{_place_of(text, f'INDEX({table},1,0)')})"


def column_span(table: str, left: int, right: int | str) -> str:
    """Neighbouring columns with their headings, without a call."""
    return f"(INDEX({table},1,{left}):INDEX({table},ROWS({table}),{right}))"


def inner_cells(table: str) -> str:
    """A table without its header and its labels."""
    return f"(INDEX({table},2,2):INDEX({table},ROWS({table}),COLUMNS({table})))"


def bound_of(windows: str, name: str, column: int) -> str:
    """The first (2) or last (3) bound of the window of some name; "" where it is open."""
    return with_blanks(f"INDEX({windows},{_place_of(name, f'INDEX({windows},0,1)')},{column})")


def with_blanks(values: str) -> str:
    """A column of an input to be shown, in which a blank must not become 0."""
    return f'IF({values}="","",{values})'


def labelled(table: str, thing: str) -> str:
    """The range with "THING id" in its corner: codes under a heading of the user's own could pass for a variable."""
    corner = f"(ROW({table})=MIN(ROW({table})))*(COLUMN({table})=MIN(COLUMN({table})))"
    return f'IF({corner},"{thing} id",{with_blanks(table)})'


def _numbers(values: str) -> str:
    return f'IFERROR({values},"")'


def _place_of(text: str, cells: str) -> str:
    """Compared as text, so that 2024 finds "2024", and without wildcards."""
    return f'MATCH(1,1*({cells}&""={text}&""),0)'
