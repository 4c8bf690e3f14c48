"""The parts of the order that have no price, and what a search for the least cost counted for them."""

from collections import Counter
from collections.abc import Sequence
from operator import itemgetter

from PySide6.QtWidgets import QDialog, QWidget

from ringplanner.analysis.materials import Line
from ringplanner.analysis.money import stand_in, stand_ins
from ringplanner.document.document import Document
from ringplanner.ui.grids.table import Column, Table, TableModel
from ringplanner.ui.panels.whole_names import keep_whole
from ringplanner.ui.widgets.basics import button, column, label, row

LEFT_OUT = "These parts are in the order, but not in its cost."
SEARCHED = " The search did not take them as free: it counted a stand-in for each."


def show_missing_prices(parent: QWidget, document: Document, bill: Sequence[Line]) -> bool:
    """Whether the user asks to enter them."""
    lines = [line for line in bill if line.price is None and line.to_order]
    ordered = Counter[str]()
    for line in lines:
        ordered[line.title] += line.to_order
    counted = {line.title: stand_in(document.network, line) for line in lines}
    rows = [(title, ordered[title], float(price), why) for title, (price, why) in sorted(counted.items())]
    columns = [Column("Part", itemgetter(0), 20), Column("To order", itemgetter(1), 4, numeric=True)]
    if was_searched := bool(document.design and stand_ins(document.design)):
        columns.append(Column("Stand-in, each", itemgetter(2), 6, numeric=True, decimals=0))
        columns.append(Column("Taken from", itemgetter(3), 20))
    table = Table(document, TableModel(columns), lambda: rows, key=itemgetter(0))
    keep_whole(table, "Part", "Taken from")
    table.refresh()
    dialog = QDialog(parent)
    dialog.setWindowTitle("Missing prices")
    about = label(LEFT_OUT + (SEARCHED if was_searched else ""), wrap=True)
    buttons = row(None, button("Enter Prices…", dialog.accept), button("Close", dialog.reject))
    dialog.setLayout(column(about, table, buttons, margin=10))
    dialog.resize(660, 420)
    is_asked = bool(dialog.exec())
    dialog.deleteLater()
    return is_asked
