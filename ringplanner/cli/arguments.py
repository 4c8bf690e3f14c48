"""The command line's grammar."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from ringplanner.about import NAME, VERSION
from ringplanner.importing.sources.gaps import DEFAULT_SNAP_METRES
from ringplanner.importing.sources.source import KEPT_UNLESS_TOLD
from ringplanner.model.methods import DEFAULT_METHOD, DEFAULT_TIME_LIMIT, METHODS
from ringplanner.model.rules import HAND_OFFS, OBJECTIVES


def parse_arguments(argv: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="ringplanner",
        usage="ringplanner [FILE]\n       ringplanner COMMAND ...",
        description="Plan survivable rings with the fewest ADMs. Without a command, open the window.",
        epilog="Exit codes: 0 done; 1 services unprotected, unlit or on tails, or faults; 2 input refused.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"{NAME} {VERSION}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", prog="ringplanner", required=True)

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)

    _add_plan_arguments(command("plan", "put a network's lightpaths and circuits on rings"))
    verify = command("verify", "check a design against its network")
    verify.add_argument("inputs", type=Path, nargs="+", metavar="NETWORK")
    verify.add_argument("design", type=Path, metavar="DESIGN.json")
    _add_rule_arguments(verify)
    _add_catalogue_argument(verify)
    _add_import_arguments(verify)
    convert = command("convert", "make one network of files in any format")
    convert.add_argument("inputs", type=Path, nargs="+", metavar="INPUT")
    formats = "write the network: .ringplan, .xlsx, .csv (a file for each table), .graphml or .geojson"
    convert.add_argument("-o", "--output", type=Path, required=True, metavar="NETWORK", help=formats)
    _add_rule_arguments(convert)
    _add_catalogue_argument(convert)
    _add_import_arguments(convert)
    _add_output_arguments(
        _on_a_design(command("export", "write a project's design, bill, order or work list"))
    )
    _add_edit_arguments(_on_a_design(command("edit", "change a design by hand")))
    built = _on_a_design(command("mark-built", "put a design in service, for the next plan to add to"))
    built.add_argument("-o", "--output", type=Path, required=True, metavar="PROJECT.ringplan")
    _add_catalogue_argument(built)
    _add_compare_arguments(command("compare", "show designs side by side"))
    _add_savings_arguments(command("savings", "list what consolidating saves, for each number of moves"))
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
    _add_time_argument(plan)
    add("--seed", type=int, default=0, metavar="N", help="seed of the search; default: 0")
    _add_rule_arguments(plan)
    _add_output_arguments(plan)
    _add_import_arguments(plan)


def _add_time_argument(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--time-limit", type=float, default=DEFAULT_TIME_LIMIT, metavar="SECONDS", help="default: %(default)g"
    )


def _add_catalogue_argument(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--catalogue", type=Path, metavar="FILE", help="take part numbers and prices from this catalogue"
    )


def _on_a_design(command: argparse.ArgumentParser) -> argparse.ArgumentParser:
    command.add_argument("inputs", type=Path, nargs="+", metavar="PROJECT")
    command.add_argument("--design", type=Path, metavar="DESIGN.json", help="in place of the project's own")
    _add_rule_arguments(command)
    _add_import_arguments(command)
    return command


class _InOrder(argparse.Action):
    def __call__(
        self,
        _: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: object,
        flag: str | None = None,
    ) -> None:
        namespace.edits = [*namespace.edits, (flag, values)]


def _add_edit_arguments(edit: argparse.ArgumentParser) -> None:
    add = edit.add_argument_group("edits, made in the order given").add_argument
    for flag, names, purpose in (
        (
            "--move",
            ("SERVICE", "RING"),
            'move a service, or "C1,C2", to another ring or system, or a "new" one',
        ),
        ("--move-whole", ("SERVICE", "RING"), "likewise, and take circuits off their hand-offs"),
        ("--slots", ("CIRCUIT", "RING", "SLOTS"), 'set its slots on a ring or system, such as 4 or "9-5-1"'),
        ("--side", ("CIRCUIT", "RING", "SIDE"), "send it round the short, the long or the other side"),
        ("--via", ("RING", "PLACES"), 'lead a ring by these sites or links, such as "A > X > B"'),
        ("--avoid", ("RING", "PLACES"), "lead a ring off these sites or links"),
        ("--add-adm", ("RING", "SITE"), "add an ADM on the ring's fibre"),
        ("--remove-adm", ("RING", "SITE"), "remove an ADM that serves nothing"),
        ("--rename-ring", ("RING", "NAME"), "rename a ring"),
        ("--channel", ("RING", "N"), "set a ring's channel"),
        ("--pin", ("RING",), "keep a ring, and what it carries, in the next plan"),
        ("--unpin", ("RING",), "take that back"),
        ("--unlock", ("RING",), "order new rings for a built one, which stays lit until then"),
        ("--switch-off", ("RING",), "say that an unlocked ring is dark, which frees its channel"),
    ):
        add(flag, nargs=len(names), metavar=names, action=_InOrder, dest="edits", default=[], help=purpose)
    offers = "list the rings that can take it, and why the others cannot; may be repeated"
    add("--offers", action="append", default=[], metavar="SERVICE", help=offers)
    undo = "first take back the project's last run of edit; may be repeated"
    add("--undo", action="count", default=0, help=undo)
    _add_output_arguments(edit)


def _add_compare_arguments(compare: argparse.ArgumentParser) -> None:
    add = compare.add_argument
    add("inputs", type=Path, nargs="+", metavar="PROJECT")
    add(
        "--run",
        action="append",
        default=[],
        metavar="NAME",
        help='a saved run, "current" or DESIGN.json; may be repeated',
    )
    add("--ring-types", action="store_true", help="plan with each sensible ring type and mix in turn")
    add("--from-scratch", action="store_true", help="plan with and without what is built")
    add("-o", "--output", type=Path, metavar="FILE", help="write the comparison: .xlsx or .csv")
    adopt = "with --ring-types, save the project with the best variant's types and design"
    add("--adopt", type=Path, metavar="PROJECT.ringplan", help=adopt)
    add("--use", metavar="VARIANT", help="with --adopt, this variant in place of the best")
    _add_time_argument(compare)
    _add_rule_arguments(compare)
    _add_catalogue_argument(compare)
    _add_import_arguments(compare)


def _add_savings_arguments(savings: argparse.ArgumentParser) -> None:
    savings.add_argument("inputs", type=Path, nargs="+", metavar="PROJECT")
    savings.add_argument("-o", "--output", type=Path, metavar="FILE", help="write the table: .xlsx or .csv")
    _add_time_argument(savings)
    _add_rule_arguments(savings)
    _add_catalogue_argument(savings)
    _add_import_arguments(savings)


def _add_output_arguments(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add(
        "-o",
        "--output",
        type=Path,
        metavar="DESIGN",
        help="write the design: .json, .csv, .xlsx, .pdf, .geojson, .kml, or with its network .ringplan",
    )
    add("--bom", type=Path, metavar="BOM", help="write the bill of materials: .csv or .xlsx")
    add("--order", type=Path, metavar="ORDER", help="write only what is to be bought: .csv, .xlsx or .pdf")
    add("--work-list", type=Path, metavar="WORK", help="write what to do at each site: .csv, .xlsx or .pdf")
    add("--cut-over", type=Path, metavar="STEPS", help="write the steps and their customers: .csv or .xlsx")
    add("--save-run", metavar="NAME", help="with -o FILE.ringplan, keep the design there under this name")
    _add_catalogue_argument(command)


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
        help='say what a column is; "#3" is the third, and "TABLE:" limits it to one table; may be repeated',
    )
    add(
        "--table",
        action="append",
        default=[],
        metavar="NAME=KIND",
        help="say what a sheet or a file holds: nodes, links, lightpaths, orders, disconnections, rings, "
        "matrix or none; may be repeated",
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
    add(
        "--accept-live-changes",
        action="store_true",
        help="let the files move or forget what the project has in service",
    )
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
    add(
        "--ring-type",
        action="append",
        default=[],
        metavar="RATE:PROTECTION",
        help="such as OC-48:upsr; imported rows that fit one become circuits; may be repeated",
    )
    add(
        "--max-fill", type=float, metavar="SHARE", help="fill new rings of circuits only so far, such as 0.75"
    )
    add("--minimise", choices=OBJECTIVES, help="the fewest ADMs, or the least cost of the whole order")
    add("--hand-offs", choices=HAND_OFFS, help="when a service may change rings")
    add(
        "--hub",
        action="append",
        default=[],
        metavar="SITE",
        help="a hub, for --hand-offs hubs; may be repeated",
    )
    add("--line-optics", type=int, choices=(2, 4), help="for each ADM of a ring of lightpaths")
    either_way = argparse.BooleanOptionalAction
    add("--grow-rings", action=either_way, help="allow further ADMs on built rings of circuits")
    add("--reuse-idle", action=either_way, help="allow new lightpaths on the idle ones of built rings")
    add("--carry-all", action=either_way, help="give unprotected services and tails a way: slots or systems")
    add(
        "--retire",
        action="append",
        metavar="RING",
        help="empty a built ring and take it out; may be repeated",
    )
    add("--consolidate", type=int, metavar="MOVES", help="take out what it can, moving so many live services")
    add("--may-buy", action=either_way, help="let --consolidate buy equipment")
    add("--no-rearranging", action="store_true", help="drop the file's own --retire and --consolidate")
    for flag, purpose in (
        ("--do-not-move", 'mark a service, or "C1,C2", as not to be moved; may be repeated'),
        ("--may-move", "take that mark off; may be repeated"),
    ):
        add(flag, action="append", default=[], metavar="SERVICE", help=purpose)
    add("--light", action=either_way, help="plan and verify the light: optics, filters, amplifiers and fibre")
    add(
        "--generic-parts",
        action=either_way,
        help="with light, offer the generic parts beside the catalogue's",
    )
