"""The project's name, the unit that it shows lengths in, and its kind of coordinates."""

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
    places = choice_box(
        {"plane": "plane (x, y)", "geographic": "longitude, latitude"}, document.network.coordinates
    )

    def apply() -> None:
        changed = replace(
            document.network,
            name=name.text().strip(),
            length_unit=unit.currentData(),
            coordinates=places.currentData(),
        )
        check_network(changed)
        document.edit("Change Name and Units", changed)

    FormDialog(
        parent,
        "Name and units",
        {"&Name": name, "Show &lengths in": unit, "&Coordinates": places},
        apply,
        ABOUT,
    ).exec()
