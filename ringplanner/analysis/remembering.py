"""Working a thing out once for a design, however many tables ask for it."""

from collections.abc import Callable
from copy import copy
from functools import wraps
from typing import TypeVar
from weakref import ref

from ringplanner.model import Design, Network

T = TypeVar("T")


def remembered(work_out: Callable[[Network, Design], T]) -> Callable[[Network, Design], T]:
    """Keeps the last answer while its network and design live. Each caller gets a shallow copy.

    They are known by identity: neither ever changes, and to compare two takes as long as the work.
    """
    last: list[tuple[ref[Network], ref[Design], T]] = []

    def forget(_: object) -> None:
        last.clear()

    @wraps(work_out)
    def answer(network: Network, design: Design) -> T:
        # Another thread may be asking about another design.
        for its_network, its_design, found in last[:]:
            if its_network() is network and its_design() is design:
                return copy(found)
        found = work_out(network, design)
        last[:] = [(ref(network, forget), ref(design, forget), found)]
        return copy(found)

    return answer
