"""Intervals and tests for proportions."""

from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, worksheet_function
from quantsheet.functions.core.arguments import Positive, Probability, Table
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.labels import has_header, has_labels, match_columns
from quantsheet.functions.estimation.significance import normal_critical, normal_p
from quantsheet.functions.reading.matching import match_rows


@worksheet_function("PROPORTION_TEST")
def proportion_test(
    proportions: Table,
    n: Positive | Table,
    nominal: Probability | Table | None = None,
    confidence: Probability = 0.95,
) -> pd.DataFrame:
    """Wilson's limits for proportions, and a test of each against a nominal value.

    z uses the standard error under the nominal value, with no continuity correction, and p is two-sided.

    Source: Edwin Wilson, "Probable inference, the law of succession, and statistical inference".

    Args:
        proportions: Fractions from 0 to 1. A table is read row by row, and blanks are skipped. A first column headed
            "n" only labels the rows.
        n: The number of trials: one for all, or one per proportion, per row or per column.
        nominal: The proportion to test against, likewise.

    Example:
        =PROPORTION_TEST(0.1, 100, 0.05)
        Row | Proportion | n | Standard error | Lower | Upper | z | p-value
        1 | 0.1 | 100 | 0.03 | 0.0552 | 0.1744 | 2.2942 | 0.0218
    """
    if proportions.shape[1] > 1 and proportions.columns[0] == "n":  # as in a result of TEST_POWER
        proportions = proportions.set_index("n").rename_axis("Size")
    refuse(proportions, (proportions < 0) | (proportions > 1), "proportions", "a fraction from 0 to 1")
    filled = proportions.notna().to_numpy()
    if not filled.any():
        raise InputError("proportions holds no numbers; at least one is needed.")
    share = proportions.to_numpy()[filled]
    trials = _one_each(n, proportions, "n")
    refuse(trials, filled & ~(trials >= 1), "n", "at least 1 trial")
    count = trials.to_numpy()[filled]
    lower, upper = wilson_limits(share, count, confidence)
    error = np.sqrt(share * (1 - share) / count)
    columns = {"Proportion": share, "n": count, "Standard error": error, "Lower": lower, "Upper": upper}
    if nominal is not None:
        nominals = _one_each(nominal, proportions, "nominal")
        refuse(nominals, filled & ~((nominals > 0) & (nominals < 1)), "nominal", "a fraction above 0 and below 1")
        expected = nominals.to_numpy()[filled]
        z = (share - expected) / np.sqrt(expected * (1 - expected) / count)
        columns |= {"z": z, "p-value": normal_p(z)}
    return pd.DataFrame(columns, index=_labels(proportions, filled))


def wilson_limits(share: Any, trials: Any, confidence: float) -> tuple[Any, Any]:
    z = normal_critical(1 - confidence)
    centre, shrinkage = share + z**2 / (2 * trials), 1 + z**2 / trials
    reach = z * np.sqrt(share * (1 - share) / trials + (z / (2 * trials)) ** 2)
    lower, upper = (centre - reach) / shrinkage, (centre + reach) / shrinkage
    return np.where(share == 0, 0.0, lower), np.where(share == 1, 1.0, upper)


def _one_each(given: float | pd.DataFrame, proportions: pd.DataFrame, name: str) -> pd.DataFrame:
    if isinstance(given, pd.DataFrame) and has_labels(given) and has_labels(proportions):
        given = match_rows({"proportions": proportions, name: given})[name]
    if isinstance(given, pd.DataFrame) and given.shape[1] == proportions.shape[1]:
        given = match_columns(given, proportions.columns, name)
    values = np.atleast_2d(given)
    if values.size == proportions.size and 1 in values.shape:
        values = values.reshape(proportions.shape)
    if any(own not in (1, wanted) for own, wanted in zip(values.shape, proportions.shape, strict=True)):
        raise InputError(
            f"{name}: found {counted(values.size, 'value')} for {counted(proportions.size, 'proportion')}."
        )
    return pd.DataFrame(np.broadcast_to(values, proportions.shape), proportions.index, proportions.columns)


def _labels(proportions: pd.DataFrame, filled: np.ndarray) -> pd.Index:
    rows, columns = np.nonzero(filled)
    row_labels = proportions.index[rows].rename(proportions.index.name or "Row")
    if proportions.shape[1] == 1:
        return row_labels
    if len(proportions) == 1 and not has_labels(proportions):
        return (
            proportions.columns[columns].rename("Column")
            if has_header(proportions)
            else pd.Index(columns + 1, name="Row")
        )
    return pd.MultiIndex.from_arrays([row_labels, proportions.columns[columns].rename("Column")])
