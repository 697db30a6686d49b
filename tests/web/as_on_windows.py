"""The bngc-dash command, with what Windows does differently switched on.

Each worker imports this file again, and so gets the same treatment.
"""

import io
import itertools
import mimetypes
import sys
from collections import defaultdict
from pathlib import Path

from bngc_dash.cli import main
from bngc_dash.web.jobs import processes
from tests.web.jobs.holding import hold_fits


def clashing(action, target):
    """Every other try finds a job's status held by another process."""
    tries = defaultdict(itertools.count)

    def refusing(*paths):
        path = Path(paths[target])
        if path.name == "status.json" and path.exists() and next(tries[path]) % 2 == 0:
            raise PermissionError(13, "The file is being used by another process", str(path))
        return action(*paths)

    return refusing


def in_code_page(encoding, stacklevel=2):
    return encoding or "cp1252"


hold_fits()
processes.START_METHOD = "spawn"  # as on a Mac too
Path.replace = clashing(Path.replace, 1)
Path.read_bytes = clashing(Path.read_bytes, 0)
io.text_encoding = in_code_page  # what pathlib reads and writes text in, unless told
for extension in (".js", ".css", ".svg"):  # as Python reads them from a registry that is wrong
    mimetypes.add_type("text/plain", extension)

if __name__ == "__main__":
    sys.exit(main())
