"""The network to which a design that retires, moves or shrinks is an ordinary addition."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace
from operator import is_

from ringplanner.inventory.building import out_of_service, taken_ids, unpin, with_kept_rings
from ringplanner.inventory.building import without_requests as without_requests
from ringplanner.inventory.ceasing import OLD
from ringplanner.inventory.equipment import (
    Adm,
    port_rate,
    standing,
    taken_by,
    with_record_of,
    without_equipment,
)
from ringplanner.inventory.equipment import lost_adms as lost_adms
from ringplanner.inventory.equipment import rearranges as rearranges
from ringplanner.inventory.joined_light import light_along, patched_through
from ringplanner.inventory.light import with_hops_set_apart, with_light_following, with_record
from ringplanner.model import Design, Network, Ring
from ringplanner.model.equipment.catalogue import CARD, PORT
from ringplanner.model.inventory import Spot
from ringplanner.model.rings.ring_shapes import with_adms_at
from ringplanner.text.names import Names


def adms_taken_out(network: Network, design: Design) -> list[Adm]:
    """Those of the retired rings too."""
    retired = [(name, site) for name in design.retired for site in network.inventory.installed_sites(name)]
    return retired + lost_adms(network, design)


def as_rearranged(network: Network, design: Design) -> Network:
    """The network itself, unless the design rearranges it.

    Retired rings are among the unlocked, lit ones, under their own names. Lost ADMs are cut out, and the
    light of their hops is patched through. Moved services are out of service, but not among the ceased. The
    ports that they leave, and the cards of the ADMs that go, are off the record: they are still in use.
    """
    if not rearranges(network, design):
        return network
    # A design is asked about again once it has its light and its cost.
    key, known = (
        (design.retired, design.moves, design.rings, design.carried, design.wavelengths),
        vars(network),
    )
    if (last := known.get(__name__)) is None or not all(map(is_, last[0], key)):
        last = known[__name__] = key, _rearranged(network, design)
    result: Network = last[1]
    return result


def _rearranged(network: Network, design: Design) -> Network:
    left = _with_rings_given_up(network, design)
    lost = set(lost_adms(left, design))
    pinned = (
        name
        for name in left.inventory.pinned_on({ring for ring, _ in lost})
        if any((leg.ring, end) in lost for leg in left.inventory.legs_of[name] for end in (leg.a, leg.b))
    )
    left = _off_their_ways(left, {*design.moves, *pinned}, design.system_by_id)
    names = Names([*taken_ids(left), *design.hops])
    for name in sorted({ring for ring, _ in lost}):
        built = left.inventory.ring_by_id[name]
        left = _with_shrunk(left, built, _without_adms(left, built, design.ring_by_id[name], names))
    return without_requests(left)


def _with_shrunk(network: Network, built: Ring, ring: Ring) -> Network:
    """With light off, nobody checks a joined hop, so it has no record."""
    hops = ring.lightpaths if network.settings.light else ()
    chains = ((chain, hop.id) for hop in hops for chain in light_along(network, built, hop))
    patched = [section for chain, name in chains for section in patched_through(chain, name)]
    after = with_kept_rings(network, [ring])
    return with_record(
        replace(after, installed_parts=network.installed_parts), (*after.sections, *patched), network.units
    )


def with_legs_given_up(network: Network, outline: Design) -> Network:
    """To plan a retirement. The outline's `carried` has only the legs that the moved services keep."""
    left, moved = _with_rings_given_up(network, outline), set(outline.moves)
    others = (item for item in left.in_service if item.id not in moved)
    return without_requests(replace(left, in_service=(*others, *outline.carried)))


def _with_rings_given_up(network: Network, design: Design) -> Network:
    """The moved services have yet to be taken off their ways."""
    network = without_equipment(with_record_of(network, standing(network)), given_up(network, design))
    if network.inventory.ring_by_id.keys().isdisjoint(rings := design.retired):
        return network
    network = unpin(network, rings)
    network = replace(
        network,
        locked_rings=tuple(ring for ring in network.locked_rings if ring.id not in rings),
        unlocked_rings=(*network.unlocked_rings, *(r for r in network.locked_rings if r.id in rings)),
    )
    return with_hops_set_apart(network, rings, OLD)


def _off_their_ways(network: Network, services: Collection[str], wavelengths: Collection[str]) -> Network:
    """Out of service, but these wavelengths of theirs stay lit."""
    kept = tuple(each for each in network.wavelengths if each.id in wavelengths)
    network = (
        with_light_following(network, replace(network, wavelengths=kept)) if network.wavelengths else network
    )
    return out_of_service(network, services, keep_wavelengths=True)


def _without_adms(network: Network, ring: Ring, now: Ring, names: Names) -> Ring:
    sites = [site for site in ring.sites if site in now.sites]
    if not sites:
        return ring
    own = {path.id for path in ring.lightpaths}
    idle = {(path.a, path.b): path for path in now.lightpaths if path.added}
    paths = with_adms_at(ring, sites, network, names).lightpaths
    return replace(
        ring,
        lightpaths=tuple(p if p.id in own else idle.get((p.a, p.b), p) for p in paths),
        planned=tuple(site for site in ring.planned if site in sites),
    )


def given_up(network: Network, design: Design) -> Counter[Spot]:
    """The ports that moved services leave, and the cards that they have in the ADMs that go."""
    return Counter(spot for _, spot in ports_left(network, design)) + cards_in(
        network, adms_taken_out(network, design)
    )


def ports_left(network: Network, design: Design) -> list[tuple[Adm, Spot]]:
    """A service keeps its port in an ADM or a terminal that its new way meets too."""
    found, moves = list[tuple[Adm, Spot]](), set(design.moves)
    for item in (item for item in network.in_service if item.id in moves and not item.planned):
        if service := network.demand.service_by_id.get(item.id):
            kept = {(leg.bearer, end) for leg in design.legs_of.get(item.id, ()) for end in (leg.a, leg.b)}
            found += (
                ((leg.bearer, end), (end, PORT, port_rate(service)))
                for leg in item.legs
                for end in (leg.a, leg.b)
                if leg.bearer and (leg.bearer, end) not in kept
                if leg.slots or end not in (service.a, service.b)
            )
    return found


def cards_in(network: Network, adms: Iterable[Adm]) -> Counter[Spot]:
    """Those that live services use. The record does not say which ADM at a site holds a spare one."""
    cards, sites = Counter[Spot](), dict[str, set[str]]()
    for ring, site in adms:
        sites.setdefault(site, set()).add(ring)
    if not any(part.ports for part in network.catalogue.parts):
        return cards
    live = [item for item in network.in_service if not item.planned]
    for site, rings in sites.items():
        there = (
            replace(item, legs=legs)
            for item in live
            if (legs := tuple(g for g in item.legs if g.ring in rings and site in (g.a, g.b)))
        )
        cards.update({s: n for s, n in taken_by(network, there).items() if s[:2] == (site, CARD)})
    return cards


def stock_taken_out(network: Network, design: Design) -> Counter[Spot]:
    """The ports and cards in those ADMs; and the spare ones too, at a site that is left with no shelf."""
    adms = set(adms_taken_out(network, design))
    stock = Counter(spot for adm, spot in ports_left(network, design) if adm in adms)
    stock += cards_in(network, sorted(adms))
    bare = {site for _, site in adms} - design.adms_by_site.keys()
    bare -= {site for system in design.systems for site in (system.a, system.b)}
    return stock | Counter(
        {s: n for s, n in standing(network).items() if s[0] in bare and s[1] in (PORT, CARD)}
    )


def with_stock_settled(network: Network, design: Design, after: Network) -> Network:
    """`after` is as rearranged, with the new stock. Ports that are left in ADMs that stay are spare again."""
    left, out = given_up(network, design), stock_taken_out(network, design)
    return without_equipment(with_record_of(after, standing(after) + (left - out)), out - left)
