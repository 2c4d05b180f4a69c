"""The bare builder of trees against scikit-learn's estimator."""

import numpy as np
import pytest

from quantsheet.functions.classification import forest

FEATURES = np.random.default_rng(0).normal(size=(120, 4)).round(1).astype(np.float32)
HAPPENED = FEATURES[:, 0] + np.random.default_rng(1).normal(size=120) > 0


def test_the_bare_builder_suits_this_scikit_learn():
    assert forest._tree_grower(FEATURES, HAPPENED, 2).func is forest._by_builder


def takes_other_arguments():
    pass


def grows_another_tree(features, happened, *rest):
    return forest._by_estimator(features, ~happened, *rest)


@pytest.mark.parametrize("changed", [takes_other_arguments, grows_another_tree])
def test_the_estimator_grows_the_same_forest_if_the_builder_has_changed(monkeypatch, changed):
    quick = forest.VotingForest.grown(FEATURES, HAPPENED, 10, 2, seed=0)
    monkeypatch.setattr(forest, "_by_builder", changed)
    plain = forest.VotingForest.grown(FEATURES, HAPPENED, 10, 2, seed=0)
    np.testing.assert_array_equal(quick.share_of_votes(FEATURES), plain.share_of_votes(FEATURES))
    np.testing.assert_array_equal(quick.importances, plain.importances)
