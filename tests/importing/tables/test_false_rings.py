"""Span tables in which a ring seems to be there, or to be diverse, and is not."""

import pytest

from ringplanner import plan
from tests.support.importing import read_with_warnings

HEAD, ROWS = ["link", "from", "to", "km"], [["L1", "A", "B", 5], ["L2", "B", "C", 6], ["L3", "C", "A", 7]]


@pytest.fixture
def read(tmp_path):
    def read(sheets):
        return read_with_warnings(
            tmp_path, {"plant.xlsx": sheets, "circuits.csv": "circuit,from,to\nS,A,B\n"}
        )

    return read


def with_column(heading, *cells):
    return {"Links": [[*HEAD, heading], *([*row, cell] for row, cell in zip(ROWS, cells, strict=True))]}


@pytest.mark.parametrize(
    ("both", "one"),
    [("Duct 1\nDuct 2", "Duct 2"), ("[101, 102]", "[102]"), ('["D1", "D2"]', "D2"), ("{D1,D2}", "{D2}")],
)
def test_a_list_of_risks_in_any_usual_form(read, both, one):
    network, _ = read(with_column("SRLG", both, "", one))
    assert [len(link.risks) for link in network.links] == [2, 0, 1] and not plan(network).rings


@pytest.mark.parametrize(
    ("sheets", "warning"),
    [
        *(
            (with_column("duct", f"D1{joiner}D2", "D3", "D2"), "put semicolons")
            for joiner in ("/", " + ", " & ", " ", " and ")
        ),
        (with_column("duct", "D1/D2", "D3", "D2/D4"), "put semicolons"),
        (with_column("duct", "Duct 1", "Duct 12", "Duct 1-2"), ""),
        (with_column("duct", "B1/3", "B2/3", "B4/3"), ""),
        ({"Links": [[*HEAD, "duct"], *ROWS, ["", "", "", "", "D2"]]}, "in rows without ends"),
        (with_column("via", "C", "", ""), "looks like a shared risk"),
        (with_column("manholes", "MH1; MH2", "MH3", "MH1"), "looks like a shared risk"),
        (with_column("built", "Y", "Y", "N"), "not built yet: row 4"),
        (with_column("built", "Y", "Y", "Y"), ""),
        (with_column("in service date", "2020-01-01", "1 May 2021", "2999-01-01"), "not built yet: row 4"),
        (with_column("RFS", "2020-01-01", "", "01/02/2999"), "not built yet: row 4"),
        (with_column("RFS", "2020-01-01", "", "01/02/2021"), ""),
        ({"Links": [HEAD, *ROWS[:2]], "Proposed links": [HEAD, ROWS[2]]}, '"Proposed links"'),
        ({"Links": [HEAD, *ROWS[:2], [], ["Decommissioned"], HEAD[::-1], ROWS[2][::-1]]}, '"Decommissioned"'),
        ({"Links": [HEAD, *ROWS[:2], [], ["Decommissioned"], HEAD, ROWS[2]]}, '"Decommissioned"'),
        ({"Links": [HEAD, *ROWS[:2], ["Planned spans"], ROWS[2]]}, '"Planned spans"'),
        ({"Links": [HEAD, *ROWS[:2], ["L3 (proposed)", "C", "A", 7]]}, "their names say"),
        (with_column("cable", "K1", "K1", "K1"), ""),
        (
            {"Links": [[*HEAD[1:], "cable"], ["A", "C", 5, "K"], ["C", "B", 5, "K"], ["A", "B", 10, "K"]]},
            "one sheath",
        ),
    ],
)
def test_a_ring_that_is_in_doubt_gets_a_warning(read, sheets, warning):
    warnings = read(sheets)[1]
    assert warning in warnings and bool(warnings) == bool(warning)
