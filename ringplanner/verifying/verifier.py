"""Check a design against its network, from the definitions alone."""

from collections import Counter
from collections.abc import Iterator

from ringplanner.model import NEVER, Circuit, Design, Lightpath, Network, Progress, Ring
from ringplanner.model.checks import route_fault
from ringplanner.model.design import NO_DESIGN
from ringplanner.verifying.carrying import carrying_faults, may_be_listed_twice, must_stay
from ringplanner.verifying.fill import fill_faults
from ringplanner.verifying.legs import HandOffs, leg_faults
from ringplanner.verifying.light.checks import light_faults
from ringplanner.verifying.locks import lock_faults
from ringplanner.verifying.protection import Protection
from ringplanner.verifying.rearranging.changes import Changes
from ringplanner.verifying.rearranging.remains import remains
from ringplanner.verifying.rearranging.replay import replay_faults
from ringplanner.verifying.rearranging.requests import request_faults
from ringplanner.verifying.rings import ring_faults
from ringplanner.verifying.slots import slot_faults
from ringplanner.verifying.standards import Line


def verify(network: Network, design: Design) -> list[str]:
    return Verifier(network).faults(design, Progress())


class Verifier:
    """It remembers what it has learnt about the plant, so a second design is checked quickly."""

    def __init__(self, network: Network) -> None:
        self._network, self._protection = network, Protection(network)
        self._hand_offs = HandOffs(network, self._protection)

    def faults(self, design: Design, progress: Progress, sound: Design | None = None) -> list[str]:
        """Every fault of the design; none if it is sound. Raises Stopped on Stop.

        The lower bound is checked for consistency with the design. Its proof is not repeated.
        What is the same as in `sound`, a verified design for this network, is not checked again.
        """
        self._protection.pulse = progress.pulse
        changes = Changes(self._network, design)
        if sound and (sound.retired, sound.moves) != (design.retired, design.moves):
            sound = None
        if changes:
            faults = [*changes.faults(), *self._faults_of_addition(*remains(changes), progress, sound)]
            faults = faults or list(replay_faults(changes, progress.pulse))
        else:
            faults = self._faults_of_addition(self._network, design, progress, sound)
        return [*faults, *request_faults(changes)]

    def _faults_of_addition(
        self, network: Network, design: Design, progress: Progress, sound: Design | None
    ) -> list[str]:
        faults = [
            *_total_faults(design),
            *_coverage_faults(network, design),
            *_channel_faults(network, design),
        ]
        faults += lock_faults(network, design)
        sound = sound or NO_DESIGN
        for ring in design.rings:
            progress.pulse()
            if sound.ring_by_id.get(ring.id) is not ring or sound.legs_on.get(ring.id) != design.legs_on.get(
                ring.id
            ):
                faults += self._faults_of_ring(network, design, ring)
        faults += _rerouted_faults(network, design)
        faults += (of_carrying := list(carrying_faults(network, design, self._protection)))
        in_service, systems = network.inventory.carried_ids, {each.id: each for each in design.systems}
        for item in design.carried:
            progress.pulse()
            if item.id in network.demand.service_by_id:
                found = list(leg_faults(network, design.ring_by_id, systems, item))
                ridden = [leg.system for leg in item.legs if leg.system is not None]
                is_as_before = sound.legs_of.get(item.id) is item.legs and all(
                    sound.system_by_id.get(name) == systems.get(name) for name in ridden
                )
                if not (found or item.id in in_service or is_as_before or (ridden and of_carrying)):
                    found = list(self._hand_offs.faults(item, systems))
                faults += (f"{_named(network, item.id)}: {fault}" for fault in found)
        for lost in () if design.unprotected is sound.unprotected else design.unprotected:
            progress.pulse()
            service = network.demand.service_by_id.get(lost.id)
            is_kept = lost.id in in_service or lost.id in network.inventory.system_by_id
            if service and service.protected and not is_kept and self._could_protect(service):
                faults.append(f"{_named(network, lost.id)} is listed as unprotected, but a ring can hold it.")
        return faults + light_faults(network, design, progress.pulse)

    def _faults_of_ring(self, network: Network, design: Design, ring: Ring) -> list[str]:
        found = ring_faults(network, ring, built=network.inventory.stands_whole(ring))
        found = found or list(_detour_faults(network, ring, self._protection))
        if found or not ring.holds_circuits:
            return [f'ring "{ring.id}": {fault}' for fault in found]
        legs = design.legs_on.get(ring.id, ())
        found = [f"{_named(network, name)}: {fault}" for name, fault in slot_faults(network, ring, legs)]
        too_full = () if found else fill_faults(network, ring, legs, design.moves)
        return found + [f'ring "{ring.id}": {fault}' for fault in too_full]

    def _could_protect(self, service: Lightpath | Circuit) -> bool:
        settings = self._network.settings
        if must_stay(self._network, service):
            return False
        if isinstance(service, Circuit) and not any(Line(k).size_of(service) for k in settings.ring_types):
            return False
        may_hand_off = settings.hand_offs != NEVER
        return self._protection.is_possible(service.as_lightpath) or (
            may_hand_off and self._hand_offs.could_carry(service)
        )


def _named(network: Network, service: str) -> str:
    return f'{"circuit" if service in network.demand.circuit_by_id else "lightpath"} "{service}"'


def _total_faults(design: Design) -> Iterator[str]:
    adms = sum(len(ring.lightpaths) for ring in design.rings)
    if design.adms != adms:
        yield f'"adms" is {design.adms}, but the rings hold {adms} lightpaths.'
    if not 0 <= design.lower_bound <= adms:
        yield f'"lower_bound" is {design.lower_bound}, which cannot be a bound on a design of {adms} ADMs.'
    if design.cost_bound is not None and not 0 <= design.cost_bound <= (design.cost or 0) + 0.01:
        about = 'without a "cost"' if design.cost is None else f"that costs {design.cost:,.2f}"
        yield f'"cost_bound" is {design.cost_bound:,.2f}, which cannot be a bound on a design {about}.'
    if design.optimal != (design.lower_bound == design.adms):
        claim = "true" if design.optimal else "false"
        yield f'"optimal" is {claim}, but "adms" is {design.adms} and "lower_bound" is {design.lower_bound}.'


def _coverage_faults(network: Network, design: Design) -> Iterator[str]:
    uses = Counter(path.id for ring in design.rings for path in ring.lightpaths)
    uses.update(item.id for item in design.unprotected)
    uses.update(item.id for item in design.carried)
    both = design.legs_of.keys() & {item.id for item in design.unprotected}
    uses.subtract(name for name in both if may_be_listed_twice(network, name))
    yield from (f"{_named(network, name)} occurs {times} times." for name, times in uses.items() if times > 1)
    for name in network.demand.service_by_id:
        if name not in uses:
            yield f"{_named(network, name)} is neither in a ring nor listed as unprotected."
    for item in design.unprotected:
        if item.id not in network.demand.service_by_id:
            yield f'the unprotected lightpath "{item.id}" is not in the network.'
    for name in design.legs_of:
        if name not in network.demand.service_by_id:
            yield f'the carried service "{name}" is not in the network.'
    for ring in design.rings:
        for path in ring.lightpaths:
            legs = design.legs_of.get(path.part_of, ()) if path.part_of else None
            if legs is not None and not any(
                (leg.ring, leg.a, leg.b) == (ring.id, path.a, path.b) for leg in legs
            ):
                yield f'"{path.id}" is a part of "{path.part_of}", which has no such leg.'
    for name, times in Counter(ring.id for ring in design.rings).items():
        if times > 1:
            yield f'{times} rings are named "{name}".'


def _channel_faults(network: Network, design: Design) -> Iterator[str]:
    holders: dict[int, dict[str, Ring]] = {}
    for ring in network.unlocked_rings:
        holders.setdefault(ring.channel, {}).update(dict.fromkeys(ring.links, ring))
    for ring in design.rings:
        if ring.channel < 1:
            yield f'ring "{ring.id}": its channel is {ring.channel}, but channels count from 1.'
        holder = holders.setdefault(ring.channel, {})
        if not holder.keys().isdisjoint(ring.links):
            link = next(link for link in ring.links if link in holder)
            rings = f'"{holder[link].id}" and "{ring.id}"'
            yield f'rings {rings} both use channel {ring.channel} on link "{link}".'
        holder.update(dict.fromkeys(ring.links, ring))


def _detour_faults(network: Network, ring: Ring, protection: Protection) -> Iterator[str]:
    detour = network.settings.max_detour
    for path in ring.lightpaths:
        if not (
            path.added
            or network.demand.lightpath_by_id[path.service].links
            or path.id in network.inventory.lightpath_by_id
        ):
            length = sum(map(network.lengths.km.__getitem__, path.links))
            if protection.is_too_long(path.a, path.b, length):
                yield f'the route of "{path.id}" is longer than max_detour {detour:g} allows.'


def _rerouted_faults(network: Network, design: Design) -> Iterator[str]:
    for item in design.rerouted:
        path = network.demand.lightpath_by_id.get(item.id)
        if path is None or item.id not in design.placement:
            yield f'"{item.id}" is listed as rerouted, but it is not a lightpath in a ring.'
        elif fault := route_fault(network, path.a, path.b, item.default_links):
            yield f'the default route of "{item.id}": {fault}'
