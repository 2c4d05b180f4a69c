import numpy as np
import pytest
from scipy import stats

from quantsheet.functions.distributions.newton import differences
from quantsheet.functions.distributions.student_likelihood import StudentLikelihood


def test_the_height_and_its_derivatives_are_those_of_scipys_density():
    samples, rows = np.random.default_rng(0).standard_t(3, (3, 40)), np.arange(3)
    points = np.array([[-0.5, 0.3, -0.4], [1.2, -0.2, 0.1], [4.0, 0.1, 0.6]])
    likelihood = StudentLikelihood(samples, np.full(40, 1 / 40))

    def expected(at):
        return stats.t.logpdf(samples, np.exp(at[:, :1]), at[:, 1:2], np.exp(at[:, 2:])).mean(axis=1)

    assert likelihood.height(points, rows) == pytest.approx(expected(points))
    for exact, numerical in zip(likelihood.derivatives(points, rows), differences(expected, points), strict=True):
        assert exact == pytest.approx(numerical, abs=1e-4)
