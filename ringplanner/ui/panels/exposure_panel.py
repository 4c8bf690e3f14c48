"""The places where one failure loses traffic, and the new links that would protect the most."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from ringplanner.analysis.cut_over import customer_named
from ringplanner.analysis.failures import NODE, Failure, failed_links
from ringplanner.document.document import Document
from ringplanner.document.findings import Findings
from ringplanner.document.job import Job
from ringplanner.model import Link, Progress, Selection
from ringplanner.text.words import listed, natural_key
from ringplanner.ui.grids.table import Column, Table, TableModel
from ringplanner.ui.panels.whole_names import keep_whole
from ringplanner.ui.widgets.basics import ElidedLabel, button, column, row

if TYPE_CHECKING:
    from ringplanner.planning.hand_offs.new_links import NewLink


class ExposurePanel(QWidget):
    plan_requested = Signal()

    def __init__(self, document: Document, findings: Findings) -> None:
        super().__init__()
        self._document, self._findings = document, findings
        self._job: Job | None = None
        self._suggested: Sequence[NewLink] | None = None
        places = [
            Column("Exposed place", lambda each: f"{each[0].kind.capitalize()} {each[0].name}", 22),
            Column("Lost", lambda each: len(each[1]), 4, numeric=True),
            Column("Systems", lambda each: self._systems_at(each[0]), 8),
            Column("Who", lambda each: self._customers(each[1]), 8),
        ]
        links = [
            Column("A new link", lambda new: f"{new.link.a} to {new.link.b}"),
            Column("km", lambda new: self._km(new.link), 7, numeric=True, length=True),
            Column("Protects", lambda new: new.protects, 5, numeric=True),
        ]
        self.places = Table(
            document, TableModel(places), lambda: findings.facts.exposure.ranked, key=lambda each: each[0]
        )
        self.links = Table(document, TableModel(links), lambda: self._suggested or (), key=repr)
        keep_whole(self.places, "Exposed place", "Systems", "Who")
        keep_whole(self.links, "A new link")
        for table in (self.places, self.links):
            table.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.advice, self.try_button = ElidedLabel(), button("Try This Link", self._try)
        self.try_button.setToolTip("Add the link, and plan again")
        footer = row(self.advice, self.try_button, margin=3)
        footer.setStretch(0, 1)
        tables = row(self.places, column(self.links, footer, spacing=0), spacing=2)
        tables.setStretch(0, 3)
        tables.setStretch(1, 2)
        self.setLayout(tables)
        self.places.selectionModel().selectionChanged.connect(self._show_place)
        self.links.selectionModel().selectionChanged.connect(self._show_ends)
        self.links.doubleClicked.connect(self._try)
        findings.changed.connect(self._forget)

    def close_job(self) -> None:
        if self._job:
            self._job.abandon()
        self._job = self._suggested = None

    def _forget(self) -> None:
        self.close_job()
        # Where services only lack a ring there are no places, and the links have the room.
        self.places.setVisible(bool(self._findings.facts.exposure.places))
        self.places.refresh()
        self.places.show_only({"Systems": self._document.design and self._document.design.system_by_id})
        self._refresh()

    def _customers(self, services: Sequence[str]) -> str:
        customers = {customer_named(self._document.network, name) for name in services}
        return listed(sorted(customers, key=natural_key), 5)

    def _km(self, link: Link) -> float | None:
        """As it will be once the link is added."""
        return replace(self._document.network, links=(link,)).plant.link_km[link.id]

    def _systems_at(self, place: Failure) -> str:
        design, links = self._document.design, set(failed_links(self._document.network, place))
        systems = design.system_by_id.values() if design else ()
        return listed([each.id for each in systems if not links.isdisjoint(each.links)], 3)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        network, exposure = self._document.network, self._findings.facts.exposure
        if self.isVisible() and self._suggested is None and not self._job:
            from ringplanner.planning.hand_offs.new_links import new_links

            services = [*exposure.places, *exposure.unprotected]
            self._job = Job(lambda job: new_links(network, services, Progress(stop=job.stop)), self)
            self._job.finished.connect(self._take)
        self.links.refresh()
        self.try_button.setEnabled(bool(self._suggested))
        found = "Lengths are estimates." if self._suggested else "No one link would help."
        self.advice.setText("Looking for links that would help…" if self._suggested is None else found)

    def _take(self) -> None:
        assert self._job
        job, self._job = self._job, None
        self._suggested = job.result or ()
        self._refresh()
        if job.error:
            self.advice.setText(str(job.error))

    def _show_place(self) -> None:
        for place, _ in self.places.selected_items():
            links = Selection.of("links", failed_links(self._document.network, place))
            self._document.select(
                Selection.of("nodes", [place.name]) if place.kind == NODE else links, reveal=True
            )

    def _show_ends(self) -> None:
        for new in self.links.selected_items():
            self._document.select(Selection.of("nodes", (new.link.a, new.link.b)), reveal=True)

    def _try(self) -> None:
        network, link = self._document.network, (self.links.selected_items() or self.links.table.rows)[0].link
        self._document.edit(
            "Try a Link", replace(network, links=(*network.links, link)), Selection.of("links", [link.id])
        )
        self.plan_requested.emit()
        self._document.noticed.emit(
            f"Added {link.id} from {link.a} to {link.b}. Check its length. Ctrl+Z takes it out again."
        )
