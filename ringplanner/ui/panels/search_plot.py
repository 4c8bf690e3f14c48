"""The best design and the lower bound, closing in on each other while the search runs."""

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QWidget

from ringplanner.document.planning_run import Planner
from ringplanner.drawing.colours import pen
from ringplanner.model import Status
from ringplanner.ui.widgets.theme import Theme

Align = Qt.AlignmentFlag


class SearchPlot(QWidget):
    changed = Signal()

    def __init__(self, planner: Planner, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        # Seconds, the best and the bound, at each change. They are ADMs until money is searched.
        self.history: list[tuple[float, int, int]] = []
        self.in_money = False
        self._now = 0.0
        self.setAccessibleName("Best design and lower bound over time")
        self.setFixedHeight(104)
        self.hide()
        planner.running_changed.connect(self._follow_run)
        planner.progressed.connect(self._record)

    def _follow_run(self, running: bool) -> None:
        if running:
            self.history = []
        self.hide()

    def _record(self, status: Status) -> None:
        if status.adms is None or status.lower_bound is None:
            return
        figures = status.adms, status.lower_bound
        if status.cost is not None:
            figures = round(status.cost), int(status.cost_bound or 0)
        was_on_show, was_best = self.isVisible(), self.best
        if self.in_money != (status.cost is not None):
            self.history, self.in_money = [], status.cost is not None
        if not self.history or self.history[-1][1:] != figures:
            self.history.append((status.seconds, *figures))
        self._now = status.seconds
        # A run that ends at once would only make the panel jump.
        self.setVisible(was_on_show or self._now - self.history[0][0] > 0.2)
        self.update()
        if self.best != was_best:
            self.changed.emit()

    @property
    def best(self) -> int | None:
        """The cost or the ADMs that it shows. None while it is not on show."""
        return self.history[-1][1] if self.history and not self.isHidden() else None

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, start = self._theme.colours, self.history[0][0]
        # A design that lights more may cost more than the first.
        highest, lowest = max(each[1] for each in self.history), min(each[2] for each in self.history)
        if self.in_money:
            # A bound in money may lie so far below that the savings would not show. It stays at the foot.
            lowest = max(lowest, 2 * min(each[1] for each in self.history) - highest - 1)
        line_height = self.fontMetrics().height()
        area = QRectF(self.rect()).adjusted(6, line_height + 12, -6, -8)

        def point(seconds: float, value: int) -> QPointF:
            # The square root spreads out the last few savings, where the search spends its time.
            height = (max(0, value - lowest) / max(1, highest - lowest)) ** 0.5
            across = (seconds - start) / max(1e-6, self._now - start)
            return QPointF(area.left() + across * area.width(), area.bottom() - height * area.height())

        with QPainter(self) as painter:
            painter.fillRect(self.rect().adjusted(0, 4, 0, 0), QColor(colours.surface))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            ends = [*(moment[0] for moment in self.history[1:]), self._now]
            caption = QRectF(6, 6, self.width() - 12, line_height)
            for series, colour, name, side in (
                (0, colours.accent, "Cost" if self.in_money else "ADMs", Align.AlignLeft),
                (1, colours.good, "Lower bound", Align.AlignRight),
            ):
                steps = [
                    (at, end, values[series]) for (at, *values), end in zip(self.history, ends, strict=True)
                ]
                painter.setPen(pen(colour, 2, dashed=series == 1))
                painter.drawPolyline(
                    QPolygonF([point(x, value) for at, end, value in steps for x in (at, end)])
                )
                painter.drawText(caption, side, f"{name}: {steps[-1][2]:,}")
            painter.setPen(QColor(colours.muted))
            painter.drawText(caption.translated(-16, 0), Align.AlignHCenter, f"{self._now:.0f} s")
