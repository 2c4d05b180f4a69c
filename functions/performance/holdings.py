"""Weights as users give them, matched to the columns of a table of returns."""

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note
from quantsheet.functions.core.checks import require_complete
from quantsheet.functions.core.labels import (
    find_label,
    has_header,
    label_key,
    label_text,
    listed,
    match_columns,
    require_unique,
)


def shares_held(weights: pd.DataFrame, returns: pd.DataFrame) -> pd.DataFrame:
    """A row per portfolio, summing to 1, and in the returns' order a column per component that the weights name."""
    require_complete(weights, "weights")
    weights = _per_component(weights, returns)
    sums = weights.to_numpy().sum(axis=1)
    if (unusable := sums <= 1e-12 * np.abs(weights.to_numpy()).sum(axis=1)).any():
        raise InputError(f"weights, row {label_text(weights.index[unusable][0])}: a positive sum is needed.")
    if not np.allclose(sums, 1):
        note("weights scaled to sum to 1")
    return weights / sums[:, None]


def one_portfolio(weights: pd.DataFrame | None, returns: pd.DataFrame) -> pd.Series:
    """Each component's share; equal ones if no weights are given."""
    if weights is None:
        note("equal weights assumed")
        return pd.Series(1 / returns.shape[1], index=returns.columns)
    shares = shares_held(weights, returns)
    if len(shares) > 1:
        raise InputError(f"weights: found {len(shares)} portfolios; one row or column, a weight per asset, is needed.")
    return shares.iloc[0]


def _per_component(weights: pd.DataFrame, returns: pd.DataFrame) -> pd.DataFrame:
    components = set(map(label_key, returns.columns)) if has_header(returns) else set()

    def name_components(labels: pd.Index) -> bool:
        return not components.isdisjoint(map(label_key, labels))

    if weights.shape[1] == 1 < returns.shape[1] and not name_components(weights.columns):
        weights = weights.T if has_header(weights) else weights.T.reset_index(drop=True)
    if not name_components(weights.columns):
        if components and has_header(weights) and all(isinstance(name, str) for name in weights.columns):
            note("weights matched by position")
        return match_columns(weights, returns.columns, "weights")
    require_unique(weights.columns, "weights", "component")
    named = weights.rename(columns=lambda heading: find_label(returns.columns, heading, "weights"))
    if unnamed := [component for component in returns.columns if component not in named]:
        note(f"no weight for {listed(unnamed, 3)}")
    return named[returns.columns.drop(unnamed)]
