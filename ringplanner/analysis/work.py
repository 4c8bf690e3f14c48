"""The work list."""

from ringplanner.analysis.light.work import clearing_jobs, light_jobs
from ringplanner.analysis.step_tasks import work_by_step
from ringplanner.analysis.tasks import (
    Task,
    disconnections,
    fibre_tasks,
    lightpath_tasks,
    ring_tasks,
    service_tasks,
    switching_off,
    system_tasks,
)
from ringplanner.model import Design, Network


def work_list(network: Network, design: Design) -> list[Task]:
    """Only what is not there yet, site by site in the network's order. Slots are freed before use.

    That of a design with a cut-over is step by step instead.
    """
    if steps := work_by_step(network, design):
        return [task for _, own in steps for task in own]
    order = {node.id: place for place, node in enumerate(network.nodes)}
    tasks = [task for task in disconnections(network, design) if task.site in order]
    tasks += fibre_tasks(network, design)
    tasks += [
        Task(site, action, ring, None, text) for site, action, ring, text in clearing_jobs(network, design)
    ]
    # Without light, each ring's work stays together.
    lit = design.rings if network.settings.light else ()
    for ring in design.rings:
        tasks += [*ring_tasks(network, design, ring), *(() if lit else lightpath_tasks(network, ring))]
    tasks += system_tasks(network, design)
    tasks += [
        Task(site, action, ring, None, text) for site, action, ring, text in light_jobs(network, design)
    ]
    tasks += [task for ring in lit for task in lightpath_tasks(network, ring)]
    tasks += service_tasks(network, design)
    # An unlocked ring carries its traffic until that has its new way.
    unlocked = {ring.id for ring in network.unlocked_rings}
    tasks += [t for r in network.unlocked_rings for t in switching_off(network, design, r) if t.site in order]
    if unlocked:
        tasks.sort(key=lambda task: task.ring in unlocked)
    return sorted(tasks, key=lambda task: order[task.site])
