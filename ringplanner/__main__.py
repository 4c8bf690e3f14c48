import sys

from ringplanner.cli import main

sys.exit(main())
