"""Load Dash, SciPy and the kernels once, in the fork server, so that no job waits for them.

Nothing here may leave a thread at work or a random stream, as every job is a fork of this process.
"""

import contextlib
import gc
import signal

from bngc_dash.web.jobs.warm_up import warm_worker

signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches us too, and is the server's
with contextlib.suppress(Exception):  # a job will meet the same fault, and report it
    warm_worker()
gc.freeze()  # or each job's collector would copy the memory that they share
