"""Above the map: what is to be retired or consolidated, and which side of the cut-over is on show."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QWidget

from ringplanner.document.document import Document
from ringplanner.document.edits.requests import request_text
from ringplanner.ui.widgets.basics import ElidedLabel, button, row, set_tone


class RequestBar(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.text = document, ElidedLabel()
        set_tone(self.text, "")
        self.before = button("Before", lambda: self._show_side(True))
        self.after = button("After", lambda: self._show_side(False))
        for each in (self.before, self.after):
            each.setCheckable(True)
            each.setToolTip("Show the map and the stack before or after the cut-over (A)")
            # The keys stay with the map.
            each.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.take_back = QPushButton("Take Back")
        self.take_back.setToolTip("Retire and consolidate nothing")
        layout = row(self.text, self.before, self.after, self.take_back, margin=3, spacing=4)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        document.changed.connect(self._refresh)
        document.side_changed.connect(self._refresh)
        self.hide()

    def _show_side(self, before: bool) -> None:
        self._document.show_before(before)
        self._refresh()

    def _refresh(self) -> None:
        request, outgoing = request_text(self._document.network), self._document.outgoing
        self.setVisible(bool(request or outgoing))
        self.text.setText(request or "This design changes what is built.")
        self.take_back.setVisible(bool(request))
        for each in (self.before, self.after):
            each.setVisible(outgoing is not None)
            each.setChecked(bool(outgoing and outgoing.shows_before) == (each is self.before))
