"""What would let a ring be retired, when its services have nowhere to go."""

from collections.abc import Iterator, Sequence

from ringplanner.model import Leg, Network, Ring
from ringplanner.planning.light.unusable import full_links, unusable_links
from ringplanner.text.words import listed, natural_key


def ways_out(network: Network, ring: Ring, stuck: Sequence[Leg]) -> Iterator[str]:
    """In sentences. The cause of a refusal names only the first link in the way, so this names them all."""
    full = sorted(full_links(network) & set(ring.links), key=natural_key) if network.settings.light else []
    if full:
        which = f"link {full[0]}" if len(full) == 1 else f"each of the links {listed(full, len(full))}"
        yield f"It stays lit until the moves are made. For a new ring along it, add a pair on {which}."
        if not unusable_links(network).keys() >= set(full):
            yield "Fewer may do, since some have filters with free ports."
    lit, legs = {section.of for section in network.sections}, network.inventory.legs_of.values()
    used = {leg.ring for own in legs for leg in own}
    if empty := [
        f'"{other.id}"'
        for other in network.locked_rings
        if other.id not in used and not set(other.links).isdisjoint(full)
        if any(hop.id in lit for hop in other.lightpaths)
    ]:
        yield f"Or first retire what is lit there and empty, {listed(empty, 5)}, and mark that as built."
    if not network.settings.grow_rings and all(_might_grow_for(network, leg) for leg in stuck):
        yield "Further ADMs on built rings may make room, if you allow them and those rings have the slots."
    yield "Otherwise keep the ring."


def _might_grow_for(network: Network, leg: Leg) -> bool:
    ends, passed = {leg.a, leg.b}, network.plant.nodes_reached
    return bool(leg.slots) and any(
        ends <= set(passed(ring.sites[0], ring.links)) and not ends <= set(ring.sites)
        for ring in network.locked_rings
        if ring.holds_circuits and ring.id not in network.settings.retire
    )
