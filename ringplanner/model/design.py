"""A design: the rings that protect a network's lightpaths."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from zlib import crc32

from ringplanner.model.equipment.signals import OF_LIGHTPATHS, PROTECTIONS, UPSR, Protection, RingType
from ringplanner.model.facts import Aside, Extra
from ringplanner.model.light.paths import Section, Unit, Unlit

EDITED = "The design has been changed by hand."
NAMED_COLOURS = 8
# How a consolidation's note begins, and how it ends if the search was not exhaustive.
SAVED_BY_MOVES, NOT_PROVED = "Consolidating saves", "It is not proved that no other moves would save more."


@dataclass(frozen=True, slots=True)
class RingLightpath:
    """A lightpath as it lies in a ring. An added one carries no traffic and only closes the ring."""

    id: str
    a: str
    b: str
    links: tuple[str, ...]
    added: bool = False
    extra: Extra = field(default_factory=dict, hash=False, repr=False)
    # The network's lightpath of which this is one leg.
    part_of: str | None = None

    @property
    def service(self) -> str:
        return self.part_of or self.id


@dataclass(frozen=True)
class Ring:
    """Lightpaths that follow one another round a simple cycle, with an ADM where two meet."""

    id: str
    channel: int
    lightpaths: tuple[RingLightpath, ...]
    rate: str | None = None
    # Already built: planning keeps it as it is.
    locked: Aside[bool] = False
    extra: Extra = field(default_factory=dict, hash=False, repr=False)
    # Only a ring of circuits has these. `slots` is for a rate that is not known.
    protection: str | None = None
    slots: int | None = None
    # Of a locked ring: the sites whose ADMs are to stay, but have yet to be installed.
    planned: Aside[tuple[str, ...]] = ()
    # Of a built ring: the lightpaths that are pinned to it, but have yet to be connected.
    unconnected: Aside[tuple[str, ...]] = ()
    # Of a built ring of lightpaths: how many each of its ADMs was installed with.
    line_optics: Aside[int] = 2

    @property
    def adms(self) -> int:
        return len(self.lightpaths)

    @property
    def holds_circuits(self) -> bool:
        return bool(self.protection)

    @property
    def scheme(self) -> Protection:
        return PROTECTIONS[self.protection] if self.protection else OF_LIGHTPATHS

    @property
    def equipment(self) -> tuple[str | None, str | None]:
        """Equal for rings, and types of ring, whose ADMs are alike."""
        return self.rate, self.protection

    def is_idle(self, path: RingLightpath) -> bool:
        """Whether this lightpath of it only closes it. Those of a ring of circuits all carry slots."""
        return path.added and not self.protection

    def places_from(self, a: str, b: str) -> tuple[int, ...]:
        """Of its lightpaths from one ADM to another, in its own direction. None if either is missing."""
        if a not in self.sites or b not in self.sites:
            return ()
        first, last = self.sites.index(a), self.sites.index(b)
        return tuple(range(first, last)) if first <= last else (*range(first, self.adms), *range(last))

    def links_from(self, a: str, b: str) -> list[str]:
        return [link for place in self.places_from(a, b) for link in self.lightpaths[place].links]

    @cached_property
    def sites(self) -> tuple[str, ...]:
        return tuple(lightpath.a for lightpath in self.lightpaths)

    @cached_property
    def links(self) -> tuple[str, ...]:
        return tuple(chain.from_iterable(lightpath.links for lightpath in self.lightpaths))


@dataclass(frozen=True, slots=True)
class System:
    """An unprotected line between two sites, with a terminal of its rate at each end.

    One among a design's `systems` multiplexes circuits. One among its `wavelengths` is a service's alone.
    """

    id: str
    rate: str | None
    a: str
    b: str
    links: tuple[str, ...]
    # 0 if its file gives none.
    channel: int = 1
    # For a rate that is not known.
    slots: int | None = None
    # Of a wavelength: the service that it carries, whole or over one tail.
    part_of: str | None = None
    # Of one that the network keeps in place: it has yet to be installed.
    planned: Aside[bool] = False
    extra: Extra = field(default_factory=dict, hash=False, repr=False)

    @property
    def kind(self) -> RingType:
        """A circuit takes its slots from end to end, and all of them are for work, as on a UPSR."""
        return RingType(self.rate or "", UPSR, self.slots)

    @property
    def hop(self) -> RingLightpath:
        return RingLightpath(self.id, self.a, self.b, self.links, part_of=self.part_of)

    @property
    def lightpaths(self) -> tuple[RingLightpath, ...]:
        return (self.hop,)


# What has hops to light.
Bearer = Ring | System


def hops_by_id(bearers: Iterable[Bearer]) -> dict[str, tuple[Bearer, RingLightpath]]:
    return {hop.id: (bearer, hop) for bearer in bearers for hop in bearer.lightpaths}


@dataclass(frozen=True, slots=True)
class Leg:
    """A service's way over one ring, from `a` to `b` in the ring's own direction. Slots count from 1.

    A leg without a ring rides a system from end to end, or else is a tail.
    """

    ring: str | None
    a: str
    b: str
    slots: tuple[int, ...] = ()
    tributary: int | None = None
    # Of a tail.
    links: tuple[str, ...] = ()
    extra: Extra = field(default_factory=dict, hash=False, repr=False)
    system: str | None = None

    @property
    def bearer(self) -> str | None:
        """The ring or the system that it rides. No two of those have one id."""
        return self.ring if self.ring is not None else self.system


@dataclass(frozen=True, slots=True)
class Carried:
    """How a circuit, or a lightpath that is handed off, gets from its `a` to its `b`."""

    id: str
    legs: tuple[Leg, ...]
    extra: Extra = field(default_factory=dict, hash=False, repr=False)
    # Of one that the network keeps in place: it has yet to be connected.
    planned: Aside[bool] = False


def stops_of(start: str, legs: Iterable[Leg]) -> list[str]:
    """The start, and the site after each leg. It ends early at a leg that does not go on from the last."""
    stops = [start]
    for leg in legs:
        if stops[-1] not in (leg.a, leg.b):
            break
        stops.append(leg.b if leg.a == stops[-1] else leg.a)
    return stops


def wavelengths_by_service(wavelengths: Iterable[System]) -> dict[str, list[System]]:
    found: dict[str, list[System]] = {}
    for wavelength in wavelengths:
        found.setdefault(wavelength.part_of or wavelength.id, []).append(wavelength)
    return found


def legs_by_bearer(carried: Iterable[Carried]) -> dict[str, list[tuple[str, Leg]]]:
    """For each ring and system, the services that have a leg on it."""
    legs: dict[str, list[tuple[str, Leg]]] = {}
    for item in carried:
        for leg in item.legs:
            if (bearer := leg.bearer) is not None:
                legs.setdefault(bearer, []).append((item.id, leg))
    return legs


@dataclass(frozen=True, slots=True)
class Unprotected:
    """A lightpath or a circuit that no ring can hold."""

    id: str
    reason: str
    extra: Extra = field(default_factory=dict, hash=False, repr=False)


@dataclass(frozen=True, slots=True)
class Rerouted:
    """A lightpath that its ring takes off its default route, which is given from the lightpath's `a`."""

    id: str
    default_links: tuple[str, ...]
    extra: Extra = field(default_factory=dict, hash=False, repr=False)


@dataclass(frozen=True, slots=True)
class Rival:
    """The design with the fewest ADMs that a search for the least cost found on its way."""

    adms: int
    cost: float
    # What its order spends on each item.
    items: Mapping[str, float] = field(default_factory=dict, hash=False)
    extra: Extra = field(default_factory=dict, hash=False, repr=False)
    # If it is the cheaper: how many more services it leaves unprotected, hops unlit and parts unpriced.
    unprotected: int = 0
    unlit: int = 0
    unpriced: int = 0


@dataclass(frozen=True)
class Design:
    """Rings, what they cost in ADMs, and a proved bound on what any design must cost.

    `adms` and `optimal` are stored, not derived, because they are claims that the verifier checks.
    """

    method: str
    adms: int
    lower_bound: int
    optimal: bool
    rings: tuple[Ring, ...]
    unprotected: tuple[Unprotected, ...] = ()
    notes: tuple[str, ...] = ()
    rpa_adms: int | None = None
    # Identifies the network that the bound was proved for.
    fingerprint: str | None = None
    rerouted: tuple[Rerouted, ...] = ()
    extra: Extra = field(default_factory=dict, hash=False, repr=False)
    # Whether the bound holds for every route that ties for shortest. The first release's held for one.
    covers_ties: bool = False
    carried: tuple[Carried, ...] = ()
    # Where there were several ring types to choose from: "adms" or "cost".
    minimised: str | None = None
    # Its bound was read from a file, and has not been proved again since. It is no field of the file.
    bound_is_saved: bool = field(default=False, compare=False, repr=False)
    # Of a design with light, what is built included.
    units: tuple[Unit, ...] = ()
    sections: tuple[Section, ...] = ()
    unlit: tuple[Unlit, ...] = ()
    # Of a design of version 3 with prices: what its order prices, and any priced fibre.
    cost: float | None = None
    # With carry_all, and wherever they are built.
    systems: tuple[System, ...] = ()
    # Those of unprotected lightpaths, and of tails that ride no system.
    wavelengths: tuple[System, ...] = ()
    # Of a search for the least cost. No design under the same rules costs less.
    cost_bound: float | None = None
    fewest: Rival | None = None
    # The built rings that it takes out. They are not among its `rings`.
    retired: tuple[str, ...] = ()
    # The live services that change their way, in the order of the work.
    moves: tuple[str, ...] = ()

    def with_bound_at_most(self, proved: int) -> "Design":
        """For when its own bound may no longer hold, and only this one is known to."""
        bound = min(self.lower_bound, proved)
        design = self.without_cost_bound()
        return replace(design, lower_bound=bound, optimal=bound == self.adms, bound_is_saved=False)

    def without_cost_bound(self) -> "Design":
        """And without its rival. Both hold only for the prices, the rules and what was installed then."""
        is_without = self.cost_bound is None and self.fewest is None
        return self if is_without else replace(self, cost_bound=None, fewest=None)

    @cached_property
    def system_by_id(self) -> Mapping[str, System]:
        """The wavelengths too."""
        return {each.id: each for each in (*self.systems, *self.wavelengths)}

    @cached_property
    def wavelengths_of(self) -> Mapping[str, list[System]]:
        """By service."""
        return wavelengths_by_service(self.wavelengths)

    def is_wavelength(self, system: System) -> bool:
        """A whole lightpath's need not say what it is a part of."""
        return system in self.wavelengths_of.get(system.part_of or system.id, ())

    def bearer_of(self, leg: Leg) -> Bearer | None:
        if leg.ring is not None:
            return self.ring_by_id[leg.ring]
        return None if leg.system is None else self.system_by_id[leg.system]

    def links_of(self, leg: Leg) -> Sequence[str]:
        """From its `a` to its `b`."""
        if leg.ring is not None:
            return self.ring_by_id[leg.ring].links_from(leg.a, leg.b)
        if leg.system is None:
            return leg.links
        system = self.system_by_id[leg.system]
        return system.links if system.a == leg.a else system.links[::-1]

    @cached_property
    def unit_by_id(self) -> Mapping[str, Unit]:
        return {unit.id: unit for unit in self.units}

    @cached_property
    def sections_of(self) -> Mapping[str, list[Section]]:
        """By hop."""
        sections: dict[str, list[Section]] = {}
        for section in self.sections:
            sections.setdefault(section.of, []).append(section)
        return sections

    @property
    def bearers(self) -> tuple[Bearer, ...]:
        """The rings first."""
        return (*self.rings, *self.systems, *self.wavelengths)

    @cached_property
    def hops(self) -> Mapping[str, tuple[Bearer, RingLightpath]]:
        """All that takes light: the `placement` of the rings' lightpaths, and each system and wavelength."""
        return hops_by_id(self.bearers)

    @cached_property
    def unlit_systems(self) -> Mapping[str, Unlit]:
        """The wavelengths too. They carry nothing. One that has sections is built, and has failed since."""
        return {item.id: item for item in self.unlit if item.id in self.system_by_id}

    @cached_property
    def failed_rings(self) -> frozenset[str]:
        """Those whose built light no longer works. Only such an unlit hop has sections."""
        hops = (item.id for item in self.unlit if item.id in self.sections_of)
        return frozenset(self.placement[hop][0].id for hop in hops if hop in self.placement)

    @cached_property
    def unlit_rings(self) -> Mapping[str, Unlit]:
        """The rings that protect nothing, each with the first of its hops that has no light."""
        return {self.placement[u.id][0].id: u for u in reversed(self.unlit) if u.id in self.placement}

    @cached_property
    def legs_of(self) -> Mapping[str, tuple[Leg, ...]]:
        return {item.id: item.legs for item in self.carried}

    @cached_property
    def legs_on(self) -> Mapping[str, list[tuple[str, Leg]]]:
        return legs_by_bearer(self.carried)

    def services_on(self, ring: Ring) -> list[str]:
        if ring.holds_circuits:
            return [name for name, _ in self.legs_on.get(ring.id, ())]
        return [path.service for path in ring.lightpaths if not path.added]

    @cached_property
    def added(self) -> int:
        """How many lightpaths were added to close rings."""
        return sum(ring.is_idle(path) for ring in self.rings for path in ring.lightpaths)

    @cached_property
    def locked(self) -> int:
        """How many rings are locked. The bound holds given those."""
        return sum(ring.locked for ring in self.rings)

    @cached_property
    def one_plus_one_adms(self) -> int:
        """What a ring of its own for each protected lightpath and circuit would take."""
        lightpaths = sum(not path.added for ring in self.rings for path in ring.lightpaths)
        lost = {item.id for item in self.unprotected}
        legs = (leg for item in self.carried if item.id not in lost for leg in item.legs)
        return 2 * (lightpaths + sum(bool(leg.slots and leg.ring) for leg in legs))

    @cached_property
    def adms_by_site(self) -> Mapping[str, int]:
        return Counter([path.a for ring in self.rings for path in ring.lightpaths])

    @cached_property
    def loads(self) -> Mapping[str, int]:
        """How many rings use each link."""
        return Counter(chain.from_iterable(ring.links for ring in self.rings))

    @cached_property
    def tail_loads(self) -> Mapping[str, int]:
        """How many tails use each link."""
        return Counter(link for item in self.carried for leg in item.legs for link in leg.links)

    @cached_property
    def used_links(self) -> frozenset[str]:
        lines = (each.links for each in self.system_by_id.values())
        return frozenset(chain(self.loads, self.tail_loads, *lines))

    @cached_property
    def rings_on(self) -> Mapping[str, list[Ring]]:
        """The rings that use each link, in order of channel."""
        rings: dict[str, list[Ring]] = {}
        for ring in sorted(self.rings, key=lambda ring: ring.channel):
            for link in ring.links:
                rings.setdefault(link, []).append(ring)
        return rings

    @cached_property
    def rings_by_cycle(self) -> list[list[Ring]]:
        """The rings that run on the same fibre, the largest group first."""
        groups: dict[frozenset[str], list[Ring]] = {}
        for ring in self.rings:
            groups.setdefault(frozenset(ring.links), []).append(ring)
        return sorted(groups.values(), key=len, reverse=True)

    @property
    def channels(self) -> int:
        return len({ring.channel for ring in self.rings})

    @property
    def busiest_load(self) -> int:
        """A lower bound on the channels that these rings need."""
        return max(self.loads.values(), default=0)

    @cached_property
    def ring_by_id(self) -> Mapping[str, Ring]:
        return {ring.id: ring for ring in self.rings}

    @cached_property
    def ring_number(self) -> Mapping[str, int]:
        """It picks the ring's colour, and comes from its name, which lasts from run to run.

        R7 has 7. Rings with names of the user's own have numbers below 0, and share none while they are few.
        """
        numbers = {name: int(name[1:]) for name in self.ring_by_id if re.fullmatch(r"R[1-9][0-9]{0,8}", name)}
        free: list[int] = []
        for name in sorted(self.ring_by_id.keys() - numbers.keys()):
            free, wish = free or list(range(NAMED_COLOURS)), crc32(name.encode(errors="replace"))
            free.remove(nearest := min(free, key=lambda number: (number - wish) % NAMED_COLOURS))
            numbers[name] = -1 - nearest
        return numbers

    @cached_property
    def default_links(self) -> Mapping[str, tuple[str, ...]]:
        return {item.id: item.default_links for item in self.rerouted}

    def route_of(self, lightpath: str, start: str) -> tuple[str, ...]:
        """The links of a protected lightpath, from its end `start`."""
        path = self.placement[lightpath][1]
        return path.links if path.a == start else path.links[::-1]

    @cached_property
    def placement(self) -> Mapping[str, tuple[Ring, RingLightpath]]:
        """Each lightpath's ring, and how it lies there."""
        return {lightpath.id: (ring, lightpath) for ring in self.rings for lightpath in ring.lightpaths}


NO_DESIGN = Design("", 0, 0, True, ())
