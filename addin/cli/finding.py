"""quantsheet find and quantsheet suggest"""

from typing import Any

import click

from quantsheet.addin.cli.messages import command_line, printable, tell
from quantsheet.addin.errors import CommandError


def find(words: tuple[str, ...]) -> int:
    from quantsheet.addin.cli.listings import list_found

    if not list_found(" ".join(words)):
        raise CommandError(f'Nothing was found for "{" ".join(words)}"; quantsheet functions and templates list all.')
    return 0


def suggest(source: str, notation: dict[str, Any]) -> int:
    from quantsheet.addin.files.fields import Notation
    from quantsheet.addin.files.period_tables import load_history
    from quantsheet.addin.finder.suggestions import recognise

    table = load_history(source, Notation(**notation))
    tell(table.notices)
    finding = recognise(table.rows)
    flags = [part for flag, value in notation.items() if value for part in (f"--{flag}", value)]
    click.echo(printable(f"{source} looks like {finding.looks_like}."))
    for each in finding.suggestions:
        action = ["new", each.slug] if each.slug else ["eval", each.formula]
        settings = [part for name, value in each.settings.items() for part in ("--set", f"{name}={value}")]
        command = command_line([*action, "--input", f"{each.input}={source}", *settings, *flags])
        click.echo(f"\n{printable(each.purpose)}:\n{printable(command)}")
    return 0
