"""Taking out of rings of circuits the new ADMs that no circuit uses."""

from collections.abc import Iterator
from dataclasses import replace

from ringplanner.inventory.building import taken_ids
from ringplanner.model import COST, Design, Network, Ring
from ringplanner.model.rings.ring_shapes import with_adms_at
from ringplanner.planning.new_channels import with_channels
from ringplanner.planning.routing.plant import PlantGraph
from ringplanner.planning.routing.tightening import tightened
from ringplanner.text.names import Names


def without_unused_adms(network: Network, design: Design) -> Design:
    rings = {ring.id: ring for ring in _trimmed_rings(network, design)}
    changed = [ring for ring in rings.values() if ring is not design.ring_by_id[ring.id] and not ring.locked]
    # The shortest fibre need not be the cheapest to light.
    if changed and not (network.settings.light and network.settings.minimise == COST):
        plant = PlantGraph(network)
        shorter = {r.id: new for r in changed if (new := _on_less_fibre(plant, r)).links != r.links}
        others = [ring for ring in rings.values() if ring.id not in shorter]
        rings |= {ring.id: ring for ring in with_channels(network, plant, list(shorter.values()), others)}
    adms = sum(ring.adms for ring in rings.values())
    return replace(design, rings=tuple(rings.values()), adms=adms, optimal=adms == design.lower_bound)


def _trimmed_rings(network: Network, design: Design) -> Iterator[Ring]:
    """Two hops made one break no rule."""
    names = Names([*taken_ids(network), *design.placement])
    for ring in design.rings:
        locked = network.inventory.ring_by_id.get(ring.id)
        sites = {end for _, leg in design.legs_on.get(ring.id, ()) for end in (leg.a, leg.b)}
        sites.update(locked.sites if locked else ())
        if not ring.holds_circuits or len(sites) == ring.adms:
            yield ring
        elif sites:
            # The hops that are built keep their names, and so their light.
            yield with_adms_at(replace(ring, lightpaths=(locked or ring).lightpaths), sites, network, names)


def _on_less_fibre(plant: PlantGraph, ring: Ring) -> Ring:
    routes = tightened(plant, [plant.named_route(hop.a, hop.links) for hop in ring.lightpaths])
    hops = zip(ring.lightpaths, routes, strict=True)
    return replace(ring, lightpaths=tuple(replace(hop, links=plant.link_names(r.links)) for hop, r in hops))
