"""From a list of instalment loans to their exits by month and cause."""

from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, worksheet_function
from quantsheet.functions.core.arguments import Count, PositiveCount, Records
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.labels import label_key, listed
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.results import table
from quantsheet.functions.life.exits import cohorts_of
from quantsheet.functions.life.life_table import sums_from
from quantsheet.functions.life.records import as_columns, numbers_in

_USUAL_CAUSES = ("default", "prepayment", "scheduled")
_DEFAULT, _SCHEDULED = _USUAL_CAUSES.index("default"), _USUAL_CAUSES.index("scheduled")


@worksheet_function("LOAN_DECREMENTS", menu="risk")
def loan_decrements(
    loans: Records, term: PositiveCount, basis: Literal["count", "value"] = "count", lags: Count = 0
) -> pd.DataFrame:
    """The exits by month, cohort and cause that DECREMENT_TABLE and ALTMAN_MORTALITY take, from a list of loans.

    By count, each loan leaves once, in its exit month. By value, a loan is worth its instalments, undiscounted and
    with no recovery: those before its exit month are scheduled exits of their own months, and the rest leave together
    under its cause. The causes are default, prepayment and scheduled; any other, such as running, gets its own column.

    Source: Ewa Wycinka, "Tablice wieloprzyczynowe w ocenie ryzyka niewypłacalności. Podejście kohortowe".

    Args:
        loans: A row each: cohort (optional), instalment, exit month and cause. A scheduled loan needs no exit month.
        term: The number of monthly instalments of every loan.
        basis: count or value.
        lags: By value, the months from the first missed instalment to the default; those missed leave with it.

    Example:
        =LOAN_DECREMENTS({"Instalment","Month","Cause"; 10,2,"default"; 20,3,"scheduled"}, 3, "value")
        Period | Cohort | default | prepayment | scheduled
        1 | all | 0 | 0 | 30
        2 | all | 20 | 0 | 20
        3 | all | 0 | 0 | 20
    """
    loans = as_columns(loans)
    if loans.shape[1] not in (3, 4):
        raise InputError("loans: three or four columns are needed: cohort (optional), instalment, exit month, cause.")
    cohort, cohorts = cohorts_of(loans.iloc[:, :1] if loans.shape[1] == 4 else None, len(loans), "loans")
    cause, causes = _causes(loans.iloc[:, -1:])
    month = _exit_months(numbers_in(loans.iloc[:, -2:-1], "loans"), cause == _SCHEDULED, term)
    check_result_size(term * len(cohorts), len(causes) + 1)

    exits = np.zeros((len(cohorts), term, len(causes)))
    if basis == "count":
        np.add.at(exits, (cohort, month - 1, cause), 1.0)
    else:
        amounts = numbers_in(loans.iloc[:, -3:-2], "loans")
        refuse(amounts, ~(amounts > 0), "loans", "an instalment above 0")
        instalment, paid = amounts.to_numpy()[:, 0], np.maximum(month - 1 - lags * (cause == _DEFAULT), 0)
        np.add.at(exits, (cohort, month - 1, cause), instalment * (term - paid))
        by_last_paid = np.zeros((term + 1, len(cohorts)))
        np.add.at(by_last_paid, (paid, cohort), instalment)
        exits[:, :, _SCHEDULED] += sums_from(by_last_paid)[1:].T
    columns = dict(zip(causes, exits.reshape(-1, len(causes)).T, strict=True))
    periods = pd.Index(np.tile(np.arange(1, term + 1), len(cohorts)))
    return table("Period", periods, {"Cohort": np.array(cohorts, dtype=object).repeat(term), **columns})


def _causes(column: pd.DataFrame) -> tuple[np.ndarray, list[str]]:
    """Each loan's place among the causes, and those causes, the usual three first."""
    cells = column.iloc[:, 0].tolist()
    refuse(column, [[not isinstance(cell, str)] for cell in cells], "loans", "a cause such as default or scheduled")
    keys = {cell: label_key(cell) for cell in set(cells)}
    others = sorted(set(keys.values()).difference(_USUAL_CAUSES))
    if others:
        note(f"other causes: {listed(others, 4)}")
    places = {key: place for place, key in enumerate([*_USUAL_CAUSES, *others])}
    return np.array([places[keys[cell]] for cell in cells]), list(places)


def _exit_months(column: pd.DataFrame, scheduled: np.ndarray, term: int) -> np.ndarray:
    given = column.to_numpy()[:, 0]
    months = np.where(scheduled & np.isnan(given), term, given)
    valid = (months >= 1) & (months <= term) & (months % 1 == 0)
    refuse(column, ~valid[:, None], "loans", f"a whole exit month from 1 to {term}")
    refuse(column, (scheduled & (months < term))[:, None], "loans", f"for a scheduled loan the last month, {term},")
    return months.astype(int)
