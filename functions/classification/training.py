"""Tuning by cross-validation, and stacking. Nothing here is ever given a test row."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from quantsheet.functions.classification.learners import (
    Cases,
    Learner,
    Model,
    Setting,
    grid_of,
    train,
    training_seconds,
)
from quantsheet.functions.classification.roc import area_under_curve
from quantsheet.functions.core import InputError, QuantsheetError, counted
from quantsheet.functions.core.latest import Latest
from quantsheet.functions.core.ranks import significant
from quantsheet.functions.estimation.design import Design
from quantsheet.functions.estimation.least_squares import with_constant

Method = Literal[Learner, "stack"]


class Fold(NamedTuple):
    held_out: np.ndarray
    rest: Cases


@dataclass(frozen=True)
class Trial:
    """One setting of a learner. It is cross-validated only on demand, since that costs a fit per fold."""

    learner: Learner
    setting: Setting
    cases: Cases
    folds: list[Fold]
    seed: int

    @cached_property
    def held_out(self) -> np.ndarray:
        """Each row's score from the fit that left its fold out."""
        scores = np.empty(len(self.cases.happened))
        for number, (fold, rest) in enumerate(self.folds, 1):
            try:
                scores[fold] = train(self.learner, self.setting, rest, self.seed).scores(self.cases.matrix[fold])
            except QuantsheetError as error:
                raise type(error)(f"In fold {number}, {error}") from error
        return scores

    @property
    def mean_auc(self) -> float:
        happened = self.cases.happened
        return float(np.mean([area_under_curve(happened[fold], self.held_out[fold]) for fold, _ in self.folds]))


@dataclass(frozen=True)
class Tuned:
    """A model fitted to all training rows with the setting of the `chosen` trial."""

    model: Model
    trials: list[Trial]
    chosen: Trial


@dataclass(frozen=True)
class Stack(Model):
    bases: list[Model]
    meta: Model

    def scores(self, matrix: np.ndarray) -> np.ndarray:
        return self.meta.scores(with_constant(*(base.scores(matrix) for base in self.bases)))


@dataclass(frozen=True)
class Trainer:
    """Trains methods on the same rows and folds. `folds` holds each fold's held-out rows."""

    cases: Cases
    folds: list[np.ndarray]
    options: dict[str, Any]
    seed: int
    _tuned: dict[Method, Tuned] = field(default_factory=dict)

    @classmethod
    def of(cls, cases: Cases, options: dict[str, Any], seed: int) -> "Trainer":
        """The last one again, with what it has trained, if only the methods, the cutoff or the new cases differ."""
        key = cases.matrix.tobytes(), cases.happened.tobytes(), repr((cases.design.terms, options, seed))
        return _latest.get(
            key, lambda: cls(cases, _stratified_folds(cases.happened, options["folds"], seed), options, seed)
        )

    def tuned(self, method: Method) -> Tuned:
        if method not in self._tuned:
            fit = self._stacked() if method == "stack" else self._search(method, self.cases, self._own_folds)
            self._tuned[method] = fit
        return self._tuned[method]

    def seconds(self, methods: list[Method], rows: int, folds: int) -> float:
        """About how long tuning these methods would take on so many rows and folds."""
        bases = self.options["base_models"] if "stack" in methods else []
        searches = [
            (each, self.cases.matrix.shape[1] - 1) for each in dict.fromkeys([*methods, *bases]) if each != "stack"
        ]
        if bases:
            searches.append((self.options["meta_model"], len(bases)))
        seconds, in_fold = 0.0, rows - rows // max(folds, 2)
        for learner, features in searches:
            settings = self._settings(learner, features)
            seconds += max(training_seconds(learner, each, rows, features) for each in settings)
            seconds += folds * sum(0.003 + training_seconds(learner, each, in_fold, features) for each in settings)
        return seconds

    def _stacked(self) -> Tuned:
        names = self.options["base_models"]
        bases = [self.tuned(name) for name in names]
        # The bases' scores on rows that they were fitted to would teach the meta-model to trust whichever overfits.
        matrix = with_constant(*(base.chosen.held_out for base in bases))
        scores = Cases(Design(pd.Index(names), {}, True), matrix, self.cases.happened)
        meta = self._search(self.options["meta_model"], scores, self._folds_of(scores))
        return replace(meta, model=Stack([base.model for base in bases], meta.model))

    @cached_property
    def _own_folds(self) -> list[Fold]:
        """All methods share them, and with them each fold's scaling."""
        return self._folds_of(self.cases)

    def _folds_of(self, cases: Cases) -> list[Fold]:
        return [Fold(rows, cases.part(np.delete(np.arange(len(cases.happened)), rows))) for rows in self.folds]

    def _search(self, learner: Learner, cases: Cases, folds: list[Fold]) -> Tuned:
        settings = self._settings(learner, cases.matrix.shape[1] - 1)
        trials = [Trial(learner, setting, cases, folds, self.seed) for setting in settings]
        best = significant(np.array([trial.mean_auc for trial in trials])).argmax() if len(trials) > 1 else 0
        return Tuned(train(learner, settings[best], cases, self.seed), trials, trials[best])

    def _settings(self, learner: Learner, features: int) -> list[Setting]:
        searching = self.options["tune"] and self.folds
        grid = {
            key: self.options.get(key, tried if searching else [usual])
            for key, (usual, tried) in grid_of(learner, features).items()
        }
        return [dict(zip(grid, values, strict=True)) for values in product(*grid.values())]


_latest: Latest[Trainer] = Latest()


def _stratified_folds(happened: np.ndarray, folds: int, seed: int) -> list[np.ndarray]:
    smaller = int(np.bincount(happened, minlength=2).min())
    if smaller < max(folds, 2):
        raise InputError(
            f"y: the smaller class has {counted(smaller, 'training row')}; at least {max(folds, 2)} are needed"
            f"{', one for each fold' if folds else ''}."
        )
    if not folds:
        return []

    from sklearn.model_selection import StratifiedKFold

    return [fold for _, fold in StratifiedKFold(folds, shuffle=True, random_state=seed).split(happened, happened)]


def drawn_for_test(happened: np.ndarray, share: float, seed: int) -> np.ndarray:
    """Marks that share of each class, rounded half up."""
    order, drawn = np.random.default_rng(seed).permutation(len(happened)), np.zeros(len(happened), dtype=bool)
    for members in (order[happened[order]], order[~happened[order]]):
        drawn[members[: int(share * len(members) + 0.5 + 1e-9)]] = True
    return drawn
