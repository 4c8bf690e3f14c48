import os

import pytest

from ringplanner.planning.compiling import runner

os.environ["QT_QPA_PLATFORM"] = "offscreen"


@pytest.fixture(scope="session", autouse=True)
def compiled_kernels():
    assert runner.wait_until_built()


@pytest.fixture
def brief_grooming(monkeypatch):
    """A search for rings of circuits that ends by itself soon, so that no test depends on the clock."""
    monkeypatch.setattr("ringplanner.planning.circuits.run.LONGEST_COOLING", 12_000)
    monkeypatch.setattr("ringplanner.planning.circuits.run.LONG_COOLINGS", 3)
    monkeypatch.setattr("ringplanner.planning.circuits.cheapening.LONGEST_COOLING", 16_000)
    monkeypatch.setattr("ringplanner.planning.circuits.cheapening.LONG_COOLINGS", 4)
