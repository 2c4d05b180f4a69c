"""Puts numbers into sentences in one language's notation, whatever Excel's own is, and lists notes."""

import re
from collections.abc import Callable
from typing import Annotated, Any

import numpy as np

from quantsheet.functions.core import InputError, counted, worksheet_function
from quantsheet.functions.core.cells import in_pieces, is_blank
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.notes import WARNING, read_notes_cell
from quantsheet.functions.core.ranges import RawCells
from quantsheet.functions.periods import serials

EveryCell = Annotated[list[list[Any]], RawCells(untouched=True)]
Pieces = Annotated[int, Number(least=1, most=128, whole=True)]

PLACEHOLDER = re.compile(r"\{([a-z][a-z0-9_]*)(?::([^{}]*))?\}")
LIST_SEPARATOR = "¦"
BULLET = "• "

_NUMBER_FORMAT = re.compile(r"(abs )?(\+?,?\.\d[f%])")
_MOST_LISTED = 5
_LARGEST_WRITTEN_OUT, _LEAST_WRITTEN_OUT = 1e15, 1e-6


@worksheet_function("TEXT_FILL")
def text_fill(texts: EveryCell, values: EveryCell, pieces: Pieces = 1) -> list[list[Any]]:
    """Sentences with values in place of their names, written the same way in every language of Excel.

    `{name}` gives text as it is and a number to three significant digits. After a colon comes a format: `,.0f`, `+.2f`
    or `.1%` as in Python, with `abs ` before it to drop the sign; `%` for a level such as 5% or 2.5%; `p` for "p =
    0.034" or "p < 0.001"; `label` for a year or code; `period` for a date, year or period label; `amount` for a number
    and the value named unit; `# fund` for "1 fund" or "3 funds"; `list` for names joined by ¦; `rose|fell|stayed` for a
    word by sign, or by TRUE and FALSE.

    Args:
        texts: A column of sentences. Where a second column does not hold TRUE, the sentence is left blank.
        values: Two columns: a name, and its value.

    Example:
        =TEXT_FILL("{fund} gained {net:+,.0f} members ({test:p}).", {"fund","North"; "net",9106; "test",0.0002})
        North gained +9,106 members (p < 0.001).
    """
    if any(len(row) != 2 for row in values):
        raise InputError("values: two columns are needed, a name and its value.")
    known = {name: value for name, value in values if isinstance(name, str)}

    def filled(match: re.Match[str]) -> str:
        if match[1] not in known:
            raise InputError(f"values: there is no value named {match[1]}.")
        written = _written(known[match[1]], match[2] or "", known.get("unit"))
        # A name such as "Acme Ltd." shares its full stop with the sentence.
        return written.removesuffix(".") if match.string.startswith(".", match.end()) else written

    def text(row: list[Any]) -> str:
        if not row or is_blank(row[0]) or (len(row) > 1 and row[1] not in (True, 1)):
            return ""
        return PLACEHOLDER.sub(filled, label_text(row[0]))

    return [in_pieces(text(row), pieces) for row in texts]


@worksheet_function("TEXT_LIST")
def text_list(texts: EveryCell, pieces: Pieces = 1) -> list[list[Any]]:
    """The distinct texts of a column as one cell, a line each. A result's cell of notes gives a line per note.

    Args:
        texts: A column of texts. A second column may name each one's table, which is added to a note of one table only.

    Example:
        =TEXT_LIST({"Two rows are left out."; ""; "Two rows are left out."})
        • Two rows are left out.
    """
    lines: list[str] = []
    sources: dict[str, list[Any]] = {}
    for cell, *source in filter(None, texts):
        if carried := read_notes_cell(cell):
            for remark in carried[1]:
                sources.setdefault(remark, []).append(source[0] if source else None)
        elif not is_blank(cell):
            lines.append(label_text(cell))
    for remark in sorted(sources, key=lambda remark: not remark.startswith(WARNING)):
        [table, *others] = sources[remark]
        lines.append(as_sentence(remark if others or is_blank(table) else f"{remark} (see {label_text(table)})"))
    return [in_pieces("\n".join(BULLET + " ".join(line.split()) for line in dict.fromkeys(lines)), pieces)]


def as_sentence(remark: str) -> str:
    """A note with a capital and a full stop. A name such as eBank keeps its spelling."""
    is_word = remark.partition(" ")[0].islower()
    return (remark[0].upper() + remark[1:] if is_word else remark).rstrip(".") + "."


def _written(value: Any, spec: str, unit: Any) -> str:
    if isinstance(value, ErrorValue):
        return value.code
    if "|" in spec:
        return _chosen(value, spec.split("|"))
    if is_blank(value):
        return ""
    if spec == "list":
        return _listed(label_text(value).split(LIST_SEPARATOR))
    if isinstance(value, str | bool):
        return label_text(value)
    if match := _NUMBER_FORMAT.fullmatch(spec):
        text = format(abs(value) if match[1] else value, match[2])
        return text if re.search("[1-9]", text) else text.lstrip("+-")
    if spec.startswith("# "):
        return counted(value, spec[2:])
    if spec == "amount":
        return _rounded(value) if is_blank(unit) else f"{_rounded(value)} {label_text(unit)}"
    if spec not in _NAMED_FORMATS:
        raise InputError(f'texts: found the format "{spec}"; one such as ,.0f, .1%, p, label or period is needed.')
    return _NAMED_FORMATS[spec](value)


def _chosen(value: Any, words: list[str]) -> str:
    if isinstance(value, str) or value is None:
        return words[is_blank(value)]
    return words[0] if value > 0 else words[-1] if value == 0 else words[1]


def _listed(names: list[str]) -> str:
    if len(names) > _MOST_LISTED + 1:
        names = [*names[:_MOST_LISTED], f"{len(names) - _MOST_LISTED:,} more"]
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def _rounded(value: float) -> str:
    """Three significant digits, but every digit before the decimal point."""
    if value and not _LEAST_WRITTEN_OUT <= abs(value) < _LARGEST_WRITTEN_OUT:
        return f"{value:.2e}"
    if float(value).is_integer():
        return f"{value + 0:,.0f}"
    return f"{value:,.{max(0, 2 - int(f'{value:.2e}'.partition('e')[2]))}f}"


def period_text(value: float) -> str:
    """A number that may be a date, a year or a counter."""
    is_date = serials.LIKELY_SERIALS[0] <= value <= serials.LAST_SERIAL and not 190_001 <= value <= 219_912
    return label_text(serials.from_serials(np.array([value]))[0] if is_date else value)


_NAMED_FORMATS: dict[str, Callable[[float], str]] = {
    "": _rounded,
    "%": lambda value: f"{100 * value:.6g}%",
    "label": label_text,
    "period": period_text,
    "p": lambda value: "p < 0.001" if value < 0.001 else f"p = {value:.3f}",
}
