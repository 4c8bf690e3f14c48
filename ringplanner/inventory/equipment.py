"""The ports, cards and terminals that services take, and the record of those that are installed."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace

from ringplanner.model import Carried, Circuit, Design, Leg, Network, Ring, Service, State, System
from ringplanner.model.design import wavelengths_by_service
from ringplanner.model.equipment.catalogue import CARD, PORT, TERMINAL, Catalogue
from ringplanner.model.equipment.signals import signal_of
from ringplanner.model.inventory import Spot, Stock

# A ring and a site.
Adm = tuple[str, str]


def lost_adms(network: Network, design: Design) -> list[Adm]:
    """Those that the design takes out of rings that stay."""
    return [
        (ring.id, site)
        for ring in network.locked_rings
        if (now := design.ring_by_id.get(ring.id))
        for site in network.inventory.installed_sites(ring.id)
        if site not in now.sites
    ]


def rearranges(network: Network, design: Design) -> bool:
    return bool(design.retired or design.moves or lost_adms(network, design))


def optics_for(network: Network, ring: Ring) -> int:
    """For each of its ADMs: east and west, on two fibres or four. A built ring keeps its own."""
    if ring.holds_circuits:
        return ring.scheme.optics
    if network.inventory.state_of_ring(ring.id) is State.BUILT:
        return network.inventory.ring_by_id[ring.id].line_optics
    return network.settings.line_optics


def port_rate(service: Service) -> str | None:
    return signal_of(service.rate) if isinstance(service, Circuit) else service.rate


def wavelength_under(leg: Leg, wavelengths: Iterable[System]) -> System | None:
    """Of a service's wavelengths, the one that carries this tail."""
    return next((each for each in wavelengths if {each.a, each.b} == {leg.a, leg.b}), None)


def on_own_terminals(network: Network, design: Design) -> list[Service]:
    """The unprotected services that are put through with no recorded way. With carry_all, no new one is."""
    return [
        network.demand.service_by_id[item.id]
        for item in design.unprotected
        if item.id not in design.legs_of and item.id not in design.wavelengths_of
        if item.id in network.connected or not network.settings.carry_all
    ]


def terminals_of(services: Iterable[Service]) -> Counter[Spot]:
    return Counter((site, TERMINAL, port_rate(each)) for each in services for site in (each.a, each.b))


def taken_by(network: Network, carried: Iterable[Carried], systems: Collection[System] = ()) -> Counter[Spot]:
    """A circuit takes a port wherever it meets a ring or a system, and a lightpath where it is handed off.

    The `systems`, and any wavelengths among them, have their terminals. So has a tail on none of those.
    """
    needed = Counter[Spot]((site, TERMINAL, each.rate) for each in systems for site in (each.a, each.b))
    ports = defaultdict[tuple[str, str | None], Counter[str]](Counter)
    wavelengths = wavelengths_by_service(systems)
    for item in carried:
        if service := network.demand.service_by_id.get(item.id):
            rate = port_rate(service)
            for leg in item.legs:
                bearer = leg.bearer
                for site in (leg.a, leg.b):
                    if bearer is None:
                        if not wavelength_under(leg, wavelengths.get(item.id, ())):
                            needed[site, TERMINAL, rate] += 1
                    elif leg.slots or site not in (service.a, service.b):
                        ports[site, rate][bearer] += 1
    cards = defaultdict[Spot, list[Stock]](list)
    for stock in network.installed:
        cards[stock.spot].append(stock)
    for (site, rate), by_ring in ports.items():
        needed[site, PORT, rate] = by_ring.total()
        if each := network.catalogue.part_for(CARD, rate).ports:
            needed[site, CARD, rate] = _cards_for(by_ring.values(), cards[site, CARD, rate], each)
    return needed


def _cards_for(ports_by_adm: Iterable[int], standing: Iterable[Stock], each: int) -> int:
    """A card serves one ADM. Those that stand go first, with the ports that they were bought with."""
    spare = Counter[int]()
    for stock in standing:
        spare[stock.ports or each] += stock.quantity
    cards = 0
    for wanted in sorted(ports_by_adm, reverse=True):
        while wanted > 0:
            sizes = sorted(+spare) or [each]
            size = next((size for size in sizes if size >= wanted), sizes[-1])
            spare[size] -= 1
            wanted, cards = wanted - size, cards + 1
    return cards


def _on_record(network: Network) -> Counter[Spot]:
    quantities = Counter[Spot]()
    for stock in network.installed:
        quantities[stock.spot] += stock.quantity
    return quantities


def standing(network: Network) -> Counter[Spot]:
    """What is on record. A live service has its ports, even where a file or a script has recorded none."""
    return _on_record(network) | in_use(network)


def in_use(network: Network) -> Counter[Spot]:
    """By the built systems, and the live services that have a way."""
    systems = [each for each in network.inventory.system_by_id.values() if not each.planned]
    return taken_by(network, (item for item in network.in_service if not item.planned), systems)


def with_record_of(network: Network, equipment: Counter[Spot]) -> Network:
    """With at least so much on record. A card that is new to it has the ports of today's catalogue."""
    entries, new = list(network.installed), equipment - _on_record(network)
    places = {(stock.spot, stock.ports): place for place, stock in enumerate(entries)}
    for spot, quantity in new.items():
        ports = network.catalogue.part_for(CARD, spot[2]).ports if spot[1] == CARD else None
        if (place := places.get((spot, ports))) is None:
            entries.append(Stock(*spot, quantity, ports))
        else:
            entries[place] = replace(entries[place], quantity=entries[place].quantity + quantity)
    return replace(network, installed=tuple(entries)) if new else network


def with_cards_recorded(network: Network) -> Network:
    """Those of the live services. Unlike their ports, these would otherwise change with the catalogue."""
    if not any(part.ports for part in network.catalogue.parts):
        return network
    return with_record_of(network, Counter({s: n for s, n in standing(network).items() if s[1] == CARD}))


def without_equipment(network: Network, gone: Counter[Spot]) -> Network:
    left, entries = Counter(gone), []
    for stock in network.installed:
        taken = min(left[stock.spot], stock.quantity)
        left[stock.spot] -= taken
        if taken < stock.quantity or not taken:
            entries.append(replace(stock, quantity=stock.quantity - taken))
    return replace(network, installed=tuple(entries))


def without_sites(network: Network, sites: Collection[str]) -> Network:
    """Without their stock, and the optics that were chosen for hops from them."""
    if light := network.settings.light:
        optics = tuple(each for each in light.optics if each.a not in sites and each.b not in sites)
        network = replace(network, settings=replace(network.settings, light=replace(light, optics=optics)))
    return replace(network, installed=tuple(stock for stock in network.installed if stock.site not in sites))


def with_catalogue(network: Network, catalogue: Catalogue) -> Network:
    """The cards that are in service stay those of the first catalogue that had any."""
    return with_cards_recorded(replace(with_cards_recorded(network), catalogue=catalogue))
