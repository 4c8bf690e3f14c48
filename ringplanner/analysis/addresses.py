"""Where a site is, as far as the user's own columns say."""

import re
from typing import NamedTuple

from ringplanner.model import Node
from ringplanner.text.words import plain_letters

_OF_SITE = r"(?:(?:site|location|building|office|node|station|delivery|shipping|postal|street) ?)*"
_CODE = re.compile(_OF_SITE + r"(?:code|clli(?: code)?)")
_AS_A_CODE = re.compile(r"[A-Z0-9][A-Z0-9_./-]*")
# In the order in which an address is written.
_ADDRESS = [
    re.compile(rf"{_OF_SITE}(?:{words})(?: line)?(?: ?\d)?")
    for words in (
        "address|addr|street|adresse|anschrift|strasse|direccion",
        "city|town|ort|stadt|ville|ciudad",
        "state|province",
        "zip(?: ?code)?|post(?:al)? ?code|plz|code postal",
        "country",
    )
]


class Address(NamedTuple):
    code: str | None
    text: str | None

    def after(self, site: str) -> str:
        return ", ".join(filter(None, (f"{site} ({self.code})" if self.code else site, self.text)))


def address_of(node: Node) -> Address:
    cells = [
        (" ".join(re.findall(r"[^\W_]+", plain_letters(heading))), text)
        for heading, cell in node.columns.items()
        if (text := " ".join(str(cell).split()))
    ]
    codes = [
        text for heading, text in cells if _CODE.fullmatch(heading) and not _ADDRESS[3].fullmatch(heading)
    ]
    codes += filter(_AS_A_CODE.fullmatch, node.aliases)
    lines = [[text for heading, text in cells if part.fullmatch(heading)] for part in _ADDRESS]
    # A "State" alone may be that of the works.
    whole = ", ".join(text for own in lines for text in own) if lines[0] or lines[1] else None
    return Address(next((code for code in codes if code != node.id), None), whole)
