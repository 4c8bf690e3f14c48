"""The command that lists what consolidating saves for each number of moves."""

import gc
import math
from argparse import Namespace
from dataclasses import replace

from ringplanner import api
from ringplanner.analysis.savings import savings
from ringplanner.cli.exit_codes import DONE
from ringplanner.cli.inputs import check_outputs, read_project
from ringplanner.cli.terminal import progress_line, say, say_table, stop_on_interrupt, write_and_finish
from ringplanner.exporting.comparison_sheets import check_suffix
from ringplanner.exporting.csv_text import csv_bytes
from ringplanner.exporting.cut_over_sheets import Prospect, savings_sheet
from ringplanner.exporting.workbook import workbook_bytes
from ringplanner.model import InputError, Progress
from ringplanner.planning.consolidating.frontier import frontier
from ringplanner.revising.relighting import relit
from ringplanner.text.words import listed


def list_savings(arguments: Namespace) -> int:
    if path := arguments.output:
        check_suffix(path)
        check_outputs([*arguments.inputs, *filter(None, [arguments.catalogue])], [path])
    if not 0 <= (limit := arguments.time_limit) < math.inf:
        raise InputError(f"The time limit is {limit:g}. Give a number of seconds, 0 or more.")
    gc.set_threshold(1_000_000)
    network = read_project(arguments).network
    # A limit that the project has kept from its last plan would hide the rest of the table.
    network = replace(network, settings=replace(network.settings, consolidate=arguments.consolidate))
    with stop_on_interrupt() as stop, progress_line() as listener:
        try:
            if not any(map(network.inventory.installed_sites, network.inventory.ring_by_id)):
                raise InputError("no ring is built. Import the rings in service, or mark a design as built.")
            api.check_before_planning(network)
            points = frontier(network, arguments.consolidate, progress := Progress(listener, stop), limit)
            is_cut_short = progress.seconds > limit
        except InputError as error:
            raise error.within(listed(map(str, arguments.inputs))) from None
        prospects = []
        for point in points:
            # The pairs and the optics that are saved depend on the light.
            design = relit(network, point.design, Progress(), 0) if network.settings.light else point.design
            prospects.append(Prospect(point.moves, savings(network, design), design.retired, point.is_proved))
            if stop.is_set() and network.settings.light:
                break
    sheet = savings_sheet(prospects)
    if path:
        write_and_finish(
            {path: csv_bytes(sheet) if path.suffix.lower() == ".csv" else workbook_bytes([[sheet]])}
        )
    say_table(sheet, 2)
    if stop.is_set():
        say("Stopped early, so more may be saved than this.")
    elif is_cut_short:
        say("The time ran out, so more may be saved than this. Give a longer --time-limit.")
    if network.settings.retire:
        say(f"The savings include retiring {listed(network.settings.retire)}, but the moves do not.")
    if any(point.saved > 0 for point in points):
        say("To take a row, give plan the same flags and --consolidate with that row's moves.")
    else:
        say("No ring or ADM was found that consolidating could take out.")
    return DONE
