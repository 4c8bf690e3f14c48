"""The answer at a glance: what it costs, whether it lights, what is exposed and how good it is."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRectF, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from ringplanner.analysis import summary
from ringplanner.analysis.answers import COST, EXPOSURE, LIGHT, QUALITY
from ringplanner.analysis.money import amount, is_in_money, method_title
from ringplanner.document.document import Document
from ringplanner.document.edits.light import with_light
from ringplanner.document.findings import Findings
from ringplanner.document.planning_run import Planner
from ringplanner.drawing.diagrams.bars import paint_bars
from ringplanner.model import NEEDED, Design, Light, Network
from ringplanner.model.light_inputs import lacking_for_light
from ringplanner.model.progress import NOT_COMPILED
from ringplanner.text.words import capitalised, count, those_that_apply
from ringplanner.ui.panels.answer_line import AnswerLine
from ringplanner.ui.panels.search_plot import SearchPlot
from ringplanner.ui.widgets.basics import button, column, holding, label, row, set_tone
from ringplanner.ui.widgets.messages import tell
from ringplanner.ui.widgets.theme import Theme

BARS_EXPLAINED = {
    "1+1": "1+1 gives every lightpath a ring of its own.",
    "RPA": "RPA is the published ring partition algorithm, which is quick.",
    "fewest ADMs": "The run first finds the design with the fewest ADMs, and then looks for cheaper ones.",
    "lower bound": "No design can beat the lower bound, but there may be none that reaches it.",
}
DETAILS = {
    COST: "Show the order, and where the money goes",
    LIGHT: "Show each hop's budget",
    EXPOSURE: "Show what each failure would lose",
    QUALITY: "Show or hide the comparison, and what the bound holds for",
}


def _explained(network: Network, design: Design) -> str:
    given = summary.assumptions(network, design)
    sentences = [
        f"Planned with: {method_title(network, design)}.",
        f"The bound holds {given}." if given else "",
    ]
    sentences += (BARS_EXPLAINED.get(name, "") for name in summary.compared(network, design))
    return " ".join(filter(None, sentences))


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
            self.setFixedHeight(len(self._figures) * (self.fontMetrics().height() + 1))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._figures:
            with QPainter(self) as painter:
                paint_bars(painter, QRectF(self.rect()), self._figures, self._theme.colours)


class Answer(QWidget):
    plan_requested = Signal()
    # With the topic whose detail is wanted.
    opened = Signal(str)

    def __init__(self, document: Document, findings: Findings, planner: Planner, theme: Theme) -> None:
        super().__init__()
        self._document, self._findings, self._planner = document, findings, planner
        self.total, self.guidance = label(scale=1.9, bold=True), label(tone="muted", wrap=True)
        self.lines = {
            topic: AnswerLine(topic, theme, *([self.total] if topic == COST else [])) for topic in DETAILS
        }
        for topic, line in self.lines.items():
            line.setToolTip(DETAILS[topic])
            line.clicked.connect(partial(self._open, topic))
        self.lines[QUALITY].setCheckable(True)
        self.bars, self.plot = _Bars(theme), SearchPlot(planner, theme)
        self.assumptions = label(tone="muted", wrap=True)
        self._comparison = holding(column(self.bars, self.assumptions, spacing=4))
        self.saved, self.warning = label(bold=True, wrap=True), label(tone="warning", wrap=True)
        self.hand_offs = button("", self._allow_hand_offs)
        self.hand_offs.setToolTip(
            "They would change rings where they must, and run unprotected only on spurs."
        )
        self.check_light = button("Check Reach and Fibre", self._switch_light_on)
        self.check_light.setToolTip(
            "Work out every hop's budget, and order the optics and filters that light it."
        )
        rest = column(self.guidance, self.plot, self._comparison, self.saved, self.warning, spacing=4)
        rest.setContentsMargins(12, 2, 10, 4)
        layout, offers = column(spacing=0), {LIGHT: self.check_light, EXPOSURE: self.hand_offs}
        for topic, line in self.lines.items():
            layout.addWidget(line)
            if topic in offers:
                layout.addLayout(under := row(offers[topic], None))
                under.setContentsMargins(line.indent, 0, 0, 0)
        layout.addLayout(rest)
        layout.setContentsMargins(0, 4, 0, 0)
        self.setLayout(layout)
        for signal in (document.changed, findings.changed, planner.running_changed, self.plot.changed):
            signal.connect(self._refresh)
        self._refresh()

    def _open(self, topic: str, _: bool = False) -> None:
        if topic == QUALITY:
            self._refresh()
        else:
            self.opened.emit(topic)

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
            self.opened.emit(LIGHT)

    def _refresh(self) -> None:
        network, facts = self._document.network, self._findings.facts
        # While the plot is on show the search is ahead of the design, and only the plot's figure is told.
        design = self._document.design if self.plot.best is None else None
        said = {answer.topic: answer for answer in facts.answers} if design else {}
        for topic, line in self.lines.items():
            answer = said.get(topic)
            text = answer.text.removeprefix(answer.figure).strip() if answer else ""
            line.say(text, answer.tone if answer else "", topic != LIGHT or bool(network.settings.light))
            line.setVisible(bool(answer) or topic == COST)
        self.total.setText(said[COST].figure if COST in said else self._total())
        set_tone(self.total, "" if design or self.plot.best is not None else "muted")
        self._comparison.setVisible(QUALITY in said and self.lines[QUALITY].isChecked())
        self.bars.show_design(network, design)
        saved = f"{count(len(design.moves), 'move')}. {facts.saved}" if design and facts.saved else ""
        cautions = those_that_apply(
            (NOT_COMPILED, design and NOT_COMPILED in design.notes),
            (f"{count(len(facts.warnings), 'warning')}: see Notes", facts.warnings),
        )
        for text_label, text in (
            (self.guidance, self._guidance()),
            (self.assumptions, _explained(network, design) if design else ""),
            (self.saved, saved),
            (self.warning, "\n".join(cautions) if design else ""),
        ):
            text_label.setText(text)
            text_label.setVisible(bool(text))
        more, running = facts.carried_by_hand_offs, self._planner.running
        verb = "Protect" if network.settings.carry_all else "Carry"
        self.hand_offs.setText(f"{verb} {more:,} More with Hand-offs")
        self.hand_offs.setVisible(bool(more and not running))
        self.check_light.setVisible(bool(facts.call_for_light and not running))

    def _total(self) -> str:
        network, design = self._document.network, self._document.design or self._document.outdated_design
        currency = network.catalogue.currency
        if (best := self.plot.best) is not None:
            return amount(best, currency) if self.plot.in_money else count(best, "ADM")
        if not design:
            return "No design yet"
        return (
            amount(design.cost or 0, currency) if is_in_money(network, design) else count(design.adms, "ADM")
        )

    def _guidance(self) -> str:
        document, facts = self._document, self._findings.facts
        if self.plot.best is not None:
            return "This is the best so far. Stop keeps it."
        if document.design and not self._findings.ready:
            return "" if facts.warnings else "Working out the order…"
        if document.design:
            return (
                "" if facts.answers else f"{capitalised(summary.verdict(document.network, document.design))}."
            )
        if document.relighting:
            return "Lighting the same rings again…"
        if document.outdated_design:
            return "Out of date: the network has changed since this design. Press F5 to plan again."
        return f"Press F5 to put the {document.network.demand.service_noun}s on rings."
