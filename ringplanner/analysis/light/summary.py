"""A design's light in a few sentences, and when to offer to plan it."""

from collections import Counter
from collections.abc import Sequence

from ringplanner.analysis.light.budgets import Budget, budget_of, link_loss
from ringplanner.analysis.light.equipment import light_equipment, pairs_used
from ringplanner.analysis.remembering import remembered
from ringplanner.inventory.light import pairs_for
from ringplanner.model import Design, Network
from ringplanner.model.equipment.catalogue import LIGHT_ITEMS, LINE_OPTIC
from ringplanner.model.light.rules import CWDM, DWDM
from ringplanner.text.lengths import length_text
from ringplanner.text.words import count, figure, listed, natural_key

# Past these, the shortest-reach optics no longer do, and which one to buy needs a budget.
NOTABLE_KM, NOTABLE_DB = 15.0, 7.0


def lit_hops(design: Design) -> set[str]:
    # Built light that no longer works still has its sections.
    return (design.sections_of.keys() & design.hops.keys()) - {item.id for item in design.unlit}


@remembered
def tightest(network: Network, design: Design) -> Budget | None:
    """Of the sections that are lit."""
    lit = lit_hops(design)
    budgets = (budget_of(network, design, section) for section in design.sections if section.of in lit)
    return min(budgets, key=lambda budget: budget.spare, default=None)


def light_text(network: Network, design: Design) -> str:
    """Empty with light off."""
    if not (network.settings.light and design.hops):
        return ""
    sections = [section for section in design.sections if section.of in design.hops]
    lit, needed = len(lit_hops(design)), light_equipment(network, design)[0]
    text = f"Light: {lit:,} of {count(len(design.hops), 'hop')} lit"
    if sections:
        items = Counter[str]()
        for piece, number in needed.items():
            items[piece.item] += number if piece.part or piece.item != LINE_OPTIC else 0
        parts = listed(count(items[item], item.lower()) for item in (LINE_OPTIC, *LIGHT_ITEMS) if items[item])
        pairs = pairs_used(sections)
        text += (
            f" with {parts}, on {count(sum(map(len, pairs.values())), 'fibre pair')} of "
            f"{count(len(pairs), 'link')}"
        )
    if least := tightest(network, design):
        text += (
            f". The tightest{' that is lit' if design.unlit else ''}, {least.section.of}, has "
            f"{max(0.0, least.spare):.1f} dB beyond the margin"
        )
    if unchecked := len(design.hops) - lit - len(design.unlit):
        text += f". Not checked: {count(unchecked, 'hop')} built without a record of the light"
    return text


def last_pairs_taken(network: Network, design: Design) -> list[str]:
    """The links that had a pair to spare before this design, and have none after it."""
    before, links = pairs_used(network.sections), network.plant.link_by_id
    return [
        name
        for name, pairs in pairs_used(design.sections).items()
        if name in links and (spare := links[name].spare_fibres) is not None
        if len(before.get(name, ())) < spare // 2 <= len(pairs)
    ]


def _closed_by_systems(network: Network, design: Design, full: Sequence[str]) -> list[str]:
    """Of these links, those that rings use, and on which a new line's light can never be shared."""
    parts, built = network.offer.part_named, {section.of for section in network.sections}
    grey = {
        fibre.link
        for section in design.sections
        if section.of in design.system_by_id and section.of not in built
        if parts[section.optic].band not in (DWDM, CWDM)
        for fibre in section.fibres
    }
    links = network.plant.link_by_id
    return [name for name in full if name in grey and design.rings_on.get(name) and not links[name].lit_as]


def failed_light_warning(design: Design) -> list[str]:
    systems, found = design.unlit_systems.keys() & design.sections_of.keys(), []
    for failed, state in ((design.failed_rings, "not protected"), (systems, "down")):
        if failed:
            names = listed((f'"{name}"' for name in sorted(failed, key=natural_key)), 8)
            text = f"The built light of {names} no longer works. What rides there is {state}"
            found.append(f"{text}, and planning adds nothing to it.")
    return found


def light_warnings(network: Network, design: Design) -> list[str]:
    if not network.settings.light:
        return []
    found = failed_light_warning(design)
    if last := last_pairs_taken(network, design):
        found.append(
            f"The design takes the last spare pair of {count(len(last), 'link')}: {listed(last, 8)}."
        )
    if dark := _closed_by_systems(network, design, last):
        found.append(
            f"On {listed(dark, 8)}, a system or a wavelength has a whole pair to itself, and later rings may "
            'find no way there. To keep room, set the link\'s "lit as" to WDM before you order.'
        )
    pairs, links = pairs_used(design.sections), network.plant.link_by_id
    bare = (item for item in design.carried if item.id not in design.wavelengths_of)
    if full := [
        name
        for name in dict.fromkeys(link for item in bare for leg in item.legs for link in leg.links)
        if (spare := links[name].spare_fibres) is not None and spare // 2 <= len(pairs.get(name, ()))
    ]:
        found.append(f"Tails get no light here, and no spare pair is left for those on {listed(full, 8)}.")
    return found


def call_for_light(network: Network, design: Design | None = None) -> str:
    """With light off: a sentence on what in the data calls for it. Empty if nothing does."""
    if network.settings.light:
        return ""
    plant = network.plant
    routes: list[tuple[str, tuple[str, ...]]] = [(f'Link "{link.id}"', (link.id,)) for link in network.links]
    if design:
        wanted = Counter[str]()
        for bearer in design.bearers if any(link.spare_fibres is not None for link in network.links) else ():
            wanted.update(dict.fromkeys(bearer.links, pairs_for(network, bearer)))
        for name, pairs in wanted.most_common():
            if (spare := plant.link_by_id[name].spare_fibres) is not None and 2 * pairs > spare:
                has_systems = any(name in each.links for each in design.system_by_id.values())
                takers = f"its {'signals' if has_systems else 'rings'} take {2 * pairs:,}"
                return f'Link "{name}" has {count(spare, "spare fibre")}, and {takers}.'
        routes = [(f'The hop "{p.id}"', p.links) for _, p in design.hops.values()]
    measured = {link.id for link in network.links if link.loss is not None}
    losses = [
        (sum(link_loss(network, k) for k in links), name)
        for name, links in routes
        if measured.issuperset(links)
    ]
    if losses and (worst := max(losses))[0] > NOTABLE_DB:
        return f"{worst[1]} loses {figure(worst[0])} dB."
    lengths = [(plant.route_km(links) or 0.0, name) for name, links in routes]
    if lengths and (longest := max(lengths))[0] > NOTABLE_KM:
        return f"{longest[1]} is {length_text(longest[0], network.length_unit)} long."
    if measured or any(link.spare_fibres is not None for link in network.links):
        return f"The links have {'measured losses' if measured else 'counts of spare fibres'}."
    return ""
