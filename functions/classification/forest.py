"""A random forest that scores by its trees' votes.

The trees are scikit-learn's, and are drawn as its forest draws them. That forest averages the leaves' shares instead of
counting votes, and on a few hundred rows spends most of its time on setting the trees up.
"""

import contextlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from quantsheet.functions.core.results import ratio

# Takes the times that each row was drawn, and the source of the features to try.
Grower = Callable[[np.ndarray, np.random.RandomState], Any]


@dataclass(frozen=True)
class VotingForest:
    """`unseen` has a row per tree, which marks the training rows that its sample left out."""

    trees: list[Any]
    unseen: np.ndarray

    @classmethod
    def grown(
        cls, features: np.ndarray, happened: np.ndarray, trees: int, split_features: int, seed: int
    ) -> "VotingForest":
        """`features` must be in single precision and without blanks, since the trees do not check them."""
        random, rows = np.random.RandomState(seed), len(features)
        grow, grown, unseen = _tree_grower(features, happened, split_features), [], []
        for tree_seed in random.randint(np.iinfo(np.int32).max, size=trees):
            random.seed(tree_seed)
            draws = np.bincount(random.randint(rows, size=rows), minlength=rows)
            random.seed(tree_seed)
            grown.append(grow(draws.astype(float), random))
            unseen.append(draws == 0)
        return cls(grown, np.array(unseen))

    def share_of_votes(self, features: np.ndarray) -> np.ndarray:
        cast = (votes[tree.apply(features)] for tree, votes in zip(self.trees, self._votes, strict=True))
        return sum(cast, np.zeros(len(features))) / len(self.trees)

    def out_of_bag(self, training_features: np.ndarray) -> np.ndarray:
        """Per training row, the share of votes among the trees that never saw it; undefined if all did."""
        votes = np.zeros(len(training_features))
        for tree, by_leaf, unseen in zip(self.trees, self._votes, self.unseen, strict=True):
            votes[unseen] += by_leaf[tree.apply(training_features[unseen])]
        return ratio(votes, self.unseen.sum(axis=0))

    @property
    def importances(self) -> np.ndarray:
        """Each feature's share of a tree's fall in impurity, summed over the trees."""
        return np.sum([tree.compute_feature_importances() for tree in self.trees], axis=0)

    @cached_property
    def _votes(self) -> list[np.ndarray]:
        """Per tree and leaf, 1 for the event and 0 against it; a leaf of equal rows that is split evenly gives half."""
        return [np.heaviside(tree.value[:, 0] @ [-1.0, 1.0], 0.5) for tree in self.trees]


def _tree_grower(features: np.ndarray, happened: np.ndarray, split_features: int) -> Grower:
    """The bare builder if it grows the estimator's tree. It is not public, so another scikit-learn may change it."""
    checked, bare = (partial(grow, features, happened, split_features) for grow in (_by_estimator, _by_builder))
    with contextlib.suppress(ImportError, TypeError, ValueError):
        draws = np.arange(1.0, len(features) + 1) % 3
        expected, found = (grow(draws, np.random.RandomState(0)) for grow in (checked, bare))
        if all(np.array_equal(getattr(expected, part), getattr(found, part)) for part in ("threshold", "value")):
            return bare
    return checked


def _by_estimator(features: np.ndarray, happened: np.ndarray, drawn: int, draws: np.ndarray, random: Any) -> Any:
    from sklearn.tree import DecisionTreeClassifier

    tree = DecisionTreeClassifier(max_features=drawn, random_state=random)
    return tree.fit(features, happened, draws, check_input=False).tree_


def _by_builder(features: np.ndarray, happened: np.ndarray, drawn: int, draws: np.ndarray, random: Any) -> Any:
    """Without the estimator's checks, which take longer than a tree on a few hundred rows."""
    from sklearn.tree._criterion import Gini
    from sklearn.tree._splitter import BestSplitter
    from sklearn.tree._tree import DepthFirstTreeBuilder, Tree

    classes = np.array([2], np.intp)
    splitter = BestSplitter(Gini(1, classes), drawn, 1, 0.0, random, None)
    tree = Tree(features.shape[1], classes, 1)
    builder = DepthFirstTreeBuilder(splitter, 2, 1, 0.0, np.iinfo(np.int32).max, 0.0)
    builder.build(tree, features, happened.astype(float)[:, None], draws, None)
    return tree
