"""Ring Planner: survivable rings with the fewest add-drop multiplexers.

The names in `__all__` are the public API. Everything in the submodules may change.
"""

import importlib
from typing import TYPE_CHECKING

from ringplanner.about import VERSION as __version__

if TYPE_CHECKING:
    from ringplanner.api import export, load, load_design, mark_built, plan, save, verify
    from ringplanner.model import (
        Carried,
        Catalogue,
        Circuit,
        Design,
        Fibre,
        InputError,
        Leg,
        Light,
        Lightpath,
        Link,
        Network,
        Node,
        OutputError,
        Part,
        Rerouted,
        Ring,
        RingLightpath,
        RingPlannerError,
        RingType,
        Section,
        Settings,
        Status,
        Stopped,
        System,
        Unit,
        Unlit,
        Unprotected,
        VerificationError,
    )

__all__ = [
    "Carried",
    "Catalogue",
    "Circuit",
    "Design",
    "Fibre",
    "InputError",
    "Leg",
    "Light",
    "Lightpath",
    "Link",
    "Network",
    "Node",
    "OutputError",
    "Part",
    "Rerouted",
    "Ring",
    "RingLightpath",
    "RingPlannerError",
    "RingType",
    "Section",
    "Settings",
    "Status",
    "Stopped",
    "System",
    "Unit",
    "Unlit",
    "Unprotected",
    "VerificationError",
    "__version__",
    "export",
    "load",
    "load_design",
    "mark_built",
    "plan",
    "save",
    "verify",
]


def __getattr__(name: str) -> object:
    """Nothing is loaded until it is used, so that the command can catch Ctrl+C from its first moment."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{'model' if name[0].isupper() else 'api'}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
