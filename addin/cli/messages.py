"""What the commands say. Results go to standard output, and everything else to standard error."""

import re
from collections.abc import Iterable

import click

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def printable(text: object) -> str:
    """One line, without the control characters by which a label could steer the terminal."""
    return _CONTROL.sub(" ", str(text))


def tell(lines: Iterable[object]) -> None:
    for line in lines:
        click.echo(printable(line), err=True)
