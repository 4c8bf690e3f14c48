"""How good, and how fast, the planner is. Each run is a whole process.

python -m tests.benchmarks.planner SUITE [--seconds S] [--folder FOLDER] [NAME ...]
"""

import argparse
import compileall
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import replace
from pathlib import Path

import ringplanner
from ringplanner import Stopped, load, load_design, plan, save
from ringplanner.planning.compiling.runner import wait_until_built
from tests.benchmarks.networks import LARGE, SMALL, UNROUTED, build
from tests.benchmarks.plain_rpa import plain_rpa

REROUTED = ("polska", "nobel-germany", "geant", "janos-us", "nobel-eu", "germany50", "cost266")
# A process's peak memory starts from its parent's, and building a network can take a gigabyte. So a small
# process stands between.
MEASURING = """
import os, subprocess, sys, time
started = time.perf_counter()
usage = os.wait4(subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL).pid, 0)[2]
print(time.perf_counter() - started, usage.ru_maxrss / 1024)
"""


def run(file, *flags, checkout=None):
    """The design, the seconds taken and the peak memory in MB. Another checkout may make it."""
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "design.json")
        command = [sys.executable, "-m", "ringplanner", "plan", file, *map(str, flags), "-o", output]
        measured = subprocess.check_output([sys.executable, "-c", MEASURING, *command], cwd=checkout)
        seconds, memory = measured.split()
        return load_design(output), float(seconds), float(memory)


def quality(files, seconds):
    print("| Network | RPA | best | Bound | Gap | Seconds | MB |\n|---|--:|--:|--:|--:|--:|--:|")
    designs = []
    for file in files:
        design, taken, memory = run(file, "--time-limit", seconds)
        designs.append(design)
        gap = "proved" if design.optimal else f"{design.adms / design.lower_bound - 1:.2%}"
        figures = f"{design.rpa_adms} | {design.adms} | {design.lower_bound} | {gap}"
        print(f"| {file.stem} | {figures} | {taken:.1f} | {memory:.0f} |", flush=True)
    totals = (
        sum(getattr(design, field) for design in designs) for field in ("rpa_adms", "adms", "lower_bound")
    )
    proved = f"{sum(design.optimal for design in designs)} of {len(designs)} proved"
    print(f"| All | {' | '.join(map(str, totals))} | {proved} | | |")


def route_choice(files, seconds, scratch):
    print(
        "| Network | Default routes | Up to 50% longer | Bound | Saving | Rerouted | Seconds |\n|---|"
        + "--:|" * 6
    )
    for file in files:
        network, free = load(file), Path(scratch, "released.ringplan")
        save(replace(network, lightpaths=tuple(replace(p, links=None) for p in network.lightpaths)), free)
        plain = run(free, "--time-limit", seconds)[0]
        design, taken, _ = run(free, "--time-limit", seconds, "--max-detour", 1.5)
        bound = "proved" if design.optimal else design.lower_bound
        figures = f"{plain.adms} | {design.adms} | {bound} | {1 - design.adms / plain.adms:.1%}"
        rerouted = f"{len(design.rerouted)} of {len(network.lightpaths)}"
        print(f"| {file.stem} | {figures} | {rerouted} | {taken:.1f} |", flush=True)


def speed(files):
    print("| Network | Seconds | MB | Plain networkx, seconds | Ratio |\n|---|--:|--:|--:|--:|")
    for file in files:
        _, taken, memory = min((run(file, "--method", "rpa") for _ in range(3)), key=lambda result: result[1])
        baseline = " | "
        if file.stem == "scale-mesh-10k":
            network, started = load(file), time.perf_counter()
            plain_rpa(network)
            plain = time.perf_counter() - started
            baseline = f"{plain:.1f} | {plain / taken:.1f}"
        print(f"| {file.stem} | {taken:.2f} | {memory:.0f} | {baseline} |", flush=True)


def stopping(files):
    """Seconds from Stop to the design. One in brackets came before the first design, and gave none."""
    moments = (0.3, 1, 2, 3, 5, 8)
    print(f"| Network | {' | '.join(f'At {moment} s' for moment in moments)} |\n|---|{'--:|' * len(moments)}")
    for file in files:
        cells = []
        for moment in moments:
            network, stop = load(file), threading.Event()
            threading.Timer(moment, stop.set).start()
            due = time.perf_counter() + moment
            try:
                plan(network, time_limit=60, stop=stop)
                cells.append(f"{time.perf_counter() - due:.2f}" if stop.is_set() else "done")
            except Stopped:
                cells.append(f"({time.perf_counter() - due:.2f})")
        print(f"| {file.stem} | {' | '.join(cells)} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", choices=["small", "large", "unrouted", "stop", "routes", "speed"])
    parser.add_argument("names", nargs="*")
    parser.add_argument("--seconds", type=float)
    parser.add_argument("--folder", type=Path, help="take NAME.ringplan from here where it exists")
    options = parser.parse_intermixed_args()
    wait_until_built()
    # As installing does. Where Python may not write bytecode, each run would compile the sources again.
    compileall.compile_dir(Path(ringplanner.__file__).parent, quiet=1)
    with tempfile.TemporaryDirectory() as scratch:

        def files(names):
            for name in options.names or names:
                file = (options.folder or Path(scratch)) / f"{name}.ringplan"
                if not file.exists():
                    save(build(name), file := Path(scratch, file.name))
                yield file

        if options.suite == "speed":
            speed(files(LARGE))
        elif options.suite == "unrouted":
            quality(files(UNROUTED), options.seconds or 10)
        elif options.suite == "stop":
            stopping(files(UNROUTED))
        elif options.suite == "routes":
            route_choice(files(f"sndlib-{name}" for name in REROUTED), options.seconds or 30, scratch)
        else:
            small = options.suite == "small"
            quality(files(SMALL if small else LARGE), options.seconds or (10 if small else 30))


if __name__ == "__main__":
    main()
