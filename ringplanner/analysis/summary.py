"""A design's headline figures, in words."""

import math
from collections import Counter
from collections.abc import Mapping

from ringplanner.analysis import money
from ringplanner.analysis.ways import bearer_noun
from ringplanner.inventory.equipment import optics_for
from ringplanner.inventory.rearranging import rearranges
from ringplanner.model import NEVER, Design, Light, Network, State, Unprotected
from ringplanner.model.design import EDITED, NOT_PROVED, SAVED_BY_MOVES
from ringplanner.text.lengths import length_text
from ringplanner.text.words import count, either, figure, listed, those_that_apply
from ringplanner.verifying.legs import HandOffs
from ringplanner.verifying.protection import Protection


def unprotectable(network: Network, design: Design) -> list[Unprotected]:
    """Those that should have had a ring."""
    return [item for item in design.unprotected if item.id not in network.demand.unprotected_by_choice]


def by_choice(network: Network) -> list[str]:
    """A sentence on the services that are to have no ring, if there are any."""
    # Without carry_all, one that was put on rings before the choice still counts as protected.
    on_rings = (item.id for item in network.in_service if not any(leg.system for leg in item.legs))
    number = len(
        network.demand.unprotected_by_choice.difference(() if network.settings.carry_all else on_rings)
    )
    return [f"{count(number, network.demand.service_noun)} unprotected by choice"] if number else []


def kept_rings(network: Network) -> dict[str, int]:
    states = Counter(map(network.inventory.state_of_ring, network.inventory.ring_by_id))
    return {"built": states[State.BUILT], "pinned": states[State.PINNED]}


def verdict(network: Network, design: Design) -> str:
    dark = Counter(bearer_noun(design, name) for name in design.unlit_systems)
    kinds = [count(n, noun) for noun, n in {"ring": len(design.unlit_rings), **dark}.items() if n]
    if not money.is_in_money(network, design):
        if is_consolidation(network):
            return (f"{listed(kinds)} not lit; " if kinds else "") + verdict_on_moves(design)
        return (f"{listed(kinds)} not lit; in ADMs, " if kinds else "") + _verdict_on_adms(network, design)
    cost = money.amount(design.cost or 0, network.catalogue.currency)
    if kinds:
        return f"{listed(kinds)} not lit, so the order's {cost} is not the whole cost"
    if is_consolidation(network):
        return f"the order costs {cost}; {verdict_on_moves(design)}"
    return money.verdict_on_cost(network, design) + given_locks(network, design)


def is_consolidation(network: Network) -> bool:
    """The bound of one counts only the ADMs that it keeps, and so says nothing of other moves."""
    return network.settings.consolidate is not None and bool(network.locked_rings)


def verdict_on_moves(design: Design) -> str:
    """Of a consolidation."""
    is_exhaustive = any(n.startswith(SAVED_BY_MOVES) and not n.endswith(NOT_PROVED) for n in design.notes)
    if is_exhaustive:
        return "the search has ruled out freeing more ADMs with so few moves"
    return "the best consolidation found, but other moves may save more"


def is_proved(network: Network, design: Design) -> bool:
    """Whether it is proved the best by what it is judged on."""
    if is_consolidation(network):
        return False
    if money.is_in_money(network, design):
        return money.is_proved_cheapest(design)
    return design.optimal and not (design.bound_is_saved or design.minimised == "cost" or design.unlit)


def given_locks(network: Network, design: Design) -> str:
    if rearranges(network, design):
        return ", given the built rings that stay"
    kept = [count(rings, f"{state} ring") for state, rings in kept_rings(network).items() if rings]
    return f", given the {listed(kept)}" if design.locked else ""


def _verdict_on_adms(network: Network, design: Design) -> str:
    if not design.rings:
        return (
            "nothing can be protected"
            if unprotectable(network, design)
            else f"no {network.demand.service_noun}s to protect"
        )
    given = given_locks(network, design)
    gap, saved = design.adms - design.lower_bound, " according to the file" if design.bound_is_saved else ""
    if design.minimised == "cost":
        # The bound is on ADMs, and says nothing of the cost.
        origin = "changed by hand" if EDITED in design.notes else "ring types chosen by price"
        return f"{origin}; no design has fewer than {count(design.lower_bound, 'ADM')}{saved}{given}"
    if design.optimal:
        return f"optimal{saved}{given}" if saved else f"proved optimal{given}"
    return f"at most {count(gap, 'ADM')} ({gap / design.adms:.1%}) from optimal{saved}{given}"


def fill_limit(network: Network) -> str:
    """Nothing where there is no limit, or no circuit for it to hold back."""
    share = network.settings.max_fill
    return f"new rings at most {100 * share:g}% full" if share and share < 1 and network.circuits else ""


def assumptions(network: Network, design: Design) -> str:
    """What the bound holds for, besides the locked rings that the verdict names."""
    settings, built = network.settings, network.inventory.lightpath_by_id
    fixed = {path.links is not None for path in network.lightpaths if path.protected and path.id not in built}
    longer = f"routes up to {figure(100 * (settings.max_detour - 1))}% longer than the shortest"
    given = those_that_apply(
        ("the fixed routes", True in fixed),
        (longer if settings.max_detour > 1 else "any shortest routes", False in fixed),
        (f"{either(map(str, settings.ring_types))} rings", network.circuits and settings.ring_types),
        ("hand-offs at hubs" if network.hubs else "hand-offs where needed", settings.hand_offs != NEVER),
        ("the ring limits", settings.max_ring_adms or settings.max_ring_km),
        (fill_limit(network), fill_limit(network)),
        ("the links that can be lit", settings.light),
        ("nothing new on failed rings", design.failed_rings),
    )
    has_bound = design.rings and not is_consolidation(network)
    return f"for {listed(given)}" if given and has_bound else ""


def full_verdict(network: Network, design: Design) -> str:
    return ", ".join(filter(None, (verdict(network, design), assumptions(network, design))))


def compared_adms(design: Design) -> dict[str, int]:
    figures = {
        "1+1": design.one_plus_one_adms,
        "RPA": design.rpa_adms,
        "this design": design.adms,
        "lower bound": design.lower_bound,
    }
    return {name: value for name, value in figures.items() if value is not None}


def compared(network: Network, design: Design) -> Mapping[str, float]:
    """In money or in ADMs, whichever it is judged on."""
    if is_consolidation(network):
        return {}
    if not money.is_in_money(network, design):
        # 1+1 would give every DS1 a ring of its own, which nobody would build.
        return {name: n for name, n in compared_adms(design).items() if name != "1+1" or not network.circuits}
    figures = money.compared_costs(design)
    if figures.get("fewest ADMs", math.inf) < figures["this design"] - money.HALF_A_CENT:
        # It is cheaper only for what it leaves out, which a bar cannot say.
        del figures["fewest ADMs"]
    return figures


def comparison(design: Design) -> str:
    return ", ".join(f"{name}: {value:,}" for name, value in compared_adms(design).items())


def saving(design: Design) -> str:
    saved = design.one_plus_one_adms - design.adms
    share, side = abs(saved) / max(1, design.one_plus_one_adms), "fewer" if saved >= 0 else "more"
    return f"{count(abs(saved), 'ADM')} ({share:.0%}) {side} than 1+1"


def size(design: Design) -> str:
    return f"{count(design.adms, 'ADM')} in {count(len(design.rings), 'ring')}"


def headline(network: Network, design: Design) -> str:
    if money.is_in_money(network, design):
        return full_verdict(network, design)
    return f"{size(design)}, {full_verdict(network, design)}"


def channels(network: Network, design: Design) -> str:
    if network.settings.light:
        # Each hop has a wavelength of its own, so the rings' channels say nothing.
        return f"The busiest link carries {count(design.busiest_load, 'ring')}"
    text = f"{count(design.channels, 'channel')}; the busiest link needs {design.busiest_load:,}"
    if len(used := {each.channel for each in design.bearers} - {0}) > design.channels:
        text += f". With the systems and wavelengths, {count(len(used), 'channel')}"
    doubled = sum(optics_for(network, ring) == 4 for ring in design.rings)
    if doubled:
        text += f". With four fibres, {count(doubled, 'ring')} will need a second fibre pair for protection"
    return text


def rules(network: Network) -> str:
    settings = network.settings
    longest = length_text(settings.max_ring_km or 0, network.length_unit)
    limits = those_that_apply(
        (f"at most {settings.max_ring_adms} ADMs a ring", settings.max_ring_adms),
        (
            f"at most {longest} a ring",
            settings.max_ring_km,
        ),
    )
    longer = f"routes may be up to {figure(100 * (settings.max_detour - 1))}% longer than the shortest"
    routes = longer if settings.max_detour > 1 else "routes as fixed, or else the shortest"
    others = those_that_apply(
        (routes, network.lightpaths or not network.circuits),
        (f"circuits on {either(map(str, settings.ring_types))} rings", settings.ring_types),
        (fill_limit(network), fill_limit(network)),
        (f"hand-offs: {settings.hand_offs}", settings.hand_offs != NEVER),
        ("every service gets a way", settings.carry_all),
        ("built rings may get further ADMs", settings.grow_rings),
        (f"light with a margin of {(settings.light or Light()).margin_db:g} dB", settings.light),
    )
    return "; ".join([listed(limits) or "no ring limits", *others])


def choice_of_types(network: Network, design: Design) -> list[str]:
    """A sentence on what decided between several ring types, if that was not the whole order's cost."""
    if design.method == "best" and money.is_in_money(network, design):
        return []
    return {
        "cost": ["Ring types were chosen by the catalogue's price of an ADM with its line optics"],
        "adms": ["Ring types were chosen for the fewest ADMs, since not every type's ADM has a price"],
    }.get(design.minimised or "", [])


def carried_by_hand_offs(network: Network, design: Design) -> int:
    """How many of the services left out would get a ring if hand-offs were allowed."""
    lost = [network.demand.service_by_id[item.id] for item in design.unprotected]
    lost = [service for service in lost if network.needs_a_ring(service)]
    if network.settings.hand_offs != NEVER or not lost:
        return 0
    return sum(map(HandOffs(network, Protection(network)).could_carry, lost))


def longer_routes_may_help(network: Network, design: Design) -> bool:
    """Whether routes that nobody fixed were held to the shortest, and some ring then needed closing."""
    open_rings = (ring for ring in design.rings if not ring.locked and any(p.added for p in ring.lightpaths))
    carried = (
        network.demand.lightpath_by_id[p.service]
        for ring in open_rings
        for p in ring.lightpaths
        if not p.added
    )
    return network.settings.max_detour == 1 and any(path.links is None for path in carried)


def contents(network: Network) -> str:
    sizes = {"node": network.nodes, "link": network.links, "lightpath": network.lightpaths}
    parts = [count(len(items), noun) for noun, items in sizes.items()]
    if network.circuits:
        parts[3 if network.lightpaths else 2 :] = [count(len(network.circuits), "circuit")]
    if network.locked_rings:
        parts.append(count(len(network.locked_rings), "built ring"))
    if network.systems:
        parts.append(count(len(network.systems), "built system"))
    return listed(parts)
