"""How a study declares its Paper sheet: printed figures beside recomputed ones."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

from quantsheet.templates.kit.blocks import Block

# What the study expects. The sheet says "matches" whenever the figures agree, and "differs" if they should and do not.
Verdict = Literal["matches", "differs", "erratum"]


@dataclass(frozen=True, eq=False)
class Comparison(Block):
    """A printed table, cell by cell against results in the workings.

    Attributes:
        computed: per printed heading a formula such as "100*out_x[Share]", which is read in the row with the printed
            row's label; or one such as "100*out_x" for all columns, where the headings are the same.
        renamed: printed labels and headings that the results call otherwise.
        by_position: rows correspond by their order, not by label.
        labels: how many of the printed table's first columns are labels.
        rows: the printed rows to compare, by label; all by default.
        tolerance: by default half a unit of a column's last printed digit.
    """

    title: str
    file: str
    computed: Mapping[str, str] | str
    verdict: Verdict = "matches"
    _: KW_ONLY
    renamed: Mapping[str, str] = field(default_factory=dict)
    by_position: bool = False
    labels: int = 1
    rows: Sequence[str] = ()
    tolerance: float | None = None


@dataclass(frozen=True)
class Figure:
    """One printed number, given as text so that its digits set the tolerance, and the formula that recomputes it."""

    label: str
    printed: str
    formula: str
    verdict: Verdict = "matches"
    _: KW_ONLY
    tolerance: float | None = None


@dataclass(frozen=True, eq=False)
class Figures(Block):
    title: str
    figures: Sequence[Figure]


@dataclass(frozen=True)
class Paper:
    """`blocks` make the Paper sheet. `workings` get a sheet of their own, and may not depend on any input."""

    blocks: Sequence[Block]
    workings: Sequence[Block] = ()
    note: str = ""
