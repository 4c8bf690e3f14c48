"""The answer at a glance: the cost or the ADMs, what is proved, how much is protected, and what to order."""

from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtCore import QRectF, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from ringplanner.analysis import summary
from ringplanner.analysis.materials import order_text
from ringplanner.analysis.money import amount, is_in_money, left_out, method_title, stand_ins, unpriced_text
from ringplanner.analysis.new_fibre import links_to_lay
from ringplanner.document.document import Document
from ringplanner.document.edits.light import with_light
from ringplanner.document.findings import Findings
from ringplanner.document.planning_run import Planner
from ringplanner.drawing.diagrams.bars import paint_bars
from ringplanner.model import NEEDED, Design, Light, Network
from ringplanner.model.light_inputs import lacking_for_light
from ringplanner.model.progress import NOT_COMPILED
from ringplanner.text.words import capitalised, count
from ringplanner.ui.panels.search_plot import SearchPlot
from ringplanner.ui.widgets.basics import button, column, label, row, set_tone, tooltip
from ringplanner.ui.widgets.messages import tell
from ringplanner.ui.widgets.theme import Theme

BARS_EXPLAINED = (
    "1+1 gives every service a ring of its own. RPA is a quick rule of thumb for lightpaths. "
    "No design can have fewer ADMs than the lower bound."
)
COST_BARS_EXPLAINED = (
    "The run first finds the design with the fewest ADMs, and then looks for cheaper ones. "
    "No design can cost less than the lower bound."
)


def bars_explained(network: Network, design: Design) -> str:
    return COST_BARS_EXPLAINED if is_in_money(network, design) else BARS_EXPLAINED


class _Bars(QWidget):
    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self._figures: Mapping[str, float] = {}

    def show_design(self, network: Network, design: Design | None) -> None:
        self._figures = summary.compared(network, design) if design else {}
        self.setVisible(bool(design and design.rings and len(self._figures) > 1))
        if design:
            figures = ", ".join(f"{name}: {amount(value)}" for name, value in self._figures.items())
            self.setAccessibleName(f"{'Cost' if is_in_money(network, design) else 'ADMs'} for {figures}")
            self.setToolTip(tooltip(bars_explained(network, design)))
            self.setFixedHeight(len(self._figures) * (self.fontMetrics().height() + 1))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._figures:
            with QPainter(self) as painter:
                paint_bars(painter, QRectF(self.rect()), self._figures, self._theme.colours)


class Answer(QWidget):
    plan_requested = Signal()
    light_switched_on = Signal()

    def __init__(self, document: Document, findings: Findings, planner: Planner, theme: Theme) -> None:
        super().__init__()
        self._document, self._findings, self._planner = document, findings, planner
        self.total, self._method = label(scale=1.9, bold=True), label(tone="muted")
        self.verdict, self.assumptions = label(bold=True, wrap=True), label(tone="muted", wrap=True)
        self.bars, self.plot = _Bars(theme), SearchPlot(planner, theme)
        self.protection = label(wrap=True)
        self.order = label(wrap=True)
        self.warning = label(tone="warning", wrap=True)
        self.hand_offs = button("", self._allow_hand_offs)
        self.hand_offs.setToolTip(
            "They would change rings where they must, and run unprotected only on spurs."
        )
        self.unchecked = label(tone="warning", wrap=True)
        self.check_light = button("Check Reach and Fibre", self._switch_light_on)
        self.check_light.setToolTip(
            "Work out every hop's budget, and order the optics and filters that light it."
        )
        self.saved = label(bold=True, wrap=True)
        self._lines = self.verdict, self.assumptions, self.saved, self.protection, self.order, self.warning
        head = row(self.total, None, self._method)
        self.setLayout(
            column(
                head,
                *self._lines[:2],
                self.bars,
                self.plot,
                *self._lines[2:],
                self.hand_offs,
                self.unchecked,
                self.check_light,
                margin=10,
                spacing=4,
            )
        )
        for signal in (document.changed, findings.changed, planner.running_changed):
            signal.connect(self._refresh)
        self._refresh()

    def _allow_hand_offs(self) -> None:
        network = self._document.network
        self._document.edit(
            "Allow Hand-offs", replace(network, settings=replace(network.settings, hand_offs=NEEDED))
        )
        self.plan_requested.emit()

    def _switch_light_on(self) -> None:
        network = with_light(self._document.network, Light())
        if lacking := list(lacking_for_light(network)):
            tell(self, "Reach and fibre cannot be checked yet", lacking)
        else:
            self._document.edit("Check Reach and Fibre", network)
            self.light_switched_on.emit()

    def _refresh(self) -> None:
        network, design = self._document.network, self._document.design
        outdated, relighting = self._document.outdated_design, self._document.relighting
        running = self._planner.running
        texts = (
            self._texts(design)
            if design
            else ["Out of date" if outdated and not relighting else "", self._guidance(), "", "", "", ""]
        )
        for line, text in zip(self._lines, texts, strict=True):
            line.setText(text)
            line.setVisible(bool(text))
        shown = design or outdated
        self.total.setText(self._total(shown) if shown else "No design yet")
        self._method.setText(method_title(network, design)[:20] if design else "")
        set_tone(self.total, "" if design else "muted")
        proved = design and summary.is_proved(network, design)
        if design and is_in_money(network, design) and unpriced_text(design, self._findings.facts.costs):
            proved = False
        set_tone(
            self.verdict, "warning" if outdated else "good" if proved and design and design.rings else ""
        )
        self.bars.show_design(network, None if running else design)
        more = self._findings.facts.carried_by_hand_offs
        verb = "Protect" if self._document.network.settings.carry_all else "Carry"
        self.hand_offs.setText(f"{verb} {more:,} More with Hand-offs")
        self.hand_offs.setVisible(bool(more and not running))
        call = self._findings.facts.call_for_light
        self.unchecked.setText(f"Reach and fibre were not checked. {call}")
        for offer in (self.unchecked, self.check_light):
            offer.setVisible(bool(call and not running))

    def _total(self, design: Design) -> str:
        network = self._document.network
        if is_in_money(network, design):
            return amount(design.cost or 0, network.catalogue.currency)
        return count(design.adms, "ADM")

    def _guidance(self) -> str:
        if self._document.relighting:
            return "Lighting the same rings again…"
        if self._document.outdated_design:
            return "The network has changed since this design. Press F5 to plan again."
        return f"Press F5 to put the {self._document.network.demand.service_noun}s on rings."

    def _texts(self, design: Design) -> list[str]:
        network, facts = self._document.network, self._findings.facts
        verdict, exposure = summary.verdict(network, design), facts.exposure
        texts = [capitalised(verdict), summary.assumptions(network, design)]
        lost = exposure.unprotected or exposure.unlit
        set_tone(self.protection, "bad" if lost else "warning" if exposure.places else "")
        order = f"To order: {order_text(facts.bill)}" if self._findings.ready else "Working out the order…"
        if is_in_money(network, design):
            order = f"{summary.size(design)}. {order}"
        elif money := facts.costs:
            order += f": {money.money(money.to_order)}{' and more' if money.unpriced_to_order else ''}"
        cautions = [NOT_COMPILED] if NOT_COMPILED in design.notes else []
        if is_in_money(network, design) and unpriced_text(design, facts.costs):
            where = " The Cost tab says what stood in for missing prices." if stand_ins(design) else ""
            cautions.append(f"{left_out(facts.costs, 3)}{where}".strip())
        if design.unlit:
            cautions.append(f"{count(len(design.unlit), 'hop')} cannot be lit: see Light")
        if links_to_lay(network, design):
            cautions.append("Needs new fibre, which is not in the order.")
        if facts.warnings:
            cautions.append(f"{count(len(facts.warnings), 'warning')}: see Notes")
        saved = f"{count(len(design.moves), 'move')}. {facts.saved}" if facts.saved else ""
        return [*texts, saved, exposure.text, order, "\n".join(cautions)]
