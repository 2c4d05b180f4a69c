"""quantsheet eval"""

import re
import sys
from typing import Any

from quantsheet.addin.cells import Cell, Grid, Serial
from quantsheet.addin.cli.inputs import load_inputs
from quantsheet.addin.cli.messages import printable, tell
from quantsheet.addin.errors import CommandError
from quantsheet.addin.files.csv_output import cell_text, to_csv
from quantsheet.addin.workbook.formula import evaluate_formula

_QUOTED = re.compile(r""""(?:[^"]|"")*"|'((?:[^']|'')*)'(?!!)""")


def run(formula: str, inputs: tuple[str, ...], notation: dict[str, Any]) -> int:
    # The engine would hand dates on as bare numbers; as text they stay recognisable under any heading.
    tables = {
        name: [[cell_text(cell) if isinstance(cell, Serial) else cell for cell in row] for row in rows]
        for name, rows in load_inputs(inputs, notation).items()
    }
    answer = evaluate_formula(with_double_quotes(formula), tables)
    if answer.refusal:
        raise CommandError(answer.refusal)
    if sys.stdout.isatty():
        _show(answer.rows)
    else:
        text = to_csv(answer.rows)
        # Without the mark, Excel and Windows' own tools read UTF-8 as the local code page.
        sys.stdout.write("\ufeff" * (sys.platform == "win32" and not text.isascii()) + text)
    tell([*answer.notes, *answer.failures])
    return 1 if answer.failures else 0


def with_double_quotes(formula: str) -> str:
    """Text in single quotes as a spreadsheet writes it; cmd and PowerShell spoil double quotes inside an argument."""

    def requoted(match: re.Match[str]) -> str:
        return match[0] if match[1] is None else '"' + match[1].replace("''", "'").replace('"', '""') + '"'

    return _QUOTED.sub(requoted, formula)


def _show(rows: Grid) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_header=len(rows) > 1)
    for column, heading in enumerate(rows[0]):
        table.add_column(Text(_rounded(heading)), justify="right" if column else "left", overflow="fold")
    for row in rows[len(rows) > 1 :]:
        table.add_row(*(Text(_rounded(cell), no_wrap=not isinstance(cell, str)) for cell in row))
    console = Console()
    # A wide table runs past the window rather than have its numbers cut.
    console.width = max(console.width, console.measure(table, options=console.options.update_width(100_000)).minimum)
    console.print(table, crop=False)


def _rounded(cell: Cell) -> str:
    if type(cell) is not float or (cell.is_integer() and abs(cell) < 10_000):
        return printable(cell_text(cell))
    return f"{cell:,.0f}" if abs(cell) >= 100_000 else f"{cell:,.6g}"
