"""The failure of a command or a button. It imports nothing heavy, so that `quantsheet --help` stays quick."""

import difflib
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path


class CommandError(Exception):
    """Nothing was written; the message is one sentence that says why."""


def did_you_mean(name: str, known: Sequence[str], likeness: float = 0.6) -> str:
    """A question that offers the known names most like a mistyped one; empty if there is none."""
    similar = difflib.get_close_matches(name, known, cutoff=likeness)
    return f"did you mean {' or '.join(similar)}?" if similar else ""


def own_command() -> str:
    """What to type to run this Quantsheet: its whole path, where it lies in an environment that is not activated."""
    beside = shutil.which("quantsheet", path=Path(sys.executable).parent)
    on_path = shutil.which("quantsheet")
    if beside is None or (on_path and Path(on_path).samefile(beside)):
        return "quantsheet"
    return f'"{beside}"' if " " in beside else beside
