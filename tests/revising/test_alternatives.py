"""Comparing ring types: which mixes are tried, how they rank, and what a mix takes from its subsets."""

import csv
import threading
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from ringplanner import api
from ringplanner.analysis.standings import Measured, Standings
from ringplanner.cli import main
from ringplanner.model import Catalogue, InputError, NamedRun
from ringplanner.model.equipment.catalogue import ADM, Part
from ringplanner.model.rings.ring_mixes import mix_name, mixes_to_compare, suggested_types
from ringplanner.model.rings.ring_types import parse_ring_type, with_ring_types
from ringplanner.planning.light.shelf import Shelf
from ringplanner.revising.alternatives import Trials, by_ring_type, with_best_of_subsets
from tests.support.circuits import groomed
from tests.support.with_light import GREY, PRICED, with_light

pytestmark = pytest.mark.usefixtures("brief_grooming")
PRICES = {"OC-48": 10.0, "OC-192": 100.0, "OTU2": 30.0}


def priced(circuits="3*AB:DS3 CD:10GbE", prices=PRICES, **settings):
    catalogue = Catalogue(tuple(Part(ADM, rate, price=price) for rate, price in prices.items()), "USD")
    return replace(groomed("AB BC CD DA", circuits, "OC-192:upsr", **settings), catalogue=catalogue)


def planned(network, kinds):
    variant = with_ring_types(network, list(map(parse_ring_type, kinds.split())))
    return NamedRun(kinds, variant, api.plan(variant, time_limit=0))


def test_the_mixes_come_from_the_signals_and_the_priced_shelves():
    names = list(by_ring_type(priced()))
    assert names[0] == "OC-192 UPSR" and "OC-48 + OTU2 UPSR" in names
    assert not any("OC-12" in name for name in names)
    assert not any("OTU2" in name for name in by_ring_type(priced("AB:DS3")))
    assert any("OTU2" in name for name in by_ring_type(priced(prices={})))


def test_a_long_price_list_makes_few_mixes():
    rates = "OC-3 OC-12 OC-48 OC-192 OC-768 STM-1 STM-4 STM-16 STM-64 OTU1 OTU2 OTU3 OTU4 10GbE"
    mixes = mixes_to_compare(priced("AB:DS1 AB:GbE CD:10GbE", dict.fromkeys(rates.split(), 5.0)))
    assert len(mixes) <= 18 and not any("STM" in mix_name(mix) for mix in mixes)


@pytest.mark.parametrize(
    ("prices", "suggested"),
    [({}, "OC-192 UPSR"), (PRICES, "OC-48 + OC-192 + OTU2 UPSR"), ({"OC-48": 1.0}, "OC-48 + OC-192 UPSR")],
)
def test_the_suggestion_has_the_priced_shelves_and_leaves_no_signal_out(prices, suggested):
    network = priced(prices=prices)
    assert mix_name(suggested_types(network.circuits, network.catalogue)) == suggested


def test_leaving_services_out_is_not_cheap():
    rows = Standings([planned(priced(), kinds) for kinds in ("OC-48:upsr", "OC-192:upsr")]).rows
    assert [(row.cost, row.remark) for row in rows] == [(400, "cheapest"), (None, "1 without a ring")]


def test_an_unpriced_shelf_is_not_cheap():
    first, second = Standings([planned(priced("AB:DS3"), k) for k in ("OC-12:upsr", "OC-48:upsr")]).rows
    assert first.of.run.name == "OC-48:upsr" and first.estimated == 0
    assert second.cost == second.estimated > 0 and second.remark.startswith("no price for ADM OC-12")


def test_a_mix_takes_a_cheaper_subsets_design_but_not_its_bounds():
    network = priced("3*AB:DS3", minimise="cost")
    cheap, mix = planned(network, "OC-48:upsr"), planned(network, "OC-48:upsr OC-192:upsr")
    dear = planned(network, "OC-192:upsr")
    weak = replace(dear.design, lower_bound=1, optimal=False, cost_bound=5.0)
    mix = mix._replace(design=replace(weak, fingerprint=mix.network.fingerprint))
    *alone, shown = with_best_of_subsets([cheap, dear, mix])
    assert alone == [cheap, dear] and shown.design.rings == cheap.design.rings
    design = shown.design
    assert (design.cost, design.cost_bound, design.lower_bound, design.optimal) == (20, 5, 1, False)
    assert not api.verify(mix.network, design) and design.fingerprint == mix.network.fingerprint


def test_a_mix_does_not_take_a_design_that_is_cheap_for_what_it_leaves_out():
    runs = [planned(priced(), kinds) for kinds in ("OC-48:upsr", "OC-48:upsr OC-192:upsr")]
    assert with_best_of_subsets(runs) == runs


def test_stop_keeps_the_variants_that_are_done_and_a_refusal_spoils_no_other():
    variants, stop, calls = by_ring_type(priced()), threading.Event(), []

    def plan(network, _):
        calls.append(network)
        if len(calls) == 2:
            raise InputError("No optic.")
        if len(calls) == 4:
            stop.set()
        return api.plan(network, time_limit=0)

    (trials := Trials(variants)).run(plan, lambda _: None, stop)
    assert [run.network for run in trials.done] == [calls[0], calls[2]]
    refusal, stopped = trials.notes(trials.done)
    assert refusal.endswith("No optic.") and stopped.startswith("Stopped after 2 of")


def test_the_command_exports_and_adopts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    api.save(priced(), "net.ringplan")
    start = ["compare", "net.ringplan", "--ring-types", "--time-limit", "0.05"]
    assert main([*start, "-o", "all.csv", "--adopt", "best.ringplan"]) == 0
    first = next(csv.DictReader(Path("all.csv").read_text("utf-8-sig").splitlines()))
    assert (first["Variant"], float(first["Cost"])) == ("OC-48 + OTU2 UPSR", 80)
    best = api.open_project(Path("best.ringplan"))
    assert best.design and mix_name(best.network.settings.ring_types) == first["Variant"]
    assert main([*start, "-o", "all.xlsx", "--adopt", "own.ringplan", "--use", "OC-192 UPSR"]) == 0
    assert openpyxl.load_workbook("all.xlsx").sheetnames == ["Variants", "Side by side", "Notes"]
    assert api.load("own.ringplan").settings == priced().settings
    for wrong in (["-o", "all.pdf"], ["--adopt", "a.csv"], ["--adopt", "a.ringplan", "--use", "none"]):
        assert main([*start, *wrong]) == 2


def test_a_mix_does_not_take_a_cheaper_design_that_protects_fewer_fully():
    network = priced("AC:DS3", hand_offs="hubs")
    network = replace(network, nodes=tuple(replace(node, hub=node.id == "B") for node in network.nodes))
    network = replace(network, links=groomed("AB BC CD DA AB2 BC2", "AC:DS3").links)
    whole = planned(network, "OC-192:upsr")
    mix = whole._replace(network=planned(network, "OC-48:upsr OC-192:upsr").network)
    halves = planned(replace(network, links=groomed("AB BC AB2 BC2", "AC:DS3").links), "OC-48:upsr")
    cheap = halves._replace(network=with_ring_types(network, halves.network.settings.ring_types))
    cheap = cheap._replace(design=replace(cheap.design, fingerprint=None))
    assert Measured(cheap).priced < Measured(mix).priced and not Measured(cheap).exposure.fully
    assert not api.verify(mix.network, cheap.design)
    assert with_best_of_subsets([mix], [cheap]) == [mix]


def test_a_shelf_without_an_optic_spoils_no_mix():
    optic = next(part for part in GREY.parts if part.band)
    optics = (replace(optic, rate=rate, part_number=rate) for rate in ("OC-12", "OC-48"))
    shelves = (Part(ADM, "OC-12", price=1.0), Part(ADM, "OC-192", price=9.0))
    catalogue = replace(GREY, parts=(*optics, *shelves))
    network = with_light(groomed("AB:1 BC:1 CA:1", "AB:DS3", "OC-48:upsr"), catalogue=catalogue)
    names = list(by_ring_type(network))
    assert "OC-12 + OC-48 UPSR" in names and [name for name in names if "192" in name] == ["OC-192 UPSR"]


def test_an_unpriced_part_for_light_counts_as_it_does_in_the_search_and_not_as_a_shelf():
    parts = tuple(
        part if part.item in (ADM, "Line optic") else replace(part, price=None) for part in PRICED.parts
    )
    network = groomed("AB:1 BC:1 CA:1", "2*AB:OC-48", "OC-48:upsr")
    network = with_light(network, catalogue=replace(PRICED, parts=parts), AB={"spare_fibres": 2})
    run = Measured(planned(network, "OC-48:upsr"))
    shelf, lines = Shelf(network), [line for line in run.bill if line.price is None and line.item != "Port"]
    wanted = sum(line.to_order * shelf.cost(network.offer.part_named[line.part_number]) for line in lines)
    assert lines and run.estimate(run.unpriced) == pytest.approx(wanted, abs=0.01)
