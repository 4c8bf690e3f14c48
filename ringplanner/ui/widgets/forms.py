"""A dialog of labelled fields that stays open until its values are accepted."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QLabel,
    QSpinBox,
    QWidget,
)

from ringplanner.model import RingPlannerError
from ringplanner.ui.widgets.basics import column, label


def spin_box(least: int, most: int, value: int) -> QSpinBox:
    box = QSpinBox(minimum=least, maximum=most, value=value)
    box.selectAll()
    return box


def choice_box(titles: Mapping[Any, str], current: object) -> QComboBox:
    box = QComboBox()
    for value, title in titles.items():
        box.addItem(title, value)
    box.setCurrentIndex(box.findData(current))
    return box


class Choice(NamedTuple):
    title: str
    field: QWidget
    meaning: str


def explained(choices: Iterable[Choice]) -> QGridLayout:
    """A row for each: its title, its field, and a few words on what it does."""
    grid = QGridLayout()
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setHorizontalSpacing(14)
    grid.setVerticalSpacing(8)
    grid.setColumnStretch(2, 1)
    for line, (title, field, meaning) in enumerate(choices):
        name = QLabel(title)
        name.setBuddy(field)
        field.setAccessibleDescription(meaning)
        for place, widget in enumerate((name, field, label(meaning, tone="muted"))):
            grid.addWidget(widget, line, place)
    return grid


class FormDialog(QDialog):
    """`apply` runs on OK. If it refuses them, the reason is shown under the fields."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        fields: Mapping[str, QWidget],
        apply: Callable[[], None],
        about: str = "",
    ) -> None:
        super().__init__(parent)
        self.fields, self._apply = fields, apply
        self.setWindowTitle(title)
        form = QFormLayout()
        for name, field in fields.items():
            form.addRow(name, field) if name else form.addRow(field)
        self.refusal, introduction = label(tone="bad", wrap=True), label(about, tone="muted", wrap=True)
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.setLayout(column(introduction, form, self.refusal, None, buttons, margin=16, spacing=10))
        introduction.setVisible(bool(about))
        self.refusal.hide()
        self.setMinimumWidth(max(400, self.minimumSizeHint().width()))
        self.finished.connect(self.deleteLater)

    def accept(self) -> None:
        try:
            self._apply()
        except RingPlannerError as error:
            self.refusal.setText(error.problems[0])
            self.refusal.show()
        else:
            super().accept()
