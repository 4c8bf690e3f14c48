"""Finding out which joined hops light, and which new ones."""

from dataclasses import replace

from ringplanner.inventory.building import taken_ids
from ringplanner.inventory.surroundings import around
from ringplanner.model import Design, Network, Progress, RingLightpath
from ringplanner.model.design import NO_DESIGN
from ringplanner.model.rings.ring_shapes import with_adms_at
from ringplanner.planning.consolidating.best import Found
from ringplanner.planning.consolidating.designs import Kept, design_of, kept_sites
from ringplanner.planning.consolidating.layout import Bans
from ringplanner.planning.light.joining import with_joined_hops_lit
from ringplanner.planning.light.lighting import lit_as_rearranged
from ringplanner.text.names import Names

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
        self.bans, self._surroundings = Bans(), dict[str, Network]()
        lit_hops = {section.of for section in network.sections}
        self._recorded = {r.id for r in network.locked_rings if any(p.id in lit_hops for p in r.lightpaths)}
        # Whether a hop between ADMs that stand lights.
        self._lights = {(ring.id, path.a, path.b): True for ring in base.rings for path in ring.lightpaths}
        # New hops compete for fibre, so they are known to light only together.
        self._purchases = {frozenset[Hop]()}

    def kept(self, found: Found, deadline: float) -> Kept | None:
        """The ADMs that stay after the moves, with those that the light needs. What fails joins the `bans`.

        None if what it buys does not light, or there is no time left to tell.
        """
        kept, hosts = kept_sites(found, self.bans), found.choices.hosts
        if not self._network.settings.light:
            return kept
        while True:
            joins, new = self._hops(found, kept, bought=False), self._hops(found, kept, bought=True)
            for ring in sorted({hop[0] for hop in joins.difference(self._lights)}):
                self._progress.pulse()
                if found.moves and self._progress.seconds > deadline:
                    return None
                self._try_joins(ring, kept[ring] & hosts[ring].has)
            for ring, a, b in (hop for hop in new if hop[0] in self._recorded):
                # A hop from an inserted ADM past one that goes would be dark during the moves.
                shape = hosts[ring].ring
                if passed := hosts[ring].has & {shape.sites[place] for place in shape.places_from(a, b)[1:]}:
                    self.bans.joins.setdefault(ring, set()).add(passed)
            if (more := kept_sites(found, self.bans)) == kept:
                break
            kept = more
        if new not in self._purchases and self._progress.seconds < deadline:
            self._try_purchase(found, kept)
        return kept if new in self._purchases else None

    def _hops(self, found: Found, kept: Kept, bought: bool) -> frozenset[Hop]:
        """Those that have an ADM to be bought at an end, or else the others."""
        hops = set[Hop]()
        for ring, host in found.choices.hosts.items():
            sites = [site for site in host.ring.sites if site in kept[ring]]
            pairs = ((sites[place - 1], site) for place, site in enumerate(sites))
            hops.update((ring, a, b) for a, b in pairs if (a in host.has and b in host.has) != bought)
        return frozenset(hops)

    def _try_joins(self, name: str, sites: frozenset[str]) -> None:
        """`sites` are those of the ring's ADMs that stay."""
        if name not in self._surroundings:
            self._surroundings[name] = around(self._network, name)
        network, old = self._surroundings[name], self._base.ring_by_id[name]
        ring = with_adms_at(old, sites, network, Names(taken_ids(network)))
        rings = tuple(ring if each.id == name else each for each in network.locked_rings)
        design = replace(NO_DESIGN, rings=rings, systems=network.systems, wavelengths=network.wavelengths)
        after, unlit = with_joined_hops_lit(network, design)
        for hop in (hop for hop in ring.lightpaths if (name, hop.a, hop.b) not in self._lights):
            is_paid = network.settings.may_buy or self._buys_nothing(after, name, hop)
            self._lights[name, hop.a, hop.b] = is_paid and all(each.id != hop.id for each in unlit)
            if not self._lights[name, hop.a, hop.b]:
                passed = network.plant.route_nodes(hop.a, hop.links)[1:-1]
                self.bans.joins.setdefault(name, set()).add(frozenset(passed).intersection(old.sites))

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

    def _try_purchase(self, found: Found, kept: Kept) -> None:
        design = lit(self._network, design_of(found, kept), self._progress)
        hops, hosts = self._hops(found, kept, bought=True), found.choices.hosts
        if dark := {each.id for each in design.unlit} - {each.id for each in self._base.unlit}:
            bought = {(ring, end) for ring, *ends in hops for end in ends if end not in hosts[ring].has}
            failed = (design.hops[name] for name in dark)
            self.bans.adms |= (
                bought & {(each.id, end) for each, hop in failed for end in (hop.a, hop.b)} or bought
            )
        else:
            self._purchases.add(hops)
