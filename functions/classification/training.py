"""Tuning by cross-validation, and stacking. Nothing here is ever given a test row."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from typing import Any, Literal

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
from quantsheet.functions.core.ranks import significant
from quantsheet.functions.estimation.design import Design
from quantsheet.functions.estimation.least_squares import with_constant

Method = Literal[Learner, "stack"]


@dataclass(frozen=True)
class Trial:
    """One setting of a learner. It is cross-validated only on demand, since that costs a fit per fold."""

    learner: Learner
    setting: Setting
    cases: Cases
    folds: list[np.ndarray]
    seed: int

    @cached_property
    def held_out(self) -> np.ndarray:
        """Each row's score from the fit that left its fold out."""
        scores = np.empty(len(self.cases.happened))
        for number, fold in enumerate(self.folds, 1):
            rest = self.cases.part(np.delete(np.arange(len(scores)), fold))
            try:
                scores[fold] = train(self.learner, self.setting, rest, self.seed).scores(self.cases.matrix[fold])
            except QuantsheetError as error:
                raise type(error)(f"In fold {number}, {error}") from error
        return scores

    @property
    def mean_auc(self) -> float:
        return float(np.mean([area_under_curve(self.cases.happened[fold], self.held_out[fold]) for fold in self.folds]))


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
    _tuned: dict[Learner, Tuned] = field(default_factory=dict)

    def tuned(self, method: Method) -> Tuned:
        if method == "stack":
            return self._stacked()
        if method not in self._tuned:
            self._tuned[method] = self._search(method, self.cases)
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
        meta = self._search(
            self.options["meta_model"], Cases(Design(pd.Index(names), {}, True), matrix, self.cases.happened)
        )
        return replace(meta, model=Stack([base.model for base in bases], meta.model))

    def _search(self, learner: Learner, cases: Cases) -> Tuned:
        settings = self._settings(learner, cases.matrix.shape[1] - 1)
        trials = [Trial(learner, setting, cases, self.folds, self.seed) for setting in settings]
        best = significant(np.array([trial.mean_auc for trial in trials])).argmax() if len(trials) > 1 else 0
        return Tuned(train(learner, settings[best], cases, self.seed), trials, trials[best])

    def _settings(self, learner: Learner, features: int) -> list[Setting]:
        searching = self.options["tune"] and self.folds
        grid = {
            key: self.options.get(key, tried if searching else [usual])
            for key, (usual, tried) in grid_of(learner, features).items()
        }
        return [dict(zip(grid, values, strict=True)) for values in product(*grid.values())]


def stratified_folds(happened: np.ndarray, folds: int, seed: int) -> list[np.ndarray]:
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
