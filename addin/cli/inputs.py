"""The NAME=FILE and NAME=VALUE arguments."""

from collections.abc import Collection, Iterable
from typing import Any

from quantsheet.addin.cells import Grid
from quantsheet.addin.cli.messages import tell
from quantsheet.addin.errors import CommandError
from quantsheet.addin.files.fields import Notation
from quantsheet.addin.files.period_tables import load_history
from quantsheet.addin.files.tables import load_table


def named(pairs: Iterable[str], flag: str, what: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for pair in pairs:
        name, sign, value = pair.partition("=")
        name = name.strip().lower()
        if not sign or not name:
            raise CommandError(f'{flag} needs NAME={what}; found "{pair}".')
        if name in found:
            raise CommandError(f"{flag} names {name} twice.")
        found[name] = value
    return found


def load_inputs(pairs: Iterable[str], notation: dict[str, Any], by_period: Collection[str] = ()) -> dict[str, Grid]:
    tables = {
        name: (load_history if name in by_period else load_table)(source, Notation(**notation))
        for name, source in named(pairs, "--input", "FILE").items()
    }
    tell(notice for table in tables.values() for notice in table.notices)
    return {name: table.rows for name, table in tables.items()}
