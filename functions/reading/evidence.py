"""What counts as evidence that cells are headings, labels or dates rather than data."""

import re
from collections.abc import Sequence

import numpy as np

from quantsheet.functions.core.cells import Cell, Serial, is_placeholder
from quantsheet.functions.core.labels import without_note
from quantsheet.functions.periods import serials, spelling
from quantsheet.functions.reading import numbers
from quantsheet.functions.reading.block import Column

SAMPLE = 50  # cells enough to tell what a column holds


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_DATE_HEADINGS = _words("date dates data day dzień time czas timestamp datetime")
_TIME_HEADINGS = _DATE_HEADINGS | _words("year rok lata period okres quarter kwartał month miesiąc week tydzień")
_ID_HEADINGS = _words("id no nr lp # code kod teryt index t")
# These head measurements too ("units" sold), so they count only over distinct whole numbers.
_THING_HEADINGS = _words(
    "object unit origin row case item name label number fund firm company country region commune district county "
    "province respondent household dmu alternative variant variable criterion series cohort cluster group "
    "lag maturity nazwa"
)
_CATEGORY_HEADINGS = _words(
    "from to z do origin destination source target category class type kind sector segment status state cause event "
    "outcome parent block direction measure method value grupa typ kategoria fundusz"
)


def number_in(cell: Cell, sure: bool = False) -> float | None:
    """The number that a cell holds or spells; with `sure`, only if it can be read in one way."""
    if isinstance(cell, str):
        reading = numbers.readings(cell)
        return None if sure and numbers.is_ambiguous(reading) else next(iter(reading.values()), None)
    return float(cell) if isinstance(cell, int | float) and not isinstance(cell, bool) else None


def is_date(cell: Cell) -> bool:
    return isinstance(cell, Serial) or (isinstance(cell, str) and bool(spelling.readings(cell)))


def is_word(cell: Cell) -> bool:
    """Text that is no number, no date and no mark for missing data."""
    return isinstance(cell, str) and not is_placeholder(cell) and number_in(cell) is None and not is_date(cell)


def is_textual(cells: Sequence[Cell]) -> bool:
    """Whether a column holds mostly words."""
    sample = [cell for cell in cells[: 20 * SAMPLE] if cell is not None][:SAMPLE]
    return 2 * sum(map(is_word, sample)) > len(sample)


def is_quantitative(cells: Sequence[Cell]) -> bool:
    """Whether a column holds mostly numbers, dates or TRUE and FALSE."""
    return any(cell is not None for cell in cells) and not is_textual(cells)


def all_numbers(cells: Sequence[Cell]) -> np.ndarray | None:
    """The cells as numbers, if each is one."""
    if set(map(type, cells)) <= {float, int, Serial}:
        return np.array(cells, dtype=float)
    if any(number_in(cell) is None for cell in cells):
        return None
    return np.array([number_in(cell) for cell in cells], dtype=float)


def heading_words(heading: Cell) -> list[str]:
    if not isinstance(heading, str):
        return []
    return re.findall(r"[^\W_]+|#", without_note(heading.strip()).casefold().replace(".", ""))


def heads_labels(heading: Cell) -> bool:
    """Whether a heading announces an id or a time: "No", "Firm id", "Accident year", but not "Cost per year"."""
    words = heading_words(heading)
    if len(words) == 1:
        return words[0] in _TIME_HEADINGS | _ID_HEADINGS
    return len(words) == 2 and (words[1] in ("id", "code", "date", "year") or words[0] in ("id", "kod", "rok", "data"))


def heads_things(heading: Cell) -> bool:
    words = heading_words(heading)
    return len(words) == 1 and words[0] in _THING_HEADINGS


def is_heading_word(cell: Cell, more: Sequence[str] = ()) -> bool:
    """Whether text is a word that heads columns, and that nobody would call an object or a group."""
    word = "_".join(heading_words(cell))
    known = _TIME_HEADINGS | _THING_HEADINGS | _CATEGORY_HEADINGS | {"id", "code", "lp", "nr", *more}
    return word in known or word.removesuffix("s") in known or word + "s" in known


def are_years(values: np.ndarray) -> bool:
    return len(values) > 0 and not (values % 1).any() and values.min() >= 1800 and values.max() <= 2200


def even_step(values: np.ndarray) -> float:
    """The step between the values if it is always the same; else 0."""
    steps = np.diff(values)
    return float(steps[0]) if len(steps) and np.allclose(steps, steps[0], rtol=1e-9, atol=0) else 0.0


def are_consecutive_years(values: np.ndarray) -> bool:
    return are_years(values) and abs(even_step(values)) == 1


def is_counting(values: np.ndarray) -> bool:
    """0, 1, 2, ... or 1, 2, 3, ..."""
    return even_step(values) == 1 and values[0] in (0, 1)


def are_dates(column: Column) -> bool:
    cells = column.filled
    if str in column.types:
        texts = {cell for cell in cells if isinstance(cell, str)}
        return all(map(is_date, texts))
    values = all_numbers(cells)
    if values is None or not len(values):
        return False
    if Serial in column.types:
        return True
    headed = bool(_TIME_HEADINGS.intersection(heading_words(column.heading))) and heads_time(column.heading)
    return (headed and serials.in_serial_range(values)) or serials.step_like_dates(values)


def heads_time(heading: Cell) -> bool:
    words = heading_words(heading)
    return len(words) == 1 or heads_labels(heading)
