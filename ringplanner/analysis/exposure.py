"""What a design claims of each service: fully protected, protected except at some places, or unprotected."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ringplanner.analysis.failures import LINK, NODE, RISK, Failure
from ringplanner.analysis.remembering import remembered
from ringplanner.analysis.ways import Way, bearer_noun, ways_of, without_light
from ringplanner.model import Design, Network
from ringplanner.model.design import stops_of
from ringplanner.text.words import count, listed, natural_key


@dataclass(frozen=True)
class Exposure:
    """`places` has, for each service that is partly protected, the single failures that it fails in."""

    fully: int
    places: Mapping[str, Sequence[Failure]]
    # Those that should have had a ring, and those that have none by choice.
    unprotected: Sequence[str]
    by_choice: Sequence[str]
    # Those that are to be protected, and leave the rings for a tail or a system.
    with_tails: Sequence[str]
    # Those that would be protected, but ride a ring or a system that cannot be lit, each with its name.
    unlit: Mapping[str, str] = field(default_factory=dict)
    # The status of each service that is unprotected or not lit.
    shortfalls: Mapping[str, str] = field(default_factory=dict)
    unlit_words: str = "on rings that are not lit"

    @staticmethod
    @remembered
    def of(network: Network, design: Design) -> "Exposure":
        risky = {
            ring.id: risks for ring in network.locked_rings if (risks := network.plant.shared_risks(ring))
        }
        doubtful = [item.id for item in design.carried if len(item.legs) > 1]
        for ring in filter(None, map(design.ring_by_id.get, risky)):
            doubtful += design.services_on(ring)
        places = {name: tuple(dict.fromkeys(_places(network, design, name, risky))) for name in doubtful}
        lost = dict.fromkeys((item.id for item in design.unprotected), "unprotected")
        lost |= {item.id: "unprotected" for item in design.carried if not any(g.ring for g in item.legs)}
        chosen, dark = network.demand.unprotected_by_choice, without_light(design)
        unlit = {name: bearer for name, bearer in dark.items() if name not in lost}
        shortfalls = lost | {name: f"not lit: {bearer_noun(design, on)} {on}" for name, on in dark.items()}
        places = {name: found for name, found in places.items() if found and name not in shortfalls}
        bearers = "rings" if design.ring_by_id.keys() >= set(unlit.values()) else "rings or systems"
        return Exposure(
            len(network.demand.service_by_id) - len(places) - len(lost) - len(unlit),
            places,
            [name for name in lost if name not in chosen],
            [name for name in lost if name in chosen],
            [
                name
                for name in places
                if name not in chosen and any(not leg.ring for leg in design.legs_of.get(name, ()))
            ],
            unlit,
            shortfalls,
            f"on {bearers} that are not lit",
        )

    @cached_property
    def ranked(self) -> list[tuple[Failure, list[str]]]:
        """Each exposed place with its services, the busiest first."""
        services: dict[Failure, list[str]] = {}
        for name, places in self.places.items():
            for place in places:
                services.setdefault(place, []).append(name)
        return sorted(
            services.items(), key=lambda pair: (-len(pair[1]), pair[0].kind, natural_key(pair[0].name))
        )

    @property
    def counts(self) -> dict[str, int]:
        return {
            "fully protected": self.fully,
            f"protected except at {count(len(self.ranked), 'place')}": len(self.places),
            **({self.unlit_words: len(self.unlit)} if self.unlit else {}),
            "unprotected": len(self.unprotected),
            "unprotected by choice": len(self.by_choice),
        }

    @property
    def text(self) -> str:
        return ", ".join(f"{number:,} {words}" for words, number in self.counts.items() if number)

    def status(self, service: str) -> str:
        if service in self.shortfalls:
            return self.shortfalls[service]
        places = self.places.get(service)
        return f"protected except at {listed(map(' '.join, places), 12)}" if places else "protected"


def _places(
    network: Network, design: Design, name: str, risky: Mapping[str, Sequence[str]]
) -> Iterator[Failure]:
    service = network.demand.service_by_id[name]
    nodes = stops_of(service.a, design.legs_of.get(name, ()))[1:-1]
    for way in ways_of(design, name):
        nodes += network.plant.nodes_reached(way.a, way.tail)[:-1]
        for link in way.tail:
            yield Failure(LINK, link)
            yield from (Failure(RISK, risk) for risk in network.plant.risks_of.get(link, ()))
        if way.ring and way.ring.id in risky:
            yield from (
                Failure(RISK, risk) for risk in risky[way.ring.id] if _cuts_both_ways(network, way, risk)
            )
    yield from (Failure(NODE, node) for node in nodes if node not in (service.a, service.b))


def _cuts_both_ways(network: Network, way: Way, risk: str) -> bool:
    assert way.ring
    working = set(way.links)
    return (
        len({link in working for link in way.ring.links if risk in network.plant.risks_of.get(link, ())}) == 2
    )
