"""Rings that grow in a cut-over keep their pairs, however the new light was numbered."""

from dataclasses import replace
from itertools import permutations

import pytest

from ringplanner.planning.light.own_pairs import on_their_own_pairs
from tests.support.lit_by_hand import lit, triangle


@pytest.mark.parametrize("pairs", list(permutations((1, 2, 4, 5), 3)))
def test_split_hops_get_their_pairs_back_and_other_light_makes_way(pairs):
    staying = "R4AB A 3 B"
    old = lit("R1ABC A 1 B 1 C", "R2ABC A 2 B 2 C", staying, rings=("ABC CA", "ABC CA", "AB BCA", "AB BCA"))
    network = replace(triangle(), locked_rings=(*old.rings[:2], old.rings[3]), sections=old.sections)
    ways = (f"R{number}AB A {pair} B" for number, pair in enumerate(pairs, 1))
    design = lit(*ways, staying, rings=("AB BC CA", "AB BC CA", "AB BCA", "AB BCA"))
    taken = {(s.of, s.fibres[0].pair) for s in on_their_own_pairs(network, design).sections}
    assert taken - {("R3AB", 4), ("R3AB", 5)} == {("R1AB", 1), ("R2AB", 2), ("R4AB", 3)} and len(taken) == 4
