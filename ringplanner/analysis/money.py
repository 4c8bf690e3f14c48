"""What a design costs, and how near the least that is, in words."""

import math

from ringplanner.analysis.materials import Costs, Line
from ringplanner.model import COST, Design, Network
from ringplanner.model.costs import UNPRICED, StandIn
from ringplanner.model.equipment.catalogue import ITEMS, LIGHT_ITEMS, LINE_OPTIC
from ringplanner.model.light.ranks import nominal
from ringplanner.model.methods import LEAST_COST, METHODS
from ringplanner.text.words import count, listed

HALF_A_CENT = 0.005


def has_prices(network: Network) -> bool:
    """Of anything that an order could hold."""
    light = network.settings.light
    items = (*ITEMS, *LIGHT_ITEMS) if light else ITEMS
    priced = any(part.price for part in network.catalogue.parts if part.item in items)
    return priced or bool(light and light.price_per_pair_km)


def is_in_money(network: Network, design: Design) -> bool:
    """Whether it is judged by its cost, and not by its ADMs."""
    return network.settings.minimise == COST and design.cost is not None


def method_title(network: Network, design: Design) -> str:
    if design.method == "best" and network.settings.minimise == COST:
        return LEAST_COST
    return METHODS.get(design.method, design.method)


def amount(value: float, currency: str = "") -> str:
    """With cents only if there are any."""
    return f"{f'{value:,.2f}'.removesuffix('.00')} {currency}".strip()


def shown_bound(cost: float, bound: float) -> float:
    """It is rounded down, so that it stays true."""
    if cost - bound < HALF_A_CENT:
        return cost
    return math.floor(bound) if bound >= 100 else math.floor(100 * bound) / 100


def _meets_bound(design: Design) -> bool:
    if design.cost is None or design.cost_bound is None:
        return False
    return abs(design.cost - design.cost_bound) < HALF_A_CENT


def is_proved_cheapest(design: Design) -> bool:
    return _meets_bound(design) and not (design.bound_is_saved or design.unlit)


def verdict_on_cost(network: Network, design: Design) -> str:
    """For a design that is lit."""
    cost, currency = design.cost or 0, network.catalogue.currency
    if not cost:
        return "nothing that has a price is left to order"
    price = f"the order costs {amount(cost, currency)}"
    if is_proved_cheapest(design):
        return f"{price}, which is proved the least"
    if not design.cost_bound or design.cost_bound > cost + HALF_A_CENT:
        return f"{price}, and nothing is proved about cheaper designs"
    saved = "according to the file " if design.bound_is_saved else ""
    bound = "" if _meets_bound(design) else f" than {amount(shown_bound(cost, design.cost_bound), currency)}"
    return f"{price}, and {saved}no design costs less{bound}"


def compared_costs(design: Design) -> dict[str, float]:
    cost, bound = design.cost or 0, None if design.unlit else design.cost_bound
    figures = {
        "fewest ADMs": design.fewest.cost if design.fewest else None,
        "this design": cost,
        "lower bound": shown_bound(cost, bound) if bound else None,
    }
    return {name: value for name, value in figures.items() if value is not None}


def rival_text(network: Network, design: Design) -> str:
    """A sentence on the design with the fewest ADMs, if the run kept one."""
    if not design.fewest or design.cost is None:
        return ""
    rival, currency = design.fewest, network.catalogue.currency
    more = rival.cost - design.cost
    start = f"The fewest-ADM design of the same run has {count(rival.adms, 'ADM')} and costs"
    if abs(more) < HALF_A_CENT:
        return f"{start} the same."
    start += f" {amount(rival.cost, currency)}, which is {amount(abs(more), currency)}"
    if more > 0:
        return f"{start} more."
    gaps = (
        (rival.unprotected, network.demand.service_noun, "unprotected"),
        (rival.unlit, "hop", "unlit"),
        (rival.unpriced, "part", "without a price"),
    )
    if left := [f"{count(number, f'more {noun}')} {state}" for number, noun, state in gaps if number]:
        return f"{start} less, but it leaves {listed(left)}."
    # It has dearer parts without a price, or was saved by a release that kept no counts.
    return f"{start} less, but that is not its whole cost."


def stand_in(network: Network, line: Line) -> StandIn:
    """For a line of the bill that has no price."""
    part = network.offer.part_named.get(line.part_number)
    if part and line.item in (*LIGHT_ITEMS, LINE_OPTIC) and network.settings.light:
        return StandIn(network.offer.point * nominal(part), "its rank among the parts for light")
    return network.costs.stand_in(line.item, line.rate) if line.item in ITEMS else StandIn(0, "nothing")


def stand_ins(design: Design) -> str:
    """The note on what a search for the least cost counted in the place of missing prices."""
    return next((note for note in design.notes if note.startswith(UNPRICED)), "")


def unpriced_text(design: Design, money: Costs | None) -> str:
    """An edit or a second try may order parts that the search's note does not name."""
    if not (note := stand_ins(design)):
        return left_out(money)
    others = [title for title in (money.unpriced_to_order if money else ()) if f"{title} as " not in note]
    return f"{note} Also without a price: {listed(others, 6)}." if others else note


def left_out(money: Costs | None, most: int = 6) -> str:
    if not (money and money.unpriced_to_order):
        return ""
    return f"The cost leaves out what has no price: {listed(money.unpriced_to_order, most)}."


def change_text(change: float) -> str:
    return "no change" if abs(change) < HALF_A_CENT else f"{'+' if change > 0 else '-'}{amount(abs(change))}"
