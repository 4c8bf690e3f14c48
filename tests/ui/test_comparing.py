"""Compare Ring Types, and the types that an import suggests, by clicks and keys."""

import threading

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from ringplanner import api
from ringplanner.model.rings.ring_mixes import mix_name
from tests.revising.test_alternatives import priced
from tests.support.import_dialog import confirm, drop, settled
from tests.support.importing import operator

pytestmark = pytest.mark.usefixtures("brief_grooming")


def test_stop_shows_what_is_done_and_a_row_is_adopted_and_undone(opened, monkeypatch):
    user, plan, calls, waiting, seen = opened(priced()), api.plan, [], threading.Event(), []

    def stalling(network, stop, **_):
        calls.append(network)
        if len(calls) == 3:
            waiting.set()
            stop.wait(30)
        return plan(network, time_limit=0)

    def stop_when_waiting():
        dialog = QApplication.activeModalWidget()
        if waiting.is_set() and dialog and dialog.windowTitle() == "Working":
            timer.stop()
            user.push("Stop", dialog)

    def choose(dialog):
        seen.extend([len(dialog.variants.table.rows), dialog.notes.text()])
        seen.append(dialog.status.text())
        QTest.keyClick(dialog.variants, Qt.Key.Key_Down)
        QTest.keyClick(dialog.variants, Qt.Key.Key_Up)
        user.push("Use This One", dialog)

    monkeypatch.setattr(api, "plan", stalling)
    timer = QTimer(interval=10)
    timer.timeout.connect(stop_when_waiting)
    timer.start()
    with user.answering(choose):
        user.choose("Plan", "Compare Ring Types")
    assert seen[0] == 2 and "Stopped after 2 of" in seen[1] and seen[2].startswith("OC-48 + OC-192")
    assert user.network.settings == calls[1].settings and user.document.design
    user.press("Ctrl+Z")
    assert mix_name(user.network.settings.ring_types) == "OC-192 UPSR"


def test_the_comparison_is_exported(opened, tmp_path):
    user, path = opened(priced("AB:DS3", {"OC-192": 5.0})), tmp_path / "variants.csv"

    def export(dialog):
        user.push("Export…", dialog)
        user.push("Close", dialog)

    with user.answering(export, user.file(path)):
        user.choose("Plan", "Compare Ring Types")
    assert "OC-192 UPSR,10.0," in path.read_text("utf-8-sig")


def test_an_import_with_prices_suggests_the_priced_shelves(user, tmp_path):
    prices = tmp_path / "prices.csv"
    prices.write_text("Part Number,Item,Rate,Unit Price USD\nS1,ADM,OC-48,7\nS2,ADM,OC-192,18\n")

    def answer(dialog):
        settled(user, dialog)
        settled(user, dialog)
        confirm(user, dialog)

    with user.answering(answer):
        drop(user, *operator("sites", "spans", "circuits"), prices)
    user.wait(lambda: user.network.circuits)
    assert mix_name(user.network.settings.ring_types) == "OC-48 + OC-192 UPSR"
