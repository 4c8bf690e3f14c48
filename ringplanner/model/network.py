"""A network: sites, the fibre between them, and the lightpaths to protect."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from operator import attrgetter
from typing import Any, NamedTuple

from ringplanner.model.design import Carried, Extra, Leg, Ring, RingLightpath, legs_by_ring
from ringplanner.model.equipment.catalogue import ADM, LINE_OPTIC, Catalogue
from ringplanner.model.equipment.channel_plans import DEFAULT_CHANNEL_PLAN
from ringplanner.model.equipment.signals import RingType
from ringplanner.model.geo import Point, great_circle_km
from ringplanner.model.lengths import Lengths
from ringplanner.text.words import count, listed

# The user's own columns, by heading. They are kept as text, and never read for a meaning.
Columns = Mapping[str, str]
BYTES_PER_POINT = 16
NEVER, NEEDED, HUBS = HAND_OFFS = ("never", "needed", "hubs")


@dataclass(frozen=True, slots=True)
class Node:
    """A site. One without `x` and `y` is drawn at `drawn_at`, from which no length is ever taken."""

    id: str
    x: float | None = None
    y: float | None = None
    drawn_at: Point | None = None
    extra: Extra = field(default_factory=dict, hash=False, repr=False)
    # Without it the site is only a place where fibre meets, such as a manhole.
    equipment: bool = True
    # Other names by which imported files may call it.
    aliases: tuple[str, ...] = ()
    columns: Columns = field(default_factory=dict, hash=False, repr=False)
    # Circuits may change rings here to save ADMs, if the settings allow that.
    hub: bool = False

    @property
    def position(self) -> Point | None:
        return None if self.x is None or self.y is None else (self.x, self.y)


@dataclass(frozen=True, slots=True)
class Link:
    """A fibre pair between two sites. `shape` holds the bends between them, for drawing."""

    id: str
    a: str
    b: str
    km: float | None = None
    risks: tuple[str, ...] = ()
    shape: tuple[Point, ...] = ()
    extra: Extra = field(default_factory=dict, hash=False, repr=False)
    columns: Columns = field(default_factory=dict, hash=False, repr=False)
    # Not laid yet. It is planned over like any other, and a design that needs it says so.
    proposed: bool = False

    def far_end(self, node: str) -> str:
        return self.b if node == self.a else self.a


@dataclass(frozen=True, slots=True)
class Lightpath:
    """A whole wavelength between two sites. With `links` its route is fixed; without, the planner chooses."""

    id: str
    a: str
    b: str
    links: tuple[str, ...] | None = None
    rate: str | None = None
    extra: Extra = field(default_factory=dict, hash=False, repr=False)
    # False: it gets no ring, by choice.
    protected: bool = True
    columns: Columns = field(default_factory=dict, hash=False, repr=False)

    @property
    def as_lightpath(self) -> "Lightpath":
        return self


@dataclass(frozen=True, slots=True)
class Circuit:
    """A service that takes time slots of a ring: those of its `signal`, or else any so many `slots`."""

    id: str
    a: str
    b: str
    signal: str | None = None
    slots: int | None = None
    protected: bool = True
    columns: Columns = field(default_factory=dict, hash=False, repr=False)
    extra: Extra = field(default_factory=dict, hash=False, repr=False)

    @property
    def rate(self) -> str:
        return self.signal or count(self.slots or 0, "slot")

    @property
    def as_lightpath(self) -> Lightpath:
        """A ring can join its ends exactly when one can hold this."""
        return Lightpath(self.id, self.a, self.b, protected=self.protected)


Service = Lightpath | Circuit


class Stock(NamedTuple):
    """Ports, cards or terminals that stand at a site, in use or not."""

    site: str
    item: str
    rate: str | None
    quantity: int


@dataclass(frozen=True, slots=True)
class Ceased:
    """A service that has been given up or changed, as it was connected."""

    id: str
    rate: str | None
    legs: tuple[Leg, ...]
    extra: Extra = field(default_factory=dict, hash=False, repr=False)


@dataclass(frozen=True, slots=True)
class Settings:
    """The rules that rings must obey. The defaults impose none."""

    max_ring_adms: int | None = None
    max_ring_km: float | None = None
    max_detour: float = 1.0
    channel_plan: int = DEFAULT_CHANNEL_PLAN
    extra: Extra = field(default_factory=dict, hash=False, repr=False)
    ring_types: tuple[RingType, ...] = ()
    # For each ADM of a ring of lightpaths. Four, if those are 4-fibre rings.
    line_optics: int = 2
    hand_offs: str = NEVER
    # Whether a locked ring of circuits may be given further ADMs.
    grow_rings: bool = False
    # Whether a new lightpath may take the place of one that only closes a locked ring.
    reuse_idle: bool = False


@dataclass(frozen=True, slots=True)
class Backdrop:
    """A PNG or JPEG picture under the drawing, with its edges in the network's coordinates."""

    image: bytes = field(repr=False)
    left: float
    top: float
    right: float
    bottom: float
    extra: Extra = field(default_factory=dict, hash=False, repr=False)


@dataclass(frozen=True, slots=True)
class BackgroundLayer:
    """Lines and points under the drawing, which planning never reads.

    `points` holds longitudes and latitudes in turn, as little-endian doubles. A pair of NaNs ends each line.
    """

    name: str
    points: bytes = field(repr=False)


@dataclass(frozen=True)
class Network:
    """Everything that the planner is given. Change one with `dataclasses.replace`."""

    nodes: tuple[Node, ...] = ()
    links: tuple[Link, ...] = ()
    lightpaths: tuple[Lightpath, ...] = ()
    name: str = ""
    coordinates: str = "plane"
    settings: Settings = Settings()
    locked_rings: tuple[Ring, ...] = ()
    catalogue: Catalogue = field(default_factory=Catalogue)
    backdrop: Backdrop | None = None
    extra: Extra = field(default_factory=dict, hash=False, repr=False)
    # What the user has said a heading means, by the kind of table, for the next import.
    column_roles: Mapping[str, Mapping[str, str]] = field(default_factory=dict, hash=False, repr=False)
    background_layers: tuple[BackgroundLayer, ...] = ()
    circuits: tuple[Circuit, ...] = ()
    # What already rides on locked rings, and stays as it is.
    in_service: tuple[Carried, ...] = ()
    installed: tuple[Stock, ...] = ()
    # The unprotected services that have been put through.
    connected: frozenset[str] = frozenset()
    # What has yet to be disconnected. Planning takes its slots to be free.
    ceased: tuple[Ceased, ...] = ()

    @property
    def has_background(self) -> bool:
        return bool(self.backdrop or self.background_layers)

    @property
    def geographic(self) -> bool:
        return self.coordinates == "geographic"

    @property
    def contents(self) -> str:
        sizes = {
            "node": self.nodes,
            "link": self.links,
            "lightpath": self.lightpaths,
            "circuit": self.circuits,
        }
        if not (self.circuits and self.lightpaths):
            del sizes["lightpath" if self.circuits else "circuit"]
        built = [count(len(self.locked_rings), "built ring")] * bool(self.locked_rings)
        return listed([*(count(len(items), noun) for noun, items in sizes.items()), *built])

    @cached_property
    def node_by_id(self) -> Mapping[str, Node]:
        return {node.id: node for node in self.nodes}

    @cached_property
    def link_by_id(self) -> Mapping[str, Link]:
        return {link.id: link for link in self.links}

    @cached_property
    def lightpath_by_id(self) -> Mapping[str, Lightpath]:
        return {lightpath.id: lightpath for lightpath in self.lightpaths}

    @cached_property
    def circuit_by_id(self) -> Mapping[str, Circuit]:
        return {circuit.id: circuit for circuit in self.circuits}

    @cached_property
    def service_by_id(self) -> Mapping[str, Service]:
        return {**self.lightpath_by_id, **self.circuit_by_id} if self.circuits else self.lightpath_by_id

    def with_services(self, services: Iterable[Service]) -> "Network":
        every = list(services)
        lightpaths = tuple(service for service in every if isinstance(service, Lightpath))
        return replace(
            self, lightpaths=lightpaths, circuits=tuple(s for s in every if isinstance(s, Circuit))
        )

    def needs_a_ring(self, service: Service) -> bool:
        """Whether it is to be protected, is no lightpath of a locked ring, and fits a ring type."""
        if isinstance(service, Circuit):
            return service.protected and any(
                k.need(service.signal, service.slots) for k in self.settings.ring_types
            )
        return service.protected and service.id not in self.locked_lightpaths

    @property
    def service_noun(self) -> str:
        return "lightpath" if not self.circuits else "service" if self.lightpaths else "circuit"

    @cached_property
    def in_service_ids(self) -> frozenset[str]:
        return frozenset(item.id for item in self.in_service)

    @cached_property
    def live_ids(self) -> frozenset[str]:
        """Of those in service, the ones that are connected and not only pinned."""
        return frozenset(item.id for item in self.in_service if not item.planned)

    @cached_property
    def legs_in_service(self) -> Mapping[str, list[tuple[str, Leg]]]:
        return legs_by_ring(self.in_service)

    @cached_property
    def hubs(self) -> frozenset[str]:
        """Where circuits may change rings without need."""
        allowed = self.settings.hand_offs == HUBS
        return frozenset(node.id for node in self.nodes if allowed and node.hub and node.equipment)

    @cached_property
    def without_equipment(self) -> frozenset[str]:
        return frozenset(node.id for node in self.nodes if not node.equipment)

    @cached_property
    def unprotected_by_choice(self) -> frozenset[str]:
        return frozenset(name for name, service in self.service_by_id.items() if not service.protected)

    @cached_property
    def own_headings(self) -> Mapping[str, Sequence[str]]:
        """Of the user's own columns, by the kind of item."""
        return {
            kind: list(dict.fromkeys(chain.from_iterable(map(attrgetter("columns"), getattr(self, kind)))))
            for kind in ("nodes", "links", "lightpaths", "circuits")
        }

    @cached_property
    def locked_lightpaths(self) -> Mapping[str, RingLightpath]:
        return {path.id: path for ring in self.locked_rings for path in ring.lightpaths}

    @cached_property
    def links_at(self) -> Mapping[str, Sequence[Link]]:
        incident: dict[str, list[Link]] = {node.id: [] for node in self.nodes}
        for link in self.links:
            incident[link.a].append(link)
            incident[link.b].append(link)
        return incident

    @cached_property
    def far_ends(self) -> Mapping[str, Mapping[str, str]]:
        """At each node, where each of its links leads."""
        ends: dict[str, dict[str, str]] = {}
        for link in self.links:
            ends.setdefault(link.a, {})[link.id] = link.b
            ends.setdefault(link.b, {})[link.id] = link.a
        return ends

    def nodes_reached(self, start: str, links: Iterable[str]) -> list[str]:
        """The node after each link; none if the links are not a walk from `start`."""
        here, far_ends = start, self.far_ends
        try:
            return [here := far_ends[here][link] for link in links]
        except KeyError:
            return []

    @cached_property
    def risks_of(self) -> Mapping[str, tuple[str, ...]]:
        """Of the links that have any."""
        return {link.id: link.risks for link in self.links if link.risks}

    @cached_property
    def links_at_risk(self) -> Mapping[str, Sequence[str]]:
        links: dict[str, list[str]] = {}
        for link, risks in self.risks_of.items():
            for risk in dict.fromkeys(risks):
                links.setdefault(risk, []).append(link)
        return links

    @cached_property
    def parallel_links(self) -> frozenset[str]:
        bundles = Counter(frozenset((link.a, link.b)) for link in self.links)
        return frozenset(link.id for link in self.links if bundles[frozenset((link.a, link.b))] > 1)

    @cached_property
    def link_km(self) -> Mapping[str, float | None]:
        """Each link's length: as given, else the great circle, else None for unknown."""
        return {link.id: self._length(link) for link in self.links}

    @cached_property
    def lengths(self) -> Lengths:
        return Lengths.of(self.link_km, self.settings.max_ring_km)

    @property
    def routing_km(self) -> Mapping[str, float]:
        return self.lengths.km

    def _length(self, link: Link) -> float | None:
        if link.km is not None or not self.geographic:
            return link.km
        start, end = self.node_by_id[link.a].position, self.node_by_id[link.b].position
        return great_circle_km(start, end) if start and end else None

    def links_between(self, a: str, b: str) -> list[Link]:
        return [link for link in self.links_at[a] if link.far_end(a) == b]

    def route_km(self, links: Iterable[str]) -> float | None:
        """The length of a route, or None if that of any of its links is unknown."""
        lengths: Any = map(self.link_km.__getitem__, links)
        try:
            return float(sum(lengths))
        except TypeError:
            return None

    def route_nodes(self, start: str, links: Iterable[str]) -> list[str]:
        nodes = [start]
        for link in links:
            nodes.append(self.link_by_id[link].far_end(nodes[-1]))
        return nodes

    def course(self, start: str, links: Iterable[str]) -> list[Point] | None:
        """A route's sites and bends in order, or None if any of its sites has no position."""
        points, here = [self.node_by_id[start].position], start
        for link in map(self.link_by_id.__getitem__, links):
            points += link.shape if link.a == here else link.shape[::-1]
            here = link.far_end(here)
            points.append(self.node_by_id[here].position)
        return None if None in points else list(filter(None, points))

    @cached_property
    def locked_by_id(self) -> Mapping[str, Ring]:
        return {ring.id: ring for ring in self.locked_rings}

    def installed_sites(self, ring: Ring) -> list[str]:
        """Where a ring of a design has ADMs already."""
        built = self.locked_by_id.get(ring.id)
        return [site for site in built.sites if site not in built.planned] if built else []

    def built_ring_of(self, leg: Leg) -> Ring | None:
        """Its ring, if that has ADMs installed at both its ends."""
        ring = self.locked_by_id.get(leg.ring or "")
        return ring if ring and {leg.a, leg.b} <= set(self.installed_sites(ring)) else None

    def shared_risks(self, ring: Ring) -> list[str]:
        """Those that would cut two of its lightpaths at once."""
        cut = (
            {risk for link in path.links for risk in self.risks_of.get(link, ())} for path in ring.lightpaths
        )
        return sorted(risk for risk, paths in Counter(chain.from_iterable(cut)).items() if paths > 1)

    def ring_rate(self, ring: Ring) -> str | None:
        carried = (self.lightpath_by_id.get(path.service) for path in ring.lightpaths if not path.added)
        return next((lightpath.rate for lightpath in carried if lightpath), ring.rate)

    @cached_property
    def plant_signature(self) -> tuple[object, ...]:
        """All that decides which rings can exist: the fibre and the ring limits."""
        lengths = [None if km is None else round(km, 9) + 0.0 for km in self.link_km.values()]
        max_km = self.settings.max_ring_km
        return (
            [(link.id, link.a, link.b, link.risks) for link in self.links],
            lengths,
            self.settings.max_ring_adms,
            None if max_km is None else float(max_km),
        )

    @cached_property
    def _problem(self) -> tuple[object, ...]:
        locked = [
            (r.id, r.channel, [(p.id, p.a, p.links, p.added) for p in r.lightpaths])
            for r in self.locked_rings
        ]
        # Left out when empty, so that the fingerprints in version 1 files still match.
        newer = [sorted(self.without_equipment), sorted(self.unprotected_by_choice)]
        grooming = (
            self._grooming
            if self.grooms or self.settings.hand_offs != NEVER or self.settings.reuse_idle or self.in_service
            else ()
        )
        return (
            self.plant_signature,
            float(self.settings.max_detour),
            locked,
            *(newer if any(newer) else ()),
            *grooming,
        )

    @property
    def grooms(self) -> bool:
        return bool(self.circuits) or any(ring.protection for ring in self.locked_rings)

    @property
    def _grooming(self) -> tuple[object, ...]:
        return (
            [(c.id, c.a, c.b, c.signal, c.slots) for c in self.circuits],
            [(kind.rate, kind.protection, kind.slots) for kind in self.settings.ring_types],
            [(ring.rate, ring.protection, ring.slots) for ring in self.locked_rings],
            [
                (c.id, [(g.ring, g.a, g.b, g.slots, g.tributary, g.links) for g in c.legs])
                for c in self.in_service
            ],
            self.ring_type_prices,
            (self.settings.hand_offs, sorted(self.hubs), self.settings.grow_rings, self.settings.reuse_idle),
        )

    @property
    def ring_type_prices(self) -> list[float] | None:
        """Of one ADM with its line optics, if there is a choice of ring types and each has a price."""
        kinds, prices = self.settings.ring_types, []
        for kind in kinds:
            adm, optic = (self.catalogue.part_for(item, kind.rate).price for item in (ADM, LINE_OPTIC))
            prices += [adm + kind.scheme.optics * (optic or 0.0)] if adm else []
        return prices if len(prices) == len(kinds) > 1 else None

    def ring_type(self, ring: Ring) -> RingType | None:
        """Of a ring of circuits."""
        if ring.protection is None:
            return None
        own = (
            k.slots
            for k in self.settings.ring_types
            if (k.rate, k.protection) == (ring.rate, ring.protection)
        )
        return RingType(ring.rate or "", ring.protection, ring.slots or next(own, None))

    @cached_property
    def _traffic(self) -> Sequence[object]:
        return [(path.id, path.a, path.b, path.links, path.rate) for path in self.lightpaths]

    def poses_same_problem(self, other: "Network") -> bool:
        """Whether a design for one network, with its bound, holds for the other."""
        return self._problem == other._problem and (
            self.lightpaths is other.lightpaths or self._traffic == other._traffic
        )

    @cached_property
    def fingerprint(self) -> str:
        """A digest that is equal for networks that pose the same problem."""
        lightpaths = self._traffic
        digest = hashlib.sha256(json.dumps(self._problem).encode())
        # In batches, so that no single call keeps the window's thread waiting.
        for start in range(0, len(lightpaths), 1000):
            digest.update(json.dumps(lightpaths[start : start + 1000]).encode())
        return digest.hexdigest()[:32]
