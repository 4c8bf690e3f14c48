"""Why a hop stays unlit, and the way out."""

import math
from collections.abc import Sequence

from ringplanner.inventory.light import built_kinds
from ringplanner.model import Unlit
from ringplanner.model.light.rules import DARK, WDM
from ringplanner.planning.light.budget import Stage, ratio
from ringplanner.planning.light.drafts import Draft, Drafter
from ringplanner.planning.light.regenerating import Passage
from ringplanner.planning.light.strands import Strand
from ringplanner.text.lengths import length_text
from ringplanner.text.words import count, figure, listed

_MOST_DB, _STEPS = 2000.0, 8


def unlit_hops(drafter: Drafter, draft: Draft, failures: dict[Strand, Draft]) -> list[Unlit]:
    """`failures` has, for a strand that was given up, the draft in which it failed."""
    unlit: dict[str, Unlit] = {}
    for strand in drafter.strands:
        failed = draft if strand in draft.failed else failures.get(strand)
        if strand in draft.lit or strand.hop.id in unlit:
            continue
        if not strand.optics:
            cause = _no_optic(strand)
        elif strand not in drafter.dark_costs:
            stages = [Stage(span.loss, span.km) for span in strand.spans]
            cause = _out_of_reach(drafter, strand, [Passage(stage, stage) for stage in stages], strand.sites)
        elif strand in draft.layout.crowded_out:
            cause = _no_fibre(drafter, draft, strand)
        elif failed:
            sites = [*(run[0].start for run in failed.courses.out[strand]), strand.hop.b]
            cause = _out_of_reach(drafter, strand, failed.courses.passages(strand), sites)
        else:
            continue  # Its twin has the cause.
        unlit[strand.hop.id] = Unlit(strand.hop.id, f"From {strand.hop.a} to {strand.hop.b}: {cause}")
    return list(unlit.values())


def _no_optic(strand: Strand) -> str:
    if strand.rate:
        return (
            f"the catalogue has no optic with figures for {strand.rate}. Add one, or offer the generic parts."
        )
    return "it has no rate, so no optic can be chosen. Give it one, or list an optic without a rate."


def _no_fibre(drafter: Drafter, draft: Draft, strand: Strand) -> str:
    built, name = drafter.built, draft.layout.crowded_out[strand]
    link, pairs = built.network.plant.link_by_id[name], built.free_pairs(name)
    can_share = any(optic.band in drafter.cascades for optic in strand.optics)
    no_colour = (
        "the chosen optic cannot share a fibre"
        if strand.overruled
        else f"the catalogue has no WDM optic for {strand.rate or 'it'} with a filter of the same band"
    )
    mend = "Choose a WDM optic" if strand.overruled else "Add those parts"
    span = next(span for span in strand.spans if name in span.links)
    dark = next((k for k in span.links if built.network.plant.link_by_id[k].lit_as == DARK), None)
    if link.lit_as == WDM and not can_share:
        return f"link {name} is set to WDM, but {no_colour}. {mend}, or let the link be dark."
    if link.lit_as == WDM and dark:
        return f"link {name} is set to WDM and {dark} to dark, with no site for a filter between. Change one."
    if pairs < 1 and not built.taken[name]:
        return f"link {name} has {count(link.spare_fibres or 0, 'spare fibre')}. Add a pair, or avoid it."
    if pairs < 1:
        ways = drafter.ports(draft.recipe.wide).ways
        bare = [
            site
            for site in (span.a, span.b)
            if site in (strand.hop.a, strand.hop.b) and not any(ways.get((site, k)) for k in span.links)
        ]
        lack = f"has a free port at {bare[0]}" if bare else "has a free port that leads along this hop"
        takers = ("built " if strand.protects else "") + built_kinds(built.network, name)
        return (
            f"{takers} have taken every spare pair of link {name}, and no filter on them {lack}. "
            "Add a pair of fibres there, or go another way."
        )
    wanting = sum(name in each.hop.links for each in drafter.dark_costs)
    lack = f"link {name} has {count(int(pairs), 'spare pair')} for {count(wanting, 'signal')}"
    if not strand.protects and any(each.protects and name in each.hop.links for each in draft.lit):
        lack += " (rings come first)"
    if dark:
        return f"{lack}, and link {dark} is set to stay dark. Allow WDM on it, or add fibre."
    if not can_share:
        return f"{lack}, and {no_colour}. {mend}, or add fibre."
    if len(span.links) > 1:
        return f"{lack}, which cannot all share. Add fibre, larger filters, or equipment where routes part."
    return f"{lack}, more than the catalogue's filters can join. Add fibre, or filters with more channels."


def _out_of_reach(drafter: Drafter, strand: Strand, passages: Sequence[Passage], sites: Sequence[str]) -> str:
    equipper, fitters = drafter.equipper, list(map(drafter.equipper.fitter, strand.optics))
    regenerates = drafter.shelf.offer.regenerator_for(strand.rate) is not None
    first, last = 0, len(passages)
    if regenerates:
        first = next((n for n in range(last) if not equipper.reach(fitters, passages, n, n + 1, math.inf)), 0)
        last = first + 1
    part = passages[first:last]
    if len({passage.colour for passage in part if passage.colour}) > 1:
        return (
            "no channel is free all the way. Add fibre, or a regenerator to the catalogue to change channel."
        )
    spans = strand.spans[strand.sites.index(sites[first]) : strand.sites.index(sites[last])]
    links = [link for span in spans for link in span.links]
    loss = sum(span.loss for span in spans) + drafter.shelf.light.patch_db * (len(spans) - 1)
    where = f"link {links[0]} loses" if len(links) == 1 else f"links {listed(links)} lose"
    where += f" {figure(loss)} dB" + (" besides the filters" if any(p.colour for p in part) else "")
    best = "the chosen optic" if strand.overruled else "the catalogue's best"
    other = "choose another optic" if strand.overruled else "add stronger parts to the catalogue"
    if any(passage.colour for passage in part):
        other += ", or add fibre so that it needs no filter"
    if len(part) > 1:
        way_out = f"Add a regenerator for {strand.rate or 'it'} to the catalogue, or {other}."
    else:
        way_out = f"Allow equipment at a site on the way, or {other}."

    def works(less_db: float, share_of_km: float) -> bool:
        def eased(stage: Stage) -> Stage:
            less = less_db / len(part)
            return Stage(
                stage.loss - less,
                stage.km * share_of_km,
                stage.compensation * share_of_km,
                stage.cap,
                stage.noise * ratio(-less),
            )

        easier = [Passage(eased(out), eased(back), colour) for out, back, colour in part]
        return equipper.reach(fitters, easier, 0, len(easier), math.inf) is not None

    if works(0, 0):
        length = length_text(sum(span.km for span in spans), drafter.built.network.length_unit)
        return (
            f"{where} over {length}, whose dispersion is more than {best} can take at that loss. "
            f"Add a compensator to the catalogue. Or {way_out[0].lower()}{way_out[1:]}"
        )
    most = min(max(sum(p.out.loss for p in part), sum(p.back.loss for p in part), loss), _MOST_DB)
    for share in (1, 0):
        # Too little loss fails too, so the search comes from the side of too much.
        steps = [most * n / _STEPS for n in range(1, _STEPS + 1)]
        if enough := next((db for db in steps if works(db, share)), None):
            short = enough - most / _STEPS
            while enough - short > 0.05:
                middle = (short + enough) / 2
                short, enough = (short, middle) if works(middle, share) else (middle, enough)
            also = "" if share else ", and its dispersion is too high"
            return f"{where}, which is {max(enough, 0.1):.1f} dB more than {best} bridges{also}. {way_out}"
    if any(passage.out.noise or passage.back.noise for passage in part):
        return f"{where}, and the shared amplifiers there leave it too little power or OSNR. Add fibre there."
    return f"{where}, and no pads bring {best} within its receiver's window. Add attenuators, or {other}."
