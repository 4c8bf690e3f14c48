"""What a reviewer should know about a design that breaks none of its rules."""

from collections import Counter

from ringplanner.analysis.delays import roundabout_warning
from ringplanner.analysis.light.summary import light_warnings
from ringplanner.analysis.new_fibre import new_fibre_warning
from ringplanner.analysis.remembering import remembered
from ringplanner.analysis.shrinking import bought_adms, hint_to_consolidate, shrinking_warnings
from ringplanner.analysis.systems import (
    empty_systems_warning,
    outage_warning,
    slower_terminals_warning,
    systems_on_links,
)
from ringplanner.inventory.spares import UNUSED, notes_on_store
from ringplanner.model import Design, Network, Ring
from ringplanner.model.equipment.channel_plans import CHANNEL_PLANS
from ringplanner.text.lengths import length_text
from ringplanner.text.words import count, listed, those_that_apply
from ringplanner.verifying.rings import broken_rules

# SONET BLSR and SDH MS-SPRing switch within 50 ms on rings up to these.
USUAL_MOST_ADMS, USUAL_MOST_KM = 16, 1200


def oversize(network: Network, ring: Ring) -> str:
    """How a ring passes the usual figures, where the user has set no limit of their own."""
    if not ring.scheme.by_span:
        # Each end of a circuit switches by itself, with no word passed round the ring.
        return ""
    settings, km = network.settings, network.plant.route_km(ring.links) or 0
    many = settings.max_ring_adms is None and ring.adms > USUAL_MOST_ADMS
    long = settings.max_ring_km is None and km > USUAL_MOST_KM
    return listed(
        those_that_apply(
            (f"over {USUAL_MOST_ADMS} ADMs", many),
            (f"over {length_text(USUAL_MOST_KM, network.length_unit)}", long),
        )
    )


def links_short_of_fibre(network: Network, design: Design) -> list[str]:
    """The links that carry a ring or a system for which the channel plan has no room, busiest first."""
    if network.settings.light:
        # Each section has been given its pair and its channel.
        return []
    size = network.settings.channel_plan
    links = set[str]().union(*(ring.links for ring in design.rings if ring.channel > size))
    links.update(*(each.links for each in design.system_by_id.values() if each.channel > size))
    return sorted(links, key=lambda link: (-design.loads.get(link, 0), link))


def _full_of_tails(network: Network, design: Design) -> list[str]:
    """Each tail takes a wavelength of its own, between its two terminals."""
    bare = (item for item in design.carried if item.id not in design.wavelengths_of)
    tails = Counter(link for item in bare for leg in item.legs for link in leg.links)
    lines = systems_on_links(design)
    loads = {link: n + design.loads.get(link, 0) + len(lines.get(link, ())) for link, n in tails.items()}
    return [f"{link} ({load:,})" for link, load in loads.items() if load > network.settings.channel_plan]


def _load_text(design: Design, link: str, systems: int) -> str:
    return listed(
        count(n, noun) for noun, n in (("ring", design.loads.get(link, 0)), ("system", systems)) if n
    )


def _is_bought_for_nothing(network: Network, design: Design, ring: Ring) -> bool:
    is_empty = ring.id not in design.legs_on and all(path.added for path in ring.lightpaths)
    return is_empty and not network.inventory.installed_sites(ring.id)


def _has_unequal_halves(network: Network, ring: Ring) -> bool:
    kind = network.settings.ring_type(ring)
    return bool(kind and kind.line[1] % kind.scheme.share)


def spare_matches(network: Network, design: Design) -> list[str]:
    """New lightpaths with the ends and the rate of one that only closes a locked ring."""
    spare: dict[tuple[frozenset[str], str | None], list[str]] = {}
    matches = []
    for ring in sorted(design.rings, key=lambda ring: not ring.locked) if design.locked else ():
        for path in ring.lightpaths:
            rings = spare.setdefault((frozenset((path.a, path.b)), network.demand.ring_rate(ring)), [])
            if ring.locked and ring.is_idle(path) and ring.id not in design.failed_rings:
                rings.append(ring.id)
            elif rings and not (ring.locked or path.added):
                matches.append(f"{path.id} ({rings.pop()})")
    return matches


@remembered
def warnings(network: Network, design: Design) -> list[str]:
    found = new_fibre_warning(network, design) + light_warnings(network, design)
    found += [
        f'The built ring "{ring.id}" breaks a rule, and is kept: {fault}'
        for ring in network.locked_rings
        for fault in broken_rules(network, ring)
    ]
    if risky := [f'"{ring.id}"' for ring in network.locked_rings if network.plant.shared_risks(ring)]:
        found.append(
            f"Nothing new goes on {listed(risky)}, since one shared risk would cut it in two places."
        )
    for ring in (ring for ring in design.rings if ring.locked):
        installed = network.inventory.installed_sites(ring.id)
        if installed and (new := [site for site in ring.sites if site not in installed]):
            found.append(f'Work on a live ring: "{ring.id}" gets {count(len(new), "ADM")}, at {listed(new)}.')
    found += shrinking_warnings(network, design)
    if bought_adms(network, design):
        found += hint_to_consolidate(network, design)
    if network.settings.light and network.unlocked_rings:
        names = listed((f'"{ring.id}"' for ring in network.unlocked_rings), 4)
        found.append(f"Unlocked but still lit, so new rings take other pairs or channels: {names}.")
    elif old := [f'"{ring.id}" (channel {ring.channel})' for ring in network.unlocked_rings]:
        found.append(f"Unlocked but still lit, so new rings take other channels: {listed(old, 4)}.")
    if odd := [ring.id for ring in design.rings if not ring.locked and _has_unequal_halves(network, ring)]:
        found.append(
            f"No equipment is made for {listed(odd, 4)}: a 2-fibre BLSR needs two equal halves, so it starts "
            "at OC-12 or STM-4. Choose another ring type."
        )
    if empty := [ring.id for ring in design.rings if _is_bought_for_nothing(network, design, ring)]:
        found.append(
            f"Nothing rides on {listed(empty, 4)}, whose ADMs are in the order. Unpin, and plan again."
        )
    found += empty_systems_warning(network, design) + slower_terminals_warning(network, design)
    found += outage_warning(network)
    if unused := list(notes_on_store(network)):
        found.append(f"{UNUSED}: {listed(unused, 4)}.")
    if large := [ring.id for ring in design.rings if oversize(network, ring)]:
        found.append(
            f"{count(len(large), 'ring')} ({listed(large, 4)}) may not switch within 50 ms, being over "
            f"{USUAL_MOST_ADMS} ADMs or {length_text(USUAL_MOST_KM, network.length_unit)}. "
            "Ring limits prevent this."
        )
    if links := links_short_of_fibre(network, design):
        size = CHANNEL_PLANS[network.settings.channel_plan].size
        lines = systems_on_links(design)
        named = listed(
            (f"{link} ({_load_text(design, link, len(lines.get(link, ())))})" for link in links), 8
        )
        found.append(f"The plan of {size} channels is full. These links need another fibre pair: {named}.")
    if links := _full_of_tails(network, design):
        size = network.settings.channel_plan
        found.append(f"Tails get no channels here, but need more than {size} on {listed(links, 8)}.")
    if matches := spare_matches(network, design):
        found.append(
            f"A locked ring has an idle lightpath with the ends and rate of {listed(matches, 4)}. "
            "If its route suits, carrying the lightpath there may save ADMs."
        )
    return found + roundabout_warning(network, design)
