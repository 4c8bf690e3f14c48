"""Working out what moving live services would save, and taking one answer as the design."""

from collections.abc import Sequence

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QProgressBar, QPushButton, QWidget

from ringplanner.document.consolidation import Choice, choices
from ringplanner.document.document import Document
from ringplanner.document.edits.requests import consolidating
from ringplanner.document.job import Job
from ringplanner.model import RingPlannerError, Stopped
from ringplanner.text.words import count, those_that_apply
from ringplanner.ui.widgets.basics import button, column, holding, label, row, set_tone
from ringplanner.ui.widgets.frontier_plot import FrontierPlot
from ringplanner.ui.widgets.messages import show_error, wait_for
from ringplanner.ui.widgets.theme import Theme

ABOUT = (
    "Moving live services into spare slots frees shelves and rings.\n"
    "Click a point or use the arrow keys, and take it as the design."
)
PAUSE_MILLISECONDS = 120
MEASURES = {
    "shelves": "Shelves",
    "fibre_pairs": "Fibre pairs",
    "watts": "Watts",
    "yearly_cost": "Yearly cost",
}


class ConsolidateDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document, theme: Theme) -> None:
        super().__init__(parent)
        self._document = document
        self._job: Job | None = None
        self._choices: Sequence[Choice] = ()
        self._stopped = False
        self.setWindowTitle("Consolidate")
        self.may_buy, self.measure = QCheckBox("May &buy equipment"), QComboBox()
        self.may_buy.setChecked(document.network.settings.may_buy)
        self.measure.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        show = label("&Show")
        show.setBuddy(self.measure)
        self.plot, self.outcome = FrontierPlot(theme), label(bold=True, wrap=True)
        self.order = label(wrap=True)
        # A key that is held down passes many points, and only the last needs its order.
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self._work_out_order)
        self.remark = label(tone="muted", wrap=True)
        self._bar, self.stop = QProgressBar(textVisible=False), button("Stop", self._stop)
        self._bar.setFixedHeight(10)
        self._working = holding(row(self._bar, self.stop, spacing=10))
        self.take = QPushButton("Take as the Design")
        self.take.setDefault(True)
        layout = column(
            label(ABOUT, tone="muted", wrap=True),
            row(show, self.measure, None, self.may_buy),
            self.plot,
            self.outcome,
            self.order,
            self.remark,
            self._working,
            row(None, self.take, button("Cancel", self.reject)),
            margin=16,
            spacing=10,
        )
        layout.setStretch(2, 1)
        self.setLayout(layout)
        self.resize(720, 540)
        self.take.clicked.connect(self.accept)
        self.may_buy.toggled.connect(self._start)
        self.measure.activated.connect(lambda: self._draw(self.plot.current))
        self.plot.chosen.connect(self._describe)
        self.finished.connect(self._abandon)
        self.finished.connect(self.deleteLater)
        self._start()

    def _start(self) -> None:
        self._abandon()
        network = consolidating(self._document.network, None, self.may_buy.isChecked())
        self._choices = ()
        self._draw(0)
        self._say("Working out what can go…")
        self._bar.setValue(0)
        self._working.show()
        self.plot.setFocus()
        self._job = Job(lambda job: choices(network, job.progress()), self)
        self._job.reported.connect(self._show_progress)
        self._job.finished.connect(self._finish)

    def _show_progress(self, report: tuple[str, float]) -> None:
        self._say(f"{report[0]}…")
        self._bar.setValue(round(100 * report[1]))

    def _stop(self) -> None:
        if self._job:
            self._job.stop.set()

    def _abandon(self) -> None:
        self._pause.stop()
        if self._job:
            self._job.abandon()
        self._job = None

    def _finish(self) -> None:
        job, self._job = self._job, None
        assert job
        self._working.hide()
        self.plot.setFocus()
        if job.error and not isinstance(job.error, Stopped):
            self._say(" ".join(job.error.problems[:3]), "bad")
            return
        self._choices, self._stopped = job.result or (), job.stop.is_set()
        if not self._choices:
            self._say("Stopped before anything was found." if self._stopped else self._why_nothing())
            return
        self._offer_measures()
        asked = self._document.network.settings.consolidate
        self._draw(sum(asked is None or each.moves <= asked for each in self._choices) - 1)

    def _why_nothing(self) -> str:
        fixed = sum(not each.movable for each in self._document.network.demand.service_by_id.values())
        return (
            "Nothing can go: no way was found to empty a shelf."
            + (f" {count(fixed, 'service')} may not move." if fixed else "")
            + ("" if self.may_buy.isChecked() else " Buying equipment may help.")
        )

    def _say(self, text: str, tone: str = "") -> None:
        self.outcome.setText(text)
        set_tone(self.outcome, tone)
        self.order.hide()
        self.remark.hide()

    def _offer_measures(self) -> None:
        shown = self.measure.currentData()
        self.measure.clear()
        for key, title in MEASURES.items():
            if any(getattr(each.saved, key) is not None for each in self._choices):
                self.measure.addItem(title, key)
        self.measure.setCurrentIndex(max(0, self.measure.findData(shown)))

    def _draw(self, current: int) -> None:
        key, currency = self.measure.currentData() or "shelves", self._document.network.catalogue.currency
        title = f"{MEASURES[key]} saved{f', {currency}' if key == 'yearly_cost' and currency else ''}"
        for each in (self.take, self.measure):
            each.setEnabled(bool(self._choices))
        points = [(each.moves, getattr(each.saved, key) or 0) for each in self._choices]
        self.plot.show_points(title, points, current)

    def _describe(self) -> None:
        if self._choices:
            choice = self._choices[self.plot.current]
            self.outcome.setText(f"{count(choice.moves, 'move')}. {choice.saved.text}.")
            retiring = len(choice.design.moves) - choice.moves
            remarks = those_that_apply(
                ("The search has ruled out freeing more with so few moves.", choice.is_proved),
                ("This is the best found, and not proved to be the most.", not choice.is_proved),
                (f"Retiring needs {count(retiring, 'further move')}, and its savings are counted.", retiring),
                ("The search was stopped early.", self._stopped),
            )
            self.remark.setText(" ".join(remarks))
            self.order.setText("To order: …")
            self.order.show()
            self.remark.show()
            self._abandon()
            self._pause.start()
            self.plot.setAccessibleDescription(self.outcome.text())

    def _work_out_order(self) -> None:
        choice = self._choices[self.plot.current]
        self._job = Job(lambda _: choice.order(), self)
        self._job.finished.connect(self._show_order)

    def _show_order(self) -> None:
        job, self._job = self._job, None
        assert job
        self.order.setText(job.error.problems[0] if job.error else f"To order: {job.result}.")

    def accept(self) -> None:
        choice = self._choices[self.plot.current]
        try:
            made = wait_for(self, "Verifying the cut-over", lambda _: choice.verified())
        except RingPlannerError as error:
            show_error(self, "Nothing was changed", error)
        else:
            self._document.adopt("Consolidate", *made)
            super().accept()
