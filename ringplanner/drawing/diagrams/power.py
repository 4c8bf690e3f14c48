"""The power diagram: the weakest and the strongest light along its way, and what the receivers accept."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from ringplanner.analysis.light.budgets import Budget, Line
from ringplanner.drawing.colours import Colours, pen, tinted
from ringplanner.model import Design, Fibre, Light, Network
from ringplanner.model.equipment.catalogue import AMPLIFIER, ATTENUATOR, COMPENSATOR, FILTER

Align = Qt.AlignmentFlag
KEY = "F filter   ▶ amplifier   C compensator   P pad\nGreen: what the receiver accepts"
EXPLAINED = (
    "The band runs from the weakest light to the strongest, and must end in the green. "
    "The amber under that is the path penalty and the margin in the rules."
)
_LETTERS = {FILTER: "F", COMPENSATOR: "C", ATTENUATOR: "P"}
# Widths, in those of a unit. All the fibre together takes at least as much room as everything else.
_PATCH, _RECEIVER, _LEAST_FIBRE, _GAP = 0.3, 1.2, 1.0, 4.0
_MOST_TICKS = 6


class Gap(NamedTuple):
    """A hop without light, and the word for that."""

    hop: str
    a: str
    b: str
    text: str
    alarming: bool


class _Step(NamedTuple):
    left: float
    right: float
    before: Line
    after: Line
    # The item of a unit, "fibre" or "patch".
    kind: str


class _Stretch(NamedTuple):
    left: float
    right: float
    subject: Budget | Gap
    steps: list[_Step]


def _hop_of(subject: Budget | Gap) -> str:
    return subject.hop if isinstance(subject, Gap) else subject.section.of


def _kinds(budget: Budget, items: Mapping[str, str]) -> Iterator[str]:
    """Of its lines after the launch."""
    fibres_left = len(budget.section.fibres)
    for step in budget.section.path:
        fibres_left -= isinstance(step, Fibre)
        yield from ("fibre", "patch")[: 1 + bool(fibres_left)] if isinstance(step, Fibre) else (items[step],)


def _laid_out(subjects: Sequence[Budget | Gap], items: Mapping[str, str]) -> list[_Stretch]:
    budgets = [each for each in subjects if isinstance(each, Budget)]
    km = sum(budget.lines[-1].km for budget in budgets)
    per_km = sum(len(budget.lines) + 3 for budget in budgets) / km if km else 0
    stretches, x = [], 0.0
    for subject in subjects:
        left, steps = x, list[_Step]()
        if isinstance(subject, Budget):
            for (before, after), kind in zip(pairwise(subject.lines), _kinds(subject, items), strict=True):
                fibre = _LEAST_FIBRE + per_km * (after.km - before.km)
                width = {"fibre": fibre, "patch": _PATCH}.get(kind, 1)
                steps.append(_Step(x, x := x + width, before, after, kind))
        x += _RECEIVER if steps else _GAP
        stretches.append(_Stretch(left, x, subject, steps))
    return stretches


class PowerDiagram:
    """Sections of a design, one after the other. Among several hops, the one `in_view` stands out."""

    def __init__(
        self, network: Network, design: Design, subjects: Sequence[Budget | Gap], in_view: str
    ) -> None:
        self._in_view = in_view if len(set(map(_hop_of, subjects))) > 1 else None
        budgets = [each for each in subjects if isinstance(each, Budget)]
        units = (step for budget in budgets for step in budget.section.path if isinstance(step, str))
        items = {unit: network.offer.part_named[design.unit_by_id[unit].part].item for unit in units}
        self._stretches = _laid_out(subjects, items)
        self._reserve = (network.settings.light or Light()).margin_db
        powers = [p for budget in budgets for line in budget.lines for p in (line.weakest, line.strongest)]
        powers += [power for budget in budgets for power in budget.optic.receive or ()]
        low, high = min(powers, default=-30), max(powers, default=0)
        self._tick = max(5, 5 * math.ceil((high - low) / _MOST_TICKS / 5))
        self._low, self._high = low - 2, high + 2
        self._plot = QRectF()

    def _x(self, x: float) -> float:
        return self._plot.left() + self._plot.width() * x / self._stretches[-1].right

    def _y(self, power: float) -> float:
        return self._plot.bottom() - self._plot.height() * (power - self._low) / (self._high - self._low)

    def at(self, x: float) -> tuple[Budget, Line | None] | None:
        """The budget that was painted at this pixel, and its line; None for its receiver."""
        for left, right, subject, steps in self._stretches:
            if isinstance(subject, Budget) and self._x(left) <= x < self._x(right):
                return subject, next((step.after for step in steps if x < self._x(step.right)), None)
        return None

    def paint(self, painter: QPainter, area: QRectF, colours: Colours, marked: Line | None = None) -> None:
        metrics = painter.fontMetrics()
        height = metrics.height()
        self._plot = area.adjusted(metrics.horizontalAdvance("−000") + 6, height + 6, -8, -height - 6)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._axis(painter, colours)
        for stretch in self._stretches:
            if _hop_of(stretch.subject) == self._in_view:
                painter.fillRect(self._column(stretch.left, stretch.right), tinted(colours.accent, 0.1))
            if isinstance(stretch.subject, Gap):
                self._gap(painter, stretch, stretch.subject, colours)
            else:
                self._light(painter, stretch, colours, marked)
                self._receiver(painter, stretch, stretch.subject, colours)
        self._sites(painter, area, colours)

    def _axis(self, painter: QPainter, colours: Colours) -> None:
        plot, height = self._plot, painter.fontMetrics().height()
        painter.setPen(QColor(colours.muted))
        painter.drawText(QRectF(0, plot.top() - height - 4, plot.left(), height), Align.AlignRight, "dBm")
        for power in range(self._tick * math.ceil(self._low / self._tick), math.ceil(self._high), self._tick):
            y = self._y(power)
            painter.setPen(pen(tinted(colours.border, 0.7), 1))
            painter.drawLine(QLineF(plot.left(), y, plot.right(), y))
            painter.setPen(QColor(colours.muted))
            figure = QRectF(0, y - height / 2, plot.left() - 5, height)
            # The first site's name starts under the lowest figure.
            figure.moveBottom(min(figure.bottom(), plot.bottom() + 4))
            painter.drawText(figure, Align.AlignRight, str(power).replace("-", "−"))

    def _column(self, left: float, right: float) -> QRectF:
        return QRectF(self._x(left), self._plot.top(), self._x(right) - self._x(left), self._plot.height())

    def _gap(self, painter: QPainter, stretch: _Stretch, gap: Gap, colours: Colours) -> None:
        ink, area = colours.bad if gap.alarming else colours.muted, self._column(stretch.left, stretch.right)
        painter.fillRect(area, tinted(ink, 0.14))
        painter.setPen(QColor(ink))
        painter.drawText(area, Align.AlignCenter | Qt.TextFlag.TextWordWrap, gap.text)

    def _light(self, painter: QPainter, stretch: _Stretch, colours: Colours, marked: Line | None) -> None:
        steps, last = stretch.steps, stretch.steps[-1]
        ends = [(stretch.left, steps[0].before), *((step.right, step.after) for step in steps)]
        ends.append((last.right + _RECEIVER / 2, last.after))
        weakest = [QPointF(self._x(x), self._y(line.weakest)) for x, line in ends]
        strongest = [QPointF(self._x(x), self._y(line.strongest)) for x, line in ends]
        for step in steps:
            area = self._column(step.left, step.right)
            if step.after is marked:
                painter.fillRect(area, tinted(colours.accent, 0.2))
            if step.kind not in ("fibre", "patch"):
                painter.fillRect(area, tinted(colours.muted, 0.1))
                self._symbol(painter, step.kind, area, colours)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(tinted(colours.accent, 0.25))
        painter.drawPolygon([*weakest, *reversed(strongest)])
        for points, width in ((strongest, 1.0), (weakest, 2.0)):
            painter.setPen(pen(colours.accent, width))
            painter.drawPolyline(points)

    def _symbol(self, painter: QPainter, item: str, column: QRectF, colours: Colours) -> None:
        """An amplifier is a triangle, and any other unit a box with its letter, if that has room."""
        half = min(max(8, column.width()), painter.fontMetrics().height()) / 2
        x, y = column.center().x(), column.top() - painter.fontMetrics().height() / 2 - 2
        painter.setPen(pen(colours.text, 1))
        painter.setBrush(QColor(colours.text if item == AMPLIFIER else colours.surface))
        if item == AMPLIFIER:
            half *= 0.8
            painter.drawPolygon(
                [QPointF(x - half, y - half), QPointF(x + half, y), QPointF(x - half, y + half)]
            )
            return
        box, letter = QRectF(x - half + 1, y - half + 1, 2 * half - 2, 2 * half - 2), _LETTERS.get(item, "")
        room = column.width() - painter.fontMetrics().horizontalAdvance("C")
        if room > 5:
            painter.drawRect(box)
        if room > 0:
            painter.drawText(box.adjusted(-5, -5, 5, 5), Align.AlignCenter, letter)

    def _receiver(self, painter: QPainter, stretch: _Stretch, budget: Budget, colours: Colours) -> None:
        assert budget.optic.receive
        sensitivity, overload = budget.optic.receive
        least = min(overload, sensitivity + (budget.optic.penalty or 0) + self._reserve)
        column = self._column(stretch.right - 0.85 * _RECEIVER, stretch.right - 0.15 * _RECEIVER)
        works = min(budget.spare, budget.headroom) > -1e-6
        for top, bottom, ink in (
            (least, sensitivity, colours.warning),
            (overload, least, colours.good if works else colours.bad),
        ):
            painter.setPen(pen(ink, 1))
            painter.setBrush(tinted(ink, 0.25))
            painter.drawRect(
                QRectF(QPointF(column.left(), self._y(top)), QPointF(column.right(), self._y(bottom)))
            )

    def _stops(self) -> list[tuple[float, str]]:
        """Each site, at the middle of all that stands there. Those where light is sent come first."""
        spans: list[tuple[float, float, str, bool]] = []
        for left, right, subject, steps in self._stretches:
            site = subject.a if isinstance(subject, Gap) else subject.section.a
            start, sends = spans.pop()[0] if spans else left, True
            ways = [(step.left, step.right, step.after.site) for step in steps if step.kind == "fibre"]
            for leaves, arrives, reached in [(left, right, subject.b)] if isinstance(subject, Gap) else ways:
                spans.append((start, leaves, site, sends))
                start, site, sends = arrives, reached, False
            spans.append((start, right, site, True))
        spans.sort(key=lambda span: not span[3])
        return [(self._x((start + end) / 2), site) for start, end, site, _ in spans]

    def _sites(self, painter: QPainter, area: QRectF, colours: Colours) -> None:
        metrics, bottom, taken = painter.fontMetrics(), self._plot.bottom(), list[QRectF]()
        for step in (step for stretch in self._stretches for step in stretch.steps if step.kind == "fibre"):
            painter.setPen(pen(colours.link, 2))
            painter.drawLine(QLineF(self._x(step.left) + 1, bottom, self._x(step.right) - 1, bottom))
        painter.setPen(QColor(colours.text))
        for x, site in self._stops():
            painter.drawLine(QLineF(x, bottom - 3, x, bottom + 3))
            text = metrics.elidedText(" ".join(site.split()), Qt.TextElideMode.ElideRight, 190)
            width = metrics.horizontalAdvance(text) + 6
            box = QRectF(
                min(max(area.left(), x - width / 2), area.right() - width),
                bottom + 4,
                width,
                metrics.height(),
            )
            if not any(map(box.intersects, taken)):
                taken.append(box)
                painter.drawText(box, Align.AlignCenter, text)
