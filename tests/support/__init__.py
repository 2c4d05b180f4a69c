"""Calls functions as a spreadsheet would, and builds grids for them."""

import pandas as pd

from quantsheet.addin.cells import ErrorValue, evaluate
from quantsheet.addin.cells.calls import INTERNAL
from quantsheet.addin.files.tables import load_table
from quantsheet.templates.studies import find_study


def rows(name, *args):
    outcome = evaluate(name, args)
    assert outcome.failure is None, outcome.failure.reason
    return [list(row) for row in outcome.rows]


def value(name, *args):
    [[result]] = rows(name, *args)
    return result


def frame(name, *args):
    """A result indexed by its first column, with NaN for blanks."""
    return as_frame(rows(name, *args))


def stats(name, *args):
    """A result of names and values, as a dict."""
    return dict(rows(name, *args)[1:])


def corner(name, *args):
    return rows(name, *args)[0][0]


def reason(name, *args, code="#VALUE!"):
    """Why a call fails; it must fail, with this error value."""
    failure = evaluate(name, args).failure
    assert failure is not None, f"{name} gave a result"
    assert INTERNAL not in failure.reason, failure.reason
    assert failure.code == code, failure
    return failure.reason


def grid(text):
    """Cells from "100, 150 / 200, _": a slash between spaces starts a row, _ is blank and #N/A an error."""
    lines = [[_cell(word.strip()) for word in line.split(",")] for line in text.split(" / ")]
    return [line + [None] * (max(map(len, lines)) - len(line)) for line in lines]


def column(values, heading=None):
    return [[cell] for cell in ([] if heading is None else [heading]) + pd.Series(list(values)).tolist()]


def cells(table, labels=False):
    """A DataFrame as a grid with its header, or an array as a bare grid."""
    if not isinstance(table, pd.DataFrame):
        return cells(pd.DataFrame(table))[1:]
    table = table.reset_index() if labels else table
    return [list(table.columns), *table.astype(object).where(table.notna(), None).to_numpy().tolist()]


def transposed(cells):
    return [list(row) for row in zip(*cells, strict=True)]


def as_frame(cells):
    header, *body = cells
    values = [[float("nan") if cell in ("", None) else cell for cell in row[1:]] for row in body]
    return pd.DataFrame(values, index=pd.Index([row[0] for row in body], name=header[0]), columns=header[1:])


def study_file(slug, name):
    return find_study(slug).folder / name


def study_grid(slug, name):
    """One of a study's CSV files as cells."""
    return load_table(str(study_file(slug, name))).rows


def _cell(word):
    if word == "_":
        return None
    if word.startswith("#"):
        return ErrorValue(word)
    try:
        return float(word)
    except ValueError:
        return word
