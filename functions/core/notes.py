"""Says what was inferred or dropped: in the top-left cell of a result, or as a warning in a notebook."""

import warnings
from contextvars import ContextVar

from quantsheet.functions.core.context import Setting

_collected: ContextVar[list[str] | None] = ContextVar("notes", default=None)


class Note(UserWarning):
    """A remark on a result that was computed outside a spreadsheet."""


def note(remark: str) -> None:
    """Attach a few words to the result being computed.

    Call it from a function or a view, never from a cached property: only the first view to ask would show it.
    """
    remarks = _collected.get()
    if remarks is None:
        warnings.warn(remark, Note, stacklevel=3)
    elif remark not in remarks:
        remarks.append(remark)


def collect_notes() -> Setting[list[str]]:
    """Gather the notes made inside the block. Ignoring the list silences an inner calculation."""
    return Setting(_collected, [])


def counted(count: int, noun: str) -> str:
    """'1 row', '3 rows'."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
