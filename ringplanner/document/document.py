"""The open project. Views never tell each other anything: all follow the document."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from ringplanner.analysis.ways import ways_of
from ringplanner.document.edits.attributes import MOVABLE
from ringplanner.document.edits.grooming import with_a_ring_type
from ringplanner.document.edits.light import only_light_differs
from ringplanner.document.edits.requests import still_holds
from ringplanner.document.edits.typing_in import Entry, enter, renaming_of
from ringplanner.drawing.map.layout import with_every_node_drawn
from ringplanner.drawing.outgoing import Outgoing
from ringplanner.model import Design, NamedRun, Network, Project, Ring, Selection
from ringplanner.model.selection import Kind

MOST_RUNS_KEPT = 20


@dataclass(frozen=True, eq=False)
class Run:
    """A design and the network it was made for; None if that network is no longer known."""

    network: Network | None
    design: Design
    number: int = 1
    # It was made from the run of that number by hand.
    edited: bool = False


@dataclass(eq=False)
class Relighting:
    """An edit after which the rings of `basis` stay, and only their light is to be planned again."""

    network: Network
    basis: Run
    selection: Selection
    # Once they are lit: puts the new run among the others, or takes it out.
    keep: Callable[[bool], None] | None = None


class Document(QObject):
    replaced = Signal()
    # The network or the design, or both.
    changed = Signal()
    selection_changed = Signal()
    # From before the cut-over to after it, or back.
    side_changed = Signal()
    # The path or the modified flag.
    file_changed = Signal()
    reveal_requested = Signal()
    noticed = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.undo_stack.cleanChanged.connect(self.file_changed)
        self.network = Network()
        self.path: Path | None = None
        self.selection = Selection()
        self.runs: list[Run] = []
        # Those that the user has named, which are saved with the project.
        self.saved_runs: tuple[NamedRun, ...] = ()
        # The design, while it is current: made for the network as it now stands.
        self.design: Design | None = None
        self._saved_design: Design | None = None
        # What the design is waiting for. Meanwhile there is none, so that stale light is never exported.
        self.relighting: Relighting | None = None
        self._waiting: list[Relighting] = []
        # What the design takes out, if anything, and which side of that the map and the stack show.
        self.outgoing: Outgoing | None = None

    @property
    def outdated_design(self) -> Design | None:
        return self.runs[-1].design if self.runs and not self.design else None

    @property
    def ring_in_view(self) -> Ring | None:
        """The one selected ring, or the first ring of the one selected service."""
        design, selection = self.design, self.selection
        if design and len(selection.rings) == 1:
            return design.ring_by_id[min(selection.rings)]
        if design and len(services := selection.services) == 1:
            return next((way.ring for way in ways_of(design, min(services)) if way.ring), None)
        return None

    @property
    def modified(self) -> bool:
        return not self.undo_stack.isClean() or self.design is not self._saved_design

    @property
    def title(self) -> str:
        return self.path.name if self.path else self.network.name or "Untitled"

    def project(self) -> Project:
        return Project(self.network, self.design, self.outdated_design, runs=self.saved_runs)

    def replace(self, project: Project, path: Path | None, modified: bool = False) -> None:
        self.network, self.path, self.selection = project.network, path, Selection()
        self.runs = [Run(None, project.previous_design, 0)] if project.previous_design else []
        self.runs += [Run(project.network, project.design)] if project.design else []
        self.saved_runs, self.relighting, self._waiting = project.runs, None, []
        self.design = self._saved_design = project.design
        self.undo_stack.clear()
        if modified:
            self.undo_stack.resetClean()
        self.replaced.emit()
        self._announce()
        self.selection_changed.emit()

    def mark_saved(self, project: Project, path: Path) -> None:
        self.path, self._saved_design = path, project.design
        if project.network is self.network:
            self.undo_stack.setClean()
        self.file_changed.emit()

    def edit(self, text: str, network: Network, selection: Selection | None = None) -> None:
        """Make `network` the current one, as one undoable step."""
        groomed = network if self.network.circuits else with_a_ring_type(network)
        if groomed != self.network:
            self._push(text, groomed, selection, self._relighting_for(groomed, selection))
        if groomed is not network:
            self.noticed.emit(
                f"Circuits will go on {groomed.settings.ring_types[0]} rings. Plan > Rules has others."
            )

    def _relighting_for(self, network: Network, selection: Selection | None) -> Callable[[bool], None]:
        """The light belongs to the step, so that undoing it brings back the light that was."""
        earlier = self.relighting
        basis = earlier.basis if earlier else self._current_run if self.design else None
        if not (basis and basis.network and only_light_differs(basis.network, network)):
            return lambda _: None
        kept = earlier.selection if earlier and not self.selection else self.selection
        step = Relighting(network, basis, kept if selection is None else selection)

        def keep(done: bool) -> None:
            if step.keep:
                step.keep(done)
            elif done:
                self._waiting.append(step)
            elif step in self._waiting:
                self._waiting.remove(step)

        return keep

    def finish_relighting(self, step: Relighting, design: Design | None) -> None:
        """Without a design, the old one is simply out of date."""
        self._waiting.remove(step)
        if design:
            step.keep = self._keeper(replace(step.basis, network=step.network, design=design))
            step.keep(True)
        self.show(self.network, self.selection)
        if not self.selection:
            self.select(step.selection.within(self.network, self.design))

    def _push(
        self, text: str, network: Network, selection: Selection | None, besides: Callable[[bool], None]
    ) -> None:
        self.undo_stack.push(_Edit(self, text, network, selection, besides))

    def revise(self, text: str, network: Network, design: Design, selection: Selection | None = None) -> None:
        """Put a design that was changed by hand in the current one's place, as one undoable step."""
        run = Run(network, design, self._current_run.number, edited=True)
        self._push(text, network, selection, self._keeper(run))

    def adopt(self, text: str, network: Network, design: Design) -> None:
        """Take a request and the design that meets it, as one undoable step."""
        self._push(text, network, Selection(), self._keeper(Run(network, design, self.next_run_number)))

    def _keeper(self, run: Run) -> Callable[[bool], None]:
        later: list[Run] = []

        def keep(done: bool) -> None:
            # Done again, it goes back before the runs that were planned after it.
            if done:
                place = next((n for n, other in enumerate(self.runs) if other in later), len(self.runs))
                self.runs.insert(place, run)
            elif run in self.runs:
                later[:] = self.runs[self.runs.index(run) + 1 :]
                self.runs.remove(run)

        return keep

    def keep_runs(self, text: str, runs: Iterable[NamedRun]) -> None:
        states = {False: self.saved_runs, True: tuple(runs)}
        self._push(text, self.network, None, lambda done: setattr(self, "saved_runs", states[done]))

    def enter(self, text: str, kind: Kind, entries: Iterable[Entry]) -> None:
        """Apply typed values as one step, and select their items. Raises InputError if any is refused."""
        entries = list(entries)
        outcome = enter(self.network, kind, entries)
        network = with_every_node_drawn(outcome.network)
        renaming = renaming_of(kind, outcome.renamed)
        if self.design and outcome.renamed and not renaming.spoils(self.design):
            self._continue_run(network, renaming.of_design(self.design, network))
        only_marks = all(entry.item and all(a is MOVABLE for a, _ in entry.texts) for entry in entries)
        if self.design and only_marks and still_holds(self.design, network, outcome.ids):
            self._continue_run(network, replace(self.design, fingerprint=network.fingerprint))
        self.edit(text, network, Selection.of(kind, outcome.ids))
        if outcome.side_effect:
            self.noticed.emit(outcome.side_effect)

    @property
    def next_run_number(self) -> int:
        return 1 + max((run.number for run in self.runs), default=0)

    def constrain(self, text: str, network: Network, design: Design) -> None:
        """An edit that holds the network to what the current design does, so that it stays current."""
        self._continue_run(network, design)
        self.edit(text, network)

    def _continue_run(self, network: Network, design: Design) -> None:
        self.runs.append(replace(self._current_run, network=network, design=design))

    @property
    def _current_run(self) -> Run:
        return next(run for run in self.runs if run.design is self.design)

    def add_run(self, run: Run, replacing: Run | None = None) -> None:
        runs = [*(other for other in self.runs if other not in (run, replacing)), run]
        if planned := run.network:
            self._waiting = [step for step in self._waiting if not step.network.poses_same_problem(planned)]
        kept = list(dict.fromkeys(each.number for each in reversed(runs)))[:MOST_RUNS_KEPT]
        self.runs = [each for each in runs if each.number in kept]
        self.show(self.network, self.selection)

    def select(self, selection: Selection, reveal: bool = False) -> None:
        if self.outgoing:
            selection = selection.within(self.network, self.design)
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()
        if reveal:
            self.reveal_requested.emit()

    def show(self, network: Network, selection: Selection) -> None:
        """Change the state without recording it. Edits go through `edit`."""
        fitting = (
            run for run in reversed(self.runs) if run.network and run.network.poses_same_problem(network)
        )
        waiting = (step for step in self._waiting[-1:] if step.network.poses_same_problem(network))
        self.relighting = next(waiting, None)
        design = None if self.relighting else next((run.design for run in fitting), None)
        # Another design's R1 is another ring.
        numbers = {run.number for run in self.runs if run.design is design or run.design is self.design}
        selection = selection.within(network, design if self.design and len(numbers) == 1 else None)
        before, self.network, self.design, self.selection = self.selection, network, design, selection
        self._announce()
        if selection != before:
            self.selection_changed.emit()

    def show_before(self, before: bool) -> None:
        if self.outgoing and self.outgoing.shows_before != before:
            self.outgoing = replace(self.outgoing, shows_before=before)
            self.side_changed.emit()

    def _announce(self) -> None:
        if not (self.outgoing and self.outgoing.after is self.design):
            self.outgoing = Outgoing.of(self.network, self.design) if self.design else None
        self.changed.emit()
        self.file_changed.emit()


class _Edit(QUndoCommand):
    """Networks are immutable and share what an edit leaves alone, so a step just keeps both."""

    def __init__(
        self,
        document: Document,
        text: str,
        network: Network,
        selection: Selection | None,
        besides: Callable[[bool], None],
    ) -> None:
        """`besides` is told whether the step is done or undone."""
        super().__init__(text.replace("\n", " "))
        self._document, self._besides = document, besides
        self._before = document.network, document.selection
        self._after = network, document.selection if selection is None else selection

    def redo(self) -> None:
        self._besides(True)
        self._document.show(*self._after)

    def undo(self) -> None:
        self._besides(False)
        self._document.show(*self._before)
