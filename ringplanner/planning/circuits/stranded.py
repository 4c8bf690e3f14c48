"""Circuits for which no ring may be built, but which a built ring can take.

Such a ring breaks the rules, or lies on links that have no fibre left for another.
"""

from collections.abc import Container
from dataclasses import replace

from ringplanner.inventory.building import taken_ids, with_kept_rings, with_services_on
from ringplanner.model import Carried, Circuit, Network, Progress, Ring
from ringplanner.model.rings.occupancy import Occupancy
from ringplanner.model.rings.ring_shapes import with_adms_at
from ringplanner.planning.failed_rings import failed_rings
from ringplanner.planning.light.lighting import unusable_links
from ringplanner.planning.routing.causes import Cause
from ringplanner.planning.routing.plant import PlantGraph
from ringplanner.planning.routing.router import Router
from ringplanner.text.names import Names


def with_stranded_placed(network: Network, progress: Progress) -> Network:
    """They go first, the largest first, since every other circuit has somewhere else to go."""
    barred = unusable_links(network) if network.settings.light and network.circuits else {}
    rings = [ring for ring in network.locked_rings if _could_not_be_built_now(network, ring, barred)]
    failed = failed_rings(network) if rings else frozenset()
    rings = [ring for ring in rings if ring.id not in failed]
    within_reach = {ring.id: _possible_sites(network, ring, barred) for ring in rings}
    waiting = [
        circuit
        for circuit in (network.circuits if rings else ())
        if circuit.protected and circuit.id not in network.inventory.carried_ids
        if not network.stays_on_its_terminals(circuit)
        if any(circuit.a in sites and circuit.b in sites for sites in within_reach.values())
    ]
    if not waiting:
        return network
    routes = Router(PlantGraph(network)).routes([circuit.as_lightpath for circuit in waiting], progress)
    stranded = [
        circuit
        for circuit, route in zip(waiting, routes, strict=True)
        if isinstance(route, Cause) or not network.settings.fits(circuit)
    ]
    placed: dict[str, Carried] = {}
    for ring in rings:
        occupancy = Occupancy.of(network, ring, network.inventory.legs_on.get(ring.id, ()))
        needs = {
            c: occupancy.need_of(c) for c in stranded if {c.a, c.b} <= set(ring.sites) and c.id not in placed
        }
        for circuit, need in sorted(needs.items(), key=lambda pair: (-pair[1].block, -pair[1].slots)):
            if need.slots and (leg := occupancy.find(ring.id, circuit.a, circuit.b, need)):
                occupancy.take(leg, need)
                placed[circuit.id] = Carried(circuit.id, (leg,))
    network = with_services_on(network, placed.values()) if placed else network
    for circuit in (circuit for circuit in stranded if circuit.id not in placed):
        ends = {circuit.a, circuit.b}
        passing = [
            network.inventory.ring_by_id[name] for name, sites in within_reach.items() if ends <= sites
        ]
        passing.sort(key=lambda ring: len(ends.difference(ring.sites)))
        network = next(filter(None, (_with_adms_for(network, ring, circuit) for ring in passing)), network)
    return network


def _possible_sites(network: Network, ring: Ring, barred: Container[str]) -> set[str]:
    """Where it has ADMs, or may be given them because no other ring can be lit beside it."""
    fits = sum(map(network.lengths.km.__getitem__, ring.links)) <= network.lengths.ring_limit
    may_grow = network.settings.grow_rings and fits and any(link in barred for link in ring.links)
    return set(network.plant.route_nodes(ring.sites[0], ring.links) if may_grow else ring.sites)


def _with_adms_for(network: Network, ring: Ring, circuit: Circuit) -> Network | None:
    """The new ADMs count as pinned. None if the ring cannot take the circuit even so."""
    if new := [site for site in (circuit.a, circuit.b) if site not in ring.sites]:
        ring = with_adms_at(ring, [*ring.sites, *new], network, Names(taken_ids(network)))
        ring = replace(ring, planned=(*ring.planned, *new))
        limits = filter(None, (ring.scheme.most_adms, network.settings.max_ring_adms))
        if any(ring.adms > most for most in limits) or network.plant.shared_risks(ring):
            return None
    occupancy = Occupancy.of(network, ring, network.inventory.legs_on.get(ring.id, ()))
    need = occupancy.need_of(circuit)
    if need.slots and (leg := occupancy.find(ring.id, circuit.a, circuit.b, need)):
        return with_services_on(with_kept_rings(network, [ring]), [Carried(circuit.id, (leg,))])
    return None


def _could_not_be_built_now(network: Network, ring: Ring, barred: Container[str]) -> bool:
    """Of a ring of circuits that takes new ones."""
    if not ring.holds_circuits or network.plant.shared_risks(ring):
        return False
    too_long = sum(map(network.lengths.km.__getitem__, ring.links)) > network.lengths.ring_limit
    no_fibre = any(link in barred for link in ring.links)
    return too_long or no_fibre or network.settings.ring_type(ring) not in network.settings.ring_types


def built_rings_beside(network: Network, circuit: Circuit, failed: Container[str]) -> str:
    """For a circuit that is left without a ring: why the built ones that join its ends did not take it."""
    sentences = []
    for ring in network.locked_rings:
        kind = network.settings.ring_type(ring)
        if (
            kind
            and circuit.a in ring.sites
            and circuit.b in ring.sites
            and kind.need(circuit.signal, circuit.slots)
        ):
            risks = network.plant.shared_risks(ring)
            why = (
                f'the shared risk "{risks[0]}" would cut it in two places' if risks else "it has no room left"
            )
            why = "its light no longer works" if ring.id in failed else why
            sentences.append(f' The built ring "{ring.id}" joins its ends, but {why}.')
    return "".join(sentences[:3])
