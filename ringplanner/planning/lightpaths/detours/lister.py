"""The routes that free lightpaths may take."""

from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from ringplanner.planning.compiling import arrays
from ringplanner.planning.compiling.random_kernel import drawn_from
from ringplanner.planning.compiling.runner import Kernel
from ringplanner.planning.lightpaths.chains.traffic import Demand, Traffic
from ringplanner.planning.lightpaths.detours import listing_kernel
from ringplanner.planning.routing.plant import PlantGraph, Route

# Past these, a demand's routes are sampled, and a bound can no longer rest on the list.
MOST_ROUTES, MOST_ROUTES_EACH, STEPS_PER_ROUTE = 60_000, 2000, 200
FEWEST_SAMPLES, MOST_SAMPLES, STEPS_PER_SAMPLE = 4, 64, 2000


class RouteLister:
    """Run `listing` to its end, and then take `traffic`."""

    def __init__(self, plain: Traffic, max_detour: float, with_shortcuts: bool = False) -> None:
        self._plain, self._detour, plant = plain, max_detour, plain.plant
        self._others: dict[int, list[Route]] = {}
        self._complete, self._finished, self._room = True, False, MOST_ROUTES
        self._between: Counter[tuple[int, int, int]] = Counter()
        for demand in plain.demands:
            self._between[_ends(demand)] += len(demand.lightpaths)
        size = len(plant.node_ids) + 1
        self._walk = listing_kernel.Walk(
            km_to_go=arrays.blank_floats(size),
            depth_of=arrays.blank_ints(size, arrays.NONE),
            node=arrays.blank_ints(size),
            link=arrays.blank_ints(size),
            km=arrays.blank_floats(size),
            first_tried=arrays.blank_ints(size),
            tried=arrays.blank_ints(size),
            found=arrays.blank_ints(size + 40 * MOST_ROUTES_EACH),
            random=drawn_from(np.random.default_rng(0)),
            keeps_all=int(with_shortcuts),
        )
        scratch = plant.new_scratch()
        self._measure = Kernel(listing_kernel.measure_from, plant.fibre, scratch, self._walk)
        self._list = Kernel(listing_kernel.list_routes, plant.fibre, scratch, self._walk)

    def listing(self) -> Iterator[None]:
        free = [(number, demand) for number, demand in enumerate(self._plain.demands) if demand.free]
        # Short demands have few routes, and leave their share to the long ones.
        free.sort(key=lambda pair: len(pair[1].route.links))
        for done, (number, demand) in enumerate(free):
            routes = self._routes_of(demand, max(0, self._room) // (len(free) - done))
            self._others[number] = sorted(
                routes - {demand.route}, key=lambda r: (len(r.links), r.km, r.links)
            )
            self._room -= len(routes)
            yield
        self._finished = True

    def traffic(self, also: Iterable[tuple[int, Route]] = ()) -> Traffic:
        """`also` gives routes that it must have, each with its demand."""
        for number, route in also:
            if route != self._plain.demands[number].route and route not in self._others.get(number, ()):
                self._others.setdefault(number, []).append(route)
        return Traffic(
            self._plain.plant, self._plain.demands, self._others, self._complete and self._finished
        )

    def _routes_of(self, demand: Demand, share: int) -> set[Route]:
        source, target, _ = ends = _ends(demand)
        plant, default_km, alone = self._plain.plant, demand.route.km, int(self._between[ends] == 1)
        longest = min(plant.lengths.longest_route(default_km, self._detour), plant.max_km, 1e300)
        self._measure(target, longest)
        most = min(MOST_ROUTES_EACH, (8 if self._complete else 1) * share + FEWEST_SAMPLES)
        if self._list(source, target, longest, alone, most, STEPS_PER_ROUTE * most):
            return set(self._found(plant, source, demand.route))
        self._complete = False
        routes: set[Route] = set()
        samples = max(FEWEST_SAMPLES, min(MOST_SAMPLES, share))
        for sample in range(1, samples + 1):
            # Most samples are held near the default length, where the useful routes are.
            km = (
                plant.lengths.longest_route(default_km)
                + (min(longest, 3 * default_km) - default_km) * (sample / samples) ** 2
            )
            self._list(source, target, min(km, longest), alone, 1, STEPS_PER_SAMPLE)
            routes.update(self._found(plant, source, demand.route))
        return routes

    def _found(self, plant: PlantGraph, source: int, default: Route) -> Iterator[Route]:
        for links in arrays.counted_rows(self._walk.found, self._walk.found_size):
            yield default if links == default.links else plant.route(source, links)


def _ends(demand: Demand) -> tuple[int, int, int]:
    return demand.route.nodes[0], demand.route.nodes[-1], demand.rate
