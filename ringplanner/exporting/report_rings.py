"""The report's pictures of rings: the stack, and each ring with its lightpaths or its slots."""

from collections.abc import Iterator

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFontMetricsF

from ringplanner.analysis.fill import Fill, fills, kind_text, state_text
from ringplanner.drawing.colours import LIGHT
from ringplanner.drawing.diagrams import ring_diagram, slots, stack
from ringplanner.exporting.pages import PICTURE_PIXELS, Pages
from ringplanner.exporting.report_listings import Listings, only, without
from ringplanner.exporting.sheets import rings_sheet, systems_sheet
from ringplanner.model import Bearer, Design, Network, Progress, Ring
from ringplanner.model.equipment.channel_plans import CHANNEL_PLANS
from ringplanner.text.words import count

DIAGRAM_WIDTH, MOST_LINES = 460, 60
SITES_ACROSS = 44
# Past these, nobody reads a picture of each ring, or of its slots.
MOST_DRAWN, MOST_CIRCUITS = 50, 1000


def _metrics(pages: Pages) -> QFontMetricsF:
    pages.set_font(PICTURE_PIXELS)
    return QFontMetricsF(pages.painter.font(), pages.painter.device())


def _in_stacks(design: Design) -> Iterator[list[Bearer]]:
    """Runs of rings and systems whose sites fit across a page."""
    rings, sites = list[Bearer](), set[str]()
    for ring in design.bearers:
        own = ring.sites if isinstance(ring, Ring) else (ring.a, ring.b)
        if rings and len(sites.union(own)) > SITES_ACROSS:
            yield rings
            rings, sites = [], set()
        rings.append(ring)
        sites.update(own)
    yield rings


def _stack(pages: Pages, network: Network, design: Design, progress: Progress) -> None:
    filled = fills(network, design)
    for number, rings in enumerate(progress.track("Drawing the stack", list(_in_stacks(design)))):
        picture = stack.Stack(network, design, rings, _metrics(pages), LIGHT, filled)
        if not number:
            pages.heading("Where each ring has its ADMs", pages.room_for(picture) + 24)
            pages.paragraph(stack.key(design), 10, colour=LIGHT.muted)
        pages.picture(picture)


def draw_rings(
    pages: Pages, listings: Listings, network: Network, design: Design, progress: Progress
) -> None:
    if design.rings and len(design.bearers) <= 2 * MOST_DRAWN:
        _stack(pages, network, design, progress)
    if len(design.rings) > MOST_DRAWN:
        columns = "ring", "rate", "protection", "ADMs", "km", "% full", "locked", "ADM sites"
        listings.table("Rings", only(rings_sheet(network, design), *columns))
        _leave_services(listings, network)
    elif design.rings:
        _rings(pages, network, design, progress)
        if not _shows_slots(network):
            _leave_services(listings, network)


def _shows_slots(network: Network) -> bool:
    return len(network.circuits) <= MOST_CIRCUITS


def _leave_services(listings: Listings, network: Network) -> None:
    if network.lightpaths:
        listings.leave(f"The ring and route of {count(len(network.lightpaths), 'lightpath')}", "Lightpaths")
    if network.circuits:
        listings.leave(f"The rings and slots of {count(len(network.circuits), 'circuit')}", "Circuits")


def _rings(pages: Pages, network: Network, design: Design, progress: Progress) -> None:
    filled = fills(network, design)
    for number, ring in enumerate(progress.track("Drawing rings", design.rings)):
        has_slots = ring.holds_circuits and _shows_slots(network)
        picture = slots.Slots(network, design, ring, _metrics(pages), LIGHT) if has_slots else None
        room = _diagram_height(ring) + 8 + (pages.room_for(picture) if picture else 0)
        if number:
            pages.need(room)
        else:
            pages.heading("Rings", room + 40)
            _keys(pages, network, design)
        _ring(pages, network, design, ring, filled[ring.id])
        if picture:
            pages.picture(picture)


def _keys(pages: Pages, network: Network, design: Design) -> None:
    has_idle = any(ring.is_idle(path) for ring in design.rings for path in ring.lightpaths)
    idle = f"{ring_diagram.IDLE_KEY}: it only closes the ring" if has_idle else ""
    pages.paragraph(ring_diagram.KEY + idle, 10, colour=LIGHT.muted)
    if _shows_slots(network) and any(r.holds_circuits and not r.scheme.by_span for r in design.rings):
        pages.paragraph(slots.KEY, 10, colour=LIGHT.muted)


def _diagram_height(ring: Ring) -> float:
    """Each site that it passes has its name written round it."""
    return min(280, max(170, 60 + 11 * len(ring.links)))


def draw_systems(
    pages: Pages, listings: Listings, network: Network, design: Design, progress: Progress
) -> None:
    table = without(systems_sheet(network, design), "route", "carries", "spare")
    note = "Each has a terminal at both ends. A cut loses all that it carries."
    listings.table("Systems and wavelengths", table, note)
    is_drawn = len(design.systems) <= MOST_DRAWN and _shows_slots(network)
    for system in progress.track("Drawing systems", design.systems if is_drawn else ()):
        picture = slots.Slots(network, design, system, _metrics(pages), LIGHT)
        pages.need(pages.room_for(picture) + 20)
        pages.paragraph(f"{system.id}: {system.rate}", 10, bold=True)
        pages.picture(picture)


def _ring(pages: Pages, network: Network, design: Design, ring: Ring, fill: Fill) -> None:
    channel = CHANNEL_PLANS[network.settings.channel_plan].name(ring.channel)
    state = (state_text(network, ring) or "").replace("locked", "built")
    lines = [f"{path.id}: {path.a} to {path.b}{' (idle)' if path.added else ''}" for path in ring.lightpaths]
    if len(lines) > MOST_LINES:
        lines[MOST_LINES - 1 :] = [f"and {len(lines) - MOST_LINES + 1:,} more, which the workbook lists"]
    if ring.holds_circuits:
        lines = [
            f"{kind_text(network, ring)}, {fill.percent}% full",
            f"Free on its fullest span: {fill.spare}",
        ]
    pages.set_font(10)
    line_height, painter = pages.painter.fontMetrics().height() + 1, pages.painter
    area = pages.take(max(_diagram_height(ring), (len(lines) + 3) * line_height) + 8)
    painter.fillRect(QRectF(area.left(), area.top(), area.width(), 0.7), LIGHT.border)
    # Names round the circle give way to a list that needs the room.
    needed = max(map(painter.fontMetrics().horizontalAdvance, lines)) + 12
    width = max(0.7 * DIAGRAM_WIDTH, min(DIAGRAM_WIDTH, pages.width - needed))
    diagram = QRectF(0, area.top() + 4, width, _diagram_height(ring))
    colour = LIGHT.ring(design.ring_number[ring.id])
    ring_diagram.paint_ring(painter, diagram, network, ring, colour, LIGHT)
    heading = f"{ring.id}{f' ({state})' if state else ''}"
    if ring.id in design.unlit_rings:
        heading += ": cannot be lit"
    elif not network.settings.light:
        # With light, each hop has a wavelength of its own.
        heading += f", channel {ring.channel}: {channel}"
    for number, line in enumerate([heading, *lines], 1):
        pages.set_font(10, bold=number == 1)
        pages.line(width + 10, area.top() + 8 + number * line_height, line)
