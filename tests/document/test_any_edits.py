"""Any sequence of edits keeps the network well formed, survives a save, and undoes to the start."""

import contextlib
import json
from dataclasses import replace

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from ringplanner import InputError, plan, verify
from ringplanner.document.document import Document, Run
from ringplanner.document.edits import copying, drawing
from ringplanner.document.edits.attributes import attributes
from ringplanner.document.edits.deleting import delete
from ringplanner.document.edits.typing_in import Entry
from ringplanner.document.problems import diagnose, router_for
from ringplanner.drawing.map.layout import automatic_layout, with_every_node_drawn
from ringplanner.formats.json_text import json_bytes
from ringplanner.formats.project_json import project_from_json, project_to_json
from ringplanner.inventory.building import build
from ringplanner.inventory.ceasing import unlock
from ringplanner.model.progress import Progress
from ringplanner.model.project import Project
from ringplanner.model.route_text import parse_route, route_text
from ringplanner.model.selection import Selection
from ringplanner.verifying.locks import broken_locks, broken_services, broken_systems
from tests.support.circuits import groomed
from tests.support.networks import random_network

POINTS = st.tuples(st.floats(-80, 80), st.floats(-80, 80))
TEXTS = st.sampled_from(
    ["", "A", "B", "L1", "P0", "A > B", "A-B", "7", "2,5", "-1", "=<b>&", "x; y", "Süd 2"]
)
RANDOM = st.randoms(use_true_random=False)


class Editing(RuleBasedStateMachine):
    @initialize(seed=st.integers(0, 99))
    def open_a_network(self, seed):
        self.document, self.start = Document(), with_every_node_drawn(self.network_for(seed))
        self.document.replace(Project(self.start), None)

    def network_for(self, seed):
        return random_network(seed)

    @property
    def is_sound(self):
        return not any(broken(self.network) for broken in (broken_locks, broken_systems, broken_services))

    @property
    def network(self):
        return self.document.network

    def some(self, rng):
        groups = (self.network.nodes, self.network.links, self.network.lightpaths)
        return Selection(*(frozenset(item.id for item in items if rng.random() < 0.25) for items in groups))

    def edit(self, network):
        self.document.edit("", network)

    @rule(points=st.lists(POINTS, min_size=3, max_size=4), ring=st.booleans())
    def add_nodes(self, points, ring):
        self.edit((drawing.add_ring if ring else drawing.add_nodes)(self.network, points))

    @rule(rng=RANDOM, add=st.sampled_from([drawing.add_links, drawing.add_lightpaths]))
    def connect(self, rng, add):
        if len(self.network.nodes) > 1:
            self.edit(add(self.network, [rng.sample(list(self.network.plant.node_by_id), 2)]))

    @rule(rng=RANDOM, point=POINTS)
    def move_bend_and_release(self, rng, point):
        chosen = self.some(rng)
        self.edit(drawing.move_nodes(self.network, dict.fromkeys(chosen.nodes, point)))
        self.edit(drawing.shape_links(self.network, dict.fromkeys(chosen.links, (point,))))
        self.edit(drawing.set_routes(self.network, dict.fromkeys(chosen.lightpaths)))

    @rule(rng=RANDOM, point=POINTS, share=st.floats(0, 1))
    def insert_a_node(self, rng, point, share):
        if self.network.links:
            self.edit(drawing.insert_node(self.network, rng.choice(self.network.links).id, point, 0, share))

    @rule(rng=RANDOM)
    def delete_some(self, rng):
        self.edit(delete(self.network, self.some(rng), lambda _: ())[0])

    @rule(rng=RANDOM)
    def copy_and_paste(self, rng):
        self.document.edit(
            "", *copying.paste(self.network, copying.extract(self.network, self.some(rng)), tuple)
        )

    @rule(rng=RANDOM, kind=st.sampled_from(["nodes", "links", "lightpaths"]), text=TEXTS)
    def type_a_value(self, rng, kind, text):
        texts = [(rng.choice(attributes(kind, self.network, unused_too=True)), text)]
        with contextlib.suppress(InputError):
            self.document.enter(
                "", kind, [Entry(name, texts) for name in sorted(self.some(rng).ids(kind)) or [None]]
            )

    @rule(rng=RANDOM)
    def cure_a_problem(self, rng):
        if curable := [
            p for p in diagnose(self.network, router_for(self.network), Progress()).problems if p.cure
        ]:
            self.edit(rng.choice(curable).cure(self.network).network)

    @rule()
    def lay_out(self):
        self.edit(drawing.move_nodes(self.network, automatic_layout(self.network)))

    @rule()
    def make_a_design(self):
        if self.is_sound:
            self.document.add_run(Run(self.network, plan(self.network, method="rpa")))

    @rule(rng=RANDOM)
    def lock_some_rings(self, rng):
        if design := self.document.design:
            network, design = build(
                self.network, design, [each.id for each in design.bearers if rng.random() < 0.5]
            )
            self.edit(network)
            self.document.add_run(Run(network, design))

    @rule(back=st.booleans())
    def undo_or_redo(self, back):
        self.document.undo_stack.undo() if back else self.document.undo_stack.redo()

    @invariant()
    def saves_and_reloads(self):
        project = self.document.project()
        assert project_from_json(json.loads(json_bytes(project_to_json(project)))) == project

    @invariant()
    def a_current_design_is_sound(self):
        if design := self.document.design:
            assert verify(self.network, design) == []
            assert design.fingerprint == self.network.fingerprint

    @invariant()
    def routes_read_back_as_written(self):
        for path in filter(lambda path: path.links, self.network.lightpaths):
            assert (
                parse_route(self.network, path.a, path.b, route_text(self.network, path.a, path.links))
                == path.links
            )

    def teardown(self):
        if hasattr(self, "document"):
            self.document.undo_stack.setIndex(0)
            assert self.network == self.start


class EditingWithSystems(Editing):
    """It starts with systems and wavelengths that are built."""

    def network_for(self, seed):
        network = groomed(
            "AB:1 BC:1 CA:1 SA:1 TS:1 UB:1",
            "2*TC:DS1 SB:DS3 UA:DS3 AB:DS3",
            lightpaths="U-C@OC-48 T-S@OC-48",
            hand_offs=("needed", "never")[seed % 2],
            carry_all=True,
        )
        network = replace(network, circuits=tuple(replace(c, protected=c.a != "S") for c in network.circuits))
        design = plan(network, method="rpa")
        return build(network, design, [each.id for each in design.bearers])[0]

    def some(self, rng):
        return super().some(rng) | Selection.of(
            "circuits", (c.id for c in self.network.circuits if rng.random() < 0.2)
        )

    @rule(rng=RANDOM)
    def give_up_a_system(self, rng):
        if names := list(self.network.inventory.system_by_id):
            self.edit(unlock(self.network, [rng.choice(names)]))

    @rule(rng=RANDOM)
    def delete_a_link_and_leave_nothing_broken(self, rng):
        if self.network.links and self.is_sound:
            self.edit(
                delete(
                    self.network, Selection.of("links", [rng.choice(self.network.links).id]), lambda _: ()
                )[0]
            )
            assert self.is_sound


@pytest.mark.usefixtures("qapp")
@pytest.mark.parametrize(("machine", "examples"), [(Editing, 80), (EditingWithSystems, 20)])
def test_any_sequence_of_edits(machine, examples):
    options = settings(
        max_examples=examples, stateful_step_count=25, derandomize=True, deadline=None, database=None
    )
    run_state_machine_as_test(machine, settings=options)
