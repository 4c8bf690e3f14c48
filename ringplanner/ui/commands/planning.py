"""Starting, watching and stopping a run."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QProgressBar, QSpinBox, QWidget

from ringplanner import api
from ringplanner.document.document import Document, Run
from ringplanner.document.job import Job
from ringplanner.document.planning_run import Planner
from ringplanner.model import NamedRun, Network, RingPlannerError, Status
from ringplanner.model.methods import DEFAULT_TIME_LIMIT
from ringplanner.model.progress import COMPILING, OVERDUE
from ringplanner.ui.commands.method_box import SEARCH, MethodBox
from ringplanner.ui.dialogs.comparison import show_comparison
from ringplanner.ui.widgets.basics import action, button, finish_typing, holding, label, named, row
from ringplanner.ui.widgets.messages import show_error, wait_for


class PlanControls(QObject):
    noticed = Signal(str)

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self.planner = Planner(document)
        self.plan = action(window, "&Plan", self._start, "F5", icon="plan")
        self.stop = action(window, "&Stop", self.planner.stop, "Shift+F5")
        self.compare_types = action(window, "Compare Ring &Types…", self._compare_types)
        self.from_scratch = action(window, "Compare with a Plan from &Scratch…", self._compare_with_scratch)
        document.changed.connect(self._offer_comparisons)
        self.method = MethodBox(document)
        self.seconds = named(QSpinBox(minimum=1, maximum=3600, suffix=" s"), "Time limit of the search")
        self.seconds.setValue(int(str(QSettings().value("seconds", int(DEFAULT_TIME_LIMIT)))))
        self.options = holding(row(self.method, self.seconds))
        self.method.currentIndexChanged.connect(self._enable_time)
        self._enable_time()
        self.stage, self.bar = label(), QProgressBar(textVisible=False)
        self.bar.setFixedSize(160, 10)
        self.stop_button = button("Stop", self.planner.stop)
        self.status = holding(row(self.stage, self.bar, self.stop_button, spacing=10))
        self.planner.running_changed.connect(self._show_running)
        self.planner.progressed.connect(self._show_progress)
        self.planner.failed.connect(self._show_failure)
        self.planner.stopped_early.connect(lambda: self.noticed.emit("Stopped before there was a design."))
        self._show_running(False)

    def _start(self) -> None:
        finish_typing()
        if not self._document.network.demand.service_by_id and not self._document.network.locked_rings:
            self.noticed.emit("There is nothing to plan yet: the network has no lightpaths or circuits.")
            return
        if not self.method.is_ready():
            return
        QSettings().setValue("method", self.method.chosen)
        QSettings().setValue("seconds", self.seconds.value())
        self.planner.start(self.method.chosen, self.seconds.value())

    def _offer_comparisons(self) -> None:
        self.compare_types.setVisible(bool(self._document.network.circuits))
        self.from_scratch.setVisible(bool(self._document.network.locked_rings))

    def _compare_types(self) -> None:
        from ringplanner.revising.alternatives import by_ring_type

        def use(run: NamedRun) -> None:
            self._document.edit("Change Ring Type", run.network)
            self._document.add_run(Run(run.network, run.design, self._document.next_run_number))

        self._compare(by_ring_type(self._document.network), use)

    def _compare_with_scratch(self) -> None:
        from ringplanner.revising.alternatives import with_and_without_built

        self._compare(with_and_without_built(self._document.network), None)

    def _compare(self, variants: Mapping[str, Network], use: Callable[[NamedRun], None] | None) -> None:
        """Each of two gets the time limit, and more than two share as much."""
        seconds = self.seconds.value() * min(1, 2 / max(1, len(variants)))

        def plan_each(job: Job) -> list[NamedRun]:
            def report(status: Status) -> None:
                ways = f"Planning {len(variants)} ways", len(runs) / len(variants)
                job.report((status.stage, status.fraction) if status.stage == COMPILING else ways)

            runs: list[NamedRun] = []
            for name, network in variants.items():
                design = api.plan(network, time_limit=seconds, on_progress=report, stop=job.stop)
                runs.append(NamedRun(name, network, design))
            return runs

        try:
            runs = wait_for(self._window, "Planning", plan_each)
        except RingPlannerError as error:
            self._show_failure(error)
        else:
            show_comparison(self._window, self._document, runs, use)

    def _enable_time(self) -> None:
        self.seconds.setEnabled(self.method.chosen == SEARCH)

    def _show_running(self, running: bool) -> None:
        for each in (self.plan, self.compare_types, self.from_scratch):
            each.setEnabled(not running)
        self.stop.setEnabled(running)
        self.status.setVisible(running)
        self.stage.setText("Starting")
        self.bar.setValue(0)

    def _show_progress(self, status: Status) -> None:
        step = f"Stage {status.number} of {status.stages}: " if status.number else ""
        late = f". {OVERDUE}" if status.overdue else ""
        self.stage.setText(f"{step}{status.stage}{late}")
        self.bar.setValue(round(100 * status.fraction))

    def _show_failure(self, error: RingPlannerError) -> None:
        show_error(self._window, "Planning failed", error)
