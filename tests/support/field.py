"""A field that knows only what work lists have had done to it."""

import re
from collections import Counter
from itertools import pairwise

from ringplanner import Fibre
from ringplanner.analysis.materials import to_deliver
from ringplanner.analysis.site_work import jobs
from ringplanner.analysis.step_tasks import work_by_step
from ringplanner.analysis.work import work_list

OLD_NAME = r" \(old\).*"


def check_cards(network, design):
    """Those that are delivered are installed, before they are used. No port is given twice."""
    fitted, taken = set(), set()
    for job in jobs(network, design):
        if job.action == "Install a card":
            fitted.add((job.site, job.ring, job.card))
        elif job.card and isinstance(job.port, int):
            assert (job.site, job.ring, job.card) in fitted and (job.site, job.card, job.port) not in taken
            taken.add((job.site, job.card, job.port))
    sent = Counter()
    for line in to_deliver(network, design):
        sent[line.site] += line.quantity - line.installed if line.item == "Card" else 0
    assert Counter(site for site, *_ in fitted) == sent


def after_the_work(field, network, design):
    """What technicians leave connected. They must find whatever they are sent to disconnect."""
    check_cards(network, design)
    field = Counter(field)
    for task in work_list(network, design):
        _carry_out(field, design, task)
    return +field


def _carry_out(field, design, task):
    if task.action == "Connect" and task.ring in design.system_by_id:
        assert field[task.site, task.ring, None, "terminal"] == 1, task
    if task.action == "Install a terminal":
        field[task.site, task.ring, None, "terminal"] += 1
    if not task.service or task.action == "Switch to the new way":
        return None
    place = (
        task.site,
        task.ring and re.sub(OLD_NAME, "", task.ring),
        task.service,
        re.search(r"((slots|STS) \d|toward|unprotected).*", task.details)[0],
    )
    if re.search(OLD_NAME, task.service):
        place = task.site, re.sub(OLD_NAME, "", task.service), None, "terminal"
    field[place] += -1 if task.action.startswith("Disconnect") else 1
    assert field[place] >= 0, task
    return place


class Field:
    """It has ADMs and patches too, and watches over the live services during a cut-over."""

    def __init__(self):
        self.connections, self.adms, self.cords = Counter(), set(), set()

    def work(self, network, design):
        check_cards(network, design)
        steps = work_by_step(network, design)
        tasks = work_list(network, design)
        assert not steps or tasks == [task for _, own in steps for task in own]
        live = [s for s in network.demand.service_by_id.values() if self._is_connected(s)] if steps else []
        # A hop that is lit twice over names its shared cords twice.
        recorded = set(_cords(network, network.sections))
        at_optics = {cord for cord in recorded if {"the sender", "the receiver"} & set(cord)}
        self._found = self.cords | at_optics | _between_ports(network, network.units, recorded)
        switched, before = (
            set(),
            _cords_by_ring(network, network.locked_rings, network.sections, network.units),
        )
        after = _cords_by_ring(network, design.rings, design.sections, design.units)
        for step, own in steps or [(None, tasks)]:
            for task in own:
                self._do(network, design, task, is_in_order=bool(steps))
                if task.action == "Switch to the new way":
                    switched.add(task.service)
                for service in live:
                    assert self._is_connected(service), (service, task)
                    is_released = task.service == service.id and task.action.startswith("Disconnect")
                    is_released &= service.id in design.moves
                    assert service.id in switched or not is_released, task
            self._check_ports()
            # Between its first step and its last, a ring that is worked on has some hops of each kind.
            open_rings = {s.ring for s, _ in steps if s.on_live_ring and s.number > step.number}
            for ring in {ring for _, ring, _, _ in +self.connections} - open_rings:
                assert not (lacking := after.get(ring, before.get(ring, set())) - self.cords), (lacking, step)

    def _do(self, network, design, task, is_in_order):
        adm = task.site, task.ring
        if task.action in ("Install an ADM", "Insert an ADM in a live ring"):
            assert adm not in self.adms, task
            self.adms.add(adm)
        elif task.action.startswith("Take") and "an ADM" in task.action:
            assert not any(place[:2] == adm for place in self.connections), task
            self.adms.remove(adm)
        elif task.action in ("Patch", "Take out a patch"):
            cords = {(task.site, *ends) for ends in pairwise(task.details.rpartition(": ")[2].split(" → "))}
            assert task.action == "Patch" or cords <= self._found, task
            self.cords = self.cords | cords if task.action == "Patch" else self.cords - cords
        elif task.action == "Take out its patches":
            # Those of a line that has been given up are on record no longer.
            shining = set(_cords(network, network.sections))
            self.cords = {cord for cord in self.cords if cord[0] != task.site or cord in shining}
        elif task.action.startswith("Take out a") and task.ring is None:
            unit = task.details.partition(":")[0]
            self.cords = {cord for cord in self.cords if unit not in cord[1:]}
        place = _carry_out(self.connections, design, task)
        self.connections = +self.connections
        if is_in_order and task.action == "Connect":
            assert adm in self.adms or task.ring in design.system_by_id, task
            # The slots of a UPSR have no side, and are taken all the way round.
            same = [p for p in self.connections if (p[1], p[3]) == (place[1], place[3])]
            assert all(
                p == place or (p[0] != task.site and (p[2] == place[2] or "toward" in p[3])) for p in same
            ), task
            assert self.connections[place] == 1, task

    def _check_ports(self):
        """A fibre has one cord at each end."""
        for end in (1, 2):
            uses = Counter((cord[0], cord[end]) for cord in self.cords if cord[end].startswith("link "))
            assert max(uses.values(), default=1) == 1, uses.most_common(1)

    def _is_connected(self, service):
        """Two of its connections to the same slots of a bearer make a leg."""
        legs = {}
        for site, bearer, name, text in self.connections:
            if name == service.id:
                slots = re.sub(r",? ?toward.*", "", text) if bearer else frozenset((site, text.split()[-1]))
                legs.setdefault((bearer, slots), set()).add(site)
        reached = {service.a}
        for _ in legs:
            reached = reached.union(*(sites for sites in legs.values() if sites & reached))
        return service.b in reached


def _between_ports(network, units, cords):
    """Those between filters and optics, of which each channel has its own under the same name."""
    ports = {"the sender", "the receiver"}
    ports |= {unit.id for unit in units if network.offer.part_named[unit.part].item == "Filter"}
    return {cord for cord in cords if ports.issuperset(cord[1:])}


def _cords(network, sections):
    for section in sections:
        site, last = section.a, "the sender"
        for step in (*section.path, "the receiver"):
            if isinstance(step, Fibre):
                name = f"link {step.link} pair {step.pair}"
                far = network.plant.link_by_id[step.link].far_end(site)
                yield site, last, f"{name} out to {far}"
                site, last = far, f"{name} in from {site}"
            else:
                yield site, last, step
                last = step


def _cords_by_ring(network, rings, sections, units):
    found = {}
    for ring in rings:
        hops = {hop.id for hop in ring.lightpaths}
        cords = set(_cords(network, (section for section in sections if section.of in hops)))
        found[ring.id] = cords - _between_ports(network, units, cords)
    return found
