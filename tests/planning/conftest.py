"""Kernels must give the same results both ways."""

import pytest

from ringplanner.planning.compiling import build, runner


@pytest.fixture(params=["interpreted", "compiled"])
def interpreted_and_compiled(request, monkeypatch):
    loader = runner._Loader()
    monkeypatch.setattr(runner, "loader", loader)
    if request.param == "compiled":
        for function in build.ENTRY_POINTS:
            loader.load(function)
        assert len(loader.loaded) == len(build.ENTRY_POINTS)
    else:
        monkeypatch.setattr(loader, "load", lambda _: None)
