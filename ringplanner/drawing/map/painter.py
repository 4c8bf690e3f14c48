"""Drawing the map, on the screen or into a file.

Marks keep their size at every zoom and links are drawn in batches, which one painter does much faster
than a scene of items.
"""

import math

import numpy as np
import shapely
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen, QPolygonF
from shapely.ops import substring

from ringplanner.drawing.colours import Colours, pen, tinted
from ringplanner.drawing.map.camera import Camera, Points
from ringplanner.drawing.map.colouring import Colouring, legend_area, paint_legend
from ringplanner.drawing.map.geometry import Geometry, along, offset
from ringplanner.drawing.map.labels import Labels
from ringplanner.drawing.map.lettering import Lettering
from ringplanner.drawing.map.scene import Scene, Trace

LANE_WIDTH = 5.5
END_GAP, ROOMY_LINK = 18, 100
MOST_DISCS = 4000
SHORTEST_LABELLED_LINK = 50
MOST_FIGURES = 150


def draw_line(painter: QPainter, line: Points, camera: Camera) -> None:
    """Clipped first: dashes along a line that runs far off the screen would take for ever."""
    pieces = [line]
    if not camera.sees(line, 500).all():
        visible = shapely.clip_by_rect(
            shapely.linestrings(line), -50, -50, camera.width + 50, camera.height + 50
        )
        pieces = [shapely.get_coordinates(part) for part in shapely.get_parts(visible)]
    for piece in pieces:
        painter.drawPolyline(QPolygonF([QPointF(x, y) for x, y in piece.tolist()]))


def _middle(line: Points) -> Points:
    return np.array(along(line, [0.5])[0])


def node_radius(geometry: Geometry, camera: Camera) -> float:
    return min(6.5, max(2.0, geometry.typical_link_length * camera.scale / 8))


def _room(geometry: Geometry, camera: Camera) -> float:
    """Routes lie closer together where links are short on the screen."""
    return min(1.0, max(0.55, geometry.typical_link_length * camera.scale / ROOMY_LINK))


def trace_line(trace: Trace, geometry: Geometry, camera: Camera) -> Points:
    lane_width = LANE_WIDTH * (1.3 if trace.strong else _room(geometry, camera))
    line = offset(geometry.route_line(trace.hops, camera), trace.lane * lane_width)
    if trace.strong or trace.closed:
        return line
    # Stopping short of its nodes shows where one lightpath ends and the next begins.
    whole = shapely.linestrings(line)
    gap = min(END_GAP, whole.length / 4)
    return shapely.get_coordinates(substring(whole, gap, whole.length - gap)) if gap else line


class MapPainter:
    def __init__(self, painter: QPainter, geometry: Geometry, camera: Camera, colours: Colours) -> None:
        self._painter, self._geometry, self._camera, self._colours = painter, geometry, camera, colours
        self._screen = camera.to_screen(geometry.points)
        self._radius = node_radius(geometry, camera)

    def paint(self, scene: Scene, labels: Labels, font: QFont) -> None:
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._painter.setFont(font)
        self._lettering = Lettering(self._painter, self._camera, self._colours, self._screen)
        self._exposed_links(scene)
        self._links(scene)
        if scene.colouring:
            self._coloured_links(scene, scene.colouring)
        lines = [(trace, trace_line(trace, self._geometry, self._camera)) for trace in scene.traces]
        for trace, line in lines:
            self._trace(trace, line)
        for name in scene.alarms.links:
            line = self._geometry.line(self._geometry.link_number[name], self._camera)
            self._painter.setPen(pen(self._colours.bad, 3))
            draw_line(self._painter, line, self._camera)
            self._cross(_middle(line))
        self._nodes(scene)
        self._link_warnings(scene)
        self._labels(scene, labels)
        for trace, line in lines:
            if trace.tag:
                self._lettering.tag(line, trace.tag, trace.colour)
        self._load_labels(scene)
        if scene.colouring:
            self._figures(scene.colouring)
            paint_legend(self._painter, scene.colouring, self._colours)
        if self._geometry.projection.geographic and any(node.position for node in self._geometry.nodes):
            self._scale_bar()

    def _links(self, scene: Scene) -> None:
        geometry, colours = self._geometry, self._colours
        widths = np.full(len(geometry.links), min(2.0, self._radius / 2))
        if busiest := max(scene.loads.values(), default=0):
            loads = np.array([scene.loads.get(link.id, 0) for link in geometry.links])
            widths = np.round(2 * (1 + (self._radius - 0.5) * loads / busiest)) / 2
        selected = np.zeros(len(widths), dtype=bool)
        selected[[geometry.link_number[name] for name in scene.selection.links]] = True
        faded = any(trace.strong for trace in scene.traces)
        for width in np.unique(widths).tolist():
            # A thin line must still stand out from coasts and borders.
            colour = colours.link if width > 1.5 else colours.muted
            self._draw_links(widths == width, pen(tinted(colour, 0.5 if faded else 1), width))
            if scene.selection.links:
                self._draw_links((widths == width) & selected, pen(colours.accent, width + 2))
        for link in geometry.proposed:
            self._painter.setPen(pen(colours.surface, widths[link] + 1, dashed=True))
            draw_line(self._painter, geometry.line(link, self._camera), self._camera)
        if scene.apart:
            self._draw_links(
                np.isin(np.arange(len(widths)), scene.apart), pen(colours.rings[3], float(widths.max()))
            )

    def _coloured_links(self, scene: Scene, colouring: Colouring) -> None:
        links, scale = self._geometry.links, min(1.0, 0.3 + self._radius / 6.5)
        if scene.selection.links:
            chosen = np.array([link.id in scene.selection.links for link in links])
            self._draw_links(chosen, pen(tinted(self._colours.accent, 0.4), 14 * scale))
        for shade in reversed(colouring.shades):
            chosen = np.array([colouring.of_link.get(link.id) is shade for link in links])
            self._draw_links(chosen, pen(shade.colour, shade.width * scale))
        self._lettering.keep_clear_of(legend_area(self._painter, colouring))

    def _figures(self, colouring: Colouring) -> None:
        for link in self._roomy_links():
            if text := colouring.figures.get(name := self._geometry.links[link].id):
                line = self._geometry.line(link, self._camera)
                self._lettering.figure(line, text, colouring.of_link[name].colour)

    def _roomy_links(self) -> list[int]:
        ends = self._screen[self._geometry.ends]
        long = np.hypot(*(ends[:, 0] - ends[:, 1]).T) > SHORTEST_LABELLED_LINK
        roomy = np.flatnonzero(long & self._camera.sees(ends.mean(axis=1)))
        return roomy.tolist() if len(roomy) <= MOST_FIGURES else []

    def _link_warnings(self, scene: Scene) -> None:
        for link in self._roomy_links() if scene.exposed.links else ():
            if self._geometry.links[link].id in scene.exposed.links:
                self._warning(_middle(self._geometry.line(link, self._camera)))

    def _load_labels(self, scene: Scene) -> None:
        geometry = self._geometry
        for link in self._roomy_links():
            if load := scene.load_labels.get(geometry.links[link].id):
                straight = geometry.straight[link]
                line = self._screen[geometry.ends[link]] if straight else geometry.line(link, self._camera)
                self._lettering.load(line, load)

    def _draw_links(self, chosen: np.ndarray, link_pen: QPen) -> None:
        geometry, camera = self._geometry, self._camera
        self._painter.setPen(link_pen)
        ends = self._screen[geometry.ends[chosen & geometry.straight]]
        on_screen = ((ends.max(axis=1) >= 0) & (ends.min(axis=1) <= (camera.width, camera.height))).all(
            axis=1
        )
        if lines := [QLineF(*line) for line in ends[on_screen].reshape(-1, 4).tolist()]:
            self._painter.drawLines(lines)
        if chosen[geometry.shaped].any():
            geometry.shaped_lines.paint(self._painter, camera, chosen[geometry.shaped])
        for link in geometry.sidestep:
            if chosen[link]:
                draw_line(self._painter, geometry.line(link, camera), camera)

    def _trace(self, trace: Trace, line: Points) -> None:
        width = 4 if trace.strong else 2
        if trace.strong:
            self._painter.setPen(pen(self._colours.surface, width + 2))
            draw_line(self._painter, line, self._camera)
        self._painter.setPen(pen(trace.colour, width, trace.dashed))
        draw_line(self._painter, line, self._camera)
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(QColor(trace.colour))
        for end in () if trace.closed else (line[0], line[-1]):
            self._painter.drawEllipse(QPointF(*end), width + 1.2, width + 1.2)

    def _nodes(self, scene: Scene) -> None:
        painter, colours, radius = self._painter, self._colours, self._radius
        points, number = self._screen, self._geometry.node_number
        self._discs(
            points[[number[name] for name in scene.selection.nodes]], tinted(colours.accent, 0.3), radius + 6
        )
        equipped = self._geometry.equipped
        # A site without equipment is a small solid dot.
        self._discs(points[~equipped], QColor(colours.muted), max(1.5, radius / 2))
        self._discs(points[equipped], QColor(colours.muted), radius)
        if radius > 3:
            self._discs(points[equipped], QColor(colours.surface), radius - 1.6)
        self._discs(points[[number[name] for name in scene.selection.nodes]], QColor(colours.accent), radius)
        half = max(5.0, radius + 1)
        painter.setPen(pen(colours.text, 1.3))
        for name, colour in scene.adm_sites.items():
            x, y = points[number[name]]
            painter.setBrush(QColor(colour))
            painter.drawRect(QRectF(x - half, y - half, 2 * half, 2 * half))
            self._lettering.keep_clear(x, y, half)
        self._adm_counts(scene)
        for name in scene.exposed.nodes:
            self._warning(points[number[name]] + (-half - 6, -half - 5))
        self._going(scene, half)
        for name in scene.alarms.nodes:
            self._cross(points[number[name]])

    def _going(self, scene: Scene, half: float) -> None:
        painter, metrics = self._painter, self._painter.fontMetrics()
        has_room = self._radius > 3.5 and len(scene.going) <= MOST_FIGURES
        for name, adms in scene.going.items():
            (x, y), text = self._screen[self._geometry.node_number[name]], f"−{adms}" if has_room else ""
            width, height = metrics.horizontalAdvance(text) + 6, metrics.height() - 2 if has_room else 6
            box = QRectF(x + half, y - half - height, width, height)
            painter.setPen(pen(self._colours.surface, 1))
            painter.setBrush(QColor(self._colours.bad))
            painter.drawRoundedRect(box, 3, 3)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
            self._lettering.keep_clear(box.center().x(), box.center().y(), width / 2)

    def _adm_counts(self, scene: Scene) -> None:
        """Figures where there is room for them, and otherwise squares whose area shows the count."""
        colours, number = self._colours, self._geometry.node_number
        seen, most = self._camera.sees(self._screen, 20).tolist(), max(scene.adm_counts.values(), default=1)
        counts = {number[name]: adms for name, adms in scene.adm_counts.items() if seen[number[name]]}
        selected = {number[name] for name in scene.selection.nodes}
        if self._radius > 3.5 and len(counts) <= MOST_FIGURES:
            self._lettering.counts(counts, selected)
            return
        inks, points = (QColor(colours.text), QColor(colours.accent)), self._screen.tolist()
        for node, adms in counts.items():
            (x, y), half = points[node], max(1.5, (self._radius + 2) * math.sqrt(adms / most))
            self._painter.fillRect(QRectF(x - half, y - half, 2 * half, 2 * half), inks[node in selected])

    def _exposed_links(self, scene: Scene) -> None:
        if scene.exposed.links:
            chosen = np.zeros(len(self._geometry.links), dtype=bool)
            chosen[[self._geometry.link_number[name] for name in scene.exposed.links]] = True
            self._draw_links(chosen, pen(tinted(self._colours.alert, 0.75), 2.2 * self._radius))

    def _warning(self, centre: Points) -> None:
        x, y, size = *centre, min(8.0, 2.2 * self._radius)
        self._painter.setPen(pen(self._colours.text, 1.2))
        self._painter.setBrush(QColor(self._colours.alert))
        self._painter.drawPolygon(
            [QPointF(x, y - size), QPointF(x + size, y + 0.7 * size), QPointF(x - size, y + 0.7 * size)]
        )
        self._lettering.keep_clear(x, y, size)

    def _discs(self, points: Points, colour: QColor, radius: float) -> None:
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(colour)
        seen = points[self._camera.sees(points, 20)]
        if len(seen) > MOST_DISCS:
            # They overlap by now, and thinning them changes little.
            cell = math.sqrt(self._camera.width * self._camera.height / MOST_DISCS)
            seen = seen[np.unique(np.floor(seen / cell) @ (1, 1e6), return_index=True)[1]]
        for x, y in seen.tolist():
            self._painter.drawEllipse(QPointF(x, y), radius, radius)

    def _cross(self, centre: Points) -> None:
        x, y = centre
        for colour, width in ((self._colours.surface, 7), (self._colours.bad, 3.5)):
            self._painter.setPen(pen(colour, width))
            self._painter.drawLines([QLineF(x - 8, y - 8, x + 8, y + 8), QLineF(x - 8, y + 8, x + 8, y - 8)])

    def _labels(self, scene: Scene, labels: Labels) -> None:
        number = self._geometry.node_number
        favoured = {number[name] for name in (*scene.adm_sites, *scene.selection.nodes)}
        for trace in scene.traces:
            if trace.strong:
                (first, out), (last, back) = trace.hops[0], trace.hops[-1]
                favoured |= {
                    int(self._geometry.ends[first][int(out < 0)]),
                    int(self._geometry.ends[last][int(back > 0)]),
                }
        widest_lane = max((abs(trace.lane) for trace in scene.traces), default=0)
        clearance = max(
            self._radius + 4,
            min(16, widest_lane * LANE_WIDTH * _room(self._geometry, self._camera) + 5),
            9 if scene.adm_sites else 0,
            2 * self._radius if scene.adm_counts else 0,
        )
        self._lettering.names(labels, clearance, favoured, any(trace.strong for trace in scene.traces))

    def _scale_bar(self) -> None:
        """True at the latitude of the view's middle."""
        camera = self._camera
        km_per_pixel = self._geometry.projection.km_per_unit((camera.x, camera.y)) / camera.scale
        km = round_step(130 * km_per_pixel)
        left, right, y = 16, 16 + km / km_per_pixel, camera.height - 14
        self._painter.setPen(pen(self._colours.muted, 1.5))
        draw_line(self._painter, np.array([(left, y - 5), (left, y), (right, y), (right, y - 5)]), camera)
        self._painter.drawText(QPointF(left + 6, y - 5), f"{km:,.0f} km" if km >= 1 else f"{km * 1000:g} m")


def round_step(most: float) -> float:
    """The largest of 1, 2, 5, 10, 20... times a power of ten that is at most `most`."""
    power = 10.0 ** math.floor(math.log10(most))
    return power * next((factor for factor in (5, 2) if factor * power <= most), 1)
