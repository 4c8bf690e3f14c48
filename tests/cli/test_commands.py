import json
import os
import subprocess
import sys
from dataclasses import replace

import pytest

from ringplanner import Lightpath, Link, Network, Node, save
from ringplanner.cli import main
from tests.support.importing import rows
from tests.support.networks import example, sketch


def test_plan_writes_a_design_that_verifies_and_a_bill_that_adds_up(tmp_path, capsys):
    network = str(example("regional-mesh"))
    assert main(["plan", network, "--method", "rpa", "-o", "d.json", "--bom", "bom.csv"]) == 1
    assert "is a bridge" in capsys.readouterr().out
    design, bill = json.loads((tmp_path / "d.json").read_text("utf-8")), rows(tmp_path / "bom.csv")
    assert sum(int(row["quantity"]) for row in bill if row["item"] == "ADM") == design["adms"]
    assert sum(int(row["quantity"]) for row in bill if row["item"] == "Terminal") == 2
    assert main(["verify", network, "d.json"]) == 0
    design["rings"].pop()
    (tmp_path / "d.json").write_text(json.dumps(design))
    assert main(["verify", network, "d.json"]) == 1
    assert "is neither in a ring" in capsys.readouterr().out


def test_flags_override_the_files_settings(tmp_path):
    save(sketch("AB BC CA", "AB BC CA", max_ring_adms=2), "n.ringplan")
    assert main(["plan", "n.ringplan", "--max-ring-adms", "3", "-o", "d.csv"]) == 0
    assert [(row["ring"], row["km"]) for row in rows(tmp_path / "d.csv")] == [("R1", "")] * 3


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["missing.ringplan"], "missing.ringplan: cannot be read"),
        (["."], "cannot be read"),
        (["n.ringplan", "--bom", "bom.doc"], "bom.doc: the extension chooses the format"),
        (["n.ringplan", "--bom", "nowhere/bom.csv"], "there is no folder"),
        (["n.ringplan", "--bom", "old.csv"], "already uses that file"),
        (["n.ringplan", "--max-ring-adms", "1"], "--max-ring-adms is 1"),
        (["n.ringplan", "--max-detour", "nan"], "--max-detour is nan"),
        (["n.ringplan", "--time-limit", "-1"], "time limit is -1"),
        (["n.ringplan", "--max-ring-km", "50"], 'length of "AB", "BC" and "CA" is unknown'),
    ],
)
def test_refused_input_exits_2_and_writes_nothing(tmp_path, capsys, arguments, words):
    save(sketch("AB BC CA", "AB"), "n.ringplan")
    (tmp_path / "old.csv").write_text("old")
    assert main(["plan", *arguments, "-o", "old.csv"]) == 2
    assert words in capsys.readouterr().err
    assert (tmp_path / "old.csv").read_text() == "old"
    assert len(list(tmp_path.iterdir())) == 2


def test_names_that_look_like_formulas_stay_text(tmp_path):
    names = ["=1+1", "+Süd", "-2", "@x"]
    links = tuple(Link(f"={n}", names[n - 1], names[n]) for n in range(4))
    paths = tuple(Lightpath(f"-{link.id}", link.a, link.b, rate="=r") for link in links)
    save(Network(tuple(map(Node, names)), links, paths), "n.ringplan")
    assert main(["plan", "n.ringplan", "-o", "d.csv", "--bom", "bom.csv"]) == 0
    assert {row["site"] for row in rows(tmp_path / "bom.csv")} == {f"'{name}" for name in names}
    for name in ("d.csv", "bom.csv"):
        assert (tmp_path / name).read_bytes().startswith(b"\xef\xbb\xbf")
        assert not any(
            cell.startswith(tuple("=+-@")) for row in rows(tmp_path / name) for cell in row.values()
        )


def test_a_network_without_lightpaths_has_an_empty_design(capsys):
    save(replace(sketch("AB"), name="\x1b[2J"), "n.ringplan")
    assert main(["plan", "n.ringplan"]) == 0
    assert capsys.readouterr().out.startswith(r"\x1b[2J: 0 ADMs in 0 rings")


def test_planning_does_not_load_qt():
    code = "import sys; from ringplanner.cli import main; main(); assert 'PySide6' not in sys.modules"
    subprocess.run([sys.executable, "-c", code, "plan", example("six-sites"), "-o", "d.json"], check=True)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize("screen", [{}, {"QT_QPA_PLATFORM": "no-such-platform"}])
def test_without_a_display_the_window_points_to_plan(screen):
    environment = {
        k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }
    done = subprocess.run(
        [sys.executable, "-m", "ringplanner"], env=environment | screen, capture_output=True
    )
    assert done.returncode == 2
    assert b"ringplanner plan NETWORK" in done.stderr
