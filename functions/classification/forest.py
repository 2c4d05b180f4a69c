"""A random forest that scores by its trees' votes.

The trees are scikit-learn's, and are drawn as its forest draws them. That forest averages the leaves' shares instead of
counting votes, and on a few hundred rows spends most of its time on setting the trees up.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from quantsheet.functions.core.results import ratio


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
        from sklearn.tree import DecisionTreeClassifier

        random, rows = np.random.RandomState(seed), len(features)
        grown, unseen = [], []
        for tree_seed in random.randint(np.iinfo(np.int32).max, size=trees):
            random.seed(tree_seed)
            draws = np.bincount(random.randint(rows, size=rows), minlength=rows)
            random.seed(tree_seed)
            tree = DecisionTreeClassifier(max_features=split_features, random_state=random)
            grown.append(tree.fit(features, happened, draws.astype(float), check_input=False).tree_)
            unseen.append(draws == 0)
        return cls(grown, np.array(unseen))

    def share_of_votes(self, features: np.ndarray) -> np.ndarray:
        return sum((_votes(tree, features) for tree in self.trees), np.zeros(len(features))) / len(self.trees)

    def out_of_bag(self, training_features: np.ndarray) -> np.ndarray:
        """Per training row, the share of votes among the trees that never saw it; undefined if all did."""
        votes = np.zeros(len(training_features))
        for tree, unseen in zip(self.trees, self.unseen, strict=True):
            votes[unseen] += _votes(tree, training_features[unseen])
        return ratio(votes, self.unseen.sum(axis=0))

    @property
    def importances(self) -> np.ndarray:
        """Each feature's share of a tree's fall in impurity, summed over the trees."""
        return np.sum([tree.compute_feature_importances() for tree in self.trees], axis=0)


def _votes(tree: Any, features: np.ndarray) -> np.ndarray:
    """1 for the event and 0 against it; a leaf of identical rows that is split evenly gives a half."""
    others, events = tree.value[:, 0].T
    return np.heaviside(events - others, 0.5)[tree.apply(features)]
