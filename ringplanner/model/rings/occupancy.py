"""Which slots of a ring of circuits are taken, and finding free ones. The verifier keeps its own count."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from ringplanner.model.demand import Circuit, Service
from ringplanner.model.design import Leg, Ring, System
from ringplanner.model.equipment.signals import GBE_SLOTS, GROUPS, TRIBUTARY_COUNTS, Need, RingType
from ringplanner.model.inventory import State
from ringplanner.model.network import Network


def bits(word: int) -> list[int]:
    """The places of its ones, from 0."""
    places = []
    while word:
        places.append((word & -word).bit_length() - 1)
        word &= word - 1
    return places


@dataclass
class Span:
    """Slots and tributaries are sets of bits, from 0."""

    slots: int = 0
    # By slot: how many tributaries it has, and those in use.
    tributaries: dict[int, tuple[int, int]] = field(default_factory=dict)
    # By slot and that number, those in use. A built slot may mix two sizes, and then counts as full above.
    held: dict[tuple[int, int], int] = field(default_factory=dict)


class Occupancy:
    """A ring protected by span has a Span after each ADM. Any other has one for the whole way round."""

    def __init__(
        self, kind: RingType, sites: Sequence[str], km: Sequence[float] = (), usable: int | None = None
    ) -> None:
        """`km` has the lengths of the spans. Circuits that share a span get only `usable` slots of it."""
        self.kind, self.km = kind, km
        self.usable = kind.working_slots if usable is None else usable
        self._seat = {site: seat for seat, site in enumerate(sites)}
        self.spans = [Span() for _ in range(len(sites) if kind.scheme.by_span else 1)]

    @staticmethod
    def of(network: Network, ring: Ring, legs: Iterable[tuple[str, Leg]]) -> "Occupancy":
        """With these circuits' legs on it. Unless the ring is built, `find` keeps to max_fill."""
        kind = network.settings.ring_type(ring)
        assert kind, "only a ring of circuits has slots"
        km = [sum(map(network.lengths.km.__getitem__, p.links)) for p in ring.lightpaths]
        is_built = network.inventory.state_of_ring(ring.id) is State.BUILT
        occupancy = Occupancy(kind, ring.sites, km, None if is_built else network.settings.usable_slots(kind))
        for name, leg in legs:
            occupancy.take(leg, occupancy.need_of(network.demand.circuit_by_id[name]))
        return occupancy

    @staticmethod
    def of_system(network: Network, system: System, legs: Iterable[tuple[str, Leg]]) -> "Occupancy":
        """Its `find` gives legs that name a ring: see `on_system`."""
        is_built = network.inventory.state_of_system(system.id) is State.BUILT
        usable = None if is_built else network.settings.usable_slots(system.kind)
        occupancy = Occupancy(system.kind, (system.a, system.b), usable=usable)
        for name, leg in legs:
            occupancy.take(leg, occupancy.need_of(network.demand.circuit_by_id[name]))
        return occupancy

    def need_of(self, service: Service) -> Need:
        """No slots at all if it does not fit."""
        return (isinstance(service, Circuit) and self.kind.need(service.signal, service.slots)) or Need(0)

    def seats(self, a: str, b: str) -> list[int]:
        """The ADMs that the way from a to b leaves."""
        first, adms = self._seat[a], len(self._seat)
        return [(first + step) % adms for step in range((self._seat[b] - first) % adms)]

    def km_from(self, a: str, b: str) -> float:
        return sum(self.km[seat] for seat in self.seats(a, b)) if self.km else 0

    def _spans(self, a: str, b: str) -> list[Span]:
        return [self.spans[seat] for seat in self.seats(a, b)] if self.kind.scheme.by_span else self.spans

    def take(self, leg: Leg, need: Need) -> None:
        mask = sum(1 << slot - 1 for slot in leg.slots)
        for span in self._spans(leg.a, leg.b):
            span.slots |= mask
            if leg.tributary:
                slot, each = leg.slots[0] - 1, need.tributaries
                span.held[slot, each] = used = span.held.get((slot, each), 0) | 1 << leg.tributary - 1
                is_mixed = any((slot, size) in span.held for size in TRIBUTARY_COUNTS if size != each)
                span.tributaries[slot] = each, (1 << each) - 1 if is_mixed else used

    def release(self, leg: Leg, need: Need) -> None:
        """Undo `take`. A slot of tributaries falls free with the last of them."""
        slot, mask = leg.slots[0] - 1, sum(1 << slot - 1 for slot in leg.slots)
        for span in self._spans(leg.a, leg.b):
            if leg.tributary and (
                used := span.held.pop((slot, need.tributaries)) & ~(1 << leg.tributary - 1)
            ):
                span.held[slot, need.tributaries] = used
            sizes = [size for size in TRIBUTARY_COUNTS if (slot, size) in span.held]
            if not sizes:
                span.slots &= ~mask
                span.tributaries.pop(slot, None)
            elif len(sizes) == 1:
                span.tributaries[slot] = sizes[0], span.held[slot, sizes[0]]

    def is_free(self, leg: Leg, need: Need) -> bool:
        def is_taken(span: Span, slot: int) -> bool:
            if not (leg.tributary and need.tributaries and slot in span.tributaries):
                return slot in bits(span.slots)
            own, each = leg.tributary - 1, need.tributaries
            return any(
                other == own if size == each else other * GROUPS // size == own * GROUPS // each
                for size in TRIBUTARY_COUNTS
                for other in bits(span.held.get((slot, size), 0))
            )

        return not any(is_taken(span, slot - 1) for span in self._spans(leg.a, leg.b) for slot in leg.slots)

    def leaves_room(self, leg: Leg) -> bool:
        """Whether its spans would keep to their usable slots with it, or carry nothing else."""
        mask = sum(1 << slot - 1 for slot in leg.slots)
        spans = self._spans(leg.a, leg.b)
        return all((span.slots | mask).bit_count() <= self.usable for span in spans if span.slots)

    def _over_limit(self, spans: Sequence[Span], need: Need) -> int:
        """The slots, as bits, in which it would not leave room."""
        barred = 0
        for span in spans if self.usable < self.kind.working_slots else ():
            used = span.slots.bit_count()
            if used and used + need.slots > self.usable:
                barred |= ~span.slots if need.tributaries and used == self.usable else -1
        return barred

    def ways(self, a: str, b: str) -> list[tuple[str, str]]:
        """The ends of a leg in either order: first the way that takes fewer slots, and then the shorter."""
        return sorted(((a, b), (b, a)), key=lambda ends: (len(self._spans(*ends)), self.km_from(*ends)))

    def find(
        self,
        ring: str,
        a: str,
        b: str,
        need: Need,
        ways: Sequence[tuple[str, str]] = (),
        within: Sequence[int] = (),
    ) -> Leg | None:
        """A leg in the lowest slots that are free, on the first of the ways that has room."""
        outside = ~sum(1 << slot - 1 for slot in set(within) if slot) if within else 0
        for start, end in ways or self.ways(a, b):
            spans = self._spans(start, end)
            taken = barred = outside | self._over_limit(spans, need)
            for span in spans:
                taken |= span.slots
            if need.tributaries and (shared := _shared_slot(spans, need.tributaries, barred)):
                return Leg(ring, start, end, (shared[0] + 1,), shared[1] + 1)
            if slots := _free_slots(~taken & (1 << self.kind.working_slots) - 1, need):
                return Leg(
                    ring, start, end, tuple(slot + 1 for slot in slots), 1 if need.tributaries else None
                )
        return None

    @property
    def busiest(self) -> int:
        """How many slots are in use on the fullest span."""
        return max(span.slots.bit_count() for span in self.spans)


def on_system(leg: Leg) -> Leg:
    return replace(leg, ring=None, system=leg.bearer)


def _shared_slot(spans: Sequence[Span], each: int, barred: int = 0) -> tuple[int, int] | None:
    """A slot that holds such tributaries already, and a free one of them."""
    for slot in sorted({slot for span in spans for slot in span.tributaries if not barred >> slot & 1}):
        free = (1 << each) - 1
        for span in spans:
            size, used = span.tributaries.get(slot, (0, 0))
            free &= ~used if size == each or not span.slots >> slot & 1 else 0
        if free:
            return slot, (free & -free).bit_length() - 1
    return None


def _free_slots(free: int, need: Need) -> Sequence[int]:
    """The lowest. Whole VC-4s come first for a signal such as GbE, which much equipment maps onto those."""
    for block in (3, 1) if need.block == 1 and need.slots == GBE_SLOTS else (need.block,):
        run = min(block, need.slots)
        starts = (n for n in range(0, free.bit_length(), block) if ~free >> n & (1 << block) - 1 == 0)
        slots = [start + step for start in islice(starts, need.slots // run) for step in range(run)]
        if len(slots) == need.slots:
            return slots
    return ()
