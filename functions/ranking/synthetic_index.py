"""Scores without a pattern: the weighted mean or sum of the scaled criteria."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import view, worksheet_function
from quantsheet.functions.core.arguments import Directions, Table, Weights
from quantsheet.functions.core.labels import one_each
from quantsheet.functions.core.results import grid
from quantsheet.functions.ranking.scoring import Scoring, stretch
from quantsheet.functions.ranking.weights import Weighted, Weighting
from quantsheet.functions.statistics.scaling import Criteria, NormOrCritical, Reference, check_reference

Aggregate = Literal["mean", "sum"]


@dataclass(frozen=True)
class SyntheticIndex(Scoring):
    terms: np.ndarray

    @view
    def contributions(self) -> pd.DataFrame:
        """Each criterion's term, and the score that they add up to."""
        data = self.weighted.criteria.data
        return grid("Object", data.index, [*data.columns, "Score"], np.column_stack([self.terms, self.scores]))


@worksheet_function("SYNTHETIC_INDEX")
def synthetic_index(
    data: Table,
    directions: Directions | None = None,
    weights: Weighting | Weights | None = None,
    norm: NormOrCritical = "minmax",
    aggregate: Aggregate = "mean",
    reference: Reference | None = None,
) -> SyntheticIndex:
    """Scores and ranks by the weighted mean of the scaled criteria; with minmax, the method of zero unitarisation.

    With norm critical it is Sławomir Lisek's measure m: each object is set against fixed critical values, not against
    the others, so one row will do and a positive score means sound. Under any other norm a constant criterion is left
    out.

    Source: Karol Kukuła, "Metoda unitaryzacji zerowanej"; Sławomir Lisek, "Analiza porównawcza wyników uzyskanych za
    pomocą miar syntetycznych: m oraz przy zastosowaniu metody unitaryzacji zerowanej".

    Keywords: composite indicator, weighted sum, MCDA, miernik syntetyczny.

    Args:
        aggregate: mean, or sum: the mean times the number of criteria used.
        reference: For norm critical only: a critical value per column, in its units.

    Example:
        =SYNTHETIC_INDEX({"Region","Wage","Jobless"; "North",30,8; "South",50,12; "West",45,4}, "max,min")
        Object | Score | Rank
        North | 0.25 | 3
        South | 0.5 | 2
        West | 0.875 | 1
    """
    check_reference(norm, reference)
    weighted = Weighted.of(Criteria.of(data, directions), weights, keep_constant=norm == "critical")
    if reference is not None:
        reference = one_each(reference, data.columns, "reference").loc[weighted.criteria.data.columns]
    return score_mean(weighted, norm, aggregate, reference)


def score_mean(
    weighted: Weighted,
    norm: NormOrCritical = "minmax",
    aggregate: Aggregate = "mean",
    reference: pd.Series | None = None,
) -> SyntheticIndex:
    scaled = weighted.criteria.scaled(norm, reference=reference)
    terms = scaled * (weighted.weights if aggregate == "mean" else stretch(weighted))
    scores = terms.sum(axis=1)
    # Terms that cancel leave rounding noise, which would split ties at 0 and give a neutral object a sign.
    scores[np.abs(scores) < 1e-13 * np.abs(terms).sum(axis=1)] = 0.0
    return SyntheticIndex(weighted, scaled, scores, {}, terms)
