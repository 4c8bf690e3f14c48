"""A design: the rings that protect a network's lightpaths."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

# Fields of a file that this version does not know. They are kept so that a save loses nothing.
Extra = Mapping[str, object]


@dataclass(frozen=True, slots=True)
class RingLightpath:
    """A lightpath as it lies in a ring. An added one carries no traffic and only closes the ring."""

    id: str
    a: str
    b: str
    links: tuple[str, ...]
    added: bool = False
    extra: Extra = field(default_factory=dict, hash=False, repr=False)


@dataclass(frozen=True)
class Ring:
    """Lightpaths that follow one another round a simple cycle, with an ADM where two meet."""

    id: str
    channel: int
    lightpaths: tuple[RingLightpath, ...]
    rate: str | None = None
    # Already built: planning keeps it as it is.
    locked: bool = False
    extra: Extra = field(default_factory=dict, hash=False, repr=False)

    @property
    def adms(self) -> int:
        return len(self.lightpaths)

    @property
    def sites(self) -> tuple[str, ...]:
        return tuple(lightpath.a for lightpath in self.lightpaths)

    @cached_property
    def links(self) -> tuple[str, ...]:
        return tuple(chain.from_iterable(lightpath.links for lightpath in self.lightpaths))


@dataclass(frozen=True, slots=True)
class Unprotected:
    """A lightpath that no ring can hold."""

    id: str
    reason: str
    extra: Extra = field(default_factory=dict, hash=False, repr=False)


@dataclass(frozen=True, slots=True)
class Rerouted:
    """A lightpath that its ring takes off its default route, which is given from the lightpath's `a`."""

    id: str
    default_links: tuple[str, ...]
    extra: Extra = field(default_factory=dict, hash=False, repr=False)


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

    @cached_property
    def added(self) -> int:
        """How many lightpaths were added to close rings."""
        return sum(lightpath.added for ring in self.rings for lightpath in ring.lightpaths)

    @cached_property
    def locked(self) -> int:
        """How many rings are locked. The bound holds given those."""
        return sum(ring.locked for ring in self.rings)

    @property
    def one_plus_one_adms(self) -> int:
        """What a ring of its own for each protected lightpath would take."""
        return 2 * (self.adms - self.added)

    @cached_property
    def adms_by_site(self) -> Mapping[str, int]:
        return Counter([path.a for ring in self.rings for path in ring.lightpaths])

    @cached_property
    def loads(self) -> Mapping[str, int]:
        """How many rings use each link."""
        return Counter(chain.from_iterable(ring.links for ring in self.rings))

    @cached_property
    def rings_on(self) -> Mapping[str, list[Ring]]:
        """The rings that use each link, in order of channel."""
        rings: dict[str, list[Ring]] = {}
        for ring in sorted(self.rings, key=lambda ring: ring.channel):
            for link in ring.links:
                rings.setdefault(link, []).append(ring)
        return rings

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
