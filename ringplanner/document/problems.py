"""What stands between a network and full protection, and the cure for each."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely

from ringplanner.analysis.pieces import islands
from ringplanner.document.edits.drawing import add_links, set_routes
from ringplanner.document.edits.grooming import turned
from ringplanner.document.shared_ducts import encounters
from ringplanner.drawing.map.layout import drawn_positions
from ringplanner.inventory.ceasing import cease, switch_off, unlock
from ringplanner.model import NEVER, Lightpath, Network, Progress, Selection
from ringplanner.model.light_inputs import lacking_for_light
from ringplanner.model.route_text import route_text
from ringplanner.planning.routing.causes import Cause, Obstacle
from ringplanner.planning.routing.plant import PlantGraph, Route
from ringplanner.planning.routing.router import Router
from ringplanner.text.lengths import length_text
from ringplanner.text.names import unique_name
from ringplanner.text.words import count, listed
from ringplanner.verifying.locks import broken_locks, broken_services, broken_systems
from ringplanner.verifying.rings import broken_rules


class Cure(NamedTuple):
    text: str
    network: Network
    place: Selection


@dataclass(frozen=True, eq=False)
class Problem:
    """`cure` is worked out on request, for the network as it then is."""

    kind: str
    subject: str
    text: str
    place: Selection
    cure: Callable[[Network], Cure] | None = None


@dataclass(frozen=True)
class Diagnosis:
    network: Network
    problems: Sequence[Problem] = ()
    # The default routes in use, by their ends. Where none can be protected, the shortest stands in.
    default_routes: Mapping[tuple[str, str], tuple[str, ...]] = field(default_factory=dict)
    loads: Mapping[str, int] = field(default_factory=dict)


def router_for(network: Network) -> Router:
    """A km limit is set aside while some length is unknown; that is a problem of its own."""
    if None in network.plant.link_km.values():
        network = replace(network, settings=replace(network.settings, max_ring_km=None))
    return Router(PlantGraph(network))


def diagnose(network: Network, router: Router, progress: Progress) -> Diagnosis:
    defaults: dict[tuple[str, str], tuple[str, ...]] = {}
    blocked, loads = [], Counter[str]()
    built = network.inventory.lightpath_by_id
    loads.update(link for path in built.values() for link in path.links if link in network.plant.link_by_id)
    lightpaths = [path.as_lightpath for path in network.demand.service_by_id.values() if path.id not in built]
    in_service = network.inventory.carried_ids
    for lightpath, route in zip(
        progress.track("", lightpaths), router.routes(lightpaths, progress), strict=True
    ):
        has_place = lightpath.id in in_service or (isinstance(route, Cause) and _joined(network, lightpath))
        if isinstance(route, Cause) and lightpath.protected and not has_place:
            blocked.append(_unprotectable(network, router, lightpath, route))
        if lightpath.links is None and (lightpath.a, lightpath.b) not in defaults:
            ends = (router.plant.node_number[end] for end in (lightpath.a, lightpath.b))
            shown = (
                route
                if isinstance(route, Route) and lightpath.protected
                else router.plant.shortest(next(ends), next(ends))
            )
            defaults[lightpath.a, lightpath.b] = router.plant.link_names(shown.links if shown else ())
        loads.update(lightpath.links or defaults.get((lightpath.a, lightpath.b), ()))
    return Diagnosis(
        network,
        [
            *_broken_locks(network),
            *_unknown_lengths(network),
            *(Problem("Light", "", text, Selection()) for text in lacking_for_light(network)),
            *_too_large(network),
            *_weak_points(router.plant),
            *blocked,
            *_shared_ducts(network, progress),
        ],
        defaults,
        loads,
    )


def _joined(network: Network, service: Lightpath) -> bool:
    """Whether a built ring has ADMs at both its ends. The plan then says whether it has room."""
    return any(service.a in ring.sites and service.b in ring.sites for ring in network.locked_rings)


def _unknown_lengths(network: Network) -> Iterator[Problem]:
    unknown = [link for link, km in network.plant.link_km.items() if km is None]
    if unknown and network.settings.max_ring_km is not None:
        text = "Rings are limited in length, so every link needs one. Type them in, or remove the limit."
        yield Problem("No length", listed(unknown, 2), text, Selection.of("links", unknown))
    elif 0 < len(unknown) < len(network.links):
        one = length_text(1, network.length_unit)
        text = f"Other links have lengths. Until these do, each counts as {one} when routes are chosen."
        yield Problem("No length", listed(unknown, 2), text, Selection.of("links", unknown))


def _broken_locks(network: Network) -> Iterator[Problem]:
    for name, reason in (broken := broken_locks(network)).items():
        yield Problem(
            "Locked ring", name, f"It cannot be kept: {reason}", Selection(), partial(_unlock, name)
        )
    for name, reason in (systems := broken_systems(network)).items():
        place = Selection.of("links", network.inventory.system_by_id[name].links).within(network, None)
        yield Problem("Built system", name, f"It cannot be kept: {reason}", place, partial(_unlock, name))
    for name, reason in () if broken or systems else broken_services(network).items():
        place = Selection.of("services", [name])
        yield Problem(
            "In service", name, f"It cannot stay as it is: {reason}", place, partial(_release, name)
        )
    for ring in network.unlocked_rings:
        text = f"It is unlocked but still lit, so new rings keep off its channel {ring.channel}."
        place = Selection.of("links", network.plant.link_by_id.keys() & ring.links)
        yield Problem("Old ring", ring.id, text, place, partial(_switch_off, ring.id))
    for ring in () if broken else network.locked_rings:
        for fault in broken_rules(network, ring):
            yield Problem(
                "Built ring",
                ring.id,
                f"It breaks a rule, and is kept: {fault}",
                Selection.of("links", ring.links),
            )


def _switch_off(name: str, network: Network) -> Cure:
    return Cure("It is dark: free its channel", switch_off(network, [name]), Selection())


def _release(name: str, network: Network) -> Cure:
    return Cure(f"Plan {name} afresh", cease(network, [name]), Selection())


def _too_large(network: Network) -> Iterator[Problem]:
    unfit: dict[str, list[str]] = {}
    for circuit in network.circuits:
        if circuit.protected and not network.needs_a_ring(circuit):
            unfit.setdefault(circuit.rate, []).append(circuit.id)
    for rate, names in unfit.items():
        text = f"{rate} fits none of the ring types. Add one that it fits in Plan > Rules."
        yield Problem(
            "Too large",
            listed(names, 2),
            text,
            Selection.of("circuits", names),
            partial(_as_lightpaths, names),
        )


def _as_lightpaths(names: Collection[str], network: Network) -> Cure:
    return Cure("Give each a wavelength", turned(network, set(names)), Selection.of("lightpaths", names))


def _unlock(name: str, network: Network) -> Cure:
    return Cure(f"Unlock {name}", unlock(network, [name]), Selection())


def _shared_ducts(network: Network, progress: Progress) -> Iterator[Problem]:
    for one, other, alongside in encounters(network, progress):
        kind, verb, noun = (
            ("Same route", "run together", "duct") if alongside else ("Crossing", "cross", "crossing")
        )
        text, pair = f"These links {verb}, so one accident may cut both.", (one.id, other.id)
        cure = partial(_share_risk, pair, f"{noun} {one.id}/{other.id}")
        yield Problem(kind, listed(pair), text, Selection.of("links", pair), cure)


def _share_risk(pair: Collection[str], risk: str, network: Network) -> Cure:
    risk = unique_name(risk.replace(";", ","), {risk for link in network.links for risk in link.risks})
    links = tuple(
        replace(link, risks=(*link.risks, risk)) if link.id in pair else link for link in network.links
    )
    return Cure("Make them a shared risk", replace(network, links=links), Selection.of("links", pair))


def _weak_points(plant: PlantGraph) -> Iterator[Problem]:
    from ringplanner.planning.routing.weak_points import WeakPoints

    weak = WeakPoints(plant)
    for island in weak.islands[1:]:
        names = [plant.node_ids[node] for node in sorted(island)]
        text = (
            f"No fibre joins {'this node' if len(names) == 1 else f'these {len(names):,} nodes'} to the rest."
        )
        yield Problem(
            "Island", listed(names, 2), text, Selection.of("nodes", names), partial(_join, names[0], None)
        )
    for link in sorted(weak.bridges):
        name, (a, b) = plant.link_ids[link], (plant.node_ids[end] for end in plant.ends[link])
        text = f"The only way between {a} and {b}: a cut here splits the network."
        yield Problem("Bridge", name, text, Selection.of("links", [name]), partial(_bypass_link, name))
    for node in weak.cut_nodes:
        name, parts = plant.node_ids[node], count(len(weak.blocks_at[node]), "part")
        text = f"If this node fails, the network falls into {parts}."
        yield Problem(
            "Cut node", name, text, Selection.of("nodes", [name]), partial(_bypass_node, name, None)
        )


def _unprotectable(network: Network, router: Router, lightpath: Lightpath, cause: Cause) -> Problem:
    plant, cure = router.plant, None
    if cause.obstacle is Obstacle.ISLAND:
        cure = partial(_join, lightpath.a, lightpath.b)
    elif cause.obstacle is Obstacle.BRIDGE and cause.culprit is not None:
        cure = partial(_bypass_link, plant.link_ids[cause.culprit])
    elif cause.obstacle is Obstacle.CUT_NODE and cause.culprit is not None:
        cure = partial(_bypass_node, plant.node_ids[cause.culprit], (lightpath.a, lightpath.b))
    elif isinstance(other := router.route(replace(lightpath, links=None)), Route):
        cure = partial(_reroute, lightpath.id, plant.link_names(other.links))
    kind = "Unprotected" if network.settings.hand_offs == NEVER else "No one ring"
    return Problem(
        kind, lightpath.id, cause.reason, Selection.of("services", [lightpath.id]).within(network, None), cure
    )


def _reroute(name: str, links: tuple[str, ...], network: Network) -> Cure:
    text = f"Route it {route_text(network, network.demand.lightpath_by_id[name].a, links)}"
    return Cure(text, set_routes(network, {name: links}), Selection.of("lightpaths", [name]))


def _join(one: str, other: str | None, network: Network) -> Cure:
    island = islands(network.plant.node_by_id, network.links)
    rest = island[other] if other else island.keys() - island[one]
    return _shortest_new_link(network, island[one], rest)


def _bypass_link(name: str, network: Network) -> Cure:
    """The bridge's own ends are avoided where possible: they would be left as cut nodes."""
    link = network.plant.link_by_id[name]
    island = islands((link.a, link.b), (other for other in network.links if other is not link))
    one, other = (island[end] - {end} or {end} for end in (link.a, link.b))
    return _shortest_new_link(network, one, other)


def _bypass_node(name: str, ends: tuple[str, str] | None, network: Network) -> Cure:
    starts = ends or [link.far_end(name) for link in network.plant.links_at[name]]
    island = islands(starts, (link for link in network.links if name not in (link.a, link.b)))
    smallest, *others = sorted({island[start] for start in starts}, key=lambda part: (len(part), min(part)))
    return _shortest_new_link(network, smallest, frozenset().union(*others))


def _shortest_new_link(network: Network, one: Collection[str], other: Collection[str]) -> Cure:
    positions, starts, ends = drawn_positions(network), sorted(one), sorted(other)
    points = np.array([positions.get(name, (0, 0)) for name in (*starts, *ends)], dtype=float)
    if network.plant.geographic:
        points[:, 0] *= np.cos(np.radians(points[:, 1].mean()))
    tree = shapely.STRtree(shapely.points(points[len(starts) :]))
    pairs, distances = tree.query_nearest(shapely.points(points[: len(starts)]), return_distance=True)
    start, end = pairs[:, distances.argmin()]
    grown = add_links(network, [(starts[start], ends[end])])
    return Cure(
        f"Add a link from {starts[start]} to {ends[end]}", grown, Selection.of("links", [grown.links[-1].id])
    )
