"""The designs that the report's first page sets beside its own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ringplanner.analysis import summary
from ringplanner.analysis.materials import costs
from ringplanner.analysis.money import HALF_A_CENT, is_in_money
from ringplanner.analysis.standings import Measured
from ringplanner.exporting.caveats import some_of
from ringplanner.exporting.sheets import Cell, Sheet
from ringplanner.model import Design, NamedRun, Network
from ringplanner.model.methods import METHODS
from ringplanner.text.words import capitalised, count, those_that_apply

MOST_RUNS = 5


class _Option(NamedTuple):
    name: str
    cost: float | None
    adms: int
    protected: int | None = None
    remark: str = ""
    # Whether its cost buys the same as the report's design does.
    is_alike: bool = True


def options_sheet(network: Network, design: Design) -> Sheet:
    """The report's own design comes first. Saved runs are priced as it is, and the latest are shown."""
    own = Measured(NamedRun("This design", network, design))
    runs = [run for run in network.saved_runs if not _is_same(run, own.run)]
    saved = (_saved(run, own) for run in runs[-MOST_RUNS:])
    first, others = _measured(own), [*_of_the_same_run(network, design), *saved]
    rows: list[Sequence[Cell]] = [
        (
            each.name,
            each.cost,
            each.cost - first.cost
            if each is not first and each.is_alike and each.cost is not None and first.cost is not None
            else None,
            each.adms,
            each.protected if runs else None,
            capitalised(each.remark) or None,
        )
        for each in (first, *others)
    ]
    if earlier := runs[:-MOST_RUNS]:
        rows.append((f"Not shown: {count(len(earlier), 'earlier run')}", None, None, None, None, None))
    # The cost is of what is ordered, but the count takes in what stands.
    adms = "ADMs in all" if network.locked_rings else "ADMs"
    return Sheet("", ("option", "cost to order", "difference", adms, "fully protected", "remark"), rows)


def _is_same(run: NamedRun, own: NamedRun) -> bool:
    """A file holds the design twice, if it is both current and saved under a name."""
    is_built_alike = all(
        getattr(run.design, part) == getattr(own.design, part)
        for part in ("rings", "carried", "systems", "wavelengths", "sections", "units")
    )
    return is_built_alike and run.network.poses_same_problem(own.network)


def _of_the_same_run(network: Network, design: Design) -> Iterator[_Option]:
    if not design.rings:
        return
    if is_in_money(network, design):
        if rival := design.fewest:
            more, remark = rival.cost - (design.cost or 0), "found in the same run"
            if more < -HALF_A_CENT:
                remark = "cheaper only since it leaves more unprotected, unlit or unpriced"
            elif more < HALF_A_CENT and rival.adms == design.adms:
                remark = "the same ADMs and cost as this design"
            elif (money := costs(network, design)) and money.unpriced_to_order:
                remark += "; the difference counts only parts that have a price"
            yield _Option("Fewest ADMs", float(rival.cost), rival.adms, None, remark, more > -HALF_A_CENT)
        return
    adms, money = summary.compared(network, design), costs(network, design)
    if "RPA" in adms and design.method != "rpa":
        yield _Option("RPA", None, round(adms["RPA"]), None, "a quick way to form rings, without a search")
    if "1+1" in adms and design.method != "trivial":
        is_known = money and money.saving is not None and money.total == money.to_order
        cost = float(money.total + (money.saving or 0)) if money and is_known else None
        yield _Option("1+1", cost, round(adms["1+1"]), None, "each lightpath on a ring of its own")


def _measured(each: Measured) -> _Option:
    design = each.run.design
    remarks = those_that_apply(
        (f"by {METHODS.get(design.method, design.method)}", design.method != "best"),
        (each.rings_text, each.run.network.grooms and design.rings),
        (f"{len(each.exposure.unprotected):,} cannot be protected", each.exposure.unprotected),
        (f"{count(len(design.unlit), 'hop')} not lit", design.unlit),
        (f"{count(each.unpriced.total(), 'part')} without a price", each.has_prices and each.unpriced),
    )
    cost = each.priced if each.has_prices else None
    return _Option(some_of([each.run.name]), cost, design.adms, each.exposure.fully, "; ".join(remarks))


def _saved(run: NamedRun, own: Measured) -> _Option:
    """No difference in cost is given where it would come from doing less, or from missing prices."""
    network, other = own.run.network, run.network
    each = Measured(run._replace(network=_repriced(other, network)))
    unlike = those_that_apply(
        (f"for other {network.demand.service_noun}s", _services(other) != _services(network)),
        ("on other fibre", _fibre(other) != _fibre(network)),
        ("with other equipment standing", other.locked_rings != network.locked_rings),
        ("light not planned", network.settings.light and not other.settings.light),
        ("with light planned", other.settings.light and not network.settings.light),
        ("unprotected services left out", network.settings.carry_all and not other.settings.carry_all),
    )
    option = _measured(each)
    is_alike = not unlike and each.left_out == own.left_out and each.unpriced == own.unpriced
    return option._replace(remark="; ".join(filter(None, [option.remark, *unlike])), is_alike=is_alike)


def _repriced(other: Network, network: Network) -> Network:
    """A part that has left the catalogue keeps its figures, which the run's light needs, but has no price."""
    known = {part.name for part in network.catalogue.parts}
    gone = (p for p in other.offer.part_named.values() if p.name not in network.offer.part_named)
    kept = tuple(replace(part, price=None) for part in gone if part.name not in known)
    return replace(other, catalogue=network.catalogue, installed_parts=(*other.installed_parts, *kept))


def _fibre(network: Network) -> set[object]:
    return {(k.id, k.a, k.b, k.km, k.loss, k.spare_fibres, k.risks) for k in network.links}


def _services(network: Network) -> set[object]:
    return {(s.id, s.a, s.b, s.rate, s.protected) for s in network.demand.service_by_id.values()}
