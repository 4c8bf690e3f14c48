"""The ways from a free port of one built filter to a free port of another."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from ringplanner.analysis.light.budgets import link_loss
from ringplanner.model import Fibre, Part, Section
from ringplanner.model.equipment.catalogue import AMPLIFIER, COMPENSATOR, FILTER
from ringplanner.model.light.paths import Step
from ringplanner.model.light.rules import DARK
from ringplanner.planning.light.budget import Stage, noise_of
from ringplanner.planning.light.built import Built, loss_in, own_channels, owns
from ringplanner.planning.light.shelf import Shelf


@dataclass(eq=False)
class NewUnit:
    """It is named, and bought, once a section passes it."""

    site: str
    part: Part
    gain: float | None = None


class _Node(NamedTuple):
    """One direction of a fibre pair or of a unit."""

    step: Step | NewUnit
    # Where a fibre starts, or a unit stands.
    site: str
    # Of a filter: whether the light goes towards its line.
    adds: bool = False


@dataclass(eq=False)
class Way:
    band: str
    channel: int
    a: str
    b: str
    fibres: tuple[Fibre, ...]
    # By the site that the light starts from.
    steps: dict[str, list[Step | NewUnit]]


class FreePorts:
    def __init__(self, built: Built, shelf: Shelf, wide: bool) -> None:
        """A free express port gets a further filter: the cheapest, or with `wide` the widest."""
        self._built, self._shelf = built, shelf
        self._faces: dict[str, Fibre] = {}
        # Where light goes on to that no channel's own port takes. None where that is not known.
        self._onward: dict[_Node, _Node | None] = {}
        for section in built.standing:
            self._note_faces(section)
        for section in built.standing:
            self._note_cords(section)
        filters: list[_Node] = [_Node(name, built.units[name].site, True) for name in self._faces]
        further = list(self._further_filters(wide))
        self.has_further_filters = bool(further)
        # By the site that they start from, and their first link.
        self.ways = defaultdict[tuple[str, str], list[Way]](list)
        for start in filters + further:
            for channel in own_channels(self._part(start.step)):
                if way := self._way(start, channel):
                    self.ways[way.a, way.fibres[0].link].append(way)

    def _part(self, step: Step | NewUnit) -> Part:
        assert not isinstance(step, Fibre)
        return step.part if isinstance(step, NewUnit) else self._built.parts[step]

    def _is_filter(self, step: Step | NewUnit) -> bool:
        return not isinstance(step, Fibre) and self._part(step).item == FILTER

    def _filters_of(self, section: Section) -> Iterator[tuple[str, Fibre | None, Fibre | None]]:
        """Each with the fibres before and after it."""
        fibres, passed = [None, *section.fibres, None], 0
        for step in section.path:
            if isinstance(step, Fibre):
                passed += 1
            elif self._is_filter(step):
                yield step, fibres[passed], fibres[passed + 1]

    def _note_faces(self, section: Section) -> None:
        alone, channel = True, self._built.channel_of(section)
        for name, before, after in self._filters_of(section):
            if owns(self._part(name), channel):
                if faced := after if alone else before:
                    self._faces.setdefault(name, faced)
                alone = not alone
            elif alone:
                return

    def _note_cords(self, section: Section) -> None:
        built, site, nodes = self._built, section.a, []
        after = {name: fibre for name, _, fibre in self._filters_of(section)}
        for step in section.path:
            nodes.append(
                _Node(step, site, step in self._faces and self._faces[str(step)] == after[str(step)])
            )
            if isinstance(step, Fibre):
                site = built.network.plant.link_by_id[step.link].far_end(site)
        channel, known = built.channel_of(section), all(name in self._faces for name in after)
        for node, following in pairwise([*nodes, None]):
            if node and not (
                self._is_filter(node.step) and not node.adds and owns(self._part(node.step), channel)
            ):
                if following and following.adds and owns(self._part(following.step), channel):
                    following = None
                self._onward[node] = following if known else self._onward.get(node)

    def _further_filters(self, wide: bool) -> Iterator[_Node]:
        built, owned = self._built, defaultdict[tuple[str, Fibre], set[int]](set)
        for name, faced in self._faces.items():
            owned[built.units[name].site, faced] |= _channels(built.parts[name])
        for name, faced in self._faces.items():
            site, part = built.units[name].site, built.parts[name]
            if part.express is not None and _Node(name, site) not in self._onward:
                fresh = [
                    f
                    for f in self._shelf.filters
                    if f.band == part.band and _channels(f) - owned[site, faced]
                ]
                if fresh:
                    unit = NewUnit(site, max(fresh, key=lambda f: len(_channels(f))) if wide else fresh[0])
                    self._onward[_Node(name, site)] = _Node(unit, site)
                    self._onward[_Node(unit, site, True)] = _Node(name, site, True)
                    yield _Node(unit, site, True)

    def _trace(self, start: _Node, channel: int) -> list[_Node]:
        """Up to the filter that drops the channel. Empty if none does."""
        nodes, band = [start], self._part(start.step).band
        while (node := self._onward.get(nodes[-1])) and node not in nodes:
            nodes.append(node)
            if self._is_filter(node.step):
                part = self._part(node.step)
                if part.band == band and owns(part, channel) and not node.adds:
                    return nodes
                if part.band != band or owns(part, channel) or part.express is None:
                    break
        return []

    def _way(self, start: _Node, channel: int) -> Way | None:
        built = self._built
        if not (out := self._trace(start, channel)):
            return None
        back = self._trace(out[-1]._replace(adds=True), channel)
        fibres, returning = ([n.step for n in nodes if isinstance(n.step, Fibre)] for nodes in (out, back))
        if (
            not fibres
            or fibres != returning[::-1]
            or back[-1].step != start.step
            or start.site == out[-1].site
        ):
            return None
        for fibre in fibres:
            is_dark = built.network.plant.link_by_id[fibre.link].lit_as == DARK
            if is_dark or not built.exists(fibre) or channel in built.channels_on.get(fibre, ()):
                return None
        if any(built.headroom(name) <= 0 for name in self._amplifiers([n.step for n in out + back])):
            return None
        steps = {nodes[0].site: [node.step for node in nodes] for nodes in (out, back)}
        return Way(self._part(start.step).band or "", channel, start.site, out[-1].site, tuple(fibres), steps)

    def _amplifiers(self, steps: list[Step | NewUnit]) -> list[str]:
        return [step for step in steps if isinstance(step, str) and self._part(step).item == AMPLIFIER]

    def stage(self, way: Way, start: str, newcomers: Callable[[str], int]) -> Stage:
        """New signals have equal shares of the output that a built amplifier has left."""
        built, patch, stage, left = self._built, self._shelf.light.patch_db, Stage(), len(way.fibres)
        for step in way.steps[start]:
            if isinstance(step, Fibre):
                left -= 1
                loss = link_loss(built.network, step.link) + (patch if left else 0)
                stage = stage.then(Stage(loss, built.network.plant.link_km[step.link] or 0.0))
            elif (part := self._part(step)).item == AMPLIFIER:
                gain = built.units[str(step)].gain or 0.0
                share = 10 * math.log10(built.headroom(str(step)) / newcomers(str(step)))
                noise = noise_of(part) * (1 if left else 10 ** (patch / 10))
                stage = stage.then(Stage(-gain, cap=share - gain - (patch if left else 0), noise=noise))
            else:
                compensation = (part.dispersion or 0.0) if part.item == COMPENSATOR else 0.0
                stage = stage.then(Stage(loss_in(part, way.channel), compensation=compensation))
        return stage


def _channels(part: Part) -> set[int]:
    return set(own_channels(part))
