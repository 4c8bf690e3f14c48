"""The estimates, in tables for the kernels."""

from collections import Counter
from itertools import accumulate

import numpy as np

from ringplanner.inventory.light import pairs_for
from ringplanner.model import Design, Network, Ring
from ringplanner.planning.compiling import arrays
from ringplanner.planning.lightpaths.chains.traffic import Traffic
from ringplanner.planning.lightpaths.cheapening.ledger_kernel import Prices
from ringplanner.planning.money.estimates import Estimates

# Links are priced at each of the first few loads, at the last that has dark fibre, and then ever more seldom.
LOADS_PRICED, MOST_LOADS = (*range(9), 12, 16, 24, 40, 80, 160, 320), 640
# What a dB costs is taken from a hop that loses this much.
USUAL_DB = 24
# A link of the mean length breaks ties by this share of an ADM.
TIE_BREAK = 1e-7


class Tariff:
    """`design` shows what else takes fibre. The `prices` are whole after the first `update`."""

    def __init__(self, network: Network, traffic: Traffic, design: Design, estimates: Estimates) -> None:
        self._names, self._loss = traffic.plant.link_ids, estimates.loss
        counts = Counter(demand.rate for demand in traffic.demands for _ in demand.lightpaths)
        named = {demand.rate: demand.lightpaths[0].rate for demand in traffic.demands}
        rates = [named[number] for number in range(len(named))]
        self._rate = rates[counts.most_common(1)[0][0]]
        self._pairs = pairs = max(1, network.settings.line_optics // 2)
        self._others = _other_loads(network, design)
        reaches = [estimates.reaches(rate) for rate in rates]
        listed = [each for row in reaches for each in row]
        adms = [estimates.adm(rate, 2 * pairs) for rate in rates]
        usual = (each.price for each in estimates.reaches(self._rate) if each.most_db >= USUAL_DB)
        km = [estimates.km[name] for name in self._names]
        loads = min(MOST_LOADS, traffic.lightpath_count + 1)
        self.prices = Prices(
            arrays.floats(adms),
            arrays.ints(accumulate(map(len, reaches), initial=0)),
            arrays.floats(pairs * each.price for each in listed),
            arrays.floats(each.least_db for each in listed),
            arrays.floats(each.most_db for each in listed),
            arrays.floats(each.extra for each in listed),
            arrays.floats(each.most_km for each in listed),
            arrays.floats(pairs * estimates.price_per_db_beyond(rate) for rate in rates),
            *arrays.ragged([route.links for route in traffic.routes]),
            loss=arrays.blank_floats(len(km)),
            km=arrays.floats(km),
            one_more=arrays.blank_floats(len(km) * loads),
            loads=loads,
            patch_db=network.settings.light.patch_db if network.settings.light else 0.0,
            per_db=pairs * next(usual, 0.0) / USUAL_DB / 2,
            per_km=TIE_BREAK * (max(adms) or 1) * len(km) / (sum(km) or 1),
        )

    def update(self, estimates: Estimates, doubt: float, random: "np.random.Generator") -> None:
        """Each link's figures are put wrong by about the share `doubt`, to bring other designs to light."""
        loads, count = self.prices.loads, len(self._names)
        rows = np.asarray(self.prices.one_more).reshape(count, loads)
        for row, name in zip(rows, self._names, strict=True):
            others = self._others[name]
            dark = int(max(0, min(loads, estimates.free[name] - others))) // self._pairs
            priced = sorted({min(load, loads) for load in (*LOADS_PRICED, dark, dark + 1, loads)})
            money = [estimates.link(name, others + self._pairs * load, self._rate) for load in priced]
            row[:] = np.diff(np.interp(np.arange(loads + 1), priced, money))
        rows *= random.lognormal(0, doubt, (count, 1))
        losses = [self._loss[name] for name in self._names]
        np.asarray(self.prices.loss)[:] = losses * random.lognormal(0, doubt, count)


def _other_loads(network: Network, design: Design) -> Counter[str]:
    """The pairs that the design needs for all but its new rings of lightpaths, and that are not yet lit."""
    built = {section.of for section in network.sections}
    return Counter(
        link
        for bearer in design.bearers
        if not isinstance(bearer, Ring) or bearer.holds_circuits or bearer.locked
        for hop in bearer.lightpaths
        if hop.id in design.sections_of and hop.id not in built
        for link in hop.links * max(1, pairs_for(network, bearer))
    )
