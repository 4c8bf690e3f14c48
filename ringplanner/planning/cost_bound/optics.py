"""The least that it costs to send light from a site into one of its links."""

import math
from collections.abc import Iterable
from functools import cache

from ringplanner.analysis.light.budgets import link_loss
from ringplanner.model import Light, Link, Network, Part
from ringplanner.model.design import hops_by_id
from ringplanner.model.equipment.catalogue import AMPLIFIER, COMPENSATOR, FILTER
from ringplanner.model.light.rules import CWDM, DARK, DWDM, GREY_1310, GREY_1550, PS_PER_NM_KM_AT_1310, WDM

# In dB and ps/nm. It is wider than the verifier's, so that no optic that passes there is ruled out here.
SLACK = 1e-4


class Optics:
    """A price is infinite where there is no way, and nothing where the part may be installed already."""

    def __init__(self, network: Network) -> None:
        self._network, self._light = network, network.settings.light or Light()
        self._on_offer = cache(network.offer.optics_for)
        parts = network.offer.part_named
        stand = [(unit.site, parts[unit.part]) for unit in network.units]
        self._unit = {
            item: 0.0 if any(part.item == item for _, part in stand) else _least(network.offer.of_item(item))
            for item in (AMPLIFIER, COMPENSATOR)
        }
        self._filter = _least(network.offer.of_item(FILTER))
        self._with_filter = {site for site, part in stand if part.item == FILTER}
        self._filtered = {part.band for part in parts.values() if part.item == FILTER}
        self._rented = {fibre.link for section in network.sections for fibre in section.fibres}
        # A hop that is lit anew frees its optics for other hops. At its ends it takes as many as it frees.
        hops = hops_by_id((*network.locked_rings, *network.systems, *network.wavelengths))
        ends = {name: (hop.a, hop.b) for name, (_, hop) in hops.items()}
        self._swapping = {section.a for section in network.sections}
        self._spare = {section.a for section in network.sections if section.a not in ends.get(section.of, ())}

    def alone(self, site: str, link: Link, rate: str | None) -> float:
        """On a fibre of its own."""
        return math.inf if link.lit_as == WDM else self._cheapest(site, link, rate, self._on_offer(rate))

    def filtered(self, site: str, link: Link, rate: str | None) -> float:
        """Through a filter at this site, whose own price is `filter_at`."""
        optics = [optic for optic in self._on_offer(rate) if optic.band in self._filtered]
        is_barred = link.lit_as == DARK or self.filter_at(site) == math.inf
        return math.inf if is_barred else self._cheapest(site, link, rate, optics)

    def filter_at(self, site: str) -> float:
        return 0.0 if site in self._with_filter else self._filter

    def rent(self, link: Link) -> float:
        """Of a pair."""
        km = 0 if link.id in self._rented else self._network.plant.link_km[link.id] or 0
        return round(km * self._light.price_per_pair_km, 6)

    def _cheapest(self, site: str, link: Link, rate: str | None, optics: Iterable[Part]) -> float:
        if site in self._swapping:
            return 0.0 if site in self._spare else _least(self._on_offer(rate))
        return min(((optic.price or 0) + self._help(optic, link) for optic in optics), default=math.inf)

    def _help(self, optic: Part, link: Link) -> float:
        """The units without which it cannot even cross this link. Coloured light may share them."""
        assert optic.launch and optic.receive
        light, units = self._light, []
        budget = optic.launch[0] - optic.receive[0] - (optic.penalty or 0) - light.margin_db
        if link_loss(self._network, link.id, optic.band) > budget + SLACK:
            units.append(self._unit[AMPLIFIER] if optic.band in (GREY_1550, DWDM) else math.inf)
        per_km = PS_PER_NM_KM_AT_1310 if optic.band == GREY_1310 else light.ps_per_nm_km
        spread = per_km * (self._network.plant.link_km[link.id] or 0)
        if optic.dispersion is not None and abs(spread) > optic.dispersion + SLACK:
            units.append(self._unit[COMPENSATOR])
        return 0.0 if optic.band in (CWDM, DWDM) and sum(units) < math.inf else sum(units)


def _least(parts: Iterable[Part]) -> float:
    return min((part.price or 0.0 for part in parts), default=math.inf)
