"""Systems and wavelengths, each on its own: whether it can exist, and whether it may be built."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from ringplanner.model import Circuit, Leg, Network, Ring, RingType, System
from ringplanner.model.checks import route_fault, system_faults
from ringplanner.model.equipment.catalogue import TERMINAL
from ringplanner.model.equipment.rates import rate_class
from ringplanner.model.equipment.signals import LINES, may_be_one_signal, usual_spelling
from ringplanner.verifying.standards import Line


def kind_of(network: Network, system: System) -> RingType:
    """A rate that is not known has the slots of its ring type, unless the system gives its own."""
    of_rings = (kind.slots for kind in network.settings.ring_types if kind.rate == system.rate)
    return RingType(system.rate or "", slots=system.slots or next(of_rings, None))


def fits_a_system(network: Network, circuit: Circuit) -> bool:
    """Whether some rate that may be built can hold it."""
    kinds = [RingType(kind.rate, slots=kind.slots) for kind in network.settings.ring_types]
    kinds += (RingType(rate) for rate in _terminal_rates(network) if rate in LINES)
    return any(Line(kind).size_of(circuit) for kind in kinds)


def _terminal_rates(network: Network) -> set[str | None]:
    parts = network.catalogue.parts
    return {part.rate and usual_spelling(part.rate) for part in parts if part.item == TERMINAL}


def line_faults(network: Network, system: System) -> Iterator[str]:
    """What keeps a system or a wavelength from standing here."""
    if (
        fault := route_fault(network, system.a, system.b, system.links)
        if system.links
        else "it has no links."
    ):
        yield fault
    for site in sorted(network.plant.without_equipment & {system.a, system.b}):
        yield f'it has a terminal at "{site}", where no equipment may stand.'


def multiplex_faults(network: Network, system: System) -> Iterator[str]:
    """Of a system. One that the network keeps is a fact, whatever rates are on offer."""
    yield from line_faults(network, system)
    if system.part_of:
        yield f'it is a part of "{system.part_of}", which only a wavelength can be.'
    kind = kind_of(network, system)
    if faults := list(system_faults(kind)):
        yield from faults
    elif system.id not in network.inventory.system_by_id and not _is_on_offer(network, kind):
        yield f"{kind.rate} is neither the rate of a ring type, nor one whose terminal the catalogue has."


def _is_on_offer(network: Network, kind: RingType) -> bool:
    rate = usual_spelling(kind.rate)
    if sizes := [Line(k).slots for k in network.settings.ring_types if usual_spelling(k.rate) == rate]:
        return Line(kind).slots in sizes
    # A part without a rate serves every rate.
    return not _terminal_rates(network).isdisjoint((rate, None))


def wavelength_faults(
    network: Network, wavelength: System, legs_of: Mapping[str, Sequence[Leg]]
) -> Iterator[str]:
    """It carries all of a lightpath that has no legs, or else one tail of its service."""
    yield from line_faults(network, wavelength)
    name = wavelength.part_of or wavelength.id
    service = network.demand.service_by_id.get(name)
    if service is None:
        yield f'it carries "{name}", which is not in the network.'
        return
    rate = service.signal if isinstance(service, Circuit) else service.rate
    is_alike = rate_class(rate) == rate_class(wavelength.rate) or may_be_one_signal(
        rate or "", wavelength.rate or ""
    )
    if rate and not is_alike:
        yield f'its rate is {wavelength.rate or "not given"}, but that of "{name}" is {rate}.'
    if name in legs_of or isinstance(service, Circuit):
        if not any(is_under(wavelength, leg) for leg in legs_of.get(name, ())):
            yield f'it carries "{name}", which has no tail with its ends and its links.'
    elif {wavelength.a, wavelength.b} != {service.a, service.b}:
        yield f'it must join "{service.a}" and "{service.b}".'
    elif service.links and not is_under(
        wavelength, Leg(None, service.a, service.b, links=tuple(service.links))
    ):
        yield "it has left its fixed route."


def is_under(wavelength: System, leg: Leg) -> bool:
    """Whether the leg is a tail with its ends and its links."""
    ways = (leg.a, leg.b, leg.links), (leg.b, leg.a, leg.links[::-1])
    return leg.bearer is None and (wavelength.a, wavelength.b, wavelength.links) in ways


def name_faults(
    network: Network, rings: Sequence[Ring], systems: Sequence[System], wavelengths: Sequence[System]
) -> Iterator[tuple[str, str]]:
    """Legs and light find each by its id alone."""
    if not (systems or wavelengths):
        return
    uses = Counter(each.id for each in (*systems, *wavelengths))
    in_rings = {path.id for ring in rings for path in ring.lightpaths}
    whole = {each.id for each in wavelengths if each.part_of in (None, each.id)}
    ring_ids = {ring.id for ring in rings}
    for name, times in uses.items():
        if not name.strip():
            yield name, "it needs an id."
        elif times > 1:
            yield name, f"{times} systems or wavelengths have this id."
        # A lightpath may be named like a ring, and its wavelength can have no other id.
        elif name in in_rings or (name in ring_ids and name not in whole):
            yield name, "a ring, or a lightpath in one, has this id too. Rename one of the two."
        elif name in network.demand.service_by_id and name not in whole:
            yield name, "a service has this id too. Rename one of the two."


def channel_faults(rings: Sequence[Ring], systems: Sequence[System]) -> Iterator[tuple[str, str]]:
    """Of the systems and wavelengths. Channel 0 stands for one that has not been chosen."""
    holders = {(link, ring.channel): ring.id for ring in (rings if systems else ()) for link in ring.links}
    for each in systems:
        if each.channel < 0:
            yield each.id, f"its channel is {each.channel}, but channels count from 1."
        elif each.channel:
            if link := next((link for link in each.links if (link, each.channel) in holders), None):
                other = holders[link, each.channel]
                yield each.id, f'it and "{other}" both use channel {each.channel} on link "{link}".'
            holders.update({(link, each.channel): each.id for link in each.links})
