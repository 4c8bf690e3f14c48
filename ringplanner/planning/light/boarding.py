"""Putting strands through the free ports of built filters, where pairs are short or cost rent."""

from collections import defaultdict

from ringplanner.model import Fibre
from ringplanner.model.light.rules import WDM
from ringplanner.planning.light.free_ports import FreePorts, NewUnit, Way
from ringplanner.planning.light.pairs import Pairs
from ringplanner.planning.light.regenerating import Colour
from ringplanner.planning.light.strands import Span, Strand

# A span that has no pair left outweighs any number that are merely short of them.
_CLOSED = 1000
# A way, and the spans of a strand that it covers.
_Ride = tuple[Way, range]


class Boarding:
    def __init__(self, pairs: Pairs, ports: FreePorts, for_rent: bool) -> None:
        self._pairs, self._ports, self._for_rent = pairs, ports, for_rent
        self._busy = set[tuple[Fibre, int]]()
        # The channels of strands that cross a span, which would clash if they met in a new trunk there.
        self._near = defaultdict[Span, set[int]](set)

    def board_all(self) -> None:
        pairs = self._pairs
        for strand in sorted(
            pairs.takes,
            key=lambda s: (not s.protects, -sum(map(pairs.is_closed, s.spans)), pairs.reluctance(s)),
        ):
            self._board(strand)

    def _board(self, strand: Strand) -> None:
        pairs, options = self._pairs, self._options(strand)
        takes = pairs.takes[strand]
        while options:
            colour = max(options, key=lambda colour: self._merit(strand, colour, options[colour]))
            for way, places in options.pop(colour):
                self._busy.update((fibre, way.channel) for fibre in way.fibres)
                pairs.coloured[strand] += 1
                for place in places:
                    takes[place] = way
                    pairs.use(strand.spans[place], -1)
                for span in strand.spans:
                    self._near[span].add(way.channel)
            # A second colour takes a regenerator, which is worth it only where no pair is left at all.
            if not any(
                pairs.is_closed(s) and not taken for s, taken in zip(strand.spans, takes, strict=True)
            ):
                return
            for rides in options.values():
                rides[:] = [ride for ride in rides if not any(takes[place] for place in ride[1])]

    def _options(self, strand: Strand) -> dict[Colour, list[_Ride]]:
        """For each colour, the ways that it could take one after another."""
        options, bands = defaultdict[Colour, list[_Ride]](list), {optic.band for optic in strand.optics}
        for first, (site, span) in enumerate(zip(strand.sites, strand.spans, strict=False)):
            for way in self._ports.ways.get((site, span.links[0 if span.a == site else -1]), ()):
                is_free = way.band in bands and self._busy.isdisjoint((f, way.channel) for f in way.fibres)
                if is_free and (places := _along(strand, first, way)) and self._worth(strand, places):
                    rides = options[way.band, way.channel]
                    if not rides or rides[-1][1].stop <= first:
                        rides.append((way, places))
        return options

    def _merit(self, strand: Strand, colour: Colour, rides: list[_Ride]) -> tuple[int, bool, int]:
        return (
            sum(self._worth(strand, places) for _, places in rides),
            not any(colour[1] in self._near[span] for span in strand.spans),
            -sum(isinstance(step, NewUnit) for way, _ in rides for step in way.steps[way.a]),
        )

    def _worth(self, strand: Strand, places: range) -> int:
        pairs, spans = self._pairs, [strand.spans[place] for place in places]
        worth = _CLOSED * sum(map(pairs.is_closed, spans))
        if strand not in pairs.awkward:
            worth += sum(pairs.is_short(span) or WDM in pairs.set_to[span] for span in spans)
            premium = pairs.premium.get(strand, 0) * len(spans) / len(strand.spans)
            worth += self._for_rent and sum(map(pairs.rent, spans)) > premium
        return worth


def _along(strand: Strand, first: int, way: Way) -> range:
    """The spans of a strand that a way covers, starting with this one. Empty if it leaves the route."""
    if way.b not in strand.sites[first + 1 :]:
        return range(0)
    places = range(first, strand.sites.index(way.b))
    links = {link for place in places for link in strand.spans[place].links}
    return places if links == {fibre.link for fibre in way.fibres} else range(0)
