"""The order in which a design that retires, consolidates or moves is put in, and whom each step touches."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ringplanner.analysis.new_fibre import links_to_lay
from ringplanner.analysis.remembering import remembered
from ringplanner.analysis.savings import savings as savings
from ringplanner.inventory.ceasing import still_connected
from ringplanner.model import Design, Leg, Network, Ring, Service, State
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


def customer_of(service: Service) -> str:
    """From its own columns, a name before a number. Without either, its id."""
    found = [
        (bool(match["code"]), text)
        for heading, cell in service.columns.items()
        if (text := str(cell).strip())
        and (match := _CUSTOMER.fullmatch(" ".join(re.findall(r"[^\W_]+", heading.casefold()))))
    ]
    return min(found, key=lambda each: each[0])[1] if found else service.id


def lost_adms(network: Network, design: Design) -> dict[str, list[str]]:
    """Where each ring that stays has an ADM taken out."""
    lost = {
        ring.id: [site for site in network.inventory.installed_sites(ring.id) if site not in ring.sites]
        for ring in design.rings
    }
    return {name: sites for name, sites in lost.items() if sites}


def rearranges(network: Network, design: Design) -> bool:
    return bool(design.retired or design.moves or lost_adms(network, design))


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
    known, steps = network.demand.service_by_id, list[Step]()
    order = {node.id: place for place, node in enumerate(network.nodes)}
    stages = (_clearing, _installing, _moving, _connecting, _taking_out)
    for action, ring, sites, services, details in (each for of in stages for each in of(network, design)):
        names = tuple(sorted(set(services), key=natural_key))
        customers = {customer_of(known[name]) if name in known else name for name in names}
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
        for hop in (hop for each in (*rings, *lines) for hop in each.lightpaths):
            sites += (hop.a, *nodes(hop.a, hop.links))
        yield INSTALL, None, sites, (), f"Install and test {listed(what, 20)}. Nothing live is touched."
    for ring in design.rings:
        installed = inventory.installed_sites(ring.id)
        if installed and (new := [site for site in ring.sites if site not in installed]):
            riders = (name for name, _ in inventory.legs_on.get(ring.id, ()) if inventory.is_live(name))
            yield INSERT, ring.id, new, riders, f"At {listed(new, 20)}, one at a time. {_OPEN}"


_OPEN = "Switch the traffic the other way round first: the ring protects nothing while it is open."


def _moving(network: Network, design: Design) -> Iterator[_Work]:
    for name in design.moves:
        old, new = old_and_new_legs(network, design, name)
        before, after = (listed(dict.fromkeys(g.bearer or "its tail" for g in legs)) for legs in (old, new))
        if not (old and new):
            details = f"Connect it on {after}." if new else f"Release it on {before}."
        elif before == after:
            details = f"Connect its new way on {after}, switch to it, then release the old one."
        else:
            details = f"Connect it on {after}, switch to it, then release it on {before}."
        yield MOVE, next((leg.ring for leg in new if leg.ring), None), _ends([*old, *new]), [name], details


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
    for name, sites in lost_adms(network, design).items():
        ring = design.ring_by_id[name]
        for site in sites:
            a, b = _neighbours(network.inventory.ring_by_id[name], ring, site)
            details = f"Join the hops on both sides of {site}, on the way from {a} to {b}. {_OPEN}"
            yield TAKE_OUT_ADM, name, [site], design.services_on(ring), details
    for name in design.retired:
        sites = network.inventory.installed_sites(name)
        yield TAKE_OUT_RING, name, sites, (), f"It carries nothing now. Take out {count(len(sites), 'ADM')}."
    for ring in network.unlocked_rings:
        yield TAKE_OUT_RING, ring.id, ring.sites, (), "It was unlocked. Disconnect it, and switch it off."


def _neighbours(built: Ring, ring: Ring, site: str) -> tuple[str, str]:
    """The nearest ADMs that stay, on each side of one that goes."""
    seat = built.sites.index(site)
    onward = [s for s in (*built.sites[seat:], *built.sites[:seat]) if s in ring.sites] or list(ring.sites)
    return onward[-1], onward[0]
