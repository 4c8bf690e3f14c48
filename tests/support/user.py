"""Drives the window with real clicks and keys."""

import time
from contextlib import contextmanager

from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLineEdit, QMenu

LEFT, RIGHT, PLAIN = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton, Qt.KeyboardModifier.NoModifier
PATIENCE = 30


class User:
    def __init__(self, window):
        self.window, self.document, self.canvas = window, window.document, window.canvas

    @property
    def network(self):
        return self.document.network

    def wait(self, condition):
        """Unlike QTest.qWait, this lets worker threads run."""
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, "the window never got there"
            QApplication.processEvents()
            time.sleep(0.002)

    def _focus(self):
        QApplication.processEvents()
        if popup := QApplication.activePopupWidget():
            return popup.focusWidget() or popup
        self.wait(self._activate)
        return self._top().focusWidget() or self._top()

    def _top(self):
        return QApplication.activeModalWidget() or self.window

    def _activate(self):
        """A dialog may open or close while this waits."""
        self._top().activateWindow()
        return self._top().isActiveWindow()

    def press(self, *keys):
        for key in keys:
            combination = QKeySequence(key)[0]
            QTest.keyClick(self._focus(), combination.key(), combination.keyboardModifiers())
        QApplication.processEvents()

    def type(self, text):
        for character in text:
            QTest.keyClicks(self._focus(), character)

    def push(self, text, within=None):
        """Click the visible button with this text."""
        buttons = (within or self.window).findChildren(QAbstractButton)
        names = {b: (b.text().replace("&", ""), b.accessibleName()) for b in buttons if b.isVisible()}
        QTest.mouseClick(next(button for button in names if text in names[button]), LEFT)

    def choose(self, *titles, menu=None):
        """Click through menus, from the menu bar unless an open menu is given."""
        menu = menu or self.window.menuBar()
        for title in titles:
            menu.aboutToShow.emit() if isinstance(menu, QMenu) else None
            entry = next(a for a in menu.actions() if a.text().replace("&", "").startswith(title))
            assert entry.isEnabled(), title
            QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(entry).center())
            if title is not titles[-1]:
                self.wait(lambda shown=menu: QApplication.activePopupWidget() not in (None, shown))
                menu = QApplication.activePopupWidget()

    def show_tab(self, tabs, title):
        index = next(index for index in range(tabs.count()) if tabs.tabText(index).startswith(title))
        QTest.mouseClick(tabs.tabBar(), LEFT, PLAIN, tabs.tabBar().tabRect(index).center())
        QApplication.processEvents()

    def click_cell(self, table, row, column=0, modifier=PLAIN):
        index = table.model().index(row, column)
        table.scrollTo(index)
        QTest.mouseClick(table.viewport(), LEFT, modifier, table.visualRect(index).center())

    def sort_by(self, table, column):
        header = table.horizontalHeader()
        middle = QPointF(header.sectionViewportPosition(column) + header.sectionSize(column) / 2, 8)
        QTest.mouseClick(header.viewport(), LEFT, PLAIN, middle.toPoint())

    def point(self, place):
        """A place on the canvas: a node's name, or pixels."""
        return (self.canvas.node_point(place) if isinstance(place, str) else QPointF(*place)).toPoint()

    def hover(self, place):
        QTest.mouseMove(self.canvas, self.point(place))
        QApplication.processEvents()

    def click(self, *places, modifier=PLAIN):
        for place in places:
            self.hover(place)
            QTest.mouseClick(self.canvas, LEFT, modifier, self.point(place))

    def double_click(self, place):
        self.click(place)
        QTest.mouseDClick(self.canvas, LEFT, PLAIN, self.point(place))
        QTest.mouseRelease(self.canvas, LEFT, PLAIN, self.point(place))

    def drag(self, start, end, button=LEFT, release=True):
        start, end = self.point(start), self.point(end)
        QTest.mousePress(self.canvas, button, PLAIN, start)
        for point in ((start + end) / 2, end):
            QTest.mouseMove(self.canvas, point)
        if release:
            QTest.mouseRelease(self.canvas, button, PLAIN, end)

    @contextmanager
    def answering(self, *answers):
        """Deal with the dialogs that the block opens, in turn. Yields the texts of the message boxes.

        An answer is a button's text, or a function of the dialog.
        """
        waiting, seen, texts, errors = list(answers), [], [], []

        def look():
            # A look that was queued when the block ended must leave the next block's dialog alone.
            dialog = QApplication.activeModalWidget() if timer.isActive() else None
            if dialog is None or dialog in seen or dialog.windowTitle() == "Working":
                return
            seen.append(dialog)
            try:
                if hasattr(dialog, "detailedText"):
                    texts.append(dialog.text())
                assert waiting, f"unexpected dialog: {dialog.windowTitle()} {texts[-1:]}"
                answer = waiting.pop(0)
                self.push(answer, dialog) if isinstance(answer, str) else answer(dialog)
            except Exception as error:
                errors.append(error)
                dialog.done(0)

        timer = QTimer(interval=10)
        timer.timeout.connect(lambda: QTimer.singleShot(0, look))
        timer.start()
        try:
            yield texts
            self.wait(lambda: errors or not waiting)
        finally:
            timer.stop()
        if errors:
            raise errors[0]

    def file(self, path, kind=""):
        """An answer that types a name into a file dialog."""

        def answer(dialog):
            if kind:
                types = dialog.findChild(QComboBox, "fileTypeCombo")
                dialog.selectNameFilter(types.itemText(types.findText(kind, Qt.MatchFlag.MatchStartsWith)))
            name = dialog.findChild(QLineEdit, "fileNameEdit")
            name.setText(str(path))
            QTest.keyClick(name, Qt.Key.Key_Return)

        return answer

    def export(self, path, output):
        """Through the Export dialog's button of that name, such as "Order as CSV"."""

        def choose(dialog):
            self.push(output, dialog)
            self.push("Close", dialog)

        with self.answering(choose, self.file(path)):
            self.press("Ctrl+E")
        return path

    def open(self, path, *further_answers):
        with self.answering(self.file(path), *further_answers) as texts:
            self.press("Ctrl+O")
        QApplication.processEvents()
        return texts

    def plan(self):
        self.press("F5")
        self.wait(lambda: not self.window.commands.planning.planner.running)
        return self.document.design


def cells(table, column):
    model = table.model()
    return [model.index(row, column).data() for row in range(model.rowCount())]
