"""Shows on a terminal that a long run is alive, and what it is doing."""

import contextlib
import sys
from collections.abc import Callable, Iterator

from quantsheet.addin.cli.messages import printable


@contextlib.contextmanager
def showing_progress(subject: object) -> Iterator[Callable[[str], None]]:
    """Gives a function that takes the present step in a few words. The line is wiped at the end."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn("line"), TextColumn("{task.description}", markup=False), TimeElapsedColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as progress:
        task = progress.add_task(printable(subject))
        yield lambda step: progress.update(task, description=printable(f"{subject}: {step}"))
