"""A network: the flat face that files and scripts see, and the parts that the program works with."""

import hashlib
import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, wraps
from itertools import chain
from types import MappingProxyType
from typing import NamedTuple, TypeVar

from ringplanner.model.costs import CostModel
from ringplanner.model.demand import Circuit, Demand, Lightpath, Service
from ringplanner.model.design import Carried, Design, Ring, System
from ringplanner.model.display import Backdrop, BackgroundLayer, Display
from ringplanner.model.equipment.catalogue import Catalogue, Part
from ringplanner.model.facts import (
    Aside,
    Extra,
    Fact,
    as_floats,
    facts_of,
    given_fields,
    says_more_than_its_id,
)
from ringplanner.model.inventory import Ceased, Inventory, Spare, Stock
from ringplanner.model.lengths import Lengths
from ringplanner.model.light.offer import Offer
from ringplanner.model.light.paths import Section, Unit
from ringplanner.model.plant import Link, Node, Plant
from ringplanner.model.rules import COST, HUBS, Settings
from ringplanner.text.lengths import KM

# Values at a time, so that no single call keeps the window's thread waiting.
BATCH = 2000


class NamedRun(NamedTuple):
    """An alternative that is kept with the project: a design, and the network that it was made for."""

    name: str
    network: "Network"
    design: Design
    extra: Extra = MappingProxyType({})


@dataclass(frozen=True)
class Network:
    """Change one with `dataclasses.replace`.

    The program asks its parts: `plant`, `demand`, `settings` (the rules), `inventory`, `costs`,
    `offer` (the parts for light) and `display`.
    """

    nodes: tuple[Node, ...] = ()
    links: tuple[Link, ...] = ()
    lightpaths: tuple[Lightpath, ...] = ()
    name: Aside[str] = ""
    coordinates: Aside[str] = "plane"
    settings: Settings = field(default_factory=Settings)
    locked_rings: tuple[Ring, ...] = ()
    catalogue: Aside[Catalogue] = field(default_factory=Catalogue)
    backdrop: Aside[Backdrop | None] = None
    extra: Extra = field(default_factory=dict, hash=False, repr=False)
    # What the user has said a heading means, by the kind of table, for the next import.
    column_roles: Aside[Mapping[str, Mapping[str, str]]] = field(default_factory=dict, hash=False, repr=False)
    background_layers: Aside[tuple[BackgroundLayer, ...]] = ()
    circuits: tuple[Circuit, ...] = ()
    # What already rides on locked rings, and stays as it is.
    in_service: tuple[Carried, ...] = ()
    installed: Aside[tuple[Stock, ...]] = ()
    # The unprotected services that have been put through.
    connected: Aside[frozenset[str]] = frozenset()
    # What has yet to be disconnected. Planning takes its slots to be free.
    ceased: Aside[tuple[Ceased, ...]] = ()
    # Built rings that have been given up, and have yet to be switched off.
    unlocked_rings: tuple[Ring, ...] = ()
    # Set only by `load`, for `save` to write back, and for a report to compare.
    saved_runs: Aside[tuple[NamedRun, ...]] = field(default=(), compare=False, repr=False)
    # The light of built rings, and the parts that it is made of, as they were bought.
    units: Aside[tuple[Unit, ...]] = ()
    sections: Aside[tuple[Section, ...]] = ()
    installed_parts: Aside[tuple[Part, ...]] = ()
    # Built or pinned. Every plan keeps them.
    systems: tuple[System, ...] = ()
    wavelengths: tuple[System, ...] = ()
    spares: Aside[tuple[Spare, ...]] = ()
    # "km" or "mi": how lengths are shown. They are always held in km.
    length_unit: Aside[str] = KM

    @cached_property
    def plant(self) -> Plant:
        return Plant(self.nodes, self.links, self.coordinates == "geographic")

    @cached_property
    def demand(self) -> Demand:
        return Demand(self.lightpaths, self.circuits)

    @cached_property
    def inventory(self) -> Inventory:
        unlaid = frozenset(link.id for link in self.links if link.proposed)
        return Inventory(
            self.locked_rings,
            self.in_service,
            self.installed,
            self.connected,
            self.ceased,
            self.unlocked_rings,
            unlaid,
            self.systems,
            self.wavelengths,
        )

    @cached_property
    def costs(self) -> CostModel:
        growing = map(self.settings.ring_type, self.locked_rings if self.settings.grow_rings else ())
        kinds = {k.equipment: k for k in (*filter(None, growing), *self.settings.ring_types)}
        return CostModel(self.catalogue, tuple(kinds.values()))

    @cached_property
    def offer(self) -> Offer:
        light = self.settings.light
        return Offer(
            self.catalogue,
            bool(light and light.generic_parts),
            self.installed_parts,
            self.settings.channel_plan,
        )

    @cached_property
    def display(self) -> Display:
        items = {kind: getattr(self, kind) for kind in ("nodes", "links", "lightpaths", "circuits")}
        return Display(self.backdrop, self.background_layers, items)

    @cached_property
    def lengths(self) -> Lengths:
        return Lengths.of(self.plant.link_km, self.settings.max_ring_km)

    @cached_property
    def hubs(self) -> frozenset[str]:
        """Where circuits may change rings without need."""
        allowed = self.settings.hand_offs == HUBS
        return frozenset(node.id for node in self.nodes if allowed and node.hub and node.equipment)

    @property
    def grooms(self) -> bool:
        return bool(self.circuits) or any(ring.holds_circuits for ring in self.locked_rings)

    def with_services(self, services: Iterable[Service]) -> "Network":
        every = list(services)
        lightpaths = tuple(service for service in every if isinstance(service, Lightpath))
        return replace(
            self, lightpaths=lightpaths, circuits=tuple(s for s in every if isinstance(s, Circuit))
        )

    def stays_on_its_terminals(self, service: Service) -> bool:
        """It is live with no way on record, and must not be moved. A way that is pinned for it overrules."""
        if service.movable or service.id not in self.connected:
            return False
        return service.id not in self.inventory.legs_of and service.id not in self.inventory.wavelengths_of

    def needs_a_ring(self, service: Service) -> bool:
        """Whether it is to be protected, is not kept where it is, and fits a ring type."""
        if self.stays_on_its_terminals(service):
            return False
        if isinstance(service, Circuit):
            return service.protected and self.settings.fits(service)
        kept = self.inventory.lightpath_by_id, self.inventory.system_by_id
        return service.protected and service.id not in kept[0] and service.id not in kept[1]

    @cached_property
    def _given(self) -> dict[str, object]:
        """All that the planner is given: the fields that are not aside, and what it is told of the others."""
        given = {name: getattr(self, name) for name in given_fields(Network)}
        # A site that is only a name counts through its links, so that drawing one outdates nothing.
        given["nodes"] = says_more_than_its_id(self.nodes)
        given["km"] = as_floats(list(self.plant.link_km.values()))
        if self.costs.minimised == "cost":
            given["weights"] = list(map(self.costs.weight, self.costs.kinds))
        if self.settings.minimise == COST:
            given["money"] = [repr(self._given_for_money())]
        if self.settings.max_fill:
            # Only a ring that stands may be filled.
            rings = (ring.id for ring in self.locked_rings if ring.holds_circuits)
            given["pinned"] = [name for name in rings if not self.inventory.installed_sites(name)]
        if self.connected and (
            staying := [s.id for s in self.demand.service_by_id.values() if self.stays_on_its_terminals(s)]
        ):
            given["staying"] = staying
        if self.settings.light:
            given["light"] = [repr(self._given_for_light())]
        return given

    def _given_for_money(self) -> object:
        parts = [
            (p.item, p.rate, p.price is not None and float(p.price), p.ports) for p in self.catalogue.parts
        ]
        stock = sorted((repr(each.spot), each.quantity, each.ports or 0) for each in self.installed)
        given = parts, stock, [ring.planned for ring in self.locked_rings], self.settings.line_optics
        store = [(each.item, each.rate, each.part_number, each.quantity) for each in self.spares]
        return (given, store, [part.name for part in self.catalogue.parts]) if store else given

    def _given_for_light(self) -> object:
        links = [
            (link.loss is not None and float(link.loss), link.spare_fibres, link.lit_as)
            for link in self.links
        ]
        parts = [part.figures for part in self.offer.part_named.values()]
        gains = as_floats([unit.gain for unit in self.units])
        return (
            links,
            parts,
            [unit.part for unit in self.units],
            gains,
            self.sections,
            self.settings.line_optics,
        )

    @cached_property
    def _known_facts(self) -> dict[str, list[Fact]]:
        return {}

    def _facts(self, name: str) -> list[Fact]:
        if name not in self._known_facts:
            self._known_facts[name] = list(facts_of(name, [self._given.get(name, ())]))
        return self._known_facts[name]

    def poses_same_problem(self, other: "Network") -> bool:
        """Whether a design for one network, with its bound, holds for the other."""
        return all(
            self._given.get(name) is other._given.get(name) or self._facts(name) == other._facts(name)
            for name in self._given | other._given
        )

    @cached_property
    def fingerprint(self) -> str:
        """A digest that is equal for networks that pose the same problem."""
        digest = hashlib.sha256()
        for path, values in chain.from_iterable(map(self._facts, sorted(self._given))):
            for start in range(0, len(values), BATCH):
                digest.update(json.dumps([path, values[start : start + BATCH]]).encode())
        return digest.hexdigest()[:32]


_Found = TypeVar("_Found")


def worked_out_once(function: Callable[[Network], _Found]) -> Callable[[Network], _Found]:
    """Like a cached property, for what a higher layer makes of a network. Nobody may change the result."""
    key = f"{function.__module__}.{function.__name__}"

    @wraps(function)
    def once(network: Network) -> _Found:
        known: dict[str, _Found] = vars(network)
        if key not in known:
            known[key] = function(network)
        return known[key]

    return once
