"""The sets of ring types that are worth planning with, for these signals and these prices."""

from collections.abc import Collection, Iterable, Sequence
from itertools import combinations

from ringplanner.model.costs import CostModel
from ringplanner.model.demand import Service
from ringplanner.model.equipment.catalogue import ADM, Catalogue
from ringplanner.model.equipment.signals import LINES, OTN, PROTECTIONS, SONET, UPSR, RingType, usual_spelling
from ringplanner.model.network import Network
from ringplanner.model.rings.ring_types import fits_any, rates_beside, suggested_type

Mix = tuple[RingType, ...]

MOST_RATES = {SONET: 3, OTN: 2}
MOST_PAIRS, MOST_RATES_IN_EACH_PROTECTION = 4, 2


def _carried(kinds: Collection[RingType], signals: Collection[str]) -> set[str]:
    return {signal for signal in signals if fits_any(kinds, signal)}


def _in_order(kinds: Iterable[RingType]) -> Mix:
    return tuple(sorted(set(kinds), key=lambda k: (k.line[0] == OTN, k.line[1], k.rate, k.protection)))


def _is_sdh(rate: str) -> bool:
    return usual_spelling(rate).startswith("STM")


def _shelves(catalogue: Catalogue, signals: Collection[str], usual: RingType) -> Mix:
    """The few priced rates that suit, each as a UPSR. Those that no other can replace come first."""
    rates = [p.rate for p in catalogue.parts if p.item == ADM and p.rate and p.price is not None]
    by_line: dict[tuple[str, int], RingType] = {}
    # An OC-48 and an STM-16 are one choice, so the kind that the network has is taken.
    for rate in sorted(rates, key=lambda rate: _is_sdh(rate) != _is_sdh(usual.rate)):
        if usual_spelling(rate) in LINES and _carried([kind := RingType(rate)], signals):
            by_line.setdefault(kind.line, kind)
    chosen = []
    for family, most in MOST_RATES.items():
        kinds = _in_order(kind for kind in by_line.values() if kind.line[0] == family)
        whole = _carried(kinds, signals)
        enough = [n for n, kind in enumerate(kinds) if _carried([kind], signals) == whole]
        wanted = [n for n in enough if usual.line[0] == family and kinds[n].line[1] <= usual.line[1]]
        middle = wanted[-1] if wanted else enough[0] if enough else 0
        chosen += [kinds[n] for n in sorted(range(len(kinds)), key=lambda n: abs(n - middle))[:most]]
    return _in_order(chosen)


def suggested_types(services: Collection[Service], catalogue: Catalogue) -> Mix:
    """With prices, all the shelves that suit: the planner knows better than a rule which is cheap where."""
    usual, signals = suggested_type(services), {each.rate for each in services if each.rate}
    priced = _shelves(catalogue, signals, usual)
    is_enough = priced and _carried([usual], signals) <= _carried(priced, signals)
    return priced if is_enough else _in_order([*priced, usual])


def _protected(kinds: Iterable[RingType], protection: str, signals: Collection[str]) -> Mix:
    """OTN has only the one protection. A type that can carry nothing is left out."""
    changed = (RingType(k.rate, UPSR if k.line[0] == OTN else protection) for k in kinds)
    return _in_order(kind for kind in changed if _carried([kind], signals))


def _rates_to_try(network: Network, own: Sequence[RingType], signals: Collection[str]) -> Mix:
    usual = suggested_type(network.circuits)
    known = [RingType(kind.rate) for kind in own if usual_spelling(kind.rate) in LINES]
    found = list(_shelves(network.catalogue, signals, known[0] if known else usual))
    if known and not found:
        found = [RingType(rate) for rate in (*rates_beside(known[0].rate), usual.rate, "OTU2")]
    elif known and not _carried([usual], signals) <= _carried([*known, *found], signals):
        found.append(usual)
    return _protected({kind.line: kind for kind in (*found, *known)}.values(), UPSR, signals)


def mixes_to_compare(network: Network) -> list[Mix]:
    """The network's own first, and then the most promising, since the user may stop at any of them."""
    own = network.settings.ring_types or (suggested_type(network.circuits),)
    signals = {circuit.rate for circuit in network.circuits if circuit.rate}
    rates, prices = _rates_to_try(network, own, signals), CostModel(network.catalogue, ())
    # A rate that no optic serves is tried alone, where its refusal spoils no mix.
    dark = [kind for kind in rates if network.settings.light and not network.offer.optics_for(kind.rate)]
    rates = tuple(kind for kind in rates if kind not in dark)
    protections = list(dict.fromkeys((own[0].protection, *PROTECTIONS)))
    everything = _carried(rates, signals)

    def enough(size: int, most: int) -> list[Mix]:
        """The sets of so many rates that leave no signal out, the cheapest shelves first."""
        sets = [each for each in combinations(rates, size) if _carried(each, signals) == everything]
        return sorted(sets, key=lambda each: sum(prices.reckoned(ADM, k.rate) for k in each))[:most]

    def under(protection: str, kinds: Mix) -> Mix:
        """Half of a 2-fibre BLSR is for protection, so the largest signals may need a UPSR beside it."""
        mix = _protected(kinds, protection, signals)
        lost = _carried(kinds, signals) - _carried(mix, signals)
        return _in_order([*mix, *[kind for kind in kinds if _carried([kind], lost)][-1:]])

    mixes = [
        *(under(protection, rates) for protection in protections),
        *(under(protections[0], pair) for pair in enough(2, MOST_PAIRS)),
        *((kind,) for kind in own),
        *(_protected([kind], protections[0], signals) for kind in rates),
        *(
            _protected(alone, protection, signals)
            for alone in enough(1, MOST_RATES_IN_EACH_PROTECTION)
            for protection in protections
        ),
    ]
    mixes = [own, *mixes, _in_order(kind for mix in (own, *mixes) for kind in mix)]
    mixes += [_protected([kind], protections[0], signals) for kind in dark]
    once: dict[frozenset[RingType], Mix] = {}
    for mix in filter(None, mixes):
        once.setdefault(frozenset(mix), mix)
    return list(once.values())


def mix_name(mix: Mix) -> str:
    """Such as "OC-48 + OC-192 2-fibre BLSR, OTU2 UPSR"."""
    rates: dict[str, list[str]] = {}
    for kind in mix:
        rates.setdefault(kind.scheme.title, []).append(kind.rate)
    return ", ".join(f"{' + '.join(each)} {title}" for title, each in rates.items())
