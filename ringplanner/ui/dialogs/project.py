"""The project's name, and the unit that it shows lengths in."""

from dataclasses import replace

from PySide6.QtWidgets import QLineEdit, QWidget

from ringplanner.document.document import Document
from ringplanner.text.lengths import KM, MILES
from ringplanner.ui.widgets.forms import FormDialog, choice_box

ABOUT = "The name heads the order, the work list and the report. Changing the unit changes no length."


def edit_project(parent: QWidget, document: Document) -> None:
    name = QLineEdit(document.network.name, placeholderText="Untitled")
    name.selectAll()
    unit = choice_box({KM: "kilometres", MILES: "miles"}, document.network.length_unit)

    def apply() -> None:
        changed = replace(document.network, name=name.text().strip(), length_unit=unit.currentData())
        document.edit("Change Name and Units", changed)

    FormDialog(parent, "Name and units", {"&Name": name, "Show &lengths in": unit}, apply, ABOUT).exec()
