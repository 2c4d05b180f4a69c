"""Ward's merges from centroids against scipy's from the table of distances."""

import numpy as np
import pytest
from scipy.cluster import hierarchy

from quantsheet.functions.clustering.mutual_neighbours import ward_merges
from quantsheet.functions.clustering.ward import Tree


@pytest.mark.parametrize("shape", [(2, 3), (40, 1), (300, 2), (600, 5), (200, 30)])
def test_the_merges_are_scipys(shape):
    values = 1e3 + np.random.default_rng(0).lognormal(size=shape)
    np.testing.assert_allclose(ward_merges(values), hierarchy.ward(values), rtol=1e-9)


def test_ties_are_left_to_scipy():
    ratings = np.random.default_rng(0).integers(1, 6, (600, 4)).astype(float)
    assert ward_merges(ratings) is None
    np.testing.assert_array_equal(Tree.of(ratings).parts, hierarchy.ward(ratings)[:, :2])


def test_a_chain_of_merges_is_cut_below_its_top():
    values = 3.0 ** np.arange(40)[:, None]
    assert Tree.of(values).cut(3).tolist() == [0] * 38 + [1, 2]
