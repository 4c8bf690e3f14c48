"""Other routes for the rings that stay unlit because fibre runs out, or loses too much for their rate."""

import contextlib
from collections.abc import Callable
from dataclasses import replace

from ringplanner.analysis.exposure import Exposure
from ringplanner.analysis.light.budgets import link_loss
from ringplanner.analysis.light.equipment import pairs_used
from ringplanner.inventory.building import as_kept, pin, tied_to
from ringplanner.inventory.equipment import optics_for
from ringplanner.model import Design, Network, Stopped, VerificationError
from ringplanner.model.light.rules import DARK
from ringplanner.planning.carrying.ways import without_ways
from ringplanner.planning.failed_rings import failed_rings
from ringplanner.planning.light.lighting import unusable_links

MOST_TRIES = 3
ANOTHER_WAY = (
    "Some rings could not be lit as first planned, so what they carried was planned again another way."
)


def exhausted_links(network: Network, design: Design) -> set[str]:
    """Under each unlit hop of a new ring: those with too few pairs left for it, or else the lossiest."""
    used, found = pairs_used(design.sections), set[str]()
    for ring, hop in (design.placement[item.id] for item in design.unlit if item.id in design.placement):
        full = [
            name
            for name in hop.links
            if (spare := network.plant.link_by_id[name].spare_fibres) is not None
            if spare // 2 - len(used.get(name, ())) < optics_for(network, ring) // 2
        ]
        if not ring.locked:
            found.update(full or [max(hop.links, key=lambda name: link_loss(network, name))])
    return found


def with_other_routes(
    network: Network,
    design: Design,
    search: Callable[[Network], Design],
    finished: Callable[[Design], Design],
) -> Design:
    """The rings that are lit stay. What the others carry is planned again, off the exhausted links.

    The bound stays the first design's, since only that was proved with all the links. A design that breaks a
    rule of the real network, such as max_detour, is not `finished`.
    """
    barred, narrowed = set[str](), network
    with contextlib.suppress(Stopped, VerificationError):
        for _ in range(MOST_TRIES):
            more, has_grown = exhausted_links(network, design) - barred, _has_grown_dark(network, design)
            if not (more or has_grown):
                break
            barred |= more
            if has_grown:
                narrowed = replace(network, settings=replace(network.settings, grow_rings=False))
            found = search(_narrowed(narrowed, without_ways(network, design), barred))
            if len(found.unprotected) >= _without_protection(network, design):
                break
            other = finished(_for_all_links(network, design, found))
            if _without_protection(network, other) >= _without_protection(network, design):
                break
            design = _with_cost_bound_of(design, other)
    return design


def _with_cost_bound_of(first: Design, other: Design) -> Design:
    """That of an unlit design counts no light, but it does count the rings of all that it protected."""
    if first.cost_bound is None:
        return other
    holds = {item.id for item in other.unprotected} <= {item.id for item in first.unprotected}
    bound = min(first.cost_bound, other.cost or 0.0) if holds else 0.0
    return replace(other, cost_bound=bound, fewest=first.fewest)


def _has_grown_dark(network: Network, design: Design) -> bool:
    """Whether a locked ring has been given an ADM that cannot be lit."""
    kept = network.inventory.lightpath_by_id
    hops = (design.placement[u.id] for u in design.unlit if u.id in design.placement and u.id not in kept)
    return any(ring.locked and ring.holds_circuits for ring, _ in hops)


def _without_protection(network: Network, design: Design) -> int:
    return len(design.unprotected) + len(Exposure.of(network, design).unlit)


def _narrowed(network: Network, design: Design, barred: set[str]) -> Network:
    pinned = pin(network, design, design.ring_by_id.keys() - tied_to(design, design.unlit_rings))[0]
    closed = barred.union(unusable_links(network))
    links = tuple(replace(k, spare_fibres=0, lit_as=DARK) if k.id in closed else k for k in network.links)
    # Only the record of failed rings stays, so that they still take nothing new.
    failed = {hop.id for name in failed_rings(network) for hop in design.ring_by_id[name].lightpaths}
    return replace(pinned, links=links, sections=tuple(s for s in pinned.sections if s.of in failed))


def _for_all_links(network: Network, first: Design, found: Design) -> Design:
    own, bound = {item.id: item for item in network.in_service}, min(first.lower_bound, found.adms)
    rerouted = {item.id: item for item in (*found.rerouted, *first.rerouted) if item.id in found.placement}
    # The search's own reasons speak of a network with fewer spares than there are.
    reasons = {item.id: item.reason for item in first.unprotected}
    for name, ring in Exposure.of(network, first).unlit.items():
        unlit = first.unlit_rings.get(ring) or first.unlit_systems[ring]
        reasons[name] = f"No ring that can be lit was found for it. {unlit.reason}"
    return replace(
        first,
        adms=found.adms,
        lower_bound=bound,
        optimal=bound == found.adms,
        rings=tuple(as_kept(network, ring) for ring in found.rings),
        carried=tuple(own.get(item.id) or replace(item, planned=False) for item in found.carried),
        rerouted=tuple(
            item
            for item in rerouted.values()
            if set(item.default_links) != set(found.placement[item.id][1].links)
        ),
        unprotected=tuple(replace(u, reason=reasons.get(u.id, u.reason)) for u in found.unprotected),
        notes=tuple(dict.fromkeys((*first.notes, ANOTHER_WAY))),
    )
