"""Deleting, and saying what became of the lightpaths."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ringplanner.document.edits.drawing import set_routes
from ringplanner.document.edits.locking import unlock, with_locked_lightpaths
from ringplanner.model.design import RingLightpath
from ringplanner.model.network import Lightpath, Network
from ringplanner.model.selection import Selection
from ringplanner.text.names import unique_name
from ringplanner.text.words import count, listed


def delete(
    network: Network, doomed: Selection, route: Callable[[Lightpath], Sequence[str]]
) -> tuple[Network, str]:
    """The network without `doomed`, and an account of it. `route` gives a lightpath's present links."""
    links = doomed.links | {link.id for node in doomed.nodes for link in network.links_at[node]}
    chosen = [path for path in network.lightpaths if path.id not in doomed.lightpaths]
    ended = [path.id for path in chosen if path.a in doomed.nodes or path.b in doomed.nodes]
    kept = [path for path in chosen if path.a not in doomed.nodes and path.b not in doomed.nodes]
    released = [path.id for path in kept if path.links and not links.isdisjoint(path.links)]
    rerouted = [path.id for path in kept if not path.links and not links.isdisjoint(route(path))]
    smaller = replace(
        network,
        nodes=tuple(node for node in network.nodes if node.id not in doomed.nodes),
        links=tuple(link for link in network.links if link.id not in links),
        lightpaths=tuple(kept),
    )
    sizes = {"node": len(doomed.nodes), "link": len(links), "lightpath": len(doomed.lightpaths)}
    account = [f"Deleted {listed(count(size, noun) for noun, size in sizes.items() if size)}."]
    for names, fate in (
        (ended, "ended there and went too"),
        (released, "had a fixed route that way, which is now left to the planner"),
        (rerouted, "ran that way and will be routed again"),
    ):
        if names:
            account.append(f"{count(len(names), 'lightpath')} ({listed(names, 3)}) {fate}.")
    broken = [ring.id for ring in network.locked_rings if not links.isdisjoint(ring.links)]
    if broken:
        account.append(
            f"{count(len(broken), 'locked ring')} ({listed(broken, 3)}) ran that way; now unlocked."
        )
    ring_of = {path.id: ring.id for ring in network.locked_rings for path in ring.lightpaths}

    def emptied(path: RingLightpath) -> RingLightpath:
        """A built ring keeps its ADMs when a circuit is taken off it."""
        if path.id not in doomed.lightpaths:
            return path
        return replace(
            path,
            id=unique_name(f"{ring_of[path.id]}-was-{path.id}", {*ring_of, *network.lightpath_by_id}),
            added=True,
        )

    smaller = with_locked_lightpaths(unlock(smaller, broken), emptied)
    return set_routes(smaller, dict.fromkeys(released)), " ".join(account)
