"""A ring's lightpath or a system: whether its sections light it from end to end, as the user has asked."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache

from ringplanner.model import Bearer, Light, Network, Ring, RingLightpath, State, System
from ringplanner.model.equipment.catalogue import FILTER
from ringplanner.verifying.light.signals import Passage, Signal, Strand


class Hops:
    def __init__(self, network: Network, light: Light) -> None:
        self._network, offer = network, network.offer
        self._optics = cache(lambda rate: {part.name for part in offer.optics_for(rate)})
        self._chosen: dict[frozenset[str], set[str]] = {}
        for choice in light.optics:
            self._chosen.setdefault(frozenset((choice.a, choice.b)), set()).add(choice.optic)

    def faults(self, bearer: Bearer, path: RingLightpath, signals: Sequence[Signal]) -> Iterator[str]:
        if isinstance(bearer, System):
            times, rate = 1, bearer.rate
        else:
            times, rate = self._times(bearer), self._network.demand.ring_rate(bearer)
        yield from self._route_faults(path, signals, times)
        for signal in signals:
            if not signal.is_built:
                yield from self._choice_faults(path, rate, signal)

    def _times(self, ring: Ring) -> int:
        """How many times over it is lit."""
        if ring.protection:
            return 2 if ring.protection == "blsr4" else 1
        inventory = self._network.inventory
        if inventory.state_of_ring(ring.id) is State.BUILT:
            return inventory.ring_by_id[ring.id].line_optics // 2
        return self._network.settings.line_optics // 2

    def _route_faults(self, path: RingLightpath, signals: Sequence[Signal], times: int) -> Iterator[str]:
        sites = [path.a, *self._network.plant.nodes_reached(path.a, path.links)]
        place = {site: number for number, site in enumerate(sites)}
        forth, back = Counter[tuple[int, int, str]](), Counter[tuple[int, int, str]]()
        for section in (signal.section for signal in signals):
            start, end = place.get(section.a, -1), place.get(section.b, -1)
            first, last = sorted((start, end))
            links = [fibre.link for fibre in section.fibres][:: 1 if start < end else -1]
            if first < 0 or links != list(path.links[first:last]):
                yield f'its section from "{section.a}" to "{section.b}" leaves its route.'
                return
            (forth if start < end else back)[first, last, section.optic] += 1
        if lonely := (forth - back) + (back - forth):
            first, last, optic = next(iter(lonely))
            yield f'its section between "{sites[first]}" and "{sites[last]}" has no opposite with "{optic}".'
            return
        # Stretches that cover every link equally often can always be put end to end.
        cover = Counter(number for first, last, _ in forth.elements() for number in range(first, last))
        for number, link in enumerate(path.links):
            if cover[number] != times:
                yield f'it needs {times} sections each way on link "{link}", and has {cover[number]}.'
                return

    def _choice_faults(self, path: RingLightpath, rate: str | None, signal: Signal) -> Iterator[str]:
        network, section, on_offer = self._network, signal.section, self._optics(rate)
        if section.optic not in on_offer:
            yield f'"{section.optic}" is not on offer for {rate or "a lightpath without a rate"}.'
        chosen = self._chosen.get(frozenset((path.a, path.b)), set()) & on_offer
        if chosen and section.optic not in chosen:
            yield f'it has "{section.optic}", but "{min(chosen)}" has been chosen for it.'
        if section.a not in (path.a, path.b):
            if section.a in network.plant.without_equipment:
                yield f'it is regenerated at "{section.a}", where no equipment may stand.'
            if network.offer.regenerator_for(rate) is None:
                yield f'it is regenerated at "{section.a}", but no regenerator is on offer for its rate.'
        filters = [
            n for n, step in enumerate(signal.way) if isinstance(step, Passage) and step.part.item == FILTER
        ]
        for number, step in enumerate(signal.way):
            is_wdm = isinstance(step, Strand) and network.plant.link_by_id[step.fibre.link].lit_as == "wdm"
            if is_wdm and not (filters and filters[0] < number < filters[-1]):
                yield f"it is not between filters on {step}, but the link is to be lit as WDM."
