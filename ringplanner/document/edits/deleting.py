"""Deleting, and saying what became of the services."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ringplanner.document.edits.drawing import set_routes
from ringplanner.inventory.building import unpin
from ringplanner.inventory.ceasing import cease, unlock
from ringplanner.inventory.equipment import without_sites
from ringplanner.model import Lightpath, Network, Selection
from ringplanner.text.words import count, listed


def delete(
    network: Network, doomed: Selection, route: Callable[[Lightpath], Sequence[str]]
) -> tuple[Network, str]:
    """The network without `doomed`, and an account of it. `route` gives a lightpath's present links."""
    links = doomed.links | {link.id for node in doomed.nodes for link in network.plant.links_at[node]}
    services, noun = doomed.services, network.demand.service_noun
    chosen = [path for path in network.demand.service_by_id.values() if path.id not in services]
    ended = [path.id for path in chosen if path.a in doomed.nodes or path.b in doomed.nodes]
    kept = [path for path in chosen if path.a not in doomed.nodes and path.b not in doomed.nodes]
    paths = [path for path in kept if isinstance(path, Lightpath)]
    released = [path.id for path in paths if path.links and not links.isdisjoint(path.links)]
    rerouted = [path.id for path in paths if not path.links and not links.isdisjoint(route(path))]
    cut = [
        item.id for item in network.in_service if any(not links.isdisjoint(leg.links) for leg in item.legs)
    ]
    severed = [s.id for s in network.inventory.system_by_id.values() if not links.isdisjoint(s.links)]
    smaller = without_sites(cease(network, {*services, *ended, *cut}), doomed.nodes)
    broken = [ring.id for ring in network.locked_rings if not links.isdisjoint(ring.links)]
    # Taking pinned ADMs out of a built ring needs its fibre.
    smaller = unpin(smaller, broken) if broken else smaller
    smaller = replace(
        smaller,
        nodes=tuple(node for node in network.nodes if node.id not in doomed.nodes),
        links=tuple(link for link in network.links if link.id not in links),
    ).with_services(kept)
    sizes = {
        "node": len(doomed.nodes),
        "link": len(links),
        "lightpath": len(doomed.lightpaths),
        "circuit": len(doomed.circuits),
    }
    account = [f"Deleted {listed(count(size, kind) for kind, size in sizes.items() if size)}."]
    for names, fate in (
        (ended, "ended there and went too"),
        (released, "had a fixed route that way, which is now left to the planner"),
        (rerouted, "ran that way and will be routed again"),
        (cut, "had a tail that way, and will be planned afresh"),
    ):
        if names:
            account.append(f"{count(len(names), noun)} ({listed(names, 3)}) {fate}.")
    if broken:
        rings = f"{count(len(broken), 'locked ring')} ({listed(broken, 3)})"
        account.append(f"{rings} ran that way; now unlocked. New rings keep off the channels still lit.")
    if severed := [name for name in severed if name in smaller.inventory.system_by_id]:
        systems = f"{count(len(severed), 'system')} ({listed(severed, 3)})"
        account.append(f"{systems} ran that way; now given up. What they carried will be planned afresh.")
    smaller = unlock(smaller, [*broken, *severed])
    if dark := len({s.of for s in network.sections}) - len({s.of for s in smaller.sections}):
        account.append(f"The record of light has lost {count(dark, 'hop')} that ran that way.")
    return set_routes(smaller, dict.fromkeys(released)), " ".join(account)
