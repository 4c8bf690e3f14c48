"""Driving the import dialog."""

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from tests.support.user import LEFT, PLAIN


def settled(user, dialog):
    user.wait(lambda: not dialog.draft.working)
    return dialog.summary.text()


def confirm(user, dialog):
    if dialog.seen.isVisible():
        user.push("I have read the warnings", dialog)
    assert dialog.import_button.isEnabled(), dialog.notes.toPlainText()
    user.push("Import", dialog)


def accepting(user, summary):
    def answer(dialog):
        assert settled(user, dialog).startswith(summary)
        confirm(user, dialog)

    return answer


def drop(user, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    rest = (Qt.DropAction.CopyAction, data, LEFT, PLAIN)
    QApplication.sendEvent(user.window, QDragEnterEvent(QPointF(9, 9).toPoint(), *rest))
    QApplication.sendEvent(user.window, QDropEvent(QPointF(9, 9), *rest))
