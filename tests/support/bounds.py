"""The bound in money as it is proved. `plan` would lower a false one to the cost of its design."""

from dataclasses import replace

from ringplanner import plan
from ringplanner.model import Progress
from ringplanner.planning.cost_bound.bound import cost_bound
from ringplanner.planning.searches import Searches


def uncapped_bound(network, seconds=5.0, stop=None):
    fewest = plan(replace(network, settings=replace(network.settings, minimise="adms")), time_limit=0.05)
    searches = Searches(network, "best", 0, Progress())
    return cost_bound(searches, replace(fewest, cost=None), Progress(stop=stop), seconds)
