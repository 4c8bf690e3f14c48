"""What is waiting for a way: the tails of circuits, and the circuits that have no ring."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from ringplanner.model import Circuit, Design, Network
from ringplanner.planning.routing.plant import PlantGraph


class Trip(NamedTuple):
    """One circuit from `a` to `b`, in the direction of its legs."""

    circuit: Circuit
    a: str
    b: str
    # A tail keeps to its fibre. Any other trip may leave its shortest route.
    links: tuple[str, ...]
    # Of a tail: its place among the circuit's legs.
    place: int | None = None

    @property
    def may_ride_rings(self) -> bool:
        """One that is to be protected, or has a tail, has had its rings from the search."""
        return not self.circuit.protected and self.place is None


class Roads:
    """Shortest routes, by name. They keep off the links that cannot be lit wherever there is another way."""

    def __init__(self, network: Network) -> None:
        self.plant = PlantGraph(network)
        self.between = cache(self._between)
        self._distances = cache(self.plant.with_all_links.distances_to)

    def _between(self, a: str, b: str) -> tuple[str, ...]:
        plant = self.plant
        ends = plant.node_number[a], plant.node_number[b]
        route = plant.shortest(*ends) or plant.with_all_links.shortest(*ends)
        return plant.link_names(route.links) if route else ()

    def km_between(self, a: str, b: str) -> float:
        """Of two sites that the fibre joins."""
        return self._distances(self.plant.node_number[a])[self.plant.node_number[b]]

    def km_of(self, links: Sequence[str]) -> float:
        return sum(map(self.plant.lengths.km.__getitem__, links))


def has_its_way(network: Network, service: str) -> bool:
    """Whether it is in service or pinned, with a way on record or on terminals of its own."""
    inventory = network.inventory
    return service in inventory.carried_ids or service in inventory.connected


def trips_of(network: Network, design: Design, roads: Roads) -> Iterator[Trip]:
    circuits = network.demand.circuit_by_id
    for item in design.carried:
        if item.id in circuits and not has_its_way(network, item.id):
            for place, leg in enumerate(item.legs):
                if leg.bearer is None:
                    yield Trip(circuits[item.id], leg.a, leg.b, leg.links, place)
    for lost in design.unprotected:
        is_placed = has_its_way(network, lost.id) or lost.id in design.legs_of
        circuit = None if is_placed else circuits.get(lost.id)
        if circuit and (links := roads.between(circuit.a, circuit.b)):
            yield Trip(circuit, circuit.a, circuit.b, links)
