import pytest

from support.calc import running_calc
from support.workbooks import require_libreoffice


@pytest.fixture(scope="session")
def calc(tmp_path_factory):
    require_libreoffice()
    with running_calc(tmp_path_factory.mktemp("office")) as running:
        yield running
