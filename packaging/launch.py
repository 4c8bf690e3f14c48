"""What the bundle's programs run."""

import sys

from ringplanner.cli import main
from ringplanner.subprocesses import run_if_child

run_if_child()
sys.exit(main())
