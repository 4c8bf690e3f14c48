"""The import dialog: what the files will become, and all that was assumed on the way."""

from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import QSize, QTimer
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QLineEdit,
    QProgressBar,
    QTabWidget,
    QWidget,
)

from ringplanner.analysis.light.summary import call_for_light
from ringplanner.analysis.summary import contents
from ringplanner.document.edits.attributes import parse_number
from ringplanner.document.edits.light import with_light
from ringplanner.document.import_draft import ImportDraft
from ringplanner.importing.options import Options
from ringplanner.importing.sources.report import DECIMAL_CONTROL
from ringplanner.importing.sources.source import KEPT_UNLESS_TOLD
from ringplanner.inventory.changes import headline
from ringplanner.model import InputError, Light, Network, Project
from ringplanner.model.checks import check_plannable
from ringplanner.text.words import count
from ringplanner.ui.dialogs.importing.columns import ColumnChooser
from ringplanner.ui.dialogs.importing.grooming import Grooming
from ringplanner.ui.dialogs.importing.map_choices import MapChoices
from ringplanner.ui.dialogs.importing.notes import Notes
from ringplanner.ui.dialogs.importing.preview import MapPreview
from ringplanner.ui.dialogs.importing.questions import Questions
from ringplanner.ui.widgets.basics import button, column, holding, label, named, row, set_tone
from ringplanner.ui.widgets.theme import Theme

TYPING_PAUSE_MILLISECONDS = 250
_DECIMAL_MARKS = {"as the table shows": None, "point (1.5)": "point", "comma (1,5)": "comma"}
_ENCODINGS = {
    "guess": None,
    "Western": "cp1252",
    "Central European": "cp1250",
    "Cyrillic": "cp1251",
    "Greek": "cp1253",
    "Turkish": "cp1254",
    "Baltic": "cp1257",
    "Japanese": "cp932",
    "Chinese, simplified": "gb18030",
    "Chinese, traditional": "big5",
    "Korean": "cp949",
    "Mac": "mac_roman",
    "DOS": "cp850",
}


def _choice(name: str, choices: dict[str, str | None]) -> QComboBox:
    box = named(QComboBox(), name)
    for title, value in choices.items():
        box.addItem(title, value)
    return box


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, draft: ImportDraft, theme: Theme) -> None:
        super().__init__(parent)
        self.draft, self._refusal, self._theme = draft, "", theme
        self._seen: set[str] = set()
        self.seen = QCheckBox("I have read the &warnings")
        self._accepted: set[str] = set()
        self.accept_live = QCheckBox("&Accept the changes to what is in service")
        self.keep = {mark: QCheckBox(f"Keep {mark} rows") for mark in KEPT_UNLESS_TOLD}
        self.setWindowTitle("Import")
        self.grooming = Grooming(draft)
        self.light, self._light_decided = QCheckBox("Check &reach and spare fibre"), False
        self.carry_all = QCheckBox("Carry &unprotected circuits and spurs")
        self.carry_all.setToolTip(
            "They get slots from end to end: spare ones on rings, or on systems. "
            "With spurs, hand-offs are allowed where they are needed."
        )
        self.columns, self.map = ColumnChooser(draft, theme), MapPreview(theme)
        self.map_choices = MapChoices(draft, self.map, theme)
        self.pages = QTabWidget(documentMode=True)
        self.pages.addTab(self.map_choices, "Layers and joins")
        self.pages.addTab(holding(column(self.columns)), "Columns")
        self.capacity = named(
            QLineEdit(placeholderText="one lightpath a pair"), "The traffic that one lightpath carries"
        )
        self.capacity.setFixedWidth(150)
        self.decimal, self.encoding = (
            _choice(DECIMAL_CONTROL, _DECIMAL_MARKS),
            _choice("Encoding", _ENCODINGS),
        )
        self.target = named(QComboBox(), "Where the import goes")
        self.target.addItems(["Open as a new network", "Add to the open network"])
        self.name = named(QLineEdit(placeholderText="Untitled"), "The project's name, which heads its papers")
        self._name_field = holding(row(label("Name"), self.name))
        self.summary, self._bar = label(bold=True, wrap=True), QProgressBar(textVisible=False)
        self.questions, self.notes = Questions(draft), Notes(draft, theme)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = self._buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self._suggested = button("Use the Suggested Names", draft.take_suggestions)
        self._again = named(button("Read Again", draft.read_again), "After correcting the files")
        self._pause = QTimer(self, singleShot=True, interval=TYPING_PAUSE_MILLISECONDS)
        self._lay_out()
        self._connect()
        draft.update()

    def _lay_out(self) -> None:
        self._capacity_field = holding(row(label("Capacity per lightpath"), self.capacity))
        self._decimal_field = holding(row(label(DECIMAL_CONTROL), self.decimal))
        self._encoding_field = holding(row(label("Encoding"), self.encoding))
        options = row(
            self._capacity_field,
            self._decimal_field,
            self._encoding_field,
            *self.keep.values(),
            self.light,
            self.carry_all,
            None,
            spacing=10,
        )
        self._top = top = row(self.pages, self.map, spacing=12)
        self._show_pages()
        self.name.setFixedWidth(220)
        heading = row(self.summary, self._bar, self._suggested, self._again, self.notes.all_shown)
        heading.setStretch(0, 1)
        layout = column(
            top,
            column(options, self.grooming, spacing=4),
            heading,
            self.questions,
            self.notes,
            row(self.target, self._name_field, None, self.accept_live, self.seen, self._buttons, spacing=14),
            margin=14,
            spacing=10,
        )
        layout.setStretch(0, 3)
        layout.setStretch(4, 1)
        self.setLayout(layout)
        self.target.setVisible(bool(self.draft.open_network.nodes))
        self.import_button.setDefault(True)
        self.resize(QSize(1180, 720).boundedTo(self.screen().availableSize() * 0.95))

    def _show_pages(self) -> None:
        is_map = bool(self.map_choices.tables)
        self.pages.tabBar().setVisible(is_map)
        self.pages.setCurrentIndex(0 if is_map else 1)
        self.pages.setVisible(bool(self.draft.tables))
        self._share_width()

    def _share_width(self) -> None:
        on_columns = self.pages.currentIndex()
        self._top.setStretch(0, 5 if on_columns else 2)
        self._top.setStretch(1, 2 if on_columns else 3)

    def _connect(self) -> None:
        self.draft.files_read.connect(self._show_pages)
        self.pages.currentChanged.connect(self._share_width)
        self.finished.connect(self.map_choices.typing.stop)
        self.map_choices.snap.valueChanged.connect(lambda: self.import_button.setEnabled(False))
        self.map_choices.crs.textEdited.connect(lambda: self.import_button.setEnabled(False))
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        self.finished.connect(self._pause.stop)
        self.finished.connect(self.draft.cancel)
        self.capacity.textEdited.connect(self._await_pause)
        self._pause.timeout.connect(self._take_options)
        self.decimal.activated.connect(self._take_options)
        self.encoding.activated.connect(self._take_options)
        self.target.activated.connect(lambda index: self.draft.set_adding(bool(index)))
        self.grooming.switched.connect(self._take_options)
        self.notes.all_shown.clicked.connect(self._show_state)
        self.questions.answered.connect(self.columns.go_to)
        self.grooming.ring_types.changed.connect(self._take_ring_types)
        self.light.hide()
        self.light.clicked.connect(self._decide_light)
        self.carry_all.hide()
        self.carry_all.setChecked(self.draft.carry_all)
        self.carry_all.clicked.connect(self.draft.set_carry_all)
        self.seen.clicked.connect(self._acknowledge)
        self.accept_live.clicked.connect(self._accept_live_changes)
        for mark, box in self.keep.items():
            box.hide()
            box.clicked.connect(lambda keep, mark=mark: self.draft.keep_rows(mark, keep))
        self.draft.changed.connect(self._show_state)
        self.draft.progressed.connect(self._show_progress)

    def _acknowledge(self, seen: bool) -> None:
        self._seen = set(self.draft.warnings if seen else ())
        self._show_state()

    def _accept_live_changes(self, accepted: bool) -> None:
        self._accepted = set(self.draft.result.unasked if accepted and self.draft.result else ())
        self._show_state()

    def _await_pause(self) -> None:
        self._pause.start()
        self.import_button.setEnabled(False)

    def _take_ring_types(self) -> None:
        if self.grooming.box.isChecked():
            self._take_options()

    def _decide_light(self, wanted: bool) -> None:
        self._light_decided = True
        self.light.setChecked(wanted)
        self.draft.set_options(replace(self.draft.options, light=wanted))

    def _offer_light(self, network: Network) -> None:
        """A new project of tables or maps gets it unasked if its data call for it, and are enough."""
        is_new = not (self.draft.adding or any(reading.project for reading in self.draft.readings))
        has_figures = any(link.loss is not None or link.spare_fibres is not None for link in network.links)
        self.light.setVisible(self.light.isChecked() or bool(is_new and call_for_light(network)))
        if (
            is_new
            and has_figures
            and not (self._light_decided or self.draft.working or network.settings.light)
        ):
            with suppress(InputError):
                check_plannable(with_light(network, Light()))
                self._decide_light(True)

    def _take_options(self) -> None:
        try:
            capacity = parse_number(self.capacity.text())
            options = Options.checked(capacity, self.decimal.currentData(), self.encoding.currentData())
        except InputError as error:
            self._refusal = f"Capacity: {error.problems[0]}"
            self._show_state()
        else:
            self._refusal = ""
            self.draft.set_options(
                replace(
                    self.draft.options,
                    capacity=options.capacity,
                    decimal=options.decimal,
                    encoding=options.encoding,
                    ring_types=self.grooming.types(),
                )
            )

    def _show_progress(self, report: tuple[str, float]) -> None:
        self.summary.setText(f"{report[0][:90]}…")
        self._bar.setValue(round(100 * report[1]))

    def _show_state(self) -> None:
        draft = self.draft
        problems = [self._refusal] if self._refusal else draft.problems
        result = None if problems else draft.result
        self._bar.setVisible(draft.working)
        self._suggested.setVisible(bool(draft.suggestions))
        self._again.setVisible(bool(draft.problems))
        if len(draft.readings) == 1:
            self.setWindowTitle(f"Import {draft.readings[0].file}")
        only_maps = bool(draft.tables) and len(draft.tables) == len(self.map_choices.tables)
        self._capacity_field.setVisible(bool(self.capacity.text()) or draft.has_traffic)
        self._decimal_field.setVisible(
            bool(draft.tables)
            and bool(not only_maps or draft.options.decimal or any(DECIMAL_CONTROL in p for p in problems))
        )
        unsure = any(reading.guessed_encoding for reading in draft.readings) or (
            problems and not draft.readings
        )
        self._encoding_field.setVisible(bool(unsure or draft.options.encoding))
        self.target.setCurrentIndex(int(bool(draft.adding)))
        self._name_field.setVisible(draft.adding is False)
        if result and not (draft.adding or self.name.isModified()):
            self.name.setText(result.project.network.name)
        warnings = draft.warnings if result else []
        self.seen.setVisible(bool(warnings))
        self.seen.setChecked(self._seen.issuperset(warnings))
        unasked = result.unasked if result else []
        self.accept_live.setVisible(bool(unasked))
        self.accept_live.setChecked(self._accepted.issuperset(unasked))
        self.import_button.setEnabled(
            result is not None
            and self.accept_live.isChecked()
            and self.seen.isChecked()
            and not (self._pause.isActive() or self.map_choices.typing.isActive())
        )
        for mark, box in self.keep.items():
            box.setVisible(mark in draft.options.rows or bool(result and mark in result.marks))
            box.setChecked(draft.options.keeps(mark))
        set_tone(self.summary, "bad" if problems or unasked else "")
        if draft.working and not problems:
            self._show_progress(("Reading", 0))
            return
        mend = " Type in a marked row to mend it." if draft.places_at_fault and draft.tables else ""
        self.summary.setText(
            f"{count(len(problems), 'error')}. Nothing can be imported yet.{mend}"
            if problems
            else self._outcome()
        )
        self.questions.ask()
        self.notes.tell(result, problems, self.questions.asked)
        self.map.show_preview(draft.preview if result else None, result.gaps if result else ())
        self.carry_all.setVisible(bool(draft.preview and draft.preview.offers_carry_all))
        # Last, since either may start the import again.
        if result:
            self.grooming.offer_for(result)
            self._offer_light(result.project.network)
        else:
            self.grooming.offer_types_that_are_missed()

    def named(self, project: Project) -> Project:
        if not self.name.isModified():
            return project
        return replace(project, network=replace(project.network, name=self.name.text().strip()))

    def _outcome(self) -> str:
        if not self.draft.result:
            return ""
        result = self.draft.result
        made = contents(result.project.network)
        return made if result.changes is None else f"{headline(result.changes)}, making {made}"
