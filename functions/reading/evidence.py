"""What counts as evidence that cells are headings, labels or dates rather than data."""

import functools
import re
from collections.abc import Sequence
from types import NoneType

import numpy as np
import pandas as pd

from quantsheet.functions.core.cells import Cell, Serial, is_placeholder
from quantsheet.functions.core.labels import without_note
from quantsheet.functions.periods import Timeline, are_years, serials, spelling
from quantsheet.functions.reading import numbers
from quantsheet.functions.reading.block import Column

SAMPLE = 50  # cells enough to tell what a column holds


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_DATE_HEADINGS = word_set("date dates data datum day dzień time czas timestamp datetime")
_TIME_HEADINGS = _DATE_HEADINGS | word_set("year rok lata period okres quarter kwartał month miesiąc week tydzień")
_ID_HEADINGS = word_set("# № id no nr lp numer code kod symbol teryt regon nip fips")
# "Policy no" identifies a row, whereas "Claim number" and "No. claims" may count.
_NUMBERED_THINGS = word_set("policy contract account customer client member invoice order loan patient serial row")
_POLISH_GENITIVES = ("a", "i", "u", "y")  # the endings in "Nr polisy", which "Nr claims" and "Nr children" lack
_COUNTER_HEADINGS = word_set("index t")
_NAME_HEADINGS = word_set("object item name nazwa label number alternative variant")
# These head measurements too ("units" sold), so they count only over distinct whole numbers.
_THING_HEADINGS = _NAME_HEADINGS | word_set(
    "unit origin row case fund firm company country region commune district county province respondent household dmu "
    "variable criterion series cohort cluster group lag maturity firma spółka"
)
_PIVOT_CORNERS = (["row", "labels"], ["etykiety", "wierszy"], ["zeilenbeschriftungen"])
_CATEGORY_HEADINGS = word_set(
    "from to z do origin destination source target category class type kind sector segment status state cause event "
    "outcome parent block direction measure method value grupa typ kategoria fundusz"
)
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")


def number_in(cell: Cell, sure: bool = False) -> float | None:
    """The number that a cell holds or spells; with `sure`, only if it can be read in one way."""
    if isinstance(cell, str):
        reading = numbers.readings(cell)
        return None if sure and numbers.is_ambiguous(reading) else next(iter(reading.values()), None)
    return float(cell) if isinstance(cell, int | float) and not isinstance(cell, bool) else None


def is_date(cell: Cell) -> bool:
    return isinstance(cell, Serial) or (isinstance(cell, str) and bool(spelling.readings(cell)))


def is_period(cell: Cell) -> bool:
    """A date, or what may be a period in any spelling: 2024, 202403, Apr-20."""
    return is_date(cell) or (cell is not None and spelling.spells_period(cell))


def may_be_time(cell: Cell) -> bool:
    """A period, a date whose format has not reached us, or text such as Jan that is meant as a time."""
    if isinstance(cell, str):
        return is_period(cell) or (len(cell.split()) == 1 and spelling.looks_like_periods([cell]))
    return is_period(cell) or serials.in_serial_range(np.array([number_in(cell) or 0]))


def is_word(cell: Cell) -> bool:
    """Text that is no number, no date and no mark for missing data."""
    return isinstance(cell, str) and _is_word(cell)


@functools.lru_cache(maxsize=4096)
def _is_word(text: str) -> bool:
    return not is_placeholder(text) and number_in(text) is None and not is_date(text)


def sample_of(cells: Sequence[Cell]) -> list[Cell]:
    """The first cells that hold something."""
    first = list(cells[:SAMPLE])
    if NoneType not in map(type, first):
        return first
    filled: list[Cell] = [cell for cell in cells[: 20 * SAMPLE] if cell is not None]
    return filled[:SAMPLE]


def is_textual(cells: Sequence[Cell]) -> bool:
    """Whether a column holds mostly words. A mark such as NA may stand among words as well as among numbers."""
    sample = sample_of(cells)
    texts = [cell for cell in sample if isinstance(cell, str)]
    others = [text for text in texts if not _is_word(text)]
    return 2 * (len(texts) - len(others)) > len(sample) - sum(map(is_placeholder, others))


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
    """A heading's words in lower case; FirmID has two."""
    return list(_words_in(heading)) if isinstance(heading, str) else []


@functools.lru_cache(maxsize=4096)
def _words_in(heading: str) -> tuple[str, ...]:
    spaced = _CAMEL_HUMP.sub(" ", without_note(heading.strip()))
    return tuple(re.findall(r"[^\W_]+|[#№]", spaced.casefold().replace(".", "")))


def heads_identifiers(heading: Cell) -> bool:
    """Whether a heading announces ids: "No", "Firm id", "FirmID", "Kod TERYT", "Policy no", "Nr polisy"."""
    words = heading_words(heading)
    if len(words) == 1:
        return words[0] in _ID_HEADINGS
    if len(words) > 2:
        return words[-1] in ("id", "code") and " " not in str(heading).strip()
    if len(words) < 2:
        return False
    first, second = words
    if second in ("no", "nr", "number"):
        return first in _NUMBERED_THINGS
    if first == "nr" and second.endswith(_POLISH_GENITIVES):
        return True
    return second in ("id", "code") or first in ("id", "kod", "numer")


def heads_time(heading: Cell) -> bool:
    """Whether a heading announces a time: "Date", "Accident year", but not "Cost per year"."""
    words = heading_words(heading)
    if len(words) == 2:
        return words[1] in ("date", "year") or words[0] in ("rok", "data") or words == ["time", "period"]
    return len(words) == 1 and words[0] in _TIME_HEADINGS


def heads_labels(heading: Cell) -> bool:
    return heads_time(heading) or heads_identifiers(heading) or "".join(heading_words(heading)) in _COUNTER_HEADINGS


def heads_names(heading: Cell) -> bool:
    """Whether a heading announces the rows' names, and could head no measurement."""
    words = heading_words(heading)
    return (len(words) == 1 and words[0] in _NAME_HEADINGS) or words[1:] == ["name"] or words in _PIVOT_CORNERS


def heads_things(heading: Cell) -> bool:
    return heads_names(heading) or "_".join(heading_words(heading)) in _THING_HEADINGS


def is_heading_word(cell: Cell, more: Sequence[str] = ()) -> bool:
    """Whether text is a word that heads columns, and that nobody would call an object or a group."""
    word = "_".join(heading_words(cell))
    known = _TIME_HEADINGS | _THING_HEADINGS | _CATEGORY_HEADINGS | {"id", "code", "lp", "nr", *more}
    return word in known or word.removesuffix("s") in known or word + "s" in known


def even_step(values: np.ndarray) -> float:
    """The step between the values if it is always the same; else 0."""
    steps = np.diff(values)
    return float(steps[0]) if len(steps) and (np.abs(steps - steps[0]) <= 1e-9 * abs(steps[0])).all() else 0.0


def are_consecutive_years(values: np.ndarray) -> bool:
    return are_years(values) and abs(even_step(values)) == 1


def is_counting(values: np.ndarray) -> bool:
    """0, 1, 2, ... or 1, 2, 3, ..."""
    return even_step(values) == 1 and values[0] in (0, 1)


def are_distinct_whole(values: np.ndarray | None) -> bool:
    return values is not None and len(values) > 0 and not (values % 1).any() and len(np.unique(values)) == len(values)


def step_like_periods(values: np.ndarray) -> bool:
    """Whether bare numbers are codes of periods that follow one another, as 202312, 202401 or Unix times do."""
    sample = values[:SAMPLE]
    if len(sample) < 3 or sample.min() < 100_000 or (sample % 1).any():
        return False
    timeline = Timeline.of(pd.Index(sample.astype(int)))
    times = timeline.calendar
    if times is None or not times.is_unique or not (times.is_monotonic_increasing or times.is_monotonic_decreasing):
        return False
    on_the_hour = sample.min() < 10**8 or not (np.diff(sample) % 3600).any()
    return on_the_hour and timeline.per_year is not None and np.median(np.abs(np.diff(timeline.steps))) == 1


def are_dates(column: Column) -> bool:
    cells = column.filled
    if str in column.types:
        if any(isinstance(cell, str) and not is_date(cell) for cell in cells[:3]):
            return False
        return all(map(is_date, {cell for cell in cells if isinstance(cell, str)}))
    if cells and not serials.in_serial_range(np.array([number_in(cells[0]) or 0])) and Serial not in column.types:
        return False
    values = all_numbers(cells)
    if values is None or not len(values):
        return False
    if Serial in column.types:
        return True
    return (heads_time(column.heading) and serials.in_serial_range(values)) or serials.step_like_dates(values)


def are_periods(column: Column) -> bool:
    """Whether a column holds dates, or periods in any spelling; numbers other than dates need a heading or a run."""
    sample = sample_of(column.cells)
    if not sample or are_dates(column):
        return bool(sample)
    if spelling.decoded(sample) is None:
        return False
    values = all_numbers(sample)
    return values is None or heads_time(column.heading) or are_consecutive_years(values) or step_like_periods(values)
