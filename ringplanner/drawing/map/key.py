"""The key along the foot of the map. It is read off the scene, so it explains just what is drawn."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from ringplanner.drawing.colours import Colours, pen
from ringplanner.drawing.map import marks
from ringplanner.drawing.map.geometry import Geometry
from ringplanner.drawing.map.scene import RING, Scene
from ringplanner.text.words import natural_key

SAMPLE, SPACE, BETWEEN, MARGIN = 20, 4, 12, 8
MOST_COLOURS, MOST_RINGS_NAMED = 3, 16

Sample = Callable[[QPainter, QPointF], None]


class Entry(NamedTuple):
    text: str
    sample: Sample | None = None


def _lines(colours: Sequence[str | QColor], width: float, dashed: bool = False) -> Sample:
    def paint(painter: QPainter, at: QPointF) -> None:
        for place, colour in enumerate(colours):
            y = at.y() + 4 * place - 2 * (len(colours) - 1)
            painter.setPen(pen(colour, width, dashed))
            painter.drawLine(QLineF(at.x() - SAMPLE / 2, y, at.x() + SAMPLE / 2, y))

    return paint


def _plate(text: str, ink: str, edge: str, fill: str) -> Sample:
    return lambda painter, at: marks.plate(
        painter, QRectF(at.x() - 12, at.y() - 7, 23, 14), text, ink, edge, fill
    )


def _stop(colour: str, fill: str, colours: Colours, painter: QPainter, at: QPointF) -> None:
    painter.setPen(pen(colour, marks.ROUTE_WIDTH))
    painter.drawLine(at - QPointF(SAMPLE / 2, 0), at)
    marks.disc(painter, at + QPointF(4, 0), 5, fill, colours.text)
    marks.disc(painter, at - QPointF(1, 0), marks.DOT_RADIUS, colour)


def _routes(scene: Scene, colours: Colours) -> Iterator[Entry]:
    meanings = dict.fromkeys(trace.meaning for trace in scene.traces)
    rings = {trace.tag: trace.colour for trace in scene.traces if trace.meaning == RING and trace.tag}
    if 0 < len(rings) <= MOST_RINGS_NAMED:
        del meanings[RING]
        yield Entry("Rings:" if len(rings) > 1 else "Ring:")
        yield from (Entry(tag, _lines([rings[tag]], 3)) for tag in sorted(rings, key=natural_key))
    for meaning in meanings:
        alike = [trace for trace in scene.traces if trace.meaning == meaning]
        inks = list(dict.fromkeys(trace.colour for trace in alike))[:MOST_COLOURS]
        width = marks.STRONG_WIDTH if alike[0].strong and len(inks) == 1 else marks.ROUTE_WIDTH
        yield Entry(meaning, _lines(inks, width, alike[0].dashed))
    if stopping := [trace for trace in scene.traces if trace.stops != ()]:
        ink, of_rings = stopping[0].colour, scene.adm_counts or scene.adm_sites
        yield Entry(
            "its ADM or terminal" if of_rings else "its end",
            partial(_stop, ink, ink if scene.adm_sites else colours.surface, colours),
        )
    if any("×" in trace.tag for trace in scene.traces):
        yield Entry("so many go the same way", _plate("×2", colours.text, colours.muted, colours.surface))


def _sites(scene: Scene, geometry: Geometry, colours: Colours, roomy: bool) -> Iterator[Entry]:
    if scene.adm_counts and roomy:
        yield Entry("ADMs at the site", lambda painter, at: marks.station(painter, at, 7.5, "2", colours))
    elif scene.adm_counts:
        yield Entry("a site: the larger, the more ADMs", lambda p, at: marks.disc(p, at, 4, colours.text))
    if scene.adm_counts and roomy and len(scene.adm_counts) < geometry.equipped.sum():
        yield Entry("no ADM", lambda p, at: marks.disc(p, at, 5, colours.surface, colours.muted))
    if not geometry.equipped.all():
        yield Entry("no equipment", lambda p, at: marks.disc(p, at, 3, colours.muted))
    if scene.exposed:
        yield Entry(scene.exposed_meaning, _lines([marks.halo_colour(colours)], 11))
    if scene.alarms:
        yield Entry("the failure", lambda painter, at: marks.cross(painter, at, colours, 5))
    if scene.losses and not roomy:
        yield Entry(scene.losses_meaning, lambda painter, at: marks.disc(painter, at, 4, colours.bad))
    elif scene.losses:
        yield Entry(scene.losses_meaning, _plate("−2", colours.surface, colours.bad, colours.bad))


def entries(scene: Scene, geometry: Geometry, colours: Colours, roomy: bool) -> Iterator[Entry]:
    if scene.colouring:
        yield Entry(f"{scene.colouring.title}:")
        yield from (Entry(s.title, _lines([s.colour], s.width)) for s in scene.colouring.shades)
        figure, meaning = scene.colouring.example
        yield Entry(meaning, _plate(figure, colours.text, colours.muted, colours.surface))
    yield from _routes(scene, colours)
    if scene.loads:
        ink = colours.accent if scene.loads.keys() <= scene.selection.links else colours.link
        yield Entry(f"fibre: the wider, the more {scene.load_noun}s", _lines([ink], 5))
    elif geometry.links:
        yield Entry("fibre", _lines([colours.link], 2))
    if scene.loads and scene.load_figures and roomy:
        yield Entry(f"{scene.load_noun}s on it", _plate("2", colours.muted, colours.border, colours.surface))
    if geometry.proposed:
        yield Entry("proposed fibre", _lines([colours.link], 2, dashed=True))
    yield from _sites(scene, geometry, colours, roomy)
    yield from map(Entry, scene.notes)


class Key:
    def __init__(
        self,
        scene: Scene,
        geometry: Geometry,
        colours: Colours,
        font: QFont,
        width: float,
        roomy: bool = True,
        squeezed: bool = False,
    ) -> None:
        self._colours, self._font, self._width = colours, QFont(font), width
        if font.pointSizeF() > 0:
            self._font.setPointSizeF(0.9 * font.pointSizeF())
        self._bold = QFont(self._font)
        self._bold.setBold(True)
        self.entries = [*entries(scene, geometry, colours, roomy)]
        if squeezed:
            self.entries.append(
                Entry("ADMs: zoom in for the number", lambda p, at: marks.disc(p, at, 4, colours.text))
            )
        self._title = Entry(scene.title)
        self._placed: list[tuple[Entry, str, QRectF]] = []
        line, left, top = QFontMetricsF(self._font).height() + 3, float(MARGIN), 4.0
        for entry in [self._title, *self.entries] if scene.title else self.entries:
            metrics = QFontMetricsF(self._bold if entry is self._title else self._font)
            indent = SAMPLE + SPACE if entry.sample else 0
            text = metrics.elidedText(
                " ".join(entry.text.split()), Qt.TextElideMode.ElideRight, width - 2 * MARGIN - indent
            )
            wide = indent + metrics.horizontalAdvance(text)
            if left > MARGIN and left + wide > width - MARGIN:
                left, top = MARGIN, top + line
            self._placed.append((entry, text, QRectF(left + indent, top, wide - indent + 4, line)))
            left += wide + BETWEEN
        self.height = top + line + 3 if self._placed else 0.0

    def paint(self, painter: QPainter, bottom: float) -> None:
        painter.save()
        painter.translate(0, bottom - self.height)
        painter.fillRect(QRectF(0, 0, self._width, self.height), QColor(self._colours.stripe))
        for entry, text, area in self._placed:
            painter.setFont(self._bold if entry is self._title else self._font)
            if entry.sample:
                entry.sample(painter, QPointF(area.left() - SPACE - SAMPLE / 2, area.center().y()))
            painter.setPen(QColor(self._colours.text if entry is self._title else self._colours.muted))
            painter.drawText(area, Qt.AlignmentFlag.AlignVCenter.value, text)
        painter.restore()
