"""The ROC curve, the area under it, and that area's uncertainty."""

from dataclasses import dataclass
from itertools import combinations
from typing import Annotated

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Label, Labels, Probability, Scores, Share
from quantsheet.functions.core.checks import complete_rows
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.labels import listed
from quantsheet.functions.core.ranks import significant
from quantsheet.functions.core.results import blank_where, ratio, statistics, table
from quantsheet.functions.estimation.events import Classes
from quantsheet.functions.estimation.significance import normal_critical, normal_p
from quantsheet.functions.statistics.moments import deviation

ClassSize = Annotated[int, Number(least=1, whole=True)]


@dataclass(frozen=True)
class Placements:
    """Each event's, and each non-event's, share of correctly ordered pairs. Either has the AUC as its mean.

    Written by hand because no library here has the variance of DeLong, DeLong and Clarke-Pearson (1988).
    """

    events: np.ndarray
    others: np.ndarray

    @classmethod
    def of(cls, happened: np.ndarray, scores: np.ndarray) -> "Placements":
        scores = significant(scores)
        events, others = scores[happened], scores[~happened]
        return cls(_share_below(events, others), 1 - _share_below(others, events))

    def __sub__(self, other: "Placements") -> "Placements":
        return Placements(self.events - other.events, self.others - other.others)

    @property
    def mean(self) -> float:
        return float(self.events.mean())

    @property
    def std_error(self) -> float:
        return np.sqrt(sum(deviation(shares) ** 2 / len(shares) for shares in (self.events, self.others)))


def area_under_curve(happened: np.ndarray, scores: np.ndarray) -> float:
    """Undefined (NaN) unless both classes occur."""
    return Placements.of(happened, scores).mean if 0 < happened.sum() < len(happened) else np.nan


@dataclass(frozen=True)
class RocCurves:
    happened: np.ndarray
    scores: pd.DataFrame
    placements: list[Placements]
    confidence: float

    @view
    def summary(self) -> pd.DataFrame:
        """Per model: the AUC, DeLong's standard error and limits, and the numbers of events and non-events."""
        areas, errors = np.array([(each.mean, each.std_error) for each in self.placements]).T
        counts = {"Events": self.happened.sum(), "Non-events": (~self.happened).sum()}
        return table("Model", self.scores.columns, _interval(areas, errors, self.confidence) | counts)

    @view
    def points(self) -> pd.DataFrame:
        """Each model's curve from (0, 0): per threshold, the true and false positive rates of scores at or above it."""
        from sklearn.metrics import roc_curve as trace

        curves = []
        for model, scores in self.scores.items():
            false, true, thresholds = trace(self.happened, significant(scores.to_numpy()), drop_intermediate=False)
            columns = {"Threshold": blank_where(np.isinf(thresholds), thresholds), "1 - specificity": false}
            curves.append(table("Model", [model] * len(true), columns | {"Sensitivity": true}))
        return pd.concat(curves)

    @view
    def compare(self) -> pd.DataFrame:
        """Per pair of models: the first's AUC minus the second's, with DeLong's paired test."""
        if len(self.placements) < 2:
            raise InputError("scores: found 1 column; at least 2 are needed to compare models.")
        gaps = [first - second for first, second in combinations(self.placements, 2)]
        differences, errors = np.array([(gap.mean, gap.std_error) for gap in gaps]).T
        z = ratio(differences, errors)
        pairs = pd.MultiIndex.from_tuples(list(combinations(self.scores.columns, 2)), names=["Model", "Against"])
        return pd.DataFrame(
            {"Difference": differences, "Standard error": errors, "z": z, "p-value": normal_p(z)}, pairs
        )


@worksheet_function("ROC_CURVE", paired=("actual", "scores"))
def roc_curve(
    actual: Labels, scores: Scores, positive: Label | None = None, confidence: Probability = 0.95
) -> RocCurves:
    """The ROC curve and the area under it for one or more models, with DeLong's limits and paired comparison.

    The AUC is the chance that an event outscores a non-event, ties counting half. One below 0.5 is noted and never
    reversed. Confidence limits are clipped to 0 and 1. Rows with a blank in any column are left out and counted.

    Source: Elizabeth DeLong, David DeLong and Daniel Clarke-Pearson, "Comparing the areas under two or more correlated
    receiver operating characteristic curves: a nonparametric approach".

    Keywords: AUC, area under the curve, Gini.

    Args:
        scores: A column per model, on any scale, higher meaning the event.

    Example:
        =ROC_CURVE({"Failed"; 0; 0; 1; 1}, {"Logit"; 0.1; 0.4; 0.35; 0.8})
        Model (the event is 1) | AUC | Standard error | Lower | Upper | Events | Non-events
        Logit | 0.75 | 0.3536 | 0.057 | 1 | 2 | 2
    """
    used = complete_rows(actual, scores)
    happened = Classes.of(actual[used], positive, "actual").happened(actual[used])
    placements = [Placements.of(happened, column) for column in scores.to_numpy()[used].T]
    if inverted := [model for model, each in zip(scores.columns, placements, strict=True) if each.mean < 0.5 - 1e-12]:
        note(f"AUC below 0.5 for {listed(inverted)}")
    return RocCurves(happened, scores[used], placements, confidence)


@worksheet_function("AUC_INTERVAL")
def auc_interval(
    auc: Share, positives: ClassSize, negatives: ClassSize, confidence: Probability = 0.95
) -> pd.DataFrame:
    """Hanley and McNeil's standard error and limits for an AUC, where the scores behind it are not at hand.

    With the scores, ROC_CURVE gives DeLong's limits, which assume less. Confidence limits are clipped to 0 and 1.

    Source: James Hanley and Barbara McNeil, "The meaning and use of the area under a receiver operating characteristic
    (ROC) curve".

    Args:
        auc: The area under the ROC curve, as a fraction.

    Example:
        =AUC_INTERVAL(0.8, 50, 100)
        Statistic | Value
        AUC | 0.8
        Standard error | 0.0412
        Lower | 0.7192
        Upper | 0.8808
    """
    among_events, among_others = auc / (2 - auc) - auc**2, 2 * auc**2 / (1 + auc) - auc**2
    spread = auc * (1 - auc) + (positives - 1) * among_events + (negatives - 1) * among_others
    return statistics(_interval(auc, np.sqrt(max(spread, 0) / (positives * negatives)), confidence))


def _interval(area: float | np.ndarray, error: float | np.ndarray, confidence: float) -> dict[str, float | np.ndarray]:
    margin = normal_critical(1 - confidence) * error
    limits = {"Lower": np.clip(area - margin, 0, 1), "Upper": np.clip(area + margin, 0, 1)}
    return {"AUC": area, "Standard error": error, **limits}


def _share_below(scores: np.ndarray, rivals: np.ndarray) -> np.ndarray:
    """For each score, the share of the rivals below it; a tie counts half."""
    ordered = np.sort(rivals)
    return (np.searchsorted(ordered, scores, "left") + np.searchsorted(ordered, scores, "right")) / (2 * len(rivals))
