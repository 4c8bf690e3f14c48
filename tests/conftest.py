import os

import pytest

from ringplanner.planning.kernels import store

os.environ["QT_QPA_PLATFORM"] = "offscreen"


@pytest.fixture(scope="session", autouse=True)
def compiled_kernels():
    assert store.wait_until_built()
