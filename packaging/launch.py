"""What the bundle's programs run."""

import sys

from ringplanner.children import run_if_child
from ringplanner.cli import main

run_if_child()
sys.exit(main())
