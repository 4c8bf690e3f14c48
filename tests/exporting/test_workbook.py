"""The cells of a workbook, as another library reads them."""

import io

import openpyxl
import pytest
from openpyxl.utils.escape import unescape

from ringplanner.exporting import worksheet_xml
from ringplanner.exporting.sheets import Sheet
from ringplanner.exporting.workbook import workbook_bytes
from ringplanner.model import OutputError


def read(*pages, **options):
    return openpyxl.load_workbook(io.BytesIO(workbook_bytes(pages)), **options)


@pytest.mark.parametrize("read_only", [False, True])
def test_every_cell_comes_back_in_its_place(read_only):
    cells = ["=A1", " a ", "<r>&amp;</r>", "a\nb", "東", "1", 1, 0.1 + 0.2, -1e-300, 0, None]
    rows = [tuple(cells[(row + column) % len(cells)] for column in range(60)) for row in range(70)]
    headings = tuple(f"h{n}" for n in range(60))
    book = read([Sheet("One", headings, rows)], [Sheet("Empty", ["a"], [])], read_only=read_only)
    assert list(book["One"].values) == [headings, *rows]
    assert list(book["Empty"].values) == [("a",)]


def test_whole_numbers_and_others_of_one_value_keep_their_formats():
    (page,) = read([Sheet("S", ["cost"], [[1], [1.0], [1]])])
    assert [cell.number_format for cell in page["A"][1:]] == ["#,##0", "#,##0.00", "#,##0"]


def test_characters_that_xml_cannot_hold_are_written_as_excel_does():
    (page,) = read([Sheet("S", ["a"], [["a\x01\r\uffff"]])])
    assert unescape(page["A2"].value) == "a\x01\r\uffff"


def test_each_sheet_of_a_page_keeps_its_formats():
    upper, lower = Sheet("S", ["figure", "value"], [["word " * 40, 1.5]]), Sheet("T", ["km", "n"], [[2.5, 3]])
    page, plain = read([upper, lower], [lower])
    assert [page[name].number_format for name in ("B2", "A5", "B5")] == ["#,##0.00", "#,##0.0##", "#,##0"]
    assert page["A4"].font.b and page["A2"].alignment.wrap_text and page.row_dimensions[2].height == 45
    assert plain["A1"].alignment.horizontal == "right" and plain.auto_filter.ref == "A1:B2"


@pytest.mark.parametrize("rows", [[["a"], ["x" * 32_768]], [[1], [float("inf")]], [[1], [2], [3]]])
def test_what_excel_cannot_hold_is_refused(rows, monkeypatch):
    monkeypatch.setattr(worksheet_xml, "MOST_ROWS", 3)
    with pytest.raises(OutputError, match=f'Row {len(rows) + 1} of the sheet "S"'):
        workbook_bytes([[Sheet("S", ["a"], rows)]])
