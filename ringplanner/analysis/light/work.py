"""The light to take out, to install and to patch at each site."""

from collections.abc import Container, Iterable, Iterator, Mapping
from itertools import groupby, pairwise

from ringplanner.analysis.light.equipment import section_pieces
from ringplanner.inventory.building import as_lit
from ringplanner.inventory.light import built_sections
from ringplanner.model import Bearer, Design, Fibre, Network, Ring, RingLightpath, Section, Unit
from ringplanner.model.equipment.catalogue import LINE_OPTIC

# The site, the action, the ring or system, and the details.
Job = tuple[str, str, str | None, str]
# The site, and what the light leaves and enters.
Cord = tuple[str, str, str]
SENDER, RECEIVER = "the sender", "the receiver"


def light_jobs(network: Network, design: Design) -> Iterator[Job]:
    """At each site, what is installed comes before what is patched to it."""
    if network.settings.light:
        standing = {unit.id for unit in network.units}
        units = (unit for unit in design.units if unit.id not in standing)
        built = built_sections(network, design)
        new = (s for sections in design.sections_of.values() for s in sections if s not in built)
        yield from lighting_jobs(network, design, design.hops, units, new)


def lighting_jobs(
    network: Network,
    design: Design,
    hops: Container[str],
    units: Iterable[Unit],
    sections: Iterable[Section],
    kept: Container[object] = (),
) -> Iterator[Job]:
    """`kept` has the `marks` of what stands as it is wanted."""
    for item in (item for item in design.unlit if item.id in hops):
        bearer, hop = design.hops[item.id]
        for site in (hop.a, hop.b):
            yield site, "Wait: a hop cannot be lit", bearer.id, f"{item.id}: {item.reason}"
    for unit in units:
        gain = "" if unit.gain is None else f", at a gain of {unit.gain:g} dB"
        yield unit.site, f"Install {_a(network, unit.part)}", None, f"{unit.id}: {unit.part}{gain}"
    for name, own in groupby(sections, lambda section: section.of):
        yield from _hop_jobs(network, *design.hops[name], list(own), kept)


def marks(network: Network, bearer: Bearer, hop: RingLightpath, section: Section) -> set[object]:
    """Of its pieces and its cords. Another section that has one of them can take that over untouched."""
    pieces = list(section_pieces(network, bearer, hop, section))
    cords = ((pieces[0].wavelength, cord) for cord in _cords(network, section))
    return {*((piece, section.fibres[0]) for piece in pieces), *cords}


def clearing_jobs(network: Network, design: Design) -> Iterator[Job]:
    """What the hops that are lit anew leave behind. It comes first, since new light may take its ports."""
    if not (network.settings.light and network.sections):
        return
    built = built_sections(network, design)
    anew = {s.of for s in design.sections if s not in built}
    yield from relighting_jobs(network, design, anew)
    lit = as_lit(network)
    cut = cut_hops(lit, design)
    yield from old_hop_jobs(lit, cut, (s for s in lit.sections if s.of not in cut))
    passed = {step for section in design.sections for step in section.path}
    yield from old_unit_jobs(network, (unit for unit in network.units if unit.id not in passed))


def relighting_jobs(network: Network, design: Design, anew: Container[str]) -> Iterator[Job]:
    for ring, hop in (placed for name, placed in design.placement.items() if name in anew):
        for site, far in ((hop.a, hop.b), (hop.b, hop.a)):
            if site in network.inventory.installed_sites(ring.id):
                details = f"{hop.id}, toward {far}; switch its traffic the other way round first"
                yield site, "Light a live hop anew", ring.id, details


def old_unit_jobs(network: Network, units: Iterable[Unit]) -> Iterator[Job]:
    for unit in units:
        yield (
            unit.site,
            f"Take out {_a(network, unit.part)}",
            None,
            f"{unit.id}: {unit.part}, once it is dark",
        )


def cut_hops(network: Network, design: Design) -> dict[str, tuple[Ring, RingLightpath]]:
    """Those of built rings that the design has no longer."""
    hops = {hop.id: (ring, hop) for ring in network.locked_rings for hop in ring.lightpaths}
    routes = {(ring.id, hop.a, hop.links) for ring, hop in design.placement.values()}
    return {
        name: (ring, hop) for name, (ring, hop) in hops.items() if (ring.id, hop.a, hop.links) not in routes
    }


def old_hop_jobs(
    network: Network,
    hops: Mapping[str, tuple[Ring, RingLightpath]],
    shining: Iterable[Section],
    kept: Container[object] = (),
) -> Iterator[Job]:
    """The patches that the `shining` sections pass stay, and so does what has its mark in `kept`."""
    old = [section for section in network.sections if section.of in hops]
    live = {cord for section in (shining if old else ()) for cord in _cords(network, section)}
    for section in old:
        ring, hop = hops[section.of]
        colour = next(section_pieces(network, ring, hop, section)).wavelength
        channel = section.channel or ring.channel
        own = {
            cord: (colour, cord) not in kept and _is_own(network, live, channel, cord)
            for cord in _cords(network, section)
        }
        for (site, is_own), run in groupby(own.items(), lambda each: (each[0][0], each[1])):
            if is_own:
                cords = [cord for cord, _ in run]
                chain = " → ".join([cords[0][1], *(end for *_, end in cords)])
                details = f"The old hop from {section.a} to {section.b}, once it is dark: {chain}"
                yield site, "Take out a patch", ring.id, details
    for section in old:
        ring, hop = hops[section.of]
        for piece in section_pieces(network, ring, hop, section):
            if (piece, section.fibres[0]) in kept:
                continue
            if piece.item == LINE_OPTIC:
                details = f"{piece.part}, {piece.wavelength}; of the old hop toward {section.b}"
                yield (
                    piece.site,
                    "Take out an optic",
                    ring.id,
                    f"{details}. Keep it, in case it is fitted again",
                )
            else:
                yield piece.site, "Take out a regenerator", ring.id, f"{piece.part}, of the old {hop.id}"


def _cords(network: Network, section: Section) -> Iterator[Cord]:
    return ((site, *ends) for site, chain in _patches(network, section) for ends in pairwise(chain))


def _is_own(network: Network, live: Container[Cord], channel: int, cord: Cord) -> bool:
    """Whether no other light passes it. Between two filters' ports, each channel has a cord to itself."""
    if cord not in live or cord[1] == SENDER or cord[2] == RECEIVER:
        return True
    parts = (network.offer.part_named[unit.part] for unit in network.units if unit.id in cord[1:])
    return sum(bool(part.channels and part.channels[0] <= channel <= part.channels[1]) for part in parts) == 2


def _a(network: Network, part: str) -> str:
    noun = network.offer.part_named[part].item.lower()
    return f"{'an' if noun[0] in 'aeiou' else 'a'} {noun}"


def _hop_jobs(
    network: Network, bearer: Bearer, hop: RingLightpath, sections: list[Section], kept: Container[object]
) -> Iterator[Job]:
    for section in sections:
        for piece in section_pieces(network, bearer, hop, section):
            if (piece, section.fibres[0]) in kept:
                continue
            if piece.item == LINE_OPTIC:
                details = f"{piece.part}, {piece.wavelength}; {hop.id} toward {section.b}"
                yield piece.site, "Fit an optic", bearer.id, details
            else:
                yield piece.site, "Install a regenerator", bearer.id, f"{piece.part}, for {hop.id}"
    for section in sections:
        colour = next(section_pieces(network, bearer, hop, section)).wavelength
        for site, chain in _patches(network, section):
            if all((colour, (site, *ends)) in kept for ends in pairwise(chain)):
                continue
            about = f"{hop.id} from {section.a} to {section.b}, {colour}"
            yield site, "Patch", bearer.id, f"{about}: {' → '.join(chain)}"


def _patches(network: Network, section: Section) -> Iterator[tuple[str, list[str]]]:
    site, chain = section.a, [SENDER]
    for step in section.path:
        if isinstance(step, Fibre):
            fibre, far = (
                f"link {step.link} pair {step.pair}",
                network.plant.link_by_id[step.link].far_end(site),
            )
            yield site, [*chain, f"{fibre} out to {far}"]
            site, chain = far, [f"{fibre} in from {site}"]
        else:
            chain.append(step)
    yield site, [*chain, RECEIVER]
