"""A design's headline figures, in words."""

from ringplanner.model.design import Design
from ringplanner.model.words import count


def verdict(design: Design) -> str:
    if not design.rings:
        return "nothing can be protected" if design.unprotected else "no lightpaths to protect"
    if design.optimal:
        return "proved optimal"
    gap = design.adms - design.lower_bound
    return f"at most {count(gap, 'ADM')} ({gap / design.adms:.1%}) from optimal"


def compared_adms(design: Design) -> dict[str, int]:
    figures = {
        "1+1": design.one_plus_one_adms,
        "RPA": design.rpa_adms,
        "this design": design.adms,
        "lower bound": design.lower_bound,
    }
    return {name: value for name, value in figures.items() if value is not None}


def comparison(design: Design) -> str:
    return ", ".join(f"{name}: {value:,}" for name, value in compared_adms(design).items())


def saving(design: Design) -> str:
    saved = design.one_plus_one_adms - design.adms
    return f"{count(saved, 'ADM')} ({saved / max(1, design.one_plus_one_adms):.0%}) fewer than 1+1"


def headline(design: Design) -> str:
    return f"{count(design.adms, 'ADM')} in {count(len(design.rings), 'ring')}, {verdict(design)}"
