"""Finding out which joined hops light, and which new ones."""

from dataclasses import replace

from ringplanner.model import Design, Network, Progress, RingLightpath
from ringplanner.planning.consolidating.best import Found
from ringplanner.planning.consolidating.designs import design_of, kept_sites
from ringplanner.planning.consolidating.layout import Bans
from ringplanner.planning.light.joining import with_joined_hops_lit
from ringplanner.planning.light.lighting import lit_as_rearranged

# A ring, and the ADMs at the two ends in its own direction.
Hop = tuple[str, str, str]

LEAST_SECONDS = 0.5


def lit(network: Network, design: Design, progress: Progress, deadline: float = 0) -> Design:
    if not network.settings.light:
        return design
    dark = replace(design, units=(), sections=(), unlit=())
    return lit_as_rearranged(network, dark, progress, max(deadline, progress.seconds + LEAST_SECONDS))


class Joining:
    """Lighting is slow, so it is asked only about the hops that a search has come to want."""

    def __init__(self, network: Network, base: Design, progress: Progress) -> None:
        self._network, self._base, self._progress = network, base, progress
        self.bans = Bans()
        # Whether a hop between ADMs that stand lights.
        self._lights = {(ring.id, path.a, path.b): True for ring in base.rings for path in ring.lightpaths}
        # New hops compete for fibre, so they are known to light only together.
        self._purchases = {frozenset[Hop]()}

    def is_known_to_light(self, found: Found) -> bool:
        if not self._network.settings.light:
            return True
        return self._hops(found, bought=True) in self._purchases and all(map(self._lights.get, self._hops(found, bought=False)))

    def all_light(self, steps: list[Found]) -> bool:
        """If not, there are further `bans`, and the search must be made again."""
        if not self._network.settings.light:
            return True
        bans = Bans({ring: set(rows) for ring, rows in self.bans.joins.items()}, set(self.bans.adms))
        for found in reversed(steps):
            self._progress.pulse()
            if unknown := {ring for ring, _, _ in self._hops(found, bought=False).difference(self._lights)}:
                self._try_joins(design_of(found, self.bans), unknown, bans)
        for found in reversed(steps):
            if bans == self.bans and self._hops(found, bought=True) not in self._purchases:
                self._try_purchase(found, bans)
        is_same, self.bans = bans == self.bans, bans
        return is_same

    def _hops(self, found: Found, bought: bool) -> frozenset[Hop]:
        """Those that have an ADM to be bought at an end, or else the others."""
        hops = set[Hop]()
        for ring, kept in kept_sites(found, self.bans).items():
            host = found.choices.hosts[ring]
            sites = [site for site in host.ring.sites if site in kept]
            pairs = ((sites[place - 1], site) for place, site in enumerate(sites))
            hops.update((ring, a, b) for a, b in pairs if (host.has >= {a, b}) != bought)
        return frozenset(hops)

    def _try_joins(self, design: Design, rings: set[str], bans: Bans) -> None:
        changed = (design.ring_by_id[each.id] if each.id in rings else each for each in self._base.rings)
        after, unlit = with_joined_hops_lit(self._network, replace(self._base, rings=tuple(changed)))
        dark = {each.id for each in unlit}
        for name in rings:
            has = set(self._base.ring_by_id[name].sites)
            for hop in design.ring_by_id[name].lightpaths:
                if has >= {hop.a, hop.b} and (name, hop.a, hop.b) not in self._lights:
                    is_paid = self._network.settings.may_buy or self._buys_nothing(after, name, hop)
                    self._lights[name, hop.a, hop.b] = is_paid and hop.id not in dark
                    if not self._lights[name, hop.a, hop.b]:
                        passed = has.intersection(self._network.plant.route_nodes(hop.a, hop.links)[1:-1])
                        bans.joins.setdefault(name, set()).add(frozenset(passed))

    def _buys_nothing(self, after: Network, ring: str, hop: RingLightpath) -> bool:
        """Whether it does with the optics and units that stand on its way."""
        network = self._network
        hops = {old.id for old in self._base.ring_by_id[ring].lightpaths if old.links[0] in hop.links}
        old, new = (
            [s for s in network.sections if s.of in hops],
            [s for s in after.sections if s.of == hop.id],
        )
        going = set(self._base.ring_by_id[ring].sites) - {hop.a, hop.b}
        optics = {(s.a, s.fibres[0]): s.optic for s in old if s.a not in going}
        passed = {step for section in old for step in section.path}
        return all(optics.get((s.a, s.fibres[0])) == s.optic and passed.issuperset(s.path) for s in new)

    def _try_purchase(self, found: Found, bans: Bans) -> None:
        design = lit(self._network, design_of(found, self.bans), self._progress)
        hops, hosts = self._hops(found, bought=True), found.choices.hosts
        if dark := {each.id for each in design.unlit} - {each.id for each in self._base.unlit}:
            bought = {(ring, end) for ring, *ends in hops for end in ends if end not in hosts[ring].has}
            failed = (design.hops[name] for name in dark)
            bans.adms |= bought & {(ring.id, end) for ring, hop in failed for end in (hop.a, hop.b)} or bought
        else:
            self._purchases.add(hops)
