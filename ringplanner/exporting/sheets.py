"""The tables that describe a design, whichever format they are then written in."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from ringplanner.analysis import summary
from ringplanner.analysis.delays import DELAY_BASIS
from ringplanner.analysis.exposure import Exposure
from ringplanner.analysis.failures import Result, sweep_summary
from ringplanner.analysis.fill import Fill, fill_of, fills, state_text
from ringplanner.analysis.light.equipment import pairs_used, ring_channel
from ringplanner.analysis.light.summary import light_text
from ringplanner.analysis.materials import costs
from ringplanner.analysis.money import compared_costs, is_in_money, method_title, unpriced_text
from ringplanner.analysis.route_figures import detours
from ringplanner.analysis.shrinking import rearranging_lines
from ringplanner.analysis.systems import systems_on_links, systems_text, without_a_way
from ringplanner.analysis.warnings import oversize, warnings
from ringplanner.analysis.ways import services_on_system
from ringplanner.inventory.equipment import optics_for
from ringplanner.model import Design, Network, Ring
from ringplanner.model.equipment.channel_plans import CHANNEL_PLANS
from ringplanner.model.rings.slot_text import numbers_text
from ringplanner.model.route_text import route_text
from ringplanner.text.names import Names
from ringplanner.text.words import capitalised, count, listed

# A cell holds 32,767 characters.
LONGEST_CELL = 30_000
NOT_CHECKED = "Reach and fibre were not checked."
Cell = str | int | float | None


class Look(Enum):
    """Of a row that is not an ordinary one. Those in ACROSS are one text, across all the columns."""

    TITLE = auto()
    SECTION = auto()
    GROUP = auto()
    NOTE = auto()
    HEADINGS = auto()
    TOTAL = auto()
    # It heads a new page.
    PAGE = auto()


ACROSS = frozenset((Look.TITLE, Look.SECTION, Look.GROUP, Look.NOTE))


@dataclass(frozen=True)
class Sheet:
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    looks: Mapping[int, Look] = field(default_factory=dict)
    # By row and column, where `rows` has the value. They are kept apart so that no text can become one.
    formulas: Mapping[tuple[int, int], str] = field(default_factory=dict)
    # In characters. A sheet that gives them is a paper, not a table: its headings are among its rows.
    widths: Sequence[int] = ()


def rounded(km: float | None) -> float | None:
    return None if km is None else round(km, 3)


def has_built(network: Network, design: Design) -> bool:
    return bool(design.locked or design.retired or network.inventory.system_by_id)


def with_own_columns(sheet: Sheet, network: Network, kind: str, id_column: int) -> Sheet:
    """The user's columns follow ours. One with a heading of ours is marked, for the sake of scripts."""
    own = network.display.own_headings[kind]
    if not own:
        return sheet
    columns = {item.id: item.columns for item in getattr(network, kind)}
    ours, names = {heading.casefold() for heading in sheet.headings}, Names(sheet.headings)
    headings = [names.claim(f"{text} (own)" if text.casefold() in ours else text) for text in own]
    rows = [(*row, *map(columns.get(row[id_column], {}).get, own)) for row in sheet.rows]
    return Sheet(sheet.title, (*sheet.headings, *headings), rows)


def rings_sheet(network: Network, design: Design) -> Sheet:
    plan, light = CHANNEL_PLANS[network.settings.channel_plan], network.settings.light
    filled = fills(network, design) if network.grooms or design.locked else {}
    rows = [
        (
            ring.id,
            ring.adms,
            network.demand.ring_rate(ring),
            rounded(network.plant.route_km(ring.links)),
            ring_channel(network, design, ring),
            # With light, each hop has its own wavelength and pairs.
            *((None, None) if light else (plan.terahertz(ring.channel), plan.fibre_pair(ring.channel))),
            state_text(network, ring),
            " > ".join(ring.sites),
            oversize(network, ring) or None,
            *(_more_of(ring, filled[ring.id]) if filled else ()),
        )
        for ring in design.rings
    ]
    headings = (
        "ring",
        "ADMs",
        "rate",
        "km",
        "channel",
        "THz",
        "fibre pair",
        "locked",
        "ADM sites",
        "warning",
    )
    more = ("protection", "% full", "spare") if network.grooms or design.locked else ()
    return Sheet("Rings", (*headings, *more), rows)


def _more_of(ring: Ring, fill: Fill) -> Sequence[Cell]:
    return ring.scheme.title or None, fill.percent, fill.spare


def systems_sheet(network: Network, design: Design) -> Sheet:
    """Then the wavelengths."""
    filled = {each.id: fill_of(network, design, each) for each in design.systems}
    rows = [
        (
            each.id,
            "system" if each.id in filled else "wavelength",
            each.rate,
            each.a,
            each.b,
            rounded(network.plant.route_km(each.links)),
            ring_channel(network, design, each),
            state_text(network, each),
            route_text(network, each.a, each.links),
            *((filled[each.id].percent, filled[each.id].spare) if each.id in filled else (None, None)),
            listed(services_on_system(design, each), 40) or None,
            "cannot be lit" if each.id in design.unlit_systems else None,
        )
        for each in design.system_by_id.values()
    ]
    headings = ("system", "type", "rate", "a", "b", "km", "channel", "locked", "route", "% full", "spare")
    return Sheet("Systems", (*headings, "carries", "warning"), rows)


def links_sheet(network: Network, design: Design) -> Sheet:
    plan, rows = CHANNEL_PLANS[network.settings.channel_plan], []
    lit, systems = pairs_used(design.sections), systems_on_links(design)
    for link in network.links:
        rings, lines = design.rings_on.get(link.id, ()), systems.get(link.id, ())
        channels = sorted(
            [*(ring.channel for ring in rings), *(each.channel for each in lines if each.channel)]
        )
        # A 4-fibre ring has its protection on the same channel of a second pair.
        doubled = {plan.fibre_pair(ring.channel) for ring in rings if optics_for(network, ring) == 4}
        pairs, listing = (
            plan.fibre_pair(max(channels, default=1)) + len(doubled),
            ", ".join(map(str, channels)),
        )
        if len(listing) > LONGEST_CELL:
            listing = numbers_text(channels)
        if len(listing) > LONGEST_CELL:
            listing = f"{len(channels):,} of {min(channels)} to {max(channels)}"
        if network.settings.light:
            pairs, listing = len(lit.get(link.id, ())), ""
        km, risks = rounded(network.plant.link_km[link.id]), "; ".join(link.risks) or None
        rows.append(
            (
                link.id,
                link.a,
                link.b,
                km,
                risks,
                len(rings),
                pairs,
                listing or None,
                *([len(lines)] if systems else []),
            )
        )
    headings = ("link", "a", "b", "km", "risks", "rings", "fibre pairs", "channels")
    return Sheet("Links", (*headings, *(["systems"] if systems else [])), rows)


def links_with_own_columns(network: Network, design: Design) -> Sheet:
    return with_own_columns(links_sheet(network, design), network, "links", 0)


def sites_sheet(network: Network, design: Design) -> Sheet:
    rows = [
        (
            node.id,
            "; ".join(node.aliases) or None,
            "yes" if node.equipment else "no",
            design.adms_by_site.get(node.id, 0),
        )
        for node in network.nodes
    ]
    return with_own_columns(
        Sheet("Sites", ("site", "other names", "equipment", "ADMs"), rows), network, "nodes", 0
    )


def exposure_sheet(network: Network, design: Design) -> Sheet:
    rows = [(*place, len(names), listed(names, 40)) for place, names in Exposure.of(network, design).ranked]
    return Sheet("Exposed places", ("kind", "place", "services", "which"), rows)


def failures_sheet(results: Sequence[Result]) -> Sheet:
    rows = [
        (*each.failure, each.hit, each.restored, *each.lost, rounded(each.longest_km)) for each in results
    ]
    lost = ("lost: own traffic", "lost: unprotected", "lost: other")
    return Sheet("Failures", ("kind", "failure", "hit", "restored", *lost, "longest way round, km"), rows)


def _rows_on_money(design: Design, currency: str) -> list[Sequence[Cell]]:
    figures = {name: float(value) for name, value in compared_costs(design).items()}
    return [
        (f"The order{currency}", figures["this design"]),
        (f"No design costs less than{currency}", figures.get("lower bound")),
        (f"The fewest-ADM design{currency}", figures.get("fewest ADMs")),
        ("ADMs in that design", design.fewest.adms if design.fewest else None),
    ]


def summary_sheet(network: Network, design: Design, results: Sequence[Result]) -> Sheet:
    money = costs(network, design)
    currency = f", {network.catalogue.currency}" if network.catalogue.currency else ""
    exposure, light = Exposure.of(network, design), network.settings.light
    in_money, unpriced = is_in_money(network, design), unpriced_text(design, money)
    rows: list[Sequence[Cell]] = [
        ("Network", network.name),
        ("Method", method_title(network, design)),
        ("Result", summary.full_verdict(network, design)),
        *(_rows_on_money(design, currency) if in_money else ()),
        ("Not priced", unpriced),
        *rearranging_lines(network, design),
        ("ADMs", design.adms),
        ("Lower bound on ADMs" if in_money else "Lower bound", design.lower_bound),
        ("ADMs with RPA", design.rpa_adms),
        ("ADMs with 1+1", design.one_plus_one_adms),
        ("Rings", len(design.rings)),
        ("Off the rings, unprotected", systems_text(network, design)),
        ("Lightpaths", len(network.lightpaths) if network.lightpaths or not network.circuits else None),
        ("Added lightpaths", design.added if network.lightpaths else None),
        ("Circuits", len(network.circuits) or None),
        ("Fully protected", exposure.fully if exposure.places else None),
        (f"Protected except at {count(len(exposure.ranked), 'place')}", len(exposure.places) or None),
        (capitalised(exposure.unlit_words), len(exposure.unlit) or None),
        (f"Unprotected {network.demand.service_noun}s", len(design.unprotected)),
        ("Of those, by choice", len(exposure.by_choice) or None),
        ("Channels", None if light else design.channels),
        ("Rings on the busiest link", design.busiest_load),
        ("Rules", summary.rules(network)),
        ("Light", light_text(network, design).removeprefix("Light: ") if light else NOT_CHECKED),
    ]
    if money:
        rows += [(f"Cost{' of the priced items' if money.unpriced else ''}{currency}", money.total)]
        rows += [
            (f"Of that, still to order{currency}", money.to_order if has_built(network, design) else None)
        ]
        rows += [(f"Saving against 1+1{currency}", money.saving)]
    rows += [("Single failures", sweep_summary(results, network.demand.service_noun, network.length_unit))]
    rows += [("Warning", warning) for warning in warnings(network, design)]
    rows += [
        ("Note", note)
        for note in (
            *summary.choice_of_types(network, design),
            *without_a_way(network, design),
            *design.notes,
        )
        if note != unpriced
    ]
    return Sheet("Summary", ("figure", "value"), [row for row in rows if row[1] not in (None, "")])


def summary_with_delays(network: Network, design: Design, results: Sequence[Result]) -> Sheet:
    """For the workbook, whose sheets of services have delays if the fibre has lengths."""
    sheet = summary_sheet(network, design, results)
    basis = [("Delays", f"In ms, {DELAY_BASIS}.")] if any(network.plant.link_km.values()) else []
    return Sheet(sheet.title, sheet.headings, [*sheet.rows, *basis])


def detours_sheet(network: Network, design: Design) -> Sheet:
    rows = [
        (d.id, d.default_route, rounded(d.default_km), d.route, rounded(d.km))
        for d in detours(network, design)
    ]
    return Sheet("Rerouted", ("lightpath", "default route", "default km", "chosen route", "km"), rows)
