"""The light of each of a design's hops, as the window lists and draws it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from ringplanner.analysis.light.budgets import Budget, budget_of, link_loss
from ringplanner.model import Bearer, Design, Network, Ring, RingLightpath, Selection

NEW, BUILT, UNLIT, UNCHECKED = "lit", "built", "unlit", "not checked"

# The sections that take one fibre's light from one end of a hop to the other.
Run = list[Budget]


@dataclass(frozen=True)
class Hop:
    """A ring's lightpath, or a system. `out` runs from its `a` to its `b`. A 4-fibre ring has two of each."""

    bearer: Bearer
    path: RingLightpath
    out: list[Run]
    back: list[Run]
    # Of the fibre and the patches alone, at the wavelength of its first run.
    loss: float
    built: bool
    # Why it is unlit.
    reason: str

    @property
    def id(self) -> str:
        return self.path.id

    @property
    def ends(self) -> tuple[str, str]:
        return self.path.a, self.path.b

    @property
    def selection(self) -> Selection:
        if isinstance(self.bearer, Ring):
            return Selection(rings=frozenset([self.bearer.id]), hop=self.id)
        return Selection(systems=frozenset([self.id]))

    @property
    def runs(self) -> list[Run]:
        return [*self.out, *self.back]

    @cached_property
    def budgets(self) -> list[Budget]:
        return [budget for run in self.runs for budget in run]

    @cached_property
    def margin(self) -> float | None:
        """The least that any of its receivers has to spare, beyond the margin that the rules ask for."""
        least = min((budget.spare for budget in self.budgets), default=None)
        # Sums of tenths of a dB are not exact.
        return None if least is None else round(least, 6) + 0.0

    @property
    def optics(self) -> list[str]:
        return list(dict.fromkeys(budget.optic.name for budget in self.budgets))

    @property
    def state(self) -> str:
        return UNLIT if self.fails else UNCHECKED if not self.budgets else BUILT if self.built else NEW

    @property
    def fails(self) -> bool:
        """Built light that no longer works is unlit too, and still has its budgets."""
        return bool(self.reason)

    @property
    def rank(self) -> tuple[bool, bool, float]:
        """The worst is the least."""
        return not self.fails, self.state == UNCHECKED, -self.loss if self.margin is None else self.margin


def hops_of(network: Network, design: Design) -> dict[str, Hop]:
    """By id, ring after ring and then the systems. There are none while light is off."""
    if not (light := network.settings.light):
        return {}
    reasons, built = {item.id: item.reason for item in design.unlit}, {each.of for each in network.sections}
    hops = {}
    for name, (bearer, path) in design.hops.items():
        budgets = [budget_of(network, design, section) for section in design.sections_of.get(name, ())]
        sites = network.plant.route_nodes(path.a, path.links)
        out, back = _runs(budgets, sites), _runs(budgets, sites[::-1])
        first = out[0] if out else []
        bands = {fibre.link: each.optic.band for each in first for fibre in each.section.fibres}
        loss = sum(link_loss(network, link, bands.get(link)) for link in path.links)
        loss += light.patch_db * (len(path.links) - (len(first) or 1))
        hops[name] = Hop(bearer, path, out, back, loss, name in built, reasons.get(name, ""))
    return hops


def hop_in_view(hops: Mapping[str, Hop], selection: Selection) -> Hop | None:
    """The selected hop; or the worst of those of the selected rings, systems, services or links."""
    if selection.hop or not (selection.bearers or selection.services or selection.links):
        return hops.get(selection.hop or "")
    chosen = (
        hop
        for hop in hops.values()
        if hop.bearer.id in selection.bearers
        or hop.path.service in selection.services
        or not selection.links.isdisjoint(hop.path.links)
    )
    return min(chosen, key=lambda hop: hop.rank, default=None)


def _runs(budgets: list[Budget], sites: list[str]) -> list[Run]:
    """Those that go the way of `sites`, joined at their regenerators."""
    place, runs = {site: number for number, site in enumerate(sites)}, list[Run]()
    for budget in sorted(budgets, key=lambda budget: place[budget.section.a]):
        if place[budget.section.a] < place[budget.section.b]:
            if run := next((run for run in runs if run[-1].section.b == budget.section.a), None):
                run.append(budget)
            else:
                runs.append([budget])
    return runs
