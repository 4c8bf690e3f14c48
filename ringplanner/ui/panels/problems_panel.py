"""The list of problems. A click shows the place, and a button applies the cure."""

from operator import attrgetter

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from ringplanner.document.checker import Checker
from ringplanner.document.document import Document
from ringplanner.document.problems import Cure, Problem
from ringplanner.ui.grids.table import Column, Table, TableModel
from ringplanner.ui.widgets.basics import ElidedLabel, button, column, menu_text, row


class ProblemsPanel(QWidget):
    def __init__(self, document: Document, checker: Checker) -> None:
        super().__init__()
        self._document, self._checker = document, checker
        self._cure: Cure | None = None
        columns = [
            Column("Problem", attrgetter("kind"), 13),
            Column("Where", attrgetter("subject"), 22),
            Column("Cause", attrgetter("text")),
        ]
        self.table = Table(document, TableModel(columns), lambda: checker.problems, key=attrgetter("subject"))
        self.table.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.advice, self.cure_button = ElidedLabel(), button("", self._apply_cure)
        footer = row(self.cure_button, self.advice, margin=4)
        footer.setStretch(1, 1)
        self.setLayout(column(self.table, footer, spacing=0))
        self.table.selectionModel().selectionChanged.connect(self._show_place)
        self.table.clicked.connect(self._show_place)
        checker.changed.connect(self.table.refresh)
        for signal in (checker.changed, document.changed):
            signal.connect(self._offer_cure)
        self._offer_cure()

    def _problem(self) -> Problem | None:
        return next(iter(self.table.selected_items()), None)

    def _show_place(self) -> None:
        if problem := self._problem():
            self._document.select(problem.place.within(self._document.network, None), reveal=True)
        self._offer_cure()

    def _offer_cure(self) -> None:
        problem, current = self._problem(), self._checker.current
        self._cure = problem.cure(self._document.network) if problem and problem.cure and current else None
        self.cure_button.setVisible(self._cure is not None)
        if self._cure:
            text = self.fontMetrics().elidedText(self._cure.text, Qt.TextElideMode.ElideMiddle, 420)
            self.cure_button.setText(menu_text(text))
        if not current:
            self.advice.setText("Checking…")
        elif problem:
            self.advice.setText("" if self._cure else problem.text)
        elif self._checker.problems:
            self.advice.setText("Select a problem to see its place and its cure.")
        else:
            self.advice.setText("No problems found.")

    def _apply_cure(self) -> None:
        if cure := self._cure:
            self._document.edit("Cure", cure.network, cure.place)
            self._document.select(cure.place, reveal=True)
