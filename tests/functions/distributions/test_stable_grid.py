"""Expected values: scipy's integrals near the centre, and Bergström's series in the tails."""

import numpy as np
import pytest
from scipy import special, stats

from quantsheet.functions.distributions.stable_grid import DensityGrid

SHAPES = [(0.8, 0.5), (1.03, -0.9), (1.5, 0.0), (1.8, 0.6), (1.9995, -0.9995)]


@pytest.fixture(scope="module")
def grid():
    return DensityGrid(10.0)


@pytest.mark.parametrize(("alpha", "beta"), SHAPES)
def test_the_centre(grid, alpha, beta):
    z = np.array([-1.0, -0.3, 0.4, 1.5])
    expected = stats.levy_stable.logpdf(z + beta * np.tan(np.pi * alpha / 2), alpha, beta)
    assert grid.log_density(alpha, beta)(z) == pytest.approx(expected, abs=5e-5)


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(("alpha", "beta"), SHAPES)
def test_the_tails(grid, alpha, beta, side):
    z, skew, k = np.array([100.0, 1000.0, 9000.0]), side * beta * np.tan(np.pi * alpha / 2), np.arange(1, 20)[:, None]
    sizes = special.gamma(k * alpha + 1) / special.gamma(k + 1) * np.hypot(1, skew) ** k / (z + skew) ** (k * alpha + 1)
    expected = -((-1.0) ** k * sizes * np.sin(k * (np.pi * alpha / 2 + np.arctan(skew)))).sum(axis=0) / np.pi
    assert grid.log_density(alpha, beta)(side * z) == pytest.approx(np.log(expected), abs=5e-5)
