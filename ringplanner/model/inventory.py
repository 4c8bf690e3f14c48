"""What stands in the field, and what is to stay there. Only `ringplanner.inventory` changes it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property

from ringplanner.model.design import (
    Bearer,
    Carried,
    Leg,
    Ring,
    RingLightpath,
    System,
    legs_by_bearer,
    wavelengths_by_service,
)
from ringplanner.model.facts import Columns, Extra

# A site, an item and a rate.
Spot = tuple[str, str, str | None]


class State(Enum):
    """Of a ring, or of a service's place on its rings."""

    # A plan may do as it likes with it.
    NEW = auto()
    # Every plan keeps it, but it has yet to be ordered and put in.
    PINNED = auto()
    BUILT = auto()


@dataclass(frozen=True, slots=True)
class Stock:
    """Ports, cards or terminals that stand at a site, in use or not."""

    site: str
    item: str
    rate: str | None
    quantity: int
    # Of each card, as it was bought.
    ports: int | None = None
    extra: Extra = field(default_factory=dict, hash=False, repr=False)

    @property
    def spot(self) -> Spot:
        return self.site, self.item, self.rate


@dataclass(frozen=True, slots=True)
class Spare:
    """Equipment in the store, which any site may have before more is ordered."""

    item: str
    rate: str | None
    quantity: int
    part_number: str = ""
    extra: Extra = field(default_factory=dict, hash=False, repr=False)


@dataclass(frozen=True, slots=True)
class Ceased:
    """A service that has been given up or changed, as it was connected."""

    id: str
    rate: str | None
    legs: tuple[Leg, ...]
    extra: Extra = field(default_factory=dict, hash=False, repr=False)
    # The service's own, which may name its customer.
    columns: Columns = field(default_factory=dict, hash=False, repr=False)


@dataclass(frozen=True)
class Inventory:
    # Those that are built or pinned, and the ways over them of circuits and handed-off lightpaths.
    rings: tuple[Ring, ...]
    carried: tuple[Carried, ...]
    stock: tuple[Stock, ...]
    # The unprotected services that have been put through.
    connected: frozenset[str]
    ceased: tuple[Ceased, ...]
    # No plan keeps these, but they stay lit until they are switched off.
    unlocked: tuple[Ring, ...]
    # A plan may use them, and then has them laid.
    unlaid_links: frozenset[str]
    # Those that are built or pinned.
    systems: tuple[System, ...] = ()
    wavelengths: tuple[System, ...] = ()

    @property
    def extent(self) -> int:
        """How much it holds, to tell the fuller of two. It is 0 only if it holds nothing."""
        adms = sum(ring.adms for ring in self.lit_rings)
        return (
            adms
            + len(self.system_by_id)
            + len(self.legs_of)
            + len(self.connected)
            + bool(self.stock or self.ceased)
        )

    @cached_property
    def ring_by_id(self) -> Mapping[str, Ring]:
        return {ring.id: ring for ring in self.rings}

    @cached_property
    def names(self) -> frozenset[str]:
        """No new ring or system may have one of these."""
        return frozenset(each.id for each in self.lit_bearers)

    @cached_property
    def system_by_id(self) -> Mapping[str, System]:
        """The wavelengths too."""
        return {each.id: each for each in (*self.systems, *self.wavelengths)}

    @cached_property
    def wavelengths_of(self) -> Mapping[str, list[System]]:
        return wavelengths_by_service(self.wavelengths)

    def state_of_system(self, name: str) -> State:
        if name not in self.system_by_id:
            return State.NEW
        return State.PINNED if self.system_by_id[name].planned else State.BUILT

    @cached_property
    def lightpath_by_id(self) -> Mapping[str, RingLightpath]:
        return {path.id: path for ring in self.rings for path in ring.lightpaths}

    @cached_property
    def carried_ids(self) -> frozenset[str]:
        return frozenset(item.id for item in self.carried)

    @cached_property
    def legs_on(self) -> Mapping[str, list[tuple[str, Leg]]]:
        return legs_by_bearer(self.carried)

    @cached_property
    def legs_of(self) -> Mapping[str, tuple[Leg, ...]]:
        """Of every service that has a place on its rings, a whole lightpath too."""
        whole = {
            path.id: (Leg(ring.id, path.a, path.b),)
            for ring in self.rings
            for path in ring.lightpaths
            if not (path.added or path.part_of)
        }
        return {item.id: item.legs for item in self.carried} | whole

    @cached_property
    def _pinned_services(self) -> frozenset[str]:
        pinned = [item.id for item in self.carried if item.planned]
        for ring in self.rings:
            pinned += (path.id for path in ring.lightpaths) if ring.planned else ring.unconnected
        return frozenset(pinned)

    @cached_property
    def ceased_by_id(self) -> Mapping[str, Ceased]:
        return {item.id: item for item in self.ceased}

    def state_of_service(self, name: str) -> State:
        if name not in self.legs_of:
            return State.NEW
        return State.PINNED if name in self._pinned_services else State.BUILT

    def is_live(self, name: str) -> bool:
        is_lit = any(not each.planned for each in self.wavelengths_of.get(name, ()))
        return is_lit or name in self.connected or self.state_of_service(name) is State.BUILT

    @property
    def lit_rings(self) -> tuple[Ring, ...]:
        """Those whose channels no new ring may take."""
        return (*self.rings, *self.unlocked)

    @property
    def lit_bearers(self) -> tuple[Bearer, ...]:
        """All that may have light on record."""
        return (*self.lit_rings, *self.systems, *self.wavelengths)

    def standing_sites(self, bearer: Bearer) -> list[str]:
        """Where it has ADMs or terminals already."""
        if isinstance(bearer, Ring):
            return self.installed_sites(bearer.id)
        return [bearer.a, bearer.b] if self.state_of_system(bearer.id) is State.BUILT else []

    def state_of_ring(self, name: str) -> State:
        """One that has any ADM installed is built."""
        if name not in self.ring_by_id:
            return State.NEW
        return State.BUILT if self.installed_sites(name) else State.PINNED

    def installed_sites(self, name: str) -> list[str]:
        """Where the ring of this name has ADMs already."""
        ring = self.ring_by_id.get(name)
        return [site for site in ring.sites if site not in ring.planned] if ring else []

    def stands_whole(self, ring: Ring) -> bool:
        """Whether every ADM of a design's ring is installed."""
        return 0 < len(self.installed_sites(ring.id)) == ring.adms

    def built_ring_of(self, leg: Leg) -> Ring | None:
        """Its ring, if that has ADMs installed at both its ends."""
        is_built = leg.ring is not None and {leg.a, leg.b} <= set(self.installed_sites(leg.ring))
        return self.ring_by_id[leg.ring] if leg.ring and is_built else None

    def pinned_on(self, rings: Collection[str]) -> set[str]:
        """The services that are pinned to these rings or systems, and have yet to be connected."""
        return {
            name
            for name in self._pinned_services
            if any(leg.bearer in rings for leg in self.legs_of.get(name, ()))
        }
