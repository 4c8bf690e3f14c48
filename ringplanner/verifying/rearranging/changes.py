"""What a design does to what is built, read from the two alone, and whether it says so itself."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from ringplanner.model import Design, Leg, Network, State, System
from ringplanner.text.words import count


def way(legs: Sequence[Leg]) -> list[object]:
    return [(leg.bearer, leg.a, leg.b, sorted(leg.slots), leg.tributary, leg.links) for leg in legs]


class Changes:
    def __init__(self, network: Network, design: Design) -> None:
        self.network, self.design, inventory = network, design, network.inventory
        self.retired = {
            name: inventory.ring_by_id[name]
            for name in design.retired
            if inventory.state_of_ring(name) is State.BUILT and name not in design.ring_by_id
        }
        # By ring, the sites whose ADMs are taken out.
        self.lost = {
            ring.id: sites
            for ring in design.rings
            if (sites := set(inventory.installed_sites(ring.id)).difference(ring.sites))
        }

    def __bool__(self) -> bool:
        return bool(self.design.retired or self.design.moves or self.lost)

    def new_legs(self, name: str) -> tuple[Leg, ...]:
        if name in self.design.placement:
            ring, path = self.design.placement[name]
            return (Leg(ring.id, path.a, path.b),)
        return self.design.legs_of.get(name, ())

    @cached_property
    def live(self) -> Mapping[str, tuple[Leg, ...]]:
        inventory = self.network.inventory
        return {
            n: legs for n, legs in inventory.legs_of.items() if inventory.state_of_service(n) is State.BUILT
        }

    @cached_property
    def moved(self) -> frozenset[str]:
        """The live services whose way changes, listed or not."""
        changed = (name for name, legs in self.live.items() if legs != self.new_legs(name))
        return frozenset(name for name in changed if way(self.live[name]) != way(self.new_legs(name)))

    @cached_property
    def released(self) -> frozenset[str]:
        """The moved, and what was only pinned to a ring that goes or shrinks."""
        pinned = self.network.inventory.pinned_on({*self.retired, *self.lost})
        return self.moved | pinned

    @cached_property
    def left_wavelengths(self) -> Mapping[str, System]:
        """Those under the tails that moved services leave."""
        own = (each for each in self.network.wavelengths if each.part_of in self.released)
        return {each.id: each for each in own if each.id not in self.design.system_by_id}

    def faults(self) -> Iterator[str]:
        design, inventory = self.design, self.network.inventory
        for field, names in (("retired", design.retired), ("moves", design.moves)):
            for name, times in Counter(names).items():
                if times > 1:
                    yield f'"{field}" lists "{name}" {count(times, "time")}.'
        for name in design.retired:
            if inventory.state_of_ring(name) is not State.BUILT:
                yield f'"{name}" is listed as retired, but is not a built ring.'
            elif name in design.ring_by_id:
                yield f'ring "{name}" is listed as retired, but is among the rings too.'
        for name in design.moves:
            if name not in self.live:
                yield f'"{name}" is listed among the moves, but is not a live service with a way on record.'
            elif name not in self.moved:
                yield f'"{name}" is listed among the moves, but keeps its way.'
        listed = set(design.moves)
        for name, old in self.live.items():
            yield from self._service_faults(name, old, name in listed)

    def _service_faults(self, name: str, old: Sequence[Leg], is_listed: bool) -> Iterator[str]:
        new, service = self.new_legs(name), self.network.demand.service_by_id.get(name)
        for leg in new if is_listed else old:
            for site in sorted(self.lost.get(leg.ring or "", set()) & {leg.a, leg.b}):
                yield f'ring "{leg.ring}" loses its ADM at "{site}", where "{name}" still needs it.'
        if name not in self.moved or service is None:
            return
        if not is_listed:
            yield f'"{name}" is in service and changes its way, but is not listed among the moves.'
        if not service.movable:
            yield f'"{name}" is not to be moved, but changes its way.'
        if not new:
            yield f'"{name}" is in service, but is left without a way.'
        elif service.protected and any(leg.ring for leg in old) and not any(leg.ring for leg in new):
            yield f'"{name}" is in service on a ring, but would lose its protection.'
