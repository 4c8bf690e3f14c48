"""The installed program on an X server, worked from outside as a person would."""

import os
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager

import pytest

from ringplanner import Network, api, save

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Xvfb")


@contextmanager
def running(command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def until(condition):
    deadline = time.monotonic() + 60
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.2)
    return result


def test_draw_plan_and_save_on_xcb(tmp_path):
    file = tmp_path / "drawn.ringplan"
    save(Network(), file)
    with ExitStack() as stack:
        screen = ["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", "1366x768x24"]
        number = (
            stack.enter_context(running(screen, stdout=subprocess.PIPE, text=True)).stdout.readline().strip()
        )
        folders = {"XDG_CONFIG_HOME": str(tmp_path), "RINGPLANNER_STATE": str(tmp_path)}
        environment = {**os.environ, **folders, "DISPLAY": f":{number}", "QT_QPA_PLATFORM": "xcb"}

        def xdotool(words):
            return subprocess.run(
                ["xdotool", *words.split()], env=environment, capture_output=True, text=True
            ).stdout

        def saved():
            xdotool("key ctrl+s sleep 0.3")
            return api.open_project(file)

        stack.enter_context(running(["openbox"], env=environment))
        until(lambda: xdotool("get_num_desktops"))
        command = [sys.executable, "-m", "ringplanner", file]
        program = stack.enter_context(running(command, env=environment, stderr=subprocess.PIPE, text=True))
        until(lambda: "drawn.ringplan" in xdotool("getactivewindow getwindowname"))
        a, b, c = "mousemove 400 200 click 1", "mousemove 800 200 click 1", "mousemove 600 420 click 1"
        for step in (
            "sleep 1 key n",
            a,
            b,
            c,
            "key l",
            a,
            b,
            c,
            a,
            b,
            c,
            "key p",
            a,
            b,
            "key Return",
            c,
            a,
            "key Return",
        ):
            xdotool(f"{step} sleep 0.15")
        until(lambda: len(saved().network.lightpaths) == 2)
        xdotool("key F5")
        design = until(lambda: saved().design)
        xdotool("key ctrl+q")
        assert program.wait(30) == 0
        assert "Traceback" not in program.stderr.read()
    assert (design.adms, design.optimal) == (3, True)
