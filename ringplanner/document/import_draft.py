"""An import that is still being set up. Each change of its options works it out again, on another thread."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from ringplanner.analysis.money import has_prices
from ringplanner.analysis.pieces import pieces_of
from ringplanner.api import with_checked_design
from ringplanner.document.edits.carrying import calls_for_carry_all, carrying_all
from ringplanner.document.edits.light import with_light
from ringplanner.document.edits.runs import minimising
from ringplanner.document.job import Job
from ringplanner.drawing.map.camera import Projection
from ringplanner.drawing.map.geometry import Geometry
from ringplanner.drawing.map.layout import with_every_node_drawn
from ringplanner.importing.assembly.assembler import Imported, assemble
from ringplanner.importing.options import Options
from ringplanner.importing.reading import Reading
from ringplanner.importing.records.headings import LINKS, MATRIX, NODES
from ringplanner.importing.sources.accounts import Account, Layout, Question
from ringplanner.importing.sources.gaps import Gap
from ringplanner.importing.sources.report import Refusal
from ringplanner.importing.sources.source import Place
from ringplanner.importing.tables.table import Table
from ringplanner.model import COST, Light, Network, Progress, RingType

# Reads the files, in the given encoding if they do not show theirs.
Reader = Callable[[str | None, Progress], Sequence[Reading]]


class Preview(NamedTuple):
    network: Network
    geometry: Geometry
    # Of a map: how many pieces its fibre is in, and the numbers of the links outside the largest.
    pieces: int
    apart: Sequence[int]
    # It is a new project, whose data call for that.
    offers_carry_all: bool = False


def _is_whole_network(readings: Sequence[Reading]) -> bool:
    kinds = {table.layout.kind for reading in readings for table in reading.tables}
    sources = [source for reading in readings for source in reading.sources]
    return (
        {NODES, LINKS} <= kinds
        or any(s.sites and s.spans for s in sources)
        or any(r.project for r in readings)
    )


def question_text(asked: tuple[Table, Question]) -> str:
    return f"{asked[0].title}: {asked[1].text}."


class ImportDraft(QObject):
    files_read = Signal()
    progressed = Signal(object)
    changed = Signal()

    def __init__(self, read: Reader, open_network: Network, adding: bool | None, parent: QObject) -> None:
        """With `adding` None, whole networks open on their own, and parts are added to the open one."""
        super().__init__(parent)
        self._read, self.open_network = read, open_network
        self.adding = adding if open_network.nodes else False
        self.options = Options(in_window=True)
        # Whether it is taken where it is offered.
        self.carry_all = True
        # How each table was last read. They stay on show while the next result is worked out.
        self.accounts: Mapping[Table, Account] = {}
        self.readings: Sequence[Reading] = ()
        self.result: Imported | None = None
        # Of the last result, which stays on show while the next is worked out.
        self.preview: Preview | None = None
        self.problems: Sequence[str] = ()
        self.suggestions: Mapping[str, str] = {}
        self.places_at_fault: Collection[Place] = ()
        self.ring_types_missed: Sequence[RingType] = ()
        self._job: Job | None = None

    @property
    def working(self) -> bool:
        return self._job is not None

    @property
    def tables(self) -> list[Table]:
        return [table for reading in self.readings for table in reading.tables]

    def layout(self, table: Table) -> Layout:
        account = self.accounts.get(table)
        return self.options.layouts.get(table) or (account.layout if account else table.layout)

    @property
    def has_traffic(self) -> bool:
        """Whether the files give volumes, which only a capacity turns into lightpaths."""
        layouts = map(self.layout, self.tables)
        services = (
            each for reading in self.readings for source in reading.sources for each in source.circuits
        )
        return any(each.kind == MATRIX or "volume" in each.roles for each in layouts) or any(
            each.volume is not None or each.gbps is not None for each in services
        )

    @property
    def questions(self) -> list[tuple[Table, Question]]:
        return [
            (table, question) for table, account in self.accounts.items() for question in account.questions
        ]

    @property
    def warnings(self) -> list[str]:
        """The questions are among them."""
        return [*map(question_text, self.questions), *self.result.warnings] if self.result else []

    def set_layout(self, table: Table, layout: Layout | None) -> None:
        """None goes back to the guess."""
        others = {each: chosen for each, chosen in self.options.layouts.items() if each is not table}
        self.set_options(replace(self.options, layouts=others | ({table: layout} if layout else {})))

    def overrule(self, gap: Gap) -> None:
        """Join it or part it. A second time takes that back."""
        joins = dict(self.options.joins)
        if joins.pop(gap.ends, None) is None:
            joins[gap.ends] = not gap.joined
        self.set_options(replace(self.options, joins=joins))

    def mend(self, table: Table, row: int, column: int, text: str) -> None:
        cells = {**self.options.mended.get(table, {}), (row, column): text}
        self.set_options(replace(self.options, mended={**self.options.mended, table: cells}))

    def keep_rows(self, mark: str, keep: bool) -> None:
        self.set_options(replace(self.options, rows={**self.options.rows, mark: keep}))

    def set_adding(self, adding: bool) -> None:
        self.adding = adding
        self.update()

    def set_carry_all(self, wanted: bool) -> None:
        self.carry_all = wanted
        self.update()

    def set_options(self, options: Options) -> None:
        if options.encoding != self.options.encoding:
            self.readings, options = (), replace(options, layouts={}, mended={})
        self.options = options
        self.update()

    def take_suggestions(self) -> None:
        self.set_options(replace(self.options, corrections={**self.options.corrections, **self.suggestions}))

    def read_again(self) -> None:
        self.readings = ()
        self.set_options(replace(self.options, layouts={}, mended={}))

    def update(self) -> None:
        if self.readings:
            base = self.open_network if self.adding else None
            self._start(
                partial(_assembled, self.readings, self.options, base, self.carry_all), self._take_result
            )
        else:
            self._start(partial(self._read, self.options.encoding), self._take_readings)

    def cancel(self) -> None:
        if self._job:
            self._job.abandon()
        self._job = None

    def _start(self, work: Callable[[Progress], object], take: Callable[[Job], None]) -> None:
        self.cancel()
        self.result, self.problems, self.suggestions, self.places_at_fault = None, (), {}, ()
        self.ring_types_missed = ()
        self._job = job = Job(lambda job: work(job.progress()), self)
        job.reported.connect(self.progressed)
        job.finished.connect(partial(self._finish, job, take))
        self.changed.emit()

    def _finish(self, job: Job, take: Callable[[Job], None]) -> None:
        self._job = None
        if job.error:
            self.problems, self.preview = job.error.problems, None
            self.accounts = {}
            if isinstance(job.error, Refusal):
                self._take_accounts(job.error.accounts)
                self.suggestions, self.places_at_fault = job.error.suggestions, job.error.places
                self.ring_types_missed = job.error.ring_types
        else:
            take(job)
        self.changed.emit()

    def _take_readings(self, job: Job) -> None:
        self.readings, self.accounts = job.result, {}
        if self.adding is None:
            self.adding = not _is_whole_network(self.readings)
        self.files_read.emit()
        self.update()

    def _take_result(self, job: Job) -> None:
        self.result, self.preview = job.result
        self._take_accounts(job.result[0].accounts)

    def _take_accounts(self, accounts: Sequence[Account]) -> None:
        self.accounts = {account.table: account for account in accounts}


def _assembled(
    readings: Sequence[Reading], options: Options, base: Network | None, carry_all: bool, progress: Progress
) -> tuple[Imported, Preview]:
    imported = assemble(readings, options, progress, base)
    progress.begin("Laying out")
    project = with_checked_design(imported.project)
    network = with_every_node_drawn(project.network)
    if options.light and not network.settings.light:
        network = with_light(network, Light())
    is_new = base is None and not any(reading.project for reading in readings)
    offered = is_new and not network.settings.carry_all and calls_for_carry_all(network)
    if offered and carry_all:
        network = carrying_all(network)
    if is_new and has_prices(network):
        network = minimising(network, COST)
    geometry = Geometry(network, Projection.of(network))
    pieces = (
        pieces_of(network) if any(table.layer for reading in readings for table in reading.tables) else []
    )
    apart = [geometry.link_number[link.id] for piece in pieces[1:] for link in piece.links]
    return replace(imported, project=replace(project, network=network)), Preview(
        network, geometry, len(pieces), apart, offered
    )
