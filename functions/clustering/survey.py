"""Turns answers, in numbers or in words, into coordinates."""

from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.clustering.points import Points
from quantsheet.functions.core import InputError, worksheet_function
from quantsheet.functions.core.arguments import Variables
from quantsheet.functions.core.checks import complete_rows
from quantsheet.functions.core.labels import has_header, label_key, label_text
from quantsheet.functions.core.ranges import TableOf
from quantsheet.functions.core.results import blank_gaps, grid
from quantsheet.functions.multivariate.geometry import scaled, varying_columns
from quantsheet.functions.statistics.scaling import Norm

_MOST_ANSWERS = 30


@worksheet_function("ENCODE_SURVEY")
def encode_survey(data: Variables) -> pd.DataFrame:
    """Answers as numbers, for clustering with norm none.

    A numeric question is scaled to its observed range, 0 to 1. A text question becomes a column per answer that holds
    0 or 1/√2, so that no question adds more than 1 to a squared distance. Numbers that only name categories must be
    given as words. A constant question is left out, and an incomplete row is blank.

    Source: "Wykorzystanie samouczących się sieci neuronowych w analizie zachowań zakupowych i identyfikacji ich wzorców
    wśród konsumentów w wieku 60 lat i więcej".

    Args:
        data: Respondents in rows and questions in columns. A first column of text holds names only if none repeats.

    Example:
        =ENCODE_SURVEY({"Person","Score","Buys"; "Ann",1,"online"; "Bob",5,"in shops"; "Cy",2,"online"})
        Object | Score | Buys: online | Buys: in shops
        Ann | 0 | 0.7071 | 0
        Bob | 1 | 0 | 0.7071
        Cy | 0.25 | 0.7071 | 0
    """
    points = coded(data, "minmax")
    values = np.full((len(data), len(points.variables)), np.nan)
    values[points.used] = points.values
    return blank_gaps(grid("Object", data.index, points.variables, values))


def coded(data: pd.DataFrame, norm: Norm) -> Points:
    """The complete rows, with numeric questions scaled by `norm` and an indicator for each answer in words."""
    data = read_answers(data)
    used = complete_rows(data)
    questions = varying_columns(data[used])
    numeric = questions.select_dtypes("number")
    numbers = dict(zip(numeric.columns, scaled(numeric, norm).T, strict=True)) if numeric.size else {}
    columns: list[tuple[Any, np.ndarray]] = []
    for question, answers in questions.items():
        columns += [(question, numbers[question])] if question in numbers else _indicators(answers)
    headings, values = zip(*columns, strict=True)
    return Points(data.index, used, list(headings), np.column_stack(values))


def read_answers(data: pd.DataFrame) -> pd.DataFrame:
    """The table with its numbers checked, and each answer in words spelt as it first was."""
    worded = [question for question, dtype in data.dtypes.items() if not pd.api.types.is_numeric_dtype(dtype)]
    if worded and not has_header(data):
        raise InputError(f"data: column {worded[0]} holds text, so a header row that names the questions is needed.")
    answers = data.copy()
    for question, column in data.items():
        if question in worded:
            first = {label_key(answer): answer for answer in column.dropna().unique()[::-1]}
            spelling = {answer: first[label_key(answer)] for answer in column.dropna().unique()}
            answers[question] = column.map(spelling).astype(object)
        else:
            answers[question] = TableOf().accept(column, "data").to_numpy()[:, 0]
    return answers


def _indicators(answers: pd.Series) -> list[tuple[str, np.ndarray]]:
    question = label_text(answers.name)
    codes, distinct = pd.factorize(answers)
    if len(distinct) > _MOST_ANSWERS:
        raise InputError(
            f"data, column {question}: found {len(distinct):,} different answers; at most {_MOST_ANSWERS} are allowed, "
            "so leave out names and free text."
        )
    return [(f"{question}: {label_text(each)}", (codes == code) / np.sqrt(2)) for code, each in enumerate(distinct)]
