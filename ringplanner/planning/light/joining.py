"""Lighting the hops that are joined where an ADM goes. They keep their pairs, filters and channels."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from ringplanner.analysis.light.budgets import link_loss
from ringplanner.inventory.joined_light import Both, light_along, patched_through
from ringplanner.inventory.rearranging import as_rearranged, lost_adms
from ringplanner.model import Design, Fibre, Network, Part, Ring, RingLightpath, Section, Unit, Unlit
from ringplanner.model.equipment.catalogue import AMPLIFIER, ATTENUATOR, COMPENSATOR, FILTER
from ringplanner.model.light.paths import Step
from ringplanner.model.light.rules import CWDM
from ringplanner.planning.light.budget import Stage, noise_of
from ringplanner.planning.light.built import Built, loss_in
from ringplanner.planning.light.regenerating import Colour, Equipped, Equipper, Passage
from ringplanner.planning.light.shelf import AMPLIFIED_BANDS, Shelf
from ringplanner.text.names import numbered_names
from ringplanner.text.words import figure, listed


class Joined(NamedTuple):
    # The network as rearranged, with the light of the joined hops as if it were built.
    network: Network
    unlit: tuple[Unlit, ...]


def with_joined_hops_lit(network: Network, design: Design) -> Joined:
    """Only the design's rings, `retired` and `moves` are read, so it need not be lit or whole."""
    after, unlit = as_rearranged(network, design), list[Unlit]()
    for name in dict.fromkeys(ring for ring, _ in lost_adms(network, design)):
        ring = network.inventory.ring_by_id[name]
        for hop in design.ring_by_id[name].lightpaths:
            if chains := light_along(network, ring, hop):
                joiner = _Joiner(network, after, design, ring, hop)
                if lit := joiner.lit(chains):
                    after = lit
                else:
                    unlit.append(Unlit(hop.id, joiner.reason()))
    return Joined(after, tuple(unlit))


class _Joiner:
    def __init__(
        self, before: Network, after: Network, design: Design, ring: Ring, hop: RingLightpath
    ) -> None:
        self._after, self._design, self._ring, self._hop = after, design, ring, hop
        self._shelf = Shelf(after)
        self._equipper = Equipper(self._shelf)
        self._built = Built(replace(before, sections=()), replace(design, rings=()), self._shelf)
        self._users = Counter(step for section in before.sections for step in section.path)
        self._new: list[Unit] = []
        self._names = numbered_names("U", {unit.id for unit in (*before.units, *after.units)})

    def lit(self, chains: Sequence[Sequence[Both]]) -> Network | None:
        sections: list[Section] = []
        for chain in chains:
            as_it_is = list(patched_through(chain, self._hop.id))
            is_one_signal = len({(out.optic, self._built.channel_of(out)) for out, _ in chain}) == 1
            if not (own := as_it_is if is_one_signal and self._works(as_it_is) else self._refitted(chain)):
                return None
            sections += own
        return self._with(sections)

    def reason(self) -> str:
        hop, after = self._hop, self._after
        gone = [self._ring.sites[place] for place in self._ring.places_from(hop.a, hop.b)[1:]]
        loss = sum(link_loss(after, link) + self._shelf.light.patch_db for link in hop.links)
        return (
            f"Without the ADM at {listed(gone)}, the fibre from {hop.a} to {hop.b} loses "
            f"{figure(loss - self._shelf.light.patch_db)} dB, and nothing in the catalogue lights it on the "
            "pairs and channels that it has. Keep the ADM, or add stronger parts or a regenerator."
        )

    def _with(self, sections: Sequence[Section]) -> Network:
        after = self._after
        others = (section for section in after.sections if section.of != self._hop.id)
        passed = {step for section in sections for step in section.path}
        new = (unit for unit in self._new if unit.id in passed)
        return replace(after, sections=(*others, *sections), units=(*after.units, *new))

    def _works(self, sections: Sequence[Section]) -> bool:
        """And fails no other hop, by saturating an amplifier that they share."""
        after, parts = self._with(sections), self._built.parts
        passed = {step for section in sections for step in section.path}
        amplifiers = {name for name, part in parts.items() if part.item == AMPLIFIER and name in passed}
        beside = [s for s in after.sections if s.of != self._hop.id and not amplifiers.isdisjoint(s.path)]

        def failing(*among: Section) -> set[str]:
            built = Built(replace(after, sections=among), self._design, self._shelf)
            return {item.id for item in built.failing}

        # Others may fail anyway, such as joined hops whose turn has yet to come.
        failed = failing(*beside, *sections)
        return not failed or (self._hop.id not in failed and failed <= failing(*beside))

    def _refitted(self, chain: Sequence[Both]) -> list[Section]:
        """With the optics that it has, if they need no further regenerator; or else as cheaply as can be."""
        rate, parts = self._after.demand.ring_rate(self._ring), self._after.offer.part_named
        own = [parts[name] for name in dict.fromkeys((chain[0][0].optic, chain[-1][0].optic))]
        most_reaches = len(chain) - len({out.of for out, _ in chain}) + 1
        options = []
        for loose, optics in product(
            ((ATTENUATOR,), (ATTENUATOR, COMPENSATOR, AMPLIFIER)),
            (*([o] for o in own), self._shelf.optics(rate)),
        ):
            cores = [(self._core(out, loose), self._core(back, loose)) for out, back in chain]
            passages = [
                Passage(self._stage(out), self._stage(back), self._colour(out)) for out, back in cores
            ]
            units = (step for both in cores for core in both for step in core.path if isinstance(step, str))
            is_amplified = any(self._built.parts[unit].item == AMPLIFIER for unit in units)
            passing = [optic for optic in optics if optic.band in AMPLIFIED_BANDS or not is_amplified]
            if found := self._equipper.cheapest(rate, passing, passages):
                keeps = len(found.reaches) <= most_reaches and all(r.optic in own for r in found.reaches)
                options.append(((not keeps, found.cost), found, cores))
        for _, found, cores in sorted(options, key=lambda option: option[0]):
            if self._works(sections := list(self._sections(found, cores, chain))):
                return sections
        return []

    def _core(self, section: Section, loose: Sequence[str]) -> Section:
        """Without those of its own units, at either end, that are of these items."""
        parts = self._built.parts
        fixed = [
            place
            for place, step in enumerate(section.path)
            if isinstance(step, Fibre) or self._users[step] > 1 or parts[step].item not in loose
        ]
        return replace(section, path=section.path[fixed[0] : fixed[-1] + 1])

    def _colour(self, section: Section) -> Colour | None:
        parts = (self._built.parts[step] for step in section.path if isinstance(step, str))
        band = next((part.band for part in parts if part.item == FILTER), None)
        return (band, self._built.channel_of(section)) if band else None

    def _stage(self, section: Section) -> Stage:
        built, patch, stage, left = self._built, self._shelf.light.patch_db, Stage(), len(section.fibres)
        for step in section.path:
            if isinstance(step, Fibre):
                left -= 1
                loss = link_loss(built.network, step.link) + (patch if left else 0)
                stage = stage.then(Stage(loss, built.network.plant.link_km[step.link] or 0.0))
            elif (part := built.parts[step]).item == AMPLIFIER:
                gain, output = built.units[step].gain or 0.0, part.output or 0.0
                share = output - 10 * math.log10(self._users[step])
                stage = stage.then(Stage(-gain, cap=share - gain, noise=noise_of(part)))
            else:
                compensation = (part.dispersion or 0.0) if part.item == COMPENSATOR else 0.0
                stage = stage.then(Stage(loss_in(part, built.channel_of(section)), compensation=compensation))
        return stage

    def _sections(self, found: Equipped, cores: Sequence[Both], chain: Sequence[Both]) -> Iterator[Section]:
        kept = {step for both in cores for section in both for step in section.path}
        steps = (step for both in chain for section in both for step in section.path)
        freed = [self._built.units[step] for step in steps if isinstance(step, str) and step not in kept]

        def unit(site: str, part: Part, gain: float | None) -> str:
            for old in freed:
                if (old.site, old.part, old.gain) == (site, part.name, gain):
                    freed.remove(old)
                    return old.id
            self._new.append(Unit(next(self._names), site, part.name, gain))
            return self._new[-1].id

        for start, end, optic, colour, forth, home in found.reaches:
            channel = colour[1] if colour else 1 if optic.band == CWDM else None
            outward, backward = [c[0] for c in cores[start:end]], [c[1] for c in reversed(cores[start:end])]
            for way, fit in ((outward, forth), (backward, home)):
                path: list[Step] = []
                for stop, site in enumerate([*(core.a for core in way), way[-1].b]):
                    path += (unit(site, each.part, each.gain) for each in fit.units if each.stop == stop)
                    path += way[stop].path if stop < len(way) else ()
                yield Section(self._hop.id, way[0].a, way[-1].b, optic.name, channel, tuple(path))
