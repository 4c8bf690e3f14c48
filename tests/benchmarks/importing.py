"""Import time and memory at 10,000 and 100,000 rows: python -m tests.benchmarks.importing"""

import random
import subprocess
import sys
import tempfile
from pathlib import Path

from ringplanner import Lightpath, Link, Network, Node, save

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


def main():
    networks = list(map(network_of, SIZES))
    print(f"format     {SIZES[0]:>12,} rows {SIZES[1]:>12,} rows   time ratio   memory ratio")
    for suffix in (".csv", ".xlsx", ".graphml", ".geojson"):
        small, large = (measure(network, suffix) for network in networks)
        assert (small[2], large[2]) == SIZES
        figures = "".join(f"{seconds:8.2f} s {megabytes:4.0f} MB" for seconds, megabytes, _ in (small, large))
        print(f"{suffix:10}{figures} {large[0] / small[0]:12.1f} {large[1] / small[1]:14.1f}")


if __name__ == "__main__":
    main()
