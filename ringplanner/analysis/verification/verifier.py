"""Check a design against its network, from the definitions alone."""

from collections import Counter
from collections.abc import Iterator

from ringplanner.analysis.verification.protection import Protection
from ringplanner.model.checks import route_fault
from ringplanner.model.design import Design, Ring, RingLightpath
from ringplanner.model.network import Network
from ringplanner.model.progress import Progress
from ringplanner.text.words import figure, listed


def verify(network: Network, design: Design) -> list[str]:
    return Verifier(network).faults(design, Progress())


class Verifier:
    """It remembers what it has learnt about the plant, so a second design is checked quickly."""

    def __init__(self, network: Network) -> None:
        self._network, self._protection = network, Protection(network)

    def faults(self, design: Design, progress: Progress) -> list[str]:
        """Every fault of the design; none if it is sound. Raises Stopped on Stop.

        The lower bound is checked for consistency with the design. Its proof is not repeated.
        """
        network, protection = self._network, self._protection
        protection.pulse = progress.pulse
        faults = [*_total_faults(design), *_coverage_faults(network, design), *_channel_faults(design)]
        locked = {ring.id for ring in network.locked_rings}
        faults += _lock_faults(network, design)
        for ring in design.rings:
            progress.pulse()
            found = ring_faults(network, ring)
            found = found if found or ring.id in locked else list(_detour_faults(network, ring, protection))
            faults += (f'ring "{ring.id}": {fault}' for fault in found)
        faults += _rerouted_faults(network, design)
        for item in design.unprotected:
            progress.pulse()
            lightpath = network.lightpath_by_id.get(item.id)
            if lightpath and lightpath.protected and protection.is_possible(lightpath):
                faults.append(f'lightpath "{item.id}" is listed as unprotected, but a ring can hold it.')
        return faults


def _total_faults(design: Design) -> Iterator[str]:
    adms = sum(len(ring.lightpaths) for ring in design.rings)
    if design.adms != adms:
        yield f'"adms" is {design.adms}, but the rings hold {adms} lightpaths.'
    if not 0 <= design.lower_bound <= adms:
        yield f'"lower_bound" is {design.lower_bound}, which cannot be a bound on a design of {adms} ADMs.'
    if design.optimal != (design.lower_bound == design.adms):
        claim = "true" if design.optimal else "false"
        yield f'"optimal" is {claim}, but "adms" is {design.adms} and "lower_bound" is {design.lower_bound}.'


def _coverage_faults(network: Network, design: Design) -> Iterator[str]:
    uses = Counter(path.id for ring in design.rings for path in ring.lightpaths)
    uses.update(item.id for item in design.unprotected)
    yield from (f'lightpath "{name}" occurs {times} times.' for name, times in uses.items() if times > 1)
    for lightpath in network.lightpaths:
        if lightpath.id not in uses:
            yield f'lightpath "{lightpath.id}" is neither in a ring nor listed as unprotected.'
    for item in design.unprotected:
        if item.id not in network.lightpath_by_id:
            yield f'the unprotected lightpath "{item.id}" is not in the network.'
    for name, times in Counter(ring.id for ring in design.rings).items():
        if times > 1:
            yield f'{times} rings are named "{name}".'


def _channel_faults(design: Design) -> Iterator[str]:
    holders: dict[int, dict[str, Ring]] = {}
    for ring in design.rings:
        if ring.channel < 1:
            yield f'ring "{ring.id}": its channel is {ring.channel}, but channels count from 1.'
        holder = holders.setdefault(ring.channel, {})
        if not holder.keys().isdisjoint(ring.links):
            link = next(link for link in ring.links if link in holder)
            rings = f'"{holder[link].id}" and "{ring.id}"'
            yield f'rings {rings} both use channel {ring.channel} on link "{link}".'
        holder.update(dict.fromkeys(ring.links, ring))


def _lock_faults(network: Network, design: Design) -> Iterator[str]:
    for ring in network.locked_rings:
        kept = design.ring_by_id.get(ring.id)
        if kept is None or (kept.channel, kept.lightpaths) != (ring.channel, ring.lightpaths):
            yield f'the locked ring "{ring.id}" has not been kept as it was.'
    for name in {ring.id for ring in design.rings if ring.locked} - {
        ring.id for ring in network.locked_rings
    }:
        yield f'ring "{name}" is marked as locked, but the network does not lock it.'


def broken_locks(network: Network) -> dict[str, str]:
    """The locked rings that the network, as it now stands, cannot keep; each with a reason."""
    broken, names, lightpaths, channels = {}, set[str](), set[str](), set[tuple[str, int]]()
    for ring in network.locked_rings:
        ids, lit = [path.id for path in ring.lightpaths], {(link, ring.channel) for link in ring.links}
        faults = ring_faults(network, ring)
        if ring.id in names or len(set(ids) - lightpaths) < len(ids):
            faults.append("its name, or one of its lightpaths, occurs twice among the locked rings.")
        if ring.channel < 1 or lit & channels:
            faults.append(f"its channel {ring.channel} is not free on all its links.")
        names.add(ring.id)
        lightpaths.update(ids)
        channels |= lit
        if faults:
            broken[ring.id] = faults[0]
    return broken


def ring_faults(network: Network, ring: Ring) -> list[str]:
    """What keeps one ring from being built in this network under its rules."""
    faults = list(_cycle_faults(network, ring)) or list(_rule_faults(network, ring))
    return faults + [fault for path in ring.lightpaths if (fault := _identity_fault(network, path))]


def _cycle_faults(network: Network, ring: Ring) -> Iterator[str]:
    paths = ring.lightpaths
    if len(paths) < 2:
        yield "it has fewer than two lightpaths."
        return
    passed = []
    for path, following in zip(paths, (*paths[1:], paths[0]), strict=True):
        if path.b != following.a:
            yield f'"{path.id}" ends at "{path.b}", but the next lightpath starts at "{following.a}".'
        reached = network.nodes_reached(path.a, path.links)
        if path.links and not reached:
            yield _gap_in(network, path)
            return
        passed += reached
        if reached[-1:] != [path.b]:
            yield f'the route of "{path.id}" does not lead from "{path.a}" to "{path.b}".'
    for kind, names in (("node", passed), ("link", ring.links)):
        if len(set(names)) < len(names):
            twice = [f'"{name}"' for name, times in Counter(names).items() if times > 1]
            yield f"it is not a simple cycle: it passes the {kind} {listed(twice)} more than once."


def _gap_in(network: Network, path: RingLightpath) -> str:
    here = path.a
    for name in path.links:
        if name not in network.far_ends.get(here, ()):
            break
        here = network.far_ends[here][name]
    cause = f'does not touch "{here}"' if name in network.link_by_id else "is not in the network"
    return f'"{path.id}" uses the link "{name}", which {cause}.'


def _identity_fault(network: Network, path: RingLightpath) -> str | None:
    given = network.lightpath_by_id.get(path.id)
    if path.added:
        return f'"{path.id}" is marked as added, but is a lightpath of the network.' if given else None
    if given is None:
        return f'"{path.id}" is not a lightpath of the network, and is not marked as added.'
    if not given.protected:
        return f'"{path.id}" is to have no protection, but is in a ring.'
    if (path.a, path.b) not in ((given.a, given.b), (given.b, given.a)):
        return f'"{path.id}" must join "{given.a}" and "{given.b}".'
    if given.links is not None and tuple(given.links) != path.links[:: 1 if path.a == given.a else -1]:
        return f'"{path.id}" has left its fixed route.'
    return None


def _rule_faults(network: Network, ring: Ring) -> Iterator[str]:
    settings, given = network.settings, network.lightpath_by_id
    rates = {given[path.id].rate for path in ring.lightpaths if path.id in given}
    rates |= {ring.rate} if ring.rate else set()
    if len(rates) > 1:
        yield f"it mixes the rates {listed(sorted(rate or '(none)' for rate in rates))}."
    for site in filter(network.without_equipment.__contains__, ring.sites):
        yield f'it has an ADM at "{site}", where no equipment may stand.'
    if settings.max_ring_adms is not None and ring.adms > settings.max_ring_adms:
        yield f"it has {ring.adms} ADMs, over the limit of {settings.max_ring_adms}."
    if settings.max_ring_km is not None:
        km = network.route_km(ring.links)
        if km is None:
            yield "its length is unknown, so the limit in km cannot be checked."
        elif sum(map(network.routing_km.__getitem__, ring.links)) > network.lengths.ring_limit:
            yield f"it is {figure(km)} km round, over the limit of {figure(settings.max_ring_km)} km."
    exposed: dict[str, str] = {}
    for path in ring.lightpaths if network.risks_of else ():
        for risk in sorted({risk for link in path.links for risk in network.risks_of.get(link, ())}):
            if exposed.setdefault(risk, path.id) != path.id:
                yield f'"{exposed[risk]}" and "{path.id}" share the risk "{risk}".'


def _detour_faults(network: Network, ring: Ring, protection: Protection) -> Iterator[str]:
    detour = network.settings.max_detour
    for path in ring.lightpaths:
        if not path.added and network.lightpath_by_id[path.id].links is None:
            length = sum(map(network.routing_km.__getitem__, path.links))
            if protection.is_too_long(path.a, path.b, length):
                yield f'the route of "{path.id}" is longer than max_detour {detour:g} allows.'


def _rerouted_faults(network: Network, design: Design) -> Iterator[str]:
    for item in design.rerouted:
        path = network.lightpath_by_id.get(item.id)
        if path is None or item.id not in design.placement:
            yield f'"{item.id}" is listed as rerouted, but it is not a lightpath in a ring.'
        elif fault := route_fault(network, path.a, path.b, item.default_links):
            yield f'the default route of "{item.id}": {fault}'
