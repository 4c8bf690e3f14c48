import os
import subprocess
import sys
import threading
from pathlib import Path

from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from ringplanner import api, load
from tests.support.networks import example, sketch
from tests.support.user import LEFT, PLAIN

TRIANGLE = sketch("AB BC CA", "AB BC")


def add_parallel_link(user):
    user.press("L")
    user.click("A", "B")


def test_an_edit_outdates_the_design_and_undo_brings_it_back(opened):
    user = opened(TRIANGLE)
    design = user.plan()
    add_parallel_link(user)
    assert user.window.design_panel.answer.guidance.text().startswith("Out of date")
    with user.answering("OK") as texts:
        user.press("Ctrl+Shift+E")
    assert "out of date" in texts[0]
    user.press("Ctrl+Z")
    assert user.document.design is design


def test_a_run_that_ends_after_an_edit_is_not_current(opened, monkeypatch):
    user, edited, plan = opened(TRIANGLE), threading.Event(), api.plan
    monkeypatch.setattr(api, "plan", lambda *args, **options: edited.wait(30) and plan(*args, **options))
    user.press("F5")
    add_parallel_link(user)
    edited.set()
    user.wait(lambda: not user.window.commands.planning.planner.running)
    assert user.document.design is None
    user.press("Ctrl+Z")
    assert user.document.design.adms == 3


def test_the_design_recent_files_and_layout_come_back(opened, new_user):
    user = opened(TRIANGLE)
    design = user.plan()
    user.choose("View", "Properties")
    user.choose("View", "Tables")
    with user.answering("Save"):
        user.press("Ctrl+Q")
    again = new_user()
    again.choose("File", "Open Recent", "net.ringplan")
    assert again.document.design == design
    assert [dock.isVisible() for dock in again.window.docks] == [True, False]
    assert not again.window.card.toggle.isChecked()


def test_an_empty_network_saves(user, tmp_path):
    user.press("Ctrl+N")
    with user.answering(user.file(tmp_path / "empty")):
        user.press("Ctrl+S")
    assert load(tmp_path / "empty.ringplan") == user.network


def test_a_failed_save_keeps_the_old_file_and_the_work(opened, tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    user = opened(TRIANGLE)
    add_parallel_link(user)
    monkeypatch.setattr(os, "fsync", disk_full)
    with user.answering("Cancel", "Save", "OK") as texts:
        user.press("Ctrl+N", "Ctrl+Q")
    assert "No space left" in texts[2]
    assert user.window.isVisible()
    assert len(user.network.links) == 4
    assert load(tmp_path / "net.ringplan") == TRIANGLE


def test_a_file_changed_by_something_else_is_not_overwritten_unasked(opened, tmp_path):
    user, file = opened(TRIANGLE), tmp_path / "net.ringplan"
    file.write_text("theirs")
    os.utime(file, (1, 1))
    with user.answering("Cancel"):
        user.press("Ctrl+S")
    assert file.read_text() == "theirs"


def test_a_dropped_file_opens(user):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(example("six-sites"))])
    for kind in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(user.window, kind(QPoint(50, 50), Qt.DropAction.CopyAction, data, LEFT, PLAIN))
    user.wait(lambda: user.network.nodes)
    assert "six-sites.ringplan" in user.window.windowTitle()


DRAW_AND_WAIT = """
import sys
from ringplanner.ui.application import create_application
from ringplanner.ui.window import MainWindow
from tests.support.user import User
application = create_application()
user = User(MainWindow())
user.window.show()
user.press("Ctrl+N", "N")
user.click((50, 50), (150, 50))
application.exec()
"""


def test_work_is_recovered_after_a_kill_but_not_taken_from_a_live_window(new_user, tmp_path):
    user, environment = new_user(), {**os.environ, "XDG_CONFIG_HOME": str(tmp_path)}
    process = subprocess.Popen(
        [sys.executable, "-c", DRAW_AND_WAIT], cwd=Path(__file__).parents[2], env=environment
    )
    try:
        user.wait(
            lambda: any(len(load(copy).nodes) == 2 for copy in tmp_path.glob("state/recovery/*.ringplan"))
        )
        with user.answering():
            user.window.start(None)
    finally:
        process.kill()
        process.wait()
    with user.answering("Recover"):
        user.window.start(None)
    assert [node.id for node in user.network.nodes] == ["N1", "N2"]
    assert len(list(tmp_path.glob("state/recovery/*.ringplan"))) == 1
    with user.answering("Discard"):
        user.press("Ctrl+Q")
    assert not list(tmp_path.glob("state/recovery/*"))
