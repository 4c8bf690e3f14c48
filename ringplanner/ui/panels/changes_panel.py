"""What the design changes: from the locked rings if there are any, else from the design before it."""

from collections import Counter
from collections.abc import Collection, Iterable
from operator import itemgetter

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from ringplanner.analysis.changes import Changes
from ringplanner.document.document import Document
from ringplanner.exporting.sheets import Cell
from ringplanner.inventory.building import as_installed
from ringplanner.model import System
from ringplanner.ui.grids.table import Column, Table, TableModel
from ringplanner.ui.widgets.basics import column, label


def _without(systems: Iterable[System], others: Collection[System]) -> list[System]:
    """A system is the same if it has the same terminals on the same fibre, whatever its name."""

    def as_built(system: System) -> object:
        return frozenset(system.links), system.rate, system.part_of

    waiting, left, same = Counter(map(as_built, others)), [], set(others)
    for system in sorted(systems, key=lambda each: each not in same):
        waiting[as_built(system)] -= 1
        if waiting[as_built(system)] < 0:
            left.append(system)
    return left


class ChangesPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._rows: list[tuple[Cell, ...]] = []
        columns = [
            Column("Change", itemgetter(0), 16),
            Column("Where", itemgetter(1)),
            Column("Rate", itemgetter(2), 10),
            Column("ADMs", itemgetter(3), 6, numeric=True),
        ]
        self.summary = label(tone="muted", wrap=True)
        self.summary.setMargin(4)
        self.table = Table(document, TableModel(columns), lambda: self._rows, key=repr)
        self.setLayout(column(self.table, self.summary, spacing=0))
        document.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        document, self._rows = self._document, []
        if not self.isVisible():
            return
        network, design = document.network, document.design
        shown = [run.number for run in document.runs if run.design is design]
        earlier = [run.design for run in document.runs if run.number not in shown]
        built = as_installed(network)
        standing = [each for each in network.inventory.system_by_id.values() if not each.planned]
        if design is None or not (built or standing or earlier):
            self.summary.setText("After a second plan, or with built rings, this shows what to order.")
        else:
            is_built = bool(built or standing)
            changes = Changes.between(network, built if is_built else earlier[-1].rings, design.rings)
            since = "Against the built rings" if is_built else "Against the design before"
            before, after = (
                standing if is_built else earlier[-1].system_by_id.values(),
                design.system_by_id.values(),
            )
            new, removed = _without(after, before), _without(before, after)
            systems = f" Systems and wavelengths: {len(new):,} new, {len(removed):,} removed."
            self.summary.setText(f"{since}: {changes.text}{systems if new or removed else ''}")
            self._rows += changes.rows
            for title, rings in (("New ring", changes.new), ("Ring removed", changes.removed)):
                self._rows += [
                    (title, f"{ring.id}: {', '.join(ring.sites)}", ring.rate, ring.adms) for ring in rings
                ]
            for title, lines in (("New {}", new), ("{} removed", removed)):
                for each in lines:
                    is_one = each.part_of or each.id in network.demand.service_by_id
                    what = title.format("wavelength" if is_one else "system").capitalize()
                    self._rows.append((what, f"{each.id}: {each.a} to {each.b}", each.rate, None))
        self.table.refresh()
