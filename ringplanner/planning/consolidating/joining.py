"""Finding out which joined hops light, and which new ones."""

from collections.abc import Iterator
from dataclasses import replace

from ringplanner.model import Design, Network, Progress, RingLightpath
from ringplanner.planning.consolidating.best import Found
from ringplanner.planning.consolidating.choices import Adm
from ringplanner.planning.consolidating.designs import design_of, kept_sites
from ringplanner.planning.consolidating.layout import Bans
from ringplanner.planning.light.joining import with_joined_hops_lit
from ringplanner.planning.light.lighting import lit_as_rearranged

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
        # By ring and the ADMs at its ends: whether a hop between ADMs that stand lights.
        self._lights = {(ring.id, path.a, path.b): True for ring in base.rings for path in ring.lightpaths}
        # New hops compete for fibre, so ADMs are known to light only when bought together.
        self._purchases: list[frozenset[Adm]] = [frozenset()]

    def is_known_to_light(self, found: Found) -> bool:
        if not self._network.settings.light:
            return True
        if any(self._beside_new_adms(found)):
            return False
        return self._bought(found) in self._purchases and all(map(self._lights.get, self._joins(found)))

    def all_light(self, steps: list[Found]) -> bool:
        """If not, there are further `bans`, and the search must be made again."""
        if not self._network.settings.light:
            return True
        bans = Bans({ring: set(rows) for ring, rows in self.bans.joins.items()}, set(self.bans.adms))
        for found in reversed(steps):
            self._progress.pulse()
            for name, passed in self._beside_new_adms(found):
                bans.joins.setdefault(name, set()).add(passed)
            if unknown := {ring for ring, *ends in self._joins(found) if (ring, *ends) not in self._lights}:
                self._try_joins(design_of(found, self.bans), unknown, bans)
        for found in reversed(steps):
            if bans == self.bans and self._bought(found) not in self._purchases:
                self._try_purchase(found, bans)
        is_same, self.bans = bans == self.bans, bans
        return is_same

    def _bought(self, found: Found) -> frozenset[Adm]:
        kept, hosts = kept_sites(found, self.bans), found.choices.hosts
        return frozenset((ring, site) for ring in kept for site in kept[ring] - hosts[ring].has)

    def _beside_new_adms(self, found: Found) -> Iterator[tuple[str, frozenset[str]]]:
        """ADMs that would go next to one that comes. The hop between would be dark during the moves."""
        inventory, lit_hops = self._network.inventory, {section.of for section in self._network.sections}
        for name, kept in kept_sites(found, self.bans).items():
            standing, ring = frozenset(inventory.installed_sites(name)), found.choices.hosts[name].ring
            if kept <= standing or standing <= kept:
                continue
            if any(hop.id in lit_hops for hop in inventory.ring_by_id[name].lightpaths):
                sites = [site for site in ring.sites if site in kept]
                for a, b in zip(sites, (*sites[1:], sites[0]), strict=True):
                    passed = standing.intersection(ring.sites[place] for place in ring.places_from(a, b)[1:])
                    if passed and not standing >= {a, b}:
                        yield name, passed

    def _joins(self, found: Found) -> list[tuple[str, str, str]]:
        joins = []
        for ring, kept in kept_sites(found, self.bans).items():
            host = found.choices.hosts[ring]
            sites = [site for site in host.ring.sites if site in kept]
            pairs = ((sites[place - 1], site) for place, site in enumerate(sites))
            joins += [(ring, a, b) for a, b in pairs if host.has >= {a, b}]
        return joins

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
        bought, design = self._bought(found), lit(self._network, design_of(found, self.bans), self._progress)
        dark = {each.id for each in design.unlit} - {each.id for each in self._base.unlit}
        if not dark:
            self._purchases.append(bought)
            return
        hops = (design.hops[name] for name in dark)
        bans.adms |= bought & {(ring.id, end) for ring, hop in hops for end in (hop.a, hop.b)} or bought
