"""What must hold for any input to each parser that we wrote, as functions that a fuzzer can drive too."""

import contextlib
import math

from quantsheet.addin.errors import CommandError
from quantsheet.addin.files.decoding import decode
from quantsheet.addin.files.delimited import split_fields
from quantsheet.addin.files.fields import Notation, to_cells
from quantsheet.addin.workbook.formula import evaluate_formula
from quantsheet.addin.workbook.package import Package, zipped
from quantsheet.addin.workbook.recalculate import recalculate
from quantsheet.functions.periods import spelling
from quantsheet.functions.reading import numbers


def assert_finite(rows):
    assert all(math.isfinite(cell) for row in rows for cell in row if isinstance(cell, float))


def check_formula(text):
    answer = evaluate_formula(text, {"x": [[1.0, "a"], [None, 2.0]]})
    assert answer.rows[0]
    assert_finite(answer.rows)


def check_csv(content):
    with contextlib.suppress(CommandError):
        fields, separator = split_fields(decode(content, "file", None, []), "file")
        rows = to_cells(fields, "file", separator, Notation())
        assert len(set(map(len, rows))) <= 1
        assert_finite(rows)


def check_periods(text):
    labels = text.split("\n")
    for label in labels:
        assert set(spelling.readings(label)) <= {"dmy", "mdy"}
    periods = spelling.decoded(labels)
    assert periods is None or len(periods) == len(labels)


def check_number(text):
    assert_finite([numbers.readings(text).values()])


def check_package(content):
    with contextlib.suppress(CommandError):
        package = Package(content)
        results = recalculate(package)
        assert Package(package.to_bytes()).parts.keys() >= Package(content).parts.keys()
        for rows in results.rows.values():
            assert_finite(rows)


def check_part(parts, part, content):
    check_package(zipped(parts | {part: content}))
