"""Networks and designs as immutable values, with their checks. Any package may use any of it.

The names that nearly every package needs are gathered here.
"""

from ringplanner.model.demand import Circuit, Lightpath, Service
from ringplanner.model.design import (
    Bearer,
    Carried,
    Design,
    Leg,
    Rerouted,
    Ring,
    RingLightpath,
    System,
    Unprotected,
)
from ringplanner.model.equipment.catalogue import Catalogue, Part
from ringplanner.model.equipment.signals import RingType
from ringplanner.model.errors import InputError, OutputError, RingPlannerError, VerificationError
from ringplanner.model.facts import Columns, Extra
from ringplanner.model.geo import Point
from ringplanner.model.inventory import State
from ringplanner.model.light.paths import Fibre, Section, Unit, Unlit
from ringplanner.model.light.rules import Light
from ringplanner.model.network import NamedRun, Network
from ringplanner.model.plant import Link, Node
from ringplanner.model.progress import Progress, Status, Stopped
from ringplanner.model.project import Project
from ringplanner.model.rules import COST, HUBS, NEEDED, NEVER, Settings
from ringplanner.model.selection import Selection

__all__ = [
    "COST", "HUBS", "NEEDED", "NEVER", "Bearer", "Carried", "Catalogue", "Circuit", "Columns", "Design",
    "Extra", "Fibre", "InputError", "Leg", "Light", "Lightpath", "Link", "NamedRun", "Network", "Node",
    "OutputError", "Part", "Point", "Progress", "Project", "Rerouted", "Ring", "RingLightpath",
    "RingPlannerError", "RingType", "Section", "Selection", "Service", "Settings", "State", "Status",
    "Stopped", "System", "Unit", "Unlit", "Unprotected", "VerificationError",
]  # fmt: skip
