"""Reads a study's own CSV files, which are all UTF-8 with commas, decimal points and ISO dates."""

import csv
import datetime
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from quantsheet.templates.kit.blocks import Input, Printed
from quantsheet.templates.kit.study import Study, StudyError

Rows = list[list[Any]]

_NUMBER = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?")
_DATE = re.compile(r"\d{4}-\d\d-\d\d( \d\d:\d\d(:\d\d)?)?")


def example(study: Study, block: Input | Printed) -> Rows:
    if block.file is None:
        return [list(block.columns)]
    return [[typed(text) for text in row] for row in read_texts(study.folder / block.file, block.columns)]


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
