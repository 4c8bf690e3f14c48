"""The tables for the field: the work list, and a pack of it for each site."""

from collections.abc import Sequence
from datetime import date
from operator import attrgetter
from typing import NamedTuple

from ringplanner.analysis.addresses import Address, address_of
from ringplanner.analysis.materials import FIBRE, Line, description_of, to_deliver
from ringplanner.analysis.shelves import ANY_FREE, ITS_OWN
from ringplanner.analysis.site_work import Job, jobs
from ringplanner.exporting.order_sheets import by_wavelength
from ringplanner.exporting.purchase_order import project_title
from ringplanner.exporting.sheets import Cell, Look, Sheet
from ringplanner.model import Design, Network

TITLE = "Work list"
IN_STEPS = (
    "This is a cut-over. Work by step, and within a step by stage. "
    "Start a stage only when every site has finished the one before."
)
FREEING = (
    "New work may reuse what is disconnected. "
    "Where a site's tasks begin with Disconnect, do those at every site first."
)
OLD_RINGS = "Work on an old ring comes last, once every site has connected its traffic anew."
NUMBERS = (
    "New shelves and cards are numbered from 1 at each site. The numbers are not positions in a rack or a "
    "shelf: use empty ones, and write down which."
)
LIVE_PORTS = (
    "The project does not record which ports are live. Check a port before you use it or disconnect it."
)
KEPT_PORTS = f'"{ITS_OWN}" is the port that the circuit has today.'
PAIRS = "Pairs are counted from 1 among a link's spare fibres. They are not the cable's own fibre numbers."


class Pack(NamedTuple):
    site: str
    address: Address
    arriving: list[Line]
    jobs: list[Job]
    notes: list[str]


def packs(network: Network, design: Design) -> list[Pack]:
    """Of the sites that have anything to receive or to do."""
    found = {node.id: Pack(node.id, address_of(node), [], [], []) for node in network.nodes}
    for line in by_wavelength(line for line in to_deliver(network, design) if line.item != FIBRE):
        found[line.site].arriving.append(line)
    for job in (work := jobs(network, design)):
        found[job.site].jobs.append(job)
    order = _order_of_work(network, work)
    for pack in found.values():
        actions, shelves, cards, ports = (
            set(map(attrgetter(name), pack.jobs)) for name in ("action", "shelf", "card", "port")
        )
        notes = (
            (NUMBERS, any(str(name).startswith("new") for name in shelves | cards)),
            (LIVE_PORTS, ANY_FREE in ports or any(action.startswith("Disconnect") for action in actions)),
            (KEPT_PORTS, ITS_OWN in ports),
            (PAIRS, not actions.isdisjoint(("Patch", "Take out a patch", "Pass through"))),
        )
        pack.notes.extend((*order, *(note for note, applies in notes if applies)))
    return [pack for pack in found.values() if pack.arriving or pack.jobs]


def _order_of_work(network: Network, work: Sequence[Job]) -> list[str]:
    if work and work[0].step:
        return [IN_STEPS]
    old = {ring.id for ring in network.unlocked_rings}
    frees = network.ceased and any(job.action == "Disconnect" and job.ring not in old for job in work)
    return [note for note, applies in ((FREEING, frees), (OLD_RINGS, old)) if applies]


def arriving_text(network: Network, line: Line) -> str:
    store = f"{line.from_store} from the store" if line.from_store else ""
    return "; ".join(filter(None, (description_of(network, line), line.wavelength, store)))


def _first_column(work: Sequence[Job]) -> int:
    return 0 if work and work[0].step else Job._fields.index("site")


def work_sheet(network: Network, design: Design) -> Sheet:
    """The tasks alone, in the order of the work."""
    first = _first_column(work := jobs(network, design))
    return Sheet(TITLE, Job._fields[first:], [job[first:] for job in work])


def packs_sheet(network: Network, design: Design) -> Sheet:
    """Every row has its site, so that a filter leaves a whole pack."""
    first, rows, looks = _first_column(jobs(network, design)), list[Sequence[Cell]](), dict[int, Look]()

    def add(site: str, action: str, details: str) -> None:
        rows.append((None, None, site, action, None, None, details, None, None, None, None)[first:])

    for pack in packs(network, design):
        looks[len(rows)] = Look.PAGE
        add(
            pack.site,
            "Site pack",
            f"{pack.address.after(pack.site)}\n{project_title(network)}, {date.today()}",
        )
        for note in pack.notes:
            add(pack.site, "Note", note)
        for line in pack.arriving:
            part = f"{line.part_number}: " if line.part_number else ""
            add(
                pack.site,
                "Arrives",
                f"{line.quantity - line.installed} × {part}{arriving_text(network, line)}",
            )
        rows += [job[first:] for job in pack.jobs]
    return Sheet(TITLE, Job._fields[first:], rows, looks)
