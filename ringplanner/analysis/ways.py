"""The fibre that each service runs over in a design, while nothing has failed."""

from collections.abc import Iterator
from typing import NamedTuple

from ringplanner.inventory.equipment import wavelength_under
from ringplanner.model import Design, Leg, Ring, System


class Way(NamedTuple):
    """A service's leg, from `a` to `b`. On a ring, it runs over the lightpaths at these `places`.

    Off the rings it runs over the links of `tail`, and `system` is the system or wavelength there, if any.
    """

    service: str
    a: str
    b: str
    ring: Ring | None = None
    places: tuple[int, ...] = ()
    tail: tuple[str, ...] = ()
    system: System | None = None

    @property
    def links(self) -> tuple[str, ...]:
        ring = self.ring
        return (
            tuple(link for place in self.places for link in ring.lightpaths[place].links)
            if ring
            else self.tail
        )


def way_of(design: Design, service: str, leg: Leg) -> Way:
    if leg.system is not None:
        system = design.system_by_id[leg.system]
        return Way(service, leg.a, leg.b, tail=tuple(design.links_of(leg)), system=system)
    if leg.ring is None:
        wavelength = wavelength_under(leg, design.wavelengths_of.get(service, ()))
        return Way(service, leg.a, leg.b, tail=leg.links, system=wavelength)
    ring = design.ring_by_id[leg.ring]
    return Way(service, leg.a, leg.b, ring, ring.places_from(leg.a, leg.b))


def ways_of(design: Design, service: str) -> list[Way]:
    """An unprotected one has none, unless it is carried or has a wavelength."""
    if service in design.legs_of:
        return [way_of(design, service, leg) for leg in design.legs_of[service]]
    if service in design.wavelengths_of:
        return [Way(service, w.a, w.b, tail=w.links, system=w) for w in design.wavelengths_of[service]]
    if service not in design.placement:
        return []
    ring, path = design.placement[service]
    return [way_of(design, service, Leg(ring.id, path.a, path.b))]


def all_ways(design: Design) -> Iterator[Way]:
    for ring in design.rings:
        for place, path in enumerate(ring.lightpaths):
            if not (path.added or path.part_of):
                yield Way(path.id, path.a, path.b, ring, (place,))
    for item in design.carried:
        yield from (way_of(design, item.id, leg) for leg in item.legs)
    for service in design.wavelengths_of:
        yield from () if service in design.legs_of else ways_of(design, service)


def services_on_system(design: Design, system: System) -> list[str]:
    """Or the one service of a wavelength."""
    if design.is_wavelength(system):
        return [system.part_of or system.id]
    return [name for name, _ in design.legs_on.get(system.id, ())]


def without_light(design: Design) -> dict[str, str]:
    """The services on a ring, a system or a wavelength that cannot be lit, each with its name."""
    dark: dict[str, str] = {}
    for name in design.unlit_systems:
        dark |= dict.fromkeys(services_on_system(design, design.system_by_id[name]), name)
    for ring in (ring for ring in design.rings if ring.id in design.unlit_rings):
        dark |= dict.fromkeys(design.services_on(ring), ring.id)
    return dark


def bearer_noun(design: Design, name: str) -> str:
    if name in design.ring_by_id:
        return "ring"
    return "wavelength" if design.is_wavelength(design.system_by_id[name]) else "system"
