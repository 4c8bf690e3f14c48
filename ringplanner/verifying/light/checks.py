"""Every fault of a design's light."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain

from ringplanner.model import Design, Light, Network, Ring, Unit
from ringplanner.model.equipment.catalogue import AMPLIFIER, LINE_OPTIC
from ringplanner.verifying.light.hops import Hops
from ringplanner.verifying.light.powers import SLACK, power_faults
from ringplanner.verifying.light.record import Record
from ringplanner.verifying.light.sharing import sharing_faults
from ringplanner.verifying.light.signals import Signal, followed, named


def light_faults(network: Network, design: Design, pulse: Callable[[], None]) -> list[str]:
    light, has_light = network.settings.light, bool(design.units or design.sections or design.unlit)
    if light is None:
        text = "the design has light, but the network does not plan it. Switch light on, or plan again."
        return [text] if has_light else []
    record = Record(network, design)
    if not has_light and not all(map(record.is_unchecked, design.bearers)):
        return ["the network plans light, but the design has none. Plan again, or switch light off."]
    # Both directions of a hop often have the same fault.
    return list(dict.fromkeys(_faults(network, light, design, record, pulse)))


def _faults(
    network: Network, light: Light, design: Design, record: Record, pulse: Callable[[], None]
) -> Iterator[str]:
    yield from record.faults()
    parts = network.offer.part_named
    units = {
        unit.id: unit
        for unit in design.units
        if (part := parts.get(unit.part)) and part.has_figures and part.item != LINE_OPTIC
    }
    yield from _unit_faults(network, design, units)
    signals, built = list[Signal](), record.sections.copy()
    for section in design.sections:
        pulse()
        is_built = bool(built) and built[section] > 0
        if is_built:
            built[section] -= 1
        elif section.of not in design.hops:
            yield f'"{section.of}" has light, but is not a lightpath of a ring, a system or a wavelength.'
            continue
        channel = record.channels.get(section.of, 1) if section.channel is None else section.channel
        signal = followed(network, units, section, channel, is_built)
        if isinstance(signal, str):
            yield f"{named(section)}: {signal}"
        else:
            signals.append(signal)
    yield from _hop_faults(network, light, design, record, signals)
    # What is built may have stopped working, as when a link is measured again. The design then says so.
    failing = {item.id for item in design.unlit}
    for text, among in chain(power_faults(network, light, signals), sharing_faults(network, signals)):
        pulse()
        is_owned_up = all(each.is_built for each in among) and any(
            each.section.of in failing or each.section.of not in design.hops for each in among
        )
        if not is_owned_up:
            yield text


def _unit_faults(network: Network, design: Design, known: Mapping[str, Unit]) -> Iterator[str]:
    for name, times in Counter(unit.id for unit in design.units).items():
        if times > 1:
            yield f'{times} units are named "{name}".'
    built, on_offer = {unit.id for unit in network.units}, {part.name for part in network.offer.parts}
    passed = {step for section in design.sections for step in section.path}
    for unit in design.units:
        name = f'unit "{unit.id}" at "{unit.site}"'
        if unit.id not in known:
            yield f'{name}: "{unit.part}" is no filter, amplifier, compensator or pad with figures.'
            continue
        part = network.offer.part_named[unit.part]
        if part.item == AMPLIFIER and part.gain:
            least, most = part.gain
            if unit.gain is None or not least - SLACK <= unit.gain <= most + SLACK:
                yield f'{name}: "{part.name}" needs a gain from {least:g} to {most:g} dB.'
        if unit.site in network.plant.without_equipment:
            yield f"{name}: no equipment may stand there."
        if unit.id not in built and unit.part not in on_offer:
            yield f'{name}: "{unit.part}" is no longer on offer.'
        if unit.id not in built and unit.id not in passed:
            yield f"{name}: no light passes it."


def _hop_faults(
    network: Network, light: Light, design: Design, record: Record, signals: Sequence[Signal]
) -> Iterator[str]:
    signals_of: dict[str, list[Signal]] = {}
    for signal in signals:
        signals_of.setdefault(signal.section.of, []).append(signal)
    unlit, hops = Counter(item.id for item in design.unlit), Hops(network, light)
    for name, times in unlit.items():
        if name not in design.hops:
            yield f'"{name}" is listed as unlit, but is not a lightpath of a ring, a system or a wavelength.'
        elif times > 1:
            yield f'"{name}" is listed as unlit {times} times.'
        elif not all(signal.is_built for signal in signals_of.get(name, ())):
            yield f'"{name}" is listed as unlit, but has light.'
    for bearer in design.bearers:
        is_unchecked = record.is_unchecked(bearer)
        owner = f' of ring "{bearer.id}"' if isinstance(bearer, Ring) else ""
        for path in (path for path in bearer.lightpaths if path.id not in unlit):
            sections, own = design.sections_of.get(path.id, ()), signals_of.get(path.id, ())
            if not sections and not is_unchecked:
                yield f'"{path.id}"{owner} has no light, and is not listed as unlit.'
            elif sections and len(own) == len(sections):
                yield from (f'the light of "{path.id}": {text}' for text in hops.faults(bearer, path, own))
