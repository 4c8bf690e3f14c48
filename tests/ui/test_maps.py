"""Importing a map in the window, and putting one underneath."""

import zipfile

import numpy as np
import pyproj
import pytest
import tifffile
from PySide6.QtCore import QPoint
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

from ringplanner import Link, Network, Node, load
from tests.support.import_dialog import confirm, settled
from tests.support.importing import write
from tests.support.maps import geojson, line, pairs_of, point, write_gis
from tests.support.networks import example
from tests.support.user import LEFT, PLAIN

SPURS = geojson(
    point("A", (0, 0)),
    point("B", (4000, 0)),
    line((0, 0), (4000, 0)),
    line((0, 0), (2000, 2000)),
    line((4000, 0), (2200, 2000)),
)
COAST = Network((Node("A", 8, 53), Node("B", 10, 54.5)), (Link("L", "A", "B"),), coordinates="geographic")


def tick(view, row):
    box = view.visualItemRect(view.item(row))
    QTest.mouseClick(view.viewport(), LEFT, PLAIN, QPoint(box.left() + 9, box.center().y()))


def importing(user, path, answer):
    with user.answering(user.file(path), answer):
        user.push("Import your files…")


def test_a_near_miss_is_joined_and_parted_with_a_click(user, tmp_path):
    def click(dialog):
        assert settled(user, dialog).startswith("4 nodes, 3 links")
        for outcome in ("2 nodes, 2 links", "4 nodes, 3 links"):
            QTest.mouseClick(
                dialog.map, LEFT, PLAIN, dialog.map.point_of(dialog.draft.result.gaps[0]).toPoint()
            )
            assert settled(user, dialog).startswith(outcome)
        tick(dialog.map_choices.gaps, 0)
        assert (
            settled(user, dialog).startswith("2 nodes") and "exist only because" in dialog.notes.toPlainText()
        )
        confirm(user, dialog)

    importing(user, write(tmp_path, "spurs.geojson", SPURS), click)
    assert pairs_of(user.network) == ["AB", "AB"]


def test_the_joining_distance_and_the_layers_are_chosen_in_the_dialog(user, tmp_path):
    def choose(dialog):
        settled(user, dialog)
        dialog.map_choices.snap.selectAll()
        QTest.keyClicks(dialog.map_choices.snap, "250")
        assert not dialog.import_button.isEnabled()
        user.wait(lambda: dialog.summary.text().startswith("2 nodes, 2 links"))
        tick(dialog.map_choices.layers, 1)
        assert settled(user, dialog).startswith("2 nodes, 0 links")
        confirm(user, dialog)

    importing(user, write(tmp_path, "spurs.geojson", SPURS), choose)
    assert not user.network.links


def without_prj(folder):
    path = write_gis(
        folder / "roads.shp", ["LINESTRING (500000 5900000, 520000 6000000)"], "EPSG:25832", name=["A7"]
    )
    path.with_suffix(".prj").unlink()
    return path


def test_a_missing_coordinate_system_is_typed_in(user, tmp_path):
    def name_it(dialog):
        assert "1 error" in settled(user, dialog) and dialog.map_choices.crs.isVisible()
        QTest.keyClicks(dialog.map_choices.crs, "EPSG:25832")
        user.wait(lambda: dialog.draft.result)
        confirm(user, dialog)

    importing(user, without_prj(tmp_path), name_it)
    assert user.network.links[0].km == pytest.approx(102, abs=1)


def test_a_background_map_is_drawn_saved_and_removed(opened, tmp_path):
    user = opened(COAST)
    before = user.canvas.grab().toImage()

    def name_it(dialog):
        user.type("EPSG:25832")
        user.press("Return")

    with user.answering(user.file(without_prj(tmp_path)), name_it):
        user.choose("Insert", "Background Map")
    assert user.canvas.grab().toImage() != before and user.network.links == COAST.links
    user.press("Ctrl+S")
    user.wait(lambda: not user.document.modified)
    assert load(tmp_path / "net.ringplan").background_layers == user.network.background_layers != ()
    user.choose("Insert", "Remove Background Map", "roads")
    assert not user.network.background_layers


def test_coasts_are_shown_unless_turned_off(opened):
    user = opened(COAST)
    with_coasts = user.canvas.grab().toImage()
    user.choose("View", "Coasts and Borders")
    assert user.canvas.grab().toImage() != with_coasts


def picture(folder, form):
    """White, with a red square whose middle is at 9° east, 54° north."""
    pixels = np.full((200, 200, 3), 255, np.uint8)
    pixels[40:60, 140:160] = 255, 0, 0
    x, y = pyproj.Transformer.from_crs(4326, 25833, always_xy=True).transform(9, 54)
    left, top = x - 150 * 500, y + 50 * 500
    if form == "geotiff":
        keys = (1, 1, 0, 1, 3072, 0, 1, 25833)
        tags = [
            (33550, "d", 3, (500, 500, 0)),
            (33922, "d", 6, (0, 0, 0, left, top, 0)),
            (34735, "H", 8, keys),
        ]
        tifffile.imwrite(folder / "plan.tif", pixels, extratags=tags)
        return folder / "plan.tif"
    QImage(pixels.data, 200, 200, QImage.Format.Format_RGB888).save(str(folder / "plan.png"))
    if form == "world file":
        write(folder, "plan.pgw", f"500\n0\n0\n-500\n{left + 250}\n{top - 250}\n")
        write(folder, "plan.prj", pyproj.CRS(25833).to_wkt("WKT1_ESRI"))
        return folder / "plan.png"
    box = "<north>54.25</north><south>53.25</south><west>7.5</west><east>9.5</east>"
    with zipfile.ZipFile(folder / "plan.kmz", "w") as archive:
        archive.write(folder / "plan.png", "files/plan.png")
        overlay = f"<Icon><href>files/plan.png</href></Icon><LatLonBox>{box}</LatLonBox>"
        archive.writestr("doc.kml", f"<kml><GroundOverlay>{overlay}</GroundOverlay></kml>")
    return folder / "plan.kmz"


@pytest.mark.parametrize("form", ["geotiff", "world file", "overlay"])
def test_a_picture_lands_where_it_says(opened, tmp_path, form):
    user = opened(COAST)
    with user.answering(user.file(picture(tmp_path, form))):
        user.choose("Insert", "Background Map")
    shown = user.canvas.grab().toImage()
    for place, red in (((9, 54), True), ((9.05, 54.03), True), ((9.15, 54), False), ((9, 53.92), False)):
        colour = shown.pixelColor(user.canvas.screen_point(place).toPoint())
        assert (colour.red() > colour.green() + 60) is red


def test_a_map_cannot_lie_under_a_drawing_on_a_plane(opened, tmp_path):
    user = opened(load(example("six-sites")))
    with user.answering(user.file(write(tmp_path, "spurs.geojson", SPURS)), "OK") as texts:
        user.choose("Insert", "Background Map")
    assert "on a plane" in texts[0] and not user.document.modified
