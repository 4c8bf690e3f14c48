"""Where the order's money goes: by kind of part, by ring or system, and by site."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ringplanner.analysis.light.equipment import section_pieces
from ringplanner.analysis.materials import FIBRE, Line
from ringplanner.inventory.equipment import optics_for, port_rate, wavelength_under
from ringplanner.inventory.light import built_sections
from ringplanner.model import Bearer, Design, Fibre, Network, Ring, Section
from ringplanner.model.equipment.catalogue import ADM, CARD, ITEMS, LINE_OPTIC, PORT, TERMINAL
from ringplanner.text.words import natural_key

# For terminals of services that are on no ring and no system.
ELSEWHERE = "On no ring"
# A line of the bill: its site, item, rate and, for light, its part.
_Key = tuple[str, str, str | None, str]


class Sum(NamedTuple):
    name: str
    cost: float
    # From 0 to 1.
    share: float
    # The parts that are to be ordered for it and are not in its cost.
    unpriced: tuple[str, ...] = ()
    # For a kind of part: what the design with the fewest ADMs spends on it.
    fewest: float | None = None


class _Claim(NamedTuple):
    """What a ring or system uses of a line of the bill, and how much of that is new."""

    key: _Key
    owner: str
    used: float
    new: float


@dataclass(frozen=True)
class Spending:
    by_kind: Sequence[Sum] = ()
    by_ring: Sequence[Sum] = ()
    by_site: Sequence[Sum] = ()

    @staticmethod
    def of(network: Network, design: Design, bill: Sequence[Line]) -> "Spending":
        order = [line for line in bill if line.to_order]
        kinds = _sums((line.item, line, 1.0) for line in order)
        if design.fewest:
            theirs, ours = design.fewest.items, {each.name for each in kinds}
            kinds += [Sum(item, 0.0, 0.0) for item in theirs if item not in ours]
            kinds = [each._replace(fewest=float(theirs.get(each.name, 0))) for each in kinds]
        return Spending(
            kinds,
            _sums(_shared_out(network, design, order)),
            _sums((line.site, line, 1.0) for line in order),
        )


def _sums(shares: Iterable[tuple[str, Line, float]]) -> list[Sum]:
    """The dearest first, in whole cents. Those that rounding leaves go to the largest remainders."""
    exact, unpriced = defaultdict[str, float](float), defaultdict[str, dict[str, None]](dict)
    for name, line, share in shares:
        exact[name] += 100 * share * (line.cost_to_order or 0)
        if line.price is None:
            unpriced[name][line.title] = None
    total, cents = round(math.fsum(exact.values())), {name: math.floor(n) for name, n in exact.items()}
    for name in sorted(exact, key=lambda name: cents[name] - exact[name])[: total - sum(cents.values())]:
        cents[name] += 1
    return [
        Sum(name, cents[name] / 100, cents[name] / max(1, total), tuple(unpriced[name]))
        for name in sorted(cents, key=lambda name: (-cents[name], natural_key(name)))
        if cents[name] or unpriced[name]
    ]


def _shared_out(network: Network, design: Design, order: Iterable[Line]) -> Iterator[tuple[str, Line, float]]:
    """A line goes to those that need it anew. Where nobody does, it goes to all that use it."""
    used, new = (defaultdict[_Key, dict[str, float]](lambda: defaultdict(float)) for _ in range(2))
    for claims in (_of_shelves, _of_services, _of_light):
        for claim in claims(network, design):
            used[claim.key][claim.owner] += claim.used
            if claim.new:
                new[claim.key][claim.owner] += claim.new
    for line in order:
        key = (
            line.site,
            line.item,
            line.rate,
            line.part_number if line.shares or line.item not in ITEMS else "",
        )
        weights = new[key] or used[key] or {ELSEWHERE: 1.0}
        total = sum(weights.values())
        yield from ((owner, line, weight / total) for owner, weight in weights.items())


def _title(design: Design, bearer: Bearer) -> str:
    """A wavelength may have the name of a ring."""
    noun = "Ring" if isinstance(bearer, Ring) else "Wavelength" if design.is_wavelength(bearer) else "System"
    return f"{noun} {bearer.id}"


def _of_shelves(network: Network, design: Design) -> Iterator[_Claim]:
    """ADMs and terminals, and the optics that no lighting has chosen."""
    for bearer in design.bearers:
        owner, rate = _title(design, bearer), network.demand.ring_rate(bearer)
        standing = network.inventory.standing_sites(bearer)
        if isinstance(bearer, Ring):
            sites, parts = bearer.sites, {ADM: 1, LINE_OPTIC: optics_for(network, bearer)}
        else:
            sites, parts = (bearer.a, bearer.b), {TERMINAL: 1}
            parts |= {} if design.is_wavelength(bearer) else {LINE_OPTIC: 1}
        for site in sites:
            for item, number in parts.items():
                yield _Claim((site, item, rate, ""), owner, number, 0 if site in standing else number)


def _of_services(network: Network, design: Design) -> Iterator[_Claim]:
    """Ports and cards, and the terminals of tails that have no recorded way."""
    live = {item.id for item in network.in_service if not item.planned}
    ports, old_ports = Counter[tuple[str, str | None, str]](), Counter[tuple[str, str | None, str]]()
    for item in design.carried:
        service = network.demand.service_by_id[item.id]
        rate = port_rate(service)
        # A service that moves needs ports in the shelves that it comes to.
        before = network.inventory.legs_of[item.id] if item.id in live else ()
        met = {(leg.bearer, site) for leg in before for site in (leg.a, leg.b)}
        for leg in item.legs:
            bearer = design.bearer_of(leg)
            for site in (leg.a, leg.b):
                if bearer and (leg.slots or site not in (service.a, service.b)):
                    ports[port := (site, rate, _title(design, bearer))] += 1
                    old_ports[port] += (bearer.id, site) in met
                elif not bearer and not wavelength_under(leg, design.wavelengths_of.get(item.id, ())):
                    yield _Claim((site, TERMINAL, rate, ""), ELSEWHERE, 1, item.id not in live)
    for (site, rate, owner), number in ports.items():
        old = old_ports[site, rate, owner]
        yield _Claim((site, PORT, rate, ""), owner, number, number - old)
        if each := network.catalogue.part_for(CARD, rate).ports:
            cards = math.ceil(number / each)
            yield _Claim((site, CARD, rate, ""), owner, cards, cards - math.ceil(old / each))


def _of_light(network: Network, design: Design) -> Iterator[_Claim]:
    """A unit or a fibre pair is shared equally between the signals that pass it."""
    built = built_sections(network, design)
    standing = {*(unit.id for unit in network.units), *(f for each in network.sections for f in each.fibres)}
    signals = Counter(step for section in design.sections for step in section.path)

    def claims(section: Section) -> Iterator[_Claim]:
        bearer, hop = design.hops[section.of]
        owner, is_new = _title(design, bearer), section not in built
        for piece in section_pieces(network, bearer, hop, section):
            yield _Claim(piece[:4], owner, 1, is_new)
        for step in section.path:
            if isinstance(step, Fibre):
                key = network.plant.link_by_id[step.link].a, FIBRE, None, f"link {step.link}"
            else:
                unit = design.unit_by_id[step]
                key = unit.site, network.offer.part_named[unit.part].item, None, unit.part
            yield _Claim(key, owner, 1 / signals[step], 0 if step in standing else 1 / signals[step])

    for section in design.sections:
        # The light of a ring that is still to be switched off is in the design too, and orders nothing.
        if section.of in design.hops:
            yield from claims(section)
