"""The report's tables."""

import io

import pypdf
from PySide6.QtCore import QBuffer
from PySide6.QtGui import QPainter, QPdfWriter

from ringplanner.exporting.pages import Pages
from ringplanner.exporting.sheets import Sheet


def test_a_table_loses_no_text_and_repeats_its_headings(qapp):
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(96)
    rows = [(f"row{n}", "same", n) for n in range(150)] + [("two\nlines", "W" * 200, 1000)]
    with QPainter(writer) as painter:
        Pages(writer, painter, "").table(Sheet("", ("name", "kind", "number"), rows))
    pages = [page.extract_text() for page in pypdf.PdfReader(io.BytesIO(buffer.data().data())).pages]
    assert len(pages) > 1 and all("Name Kind Number" in page for page in pages)
    lines = "\n".join(pages).splitlines()
    assert all(f"row{n} same {n}" in lines for n in range(150)) and "two" in lines
    long = [line.count("W") for line in lines]
    assert sum(long) == 200 and max(long) < 100
