"""A PDF of A4 pages."""

import sys
from collections.abc import Callable

from PySide6.QtCore import QBuffer, QCoreApplication, QMarginsF
from PySide6.QtGui import QPageLayout, QPageSize, QPainter, QPdfWriter
from PySide6.QtWidgets import QApplication

from ringplanner.about import NAME, VERSION
from ringplanner.exporting.pages import Pages


def pdf_bytes(title: str, footer: str, draw: Callable[[Pages], None], landscape: bool = False) -> bytes:
    # Fonts need an application. On Linux it must do without a display.
    if QCoreApplication.instance() is None:
        QApplication(["ringplanner", *(["-platform", "offscreen"] if sys.platform == "linux" else [])])
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator(f"{NAME} {VERSION}")
    writer.setResolution(96)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    if landscape:
        writer.setPageOrientation(QPageLayout.Orientation.Landscape)
    writer.setPageMargins(QMarginsF(16, 16, 16, 12), QPageLayout.Unit.Millimeter)
    with QPainter(writer) as painter:
        draw(Pages(writer, painter, footer))
    return bytes(buffer.data().data())
