import csv
import threading

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from ringplanner import api, load_design, verify
from ringplanner.planning import planner
from ringplanner.planning.lightpaths import run as lightpath_run
from tests.support.networks import example, grid_network, sketch
from tests.support.user import PLAIN, cells


def test_open_an_example_plan_select_a_ring_and_export(user, tmp_path):
    user.push("Metro ring")
    design, panel = user.plan(), user.window.design_panel
    assert panel.answer.total.text() == f"{design.adms} ADMs"
    user.sort_by(panel.rings, 3)
    assert list(map(int, cells(panel.rings, 3))) == sorted(ring.adms for ring in design.rings)

    ring = next(ring for ring in design.rings if ring.lightpaths[-1].added)
    user.click_cell(panel.rings, cells(panel.rings, 0).index(ring.id))
    scene = user.canvas.scene
    assert set(scene.adm_sites) == set(ring.sites)
    assert [trace.dashed for trace in scene.traces] == [path.added for path in ring.lightpaths]
    assert panel.diagram.ring is ring
    assert user.canvas.grab().toImage().pixelColor(user.point(ring.sites[0])).name() == scene.traces[0].colour

    user.export(tmp_path / "design.json", "Design data as JSON")
    assert load_design(tmp_path / "design.json") == design
    assert verify(user.network, design) == []
    user.export(tmp_path / "bill", "Bill of materials as CSV")
    with (tmp_path / "bill.csv").open(encoding="utf-8-sig") as file:
        assert (
            sum(int(row["quantity"]) for row in csv.DictReader(file) if row["item"] == "ADM") == design.adms
        )

    with user.answering(user.file(tmp_path / "mine")):
        user.press("Ctrl+S")
    assert "mine.ringplan" in user.window.windowTitle()
    assert api.open_project(tmp_path / "mine.ringplan").design == design


def test_the_wheel_zooms_about_the_pointer_and_fit_undoes_it(user):
    user.push("Six sites")
    a, d = user.point("A"), user.point("D")
    none, phase = Qt.MouseButton.NoButton, Qt.ScrollPhase.NoScrollPhase
    wheel = QWheelEvent(QPointF(a), QPointF(a), QPoint(), QPoint(0, 240), none, PLAIN, phase, False)
    QApplication.sendEvent(user.canvas, wheel)
    assert (user.point("A") - a).manhattanLength() <= 2
    assert user.point("D").x() > d.x() + 100
    user.press("F")
    user.drag((300, 30), (340, 50), Qt.MouseButton.MiddleButton)
    assert user.point("D") - d == QPoint(40, 20)


@pytest.fixture
def endless_run(monkeypatch):
    """Planning goes round in its first stage until it is stopped. The event says that it has left."""
    left = threading.Event()

    def route_for_ever(_, progress):
        try:
            for _ in progress.track(planner.ROUTING, range(10**6)):
                left.wait(0.005)
        finally:
            left.set()

    monkeypatch.setattr(lightpath_run, "route_traffic", route_for_ever)
    return left


def test_a_run_shows_its_stage_and_stops(user, endless_run):
    user.push("Six sites")
    user.press("F5")
    user.wait(lambda: "Routing lightpaths" in user.window.commands.planning.stage.text())
    user.push("Stop")
    user.wait(lambda: not user.window.commands.planning.planner.running)
    assert user.document.design is None
    assert "Stopped" in user.window.notice.label.text()


def test_closing_the_window_ends_the_run(user, endless_run):
    user.push("Six sites")
    user.press("F5")
    user.wait(lambda: "Routing lightpaths" in user.window.commands.planning.stage.text())
    user.press("Ctrl+Q")
    assert endless_run.is_set()
    assert not user.window.isVisible()


def test_an_error_in_the_worker_becomes_a_message(user, monkeypatch):
    monkeypatch.setattr(lightpath_run, "route_traffic", lambda *_: 1 / 0)
    user.push("Six sites")
    with user.answering("OK") as texts:
        user.press("F5")
    assert "ZeroDivisionError" in texts[0]
    assert user.window.commands.planning.plan.isEnabled()


def test_a_malformed_file_leaves_the_open_one_alone(opened, tmp_path):
    user = opened(sketch("AB BC CA", "AB"))
    before = user.network
    (tmp_path / "cut.ringplan").write_bytes(example("six-sites").read_bytes()[:300])
    [message] = user.open(tmp_path / "cut.ringplan", "OK")
    assert "cut.ringplan" in message
    assert "cut short" in message
    assert user.network is before


def test_the_search_shows_rpas_design_at_once_and_stop_keeps_a_better_one(opened):
    user = opened(grid_network(12, 4000))
    user.window.commands.planning.seconds.setValue(600)
    user.press("F5")
    user.wait(lambda: user.document.design)
    first, plot = user.document.design, user.window.design_panel.answer.plot
    assert first.adms == first.rpa_adms
    user.wait(lambda: plot.isVisible() and plot.history[-1][1] < first.adms)
    user.push("Stop")
    user.wait(lambda: not user.window.commands.planning.planner.running)
    assert user.document.design.adms <= plot.history[-1][1] < first.adms
    assert len(user.document.runs) == 1


def test_the_warnings_of_a_large_design_arrive_after_it(opened):
    user = opened(sketch("AB BC CA", "AB " * 301))
    assert len(user.plan().rings) == 301
    user.wait(lambda: "another fibre pair" in user.window.design_panel.notes.text())
