"""A study's examples: their CSV files, all UTF-8 with commas, points and ISO dates, and how a workbook knows them."""

import csv
import datetime
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from quantsheet.functions.periods.serials import to_serial
from quantsheet.templates.kit.blocks import Input, Printed
from quantsheet.templates.kit.noting import quoted
from quantsheet.templates.kit.study import Study, StudyError

Rows = list[list[Any]]

_MOST_MEASURED = 2_000  # cells
_NUMBER = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?")
_DATE = re.compile(r"\d{4}-\d\d-\d\d( \d\d:\d\d(:\d\d)?)?")


def example(study: Study, block: Input | Printed) -> Rows:
    if block.file is None:
        return [list(block.columns)]
    return [[typed(text) for text in row] for row in read_texts(study.folder / block.file, block.columns)]


def holds_example(study: Study, name: str) -> str:
    """A formula that tells whether an input is still its example: by its size, its sums and the length of its text."""
    block, cells = study.inputs[name], f"in_{name}"
    if block.file is None:
        return "FALSE"
    rows = example(study, block)
    values = [to_serial(cell) if isinstance(cell, datetime.datetime) else cell for row in rows for cell in row]
    numbers = [cell for cell in values if isinstance(cell, int | float)]
    sums = {"SUM": (sum(numbers), sum(map(abs, numbers))), "SUMSQ": (sum(x * x for x in numbers),) * 2}
    tests = [f"ABS({how}({cells})-{total:.15G})<={1e-12 * size:.2G}" for how, (total, size) in sums.items()]
    # A long table's text is judged by its header.
    texts, part = (values, cells) if len(values) <= _MOST_MEASURED else (rows[0], f"INDEX({cells},1,0)")
    tests.append(f"SUMPRODUCT(ISTEXT({part})*LEN({part}))={sum(len(x) for x in texts if isinstance(x, str))}")
    return f"IF(ROWS({cells})={len(rows)},IFERROR(AND({','.join(tests)}),FALSE),FALSE)"


def all_is_example(study: Study) -> str:
    """No main input holds the user's data; in a study without inputs, no option has been changed.

    A judgement typed over the example, in an input that only goes with it, does not make the data the user's.
    """
    if main := [name for name, block in study.inputs.items() if block.goes_with is None or block.is_data]:
        own, kept_inputs = (",".join(f"fact_{state}_{name}" for name in main) for state in ("own", "example"))
        return f"AND(NOT(OR({own})),OR({kept_inputs}))"
    values = {
        name: option.value for name, option in study.options.items() if isinstance(option.value, str | int | float)
    }
    kept = [f"in_{name}={quoted(value) if isinstance(value, str) else value}" for name, value in values.items()]
    return f"AND({','.join(kept) or 'TRUE'})"


def read_texts(path: Path, columns: Sequence[str] = ()) -> list[list[str]]:
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file))
    if missing := set(columns) - set(rows[0]):
        raise StudyError(f"{path.name} has no column {', '.join(missing)}")
    places = [rows[0].index(heading) for heading in columns] or range(len(rows[0]))
    return [[row[place] for place in places] for row in rows]


def typed(text: str) -> Any:
    if _NUMBER.fullmatch(text):
        return float(text)
    return datetime.datetime.fromisoformat(text) if _DATE.fullmatch(text) else text or None
