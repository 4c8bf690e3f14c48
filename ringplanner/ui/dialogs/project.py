"""The project's name, the unit that it shows lengths in, and what its positions mean."""

from dataclasses import replace

from PySide6.QtWidgets import QLineEdit, QWidget

from ringplanner.document.document import Document
from ringplanner.model.checks import check_network
from ringplanner.text.lengths import KM, MILES
from ringplanner.ui.widgets.forms import FormDialog, choice_box

ABOUT = "The name heads the order, the work list and the report. Changing the unit changes no length."


def edit_project(parent: QWidget, document: Document) -> None:
    name = QLineEdit(document.network.name, placeholderText="Untitled")
    name.selectAll()
    unit = choice_box({KM: "kilometres", MILES: "miles"}, document.network.length_unit)

    kinds = {"plane": "x and y on a plane", "geographic": "longitude and latitude"}
    coordinates = choice_box(kinds, document.network.coordinates)

    def apply() -> None:
        changed = replace(document.network, name=name.text().strip(), length_unit=unit.currentData())
        if coordinates.currentData() != changed.coordinates:
            changed = replace(changed, coordinates=coordinates.currentData())
            check_network(changed)
        document.edit("Change Name and Units", changed)

    fields = {"&Name": name, "Show &lengths in": unit, "&Positions are": coordinates}
    FormDialog(parent, "Name and units", fields, apply, ABOUT).exec()
