"""The commands that retire and consolidate built rings, and look at the cut-over."""

from collections.abc import Collection

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from ringplanner.document.edits.attributes import MOVABLE
from ringplanner.document.edits.requests import consolidating, has_built_rings, request_text, retiring
from ringplanner.document.edits.typing_in import Entry
from ringplanner.model import RingPlannerError
from ringplanner.model.selection import Kind
from ringplanner.text.words import count, listed, natural_key
from ringplanner.ui.canvas.view import MapView
from ringplanner.ui.commands.planning import PlanControls
from ringplanner.ui.widgets.basics import action, finish_typing
from ringplanner.ui.widgets.messages import show_error

_SERVICES: tuple[Kind, ...] = ("lightpaths", "circuits")


class Rearranging(QObject):
    taken = Signal()

    def __init__(self, window: QWidget, view: MapView, planning: PlanControls) -> None:
        super().__init__(window)
        document, self._theme = view.document, view.theme
        self._window, self._document, self._planning = window, document, planning
        self.retire = action(window, "&Retire Selected Rings", self._retire, "Ctrl+Shift+R")
        self.keep = action(window, "&Keep Selected Rings", self._keep)
        self.consolidate = action(window, "&Consolidate…", self._consolidate, "Ctrl+Shift+C")
        self.take_back = action(window, "&Take Back Retiring and Consolidating", self._take_back)
        self.stay = action(window, "Do Not Mo&ve These Services", self._mark)
        self.before = action(window, "&Before the Cut-over", self._switch, "A")
        for each in (self.stay, self.before):
            each.setCheckable(True)
        self.on_selection = [self.retire, self.keep, self.stay]
        for signal in (
            document.changed,
            document.selection_changed,
            document.side_changed,
            planning.planner.running_changed,
        ):
            signal.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        document, idle = self._document, not self._planning.planner.running
        network, selection = document.network, document.selection
        for each in (self.retire, self.consolidate, self.stay):
            each.setVisible(has_built_rings(network))
        self.retire.setEnabled(idle and bool(selection.rings))
        self.consolidate.setEnabled(idle)
        self.keep.setVisible(bool(network.settings.retire))
        self.keep.setEnabled(idle and not selection.retired.isdisjoint(network.settings.retire))
        self.take_back.setVisible(bool(request_text(network)))
        services = [network.demand.service_by_id[name] for name in selection.services]
        self.stay.setEnabled(bool(services))
        self.stay.setChecked(bool(services) and not any(each.movable for each in services))
        self.before.setVisible(document.outgoing is not None)
        self.before.setChecked(bool(document.outgoing and document.outgoing.shows_before))

    def _retire(self) -> None:
        finish_typing()
        names = sorted(self._document.selection.rings, key=natural_key)
        self._plan(f"Retire {listed(names, 3)}", [*self._document.network.settings.retire, *names])

    def _keep(self) -> None:
        kept, asked = self._document.selection.retired, self._document.network.settings.retire
        self._plan(f"Keep {listed(sorted(kept, key=natural_key), 3)}", [n for n in asked if n not in kept])

    def _plan(self, text: str, retired: Collection[str]) -> None:
        """The request is only taken together with a design that meets it."""
        network = retiring(self._document.network, retired)
        try:
            design = self._planning.design_for(network, text)
        except RingPlannerError as error:
            show_error(self._window, "Nothing was changed", error)
        else:
            self._document.adopt(text, network, design)
            self._say_what_moves()

    def _consolidate(self) -> None:
        from ringplanner.ui.dialogs.consolidating import ConsolidateDialog

        finish_typing()
        if ConsolidateDialog(self._window, self._document, self._theme).exec():
            self._say_what_moves()

    def _say_what_moves(self) -> None:
        self.taken.emit()
        if (outgoing := self._document.outgoing) is not None:
            moves, adms = len(outgoing.after.moves), outgoing.by_site.total()
            self._document.noticed.emit(
                f"Verified: {count(moves, 'move')}, and {count(adms, 'ADM')} to take out. "
                "The key A shows before and after, and Undo takes it back."
            )

    def _take_back(self) -> None:
        document = self._document
        document.edit("Take Back the Request", consolidating(retiring(document.network, ()), None))
        document.noticed.emit("Every built ring stays as it is.")

    def _mark(self) -> None:
        document, selection = self._document, self._document.selection
        answer = "no" if self.stay.isChecked() else "yes"
        document.undo_stack.beginMacro(f"Change {MOVABLE.title}")
        for kind in filter(selection.ids, _SERVICES):
            document.enter("", kind, [Entry(name, [(MOVABLE, answer)]) for name in selection.ids(kind)])
        document.undo_stack.endMacro()
        document.select(selection.within(document.network, document.design))

    def _switch(self) -> None:
        self._document.show_before(self.before.isChecked())
