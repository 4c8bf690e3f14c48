"""Which file extension gives which export."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from ringplanner.analysis.exposure import Exposure
from ringplanner.analysis.failures import Result, Simulator
from ringplanner.exporting import light_sheets, order_sheets, service_sheets, sheets, work_sheets
from ringplanner.exporting.cost_sheets import cost_sheets
from ringplanner.exporting.csv_text import csv_bytes
from ringplanner.exporting.cut_over_sheets import cut_over_sheet
from ringplanner.exporting.miles import with_miles
from ringplanner.exporting.purchase_order import purchase_order
from ringplanner.formats.design_json import design_to_json
from ringplanner.formats.json_text import json_bytes
from ringplanner.inventory.rearranging import rearranges
from ringplanner.model import Design, InputError, Network, OutputError, Progress
from ringplanner.text.lengths import MILES

Writer = Callable[[Network, Design, Progress], bytes]


def design_json(_: Network, design: Design, progress: Progress) -> bytes:
    return json_bytes(design_to_json(design))


def design_csv(network: Network, design: Design, progress: Progress) -> bytes:
    return csv_bytes(service_sheets.services_sheet(network, design))


def materials_csv(network: Network, design: Design, progress: Progress) -> bytes:
    return csv_bytes(order_sheets.materials_sheet(network, design))


def materials_workbook(network: Network, design: Design, progress: Progress) -> bytes:
    from ringplanner.exporting.workbook import workbook_bytes

    return workbook_bytes(
        [[sheet(network, design)] for sheet in (order_sheets.materials_sheet, order_sheets.totals_sheet)]
    )


def _order(network: Network, design: Design) -> list[Callable[[Network, Design], sheets.Sheet]]:
    tables = order_sheets.order_sheet, order_sheets.site_totals_sheet, order_sheets.deliveries_sheet
    return [*tables, *_packs(network, design)]


def _packs(network: Network, design: Design) -> list[Callable[[Network, Design], sheets.Sheet]]:
    return [work_sheets.packs_sheet, *([cut_over_sheet] if rearranges(network, design) else [])]


def order_workbook(network: Network, design: Design, progress: Progress) -> bytes:
    from ringplanner.exporting.workbook import workbook_bytes

    # Scripts may read the plain tables by their places, so the sheet for people comes after them.
    pages = [[sheet(network, design)] for sheet in (*_order(network, design), purchase_order)]
    return workbook_bytes(pages, shown=len(pages) - 1)


def order_pdf(network: Network, design: Design, progress: Progress) -> bytes:
    with _needing_qt():
        from ringplanner.exporting.papers import order_bytes
    return order_bytes(network, design)


def work_workbook(network: Network, design: Design, progress: Progress) -> bytes:
    from ringplanner.exporting.workbook import workbook_bytes

    return workbook_bytes([[sheet(network, design)] for sheet in _packs(network, design)])


def work_pdf(network: Network, design: Design, progress: Progress) -> bytes:
    with _needing_qt():
        from ringplanner.exporting.papers import packs_bytes
    return packs_bytes(network, design, progress)


def order_csv(network: Network, design: Design, progress: Progress) -> bytes:
    return csv_bytes(order_sheets.deliveries_sheet(network, design))


def work_csv(network: Network, design: Design, progress: Progress) -> bytes:
    return csv_bytes(work_sheets.work_sheet(network, design))


def cut_over_csv(network: Network, design: Design, progress: Progress) -> bytes:
    return csv_bytes(cut_over_sheet(network, design))


def cut_over_workbook(network: Network, design: Design, progress: Progress) -> bytes:
    from ringplanner.exporting.workbook import workbook_bytes

    return workbook_bytes([[sheet(network, design)] for sheet in (cut_over_sheet, work_sheets.work_sheet)])


def _sweep(network: Network, design: Design, progress: Progress) -> list[Result]:
    simulator = Simulator(network, design)
    return list(map(simulator.result, progress.track("Simulating failures", simulator.failures())))


def _says_more_of_sites(network: Network) -> bool:
    return any(node.columns or node.aliases or not node.equipment for node in network.nodes)


def design_workbook(network: Network, design: Design, progress: Progress) -> bytes:
    from ringplanner.exporting.workbook import workbook_bytes

    results = _sweep(network, design, progress)
    details = (
        order_sheets.materials_sheet,
        sheets.rings_sheet,
        *([sheets.systems_sheet] if design.system_by_id else []),
        service_sheets.lightpaths_with_delays,
        *([service_sheets.circuits_with_delays] if network.circuits else []),
        *([service_sheets.cross_connects_sheet] if design.carried else []),
        *([sheets.exposure_sheet] if Exposure.of(network, design).places else []),
        *(
            _order(network, design)
            if network.grooms
            or design.locked
            or design.retired
            or design.system_by_id
            or network.settings.light
            else []
        ),
        sheets.links_with_own_columns,
    )
    pages = [
        [
            sheets.summary_with_delays(network, design, results),
            order_sheets.totals_sheet(network, design),
        ],
        *([sheet(network, design)] for sheet in details),
        *([sheet] for sheet in light_sheets.light_sheets(network, design)),
        *([[sheets.sites_sheet(network, design)]] if _says_more_of_sites(network) else []),
        [sheets.failures_sheet(results)],
        *([[sheets.detours_sheet(network, design)]] if design.rerouted else []),
        *([sheet] for sheet in cost_sheets(network, design)),
    ]
    in_miles = network.length_unit == MILES
    return workbook_bytes([list(map(with_miles, page)) for page in pages] if in_miles else pages)


@contextmanager
def _needing_qt() -> Iterator[None]:
    try:
        yield
    except ImportError as error:
        raise OutputError(
            f"A PDF needs Qt, which cannot be loaded ({error}). Install that library."
        ) from None


def design_report(network: Network, design: Design, progress: Progress) -> bytes:
    with _needing_qt():
        from ringplanner.exporting.report import report_bytes
    return report_bytes(network, design, _sweep(network, design, progress), progress)


def design_geojson(network: Network, design: Design, progress: Progress) -> bytes:
    from ringplanner.exporting.design_maps import geojson_bytes

    return geojson_bytes(network, design, progress)


def design_kml(network: Network, design: Design, progress: Progress) -> bytes:
    from ringplanner.exporting.design_maps import kml_bytes

    return kml_bytes(network, design, progress)


MAP_WRITERS: Mapping[str, Writer] = {".geojson": design_geojson, ".kml": design_kml}
DESIGN_WRITERS: Mapping[str, Writer] = {
    ".json": design_json,
    ".csv": design_csv,
    ".xlsx": design_workbook,
    ".pdf": design_report,
    **MAP_WRITERS,
}
MATERIALS_WRITERS: Mapping[str, Writer] = {".csv": materials_csv, ".xlsx": materials_workbook}
ORDER_WRITERS: Mapping[str, Writer] = {".csv": order_csv, ".xlsx": order_workbook, ".pdf": order_pdf}
WORK_WRITERS: Mapping[str, Writer] = {".csv": work_csv, ".xlsx": work_workbook, ".pdf": work_pdf}
CUT_OVER_WRITERS: Mapping[str, Writer] = {".csv": cut_over_csv, ".xlsx": cut_over_workbook}
# By the name of the argument that asks for one.
WRITERS = {
    "output": DESIGN_WRITERS,
    "bom": MATERIALS_WRITERS,
    "order": ORDER_WRITERS,
    "work_list": WORK_WRITERS,
    "cut_over": CUT_OVER_WRITERS,
}


def writer_for(path: Path, writers: Mapping[str, Writer]) -> Writer:
    if writer := writers.get(path.suffix.lower()):
        return writer
    raise InputError(f"{path}: the extension chooses the format. End the name in {' or '.join(writers)}.")
