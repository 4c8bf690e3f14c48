"""The manual in the window, and errors that nobody foresaw."""

import re
import sys
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QTextDocument
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from ringplanner import api, load
from ringplanner.about import MANUAL
from ringplanner.ui.commands.help import PAGES
from ringplanner.ui.widgets.unexpected_errors import reporting_errors
from tests.support.import_dialog import accepting
from tests.support.networks import sketch
from tests.support.user import LEFT, PLAIN, cells


def broken(*_, **__):
    raise ZeroDivisionError("<b>oops</b>")


def assert_names_a_copy_and_a_log(text, network):
    copy, log = (Path(re.search(rf"is in (.*\.{suffix})", text)[1]) for suffix in ("ringplan", "log"))
    assert load(copy) == network
    assert "Traceback" in log.read_text("utf-8") and "<b>oops</b>" in text


def test_f1_opens_the_manual_whose_links_and_search_work(user):
    user.press("F1")
    manual = user.window.commands.help.manual
    assert manual.isVisible() and manual.page.toPlainText().startswith("From files to an order")
    link = manual.page.document().find("Overrule the planner")
    link.setPosition(link.position() - 3)
    manual.page.setTextCursor(link)
    QTest.mouseClick(manual.page.viewport(), LEFT, PLAIN, manual.page.cursorRect().center())
    assert manual.page.toPlainText().startswith("Changing a design by hand")
    assert manual.page.verticalScrollBar().value() > 0
    QTest.keyClicks(manual.search, "net2plan")
    QTest.keyClick(manual.search, Qt.Key.Key_Return)
    assert manual.page.textCursor().selectedText() == "Net2Plan"


def test_every_page_shows_its_pictures_and_knows_where_its_links_lead(user):
    user.press("F1")
    page = user.window.commands.help.manual.page
    for name in PAGES:
        page.show_file(name)
        for link in map(QUrl, re.findall(r"\]\(([^)]*)\)", (MANUAL / name).read_text("utf-8"))):
            if link.path().endswith(".png"):
                assert not page.loadResource(QTextDocument.ResourceType.ImageResource.value, link).isNull()
            else:
                assert page.target(link) in PAGES, (name, link)


def test_an_error_in_a_command_keeps_the_work_and_says_where(opened, monkeypatch):
    user = opened(sketch("AB BC CA", "AB"))
    user.press("N")
    user.click((30, 30))
    monkeypatch.setattr("ringplanner.ui.commands.editing.delete", broken)
    with reporting_errors(user.window, user.document), user.answering("OK") as texts:
        user.press("Ctrl+A", "Del")
    assert len(user.network.nodes) == 4
    assert_names_a_copy_and_a_log(texts[0], user.network)


def test_an_error_in_a_worker_does_the_same(opened, monkeypatch):
    user = opened(sketch("AB BC CA", "AB"))
    monkeypatch.setattr(api, "plan", broken)
    with reporting_errors(user.window, user.document), user.answering("OK") as texts:
        user.press("F5")
    assert_names_a_copy_and_a_log(texts[0], user.network)


def as_the_event_loop(process_events):
    """Up to PySide 6.11 an error in painting is raised at the caller. The real loop hands it to the hook."""
    try:
        process_events()
    except ZeroDivisionError:
        sys.excepthook(*sys.exc_info())


def test_an_error_in_painting_is_told_once(opened, monkeypatch):
    user = opened(sketch("AB BC CA", "AB"))
    monkeypatch.setattr(user.canvas, "paint_map", broken)
    monkeypatch.setattr(QApplication, "processEvents", partial(as_the_event_loop, QApplication.processEvents))
    with reporting_errors(user.window, user.document):
        with user.answering("OK") as texts:
            for _ in range(3):
                user.press("F")
        with user.answering():
            user.press("F", "F")
        monkeypatch.undo()
    assert len(texts) == 1


def test_a_folder_that_cannot_be_written_is_said_too(opened, monkeypatch, tmp_path):
    user = opened(sketch("AB BC CA", "AB"))
    monkeypatch.setenv("RINGPLANNER_STATE", str(tmp_path / "net.ringplan"))
    monkeypatch.setattr(api, "plan", broken)
    with reporting_errors(user.window, user.document), user.answering("OK") as texts:
        user.press("F5")
    assert "could not be written" in texts[0] and "Save As" in texts[0]


def test_the_guide_to_drawing_can_be_followed_to_the_letter(user, tmp_path):
    user.push("New network")
    with user.answering("OK"):
        user.press("Ctrl+R")
    tables, (a, b, *_) = user.window.tables, user.network.plant.node_by_id
    user.show_tab(tables, "Links")
    user.click_cell(tables.links, 0, 3)
    for _ in user.network.links:
        user.type("12")
        user.press("Return")
    with user.answering("OK"):
        user.press("Esc", "Ctrl+M")
    user.press("P")
    user.click(a, b)
    user.press("Return")
    assert [link.km for link in user.network.links] == [12] * 8 and len(user.network.lightpaths) == 29
    assert user.plan().optimal
    user.export(tmp_path / "report.pdf", "Report as PDF")
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")


def test_the_walk_through_can_be_followed_to_the_second_order(user, tmp_path):
    with user.answering(accepting(user, "15 nodes, 19 links, 55 circuits and 1 built ring")):
        user.push("An operator's files")
    assert user.network.name == "Riverton" and user.network.settings.light
    user.window.commands.planning.seconds.setValue(1)
    first = user.plan()
    user.choose("Design", "Mark the Design as Built")
    with user.answering(accepting(user, "Adds 11 circuits")):
        user.choose("File", "Open Example", "The operator's next quarter")
    second = user.plan()
    for design in (first, second):
        assert design.cost and not design.unlit and len(design.unprotected) == 15
    assert all(second.legs_of[item.id] == item.legs for item in first.carried)
    user.show_tab(user.window.design_panel.tabs, "Order")
    user.wait(lambda: user.canvas.findings.ready)
    items = cells(user.window.design_panel.materials, 0)
    assert items and all(item[0].isalnum() for item in items)
    with user.answering(user.file(tmp_path / "order.xlsx")):
        user.press("Ctrl+Shift+E")
    user.wait((tmp_path / "order.xlsx").exists)
