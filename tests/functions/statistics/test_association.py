import numpy as np
import pytest
from scipy import stats

from quantsheet.functions.statistics.association import correlate


@pytest.mark.parametrize(("n", "levels"), [(3, 1000), (12, 4), (200, 7), (200, 10**9), (201, 7)])
def test_kendalls_tau_and_its_p_value_are_scipys(n, levels):
    first, second = np.random.default_rng(n).integers(levels, size=(2, n)).astype(float)
    expected = stats.kendalltau(first, first + second, method="asymptotic")
    assert correlate(first, first + second, "kendall") == pytest.approx((expected.statistic, expected.pvalue), rel=1e-9)
