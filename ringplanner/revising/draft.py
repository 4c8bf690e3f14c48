"""A design while it is being changed. Nothing leaves it unverified."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from ringplanner.analysis.materials import with_cost
from ringplanner.inventory.building import taken_ids
from ringplanner.inventory.rearranging import as_rearranged
from ringplanner.model import Design, InputError, Leg, Network, Progress, Ring, Service
from ringplanner.model.costs import UNPRICED
from ringplanner.model.design import EDITED, Bearer
from ringplanner.model.rings.occupancy import Occupancy
from ringplanner.model.rings.ring_shapes import free_channel
from ringplanner.revising.relighting import relit
from ringplanner.text.names import Names
from ringplanner.text.words import capitalised, suggestion
from ringplanner.verifying.verifier import Verifier


def _refuse_if_retired(design: Design, name: str) -> None:
    if name in design.retired:
        raise InputError(f'This design retires "{name}". To keep the ring, plan again without that request.')


def bearer_named(design: Design, name: str) -> Bearer:
    if found := design.ring_by_id.get(name) or design.system_by_id.get(name):
        return found
    _refuse_if_retired(design, name)
    raise InputError(f'There is no ring "{name}".{suggestion(name, [each.id for each in design.bearers])}')


def ring_named(design: Design, name: str) -> Ring:
    found = bearer_named(design, name)
    if not isinstance(found, Ring):
        noun = "wavelength" if design.is_wavelength(found) else "system"
        raise InputError(f'"{name}" is a {noun}, and this can be done only to a ring.')
    return found


def loose_service(network: Network, name: str) -> Service:
    """One whose way may be changed."""
    if name not in network.demand.service_by_id:
        raise InputError(f'There is no service "{name}".{suggestion(name, network.demand.service_by_id)}')
    if name in network.inventory.lightpath_by_id or name in network.inventory.carried_ids:
        raise InputError(
            f'"{name}" is in service or pinned, so it stays. If it is only pinned, unpin its ring.'
        )
    return network.demand.service_by_id[name]


def names_in(network: Network, design: Design) -> Names:
    return Names([*taken_ids(network), *design.placement, *design.system_by_id])


class Draft:
    """Any number of changes to a verified design, which are lit and verified together."""

    def __init__(self, network: Network, design: Design, names: Names | None = None) -> None:
        self.network, self.design, self._names = network, design, names
        self.rings = dict(design.ring_by_id)
        self.systems = {system.id: system for system in design.systems}
        self.wavelengths = design.wavelengths
        self.legs_on = dict(design.legs_on)
        # A change has left the problem that the bound was proved for.
        self.bound_is_stale = False
        self._legs: dict[str, tuple[Leg, ...]] = {}

    @cached_property
    def names(self) -> Names:
        return self._names or names_in(self.network, self.design)

    def bearer(self, name: str) -> Bearer:
        if found := self.rings.get(name) or self.systems.get(name):
            return found
        _refuse_if_retired(self.design, name)
        noun = "ring or system" if self.systems else "ring"
        raise InputError(f'There is no {noun} "{name}".{suggestion(name, [*self.rings, *self.systems])}')

    def occupancy(self, bearer: Bearer, only: Sequence[tuple[str, Leg]] = ()) -> Occupancy:
        legs = only or self.legs_on.get(bearer.id, ())
        if isinstance(bearer, Ring):
            return Occupancy.of(self.network, bearer, legs)
        return Occupancy.of_system(self.network, bearer, legs)

    def legs_of(self, service: str) -> tuple[Leg, ...]:
        """Of one that is in `carried`."""
        return self._legs.get(service, self.design.legs_of.get(service, ()))

    def links_of(self, service: str) -> Iterator[str]:
        for leg in self.legs_of(service):
            if leg.ring is not None:
                yield from self.rings[leg.ring].links_from(leg.a, leg.b)
            else:
                yield from leg.links if leg.system is None else self.systems[leg.system].links

    def set_legs(self, service: str, legs: Sequence[Leg]) -> None:
        for name in {leg.bearer for leg in (*self.legs_of(service), *legs) if leg.bearer is not None}:
            others = [each for each in self.legs_on.get(name, ()) if each[0] != service]
            self.legs_on[name] = others + [(service, leg) for leg in legs if leg.bearer == name]
        self._legs[service] = tuple(legs)

    def keep_off_other_channels(self, name: str) -> None:
        """The ring or system keeps its channel if that is free on its fibre, or if it is built or pinned."""
        own, inventory = self.bearer(name), self.network.inventory
        if name in inventory.ring_by_id or name in inventory.system_by_id:
            return
        lit: list[Bearer] = [*self.rings.values(), *self.systems.values(), *self.wavelengths]
        old = as_rearranged(self.network, self.design).unlocked_rings
        others = [each for each in (*lit, *old) if each is not own]
        links = set(own.links)
        if own.channel < 1 or any(r.channel == own.channel and not links.isdisjoint(r.links) for r in others):
            self.put(replace(own, channel=free_channel(others, links)))

    def put(self, bearer: Bearer) -> None:
        if isinstance(bearer, Ring):
            self.rings[bearer.id] = bearer
        elif any(each.id == bearer.id for each in self.wavelengths):
            self.wavelengths = tuple(bearer if each.id == bearer.id else each for each in self.wavelengths)
        else:
            self.systems[bearer.id] = bearer

    @property
    def adms(self) -> int:
        return sum(ring.adms for ring in self.rings.values())

    def finished(self) -> Design:
        design, legs = self.design, self._legs
        result = replace(
            design,
            rings=tuple(self.rings.values()),
            systems=tuple(self.systems.values()),
            wavelengths=self.wavelengths,
            adms=self.adms,
            carried=tuple(replace(c, legs=legs[c.id]) if c.id in legs else c for c in design.carried),
        )
        return checked(
            self.network, _unproved(self.network, result) if self.bound_is_stale else result, design
        )


def revised(network: Network, design: Design, bearers: Iterable[Bearer]) -> Design:
    """With these rings or systems in the place of those of their names."""
    draft = Draft(network, design)
    for bearer in bearers:
        draft.put(bearer)
    return draft.finished()


def checked(network: Network, design: Design, before: Design, sound: bool = True) -> Design:
    """Lit and verified. If the design `before` is `sound` for this network, only what differs is checked."""
    bound = None if design.cost_bound is None else with_cost(network, before).cost_bound
    # What stood in for missing prices is told for as long as the prices are those of the search.
    notes = (note for note in before.notes if bound is not None and note.startswith(UNPRICED))
    design = replace(design, optimal=design.adms == design.lower_bound, notes=(EDITED, *notes))
    design = relit(network, design, Progress())
    # The bound in money holds for every design under these rules, unless it counted light that one lacks.
    if bound is not None and bound <= (design.cost or 0) and (before.unlit or not design.unlit):
        design = replace(design, cost_bound=bound)
    if before.failed_rings - design.failed_rings:
        # The bound was proved while that ring could take nothing new.
        design = _unproved(network, design)
    if faults := Verifier(network).faults(design, Progress(), before if sound else None):
        raise InputError(capitalised(faults[0]))
    return design


def _unproved(network: Network, design: Design) -> Design:
    return design.with_bound_at_most(sum(ring.adms for ring in as_rearranged(network, design).locked_rings))
