"""Leading a ring over other fibre. Its ADMs stay where they are."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from ringplanner.model import Design, InputError, Network, Rerouted, Ring, RingLightpath
from ringplanner.model.route_text import route_names
from ringplanner.planning.routing.plant import PlantGraph, Route
from ringplanner.revising.draft import Draft, ring_named
from ringplanner.revising.fibre_search import cycles_through, ends_of, link_of, parts_of, way_through
from ringplanner.revising.rings import obstacle
from ringplanner.revising.slots import free_leg
from ringplanner.text.words import listed, suggestion


def loose_ring(design: Design, name: str) -> Ring:
    """One whose fibre may be changed."""
    if (ring := ring_named(design, name)).locked:
        raise InputError(f'"{name}" is built or pinned, so its fibre stays. Unpin or unlock it first.')
    return ring


def lead_ring(
    network: Network, design: Design, name: str, via: str = "", avoid: str = "", hop: str | None = None
) -> tuple[Network, Design]:
    """By way of the sites and links in `via`, and off those in `avoid`. As few hops change as can.

    Only the lightpath `hop` changes if that is given, or if `via` leads from one ADM to the next.
    A `via` that has all the ADMs gives the order of the whole ring.
    """
    old = loose_ring(design, name)
    if not (via.strip() or avoid.strip()):
        raise InputError("Name the sites or links to pass, or those to avoid.")
    leader = _Leader(network, old, avoid)
    ring = leader.led(leader.parts(via), hop)
    if set(ring.links) == set(old.links):
        raise InputError(f'"{name}" runs that way already.')
    if fault := obstacle(network, ring):
        raise InputError(f"Over that fibre, {fault}")
    draft = Draft(network, design)
    draft.put(ring)
    draft.keep_off_other_channels(name)
    if _spans(ring) != _spans(old):
        _lay_slots_again(draft, ring)
    result = draft.finished()
    for other in result.unlit_rings.keys() - design.unlit_rings.keys():
        raise InputError(f'Then "{other}" could not be lit. {result.unlit_rings[other].reason}')
    return network, replace(result, rerouted=_rerouted(network, design, result, ring))


def _spans(ring: Ring) -> set[tuple[str, str]]:
    return {(path.a, path.b) for path in ring.lightpaths}


def _lay_slots_again(draft: Draft, ring: Ring) -> None:
    """The ADMs follow in another order. Each circuit keeps its slots if they are free on its short side."""
    circuits, riders = draft.network.demand.circuit_by_id, draft.legs_on.get(ring.id, [])
    laid, waiting = [], []
    draft.legs_on[ring.id] = []
    occupancy = draft.occupancy(ring)
    for name, old in riders:
        a, b = min(occupancy.ways(old.a, old.b), key=lambda ends: occupancy.km_from(*ends))
        leg, need = replace(old, a=a, b=b), occupancy.need_of(circuits[name])
        if occupancy.is_free(leg, need) and occupancy.leaves_room(leg):
            occupancy.take(leg, need)
            laid.append((name, old, leg))
            draft.legs_on[ring.id].append((name, leg))
        else:
            waiting.append((name, old))
    for name, old in sorted(waiting, key=lambda each: -len(each[1].slots)):
        try:
            leg = free_leg(draft, ring, circuits[name], old.a, old.b)
        except InputError:
            raise InputError(f'With the ADMs in that order, no slots were found for "{name}".') from None
        laid.append((name, old, leg))
        draft.legs_on[ring.id].append((name, leg))
    for name, old, leg in laid:
        draft.set_legs(name, [leg if each is old else each for each in draft.legs_of(name)])


def _rerouted(network: Network, before: Design, after: Design, ring: Ring) -> tuple[Rerouted, ...]:
    """A lightpath that was not listed had its default route."""
    found = {item.id: item for item in before.rerouted}
    for path in (path for path in ring.lightpaths if not (path.added or path.part_of)):
        start = network.demand.lightpath_by_id[path.id].a
        item = found.setdefault(path.id, Rerouted(path.id, before.route_of(path.id, start)))
        if item.default_links == after.route_of(path.id, start):
            del found[path.id]
    return tuple(found.values())


class _Leader:
    """A *part* is a site or a link, by its number as a resource of the plant."""

    def __init__(self, network: Network, ring: Ring, avoid: str) -> None:
        self._network, self._ring, self._plant = network, ring, PlantGraph(network)
        self._adms = [self._plant.node_number[site] for site in ring.sites]
        self._avoid = set(self.parts(avoid))
        for part in self._avoid.intersection(self._adms):
            raise InputError(f"It has an ADM at {self._named([part])}, so it cannot avoid that site.")

    def parts(self, text: str) -> list[int]:
        """A link that has a site's name is written in [ ]."""
        plant, parts = self._plant, []
        is_one = text.strip() in plant.node_number or text.strip().strip("[]") in plant.link_number
        for name in [text.strip()] if is_one else route_names(text):
            link = name if name in plant.link_number else name.removeprefix("[").removesuffix("]")
            if name in plant.node_number:
                parts.append(plant.node_number[name])
            elif link in plant.link_number:
                parts.append(plant.link_resource(plant.link_number[link]))
            else:
                cure = suggestion(link, [*plant.node_ids, *plant.link_ids]) or " Put > between the names."
                raise InputError(f'There is no site or link "{link}".{cure}')
        return parts

    def _named(self, parts: Iterable[int]) -> str:
        names = [*self._plant.node_ids, *self._plant.link_ids]
        return listed(f'"{names[part]}"' for part in parts)

    def led(self, via: Sequence[int], hop: str | None) -> Ring:
        plant, adms, paths = self._plant, self._adms, self._ring.lightpaths
        for part in via:
            if part in self._avoid:
                raise InputError(f"{self._named([part])} is both to be passed and to be avoided.")
            if (link := link_of(plant, part)) in plant.barred:
                raise InputError(f"The link {self._named([part])} cannot be lit. {plant.barred[link]}")
        routes = [plant.named_route(path.a, path.links) for path in paths]
        passed = [part for part in via if part in adms]
        places = [place for place, path in enumerate(paths) if path.id == hop]
        if not places and len(passed) == 2 and [via[0], via[-1]] == passed:
            places = [n for n, route in enumerate(routes) if {route.nodes[0], route.nodes[-1]} == set(passed)]
        if places:
            return self._with_routes(self._with_one_changed(routes, places, via))
        if cycle := self._whole_cycle(via):
            return self._along(cycle)
        try:
            return self._with_routes(self._hop_by_hop(routes, via))
        except InputError:
            if not self._ring.holds_circuits:
                raise
        for cycle in cycles_through(plant, adms[0], {*adms, *via}, self._avoid):
            if not obstacle(self._network, ring := self._along(cycle)):
                return ring
        by = f" and {self._named(via)}" if via else ""
        off = f", keeps off {self._named(sorted(self._avoid))}" if self._avoid else ""
        raise InputError(
            f"No way round was found that passes all its ADMs{by}{off} and obeys the rules on length, risks "
            "and light. If you know of one, list the whole way round."
        )

    def _with_routes(self, routes: Sequence[Route]) -> Ring:
        pairs = zip(self._ring.lightpaths, routes, strict=True)
        paths = tuple(replace(path, links=self._plant.link_names(route.links)) for path, route in pairs)
        return replace(self._ring, lightpaths=paths)

    def _hop_by_hop(self, routes: list[Route], via: Sequence[int]) -> list[Route]:
        for place in range(len(routes)):
            if self._avoid & parts_of(self._plant, routes[place]):
                routes = self._with_one_changed(routes, [place], ())
        for done, part in enumerate(via):
            if not any(part in parts_of(self._plant, route) for route in routes):
                routes = self._with_one_changed(routes, range(len(routes)), [part], via[:done])
        return routes

    def _with_one_changed(
        self, routes: Sequence[Route], places: Sequence[int], via: Sequence[int], keep: Sequence[int] = ()
    ) -> list[Route]:
        """Of these hops, the one that leaves the ring shortest. It still passes what it passes of `keep`."""
        plant, options = self._plant, []
        for place in places:
            own = routes[place]
            a, b = own.nodes[0], own.nodes[-1]
            others = (route for route in routes if route is not own)
            taken = {part for route in others for part in (*route.nodes, *plant.claims(route))} - {a, b}
            taken |= self._avoid
            stops = [p for p in (*(p for p in keep if p in parts_of(plant, own)), *via) if p not in (a, b)]
            for order in (stops, stops[::-1]):
                there, back = (
                    way_through(plant, a, order, b, taken),
                    way_through(plant, b, order[::-1], a, taken),
                )
                for route in filter(None, (there, back and back.turned())):
                    options.append((route.km - own.km, place, route))
        if not options:
            path = self._ring.lightpaths[places[0]]
            hop = f'from "{path.a}" to "{path.b}"' if len(places) == 1 else "for any of its hops"
            by = f" by {self._named(via)}" if via else ""
            off = f" and {self._named(sorted(self._avoid))}" if self._avoid else ""
            raise InputError(
                f"No way was found {hop}{by} that keeps off its other hops, their risks{off}. "
                "If other hops must change too, lead the whole ring."
            )
        _, place, route = min(options)
        return [*routes[:place], route, *routes[place + 1 :]]

    def _whole_cycle(self, via: Sequence[int]) -> Route | None:
        """None unless `via` reaches all the ADMs."""
        plant = self._plant
        ends = [ends_of(plant, part) for part in via]
        if not set(self._adms) <= {node for each in ends for node in each}:
            return None
        cycles = (way_through(plant, n, [p for p in via if p != n], n, self._avoid) for n in ends[0])
        if found := [cycle for cycle in cycles if cycle and set(self._adms) <= set(cycle.nodes)]:
            return min(found, key=lambda cycle: cycle.km)
        raise InputError(
            f"No ring was found that passes {self._named(via)} in that order, and no site twice. "
            "List more of the sites on the way."
        )

    def _along(self, cycle: Route) -> Ring:
        """In the direction that changes least. A hop between the same two ADMs keeps its name."""
        old = self._ring
        own = {(path.a, path.b): path for path in old.lightpaths}
        hops = max(
            (self._cut(cycle), self._cut(cycle.turned())),
            key=lambda hops: (
                sum((p.a, p.b) in own for p in hops),
                sum(p.links == own[p.a, p.b].links for p in hops if (p.a, p.b) in own),
            ),
        )
        for (a, b), path in own.items():
            if not path.added and not any((p.a, p.b) == (a, b) for p in hops):
                raise InputError(f'"{path.id}" needs "{a}" and "{b}" to follow one another on the ring.')
        leaving = {path.a: path for path in old.lightpaths}
        return replace(old, lightpaths=tuple(replace(leaving[p.a], b=p.b, links=p.links) for p in hops))

    def _cut(self, cycle: Route) -> list[RingLightpath]:
        """At the ADMs, from the ring's first."""
        plant, start = self._plant, cycle.nodes.index(self._adms[0])
        turned = plant.route(self._adms[0], (*cycle.links[start:], *cycle.links[:start]))
        sites, links = [plant.node_ids[node] for node in turned.nodes], plant.link_names(turned.links)
        cuts = [place for place, node in enumerate(turned.nodes) if node in self._adms]
        return [RingLightpath("", sites[i], sites[j], links[i:j]) for i, j in pairwise(cuts)]
