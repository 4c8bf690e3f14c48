"""The Insert menu: bulk work, and the backdrop."""

import math
from dataclasses import replace
from itertools import combinations
from pathlib import Path

from PySide6.QtCore import QObject, QPointF, QRectF, QSizeF, Qt
from PySide6.QtWidgets import QComboBox, QLineEdit

from ringplanner.document.edits.attributes import parse_number, typed
from ringplanner.document.edits.drawing import add_lightpaths, add_ring
from ringplanner.drawing.background import decoded
from ringplanner.formats.files import read_bytes
from ringplanner.model.checks import MOST_LIGHTPATHS, backdrop_faults
from ringplanner.model.errors import InputError
from ringplanner.model.network import Backdrop
from ringplanner.model.rates import STANDARD_RATES, tidy_rate
from ringplanner.model.selection import Selection
from ringplanner.text.words import count
from ringplanner.ui.canvas.canvas import Canvas
from ringplanner.ui.widgets.basics import action
from ringplanner.ui.widgets.file_dialogs import choose_files
from ringplanner.ui.widgets.forms import FormDialog, spin_box
from ringplanner.ui.widgets.messages import show_error

LARGEST_BACKDROP = 20 * 2**20


class Inserter(QObject):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas, self._document = canvas, canvas.document
        self.ring = action(canvas, "&Ring of Sites…", self._ask_for_ring, "Ctrl+R")
        self.to_hub = action(
            canvas, "Lightpaths to a &Hub…", lambda: self._ask_for_lightpaths(True), "Ctrl+H", "Ctrl+U"
        )
        self.mesh = action(
            canvas, "Lightpaths Between &All…", lambda: self._ask_for_lightpaths(False), "Ctrl+M", "Ctrl+B"
        )
        self.backdrop = action(canvas, "&Backdrop Picture…", self._choose_backdrop)
        self.place_backdrop = action(canvas, "&Place Backdrop…", self._place_backdrop)
        self.remove_backdrop = action(canvas, "Remove Backdrop", lambda: self._set_backdrop(None))
        self._document.changed.connect(self._enable)

    def _enable(self) -> None:
        for each in (self.place_backdrop, self.remove_backdrop):
            each.setEnabled(self._document.network.backdrop is not None)

    def _ask_for_ring(self) -> None:
        sites = spin_box(3, 500, 8)
        FormDialog(
            self._canvas, "Ring of sites", {"&Sites": sites}, lambda: self._add_ring(sites.value())
        ).exec()

    def _add_ring(self, size: int) -> None:
        """The ring goes in the middle of the view, or beside what is already drawn."""
        canvas, old = self._canvas, self._document.network
        centre, radius = QPointF(canvas.rect().center()), 0.38 * min(canvas.width(), canvas.height())
        if old.nodes:
            drawn = canvas.camera.to_screen(canvas.drawing.points)
            centre = QPointF(drawn[:, 0].max() + 1.5 * radius, drawn[:, 1].mean())
        turns = (math.tau * place / size for place in range(size))
        points = [
            canvas.coordinates(centre + QPointF(math.sin(turn), -math.cos(turn)) * radius) for turn in turns
        ]
        network = add_ring(old, points)
        self._document.edit(
            "Add Ring", network, Selection.of("nodes", (node.id for node in network.nodes[-size:]))
        )
        if old.nodes:
            canvas.fit()

    def _ask_for_lightpaths(self, to_hub: bool) -> None:
        network, chosen = self._document.network, self._document.selection.nodes
        everything = len(chosen) < (1 if to_hub else 2)
        equipped = [node.id for node in network.nodes if node.equipment]
        sites = [name for name in equipped if everything or name in chosen]
        if len(equipped) < 2:
            self._document.noticed.emit("Lightpaths run between nodes with equipment: place some first.")
            return
        hub, each, rate = QComboBox(), spin_box(1, 1000, 1), QComboBox(editable=True)
        hub.addItems(equipped)
        hub.setCurrentText(max(equipped, key=lambda name: (len(network.links_at[name]), name not in chosen)))
        rate.addItems(["", *STANDARD_RATES])
        rate.setCurrentText((network.lightpaths[-1].rate if network.lightpaths else None) or "")

        def apply() -> None:
            spokes = [(site, hub.currentText()) for site in sites if site != hub.currentText()]
            total = each.value() * (len(spokes) if to_hub else math.comb(len(sites), 2))
            if not (total or to_hub):
                raise InputError("Fewer than two of the selected sites can have equipment. Select others.")
            if not total:
                raise InputError("The hub is the only site selected. Choose another hub.")
            if total + len(network.lightpaths) > MOST_LIGHTPATHS:
                raise InputError(f"That makes {total:,} lightpaths; a network holds {MOST_LIGHTPATHS:,}.")
            pairs = (
                pair for pair in (spokes if to_hub else combinations(sites, 2)) for _ in range(each.value())
            )
            self._document.edit(
                "Add Lightpaths", add_lightpaths(network, pairs, tidy_rate(rate.currentText()))
            )
            self._document.noticed.emit(f"Added {count(total, 'lightpath')}.")

        which = f"all {len(sites):,} sites" if everything else f"the {count(len(sites), 'selected site')}"
        about = f"From {which} to one hub." if to_hub else f"Between every pair of {which}."
        fields = {**({"&Hub": hub} if to_hub else {}), "&Count for each": each, "&Rate": rate}
        if FormDialog(self._canvas, "Add lightpaths", fields, apply, about).exec():
            self._canvas.setFocus()

    def _choose_backdrop(self) -> None:
        for path in choose_files(self._canvas, "Backdrop picture", "Pictures (*.png *.jpg *.jpeg)"):
            self.add_backdrop(path)

    def add_backdrop(self, path: Path) -> None:
        canvas = self._canvas
        try:
            image = read_bytes(path)
            if len(image) > LARGEST_BACKDROP or decoded(image).isNull():
                raise InputError(f"use a PNG or JPEG picture of up to {LARGEST_BACKDROP // 2**20} MB.")
            size = QSizeF(decoded(image).size()).scaled(
                QSizeF(canvas.size()), Qt.AspectRatioMode.KeepAspectRatio
            )
            area = QRectF(QPointF(), size)
            area.moveCenter(QRectF(canvas.rect()).center())
            self._set_backdrop(
                Backdrop(image, *canvas.coordinates(area.topLeft()), *canvas.coordinates(area.bottomRight()))
            )
        except InputError as error:
            show_error(canvas, "Cannot use the picture", error.within(path))

    def _place_backdrop(self) -> None:
        backdrop = self._document.network.backdrop
        assert backdrop
        edges = {
            edge: QLineEdit(typed(getattr(backdrop, edge.lower())))
            for edge in ("Left", "Top", "Right", "Bottom")
        }

        def apply() -> None:
            left, top, right, bottom = (parse_number(field.text(), "°") or 0.0 for field in edges.values())
            self._set_backdrop(replace(backdrop, left=left, top=top, right=right, bottom=bottom))

        about = "Where the picture's edges lie, in the network's coordinates."
        FormDialog(self._canvas, "Place backdrop", edges, apply, about).exec()

    def _set_backdrop(self, backdrop: Backdrop | None) -> None:
        network = self._document.network
        for fault in backdrop_faults(network, backdrop) if backdrop else ():
            raise InputError(fault[0].upper() + fault[1:])
        self._document.edit("Change Backdrop", replace(network, backdrop=backdrop))
