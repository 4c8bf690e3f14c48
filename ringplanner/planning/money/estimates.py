"""What a hop and a link will cost once they are lit, for searches that cannot light every design they try."""

import copy
import math
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from statistics import fmean
from typing import NamedTuple

from ringplanner.analysis.light.budgets import link_loss
from ringplanner.analysis.light.equipment import pairs_used
from ringplanner.inventory.spares import held
from ringplanner.model import Light, Network, Part
from ringplanner.model.equipment.catalogue import ADM, LINE_OPTIC
from ringplanner.model.light.rules import CWDM, DARK, DWDM, GREY_1310, PS_PER_NM_KM_AT_1310, WDM
from ringplanner.planning.light.budget import Stage
from ringplanner.planning.light.regenerating import Equipper, Passage
from ringplanner.planning.light.shelf import Shelf, ends, reach

# Losses at which a hop that needs amplifiers or regenerators is really equipped, to price its like.
SAMPLED_DB = (*range(8, 44, 3), 48, 56, 64)
MOST_PADS_TRIED = 3
# A hop that cannot be lit counts as so many ADMs, and more the more it loses.
UNLIT_IN_ADMS = 5
# A shared pair holds about so many hops.
HOPS_A_PAIR = 40
# Of its price. A search that took spares as free would waste them, and run past the last.
LEAST_FOR_A_SPARE = 0.1


class Reach(NamedTuple):
    """One way to light a hop. It serves if loss + `extra` × km is from `least_db` to `most_db`."""

    price: float
    least_db: float
    most_db: float
    extra: float = 0.0
    most_km: float = math.inf


class Estimates:
    """Parts without a price count as what stands in for them. With light off, hops and links cost nothing."""

    def __init__(self, network: Network, new_adms: int = 0) -> None:
        """The store's shelves and optics are spread over about so many `new_adms`."""
        self._network, self._light = network, network.settings.light or Light()
        self._new_adms = new_adms if network.spares else 0
        self.has_light = bool(network.settings.light)
        # The real cost of sharing pairs, over this estimate of it. Real lightings correct it.
        self.crowding = 1.0
        self._unshared = frozenset[str]()
        self.patch = self._light.patch_db
        self._shelf = Shelf(network)
        self._equipper = Equipper(self._shelf)
        self.reaches, self.premium = cache(self._reaches), cache(self._premium)
        # With the patch at one of its ends.
        self.loss = {k.id: link_loss(network, k.id) + self._light.patch_db for k in network.links}
        self.km = {name: km or 0.0 for name, km in network.plant.link_km.items()}
        used = pairs_used(network.sections)
        self.free = {
            k.id: math.inf if k.spare_fibres is None else k.spare_fibres // 2 - len(used.get(k.id, ()))
            for k in network.links
        }
        filters = sorted(map(self._shelf.cost, self._shelf.filters))
        self._trunk = 2 * filters[len(filters) // 2] if filters else math.inf

    def with_crowding(self, crowding: float) -> "Estimates":
        other = copy.copy(self)
        other.crowding = crowding
        return other

    def without_sharing(self, links: Iterable[str]) -> "Estimates":
        """Filters lose too much for these."""
        other = copy.copy(self)
        other._unshared = self._unshared.union(links)
        return other

    def adm(self, rate: str | None, optics: int) -> float:
        """With light, its optics are among the cost of its hops."""
        return self._paid(ADM, rate, 1) + (0 if self.has_light else self._paid(LINE_OPTIC, rate, optics))

    def _paid(self, item: str, rate: str | None, each: int) -> float:
        """On average, for so many on each new ADM."""
        price, wanted = each * self._network.costs.reckoned(item, rate), each * self._new_adms
        return (
            price * max(LEAST_FOR_A_SPARE, 1 - held(self._network, item, rate) / wanted) if wanted else price
        )

    def hop(self, rate: str | None, links: Sequence[str]) -> float:
        """The optics and units of one pair of dark fibres."""
        if not self.has_light:
            return 0.0
        loss = sum(map(self.loss.__getitem__, links)) - self._light.patch_db
        km, reaches = sum(map(self.km.__getitem__, links)), self.reaches(rate)
        for each in reaches:
            if each.least_db <= loss + each.extra * km <= each.most_db and km <= each.most_km:
                return each.price
        return self.price_per_db_beyond(rate) * loss

    def price_per_db_beyond(self, rate: str | None) -> float:
        """Of a hop that none of the `reaches` serves."""
        last = max(self.reaches(rate), key=lambda each: each.most_db, default=None)
        if last and last.most_db == SAMPLED_DB[-1]:
            return last.price / last.most_db
        return (
            UNLIT_IN_ADMS * max(self.adm(rate, 2), last.price if last else 0) / (last.most_db if last else 20)
        )

    def link(self, name: str, pairs: int, rate: str | None) -> float:
        """Its rent for so many new hops of about this rate, and what sharing its pairs adds."""
        if not (pairs and self.has_light):
            return 0.0
        rent, free = self.km[name] * self._light.price_per_pair_km, self.free[name]
        lit_as, premium = self._network.plant.link_by_id[name].lit_as, self.premium(rate)
        options = [pairs * rent] if pairs <= free and lit_as != WDM else []
        if lit_as != DARK and name not in self._unshared and self._trunk + premium < math.inf:
            # A link without a free pair is open only if a built filter has a port.
            for dark in {0, int(min(pairs - 1, max(0, free - 1)))}:
                trunks = -(-(pairs - dark) // HOPS_A_PAIR)
                shared = trunks * self._trunk + (pairs - dark) * premium
                options.append((dark + trunks) * rent + self.crowding * shared)
        return min(options, default=pairs * rent + max(1, pairs - free) * UNLIT_IN_ADMS * self.adm(rate, 2))

    def sharing(self, hops: Iterable[tuple[str | None, Sequence[str]]]) -> float:
        """What the links under these hops cost, each given by its rate and its links."""
        listed = list(hops)
        loads = Counter(link for _, links in listed for link in links)
        rate = Counter(rate for rate, _ in listed).most_common(1)[0][0] if listed else None
        return sum(self.link(name, pairs, rate) for name, pairs in loads.items())

    def _reaches(self, rate: str | None) -> list[Reach]:
        """The cheapest first."""
        if not self.has_light:
            return []
        found = [each for optic in self._shelf.optics(rate) for each in self._with_pads(optic)]
        km_per_db = sum(self.km.values()) / (sum(self.loss.values()) or 1)
        span = fmean(self.loss.values()) if self.loss else 10.0
        for db in SAMPLED_DB:
            spans = max(1, round(db / span))
            stage = Stage((db - (spans - 1) * self._light.patch_db) / spans, db * km_per_db / spans)
            equipped = self._equipper.cheapest(
                rate, self._shelf.optics(rate), [Passage(stage, stage)] * spans
            )
            if equipped and any(len(r.out.units) for r in equipped.reaches) + len(equipped.reaches) > 1:
                found.append(Reach(equipped.cost, db - 8, db))
        return sorted(found)

    def _with_pads(self, optic: Part) -> Iterable[Reach]:
        light, is_short = self._light, optic.band == GREY_1310
        least, most = ends(optic.launch)[1] - ends(optic.receive)[1], reach(optic) - light.margin_db
        per_km = PS_PER_NM_KM_AT_1310 if is_short else light.ps_per_nm_km
        km = optic.dispersion / per_km if optic.dispersion and per_km else math.inf
        price, extra = 2 * self._shelf.cost(optic), light.extra_1310 if is_short else 0.0
        yield Reach(price, least, most, extra, km)
        for step in range(1, MOST_PADS_TRIED + 1) if least > 0 else ():
            for pads in self._shelf.pads(least * step / MOST_PADS_TRIED)[-1:]:
                yield Reach(price + 2 * pads.cost, least - pads.loss, most - pads.loss, extra, km)

    def _premium(self, rate: str | None) -> float:
        """What coloured optics add to a hop, for each crowded link that it crosses. Most cross two."""
        prices = {optic: self._shelf.cost(optic) for optic in self._shelf.optics(rate)}
        coloured = min((p for optic, p in prices.items() if optic.band in (CWDM, DWDM)), default=math.inf)
        return coloured - min(prices.values(), default=0) + self._trunk / 8
