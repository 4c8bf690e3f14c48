"""Of designs that cost the same, the plainest: circuits move into free slots that give them a better way.

A circuit gains no hand-off and no tail, and moves only between ADMs that the design has already.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from ringplanner.model import Circuit, Design, Leg, Network, Progress
from ringplanner.model.design import stops_of
from ringplanner.model.rings.occupancy import Occupancy
from ringplanner.planning.failed_rings import failed_rings
from ringplanner.planning.money.cards import Cards
from ringplanner.planning.trimming import without_unused_adms

# Stop asks for the best design so far, which should be plain too if that is quickly done.
SECONDS_AFTER_STOP = 0.5
# Lengths that differ only by the order of their sums are the same.
DECIMALS = 6

Legs = tuple[Leg, ...]


class Side(NamedTuple):
    """One way round a ring, from `a` to `b`. The lesser `km` is the plainer: its own, and then the ring's."""

    km: tuple[float, float]
    ring: str
    a: str
    b: str


def plainest(network: Network, design: Design, progress: Progress) -> Design:
    """Of a design that has yet to be lit. What the network has in service, or pinned, stays as it is."""
    circuits, fixed = network.demand.circuit_by_id, network.inventory.carried_ids
    ways = {item.id: item.legs for item in design.carried if item.id in circuits and item.id not in fixed}
    if not ways:
        return design
    started, room = progress.seconds, _Room(network, design)

    def improved(names: Iterable[str], better: Callable[[Circuit, Legs], Legs]) -> bool:
        moved = False
        for name in names:
            if progress.stopped and progress.seconds - started >= SECONDS_AFTER_STOP:
                return False
            legs = better(circuits[name], ways[name])
            moved, ways[name] = moved or legs != ways[name], legs
        return moved

    # Each move frees slots for others. Hand-offs have the first call on them.
    waiting, handed_off = list(ways), [name for name, legs in ways.items() if len(legs) > 1]
    while (
        improved(handed_off, room.with_fewer_legs)
        or improved(waiting, room.with_shorter_legs)
        or improved(handed_off, room.with_nearer_hub)
    ):
        waiting = [name for name in waiting if room.might_improve(ways[name])]
    carried = tuple(
        item if ways.get(item.id, item.legs) == item.legs else replace(item, legs=ways[item.id])
        for item in design.carried
    )
    design = replace(design, carried=carried)
    trimmed = without_unused_adms(network, design)
    # Shorter rings may turn the sides round.
    return trimmed if trimmed.adms == design.adms else plainest(network, trimmed, progress)


class _Room:
    """The slots of a design's rings, as circuits move among them."""

    def __init__(self, network: Network, design: Design) -> None:
        rings, failed = [ring for ring in design.rings if ring.holds_circuits], failed_rings(network)
        self._occupancy = {r.id: Occupancy.of(network, r, design.legs_on.get(r.id, ())) for r in rings}
        # For each site, the rings with an ADM there that protect what they take.
        self._rings_at: dict[str, set[str]] = {}
        for ring in rings:
            for site in () if ring.id in failed or network.plant.shared_risks(ring) else ring.sites:
                self._rings_at.setdefault(site, set()).add(ring.id)
        # For each ring, what it has refused since a circuit last left it.
        self._refused: dict[str, set[tuple[Side, str | None, int | None]]] = {r.id: set() for r in rings}
        self._cards = Cards(network, design)
        self._hubs = sorted(network.hubs)
        self._sides, self._shorter = cache(self._shortest_first), cache(self._shorter_than)

    def with_fewer_legs(self, circuit: Circuit, legs: Legs) -> Legs:
        """One ring in place of as many successive legs as it can stand for."""
        stops = stops_of(circuit.a, legs) if len(legs) > 1 else []
        for length in range(len(legs), 1, -1):
            for first, (a, b) in enumerate(zip(stops, stops[length:], strict=False)):
                before, old, after = legs[:first], legs[first : first + length], legs[first + length :]
                if a == b:
                    # It went out to a hub, and came back.
                    self._vacate(circuit, old)
                    return before + after
                if leg := self._moved(circuit, old, self._sides(a, b)):
                    return (*before, leg, *after)
        return legs

    def with_shorter_legs(self, circuit: Circuit, legs: Legs) -> Legs:
        return tuple(self._moved(circuit, [k], self._shorter(k.ring, k.a, k.b)) or k for k in legs)

    def with_nearer_hub(self, circuit: Circuit, legs: Legs) -> Legs:
        stops = stops_of(circuit.a, legs)
        for place, (one, other) in enumerate(pairwise(legs)):
            if one.ring and other.ring and stops[place + 1] in self._hubs:
                km = sum(self._measured(k.ring or "", k.a, k.b).km[0] for k in (one, other))
                for hub in (hub for hub in self._hubs if hub not in stops):
                    ends = (stops[place], hub), (hub, stops[place + 2])
                    if new := self._moved_to_two(circuit, (one, other), ends, km):
                        return (*legs[:place], *new, *legs[place + 2 :])
        return legs

    def _moved_to_two(self, circuit: Circuit, old: Legs, ends: Sequence[tuple[str, str]], km: float) -> Legs:
        """Legs between these ends that are shorter than `km` together, in place of the `old`. Or none."""
        firsts, seconds = (self._sides(*pair) for pair in ends)
        if not (firsts and seconds) or firsts[0].km[0] + seconds[0].km[0] >= km:
            return ()
        self._vacate(circuit, old)
        new: list[Leg] = []
        for sides in (firsts, seconds):
            if leg := self._moved(circuit, (), sides):
                new.append(leg)
        new_km = sum(self._measured(k.ring or "", k.a, k.b).km[0] for k in new)
        if len(new) == len(ends) and round(new_km - km, DECIMALS) < 0:
            return tuple(new)
        self._vacate(circuit, new)
        for leg in old:
            occupancy = self._occupancy[leg.ring or ""]
            occupancy.take(leg, occupancy.need_of(circuit))
            self._cards.count(circuit, leg, 1)
        return ()

    def might_improve(self, legs: Legs) -> bool:
        return len(legs) > 1 or bool(self._shorter(legs[0].ring, legs[0].a, legs[0].b))

    def _shorter_than(self, ring: str | None, a: str, b: str) -> Sequence[Side]:
        if ring is None:
            return ()
        km = self._measured(ring, a, b).km
        return [side for side in self._sides(a, b) if side.km < km]

    def _measured(self, ring: str, a: str, b: str) -> Side:
        occupancy = self._occupancy[ring]
        return Side(
            (round(occupancy.km_from(a, b), DECIMALS), round(sum(occupancy.km), DECIMALS)), ring, a, b
        )

    def _shortest_first(self, a: str, b: str) -> list[Side]:
        rings = self._rings_at.get(a, set()) & self._rings_at.get(b, set())
        return sorted(self._measured(ring, *ends) for ring in rings for ends in ((a, b), (b, a)))

    def _moved(self, circuit: Circuit, old: Sequence[Leg], sides: Sequence[Side]) -> Leg | None:
        """The leg that has taken the place of the `old` ones, on the first of the sides that has room."""
        for side in sides:
            occupancy, asked = self._occupancy[side.ring], (side, circuit.signal, circuit.slots)
            # Its own slots count as free. Those of a lone leg are of no use on the other side of a BLSR.
            may_reuse = len(old) > 1 or not occupancy.kind.scheme.by_span
            own = [leg for leg in old if leg.ring == side.ring] if may_reuse else ()
            if not own and asked in self._refused[side.ring]:
                continue
            if self._cards.would_cost_more(circuit, old, Leg(side.ring, side.a, side.b)):
                continue
            need = occupancy.need_of(circuit)
            for leg in own:
                occupancy.release(leg, need)
            new = occupancy.find(side.ring, side.a, side.b, need, [(side.a, side.b)]) if need.slots else None
            for leg in own:
                occupancy.take(leg, need)
            if new:
                self._vacate(circuit, old)
                occupancy.take(new, need)
                self._cards.count(circuit, new, 1)
                return new
            self._refused[side.ring].add(asked)
        return None

    def _vacate(self, circuit: Circuit, legs: Sequence[Leg]) -> None:
        for leg in legs:
            if leg.ring is not None:
                occupancy = self._occupancy[leg.ring]
                occupancy.release(leg, occupancy.need_of(circuit))
                self._cards.count(circuit, leg, -1)
                self._refused[leg.ring].clear()
