"""Giving up services that are connected, and what that leaves behind: spare ports, and work to undo."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace

from ringplanner.inventory.building import out_of_service, unpin, without_ceased_legs
from ringplanner.inventory.equipment import (
    standing,
    taken_by,
    with_record_of,
    without_equipment,
    without_sites,
)
from ringplanner.inventory.light import with_hops_set_apart, with_light_following, without_cut_light
from ringplanner.inventory.renaming import Renaming
from ringplanner.model import Leg, Network, Ring, State, System
from ringplanner.model.equipment.signals import Need
from ringplanner.model.inventory import Ceased
from ringplanner.model.rings.occupancy import Occupancy
from ringplanner.text.names import Names

# After the name of an unlocked ring, so that a new one may have that name.
OLD = " (old)"


def cease(network: Network, services: Collection[str], before: Network | None = None) -> Network:
    """`before` has the services as they were connected, if `network` has changed them since."""
    before, names = before or network, set(services)
    if not (names and (before.locked_rings or before.in_service or before.connected or before.wavelengths)):
        return network
    inventory, known = before.inventory, before.demand.service_by_id
    legs = {
        name: own
        for name, own in inventory.legs_of.items()
        if name in names and inventory.state_of_service(name) is State.BUILT
    }
    legs |= {n: (Leg(None, known[n].a, known[n].b),) for n in sorted(names & before.connected) if n in known}
    lit = [each for each in before.wavelengths if (each.part_of or each.id) in names and not each.planned]
    for each in lit:
        legs.setdefault(each.part_of or each.id, (_as_tail(each),))
    there = standing(before)
    spots = taken_by(before, (item for item in before.in_service if item.id in legs), lit)
    spare = Counter({spot: there[spot] for spot in spots})
    ceased = (
        Ceased(n, known[n].rate, own, columns=known[n].columns) for n, own in legs.items() if n in known
    )
    return replace(
        out_of_service(with_record_of(network, spare), names),
        connected=network.connected - names,
        ceased=(*network.ceased, *ceased),
    )


def _as_tail(line: System) -> Leg:
    """Its route says where the patches are."""
    return Leg(None, line.a, line.b, links=line.links)


def unlock(network: Network, rings: Collection[str]) -> Network:
    """No plan keeps them, and what they carry is planned afresh. Those that are built stay lit until then.

    Systems and wavelengths may be named too. Those are disconnected first, and leave their terminals spare.
    """
    network = _without_systems(unpin(network, rings), rings)
    given_up = [name for name in network.inventory.ring_by_id if name in rings]
    riders = [n for n, legs in network.inventory.legs_of.items() if any(g.ring in given_up for g in legs)]
    names = Names([*network.inventory.ring_by_id, *(ring.id for ring in network.unlocked_rings)])
    old_names = {name: names.claim(name + OLD) for name in given_up}
    # Their ports carry traffic until the new rings do, and so cannot serve those.
    on_them = (replace(c, legs=tuple(g for g in c.legs if g.ring in old_names)) for c in network.in_service)
    network = without_equipment(cease(network, riders), taken_by(network, on_them))
    retire = tuple(name for name in network.settings.retire if name not in old_names)
    network = replace(network, settings=replace(network.settings, retire=retire))
    network = Renaming(rings=old_names).of_what_is_built(network)
    old = set(old_names.values())
    network = replace(
        network,
        locked_rings=tuple(ring for ring in network.locked_rings if ring.id not in old),
        unlocked_rings=(*network.unlocked_rings, *(ring for ring in network.locked_rings if ring.id in old)),
    )
    return without_cut_light(with_hops_set_apart(network, old, OLD))


def _without_systems(network: Network, names: Collection[str]) -> Network:
    inventory = network.inventory
    if inventory.system_by_id.keys().isdisjoint(names):
        return network
    gone = [each for each in network.systems if each.id in names]
    riders = [name for each in gone for name, _ in inventory.legs_on.get(each.id, ())]
    riders += (each.part_of or each.id for each in network.wavelengths if each.id in names)
    there = standing(network)
    spare = Counter({spot: there[spot] for spot in taken_by(network, (), gone)})
    network = cease(with_record_of(network, spare), riders)
    # What is still to be disconnected must not seem to be on a new system that takes the name.
    taken = Names([*inventory.system_by_id, *(item.id for item in network.ceased)])
    old = {each.id: taken.claim(each.id + OLD) for each in gone}
    left = replace(network, systems=tuple(each for each in network.systems if each.id not in old))
    network = Renaming(rings=old).of_what_is_built(with_light_following(network, left))
    ends = (Ceased(old[each.id], each.rate, (_as_tail(each),)) for each in gone)
    deleted = {stock.site for stock in network.installed} - network.plant.node_by_id.keys()
    return without_sites(replace(network, ceased=(*network.ceased, *ends)), deleted)


def switch_off(network: Network, rings: Collection[str]) -> Network:
    """These unlocked rings are dark, or were never built: their channels are free, and no work is left."""
    left = tuple(ring for ring in network.unlocked_rings if ring.id not in rings)
    return without_ceased_legs(with_light_following(network, replace(network, unlocked_rings=left)), rings)


def still_connected(network: Network) -> Iterator[tuple[Ceased, Leg]]:
    """A leg whose place a live service has taken is undone already: to undo it again would cut that one."""
    inventory, occupancies = network.inventory, dict[str, Occupancy]()

    def is_live(name: str) -> bool:
        return inventory.state_of_service(name) is State.BUILT

    def is_free(ring: Ring, leg: Leg, rate: str | None) -> bool:
        if not ring.holds_circuits:
            return any((p.a, p.b) == (leg.a, leg.b) and not is_live(p.service) for p in ring.lightpaths)
        if ring.id not in occupancies:
            legs = (pair for pair in inventory.legs_on.get(ring.id, ()) if is_live(pair[0]))
            occupancies[ring.id] = Occupancy.of(network, ring, legs)
        return occupancies[ring.id].is_free(leg, occupancies[ring.id].kind.need(rate) or Need(0))

    def is_free_on_system(name: str, leg: Leg, rate: str | None) -> bool:
        if name not in inventory.system_by_id:
            return True
        if name not in occupancies:
            legs = (pair for pair in inventory.legs_on.get(name, ()) if is_live(pair[0]))
            occupancies[name] = Occupancy.of_system(network, inventory.system_by_id[name], legs)
        return occupancies[name].is_free(leg, occupancies[name].kind.need(rate) or Need(0))

    unlocked = {ring.id for ring in inventory.unlocked}
    for item in network.ceased:
        for leg in item.legs:
            if (
                leg.bearer is None
                or (leg.system and is_free_on_system(leg.system, leg, item.rate))
                or leg.ring in unlocked
                or ((ring := inventory.built_ring_of(leg)) and is_free(ring, leg, item.rate))
            ):
                yield item, leg
