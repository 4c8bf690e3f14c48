"""Putting rings, systems and services into the inventory, as built or pinned, and taking pins out again."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace

from ringplanner.inventory.equipment import (
    in_use,
    on_own_terminals,
    optics_for,
    rearranges,
    terminals_of,
    with_cards_recorded,
    with_record_of,
)
from ringplanner.inventory.light import (
    as_recorded,
    fibre_still_in_use,
    with_light_built,
    with_light_following,
)
from ringplanner.model import Carried, Design, InputError, Network, Ring, RingLightpath, State, System
from ringplanner.model.equipment.catalogue import TERMINAL
from ringplanner.model.inventory import Spot
from ringplanner.model.rings.ring_shapes import with_adms_at
from ringplanner.text.names import Names

_ONE_PIECE = "this design moves live services or takes equipment out, and that is one piece of work."


def tied_to(design: Design, rings: Collection[str]) -> set[str]:
    """With all that their services ride besides, and so on: a service stays only as a whole.

    Here and below, systems and wavelengths may be named among the rings.
    """
    riders = {name: [service for service, _ in legs] for name, legs in design.legs_on.items()}
    riders |= {each.id: [service] for service, own in design.wavelengths_of.items() for each in own}
    found, waiting = set(rings), list(rings)
    while waiting:
        for service in riders.get(waiting.pop(), ()):
            new = {leg.bearer for leg in design.legs_of.get(service, ()) if leg.bearer}
            new = new.union(each.id for each in design.wavelengths_of.get(service, ())) - found
            found |= new
            waiting += new
    return found


def pin(network: Network, design: Design, rings: Collection[str]) -> tuple[Network, Design]:
    """Every plan is to keep these rings of the design, with what they carry. They are still ordered."""
    if rearranges(network, design):
        raise InputError(
            f"Rings cannot be pinned: {_ONE_PIECE} Name a saved run to keep it, or mark it as built."
        )
    return _keep(network, design, tied_to(design, rings), State.PINNED)


def build(network: Network, design: Design, rings: Collection[str]) -> tuple[Network, Design]:
    """These rings of the current design now stand, with what they carry."""
    if rearranges(network, design):
        raise InputError(f"Rings cannot be locked one by one: {_ONE_PIECE} Mark the whole design as built.")
    rings = tied_to(design, rings)
    # An unlit hop that has sections is built already, and has stopped working since.
    waiting = (hop for hop in reversed(design.unlit) if hop.id not in design.sections_of)
    owners = {
        (hop.id if hop.id in design.system_by_id else design.placement[hop.id][0].id): hop for hop in waiting
    }
    if unlit := [
        f'"{name}" cannot be marked as built, since its hop "{hop.id}" is not lit. {hop.reason}'
        for name, hop in owners.items()
        if name in rings
    ]:
        raise InputError(*unlit)
    for clash in fibre_still_in_use(network, design, rings):
        raise InputError(clash)
    network, design = _keep(network, design, rings, State.BUILT)
    network = with_cards_recorded(_with_disconnections_done(network, rings))
    if not rings.isdisjoint(design.system_by_id):
        # Otherwise the terminals of services that have no recorded way would seem to be the new ones.
        own = (each for each in on_own_terminals(network, design) if each.id in network.connected)
        used = in_use(network) + terminals_of(own)
        network = with_record_of(network, Counter({s: n for s, n in used.items() if s[1] == TERMINAL}))
    return network, design


def build_all(network: Network, design: Design, equipment: Counter[Spot]) -> tuple[Network, Design]:
    """The whole work list has been done: also its fibre, its unprotected services and their `equipment`."""
    laid = design.used_links
    done = replace(
        with_record_of(with_idle_in_use(network), equipment),
        links=tuple(replace(k, proposed=False) if k.proposed and k.id in laid else k for k in network.links),
        connected=frozenset(each.id for each in on_own_terminals(network, design)),
        ceased=(),
        unlocked_rings=(),
    )
    return build(with_light_following(network, done), design, [*design.ring_by_id, *design.system_by_id])


def _keep(network: Network, design: Design, rings: Collection[str], state: State) -> tuple[Network, Design]:
    """The design stays current: a bound survives one more constraint."""
    mark, is_pinned = (_pinned, True) if state is State.PINNED else (as_standing, False)
    marked = tuple(mark(network, ring) if ring.id in rings else ring for ring in design.rings)
    kept = {item.id: item for item in network.in_service}
    for item in design.carried:
        if _rides(design, item, rings) and not (is_pinned and item.id in kept):
            kept[item.id] = replace(item, planned=is_pinned)
    locked = (r if r.id in rings else network.inventory.ring_by_id[r.id] for r in marked if r.locked)

    def with_those(known: Iterable[System], designed: Iterable[System]) -> tuple[System, ...]:
        own = {each.id: each for each in known}
        new = (each for each in designed if each.id in rings and not (is_pinned and each.id in own))
        return tuple((own | {each.id: replace(each, planned=is_pinned) for each in new}).values())

    network = with_light_following(
        network,
        replace(
            network,
            locked_rings=tuple(locked),
            in_service=tuple(kept.values()),
            systems=with_those(network.systems, design.systems),
            wavelengths=with_those(network.wavelengths, design.wavelengths),
        ),
    )
    design = with_systems_as_kept(network, design)
    if not is_pinned:
        network, design = with_light_built(network, design, rings), design.without_cost_bound()
    return network, replace(as_recorded(network, design), rings=marked, fingerprint=network.fingerprint)


def _rides(design: Design, item: Carried, bearers: Collection[str]) -> bool:
    wavelengths = design.wavelengths_of.get(item.id, ())
    return any(leg.bearer in bearers for leg in item.legs) or any(each.id in bearers for each in wavelengths)


def with_systems_as_kept(network: Network, design: Design) -> Design:
    """With its systems and wavelengths marked as the inventory has them."""

    def marked(systems: Iterable[System]) -> tuple[System, ...]:
        state_of = network.inventory.state_of_system
        return tuple(replace(each, planned=state_of(each.id) is State.PINNED) for each in systems)

    if not design.system_by_id:
        return design
    return replace(design, systems=marked(design.systems), wavelengths=marked(design.wavelengths))


def as_standing(network: Network, ring: Ring) -> Ring:
    ring = ring if ring.holds_circuits else replace(ring, line_optics=optics_for(network, ring))
    return replace(ring, locked=True, planned=(), unconnected=(), rate=network.demand.ring_rate(ring))


def _pinned(network: Network, ring: Ring) -> Ring:
    inventory = network.inventory
    installed = inventory.installed_sites(ring.id)
    whole = (path.id for path in ring.lightpaths if installed and not (path.added or path.part_of))
    waiting = tuple(name for name in whole if inventory.state_of_service(name) is not State.BUILT)
    planned = tuple(site for site in ring.sites if site not in installed)
    return replace(ring, locked=True, planned=planned, unconnected=waiting)


def with_services_on(network: Network, carried: Iterable[Carried]) -> Network:
    """Services that are said to ride built rings. Each takes the place of any of its name."""
    items = {item.id: item for item in (*network.in_service, *carried)}
    return replace(network, in_service=tuple(items.values()))


def with_kept_rings(network: Network, rings: Iterable[Ring]) -> Network:
    """Each in the place of the one of its name, with nothing more or less installed."""
    changed = {ring.id: ring for ring in rings}
    kept = tuple(changed.get(ring.id, ring) for ring in network.locked_rings)
    return with_light_following(network, replace(network, locked_rings=kept))


def as_kept(network: Network, ring: Ring) -> Ring:
    """A design's ring, marked as the inventory has it."""
    if kept := network.inventory.ring_by_id.get(ring.id):
        return replace(ring, locked=True, planned=kept.planned, unconnected=kept.unconnected)
    return replace(ring, locked=False, planned=(), unconnected=())


def _with_disconnections_done(network: Network, rings: Collection[str]) -> Network:
    """These rings now stand as they were designed."""
    moved = {name for ring in rings for name, _ in network.inventory.legs_on.get(ring, ())}
    moved.update(path.id for ring in network.locked_rings if ring.id in rings for path in ring.lightpaths)
    moved.update(each.part_of or each.id for each in network.wavelengths if each.id in rings)
    return without_ceased_legs(replace(network, connected=network.connected - moved), rings)


def without_ceased_legs(network: Network, rings: Collection[str]) -> Network:
    left = ((item, tuple(leg for leg in item.legs if leg.bearer not in rings)) for item in network.ceased)
    return replace(network, ceased=tuple(replace(item, legs=legs) for item, legs in left if legs))


def unpin(network: Network, rings: Collection[str]) -> Network:
    """Of these rings, only what is installed stays. A pinned system goes with the last of its circuits."""
    inventory = network.inventory
    planned = inventory.pinned_on(rings)
    planned |= {each.part_of or each.id for each in network.wavelengths if each.planned and each.id in rings}
    left = {name for name, legs in inventory.legs_on.items() if all(rider in planned for rider, _ in legs)}
    systems = tuple(s for s in network.systems if not (s.planned and (s.id in rings or s.id in left)))
    network, names, kept = out_of_service(network, planned), Names(taken_ids(network)), []
    for ring in network.locked_rings:
        if ring.id not in rings or not ring.planned:
            kept.append(ring)
        elif sites := network.inventory.installed_sites(ring.id):
            kept.append(replace(with_adms_at(ring, sites, network, names), planned=()))
    return with_light_following(network, replace(network, locked_rings=tuple(kept), systems=systems))


def with_inventory_of(other: Network, network: Network) -> Network:
    names: tuple[str, ...] = (
        "locked_rings",
        "in_service",
        "installed",
        "connected",
        "ceased",
        "unlocked_rings",
    )
    names += ("units", "sections", "installed_parts", "systems", "wavelengths")
    return replace(network, **{name: getattr(other, name) for name in names})


def from_scratch(network: Network) -> Network:
    return without_requests(with_inventory_of(Network(), network))


def without_requests(network: Network) -> Network:
    """To retire or to consolidate."""
    settings = replace(network.settings, retire=(), consolidate=None, may_buy=False)
    return network if settings == network.settings else replace(network, settings=settings)


def with_idle_in_use(network: Network) -> Network:
    return replace(network, settings=replace(network.settings, reuse_idle=True))


def taken_ids(network: Network) -> list[str]:
    lit = (section.of for section in network.sections)
    return [
        *network.demand.service_by_id,
        *network.inventory.lightpath_by_id,
        *network.inventory.system_by_id,
        *lit,
    ]


def as_installed(network: Network) -> tuple[Ring, ...]:
    """The locked rings, without what is only pinned."""
    return unpin(network, network.inventory.ring_by_id).locked_rings


def as_lit(network: Network) -> Network:
    """The record of light is of the hops that stand, also where pinned ADMs are to cut them."""
    growing = [r.id for r in network.locked_rings if r.planned and network.inventory.installed_sites(r.id)]
    return unpin(network, growing) if growing else network


def out_of_service(network: Network, services: Collection[str], keep_wavelengths: bool = False) -> Network:
    """Their slots fall free, and their lightpaths idle. Rings and systems stay, but their wavelengths go."""
    if not (services and (network.locked_rings or network.in_service or network.wavelengths)):
        return network
    names = Names(taken_ids(network))

    def emptied(ring: Ring, path: RingLightpath) -> RingLightpath:
        if path.added or path.service not in services:
            return path
        return replace(path, id=names.claim(f"{ring.id}-was-{path.id}"), added=True, part_of=None)

    rings = (
        replace(
            ring,
            lightpaths=tuple(emptied(ring, path) for path in ring.lightpaths),
            unconnected=tuple(name for name in ring.unconnected if name not in services),
        )
        for ring in network.locked_rings
    )
    left = tuple(item for item in network.in_service if item.id not in services)
    lit = tuple(
        each for each in network.wavelengths if keep_wavelengths or (each.part_of or each.id) not in services
    )
    after = replace(network, locked_rings=tuple(rings), in_service=left, wavelengths=lit)
    return with_light_following(network, after)
