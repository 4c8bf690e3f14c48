"""Hops of two bands become one, whose optic every amplifier that stays must pass."""

from dataclasses import replace

import pytest

from ringplanner import verify
from ringplanner.model import Progress
from ringplanner.planning.light.lighting import lit_as_rearranged
from tests.support.lit_by_hand import lit, triangle
from tests.support.with_light import PRICED


@pytest.mark.parametrize("other", ["CW", "G13"])
def test_a_cheaper_optic_is_not_sent_through_an_amplifier(other):
    old = lit("R1AB A AMP@8 1 B", "R1BC B 1 C", "R1CA C 1 A", rings=("AB BC CA",))
    sections = tuple(replace(s, optic=other) if s.of == "R1BC" else s for s in old.sections)
    network = triangle(PRICED.parts, AB={"loss": 16, "km": 1}, BC={"km": 1})
    network = replace(network, locked_rings=old.rings, sections=sections, units=old.units)
    design = lit_as_rearranged(network, replace(lit(rings=("ABC CA",)), unlit=()), Progress())
    assert verify(network, design) == []
