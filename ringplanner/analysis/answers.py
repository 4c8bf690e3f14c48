"""What a design costs, whether it lights, what is exposed and how good it is: a plain line for each."""

import math
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from ringplanner.analysis import summary
from ringplanner.analysis.exposure import Exposure
from ringplanner.analysis.failures import RISK
from ringplanner.analysis.light.summary import call_for_light, lit_hops, tightest
from ringplanner.analysis.materials import FIBRE, Line, bill_of_materials, costs, order_text
from ringplanner.analysis.money import HALF_A_CENT, amount, is_in_money, shown_bound, unpriced_text
from ringplanner.analysis.new_fibre import links_to_lay
from ringplanner.model import Design, Network
from ringplanner.model.equipment.catalogue import ADM
from ringplanner.text.words import capitalised, count, listed, those_that_apply

COST, LIGHT, EXPOSURE, QUALITY = "Cost", "Light", "Exposure", "Quality"
GOOD, WARNING, BAD = "good", "warning", "bad"


class Answer(NamedTuple):
    """`tone` is blank, or names one of the theme's colours. `text` starts with `figure`, if there is one."""

    topic: str
    text: str
    tone: str = ""
    figure: str = ""


def answers(network: Network, design: Design) -> list[Answer]:
    """In the order of the questions. One that has nothing to say is left out."""
    found = (answer(network, design) for answer in (_cost, _light, _exposure, _quality))
    return [answer for answer in found if answer]


def _cost(network: Network, design: Design) -> Answer | None:
    if not (bill := bill_of_materials(network, design)):
        return None
    money = costs(network, design, bill)
    unpriced = _parts(line for line in bill if line.price is None) if money else ""
    gaps = those_that_apply(
        (f"{unpriced} with no price", unpriced),
        (f"the light of {count(len(design.unlit), 'hop')}", design.unlit),
        ("the fibre that has yet to be laid", links_to_lay(network, design)),
    )
    if money:
        figure = amount(money.to_order, money.currency)
        # A port that comes with its card costs nothing, and is nothing to buy.
        parts = _parts(line for line in bill if line.price)
        text = f"{figure} for {parts}." if parts else f"{figure} to pay for parts that have a price."
        text = text if parts or unpriced else f"{figure} to pay: nothing needs buying."
    else:
        figure = count(design.adms, "ADM")
        text = f"{summary.size(design)}. To order: {order_text(bill)}."
    if gaps:
        text += f" The {'sum' if money else 'order'} leaves out {listed(gaps)}."
    return Answer(COST, text, WARNING if gaps else "", figure)


def _parts(lines: Iterable[Line]) -> str:
    """Those that are to be ordered."""
    ordered = Counter[str]()
    for line in lines:
        ordered[line.item if line.item in (ADM, FIBRE) else ""] += line.to_order
    nouns = {ADM: "ADM", "": "other part" if ordered[ADM] else "part", FIBRE: "fibre pair"}
    return listed(count(ordered[item], noun) for item, noun in nouns.items() if ordered[item])


def _light(network: Network, design: Design) -> Answer | None:
    if not design.hops:
        return None
    if not network.settings.light:
        cause = call_for_light(network, design)
        return Answer(LIGHT, f"Reach and fibre were not checked. {cause}", WARNING) if cause else None
    hops, lit = len(design.hops), len(lit_hops(design))
    unchecked = hops - lit - len(design.unlit)
    if design.unlit:
        text = f"{len(design.unlit):,} of {count(hops, 'hop')} cannot be lit."
    elif least := tightest(network, design):
        start = f"{lit:,} of {count(hops, 'hop')} {_is(lit)}" if unchecked else _all(hops, "hop")
        text = f"{start} lit, with at least {max(0.0, least.spare):.1f} dB beyond the margin."
    else:
        text = ""
    if unchecked:
        text += f" {count(unchecked, 'built hop')} could not be checked: there is no record of the light."
    return Answer(LIGHT, text.strip(), BAD if design.unlit else WARNING if unchecked else GOOD)


def _is(number: int) -> str:
    return "is" if number == 1 else "are"


def _all(number: int, noun: str) -> str:
    return {1: f"The {noun} is", 2: f"Both {noun}s are"}.get(number, f"All {number:,} {noun}s are")


def _exposure(network: Network, design: Design) -> Answer | None:
    exposure, noun = Exposure.of(network, design), network.demand.service_noun
    total, partly, chosen = len(network.demand.service_by_id), len(exposure.places), len(exposure.by_choice)
    if exposure.fully == total:
        text = f"{_all(total, noun)} protected against any single failure."
        return Answer(EXPOSURE, text, GOOD) if total else None
    has_risks = any(place.kind == RISK for place, _ in exposure.ranked)
    place = "site, span or shared risk" if has_risks else "site or span"
    depend = f"depend{'s' if partly == 1 else ''} on a single {place}"
    groups = [
        (len(exposure.unprotected), "cannot be protected"),
        (len(exposure.unlit), f"{_is(len(exposure.unlit))} {exposure.unlit_words}"),
        (partly, f"{depend}, at {count(len(exposure.ranked), 'place')}"),
    ]
    groups = [group for group in groups if group[0]]
    tone = BAD if exposure.unprotected or exposure.unlit else WARNING if partly else ""
    if not groups and exposure.fully:
        groups.append((exposure.fully, f"{_is(exposure.fully)} fully protected"))
    if chosen:
        groups.append((chosen, f"{_is(chosen)} unprotected by choice"))
    (first, words), *rest = groups
    sentences = [f"{first:,} of {count(total, noun)} {words}.", *(f"{n:,} {more}." for n, more in rest)]
    return Answer(EXPOSURE, " ".join(sentences), tone)


def _quality(network: Network, design: Design) -> Answer | None:
    if summary.is_consolidation(network):
        return Answer(QUALITY, f"{capitalised(summary.verdict_on_moves(design))}.")
    if not design.rings:
        return None
    is_proved, given = summary.is_proved(network, design), summary.given_locks(network, design)
    if not is_in_money(network, design):
        below = _below(design.adms, design.lower_bound)
        claim = f"has fewer than {count(design.lower_bound, 'ADM')}{given}"
        claim += f". This one has {design.adms:,}, so at most {below} could be saved" if below else ""
    elif design.unlit or not design.cost:
        # That is not the cost of a whole design, so a bound says nothing of it.
        return None
    elif not design.cost_bound or design.cost_bound > design.cost + HALF_A_CENT:
        return Answer(QUALITY, "Nothing is proved about cheaper designs.")
    elif below := _below(design.cost, bound := shown_bound(design.cost, design.cost_bound)):
        least = amount(bound, network.catalogue.currency)
        claim = f"costs less than {least}{given}, so at most {below} could be saved"
    elif unpriced_text(design, costs(network, design)):
        claim, is_proved = f"costs less in the parts that have a price{given}", False
    else:
        claim = f"costs less{given}"
    start = "Proved optimal: no" if is_proved else "No"
    if design.bound_is_saved:
        start = "According to the project file, no"
    return Answer(QUALITY, f"{start} design {claim}.", GOOD if is_proved else "")


def _below(own: float, bound: float) -> str:
    """As a percentage, rounded up so that it stays true. Empty if the bound is met."""
    return f"{math.ceil(round(1000 * (own - bound) / own, 6)) / 10:g}%" if bound < own else ""
