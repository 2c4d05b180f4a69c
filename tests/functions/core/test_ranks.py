import numpy as np
import pandas as pd
import pytest

from quantsheet.functions.core.ranks import rank_largest_first, significant


def test_scores_an_ulp_apart_tie_even_across_a_rounding_boundary():
    around = 0.1234567890125 + np.arange(-3, 4) * np.spacing(0.1234567890125)
    assert len(set(significant(around))) == 2
    assert rank_largest_first(np.append(around, 0.12345678902)).tolist() == [2] * 7 + [1]


def test_each_column_is_ranked_apart_and_an_undefined_score_has_no_rank():
    scores = np.array([[0.5, np.inf], [np.nan, np.inf], [0.9, -np.inf], [0.5, 0.0]])
    np.testing.assert_array_equal(rank_largest_first(scores, "average"), [[2.5, 1.5], [np.nan, 1.5], [1, 4], [2.5, 3]])


@pytest.mark.parametrize("ties", ["min", "average", "dense"])
def test_ranks_with_ties_and_blanks_agree_with_pandas(ties):
    scores = np.random.default_rng(0).choice([np.nan, -1, 0, 0.5, 2], (12, 200))
    np.testing.assert_array_equal(
        rank_largest_first(scores, ties), pd.DataFrame(scores).rank(method=ties, ascending=False)
    )
