"""The ports, cards and terminals that services take."""

from collections import Counter
from collections.abc import Iterable, Mapping

from ringplanner.model.design import Carried
from ringplanner.model.equipment.catalogue import CARD, PORT, TERMINAL
from ringplanner.model.equipment.signals import signal_of
from ringplanner.model.network import Circuit, Network, Service, Stock

# A site, an item and a rate.
Place = tuple[str, str, str | None]


def port_rate(service: Service) -> str | None:
    return signal_of(service.rate) if isinstance(service, Circuit) else service.rate


def taken_by(network: Network, carried: Iterable[Carried]) -> Counter[Place]:
    """A circuit takes a port wherever it meets a ring, and a lightpath where it is handed off.

    A card serves one ADM.
    """
    needed, ports = Counter[Place](), Counter[tuple[str, str, str | None]]()
    for item in carried:
        if service := network.service_by_id.get(item.id):
            for leg in item.legs:
                for site in (leg.a, leg.b):
                    if leg.ring is None:
                        needed[site, TERMINAL, port_rate(service)] += 1
                    elif leg.slots or site not in (service.a, service.b):
                        ports[leg.ring, site, port_rate(service)] += 1
    for (_, site, rate), number in ports.items():
        needed[site, PORT, rate] += number
        if each := network.catalogue.part_for(CARD, rate).ports:
            needed[site, CARD, rate] += -(-number // each)
    return needed


def standing(network: Network) -> Counter[Place]:
    """Those that are installed, in use or not."""
    in_use = taken_by(network, (item for item in network.in_service if not item.planned))
    return in_use | Counter({stock[:3]: stock.quantity for stock in network.installed})


def stock_with(network: Network, least: Mapping[Place, int]) -> tuple[Stock, ...]:
    """The network's stock, raised to these quantities."""
    stock = {each[:3]: each.quantity for each in network.installed}
    stock |= {place: max(quantity, stock.get(place, 0)) for place, quantity in least.items()}
    return tuple(Stock(*place, quantity) for place, quantity in stock.items())
