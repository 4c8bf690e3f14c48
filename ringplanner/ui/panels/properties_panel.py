"""The properties of the selection."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import islice

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFormLayout, QFrame, QScrollArea, QWidget

from ringplanner.analysis.light.equipment import ring_channel
from ringplanner.document.document import Document
from ringplanner.document.edits.attributes import NAME, Attribute, attributes, typed
from ringplanner.document.edits.typing_in import Entry, items_by_id
from ringplanner.model import Bearer, InputError, Ring, RingPlannerError, Selection
from ringplanner.model.selection import Kind
from ringplanner.text.words import count, listed
from ringplanner.ui.grids.editable_table import offer_completions
from ringplanner.ui.panels.system_view import SystemView
from ringplanner.ui.widgets.basics import Field, column, holding, label, row, tooltip
from ringplanner.ui.widgets.descriptions import describe
from ringplanner.ui.widgets.messages import wait_for_edit
from ringplanner.ui.widgets.theme import Theme

MOST_COMPARED, LONGEST_BESIDE = 500, 14


class _Property(Field):
    """Commits on Enter or on leaving. Esc puts the value back."""

    def __init__(self, title: str, commit: Callable[[str], None]) -> None:
        super().__init__()
        self._value, self._commit, self._committing = "", commit, False
        self.setAccessibleName(title)
        self.editingFinished.connect(self._finish)

    def show_value(self, value: str, implied: str = "") -> None:
        self._value = value
        self.setText(value)
        self.setCursorPosition(0)
        self.setPlaceholderText(implied)
        self.setToolTip(tooltip(value or implied))

    def _finish(self) -> None:
        if not self._committing and (self.isModified() or self.text() != self._value):
            self.setModified(False)
            # A slow change opens a dialog, and losing the focus to that must not commit it again.
            self._committing = True
            try:
                self._commit(self.text())
            finally:
                self._committing = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.setText(self._value)
        else:
            super().keyPressEvent(event)


class PropertiesPanel(QScrollArea):
    def __init__(self, document: Document, theme: Theme, loads: Callable[[], Mapping[str, int]]) -> None:
        super().__init__(widgetResizable=True)
        self._document, self._loads = document, loads
        self.title, self.facts = label(bold=True, scale=1.1, wrap=True), label(tone="muted", wrap=True)
        self.refusal = label(tone="bad", wrap=True)
        self.fields: dict[str, _Property] = {}
        self._form_for: object = ()
        self._form, self.system = QWidget(), SystemView(document, theme)
        self.heading = row(self.title)
        self.heading.setStretch(0, 1)
        self._layout = column(
            self.heading, self.facts, self.system, self._form, self.refusal, None, margin=10, spacing=6
        )
        self.content = holding(self._layout)
        self.setWidget(self.content)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(200)
        document.changed.connect(self._refresh)
        document.selection_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        network, selection = self._document.network, self._document.selection
        kind = selection.kind
        names = sorted(selection.ids(kind)) if kind else []
        form_for = (
            kind,
            len(names) > 1,
            network.plant.geographic,
            self._attributes(kind, len(names) > 1) if kind else (),
        )
        if self._form_for != form_for:
            self._form_for = form_for
            self._build_form(kind, len(names) > 1)
        self.refusal.hide()
        self._form.setVisible(kind is not None)
        self.show_facts()
        if kind is None:
            self.title.setText(
                f"Taken out: {listed(sorted(selection.retired), 3)}" if selection.retired else ""
            )
            return
        noun, design = kind[:-1], self._document.design
        if kind == "systems" and design and all(design.is_wavelength(design.system_by_id[n]) for n in names):
            noun = "wavelength"
        named = f" {names[0]}" if kind == "systems" else ""
        self.title.setText(noun.capitalize() + named if len(names) == 1 else count(len(names), noun))
        if "channel" in self.fields and (ring := self._bearer):
            self.fields["id"].show_value(ring.id)
            channel = design and ring_channel(network, design, ring)
            self.fields["channel"].show_value(
                str(channel or ("" if network.settings.light else ring.channel or ""))
            )
        for attribute in self._attributes(kind, len(names) > 1):
            items = [items_by_id(network, kind)[name] for name in islice(names, MOST_COMPARED)]
            texts = {attribute.text(network, item) for item in items}
            if len(texts) > 1 or len(names) > MOST_COMPARED:
                self.fields[attribute.key].show_value("", "various")
            else:
                implied = {typed(attribute.implied_by(network, design, item)) for item in items}
                self.fields[attribute.key].show_value(min(texts), min(implied) if len(implied) == 1 else "")

    @property
    def _bearer(self) -> Bearer | None:
        design, selection = self._document.design, self._document.selection
        if design and selection.kind == "systems":
            return design.system_by_id.get(min(selection.systems))
        return self._document.ring_in_view

    def show_facts(self) -> None:
        self.facts.setText(
            describe(self._document, self._document.selection, self._loads()).partition("\n")[2]
        )
        self.facts.setVisible(bool(self.facts.text()))

    def _attributes(self, kind: Kind, several: bool) -> list[Attribute]:
        if kind in ("rings", "systems"):
            return []
        return [
            each
            for each in attributes(kind, self._document.network, unused_too=True)
            if not (several and each is NAME)
        ]

    def _build_form(self, kind: Kind | None, several: bool) -> None:
        form = QFormLayout()
        form.setContentsMargins(0, 0, 0, 0)
        form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        form.setVerticalSpacing(3)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for field in self.fields.values():
            field.blockSignals(True)
        self.fields = {}
        if kind in ("rings", "systems") and not several:
            for key, title in (("id", "Name"), ("channel", "Channel")):
                self.fields[key] = _Property(title, partial(self._change_ring, key))
                form.addRow(title, self.fields[key])
        elif kind:
            for attribute in self._attributes(kind, several):
                field = self.fields[attribute.key] = _Property(
                    attribute.title, partial(self._enter, kind, attribute)
                )
                offer_completions(field, self._document.network, attribute)
                form.addRow(label(attribute.title, wrap=len(attribute.title) > LONGEST_BESIDE), field)
        old, self._form = self._form, holding(form)
        self._layout.replaceWidget(old, self._form)
        old.hide()
        old.deleteLater()

    def _enter(self, kind: Kind, attribute: Attribute, text: str) -> None:
        names = sorted(self._document.selection.ids(kind))
        entries = [Entry(name, [(attribute, text)], f"{name}: " if len(names) > 1 else "") for name in names]
        try:
            self._document.enter(f"Change {attribute.title}", kind, entries)
        except InputError as error:
            self._refuse(error)

    def _change_ring(self, key: str, text: str) -> None:
        from ringplanner.revising.rings import parse_channel, rename_ring, set_channel

        document, ring = self._document, self._bearer
        assert ring and document.design
        given = document.network, document.design, ring.id
        try:
            if key == "id":
                changed = wait_for_edit(self, document.network, lambda: rename_ring(*given, text))
                kind: Kind = "rings" if isinstance(ring, Ring) else "systems"
                document.revise(f"Rename {kind[:-1].title()}", *changed, Selection.of(kind, [text.strip()]))
            else:
                changed = wait_for_edit(
                    self, document.network, lambda: set_channel(*given, parse_channel(text))
                )
                document.revise("Change Channel", *changed)
        except RingPlannerError as error:
            self._refuse(error)

    def _refuse(self, error: RingPlannerError) -> None:
        self.refusal.setText(error.problems[0])
        self.refusal.show()
