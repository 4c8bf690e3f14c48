"""Each export of a large design, alone or beside another checkout's.

python -m tests.benchmarks.exports [--beside CHECKOUT] [--project FILE] [--repeat N] [NAME ...]
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).parents[2]
EXPORTS = {
    "summary": (),
    "bill": ("--bom", "bill.xlsx"),
    "order": ("--order", "order.xlsx"),
    "deliveries": ("--order", "order.csv"),
    "work-list": ("--work-list", "work.csv"),
    "services": ("-o", "design.csv"),
    "design": ("-o", "design.json"),
    "workbook": ("-o", "design.xlsx"),
    "report": ("-o", "design.pdf"),
}
# A process starts with its parent's peak memory, so this one must stay small.
BUILD = (
    "import sys, ringplanner; from tests.benchmarks.grooming import build; "
    "ringplanner.save(build('mesh-20k'), sys.argv[1])"
)


def run(checkout, folder, *arguments):
    """The processor's seconds and the peak memory in MB, of the whole process."""
    environment = {**os.environ, "PYTHONPATH": str(checkout.resolve())}
    command = [sys.executable, *map(str, arguments)]
    process = subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    # 1 says only that some service is unprotected, if the file that was asked for is there.
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        sys.exit(f"{' '.join(command)} failed in {checkout}.")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def exported(checkout, project, flags):
    with tempfile.TemporaryDirectory() as folder:
        figures = run(checkout, folder, "-m", "ringplanner", "export", project, *flags)
        if flags and not Path(folder, flags[-1]).exists():
            sys.exit(f"{checkout} did not write {flags[-1]}.")
        return figures


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=", ".join(EXPORTS))
    parser.add_argument("--beside", type=Path, help="another checkout, to export the same design")
    parser.add_argument("--project", type=Path, help="with a design, in place of mesh-20k's first fit")
    parser.add_argument("--repeat", type=int, default=1, help="the quickest of so many runs counts")
    given = parser.parse_args()
    checkouts = [HERE, *filter(None, [given.beside])]
    columns = ["Seconds", "MB", *(["Other, seconds", "Other, MB", "Ratio"] if given.beside else [])]
    print(f"| Export | {' | '.join(columns)} |\n|---|" + "--:|" * len(columns))
    with tempfile.TemporaryDirectory() as folder:
        project = given.project.resolve() if given.project else Path(folder, "mesh.ringplan")
        if not given.project:
            run(HERE, folder, "-c", BUILD, project)
            # The other checkout may be too old to read what this one writes.
            run(checkouts[-1], folder, "-m", "ringplanner", "plan", project, "--method", "rpa", "-o", project)
        for name in given.names or EXPORTS:
            runs = [
                [exported(each, project, EXPORTS[name]) for each in checkouts] for _ in range(given.repeat)
            ]
            best = [min(own) for own in zip(*runs, strict=True)]
            cells = [f"{seconds:.1f} | {memory:.0f}" for seconds, memory in best]
            cells += [f"{best[0][0] / other[0]:.2f}" for other in best[1:]]
            print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
