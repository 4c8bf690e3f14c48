"""Small networks, written in a line or drawn at random."""

import random
from dataclasses import replace
from itertools import pairwise

from ringplanner import Lightpath, Link, Network, Node, Settings
from ringplanner.about import RESOURCES
from tests.support.brute_force import simple_paths

EXAMPLES = sorted((RESOURCES / "examples").glob("*.ringplan"))


def example(name):
    return RESOURCES / "examples" / f"{name}.ringplan"


def sketch(links, lightpaths="", **settings):
    """Links as "AB BC:12.5 CA:3:duct", lightpaths as fixed routes "ABC" or as ends "A-C".

    A second link between the same nodes is written "AB2".
    """
    made = []
    for text in links.split():
        name, km, *risks = [*text.split(":"), ""] if ":" not in text else text.split(":")
        made.append(Link(name, name[0], name[1], float(km) if km else None, tuple(risks)))
    between = {frozenset((link.a, link.b)): link.id for link in reversed(made)}
    paths = []
    for number, text in enumerate(lightpaths.split(), 1):
        route, _, rate = text.partition("@")
        hops = None if "-" in route else tuple(between[frozenset(hop)] for hop in pairwise(route))
        paths.append(Lightpath(f"P{number}", route[0], route[-1], hops, rate or None))
    names = sorted({end for link in made for end in (link.a, link.b)})
    return Network(tuple(map(Node, names)), tuple(made), tuple(paths), settings=Settings(**settings))


def with_random_lightpaths(network, rng, count, free=0.0, longest=99, links=None):
    usable = network if links is None else replace(network, links=tuple(links))
    names = [node.id for node in network.nodes]
    paths = []
    for _ in range(20 * count):
        a, b = rng.sample(names, 2)
        routes = sorted((route for route in simple_paths(usable, a, b) if len(route) <= longest), key=len)
        if routes and len(paths) < count:
            route = routes[int(len(routes) * rng.random() ** 3)]
            paths.append(Lightpath(f"P{len(paths)}", a, b, None if rng.random() < free else route))
    return replace(network, lightpaths=tuple(paths))


def random_network(seed, rules=False, free=0.2, detour=1.0, most_lightpaths=8):
    """A multigraph of up to seven nodes, often with bridges. No two routes are equally long."""
    rng = random.Random(seed)
    names = "ABCDEFG"[: rng.randint(3, 7)]
    ends = [*pairwise(names), *(rng.sample(names, 2) for _ in range(rng.randint(1, 5)))]
    ends += [(names[-1], names[0])] * (rng.random() < 0.7)

    def risks():
        return tuple(risk for risk in "xyz" if rng.random() < 0.15) if rules and seed % 2 else ()

    links = tuple(Link(f"L{n}", a, b, rng.uniform(1, 10), risks()) for n, (a, b) in enumerate(ends))
    settings = Settings(max_detour=detour)
    if rules:
        settings = Settings(rng.choice([None, 2, 3, 4]), rng.choice([None, rng.uniform(12, 35)]), detour)
    network = Network(tuple(map(Node, names)), links, settings=settings)
    network = with_random_lightpaths(network, rng, rng.randint(2, most_lightpaths), free)
    if rules and rng.random() < 0.4:
        rated = (replace(path, rate=rng.choice([None, "OC-48"])) for path in network.lightpaths)
        network = replace(network, lightpaths=tuple(rated))
    return network


def with_whole_lengths(network, step=4):
    """Many routes then tie, and some links have no length at all."""
    return replace(network, links=tuple(replace(link, km=link.km // step * step) for link in network.links))


def shuffled(network, seed):
    """The same network, with its rows in another order and some of them turned round."""
    rng = random.Random(seed)
    links = [replace(k, a=k.b, b=k.a) if rng.random() < 0.5 else k for k in network.links]
    rows = {"nodes": network.nodes, "links": links, "lightpaths": network.lightpaths}
    return replace(network, **{name: tuple(rng.sample(items, len(items))) for name, items in rows.items()})


def grid_network(side, count, seed=0):
    """A square grid with lightpaths between random nodes, which keeps the planner busy."""
    rng = random.Random(seed)
    cells = [(x, y) for x in range(side) for y in range(side)]
    nodes = tuple(Node(f"N{x}.{y}", 100.0 * x, 100.0 * y) for x, y in cells)
    links = tuple(
        Link(f"L{x}.{y}.{dx}", f"N{x}.{y}", f"N{x + dx}.{y + 1 - dx}", rng.uniform(5, 15))
        for x, y in cells
        for dx in (0, 1)
        if max(x + dx, y + 1 - dx) < side
    )
    ends = (rng.sample(nodes, 2) for _ in range(count))
    return Network(nodes, links, tuple(Lightpath(f"P{n}", a.id, b.id) for n, (a, b) in enumerate(ends)))
