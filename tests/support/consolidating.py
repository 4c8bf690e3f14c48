"""Small built networks, and what every order of every choice of moves saves on them."""

import random
from dataclasses import replace
from itertools import combinations

from ringplanner.model import Carried, Circuit, Leg, Lightpath, Ring, RingLightpath
from tests.support.networks import sketch

SITES = "ABCD"
LINKS = ("AB", "BC", "CD", "DA")


def links_between(a, b):
    first = SITES.index(a)
    return tuple(LINKS[(first + step) % 4] for step in range((SITES.index(b) - first) % 4))


def ring(name, sites, protection="upsr", rate="OC-12", slots=None):
    ends = zip(sites, sites[1:] + sites[0], strict=True)
    hops = tuple(RingLightpath(f"{name}-{a}", a, b, links_between(a, b), added=True) for a, b in ends)
    return Ring(name, int(name[1:]), hops, rate, locked=True, protection=protection, slots=slots)


def built(rings, riding="", **settings):
    """Circuits as "R1:AB:DS3:4", from their first slot. A number in place of the signal is of slots."""
    circuits, carried = [], []
    for number, text in enumerate(riding.split(), 1):
        name, (a, b), size, first = text.split(":")
        slots = int(size) if size.isdigit() else 3 if size == "OC-3" else 1
        circuits.append(Circuit(f"C{number}", a, b, *((None, slots) if size.isdigit() else (size, None))))
        slot, _, tributary = first.partition(".")
        leg = Leg(
            name, a, b, tuple(range(int(slot), int(slot) + slots)), int(tributary) if tributary else None
        )
        carried.append(Carried(f"C{number}", (leg,)))
    network = sketch(" ".join(f"{link}:5" for link in LINKS), reuse_idle=True, **settings)
    return replace(network, locked_rings=tuple(rings), circuits=tuple(circuits), in_service=tuple(carried))


def ways_of(rings, service):
    """Each as its leg, and the cells that it takes."""
    for each in rings:
        for a, b in (
            ((service.a, service.b), (service.b, service.a))
            if {service.a, service.b} <= set(each.sites)
            else ()
        ):
            links = links_between(a, b)
            if not each.protection:
                if any((hop.a, hop.b) == (a, b) for hop in each.lightpaths) and set(service.links) == set(
                    links
                ):
                    yield Leg(each.id, a, b), frozenset({(each.id, a)})
                continue
            slots = range(1, each.slots // (2 if each.protection == "blsr2" else 1) + 1)
            for chosen in combinations(slots, service.slots or 3):
                if service.slots or (chosen[0] % 3 == 1 and chosen[2] == chosen[0] + 2):
                    spans = LINKS if each.protection == "upsr" else links
                    yield (
                        Leg(each.id, a, b, chosen),
                        frozenset((each.id, k, s) for k in spans for s in chosen),
                    )


def random_built(seed, kind):
    rng, rings = random.Random(seed), []
    for number in range(1, (6 if kind == "lightpaths" else 4)):
        sites = "".join(sorted(rng.sample(SITES, rng.randint(2, 4))))
        protection, slots = {"upsr": ("upsr", 4), "blsr": ("blsr2", 6), "lightpaths": (None, None)}[kind]
        rings.append(ring(f"R{number}", sites, protection, "small", slots))
    services, legs, taken = [], {}, set()
    for number in range(rng.randint(5, 8)):
        a, b = rng.sample(SITES, 2)
        if kind == "lightpaths":
            hop = rng.choice(rng.choice(rings).lightpaths)
            service = Lightpath(f"P{number}", hop.a, hop.b, hop.links, "small")
        else:
            service = Circuit(f"C{number}", a, b, *rng.choice([(None, 1)] * 4 + [(None, 2), ("OC-3", None)]))
        if free := [way for way in ways_of(rings, service) if not way[1] & taken]:
            legs[service.id], cells = rng.choice(free)
            taken |= cells
            services.append(replace(service, movable=rng.random() > 0.12))
    if kind != "lightpaths":
        carried = tuple(Carried(name, (leg,)) for name, leg in legs.items())
        return replace(built(rings).with_services(services), in_service=carried)
    on = {f"{leg.ring}-{leg.a}": name for name, leg in legs.items()}
    rings = [
        replace(
            r, lightpaths=tuple(replace(p, id=on.get(p.id, p.id), added=p.id not in on) for p in r.lightpaths)
        )
        for r in rings
    ]
    return built(rings).with_services(services)


def most_saved(network, most_moves):
    """For each number of moves from 0."""
    rings, services = network.locked_rings, list(network.demand.service_by_id.values())
    ways = [
        {cells: frozenset({(leg.ring, leg.a), (leg.ring, leg.b)}) for leg, cells in ways_of(rings, each)}
        for each in services
    ]
    home = tuple(
        next(cells for leg, cells in ways_of(rings, each) if (leg,) == network.inventory.legs_of[each.id])
        for each in services
    )
    states, fewest = {home}, []
    for moves in range(most_moves + 1):
        kept = (
            len(set().union(*(own[way] for own, way in zip(ways, state, strict=True)))) for state in states
        )
        fewest.append(min([*kept, *fewest]))
        states = {
            (*state[:place], way, *state[place + 1 :])
            for state in (states if moves < most_moves else ())
            for taken in [frozenset().union(*state)]
            for place, service in enumerate(services)
            if service.movable and state[place] == home[place]
            for way in ways[place]
            if way.isdisjoint(taken)
        }
    return [sum(each.adms for each in rings) - adms for adms in fewest]
