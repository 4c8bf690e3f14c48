"""Carrying new names into the inventory, and into designs."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace

from ringplanner.model import (
    Carried,
    Design,
    Fibre,
    Leg,
    Network,
    Ring,
    RingLightpath,
    Section,
    Settings,
    System,
    Unit,
)
from ringplanner.model.light.paths import Step
from ringplanner.text.names import Names

NewNames = Mapping[str, str]


def _all(names: tuple[str, ...], new: NewNames) -> tuple[str, ...]:
    return tuple(new.get(name, name) for name in names) if new else names


@dataclass(frozen=True)
class Renaming:
    """New names by old. Those of systems and wavelengths are among the `rings`."""

    nodes: NewNames = field(default_factory=dict)
    links: NewNames = field(default_factory=dict)
    services: NewNames = field(default_factory=dict)
    rings: NewNames = field(default_factory=dict)

    def _path(self, path: RingLightpath) -> RingLightpath:
        a, b = _all((path.a, path.b), self.nodes)
        name = path.id if path.added else self.services.get(path.id, path.id)
        owner = path.part_of and self.services.get(path.part_of, path.part_of)
        return replace(path, id=name, a=a, b=b, links=_all(path.links, self.links), part_of=owner)

    def _ring(self, ring: Ring) -> Ring:
        touched = (self.nodes and not self.nodes.keys().isdisjoint(ring.sites)) or (
            self.links and not self.links.keys().isdisjoint(ring.links)
        )
        if touched or (self.services and any(path.service in self.services for path in ring.lightpaths)):
            paths = tuple(map(self._path, ring.lightpaths))
            planned, unconnected = _all(ring.planned, self.nodes), _all(ring.unconnected, self.services)
            ring = replace(ring, lightpaths=paths, planned=planned, unconnected=unconnected)
        return replace(ring, id=self.rings[ring.id]) if ring.id in self.rings else ring

    def _hop_names(self, systems: Iterable[System]) -> NewNames:
        """A hop is named after its lightpath, or its system."""
        return {
            **self.services,
            **{each.id: self.rings[each.id] for each in systems if each.id in self.rings},
        }

    def _systems(self, systems: tuple[System, ...]) -> tuple[System, ...]:
        def renamed(each: System) -> System:
            a, b = _all((each.a, each.b), self.nodes)
            name = self.rings.get(each.id) or self.services.get(each.id, each.id)
            owner = each.part_of and self.services.get(each.part_of, each.part_of)
            return replace(each, id=name, a=a, b=b, links=_all(each.links, self.links), part_of=owner)

        return tuple(map(renamed, systems))

    def _leg(self, leg: Leg) -> Leg:
        if not (leg.bearer in self.rings or leg.a in self.nodes or leg.b in self.nodes or leg.links):
            return leg
        a, b = _all((leg.a, leg.b), self.nodes)
        return replace(
            leg,
            ring=leg.ring and self.rings.get(leg.ring, leg.ring),
            system=leg.system and self.rings.get(leg.system, leg.system),
            a=a,
            b=b,
            links=_all(leg.links, self.links),
        )

    def _carried(self, item: Carried) -> Carried:
        name, legs = self.services.get(item.id, item.id), tuple(map(self._leg, item.legs))
        return item if (name, legs) == (item.id, item.legs) else replace(item, id=name, legs=legs)

    def _units(self, units: tuple[Unit, ...]) -> tuple[Unit, ...]:
        return tuple(replace(u, site=self.nodes[u.site]) if u.site in self.nodes else u for u in units)

    def _sections(self, sections: tuple[Section, ...], hops: NewNames) -> tuple[Section, ...]:
        def renamed(section: Section) -> Section:
            a, b = _all((section.a, section.b), self.nodes)
            path = (
                step._replace(link=self.links.get(step.link, step.link)) if isinstance(step, Fibre) else step
                for step in section.path
            )
            return replace(section, of=hops.get(section.of, section.of), a=a, b=b, path=tuple(path))

        return tuple(map(renamed, sections)) if self.nodes or self.links or hops else sections

    def _settings(self, settings: Settings) -> Settings:
        if not self.rings.keys().isdisjoint(settings.retire):
            settings = replace(settings, retire=_all(settings.retire, self.rings))
        if not (settings.light and settings.light.optics and self.nodes):
            return settings
        optics = (
            replace(each, a=self.nodes.get(each.a, each.a), b=self.nodes.get(each.b, each.b))
            for each in settings.light.optics
        )
        return replace(settings, light=replace(settings.light, optics=tuple(optics)))

    def of_what_is_built(self, network: Network) -> Network:
        return replace(
            network,
            settings=self._settings(network.settings),
            units=self._units(network.units),
            sections=self._sections(
                network.sections, self._hop_names(network.inventory.system_by_id.values())
            ),
            systems=self._systems(network.systems),
            wavelengths=self._systems(network.wavelengths),
            locked_rings=tuple(map(self._ring, network.locked_rings)),
            unlocked_rings=tuple(map(self._ring, network.unlocked_rings)),
            in_service=tuple(map(self._carried, network.in_service)),
            installed=tuple(replace(s, site=self.nodes.get(s.site, s.site)) for s in network.installed),
            connected=frozenset(_all(tuple(network.connected), self.services)),
            ceased=tuple(replace(item, legs=tuple(map(self._leg, item.legs))) for item in network.ceased),
        )

    def spoils(self, design: Design) -> bool:
        """Whether a new name clashes with an added lightpath's, or an old one is quoted in a reason."""
        quoted = [f'"{name}"' for name in (*self.nodes, *self.links)]
        clash = any(
            name in design.placement or name in design.system_by_id for name in self.services.values()
        )
        # The reason for an unlit hop may name anything on its way.
        unlit = design.unlit and (self.nodes or self.links or self.services)
        return bool(clash or unlit) or any(
            name in item.reason for item in design.unprotected for name in quoted
        )

    def of_design(self, design: Design, network: Network) -> Design:
        """For `network`, which differs from the design's own only by these names."""
        services, hops = self.services, self._hop_names(design.system_by_id.values())
        return replace(
            design,
            rings=tuple(map(self._ring, design.rings)),
            carried=tuple(map(self._carried, design.carried)),
            units=self._units(design.units),
            sections=self._sections(design.sections, hops),
            systems=self._systems(design.systems),
            wavelengths=self._systems(design.wavelengths),
            unlit=tuple(replace(u, id=hops.get(u.id, u.id)) for u in design.unlit),
            unprotected=tuple(replace(u, id=services.get(u.id, u.id)) for u in design.unprotected)
            if services
            else design.unprotected,
            rerouted=tuple(
                replace(
                    item,
                    id=services.get(item.id, item.id),
                    default_links=_all(item.default_links, self.links),
                )
                for item in design.rerouted
            ),
            retired=_all(design.retired, self.rings),
            moves=_all(design.moves, services),
            fingerprint=network.fingerprint,
        )


def with_routes(network: Network, route: Callable[[str, tuple[str, ...]], tuple[str, ...]]) -> Network:
    """The same fibre under other links. `route` gives the new links for a start and the old ones."""

    def rings(old: Iterable[Ring]) -> tuple[Ring, ...]:
        paths = ((ring, (replace(p, links=route(p.a, p.links)) for p in ring.lightpaths)) for ring in old)
        return tuple(replace(ring, lightpaths=tuple(own)) for ring, own in paths)

    carried = (
        replace(item, legs=tuple(replace(leg, links=route(leg.a, leg.links)) for leg in item.legs))
        for item in network.in_service
    )

    def rerouted(section: Section) -> Section:
        """A link's pair goes on through all the links that take its place."""
        path, site = list[Step](), section.a
        for step in section.path:
            if isinstance(step, Fibre):
                links = route(site, (step.link,))
                path += (step._replace(link=link) for link in links)
                site = (network.plant.nodes_reached(site, links) or [site])[-1]
            else:
                path.append(step)
        return replace(section, path=tuple(path))

    return replace(
        network,
        sections=tuple(map(rerouted, network.sections)),
        locked_rings=rings(network.locked_rings),
        unlocked_rings=rings(network.unlocked_rings),
        in_service=tuple(carried),
        systems=tuple(replace(each, links=route(each.a, each.links)) for each in network.systems),
        wavelengths=tuple(replace(each, links=route(each.a, each.links)) for each in network.wavelengths),
    )


def making_way_for(services: Collection[str], network: Network) -> Renaming:
    """New names for the built or pinned systems and wavelengths whose own have been given to services."""
    inventory = network.inventory
    lines = [(each, "system") for each in network.systems]
    lines += ((each, "wavelength") for each in network.wavelengths if each.part_of not in (None, each.id))
    if not (clashing := [(each.id, noun) for each, noun in lines if each.id in services]):
        return Renaming()
    names = Names([*services, *inventory.ring_by_id, *inventory.system_by_id, *inventory.lightpath_by_id])
    return Renaming(rings={name: names.claim(f"{name} ({noun})") for name, noun in clashing})
