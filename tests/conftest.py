import os

import pytest

from ringplanner.planning.compiling import cache

os.environ["QT_QPA_PLATFORM"] = "offscreen"


@pytest.fixture(scope="session", autouse=True)
def compiled_kernels():
    assert cache.wait_until_built()
