from dataclasses import replace

import pytest

from ringplanner import Link, load, plan, save
from ringplanner.analysis.materials import bill_of_materials
from ringplanner.analysis.warnings import warnings
from ringplanner.analysis.work import work_list
from ringplanner.exporting.order_sheets import order_sheet
from ringplanner.revising.building import mark_built
from tests.support.circuits import groomed
from tests.support.networks import sketch

pytestmark = pytest.mark.usefixtures("brief_grooming")
SPUR = "AB BC CA CD"
NETWORKS = pytest.mark.parametrize("network", [sketch(SPUR, "A-D"), groomed(SPUR, "AD:DS3")])


def with_hand_offs(network):
    return replace(network, settings=replace(network.settings, hand_offs="needed"))


def with_proposed_links(network):
    proposed = Link("new", "A", "D", proposed=True), Link("unused", "B", "E", proposed=True)
    nodes = (*network.nodes, replace(network.nodes[0], id="E"))
    return replace(network, nodes=nodes, links=(*network.links, *proposed))


@NETWORKS
@pytest.mark.parametrize("change", [with_hand_offs, with_proposed_links])
def test_a_service_that_was_put_through_unprotected_is_connected_again_on_its_ring(network, change):
    network, design = mark_built(network, plan(network))
    assert work_list(network, design) == []
    design = plan(network := change(network))
    supplied = {line.site for line in bill_of_materials(network, design) if line.to_order}
    assert "A" in supplied and supplied <= {task.site for task in work_list(network, design) if task.service}


@NETWORKS
def test_proposed_fibre_is_named_until_it_is_built(network, tmp_path):
    save(with_proposed_links(network), tmp_path / "net.ringplan")
    design = plan(network := load(tmp_path / "net.ringplan"))
    to_lay = [task.details for task in work_list(network, design) if task.action == "Lay fibre"]
    assert to_lay == ["new from A to D"] and to_lay[0] in warnings(network, design)[0]
    total, fibre = (row[0] for row in order_sheet(network, design).rows[-2:])
    assert total == "Total without the fibre" and to_lay[0] in fibre
    network, design = mark_built(network, design)
    assert [link.id for link in network.links if link.proposed] == ["unused"]
    assert warnings(network, design) == work_list(network, design) == []


@pytest.mark.parametrize(("tails", "full"), [(40, False), (41, True)])
def test_a_spur_with_more_tails_than_channels_gets_a_warning(tails, full):
    network = sketch(SPUR, "A-D " * tails, hand_offs="needed", channel_plan=40)
    assert any("on CD (41)" in text for text in warnings(network, plan(network))) == full
