"""Marking a design as built, and entering a ring that is."""

import math
from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from functools import partial

from ringplanner.analysis.materials import bill_of_materials, with_cost
from ringplanner.analysis.store import left_in_store, with_store_drawn
from ringplanner.analysis.taken_out import taken_out
from ringplanner.inventory.building import as_kept, build, build_all, pin, with_systems_as_kept
from ringplanner.inventory.entering import with_built_ring
from ringplanner.inventory.equipment import with_record_of
from ringplanner.inventory.rearranging import as_rearranged, rearranges, with_stock_settled, without_requests
from ringplanner.inventory.spares import added_up
from ringplanner.model import Design, InputError, Network, Progress, Ring, VerificationError
from ringplanner.model.equipment.catalogue import CARD, PORT, TERMINAL
from ringplanner.revising.relighting import relit
from ringplanner.text.words import capitalised
from ringplanner.verifying.locks import broken_locks
from ringplanner.verifying.verifier import verify

FREED = (
    "This work has freed fibre for services that had no ring. "
    "Their rings are new, and not built. Plan again for the fewest ADMs."
)


def mark_built(network: Network, design: Design) -> tuple[Network, Design]:
    """Its whole order is now installed, and the next plan adds to it."""
    lines = (line for line in bill_of_materials(network, design) if line.item in (TERMINAL, PORT, CARD))
    equipment = Counter({(line.site, line.item, line.rate): line.quantity for line in lines})
    spares = added_up((*left_in_store(network, design), *taken_out(network, design)))
    before, planned = network, design
    network = replace(without_requests(as_rearranged(network, design)), spares=spares)
    if rearranges(before, planned):
        network = with_stock_settled(before, planned, with_record_of(network, equipment))
        design = replace(design, retired=(), moves=())
    # Old rings are switched off, and a hop that is lit anew may leave its pair.
    frees_fibre = network.settings.light and network.sections
    network, design = build_all(network, design.without_cost_bound(), equipment)
    if frees_fibre and design.unprotected and verify(network, design):
        return network, _with_freed_fibre_used(network)
    # Given all its rings, nothing is left to choose.
    return network, replace(
        with_cost(network, design),
        lower_bound=design.adms,
        optimal=True,
        notes=(),
        rerouted=(),
        minimised=None,
        bound_is_saved=False,
    )


def lock_built(network: Network, design: Design, rings: Collection[str]) -> tuple[Network, Design]:
    """Only these rings now stand. The others stay, also if a hop that is lit anew has left its pair."""
    before, planned, (network, design) = network, design, build(network, design, rings)
    network = with_store_drawn(before, planned, network, design)
    design = replace(design, fingerprint=network.fingerprint)
    if network.settings.max_fill and network.circuits and not _built_rings(network) <= _built_rings(before):
        # The bound was proved while these rings had to keep room, which other circuits may now take.
        design = design.with_bound_at_most(_first_design(network, "trivial").lower_bound)
    if not (network.settings.light and set(before.sections) - set(network.sections)):
        return network, design
    from ringplanner.planning.light.lighting import unusable_links

    design = with_cost(network, design)
    has_more_to_protect = design.unprotected and verify(network, design)
    if has_more_to_protect or unusable_links(before).keys() - unusable_links(network).keys():
        # The bound was proved over the links that new rings could then use.
        bound = min(design.lower_bound, _first_design(network, "trivial").lower_bound)
        design = _with_more_rings(network, design) if has_more_to_protect else design
        design = design.with_bound_at_most(bound)
    return network, design


def _built_rings(network: Network) -> set[str]:
    """Of circuits."""
    return {
        r.id for r in network.locked_rings if r.holds_circuits and network.inventory.installed_sites(r.id)
    }


def _first_design(network: Network, method: str) -> Design:
    """Without light."""
    from ringplanner.planning.planner import make_design

    network = without_requests(network)
    return make_design(network, method, 0, 0, Progress(), lambda design, *_: design).without_cost_bound()


def _with_more_rings(network: Network, design: Design) -> Design:
    found = _first_design(pin(network, design, [*design.ring_by_id, *design.system_by_id])[0], "rpa")
    own = {item.id: item for item in network.in_service}
    found = replace(
        found,
        rings=tuple(as_kept(network, ring) for ring in found.rings),
        carried=tuple(own.get(item.id) or replace(item, planned=False) for item in found.carried),
        rerouted=(*design.rerouted, *found.rerouted),
        fingerprint=network.fingerprint,
    )
    return _finished(network, with_systems_as_kept(network, found), Progress(), math.inf)


def _finished(network: Network, design: Design, progress: Progress, deadline: float) -> Design:
    design = relit(network, replace(design, notes=(FREED,)), progress, deadline)
    if faults := verify(network, design):
        raise VerificationError("The design failed verification and was not used:", *faults)
    return design


def _with_freed_fibre_used(network: Network) -> Design:
    from ringplanner.planning.planner import make_design

    return make_design(network, "rpa", 0, 0, Progress(), partial(_finished, network))


def with_drawn_ring(network: Network, ring: Ring) -> Network:
    if ring.id in network.inventory.ring_by_id:
        raise InputError(f'Another ring is already named "{ring.id}".')
    network = with_built_ring(network, ring)
    if fault := broken_locks(network).get(ring.id):
        raise InputError(capitalised(fault))
    return network
