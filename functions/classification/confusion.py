"""The confusion matrix of two classes, and the measures made from it."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, worksheet_function
from quantsheet.functions.core.arguments import Label, Labels, Share, Variables
from quantsheet.functions.core.checks import complete_rows, refuse, require_size
from quantsheet.functions.core.labels import has_header, has_labels, label_key, label_text, require_unique
from quantsheet.functions.core.ranges import SeriesOf, TableOf
from quantsheet.functions.core.results import ratio, statistics
from quantsheet.functions.estimation.events import Classes

_COUNT_HEADINGS = {"tn": "true negative", "fp": "false positive", "fn": "false negative", "tp": "true positive"}


class Confusion(NamedTuple):
    tn: float
    fp: float
    fn: float
    tp: float

    @classmethod
    def of(cls, happened: np.ndarray, predicted: np.ndarray) -> "Confusion":
        return cls(*np.bincount(2 * happened + predicted, minlength=4).tolist())

    def counts(self) -> dict[str, float]:
        return dict(zip(("TN", "FP", "FN", "TP"), self, strict=True))

    def measures(self) -> dict[str, float]:
        """Each is undefined (NaN) where its divisor is 0."""
        tn, fp, fn, tp = map(float, self)
        n, by_chance = tn + fp + fn + tp, (tp + fp) * (tp + fn) + (tn + fn) * (tn + fp)
        return {
            "n": n,
            "Accuracy": ratio(tp + tn, n),
            "Sensitivity": ratio(tp, tp + fn),
            "Specificity": ratio(tn, tn + fp),
            "Precision": ratio(tp, tp + fp),
            "Negative predictive value": ratio(tn, tn + fn),
            "F1": ratio(2 * tp, 2 * tp + fp + fn),
            "Kappa": ratio(n * (tp + tn) - by_chance, n * n - by_chance),
            "Hit odds ratio": ratio(tp * tn, fp * fn),
            "Baseline accuracy": ratio(max(tp + fn, tn + fp), n),
        }


@worksheet_function("CONFUSION_STATS", paired=("actual", "predicted"))
def confusion_stats(
    actual: Variables, predicted: Labels | None = None, positive: Label | None = None, cutoff: Share = 0.5
) -> pd.DataFrame:
    """Accuracy, sensitivity, specificity, precision, F1 and kappa, from classes, scores or a 2 × 2 table of counts.

    A table has the actual classes in its rows. Its labels, if any, say which is the event; without them it reads TN, FP
    in the first row and FN, TP in the second. The baseline accuracy is that of always predicting the larger class. A
    table with the columns TN, FP, FN and TP (or True negative and so on) holds a model in each row, named by its other
    columns, and gives a row of measures for each.

    Source: Tom Fawcett, "An introduction to ROC analysis"; Jacob Cohen, "A coefficient of agreement for nominal
    scales".

    Keywords: confusion matrix, recall, false positives.

    Args:
        actual: The true class of each case; or, without predicted, a table of counts.
        predicted: Each case's predicted class, or its probability of the event.

    Example:
        =CONFUSION_STATS({50,10; 5,35})
        Statistic (the event is 1) | Value
        TN | 50
        FP | 10
        FN | 5
        TP | 35
        n | 100
        Accuracy | 0.85
        Sensitivity | 0.875
        Specificity | 0.8333
        ...
    """
    if predicted is None and (counts := _count_columns(actual)):
        return _of_models(actual, counts)
    confusion = _of_table(actual, positive) if predicted is None else _of_cases(actual, predicted, positive, cutoff)
    return statistics(confusion.counts() | confusion.measures())


def _count_columns(cells: pd.DataFrame) -> list[Any]:
    """The headings of TN, FP, FN and TP, if the table has all four."""
    headings = {label_key(heading): heading for heading in cells.columns}
    found = [headings.get(short, headings.get(spelled)) for short, spelled in _COUNT_HEADINGS.items()]
    return [] if None in found else found


def _of_models(cells: pd.DataFrame, headings: list[Any]) -> pd.DataFrame:
    counts = TableOf("numbers").accept(cells[headings], "actual")
    refuse(counts, ~(counts >= 0), "actual", "a count of at least 0")
    naming = cells.drop(columns=headings)
    names = naming.itertuples(index=has_labels(cells)) if naming.shape[1] else zip(cells.index)
    rows = [each.counts() | each.measures() for each in map(Confusion._make, counts.to_numpy())]
    return pd.DataFrame(rows, index=pd.Index([" ".join(map(label_text, parts)) for parts in names], name="Model"))


def _of_cases(actual: pd.DataFrame, predicted: pd.Series, positive: Any, cutoff: float) -> Confusion:
    if actual.shape[1] != 1:
        raise InputError(f"actual: found {actual.shape[1]} columns; beside predicted, one column of classes is needed.")
    used = complete_rows(actual, predicted)
    require_size(int(used.sum()), 1, "actual and predicted", "complete row")
    truth, guesses = actual.iloc[used, 0], predicted[used]
    spellings = {label_key(label): label for label in truth.unique()}
    guesses = guesses.map({guess: spellings.get(label_key(guess), guess) for guess in guesses.unique()})
    worded = any(isinstance(guess, str) for guess in guesses)
    labels = pd.concat([truth, guesses]) if worded and len(spellings) == 1 else truth
    classes = Classes.of(labels, positive, "actual", both_needed=False)
    foreign = [guess not in (classes.event, classes.other) for guess in guesses]
    if worded or not any(foreign):
        refuse(guesses, foreign, "predicted", "one of the actual classes")
        note("predicted read as classes")
        return Confusion.of(classes.happened(truth), classes.happened(guesses))
    scores = SeriesOf("numbers").accept(guesses, "predicted")
    refuse(scores, ~scores.between(0, 1), "predicted", "one of the actual classes, or a probability from 0 to 1")
    note("predicted read as scores")
    return Confusion.of(classes.happened(truth), scores.to_numpy() > cutoff)


def _of_table(cells: pd.DataFrame, positive: Any) -> Confusion:
    # Labels that are numbers, such as 0 and 1, arrive as part of the table.
    if cells.shape == (3, 3) and pd.isna(cells.iloc[0, 0]):
        cells = cells.iloc[1:].set_axis(["Actual", *cells.iloc[0, 1:]], axis="columns")
    if cells.shape == (2, 3) and has_header(cells):
        cells = cells.set_index(cells.columns[0])
    if cells.shape != (2, 2):
        raise InputError(f"actual is {len(cells)} by {cells.shape[1]}; without predicted, a 2 × 2 table is needed.")
    counts = TableOf("numbers").accept(cells, "actual")
    refuse(counts, ~(counts >= 0), "actual", "a count of at least 0")
    labels = list(counts.index if has_labels(counts) else counts.columns if has_header(counts) else (0, 1))
    require_unique(labels, "actual")
    values = counts.to_numpy()
    if list(map(label_key, counts.columns)) == list(map(label_key, labels[::-1])):
        values = values[:, ::-1]
    event = Classes.of_sizes(dict(zip(labels, values.sum(axis=1), strict=True)), positive, "actual").event
    return Confusion(*(values[::-1, ::-1] if labels.index(event) == 0 else values).ravel())
