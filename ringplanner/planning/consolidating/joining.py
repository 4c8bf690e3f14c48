"""Finding out which joined hops light, and which new ones."""

from dataclasses import replace

from ringplanner.inventory.building import as_lit
from ringplanner.inventory.rearranging import as_rearranged
from ringplanner.model import Design, Network, Progress, RingLightpath
from ringplanner.planning.consolidating.best import Found
from ringplanner.planning.consolidating.designs import design_of, kept_sites
from ringplanner.planning.consolidating.layout import Bans
from ringplanner.planning.light import lighting

# A ring, and the ADMs at the two ends in its own direction.
Hop = tuple[str, str, str]


def lit(network: Network, design: Design, progress: Progress, deadline: float) -> Design:
    if not network.settings.light:
        return design
    design = replace(design, units=(), sections=(), unlit=())
    return lighting.lit(
        as_lit(as_rearranged(network, design)), design, progress, max(deadline, progress.seconds + 0.5)
    )


class Joining:
    """Lighting is slow, so it is asked only about the hops that a search has come to want."""

    def __init__(self, network: Network, base: Design, progress: Progress) -> None:
        self._network, self._base, self._progress = network, base, progress
        self.bans = Bans()
        self._good = {(ring.id, path.a, path.b) for ring in base.rings for path in ring.lightpaths}

    def is_known_to_light(self, found: Found) -> bool:
        if not self._network.settings.light:
            return True
        for ring, kept in kept_sites(found, self.bans).items():
            sites = [site for site in found.choices.hosts[ring].ring.sites if site in kept]
            if any((ring, sites[place - 1], site) not in self._good for place, site in enumerate(sites)):
                return False
        return True

    def all_light(self, steps: list[Found]) -> bool:
        """If not, there are further `bans`, and the search must be made again."""
        for found in reversed(steps):
            if not self.is_known_to_light(found) and not self._lights(found):
                return False
        return True

    def _lights(self, found: Found) -> bool:
        design = lit(self._network, design_of(found, self.bans), self._progress, 0)
        unlit, lights = {each.id for each in design.unlit}, True
        for ring in design.rings:
            for path in ring.lightpaths:
                if (ring.id, path.a, path.b) in self._good:
                    continue
                if path.id in unlit or not (
                    self._network.settings.may_buy or self._needs_nothing(design, path)
                ):
                    self._ban(found, ring.id, path)
                    lights = False
                else:
                    self._good.add((ring.id, path.a, path.b))
        return lights

    def _needs_nothing(self, design: Design, path: RingLightpath) -> bool:
        return True

    def _ban(self, found: Found, ring: str, path: RingLightpath) -> None:
        has = found.choices.hosts[ring].has
        if bought := {path.a, path.b} - has:
            self.bans.adms.update((ring, site) for site in bought)
        else:
            passed = has.intersection(self._network.plant.route_nodes(path.a, path.links)[1:-1])
            self.bans.joins.setdefault(ring, set()).add(passed)
