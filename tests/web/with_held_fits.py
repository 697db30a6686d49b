"""The bngc-dash command, with fits that a test can hold. Each worker imports this file again."""

import sys

from bngc_dash.cli import main
from tests.web.jobs.holding import hold_fits

hold_fits()

if __name__ == "__main__":
    sys.exit(main())
