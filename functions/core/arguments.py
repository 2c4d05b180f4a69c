"""The annotations that give a function's arguments their kinds, and the translation from one to the other.

Plain `float`, `int`, `bool`, `Literal[...]`, `list[...]` and unions of these need no alias.
"""

import types
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import numpy as np
import pandas as pd

from quantsheet.functions.core import limits
from quantsheet.functions.core.kinds import Aliases, Either, Flag, Kind, ListOf, Name, Number, Word
from quantsheet.functions.core.ranges import DatedCells, MatrixOf, PanelOf, RawCells, SeriesOf, TableOf, TriangleOf

Values = Annotated[pd.Series, SeriesOf("numbers")]
BareValues = Annotated[np.ndarray, SeriesOf("numbers", bare=True)]
CompoundedReturns = Annotated[pd.Series, SeriesOf("numbers", compounded=True)]
KeyedValues = Annotated[pd.Series, SeriesOf("numbers", keyed=True)]
Labels = Annotated[pd.Series, SeriesOf("labels")]
Dates = Annotated[pd.Series, SeriesOf("dates")]

Table = Annotated[pd.DataFrame, TableOf("numbers")]
SeriesTable = Annotated[pd.DataFrame, TableOf("numbers", series=True)]
CompoundedTable = Annotated[pd.DataFrame, TableOf("numbers", series=True, compounded=True)]
Allocation = Annotated[pd.DataFrame, TableOf("numbers", parts=True)]
Scores = Annotated[pd.DataFrame, TableOf("numbers", ranks=True)]
Variables = Annotated[pd.DataFrame, TableOf("variables")]
Records = Annotated[pd.DataFrame, TableOf("records", labels="never")]
AnyTable = Annotated[pd.DataFrame, TableOf("anything")]
Panel = Annotated[pd.DataFrame, PanelOf("numbers")]
Triangle = Annotated[pd.DataFrame, TriangleOf()]
Matrix = Annotated[pd.DataFrame, MatrixOf()]
CountMatrix = Annotated[pd.DataFrame, MatrixOf(counts=True)]
Cells = Annotated[list[list[Any]], RawCells()]
MomentCells = Annotated[list[list[Any]], DatedCells()]

Label = Annotated[Any, Name()]
Moment = Annotated[Any, Name(dated=True)]
Positive = Annotated[float, Number(above=0)]
NonNegative = Annotated[float, Number(least=0)]
Probability = Annotated[float, Number(above=0, below=1)]
Share = Annotated[float, Number(least=0, most=1)]
Rate = Annotated[float, Number(above=-1)]
Count = Annotated[int, Number(least=0, most=limits.STEPS, whole=True)]
PositiveCount = Annotated[int, Number(least=1, most=limits.STEPS, whole=True)]
Reps = Annotated[int, Number(least=0, most=limits.REPS, whole=True)]
Seed = Annotated[int, Number(least=0, most=2**32 - 1, whole=True)]
Tails = Annotated[int, Number(least=1, most=2, whole=True)]
Side = Literal["lower", "upper"]
Timing = Literal["start", "middle", "end"]

_DIRECTION_WORDS = {
    "max": ("benefit", "s", "stimulant", "stymulanta"),
    "min": ("cost", "d", "destimulant", "destymulanta"),
}
DIRECTION = Word(("max", "min"), tuple((other, word) for word, others in _DIRECTION_WORDS.items() for other in others))
Directions = Annotated[pd.Series, ListOf(Either((DIRECTION, Number())), labelled=True)]
Weights = Annotated[pd.Series, ListOf(Number(least=0), labelled=True)]

_PLAIN: dict[Any, Kind] = {float: Number(), int: Number(whole=True), bool: Flag()}


def kind_of(annotation: Any) -> Kind:
    origin, parts = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        marker = parts[-1]
        return Word(get_args(parts[0]), marker.words) if isinstance(marker, Aliases) else marker
    if origin is Literal:
        return Word(parts)
    if origin is list:
        return ListOf(kind_of(parts[0]))
    if origin in (Union, types.UnionType):
        kinds = tuple(kind_of(part) for part in parts if part is not types.NoneType)
        return kinds[0] if len(kinds) == 1 else Either(kinds)
    if annotation not in _PLAIN:
        raise TypeError(f"{annotation} is no kind of argument; see {__name__}")
    return _PLAIN[annotation]
