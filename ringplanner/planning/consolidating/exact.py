"""The fewest moves for each saving, as an integer program over the real slots and the order of the work."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import product
from typing import Any

import highspy

from ringplanner.model import Leg
from ringplanner.model.equipment.signals import Need
from ringplanner.planning.consolidating.best import Best
from ringplanner.planning.consolidating.cards import Shelf
from ringplanner.planning.consolidating.choices import Stretch, Way, adms_of
from ringplanner.planning.consolidating.layout import Layout
from ringplanner.planning.highs import INFEASIBLE, OPTIMAL, new_solver

MOST_SERVICES, MOST_PIECES, MOST_NODES = 40, 6000, 500

# A ring, a span and a slot.
Cell = tuple[str, int, int]
Terms = Iterable[tuple[int, float]]


def is_small(layout: Layout) -> bool:
    pieces = (
        len(each.sides) * (layout.slots[each.ring].usable // each.need.block) * (each.need.tributaries or 1)
        for stretches in layout.choices.stretches.values()
        for each in stretches
    )
    return len(layout.choices.stretches) <= MOST_SERVICES and sum(pieces) <= MOST_PIECES


def _ones(columns: Iterable[int], factor: float = 1) -> list[tuple[int, float]]:
    return [(column, factor) for column in columns]


class Program:
    """A piece is a block of slots or a tributary, and a new leg is so many pieces on one side of one ring."""

    def __init__(self, layout: Layout, time_is_up: Callable[[], bool]) -> None:
        self._layout, self._choices, self._time_is_up = layout, layout.choices, time_is_up
        self._solver: Any = new_solver(time_is_up, mip_max_nodes=MOST_NODES, mip_rel_gap=0.0)
        choices, hosts, self._width = layout.choices, layout.choices.hosts, 0
        self._kept = {(ring, site): self._column() for ring in hosts for site in hosts[ring].ring.sites}
        self._turn = {name: self._column(len(choices.stretches), whole=False) for name in choices.stretches}
        self._moved = {name: self._column(cost=1) for name in choices.stretches}
        self._stays = {name: [self._column() for _ in choices.home[name]] for name in choices.stretches}
        self._holders = defaultdict[Cell, list[tuple[str, int]]](list)
        for name, way in choices.home.items():
            for place, leg in enumerate(way):
                for cell in self._cells(leg):
                    self._holders[cell].append((name, place))
        # By cell, by the number of its tributaries, and by tributary.
        self._takers = defaultdict[Cell, dict[int, dict[int | None, list[int]]]](dict)
        self._ports = defaultdict[Shelf, list[int]](list)
        self._new: dict[str, list[tuple[Stretch, list[tuple[int, Leg]]]]] = defaultdict(list)
        for name in choices.stretches:
            self._add_service(name)
        self._share_cells()
        self._keep_adms()
        self._limit_cards()
        self._adms_row = self._row(_ones(self._kept.values()))
        self._moves_row = self._row(_ones(self._moved.values()))

    def improve(self, best: Best, most_moves: float) -> None:
        """Ask for one ADM more at a time, and each time for fewer moves than are known to do."""
        adms, is_proved = self._choices.design.adms, True
        wanted = best.steps()[0].saved + 1
        best.proved_up_to = 0
        while not self._time_is_up():
            known = next((len(found.moves) for found in best.steps() if found.saved >= wanted), math.inf)
            self._solver.changeRowBounds(self._adms_row, -math.inf, adms - wanted)
            self._solver.changeRowBounds(self._moves_row, -math.inf, known - 1)
            self._solver.run()
            is_proved &= self._solver.getModelStatus() in (OPTIMAL, INFEASIBLE)
            if self._solver.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible:
                known = self._offer(best, self._solver.getSolution().col_value)
            if is_proved:
                best.proved_up_to = known - 1
            if known == math.inf or (is_proved and known > most_moves):
                return
            wanted += 1

    def _offer(self, best: Best, values: list[float]) -> int:
        layout, mark = self._layout, self._layout.mark()
        for name in sorted(self._turn, key=lambda name: values[self._turn[name]]):
            if (way := self._way(name, values)) != self._choices.home[name]:
                layout.move(name, way)
        best.offer(layout.saved, layout.moves, self._choices)
        moves = len(layout.moves)
        layout.go_back(mark)
        return moves

    def _way(self, name: str, values: list[float]) -> Way:
        stays = enumerate(self._stays[name])
        legs = {place: self._choices.home[name][place] for place, column in stays if values[column] > 0.5}
        for stretch, pieces in self._new[name]:
            if taken := [leg for column, leg in pieces if values[column] > 0.5]:
                legs[stretch.first] = replace(taken[0], slots=tuple(s for leg in taken for s in leg.slots))
        return tuple(legs[place] for place in sorted(legs))

    def _column(self, most: float = 1, cost: float = 0, whole: bool = True) -> int:
        self._solver.addCol(cost, 0, most, 0, [], [])
        if whole:
            self._solver.changeColIntegrality(self._width, highspy.HighsVarType.kInteger)
        self._width += 1
        return self._width - 1

    def _row(self, terms: Terms, least: float = -math.inf, most: float = math.inf) -> int:
        entries = dict(terms)
        self._solver.addRow(least, most, len(entries), list(entries), list(entries.values()))
        return int(self._solver.getNumRow()) - 1

    def _cells(self, leg: Leg) -> list[Cell]:
        if not leg.ring:
            return []
        slots = self._layout.slots[leg.ring]
        spans = slots.seats(leg.a, leg.b) if slots.kind.scheme.by_span else [0]
        return list(product([leg.ring], spans, leg.slots))

    def _pieces(self, ring: str, ends: tuple[str, str], need: Need) -> Iterator[Leg]:
        run = min(need.block, need.slots)
        for start in range(1, self._layout.slots[ring].usable - need.block + 2, need.block):
            for tributary in range(1, need.tributaries + 1) or [None]:
                yield Leg(ring, *ends, tuple(range(start, start + run)), tributary)

    def _in_the_way(self, piece: Leg, need: Need) -> set[tuple[str, int]]:
        """The old legs that hold it."""
        return {
            (name, place)
            for cell in self._cells(piece)
            for name, place in self._holders.get(cell, ())
            if self._choices.home[name][place].tributary == piece.tributary
            or self._choices.need(name, cell[0]).tributaries != need.tributaries
        }

    def _add_service(self, name: str) -> None:
        home, stays = self._choices.home[name], self._stays[name]
        legs = [(place, place + 1, stays[place], leg) for place, leg in enumerate(home)]
        waits = defaultdict[tuple[str, int], int](self._column)
        for stretch in self._choices.stretches[name]:
            _, _, ring, need, sides = stretch
            for ends in sides:
                chosen, pieces, behind = self._column(), [], defaultdict[tuple[str, int], list[int]](list)
                for piece in self._pieces(ring, ends, need):
                    holders = self._in_the_way(piece, need)
                    if all(other != name and other in self._stays for other, _ in holders):
                        pieces.append((column := self._column(), piece))
                        for holder in sorted(holders):
                            behind[holder].append(column)
                        for cell in self._cells(piece):
                            takers = self._takers[cell].setdefault(need.tributaries, {})
                            takers.setdefault(piece.tributary, []).append(column)
                count = need.slots // min(need.block, need.slots)
                self._row([*_ones(column for column, _ in pieces), (chosen, -count)], 0, 0)
                for holder, columns in behind.items():
                    self._row([*_ones(columns), (waits[holder], -min(count, len(columns)))], most=0)
                self._new[name].append((stretch, pieces))
                legs.append((stretch.first, stretch.last, chosen, Leg(ring, *ends)))
        for (other, place), column in waits.items():
            turns = len(self._turn) + 1
            self._row(_ones([column, self._stays[other][place]]), most=1)
            self._row([(self._turn[name], 1), (self._turn[other], -1), (column, -turns)], least=1 - turns)
        for place, stay in enumerate(stays):
            self._row(_ones(column for first, last, column, _ in legs if first <= place < last), 1, 1)
            self._row(_ones([stay, self._moved[name]]), least=1)
        # No way meets a ring twice, and a way keeps the ADMs that it meets.
        for ring in dict.fromkeys(leg.ring for *_, leg in legs if leg.ring):
            self._row(_ones(column for *_, column, leg in legs if leg.ring == ring), most=1)
        for adm in sorted(adms_of(tuple(leg for *_, leg in legs))):
            columns = [column for *_, column, leg in legs if adm in adms_of((leg,))]
            self._row([*_ones(columns), (self._kept[adm], -1)], most=0)
        for *_, column, leg in legs:
            for shelf in sorted(self._layout.cards.further_ports(name, (leg,))):
                self._ports[shelf].append(column)

    def _share_cells(self) -> None:
        """A cell is for one circuit, or for tributaries of one size."""
        for cell, by_size in self._takers.items():
            uses = by_size.pop(0, {}).get(None, [])
            # This follows from the order of the work, but it makes the relaxation much tighter.
            for name, place in self._holders.get(cell, ()):
                if not self._choices.home[name][place].tributary:
                    uses.append(self._stays[name][place])
            for by_tributary in by_size.values():
                uses.append(is_split := self._column())
                for columns in by_tributary.values():
                    self._row([*_ones(columns), (is_split, -1)], most=0)
            self._row(_ones(uses), most=1)

    def _keep_adms(self) -> None:
        choices, bans = self._choices, self._layout.bans
        fixed = {adm for name, way in choices.home.items() if name not in self._stays for adm in adms_of(way)}
        for (ring, site), column in self._kept.items():
            if (ring, site) in fixed or site in choices.hosts[ring].fixed:
                self._row([(column, 1)], least=1)
            elif (ring, site) in bans.adms:
                self._row([(column, 1)], most=0)
            for row in sorted(map(sorted, bans.joins.get(ring, ()))):
                if site not in row:
                    self._row([*_ones(self._kept[ring, each] for each in row), (column, -1)], least=0)
        for ring, host in choices.hosts.items():
            new = (self._kept[ring, site] for site in host.ring.sites if site not in host.has)
            self._row(_ones(new), most=max(0, host.most_inserted))

    def _limit_cards(self) -> None:
        cards, at_site = self._layout.cards, defaultdict[tuple[str, str | None], list[int]](list)
        stored = defaultdict[str | None, list[int]](list)
        for shelf, columns in self._ports.items():
            at_site[shelf[1:]].append(more := self._column(len(columns)))
            self._row([*_ones(columns), (more, -cards.size[shelf[2]])], most=cards.free_ports(shelf))
        for spot, columns in at_site.items():
            stored[spot[1]].append(drawn := self._column(cards.stored[spot[1]]))
            self._row([*_ones(columns), (drawn, -1)], most=cards.idle[spot])
        for rate, columns in stored.items():
            self._row(_ones(columns), most=cards.stored[rate])
