"""What to disconnect, install and connect at each site, by kind of work."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from ringplanner.analysis.fill import kind_text
from ringplanner.analysis.light.equipment import ring_channel
from ringplanner.analysis.new_fibre import link_text, links_to_lay
from ringplanner.analysis.remembering import remembered
from ringplanner.inventory.ceasing import still_connected
from ringplanner.inventory.equipment import on_own_terminals, optics_for
from ringplanner.model import Bearer, Design, Leg, Network, Ring, State
from ringplanner.model.design import stops_of
from ringplanner.model.equipment.channel_plans import CHANNEL_PLANS
from ringplanner.model.rings.slot_text import slots_text
from ringplanner.text.words import natural_key

INSTALL_ADM, INSTALL_TERMINAL, CONNECT_PORT = "Install an ADM", "Install a terminal", "Connect"
# Several times as fast as a NamedTuple's own constructor.
_made = tuple.__new__


class CrossConnect(NamedTuple):
    """A port of one ADM, joined to slots of its ring. On a UPSR they go both ways, and `toward` is None.

    Or a port of a terminal, and `ring` then names its system.
    """

    site: str
    ring: str
    service: str
    rate: str | None
    slots: str | None
    toward: str | None
    port: str


class Task(NamedTuple):
    site: str
    action: str
    ring: str | None
    service: str | None
    details: str


@remembered
def cross_connects(network: Network, design: Design) -> list[CrossConnect]:
    # Many circuits share their slots' words, and a side of an ADM.
    in_order, sides = cache(natural_key), dict[tuple[str, str, bool], str | None]()
    at_site: dict[str, list[tuple[str, CrossConnect]]] = {node.id: [] for node in network.nodes}
    known, alone = network.demand.service_by_id, [_port(None)] * 3
    for item in design.carried:
        service, legs = known[item.id], item.legs
        stops, rate = stops_of(service.a, legs), service.rate
        ports = alone if len(legs) == 1 else [*map(_port, (None, *legs, None))]
        for number, leg in enumerate(legs):
            if bearer := design.bearer_of(leg):
                name, slots = bearer.id, slots_text(leg, bearer.rate, rate) or None
                key = f"{in_order(name)} {in_order(str(slots))}"
                for site, port in ((stops[number], ports[number]), (stops[number + 1], ports[number + 2])):
                    if (side := (name, site, site == leg.a)) not in sides:
                        sides[side] = _toward(network, bearer, leg, site)
                    fields = site, name, item.id, rate, slots, sides[side], port
                    at_site[site].append((key, _made(CrossConnect, fields)))
    return [each for own in at_site.values() for _, each in sorted(own, key=itemgetter(0))]


def _port(beyond: Leg | None) -> str:
    if beyond is None:
        return "to the customer"
    return f"to {'ring' if beyond.ring else 'system'} {beyond.bearer}" if beyond.bearer else "to the tail"


def _toward(network: Network, ring: Bearer | None, leg: Leg, site: str) -> str | None:
    """The side of the ADM on which the leg runs, or the far end of its system."""
    if not isinstance(ring, Ring):
        return leg.b if site == leg.a else leg.a
    if not ring.scheme.by_span:
        return None
    seat = ring.sites.index(site)
    path = ring.lightpaths[seat if site == leg.a else seat - 1]
    return _side(network, site, path.links[0] if site == leg.a else path.links[-1])


def _side(network: Network, site: str, link: str) -> str:
    """The link under an unlocked ring may have been deleted."""
    far = network.plant.far_ends.get(site, {}).get(link)
    return f"{far} on {link}" if far else f"link {link}"


def disconnections(network: Network, design: Design) -> Iterator[Task]:
    # A system that has been given up is itself among the ceased.
    rates = {item.id: item.rate for item in network.ceased}
    yield from leg_releases(network, ((c.id, c.rate, leg) for c, leg in still_connected(network)), rates)
    # What was put through unprotected, and now has a ring or a system.
    staying = {
        *design.wavelengths_of.keys() - design.legs_of.keys(),
        *(each.id for each in on_own_terminals(network, design)),
    }
    for name in sorted(network.connected - staying, key=natural_key):
        if service := network.demand.service_by_id.get(name):
            yield from _terminal_tasks("Disconnect a terminal", name, service.rate, service.a, service.b)


def leg_releases(
    network: Network, legs: Iterable[tuple[str, str | None, Leg]], given_up: Mapping[str, str | None]
) -> Iterator[Task]:
    """Each leg comes with its service and that one's rate. `given_up` has the rates of former systems."""
    rings = {ring.id: ring for ring in network.inventory.lit_rings}
    rates = {**given_up, **{each.id: each.rate for each in network.inventory.lit_bearers}}
    for name, rate, leg in legs:
        if leg.bearer is None:
            yield from _terminal_tasks("Disconnect a terminal", name, rate, leg.a, leg.b)
            if network.settings.carry_all:
                yield from _unpatching_tasks(network, name, leg)
            continue
        for site in (leg.a, leg.b):
            toward = _toward(network, rings.get(leg.ring or ""), leg, site)
            details = _details(rate, slots_text(leg, rates.get(leg.bearer), rate), toward)
            yield Task(site, "Disconnect", leg.bearer, name, details)


def fibre_tasks(network: Network, design: Design) -> list[Task]:
    return [
        Task(link.a, "Lay fibre", None, None, link_text(network, link))
        for link in links_to_lay(network, design)
    ]


def switching_off(network: Network, design: Design, ring: Ring) -> list[Task]:
    details = _details(_channel(network, design, ring), "once it carries nothing", None)
    return [Task(site, "Switch off an ADM", ring.id, None, details) for site in ring.sites]


def _unpatching_tasks(network: Network, name: str, leg: Leg) -> Iterator[Task]:
    """Of a system or a wavelength that is given up. New light may take its pairs and channel."""
    passed = network.plant.nodes_reached(leg.a, leg.links)[:-1]
    for site in (leg.a, *passed, leg.b) if network.settings.light and leg.links else passed:
        details = f"{leg.a} to {leg.b}, once it is dark. Leave those that other light shares"
        yield Task(site, "Take out its patches", name, None, details)


def _details(what: str | None, slots: str | None, toward: str | None) -> str:
    return ", ".join(filter(None, (what, slots, toward and f"toward {toward}")))


def _channel(network: Network, design: Design, ring: Ring) -> str | None:
    return None if ring_channel(network, design, ring) is None else f"channel {ring.channel}"


def _terminal_tasks(action: str, service: str, rate: str | None, a: str, b: str) -> Iterator[Task]:
    for site, far in ((a, b), (b, a)):
        yield Task(site, action, None, service, f"{rate or ''} unprotected to {far}".strip())


def ring_tasks(network: Network, design: Design, ring: Ring) -> Iterator[Task]:
    installed = network.inventory.installed_sites(ring.id)
    for seat, path in enumerate(ring.lightpaths):
        if path.a not in installed:
            sides = (
                _side(network, path.a, link) for link in (ring.lightpaths[seat - 1].links[-1], path.links[0])
            )
            about = filter(
                None,
                (
                    kind_text(network, ring),
                    _channel(network, design, ring),
                    _pair(network, ring),
                    f"{optics_for(network, ring)} line optics",
                ),
            )
            action = "Insert an ADM in a live ring" if installed else INSTALL_ADM
            yield Task(path.a, action, ring.id, None, f"{', '.join(about)}; toward {' and '.join(sides)}")
    # With light, each patch is listed.
    if not (installed or network.settings.light):
        yield from _passing_tasks(network, ring, f"channel {ring.channel}")


def _pair(network: Network, bearer: Bearer) -> str | None:
    """With light, the patches name each hop's own."""
    if network.settings.light or not bearer.channel:
        return None
    pair = f"pair {CHANNEL_PLANS[network.settings.channel_plan].fibre_pair(bearer.channel)}"
    has_four = isinstance(bearer, Ring) and optics_for(network, bearer) == 4
    return f"{pair} and a second for protection" if has_four else pair


def _passing_tasks(network: Network, bearer: Bearer, what: str) -> Iterator[Task]:
    about = ", ".join(filter(None, (what, _pair(network, bearer))))
    for hop in bearer.lightpaths:
        for node, links in zip(
            network.plant.nodes_reached(hop.a, hop.links), pairwise(hop.links), strict=False
        ):
            sides = " and ".join(_side(network, node, link) for link in links)
            yield Task(node, "Pass through", bearer.id, None, f"{about}; both ways between {sides}")


def system_tasks(network: Network, design: Design) -> Iterator[Task]:
    """With light, its optics and patches say which wavelength it takes."""
    is_lit = bool(network.settings.light)
    kinds = (
        (INSTALL_TERMINAL, "1 line optic", design.systems),
        ("Set up a wavelength", None, design.wavelengths),
    )
    for action, optic, systems in kinds:
        for each in (s for s in systems if network.inventory.state_of_system(s.id) is not State.BUILT):
            channel = None if is_lit or not each.channel else f"channel {each.channel}"
            for site, far, link in ((each.a, each.b, each.links[0]), (each.b, each.a, each.links[-1])):
                about = ", ".join(
                    filter(
                        None, (f"{each.rate or ''} to {far}".strip(), channel, _pair(network, each), optic)
                    )
                )
                yield Task(site, action, each.id, None, f"{about}; toward {_side(network, site, link)}")
            if not is_lit:
                yield from _passing_tasks(network, each, channel or f"{each.a} to {each.b}")


def lightpath_tasks(network: Network, ring: Ring) -> Iterator[Task]:
    for path in ring.lightpaths:
        if not (path.added or path.part_of or _is_live(network, path.id)):
            for site, link in ((path.a, path.links[0]), (path.b, path.links[-1])):
                yield Task(site, CONNECT_PORT, ring.id, path.id, f"toward {_side(network, site, link)}")


def _is_live(network: Network, name: str) -> bool:
    return network.inventory.state_of_service(name) is State.BUILT


def _connection(rate: str | None, port: str, slots: str | None, toward: str | None) -> str:
    return _details(f"{rate}, port {port}" if rate else f"port {port}", slots, toward)


def service_tasks(network: Network, design: Design) -> Iterator[Task]:
    live = {name for name in network.inventory.legs_of if _is_live(network, name)}
    details = cache(_connection)
    for site, ring, service, rate, slots, toward, port in cross_connects(network, design):
        if service not in live:
            yield _made(Task, (site, CONNECT_PORT, ring, service, details(rate, port, slots, toward)))
    tails = [(item.id, leg.a, leg.b) for item in design.carried for leg in item.legs if not leg.bearer]
    whole = (
        network.demand.service_by_id[name] for name in design.wavelengths_of if name not in design.legs_of
    )
    unprotected = (*whole, *on_own_terminals(network, design))
    tails += [(s.id, s.a, s.b) for s in unprotected if not network.inventory.is_live(s.id)]
    for name, a, b in tails:
        if not _is_live(network, name):
            yield from _terminal_tasks(
                "Connect a terminal", name, network.demand.service_by_id[name].rate, a, b
            )
