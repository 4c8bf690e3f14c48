"""Retiring rings, as ordinary planning: each leg that rides one is a new service, and all else is kept."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from ringplanner.analysis.materials import with_cost
from ringplanner.inventory.building import as_lit, taken_ids
from ringplanner.inventory.rearranging import with_legs_given_up
from ringplanner.model import (
    Carried,
    Circuit,
    Design,
    InputError,
    Leg,
    Lightpath,
    Network,
    Progress,
    Ring,
    Service,
    State,
    Unprotected,
    VerificationError,
)
from ringplanner.model.demand import OneLeg
from ringplanner.model.design import NO_DESIGN
from ringplanner.planning.light.lighting import lit, unusable_links
from ringplanner.planning.routing.causes import BY_CHOICE
from ringplanner.planning.searches import Verify
from ringplanner.planning.ways_out import ways_out
from ringplanner.text.names import Names
from ringplanner.text.words import listed, natural_key, suggestion

HAND_OFFS_KEPT = "Services that move keep the sites at which they change rings. The bound holds given those."
MOST_NAMED = 5


def retired(
    network: Network, progress: Progress, verified: Verify, plan: Callable[[Network, Verify], Design]
) -> Design:
    """`plan` plans a network that asks for no rearranging. Raises InputError with what stands in the way."""
    problem, has_a_design = _Problem(network), False

    def finished(design: Design, progress: Progress, deadline: float) -> Design:
        nonlocal has_a_design
        if refusals := problem.refusals(design):
            # Only a second try, which may be given up, has less fibre than the first design.
            raise (VerificationError if has_a_design else InputError)(*refusals)
        # Any light that it has is another design's, and cannot be priced.
        has_a_design, design = True, replace(design, cost=None)
        try:
            return problem.in_parts(verified(problem.whole(design), progress, deadline))
        except VerificationError:
            # A move onto a ring without light is no design, but a second try may start from it.
            dark = (
                lit(as_lit(problem.network), design, progress, deadline) if network.settings.light else None
            )
            if dark and problem.refusals(dark):
                return with_cost(problem.network, dark)
            raise

    with progress.showing(lambda design: None if problem.refusals(design) else problem.whole(design)):
        design = plan(problem.network, finished)
    if refusals := problem.refusals(design):
        raise InputError(*refusals)
    return problem.whole(design)


def request_faults(network: Network) -> Iterator[str]:
    inventory, known = network.inventory, network.demand.service_by_id
    built = [name for name in inventory.ring_by_id if inventory.state_of_ring(name) is State.BUILT]
    for name in network.settings.retire:
        start = f'Ring "{name}" cannot be retired'
        if inventory.state_of_ring(name) is State.PINNED:
            yield f"{start}: it is only pinned, not built. Unpin it instead."
        elif name not in built:
            others = suggestion(name, built) or (f" Built: {listed(built, 8)}." if built else "")
            yield f"{start}: no built ring has that name.{others} Mark it as built first, or leave it out."
        elif fixed := [f'"{n}"' for n in _riders(network, name) if not known[n].movable]:
            yield (
                f"{start}: it carries {listed(fixed, MOST_NAMED)}, which must not be moved. "
                "Allow the move, or keep the ring."
            )


def _riders(network: Network, ring: str) -> list[str]:
    inventory = network.inventory
    names = (name for name, legs in inventory.legs_of.items() if any(leg.ring == ring for leg in legs))
    return sorted(
        (name for name in names if inventory.state_of_service(name) is State.BUILT), key=natural_key
    )


class _Problem:
    """`network` has a part for each leg that must move. A service's only leg goes by the service's name."""

    def __init__(self, whole: Network) -> None:
        if faults := list(request_faults(whole)):
            raise InputError(*faults)
        self._whole, self._rings = whole, tuple(dict.fromkeys(whole.settings.retire))
        # No new way waits for an old one, so any order will do. This one empties a ring at a time.
        self._moves = tuple(dict.fromkeys(name for ring in self._rings for name in _riders(whole, ring)))
        # For each part, its service and its old leg; and for each service in parts, what its legs are now.
        self._old: dict[str, tuple[str, Leg]] = {}
        self._ways: dict[str, list[Leg | str]] = {}
        parts = {part.id: part for part in self._split()}
        self._staying = {
            name: Carried(name, tuple(leg for leg in way if isinstance(leg, Leg)))
            for name, way in self._ways.items()
        }
        staying = tuple(self._staying.values())
        left = with_legs_given_up(
            whole, replace(NO_DESIGN, retired=self._rings, moves=self._moves, carried=staying)
        )
        self.network = left.with_services({**left.demand.service_by_id, **parts}.values())

    def _split(self) -> Iterator[Service]:
        whole, names = self._whole, Names(taken_ids(self._whole))
        for name in self._moves:
            service, legs = whole.demand.service_by_id[name], whole.inventory.legs_of[name]
            is_whole = len(legs) == 1 and (
                isinstance(service, Circuit) or name not in whole.inventory.carried_ids
            )
            way = [] if is_whole else self._ways.setdefault(name, [])
            for number, leg in enumerate(legs, 1):
                if leg.ring not in self._rings:
                    way.append(leg)
                    continue
                way.append(part := name if is_whole else names.claim(f"{name}/{number}"))
                self._old[part] = name, leg
                a, b = (service.a, service.b) if is_whole else (leg.a, leg.b)
                if isinstance(service, Circuit):
                    yield OneLeg(part, a, b, service.signal, service.slots)
                elif is_whole:
                    yield replace(service, protected=True)
                else:
                    links = whole.inventory.ring_by_id[leg.ring or ""].links_from(a, b)
                    yield Lightpath(part, a, b, tuple(links) if service.links else None, service.rate)

    def _leg_of(self, design: Design, part: str) -> Leg | None:
        """None unless one ring holds it from end to end, as one did."""
        if part in design.placement:
            ring, path = design.placement[part]
            return Leg(ring.id, path.a, path.b)
        legs = design.legs_of.get(part, ())
        return legs[0] if len(legs) == 1 and legs[0].ring else None

    def whole(self, design: Design) -> Design:
        """The design for the real network, from one that has no `refusals`."""
        whole, known = self._whole, self._whole.demand.service_by_id
        owners = {part: name for part, (name, _) in self._old.items() if name != part}

        def joined(item: Carried) -> Carried:
            legs = (self._leg_of(design, g) if isinstance(g, str) else g for g in self._ways[item.id])
            return replace(item, legs=tuple(filter(None, legs)))

        carried = (joined(c) if c.id in self._ways else c for c in design.carried if c.id not in owners)
        moved = set(self._moves)
        unprotected = [item for item in design.unprotected if item.id not in moved]
        if whole.settings.carry_all:
            circuits = (name for name in self._moves if isinstance(known[name], Circuit))
            unprotected += (Unprotected(name, BY_CHOICE) for name in circuits if not known[name].protected)
        result = replace(
            design,
            rings=tuple(_with_owners(ring, owners) for ring in design.rings),
            carried=tuple(carried),
            unprotected=tuple(unprotected),
            rerouted=tuple(item for item in design.rerouted if item.id not in owners),
            notes=tuple(dict.fromkeys((*design.notes, *([HAND_OFFS_KEPT] if self._ways else [])))),
            retired=self._rings,
            moves=self._moves,
            fingerprint=whole.fingerprint,
            rpa_adms=None,
        )
        return result if design.cost is None else _priced(whole, result)

    def in_parts(self, design: Design) -> Design:
        """The reverse of `whole`."""
        carried = [self._staying.get(item.id, item) for item in design.carried]
        for name, way in self._ways.items():
            legs = zip(way, design.legs_of[name], strict=True)
            carried += (Carried(part, (leg,)) for part, leg in legs if isinstance(part, str) and leg.slots)
        parts = replace(
            design,
            rings=tuple(_with_owners(ring, dict.fromkeys(self._old)) for ring in design.rings),
            carried=tuple(carried),
            unprotected=tuple(item for item in design.unprotected if item.id not in self._old),
            retired=(),
            moves=(),
            fingerprint=self.network.fingerprint,
        )
        return parts if design.cost is None else with_cost(self.network, parts)

    def refusals(self, design: Design) -> list[str]:
        """One for each ring and cause."""
        reasons, stuck = (
            {u.id: u.reason for u in design.unprotected},
            dict[tuple[str, str], list[tuple[str, Leg]]](),
        )
        for part, (name, old) in self._old.items():
            if not (leg := self._leg_of(design, part)):
                why = reasons.get(part) or self._why_split(old)
            elif dark := design.unlit_rings.get(leg.ring or ""):
                why = f"No ring that can be lit was found while the old one is still lit. {dark.reason}"
            else:
                continue
            stuck.setdefault((old.ring or "", why), []).append((f'"{name}"', old))
        lines = []
        for ring in self._rings:
            own = {why: legs for (name, why), legs in stuck.items() if name == ring}
            for why, legs in own.items():
                names = listed((name for name, _ in legs), MOST_NAMED)
                lines.append(f'Ring "{ring}" cannot be retired: there is nowhere to move {names}. {why}')
            if old_legs := [leg for legs in own.values() for _, leg in legs]:
                cures = ways_out(self._whole, self._whole.inventory.ring_by_id[ring], old_legs)
                lines[-1] = " ".join([lines[-1], *cures])
        return lines

    def _why_split(self, old: Leg) -> str:
        closed, ring = unusable_links(self.network), self._whole.inventory.ring_by_id[old.ring or ""]
        cure = next((closed[link] for link in ring.links if link in closed), "Relax the limits on rings.")
        return (
            f'No built ring has room between "{old.a}" and "{old.b}", no new one can join them, '
            f"and any other way has less protection. {cure}"
        )


def _with_owners(ring: Ring, owners: Mapping[str, str | None]) -> Ring:
    if owners.keys().isdisjoint(path.id for path in ring.lightpaths):
        return ring
    paths = (
        replace(path, part_of=owners[path.id]) if path.id in owners else path for path in ring.lightpaths
    )
    return replace(ring, lightpaths=tuple(paths))


def _priced(network: Network, design: Design) -> Design:
    """The parts of lightpaths lack the ports of their hand-offs, which cost the same in every design."""
    cost = with_cost(network, design).cost
    more = (cost or 0.0) - (design.cost or 0.0)
    bound = None if design.cost_bound is None else min(design.cost_bound, cost or 0.0)
    rival = design.fewest and replace(design.fewest, cost=round(design.fewest.cost + more, 6))
    return replace(design, cost=cost, cost_bound=bound, fewest=rival)
