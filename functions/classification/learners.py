"""The single classifiers: each one's settings, and its fit to training rows."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from math import isqrt, log2
from typing import Any, Literal

import numpy as np

from quantsheet.functions.classification.forest import VotingForest
from quantsheet.functions.classification.likelihood import LogitModel, fit_logit
from quantsheet.functions.core import InputError, counted
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.results import ratio
from quantsheet.functions.estimation.design import Design, first_collinear, require_full_rank
from quantsheet.functions.estimation.tree_units import TreeUnits

Learner = Literal["forest", "gbm", "cart", "logit", "lda", "bayes", "knn", "svm", "nnet"]
Setting = dict[str, Any]

_CALIBRATION_FOLDS = 3


def grid_of(learner: Learner, features: int) -> dict[str, tuple[Any, list[Any]]]:
    """Per setting: its value without tuning, and the values that tuning tries."""
    grids: dict[Learner, dict[str, tuple[Any, list[Any]]]] = {
        "forest": {"trees": (500, [500]), "split_features": (isqrt(features), [isqrt(features)])},
        "gbm": {"trees": (100, [50, 100, 150]), "depth": (2, [1, 2, 3])},
        "cart": {"depth": (3, [1, 2, 3, 5])},
        "knn": {"neighbours": (7, [5, 7, 9])},
        "svm": {"cost": (1.0, [0.25, 1.0, 4.0])},
        "nnet": {"units": (3, [1, 3, 5]), "penalty": (0.1, [0.0001, 0.1])},
    }
    return grids.get(learner, {})


@dataclass(frozen=True)
class Cases:
    """Rows to learn from. The matrix is the design's, so it begins with the constant."""

    design: Design
    matrix: np.ndarray
    happened: np.ndarray

    def part(self, rows: np.ndarray) -> "Cases":
        return Cases(self.design, self.matrix[rows], self.happened[rows])

    @cached_property
    def scaler(self) -> Any:
        from sklearn.preprocessing import StandardScaler

        return StandardScaler().fit(self.matrix[:, 1:])

    @cached_property
    def tree_units(self) -> TreeUnits:
        return TreeUnits.of(self.matrix[:, 1:])


class Model(ABC):
    """A fitted classifier."""

    @abstractmethod
    def scores(self, matrix: np.ndarray) -> np.ndarray:
        """Each row's probability of the event."""


@dataclass(frozen=True)
class _Logit(Model):
    fit: LogitModel

    def scores(self, matrix: np.ndarray) -> np.ndarray:
        return self.fit.probabilities(matrix)[:, 1]


@dataclass(frozen=True)
class _Standardised(Model):
    estimator: Any
    scaler: Any

    def scores(self, matrix: np.ndarray) -> np.ndarray:
        return self.estimator.predict_proba(_standardised(matrix, self.scaler))[:, 1]


@dataclass(frozen=True)
class Trees(Model):
    estimator: Any
    units: TreeUnits

    def scores(self, matrix: np.ndarray) -> np.ndarray:
        return self.estimator.predict_proba(self.units.applied(matrix[:, 1:]))[:, 1]

    @property
    def gini(self) -> np.ndarray:
        return _term_shares(self.estimator.feature_importances_)


@dataclass(frozen=True)
class Forest(Model):
    forest: VotingForest
    units: TreeUnits

    def scores(self, matrix: np.ndarray) -> np.ndarray:
        return self.forest.share_of_votes(self.units.applied(matrix[:, 1:]))

    def out_of_bag(self, training_matrix: np.ndarray) -> np.ndarray:
        return self.forest.out_of_bag(self.units.applied(training_matrix[:, 1:]))

    @property
    def gini(self) -> np.ndarray:
        return _term_shares(self.forest.importances)


def training_seconds(learner: Learner, setting: Setting, rows: int, features: int) -> float:
    """About how long `train` and the scoring of as many rows take."""
    sorting = rows * log2(rows + 1)
    match learner:
        case "forest":
            return setting["trees"] * (6e-4 + 6e-8 * sorting * min(setting["split_features"], features))
        case "gbm":
            return setting["trees"] * (8e-4 + 4e-9 * sorting * features * min(setting["depth"], 20))
        case "cart":
            return 1e-8 * sorting * features * min(setting["depth"], 20)
        case "knn":
            return rows**2 * (3e-9 + 1e-10 * features)
        case "svm":
            return rows**2 * (5e-8 + 2e-9 * features) * max(setting["cost"], 1) ** 0.4
        case "nnet":
            return rows * setting["units"] * (5e-6 + 2e-7 * features) + 4e-5 * rows
    return rows * features * (2e-7 + 6e-10 * features)


def train(learner: Learner, setting: Setting, cases: Cases, seed: int) -> Model:
    """Fit one classifier. Its scaling, like all else about it, comes from these cases alone."""
    if learner == "logit":
        return _Logit(fit_logit(cases.design, cases.matrix, cases.happened.astype(int)))

    import sklearn

    # The settings and the cases have been checked, and checking them again for every tree costs as much as growing it.
    with sklearn.config_context(skip_parameter_validation=True, assume_finite=True):
        if learner in ("forest", "gbm", "cart"):
            return _grown(learner, setting, cases, seed)
        estimator = _scaled_estimator(learner, setting, cases, seed)
        return _Standardised(estimator.fit(_standardised(cases.matrix, cases.scaler), cases.happened), cases.scaler)


def _standardised(matrix: np.ndarray, scaler: Any) -> np.ndarray:
    """As the scaler's transform, whose checks take longer than the arithmetic."""
    return (matrix[:, 1:] - scaler.mean_) / scaler.scale_


def _grown(learner: Learner, setting: Setting, cases: Cases, seed: int) -> Model:
    units = cases.tree_units
    features = units.applied(cases.matrix[:, 1:])
    if learner != "forest":
        return Trees(_tree_estimator(learner, setting, seed).fit(features, cases.happened), units)
    drawn, available = setting["split_features"], features.shape[1]
    if drawn > available:
        raise InputError(f"options: split_features is {drawn:,}, but there are only {counted(available, 'feature')}.")
    return Forest(VotingForest.grown(features, cases.happened, setting["trees"], drawn, seed), units)


def _tree_estimator(learner: Learner, setting: Setting, seed: int) -> Any:
    from sklearn.ensemble import GradientBoostingClassifier
    from sklearn.tree import DecisionTreeClassifier

    if learner == "cart":
        return DecisionTreeClassifier(max_depth=setting["depth"], min_samples_leaf=7, random_state=seed)
    return GradientBoostingClassifier(
        n_estimators=setting["trees"], max_depth=setting["depth"], subsample=0.5, min_samples_leaf=10, random_state=seed
    )


def _scaled_estimator(learner: Learner, setting: Setting, cases: Cases, seed: int) -> Any:
    if learner == "lda":
        from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

        _require_pooled_covariance(cases)
        return LinearDiscriminantAnalysis(tol=1e-12)  # its default drops nearly collinear directions without a word
    if learner == "bayes":
        from sklearn.naive_bayes import GaussianNB

        if not np.ptp(cases.matrix, axis=0).any():
            raise InputError("x: no feature varies among the training rows; at least one must.")
        return GaussianNB()
    if learner == "knn":
        from sklearn.neighbors import KNeighborsClassifier

        require_size(len(cases.matrix), setting["neighbours"], "knn", "training row")
        return KNeighborsClassifier(setting["neighbours"])
    if learner == "svm":
        from sklearn.calibration import CalibratedClassifierCV
        from sklearn.model_selection import StratifiedKFold
        from sklearn.svm import SVC

        require_size(
            int(np.bincount(cases.happened).min()), _CALIBRATION_FOLDS, "svm, the smaller class", "training row"
        )
        folds = StratifiedKFold(_CALIBRATION_FOLDS, shuffle=True, random_state=seed)
        return CalibratedClassifierCV(SVC(C=setting["cost"], gamma="auto"), cv=folds, ensemble=False)

    from sklearn.neural_network import MLPClassifier

    layers = (setting["units"],)
    return MLPClassifier(layers, "logistic", solver="lbfgs", alpha=setting["penalty"], max_iter=200, random_state=seed)


def _require_pooled_covariance(cases: Cases) -> None:
    terms = cases.design.terms
    require_size(len(cases.matrix), len(terms) + 1, "lda", "training row")
    require_full_rank(cases.matrix, terms)
    if (place := first_collinear(np.column_stack([cases.happened, cases.matrix]))) is not None:
        raise InputError(
            f"x: {terms[place - 1]} separates the classes exactly, so lda has no covariance; leave it out."
        )


def _term_shares(importances: np.ndarray) -> np.ndarray:
    """Each term's share of the fall in impurity, the constant first; undefined if nothing was split."""
    return ratio(np.append(0.0, importances), importances.sum())
