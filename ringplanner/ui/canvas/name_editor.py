"""Renaming the selected item where it is drawn."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent

from ringplanner.document.edits.attributes import NAME
from ringplanner.document.edits.typing_in import Entry
from ringplanner.model import InputError
from ringplanner.model.selection import Kind
from ringplanner.ui.canvas.view import MapView
from ringplanner.ui.widgets.basics import Field


class NameEditor(Field):
    refused = Signal(str)

    def __init__(self, canvas: MapView) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._subject: tuple[Kind, str] | None = None
        self.setAccessibleName("Name")
        self.hide()

    def open(self) -> None:
        canvas, selection = self._canvas, self._canvas.document.selection
        if len(selection) != 1 or selection.kind in (None, "rings", "systems"):
            return
        assert selection.kind
        self._subject = selection.kind, min(selection.ids(selection.kind))
        canvas.reveal_selection()
        at, height = canvas.selection_point().toPoint(), self.sizeHint().height()
        self.setGeometry(min(at.x() + 10, canvas.width() - 170), at.y() - height // 2, 160, height)
        self.setText(self._subject[1])
        self.selectAll()
        self.show()
        self.setFocus()

    def _commit(self) -> bool:
        subject, self._subject = self._subject, None
        try:
            if subject and self.isVisible():
                self._canvas.document.enter("Rename", subject[0], [Entry(subject[1], [(NAME, self.text())])])
        except InputError as error:
            self._subject = subject
            self.refused.emit(str(error))
            return False
        return True

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._subject = None
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
            return
        if self._commit():
            self._canvas.setFocus()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason):
            self._commit()
            self.hide()
