"""The services that are wanted: lightpaths and circuits."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from ringplanner.model.design import Bearer
from ringplanner.model.equipment.rates import rate_class
from ringplanner.model.facts import Columns, Extra
from ringplanner.text.words import count


@dataclass(frozen=True, slots=True)
class Lightpath:
    """A whole wavelength between two sites. With `links` its route is fixed; without, the planner chooses."""

    id: str
    a: str
    b: str
    links: tuple[str, ...] | None = None
    rate: str | None = None
    extra: Extra = field(default_factory=dict, hash=False, repr=False)
    # False: it gets no ring, by choice.
    protected: bool = True
    columns: Columns = field(default_factory=dict, hash=False, repr=False)
    # False: once it is live, no plan changes its way.
    movable: bool = True

    @property
    def as_lightpath(self) -> "Lightpath":
        return self


@dataclass(frozen=True, slots=True)
class Circuit:
    """A service that takes time slots of a ring: those of its `signal`, or else any so many `slots`."""

    id: str
    a: str
    b: str
    signal: str | None = None
    slots: int | None = None
    protected: bool = True
    columns: Columns = field(default_factory=dict, hash=False, repr=False)
    extra: Extra = field(default_factory=dict, hash=False, repr=False)
    movable: bool = True

    @property
    def rate(self) -> str:
        return self.signal or count(self.slots or 0, "slot")

    @property
    def as_lightpath(self) -> Lightpath:
        """A ring can join its ends exactly when one can hold this."""
        return Lightpath(self.id, self.a, self.b, protected=self.protected)


@dataclass(frozen=True, slots=True)
class OneLeg(Circuit):
    """A leg of a live circuit, while it is planned anew. A hand-off at a hub would lessen its protection."""


Service = Lightpath | Circuit


@dataclass(frozen=True)
class Demand:
    lightpaths: tuple[Lightpath, ...]
    circuits: tuple[Circuit, ...]

    @cached_property
    def lightpath_by_id(self) -> Mapping[str, Lightpath]:
        return {lightpath.id: lightpath for lightpath in self.lightpaths}

    @cached_property
    def circuit_by_id(self) -> Mapping[str, Circuit]:
        return {circuit.id: circuit for circuit in self.circuits}

    @cached_property
    def service_by_id(self) -> Mapping[str, Service]:
        return {**self.lightpath_by_id, **self.circuit_by_id} if self.circuits else self.lightpath_by_id

    @property
    def service_noun(self) -> str:
        return "lightpath" if not self.circuits else "service" if self.lightpaths else "circuit"

    @cached_property
    def unprotected_by_choice(self) -> frozenset[str]:
        return frozenset(name for name, service in self.service_by_id.items() if not service.protected)

    @cached_property
    def respellings(self) -> Mapping[str | None, str | None]:
        """Where the lightpaths spell one rate in several ways, the usual way for each."""
        rates = {path.rate: rate_class(path.rate) for path in self.lightpaths}
        spellings = Counter(rates.values())
        return {rate: usual for rate, usual in rates.items() if spellings[usual] > 1}

    def ring_rate(self, ring: Bearer) -> str | None:
        carried = (self.lightpath_by_id.get(path.service) for path in ring.lightpaths if not path.added)
        rate = next((lightpath.rate for lightpath in carried if lightpath), ring.rate)
        return self.respellings.get(rate, rate)


def is_same_service(one: Service, other: Service) -> bool:
    """Whether what connects the one would serve the other."""
    alike = type(one) is type(other) and rate_class(one.rate) == rate_class(other.rate)
    return alike and {one.a, one.b} == {other.a, other.b}
