"""Arranges segments in a tree by their typical answers."""

from collections import defaultdict
from string import ascii_uppercase
from typing import Any

import pandas as pd

from quantsheet.functions.clustering.profiles import group_rows, modal
from quantsheet.functions.clustering.survey import read_answers
from quantsheet.functions.core import worksheet_function
from quantsheet.functions.core.arguments import Label, Labels, Share, Variables
from quantsheet.functions.core.labels import label_text, pick_columns, require_unique
from quantsheet.functions.core.results import grid

_MIXED = "mixed"


@worksheet_function("SEGMENT_TREE", paired=("data", "groups"))
def segment_tree(data: Variables, groups: Labels, questions: list[Label], min_share: Share = 0.5) -> pd.DataFrame:
    """A pattern code for each segment, from its most frequent answers to a few questions in turn.

    Segments with the same answer to the first question share a letter, those that also agree on the second the next
    digit, and so on. An answer that ties with another or has too small a share reads "mixed", which branches like any
    other. Shares are of those who answered.

    Source: "Wykorzystanie samouczących się sieci neuronowych w analizie zachowań zakupowych i identyfikacji ich wzorców
    wśród konsumentów w wieku 60 lat i więcej".

    Args:
        data: Respondents in rows and questions in columns.
        questions: The headings of the questions, in the order of branching.
        min_share: The least share that makes an answer typical.

    Example:
        =SEGMENT_TREE({"Buys","Pays"; "online","card"; "online","card"; "online","cash"; "shop","cash"},
            {"Segment"; 1; 1; 2; 3}, "Buys, Pays")
        Segment | Pattern | Size | Buys | Buys share | Pays | Pays share
        1 | A1 | 2 | online | 1 | card | 1
        2 | A2 | 1 | online | 1 | cash | 1
        3 | B1 | 1 | shop | 1 | cash | 1
    """
    asked, members = pick_columns(read_answers(data), questions, "questions"), group_rows(groups)
    require_unique(asked.columns, "questions", "question")
    typical = [[_typical(column.iloc[rows], min_share) for _, column in asked.items()] for rows in members.values()]
    patterns = _patterns([tuple(answer for answer, _ in segment) for segment in typical])
    cells = [
        [pattern, len(rows), *(cell for pair in segment for cell in pair)]
        for pattern, rows, segment in zip(patterns, members.values(), typical, strict=True)
    ]
    headings = [heading for question in asked.columns for heading in (question, f"{label_text(question)} share")]
    return grid("Segment", list(members), ["Pattern", "Size", *headings], cells)


def _typical(answers: pd.Series, min_share: float) -> tuple[Any, float]:
    modes, share = modal(answers.value_counts())
    return modes[0] if len(modes) == 1 and share >= min_share else _MIXED, share


def _patterns(paths: list[tuple[Any, ...]]) -> list[str]:
    branches: dict[tuple[Any, ...], dict[Any, int]] = defaultdict(dict)

    def number(stem: tuple[Any, ...], answer: Any) -> int:
        return branches[stem].setdefault(answer, len(branches[stem]) + 1)

    numbers = [[number(path[:depth], answer) for depth, answer in enumerate(path)] for path in paths]
    # With ten branches, A111 could be A, 11, 1 or A, 1, 11.
    joint = "." if any(stem and len(answers) > 9 for stem, answers in branches.items()) else ""
    return [_letters(first) + joint.join(map(str, rest)) for first, *rest in numbers]


def _letters(number: int) -> str:
    """A to Z, then AA."""
    rest, last = divmod(number - 1, len(ascii_uppercase))
    return (_letters(rest) if rest else "") + ascii_uppercase[last]
