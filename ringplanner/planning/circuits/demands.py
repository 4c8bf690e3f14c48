"""The circuits that are to be placed, the rings that may take them, and those that no ring can hold."""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from ringplanner.inventory.equipment import port_rate
from ringplanner.model import COST, Circuit, Lightpath, Network, Progress, Ring, RingType, Unprotected
from ringplanner.model.demand import OneLeg
from ringplanner.model.equipment.signals import Need
from ringplanner.model.rings.occupancy import Occupancy
from ringplanner.planning.circuits.stranded import built_rings_beside
from ringplanner.planning.failed_rings import failed_rings
from ringplanner.planning.routing.causes import BY_CHOICE, KEPT_ON_TERMINALS, Cause
from ringplanner.planning.routing.plant import PlantGraph
from ringplanner.planning.routing.router import Router
from ringplanner.text.words import either, natural_key

# Loads are counted in parts of a slot, so that a DS1 and an E1 are both whole numbers.
PARTS = 84
# With more tributaries than this, those between two sites move together, a slot's worth at a time.
MOST_LOOSE_TRIBUTARIES = 300
# With more circuits than this, those of one pair and signal move in bundles: each of up to an eighth of a
# ring, and of up to four fifths of those that are left. So a few stay single, for the gaps.
MOST_LOOSE_CIRCUITS, BUNDLES_A_RING, SHARE_BUNDLED = 1000, 8, 0.8

Pair = tuple[int, int]


class Bundle(NamedTuple):
    """What the search places as one: circuits of one size between two terminals. Tributaries share a slot."""

    circuits: tuple[Circuit, ...]
    a: int
    b: int
    # Of one circuit, on each of the ring types.
    needs: tuple[Need | None, ...]
    # The terminal at which it may change rings.
    hub: int | None = None
    # A leg whose hand-off might have been elsewhere. The bound leaves it out.
    chosen: bool = False

    def load(self, kind: int) -> int:
        need = self.needs[kind]
        if need is None:
            return 0
        return len(self.circuits) * need.slots * PARTS // (need.tributaries or 1)

    def slots(self, kind: int) -> int:
        need = self.needs[kind]
        return 0 if need is None else need.slots * (1 if need.tributaries else len(self.circuits))


@dataclass
class Demands:
    network: Network
    plant: PlantGraph
    # The plant's number for each terminal: a site at which a ring may have an ADM.
    terminals: list[int]
    # Those that may be built come first. The others are of rings that are built already.
    kinds: list[RingType]
    built: list[Ring]
    bundles: list[Bundle]
    # For two terminals, the links of some ring through both, from the first.
    cycles: dict[Pair, tuple[int, ...]]
    unprotected: list[Unprotected]

    @property
    def buildable(self) -> int:
        return len(self.network.settings.ring_types)

    @cached_property
    def kinds_to_buy(self) -> list[int]:
        """Those of which a design may have a new ADM."""
        growing = {self.network.settings.ring_type(ring) for ring in self.built if self.may_grow(ring)}
        return [n for n, kind in enumerate(self.kinds) if n < self.buildable or kind in growing]

    @cached_property
    def occupancies(self) -> list[Occupancy]:
        """Of the built rings."""
        legs = self.network.inventory.legs_on
        return [Occupancy.of(self.network, ring, legs.get(ring.id, ())) for ring in self.built]

    @cached_property
    def may_use_hubs(self) -> bool:
        hubs = {self.plant.node_number[name] for name in self.network.hubs}
        return any(hubs - {self.terminals[a], self.terminals[b]} for a, b in self.cycles)

    def may_grow(self, ring: Ring) -> bool:
        km = sum(map(self.plant.lengths.km.__getitem__, ring.links))
        return self.network.settings.grow_rings and km <= self.plant.max_km

    def most_adms(self, kind: RingType) -> int:
        return min(len(self.terminals), self.plant.max_adms, kind.scheme.most_adms or len(self.terminals))


def demands_of(network: Network, chosen: Container[str], progress: Progress) -> Demands:
    plant, kinds = PlantGraph(network), list(network.settings.ring_types)
    failed = failed_rings(network)
    built = [
        ring
        for ring in network.locked_rings
        if ring.holds_circuits and not (ring.id in failed or network.plant.shared_risks(ring))
    ]
    kinds += [
        kind
        for kind in dict.fromkeys(filter(None, map(network.settings.ring_type, built)))
        if kind not in kinds
    ]
    in_service = network.inventory.carried_ids
    waiting = sorted((c for c in network.circuits if c.id not in in_service), key=lambda c: natural_key(c.id))
    pairs = {_pair(plant, circuit) for circuit in waiting if circuit.protected}
    hubs = sorted(map(plant.node_number.__getitem__, network.hubs))
    to_hubs = {in_order(end, hub) for end in set().union(*pairs) for hub in hubs if end != hub}
    cycles = _ring_for_each_pair(plant, sorted(pairs | to_hubs), progress)
    groups: dict[tuple[Pair, tuple[Need | None, ...], bool, str | None, bool], list[Circuit]] = {}
    sizes = {
        size: tuple(kind.need(*size) for kind in kinds) for size in {(c.signal, c.slots) for c in waiting}
    }
    unprotected = []
    for circuit in waiting:
        pair, size = _pair(plant, circuit), sizes[circuit.signal, circuit.slots]
        if not circuit.protected:
            unprotected.append(Unprotected(circuit.id, BY_CHOICE))
        elif network.stays_on_its_terminals(circuit):
            unprotected.append(Unprotected(circuit.id, KEPT_ON_TERMINALS))
        elif not any(size[: len(network.settings.ring_types)]):
            offered = either(map(str, network.settings.ring_types))
            reason = f"{circuit.rate} does not fit any {offered} ring. Add a ring type that it fits."
            unprotected.append(Unprotected(circuit.id, reason + built_rings_beside(network, circuit, failed)))
        elif isinstance(found := cycles[pair], Cause):
            unprotected.append(
                Unprotected(circuit.id, found.reason + built_rings_beside(network, circuit, failed))
            )
        else:
            # Signals of one size may still need different cards.
            ports = port_rate(circuit) if network.settings.minimise == COST else None
            key = pair, size, circuit.id in chosen, ports, isinstance(circuit, OneLeg)
            groups.setdefault(key, []).append(circuit)
    hub_of = _nearest_hubs(plant, {pair for pair, *_ in groups}, hubs, cycles)
    pairs = {pair for pair, *_ in groups} | {
        in_order(end, hub) for pair, hub in hub_of.items() for end in pair
    }
    terminals = set().union(*pairs)
    terminals = terminals.union(plant.node_number[site] for ring in built for site in ring.sites)
    number = {node: place for place, node in enumerate(sorted(terminals))}
    loose = (
        sum(len(group) for (_, size, *_), group in groups.items() if _tributaries(size))
        <= MOST_LOOSE_TRIBUTARIES
    )
    # Where max_fill allows less than a slot, no two circuits share a span.
    loose = loose or not all(map(network.settings.usable_slots, network.settings.ring_types))
    is_large = sum(map(len, groups.values())) > MOST_LOOSE_CIRCUITS
    bundles = [
        Bundle(
            part,
            number[pair[0]],
            number[pair[1]],
            size,
            None if is_one_leg else number.get(hub_of.get(pair, -1)),
            is_chosen,
        )
        for (pair, size, is_chosen, _, is_one_leg), group in groups.items()
        for part in (
            _in_slots(group, 1 if loose else _tributaries(size))
            if _tributaries(size)
            else _tapering(group, _most_in_a_bundle(network, size) if is_large else 1)
        )
    ]
    bundles.sort(key=lambda bundle: (bundle.a, bundle.b, [-bundle.load(kind) for kind in range(len(kinds))]))
    found_cycles = {
        (number[a], number[b]): links
        for a, b in sorted(pairs)
        if not isinstance(links := cycles[a, b], Cause)
    }
    return Demands(network, plant, list(number), kinds, built, bundles, found_cycles, unprotected)


def _in_slots(group: Sequence[Circuit], each: int) -> Iterator[tuple[Circuit, ...]]:
    return (tuple(group[start : start + each]) for start in range(0, len(group), each))


def _tapering(group: Sequence[Circuit], most: int) -> Iterator[tuple[Circuit, ...]]:
    start = 0
    while start < len(group):
        size = max(1, min(most, int(SHARE_BUNDLED * (len(group) - start))))
        yield tuple(group[start : start + size])
        start += size


def _most_in_a_bundle(network: Network, needs: Sequence[Need | None]) -> int:
    """Only signals that fill small blocks of slots can be laid as one."""
    if any(need and (need.slots % need.block or need.block > 12) for need in needs):
        return 1
    fitting = zip(network.settings.ring_types, needs, strict=False)
    return min(network.settings.usable_slots(k) // (BUNDLES_A_RING * n.slots) for k, n in fitting if n)


def _tributaries(needs: Sequence[Need | None]) -> int:
    return max((need.tributaries for need in needs if need), default=0)


def _pair(plant: PlantGraph, circuit: Circuit) -> Pair:
    return in_order(plant.node_number[circuit.a], plant.node_number[circuit.b])


def in_order(a: int, b: int) -> Pair:
    return (a, b) if a < b else (b, a)


def _nearest_hubs(
    plant: PlantGraph, pairs: set[Pair], hubs: Sequence[int], cycles: Mapping[Pair, tuple[int, ...] | Cause]
) -> dict[Pair, int]:
    """Of those that share a ring with each end."""
    distances, nearest = cache(plant.distances_to), {}
    for pair in pairs:
        if usable := [
            h for h in hubs if all(isinstance(cycles.get(in_order(end, h)), tuple) for end in pair)
        ]:
            nearest[pair] = min(usable, key=lambda hub: sum(distances(hub)[end] for end in pair))
    return nearest


def _ring_for_each_pair(
    plant: PlantGraph, pairs: Sequence[Pair], progress: Progress
) -> dict[Pair, tuple[int, ...] | Cause]:
    """Any ring stays one when ADMs are taken out, so a circuit fits some ring if it fits one of two."""
    probes = [Lightpath("", plant.node_ids[a], plant.node_ids[b]) for a, b in pairs]
    found: dict[Pair, tuple[int, ...] | Cause] = {}
    for (a, b), route in zip(pairs, Router(plant).routes(probes, progress), strict=True):
        progress.pulse()
        if isinstance(route, Cause):
            found[a, b] = route
        else:
            back = plant.shortest(b, a, plant.claims(route))
            assert back, "a default route has a way back"
            found[a, b] = route.links + back.links
    return found
