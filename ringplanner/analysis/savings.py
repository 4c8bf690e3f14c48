"""What is saved by taking rings and ADMs out: shelves, fibre pairs, watts and yearly cost."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ringplanner.analysis.light.equipment import section_pieces
from ringplanner.analysis.taken_out import taken_out
from ringplanner.inventory.building import as_installed
from ringplanner.inventory.equipment import optics_for
from ringplanner.model import Bearer, Design, Network, Ring, Section, Unit
from ringplanner.model.design import hops_by_id
from ringplanner.model.equipment.catalogue import ADM, CARD, LINE_OPTIC, PORT, Part
from ringplanner.model.equipment.channel_plans import CHANNEL_PLANS
from ringplanner.model.network import worked_out_once
from ringplanner.text.words import count, figure, listed


class Savings(NamedTuple):
    """Each is what the rings have now, less what they have afterwards, and so may be below 0.

    A fibre pair counts once for each link. `watts` and `yearly_cost` are None if no part that comes or goes
    has that figure, and else leave out the parts that are `without_watts` or `without_yearly_cost`.
    """

    shelves: int
    fibre_pairs: int
    watts: float | None = None
    yearly_cost: float | None = None
    currency: str = ""
    without_watts: tuple[str, ...] = ()
    without_yearly_cost: tuple[str, ...] = ()

    @property
    def gaps(self) -> str:
        gaps = (("watts", self.without_watts), ("yearly cost", self.without_yearly_cost))
        return "; ".join(f"no {what} for {listed(parts, 3)}" for what, parts in gaps if parts)

    @property
    def text(self) -> str:
        amounts = [
            (self.shelves, count(abs(self.shelves), "shelf", "shelves")),
            (self.fibre_pairs, count(abs(self.fibre_pairs), "fibre pair")),
            (self.watts, f"{figure(abs(self.watts or 0))} W"),
            (self.yearly_cost, f"{abs(self.yearly_cost or 0):,.2f} {self.currency}".strip() + " a year"),
        ]
        saved = listed(words for amount, words in amounts if amount and amount > 0) or "nothing"
        more = listed(words for amount, words in amounts if amount and amount < 0)
        price = f", at the cost of {more} more" if more else ""
        return f"Saves {saved}{price}" + (f" ({self.gaps})" if self.gaps else "")


def savings(network: Network, design: Design) -> Savings:
    """With light on, the design must have been lit. With it off, the rings that stay keep what they have."""
    built, rings, sections = _built(network), design.rings, design.sections
    if network.settings.light or not network.sections:
        parts = Counter(_built_parts(network))
        parts.subtract(_parts(network, rings, sections, design.units))
    else:
        was, sections = {ring.id: ring for ring in built}, network.sections
        rings = tuple(was.get(ring.id, ring) for ring in rings)
        parts = _stored_less_new(network, design)
    watts, without_watts = _total((part, part.watts, n) for part, n in parts.items() if n)
    yearly, without_yearly = _total((part, part.yearly_cost, n) for part, n in parts.items() if n)
    return Savings(
        sum(ring.adms for ring in built) - sum(ring.adms for ring in design.rings),
        _pairs(network, built, network.sections) - _pairs(network, rings, sections),
        watts,
        yearly,
        network.catalogue.currency,
        without_watts,
        without_yearly,
    )


def _stored_less_new(network: Network, design: Design) -> Counter[Part]:
    part_for, parts = network.catalogue.part_for, Counter[Part]()
    bought_as = {part.name: part for part in network.installed_parts}
    for spare in (spare for spare in taken_out(network, design) if spare.item not in (PORT, CARD)):
        parts[bought_as.get(spare.part_number) or part_for(spare.item, spare.rate)] += spare.quantity
    for ring in design.rings:
        new = len(set(ring.sites).difference(network.inventory.installed_sites(ring.id)))
        parts[part_for(ADM, rate := network.demand.ring_rate(ring))] -= new
        parts[part_for(LINE_OPTIC, rate)] -= new * optics_for(network, ring)
    return parts


_built = worked_out_once(as_installed)


@worked_out_once
def _built_parts(network: Network) -> Counter[Part]:
    return _parts(network, _built(network), network.sections, network.units)


def _total(parts: Iterable[tuple[Part, float | None, int]]) -> tuple[float | None, tuple[str, ...]]:
    rows = list(parts)
    known = [each * number for _, each, number in rows if each is not None]
    if not known:
        return None, ()
    # Filters and pads draw nothing, and small parts are seldom listed: only a shelf is a gap worth telling.
    gaps = (part.name for part, each, _ in rows if each is None and part.item == ADM)
    return round(float(sum(known)), 6), tuple(gaps)


def _parts(
    network: Network, rings: Sequence[Ring], sections: Sequence[Section], units: Sequence[Unit]
) -> Counter[Part]:
    """Ports and cards are left out, since they follow their services."""
    part_for, named, hops = network.catalogue.part_for, network.offer.part_named, hops_by_id(rings)
    parts, lit = Counter[Part](), {section.of for section in sections}
    for ring in rings:
        rate = network.demand.ring_rate(ring)
        parts[part_for(ADM, rate)] += ring.adms
        unrecorded = sum(hop.id not in lit for hop in ring.lightpaths)
        parts[part_for(LINE_OPTIC, rate)] += unrecorded * optics_for(network, ring)
    staying = _staying(network, rings, sections)
    names = [p.part for s in staying if s.of in hops for p in section_pieces(network, *hops[s.of], s)]
    passed = {step for section in staying for step in section.path}
    names += (unit.part for unit in units if unit.id in passed)
    parts.update(named[name] for name in names if name in named)
    return parts


def _others(network: Network) -> list[Bearer]:
    return [each for each in network.inventory.system_by_id.values() if not each.planned]


def _staying(network: Network, rings: Sequence[Ring], sections: Sequence[Section]) -> list[Section]:
    hops = hops_by_id([*rings, *_others(network)])
    return [section for section in sections if section.of in hops]


def _pairs(network: Network, rings: Sequence[Ring], sections: Sequence[Section]) -> int:
    """What has no light on record shares pairs as the channel plan says."""
    staying, plan = _staying(network, rings, sections), CHANNEL_PLANS[network.settings.channel_plan]
    pairs: set[object] = {fibre for section in staying for fibre in section.fibres}
    lit = {section.of for section in staying}
    for each in (*rings, *_others(network)):
        sides = optics_for(network, each) // 2 if isinstance(each, Ring) else 1
        links = (link for hop in each.lightpaths if hop.id not in lit for link in hop.links)
        pairs.update((link, plan.fibre_pair(each.channel or 1), n) for link in links for n in range(sides))
    return len(pairs)
