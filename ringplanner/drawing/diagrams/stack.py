"""The stack: rings and systems against sites, with how full each is."""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import takewhile

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from ringplanner.analysis.fill import Fill, fill_of
from ringplanner.analysis.ways import ways_of
from ringplanner.drawing.colours import Colours, pen
from ringplanner.drawing.diagrams.grid_picture import PADDING, GridPicture
from ringplanner.drawing.outgoing import Outgoing
from ringplanner.model import Bearer, Design, Network, Ring, Selection
from ringplanner.text.words import those_that_apply

LONGEST_NAME, GAUGE, MOST_FOLLOWED = 130, 30, 60


def key(design: Design) -> str:
    marks = those_that_apply(
        ("■ ADM", True),
        ("□ to be added to a built ring", design.locked),
        ("◆ terminal", design.system_by_id),
        ("• passed through", True),
    )
    return "     ".join(marks)


def _sites(row: Bearer) -> Sequence[str]:
    return row.sites if isinstance(row, Ring) else (row.a, row.b)


def _along_the_fibre(network: Network, rows: Sequence[Bearer]) -> list[str]:
    """The sites with equipment, as the first row passes them, and then each further one."""
    left, order = {site for row in rows for site in _sites(row)}, []
    for row in takewhile(lambda _: left, rows):
        sites = _sites(row)
        for site in (sites[0], *network.plant.nodes_reached(sites[0], row.links), *sites):
            if site in left:
                left.remove(site)
                order.append(site)
    return order


def rows_of(outgoing: Outgoing) -> list[Bearer]:
    """A built ring has the same row before and after, also if it goes."""
    shown, before = outgoing.shown, outgoing.before.ring_by_id
    rings = {**before, **shown.ring_by_id}
    return [*rings.values(), *shown.system_by_id.values()]


class Stack(GridPicture):
    title = "Ring, % full"

    def __init__(
        self,
        network: Network,
        design: Design,
        rings: Sequence[Bearer],
        metrics: QFontMetricsF,
        colours: Colours,
        fills: Mapping[str, Fill] | None = None,
        outgoing: Outgoing | None = None,
    ) -> None:
        """Without `fills`, each is worked out when its row is first shown."""
        super().__init__(metrics, colours)
        self._network, self._design, self._rings = network, design, rings
        self._outgoing, self._retired = outgoing, outgoing.after.retired if outgoing else ()
        if outgoing:
            self.title = f"{outgoing.side}, % full"
        on_either_side = (*outgoing.before.rings, *outgoing.after.bearers) if outgoing else rings
        self.headings = _along_the_fibre(network, on_either_side)
        self.rows, self.narrowest = len(rings), metrics.height() + 2
        self._column = {site: column for column, site in enumerate(self.headings)}
        self._fill = cache(
            lambda row: fills[rings[row].id] if fills else fill_of(network, design, rings[row])
        )
        self._chosen: tuple[Selection, set[str]] = Selection(), set()
        longest = max((ring.id for ring in rings), key=len, default="")
        self._name_width = min(LONGEST_NAME, metrics.horizontalAdvance(longest) + 2 * PADDING)
        self._figure_width = metrics.horizontalAdvance("100%") + PADDING
        self.margin = self._name_width + GAUGE + self._figure_width + PADDING

    def is_selected(self, row: int, selection: Selection) -> bool:
        if self._chosen[0] is not selection:
            design, chosen = self._design, set(selection.bearers | selection.retired)
            for name in sorted(selection.services)[:MOST_FOLLOWED]:
                chosen.update(on.id for way in ways_of(design, name) if (on := way.ring or way.system))
            self._chosen = selection, chosen
        return self._rings[row].id in self._chosen[1]

    def item_at(self, row: int | None, column: int | None) -> Selection:
        if row is not None:
            ring = self._rings[row]
            if ring.id in self._retired:
                return Selection(retired=frozenset([ring.id]))
            return Selection.of("rings" if isinstance(ring, Ring) else "systems", [ring.id])
        return Selection.of("nodes", [] if column is None else [self.headings[column]])

    def _is_out(self, ring: Bearer) -> bool:
        return ring.id in self._retired and ring.id not in self._design.ring_by_id

    def paint_margin(self, painter: QPainter, row: int, box: QRectF) -> None:
        ring = self._rings[row]
        self.write(
            painter,
            QRectF(box.left(), box.top(), self._name_width, box.height()),
            " ".join(ring.id.split()),
            self.colours.bad if ring.id in self._retired else self.colours.text,
        )
        if self._is_out(ring):
            self.write(painter, box.adjusted(self._name_width, 0, 0, 0), "taken out", self.colours.bad)
            return
        percent = self._fill(row).percent
        gauge = QRectF(box.left() + self._name_width, box.center().y() - 3.5, GAUGE, 7)
        painter.fillRect(gauge, QColor(self.colours.border))
        painter.fillRect(gauge.adjusted(0, 0, GAUGE * (percent / 100 - 1), 0), QColor(self.colours.muted))
        figure = QRectF(gauge.right(), box.top(), self._figure_width, box.height())
        painter.drawText(figure, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, f"{percent}%")

    def paint_row(self, painter: QPainter, row: int, corner: QPointF, selection: Selection) -> None:
        ring, y = self._rings[row], corner.y() + self.row_height / 2
        is_ring, sites = isinstance(ring, Ring), _sites(ring)
        numbers, is_out = (self._outgoing or self._design).ring_number, self._is_out(ring)
        colour = self.colours.ring(numbers[ring.id]) if is_ring else self.colours.system
        going = self._outgoing.adms.get(ring.id, ()) if self._outgoing and is_ring else ()
        installed = self._network.inventory.installed_sites(ring.id)
        passed = self._network.plant.nodes_reached(sites[0], ring.links)
        places = {
            site: corner.x() + (self._column[site] + 0.5) * self.column_width
            for site in (sites[0], *passed)
            if site in self._column
        }
        painter.setPen(pen(self.colours.link if is_out else colour, 2, dashed=is_out or not is_ring))
        painter.drawLine(QLineF(min(places.values()), y, max(places.values()), y))
        half = min(4.5, self.column_width / 2.5)
        for site, x in places.items():
            painter.setPen(pen(self.colours.text, 1))
            painter.setBrush(QColor(self.colours.surface if installed and site not in installed else colour))
            if site in going:
                if site in sites and not is_out:
                    painter.drawRect(QRectF(x - half, y - half, 2 * half, 2 * half))
                self._cross(painter, x, y, 1.4 * half)
            elif site in sites and is_ring:
                painter.drawRect(QRectF(x - half, y - half, 2 * half, 2 * half))
            elif site in sites:
                tip = 1.3 * half
                painter.drawPolygon(
                    [QPointF(x - tip, y), QPointF(x, y - tip), QPointF(x + tip, y), QPointF(x, y + tip)]
                )
            else:
                painter.setBrush(QColor(self.colours.text))
                painter.drawEllipse(QPointF(x, y), 1.5, 1.5)

    def _cross(self, painter: QPainter, x: float, y: float, arm: float) -> None:
        for colour, width in ((self.colours.surface, 3.5), (self.colours.bad, 2)):
            painter.setPen(pen(colour, width))
            painter.drawLines([QLineF(x - arm, y - side, x + arm, y + side) for side in (arm, -arm)])
