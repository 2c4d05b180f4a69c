import os

import pytest


def pytest_runtest_setup():
    if "QUANTSHEET_EXPECTED" not in os.environ:
        pytest.skip("it needs Windows Python with the add-in installed; .ci/windows runs it under Wine")
