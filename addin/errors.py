"""The failure of a command or a button. It imports nothing heavy, so that `quantsheet --help` stays quick."""

import difflib
from collections.abc import Sequence


class CommandError(Exception):
    """Nothing was written; the message is one sentence that says why."""


def did_you_mean(name: str, known: Sequence[str], likeness: float = 0.6) -> str:
    """A question that offers the known names most like a mistyped one; empty if there is none."""
    similar = difflib.get_close_matches(name, known, cutoff=likeness)
    return f"did you mean {' or '.join(similar)}?" if similar else ""
