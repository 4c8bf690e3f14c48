"""Importing in the window."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from ringplanner import load
from tests.support.import_dialog import accepting, confirm, drop, settled
from tests.support.importing import FILES, ends_of, links_of, write
from tests.support.networks import example, sketch


def test_dropped_files_become_one_unsaved_network_that_plans(user):
    with user.answering(accepting(user, "3 nodes, 3 links and 3 lightpaths")):
        drop(user, FILES / "gnpy-services.json", FILES / "gnpy.json")
    user.wait(lambda: user.network.nodes)
    assert user.document.modified and user.document.path is None
    assert user.plan().optimal


def test_columns_that_were_not_understood_can_be_corrected(user, tmp_path):
    def correct(dialog):
        assert "1 error" in settled(user, dialog) and not dialog.import_button.isEnabled()
        QTest.keyClicks(dialog.columns.kind, "lin")
        for index, role in enumerate(("le", "f", "t")):
            QTest.keyClicks(dialog.columns.grid.cellWidget(0, index), role)
        assert settled(user, dialog) == "3 nodes, 2 links and 0 lightpaths"
        assert 'length = "<b>Pituus"' in dialog.notes.toPlainText()
        confirm(user, dialog)

    with user.answering(
        user.file(write(tmp_path, "verkko.csv", "<b>Pituus;Mistä;Mihin\n1,5;A;B\n2;B;C\n")), correct
    ):
        user.push("Import your files…")
    assert links_of(user.network) == [("A", "B", 1.5), ("B", "C", 2)]


def test_the_capacity_sizes_the_traffic(user):
    def size(dialog):
        assert settled(user, dialog).endswith("1 lightpath")
        QTest.keyClicks(dialog.capacity, "0")
        user.wait(lambda: "above 0" in dialog.notes.toPlainText())
        QTest.keyClicks(dialog.capacity, "5")
        user.wait(lambda: dialog.summary.text().endswith("5 lightpaths"))
        confirm(user, dialog)

    user.open(FILES / "sndlib.txt", size)
    assert len(user.network.lightpaths) == 5


def test_circuits_from_the_clipboard_join_the_open_network_as_one_undo_step(opened):
    user = opened(load(example("metro-ring")))
    before, design = user.network, user.plan()
    a, b = list(before.plant.node_by_id)[:2]
    QGuiApplication.clipboard().setText(f"A end\tZ end\tQty\n{a}\t{b.upper()}\t2\n")
    with user.answering(accepting(user, "Adds 2 lightpaths")):
        user.press("Ctrl+V")
    assert ends_of(user.network)[-2:] == [(a, b)] * 2 and user.document.design is None
    user.press("Ctrl+Z")
    assert user.network is before and user.document.design is design


def test_a_refused_or_cancelled_import_changes_nothing(opened, tmp_path):
    user = opened(load(example("metro-ring")))
    before = user.network

    def give_up(dialog):
        assert "2 errors" in settled(user, dialog) and "Row 2" in dialog.notes.toPlainText()
        user.press("Return", "Esc")

    large = write(tmp_path, "links.csv", "from,to\n" + "".join(f"{n},{n + 1}\n" for n in range(50_000)))
    for path, answer in ((write(tmp_path, "circuits.csv", "from,to\nX,Y\n"), give_up), (large, "Cancel")):
        with user.answering(user.file(path), answer):
            user.press("Ctrl+I")
    assert user.network is before and not user.document.modified


def test_the_network_exports_as_a_workbook_that_imports_again(opened, tmp_path):
    user = opened(load(example("metro-ring")))
    with user.answering(user.file(tmp_path / "out.xlsx")):
        user.choose("File", "Export Network")
    assert load(tmp_path / "out.xlsx") == user.network


def test_a_misspelt_site_takes_its_suggestion_and_a_corrected_file_is_read_again(user, tmp_path):
    links = write(tmp_path, "links.csv", "from,to\nHarbour,Hill\n")
    circuits = write(tmp_path, "circuits.csv", "from,to,count\nHarbor,Hill,many\n")

    def mend(dialog):
        assert "2 errors" in settled(user, dialog)
        user.push("Use the Suggested Names", dialog)
        assert "1 error" in settled(user, dialog)
        circuits.write_text("from,to,count\nHarbor,Hill,2\n")
        user.push("Read Again", dialog)
        assert settled(user, dialog).endswith("2 lightpaths") and dialog.columns.isVisible()
        assert dialog.notes.toPlainText() == "No warnings."
        user.push(dialog.notes.all_shown.text(), dialog)
        assert '"Harbor" as "Harbour"' in dialog.notes.toPlainText()
        confirm(user, dialog)

    with user.answering(mend):
        drop(user, links, circuits)
    user.wait(lambda: ends_of(user.network) == [("Harbour", "Hill")] * 2)


def test_warnings_must_be_seen_and_rows_that_were_left_out_can_be_kept(user, tmp_path):
    def decide(dialog):
        assert settled(user, dialog).startswith("3 nodes, 1 link") and not dialog.import_button.isEnabled()
        assert dialog.notes.toPlainText().startswith("1 warning")
        user.push("I have read the warnings", dialog)
        user.push("Keep planned rows", dialog)
        assert settled(user, dialog).startswith("3 nodes, 2 links") and not dialog.import_button.isEnabled()
        confirm(user, dialog)

    user.open(write(tmp_path, "links.csv", "from,to,km,Status\nA,B,1,Live\nB,C,1,Planned\n"), decide)
    assert len(user.network.links) == 2


def test_a_bad_row_far_down_is_mended_in_place(user, tmp_path):
    def mend(dialog):
        assert "1 error" in settled(user, dialog)
        grid = dialog.columns.grid
        assert grid.verticalHeaderItem(1).text().startswith("92")
        user.click_cell(grid, 1, 2)
        user.type("7.5")
        user.press("Tab")
        user.wait(lambda: "91 links" in dialog.summary.text())
        confirm(user, dialog)

    rows = "".join(f"N{n},N{n + 1},1\n" for n in range(90))
    user.open(write(tmp_path, "links.csv", f"from,to,km\n{rows}N0,N90,far\n"), mend)
    assert user.network.links[-1].km == 7.5


def test_the_next_file_is_read_as_the_last_was_and_shows_what_it_changes(opened, tmp_path):
    user = opened(sketch("AB BC CA"))

    def choose(dialog):
        settled(user, dialog)
        QTest.keyClicks(dialog.columns.grid.cellWidget(0, 3), "rat")
        settled(user, dialog)
        confirm(user, dialog)

    def compare(dialog):
        settled(user, dialog)
        assert "rate gold → tin" in dialog.notes.toPlainText()
        confirm(user, dialog)

    for grade, answer in (("gold", choose), ("tin", compare)):
        with user.answering(
            user.file(write(tmp_path, "q.csv", f"circuit,from,to,Grade\nC1,A,B,{grade}\n")), answer
        ):
            user.press("Ctrl+I")
        assert [path.rate for path in user.network.lightpaths] == [grade]


def test_each_table_is_read_back_and_a_question_is_answered_with_a_click(user, tmp_path):
    files = {
        "fibre.csv": "from,to,km\nAsh,Birch,4\nBirch,Cedar,5\nCedar,Ash,6\nTotal,,15\n",
        "needs.csv": "from,to,rate,Kreis\nAsh,Birch,E1,Ash > Cedar > Birch\n",
        "prices.csv": "Description,Price EUR\nSTM-4 ADM,9000\n",
    }

    def answer(dialog):
        assert settled(user, dialog).endswith("1 circuit") and dialog.grooming.box.isChecked()
        tables = dialog.columns.tables
        assert [tables.item(n).text().split("\n")[1] for n in range(3)] == [
            "fibre, 4 rows",
            "services, 1 row",
            "prices, 1 row",
        ]
        assert dialog.columns.example.text() == "Row 2: fibre from Ash to Birch, 4 km"
        assert dialog.columns.fates.text() == "Rows: 3 read, 1 totals or remarks"
        table, question = dialog.questions.asked[0]
        assert not dialog.import_button.isEnabled() and "--" not in dialog.notes.toPlainText()
        user.push(question.label, dialog)
        settled(user, dialog)
        assert dialog.draft.layout(table) == question.answer and tables.currentRow() == 1
        assert not dialog.questions.isVisible()
        confirm(user, dialog)

    with user.answering(answer):
        drop(user, *(write(tmp_path, name, text) for name, text in files.items()))
    user.wait(lambda: user.network.circuits)
    assert user.network.costs.price("ADM", "STM-4") == 9000


def test_a_price_list_is_pasted_into_the_catalogue_and_one_of_its_optics_is_chosen(opened):
    user = opened(load(example("metro-ring")))
    QGuiApplication.clipboard().setText(
        "Part\tDescription\tPrice\nS1\tOC-48 SFP, 15 km\t150\nL2\tOC-48 SFP, 80 km\t520\n"
    )

    def paste(dialog):
        user.push("Paste a Price List", dialog)
        cell = dialog.table.findItems("S1", Qt.MatchFlag.MatchExactly)[0]
        dialog.table.setCurrentCell(cell.row(), 0)
        QTest.keyClick(dialog.table, Qt.Key.Key_Space)
        user.push("OK", dialog)

    with user.answering(paste, "OK") as said:
        user.choose("Plan", "Catalogue and Prices…")
    assert '"L2" (Line optic, OC-48)' in said[0]
    assert user.network.catalogue.part_for("Line optic", "OC-48").part_number == "S1"
