"""What the commands say. Results go to standard output, and everything else to standard error."""

import os
import re
import shlex
from collections.abc import Iterable

import click

_PLAIN_ON_WINDOWS = re.compile(r"[\w.:=/\\-]+")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def printable(text: object) -> str:
    """One line, without the control characters by which a label could steer the terminal."""
    return _CONTROL.sub(" ", str(text))


def tell(lines: Iterable[object]) -> None:
    for line in lines:
        click.echo(printable(line), err=True)


def command_line(arguments: list[str]) -> str:
    """Quoted for this system's shell. Double quotes are the ones that cmd and PowerShell share."""

    def quoted(argument: str) -> str:
        if os.name != "nt" and re.search(r'[$`!"\\]', argument):
            return shlex.quote(argument)
        return argument if _PLAIN_ON_WINDOWS.fullmatch(argument) else '"' + argument.replace('"', '""') + '"'

    return " ".join(["quantsheet", *map(quoted, arguments)])
