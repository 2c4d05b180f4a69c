"""Asks a result's formula for its notes in a column of their own, so that its corner heading stays clean."""

import re
from collections.abc import Mapping
from itertools import pairwise

from quantsheet.functions.core.registry import find_function
from quantsheet.templates.kit.study import StudyError

STRING = r'"(?:[^"]|"")*"'

_PART = re.compile(rf"{STRING}|'[^']*'|\[[^\]]*\]|[(){{}},]")
_LONGEST_LITERAL = 250


def with_notes(formula: str, headings: Mapping[str, str] | None = None) -> str | None:
    """None unless the table is, whatever IF or CHOOSE picks, a line of text or the result of a function of ours.

    The condition must be one value: an IF that mixes two tables cell by cell takes them from Results of their own.
    """
    if re.fullmatch(STRING, formula):
        return f'{{"",{formula}}}'
    name, arguments = _outer_call(formula)
    if name in ("IF", "CHOOSE"):
        branches = [with_notes(branch, headings) for branch in arguments[1:]]
        return f"{name}({arguments[0]},{','.join(filter(None, branches))})" if all(branches) else None
    function = find_function(name)
    if function is None or function.always_scalar:
        return None
    inner = [(find_function(_outer_call(each)[0]) and with_notes(each)) or each for each in arguments]
    return f"{name}({','.join(inner)},{_layout(headings or {})})"


def quoted(text: str) -> str:
    """Excel refuses a longer text in a formula than 255 characters, so one is joined from parts."""
    parts = [text[start : start + _LONGEST_LITERAL] for start in range(0, max(1, len(text)), _LONGEST_LITERAL)]
    return "&".join('"' + part.replace('"', '""') + '"' for part in parts)


def _layout(headings: Mapping[str, str]) -> str:
    if any(";" in old + new or " as " in old for old, new in headings.items()):
        raise StudyError(f'a heading that is renamed may hold no ";": {headings}')
    return quoted("; ".join(["layout=notes", *(f"{old} as {new}" for old, new in headings.items())]))


def _outer_call(formula: str) -> tuple[str, list[str]]:
    """The name and arguments of a formula that is one call; otherwise no name."""
    opening = re.match(r"([A-Z][A-Z0-9_.]*)\(", formula)
    if opening is None:
        return "", []
    depth, cuts = 0, [opening.end() - 1]
    for part in _PART.finditer(formula):
        depth += (part[0] in "({") - (part[0] in ")}")
        if depth == 0 and part.end() < len(formula):
            return "", []
        if depth == 0 or (depth == 1 and part[0] == ","):
            cuts.append(part.start())
    return opening[1], [formula[start + 1 : end].strip() for start, end in pairwise(cuts)]
