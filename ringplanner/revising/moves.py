"""Moving services to another ring or system: a leg of each, or a whole circuit off its hand-offs."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from ringplanner.model import Circuit, Design, InputError, Leg, Network, Ring, Service, System
from ringplanner.model.design import Bearer, stops_of
from ringplanner.model.rings.ring_shapes import ring_along
from ringplanner.planning.routing.plant import PlantGraph
from ringplanner.revising.draft import Draft, loose_service, names_in
from ringplanner.revising.lightpath_moves import with_lightpath, without_lightpath
from ringplanner.revising.rings import grown, needed_at, obstacle, shrunk
from ringplanner.revising.slots import free_leg
from ringplanner.text.names import Names, numbered_names

NEW_RING = ""


class Offer(NamedTuple):
    """What a move to a ring or a system changes in ADMs, or else why it cannot be made."""

    ring: str
    adms: int | None
    reason: str = ""
    whole: bool = False
    # Of the longest of the circuits, from end to end.
    km: float | None = None


class _Stretch(NamedTuple):
    """Successive legs of a service, from `a` to `b`, with those before and after them."""

    a: str
    b: str
    before: tuple[Leg, ...]
    legs: tuple[Leg, ...]
    after: tuple[Leg, ...]


class Mover:
    """All the services move, or none. Of one with several legs, the first that the ring can take is moved.

    With `whole`, one leg takes the place of all of a circuit's legs, or else of all but those on its spurs.
    """

    def __init__(self, network: Network, design: Design, *names: str) -> None:
        self._network, self._design = network, design
        services = [loose_service(network, name) for name in dict.fromkeys(names)]
        # The largest are the hardest to find slots for.
        self._services = sorted(services, key=self._size, reverse=True)
        self._legs = {name: self._legs_now(name) for name in names}
        for name, legs in self._legs.items():
            if all(leg.bearer is None for leg in legs):
                raise InputError(f'"{name}" is unprotected, so it has no ring to leave.')

    def _size(self, service: Service) -> tuple[int, bool]:
        leg = next((leg for leg in self._legs_now(service.id) if leg.slots), None)
        return (len(leg.slots), not leg.tributary) if leg else (0, False)

    def _legs_now(self, name: str) -> tuple[Leg, ...]:
        if place := self._design.placement.get(name):
            return (Leg(place[0].id, place[1].a, place[1].b),)
        return self._design.legs_of.get(name, ())

    @cached_property
    def _plant(self) -> PlantGraph:
        return PlantGraph(self._network)

    @property
    def makes_a_ring(self) -> bool:
        """Or else a move to NEW_RING makes a system."""
        return self._wants_a_ring(self._services[0])

    def _wants_a_ring(self, service: Service) -> bool:
        return service.protected and any(leg.ring is not None for leg in self._legs[service.id])

    def _is_handed_off(self, service: Service) -> bool:
        """Getting from a spur onto its only ring does not count."""
        legs = self._legs[service.id]
        rings = sum(leg.ring is not None for leg in legs)
        return isinstance(service, Circuit) and len(legs) > 1 + (service.protected and rings == 1)

    def offers(self) -> list[Offer]:
        """For a new ring and every other ring and system, the cheapest first, and then the shortest."""
        design, names, offers = self._design, names_in(self._network, self._design), []
        rides_systems = any(
            not s.protected or any(leg.system for leg in self._legs[s.id]) for s in self._services
        )
        targets = (*design.ring_by_id, *(system.id for system in design.systems if rides_systems), NEW_RING)
        for whole in (True, False) if any(map(self._is_handed_off, self._services)) else (False,):
            for target in (name for name in targets if self._waiting(name, whole)):
                try:
                    draft = self._drafted(target, whole, names)
                except InputError as error:
                    offers.append(Offer(target, None, error.problems[0], whole))
                else:
                    offers.append(Offer(target, draft.adms - design.adms, "", whole, self._longest(draft)))
        # A new system takes terminals, which are no ADMs.
        last = None if self.makes_a_ring else NEW_RING
        return sorted(offers, key=lambda o: (o.adms is None, o.ring == last, o.adms, o.km or 0))

    def _longest(self, draft: Draft) -> float | None:
        circuits = (each.id for each in self._services if isinstance(each, Circuit))
        lengths = (self._network.plant.route_km(draft.links_of(name)) for name in circuits)
        return max((km for km in lengths if km is not None), default=None)

    def moved(self, ring: str, whole: bool = False) -> tuple[Network, Design]:
        if not self._waiting(ring, whole):
            who = f'"{self._services[0].id}" is' if len(self._services) == 1 else "They are all"
            raise InputError(f'{who} on "{ring}" already.')
        return self._network, self._drafted(ring, whole).finished()

    def _waiting(self, target: str, whole: bool) -> list[Service]:
        """Those that are not there yet."""
        return [
            service
            for service in self._services
            if (whole and self._is_handed_off(service))
            or all(leg.bearer != target for leg in self._legs[service.id])
        ]

    def _drafted(self, target: str, whole: bool, names: Names | None = None) -> Draft:
        draft = Draft(self._network, self._design, names)
        for service in self._waiting(target, whole):
            bearer = None if target == NEW_RING else draft.bearer(target)
            try:
                target = self._move(draft, service, bearer, whole and self._is_handed_off(service))
            except InputError as error:
                raise error.within(f'"{service.id}"') if len(self._services) > 1 else error from None
        draft.keep_off_other_channels(target)
        return draft

    def _stretches(self, service: Service, bearer: Bearer | None, whole: bool) -> list[_Stretch]:
        """What might be moved, in the order to try."""
        legs = self._legs[service.id]
        stops, places = stops_of(service.a, legs), [n for n, leg in enumerate(legs) if leg.bearer is not None]
        rings = [place for place in places if legs[place].ring is not None]
        ends = (bearer.a, bearer.b) if isinstance(bearer, System) and whole else ()
        met = sorted(stops.index(end) for end in ends if end in stops)
        # In the place of a single leg, a system would take no hand-off away.
        if len(met) == 2 and met[1] - met[0] > 1:
            spans = [(met[0], met[1])]
        elif not whole:
            is_for_rings = self._wants_a_ring(service) and not isinstance(bearer, System)
            places.sort(key=lambda place: (place in rings) == isinstance(bearer, System))
            spans = [(place, place + 1) for place in (rings if is_for_rings else places)]
        elif len(rings) < 2:
            spans = [(0, len(legs))]
        else:
            # No ring can follow a protected circuit onto its spurs.
            spans = [*([] if service.protected else [(0, len(legs))]), (rings[0], rings[-1] + 1)]
        return [_Stretch(stops[i], stops[j], legs[:i], legs[i:j], legs[j:]) for i, j in dict.fromkeys(spans)]

    def _move(self, draft: Draft, service: Service, bearer: Bearer | None, whole: bool) -> str:
        """Returns the name of the ring or system."""
        refusals = []
        for stretch in self._stretches(service, bearer, whole):
            old = draft.legs_of(service.id)
            if old:
                draft.set_legs(service.id, (*stretch.before, *stretch.after))
            try:
                target, leg = self._onto(
                    draft, bearer or self._new(draft, service, stretch), service, stretch
                )
            except InputError as error:
                refusals.append(error)
                draft.set_legs(service.id, old)
                continue
            draft.put(target)
            if old:
                draft.set_legs(service.id, (*stretch.before, leg, *stretch.after))
            self._leave(draft, service, stretch)
            # Only now has the ring lost the ADM of a hand-off that it no longer needs.
            ring = draft.rings.get(target.id) if target is not bearer else None
            if ring and ring.holds_circuits and (fault := obstacle(self._network, ring)):
                raise InputError(f"With the further ADMs, {fault}")
            return target.id
        raise refusals[-1 if whole else 0]

    def _new(self, draft: Draft, service: Service, stretch: _Stretch) -> Bearer:
        """Like what it rides now, and if possible along the same fibre."""
        network, taken = self._network, [*draft.rings, *draft.systems, *self._design.system_by_id]
        taken += network.inventory.names
        bearers = [draft.bearer(leg.bearer) for leg in stretch.legs if leg.bearer is not None]
        if not self._wants_a_ring(service):
            old, name = bearers[0], next(numbered_names("S", [*taken, *network.demand.service_by_id]))
            if len(stretch.legs) == 1 and isinstance(old, System):
                return System(name, old.rate, old.a, old.b, old.links, 0, old.slots)
            plant = self._plant.with_all_links
            route = plant.shortest(plant.node_number[stretch.a], plant.node_number[stretch.b])
            assert route
            return System(name, old.rate, stretch.a, stretch.b, plant.link_names(route.links), 0, old.slots)
        rings = [each for each in bearers if isinstance(each, Ring)]
        new = Ring(next(numbered_names("R", taken)), 0, (), network.demand.ring_rate(rings[0]))
        if isinstance(service, Circuit):
            fitting = [k for k in network.settings.ring_types if k.need(service.signal, service.slots)]
            if not fitting:
                raise InputError(f"{service.rate} fits none of the ring types that may be built.")
            kind = min(fitting, key=lambda kind: kind.equipment != rings[0].equipment)
            new = replace(new, rate=kind.rate, protection=kind.protection, slots=kind.slots)
        ring = ring_along(new, *self._cycle_through(stretch.a, stretch.b, rings), stretch[:2], network)
        return replace(
            ring, lightpaths=tuple(replace(p, id=draft.names.claim(p.id)) for p in ring.lightpaths)
        )

    def _cycle_through(self, a: str, b: str, rings: Sequence[Ring]) -> tuple[str, Sequence[str]]:
        """Its start and its links."""
        for ring in rings:
            if {a, b} <= set(self._network.plant.route_nodes(ring.sites[0], ring.links)):
                return ring.sites[0], ring.links
        plant = self._plant
        first, last = plant.node_number[a], plant.node_number[b]
        if (out := plant.shortest(first, last)) and (back := plant.shortest(last, first, plant.claims(out))):
            return a, plant.link_names((*out.links, *back.links))
        raise InputError(f'No ring was found that passes both "{a}" and "{b}".')

    def _onto(self, draft: Draft, bearer: Bearer, service: Service, stretch: _Stretch) -> tuple[Bearer, Leg]:
        network, (a, b) = self._network, stretch[:2]
        if a == b:
            raise InputError(f'The circuit comes back to "{a}", so it needs no ring there. Plan again.')
        if isinstance(bearer, System):
            if not isinstance(service, Circuit):
                raise InputError("It is a system, which carries only circuits.")
            if {a, b} != {bearer.a, bearer.b}:
                raise InputError(f'It runs from "{bearer.a}" to "{bearer.b}".')
            if service.protected and any(leg.ring is not None for leg in stretch.legs):
                raise InputError("It is a system, so it would protect nothing.")
            return bearer, free_leg(draft, bearer, service, a, b)
        if bearer.holds_circuits != isinstance(service, Circuit):
            raise InputError(f"It is a ring of {'circuits' if bearer.holds_circuits else 'lightpaths'}.")
        if risks := network.plant.shared_risks(bearer):
            raise InputError(f'The shared risk "{risks[0]}" would cut it in two places.')
        if bearer.id in self._design.failed_rings:
            raise InputError("Its built light no longer works, so it would protect nothing.")
        for link in () if bearer.id in draft.rings else bearer.links:
            if reason := self._plant.barred.get(self._plant.link_number[link]):
                raise InputError(f"It would need a link that cannot be lit. {reason}")
        if not isinstance(service, Circuit):
            source = draft.rings[str(stretch.legs[0].ring)]
            path = source.lightpaths[source.sites.index(stretch.legs[0].a)]
            return with_lightpath(draft, self._plant, bearer, path)
        kind = network.settings.ring_type(bearer)
        if not (kind and kind.need(service.signal, service.slots)):
            raise InputError(f"{service.rate} does not fit an {kind} ring.")
        if not service.protected and (missing := [site for site in (a, b) if site not in bearer.sites]):
            raise InputError(f'It has no ADM at "{missing[0]}", and an unprotected circuit is given none.')
        larger = grown(network, bearer, (a, b), draft.names)
        return larger, free_leg(draft, larger, service, a, b)

    def _leave(self, draft: Draft, service: Service, stretch: _Stretch) -> None:
        """What only these legs needed goes, unless it is built or pinned."""
        network, inventory = self._network, self._network.inventory
        hand_offs = stops_of(stretch.a, stretch.legs)[1:-1]
        if service.protected and not network.hubs >= set(hand_offs):
            # The bound may have counted the ADMs of a hand-off that no new ring could do without.
            draft.bound_is_stale |= any(leg.ring is not None for leg in stretch.legs)
        for leg in stretch.legs:
            if leg.bearer is None:
                tail = service.id, {leg.a, leg.b}
                draft.wavelengths = tuple(w for w in draft.wavelengths if (w.part_of, {w.a, w.b}) != tail)
            elif leg.system in draft.systems and leg.system not in inventory.system_by_id:
                if not draft.legs_on[leg.system]:
                    del draft.systems[leg.system]
            elif ring := draft.rings.get(leg.bearer):
                if not ring.holds_circuits:
                    ring = without_lightpath(draft, ring, ring.lightpaths[ring.sites.index(leg.a)])
                needed, locked = needed_at(draft, ring), inventory.ring_by_id.get(ring.id)
                idle = {site for site in (leg.a, leg.b) if needed.get(site) == []}
                idle -= set(locked.sites if locked else ())
                if not (locked or any(needed.values())):
                    del draft.rings[ring.id]
                else:
                    draft.put(shrunk(network, ring, set(ring.sites) - idle, draft.names) if idle else ring)
