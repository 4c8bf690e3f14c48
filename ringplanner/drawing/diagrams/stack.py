"""The stack: rings and systems against sites, with how full each is."""

from collections.abc import Mapping, Sequence
from functools import cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from ringplanner.analysis.fill import Fill, fill_of
from ringplanner.analysis.ways import ways_of
from ringplanner.drawing.colours import Colours, pen
from ringplanner.drawing.diagrams.grid_picture import PADDING, GridPicture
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


class Stack(GridPicture):
    """The sites come in the order of the first ring, and then of each further one."""

    title = "Ring, % full"

    def __init__(
        self,
        network: Network,
        design: Design,
        rings: Sequence[Bearer],
        metrics: QFontMetricsF,
        colours: Colours,
        fills: Mapping[str, Fill] | None = None,
    ) -> None:
        """Without `fills`, each is worked out when its row is first shown."""
        super().__init__(metrics, colours)
        self._network, self._design, self._rings = network, design, rings
        self.headings = list(dict.fromkeys(site for ring in rings for site in _sites(ring)))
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
            design, chosen = self._design, set(selection.bearers)
            for name in sorted(selection.services)[:MOST_FOLLOWED]:
                chosen.update(on.id for way in ways_of(design, name) if (on := way.ring or way.system))
            self._chosen = selection, chosen
        return self._rings[row].id in self._chosen[1]

    def item_at(self, row: int | None, column: int | None) -> Selection:
        if row is not None:
            ring = self._rings[row]
            return Selection.of("rings" if isinstance(ring, Ring) else "systems", [ring.id])
        return Selection.of("nodes", [] if column is None else [self.headings[column]])

    def paint_margin(self, painter: QPainter, row: int, box: QRectF) -> None:
        ring, percent = self._rings[row], self._fill(row).percent
        self.write(
            painter,
            QRectF(box.left(), box.top(), self._name_width, box.height()),
            " ".join(ring.id.split()),
            self.colours.text,
        )
        gauge = QRectF(box.left() + self._name_width, box.center().y() - 3.5, GAUGE, 7)
        painter.fillRect(gauge, QColor(self.colours.border))
        painter.fillRect(gauge.adjusted(0, 0, GAUGE * (percent / 100 - 1), 0), QColor(self.colours.muted))
        figure = QRectF(gauge.right(), box.top(), self._figure_width, box.height())
        painter.drawText(figure, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, f"{percent}%")

    def paint_row(self, painter: QPainter, row: int, corner: QPointF, selection: Selection) -> None:
        ring, y = self._rings[row], corner.y() + self.row_height / 2
        is_ring, sites = isinstance(ring, Ring), _sites(ring)
        colour = self.colours.ring(self._design.ring_number[ring.id]) if is_ring else self.colours.system
        installed = self._network.inventory.installed_sites(ring.id)
        passed = self._network.plant.nodes_reached(sites[0], ring.links)
        places = {
            site: corner.x() + (self._column[site] + 0.5) * self.column_width
            for site in (sites[0], *passed)
            if site in self._column
        }
        painter.setPen(pen(colour, 2, dashed=not is_ring))
        painter.drawLine(QLineF(min(places.values()), y, max(places.values()), y))
        half = min(4.5, self.column_width / 2.5)
        for site, x in places.items():
            painter.setPen(pen(self.colours.text, 1))
            painter.setBrush(QColor(self.colours.surface if installed and site not in installed else colour))
            if site in sites and is_ring:
                painter.drawRect(QRectF(x - half, y - half, 2 * half, 2 * half))
            elif site in sites:
                tip = 1.3 * half
                painter.drawPolygon(
                    [QPointF(x - tip, y), QPointF(x, y - tip), QPointF(x + tip, y), QPointF(x, y + tip)]
                )
            else:
                painter.setBrush(QColor(self.colours.text))
                painter.drawEllipse(QPointF(x, y), 1.5, 1.5)
