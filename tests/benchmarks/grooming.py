"""Grooming, hand-offs and hand edits.

python -m tests.benchmarks.grooming SUITE [--seconds S] [--folder FOLDER] [--beside CHECKOUT] [NAME ...]
"""

import argparse
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from functools import partial
from importlib.resources import files
from itertools import combinations
from pathlib import Path

import networkx as nx

from ringplanner import Circuit, Lightpath, Settings, plan, save
from ringplanner.model.rings.ring_types import parse_ring_type
from ringplanner.planning.compiling.runner import wait_until_built
from ringplanner.revising.moves import Mover
from tests.benchmarks.networks import core_with_arcs, published_plant, random_pairs, without_traffic
from tests.benchmarks.planner import run

MIX = {"DS1": 15, "DS3": 40, "OC-3": 25, "OC-12": 12, "GbE": 8}
FINISH_COMPILING = "from ringplanner.planning.compiling import runner; runner.wait_until_built()"
MESH = partial(published_plant, "gabriel/100/0")


def all_to_all(plant, _):
    return [(a, b, "OC-3") for a, b in combinations(plant, 2)]


def mixed(plant, rng, count):
    signals = rng.choices(list(MIX), list(MIX.values()), k=count)
    return [
        (route[0], route[-1], s)
        for route, s in zip(random_pairs(plant, rng, count, 0.6), signals, strict=True)
    ]


NETWORKS = {
    "all-to-all-8": (partial(core_with_arcs, 8, 0), all_to_all, "OC-48:upsr"),
    "all-to-all-16": (partial(core_with_arcs, 16, 0), all_to_all, "OC-48:upsr"),
    "all-to-all-16-hub": (partial(core_with_arcs, 16, 0), all_to_all, "OC-48:upsr"),
    "ring-12": (partial(core_with_arcs, 12, 0), partial(mixed, count=100), "OC-48:upsr"),
    "polska": (partial(published_plant, "sndlib/polska"), partial(mixed, count=250), "OC-192:upsr"),
    "geant-blsr": (partial(published_plant, "sndlib/geant"), partial(mixed, count=500), "OC-192:blsr2"),
    "horseshoes": (partial(core_with_arcs, 8, 5), partial(mixed, count=600), "OC-48:upsr"),
    "mesh-2k": (MESH, partial(mixed, count=2_000), "OC-192:blsr2"),
    "mesh-20k": (MESH, partial(mixed, count=20_000), "OC-192:blsr2"),
}


def build(name):
    make_plant, make_circuits, kind = NETWORKS[name]
    plant, by_hub = make_plant(), name.endswith("-hub")
    network, wanted = without_traffic(plant, name), make_circuits(plant, random.Random(name))
    return replace(
        network,
        nodes=(replace(network.nodes[0], hub=by_hub), *network.nodes[1:]),
        circuits=tuple(
            Circuit(f"C{n}", f"N{a}", f"N{b}", signal) for n, (a, b, signal) in enumerate(wanted, 1)
        ),
        settings=Settings(ring_types=(parse_ring_type(kind),), hand_offs="hubs" if by_hub else "never"),
    )


def quality(paths, seconds):
    print("| Network | Circuits | First fit | Fewest ADMs | Bound | Seconds | MB |\n|---|" + "--:|" * 6)
    for path in paths:
        design, taken, memory = run(path, "--time-limit", seconds)
        figures = len(design.carried), run(path, "--method", "rpa")[0].adms, design.adms
        counts = " | ".join(f"{figure:,}" for figure in figures)
        bound = "proved" if design.optimal else f"{design.lower_bound:,}"
        print(
            f"| {path.stem} | {counts} | {bound} | {taken:.1f} | {memory:.0f} |",
            flush=True,
        )


def beside(checkout, paths, seconds):
    """The other checkout gets ten times as long."""
    # It compiles its kernels meanwhile.
    run(paths[0].resolve(), "--time-limit", 2 * seconds, checkout=checkout)
    print("| Network | Its ADMs | Its bound | ADMs | Bound | Seconds | MB |\n|---|" + "--:|" * 6)
    for path in map(Path.resolve, paths):
        theirs = run(path, "--time-limit", 10 * seconds, checkout=checkout)[0]
        ours, taken, memory = run(path, "--time-limit", seconds)
        counts = " | ".join(f"{d.adms:,} | {d.lower_bound:,}" for d in (theirs, ours))
        print(f"| {path.stem} | {counts} | {taken:.1f} | {memory:.0f} |", flush=True)


def first_start(paths, seconds):
    print("| Network | Kernels | Fewest ADMs | Seconds |\n|---|---|--:|--:|")
    for path in paths:
        with tempfile.TemporaryDirectory() as os.environ["RINGPLANNER_CACHE"]:
            for kernels in ("not compiled", "compiled"):
                design, taken, _ = run(path, "--time-limit", seconds)
                print(f"| {path.stem} | {kernels} | {design.adms:,} | {taken:.1f} |", flush=True)
                # The rest are still being compiled, and would take a core from the next run.
                subprocess.run([sys.executable, "-c", FINISH_COMPILING], check=True)


def zoo(names, seconds):
    """A service between every other pair of sites, as lightpaths and as circuits."""
    names = names or sorted(
        entry.name.removesuffix(".json") for entry in (files("topohub") / "data/topozoo").iterdir()
    )
    times, wrong, plants = [], 0, 0
    for name in names:
        plant = published_plant(f"topozoo/{name}")
        if not nx.is_connected(plant):
            continue
        plants, bridges = plants + 1, nx.Graph(list(nx.bridges(plant)))
        empty, pairs = without_traffic(plant, name), list(combinations(sorted(plant), 2))[::2]
        rules = Settings(ring_types=(parse_ring_type("OC-48:upsr"),), hand_offs="needed")
        for make in (Lightpath, partial(Circuit, signal="DS3")):
            network = replace(empty, settings=rules).with_services(
                make(f"{a}-{b}", f"N{a}", f"N{b}") for a, b in pairs
            )
            started = time.perf_counter()
            design = plan(network, time_limit=seconds if len(plant) <= 40 else 0)
            if len(plant) <= 40:
                times.append(time.perf_counter() - started)
            on_spurs = {
                f"{a}-{b}" for a, b in pairs if a in bridges and b in bridges and nx.has_path(bridges, a, b)
            }
            tails = {link for item in design.carried for leg in item.legs for link in leg.links}
            wrong += len(on_spurs ^ {item.id for item in design.unprotected})
            wrong += sum(not bridges.has_edge(*map(int, link[1:].split("-"))) for link in tails)
    print(f"{plants} plants; {wrong} services wrongly left out or tails that are no bridges.")
    print(
        f"Up to 40 sites: median {statistics.median(times):.1f} s, longest {max(times):.1f} s of {seconds:g}."
    )


def hand_edits():
    network, rng = build("mesh-2k"), random.Random(0)
    design, times = plan(network, time_limit=3), {"offers": [], "move": []}
    for circuit in rng.sample(network.circuits, 40):
        started = time.perf_counter()
        offers = (mover := Mover(network, design, circuit.id)).offers()
        times["offers"].append((offered := time.perf_counter()) - started)
        design = mover.moved(offers[0].ring)[1]
        times["move"].append(time.perf_counter() - offered)
    for what, seconds in times.items():
        print(
            f"{what}: median {1000 * statistics.median(seconds):.0f} ms, worst {1000 * max(seconds):.0f} ms"
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", choices=["circuits", "first-start", "zoo", "edits"])
    parser.add_argument("names", nargs="*")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--folder", type=Path, help="plan the .ringplan files in it instead")
    parser.add_argument("--beside", type=Path, help="for circuits: another checkout to compare with")
    options = parser.parse_intermixed_args()
    if options.suite != "first-start":
        wait_until_built()
    if options.suite == "zoo":
        zoo(options.names, options.seconds)
    elif options.suite == "edits":
        hand_edits()
    else:
        with tempfile.TemporaryDirectory() as scratch:
            for name in () if options.folder else options.names or NETWORKS:
                save(build(name), Path(scratch, f"{name}.ringplan"))
            paths = sorted((options.folder or Path(scratch)).glob("*.ringplan"))
            suite = quality if options.suite == "circuits" else first_start
            suite = partial(beside, options.beside) if options.beside else suite
            suite([path for path in paths if path.stem in (options.names or [path.stem])], options.seconds)


if __name__ == "__main__":
    main()
