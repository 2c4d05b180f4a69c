"""A formula on its way to the engine: text, and holes for what is known only while the workbook is calculated."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from quantsheet.addin.workbook.addresses import Area, Position
from quantsheet.addin.workbook.model import Sheet
from quantsheet.addin.workbook.references import Cells

_GENEROUS_ROWS, _GENEROUS_COLUMNS = 5_000, 200


class Spill(NamedTuple):
    """The range that a formula spills over."""

    sheet: Sheet
    anchor: Position
    skipped_columns: int = 0


class LargeArgument(NamedTuple):
    """A large range that crosses to Python, cut at the bottom and the right to the used part of its sheet."""

    cells: Cells


class Large(NamedTuple):
    """A large range that stays in the engine. An `operand` is worked through cell by cell, blank or not."""

    cells: Cells
    operand: bool


class Trimmed(NamedTuple):
    """A call that reduces arrays made from large ranges. They are cut short if their blank ends make no difference."""

    pieces: tuple["Piece", ...]


class OurCall(NamedTuple):
    """A call of one of our functions. It has an `owner` if its arguments depend on the cell that it stands in."""

    name: str
    arguments: tuple[tuple["Piece", ...], ...]
    owner: int | None


Piece = str | Spill | LargeArgument | Large | Trimmed | OurCall


class Rendered(NamedTuple):
    pieces: list[Piece]
    array: bool = False  # whether it may be more than one value
    cells: Cells | None = None  # if it is just a reference
    joined: bool = False  # if it is just a range between two formulas, as in INDEX(...):INDEX(...)
    numeric: bool = False  # if it is arithmetic, and so gives nothing but numbers and errors

    @property
    def literal(self) -> str | None:
        """Its text in upper case, if it is free of holes and short enough to be a constant; "" if it is omitted."""
        texts = [piece for piece in self.pieces if isinstance(piece, str)]
        return "".join(texts).upper() if len(texts) == len(self.pieces) <= 2 else None


def is_tall(area: Area) -> bool:
    return area.height > _GENEROUS_ROWS


def is_wide(area: Area) -> bool:
    return area.width > _GENEROUS_COLUMNS


def reference(cells: Cells) -> Rendered:
    is_large = is_tall(cells.area) or is_wide(cells.area)
    return Rendered([Large(cells, False) if is_large else cells.area.on(cells.sheet.name)], cells.area.size > 1, cells)


def called(name: str, arguments: Iterable[Sequence[Piece]]) -> list[Piece]:
    separated = [piece for argument in arguments for piece in (",", *argument)]
    return [f"{name}(", *separated[1:], ")"]


def pieces_of(parts: Iterable[Rendered]) -> list[Piece]:
    return [piece for part in parts for piece in part.pieces]


def bracketed(inner: Rendered) -> Rendered:
    return Rendered(["(", *inner.pieces, ")"], inner.array, joined=inner.joined, numeric=inner.numeric)


def for_python(argument: Rendered) -> list[Piece]:
    """An argument that crosses to Python cell by cell."""
    return (
        [LargeArgument(argument.cells)] if argument.cells and isinstance(argument.pieces[0], Large) else argument.pieces
    )


def as_operand(argument: Rendered) -> Rendered:
    if argument.cells and isinstance(argument.pieces[0], Large):
        return argument._replace(pieces=[Large(argument.cells, True)])
    return argument


def at_full_size(pieces: list[Piece]) -> list[Piece]:
    """The pieces with their large ranges written out, so that no call around them trims those."""
    return [piece.cells.area.on(piece.cells.sheet.name) if isinstance(piece, Large) else piece for piece in pieces]


def our_calls(pieces: Iterable[Piece]) -> Iterator[OurCall]:
    """The calls among some pieces, each after those in its arguments."""
    for piece in pieces:
        if isinstance(piece, Trimmed):
            yield from our_calls(piece.pieces)
        elif isinstance(piece, OurCall):
            for argument in piece.arguments:
                yield from our_calls(argument)
            yield piece
