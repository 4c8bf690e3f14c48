"""The equipment that a design needs at each site, and its cost."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from ringplanner.analysis.light.equipment import Piece, light_equipment, pairs_used
from ringplanner.analysis.remembering import remembered
from ringplanner.inventory.equipment import on_own_terminals, optics_for, standing, taken_by, terminals_of
from ringplanner.inventory.rearranging import as_rearranged
from ringplanner.inventory.spares import Want, drawn, is_chosen_by_figures
from ringplanner.model import COST, Design, Network, Ring, System
from ringplanner.model.equipment.catalogue import (
    ADM,
    CARD,
    ITEMS,
    LIGHT_ITEMS,
    LINE_OPTIC,
    PORT,
    TERMINAL,
    Part,
)
from ringplanner.model.inventory import Spot
from ringplanner.model.light.generic_parts import is_generic
from ringplanner.text.words import count, listed, natural_key

FIBRE = "Fibre pair"
_IN_ORDER = (*ITEMS, *LIGHT_ITEMS, FIBRE)


class Share(NamedTuple):
    """Those of a line's optics that have one wavelength."""

    wavelength: str
    quantity: int
    installed: int
    from_store: int = 0


@dataclass(frozen=True)
class Line:
    """Of `quantity`, `installed` stand there already and `from_store` are spares. `cost` is of them all."""

    site: str
    item: str
    rate: str | None
    quantity: int
    installed: int
    part_number: str
    price: float | None
    shares: tuple[Share, ...] = ()
    from_store: int = 0

    @property
    def title(self) -> str:
        named = self.part_number if self.shares or self.item not in ITEMS else ""
        return f"{self.item} {named or self.rate or ''}".strip()

    @property
    def wavelength(self) -> str:
        """Empty for all but the optics of a design with light."""
        if len(self.shares) == 1:
            return self.shares[0].wavelength
        return "; ".join(
            f"{each.quantity} × {each.wavelength}{f' ({each.installed} installed)' if each.installed else ''}"
            for each in self.shares
        )

    @property
    def to_order(self) -> int:
        return self.quantity - self.installed - self.from_store

    @property
    def cost(self) -> float | None:
        return None if self.price is None else round(self.price * self.quantity, 6)

    @property
    def cost_to_order(self) -> float | None:
        return None if self.price is None else round(self.price * self.to_order, 6)


def _for_rings(network: Network, rings: Iterable[tuple[Ring, Iterable[str]]]) -> Counter[Spot]:
    needed = Counter[Spot]()
    for ring, sites in rings:
        rate, optics = network.demand.ring_rate(ring), optics_for(network, ring)
        for site in sites:
            needed[site, ADM, rate] += 1
            if not network.settings.light:
                needed[site, LINE_OPTIC, rate] += optics
    return needed


def _for_systems(network: Network, systems: Iterable[System]) -> Counter[Spot]:
    """With light, each hop's optics are chosen instead."""
    unlit = () if network.settings.light else systems
    return Counter((site, LINE_OPTIC, each.rate) for each in unlit for site in (each.a, each.b))


def comes_with_card(network: Network, item: str, rate: str | None) -> bool:
    """Whether it is a port that has no price, since the card that it is on has one."""
    if item != PORT or network.costs.price(PORT, rate) is not None:
        return False
    card = network.catalogue.part_for(CARD, rate)
    return bool(card.ports) and card.price is not None


@remembered
def bill_of_materials(network: Network, design: Design) -> list[Line]:
    """One line for each site, item and rate, or with light each part, with sites in the network's order."""
    network = as_rearranged(network, design)
    needed = _for_rings(network, ((ring, ring.sites) for ring in design.rings))
    needed.update(_for_systems(network, design.systems))
    needed.update(taken_by(network, design.carried, design.system_by_id.values()))
    needed.update(terminals_of(on_own_terminals(network, design)))
    built = ((ring, network.inventory.installed_sites(ring.id)) for ring in design.rings if ring.locked)
    installed = _for_rings(network, built)
    installed.update(_for_systems(network, (each for each in network.systems if not each.planned)))
    installed = (installed | standing(network)) & needed
    order, lines = {node.id: place for place, node in enumerate(network.nodes)}, []
    for key, quantity in needed.items():
        number, price = network.catalogue.part_for(*key[1:]).part_number, network.costs.price(*key[1:])
        price = 0.0 if comes_with_card(network, *key[1:]) else price
        lines.append(Line(*key, quantity, installed[key], number, price))
    if network.settings.light:
        lines += [*_light_lines(network, design), *_fibre_lines(network, design)]
    lines.sort(key=lambda n: (order[n.site], place_in_bill(n)))
    if not network.spares:
        return lines
    given, _ = drawn(network.spares, [wanted(network, line, line.to_order) for line in lines])
    return [_with_spares(line, number) if number else line for line, number in zip(lines, given, strict=True)]


def place_in_bill(line: Line) -> tuple[int, str, str]:
    return _IN_ORDER.index(line.item), line.rate or "", line.part_number


@remembered
def to_deliver(network: Network, design: Design) -> list[Line]:
    """What is bought, or sent from the store. A port that has no price of its own comes with its card."""
    return [
        line
        for line in bill_of_materials(network, design)
        if line.to_order or line.from_store
        if line.item != PORT or line.price or not network.catalogue.part_for(CARD, line.rate).ports
    ]


def description_of(network: Network, line: Line) -> str:
    """The catalogue's, or else what kind of thing it is."""
    part = network.catalogue.part_for(line.item, line.rate)
    if is_chosen_by_figures(network, line.item):
        part = network.offer.part_named.get(line.part_number, Part(line.item))
    kind = f"{line.rate} {line.item if line.item == ADM else line.item.lower()}" if line.rate else line.item
    if not part.description:
        return kind
    # A generic part's gives only its figures.
    return f"{kind}: {part.description}" if is_generic(part) else part.description


def wanted(network: Network, line: Line, quantity: int) -> Want:
    """No store holds fibre."""
    is_exact = is_chosen_by_figures(network, line.item)
    return Want(line.item, line.rate, line.part_number, 0 if line.item == FIBRE else quantity, is_exact)


def _with_spares(line: Line, number: int) -> Line:
    shares, left = [], number
    for share in line.shares:
        shares.append(share._replace(from_store=min(left, share.quantity - share.installed)))
        left -= shares[-1].from_store
    return replace(line, from_store=number, shares=tuple(shares))


def _light_lines(network: Network, design: Design) -> Iterator[Line]:
    needed, installed = light_equipment(network, design)
    pieces: dict[Piece, list[Share]] = {}
    for piece in sorted(needed, key=lambda piece: natural_key(piece.wavelength)):
        share = Share(piece.wavelength, needed[piece], installed[piece])
        pieces.setdefault(piece._replace(wavelength=""), []).append(share)
    for piece, shares in pieces.items():
        part = network.offer.part_named.get(piece.part)
        yield Line(
            piece.site,
            piece.item,
            piece.rate,
            sum(share.quantity for share in shares),
            sum(share.installed for share in shares),
            piece.part,
            part.price if part else None,
            tuple(shares) if piece.item == LINE_OPTIC else (),
        )


def _fibre_lines(network: Network, design: Design) -> Iterator[Line]:
    """Each link's pairs are put down to its first site."""
    price = network.settings.light.price_per_pair_km if network.settings.light else 0
    built = pairs_used(network.sections)
    for link, pairs in pairs_used(design.sections).items() if price else ():
        if link in network.plant.link_by_id and (km := network.plant.link_km[link]):
            site, installed = network.plant.link_by_id[link].a, len(pairs & built.get(link, set()))
            yield Line(site, FIBRE, None, len(pairs), installed, f"link {link}", round(price * km, 6))


def in_total(lines: Iterable[Line]) -> list[Line]:
    """A line for each part, and for each wavelength of an optic, which is how they are sold."""
    totals: dict[tuple[str, ...], Line] = {}
    for line in lines:
        whole = Share("", line.quantity, line.installed, line.from_store)
        for wavelength, quantity, installed, spares in line.shares or [whole]:
            key = (line.item, line.rate or "", line.part_number, natural_key(wavelength))
            if known := totals.get(key):
                quantity, installed = quantity + known.quantity, installed + known.installed
                spares += known.from_store
            shares = (Share(wavelength, quantity, installed, spares),) if line.shares else ()
            totals[key] = replace(
                line, site="", quantity=quantity, installed=installed, shares=shares, from_store=spares
            )
    return [totals[key] for key in sorted(totals)]


def order_by_site(lines: Iterable[Line]) -> list[tuple[str, int, float | None]]:
    """How many items each site is to get, and the cost of those that have a price."""
    totals = []
    for site, group in groupby((line for line in lines if line.to_order), lambda line: line.site):
        own = list(group)
        prices = [line.cost_to_order for line in own if line.cost_to_order is not None]
        totals.append((site, sum(line.to_order for line in own), round(sum(prices), 6) if prices else None))
    return totals


def order_text(lines: Iterable[Line]) -> str:
    ordered, spares = Counter[str](), Counter[str]()
    for line in lines:
        ordered[line.item] += line.to_order
        spares[line.item] += line.from_store
    return _counted(ordered) + (f" (and from the store {_counted(spares)})" if spares.total() else "")


def _counted(totals: Counter[str]) -> str:
    nouns = {item: item if item == ADM else item.lower() for item in _IN_ORDER}
    return ", ".join(count(totals[item], noun) for item, noun in nouns.items() if totals[item]) or "nothing"


def _missing(unpriced: Sequence[str]) -> str:
    return f" (no price for {listed(unpriced, 3)})" if unpriced else ""


@dataclass(frozen=True)
class Costs:
    """`total` covers the priced items only. `saving` is None unless all that it depends on has a price."""

    total: float
    to_order: float
    saving: float | None
    unpriced: tuple[str, ...]
    currency: str
    unpriced_to_order: tuple[str, ...]

    def money(self, amount: float) -> str:
        return f"{amount:,.2f} {self.currency}".strip()

    @property
    def order_text(self) -> str:
        return self.money(self.to_order) + _missing(self.unpriced_to_order)

    @property
    def text(self) -> str:
        saving = ""
        if self.saving is not None:
            saving = f", {self.money(abs(self.saving))} {'less' if self.saving >= 0 else 'more'} than 1+1"
        left = self.money(self.to_order)
        if self.unpriced_to_order:
            left = f"{left} and parts without a price" if self.to_order else "only parts without a price"
        order = f". Still to order: {left}" if self.to_order != self.total else ""
        return f"Cost {self.money(self.total)}{_missing(self.unpriced)}{saving}{order}"


def costs(network: Network, design: Design, bill: Sequence[Line] | None = None) -> Costs | None:
    """None if nothing that the design needs has a price. Give its `bill` if that is at hand."""
    light = network.settings.light
    if all(part.price is None for part in network.catalogue.parts) and not (
        light and light.price_per_pair_km
    ):
        return None
    totals = in_total(bill_of_materials(network, design) if bill is None else bill)
    unpriced = [line for line in totals if line.price is None]
    if len(unpriced) == len(totals):
        return None
    saving = None
    # What the light of 1+1 would cost is not known.
    only_rings = not (network.grooms or design.carried or design.systems or light)
    if only_rings and all(line.item == TERMINAL for line in unpriced):
        optics = network.settings.line_optics
        carried = Counter(path.rate for path in network.lightpaths if path.id in design.placement)
        alone = sum(2 * n * (network.costs.adm_price(rate, optics) or 0) for rate, n in carried.items())
        saving = round(alone - sum(line.cost or 0 for line in totals if line.item in (ADM, LINE_OPTIC)), 6)
    names = tuple(dict.fromkeys(line.title for line in unpriced))
    wanted = tuple(dict.fromkeys(line.title for line in unpriced if line.to_order))
    total, to_order = sum(line.cost or 0 for line in totals), sum(line.cost_to_order or 0 for line in totals)
    return Costs(round(total, 6), round(to_order, 6), saving, names, network.catalogue.currency, wanted)


def _has_cost(network: Network) -> bool:
    """Designs of the earlier versions have no such field."""
    rules = network.settings
    is_asked = rules.light or rules.carry_all or rules.max_fill or rules.minimise == COST
    return bool(is_asked or rules.retire or rules.consolidate is not None or network.spares)


def with_cost(network: Network, design: Design) -> Design:
    """Prices, and what is installed, may change while a design stays current. So this is asked again."""
    money = costs(network, design) if _has_cost(network) else None
    cost = money.to_order if money else None
    if design.cost_bound is not None and design.fingerprint != network.fingerprint:
        design = design.without_cost_bound()
    return design if cost == design.cost else replace(design.without_cost_bound(), cost=cost)


def cost_faults(network: Network, design: Design) -> list[str]:
    """Of a design that is otherwise sound."""
    if design.cost is None or not _has_cost(network):
        return []
    if (cost := with_cost(network, design).cost) is None:
        return [f'"cost" is {design.cost:,.2f}, but nothing in the order has a price.']
    wrong = not abs(cost - design.cost) <= 0.01
    return [f'"cost" is {design.cost:,.2f}, but the order comes to {cost:,.2f}.'] if wrong else []
