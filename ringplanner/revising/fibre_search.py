"""Ways and cycles that pass some *parts* and keep off others: sites and links, as resources of the plant."""

from collections.abc import Collection, Iterator, Sequence
from heapq import heappop, heappush

from ringplanner.planning.routing.plant import PlantGraph, Route

# A link to pass may be entered at either end. So many of the shortest beginnings are followed up.
BEGINNINGS_KEPT = 8
# About a second's work.
MOST_WAYS_TRIED = 50_000


def link_of(plant: PlantGraph, part: int) -> int | None:
    return part - len(plant.node_ids) if part >= len(plant.node_ids) else None


def ends_of(plant: PlantGraph, part: int) -> tuple[int, int]:
    """A site is both its own ends."""
    return (part, part) if (link := link_of(plant, part)) is None else plant.ends[link]


def parts_of(plant: PlantGraph, route: Route) -> set[int]:
    return {*route.nodes, *map(plant.link_resource, route.links)}


def way_through(
    plant: PlantGraph, a: int, stops: Sequence[int], b: int, avoid: Collection[int]
) -> Route | None:
    """A simple way, by the shortest from each stop to the next. It is a cycle if `a` is `b`."""
    ways = [Route((a,), (), 0.0)]
    for place, stop in enumerate([*stops, b]):
        link, ends, ahead = link_of(plant, stop), ends_of(plant, stop), {*stops[place + 1 :], b}
        longer = []
        for way, (near, far) in ((way, step) for way in ways for step in dict.fromkeys((ends, ends[::-1]))):
            here, used = way.nodes[-1], {*avoid, *parts_of(plant, way)}
            closes = {a} if a == b and way.links else set()
            if {stop, near, far} & (used - {here} - closes) or (link is not None and far == here):
                continue
            barred = sorted((used | ahead | {far, stop}) - {here, near})
            if found := plant.route(here, ()) if here == near else plant.shortest(here, near, barred):
                longer.append(plant.route(a, (*way.links, *found.links, *([] if link is None else [link]))))
        ways = sorted(longer, key=lambda way: way.km)[:BEGINNINGS_KEPT]
    return next((way for way in ways if len(set(way.nodes)) == len(way.nodes) - (a == b)), None)


def cycles_through(plant: PlantGraph, start: int, parts: set[int], avoid: Collection[int]) -> Iterator[Route]:
    """The simple ones that pass the parts in any order, the shortest first. On a large plant it gives up."""
    to = {node: plant.distances_to(node) for part in (start, *parts) for node in ends_of(plant, part)}
    # Each way with the least that a cycle which begins with it can be long.
    queue = [(0.0, Route((start,), (), 0.0))]
    for _ in range(MOST_WAYS_TRIED):
        if not queue:
            return
        way = heappop(queue)[1]
        if way.links and way.nodes[-1] == start:
            yield from [way] if parts <= parts_of(plant, way) else []
            continue
        left = to.keys() - way.nodes
        for node, link in plant.hops[way.nodes[-1]]:
            is_free = link not in way.links and (not left if node == start else node not in way.nodes)
            if is_free and node not in avoid and plant.link_resource(link) not in avoid:
                km = way.km + plant.km[link]
                least = km + max(to[other][node] + to[other][start] for other in (start, *left))
                heappush(queue, (least, Route((*way.nodes, node), (*way.links, link), km)))
