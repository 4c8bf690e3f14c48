"""The work list as the field reads it: with customers, shelves, cards and ports."""

from collections import defaultdict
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
    when: list[tuple[int | None, int | None]] = [each[:2] for each in staged] or [(None, None)] * len(tasks)
    shelves = shelf_names(design, tasks)
    ports = Ports(network, design, tasks, shelves)
    customers: dict[str | None, str | None] = {
        name: own_customer(each) for name, each in network.demand.service_by_id.items() if each.columns
    }
    found = [
        Job._make(
            at
            + task
            + (customers.get(task[3]), None if task[1] in _AT_NO_SHELF else shelves.get((task[0], task[2])))
            + port
        )
        for at, task, port in zip(when, tasks, ports.of_task, strict=True)
    ]
    for place, cards in sorted(_before_connecting(found, ports).items(), reverse=True):
        found[place:place] = [
            Job(*when[place], *task, None, shelves[task.site, task.ring], name, None) for name, task in cards
        ]
    return found


def _before_connecting(found: list[Job], ports: Ports) -> dict[int, list[Card]]:
    """The cards that a site needs in one stage go in together, before the first of them is needed."""
    first, cards = dict[object, int](), defaultdict[int, list[Card]](list)
    for place in sorted(ports.cards):
        cards[first.setdefault(found[place][:3], place)] += ports.cards[place]
    return {place: sorted(own, key=lambda card: (len(card.name), card.name)) for place, own in cards.items()}
