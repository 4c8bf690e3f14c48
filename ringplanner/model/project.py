"""What a .ringplan file holds."""

from dataclasses import dataclass

from ringplanner.model.design import Design
from ringplanner.model.network import Network


@dataclass(frozen=True)
class Project:
    """A network and its designs. `warnings` says what reading the file assumed or set aside."""

    network: Network
    design: Design | None = None
    # A design that edits have put out of date. It is kept to show what the next one changes.
    previous_design: Design | None = None
    warnings: tuple[str, ...] = ()
