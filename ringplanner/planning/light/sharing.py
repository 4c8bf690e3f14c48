"""Which strands get a dark pair, which a free port of built filters, and which share a new trunk."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

from ringplanner.model.light.rules import DARK, WDM
from ringplanner.planning.light.boarding import Boarding
from ringplanner.planning.light.built import Built
from ringplanner.planning.light.cascades import Cascades
from ringplanner.planning.light.free_ports import FreePorts, Way
from ringplanner.planning.light.pairs import Pairs
from ringplanner.planning.light.shelf import Shelf
from ringplanner.planning.light.strands import Span, Strand
from ringplanner.planning.light.trunks import Layout, Recipe, Trunk


class Sharer:
    """Those in `awkward` were hard to light through filters, and have first call on dark pairs."""

    def __init__(
        self,
        built: Built,
        ports: FreePorts,
        shelf: Shelf,
        cascades: Mapping[str, Cascades],
        dark_costs: Mapping[Strand, float],
        recipe: Recipe,
        awkward: Collection[Strand],
    ) -> None:
        self._built, self._ports, self._cascades = built, ports, cascades
        self._recipe, self._awkward = recipe, awkward
        self._links = built.network.plant.link_by_id
        # What a strand's coloured optics would cost over its cheapest light.
        self._premium: dict[Strand, float] = {}
        self._band: dict[Strand, str] = {}
        for strand, cost in dark_costs.items():
            coloured = [optic for optic in strand.optics if optic.band in cascades]
            if optic := next(
                (o for o in coloured if o.band == recipe.band), coloured[0] if coloured else None
            ):
                self._band[strand] = optic.band or ""
                self._premium[strand] = max(2 * shelf.cost(optic) - cost, 0.2 * shelf.cost(optic))

    def layout(self, strands: Sequence[Strand]) -> Layout:
        crowded_out: dict[Strand, str] = {}
        while True:
            left = [strand for strand in strands if strand not in crowded_out]
            self._pairs = Pairs(self._built, left, self._premium, self._awkward)
            if self._ports.ways:
                Boarding(self._pairs, self._ports, bool(self._recipe.payback)).board_all()
            if not (out := self._share_where_needed()):
                break
            # A hop that is lit twice over is of no use by halves.
            hops = {strand.hop.id: link for strand, link in out.items()}
            crowded_out |= {strand: hops[strand.hop.id] for strand in strands if strand.hop.id in hops}
        if self._recipe.payback:
            self._share_for_rent()
        if self._recipe.fill:
            self._fill()
        self._dissolve_lone_trunks()
        if self._recipe.express:
            self._bridge()
        trunks = [trunk for trunks in self._pairs.trunks.values() for trunk in trunks]
        return Layout(self._pairs.takes, trunks, crowded_out)

    def _may_share(self, strand: Strand, place: int) -> bool:
        return (
            self._pairs.takes[strand][place] is None
            and strand in self._band
            and DARK not in self._pairs.set_to[strand.spans[place]]
        )

    def _room(self, span: Span, band: str) -> int:
        cascades = self._cascades[band]
        if self._recipe.small:
            pairs = min(self._pairs.free[link] / len(self._pairs.on_link[link]) for link in span.links)
            sizes = sorted(single.channels.bit_count() for single in cascades.singles)
            if fitting := [size for size in sizes if size >= 8 and size * pairs >= 1]:
                return fitting[0]
        return cascades.channels.bit_count()

    def _join(self, strand: Strand, place: int, trunk: Trunk | None = None) -> None:
        span, band = strand.spans[place], self._band[strand]
        trunk = trunk or self._open_trunk(span, band)
        if not trunk:
            self._pairs.trunks[span].append(trunk := Trunk(span, band, WDM in self._pairs.set_to[span]))
        if trunk.members:
            self._pairs.use(span, -1)
        trunk.members.append(strand)
        self._pairs.takes[strand][place] = trunk
        self._pairs.coloured[strand] += 1

    def _open_trunk(self, span: Span, band: str) -> Trunk | None:
        trunks = (trunk for trunk in self._pairs.trunks[span] if trunk.band == band)
        return next((trunk for trunk in trunks if len(trunk.members) < self._room(span, band)), None)

    def _share_where_needed(self) -> dict[Strand, str]:
        """Returns those that must give way, if any must."""
        for span, users in self._pairs.on_span.items():
            for strand, place in users if WDM in self._pairs.set_to[span] else ():
                if self._may_share(strand, place):
                    self._join(strand, place)
                elif self._pairs.takes[strand][place] is None:
                    return {strand: next(link for link in span.links if self._links[link].lit_as == WDM)}
        for link in sorted(
            self._pairs.on_link, key=lambda link: (self._pairs.free[link], -self._pairs.excess[link])
        ):
            if self._pairs.excess[link] <= 0:
                continue
            users = [
                user
                for user in self._pairs.on_link[link]
                if not isinstance(self._pairs.takes[user[0]][user[1]], Way)
            ]
            if self._pairs.free[link] < 1:
                return {strand: link for strand, _ in users}
            willing = [user for user in users if self._may_share(*user)]
            for strand, place in sorted(willing, key=lambda user: self._preference(*user)):
                if self._pairs.excess[link] > 0:
                    self._join(strand, place)
            if (excess := self._pairs.excess[link]) > 0:
                # The pairs with the fewest rings are cleared, then the least used, then the last.
                pairs = defaultdict[object, list[Strand]](list)
                for strand, place in users:
                    pairs[self._pairs.takes[strand][place] or strand].append(strand)
                ranked = sorted(
                    pairs.values(),
                    key=lambda each: (sum(s.protects for s in each), len(each), -each[0].number),
                )
                return {strand: link for each in ranked[: int(excess)] for strand in each}
        return {}

    def _preference(self, strand: Strand, place: int) -> tuple[bool, float, int, int]:
        beside = self._pairs.takes[strand][max(place - 1, 0) : place + 2]
        is_spared = strand in self._recipe.spared or strand in self._awkward
        return is_spared, self._pairs.reluctance(strand), -sum(map(bool, beside)), -len(strand.spans)

    def _share_for_rent(self) -> None:
        users = {
            span: [user for user in each if self._may_share(*user) and user[0] not in self._awkward]
            for span, each in self._pairs.on_span.items()
        }
        while True:
            # What each strand saves, if all that are left share. Those that save too little drop out.
            savings = defaultdict[Strand, float](float)
            for span, each in users.items():
                saved = self._pairs.rent(span) * len(each)
                if each and not self._pairs.trunks[span]:
                    singles = self._cascades[self._band[each[0][0]]].singles
                    ends = next((c for c in singles if c.channels.bit_count() >= len(each)), singles[-1])
                    saved -= self._pairs.rent(span) + 2 * ends.cost * self._recipe.payback
                if saved <= 0:
                    each.clear()
                for strand, _ in each:
                    savings[strand] += saved / len(each)
            leaving = {
                s for s, saved in savings.items() if not self._pairs.coloured[s] and saved < self._premium[s]
            }
            if not leaving:
                break
            users = {span: [user for user in each if user[0] not in leaving] for span, each in users.items()}
        for each in users.values():
            for user in each:
                self._join(*user)

    def _fill(self) -> None:
        for span, users in self._pairs.on_span.items():
            for strand, place in users:
                is_ready = self._pairs.coloured[strand] and strand not in self._awkward
                if is_ready and self._may_share(strand, place) and self._open_trunk(span, self._band[strand]):
                    self._join(strand, place)

    def _dissolve_lone_trunks(self) -> None:
        for span, trunks in self._pairs.trunks.items():
            for trunk in [t for t in trunks if len(t.members) == 1 and WDM not in self._pairs.set_to[span]]:
                strand = trunk.members[0]
                self._pairs.takes[strand][strand.spans.index(span)] = None
                trunks.remove(trunk)

    def _bridge(self) -> None:
        """Strands that would part only to join again further on stay together, which saves two filters."""
        for trunk in [trunk for trunks in self._pairs.trunks.values() for trunk in trunks]:
            leader = trunk.members[0]
            gap, beyond = self._gap(leader, leader.spans.index(trunk.span))
            if not (gap and isinstance(beyond, Trunk) and set(beyond.members) == set(trunk.members)):
                continue
            places = [(s, s.spans.index(span)) for span in gap for s in trunk.members if span in s.spans]
            if len(places) == len(gap) * len(trunk.members) and all(self._may_share(*p) for p in places):
                bridges = {span: Trunk(span, trunk.band) for span in gap}
                for strand, place in places:
                    self._join(strand, place, bridges[strand.spans[place]])
                for span, bridge in bridges.items():
                    self._pairs.trunks[span].append(bridge)

    def _gap(self, strand: Strand, place: int) -> tuple[list[Span], Trunk | Way | None]:
        """The dark spans after this one, and what the strand takes after them."""
        takes = self._pairs.takes[strand]
        end = next((n for n in range(place + 1, len(takes)) if takes[n]), place)
        return strand.spans[place + 1 : end], takes[end]
