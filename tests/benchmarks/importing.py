"""Import time and memory at 10,000 and 100,000 rows: python -m tests.benchmarks.importing

With `refusals`, and perhaps parts of the cases' names, the same for files that pass a limit.
"""

import random
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from ringplanner import Lightpath, Link, Network, Node, save
from tests.support import oversized
from tests.support.importing import write

SIZES = (10_000, 100_000)
# Memory is what the import adds to the process, plus the peak of the process that reads workbooks.
MEASURE = """
import resource, sys, time
from ringplanner import load
def peak(): return int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
before, start = peak(), time.perf_counter()
network = load(*sys.argv[1:])
reader = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
rows = len(network.nodes) + len(network.links) + len(network.lightpaths)
print(time.perf_counter() - start, (peak() - before + reader) / 1024, rows)
"""
# The whole process, and the one that reads workbooks, with 3 GB to address.
REFUSE = """
import resource, sys, time
resource.setrlimit(resource.RLIMIT_AS, (3 * 2**30, 3 * 2**30))
from pathlib import Path
from ringplanner import InputError
from tests.support.oversized import read
start, outcome = time.perf_counter(), "NOT REFUSED"
try:
    read(Path(sys.argv[1]))
except InputError as error:
    outcome = error.problems[0].partition(": ")[2].partition(", the most")[0]
seconds = time.perf_counter() - start
own = int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
reader = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(f"{seconds:6.1f} s {max(own, reader) / 1024:6.0f} MB  {outcome}")
"""
ITEMS = 1_000_000
REFUSED = {
    **{name: partial(make, ITEMS) for name, make in oversized.NETWORKS.items()},
    **{name: partial(make, 3 * ITEMS) for name, make in oversized.OWN_FILES.items()},
    "lists.json": lambda: "[" + "[]," * 60 * ITEMS + "[]]",
    "lists.ringplan": lambda: oversized.own("network", nodes="[]," * 60 * ITEMS + "[]"),
    "objects.json": lambda: "[" + "{}," * 60 * ITEMS + "{}]",
    "values.json": lambda: "[" + "0," * 120 * ITEMS + "0]",
    "rows.csv": lambda: "from,to,km\n" + "A,B,1\n" * 30 * ITEMS,
    "cells.csv": lambda: ("1," * 100 + "\n") * ITEMS,
    "cells.xlsx": lambda: oversized.workbook(("1," * 29 + "1\n") * 700_000),
    "elements.kml": lambda: "<kml>" + "<a/>" * 45 * ITEMS + "</kml>",
    "lines.gml": lambda: "graph [" + "\n" * 180 * ITEMS + "]",
    "bytes.csv": lambda: "x" * 300 * ITEMS,
}


def network_of(rows):
    """A twentieth nodes, a tenth links, and the rest lightpaths, half of them with routes."""
    chance, size = random.Random(rows), rows // 20
    nodes = [Node(f"Site {n}", chance.uniform(5, 15), chance.uniform(45, 55)) for n in range(size)]
    links = [
        Link(f"L{n}+{step}", nodes[n].id, nodes[(n + step) % size].id, round(chance.uniform(1, 80), 1))
        for step in (1, 7)
        for n in range(size)
    ]
    paths = []
    for number in range(rows - 3 * size):
        start = chance.randrange(size - 6)
        route = links[start : start + chance.randint(1, 5)]
        fixed = tuple(link.id for link in route) if number % 2 else None
        paths.append(Lightpath(f"P{number}", route[0].a, route[-1].b, fixed, "OC-48"))
    return Network(tuple(nodes), tuple(links), tuple(paths), coordinates="geographic")


def measure(network, suffix):
    with tempfile.TemporaryDirectory() as folder:
        save(network, Path(folder) / f"network{suffix}")
        command = [sys.executable, "-c", MEASURE, *Path(folder).iterdir()]
        runs = [tuple(map(float, subprocess.check_output(command).split())) for _ in range(3)]
    return min(runs)


def refusals(wanted):
    for name, make in REFUSED.items():
        if not wanted or any(part in name for part in wanted):
            with tempfile.TemporaryDirectory() as folder:
                path = write(Path(folder), name, make())
                figures = subprocess.check_output([sys.executable, "-c", REFUSE, path], text=True)
                print(f"{name:26}{path.stat().st_size / 2**20:5.0f} MB {figures}", end="", flush=True)


def main():
    networks = list(map(network_of, SIZES))
    print(f"format     {SIZES[0]:>12,} rows {SIZES[1]:>12,} rows   time ratio   memory ratio")
    for suffix in (".csv", ".xlsx", ".graphml", ".geojson"):
        small, large = (measure(network, suffix) for network in networks)
        assert (small[2], large[2]) == SIZES
        figures = "".join(f"{seconds:8.2f} s {megabytes:4.0f} MB" for seconds, megabytes, _ in (small, large))
        print(f"{suffix:10}{figures} {large[0] / small[0]:12.1f} {large[1] / small[1]:14.1f}")


if __name__ == "__main__":
    refusals(sys.argv[2:]) if sys.argv[1:2] == ["refusals"] else main()
