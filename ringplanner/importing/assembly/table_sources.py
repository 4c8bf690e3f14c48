"""Settling the tables of an import, and reading each into a source."""

from collections.abc import Sequence

from ringplanner.importing.assembly.accounting import Entry, with_flags
from ringplanner.importing.options import Options
from ringplanner.importing.prices.parts import read_prices
from ringplanner.importing.prices.spares import read_spares
from ringplanner.importing.records.headings import PRICES, SPARES
from ringplanner.importing.sources.report import Report
from ringplanner.importing.sources.source import Source
from ringplanner.importing.tables.columns.choices import Remembered
from ringplanner.importing.tables.counting import check_tables
from ringplanner.importing.tables.rows import read_table
from ringplanner.importing.tables.settling.rounds import Settled, settle, with_roles
from ringplanner.importing.tables.table import Table
from ringplanner.model import InputError, Network, Progress


def read_tables(
    tables: Sequence[Table],
    base: Network,
    others: Sequence[Source],
    entries: list[Entry],
    options: Options,
    report: Report,
    progress: Progress,
) -> Remembered:
    """Fill `entries`, so that a refusal too can say how far it got. Gives what the network is to remember."""
    settled, remembered = settle(tables, options, base, others, report)
    entries += [Entry(table, each.layout, list(each.questions)) for table, each in settled.items()]
    check_tables({entry.table: entry.layout for entry in entries}, options, alone=not (others or base.nodes))
    # An error in a file's structure would make false errors of whatever refers to it.
    unread = bool(report.errors)
    for entry in entries:
        report.questions = []
        try:
            entry.source = _source(entry.table, settled[entry.table], options, report, progress)
        except InputError as error:
            report.refused(entry.table.title, error)
            unread = True
        answers = {question.answer for question in entry.questions if question.answer}
        asked = [question for question in report.questions if question.answer not in answers]
        entry.questions += [with_roles(entry.table, settled[entry.table], each, options) for each in asked]
        for question in () if options.in_window else entry.questions:
            report.warn(entry.table.title, with_flags(entry, question, tables))
    if unread:
        report.raise_errors()
    return remembered


def _source(table: Table, settled: Settled, options: Options, report: Report, progress: Progress) -> Source:
    if settled.layout.kind == PRICES:
        return read_prices(table, settled.layout, options, report)
    if settled.layout.kind == SPARES:
        return read_spares(table, settled.layout, options, report)
    if table.is_drawn_as(settled.layout.kind):
        from ringplanner.importing.maps.features import read_features

        return read_features(table, settled.layout, options, report, progress)
    source = read_table(table, settled.layout, settled.known, options, report, progress)
    if options.crs and source.geographic is False:
        from ringplanner.importing.maps.coordinate_systems import place_on_the_earth

        place_on_the_earth(source, options.crs, report)
    return source
