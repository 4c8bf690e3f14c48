"""The order in which a design that retires, consolidates or moves is put in, and whom each step touches."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from ringplanner.analysis.new_fibre import links_to_lay
from ringplanner.analysis.remembering import remembered
from ringplanner.analysis.savings import savings as savings
from ringplanner.inventory.ceasing import still_connected
from ringplanner.inventory.light import growing_order
from ringplanner.inventory.rearranging import as_rearranged, lost_adms, rearranges
from ringplanner.model import Bearer, Design, Leg, Network, Service, State
from ringplanner.model.inventory import Ceased
from ringplanner.text.words import count, listed, natural_key

CLEAR, INSTALL, INSERT = "Disconnect what has ceased", "Install", "Insert an ADM in a live ring"
MOVE, CONNECT = "Move", "Connect new services"
TAKE_OUT_ADM, TAKE_OUT_RING = "Take an ADM out of a live ring", "Take out a ring"

_CUSTOMER = re.compile(
    r"(?:(?:name|nom|nombre) (?:of |du |del )?)?(?:end )?"
    r"(?:cust|customer|client|cliente|kunden?|subscriber|account)(?: ?name)?(?P<code> (?:id|no|number|code))?"
)


class Step(NamedTuple):
    """`services` are those that it touches. Work on a live ring touches all that the ring then carries."""

    number: int
    action: str
    ring: str | None
    sites: tuple[str, ...]
    services: tuple[str, ...]
    customers: tuple[str, ...]
    details: str

    @property
    def on_live_ring(self) -> bool:
        return self.action in (INSERT, TAKE_OUT_ADM)


# A step without its number and its customers.
_Work = tuple[str, str | None, Iterable[str], Iterable[str], str]


@lru_cache(256)
def _customer_columns(headings: tuple[str, ...]) -> list[str]:
    """A name comes before a number."""
    found = {
        heading: bool(match["code"])
        for heading in headings
        if (match := _CUSTOMER.fullmatch(" ".join(re.findall(r"[^\W_]+", heading.casefold()))))
    }
    return sorted(found, key=found.__getitem__)


def own_customer(service: Service | Ceased) -> str | None:
    for heading in _customer_columns(tuple(service.columns)):
        if text := str(service.columns[heading]).strip():
            return text
    return None


def customer_of(service: Service | Ceased) -> str:
    """From its own columns. Without any, its id."""
    return own_customer(service) or service.id


def customer_named(network: Network, name: str) -> str:
    service = network.demand.service_by_id.get(name) or network.inventory.ceased_by_id.get(name)
    return customer_of(service) if service else name


def old_and_new_legs(network: Network, design: Design, service: str) -> tuple[list[Leg], list[Leg]]:
    """Those of a move that are released, and those that are connected. The others stay as they are."""
    before, after = network.inventory.legs_of.get(service, ()), _legs_in(design, service)
    return [leg for leg in before if leg not in after], [leg for leg in after if leg not in before]


def _legs_in(design: Design, service: str) -> Sequence[Leg]:
    if service in design.legs_of or service not in design.placement:
        return design.legs_of.get(service, ())
    ring, path = design.placement[service]
    return (Leg(ring.id, path.a, path.b),)


@remembered
def cut_over(network: Network, design: Design) -> list[Step]:
    """There are none for a design that only adds."""
    if not rearranges(network, design):
        return []
    steps = list[Step]()
    order = {node.id: place for place, node in enumerate(network.nodes)}
    stages = (_clearing, _inserting, _installing, _moving, _connecting, _taking_out)
    for action, ring, sites, services, details in (each for of in stages for each in of(network, design)):
        names = tuple(sorted(set(services), key=natural_key))
        customers = {customer_named(network, name) for name in names}
        where = tuple(sorted(order.keys() & sites, key=order.__getitem__))
        whom = tuple(sorted(customers, key=natural_key))
        steps.append(Step(len(steps) + 1, action, ring, where, names, whom, details))
    return steps


def _ends(legs: Iterable[Leg]) -> list[str]:
    return [site for leg in legs for site in (leg.a, leg.b)]


def _clearing(network: Network, design: Design) -> Iterator[_Work]:
    unlocked = {ring.id for ring in network.unlocked_rings}
    if ceased := [(item.id, leg) for item, leg in still_connected(network) if leg.ring not in unlocked]:
        sites, names = _ends(leg for _, leg in ceased), (name for name, _ in ceased)
        yield CLEAR, None, sites, names, "Later steps may take their slots and ports."


def _installing(network: Network, design: Design) -> Iterator[_Work]:
    inventory, nodes = network.inventory, network.plant.nodes_reached
    rings = [ring for ring in design.rings if not inventory.installed_sites(ring.id)]
    lines = [s for s in design.system_by_id.values() if inventory.state_of_system(s.id) is not State.BUILT]
    links = links_to_lay(network, design)
    what = [
        *(f"ring {ring.id} with {count(ring.adms, 'ADM')}" for ring in rings),
        *(f"{'wavelength' if design.is_wavelength(each) else 'system'} {each.id}" for each in lines),
        *(f"the fibre of link {link.id}" for link in links),
    ]
    if what:
        sites = [site for link in links for site in (link.a, link.b)]
        bearers: list[Bearer] = [*rings, *lines]
        for hop in (hop for each in bearers for hop in each.lightpaths):
            sites += (hop.a, *nodes(hop.a, hop.links))
        yield INSTALL, None, sites, (), f"Install and test {listed(what, 20)}. Nothing live is touched."


def _inserting(network: Network, design: Design) -> Iterator[_Work]:
    """First, since another ring may take over a pair or a filter's port that the hop that is cut gives up."""
    inventory = network.inventory
    for ring in chain(*growing_order(as_rearranged(network, design), design)):
        riders = [name for name, _ in inventory.legs_on.get(ring, ()) if inventory.is_live(name)]
        sites = [s for s in design.ring_by_id[ring].sites if s not in inventory.installed_sites(ring)]
        yield INSERT, ring, sites, riders, f"At {listed(sites, 20)}. {_OPEN}"


_OPEN = "Switch the traffic the other way round first: the ring protects nothing while it is open."


def _moving(network: Network, design: Design) -> Iterator[_Work]:
    for name in design.moves:
        old, new = old_and_new_legs(network, design, name)
        before, after = (listed(dict.fromkeys(g.bearer or "its tail" for g in legs)) for legs in (old, new))
        if not (old and new):
            details = f"connect it on {after}." if new else f"release it on {before}."
        elif before == after:
            details = f"connect its new way on {after}, switch to it, then release the old one."
        else:
            details = f"connect it on {after}, switch to it, then release it on {before}."
        ring = next((leg.ring for leg in new if leg.ring), None)
        yield MOVE, ring, _ends([*old, *new]), [name], f"{name}: {details}"


def _connecting(network: Network, design: Design) -> Iterator[_Work]:
    """After the moves, so that they may have the slots that those free."""
    inventory, known = network.inventory, network.demand.service_by_id
    without_a_way = {item.id for item in design.unprotected} - design.wavelengths_of.keys()
    new = [
        name
        for name in known
        if (
            inventory.state_of_service(name) is not State.BUILT
            if _legs_in(design, name)
            else not (inventory.is_live(name) or (network.settings.carry_all and name in without_a_way))
        )
    ]
    if new:
        sites = [s for name in new for s in (known[name].a, known[name].b, *_ends(_legs_in(design, name)))]
        yield CONNECT, None, sites, new, f"{count(len(new), network.demand.service_noun)}."


def _taking_out(network: Network, design: Design) -> Iterator[_Work]:
    """Neighbours go together, since only the hop that passes them all has had its light planned."""
    lost = set(lost_adms(network, design))
    for ring in (design.ring_by_id[name] for name in sorted({name for name, _ in lost}, key=natural_key)):
        for hop in ring.lightpaths:
            if sites := [s for s in network.plant.nodes_reached(hop.a, hop.links) if (ring.id, s) in lost]:
                details = f"Patch through at {listed(sites, 20)}, to make one hop from {hop.a} to {hop.b}."
                yield TAKE_OUT_ADM, ring.id, sites, design.services_on(ring), f"{details} {_OPEN}"
    for name in design.retired:
        ring, adms = network.inventory.ring_by_id[name], network.inventory.installed_sites(name)
        sites = network.plant.nodes_reached(ring.sites[0], ring.links)
        shelves = f"{count(len(adms), 'ADM')}, at {listed(adms, 20)}"
        details = f"It carries nothing now. Switch it off, and take out {shelves}."
        yield TAKE_OUT_RING, name, sites, (), details
    for ring in network.unlocked_rings:
        yield TAKE_OUT_RING, ring.id, ring.sites, (), "It was unlocked. Disconnect it, and switch it off."
