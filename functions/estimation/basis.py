"""An orthonormal basis of a model's columns, in which a fit is accurate whatever their units."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from quantsheet.functions.estimation.design import column_lengths, plainly_independent, require_full_rank

_MANY_ROWS, _BLOCK_ROWS = 2_000, 8_192


class Basis(NamedTuple):
    """With the matrix factored as QR, `columns` is Q and `r_inverse` is the inverse of R."""

    columns: np.ndarray
    r_inverse: np.ndarray


def orthonormal_basis(matrix: np.ndarray, terms: Sequence[Any], name: str = "x") -> Basis:
    """A collinear column is an InputError that begins with `name` and names the column's term."""
    if basis := basis_from_products(matrix):
        return basis
    require_full_rank(matrix, terms, name)
    lengths = column_lengths(matrix)
    columns, r_factor = np.linalg.qr(matrix / lengths)
    return Basis(columns, np.linalg.inv(r_factor) / lengths[:, None])


def basis_from_products(matrix: np.ndarray) -> Basis | None:
    """Cholesky's QR, applied twice: the quick way for a tall matrix that is far from collinear, and None for others."""
    if len(matrix) < _MANY_ROWS:
        return None
    products = matrix.T @ matrix
    if not plainly_independent(products):
        return None
    lengths = np.sqrt(products.diagonal())
    first = np.linalg.inv(np.linalg.cholesky(products / np.outer(lengths, lengths))) / lengths
    columns = first @ matrix.T
    second = np.linalg.inv(np.linalg.cholesky(columns @ columns.T))
    for rows in row_blocks(len(matrix)):
        columns[:, rows] = second @ columns[:, rows]
    return Basis(columns.T, (second @ first).T)


def row_blocks(count: int) -> list[slice]:
    """Runs of rows short enough for the work on them to stay in the processor's cache."""
    return [slice(first, first + _BLOCK_ROWS) for first in range(0, count, _BLOCK_ROWS)]
