"""The commands that change a design by hand, and say which of its rings are built or are to stay."""

import re
from collections.abc import Callable, Collection, Sequence

from PySide6.QtCore import QObject

from ringplanner import api
from ringplanner.inventory.building import pin, tied_to, unpin
from ringplanner.inventory.ceasing import unlock
from ringplanner.model import Design, Network, RingPlannerError, State
from ringplanner.text.words import count, listed, natural_key, those_that_apply
from ringplanner.ui.canvas.canvas import Canvas
from ringplanner.ui.widgets.basics import action
from ringplanner.ui.widgets.messages import show_error, wait_for

UNLOCKED = (
    "The next plan orders new rings for what is unlocked, and keeps off the channels that are still lit. "
    "Undo takes that back."
)
GIVEN_UP = "The next plan finds new ways for what they carried. Undo takes that back."


class RingCommands(QObject):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas, self._document = canvas, canvas.document
        self.move = action(canvas, "&Move to Another Ring…", self._move, "Ctrl+J")
        self.slots = action(canvas, "Set &Slots and Side…", self._set_slots, "Ctrl+Shift+J")
        self.lead = action(canvas, "Lead over Other &Fibre…", self._lead, "Ctrl+Shift+L")
        self.adms = action(canvas, "Add or Remove A&DMs…", self._change_adms, "Ctrl+D")
        self.pin = action(canvas, "P&in Selected Rings", lambda: self._lock(self._selected, False), "Ctrl+P")
        self.unpin = action(canvas, "Unpin Selected Rings", self._unpin)
        self.lock = action(
            canvas, "&Lock Selected Rings as Built", lambda: self._lock(self._selected, True), "Ctrl+K"
        )
        self.lock_all = action(canvas, "Lock &All Rings", self._lock_all, "Ctrl+Shift+K")
        self.mark_built = action(canvas, "Mark the Design as &Built", self._mark_built, "Ctrl+Shift+B")
        self.unlock = action(canvas, "&Unlock Selected Rings", self._unlock_selected)
        self.unlock_all = action(canvas, "U&nlock All Rings", self._unlock_all)
        self.on_rings = [self.adms, self.lead, self.pin, self.unpin, self.lock, self.unlock]
        self.on_selection = [self.move, self.slots, *self.on_rings]
        canvas.ring_traced.connect(self._enter_built_ring)
        self._document.changed.connect(self._enable)
        self._document.selection_changed.connect(self._enable)

    @property
    def _selected(self) -> Collection[str]:
        return self._document.selection.bearers

    @property
    def _design(self) -> Design:
        assert self._document.design
        return self._document.design

    def _enable(self) -> None:
        network, design, selection = self._document.network, self._document.design, self._document.selection
        rings = [design.ring_by_id[name] for name in selection.rings] if design else []
        kept = network.inventory.carried_ids
        loose = any(
            network.inventory.ring_by_id.get(r.id) != r
            or not kept.issuperset(n for n, _ in self._design.legs_on.get(r.id, ()))
            for r in rings
        )
        services = selection.services if design and len(selection) == len(selection.services) else ()
        self.move.setEnabled(any(n in self._design.legs_of or n in self._design.placement for n in services))
        self.slots.setEnabled(self.move.isEnabled() and len(selection) == len(selection.circuits) == 1)
        self.lead.setEnabled(len(rings) == len(selection.bearers) == 1)
        self.adms.setEnabled(len(rings) == len(selection.bearers) == 1)
        inventory = network.inventory
        states = set(map(inventory.state_of_system, selection.systems))
        riders = (name for each in selection.systems for name, _ in self._design.legs_on.get(each, ()))
        loose = loose or State.NEW in states or not kept.issuperset(riders)
        self.pin.setEnabled(loose)
        self.unpin.setEnabled(
            any(ring.locked and not inventory.stands_whole(inventory.ring_by_id[ring.id]) for ring in rings)
            or State.PINNED in states
            or bool(selection.bearers and inventory.pinned_on(selection.bearers))
        )
        self.lock.setEnabled(loose or self.unpin.isEnabled())
        self.lock_all.setEnabled(
            design is not None
            and (
                design.locked + len(inventory.system_by_id) < len(design.bearers)
                or len(kept) < len(design.carried)
            )
        )
        self.mark_built.setEnabled(design is not None)
        systems = State.BUILT in states
        self.unlock.setEnabled(systems or any(inventory.installed_sites(ring.id) for ring in rings))
        nouns = listed(those_that_apply(("Rings", rings or not states), ("Systems", states)))
        for each in (self.pin, self.unpin, self.lock, self.unlock):
            each.setText(re.sub("Rings and Systems|Rings|Systems", nouns, each.text()))
        self.unlock_all.setEnabled(bool(network.locked_rings))

    def _move(self) -> None:
        from ringplanner.revising.moves import Mover
        from ringplanner.revising.offer_costs import cost_changes
        from ringplanner.ui.dialogs.hand_edits import ask_for_move

        names = sorted(self._document.selection.services, key=natural_key)
        try:
            network, design = self._document.network, self._design
            mover = Mover(network, design, *names)
            offers = wait_for(self._canvas, "Looking for rings with room", lambda _: mover.offers())
            prices = wait_for(
                self._canvas, "Pricing the moves", lambda _: cost_changes(network, design, mover, offers)
            )
        except RingPlannerError as error:
            show_error(self._canvas, "Cannot move it", error)
        else:
            ask_for_move(self._canvas, self._document, names, mover, offers, prices)

    def _set_slots(self) -> None:
        from ringplanner.ui.dialogs.hand_edits import ask_for_slots

        try:
            ask_for_slots(self._canvas, self._document, self._design, min(self._document.selection.circuits))
        except RingPlannerError as error:
            show_error(self._canvas, "Cannot set its slots", error)

    def _lead(self) -> None:
        from ringplanner.ui.dialogs.hand_edits import ask_for_fibre

        try:
            ask_for_fibre(self._canvas, self._document, self._design, min(self._selected))
        except RingPlannerError as error:
            show_error(self._canvas, "Cannot lead it over other fibre", error)

    def _change_adms(self) -> None:
        from ringplanner.ui.dialogs.hand_edits import ask_for_adms

        ask_for_adms(self._canvas, self._document, self._design, self._design.ring_by_id[min(self._selected)])

    def _enter_built_ring(self, start: str, links: Sequence[str], sites: Sequence[str]) -> None:
        from ringplanner.ui.dialogs.built_ring import ask_for_built_ring

        ask_for_built_ring(self._canvas, self._document, start, links, sites)

    def _lock_all(self) -> None:
        self._lock([each.id for each in self._design.bearers], True)

    def _lock(self, rings: Collection[str], as_built: bool) -> None:
        from ringplanner.revising.building import lock_built

        document, tied = self._document, tied_to(self._design, rings)
        try:
            network, design = (lock_built if as_built else pin)(document.network, self._design, tied)
        except RingPlannerError as error:
            show_error(self._canvas, "Nothing was changed", error)
            return
        document.revise("Lock Rings" if as_built else "Pin Rings", network, design)
        more = (
            f", with {len(tied) - len(rings):,} that they hand services to" if len(tied) > len(rings) else ""
        )
        systems = sum(name in design.system_by_id for name in rings)
        what = listed(
            those_that_apply(
                (count(len(rings) - systems, "ring"), len(rings) > systems or not systems),
                (count(systems, "system"), systems),
            )
        )
        done = f"Locked {what} as built" if as_built else f"Pinned {what}"
        document.noticed.emit(f"{done}{more}. Planning keeps them and their channels.")

    def _revise(
        self, text: str, work: Callable[[Network, Design], tuple[Network, Design]], outcome: str
    ) -> None:
        network, design = self._document.network, self._design
        try:
            self._document.revise(text, *wait_for(self._canvas, text, lambda _: work(network, design)))
        except RingPlannerError as error:
            show_error(self._canvas, "Nothing was changed", error)
        else:
            self._document.noticed.emit(outcome)

    def _mark_built(self) -> None:
        from ringplanner.revising.building import FREED, mark_built

        outcome = "The design is now in service. Add what comes next, and F5 orders only the difference."
        self._revise("Mark as Built", mark_built, outcome)
        if self._document.design and FREED in self._document.design.notes:
            self._document.noticed.emit(FREED)

    def _unpin(self) -> None:
        from ringplanner.revising.rings import freed

        def work(network: Network, design: Design) -> tuple[Network, Design]:
            network = unpin(network, rings)
            return network, api.with_checkable_bound(network, freed(network, design))

        rings = self._selected
        self._revise("Unpin Rings", work, "The next plan may change them.")

    def _unlock(self, rings: Collection[str], notice: str = UNLOCKED) -> None:
        self._document.edit("Unlock Rings", unlock(self._document.network, rings))
        self._document.noticed.emit(notice)

    def _unlock_selected(self) -> None:
        self._unlock(self._selected, UNLOCKED if self._document.selection.rings else GIVEN_UP)

    def _unlock_all(self) -> None:
        self._unlock(self._document.network.inventory.ring_by_id)
