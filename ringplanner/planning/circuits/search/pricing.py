"""Estimates of money, as the search's kernels read them."""

import numpy as np

from ringplanner.model.equipment.catalogue import CARD, PORT
from ringplanner.planning.circuits.search.state_kernel import UNIT, Kind, Prices, Reach, Signal
from ringplanner.planning.circuits.search.tables import Tables
from ringplanner.planning.compiling import arrays
from ringplanner.planning.compiling.arrays import NONE
from ringplanner.planning.compiling.records import Table
from ringplanner.planning.money.estimates import Estimates

MOST_REACHES, DEEPEST, CYCLES_REMEMBERED = 80, 64, 65_521
# In ADMs, for a link of average length. Of routes that cost the same it picks the shortest.
TIE = 1e-5


def blank_prices(tables: Tables) -> Prices:
    """Only a search that will count money needs room for it."""
    kinds, links = len(tables.demands.kinds), len(tables.demands.plant.link_ids) if tables.signals else 0
    signals = Table(Signal, len(tables.signals))
    signals.columns["card_ports"] = 1
    return Prices(
        signals=signals,
        reaches=Table(Reach, kinds * MOST_REACHES),
        first_reach=arrays.blank_ints(kinds + 1),
        beyond=arrays.blank_floats(kinds),
        link_loss=arrays.blank_floats(links),
        link_km=arrays.blank_floats(links),
        link_prices=arrays.blank_ints(links * DEEPEST),
        pairs=arrays.blank_ints(links),
        cycle_by_tag=arrays.blank_ints(CYCLES_REMEMBERED if links else 1, NONE),
        depth=DEEPEST,
    )


class PriceList:
    """One set of estimates in whole numbers, for all the searches of a round."""

    def __init__(self, tables: Tables, estimates: Estimates) -> None:
        self._tables, self._estimates, kinds = tables, estimates, tables.demands.kinds
        shelves = [estimates.adm(kind.rate, kind.scheme.optics) for kind in kinds]
        optics = [
            min((r.price for r in estimates.reaches(k.rate)), default=0) * k.scheme.optics / 2 for k in kinds
        ]
        whole = [max(shelf + each, 1e-6) for shelf, each in zip(shelves, optics, strict=True)]
        self.first_kind = tables.best_value(whole)
        self._scale = UNIT / whole[self.first_kind]
        self.adms = [max(1, round(self._scale * shelf)) for shelf in shelves]
        self._link_prices = self._price_links(kinds[self.first_kind].rate) if estimates.has_light else []

    def _price_links(self, rate: str) -> list[int]:
        plant, estimates = self._tables.demands.plant, self._estimates
        tie = UNIT * TIE / (float(np.mean(plant.km)) or 1)
        return [
            round(self._scale * estimates.link(name, pairs, rate) + tie * km * pairs)
            for name, km in zip(plant.link_ids, plant.km, strict=True)
            for pairs in range(DEEPEST)
        ]

    def write(self, kinds: Table[Kind], prices: Prices) -> None:
        network, scale = self._tables.demands.network, self._scale
        kinds.columns["price"] = self.adms
        for rate, number in self._tables.signals.items():
            signal, ports = prices.signals[number], network.catalogue.part_for(CARD, rate).ports
            signal.port_price, signal.card_ports = (
                round(scale * network.costs.reckoned(PORT, rate)),
                ports or 1,
            )
            signal.card_price = round(scale * network.costs.reckoned(CARD, rate)) if ports else 0
        prices.of_ports = bool(prices.signals.columns["card_price"].any())
        if self._estimates.has_light:
            self._write_routes(prices)

    def _write_routes(self, prices: Prices) -> None:
        demands, estimates, row = self._tables.demands, self._estimates, 0
        for number, kind in enumerate(demands.kinds):
            reaches = estimates.reaches(kind.rate)
            # The dearest is the one that reaches furthest.
            for reach in (*reaches[: MOST_REACHES - 1], *reaches[MOST_REACHES - 1 :][-1:]):
                prices.reaches.columns[row] = round(self._scale * reach.price), *reach[1:]
                row += 1
            prices.first_reach[number + 1] = row
            prices.beyond[number] = self._scale * estimates.price_per_db_beyond(kind.rate)
        for number, name in enumerate(demands.plant.link_ids):
            prices.link_loss[number], prices.link_km[number] = estimates.loss[name], estimates.km[name]
        arrays.fill(prices.link_prices, self._link_prices)
        prices.patch, prices.of_routes = estimates.patch, True
