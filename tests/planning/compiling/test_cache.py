"""Planning works whatever the state of the kernels' cache."""

import os
import subprocess
from dataclasses import replace

from ringplanner import load, load_design, plan, save
from tests.support.commands import command_line
from tests.support.networks import example

NO_LIMIT = 600


def test_a_small_network_is_solved_where_nothing_can_be_cached(tmp_path):
    (tmp_path / "file").touch()
    network = replace(load(example("metro-ring")), name="")
    save(network, tmp_path / "n.ringplan")
    command = command_line("plan n.ringplan --time-limit 600 -o d.json")
    environment = {**os.environ, "RINGPLANNER_CACHE": str(tmp_path / "file" / "cache")}
    subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True)
    assert load_design(tmp_path / "d.json") == plan(network, time_limit=NO_LIMIT)
