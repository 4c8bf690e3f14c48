"""Starting, watching and stopping a run."""

from collections.abc import Mapping

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QProgressBar, QSpinBox, QWidget

from ringplanner import api
from ringplanner.document.document import Document, Run
from ringplanner.document.job import Job
from ringplanner.document.planning_run import Planner
from ringplanner.exporting.comparison_sheets import Comparison
from ringplanner.model import Design, NamedRun, Network, RingPlannerError, Status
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

    def design_for(self, network: Network, text: str) -> Design:
        """Planned as F5 would, while the user waits. Raises the reason if there is none, or Stopped."""
        method, seconds, previous = self.method.chosen, self.seconds.value(), self._document.design

        def work(job: Job) -> Design:
            return api.plan(
                network,
                method=method,
                time_limit=seconds,
                on_progress=lambda status: job.report((f"{text}\n{status.stage}", status.fraction)),
                stop=job.stop,
                previous=previous,
            )

        return wait_for(self._window, text, work)

    def _offer_comparisons(self) -> None:
        self.compare_types.setVisible(bool(self._document.network.circuits))
        self.from_scratch.setVisible(bool(self._document.network.locked_rings))

    def _compare_types(self) -> None:
        from ringplanner.revising.alternatives import by_ring_type, with_best_of_subsets

        def use(run: NamedRun) -> None:
            document.edit("Change Ring Types", run.network)
            document.add_run(Run(run.network, run.design, document.next_run_number))

        finish_typing()
        document = self._document
        known = [NamedRun("", document.network, document.design)] if document.design else []
        runs, notes = self._plan_each(by_ring_type(document.network))

        def compared() -> Comparison:
            return Comparison.of(with_best_of_subsets(runs, known), (), notes)

        if runs:
            show_comparison(self._window, document, compared, use)

    def _compare_with_scratch(self) -> None:
        from ringplanner.revising.alternatives import with_and_without_built

        runs, notes = self._plan_each(with_and_without_built(self._document.network))
        if runs:
            show_comparison(self._window, self._document, lambda: Comparison.of((), runs, notes))

    def _plan_each(self, variants: Mapping[str, Network]) -> tuple[list[NamedRun], list[str]]:
        """Each of two gets the time limit, and more than two share as much. Stop keeps what is done."""
        from ringplanner.revising.alternatives import Listener, Trials

        trials, seconds = Trials(variants), self.seconds.value() * min(1, 2 / max(1, len(variants)))

        def work(job: Job) -> None:
            def plan(network: Network, listener: Listener) -> Design:
                return api.plan(network, time_limit=seconds, on_progress=listener, stop=job.stop)

            def report(status: Status) -> None:
                step = f"{status.number} of {status.stages}: " if status.stage != COMPILING else ""
                job.report((f"{step}{status.stage}\nStop shows those that are done.", status.fraction))

            trials.run(plan, report, job.stop)

        try:
            wait_for(self._window, "Planning", work)
        except RingPlannerError as error:
            self._show_failure(error)
        done = list(trials.done)
        return done, trials.notes(done)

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
