"""The light that is built: what a design keeps of it, and what it has left for others."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from ringplanner.analysis.light.budgets import link_loss
from ringplanner.inventory.light import recorded_channels
from ringplanner.model import Design, Fibre, Network, Part, Section, Unlit
from ringplanner.model.equipment.catalogue import AMPLIFIER, COMPENSATOR, FILTER
from ringplanner.planning.light.budget import noise_of, ratio
from ringplanner.planning.light.fitting import Fitter
from ringplanner.planning.light.shelf import Shelf, ends
from ringplanner.text.words import figure, listed

_SLACK = 1e-6


def own_channels(part: Part) -> range:
    first, last = ends(part.channels)
    return range(int(first), int(last) + 1)


def owns(part: Part, channel: int) -> bool:
    first, last = ends(part.channels)
    return first <= channel <= last


def loss_in(part: Part, channel: int) -> float:
    """Of any unit but an amplifier."""
    return (part.express if part.item == FILTER and not owns(part, channel) else part.loss) or 0.0


class _Fault(NamedTuple):
    section: Section
    rule: str
    amount: float
    text: str


def _reason(faults: Iterable[_Fault], of_a_ring: bool) -> str:
    """Each rule that a hop breaks, in the direction that breaks it most."""
    worst, ways = dict[str, _Fault](), defaultdict[str, list[str]](list)
    for fault in faults:
        if fault.rule not in worst or fault.amount > worst[fault.rule].amount + _SLACK:
            worst[fault.rule] = fault
    for fault in worst.values():
        ways[f"from {fault.section.a} to {fault.section.b}"].append(fault.text)
    said = "; that ".join(f"{way} {listed(texts)}" for way, texts in ways.items())
    return (
        f"The built light {said}. Check the figures that have changed since it was built, "
        f"or unlock {'its ring' if of_a_ring else 'it'} and plan again."
    )


class Built:
    def __init__(self, network: Network, design: Design, shelf: Shelf) -> None:
        self.network, self._shelf, self._design = network, shelf, design
        self.units = {unit.id: unit for unit in network.units}
        self.parts = {unit.id: network.offer.part_named[unit.part] for unit in network.units}
        self._channels = recorded_channels(network) | {
            name: bearer.channel for name, (bearer, _) in design.hops.items()
        }
        names = _later_names(network, design)
        self.sections = [
            section if name == section.of else replace(section, of=name)
            for section in network.sections
            if (name := names.get(section.of, section.of)) is not None
        ]
        self.channels_on = defaultdict[Fibre, set[int]](set)
        for section in self.sections:
            for fibre in section.fibres:
                self.channels_on[fibre].add(self.channel_of(section))
        # The filters of a hop that is lit anew stay in place where other light passes them.
        self.standing = [s for s in network.sections if any(f in self.channels_on for f in s.fibres)]
        self.taken = defaultdict[str, set[int]](set)
        for section in self.standing:
            for link, pair in section.fibres:
                self.taken[link].add(pair)
        # In mW, by amplifier.
        self._output = defaultdict[str, float](float)
        self._highest_output = defaultdict[str, float](float)
        faults = defaultdict[str, list[_Fault]](list)
        for check in (self._faults, self._saturation):
            for section in self.sections:
                faults[section.of] += check(section)
        self.failing = [
            Unlit(hop, _reason(own, hop in design.placement))
            for hop, own in faults.items()
            if own and hop in design.hops
        ]

    def channel_of(self, section: Section) -> int:
        return section.channel or self._channels.get(section.of, 1)

    def free_pairs(self, link: str) -> float:
        spare = self.network.plant.link_by_id[link].spare_fibres
        return float("inf") if spare is None else spare // 2 - sum(2 * n <= spare for n in self.taken[link])

    def exists(self, fibre: Fibre) -> bool:
        spare = self.network.plant.link_by_id[fibre.link].spare_fibres
        return spare is None or 2 * fibre.pair <= spare

    def headroom(self, amplifier: str) -> float:
        """The mW that new signals may add to its output."""
        return ratio(self.parts[amplifier].output or 0) - self._highest_output[amplifier]

    def _saturation(self, section: Section) -> Iterator[_Fault]:
        for step in (step for step in section.path if isinstance(step, str) and step in self._output):
            if (over := 10 * math.log10(self._output[step]) - (self.parts[step].output or 0)) > _SLACK:
                yield _Fault(section, step, over, f"saturates amplifier {step} by {figure(over)} dB")

    def _faults(self, section: Section) -> Iterator[_Fault]:
        """Why it no longer works. This also adds its power to that of its amplifiers."""
        network, channel, left = self.network, self.channel_of(section), len(section.fibres)
        fitter = Fitter(self._shelf, network.offer.part_named[section.optic])
        power, patch, noise, dispersion = fitter.launch, 0.0, 0.0, 0.0
        for step in section.path:
            if isinstance(step, Fibre):
                left -= 1
                patch = self._shelf.light.patch_db if left else 0.0
                power -= link_loss(network, step.link, fitter.optic.band) + patch
                dispersion += fitter.per_km * (network.plant.link_km[step.link] or 0)
            elif (part := self.parts[step]).item == AMPLIFIER:
                noise += noise_of(part) * ratio(fitter.spread - power)
                power += self.units[step].gain or 0
                self._output[step] += ratio(power)
                self._highest_output[step] += ratio(power + patch)
            else:
                power -= loss_in(part, channel)
                dispersion += (part.dispersion or 0) if part.item == COMPENSATOR else 0
        for link, pair in (fibre for fibre in section.fibres if not self.exists(fibre)):
            text = f"uses pair {pair} of link {link}, which has too few spare fibres for that"
            yield _Fault(section, f"{link} {pair}", 0, text)
        noisy = 10 * math.log10(noise / fitter.most_noise) if noise > fitter.most_noise else 0
        for amount, rule in (
            (fitter.floor - power, "is {} dB too weak"),
            (power - fitter.overload, "is {} dB too strong"),
            (noisy, "has an OSNR {} dB too low"),
            (abs(dispersion) - fitter.tolerated, "has {} ps/nm too much dispersion"),
        ):
            if amount > _SLACK:
                yield _Fault(section, rule, amount, rule.format(figure(amount)))


def _later_names(network: Network, design: Design) -> dict[str, str | None]:
    """A lightpath that takes an idle one's place takes its light. None for a hop that a new ADM splits."""
    names: dict[str, str | None] = {}
    for ring in network.locked_rings:
        if now := design.ring_by_id.get(ring.id):
            by_route = {(hop.a, hop.links): hop.id for hop in now.lightpaths}
            names |= {hop.id: by_route.get((hop.a, hop.links)) for hop in ring.lightpaths}
    return names
