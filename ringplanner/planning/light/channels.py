"""Channels for the strands on new trunks, chosen so that small filters will do."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from ringplanner.planning.light.cascades import Cascades, lowest
from ringplanner.planning.light.free_ports import Way
from ringplanner.planning.light.strands import Strand
from ringplanner.planning.light.trunks import Layout, Trunk


class Channels:
    """A strand keeps one channel throughout where it can, since only a regenerator changes it."""

    def __init__(self, layout: Layout, cascades: Mapping[str, Cascades]) -> None:
        self._trunks = {s: trunks for s in layout.takes if (trunks := list(layout.trunks_of(s)))}
        self._holder: dict[Trunk, dict[int, Strand]] = {trunk: {} for trunk in layout.trunks}
        self._cascades = cascades
        # Where each strand may move: nowhere if built filters bind it, or if it changes channel.
        self._allowed: dict[Strand, int] = {}
        rings = defaultdict[tuple[str, int, str], list[Strand]](list)
        bound = {}
        for strand, trunks in self._trunks.items():
            if way := next((taken for taken in layout.takes[strand] if isinstance(taken, Way)), None):
                bound[strand] = way.channel
            else:
                rings[strand.bearer.id, strand.copy, trunks[0].band].append(strand)
        left = []
        for strand, channel in bound.items():
            self._allowed[strand] = 0
            if self._free(self._trunks[strand]) >> channel & 1:
                self._put(strand, channel)
            else:
                left.append(strand)
        # The hops of a ring never meet, so a channel for each ring wastes none where rings run side by side.
        for strands in sorted(
            rings.values(), key=lambda each: (not each[0].protects, -sum(len(self._trunks[s]) for s in each))
        ):
            common = self._free(trunk for strand in strands for trunk in self._trunks[strand])
            for strand in strands:
                self._allowed[strand] = cascades[self._trunks[strand][0].band].channels
                if free := common or self._free(self._trunks[strand]):
                    self._put(strand, lowest(free))
                else:
                    left.append(strand)
        left = [strand for strand in left if not self._make_room(strand)]
        for strand in left:
            self._change_on_the_way(strand)

    def _free(self, trunks: Iterable[Trunk]) -> int:
        free = -1
        for trunk in trunks:
            free &= self._cascades[trunk.band].channels & ~sum(
                1 << channel for channel in self._holder[trunk]
            )
        return free

    def _put(self, strand: Strand, channel: int) -> None:
        for trunk in self._trunks[strand]:
            trunk.channel[strand], self._holder[trunk][channel] = channel, strand

    def _of(self, strand: Strand) -> int:
        return self._trunks[strand][0].channel[strand]

    def _make_room(self, strand: Strand) -> bool:
        """Clears a channel for a strand that finds none free on all its trunks."""
        trunks, allowed = self._trunks[strand], self._allowed[strand]
        for channel in _each(allowed):
            for trunk in trunks:
                if holder := self._holder[trunk].get(channel):
                    self._move(holder, self._allowed[holder] & self._free([trunk]))
            if free := self._free(trunks) & allowed:
                self._put(strand, lowest(free))
                return True
        return False

    def _change_on_the_way(self, strand: Strand) -> None:
        trunks, self._allowed[strand] = self._trunks[strand], 0
        while trunks:
            length = next(n for n in range(len(trunks), 0, -1) if self._free(trunks[:n]))
            channel = lowest(self._free(trunks[:length]))
            for trunk in trunks[:length]:
                trunk.channel[strand], self._holder[trunk][channel] = channel, strand
            trunks = trunks[length:]

    def confine(self, strands: Collection[Strand], channels: int) -> bool:
        """Moves these to such channels for good, if it can. Others may move to make room."""
        for strand in strands:
            stays = all(channels >> trunk.channel[strand] & 1 for trunk in self._trunks[strand])
            if not stays and not self._allowed[strand] & channels:
                return False
        before = {strand: self._allowed[strand] for strand in strands}
        outside = [strand for strand in strands if not channels >> self._of(strand) & 1]
        for strand in strands:
            self._allowed[strand] &= channels
        for strand in outside:
            if not channels >> self._of(strand) & 1 and not self._move(strand, self._allowed[strand]):
                self._allowed |= before
                return False
        return True

    def _move(self, strand: Strand, channels: int) -> bool:
        """To one of these channels, by swapping two channels among all the strands that this entangles."""
        if not channels:
            return False
        old = self._of(strand)
        for new in _each(self._free(self._trunks[strand]) & channels or channels):
            swapped, waiting = {strand: new}, [strand]
            while waiting:
                one = waiting.pop()
                if not self._allowed[one] >> swapped[one] & 1:
                    break
                for trunk in self._trunks[one]:
                    if (other := self._holder[trunk].get(swapped[one])) and other not in swapped:
                        swapped[other] = old + new - swapped[one]
                        waiting.append(other)
            else:
                for one in swapped:
                    for trunk in self._trunks[one]:
                        del self._holder[trunk][trunk.channel[one]]
                for one, channel in swapped.items():
                    self._put(one, channel)
                return True
        return False


def _each(channels: int) -> list[int]:
    return [channel for channel in range(channels.bit_length()) if channels >> channel & 1]
