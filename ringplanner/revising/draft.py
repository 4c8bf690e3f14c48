"""A design while it is being changed. Nothing leaves it unverified."""

from collections.abc import Iterable
from dataclasses import replace

from ringplanner.inventory.building import taken_ids
from ringplanner.model import Design, InputError, Leg, Network, Progress, Ring
from ringplanner.model.design import EDITED
from ringplanner.revising.relighting import relit
from ringplanner.text.names import Names
from ringplanner.text.words import capitalised, suggestion
from ringplanner.verifying.verifier import Verifier


def ring_named(design: Design, name: str) -> Ring:
    if name not in design.ring_by_id:
        raise InputError(f'There is no ring "{name}".{suggestion(name, design.ring_by_id)}')
    return design.ring_by_id[name]


def names_in(network: Network, design: Design) -> Names:
    return Names([*taken_ids(network), *design.placement])


def revised(
    network: Network,
    design: Design,
    rings: Iterable[Ring] = (),
    gone: str = "",
    legs: dict[str, tuple[Leg, ...]] | None = None,
    sound: bool = True,
) -> Design:
    """With these rings put in, the ring `gone` taken out, and new legs for some services.

    If the design is `sound` for this network, only what changes is checked.
    """
    by_id, new_legs = {**design.ring_by_id, **{ring.id: ring for ring in rings}}, legs or {}
    kept = tuple(ring for name, ring in by_id.items() if name != gone)
    adms = sum(ring.adms for ring in kept)
    result = replace(
        design,
        rings=kept,
        adms=adms,
        optimal=adms == design.lower_bound,
        carried=tuple(replace(c, legs=new_legs[c.id]) if c.id in new_legs else c for c in design.carried),
        notes=(EDITED,),
    )
    result = relit(network, result, Progress())
    if design.failed_rings - result.failed_rings:
        # The bound was proved while that ring could take nothing new.
        result = result.with_bound_at_most(sum(ring.adms for ring in network.locked_rings))
    if faults := Verifier(network).faults(result, Progress(), design if sound else None):
        raise InputError(capitalised(faults[0]))
    return result
