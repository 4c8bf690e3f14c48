"""The headings of a table of built rings, and those that say on which ring and slots a service rides."""

from collections.abc import Sequence
from functools import lru_cache

from ringplanner.importing.records.headings import meanings
from ringplanner.importing.records.vocabulary import words_of

_WORDS = {
    "ring": "ring ringid ringname ringno ringnumber onring sonetring sdhring",
    "ring rate": "rate linerate ringrate speed bandwidth capacity",
    "protection": "protection protectiontype type ringtype scheme architecture topology",
    "channel": "channel ch channelno channelnumber wavelength lambda ituch ituchannel dwdmchannel",
    "ring route": "route path ringroute fibreroute fiberroute links spans",
    "adm sites": "admsites adms admnodes admlocations sites nodes addropsites dropsites",
    "carries": "carries circuits services lightpaths circuitids",
    "slots": "slots slot timeslot timeslots sts stsnumber",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}


def _role(heading: str) -> str:
    return _ROLES.get("".join(words_of(heading[:60])), "")


def ring_roles(headings: Sequence[str]) -> tuple[str, ...]:
    roles = [_role(text) for text in headings]
    if "ring" not in roles and {"adm sites", "channel"} <= set(roles):
        roles = [
            "ring" if text.casefold() in ("name", "id", "system") else role
            for text, role in zip(headings, roles, strict=True)
        ]
    return tuple(
        role if role != "slots" and role not in roles[:index] else "" for index, role in enumerate(roles)
    )


def heads_rings(headings: Sequence[str]) -> bool:
    roles = set(ring_roles(headings))
    if "ring" not in roles or roles.isdisjoint(("ring route", "adm sites")):
        return False
    return {"from", "to", "latitude", "x"}.isdisjoint(
        heading.role for heading in meanings(headings) if heading
    )


@lru_cache(maxsize=4096)
def riding_role(heading: str) -> str:
    """Of a column in a list of services: "ring", "slots", or neither."""
    return role if (role := _role(heading)) in ("ring", "slots") else ""
