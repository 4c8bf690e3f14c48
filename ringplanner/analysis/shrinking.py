"""In words: what a design retires, moves and saves, and what it leaves standing idle."""

from ringplanner.analysis.cut_over import MOVE, cut_over
from ringplanner.analysis.savings import savings
from ringplanner.inventory.rearranging import adms_taken_out, lost_adms, rearranges
from ringplanner.model import Design, Network, Ring
from ringplanner.text.words import count, listed


def bought_adms(network: Network, design: Design) -> int:
    """Or taken from the store."""
    standing = network.inventory.installed_sites
    return sum(len(set(ring.sites).difference(standing(ring.id))) for ring in design.rings)


def rearranging_lines(network: Network, design: Design) -> list[tuple[str, str]]:
    """Each with its heading. There are none if nothing was asked for, and nothing is rearranged."""
    noun, most = network.demand.service_noun, network.settings.consolidate
    if not rearranges(network, design):
        nothing = f"no ring or ADM was found that can go within {count(most or 0, 'move')}"
        return [] if most is None else [("Consolidating", nothing)]
    steps, lost = cut_over(network, design), lost_adms(network, design)
    customers = {name for step in steps if step.action == MOVE for name in step.customers}
    whose = "" if customers <= set(design.moves) else f" of {count(len(customers), 'customer')}"
    moved = f"{count(len(design.moves), f'live {noun}')}{whose} ({listed(design.moves, 4)})"
    live, bought = sum(step.on_live_ring for step in steps), bought_adms(network, design)
    adms = f"{count(len(adms_taken_out(network, design)), 'ADM')} out, {bought:,} in"
    lines = [
        ("Retired", listed(design.retired, 10)),
        ("Taken out of live rings", listed((f"the ADM of {ring} at {site}" for ring, site in lost), 6)),
        ("Moved", moved if design.moves else "nothing"),
        ("Saved", f"{savings(network, design).text.removeprefix('Saves ')}; {adms}"),
        ("Cut-over", count(len(steps), "step") + (f", {live:,} of them on live rings" if live else "")),
    ]
    return [(heading, text) for heading, text in lines if text]


def shrinking_warnings(network: Network, design: Design) -> list[str]:
    found, lost = [], lost_adms(network, design)
    for ring in (design.ring_by_id[name] for name in dict.fromkeys(name for name, _ in lost)):
        sites = [site for name, site in lost if name == ring.id]
        touched = count(len(design.services_on(ring)), network.demand.service_noun)
        found.append(
            f'Work on a live ring: "{ring.id}" loses {count(len(sites), "ADM")}, at {listed(sites)}. '
            f"That touches its {touched}."
        )
        installed = set(network.inventory.installed_sites(ring.id))
        for hop in ring.lightpaths if network.settings.light else ():
            going = [site for site in network.plant.nodes_reached(hop.a, hop.links) if site in sites]
            if going and (coming := sorted({hop.a, hop.b} - installed)):
                found.append(
                    f'"{ring.id}" gets an ADM at {listed(coming)} and loses the next, at {listed(going)}. '
                    "No light is planned between them, so the ring is open from the one step to the other. "
                    "To avoid that, plan without growing rings."
                )
    return found


def _idle_sites(network: Network, design: Design, ring: Ring) -> list[str]:
    used = {site for _, leg in design.legs_on.get(ring.id, ()) for site in (leg.a, leg.b)}
    used.update(site for path in ring.lightpaths if not path.added for site in (path.a, path.b))
    return [site for site in network.inventory.installed_sites(ring.id) if site not in used]


def hint_to_consolidate(network: Network, design: Design) -> list[str]:
    """A sentence, if built equipment serves nothing and consolidating has not been tried."""
    if network.settings.consolidate is not None or not network.locked_rings:
        return []
    idle = {ring.id: sites for ring in design.rings if (sites := _idle_sites(network, design, ring))}
    empty = [name for name in idle if not design.services_on(design.ring_by_id[name])]
    adms = [f'"{name}" at {site}' for name, sites in idle.items() if name not in empty for site in sites]
    found = []
    if empty:
        names = listed((f'"{name}"' for name in empty), 4)
        found.append(f"the built {'ring' if len(empty) == 1 else 'rings'} {names} will carry nothing")
    if adms:
        found.append(f"{count(len(adms), 'built ADM')} will serve nothing ({listed(adms, 4)})")
    if not found:
        return []
    bought = bought_adms(network, design)
    start = f"This design adds {count(bought, 'ADM')}, while" if bought else "In this design"
    return [
        f"{start} {' and '.join(found)}. Consolidate to see what can be taken out. It goes to the store "
        "of spares, which later plans use before they order."
    ]
