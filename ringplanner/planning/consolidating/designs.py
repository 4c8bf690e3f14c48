"""Making a design of a list of moves."""

from dataclasses import replace

from ringplanner.inventory.building import taken_ids
from ringplanner.model import Design, Ring, RingLightpath
from ringplanner.model.rings.ring_shapes import free_channel, with_adms_at
from ringplanner.planning.consolidating.best import Found
from ringplanner.planning.consolidating.choices import Choices, Way
from ringplanner.planning.consolidating.layout import Bans
from ringplanner.text.names import Names

# The sites of each ring's ADMs. One that has none goes, or is not built.
Kept = dict[str, frozenset[str]]


def kept_sites(found: Found, bans: Bans) -> Kept:
    used = {name: set(host.fixed) for name, host in found.choices.hosts.items()}
    for way in (found.choices.home | dict(found.moves)).values():
        for leg in way:
            if leg.ring:
                used[leg.ring].update((leg.a, leg.b))
    return {ring: bans.kept(ring, frozenset(sites)) for ring, sites in used.items()}


def design_of(found: Found, kept: Kept) -> Design:
    """It has yet to be lit, priced and verified."""
    choices, ways = found.choices, dict(found.moves)
    network, base = choices.network, choices.design
    names = Names([*taken_ids(network), *base.hops])
    hops, rings, retired = _changed_hops(choices, ways, names), list[Ring](), list(base.retired)
    for name, sites in kept.items():
        ring = base.ring_by_id.get(name)
        if ring and not sites:
            retired.append(name)
        elif ring:
            if any(path.id in hops for path in ring.lightpaths):
                ring = replace(ring, lightpaths=tuple(hops.get(path.id, path) for path in ring.lightpaths))
            rings.append(ring if sites == set(ring.sites) else with_adms_at(ring, sites, network, names))
        elif sites:
            ring = choices.hosts[name].ring
            loop = RingLightpath("", ring.sites[0], ring.sites[0], ring.links)
            channel = free_channel([*network.inventory.lit_bearers, *base.bearers, *rings], ring.links)
            rings.append(
                with_adms_at(replace(ring, channel=channel, lightpaths=(loop,)), sites, network, names)
            )
    for name in ways.keys() - network.demand.circuit_by_id.keys():
        ways[name] = tuple(replace(leg, slots=()) for leg in ways[name])
    adms = sum(ring.adms for ring in rings)
    # Only what stands and stays is sure: the moves might have left room for whatever is bought.
    bound = sum(len(set(network.inventory.installed_sites(ring.id)) & set(ring.sites)) for ring in rings)
    return replace(
        base.without_cost_bound(),
        adms=adms,
        lower_bound=bound,
        optimal=bound == adms,
        rpa_adms=None,
        rings=tuple(rings),
        carried=tuple(
            replace(item, legs=ways[item.id]) if item.id in ways else item for item in base.carried
        ),
        rerouted=tuple(item for item in base.rerouted if item.id not in ways),
        retired=tuple(retired),
        moves=(*base.moves, *ways),
        units=(),
        sections=(),
        unlit=(),
        cost=None,
    )


def _changed_hops(choices: Choices, ways: dict[str, Way], names: Names) -> dict[str, RingLightpath]:
    """Of rings of lightpaths, by their old ids. One that a lightpath leaves is idle, unless another comes."""
    hops: dict[str, RingLightpath] = {}
    for name in filter(choices.network.demand.lightpath_by_id.__contains__, ways):
        for old, new in zip(choices.home[name], ways[name], strict=True):
            if old != new:
                left, taken = choices.hop_under(old), choices.hop_under(new)
                hops[taken.id] = replace(taken, id=left.id, added=False, part_of=left.part_of)
                hops[left.id] = replace(
                    left, id=names.claim(f"{old.ring}-{left.a}"), added=True, part_of=None
                )
    return hops
