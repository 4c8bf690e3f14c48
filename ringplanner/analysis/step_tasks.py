"""The tasks that make up each step of a cut-over."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from operator import itemgetter

from ringplanner.analysis import tasks
from ringplanner.analysis.cut_over import (
    CLEAR,
    CONNECT,
    INSERT,
    INSTALL,
    MOVE,
    TAKE_OUT_ADM,
    TAKE_OUT_RING,
    Step,
    cut_over,
    old_and_new_legs,
)
from ringplanner.analysis.fill import kind_text
from ringplanner.analysis.light import work as light
from ringplanner.analysis.tasks import Task
from ringplanner.inventory.building import as_lit
from ringplanner.inventory.light import built_sections
from ringplanner.inventory.rearranging import as_rearranged
from ringplanner.model import Bearer, Design, Leg, Network, RingLightpath, Section

# The order within a step.
PREPARE, CLEAR_LIGHT, EQUIPMENT, LIGHT, NEW_WAY, SWITCH, OLD_WAY, DARKEN, REMOVE = range(9)


def work_by_step(network: Network, design: Design) -> list[tuple[Step, list[Task]]]:
    """Nothing for a design that only adds."""
    return [(step, [task for _, task in own]) for step, own in _in_phases(network, design)]


def work_by_stage(network: Network, design: Design) -> list[tuple[int, int, Task]]:
    """Each task with the numbers of its step, and of its stage in that. No site need wait within a stage."""
    return [
        (step.number, stage, task)
        for step, own in _in_phases(network, design)
        for stage, (_, phase) in enumerate(groupby(own, itemgetter(0)), 1)
        for _, task in phase
    ]


def _in_phases(network: Network, design: Design) -> list[tuple[Step, list[tuple[int, Task]]]]:
    steps = cut_over(network, design)
    return _Work(network, design, steps).in_order() if steps else []


class _Work:
    def __init__(self, network: Network, design: Design, steps: list[Step]) -> None:
        self._network, self._design, self._steps = network, design, steps
        self._after = as_rearranged(network, design)
        self._placed = defaultdict[int, list[tuple[int, Task]]](list)
        self._first = {(step.action, step.ring): step.number for step in reversed(steps)}
        self._at = {(s.ring, site): s.number for s in steps if s.on_live_ring for site in s.sites}

    def in_order(self) -> list[tuple[Step, list[tuple[int, Task]]]]:
        self._equipment()
        self._services()
        self._taking_out()
        if self._network.settings.light:
            self._light()
        order = {node.id: place for place, node in enumerate(self._network.nodes)}

        def of(step: Step) -> list[tuple[int, Task]]:
            own = (each for each in self._placed[step.number] if each[1].site in order)
            return sorted(own, key=lambda each: (each[0], order[each[1].site]))

        return [(step, of(step)) for step in self._steps]

    def _add(self, step: int, phase: int, found: Iterable[Task]) -> None:
        self._placed[step] += ((phase, task) for task in found)

    def _step(self, action: str, ring: str | None = None) -> int:
        """What belongs to no step that this cut-over has is done first."""
        return self._first.get((action, ring)) or self._first.get((INSTALL, None), 1)

    def _equipment(self) -> None:
        after, design = self._after, self._design
        self._add(self._step(INSTALL), PREPARE, tasks.fibre_tasks(after, design))
        self._add(self._step(INSTALL), EQUIPMENT, tasks.system_tasks(after, design))
        for ring in design.rings:
            self._add(self._step(INSERT, ring.id), EQUIPMENT, tasks.ring_tasks(after, design, ring))

    def _services(self) -> None:
        network, after, design = self._network, self._after, self._design
        for task in tasks.disconnections(network, design):
            if task.service in network.connected:
                self._add(self._step(CONNECT), OLD_WAY, [task])
            elif any(task.ring == ring.id for ring in network.unlocked_rings):
                self._add(self._step(TAKE_OUT_RING, task.ring), OLD_WAY, [task])
            else:
                self._add(self._step(CLEAR), PREPARE, [task])
        connections = defaultdict[str | None, list[Task]](list)
        whole = (task for ring in design.rings for task in tasks.lightpath_tasks(after, ring))
        for task in (*whole, *tasks.service_tasks(after, design)):
            connections[task.service].append(task)
        for step in (step for step in self._steps if step.action == MOVE):
            self._move(step.number, step.services[0], connections.pop(step.services[0], []))
        for own in connections.values():
            self._add(self._step(CONNECT), NEW_WAY, own)

    def _move(self, step: int, name: str, connections: list[Task]) -> None:
        network, service = self._network, self._network.demand.service_by_id[name]
        old, new = old_and_new_legs(network, self._design, name)
        ends = _ends(new)
        self._add(step, NEW_WAY, (task for task in connections if (task.ring, task.site) in ends))
        # The two ways part at the service's own ends, and where they meet a leg that stays.
        kept = (leg for leg in network.inventory.legs_of.get(name, ()) if leg not in old)
        forks = {service.a, service.b, *(site for _, site in _ends(kept))}
        was = {site: bearer for bearer, site in _ends(old)}
        for bearer, site in (end for end in ends if end[1] in forks):
            details = f"from {was.get(site) or 'its tail'}, once the new way has been tested"
            self._add(step, SWITCH, [Task(site, "Switch to the new way", bearer, name, details)])
        self._add(step, OLD_WAY, tasks.leg_releases(network, ((name, service.rate, leg) for leg in old), {}))

    def _taking_out(self) -> None:
        network, design = as_lit(self._network), self._design
        lit = {section.of for section in network.sections} if network.settings.light else set()
        for step in (step for step in self._steps if step.action == TAKE_OUT_ADM):
            ring = design.ring_by_id[step.ring or ""]
            hop = next(hop for hop in ring.lightpaths if self._steps_on(ring, hop) >= {step.number})
            about = f"{kind_text(network, ring)}; switch the ring's traffic the other way round first"
            self._add(
                step.number, EQUIPMENT, (Task(s, step.action, ring.id, None, about) for s in step.sites)
            )
            # With light, each patch is listed.
            for site in () if hop.id in design.sections_of else step.sites:
                details = f"Patch through, to make one hop from {hop.a} to {hop.b}"
                self._add(step.number, LIGHT, [Task(site, "Join two hops", ring.id, None, details)])
        for name in design.retired:
            ring, number = network.inventory.ring_by_id[name], self._step(TAKE_OUT_RING, name)
            about = f"{kind_text(network, ring)}; it carries nothing now"
            sites = network.inventory.installed_sites(name)
            self._add(number, REMOVE, (Task(site, "Take out an ADM", name, None, about) for site in sites))
            unrecorded = (hop for hop in ring.lightpaths if hop.id not in lit)
            passed = (node for hop in unrecorded for node in network.plant.nodes_reached(hop.a, hop.links))
            details = f"channel {ring.channel}, once it is dark. Leave those that other light shares"
            patches = (Task(node, "Take out its patches", name, None, details) for node in passed)
            self._add(number, DARKEN, (task for task in patches if task.site not in sites))
        for ring in network.unlocked_rings:
            self._add(self._step(TAKE_OUT_RING, ring.id), REMOVE, tasks.switching_off(network, design, ring))

    def _steps_on(self, bearer: Bearer, hop: RingLightpath, with_ends: bool = False) -> set[int]:
        """Those that put an ADM in, or take one out, along this hop."""
        passed = self._network.plant.nodes_reached(hop.a, hop.links)
        sites = (hop.a, *passed) if with_ends else passed[:-1]
        return {self._at[bearer.id, site] for site in sites if (bearer.id, site) in self._at}

    def _light(self) -> None:
        """A patch or a unit that hops share goes with the last of them, and comes with the first."""
        before, after, design = as_lit(self._network), self._after, self._design
        built, cut = built_sections(after, design), light.cut_hops(before, design)
        # A joined hop is on the record of `after` as if it had been patched through already.
        joined = {name for name, placed in design.placement.items() if self._steps_on(*placed)}
        new = [s for own in design.sections_of.values() for s in own if s.of in joined or s not in built]
        coming, going = defaultdict[int, set[str]](set), defaultdict[int, set[str]](set)
        for name in {*(section.of for section in new), *(item.id for item in design.unlit)}:
            coming[max(self._steps_on(*design.hops[name], True), default=self._step(INSTALL))].add(name)
        for name, (ring, hop) in cut.items():
            going[min(self._steps_on(ring, hop, True), default=self._step(TAKE_OUT_RING, ring.id))].add(name)
        was = {(unit.id, unit.site, unit.part): unit for unit in before.units}
        stays = {u.id: old for u in design.units if (old := was.get((u.id, u.site, u.part)))}
        waiting = [unit for unit in design.units if unit != stays.get(unit.id)]
        needed = {place for section in new for place in section.path if place in stays}
        shining, standing = list(before.sections), list(before.units)
        added = list[Section]()
        for step in (step for step in self._steps if step.number in coming or step.number in going):
            hops, gone = coming[step.number], {name: cut[name] for name in going[step.number]}
            lit = [section for section in new if section.of in hops]
            kept = _marks(before, gone, shining) & _marks(after, design.hops, lit)
            shining = [section for section in shining if section.of not in gone]
            phase = DARKEN if step.action == TAKE_OUT_RING else CLEAR_LIGHT
            self._jobs(step, PREPARE, light.relighting_jobs(after, design, hops if step.on_live_ring else ()))
            self._jobs(step, phase, light.old_hop_jobs(before, gone, (*shining, *added), kept))
            passed = needed.union(*(section.path for section in shining))
            self._jobs(step, phase, light.old_unit_jobs(before, (u for u in standing if u.id not in passed)))
            standing, added = [unit for unit in standing if unit.id in passed], added + lit
            passed = {place for section in lit for place in section.path}
            units = [unit for unit in waiting if unit.id in passed]
            waiting = [unit for unit in waiting if unit.id not in passed]
            gains = (u for u in units if u.id in stays and u.gain is not None)
            self._add(
                step.number,
                LIGHT,
                (Task(u.site, "Set a gain", None, None, f"{u.id}: {u.gain:g} dB") for u in gains),
            )
            bought = (unit for unit in units if unit.id not in stays)
            self._jobs(step, LIGHT, light.lighting_jobs(after, design, hops, bought, lit, kept))

    def _jobs(self, step: Step, phase: int, jobs: Iterator[light.Job]) -> None:
        self._add(step.number, phase, (Task(site, act, ring, None, text) for site, act, ring, text in jobs))


def _ends(legs: Iterable[Leg]) -> list[tuple[str | None, str]]:
    return [(leg.bearer, site) for leg in legs for site in (leg.a, leg.b)]


def _marks(
    network: Network, hops: Mapping[str, tuple[Bearer, RingLightpath]], sections: Iterable[Section]
) -> set[object]:
    return {mark for s in sections if s.of in hops for mark in light.marks(network, *hops[s.of], s)}
