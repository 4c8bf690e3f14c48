"""The points that the user may choose among when consolidating, with what each saves."""

from dataclasses import dataclass, replace

from ringplanner import api
from ringplanner.analysis.materials import bill_of_materials, costs, order_text, with_cost
from ringplanner.analysis.savings import Savings, savings
from ringplanner.document.edits.requests import consolidating
from ringplanner.model import Design, Network, Progress, VerificationError

MEASURING = "Working out what each point saves"


@dataclass(frozen=True)
class Choice:
    """`moves` leaves out those that retiring needs."""

    moves: int
    saved: Savings
    # That no other moves take out more shelves.
    is_proved: bool
    network: Network
    design: Design

    def order(self) -> str:
        """What it needs bought. That takes too long to work out for every point."""
        bill = bill_of_materials(self.network, self.design)
        money = costs(self.network, self.design, bill)
        if not (money and money.to_order):
            return order_text(bill)
        more = " and more" if money.unpriced_to_order else ""
        return f"{order_text(bill)}: {money.money(money.to_order)}{more}"

    def verified(self) -> tuple[Network, Design]:
        """The network with the request that this point meets, and the design."""
        network = consolidating(self.network, self.moves, self.network.settings.may_buy)
        design = with_cost(network, replace(self.design, fingerprint=network.fingerprint))
        if faults := api.verify(network, design):
            raise VerificationError("The design failed verification and was not used:", *faults)
        return network, design


def choices(network: Network, progress: Progress) -> list[Choice]:
    """In the order of their moves. After Stop, those that are ready, and at least the one that saves most."""
    from ringplanner.planning.consolidating.frontier import frontier
    from ringplanner.revising.relighting import relit

    api.check_before_planning(network)
    points, found = [point for point in frontier(network, None, progress) if point.saved > 0], []
    progress.begin(MEASURING)
    # Lighting takes time, so the last comes first, and then ever finer steps back from it.
    for number in sorted(range(len(points)), key=lambda n: f"{n:020b}"[::-1]):
        point = points[-1 - number]
        # The fibre pairs that are saved depend on the light.
        design = relit(network, point.design, Progress(), 0) if network.settings.light else point.design
        found.append(Choice(point.moves, savings(network, design), point.is_proved, network, design))
        progress.advance(len(found) / len(points))
        if progress.stopped:
            break
    return sorted(found, key=lambda choice: choice.moves)
