"""The work list as the field reads it: with customers, shelves, cards and ports."""

from collections import defaultdict
from functools import partial
from itertools import compress, count, repeat
from typing import NamedTuple

from ringplanner.analysis.cut_over import own_customer
from ringplanner.analysis.remembering import remembered
from ringplanner.analysis.shelves import Card, Ports, shelf_names
from ringplanner.analysis.step_tasks import work_by_stage
from ringplanner.analysis.work import work_list
from ringplanner.model import Design, Network

# Fibre is patched at a panel, also where its ring has a shelf.
_AT_NO_SHELF = frozenset(("Patch", "Take out a patch", "Take out its patches"))


class Job(NamedTuple):
    """Only a cut-over has steps. Each stage of one is finished at every site before the next begins."""

    step: int | None
    stage: int | None
    site: str
    action: str
    ring: str | None
    service: str | None
    details: str
    customer: str | None
    shelf: str | None
    card: str | None
    port: int | str | None


@remembered
def jobs(network: Network, design: Design) -> list[Job]:
    """In the order of the work."""
    staged = work_by_stage(network, design)
    tasks = [task for *_, task in staged] if staged else work_list(network, design)
    if not tasks:
        return []
    shelves = shelf_names(design, tasks)
    ports = Ports(network, design, tasks, shelves)
    customers: dict[str | None, str | None] = {
        name: own_customer(each) for name, each in network.demand.service_by_id.items() if each.columns
    }
    # Column by column, which is several times as fast as task by task.
    steps, stages, *_ = zip(*staged, strict=True) if staged else (repeat(None), repeat(None))
    sites, actions, rings, services, details = zip(*tasks, strict=True)
    in_shelf = list(map(shelves.get, zip(sites, rings, strict=True)))
    for place in compress(count(), map(_AT_NO_SHELF.__contains__, actions)):
        in_shelf[place] = None
    columns = steps, stages, sites, actions, rings, services, details, map(customers.get, services), in_shelf
    rows = zip(*columns, *zip(*ports.of_task, strict=True), strict=False)
    found: list[Job] = list(map(partial(tuple.__new__, Job), rows))
    for place, cards in sorted(_before_connecting(found, ports).items(), reverse=True):
        step, stage, *_ = found[place]
        found[place:place] = [
            Job(step, stage, *task, None, shelves[task.site, task.ring], name, None) for name, task in cards
        ]
    return found


def _before_connecting(found: list[Job], ports: Ports) -> dict[int, list[Card]]:
    """The cards that a site needs in one stage go in together, before the first of them is needed."""
    first, cards = dict[object, int](), defaultdict[int, list[Card]](list)
    for place in sorted(ports.cards):
        cards[first.setdefault(found[place][:3], place)] += ports.cards[place]
    return {place: sorted(own, key=lambda card: (len(card.name), card.name)) for place, own in cards.items()}
