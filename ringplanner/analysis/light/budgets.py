"""A section's budget, line by line."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ringplanner.model import Design, Fibre, Light, Network, Part, Section, Unit
from ringplanner.model.equipment.catalogue import AMPLIFIER, FILTER
from ringplanner.model.light.rules import GREY_1310, PS_PER_NM_KM_AT_1310

# An amplifier's OSNR in 0.1 nm, at 0 dBm and without noise of its own.
_IDEAL_OSNR = 58


class Line(NamedTuple):
    """What the light passes, and its powers in dBm after that."""

    # Where it then is, and how far it has come.
    site: str
    km: float
    what: str
    # Below 0 for a loss.
    db: float
    weakest: float
    strongest: float


class Budget(NamedTuple):
    section: Section
    optic: Part
    # The first is the launch.
    lines: list[Line]
    # The dB that are left over the sensitivity, after the penalty and the margin; and under the overload.
    spare: float
    headroom: float
    dispersion: float
    # None without amplifiers.
    osnr: float | None


def channel_of(design: Design, section: Section) -> int:
    return section.channel or design.hops[section.of][0].channel or 1


def link_loss(network: Network, link: str, band: str | None = None) -> float:
    light, km = network.settings.light or Light(), network.plant.link_km[link] or 0.0
    given = network.plant.link_by_id[link].loss
    loss = light.db_per_km * km + light.db_per_link if given is None else given
    return loss + (light.extra_1310 * km if band == GREY_1310 else 0)


def budget_of(network: Network, design: Design, section: Section) -> Budget:
    """Of a design that has been verified."""
    light, parts = network.settings.light or Light(), network.offer.part_named
    optic, noise = parts[section.optic], 0.0
    assert optic.launch and optic.receive
    lines = [Line(section.a, 0, f"{optic.name} sends", 0, *optic.launch)]
    for site, km, what, db, part in _passed(network, design, section, light):
        last = lines[-1]
        if part and part.item == AMPLIFIER:
            noise += 10 ** -((_IDEAL_OSNR + last.weakest - (part.noise_figure or 0)) / 10)
        lines.append(Line(site, last.km + km, what, db, last.weakest + db, last.strongest + db))
    units = (design.unit_by_id[step] for step in section.path if isinstance(step, str))
    per_km = PS_PER_NM_KM_AT_1310 if optic.band == GREY_1310 else light.ps_per_nm_km
    return Budget(
        section,
        optic,
        lines,
        spare=lines[-1].weakest - (optic.penalty or 0) - light.margin_db - optic.receive[0],
        headroom=optic.receive[1] - lines[-1].strongest,
        dispersion=per_km * lines[-1].km + sum(parts[unit.part].dispersion or 0 for unit in units),
        osnr=-10 * math.log10(noise) if noise else None,
    )


def _passed(
    network: Network, design: Design, section: Section, light: Light
) -> Iterator[tuple[str, float, str, float, Part | None]]:
    site, fibres_left = section.a, len(section.fibres)
    band = network.offer.part_named[section.optic].band
    for step in section.path:
        if isinstance(step, Fibre):
            site, fibres_left = network.plant.link_by_id[step.link].far_end(site), fibres_left - 1
            km, what = network.plant.link_km[step.link] or 0.0, f"Link {step.link}, pair {step.pair}"
            yield site, km, what, -link_loss(network, step.link, band), None
            if fibres_left:
                yield site, 0, "Patch", -light.patch_db, None
        else:
            unit = design.unit_by_id[step]
            part = network.offer.part_named[unit.part]
            yield site, 0, *_effect(unit, part, channel_of(design, section)), part


def _effect(unit: Unit, part: Part, channel: int) -> tuple[str, float]:
    what = f"{part.item} {part.name} ({unit.id})"
    if part.item == FILTER and part.channels and not part.channels[0] <= channel <= part.channels[1]:
        return f"{what}, express", -(part.express or 0)
    return what, (unit.gain or 0) if part.item == AMPLIFIER else -(part.loss or 0)
