"""Where the money goes: by kind of part, by ring or system, and by site."""

from collections.abc import Callable, Sequence
from operator import attrgetter

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from ringplanner.analysis.money import amount, rival_text
from ringplanner.analysis.spending import Spending, Sum
from ringplanner.document.document import Document
from ringplanner.document.findings import Findings
from ringplanner.model.selection import Kind
from ringplanner.ui.grids.table import Column, Table, TableModel
from ringplanner.ui.panels.missing_prices import show_missing_prices
from ringplanner.ui.panels.whole_names import keep_whole
from ringplanner.ui.widgets.basics import button, column, label, row

RIVAL = "Fewest ADMs"


def _name(each: Sum) -> str:
    return f"{each.name} *" if each.unpriced else each.name


class CostPanel(QWidget):
    prices_requested = Signal()

    def __init__(self, document: Document, findings: Findings) -> None:
        super().__init__()
        self._document, self._findings = document, findings
        rival = Column(RIVAL, attrgetter("fewest"), 7, numeric=True, decimals=0)
        self.kinds = self._table("Kind of part", attrgetter("by_kind"), rival)
        self.rings = self._table("Ring or system", attrgetter("by_ring"))
        self.sites = self._table("Site", attrgetter("by_site"), kind="nodes")
        self.summary = label(tone="muted", wrap=True)
        self.summary.setMargin(4)
        tables = row(self.kinds, self.rings, self.sites)
        for place, stretch in enumerate((4, 3, 3)):
            tables.setStretch(place, stretch)
        self.stand_ins = button("Missing Prices…", self._explain)
        footer = row(self.summary, self.stand_ins, margin=2)
        footer.setStretch(0, 1)
        self.setLayout(column(tables, footer, spacing=0))
        findings.changed.connect(self._refresh)

    def _table(
        self, title: str, sums: Callable[[Spending], Sequence[Sum]], *more: Column, kind: Kind | None = None
    ) -> Table:
        columns = [
            Column(title, _name),
            Column("Cost", attrgetter("cost"), 7, numeric=True, decimals=0),
            Column("%", lambda each: 100 * each.share, 2, numeric=True, decimals=0),
            *more,
        ]
        model, findings = TableModel(columns), self._findings
        table = Table(self._document, model, lambda: sums(findings.facts.spending), kind, attrgetter("name"))
        keep_whole(table, title)
        table.setAccessibleName(f"Cost by {title.lower()}")
        findings.changed.connect(table.refresh)
        return table

    def _refresh(self) -> None:
        network, design, money = self._document.network, self._document.design, self._findings.facts.costs
        self.kinds.show_only({RIVAL: design and design.fewest})
        self.stand_ins.setVisible(bool(money and money.unpriced_to_order))
        if not (design and money):
            self.summary.setText("Once there is a design, this shows where its money goes.")
            return
        sentences = (
            f"Each table adds up to the order, {amount(money.to_order, money.currency)}.",
            "A star marks a sum that lacks a price." if money.unpriced_to_order else "",
            rival_text(network, design),
        )
        self.summary.setText(" ".join(filter(None, sentences)))

    def _explain(self) -> None:
        if show_missing_prices(self, self._document, self._findings.facts.bill):
            self.prices_requested.emit()
