import gc

import pytest
from PySide6.QtCore import QEvent, QSettings
from PySide6.QtWidgets import QApplication

from ringplanner import save
from ringplanner.ui.application import create_application
from ringplanner.ui.window import MainWindow
from tests.support.user import User


@pytest.fixture(scope="session")
def application(qapp):
    yield create_application()
    gc.enable()


@pytest.fixture
def new_user(application, qtbot, tmp_path, monkeypatch):
    """Opens windows that share settings and recovery files with each other and with no other test."""
    monkeypatch.setenv("RINGPLANNER_STATE", str(tmp_path / "state"))
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    windows = []

    def open_window():
        windows.append(MainWindow())
        with qtbot.waitExposed(windows[-1]):
            windows[-1].show()
        return User(windows[-1])

    yield open_window
    for window in windows:
        window.commands.files.may_discard = lambda: True
        window.close()
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def user(new_user):
    return new_user()


@pytest.fixture
def opened(user, tmp_path):
    """Opens a network in the window, by way of a file."""

    def open_network(network):
        save(network, tmp_path / "net.ringplan")
        user.open(tmp_path / "net.ringplan")
        return user

    return open_network
