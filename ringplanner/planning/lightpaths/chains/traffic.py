"""The lightpaths to protect, grouped and numbered for the algorithms."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass

from ringplanner.model import Lightpath, Network, Progress, Unprotected
from ringplanner.model.equipment.rates import rate_class
from ringplanner.planning.compiling import arrays
from ringplanner.planning.compiling.runner import Kernel
from ringplanner.planning.lightpaths.chains import validity_kernel
from ringplanner.planning.routing.causes import BY_CHOICE, KEPT_ON_A_WAVELENGTH, KEPT_ON_TERMINALS, Cause
from ringplanner.planning.routing.plant import PlantGraph, Route
from ringplanner.planning.routing.router import Router
from ringplanner.planning.routing.ways_back import Gap, shortest_ways_back

ROUTING = "Routing lightpaths"

# Arcs joined end to end: see validity_kernel.
Chain = tuple[int, ...]


@dataclass(frozen=True)
class Demand:
    """Lightpaths that are interchangeable. If `free`, they may take other routes than `route`."""

    route: Route
    rate: int
    free: bool
    lightpaths: list[Lightpath]


class Traffic:
    """Demands and their routes. Route d is demand d's own or default one. For use by one thread at a time.

    `others` gives further routes by demand; `complete` says that no design needs a route beyond them.
    """

    def __init__(
        self,
        plant: PlantGraph,
        demands: Sequence[Demand],
        others: Mapping[int, Sequence[Route]] | None = None,
        complete: bool = True,
    ) -> None:
        self.plant, self.demands, self.complete = plant, demands, complete
        self.routes = [demand.route for demand in demands]
        self.demand_of = list(range(len(demands)))
        self.routes_of = [[number] for number in self.demand_of]
        for number, routes in (others or {}).items():
            self.routes_of[number] += range(len(self.routes), len(self.routes) + len(routes))
            self.routes += routes
            self.demand_of += [number] * len(routes)
        self.tail = [node for route in self.routes for node in (route.nodes[0], route.nodes[-1])]
        # A junction is a node and a rate: where lightpaths can share ADMs.
        self.junctions: dict[tuple[int, int], int] = {}
        self.junction_of = [
            self.junctions.setdefault((node, demands[self.demand_of[arc >> 1]].rate), len(self.junctions))
            for arc, node in enumerate(self.tail)
        ]
        self.lightpath_count = sum(len(demand.lightpaths) for demand in demands)
        self._claims = [plant.claims(route) for route in self.routes]
        self.table = validity_kernel.Routes(
            arrays.ints(self.tail),
            *arrays.ragged(self._claims),
            arrays.floats(route.km for route in self.routes),
            arrays.ints(demands[demand].rate for demand in self.demand_of),
        )
        self.scratch = plant.new_scratch()
        self._judge = Kernel(validity_kernel.judge_items, plant.fibre, self.table, self.scratch)

    @property
    def has_choices(self) -> bool:
        return len(self.routes) > len(self.demands)

    def default_routes(self) -> list[int]:
        """The route of each lightpath, before any choice of routes."""
        return [route for route, demand in enumerate(self.demands) for _ in demand.lightpaths]

    def ends_at(self, demands: Container[int] | None = None) -> list[int]:
        """How many lightpaths end at each junction: of all demands, or of those numbered."""
        ends = [0] * len(self.junctions)
        for route, demand in enumerate(self.demands):
            for junction in self.junction_of[2 * route : 2 * route + 2]:
                ends[junction] += len(demand.lightpaths) if demands is None or route in demands else 0
        return ends

    def is_valid(self, chain: Sequence[int]) -> bool:
        arrays.fill(self.scratch.items, chain)
        return self._judge(len(chain)) != validity_kernel.INVALID

    def is_closed(self, chain: Chain) -> bool:
        return self.tail[chain[0]] == self.tail[chain[-1] ^ 1]

    def closing_links(self, chains: Sequence[Chain], progress: Progress) -> list[list[int]]:
        """For each valid chain, the shortest route from its end back to its start; none if it is a ring."""
        gaps = [self._gap(chain) for chain in chains if not self.is_closed(chain)]
        ways = shortest_ways_back(self.plant, gaps, progress)
        assert None not in ways, "only valid chains are closed"
        found = filter(None, ways)
        return [[] if self.is_closed(chain) else next(found) for chain in chains]

    def _gap(self, chain: Chain) -> Gap:
        claims, km = [self.tail[arc] for arc in chain[1:]], 0.0
        for arc in chain:
            claims += self._claims[arc >> 1]
            km += self.routes[arc >> 1].km
        return Gap(self.tail[chain[-1] ^ 1], self.tail[chain[0]], claims, km)

    def adms(self, chains: Sequence[Chain]) -> int:
        return sum(len(chain) + (not self.is_closed(chain)) for chain in chains)


def route_traffic(network: Network, progress: Progress) -> tuple[Traffic, list[Unprotected]]:
    """Route every lightpath that is not in a locked ring, and set aside those that no ring can hold."""
    router = Router(PlantGraph(network))
    rates: dict[str | None, int] = {}
    demands: dict[tuple[tuple[int, ...], int, bool], Demand] = {}
    unprotected = [Unprotected(path.id, BY_CHOICE) for path in network.lightpaths if not path.protected]
    kept = (network.demand.lightpath_by_id.get(each.id) for each in network.wavelengths)
    unprotected += (Unprotected(path.id, KEPT_ON_A_WAVELENGTH) for path in kept if path and path.protected)
    staying = filter(network.stays_on_its_terminals, network.lightpaths)
    unprotected += (Unprotected(path.id, KEPT_ON_TERMINALS) for path in staying if path.protected)
    lightpaths = list(filter(network.needs_a_ring, network.lightpaths))
    progress.begin(ROUTING)
    for lightpath, route in zip(lightpaths, router.routes(lightpaths, progress), strict=True):
        if isinstance(route, Cause):
            unprotected.append(Unprotected(lightpath.id, route.reason))
            continue
        route = route if route.nodes[0] < route.nodes[-1] else route.turned()
        rate = rates.setdefault(rate_class(lightpath.rate), len(rates))
        free = lightpath.links is None and (network.settings.max_detour > 1 or router.may_tie(lightpath))
        key = (route.links, rate, free)
        if key not in demands:
            demands[key] = Demand(route, rate, free, [])
        demands[key].lightpaths.append(lightpath)
    return Traffic(router.plant, list(demands.values())), unprotected
