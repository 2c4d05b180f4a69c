"""The views of classifiers that were trained and tested together."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.classification.confusion import Confusion
from quantsheet.functions.classification.learners import Cases, Forest, Model, Trees
from quantsheet.functions.classification.roc import area_under_curve
from quantsheet.functions.classification.training import Trial, Tuned
from quantsheet.functions.core import InputError, QuantsheetError, note, view
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.core.parts import failed_part
from quantsheet.functions.core.ranks import rank_largest_first
from quantsheet.functions.core.results import blank_where, grid
from quantsheet.functions.estimation.events import Classes
from quantsheet.functions.estimation.new_cases import predict_cases

Scored = tuple[np.ndarray, np.ndarray]  # what happened, and the scores

_MEASURES = ["Accuracy", "Kappa", "Sensitivity", "Specificity"]
_SHUFFLES = 5
_CELLS_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class Contest:
    """`cases` has every input row; `parts` marks those for training and testing, and `folds` index the former."""

    fits: dict[str, Tuned | ErrorValue]
    cases: Cases
    labels: pd.Index
    parts: dict[str, np.ndarray]
    folds: list[np.ndarray]
    classes: Classes
    new_cases: pd.DataFrame | None
    cutoff: float
    prior: float | None
    seed: int

    @view
    def summary(self) -> pd.DataFrame:
        """Per method and part (cv, train, test): n, accuracy, kappa, sensitivity, specificity and AUC."""

        def judged(samples: list[Scored]) -> list[Any]:
            return [
                sum(len(scores) for _, scores in samples),
                *np.mean([self._measures(*each) for each in samples], axis=0),
            ]

        return self._by_part(["n", *_MEASURES, "AUC"], judged)

    @view
    def confusion(self) -> pd.DataFrame:
        """Per method and part: TN, FP, FN and TP. The part cv pools its folds."""

        def counted(samples: list[Scored]) -> list[Any]:
            return list(np.sum([Confusion.of(happened, scores > self.cutoff) for happened, scores in samples], axis=0))

        return self._by_part(["TN", "FP", "FN", "TP"], counted)

    @view
    def predictions(self) -> pd.DataFrame:
        """For the new cases, or else the rows of x: each method's score and class, and the mean score."""
        if self.new_cases is None:
            return self._by_case(self._predict(self.cases.matrix[self._scored]))
        predictions = predict_cases(self.cases.design, self.new_cases, self._predict)
        return predictions.assign(Part="new", Actual=None)[["Part", "Actual", *predictions.columns]]

    @view
    def tuning(self) -> pd.DataFrame:
        """Per method and setting tried: the mean AUC over the folds, and whether it was chosen."""

        def tried(fit: Tuned) -> Iterator[list[Any]]:
            for trial in fit.trials:
                words = "; ".join(f"{key}={value:g}" for key, value in trial.setting.items())
                yield [words, (_failure_of(trial) or trial.mean_auc) if self.folds else None, trial is fit.chosen]

        return self._by_method(["Setting", "Mean AUC", "Chosen"], tried, [None])

    @view
    def importance(self) -> pd.DataFrame:
        """Per method and feature: the AUC lost by shuffling it in the test rows, its rank, and its Gini share."""
        rows = self.parts["test"]
        if not rows.any():
            note("importance is measured in the training rows, since there are no test rows")
            rows = self.parts["train"]
        places = self.cases.design.places

        def weighed(fit: Tuned) -> Iterator[list[Any]]:
            losses = self._losses(fit.model, self.cases.part(rows))
            gini = fit.model.gini if isinstance(fit.model, Trees | Forest) else None
            for feature, loss, rank in zip(places, losses, rank_largest_first(losses), strict=True):
                yield [feature, loss, rank, None if gini is None else gini[places[feature]].sum()]

        return self._by_method(["Feature", "AUC lost", "Rank", "Gini importance"], weighed, list(places))

    @view
    def oob(self) -> pd.DataFrame:
        """The forest's class, score and margin per row: out of bag for training rows, by all trees for test rows."""
        fit = self.fits.get("forest")
        if not isinstance(fit, Tuned) or not isinstance(fit.model, Forest):
            raise InputError(fit.reason if isinstance(fit, ErrorValue) else "methods: oob needs forest among them.")
        own, training = self.cases.part(self._scored), self.parts["train"][self._scored]
        votes = fit.model.scores(own.matrix)
        votes[training] = fit.model.out_of_bag(own.matrix[training])
        scores = self._corrected(votes)
        predicted = np.where(np.isnan(scores), np.nan, self.classes.named(scores > self.cutoff))
        margins = np.where(own.happened, 1, -1) * (2 * votes - 1)
        return self._by_case(pd.DataFrame({"Class": predicted, "Score": scores, "Margin": margins}, dtype=object))

    @property
    def _scored(self) -> np.ndarray:
        return self.parts["train"] | self.parts["test"]

    def _corrected(self, scores: np.ndarray) -> np.ndarray:
        """The scores with their odds moved from the training rows' rate of events to the prior."""
        if self.prior is None:
            return scores
        share = self.cases.happened[self.parts["train"]].mean()
        weighted = scores * self.prior / share
        return weighted / (weighted + (1 - scores) * (1 - self.prior) / (1 - share))

    def _measures(self, happened: np.ndarray, scores: np.ndarray) -> list[float]:
        measures = Confusion.of(happened, scores > self.cutoff).measures()
        return [*(measures[name] for name in _MEASURES), area_under_curve(happened, scores)]

    def _losses(self, model: Model, cases: Cases) -> np.ndarray:
        random = np.random.default_rng(self.seed)
        rows, places = len(cases.matrix), cases.design.places.values()
        orders = np.column_stack([random.permutation(rows) for _ in range(_SHUFFLES)])
        varied = np.zeros((len(places), 1, cases.matrix.shape[1]), dtype=bool)
        for feature, terms in enumerate(places):
            varied[feature, :, terms] = True

        def shuffled_scores(some: np.ndarray) -> np.ndarray:
            """The variants of a row lie together, since trees score similar rows in a run several times as fast."""
            variants = np.where(varied, cases.matrix[orders[some]][:, None], cases.matrix[some, None, None])
            return model.scores(variants.reshape(-1, variants.shape[-1])).reshape(variants.shape[:-1])

        batches = min(rows, 1 + rows * _SHUFFLES * varied.size // _CELLS_AT_ONCE)
        scores = np.vstack([shuffled_scores(some) for some in np.array_split(np.arange(rows), batches)])
        intact = area_under_curve(cases.happened, model.scores(cases.matrix))
        by_feature = scores.transpose(1, 2, 0)
        return np.array(
            [np.mean([intact - area_under_curve(cases.happened, each) for each in runs]) for runs in by_feature]
        )

    def _predict(self, matrix: np.ndarray) -> pd.DataFrame:
        scores: dict[str, Any] = {}
        classes: dict[str, Any] = {}
        for method, fit in self.fits.items():
            if isinstance(fit, ErrorValue):
                scores[method] = classes[f"{method} class"] = np.full(len(matrix), fit)
            else:
                scores[method] = self._corrected(fit.model.scores(matrix)) if len(matrix) else np.empty(0)
                classes[f"{method} class"] = self.classes.named(scores[method] > self.cutoff)
        failed = [method for method, fit in self.fits.items() if isinstance(fit, ErrorValue)]
        mean = scores[failed[0]] if failed else np.mean(list(scores.values()), axis=0)
        return pd.DataFrame(scores | classes | {"Mean score": mean}, dtype=object)

    def _by_case(self, results: pd.DataFrame) -> pd.DataFrame:
        """Results for the scored rows among all rows, after each one's part and actual class."""
        cells = np.full((len(self.labels), results.shape[1]), None)
        cells[self._scored] = results.to_numpy()
        leading = [np.where(self.parts["train"], "train", "test"), self.classes.named(self.cases.happened)]
        cells = np.column_stack([*(blank_where(~self._scored, column) for column in leading), cells])
        return grid("Case", self.labels, ["Part", "Actual", *results.columns], cells)

    def _by_part(self, headings: list[str], judge: Callable[[list[Scored]], list[Any]]) -> pd.DataFrame:
        parts = {name: self.cases.part(rows) for name, rows in self.parts.items() if rows.any()}

        def judged(fit: Tuned) -> Iterator[list[Any]]:
            if failure := _failure_of(fit.chosen):
                yield ["cv", *[failure] * len(headings)]
            elif self.folds:
                happened, scores = parts["train"].happened, self._corrected(fit.chosen.held_out)
                yield ["cv", *judge([(happened[fold], scores[fold]) for fold in self.folds])]
            for name, cases in parts.items():
                yield [name, *judge([(cases.happened, self._corrected(fit.model.scores(cases.matrix)))])]

        return self._by_method(["Part", *headings], judged, [*(["cv"] if self.folds else []), *parts])

    def _by_method(
        self, headings: list[str], rows_of: Callable[[Tuned], Iterator[list[Any]]], keys: list[Any]
    ) -> pd.DataFrame:
        """Each method's rows. One that failed has a row of errors for each of `keys`, the first column's entries."""
        rows = [
            (method, row)
            for method, fit in self.fits.items()
            for row in (
                rows_of(fit) if isinstance(fit, Tuned) else ([key, *[fit] * (len(headings) - 1)] for key in keys)
            )
        ]
        methods, cells = zip(*rows, strict=True)
        return grid("Method", methods, headings, np.array(cells, dtype=object))


def _failure_of(trial: Trial) -> ErrorValue | None:
    """Why its cross-validation fails, as when a fold's rows are separated although all the rows are not."""
    try:
        _ = trial.held_out
    except QuantsheetError as error:
        return failed_part(f"cv of {trial.learner}", error)
    return None
