"""What lies under the network: maps, and a picture placed by hand or by its own position."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QPointF, QRectF, QSizeF, Qt
from PySide6.QtWidgets import QLineEdit, QMenu

from ringplanner.document.edits.attributes import parse_number, typed
from ringplanner.drawing.map.background import decoded
from ringplanner.formats.files import read_bytes
from ringplanner.model import InputError, RingPlannerError, Stopped
from ringplanner.model.checks import backdrop_faults
from ringplanner.model.display import Backdrop, BackgroundLayer
from ringplanner.text.words import capitalised
from ringplanner.ui.canvas.canvas import Canvas
from ringplanner.ui.widgets.basics import action, menu_text
from ringplanner.ui.widgets.file_dialogs import choose_files
from ringplanner.ui.widgets.forms import FormDialog
from ringplanner.ui.widgets.messages import show_error, tell, wait_for

LARGEST_BACKDROP = 20 * 2**20
_SUFFIXES = "shp zip gpkg tab mif geojson json kml kmz csv tif tiff png jpg jpeg"
_MAPS = f"Maps and pictures with a position ({' '.join(f'*.{suffix}' for suffix in _SUFFIXES.split())})"


class Backgrounds(QObject):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas, self._document = canvas, canvas.document
        self.map = action(canvas, "Background &Map…", self._choose_map)
        self.remove_layer = QMenu("Remove Background Map", canvas)
        self.backdrop = action(canvas, "&Backdrop Picture…", self._choose_backdrop)
        self.place_backdrop = action(canvas, "&Place Backdrop…", self._place_backdrop)
        self.remove_backdrop = action(canvas, "Remove Backdrop", lambda: self._set_backdrop(None))
        self.coasts = action(
            canvas, "&Coasts and Borders", lambda: canvas.show_coasts(not canvas.showing_coasts)
        )
        self.coasts.setCheckable(True)
        self.coasts.setChecked(canvas.showing_coasts)
        self.remove_layer.aboutToShow.connect(self._list_layers)
        self._document.changed.connect(self._enable)

    def _enable(self) -> None:
        network = self._document.network
        for each in (self.place_backdrop, self.remove_backdrop):
            each.setEnabled(network.backdrop is not None)
        self.remove_layer.menuAction().setVisible(bool(network.background_layers))
        self.coasts.setVisible(network.plant.geographic)

    def _list_layers(self) -> None:
        self.remove_layer.clear()
        for layer in self._document.network.background_layers:
            self.remove_layer.addAction(
                action(self.remove_layer, menu_text(layer.name), partial(self._remove, layer))
            )

    def _remove(self, layer: BackgroundLayer) -> None:
        network = self._document.network
        rest = tuple(each for each in network.background_layers if each is not layer)
        self._document.edit("Remove Background Map", replace(network, background_layers=rest))

    def _choose_map(self) -> None:
        for path in choose_files(self._canvas, "Background map", _MAPS):
            self.add_map(path)

    def add_map(self, path: Path) -> None:
        from ringplanner.importing.maps.coordinate_systems import UnknownSystem

        try:
            self._add_map(path, None)
        except UnknownSystem as error:
            field = QLineEdit(placeholderText="EPSG:25832")
            about = error.problems[0].partition(" Name the system")[0]
            fields = {"&Coordinate system": field}
            FormDialog(
                self._canvas, "Background map", fields, lambda: self._add_map(path, field.text()), about
            ).exec()
        except RingPlannerError as error:
            show_error(self._canvas, "Cannot use the map", error)

    def _add_map(self, path: Path, crs: str | None) -> None:
        from ringplanner.document.edits.backgrounds import with_background

        add = partial(with_background, self._document.network, path, crs)
        with suppress(Stopped):
            network, warnings = wait_for(
                self._canvas, f"Reading {path.name}", lambda job: add(job.progress())
            )
            self._canvas.show_schematic(False)
            self._document.edit("Add Background Map", network)
            if not network.nodes:
                self._canvas.fit()
            if warnings:
                tell(self._canvas, "Background map", warnings)

    def add_picture(self, path: Path) -> None:
        """By its own position, where it has one and the network is not on a plane."""
        from ringplanner.importing.backgrounds.pictures import has_position

        network = self._document.network
        on_earth = network.plant.geographic or not (network.nodes or network.backdrop)
        (self.add_map if on_earth and has_position(path) else self._add_backdrop)(path)

    def _choose_backdrop(self) -> None:
        for path in choose_files(self._canvas, "Backdrop picture", "Pictures (*.png *.jpg *.jpeg)"):
            self.add_picture(path)

    def _add_backdrop(self, path: Path) -> None:
        canvas = self._canvas
        canvas.show_schematic(False)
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
            raise InputError(capitalised(fault))
        self._document.edit("Change Backdrop", replace(network, backdrop=backdrop))
