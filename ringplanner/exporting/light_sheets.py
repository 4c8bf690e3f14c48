"""The tables of a design's light: budgets, fibre, and what cannot be lit."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ringplanner.analysis.light.budgets import Budget, budget_of, channel_of, link_loss
from ringplanner.analysis.light.equipment import pairs_used, wavelength_text
from ringplanner.exporting.sheets import Cell, Sheet, rounded
from ringplanner.model import Design, Network
from ringplanner.model.equipment.catalogue import FILTER

SPARE, HEADROOM, DISPERSION, OSNR = "dB to spare", "dB under overload", "dispersion, ps/nm", "OSNR, dB"


def hundredths(value: float | None) -> float | None:
    # Adding 0.0 turns -0.0 into 0.0.
    return None if value is None else round(value, 2) + 0.0


def budgets(network: Network, design: Design) -> Iterator[tuple[str, Budget]]:
    """Ring by ring and then the systems, each with the name of its own."""
    for name, (bearer, _) in design.hops.items():
        for section in design.sections_of.get(name, ()):
            yield bearer.id, budget_of(network, design, section)


def _naming(design: Design) -> tuple[str, str]:
    """The first two headings."""
    return ("ring or system", "hop") if design.system_by_id else ("ring", "lightpath")


def budgets_sheet(network: Network, design: Design) -> Sheet:
    """A row for each direction of each stretch between two optics."""
    rows = []
    for ring, budget in budgets(network, design):
        section, optic, last = budget.section, budget.optic, budget.lines[-1]
        km = network.plant.route_km(fibre.link for fibre in section.fibres)
        figures = (
            -sum(line.db for line in budget.lines if line.db < 0),
            sum(line.db for line in budget.lines if line.db > 0),
            *(last.weakest, last.strongest, *(optic.receive or ()), optic.penalty),
            *(budget.spare, budget.headroom, None if km is None else budget.dispersion, budget.osnr),
        )
        wavelength = wavelength_text(network, optic.band, channel_of(design, section))
        about = ring, section.of, section.a, section.b, optic.name, wavelength, rounded(km)
        rows.append((*about, *map(hundredths, figures)))
    headings = (
        *(*_naming(design), "from", "to", "optic", "wavelength", "km", "loss, dB", "gain, dB"),
        *("weakest, dBm", "strongest, dBm", "sensitivity, dBm", "overload, dBm", "penalty, dB"),
        *(SPARE, HEADROOM, DISPERSION, OSNR),
    )
    return Sheet("Budgets", headings, rows)


def budget_lines_sheet(network: Network, design: Design) -> Sheet:
    rows = [
        (
            *(ring, budget.section.of, budget.section.a, budget.section.b, line.site, line.what),
            *map(hundredths, (line.db, line.weakest, line.strongest)),
        )
        for ring, budget in budgets(network, design)
        for line in budget.lines
    ]
    headings = (*_naming(design), "from", "to", "site", "what", "dB", "weakest, dBm", "strongest, dBm")
    return Sheet("Budget lines", headings, rows)


def fibre_sheet(network: Network, design: Design) -> Sheet:
    used, built = pairs_used(design.sections), pairs_used(network.sections)
    filters = {unit.id for unit in design.units if network.offer.part_named[unit.part].item == FILTER}
    filtered = pairs_used(section for section in design.sections if not filters.isdisjoint(section.path))
    crossings = Counter(fibre.link for section in design.sections for fibre in section.fibres)
    rows: list[Sequence[Cell]] = []
    for link in network.links:
        pairs, before, wdm = (len(each.get(link.id, ())) for each in (used, built, filtered))
        left = None if link.spare_fibres is None else link.spare_fibres // 2 - pairs
        about = link.id, link.a, link.b, rounded(network.plant.link_km[link.id])
        loss = hundredths(link_loss(network, link.id)), "estimated" if link.loss is None else "given"
        rows.append(
            (*about, *loss, link.spare_fibres, pairs, pairs - before, wdm, left, crossings[link.id] // 2)
        )
    headings = (
        *("link", "a", "b", "km", "loss, dB", "loss is", "spare fibres"),
        *("pairs used", "new pairs", "WDM pairs", "pairs left", "signals"),
    )
    return Sheet("Fibre", headings, rows)


def unlit_sheet(network: Network, design: Design) -> Sheet:
    placed = ((*design.hops[item.id], item.reason) for item in design.unlit)
    rows = [(ring.id, path.id, path.a, path.b, reason) for ring, path, reason in placed]
    return Sheet("Unlit", (*_naming(design), "a", "b", "reason"), rows)


def light_sheets(network: Network, design: Design) -> list[Sheet]:
    """Those that have any rows. None with light off."""
    made = (unlit_sheet, budgets_sheet, budget_lines_sheet, fibre_sheet) if network.settings.light else ()
    return [sheet for make in made if (sheet := make(network, design)).rows]
