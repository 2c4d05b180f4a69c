"""One answer to "how much more important is the first item than the second?", as a triangular number."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from quantsheet.functions.core import InputError, note
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.decisions.scales import TRIANGLE, Scale, ScaleArgument, Vertices, written
from quantsheet.functions.reading.selection import CellError, number_in

Grade = tuple[float, float, float]

_RECIPROCAL_GAP = 0.05 + 1e-12
_DATE_ADVICE = "Excel turns a typed 1/3 into a date; write =1/3"
_RECENT_DATES = range(36_526, 73_051)  # the serial numbers of this century


def reverse(grade: Grade) -> Grade:
    lower, middle, upper = grade
    return 1 / upper, 1 / middle, 1 / lower


def are_reciprocal(first: float, second: float) -> bool:
    return abs(first * second - 1) <= _RECIPROCAL_GAP


def looks_like_grade(cell: Any) -> bool:
    """Whether a cell is written as grades are, whatever the scale makes of it."""
    return number_in(cell) is not None or _fraction(cell) is not None or ";" in str(cell)


def ratio_grade(cell: Any) -> Grade:
    """A plain positive ratio, as a number or as text such as 1/3."""
    ratio = number_in(cell) or _fraction(cell)
    if ratio is None or not 1e-100 <= ratio <= 1e100:
        raise CellError("a positive ratio")
    if ratio.is_integer() and int(ratio) in _RECENT_DATES:
        note(f"{label_text(ratio)} may be a typed fraction that Excel made a date")
    return ratio, ratio, ratio


@dataclass(frozen=True)
class Grading:
    """g favours the first item; -g, 1/g and a decimal within 5% of 1/g favour the second."""

    scale: Scale

    @classmethod
    def of(cls, scale: ScaleArgument) -> "Grading":
        terms = Scale.of(scale)
        for code, vertices in zip(terms.codes, terms.vertices, strict=True):
            if not _is_positive_triangle(tuple(vertices)):
                raise InputError(
                    f"scale: {label_text(code)} is not a positive triangular number; comparisons need those."
                )
        return cls(terms)

    def __call__(self, cell: Any) -> Grade:
        if coded := self.scale.coded(cell):
            return _triangle(coded)
        text = label_text(cell).replace("−", "-")
        for prefix in ("-", "1/"):
            if text.startswith(prefix) and (coded := self.scale.coded(text.removeprefix(prefix).strip())):
                return reverse(_triangle(coded))
        if ";" in text:
            return _triangle(written(cell))
        number = _fraction(cell) or number_in(cell)
        if number is None:
            raise CellError("a grade of the scale, a positive number or a;b;c")
        return self._numeric(number)

    def _numeric(self, number: float) -> Grade:
        greatest = self.scale.vertices.max()
        if not 1e-100 <= abs(number) <= greatest:
            raise CellError(f"a grade up to {greatest:g} other than 0", _DATE_ADVICE)
        if number < 0:
            return reverse(self(-number))
        if number < 1 and self._grades:
            nearest = min(self._grades, key=lambda grade: abs(grade * number - 1))
            if are_reciprocal(nearest, number):
                return reverse(self._grades[nearest])
        note("numbers off the scale taken as exact")
        return number, number, number

    @cached_property
    def _grades(self) -> dict[float, Grade]:
        return {grade: self(code) for code in self.scale.codes if (grade := number_in(code))}


def _fraction(cell: Any) -> float | None:
    above, slash, below = str(cell).partition("/")
    numerator, denominator = number_in(above), number_in(below)
    return numerator / denominator if slash and numerator and denominator else None


def _is_positive_triangle(vertices: Vertices) -> bool:
    return vertices[0] >= 1e-100 and vertices[1] == vertices[2]


def _triangle(vertices: Vertices) -> Grade:
    if not _is_positive_triangle(vertices):
        raise CellError("a positive triangular number")
    lower, middle, upper = (vertices[place] for place in TRIANGLE)
    return lower, middle, upper
