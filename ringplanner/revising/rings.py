"""Edits of one ring: its ADMs, its name and its channel."""

from collections.abc import Collection
from dataclasses import replace

from ringplanner.analysis.light.equipment import ring_channel
from ringplanner.inventory.building import as_kept, taken_ids, with_kept_rings
from ringplanner.inventory.renaming import Renaming
from ringplanner.model import Design, InputError, Network, Ring, System
from ringplanner.model.rings.ring_shapes import free_channel, with_adms_at
from ringplanner.revising.draft import Draft, bearer_named, checked, names_in, revised, ring_named
from ringplanner.text.lengths import length_text
from ringplanner.text.names import Names
from ringplanner.text.words import listed


def grown(network: Network, ring: Ring, sites: Collection[str], names: Names) -> Ring:
    """With ADMs at these sites too. The rules are not checked."""
    if not (new := [site for site in sites if site not in ring.sites]):
        return ring
    for site in new:
        holder = next((p for p in ring.lightpaths if site in network.plant.nodes_reached(p.a, p.links)), None)
        if holder is None:
            raise InputError(f'Its fibre does not pass "{site}".')
        if not holder.added:
            raise InputError(f'An ADM at "{site}" would cut the lightpath "{holder.id}".')
    if ring.locked and not (ring.holds_circuits and network.settings.grow_rings):
        allow = " The rules can allow further ADMs on such rings." if ring.holds_circuits else ""
        raise InputError(f'It is built or pinned, and has no ADM at "{new[0]}".{allow}')
    return with_adms_at(ring, [*ring.sites, *new], network, names)


def obstacle(network: Network, ring: Ring) -> str | None:
    """Why a ring could not be changed to this. The verifier, which has the last word, is not asked here."""
    rules, km = network.settings, sum(map(network.lengths.km.__getitem__, ring.links))
    if len(set(ring.links)) < len(ring.links):
        return "it would run twice over one link."
    for site in network.plant.without_equipment.intersection(ring.sites):
        return f'it has an ADM at "{site}", where no equipment may stand.'
    if ring.adms > (most := ring.scheme.most_adms or ring.adms):
        return f"it has {ring.adms} ADMs, but a {ring.scheme.title} has at most {most}."
    if ring.adms > (rules.max_ring_adms or ring.adms):
        return f"it has {ring.adms} ADMs, over the limit of {rules.max_ring_adms}."
    if km > network.lengths.ring_limit:
        length, limit = (length_text(each, network.length_unit) for each in (km, rules.max_ring_km or 0))
        return f"it is {length} round, over the limit of {limit}."
    for risk in network.plant.shared_risks(ring):
        return f'two of its lightpaths share the risk "{risk}".'
    return None


def needed_at(design: Design | Draft, ring: Ring) -> dict[str, list[str]]:
    """The services that end at each of its ADMs."""
    ends = [(name, leg.a, leg.b) for name, leg in design.legs_on.get(ring.id, ())]
    ends += [(path.id, path.a, path.b) for path in ring.lightpaths if not (path.added or path.part_of)]
    return {site: [name for name, *both in ends if site in both] for site in ring.sites}


def add_adm(network: Network, design: Design, ring: str, site: str) -> tuple[Network, Design]:
    old = ring_named(design, ring)
    if site in old.sites:
        raise InputError(f'"{ring}" has an ADM at "{site}" already.')
    return network, revised(network, design, [grown(network, old, [site], names_in(network, design))])


def remove_adm(network: Network, design: Design, ring: str, site: str) -> tuple[Network, Design]:
    old, locked = ring_named(design, ring), network.inventory.ring_by_id.get(ring)
    if site not in old.sites:
        raise InputError(f'"{ring}" has no ADM at "{site}".')
    if locked and site in locked.sites:
        raise InputError(f'The ADM at "{site}" is built or pinned. Unlock "{ring}" first.')
    if services := needed_at(design, old)[site]:
        raise InputError(
            f'The ADM at "{site}" serves {listed(services, 3)}. Move those to other rings first.'
        )
    sites = [other for other in old.sites if other != site]
    if len(sites) < 2:
        draft = Draft(network, design)
        del draft.rings[ring]
        return network, draft.finished()
    return network, revised(network, design, [shrunk(network, old, sites, names_in(network, design))])


def shrunk(network: Network, ring: Ring, sites: Collection[str], names: Names) -> Ring:
    locked = network.inventory.ring_by_id.get(ring.id)
    if locked and ring.holds_circuits and set(sites) == set(locked.sites):
        return locked
    return with_adms_at(ring, sites, network, names)


def rename_ring(network: Network, design: Design, ring: str, name: str) -> tuple[Network, Design]:
    is_system = ring in {system.id for system in design.systems}
    if not is_system:
        ring_named(design, ring)
    if not (name := name.strip()):
        raise InputError("A name cannot be empty.")
    if name != ring and (name in design.ring_by_id or name in design.retired):
        raise InputError(f'Another ring is already named "{name}".')
    if name != ring and name in design.system_by_id:
        raise InputError(f'A system or a wavelength is already named "{name}".')
    if is_system and name != ring and name in {*taken_ids(network), *design.placement}:
        raise InputError(f'A service or a hop is already named "{name}".')
    renaming, inventory = Renaming(rings={ring: name}), network.inventory
    if ring in inventory.ring_by_id or ring in inventory.system_by_id:
        network = renaming.of_what_is_built(network)
    return network, renaming.of_design(design, network)


def parse_channel(text: str) -> int:
    if not (text.strip().isdecimal() and len(text) < 7 and int(text)):
        raise InputError("A channel is a whole number, from 1 up.")
    return int(text)


def set_channel(network: Network, design: Design, ring: str, channel: int) -> tuple[Network, Design]:
    old = bearer_named(design, ring)
    if network.inventory.standing_sites(old):
        raise InputError(f'"{ring}" is built, so its channel stays. Unlock it first.')
    if isinstance(old, System):
        if old.planned:
            raise InputError(f'"{ring}" is pinned, so its channel stays. Unpin it first.')
    elif old.locked:
        network = with_kept_rings(network, [replace(network.inventory.ring_by_id[ring], channel=channel)])
        design = replace(design, fingerprint=network.fingerprint)
    design = revised(network, design, [replace(old, channel=channel)])
    if ring_channel(network, design, bearer_named(design, ring)) != channel:
        raise InputError(
            f'The optics of "{ring}" would not be on channel {channel}. With light on, each hop is grey or '
            "takes a free port of its filters, as the work list says. A ring's channel counts only where "
            "all its hops have DWDM optics on dark pairs."
        )
    return network, design


def freed(network: Network, design: Design) -> Design:
    """For a network that locks less than the design's own. Its bound must then be proved again."""
    rings = [as_kept(network, ring) for ring in design.rings]
    for place, ring in enumerate(rings):
        # A ring that has been unlocked is a new one, beside the old one that is still lit.
        if any(r.channel == ring.channel and set(r.links) & set(ring.links) for r in network.unlocked_rings):
            lit: list[Ring | System] = [*rings, *network.unlocked_rings, *design.system_by_id.values()]
            rings[place] = replace(ring, channel=free_channel(lit, ring.links))
    return checked(network, replace(design, rings=tuple(rings), fingerprint=None), design, sound=False)
