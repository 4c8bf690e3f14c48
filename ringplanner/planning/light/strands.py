"""What has to be lit: each hop of a ring or a system, once for each pair of fibres that it needs."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ringplanner.analysis.light.budgets import link_loss
from ringplanner.inventory.light import pairs_for
from ringplanner.model import Bearer, Network, Part, Ring, RingLightpath
from ringplanner.planning.light.shelf import Shelf


class Span(NamedTuple):
    """The links from one site that may have equipment to the next. It is the same from either end."""

    links: tuple[str, ...]
    a: str
    b: str
    # With the patches at the sites between.
    loss: float
    km: float


@dataclass(eq=False)
class Strand:
    number: int
    bearer: Bearer
    hop: RingLightpath
    copy: int
    rate: str | None
    # The cheapest first.
    optics: list[Part]
    # Whether the user chose the optic.
    overruled: bool
    spans: list[Span]
    # Where the spans meet, and both ends.
    sites: list[str]

    @property
    def protects(self) -> bool:
        """Such a one comes first where fibre or channels are short."""
        return isinstance(self.bearer, Ring)


def strands_of(network: Network, bearers: Iterable[Bearer], shelf: Shelf, recorded: set[str]) -> list[Strand]:
    """`recorded` are the hops whose light is built."""
    strands: list[Strand] = []
    with_record = {section.of for section in network.sections}
    spans: dict[tuple[str, ...], Span] = {}
    for bearer in bearers:
        as_built = network.inventory.ring_by_id.get(bearer.id, bearer)
        if network.inventory.standing_sites(bearer) and with_record.isdisjoint(
            hop.id for hop in as_built.lightpaths
        ):
            continue
        rate = network.demand.ring_rate(bearer)
        offered = shelf.optics(rate)
        for hop in bearer.lightpaths:
            if hop.id not in recorded:
                names = {each.optic for each in shelf.light.optics if {each.a, each.b} == {hop.a, hop.b}}
                chosen = [optic for optic in offered if optic.name in names] if names else []
                optics = chosen or offered
                course = _course(network, hop, shelf.light.patch_db, spans)
                for copy in range(max(1, pairs_for(network, bearer))):
                    strands.append(
                        Strand(len(strands), bearer, hop, copy, rate, optics, bool(chosen), *course)
                    )
    return strands


def _course(
    network: Network, hop: RingLightpath, patch: float, known: dict[tuple[str, ...], Span]
) -> tuple[list[Span], list[str]]:
    plant, spans, sites, start = network.plant, [], [hop.a], 0
    for end, site in enumerate(plant.route_nodes(hop.a, hop.links)[1:], 1):
        if site not in plant.without_equipment or end == len(hop.links):
            a, b, links = sites[-1], site, hop.links[start:end]
            if b < a:
                a, b, links = b, a, links[::-1]
            if links not in known:
                loss = sum(link_loss(network, link) for link in links) + patch * (len(links) - 1)
                known[links] = Span(links, a, b, loss, sum(plant.link_km[link] or 0.0 for link in links))
            spans.append(known[links])
            sites.append(site)
            start = end
    return spans, sites
