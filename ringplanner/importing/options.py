"""What the user can say about files that do not say it themselves."""

import codecs
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ringplanner.model.errors import InputError

DECIMAL_MARKS = {"point": ".", "comma": ","}


class Layout(NamedTuple):
    """How to read a table: its kind, and the role of each column ("" for one that is not used)."""

    kind: str
    roles: tuple[str, ...] = ()


@dataclass(frozen=True)
class Options:
    # The traffic that one lightpath carries.
    capacity: float | None = None
    decimal: str | None = None
    encoding: str | None = None
    # Misspelt names of sites, and the names that the user says were meant.
    corrections: Mapping[str, str] = field(default_factory=dict)
    # By table.
    layouts: Mapping[Any, Layout] = field(default_factory=dict)

    @staticmethod
    def checked(capacity: float | None, decimal: str | None, encoding: str | None) -> "Options":
        if capacity is not None and not 0 < capacity < math.inf:
            raise InputError(
                f"The capacity is {capacity:g}. Give the traffic that one lightpath carries, above 0."
            )
        if decimal is not None and decimal not in DECIMAL_MARKS:
            raise InputError(f'There is no decimal mark "{decimal}". Use "point" or "comma".')
        try:
            b"a".decode(codecs.lookup(encoding or "utf-8").name, "ignore")
        except (LookupError, ValueError):
            raise InputError(f'There is no encoding "{encoding}". Use a name such as cp1250.') from None
        return Options(capacity, decimal and DECIMAL_MARKS[decimal], encoding)
