"""The likelihood of two classes against the general one."""

import numpy as np
import pytest

from quantsheet.functions.classification.likelihood import _many_classes, _two_classes


@pytest.mark.parametrize("size", [0, 1, 300])
def test_two_classes_are_a_case_of_many(size):
    random = np.random.default_rng(0)
    cases = random.normal(size=(9_000, 3)), random.integers(2, size=9_000), random.integers(1, 4, 9_000) * 1.0
    coefficients = size * random.normal(size=3)
    quick, plain = _two_classes(*cases)(coefficients), _many_classes(*cases)(coefficients)
    for part in ("value", "gradient", "information"):
        np.testing.assert_allclose(getattr(quick, part), getattr(plain, part), rtol=1e-9)
