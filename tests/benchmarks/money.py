"""The least cost, beside the fewest ADMs lit.

python -m tests.benchmarks.money [--seconds S] [--seed N] [--folder FOLDER] [NAME ...]
"""

import argparse
import time
from dataclasses import replace
from pathlib import Path

from ringplanner import load, plan, verify
from ringplanner.analysis.materials import bill_of_materials
from ringplanner.model import Catalogue, Part
from ringplanner.model.equipment.catalogue import ADM, CARD, PORT
from ringplanner.model.rules import ADMS, COST
from ringplanner.planning.compiling.runner import wait_until_built
from tests.benchmarks.light import NETWORKS, build

COLUMNS = "Fewest ADMs", "Their cost", "ADMs", "Least cost", "Without cards", "Bound", "Saved", "Bound/cost"
# Made up, as the prices of the parts for light are.
SHELVES = {"OC-12": 3000, "OC-48": 7200, "OC-192": 18000}
CARDS = {"DS3": (2100, 12), "OC-3": (2400, 4), "OC-12": (3600, 4), "OC-48": (3200, 1), "GbE": (2900, 4)}


def priced(network):
    shelves = (Part(ADM, rate, f"{rate} shelf", price) for rate, price in SHELVES.items())
    cards = (Part(CARD, rate, f"{rate} card", price, ports=ports) for rate, (price, ports) in CARDS.items())
    return replace(network, catalogue=Catalogue((*network.catalogue.parts, *shelves, *cards)))


def planned(network, minimise, seconds, seed):
    network = replace(network, settings=replace(network.settings, minimise=minimise))
    started = time.perf_counter()
    design = plan(network, time_limit=seconds, seed=seed)
    taken = time.perf_counter() - started
    assert not verify(network, design)
    return design, taken


def measure(network, seconds, seed):
    """Each search has the whole time."""
    fewest, _ = planned(network, ADMS, seconds, seed)
    least, taken = planned(network, COST, seconds, seed)
    cards = sum(n.cost_to_order or 0 for n in bill_of_materials(network, least) if n.item in (CARD, PORT))
    figures = fewest.adms, fewest.cost, least.adms, least.cost, least.cost - cards, least.cost_bound, taken
    return figures, f" ({len(fewest.unlit)} and {len(least.unlit)} unlit)" * bool(fewest.unlit or least.unlit)


def show(name, figures):
    _, dearer, _, cost, _, bound, seconds = figures
    cells = *(f"{n:,.0f}" for n in figures[:-1]), f"{1 - cost / dearer:.1%}", f"{bound / cost:.0%}"
    print(f"| {name} | {' | '.join(cells)} | {seconds:.1f} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--folder", type=Path, help="of projects with light and prices, to use instead")
    given = parser.parse_args()
    paths = {path.stem: path for path in sorted(given.folder.glob("*.ringplan"))} if given.folder else {}
    wait_until_built()
    print(f"| Network | {' | '.join(COLUMNS)} | Seconds |\n|---|" + "--:|" * (len(COLUMNS) + 1))
    rows = []
    for name in given.names or paths or NETWORKS:
        figures, remark = measure(
            load(paths[name]) if paths else priced(build(name)), given.seconds, given.seed
        )
        show(name + remark, figures)
        rows.append(figures)
    show("Sum", [sum(column) for column in zip(*rows, strict=True)])


if __name__ == "__main__":
    main()
