"""What the window offers before a network is open."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QLabel, QPushButton, QWidget

from ringplanner.about import NAME, RESOURCES
from ringplanner.ui.commands.examples import EXAMPLES
from ringplanner.ui.commands.files import Files, recent_files
from ringplanner.ui.commands.importing import NetworkTransfer
from ringplanner.ui.widgets.basics import button, column, label, row


def application_icon() -> QIcon:
    return QIcon(str(RESOURCES / "icons" / "ringplanner.svg"))


def _card(title: str, description: str, run: Callable[[], object]) -> QPushButton:
    card = button("", run)
    card.setObjectName("card")
    card.setAccessibleName(title)
    card.setLayout(column(label(title, bold=True), label(description, tone="muted"), margin=12, spacing=2))
    card.setFixedSize(370, 2 * card.fontMetrics().height() + 30)
    return card


class StartPage(QWidget):
    def __init__(self, files: Files, transfer: NetworkTransfer) -> None:
        super().__init__()
        logo = QLabel()
        logo.setPixmap(application_icon().pixmap(56, 56))
        tagline = label("Plans protected optical rings, and what to order for them", tone="muted", scale=1.1)
        heading = row(logo, column(label(NAME, scale=2.2, bold=True), tagline, spacing=0), None, spacing=14)
        own = [
            _card(
                "Import your files…",
                "Sites, spans, circuits and prices, all at once",
                transfer.choose_and_import,
            ),
            _card("New network", "Draw sites, fibre and lightpaths", files.new),
            _card("Open…", "A network saved by Ring Planner", files.choose_and_open),
        ]
        own += [_card(path.name, str(path.parent), partial(files.open, path)) for path in recent_files()[:2]]
        examples = [
            _card(example.title, example.description, partial(example.open, files, transfer))
            for example in EXAMPLES
        ]
        choices = row(
            column(label("Start", tone="muted"), *own, None, spacing=8),
            column(label("Made-up examples", tone="muted"), *examples, None, spacing=8),
            spacing=24,
        )
        self.setLayout(row(None, column(None, heading, choices, None, spacing=28), None, margin=20))
