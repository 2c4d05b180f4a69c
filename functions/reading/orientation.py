"""Which way a table of flows says that it runs."""

import re
from typing import Any

import pandas as pd

from quantsheet.functions.core.labels import label_text, without_note
from quantsheet.functions.reading.evidence import heading_words, word_set

_ENDS = {
    "from": word_set("from origin source giver sender z ze od skąd von"),
    "to": word_set("to destination target receiver recipient do dokąd nach"),
}


def stated_end(heading: Any) -> str | None:
    """The word "from" or "to", if a heading begins with one that means it: Origin, To fund, Z funduszu."""
    words = heading_words(label_text(heading))[:1]
    return next((end for end, known in _ENDS.items() if known.intersection(words)), None)


def stated_rows(matrix: pd.DataFrame) -> str | None:
    """Whether the top-left cell says that the rows are "to" or "from"."""
    return stated_end(matrix.index.name)


def has_unread_corner(matrix: pd.DataFrame) -> bool:
    """Whether the top-left cell names both directions, as "Old \\ New" does, in words that we do not know."""
    return stated_rows(matrix) is None and bool(re.search(r"\w\s*[\\/→>]\s*\w", without_note(str(matrix.index.name))))
