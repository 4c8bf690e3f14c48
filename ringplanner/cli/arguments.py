"""The command line's grammar."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from ringplanner.about import NAME, VERSION
from ringplanner.importing.sources.gaps import DEFAULT_SNAP_METRES
from ringplanner.importing.sources.source import KEPT_UNLESS_TOLD
from ringplanner.model.methods import DEFAULT_METHOD, DEFAULT_TIME_LIMIT, METHODS


def parse_arguments(argv: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="ringplanner",
        usage="ringplanner [FILE]\n       ringplanner COMMAND ...",
        description="Plan survivable rings with the fewest ADMs. Without a command, open the window.",
        epilog="Exit codes: 0 done; 1 lightpaths left unprotected, or faults found; 2 input refused.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"{NAME} {VERSION}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", prog="ringplanner", required=True)

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)

    _add_plan_arguments(command("plan", "partition a network's lightpaths into rings"))
    verify = command("verify", "check a design against its network")
    verify.add_argument("inputs", type=Path, nargs="+", metavar="NETWORK")
    verify.add_argument("design", type=Path, metavar="DESIGN.json")
    _add_rule_arguments(verify)
    _add_import_arguments(verify)
    convert = command("convert", "make one network of files in any format")
    convert.add_argument("inputs", type=Path, nargs="+", metavar="INPUT")
    formats = "write the network: .ringplan, .xlsx, .csv (a file for each table), .graphml or .geojson"
    convert.add_argument("-o", "--output", type=Path, required=True, metavar="NETWORK", help=formats)
    _add_import_arguments(convert)
    template = command("template", "write an empty workbook with the headings that import best")
    template.add_argument("output", type=Path, metavar="FILE.xlsx")
    self_test = command("self-test", "check this install: the window, the optimiser and every format")
    self_test.add_argument("--screenshot", type=Path, metavar="FILE.png", help="save a picture of the window")
    if not argv or (len(argv) == 1 and argv[0] not in commands.choices and not argv[0].startswith("-")):
        return argparse.Namespace(command="window", file=Path(argv[0]) if argv else None)
    return parser.parse_args(argv)


def _add_plan_arguments(plan: argparse.ArgumentParser) -> None:
    add = plan.add_argument
    add("inputs", type=Path, nargs="+", metavar="NETWORK", help="a file in any format, or several")
    add("--method", choices=METHODS, default=DEFAULT_METHOD, help="default: %(default)s")
    add(
        "--time-limit", type=float, default=DEFAULT_TIME_LIMIT, metavar="SECONDS", help="default: %(default)g"
    )
    add("--seed", type=int, default=0, metavar="N", help="seed of the search; default: 0")
    _add_rule_arguments(plan)
    add(
        "-o",
        "--output",
        type=Path,
        metavar="DESIGN",
        help="write the design: .json, .csv, .xlsx, .pdf, .geojson or .kml",
    )
    add("--bom", type=Path, metavar="BOM", help="write the bill of materials: .csv or .xlsx")
    add("--catalogue", type=Path, metavar="FILE", help="take part numbers and prices from this catalogue")
    _add_import_arguments(plan)


def _add_import_arguments(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("importing").add_argument
    add("--capacity", type=float, metavar="VOLUME", help="the traffic that one lightpath carries")
    add("--decimal", choices=("point", "comma"), help="the decimal mark, where a table does not show it")
    add("--encoding", metavar="NAME", help="the encoding of files that are not Unicode, such as cp1250")
    add(
        "--column",
        action="append",
        default=[],
        metavar="HEADING=ROLE",
        help="say what a column is; may be repeated",
    )
    kinds = tuple(KEPT_UNLESS_TOLD)
    add(
        "--keep",
        action="append",
        default=[],
        choices=kinds,
        help="read such rows; by default only hidden ones are",
    )
    add("--leave-out", action="append", default=[], choices=kinds, help="leave such rows out")
    add = command.add_argument_group("importing maps").add_argument
    add(
        "--snap",
        type=float,
        metavar="METRES",
        help=f"how near things must be to join; default: {DEFAULT_SNAP_METRES:g}",
    )
    add("--layer", action="append", default=[], metavar="NAME", help="read only this layer; may be repeated")
    add("--crs", metavar="SYSTEM", help="the coordinate system of files that name none, such as EPSG:25832")


def _add_rule_arguments(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("rules, in place of the file's").add_argument
    add("--max-ring-adms", type=int, metavar="N", help="most ADMs in one ring")
    add("--max-ring-km", type=float, metavar="KM", help="greatest circumference of a ring")
    add(
        "--max-detour", type=float, metavar="FACTOR", help="allow routes this many times their default length"
    )
